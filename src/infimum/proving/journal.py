"""What each node of the search has found out, and which of it goes into the proof.

Most new bounds turn out to be of no use: no leaf below rests on them. So a node's `Page` is written
only once all nodes below it are. They hand up the sides of the box that they need. The page is then
read backwards, and keeps only the steps that gave those sides, or sides that such a step needs.

The checker's box is therefore looser than the search's on the sides that nobody needs. On the
others it is the same or tighter, and a reason that holds on a box holds on any part of it.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import count
from typing import Any, NamedTuple

import numpy as np

from infimum.algebra.tape import Tape
from infimum.arrays import Bools, Floats
from infimum.proofs.writing import Tree
from infimum.proving.lifting import Lifting
from infimum.proving.propagation import (
    BY_RANGE,
    CROSSED,
    LEAF,
    LOWER,
    TERM,
    UPPER,
    VALUE,
    needed_notes,
    propagate,
)

RELATIONS = {LOWER: ">=", UPPER: "<="}
# The least objective of a node is kept out of its box, where it would blur the linear program. It
# counts as the lower side of one further row.
FLOOR = -1

Step = list[Any]


class Deduction(NamedTuple):
    """Some bounds, with their one reason. Without any bounds, it closes the box."""

    bounds: list[tuple[int, int, float]]  # a node or FLOOR, a side, and its value
    reason: Callable[[], Step]  # its name and argument, which are spelled out only if needed
    uses: Bools | np.bool_  # marks the sides of the box that it rests on


def given(*reason: object) -> Callable[[], Step]:
    """The `reason` of a deduction, if it is spelled out already."""
    return lambda: list(reason)


@dataclass
class Page:
    """The entries of one node: deductions, and arrays of notes from `propagation`."""

    parent: "Page | None" = None
    entries: list[Deduction | Floats] = field(default_factory=list)
    split: Step | None = None
    names: list[int] = field(default_factory=list)  # of the two sides of its split
    name: int = 0
    needed: Bools | None = None  # by the first of its children to be written

    def propagate(self, problem: Lifting, box: Floats, rounds: int) -> bool:
        """Narrow the box in place, and enter the notes. False if nothing is left."""
        notes = propagate(problem.tape, box, problem.whole, rounds)
        self.entries.append(notes)
        return len(notes) == 0 or notes[-1, TERM] != LEAF


class Journal:
    """Writes pages to a `Tree`.

    Attributes:
        root: The first page.
        needed_of_root: Marks the sides of the root's final box that deeper nodes use directly.
        bound: The least bound of any leaf that was left open.
    """

    def __init__(self, tape: Tape, objective: int, tree: Tree) -> None:
        self.tape, self.objective, self.tree = tape, objective, tree
        self.root = Page()
        self.needed_of_root = self.no_sides()
        self.bound = math.inf
        self._names = count(1)

    def no_sides(self) -> Bools:
        """A mark for each side of a box and for the FLOOR, none of them set."""
        return np.zeros((len(self.tape.kind) + 1, 2), dtype=bool)

    def crossed(self, k: int) -> Deduction:
        """The leaf of a box in which the ends of node k have crossed. It gives no reason."""
        uses = self.no_sides()
        uses[k] = True
        return Deduction([], given(), uses)

    def split(self, page: Page, k: int, at: float) -> list[Page]:
        """The pages of the lower and the upper side."""
        page.split, page.names = ["split", k, at], [next(self._names), next(self._names)]
        return [Page(page, name=name) for name in page.names]

    def close(self, page: Page) -> None:
        """Write a page whose last entry closes its box."""
        self._write(page, self.no_sides(), [])

    def leave_open(self, page: Page, bound: float) -> None:
        """Write a page whose box has only this bound, which so limits that of the proof."""
        self.bound = min(self.bound, bound)
        needed = self.no_sides()
        needed[FLOOR, LOWER] = needed[self.objective, LOWER] = True
        self._write(page, needed, [["leaf"]])

    def _write(self, page: Page, needed: Bools, ending: list[Step]) -> None:
        """Write a page, and each ancestor for which it was the last that was missing."""
        while True:
            if page.parent is None:
                needed |= self.needed_of_root
            self.tree.record(page.name, self._steps(page, needed) + ending, page.names)
            page.entries = []
            if page.parent is None:
                return
            page = page.parent
            if page.needed is None:  # its other child is still to come
                page.needed = needed
                return
            assert page.split is not None
            needed, ending = needed | page.needed, [page.split]

    def _steps(self, page: Page, needed: Bools) -> list[Step]:
        """The steps that the needed sides rest on. `needed` becomes what those need in turn."""
        backwards: list[Step] = []
        for entry in reversed(page.entries):
            if not isinstance(entry, Deduction):
                backwards += reversed(_steps_of(needed_notes(self.tape, entry, needed)))
                continue
            bounds = []
            for k, side, value in entry.bounds:
                if needed[k, side]:
                    needed[k, side] = False
                    bounds.append([self.objective if k == FLOOR else k, RELATIONS[side], value])
            if bounds or not entry.bounds:
                needed |= entry.uses
                beginning = ["narrow", bounds] if bounds else ["leaf"]
                backwards.append(beginning + entry.reason())
        return backwards[::-1]


def _steps_of(notes: Floats) -> list[Step]:
    """The steps for notes. Consecutive bounds from one sum are independent, and share a step."""
    steps: list[Step] = []
    last = None
    labels, values = notes[:, :VALUE].astype(int).tolist(), notes[:, VALUE].tolist()
    for (k, side, via, how), value in zip(labels, values, strict=True):
        reason = ["range", via] if how == BY_RANGE else ["rows", [[via, how]]]
        if k == LEAF:
            steps.append(["leaf"] if how == CROSSED else ["leaf", *reason])
        elif how != BY_RANGE and (via, how) == last:
            _, bounds, *_ = steps[-1]
            bounds.append([k, RELATIONS[side], value])
        else:
            steps.append(["narrow", [[k, RELATIONS[side], value]], *reason])
        last = via, how
    return steps
