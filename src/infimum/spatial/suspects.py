"""Which splits are worth considering, and how much the relaxed solution speaks for each.

`branching` scores each product and function by its error times its price in the linear program.
This module refines that in three ways.

1. An error counts only under a constraint that the solution's variables really miss, or under an
   objective whose true value is higher there. Removing any other error leaves that solution in.
2. Prices are often 0, as while the bound rests on the side of a variable. So what the priced errors
   do not explain of the gap is shared out among all errors, by their relative size.
3. The candidates are the variables, and also each linear form in several variables that is the
   operand of a function. One split of x - y does for (x - y)^2 what takes many splits of x and y.
"""

from typing import NamedTuple

import numpy as np

from infimum.algebra.functions import function_value
from infimum.algebra.registry import PRODUCT, SUM
from infimum.algebra.tape import Tape, node_values
from infimum.arrays import Bools, Floats, Ints
from infimum.jit import kernel
from infimum.spatial.branching import (
    LARGEST_ERROR,
    TINY_SIDE,
    TINY_SUM,
    TINY_TERM,
    divisible_widths,
    nonlinear_variables,
)
from infimum.spatial.chords import chord_errors

MAX_SUSPECTS = 8
MISS = 1e-9  # of a node's unit and value; a smaller miss of its range is rounding
UNPRICED = 0.1  # the weight of the gap's unexplained part, beside the priced errors
LEAST_UNPRICED = 1e-3  # of the gap, however much of it is explained
PASSED_ON = 0.5  # the share of a linear form's blame that its variables get as well


class Suspects(NamedTuple):
    """The candidates for a split."""

    blames: dict[int, float]  # by node, the highest first
    parts: Floats  # for every node, the part of its range on which the relaxation errs


def _candidates(tape: Tape, own_nodes: int) -> Bools:
    """Marks the candidates of point 3. Only the model's own nodes, which come first, count."""
    marked = np.zeros(len(tape.kind), dtype=bool)
    marked[: tape.size] = nonlinear_variables(tape)
    is_function = (tape.kind != SUM) & (tape.kind != PRODUCT)
    for k in tape.first[tape.size : own_nodes][is_function[tape.size : own_nodes]].tolist():
        terms = tape.term[tape.starts[k] : tape.starts[k + 1]]
        marked[k] |= len(terms) > 1 and terms.max() < tape.size
    return marked


@kernel
def _errors(
    tape: Tape, box: Floats, point: Floats, objective: int, own_nodes: int
) -> tuple[Floats, Bools]:
    """The error of each product and function at the relaxed `point`, and which of them count."""
    exact, errors = node_values(tape, point), np.zeros(len(point))
    counts = np.zeros(len(point), dtype=np.bool_)
    for k in range(len(point) - 1, tape.size - 1, -1):
        play = MISS * (tape.unit[k] + abs(point[k]))
        most = point[k] if k == objective else box[k, 1]
        if k >= own_nodes or not box[k, 0] - play <= exact[k] <= most + play:
            counts[k] = True
        a, b = tape.first[k], tape.second[k]
        if tape.kind[k] == SUM:
            for t in range(tape.starts[k], tape.starts[k + 1]):
                counts[tape.term[t]] |= counts[k]
            continue
        counts[a] |= counts[k]
        if tape.kind[k] == PRODUCT:
            counts[b] |= counts[k]
            error = abs(point[a] * point[b] - point[k])
        else:
            error = abs(function_value(tape.kind[k], tape.exponent[k], point[a]) - point[k])
        largest = LARGEST_ERROR * tape.unit[k]
        errors[k] = error if error < largest else largest
    return errors, counts


@kernel
def _scores(units: Floats, point: Floats, errors: Floats, prices: Floats, gap: float) -> Floats:
    """Each error times its price, and its share of the gap that these products leave."""
    priced, relative = np.empty(len(errors)), np.empty(len(errors))
    explained, total = 0.0, TINY_SUM
    for k in range(len(errors)):
        priced[k] = errors[k] * prices[k]
        relative[k] = errors[k] / (units[k] + abs(point[k]) + errors[k])
        explained += priced[k]
        total += relative[k]
    unexplained = max(UNPRICED * (gap - explained), LEAST_UNPRICED * gap)
    for k in range(len(errors)):
        priced[k] += unexplained * relative[k] / total
    return priced


