"""Reliability branching for continuous variables: prefer the splits that have raised the bound.

The *gain* of a part is the share of its parent's gap that its own bound closes. Each
candidate keeps a running mean of the logarithms of its parts' gains, its *pseudocost*. The
logarithm favours a split that helps both parts over one that helps only one of them.

Among the first few `suspects` of a box, the split goes to the one with the highest

    pseudocost + log(its blame).

The second term knows the box at hand, and decides alone while no split moves the bound. A candidate
with too short a history is tried out first, by bounding both its parts. Such trials get a share of
the number of splits, not of the time, so that a search takes the same course on every machine.
"""

import math
from collections.abc import Callable

from infimum.spatial.region import Region, Split

LEAST_GAIN = 0.01  # added to each, so that a gain of 0 has a logarithm
MOST_GAIN = 0.25  # else a split that only trims off an empty part would outrank all others
MEMORY = 20  # the mean forgets what is older than about so many gains
RELIABLE = 4  # with this many gains, a candidate is no longer tried out
LEAST_BLAME = 0.02  # as a share of the first suspect's; a candidate with less is passed over
PLAIN_SPLITS = 10  # the first ones go by blame alone, since most searches need no more
FREE_TRIALS = 40  # parts that may be tried out at once
TRIALS_PER_SPLIT = 0.5  # and so many more for each split


class Reliability:
    """Chooses the splits of one search."""

    def __init__(self) -> None:
        self.pseudocosts: dict[int, float] = {}
        self._counts: dict[int, int] = {}
        self._splits = self._trials = 0

    def record(self, split: Split | None, bound: float) -> None:
        """Learn from the bound of a part that this split has made."""
        if split is None:
            return
        k, gain = split.node, min(max(bound - split.bound, 0.0) / split.gap, MOST_GAIN)
        self._counts[k] = self._counts.get(k, 0) + 1
        mean, weight = self.pseudocosts.get(k, 0.0), 1 / min(self._counts[k], MEMORY)
        self.pseudocosts[k] = mean + weight * (math.log(gain + LEAST_GAIN) - mean)

    def choose(
        self,
        blames: dict[int, float],
        parts_of: Callable[[int], list[Region]],
        try_out: Callable[[Region], float],
    ) -> int:
        """The node to split.

        Args:
            blames: Those of the candidates, the highest first.
            parts_of: Splits the box on a candidate.
            try_out: Gives the bound of a part.
        """
        self._splits += 1
        best, highest = next(iter(blames)), -math.inf
        if len(blames) == 1 or self._splits <= PLAIN_SPLITS:
            return best
        least = LEAST_BLAME * blames[best]
        for k, blame in blames.items():
            if blame < least:
                break
            is_affordable = self._trials < FREE_TRIALS + TRIALS_PER_SPLIT * self._splits
            if is_affordable and self._counts.get(k, 0) < RELIABLE:
                for part in parts_of(k):
                    self._trials += 1
                    self.record(part.split, try_out(part))
            score = self.pseudocosts.get(k, -math.inf) + math.log(blame)
            if score > highest:
                best, highest = k, score
        return best
