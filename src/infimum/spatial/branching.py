"""Where to split a box: on which node, and at what value.

Any split is valid, so these rules affect only the size of the tree. There are three.

`widest` halves the widest side. It looks at nothing but the box and the variables' units.

`violation` asks where the linear relaxation went wrong. Its solution gives each product and
function a value that differs from the true one at the same operands. That error, times the duals of
the node's rows, estimates what it costs the bound. These scores are passed down the tape to the
variables, and the one with most blame is split. The cut is made halfway between the middle of the
side and the solution: a cut at the solution would remove its error, and one at the middle shrinks
both children.

`auxiliary` uses the same scores, but splits the range of the product or function itself. That
leaves its operands nearly as wide as they were, so it is offered only for comparison.

Without scores, as under a bound that solves no linear program, the last two halve the side that
has kept the largest share of its width at the root.

Under `violation`, a `complementarity` that the solution misses is split first. An integer variable
is split between two whole numbers. `spatial.integers` has its own rule for one that is fractional.
"""

import math

import numpy as np

from infimum.algebra.factorable import Factorable
from infimum.algebra.functions import function_value
from infimum.algebra.model import Model
from infimum.algebra.registry import PRODUCT, SUM
from infimum.algebra.tape import Tape
from infimum.arrays import Bools, Floats, Ints
from infimum.jit import kernel
from infimum.rigorous.safe_lp import Rows
from infimum.spatial.complementarity import complementary_pairs, split_on_pair
from infimum.spatial.strategy import Strategy

RESOLUTION = 1e-11  # a side narrower than this times the size of its lower end is not divided
LEAST_SIZE = 1e-4  # stands in for that size near 0, in units of the node
TOWARDS_POINT = 0.5  # how far the cut moves from the middle to the relaxation's solution

NEGLIGIBLE = 1e-13  # scores below this are rounding, and guide nothing
LARGEST_ERROR = 1e20  # stands in for that of a function which is undefined at the solution
BASE_PRICE = 1e-4  # of a relative error, so that a node whose duals are 0 still counts a little

# Added to widths and their sums, so that no quotient is 0 / 0.
TINY_SIDE = 1e-30
TINY_TERM = 1e-200
TINY_SUM = 1e-300


class Brancher:
    """Splits boxes by the strategy's rule. `set_root` must be called first."""

    def __init__(self, tape: Tape, strategy: Strategy, model: Model, problem: Factorable) -> None:
        self.tape = tape
        self.problem = problem
        self.rule = strategy.branching
        self.nonlinear = nonlinear_variables(tape)
        # A linear program is exact in the other variables, so splitting those would gain nothing.
        self.eligible = self.nonlinear if strategy.uses_lp else np.ones(tape.size, dtype=bool)
        self.integer = np.array([variable.integer for variable in model.variables], dtype=bool)
        self._uses_pairs = strategy.complementarity and self.rule == "violation"
        self._pairs: Ints = np.zeros((0, 2), dtype=np.int64)

    def set_root(self, box: Floats) -> None:
        self._root_widths = divisible_widths(box, self.tape.unit)
        if self._uses_pairs:
            self._pairs = complementary_pairs(self.problem, box)

    def split(self, box: Floats, point: Floats | None, scores: Floats | None) -> list[Floats]:
        """Two parts of the box, the one that holds `point` last; none if it is too small.

        `point` is the relaxation's solution, and `scores` are its `violations`.
        """
        if parts := self.split_pair(box, point, scores):
            return parts
        priorities, guided = self._priorities(box, scores)
        if not priorities.any():
            return []
        k = int(priorities.argmax())
        return self.split_node(box, k, point, guided)

    def split_node(
        self, box: Floats, k: int, point: Floats | None, guided: bool = True
    ) -> list[Floats]:
        """Cut side k, nearer to `point` if `guided`. The part that holds it comes last."""
        lower, upper = box[k].tolist()
        cut = lower / 2 + upper / 2
        if guided and point is not None:
            cut += TOWARDS_POINT * (min(max(point[k], lower), upper) - cut)
        if k < self.tape.size and self.integer[k]:
            cut = math.floor(cut)
            below, above = split_at(box, k, cut, cut + 1)
        else:
            below, above = split_at(box, k, cut, cut)
        return [above, below] if point is not None and point[k] <= cut else [below, above]

    def split_pair(self, box: Floats, point: Floats | None, scores: Floats | None) -> list[Floats]:
        """The parts for a complementarity that `point` misses; none if there is no such one."""
        if len(self._pairs) == 0 or scores is None or point is None:
            return []
        return split_on_pair(self._pairs, box, point, self.tape.unit)

    def _priorities(self, box: Floats, scores: Floats | None) -> tuple[Floats, bool]:
        """A number for each candidate, 0 if it cannot be split, and whether scores gave them."""
        n = self.tape.size
        widths = divisible_widths(box, self.tape.unit)
        candidates = (self.eligible | self.integer) & (widths[:n] > 0)
        if self.rule == "widest":
            return np.where(candidates, widths[:n] / self.tape.unit[:n], 0), False

        tiny = TINY_SIDE * self.tape.unit
        shares = np.minimum((widths + tiny) / (self._root_widths + tiny), 1)
        variable_shares = np.where(candidates, shares[:n], 0)
        if scores is None:
            return variable_shares, False
        if self.rule == "violation":
            blame = blame_variables(self.tape, scores, widths, shares)
            priorities = blame * np.sqrt(variable_shares)  # so that no side is split for ever
        else:
            priorities = np.where(widths > 0, scores, 0)
        if priorities.max(initial=0) > NEGLIGIBLE:
            return priorities, True
        return variable_shares, False


