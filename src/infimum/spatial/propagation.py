"""Shrink a box by interval arithmetic, without losing a feasible point.

A box has a row (lower, upper) for every node of a tape. At first, the rows of the variables hold
their bounds, and those of the constraints' nodes hold the constraints' sides. Every node is
defined by an equation w = f(operands), which can be read in two directions:

    forward:   W = W meet f(the operands' intervals), from the first node to the last;
    backward:  each operand keeps only the values at which f can lie in W, from last to first.

Either step removes only values that no solution of that equation has, and rounds outwards. So if a
row becomes empty, the box holds no feasible point. Alternating the two passes is known as
feasibility-based bound tightening. The forward pass alone, without the constraints, gives the
natural interval extension of every node.

>>> from infimum.algebra.factorable import Factorable
>>> from infimum.algebra.model import Model
>>> from infimum.algebra.tape import compile_tape
>>> model = Model()
>>> x, y = model.variable("x", 0, 10), model.variable("y", 3, 10)
>>> model.subject_to(x + y <= 5)
>>> tape, box = compile_tape(Factorable(model))
>>> propagate(tape, box, 8), box[:2].round(9).tolist()
(True, [[0.0, 2.0], [3.0, 5.0]])
"""

import numpy as np

from infimum.algebra.functions import function_interval, function_inverse
from infimum.algebra.operators.product import product_interval, product_inverse
from infimum.algebra.operators.sum import sum_interval, sum_inverse
from infimum.algebra.registry import PRODUCT, SUM
from infimum.algebra.tape import Tape
from infimum.arrays import Floats
from infimum.jit import kernel
from infimum.rigorous.intervals import REALS, meet, row, store

PROPAGATION_ROUNDS = 8  # at most, whenever the search propagates a box
PROGRESS = 0.98  # another round needs some row to shrink to this share of its width
FAR = 1e100  # stands for an infinite end, so that a row that gains an end counts as shrinking


@kernel
def forward(tape: Tape, box: Floats) -> bool:
    """Narrow each node to what its operands allow, in place. False if nothing is left."""
    # `integers.tables` repeats this choice. A call for each node would more than double the time.
    for k in range(len(box)):
        a, b = tape.first[k], tape.second[k]
        if k < tape.size:
            found = REALS
        elif tape.kind[k] == SUM:
            found = sum_interval(tape, box, k)
        elif tape.kind[k] == PRODUCT:
            found = product_interval(row(box, a), row(box, b))
        else:
            found = function_interval(tape.kind[k], tape.exponent[k], row(box, a))
        if not store(box, k, meet(row(box, k), found)):
            return False
    return True


@kernel
def backward(tape: Tape, box: Floats) -> bool:
    """Narrow each node's operands to what the node allows, in place. False if nothing is left."""
    partial_sums = np.empty((len(box) + 1, 2))
    for k in range(len(box) - 1, tape.size - 1, -1):
        values, a, b = row(box, k), tape.first[k], tape.second[k]
        if tape.kind[k] == SUM:
            if not sum_inverse(tape, box, k, partial_sums):
                return False
        elif tape.kind[k] == PRODUCT:
            for one, other in (a, b), (b, a):
                if not store(box, one, product_inverse(values, row(box, other), row(box, one))):
                    return False
        else:
            allowed = function_inverse(tape.kind[k], tape.exponent[k], values, row(box, a))
            if not store(box, a, allowed):
                return False
    return True


@kernel
def propagate(tape: Tape, box: Floats, rounds: int) -> bool:
    """Alternate the forward and the backward pass while they make progress.

    Args:
        tape: The nodes.
        box: A row per node, which is narrowed in place.
        rounds: The most backward passes to make.

    Returns:
        False if the box holds no feasible point.
    """
    widths = np.empty(len(box))
    for _ in range(rounds):
        if not forward(tape, box):
            return False
        for k in range(len(box)):
            widths[k] = _width(box, k)
        if not backward(tape, box):
            return False
        if not _has_shrunk(box, widths):
            break
    return forward(tape, box)


@kernel
def _width(box: Floats, k: int) -> float:
    return min(box[k, 1], FAR) - max(box[k, 0], -FAR)


@kernel
def _has_shrunk(box: Floats, widths: Floats) -> bool:
    for k in range(len(box)):  # noqa: SIM110 (numba cannot compile `any` of a generator)
        if _width(box, k) < PROGRESS * widths[k]:
            return True
    return False


@kernel
def natural_extension(tape: Tape, box: Floats) -> Floats:
    """Enclose every node over the variables' rows of `box`, regardless of any constraint.

    Returns a new array with a row per node. If some node is defined nowhere in the box, its row and
    all later ones are unbounded.
    """
    ranges = np.empty((len(tape.kind), 2))
    for k in range(len(ranges)):
        store(ranges, k, row(box, k) if k < tape.size else REALS)
    if not forward(tape, ranges):
        for k in range(len(ranges)):
            if ranges[k, 0] > ranges[k, 1]:
                store(ranges, k, REALS)
    return ranges
