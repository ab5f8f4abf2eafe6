"""An objective that moves in steps, so that a bound between two steps can be rounded up.

Let the objective be c + sum of c_i w_i, with integral nodes w_i. If each c_i is a whole multiple of
one step d, the objective takes only the values c + k d, its *levels*. Then a bound rises to the
next level, and a point that beats the incumbent is at least one level below it.

Decimals such as 0.1 and 0.3 are no exact multiples of one double. So each c_i is written as
n_i d + e_i, and the objective lies within e = sum of |e_i| max|w_i| of a level.

Many models minimise a continuous variable z that a constraint ties to such a sum g, as z = g or
z >= g. In the second case z may lie between levels. But if z stands nowhere else and has no lower
bound, then z = g at every minimiser. The box that holds a minimiser keeps a bound below the
minimum, which is all that the search needs.

>>> from infimum.algebra.model import Model
>>> model = Model()
>>> model.minimize(6 * model.binary("a") + 4 * model.binary("b") + 1)
>>> problem = Factorable(model)
>>> levels = find_levels(problem, np.array([True, True, True]), np.array([[0, 1]] * 3))
>>> levels.rounded_up(3.5), round(levels.cutoff(7.0), 2)
(5.0, 5.0)
"""

import math
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from infimum.algebra.factorable import Factorable
from infimum.algebra.forms import CONSTANT, Form
from infimum.arrays import Bools, Floats
from infimum.spatial.integers.divisibility import common_divisor
from infimum.spatial.integers.epigraph import objective_without

MAX_DENOMINATOR = 10**6  # of the fraction that a coefficient is taken to stand for
MAX_ERROR = Fraction(1, 100)  # of the step; levels that are more blurred are not used
MAX_LEVEL = 1e12  # a step that is so much smaller than the objective gains nothing
MARGIN = Fraction(1, 1000)  # of the step; room above a level for the tolerances of the LP solver


@dataclass(frozen=True)
class Levels:
    """At a minimiser, the objective is within `error` of `offset` plus a multiple of `step`."""

    offset: Fraction
    step: Fraction
    error: Fraction

    def rounded_up(self, bound: float) -> float:
        """The least value near a level that is not below the bound."""
        if not abs(bound) < MAX_LEVEL * self.step:
            return bound
        level = math.ceil((Fraction(bound) - self.error - self.offset) / self.step)
        exact = self.offset + level * self.step - self.error
        nearest = float(exact)
        return max(bound, nearest if nearest <= exact else math.nextafter(nearest, -math.inf))

    def cutoff(self, value: float) -> float:
        """A limit for all values near a level that are below this one."""
        if not abs(value) < MAX_LEVEL * self.step:
            return value
        level = math.ceil((Fraction(value) + self.error - self.offset) / self.step) - 1
        highest = self.offset + (level + MARGIN) * self.step + self.error
        return min(value, math.nextafter(float(highest), math.inf))


def find_levels(problem: Factorable, integral: Bools, box: Floats) -> Levels | None:
    """The levels of the objective within a box, or None if it has none that we can see."""
    form = _in_integral_nodes(problem, integral)
    if form is None:
        return None
    offset = form.pop(CONSTANT, Fraction(0))
    step = error = Fraction(0)
    for node, factor in form.items():
        simple = factor.limit_denominator(MAX_DENOMINATOR)
        size = float(np.abs(box[node]).max())
        if simple != factor:
            if math.isinf(size):
                return None
            error += abs(factor - simple) * Fraction(size)
        step = common_divisor(step, simple)
        if step.denominator > MAX_DENOMINATOR:
            return None
    return Levels(offset, step, error) if error < MAX_ERROR * step else None


def _in_integral_nodes(problem: Factorable, integral: Bools) -> Form | None:
    """The objective at a minimiser, as a form in integral nodes, if it has one."""
    objective = problem.form_of(problem.objective)
    others = _not_integral(objective, integral)
    if not others:
        return objective
    if len(others) > 1 or others[0] >= problem.size:
        return None
    [z] = others
    for body in problem.constraints:
        row = problem.form_of(body)
        if _not_integral(row, integral) != [z]:
            continue
        lower, upper = problem.ranges[body]
        side = lower if objective[z] / row[z] > 0 else upper  # that the objective presses against
        if math.isfinite(side) and (lower == upper or _is_held_only_by(problem, z, body)):
            return objective_without(problem, z, body, side)
    return None


def _not_integral(form: Form, integral: Bools) -> list[int]:
    return [node for node in form if node != CONSTANT and not integral[node]]


def _is_held_only_by(problem: Factorable, z: int, body: int) -> bool:
    """Whether nothing but this constraint keeps the variable z from lowering the objective."""
    objective = problem.objective
    lower, upper = problem.ranges[z]
    own_bound = lower if problem.form_of(objective)[z] > 0 else upper
    if math.isfinite(own_bound) or objective in problem.constraints:
        return False
    moved = {z, body, objective}
    return all(
        k in moved or moved.isdisjoint(node.operands) for k, node in enumerate(problem.nodes)
    )