def split_at(box: Floats, k: int, end: float, start: float) -> list[Floats]:
    """Two copies of the box, with side k up to `end` in the first and from `start` in the other."""
    below, above = box.copy(), box.copy()
    below[k, 1], above[k, 0] = end, start
    return [below, above]


def nonlinear_variables(tape: Tape) -> Bools:
    """Marks the variables that some product or function depends on."""
    marked = np.zeros(len(tape.kind), dtype=bool)
    for k in reversed(range(tape.size, len(marked))):
        if tape.kind[k] == SUM:
            if marked[k]:
                marked[tape.term[tape.starts[k] : tape.starts[k + 1]]] = True
        elif tape.kind[k] == PRODUCT:
            marked[tape.first[k]] = marked[tape.second[k]] = True
        else:
            marked[tape.first[k]] = True
    return marked[: tape.size]


@kernel
def divisible_widths(box: Floats, units: Floats) -> Floats:
    """Each side's width; 0 if it is infinite or too narrow to divide."""
    widths = np.zeros(len(box))
    for k in range(len(box)):
        width = box[k, 1] - box[k, 0]
        touches_zero = box[k, 0] <= 0 <= box[k, 1]
        size = LEAST_SIZE * units[k] if touches_zero else abs(box[k, 0])
        if RESOLUTION * size < width < np.inf:
            widths[k] = width
    return widths


@kernel
def node_prices(tape: Tape, rows: Rows, duals: Floats) -> Floats:
    """For each node, an estimate of how much the bound changes for a unit of error in it."""
    prices = np.zeros(len(tape.kind))
    for i, dual in enumerate(duals):
        k = rows.columns[rows.starts[i]]  # a row's first column is the node that it relaxes
        prices[k] += abs(dual)
        if tape.kind[k] == SUM:  # a term that is held by its own bounds has no dual of its own
            for entry in range(rows.starts[i] + 1, rows.starts[i + 1]):
                prices[rows.columns[entry]] += abs(dual * rows.values[entry])
    return prices


@kernel
def violations(tape: Tape, rows: Rows, point: Floats, duals: Floats, objective: int) -> Floats:
    """The score of each product and function: its error at the relaxed `point`, times its price.

    Scores are in units of the node `objective`.
    """
    prices = node_prices(tape, rows, duals) / tape.unit[objective]
    scores = np.zeros(len(point))
    for k in range(tape.size, len(point)):
        if tape.kind[k] == SUM:  # the relaxation has it exactly
            continue
        operand = point[tape.first[k]]
        if tape.kind[k] == PRODUCT:
            exact = operand * point[tape.second[k]]
        else:
            exact = function_value(tape.kind[k], tape.exponent[k], operand)
        error = abs(exact - point[k])
        if not error < LARGEST_ERROR * tape.unit[k]:
            error = LARGEST_ERROR * tape.unit[k]
        scores[k] = error * (prices[k] + BASE_PRICE / (tape.unit[k] + abs(point[k])))
    return scores


@kernel
def _term_width(tape: Tape, widths: Floats, t: int) -> float:
    return abs(tape.factor[t, 0]) * (widths[tape.term[t]] + TINY_TERM)


@kernel
def blame_variables(tape: Tape, scores: Floats, widths: Floats, shares: Floats) -> Floats:
    """Pass each node's score down to its operands, and return what reaches the variables.

    A sum divides its score by what each term adds to its width. A product divides it by `shares`,
    each factor's width as a share of that at the root. A function passes all of it on.
    """
    blame = scores.copy()
    for k in range(len(blame) - 1, tape.size - 1, -1):
        a, b = tape.first[k], tape.second[k]
        if tape.kind[k] == SUM:
            total = TINY_SUM
            for t in range(tape.starts[k], tape.starts[k + 1]):
                total += _term_width(tape, widths, t)
            for t in range(tape.starts[k], tape.starts[k + 1]):
                blame[tape.term[t]] += blame[k] * (_term_width(tape, widths, t) / total)
        elif tape.kind[k] == PRODUCT:
            blame[a] += blame[k] * shares[a] / (shares[a] + shares[b])
            blame[b] += blame[k] * shares[b] / (shares[a] + shares[b])
        else:
            blame[a] += blame[k]
    return blame[: tape.size]
