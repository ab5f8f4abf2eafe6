"""Optimality-based bound tightening (section 4.2.5 of Locatelli and Schoen's survey).

Every feasible point that is at least as good as the incumbent lies in the linear relaxation, with
the objective's column limited to the incumbent's value. So the least and the largest value of a
variable over that relaxation are valid bounds for it. They can be much narrower than those of
`propagation`, which looks at one constraint at a time, but each costs a linear program.

Narrower bounds make the relaxation itself tighter, so a further round can narrow them again.
"""

import numpy as np

from infimum.arrays import Floats, Ints
from infimum.rigorous.intervals import INF
from infimum.search.loop import Incumbent
from infimum.spatial.propagation import PROPAGATION_ROUNDS, propagate
from infimum.spatial.relaxation import Relaxation

LOWER, UPPER = 0, 1  # the columns of a box
SIGNS = {LOWER: 1.0, UPPER: -1.0}  # minimising this multiple of a node gives that side

# These trade the work of tightening against the number of nodes.
MAX_ROUNDS = 10  # of linear programs
MAX_WORK = 2e5  # variables times rows; a larger model is not tightened by linear programs
PROGRESS = 0.8  # another round needs some side to shrink below this share of its width
NEAR = 1e-3  # a side that can move by less than this share of its width is not worth a program


def is_affordable(relaxation: Relaxation, variables: Ints) -> bool:
    """Whether the relaxation is small enough for two linear programs per variable."""
    return len(variables) * (len(relaxation.rows.lower) + 1) <= MAX_WORK


def tighten_repeatedly(
    relaxation: Relaxation, box: Floats, variables: Ints, incumbent: Incumbent
) -> bool:
    """Narrow the box in place, in rounds, while that pays. False if nothing is left."""
    for _ in range(MAX_ROUNDS):
        before = _widths(box, variables)
        relaxation.load_near(box, incumbent)
        if not tighten_by_optimization(relaxation, box, variables):
            return False
        if not propagate(relaxation.tape, box, PROPAGATION_ROUNDS):
            return False
        if (_widths(box, variables) >= PROGRESS * before).all():
            break
    return True


@np.errstate(over="ignore", invalid="ignore")  # sides may be huge or infinite
def tighten_by_optimization(relaxation: Relaxation, box: Floats, nodes: Ints) -> bool:
    """One round: narrow these nodes in place, over the loaded relaxation.

    A solution that touches some side of the box shows that this side cannot move, which spares
    its own program. Returns False if the relaxation is infeasible.
    """
    near = NEAR * _widths(box, nodes)
    pending = np.column_stack([near > 0, near > 0])  # for each node, its two sides
    for k, side in np.argwhere(pending).tolist():
        if not pending[k, side] or relaxation.clock.expired:
            continue
        node = nodes[k]
        found = relaxation.minimize(node, SIGNS[side])
        if found.bound == INF:
            return False
        if found.point is not None:
            touched = np.abs(box[nodes] - found.point[nodes, None]) < near[:, None]
            pending &= ~touched
        if side == LOWER:
            box[node, LOWER] = max(found.bound, box[node, LOWER])
        else:
            box[node, UPPER] = min(-found.bound, box[node, UPPER])
    return bool((box[:, LOWER] <= box[:, UPPER]).all())


def _widths(box: Floats, nodes: Ints) -> Floats:
    return box[nodes, UPPER] - box[nodes, LOWER]
