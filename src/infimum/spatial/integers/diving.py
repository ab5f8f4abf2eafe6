"""Diving: following one path down the tree, to reach whole values early.

Best-bound selection stays near the root for long, where relaxed solutions are fractional. A dive
splits one variable, keeps one child, solves its relaxation, and repeats. So, unlike rounding, it
lets the other variables adapt to each choice. If a child is empty, it takes the other one, and if
both are, it gives up. The boxes of a dive are not part of the tree, so it closes nothing.

Two rules take turns. One moves the variable that is nearest to a whole number there. The other
moves up the variable that is nearest to the next whole number above it, since a binary that is 1
usually settles many others.
"""

from collections.abc import Callable

from infimum.arrays import Ints
from infimum.spatial.integers.integrality import fractional
from infimum.spatial.integers.pseudocosts import children
from infimum.spatial.region import Region

STEPS_PER_INTEGER = 2  # at most; a general integer may have to be split more than once


def dive(
    region: Region, integers: Ints, upwards: bool, examine: Callable[[Region], Region | None]
) -> Region | None:
    """A part of the region whose relaxed solution has whole values, or None if none is reached.

    `examine` tightens and bounds a part, and gives None if it is closed or if time is up.
    """
    for _ in range(STEPS_PER_INTEGER * len(integers) + 1):
        if region.point is None:
            return None
        candidates = fractional(integers, region.box, region.point)
        if len(candidates) == 0:
            return region
        values = region.point[candidates]
        distances = -values % 1 if upwards else abs(values - values.round())  # -v % 1 = ceil(v) - v
        variable = int(candidates[distances.argmin()])
        other, preferred = children(region, variable)
        if upwards and other.box[variable, 0] > preferred.box[variable, 0]:
            other, preferred = preferred, other
        part = examine(preferred) or examine(other)
        if part is None:
            return None
        region = part
    return None
