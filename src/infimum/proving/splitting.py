"""Where the proving search splits a box, by the rules of the plain search.

Any split is valid, so none of this needs a proof. But the format knows only a split of one node at
one value. So the rules' boxes are turned into that, and a product x y that must be 0 is not split
into x = 0 and y = 0. It is split at a y next to 0, beyond which propagation leaves x next to 0.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

from infimum.algebra.model import Model
from infimum.arrays import Floats
from infimum.proving.lifting import Lifting
from infimum.proving.propagation import UPPER
from infimum.spatial.branching import Brancher
from infimum.spatial.complementarity import complementary_pairs, split_on_pair
from infimum.spatial.integers.integrality import fractional, integer_indices
from infimum.spatial.integers.pseudocosts import Pseudocosts
from infimum.spatial.region import Region, Split
from infimum.spatial.reliability import Reliability
from infimum.spatial.strategy import Strategy
from infimum.spatial.suspects import Inquiry
from infimum.spatial.unbounded.open_ends import OpenEnds

# Strong branching on integers may try this many boxes, and so many more for each split of the tree.
FREE_TRIALS, TRIALS_PER_SPLIT = 200, 1
ALMOST_ZERO = 1e-30  # where a factor of a product that must be 0 is split, in its unit


class Choice(NamedTuple):
    """A split of one node at one value."""

    node: int
    at: float
    split: Split | None = None  # from which `Reliability` learns


class Splitter:
    """Chooses the splits of one search.

    Args:
        model: The model.
        problem: Its lifting.
        root: The root's final box.
        cutoff: The bound to be reached.
        try_out: Gives the bound of a box outside the tree.

    Attributes:
        has_open_end: Whether a box could not be divided because it reaches too far out.
    """

    def __init__(
        self,
        model: Model,
        problem: Lifting,
        root: Floats,
        cutoff: float,
        try_out: Callable[[Region], float],
    ) -> None:
        self.tape, self.objective = tape, objective = problem.tape, problem.objective
        self.cutoff, self.try_out = cutoff, try_out
        self.integers, self.pairs = integer_indices(model), complementary_pairs(problem, root)
        self.open_ends = OpenEnds(tape, uses_lp=True)
        finite_root = self.open_ends.stand_in(root)
        self.brancher = Brancher(tape, Strategy(complementarity=False), model, problem)
        self.brancher.set_root(finite_root)
        self.inquiry = Inquiry(tape, objective, len(problem.terms.of_model), finite_root)
        self.pseudocosts, self.reliability = Pseudocosts(problem.size), Reliability()
        self.has_open_end = False
        self._splits = self._trials = 0

    def learn(self, child: Region, bound: float) -> None:
        """Take note of what a split has gained. The bound of an empty child is infinite."""
        self.pseudocosts.record(child.origin, min(bound, self.cutoff))
        if child.split is not None:
            self.reliability.record(child.split, bound)

    def choose(self, region: Region) -> Choice | None:
        """The split for a box that has been bounded; None if it cannot be divided."""
        self._splits += 1
        box, point = region.box, region.point
        if point is not None and (choice := self._integer(region) or self._pair(box, point)):
            return choice
        if self.open_ends.are_in(box):
            halves = self.open_ends.split(box, region.violations)
            self.has_open_end |= not halves
            return _choice_of(halves)
        if choice := self._suspect(region):
            return choice
        return _choice_of(self.brancher.split(box, point, region.violations))

    def _integer(self, region: Region) -> Choice | None:
        """A split of an integer variable that is fractional in the relaxation."""
        assert region.point is not None
        candidates = fractional(self.integers, region.box, region.point)
        if len(candidates) == 0:
            return None

        def try_out(child: Region) -> float:
            self._trials += 1
            bound = self.try_out(child)
            self.learn(child, bound)
            return bound

        is_affordable = self._trials < FREE_TRIALS + TRIALS_PER_SPLIT * self._splits
        k = self.pseudocosts.choose(region, candidates, try_out if is_affordable else None)
        return Choice(k, float(math.floor(region.point[k])))

    def _pair(self, box: Floats, point: Floats) -> Choice | None:
        """A split next to 0, of a factor of a product that must be 0 and is not."""
        halves = split_on_pair(self.pairs, box, point, self.tape.unit) if len(self.pairs) else []
        if not halves:
            return None
        k = _changed_node(halves[-1], box)
        return Choice(k, math.copysign(ALMOST_ZERO * self.tape.unit[k], point[k]))

    def _suspect(self, region: Region) -> Choice | None:
        """A split of one of the nodes that `spatial.suspects` blames for the gap."""
        box, point, bound = region.box, region.point, region.bound
        gap = self.cutoff - bound
        if self.cutoff == math.inf:
            gap = abs(bound) + self.tape.unit[self.objective]
        if point is None or region.prices is None or not 0 < gap < math.inf:
            return None
        blames = self.inquiry.suspects(box, point, region.prices, gap)
        if not blames:
            return None

        def parts_of(k: int) -> list[Region]:
            halves, split = self.brancher.split_node(box, k, point), Split(k, bound, gap)
            return [Region(half, point, basis=region.basis, split=split) for half in halves]

        parts = parts_of(self.reliability.choose(blames, parts_of, self.try_out))
        return _choice_of([part.box for part in parts], parts[0].split)


def _choice_of(halves: list[Floats], split: Split | None = None) -> Choice | None:
    """The split that gives these two boxes, if there are any."""
    if not halves:
        return None
    k = _changed_node(*halves)
    return Choice(k, float(min(half[k, UPPER] for half in halves)), split)


def _changed_node(box: Floats, other: Floats) -> int:
    return int((box != other).any(axis=1).argmax())
