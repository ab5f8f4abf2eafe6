"""`propagation` for a box below the root, which differs little from one that has had it.

It makes the same two passes, and saves work in three ways.

1. After the first round, the forward pass skips a node unless an operand has shrunk markedly.
2. The backward pass skips a node whose range is not markedly narrower than its operands allow,
   since it then has nothing to tell them.
3. A bounded sum is added up in plain floating point, and widened once for all its roundings. If the
   least value of the sum is s below its upper end, no term c x can exceed its own least value by
   more than s, and likewise from above.

Skipping a step only leaves a box wider, so the result holds despite rounding too.

Much of a search's time goes here, so each pass is written out as one loop with few calls.
"""

import numpy as np

from infimum.algebra.functions import function_interval, function_inverse
from infimum.algebra.operators.product import product_inverse
from infimum.algebra.operators.sum import sum_interval, sum_inverse
from infimum.algebra.registry import PRODUCT, SUM
from infimum.algebra.tape import Tape
from infimum.arrays import EPSILON, Bools, Floats
from infimum.jit import kernel
from infimum.rigorous.intervals import INF, Interval, down, multiply, up

MARKED = 0.01  # the share of its width that a range must lose for that to be passed on
EXTRA_ROUNDINGS = 4  # in a sum, besides one per term: of a coefficient, a product and the error
UNDERFLOW = 1e-290  # added to the size of a sum, to cover errors of underflow
QUOTIENT_ERROR = 4 * EPSILON  # relative; of a difference, divided by a rounded coefficient


@kernel
def propagate_quickly(tape: Tape, box: Floats, rounds: int) -> bool:
    """Narrow the box in place, with at most so many backward passes. False if nothing is left."""
    allowed = np.empty((len(box), 2))  # by each node's operands
    has_shrunk = np.ones(len(box), dtype=np.bool_)
    for _ in range(rounds):
        if not _forward(tape, box, allowed, has_shrunk):
            return False
        is_due = has_shrunk.copy()
        has_shrunk[:] = False
        if not _backward(tape, box, allowed, is_due, has_shrunk):
            return False
        if not has_shrunk.any():
            return True
    return _forward(tape, box, allowed, has_shrunk)


@kernel
def _forward(tape: Tape, box: Floats, allowed: Floats, has_shrunk: Bools) -> bool:
    """Narrow each node that is marked in `has_shrunk`, or has an operand that is, and mark it.

    Its row of `allowed` becomes the range that its operands give it. False if nothing is left.
    """
    starts, term, factor = tape.starts, tape.term, tape.factor
    for k in range(tape.size, len(box)):
        kind, a, b = tape.kind[k], tape.first[k], tape.second[k]
        if kind == SUM:
            is_due = has_shrunk[k]
            for t in range(starts[k], starts[k + 1]):
                is_due |= has_shrunk[term[t]]
            if not is_due:
                continue
            least, most = tape.constant[k, 0], tape.constant[k, 1]
            size_below, size_above = abs(least) + UNDERFLOW, abs(most) + UNDERFLOW
            for t in range(starts[k], starts[k + 1]):
                one, other = factor[t, 0] * box[term[t], 0], factor[t, 0] * box[term[t], 1]
                least, size_below = least + min(one, other), size_below + abs(min(one, other))
                most, size_above = most + max(one, other), size_above + abs(max(one, other))
            error = (starts[k + 1] - starts[k] + EXTRA_ROUNDINGS) * EPSILON
            found = least - error * size_below, most + error * size_above
            if not size_below + size_above < INF:
                found = sum_interval(tape, box, k)
        elif not (has_shrunk[k] or has_shrunk[a] or (kind == PRODUCT and has_shrunk[b])):
            continue
        elif kind == PRODUCT:
            found = multiply((box[a, 0], box[a, 1]), (box[b, 0], box[b, 1]))
        else:
            found = function_interval(kind, tape.exponent[k], (box[a, 0], box[a, 1]))
        allowed[k, 0], allowed[k, 1] = found
        box[k, 0], box[k, 1] = max(box[k, 0], found[0]), min(box[k, 1], found[1])
        has_shrunk[k] = True
        if not box[k, 0] <= box[k, 1]:
            return False
    return True


@kernel
def _backward(tape: Tape, box: Floats, allowed: Floats, is_due: Bools, has_shrunk: Bools) -> bool:
    """Narrow the operands of each marked node that is markedly narrower than they allow.

    `is_due` has the marks of the forward pass. An operand that shrinks markedly is marked in
    `has_shrunk`. False if nothing is left.
    """
    starts, term, factor = tape.starts, tape.term, tape.factor
    for k in range(len(box) - 1, tape.size - 1, -1):
        values, kind, a, b = (box[k, 0], box[k, 1]), tape.kind[k], tape.first[k], tape.second[k]
        least, most = allowed[k, 0], allowed[k, 1]
        if not ((is_due[k] or has_shrunk[k]) and _is_markedly_less(values, (least, most))):
            continue
        if kind == SUM and most - least == INF:
            if not _invert_open_sum(tape, box, k, has_shrunk):
                return False
        elif kind == SUM:
            for t in range(starts[k], starts[k + 1]):
                j, c = term[t], factor[t, 0]
                # How far the term's node can lie above its lower end, and below its upper end.
                above, below = (values[1] - least) / abs(c), (most - values[0]) / abs(c)
                rise, fall = (above, below) if c > 0 else (below, above)
                old = box[j, 0], box[j, 1]
                if min(rise, fall) < old[1] - old[0]:
                    lower = down(old[1] - up(fall, QUOTIENT_ERROR), EPSILON)
                    upper = up(old[0] + up(rise, QUOTIENT_ERROR), EPSILON)
                    box[j, 0], box[j, 1] = max(old[0], lower), min(old[1], upper)
                    has_shrunk[j] |= _is_markedly_less((box[j, 0], box[j, 1]), old)
                    if not box[j, 0] <= box[j, 1]:
                        return False
        else:
            for j, other in (a, b), (b, a):
                old = box[j, 0], box[j, 1]
                if kind == PRODUCT:
                    new = product_inverse(values, (box[other, 0], box[other, 1]), old)
                else:
                    new = function_inverse(kind, tape.exponent[k], values, old)
                box[j, 0], box[j, 1] = new
                has_shrunk[j] |= _is_markedly_less(new, old)
                if not new[0] <= new[1]:
                    return False
                if kind != PRODUCT:  # a function has one operand only
                    break
    return True


@kernel
def _invert_open_sum(tape: Tape, box: Floats, k: int, has_shrunk: Bools) -> bool:
    """The backward step for an unbounded sum, by the exact rule of `propagation`."""
    for t in range(tape.starts[k], tape.starts[k + 1]):
        has_shrunk[tape.term[t]] = True
    return sum_inverse(tape, box, k, np.empty((tape.starts[k + 1] - tape.starts[k] + 1, 2)))


@kernel
def _is_markedly_less(new: Interval, old: Interval) -> bool:
    if old[1] - old[0] == INF:
        return new != old
    return new[1] - new[0] < (1 - MARKED) * (old[1] - old[0])
