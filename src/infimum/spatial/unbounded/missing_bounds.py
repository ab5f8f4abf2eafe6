"""Finite bounds for the variables that a model leaves unbounded.

A product has no useful relaxation on an infinite side, and `open_ends` may not get far. But often
the constraints imply a bound, or the demand to beat the incumbent does. Propagation finds the
bounds that follow from one constraint at a time, and linear programs those that need several.

The usual proof of a linear program's bound fails here. It multiplies each reduced cost by a side
of the box, and a reduced cost of 1e-16 times an infinite side is infinite. So we argue as follows.
Take a feasible point, and let M be the furthest that any node lies from 0 towards an infinite side
of its own. The duals for one such side show that its node lies no further out than b + e M, where
b comes from the finite sides and e is the sum of those tiny reduced costs. If this holds for all
the sides involved, then

    M <= b + e M,    and so    M <= b / (1 - e),

with the largest b and e. That is a finite bound for all of them at once. It is crude, but ordinary
tightening can then improve it. All distances are measured in the nodes' units.
"""

from typing import NamedTuple

import numpy as np

from infimum.arrays import Bools, Floats
from infimum.rigorous.intervals import INF
from infimum.rigorous.safe_lp import bound_on_box, leaks
from infimum.search.loop import Incumbent
from infimum.spatial.propagation import PROPAGATION_ROUNDS, propagate
from infimum.spatial.relaxation import Relaxation
from infimum.spatial.tightening import SIGNS

MAX_ROUNDS = 3  # new bounds give products a relaxation, from which further bounds may follow
MAX_LEAK = 0.1  # the largest e that is accepted
SAFETY = 2  # stands in for 1 / (1 - e), with ample room for rounding


class _Limit(NamedTuple):
    """What the duals of one program prove about one infinite side."""

    base: float  # b, up to its sign
    leaks: Floats  # the share of e that is due to each infinite side of the box


def derive_bounds(relaxation: Relaxation, box: Floats, incumbent: Incumbent) -> bool:
    """Make as many variables' sides finite as can be, in place. False if the box holds no point."""
    tape = relaxation.tape
    if not propagate(tape, box, PROPAGATION_ROUNDS):
        return False
    for _ in range(MAX_ROUNDS):
        if not np.isinf(box[: tape.size]).any() or relaxation.clock.expired:
            break
        missing = np.isinf(box).sum()
        relaxation.load_near(box, incumbent)
        if not _derive_by_programs(relaxation, box):
            return False
        if not propagate(tape, box, PROPAGATION_ROUNDS):
            return False
        if np.isinf(box).sum() == missing:
            break
    return True


def _derive_by_programs(relaxation: Relaxation, box: Floats) -> bool:
    """One round of the argument above, over the loaded relaxation. False if that is infeasible."""
    missing, units = np.isinf(box), relaxation.tape.unit[:, None]
    nearest_to_zero = np.clip(0, box[:, :1], box[:, 1:])
    finite_part = np.where(missing, nearest_to_zero, box)

    limits = {}
    for node, side in np.argwhere(missing).tolist():
        if relaxation.clock.expired:
            break
        found = relaxation.minimize(node, SIGNS[side])
        if found.bound == INF:
            return False
        if found.reduced is None:
            continue
        base = bound_on_box(found.constant, found.reduced, finite_part)
        limit = _Limit(base / units[node, 0], leaks(found.reduced, box) * units / units[node])
        if limit.leaks.sum() < MAX_LEAK and limit.base > -INF:
            limits[node, side] = limit

    limits, covered = _self_contained(limits, box)
    if limits:
        largest_base = max(abs(limit.base) for limit in limits.values())
        reach = SAFETY * max(largest_base, np.abs(finite_part / units)[covered].max())
        box[:] = np.where(covered, units * [-reach, reach], box)
    return True


def _self_contained(
    limits: dict[tuple[int, int], _Limit], box: Floats
) -> tuple[dict[tuple[int, int], _Limit], Bools]:
    """Drop each limit that leans on a side without a limit, until none does.

    Returns the limits that are left, and marks the sides that they cover.
    """
    while True:
        covered = np.zeros(box.shape, dtype=bool)
        for place in limits:
            covered[place] = True
        sound = {place: limit for place, limit in limits.items() if not limit.leaks[~covered].any()}
        if len(sound) == len(limits):
            return limits, covered
        limits = sound
