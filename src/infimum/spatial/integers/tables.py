"""A sum of nodes, tabulated at all whole values of a few variables.

The *scope* of a node is the set of variables, other than fixed ones, on which it depends. Each term
of the sum is first enclosed by interval arithmetic at all values of its own scope.

Adding every term to every entry of a large table would take (terms) x (entries) steps. So a term f
is replaced by its differences along each axis, f(.., k, ..) - f(.., 0, ..) for k > 0. These are 0
unless all variables outside its scope are at their first value, so they fill only a corner of the
large table. Once all terms are there, one pass along each axis adds the first slice to the others,
which undoes the differences. For binary variables this is the fast zeta transform.

An entry is a sum of at most 2^d differences of each term with d variables, and each of those is
made of at most 2^d of its values. That bounds the rounding error.
"""

import math
from typing import NamedTuple

import numpy as np

from infimum.algebra.factorable import Factorable
from infimum.algebra.forms import CONSTANT, Form
from infimum.algebra.functions import function_interval
from infimum.algebra.operators.product import product_interval
from infimum.algebra.operators.sum import sum_interval
from infimum.algebra.registry import PRODUCT, SUM
from infimum.algebra.tape import Tape
from infimum.arrays import EPSILON, Floats, Ints
from infimum.clock import Clock, watched
from infimum.jit import kernel
from infimum.rigorous.intervals import TINY, row, store

MAX_DIFFERENCED = 6  # variables of a term; one with more would lose too many digits
SPARE_ROUNDINGS = 8  # of a term's coefficient and middle, and of the error bound itself
ENCLOSURE_WORK = 50  # of one interval operation, in additions

# The operands that planning may visit. Only terms that share long chains of nodes need more.
FREE_VISITS = 5e4
VISITS_PER_OPERAND = 10


class Table(NamedTuple):
    """Values with an axis for each variable of `scope`, which is sorted. Each is within `error`."""

    scope: list[int]
    values: Floats
    error: float

    def spread_over(self, scope: list[int]) -> Floats:
        """The values, with a further axis of length 1 for each other variable of a wider scope."""
        lengths = dict(zip(self.scope, self.values.shape, strict=True))
        return self.values.reshape([lengths.get(variable, 1) for variable in scope])


