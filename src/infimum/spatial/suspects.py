"""Which variables are worth splitting, and how much the relaxed solution speaks for each.

`branching` scores each product and function by its error times its price in the linear program,
and passes the scores down to the variables. This module refines the scores in two ways.

1. An error counts only under a constraint that the solution's variables really miss, or under an
   objective whose true value is higher there. Removing any other error leaves that solution in.
2. Prices are often 0, as while the bound rests on the side of a variable. So what the priced errors
   do not explain of the gap is shared out among all errors, by their relative size.
"""

import numpy as np

from infimum.algebra.functions import function_value
from infimum.algebra.registry import PRODUCT, SUM
from infimum.algebra.tape import Tape, node_values
from infimum.arrays import Floats
from infimum.jit import kernel
from infimum.spatial.branching import (
    LARGEST_ERROR,
    TINY_SIDE,
    TINY_SUM,
    blame_variables,
    divisible_widths,
)

MAX_SUSPECTS = 8
MISS = 1e-9  # of a node's unit and value; a smaller miss of its range is rounding
UNPRICED = 0.1  # the weight of the gap's unexplained part, beside the priced errors
PRODUCT_WEIGHT = 5  # in that share, against a function's 1; this gives smaller trees on packings
LEAST_UNPRICED = 1e-3  # of the gap, however much of it is explained


class Inquiry:
    """Finds the suspects of each box.

    Args:
        tape: The problem.
        objective: Its node.
        own_nodes: How many nodes the model has. Errors in the redundant ones always count.
        root: The first box, with finite sides.
    """

    def __init__(self, tape: Tape, objective: int, own_nodes: int, root: Floats) -> None:
        self.tape, self.objective, self.own_nodes = tape, objective, own_nodes
        self.root_widths = divisible_widths(root, tape.unit)

    def suspects(self, box: Floats, point: Floats, prices: Floats, gap: float) -> dict[int, float]:
        """The variables with the most blame, and that blame, in falling order.

        `point` is the relaxed solution, and `gap` is from its bound to the incumbent's value.
        """
        errors = _errors(self.tape, box, point, self.objective, self.own_nodes)
        scores = _scores(self.tape, point, errors, prices, gap)
        blame = _blame(self.tape, box, self.root_widths, scores)
        first = np.argsort(-blame, kind="stable")[:MAX_SUSPECTS].tolist()
        return {
            k: share for k, share in zip(first, blame[first].tolist(), strict=True) if share > 0
        }


@kernel
def _errors(tape: Tape, box: Floats, point: Floats, objective: int, own_nodes: int) -> Floats:
    """The error of each product and function at the relaxed `point`, if it counts; else 0."""
    exact, errors = node_values(tape, point), np.zeros(len(point))
    counts = np.zeros(len(point), dtype=np.bool_)
    for k in range(len(point) - 1, tape.size - 1, -1):
        play = MISS * (tape.unit[k] + abs(point[k]))
        most = point[k] if k == objective else box[k, 1]
        is_met = k < own_nodes and box[k, 0] - play <= exact[k] <= most + play
        if is_met and not counts[k]:
            continue
        a, b = tape.first[k], tape.second[k]
        if tape.kind[k] == SUM:
            for t in range(tape.starts[k], tape.starts[k + 1]):
                counts[tape.term[t]] = True
            continue
        counts[a] = True
        if tape.kind[k] == PRODUCT:
            counts[b] = True
            error = abs(point[a] * point[b] - point[k])
        else:
            error = abs(function_value(tape.kind[k], tape.exponent[k], point[a]) - point[k])
        largest = LARGEST_ERROR * tape.unit[k]
        errors[k] = error if error < largest else largest
    return errors


@kernel
def _scores(tape: Tape, point: Floats, errors: Floats, prices: Floats, gap: float) -> Floats:
    """Each error times its price, and its share of the gap that these products leave."""
    scores, relative = np.empty(len(errors)), np.empty(len(errors))
    explained, total = 0.0, TINY_SUM
    for k in range(len(errors)):
        scores[k] = errors[k] * prices[k]
        relative[k] = errors[k] / (tape.unit[k] + abs(point[k]) + errors[k])
        if tape.kind[k] == PRODUCT:
            relative[k] *= PRODUCT_WEIGHT
        explained += scores[k]
        total += relative[k]
    unexplained = max(UNPRICED * (gap - explained), LEAST_UNPRICED * gap)
    for k in range(len(errors)):
        scores[k] += unexplained * relative[k] / total
    return scores


@kernel
def _blame(tape: Tape, box: Floats, root_widths: Floats, scores: Floats) -> Floats:
    """What reaches each variable, weighted as in `branching` so that none is split for ever."""
    widths, shares = divisible_widths(box, tape.unit), np.empty(len(box))
    for k in range(len(box)):
        tiny = TINY_SIDE * tape.unit[k]
        shares[k] = min((widths[k] + tiny) / (root_widths[k] + tiny), 1.0)
    blame = blame_variables(tape, scores, widths, shares)
    for k in range(len(blame)):
        blame[k] = blame[k] * np.sqrt(shares[k]) if widths[k] > 0 else 0.0
    return blame
