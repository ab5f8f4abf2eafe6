"""Narrow a box on which some node reaches infinity, so that plain intervals say nothing.

A sum or a product with an unbounded operand gets the argument of `growth`, the nodes around a
removable singularity get that of `removable`, and `parallel_sums` share their bounds. All this is
interpreted, and so costs more than propagation. A box on which all nodes are finite skips most of
it, and a node on which `growth` keeps failing is tried ever more rarely.
"""

import math
from collections import Counter
from functools import cached_property

import numpy as np

from infimum.algebra.factorable import POWER, Factorable
from infimum.algebra.functions import function_derivatives, function_interval
from infimum.algebra.operators.exp_log import exp_interval, log_interval
from infimum.algebra.registry import PRODUCT, SUM
from infimum.algebra.tape import Tape
from infimum.arrays import Floats
from infimum.clock import Clock
from infimum.rigorous.intervals import add, hull, meet, multiply, negate, power
from infimum.spatial.propagation import PROPAGATION_ROUNDS, propagate
from infimum.spatial.unbounded.growth import Growth
from infimum.spatial.unbounded.magnitudes import Enclosure
from infimum.spatial.unbounded.parallel_sums import Member, families, narrow_family
from infimum.spatial.unbounded.removable import Singularity, singularities

MAX_NODES = 5000  # a larger problem is left to propagation and to linear programs
MAX_ROUNDS = 4  # a bound on one variable may be what the argument for another one needs
FAILURES_PER_SKIP = 8  # after so many failures in a row, a node sits out one more box


class Infinities:
    """Narrows the boxes of one problem. Make it before redundant nodes are added.

    The first box must contain all later ones.
    """

    def __init__(self, problem: Factorable, clock: Clock) -> None:
        self.nodes = list(problem.nodes)
        self.clock = clock
        self._outputs = [problem.objective, *problem.constraints]
        self._is_first_box = True
        self._singularities: list[Singularity] = []
        self._families: list[list[Member]] = []
        self._failures: Counter[int] = Counter()
        self._skips: Counter[int] = Counter()

    def narrow(self, tape: Tape, box: Floats) -> bool:
        """Narrow a box that has been propagated, in place. False if nothing is left."""
        if len(self.nodes) > MAX_NODES:
            return True
        if self._is_first_box:
            self._is_first_box = False
            self._singularities = singularities(self.nodes, box)
            if np.isinf(box).any():
                self._families = families(self.nodes, _unbounded(box))
        return self._narrow_directly(tape, box) and self._narrow_in_rounds(tape, box)

    def _narrow_directly(self, tape: Tape, box: Floats) -> bool:
        """By `removable` and `parallel_sums`. False if nothing is left."""
        if not (self._singularities or (self._families and np.isinf(box).any())):
            return True
        return (
            all(singularity.narrow(box) for singularity in self._singularities)
            and all(narrow_family(family, box) for family in self._families)
            and propagate(tape, box, PROPAGATION_ROUNDS)
        )

    def _narrow_in_rounds(self, tape: Tape, box: Floats) -> bool:
        """By `growth`, again while that makes some end finite. False if nothing is left."""
        for _ in range(MAX_ROUNDS):
            infinite = np.isinf(box[: len(self.nodes)])
            if not (infinite.any() and infinite[self._watched].any()):
                break
            before = box.copy()
            if not self._narrow_by_growth(box, _unbounded(box)):
                return False
            if (box != before).any() and not propagate(tape, box, PROPAGATION_ROUNDS):
                return False
            if np.isinf(box[: len(self.nodes)]).sum() == infinite.sum():
                break
        return True

    def _narrow_by_growth(self, box: Floats, is_infinite: list[bool]) -> bool:
        """One round, over the candidates that have an unbounded operand and do not sit out."""
        limits: Enclosure = {}
        sizes, has_tried = self._growth.on(box), False
        for index, operands in self._candidates:
            if not any(is_infinite[operand] for operand in operands):
                continue
            if self._skips[index] > 0 or self.clock.expired:
                self._skips[index] -= 1
                continue
            has_tried = True
            before = box[index].tolist(), len(limits)
            if not self._growth.narrow(sizes, index, limits):
                self._failures[index] = 0
                return False
            has_failed = (box[index].tolist(), len(limits)) == before
            self._failures[index] = self._failures[index] + 1 if has_failed else 0
            self._skips[index] = self._failures[index] // FAILURES_PER_SKIP
        return not has_tried or self._growth.narrow_atoms(self._growth.on(box), limits)

    @cached_property
    def _growth(self) -> Growth:
        return Growth(self.nodes)

    @cached_property
    def _watched(self) -> list[int]:
        return sorted({operand for _, operands in self._candidates for operand in operands})

    @cached_property
    def _candidates(self) -> list[tuple[int, list[int]]]:
        """The sums and products in use that are more than linear or bilinear in the variables.

        Each comes with the operands that call for a try if they are unbounded.
        """
        in_use, found = set(self._outputs), []
        for index in reversed(range(len(self.nodes))):
            node = self.nodes[index]
            if index in in_use:
                in_use.update(node.operands)
                nested = [operand for operand in node.operands if self.nodes[operand].operands]
                if node.kind in (SUM, PRODUCT) and len(node.operands) > 1 and nested:
                    found.append((index, nested if node.kind == SUM else node.operands))
        return found[::-1]


def _unbounded(box: Floats) -> list[bool]:
    return [math.isinf(lower) or math.isinf(upper) for lower, upper in box.tolist()]


def load_interval_kernels() -> None:
    """Call each kernel that only unusual models call from Python, so that it is compiled."""
    a = (1.0, 2.0)
    for binary in add, multiply, meet, hull:
        binary(a, a)
    for unary in negate, exp_interval, log_interval:
        unary(a)
    power(a, 2.0)
    function_interval(POWER, 2.0, a)
    function_derivatives(POWER, 2.0, a)