class Tabulator:
    """Tabulates forms within a box, in which the sides of the integer variables are whole."""

    def __init__(self, problem: Factorable, tape: Tape, box: Floats) -> None:
        self.tape = tape
        self.box = box
        self.lengths = (box[: problem.size, 1] - box[: problem.size, 0] + 1).tolist()
        is_free = box[: problem.size, 0] < box[: problem.size, 1]
        self.scopes = [frozenset([k] if free else []) for k, free in enumerate(is_free)]
        self._nodes = problem.nodes
        for node in watched(problem.nodes[problem.size :]):
            self.scopes.append(frozenset().union(*(self.scopes[k] for k in node.operands)))
        self._ranges = box.copy()  # room to work in
        operands = sum(len(node.operands) for node in problem.nodes)
        self._visits_left = FREE_VISITS + VISITS_PER_OPERAND * operands

    def entries(self, scope: frozenset[int] | set[int]) -> float:
        """The size of a table over this scope."""
        return math.prod(self.lengths[variable] for variable in scope)

    def work(self, form: Form, scope: frozenset[int] | set[int]) -> float:
        """About how many additions `table` takes; infinitely many once counting takes too long."""
        terms = [k for k in form if k != CONSTANT]
        passes = len(scope) / 2 + sum(len(self.scopes[k]) > MAX_DIFFERENCED for k in terms)
        enclosures = 0.0
        for k in terms:
            if self._visits_left < 0:
                return math.inf
            operations = sum(len(self._nodes[step].operands) for step in self._steps_to(k))
            self._visits_left -= operations
            enclosures += self.entries(self.scopes[k]) * operations
        return self.entries(scope) * passes + ENCLOSURE_WORK * enclosures

    def table(self, form: Form, scope: list[int], clock: Clock) -> Table:
        """The form over a scope that includes its own.

        The error is not finite if some term is not, or is undefined somewhere, or if time runs out.
        """
        total = np.zeros([int(self.lengths[variable]) for variable in scope])
        flat = total.reshape(-1)
        strides = dict(zip(scope, np.array(total.strides) // total.itemsize, strict=True))
        flat[0] = float(form.get(CONSTANT, 0))
        size, error = abs(flat[0]), 0.0  # limits on all that is added into one entry, and its error
        wide = []  # the terms with too many variables for differences
        for node, factor in form.items():
            if node == CONSTANT:
                continue
            if clock.expired:
                return Table(scope, total, math.inf)
            term, largest = self._term(node, float(factor))
            error += term.error
            if len(term.scope) > MAX_DIFFERENCED:
                wide.append(term)
                size += largest
            else:
                own_strides = np.array([strides[k] for k in term.scope], np.int64)
                shape = np.array(term.values.shape, np.int64)
                _add_differences(flat, own_strides, term.values.reshape(-1), shape)
                size += largest * 4 ** len(term.scope)  # 2^d differences of 2^d values
        for variable in scope:
            if clock.expired:
                return Table(scope, total, math.inf)
            _add_first_slice(flat, int(self.lengths[variable]), int(strides[variable]))
        for term in wide:
            if clock.expired:
                return Table(scope, total, math.inf)
            total += term.spread_over(scope)
        roundings = (len(form) + 2 * len(scope) + SPARE_ROUNDINGS) * EPSILON
        return Table(scope, total, error + roundings * (size + error) + TINY)

    def _term(self, node: int, factor: float) -> tuple[Table, float]:
        """A multiple of one node over its own scope, and the largest magnitude in that table."""
        scope = sorted(self.scopes[node])
        shape = np.array([self.lengths[variable] for variable in scope], dtype=np.int64)
        variables, steps = np.array(scope, dtype=np.int64), np.array(self._steps_to(node))
        values, largest, error = _enclose(
            self.tape, self.box, self._ranges, steps, variables, shape, factor
        )
        return Table(scope, values.reshape(shape), error), largest

    def _steps_to(self, node: int) -> list[int]:
        """The node and all from which it is computed, in the order of the tape."""
        found, waiting = {node}, [node]
        while waiting:
            new = set(self._nodes[waiting.pop()].operands) - found
            found |= new
            waiting += new
        return sorted(found)


@kernel
def _enclose(
    tape: Tape, box: Floats, ranges: Floats, steps: Ints, scope: Ints, shape: Ints, factor: float
) -> tuple[Floats, float, float]:
    """Enclose `factor` times the last of the steps, at all values of its scope.

    Returns the middle of each enclosure, the largest magnitude, and the largest width.
    """
    entries = 1
    for length in shape:
        entries *= length
    values, largest, widest = np.zeros(entries), 0.0, 0.0
    for entry in range(entries):
        rest = entry
        for axis in range(len(scope) - 1, -1, -1):
            value = box[scope[axis], 0] + rest % shape[axis]
            store(ranges, scope[axis], (value, value))
            rest //= shape[axis]
        for k in steps:  # as in `propagation.forward`, and written out for the same reason
            a, b = tape.first[k], tape.second[k]
            if k < tape.size:
                found = row(ranges, k)
            elif tape.kind[k] == SUM:
                found = sum_interval(tape, ranges, k)
            elif tape.kind[k] == PRODUCT:
                found = product_interval(row(ranges, a), row(ranges, b))
            else:
                found = function_interval(tape.kind[k], tape.exponent[k], row(ranges, a))
            if not store(ranges, k, found):
                return values, np.inf, np.inf
        lower, upper = row(ranges, steps[-1])
        if not upper - lower < np.inf:
            return values, np.inf, np.inf
        values[entry] = factor * (lower / 2 + upper / 2)
        largest = max(largest, abs(values[entry]))
        widest = max(widest, abs(factor) * (upper - lower))
    return values, largest, widest


@kernel
def _add_differences(total: Floats, strides: Ints, values: Floats, shape: Ints) -> None:
    """Add the differences of a small table to a large one, whose axes have these strides."""
    stride = len(values)
    for length in shape:
        stride //= length
        for entry in range(len(values)):
            place = entry // stride % length
            if place > 0:
                values[entry] -= values[entry - place * stride]
    for entry in range(len(values)):
        rest, target = entry, 0
        for axis in range(len(shape) - 1, -1, -1):
            target += rest % shape[axis] * strides[axis]
            rest //= shape[axis]
        total[target] += values[entry]


@kernel
def _add_first_slice(total: Floats, length: int, stride: int) -> None:
    """Undo the differences along the axis that has this length and stride."""
    for first in range(0, len(total), length * stride):
        for later in range(first + stride, first + length * stride, stride):
            for k in range(stride):  # an unsigned index spares numba the test for a negative one
                total[np.uint64(later + k)] += total[np.uint64(first + k)]
