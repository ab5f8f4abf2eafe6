"""What holds at the minimisers of a box QP: a quadratic with finite bounds and no constraints.

Such a model has a minimum. As a function of x_i alone the objective u'Cu is

    C_ii x_i^2 + 2 p_i x_i + a constant,    where p_i is the sum of C_ij u_j over all j != i.

*Concavity.* If C_ii <= 0, moving x_i to the better of its two bounds does not raise the objective.
So some global minimiser has all such variables at their bounds, and that one is the witness.

*Best places.* At a minimiser, each x_i is best for its p_i within the model's bounds [l_i, h_i]. If
C_ii > 0, that is -p_i / C_ii, clipped to the bounds. Otherwise it is l_i if the slope at their
middle is positive, and h_i if that is negative. Either way it falls as p_i rises, so the range of
p_i over the box gives a range for x_i. This holds at every minimiser, and so at the witness too.
"""

import math
from dataclasses import dataclass

from flint import fmpq, fmpq_mat

from infimum.algebra.model import Model
from infimum.proofs.boxes import Box, Finding
from infimum.proofs.quadratic.problem import Centring, Problem
from infimum.proofs.quadratic.ranges import Ranges
from infimum.proofs.values import Flaw, rational


@dataclass
class Concave(Finding):
    """The witness has each concave or linear variable at one of the model's bounds."""

    model: Model
    problem: Problem

    def excludes(self, k: int, start: float, end: float) -> bool:
        if k >= self.problem.size or self.problem.objective[k + 1, k + 1] > 0:
            return False
        return self.model.variables[k].lower <= start and end <= self.model.variables[k].upper


def concave(box: Box, argument: object) -> Finding:
    """The reason "concave". It does not depend on the box, and its argument is not read."""
    _expect_box_qp(box.model)
    return Concave(box.model, box.once(Problem.of))


def best_places(box: Box, argument: object) -> Finding:
    """The reason "best place". On the box, p_i lies within `spread` of its central value `pull`."""
    _expect_box_qp(box.model)
    problem, centring = box.once(Problem.of), Centring(box)
    objective, order = problem.objective, problem.size + 1
    central = objective * fmpq_mat(order, 1, centring.middle)
    spreads = problem.magnitudes * fmpq_mat(order, 1, centring.radius)

    found = Ranges()
    for i, variable in enumerate(box.model.variables, start=1):
        curvature, sides = objective[i, i], (rational(variable.lower), rational(variable.upper))
        pull = central[i, 0] - curvature * centring.middle[i]
        spread = spreads[i, 0] - abs(curvature) * centring.radius[i]
        found.lower[i - 1] = min(_best(curvature, pull + spread, *sides))
        found.upper[i - 1] = max(_best(curvature, pull - spread, *sides))
    return found


def _best(curvature: fmpq, pull: fmpq, lower: fmpq, upper: fmpq) -> list[fmpq]:
    """The lowest and the highest x_i that are best for this p_i, if they differ."""
    if curvature > 0:
        return [min(max(-pull / curvature, lower), upper)]
    slope = pull + curvature * (lower + upper) / 2
    if slope == 0:
        return [lower, upper]
    return [lower] if slope > 0 else [upper]


def _expect_box_qp(model: Model) -> None:
    is_finite = all(-math.inf < x.lower and x.upper < math.inf for x in model.variables)
    if model.constraints or model.integers or not is_finite:
        raise Flaw("the reason holds only with finite bounds, no constraints and no integers")
