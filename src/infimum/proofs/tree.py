"""The walk through the tree of a proof. `boxes` gives the argument that it checks.

The steps come in the order of a depth-first walk, and each applies to the current box:

    ["narrow", bounds, reason, argument]   the reason must exclude all that the bounds cut off
    ["split", k, a]                        go to w_k <= a, and leave w_k > a for later
    ["split", k, a, b, reason, argument]   w_k <= a and w_k >= b, if the reason excludes the middle
    ["leaf", reason, argument]             the reason must close the box; go to the last side left
    ["leaf"]                               the same for a box that is empty at a glance

A file never states a box. The walk builds each from the model's own bounds and the splits, and
ends only when no side is left. That is why the leaves cover the domain.
"""

import math
from typing import Any

from infimum.errors import excerpt
from infimum.proofs.boxes import Box, Empty, Finding, Mark, Side
from infimum.proofs.reasons import REASONS
from infimum.proofs.values import Flaw, double, fields, index, items

SIDES_SHOWN = 4  # in the name of a place


class Walk:
    """Checks one step after another.

    Attributes:
        leaves: How many have been closed.
        is_finished: Whether they cover the root.
    """

    def __init__(self, box: Box) -> None:
        self.box = box
        self.leaves = 0
        self.is_finished = False
        self._sides_left: list[tuple[Mark, Side]] = []

    def take(self, step: list[Any]) -> None:
        """Check a step and apply it, or raise `Flaw`."""
        if self.is_finished:
            raise Flaw("a step follows the last leaf of the tree")
        match step:
            case ["narrow", bounds, reason, argument]:
                self._narrow(items(bounds), self._finding(reason, argument))
            case ["split", k, at]:
                k, at = index(k, len(self.box.lower)), double(at)
                self._split(Side(k, "<=", at), Side(k, ">", at))
            case ["split", k, start, end, reason, argument]:
                k, start, end = index(k, len(self.box.lower)), double(start), double(end)
                if not self._finding(reason, argument).excludes(k, start, end):
                    middle = f"{self.box.name(k)} between {start!r} and {end!r}"
                    raise Flaw(f"the split leaves out {middle}, which its reason does not exclude")
                self._split(Side(k, "<=", start), Side(k, ">=", end))
            case ["leaf", reason, argument]:
                self._close(self._finding(reason, argument).closes())
            case ["leaf"]:
                self._close(self.box.is_empty)
            case _:
                raise Flaw("this is no step of a proof")

    def place(self) -> str:
        """The current node, by the last splits that lead to it."""
        sides = self.box.sides
        if not sides:
            return "at the root"
        shown = [
            f"{self.box.name(k)} {relation} {value!r}"
            for k, relation, value in sides[-SIDES_SHOWN:]
        ]
        earlier = ["..."] if len(sides) > SIDES_SHOWN else []
        return f"at depth {len(sides)}, where {', '.join(earlier + shown)}"

    def _finding(self, reason: object, argument: object) -> Finding:
        if not isinstance(reason, str):
            raise Flaw("expected the name of a reason")
        if reason not in REASONS:
            raise Flaw(f"the reason {excerpt(reason)} is unknown")
        return Empty() if self.box.is_empty else REASONS[reason](self.box, argument)

    def _narrow(self, bounds: list[Any], finding: Finding) -> None:
        """All bounds are judged on the box as it was, and only then applied."""
        proven = []
        for bound in bounds:
            k, relation, value = fields(bound, 3)
            k, value = index(k, len(self.box.lower)), double(value)
            if relation not in ("<=", ">="):
                raise Flaw('the relation of a bound must be "<=" or ">="')
            below, above = (-math.inf, value), (value, math.inf)
            kept, lost = (below, above) if relation == "<=" else (above, below)
            if not finding.excludes(k, *lost):
                raise Flaw(f"the reason does not show that {self.box.name(k)} {relation} {value!r}")
            proven.append((k, *kept))
        for k, lower, upper in proven:
            self.box.narrow(k, lower, upper)

    def _split(self, first: Side, second: Side) -> None:
        self._sides_left.append((self.box.mark(), second))
        self.box.enter(first)

    def _close(self, is_closed: bool) -> None:
        if not is_closed:
            raise Flaw("the leaf may hold a feasible point that beats the bound")
        self.leaves += 1
        if not self._sides_left:
            self.is_finished = True
            return
        mark, side = self._sides_left.pop()
        self.box.return_to(mark)
        self.box.enter(side)
