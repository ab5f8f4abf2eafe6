"""Which integer variable to split: pseudocosts, and reliability branching.

A split of x at the fractional value v moves the relaxed solution down by v - floor(v) in one child,
and up by the rest in the other. The *pseudocost* of x in a direction is the mean rise of the bound
per unit of such a move, over the splits so far. It predicts the two rises of a new split, and the
variable with the largest product of them is chosen, since both children have to be closed.

Early splits matter most, and have no history to go by. So a variable that has been seen too seldom
is tried out: both its children are bounded, which is called strong branching. Trials end once
several in a row have found nothing better. The whole is known as reliability branching.

Any split is valid, so all this affects only the size of the tree.
"""

import math
from collections.abc import Callable

import numpy as np

from infimum.arrays import Floats, Ints
from infimum.spatial.branching import split_at
from infimum.spatial.region import Origin, Region

DOWN, UP = 0, 1
RELIABLE = 2  # observations in each direction, after which a variable is no longer tried out
LOOKAHEAD = 4  # trials in a row without a better variable, after which the choice is made
LEAST_RISE = 1e-4  # of the mean; counts for a rise of 0, so that the other child still matters
SHORTEST_MOVE = 1e-3  # a rise after a shorter move says nothing about the rate


class Pseudocosts:
    """The history of the splits of each of `size` variables."""

    def __init__(self, size: int) -> None:
        self._totals = np.zeros((size, 2))
        self._counts = np.zeros((size, 2))

    def record(self, origin: Origin | None, bound: float) -> None:
        """Learn from the bound of a child."""
        if origin is None or abs(origin.move) < SHORTEST_MOVE:
            return
        rise = bound - origin.bound
        if math.isfinite(rise):
            place = origin.variable, UP if origin.move > 0 else DOWN
            self._totals[place] += max(rise, 0.0) / abs(origin.move)
            self._counts[place] += 1

    def choose(
        self, region: Region, candidates: Ints, try_out: Callable[[Region], float] | None
    ) -> int:
        """The best of the candidates, whose values in the region's solution are fractional.

        `try_out` bounds a child and records the result. It gives infinity for one that is closed.
        """
        assert region.point is not None
        rates, typical = self._rates()
        below = region.point[candidates] % 1
        least = LEAST_RISE * typical
        rises = rates[candidates] * np.column_stack([below, 1 - below])
        scores = np.maximum(rises, least).prod(axis=1)
        is_known = self._counts[candidates].min(axis=1) >= RELIABLE
        if try_out is None or len(candidates) == 1 or is_known.all():
            return int(candidates[scores.argmax()])

        best_first = np.argsort(-scores, kind="stable")
        to_try = best_first[~is_known[best_first]]
        scores[to_try] = -1.0  # until a trial gives a better one
        failures = 0
        for place in to_try:
            score = 1.0
            for child in children(region, int(candidates[place])):
                rise = try_out(child) - region.bound
                if rise == math.inf:  # the split leaves one child only, so it costs nothing
                    return int(candidates[place])
                score *= max(rise, least)
            failures = 0 if score > scores.max() else failures + 1
            scores[place] = score
            if failures == LOOKAHEAD:
                break
        return int(candidates[scores.argmax()])

    def _rates(self) -> tuple[Floats, float]:
        """The pseudocosts, with the mean of the others for an unseen one, and that mean."""
        seen = self._counts > 0
        rates = self._totals / np.maximum(self._counts, 1)
        typical = float(rates.sum() / max(seen.sum(), 1)) or 1.0
        return np.where(seen, rates, typical), typical


def children(region: Region, variable: int) -> list[Region]:
    """The two parts on either side of a variable's fractional value, the nearer one last."""
    assert region.point is not None
    value = float(region.point[variable])
    below = float(math.floor(value))
    boxes = split_at(region.box, variable, below, below + 1)
    parts = [
        Region(box, region.point, basis=region.basis, origin=Origin(variable, move, region.bound))
        for box, move in zip(boxes, (below - value, below + 1 - value), strict=True)
    ]
    return parts if value - below > 1 / 2 else parts[::-1]
