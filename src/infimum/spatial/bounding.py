"""The lower bounds on a box that a strategy can choose from.

    rlt, mccormick   the minimum of the linear program of `relaxation`, with or without `rlt`
    alphabb          the minimum of a convex underestimator; see `alphabb`
    eigenvalue       the same with one shift for all variables
    mean-value       f(c) + f'(X)(X - c) in interval arithmetic, about the centre c of the box X
    interval         the objective evaluated in interval arithmetic

The last is a by-product of propagation, so `steps` uses it along with any of the others. Its error
is proportional to the width of the box. For a smooth objective, that of the others is proportional
to the square of the width. Only the linear programs know the constraints; the others see them only
through the box that propagation leaves.
"""

import math

from infimum.algebra.tape import Tape
from infimum.rigorous.safe_lp import tighten_by_reduced_costs
from infimum.search.loop import Incumbent
from infimum.spatial.alphabb import eigenvalue_alphas, gershgorin_alphas, underestimator_bound
from infimum.spatial.branching import node_prices, violations
from infimum.spatial.derivatives import hessian, mean_value_form
from infimum.spatial.propagation import natural_extension
from infimum.spatial.region import Region
from infimum.spatial.relaxation import Relaxation
from infimum.spatial.strategy import Bounding


def bound_by_lp(
    relaxation: Relaxation, objective: int, region: Region, incumbent: Incumbent, tighten: bool
) -> tuple[float, Region]:
    """The proven minimum of node `objective` over the linear relaxation of the box.

    With `tighten`, the box also loses the parts where a reduced cost alone lifts this bound above
    the incumbent.
    """
    box = region.box
    relaxation.load_near(box, incumbent, region.point, region.basis)
    found = relaxation.minimize(objective)
    if found.point is None or found.duals is None or found.reduced is None:
        return found.bound, Region(box)
    if tighten and 0 < incumbent.value - found.bound < math.inf:
        box = box.copy()
        tighten_by_reduced_costs(found.reduced, found.bound, incumbent.value, box)
    tape, rows = relaxation.tape, relaxation.rows
    return found.bound, Region(
        box,
        found.point,
        violations=violations(tape, rows, found.point, found.duals, objective),
        basis=relaxation.lp.basis(),
        bound=found.bound,
        is_unproven=found.bound == -math.inf,
        prices=node_prices(tape, rows, found.duals),
    )


def bound_objective_alone(
    tape: Tape, objective: int, region: Region, bounding: Bounding
) -> tuple[float, Region]:
    """A bound that needs no linear program. The region gets the point that is worth trying."""
    box = region.box
    centre = box[: tape.size].mean(axis=1)
    if bounding == "interval":  # the box holds this bound already
        return -math.inf, Region(box, centre)
    if bounding == "mean-value":
        bound, _ = mean_value_form(tape, box, objective, centre)
        return bound, Region(box, centre)
    matrix = hessian(tape, natural_extension(tape, box), objective)
    alphas = gershgorin_alphas(matrix, box) if bounding == "alphabb" else eigenvalue_alphas(matrix)
    bound, minimiser = underestimator_bound(tape, box, objective, alphas)
    return bound, Region(box, minimiser)
