"""What the proving searches share: each bound that they prune by comes from a `Leaf`."""

import math
from abc import abstractmethod
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from infimum.arrays import Floats
from infimum.proofs.writing import Tree
from infimum.quadratic.first_order import FirstOrderSteps, IterativeBound, Region
from infimum.quadratic.proving.leaves import Centred, Draft, Forms, Leaf
from infimum.quadratic.proving.record import Record
from infimum.search.loop import Incumbent


class Proving(FirstOrderSteps[Region]):
    """Put this before a plain search among the bases of a class, and search within `recording`.

    Attributes:
        forms: The model; a subclass sets it.
        leaf: The best one of the node that is being bounded, or was bounded last.
    """

    reason = "semidefinite"
    forms: Forms
    record: Record
    leaf: Leaf | None

    @contextmanager
    def recording(self) -> Iterator[Record]:
        """Provide the `record`, whose temporary file lasts as long as the block."""
        with Tree() as spool:
            self.record = Record(spool)
            yield self.record

    @abstractmethod
    def box_of(self, region: Region) -> Floats:
        """The box that the checker has for a region."""

    @abstractmethod
    def draft_of(self, relaxation: Any) -> Draft:
        """The current multipliers of the search's relaxation."""

    def bound(self, region: Region, incumbent: Incumbent) -> tuple[float, Region]:
        """Bound the region as the plain search does, but return what its best leaf proves."""
        self.region, self.leaf = region, None
        self.centred = Centred(self.forms, self.box_of(region))
        _, bounded = super().bound(region, incumbent)  # type: ignore[safe-super]
        if self.leaf is None:  # the box is one point, and no relaxation was needed
            self.propose(Draft())
        assert self.leaf is not None
        self.record.close(self.leaf.bound, ["leaf", self.reason, self.leaf.argument()])
        return self.leaf.bound, bounded

    def propose(self, draft: Draft) -> float:
        """Complete a draft for the current node, and return the best bound that this now has."""
        leaf = self.centred.completed(draft)
        if self.leaf is None or leaf.bound > self.leaf.bound:
            self.leaf = leaf
        return self.leaf.bound

    def iterate(self, relaxation: IterativeBound, error: float, guess: Callable[[], None]) -> float:
        """Iterate as the plain search does, and propose the best multipliers that came up."""
        watched = _Watched(relaxation, self.draft_of)
        super().iterate(watched, error, guess)
        return self.propose(watched.draft)


class _Watched:
    """A relaxation that keeps the multipliers behind its highest bound."""

    def __init__(self, relaxation: IterativeBound, draft_of: Callable[[Any], Draft]) -> None:
        self._relaxation, self._draft_of = relaxation, draft_of
        self._highest, self.draft = -math.inf, Draft()

    def advance(self) -> None:
        self._relaxation.advance()

    def estimate(self) -> float:
        return self._relaxation.estimate()

    def soften(self, value: float) -> bool:
        return self._relaxation.soften(value)

    def bound(self) -> float:
        bound = self._relaxation.bound()
        if bound > self._highest:
            self._highest, self.draft = bound, self._draft_of(self._relaxation)
        return bound
