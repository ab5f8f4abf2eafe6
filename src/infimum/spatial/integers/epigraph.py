"""A continuous variable that only stands for the objective, as z in: minimise z with z >= f(x).

Let z have the coefficient a in the objective and b in its one constraint, whose body g the
objective presses against a side s. Then every feasible point has

    objective >= objective - (a / b)(g - s),

in which z cancels, and the two are equal where z puts the constraint at that side. So a method that
changes only the integers can work with the right side, and compute z afterwards.
"""

import math
from dataclasses import dataclass
from fractions import Fraction

from infimum.algebra.factorable import Factorable
from infimum.algebra.forms import CONSTANT, Form, scaled, summed
from infimum.algebra.tape import Tape, node_values
from infimum.arrays import Floats


@dataclass(frozen=True)
class Epigraph:
    """The variable z, the node g, and which end of its range is s: 0 or 1."""

    problem: Factorable
    variable: int
    body: int
    end: int

    def objective(self, box: Floats) -> Form:
        """The right side above, for the s that this box gives g."""
        return objective_without(self.problem, self.variable, self.body, box[self.body, self.end])

    def completed(self, tape: Tape, point: Floats) -> Floats:
        """The point with the z that puts the constraint at its side."""
        point = point.copy()
        point[self.variable] = 0.0
        miss = self.problem.ranges[self.body][self.end] - node_values(tape, point)[self.body]
        point[self.variable] = miss / float(self.problem.form_of(self.body)[self.variable])
        return point


def objective_without(problem: Factorable, z: int, body: int, side: float) -> Form:
    """The right side above, for the node g and its side s."""
    objective, row = problem.form_of(problem.objective), problem.form_of(body)
    ratio = objective[z] / row[z]
    form = summed([objective, scaled(row, -ratio), {CONSTANT: ratio * Fraction(side)}])
    return {node: factor for node, factor in form.items() if factor}


def epigraph_of(problem: Factorable, z: int) -> Epigraph | None:
    """None unless the variable z is a term of the objective and of just one constraint."""
    slope = problem.form_of(problem.objective).get(z)
    bodies = [body for body in problem.constraints if z in problem.form_of(body)]
    if not slope or len(bodies) != 1:
        return None
    is_pressed_down = slope / problem.form_of(bodies[0])[z] > 0
    end = 0 if is_pressed_down else 1
    if math.isinf(problem.ranges[bodies[0]][end]):
        return None
    return Epigraph(problem, z, bodies[0], end)
