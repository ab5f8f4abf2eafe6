"""What the doubly nonnegative searches share.

All bound a node by a first-order method, whose bound holds at every iterate and rises quickly at
first and slowly later. So the search need not solve a relaxation to the end. It iterates until

    the bound is high enough to prune the node, or
    the bound has stalled: the last few rounds closed too little of what is still missing.

In the second case it branches, and the children resume from the last iterate. Every few rounds
the iterate is also rounded to feasible points, since a better incumbent lowers the mark that the
bound has to reach.
"""

import math
from abc import ABC, abstractmethod
from collections import deque
from collections.abc import Callable, Sequence
from itertools import count
from typing import Generic, Protocol, TypeVar

from infimum.arrays import Floats
from infimum.search.frontier import Frontier, Node, nodes_within
from infimum.search.loop import Incumbent, Limits, State, Visit, branch_and_bound, ignore

Region = TypeVar("Region")
FloorOf = Callable[[Floats, float], float]

# The bound has stalled if PATIENCE rounds raised it by less than ENOUGH times what is missing.
PATIENCE = 8
ROOT_PATIENCE = 24  # longer, as all nodes inherit what the root achieves
ENOUGH = 0.25
ROUNDS_PER_PROOF = 8  # at most, between two proofs of the bound
ROUNDS_PER_GUESS = 4  # between two attempts to round the iterate
STARTS_PER_GUESS = 20  # random starts that one such attempt draws

NOISE = 1e-13  # relative; a point that is better by less than this is not worth checking
FRONTIER_BYTES = 4e8  # less than other searches get, to leave room for the warm starts
BYTES_PER_VARIABLE = 40  # in an open node: a generous allowance for its bounds and indices


class IterativeBound(Protocol):
    """A relaxation whose bound rises as it is iterated: `BoxDNN`, for example."""

    def advance(self) -> None:
        """Do one round."""

    def estimate(self) -> float:
        """The bound, cheaply and without regard to rounding."""

    def bound(self) -> float:
        """The bound, proven."""

    def soften(self, value: float) -> bool:
        """Try to get a stalled iteration going again, given the incumbent's value."""


class FirstOrderSteps(ABC, Generic[Region]):
    """A base for `search.loop.Steps`, which keeps the best point and decides how long to iterate.

    Args:
        root: The whole feasible set.
        size: The number of variables.
        limits: The gap to reach, and when to give up.
        value_of: Evaluates a point in the problem as the user posed it.
        floor_of: Gives, from a point and its value, the least size that the gap is relative to;
            see `infimum.search.gap`. By default that is 1.
    """

    patience, root_patience = PATIENCE, ROOT_PATIENCE  # a method with longer rounds has fewer

    def __init__(
        self,
        root: Region,
        size: int,
        limits: Limits,
        value_of: Callable[[Floats], float],
        floor_of: FloorOf | None = None,
    ) -> None:
        self.root = root
        self.size = size
        self.limits = limits
        self.value_of = value_of
        self.floor_of = floor_of
        self.best = Incumbent()
        self._at_root = True
        self._report_root: Callable[[State], None] = ignore

    def search(
        self,
        observe: Callable[[Visit[Region]], None] = ignore,
        report_root: Callable[[State], None] = ignore,
    ) -> State:
        """Run the search.

        `observe` is called after each node. The root can take most of the time, so `report_root`
        gets the state now and then while it is being bounded.
        """
        self._report_root = report_root
        capacity = nodes_within(BYTES_PER_VARIABLE * self.size, FRONTIER_BYTES)
        return branch_and_bound(
            self,
            self.root,
            self.limits,
            frontier=Frontier[Region](capacity),
            start=State(self.best, -math.inf),
            observe=observe,
        )

    @abstractmethod
    def tighten(self, node: Node[Region], incumbent: Incumbent) -> Region | None: ...

    @abstractmethod
    def bound(self, region: Region, incumbent: Incumbent) -> tuple[float, Region]: ...

    @abstractmethod
    def branch(self, region: Region) -> Sequence[Region]: ...

    def improve(self, region: Region, incumbent: Incumbent) -> Incumbent:
        """Points are found while bounding, so there is nothing left to do here."""
        return self.best

    def offer(self, point: Floats, estimate: float) -> None:
        """Take the point as the best one, if its `estimate` is better and `value_of` agrees."""
        if estimate + NOISE * abs(estimate) < self.best.value:
            value = self.value_of(point)
            if value < self.best.value:
                floor = self.floor_of(point, value) if self.floor_of else 1.0
                self.best = Incumbent(value, point, floor)

    def prunes(self, bound: float) -> bool:
        return self.limits.prunes(bound, self.best)

    def iterate(self, relaxation: IterativeBound, error: float, guess: Callable[[], None]) -> float:
        """Raise a bound until it prunes the node or stalls, and return the highest proven one.

        `error` is how far rounding may have moved the relaxation's matrix from the problem.
        `guess` looks for a better point near the current iterate.
        """
        at_root, self._at_root = self._at_root, False
        patience = self.root_patience if at_root else self.patience
        recent: deque[float] = deque(maxlen=patience + 1)  # the highest estimate after each round
        proven = highest = -math.inf
        for rounds in count(1):
            relaxation.advance()
            highest = max(highest, relaxation.estimate() - error)
            recent.append(highest)
            if rounds % ROUNDS_PER_GUESS == 0:
                guess()

            tolerance = self.limits.tolerance(self.best.value, self.best.floor)
            missing = self.best.value - tolerance - highest
            stalled = len(recent) > patience and highest - recent[0] <= ENOUGH * abs(missing)
            if stalled and relaxation.soften(self.best.value):
                stalled = False
                proven = max(proven, relaxation.bound() - error)
                recent.clear()

            # A proof costs more than an estimate, so it is made only when it may be needed.
            giving_up = stalled or self.limits.clock.expired
            if giving_up or missing <= 0 or rounds % ROUNDS_PER_PROOF == 0:
                proven = max(proven, relaxation.bound() - error)
                if at_root:
                    self._report_root(State(self.best, min(proven, self.best.value)))
            if giving_up or self.prunes(proven):
                break
        guess()
        return proven
