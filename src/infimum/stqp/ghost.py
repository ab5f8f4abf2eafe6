"""GHOSt: learn which formulation, if any, is worth running from a start (Algorithms 2 and 3)."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from infimum.arrays import Bools, Floats, Ints
from infimum.heuristics.start_filter import StartFilter
from infimum.stqp.local_search import EndPoint
from infimum.stqp.multistart import STARTS, Outcome, multistart
from infimum.stqp.pool import BLOCK, Pair, SearchPool

SKIP = -1
SAFEGUARD = 20  # v2 draws at most this many times M starts


@dataclass(frozen=True)
class FilterOptions:
    """The paper's settings, then our readings of what it leaves open."""

    criterion: Literal["both", "value", "distance"] = "both"  # default, R1, R2
    gamma: float = 1.0
    penalty: float = 100.0  # C
    distance_share: float = 0.95  # %d
    reference: Literal["mean", "median", "best"] = "mean"  # f_ref, over the training values
    squared_distances: bool = True
    features: Literal["sphere", "raw", "magnitudes"] = "sphere"


def training_size(dimension: int) -> int:
    """The paper's N."""
    return 50 if dimension <= 1000 else 70


def _on_sphere(starts: Floats) -> Floats:
    return starts / np.linalg.norm(starts, axis=1, keepdims=True)


def passes_value_test(values: Floats, training: Floats, options: FilterOptions) -> Bools:
    """At least as good as f_ref. With %ref = 1 this is the paper's ratio test, for either sign."""
    references = {"mean": training.mean(), "median": np.median(training), "best": training.min()}
    reference = references[options.reference]
    return values <= reference + 1e-10 * np.abs(training).max()  # equal cliques, unequal rounding


def passes_distance_test(starts: Floats, ends: list[EndPoint], options: FilterOptions) -> Bools:
    """The start is about as far from the best run's start as its end is from that run's end."""
    values = values_of(ends)
    best = np.argmax(passes_value_test(values, values, FilterOptions(reference="best")))
    before, after = (
        np.linalg.norm(points - points[best], axis=1) ** (1 + options.squared_distances)
        for points in (_on_sphere(starts), np.array([end.direction for end in ends]))
    )
    return before >= options.distance_share * after


def values_of(ends: list[EndPoint]) -> Floats:
    return np.array([end.value for end in ends])


class Ghost:
    """Phase I runs on construction; `v1` and `v2` are the two stopping rules of Phase II."""

    def __init__(self, pool: SearchPool, options: FilterOptions) -> None:
        self.pool, self.options = pool, options
        self.size = training_size(pool.landscape.size)
        starts = pool.starts(range(self.size))
        self.training = [multistart(pool, [i], self.size).ends for i in range(3)]
        self.filters = [
            StartFilter(
                self.features(starts), self.labels(starts, ends), options.gamma, options.penalty
            )
            for ends in self.training
        ]
        means = np.array([values_of(ends).mean() for ends in self.training])
        # Rounded, so that equal averages are ranked by position and not by noise.
        self.ranking = np.argsort(np.round(means / pool.landscape.scale, 11), kind="stable")

    def features(self, starts: Floats) -> Floats:
        if self.options.features == "raw":
            return starts
        return _on_sphere(np.abs(starts) if self.options.features == "magnitudes" else starts)

    def labels(self, starts: Floats, ends: list[EndPoint]) -> Bools:
        good = np.ones(len(ends), dtype=bool)
        if self.options.criterion != "distance":
            good &= passes_value_test(values_of(ends), values_of(ends), self.options)
        if self.options.criterion != "value":
            good &= passes_distance_test(starts, ends, self.options)
        return good

    def scores(self, numbers: range) -> Floats:
        """The decision values of these starts, one row per formulation."""
        features = self.features(self.pool.starts(numbers))
        return np.array([start_filter.scores(features) for start_filter in self.filters])

    def choices(self, numbers: range) -> Ints:
        """For each start SKIP or, of the formulations that accept it, the best in Phase I."""
        accepts = self.scores(numbers)[self.ranking] > 0
        return np.where(accepts.any(axis=0), self.ranking[accepts.argmax(axis=0)], SKIP)

    def v1(self, starts: int = STARTS) -> Outcome:
        """Stop after as many starts as THEM."""
        return self._phase_two(max_starts=starts, max_searches=3 * starts)

    def v2(self, starts: int = STARTS) -> Outcome:
        """Stop after as many local searches as THEM, or at the safeguard."""
        return self._phase_two(max_starts=SAFEGUARD * starts, max_searches=3 * starts)

    def _phase_two(self, max_starts: int, max_searches: int) -> Outcome:
        room = max_searches - 3 * self.size
        pairs: list[Pair] = []
        for first in range(self.size, max_starts, BLOCK):
            numbers = range(first, min(first + BLOCK, max_starts))
            chosen = zip(numbers, self.choices(numbers).tolist(), strict=True)
            pairs += [pair for pair in chosen if pair[1] != SKIP]
            if len(pairs) >= room:
                pairs = pairs[:room]
                max_starts = pairs[-1][0] + 1
                break
        ends = [end for ends in self.training for end in ends] + self.pool.search(pairs)
        return Outcome(ends, max_starts)