@kernel
def _blame(
    tape: Tape, box: Floats, root_widths: Floats, scores: Floats, is_candidate: Bools
) -> Floats:
    """Pass the scores down as `branching.blame_variables` does. All but the candidates get 0."""
    widths, blame = divisible_widths(box, tape.unit), scores.copy()
    shares = np.empty(len(widths))
    for k in range(len(widths)):
        tiny = TINY_SIDE * tape.unit[k]
        shares[k] = min((widths[k] + tiny) / (root_widths[k] + tiny), 1.0)
    for k in range(len(blame) - 1, -1, -1):
        own, a, b = blame[k], tape.first[k], tape.second[k]
        is_divisible = is_candidate[k] and widths[k] > 0
        blame[k] = own * np.sqrt(shares[k]) if is_divisible else 0.0
        if k < tape.size or own == 0:
            continue
        if tape.kind[k] == SUM:
            own *= PASSED_ON if is_divisible else 1.0
            total = TINY_SUM
            for t in range(tape.starts[k], tape.starts[k + 1]):
                total += abs(tape.factor[t, 0]) * (widths[tape.term[t]] + TINY_TERM)
            for t in range(tape.starts[k], tape.starts[k + 1]):
                width = abs(tape.factor[t, 0]) * (widths[tape.term[t]] + TINY_TERM)
                blame[tape.term[t]] += own * (width / total)
        elif tape.kind[k] == PRODUCT:
            blame[a] += own * shares[a] / (shares[a] + shares[b])
            blame[b] += own * shares[b] / (shares[a] + shares[b])
        else:
            blame[a] += own
    return blame


@kernel
def _most_blamed(blame: Floats) -> Ints:
    """The first few nodes in the order of falling blame, without those that have none."""
    left, nodes = blame.copy(), np.empty(MAX_SUSPECTS, dtype=np.int64)
    for count in range(MAX_SUSPECTS):
        nodes[count] = left.argmax()
        if not left[nodes[count]] > 0:
            return nodes[:count]
        left[nodes[count]] = 0.0
    return nodes


class Inquiry:
    """Finds the suspects of each box.

    Args:
        tape: The problem.
        objective: Its node.
        own_nodes: How many nodes the model has, before the redundant ones.
        sums: The constraints that have `chords`, if there are any.
        root: The first box, with finite sides.
    """

    def __init__(
        self, tape: Tape, objective: int, own_nodes: int, sums: Ints | None, root: Floats
    ) -> None:
        self.tape, self.objective, self.own_nodes, self.sums = tape, objective, own_nodes, sums
        self.is_candidate = _candidates(tape, own_nodes)
        self.root_widths = divisible_widths(root, tape.unit)

    def suspects(self, box: Floats, point: Floats, prices: Floats, gap: float) -> Suspects:
        """Those of a relaxed solution whose bound is `gap` short of the incumbent's value."""
        tape, parts = self.tape, box
        errors, counts = _errors(tape, box, point, self.objective, self.own_nodes)
        if self.sums is not None:
            parts = box.copy()
            chord_errors(tape, self._missed_sums(box, point), box, point, errors, parts)
        scores = _scores(tape.unit, point, np.where(counts, errors, 0), prices, gap)
        blame = _blame(tape, box, self.root_widths, scores, self.is_candidate)
        nodes = _most_blamed(blame)
        return Suspects(dict(zip(nodes.tolist(), blame[nodes].tolist(), strict=True)), parts)

    def _missed_sums(self, box: Floats, point: Floats) -> Ints:
        """The chords of any other sum say nothing of where the relaxation errs."""
        assert self.sums is not None
        nodes, signs = self.sums.T
        values = node_values(self.tape, point)[nodes]
        shortfalls = np.where(signs > 0, box[nodes, 0] - values, values - box[nodes, 1])
        return self.sums[shortfalls > MISS * (self.tape.unit[nodes] + np.abs(values))]
