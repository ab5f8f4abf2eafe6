"""Feasible points of a bilinear model from linear programs, by fixing one factor of each product.

A *cover* is a set of variables that leaves the model linear once they are fixed. On a box in which
they are fixed, the relaxation is exact, so its solution is feasible. In a pooling or blending
problem the shares are one cover and the flows are another. Fixing each in turn, at the last
solution, improves the point until neither helps.

This costs a few linear programs, and does not mind the redundant equations on which local solvers
stall in such models. A point counts only once `LocalSolver.better` has checked it.
"""

from collections import defaultdict

import numpy as np

from infimum.algebra.registry import PRODUCT, SUM
from infimum.algebra.tape import Tape
from infimum.arrays import Floats, Ints
from infimum.search.loop import Incumbent
from infimum.spatial.points.local import LocalSolver
from infimum.spatial.propagation import PROPAGATION_ROUNDS, propagate
from infimum.spatial.relaxation import Relaxation

PLAY = 1e-8  # of its unit and value; left to a fixed variable, as that value is itself inexact
MAX_TURNS = 6
GAIN = 1e-6  # relative; a turn that gains less is the last
SHARE = 0.1  # of the work of all linear programs, which falls while the tries find nothing
PATIENCE = 20  # so many tries in a row that find nothing halve it


def find_covers(tape: Tape) -> list[Ints]:
    """Two covers that differ, or none. A variable that neither could leave free is in both."""
    partners, fixed = _interactions(tape)
    candidates = sorted(partners.keys() - fixed, key=lambda i: (len(partners[i]), i))
    first = _independent(candidates, partners)
    others_first = sorted(candidates, key=lambda i: i in first)
    second = _independent(others_first, partners)
    if first == second:
        return []
    return [np.array(sorted((fixed | partners.keys()) - free)) for free in (first, second)]


def _interactions(tape: Tape) -> tuple[dict[int, set[int]], set[int]]:
    """For each variable those that it multiplies, and the variables that every cover must have.

    The latter stand in a function, or multiply themselves.
    """
    depends: list[set[int]] = [{i} for i in range(tape.size)]  # the variables under each node
    partners: dict[int, set[int]] = defaultdict(set)
    fixed: set[int] = set()
    operands = {*tape.first[tape.kind != SUM].tolist(), *tape.second[tape.kind == PRODUCT].tolist()}
    for k in range(tape.size, len(tape.kind)):
        if tape.kind[k] == SUM:  # its variables matter only if it is an operand
            parts = tape.term[tape.starts[k] : tape.starts[k + 1]].tolist() if k in operands else []
        elif tape.kind[k] == PRODUCT:
            parts = [tape.first[k], tape.second[k]]
            for one, other in parts, parts[::-1]:
                for i in depends[one]:
                    partners[i] |= depends[other]
        else:
            parts = [tape.first[k]]
            fixed |= depends[tape.first[k]]
        depends.append(set().union(*(depends[part] for part in parts)))
    return partners, fixed | {i for i in partners if i in partners[i]}


def _independent(candidates: list[int], partners: dict[int, set[int]]) -> set[int]:
    """Variables of which no two multiply each other, taken in this order."""
    free: set[int] = set()
    for i in candidates:
        if partners[i].isdisjoint(free):
            free.add(i)
    return free


class CoverSearch:
    """Tries relaxed solutions, within a share of the work. `root` is the box to look in."""

    def __init__(self, relaxation: Relaxation, local: LocalSolver, root: Floats) -> None:
        self.relaxation, self.local, self.root = relaxation, local, root.copy()
        self.covers = find_covers(local.tape)
        self._bases = [None] * len(self.covers)
        self._tries = self._failures = 0
        self._due = 0.0  # the relaxation's work at which the next try is

    def improve(self, point: Floats, incumbent: Incumbent) -> Incumbent:
        """The better of the incumbent and what this relaxed solution leads to, if a try is due."""
        before = self.relaxation.work
        if not self.covers or before < self._due:
            return incumbent
        self._tries += 1
        found = self._alternated(point, incumbent)
        best = incumbent if found is None else self.local.better(found, incumbent)
        self._failures = self._failures + 1 if best is incumbent else 0
        spent = self.relaxation.work - before
        self._due = before + spent / SHARE * (1 + self._failures / PATIENCE)
        return best

    def _alternated(self, point: Floats, incumbent: Incumbent) -> Floats | None:
        """The last solution of fixing the covers in turn. Each try begins with another cover."""
        relaxation, objective = self.relaxation, self.local.outputs[0]
        best, value = None, np.inf
        for turn in range(self._tries, self._tries + MAX_TURNS):
            which = turn % len(self.covers)
            box = self._fixed(self.covers[which], point)
            if relaxation.clock.expired or not propagate(relaxation.tape, box, PROPAGATION_ROUNDS):
                break
            relaxation.load_near(box, incumbent, point, self._bases[which])
            found = relaxation.minimize(objective).point
            if found is None or found[objective] + GAIN * abs(found[objective]) >= value:
                break
            self._bases[which] = relaxation.lp.basis()
            best, point, value = found, found, found[objective]
        return best

    def _fixed(self, cover: Ints, point: Floats) -> Floats:
        """The root's box, with the variables of the cover fixed at the point."""
        box = self.root.copy()
        play = PLAY * (self.relaxation.tape.unit[cover] + np.abs(point[cover]))
        sides = point[cover, None] + play[:, None] * [-1, 1]
        box[cover] = sides.clip(box[cover, :1], box[cover, 1:])
        return box
