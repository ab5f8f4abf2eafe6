"""The tree of a search, and the part of it that a proof needs.

A node is narrowed, then bounded, and perhaps split. All of that is kept, since only the end of the
search tells which bound B the proof can claim. A tree proves the greater of its root's own bound
and the least that the children's trees prove. The proof then makes a leaf of each node whose own
bound reaches B, and leaves out all below it. That also closes the nodes that a limit has left open.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from infimum.arrays import Floats
from infimum.proofs.writing import Tree, encoded
from infimum.search.frontier import Node

Step = list[Any]
PLAIN_LEAF: Step = ["leaf"]
RELATIONS = (">=", "<=")  # for the two columns of a box


@dataclass
class _Entry:
    """One node: the bound of its own leaf, and the numbers of its two sides if it was split."""

    narrowings: list[Step] = field(default_factory=list)  # until they go to the file
    bound: float = -math.inf
    children: Sequence[int] = ()


class Record:
    """Takes down the steps of the current node. Nodes are numbered as in the search."""

    def __init__(self, spool: Tree) -> None:
        self._spool = spool
        self._entries: list[_Entry] = []
        self._roots: list[int] = []  # a search may start again
        self._current = 0

    def visit(self, node: Node[Any]) -> None:
        """Make this the current node."""
        self._current = node.number
        if node.depth == 0:
            self._roots.append(node.number)
            self._entries.append(_Entry())

    def narrow(self, before: Floats, after: Floats, reason: str, argument: object) -> None:
        """Note that the node's box has shrunk, for this reason."""
        self._entries[self._current].narrowings += narrowing(before, after, reason, argument)

    def close(self, bound: float, leaf: Step) -> None:
        """Note the step that closes the node, for any cutoff up to `bound`."""
        entry = self._entries[self._current]
        self._spool.record((self._current, "narrowings"), entry.narrowings)
        self._spool.record((self._current, "leaf"), [leaf])
        entry.narrowings, entry.bound = [], bound

    def split(self, step: Step, is_upper_first: bool, in_upper: Sequence[Step] = ()) -> None:
        """Note a split of the node. `in_upper` are steps with which its upper side begins."""
        first = len(self._entries)
        self._entries += [_Entry(), _Entry()]
        lower, upper = (first + 1, first) if is_upper_first else (first, first + 1)
        self._entries[upper].narrowings += in_upper
        self._entries[self._current].children = lower, upper
        self._spool.record((self._current, "split"), [step])

    def bound(self) -> float:
        """The highest cutoff for which `lines` gives a proof."""
        proven = self._proven()
        return max((proven[root] for root in self._roots), default=-math.inf)

    def lines(self, cutoff: float) -> Iterator[bytes]:
        """The text of the smallest tree that proves the cutoff, in pieces."""
        if cutoff == -math.inf:
            yield encoded([PLAIN_LEAF])
            return
        proven = self._proven()
        pending = [max(self._roots, key=lambda root: proven[root])]
        while pending:
            number = pending.pop()
            yield from self._spool.lines((number, "narrowings"))
            if self._entries[number].bound >= cutoff:
                yield from self._spool.lines((number, "leaf"))
            else:
                yield from self._spool.lines((number, "split"))
                pending += reversed(self._entries[number].children)

    def _proven(self) -> list[float]:
        """For each node, the bound that its tree proves."""
        proven = [entry.bound for entry in self._entries]
        for number in reversed(range(len(proven))):  # children come after their parents
            if children := self._entries[number].children:
                proven[number] = max(proven[number], min(proven[child] for child in children))
        return proven


def narrowing(before: Floats, after: Floats, reason: str, argument: object) -> list[Step]:
    """The step from one box to a smaller one; none if they are equal."""
    bounds = [
        [k, RELATIONS[side], float(after[k, side])]
        for k, side in np.argwhere(before != after).tolist()
    ]
    return [["narrow", bounds, reason, argument]] if bounds else []
