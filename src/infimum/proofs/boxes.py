"""The box on which a step of a proof works, and what a reason can find out about it.

A proof argues by contradiction. Were its bound false, some feasible point would have an objective
below that bound. Fix one, the *witness*. The root's box holds the witness with the values of all
its terms. No step may lose it, so it would lie in some leaf. But each leaf is shown not to hold it.

Most reasons hold for every feasible point below the bound. Those that rest on optimality are for
problems that surely have a minimum, and they agree on one particular minimiser as the witness.
"""

import math
from collections.abc import Callable
from typing import Any, NamedTuple, TypeVar

from infimum.proofs.terms import Terms

Result = TypeVar("Result")
EXACT_WHOLE_NUMBERS = 2.0**53  # up to here, every whole number is a double


class Side(NamedTuple):
    """One side of a split, such as term 3 <= 0.5."""

    term: int
    relation: str  # "<=", ">" or ">="
    value: float


class Mark(NamedTuple):
    """An earlier state of a box, by the number of narrowings and of splits that led to it."""

    changes: int
    depth: int


class Box:
    """Bounds on every term, which hold for the witness if it lies in this node of the tree.

    Attributes:
        lower: For each term a double, which may be infinite. The variables come first.
        upper: Likewise.
        cutoff: The witness's objective, as it is minimised, is strictly below this.
        sides: Those of the splits that lead from the root to this node.
        is_empty: Whether the bounds show at a glance that the witness is not here.
    """

    def __init__(self, terms: Terms, cutoff: float) -> None:
        self.model, self.terms, self.cutoff = terms.model, terms, cutoff
        self.lower, self.upper = [-math.inf] * len(terms.all), [math.inf] * len(terms.all)
        self.sides: list[Side] = []
        self.is_empty = False
        self._history: list[tuple[int, float, float, bool]] = []
        self._results: dict[object, Any] = {}
        self.narrow(terms.objective, -math.inf, cutoff)
        for k, (lower, upper) in terms.ranges:
            self.narrow(k, lower, upper)

    def __getitem__(self, k: int) -> tuple[float, float]:
        return self.lower[k], self.upper[k]

    def narrow(self, k: int, lower: float, upper: float) -> None:
        """Intersect the range of a term with an interval. That of a whole term is rounded."""
        self._history.append((k, self.lower[k], self.upper[k], self.is_empty))
        if self.terms.whole[k]:
            lower = float(math.ceil(lower)) if math.isfinite(lower) else lower
            upper = float(math.floor(upper)) if math.isfinite(upper) else upper
        self.lower[k], self.upper[k] = max(self.lower[k], lower), min(self.upper[k], upper)
        if self.lower[k] > self.upper[k] or self.lower[self.terms.objective] >= self.cutoff:
            self.is_empty = True

    def enter(self, side: Side) -> None:
        """Go to one side of a split."""
        self.sides.append(side)
        k, relation, value = side
        if relation == "<=":
            self.narrow(k, -math.inf, value)
        elif relation == ">" and self.terms.whole[k] and abs(value) < EXACT_WHOLE_NUMBERS:
            self.narrow(k, float(math.floor(value) + 1), math.inf)
        else:
            self.narrow(k, value, math.inf)

    def mark(self) -> Mark:
        """What `return_to` needs to restore the box as it is now."""
        return Mark(len(self._history), len(self.sides))

    def return_to(self, mark: Mark) -> None:
        """Undo all that has happened to the box since the mark."""
        changes, depth = mark
        while len(self._history) > changes:
            k, lower, upper, self.is_empty = self._history.pop()
            self.lower[k], self.upper[k] = lower, upper
        del self.sides[depth:]

    def once(self, compute: Callable[[Terms], Result]) -> Result:
        """`compute(terms)`, which is kept for the rest of the proof."""
        if compute not in self._results:
            self._results[compute] = compute(self.terms)
        result: Result = self._results[compute]
        return result

    def name(self, k: int) -> str:
        """What a message calls a term."""
        variables = self.model.variables
        return variables[k].name if k < len(variables) else f"term {k}"


class Finding:
    """What a reason has shown about a box. This base class stands for nothing at all."""

    def closes(self) -> bool:
        """Whether the witness cannot lie in the box."""
        return False

    def excludes(self, k: int, start: float, end: float) -> bool:
        """Whether term k of a witness in the box cannot lie strictly between `start` and `end`."""
        return False


class Empty(Finding):
    """The witness is not in the box."""

    def closes(self) -> bool:
        return True

    def excludes(self, k: int, start: float, end: float) -> bool:
        return True
