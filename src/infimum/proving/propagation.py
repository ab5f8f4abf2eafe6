"""Interval arithmetic along the tape, with a note of the reason for each new bound.

It does what `spatial.propagation` does, with two differences. A bound moves only if that gains
something, so that there are few notes. And a bound on an operand is first tried as the checker will
try it: the part that it cuts off must give values that the node cannot have.

All rounding here is outwards, by more than the checker's. So whatever is noted, the checker finds.
"""

import numpy as np

from infimum.algebra.functions import function_interval, function_inverse
from infimum.algebra.registry import FUNCTIONS, PRODUCT, SUM
from infimum.algebra.tape import Tape
from infimum.arrays import EPSILON, Bools, Floats
from infimum.jit import kernel, switch
from infimum.rigorous.intervals import (
    INF,
    REALS,
    Interval,
    add_down,
    down,
    multiply,
    row,
    solve_product,
    store,
)

LOWER, UPPER = 0, 1
# The columns of a note: side SIDE of node TERM became VALUE, by the definition of node VIA.
TERM, SIDE, VIA, HOW, VALUE = range(5)
NOTE_WIDTH = 5
LEAF = -1  # stands for TERM in the note that the box is empty
# HOW is the multiplier of a sum's row, 1 or -1, or else one of these.
BY_RANGE, CROSSED = 0, 2
NOTES_PER_NODE = 8  # in a sweep, at most: both sides of it and of two operands, with two to spare

LEAST_GAIN = 3e-3  # of a range's width
LARGEST_BOUND = 1e150  # a larger one is as good as none, and its square would overflow
# A bound on an operand retreats by these shares of itself and of its unit, until its test holds.
RETREATS = ((1e-14, 1e-100), (1e-11, 1e-20), (1e-7, 1e-7))

_domain = switch({kind: f.domain for kind, f in FUNCTIONS.items()})


@kernel
def propagate(tape: Tape, box: Floats, whole: Bools, rounds: int) -> Floats:
    """Narrow the box in place, and return the notes. If it is empty, the last one is a `LEAF`.

    Sweeps go forwards and backwards by turns, for at most `rounds` of both and one more forwards.
    The kernels that they call take the notes with their count, and return the new count.
    """
    nodes = len(box) - tape.size
    most_of_a_sweep = 2 * len(tape.term) + NOTES_PER_NODE * nodes + 1  # the last for a leaf
    notes, count = np.empty((2 * most_of_a_sweep, NOTE_WIDTH)), 0
    factors, ranges = np.empty((len(box), 2)), np.empty((len(box), 2))
    bounds = np.empty(len(box))
    for sweep in range(2 * rounds + 1):
        if count + most_of_a_sweep > len(notes):
            notes = np.concatenate((notes, np.empty_like(notes)))
        before = count
        for step in range(nodes):
            k = tape.size + step if sweep % 2 == 0 else len(box) - 1 - step
            if tape.kind[k] == SUM:
                count = _through_sum(tape, box, whole, k, notes, count, factors, ranges, bounds)
            else:
                count = _through_range(tape, box, whole, k, notes, count)
            if _is_closed(notes, count):
                return notes[:count].copy()
        if count == before:
            break
    return notes[:count].copy()


@kernel
def implied_bounds(factors: Floats, ranges: Floats, constant: float, bounds: Floats) -> float:
    """What follows from sum of a_j w_j >= constant, for a_j in `factors` and w_j in `ranges`.

    `bounds` gets a lower bound on w_j where a_j is positive, an upper bound where it is negative,
    and NaN where its sign is open. Returns a lower bound on the constant less the sum.
    """
    shortfall = constant
    for j in range(len(factors)):  # first, the constant less the terms before each
        bounds[j] = shortfall
        shortfall = add_down(shortfall, -multiply(row(factors, j), row(ranges, j))[1])
    after = 0.0
    for j in range(len(factors) - 1, -1, -1):
        least, (low, high) = add_down(bounds[j], after), row(factors, j)
        if low > 0:
            bounds[j] = _quotient_down(least, low, high)
        elif high < 0:
            bounds[j] = -_quotient_down(least, -high, -low)
        else:
            bounds[j] = np.nan
        after = add_down(after, -multiply((low, high), row(ranges, j))[1])
    return shortfall


@kernel
def _quotient_down(numerator: float, low: float, high: float) -> float:
    """A lower bound on numerator / a, for a positive a between `low` and `high`."""
    if numerator == 0 or low == high == 1:
        return numerator
    return down(min(numerator / low, numerator / high), EPSILON)


@kernel
def narrowed(
    box: Floats, k: int, side: int, value: float, is_whole: bool, unit: float, least_gain: float
) -> bool:
    """Move one side of the box to `value`, if that gains enough. Returns whether it did.

    It is enough to gain the share `least_gain` of the width, to give a first bound, to settle the
    sign, or to cross the other side.
    """
    sign = 1.0 if side == LOWER else -1.0  # so that the side is a lower one
    new, old, far = sign * value, sign * box[k, side], sign * box[k, 1 - side]
    if is_whole:
        new = np.ceil(new)
    if not old < new < INF:
        return False
    width = far - old if far < INF else unit + abs(old)
    has_gained = old == -INF or new - old > least_gain * width or old < 0 <= new
    if not (new > far or (has_gained and abs(new) < LARGEST_BOUND)):
        return False
    box[k, side] = sign * new + 0.0  # adding 0 turns -0 into 0
    return True


@kernel
def _note(notes: Floats, count: int, k: int, side: int, via: int, how: int, value: float) -> int:
    notes[count, TERM], notes[count, SIDE], notes[count, VIA] = k, side, via
    notes[count, HOW], notes[count, VALUE] = how, value
    return count + 1


@kernel
def _is_closed(notes: Floats, count: int) -> bool:
    return count > 0 and notes[count - 1, TERM] == LEAF


@kernel
def _note_bound(
    box: Floats, notes: Floats, count: int, k: int, side: int, via: int, how: int, value: float
) -> int:
    """Note a new bound, and then a leaf if it has crossed the other one."""
    count = _note(notes, count, k, side, via, how, value)
    if box[k, LOWER] > box[k, UPPER]:
        count = _note(notes, count, LEAF, side, k, CROSSED, value)
    return count


@kernel
def _through_sum(
    tape: Tape,
    box: Floats,
    whole: Bools,
    k: int,
    notes: Floats,
    count: int,
    factors: Floats,
    ranges: Floats,
    bounds: Floats,
) -> int:
    """Use m (w - sum of c_j u_j) >= m c, for m = 1 and m = -1. The last three are room to work."""
    start, size = tape.starts[k], tape.starts[k + 1] - tape.starts[k]
    for m in (1, -1):
        for i in range(size):
            low, high = row(tape.factor, start + i)
            store(factors, i, (-high, -low) if m > 0 else (low, high))
            store(ranges, i, row(box, tape.term[start + i]))
        store(factors, size, (float(m), float(m)))
        store(ranges, size, row(box, k))
        constant = tape.constant[k, LOWER] if m > 0 else -tape.constant[k, UPPER]
        if implied_bounds(factors[: size + 1], ranges, constant, bounds) > 0:
            return _note(notes, count, LEAF, 0, k, m, 0.0)
        for i in range(size + 1):
            j = k if i == size else tape.term[start + i]
            side = LOWER if factors[i, 0] > 0 else UPPER
            if narrowed(box, j, side, bounds[i], whole[j], tape.unit[j], LEAST_GAIN):
                count = _note_bound(box, notes, count, j, side, k, m, bounds[i])
                if _is_closed(notes, count):
                    return count
    return count


@kernel
def _values(tape: Tape, k: int, operand: Interval, other: Interval) -> Interval:
    """The range of a product or a function. A function ignores the `other` operand."""
    if tape.kind[k] == PRODUCT:
        return multiply(operand, other)
    return function_interval(tape.kind[k], tape.exponent[k], operand)


@kernel
def _misses(values: Interval, allowed: Interval) -> bool:
    return values[0] > values[1] or values[0] > allowed[1] or values[1] < allowed[0]


@kernel
def _through_range(tape: Tape, box: Floats, whole: Bools, k: int, notes: Floats, count: int) -> int:
    """Narrow a product or a function by its operands, and then these by it."""
    a, b, is_product = tape.first[k], tape.second[k], tape.kind[k] == PRODUCT
    values = _values(tape, k, row(box, a), row(box, b))
    if _misses(values, row(box, k)):
        return _note(notes, count, LEAF, 0, k, BY_RANGE, 0.0)
    count = _narrow_to(tape, box, whole, k, values, k, notes, count)
    if not _is_closed(notes, count):
        found = _operand_range(tape, box, k, a, b)
        count = _narrow_to(tape, box, whole, a, found, k, notes, count)
    if is_product and not _is_closed(notes, count):
        found = _operand_range(tape, box, k, b, a)
        count = _narrow_to(tape, box, whole, b, found, k, notes, count)
    return count


@kernel
def _narrow_to(
    tape: Tape,
    box: Floats,
    whole: Bools,
    j: int,
    found: Interval,
    via: int,
    notes: Floats,
    count: int,
) -> int:
    """Move both sides of node j to the interval that the range of node `via` has given."""
    for side in range(2):
        if narrowed(box, j, side, found[side], whole[j], tape.unit[j], LEAST_GAIN):
            count = _note_bound(box, notes, count, j, side, via, BY_RANGE, found[side])
            if _is_closed(notes, count):
                break
    return count


@kernel
def _operand_range(tape: Tape, box: Floats, k: int, j: int, other: int) -> Interval:
    """Bounds on operand j of node k that pass the checker's test.

    The inverse of the node suggests the ends `first` and `last`. Each retreats until the part that
    it cuts off gives only values outside the node's range. The ends of the domain need no test.
    """
    allowed, (lower, upper), domain = row(box, k), row(box, j), REALS
    if tape.kind[k] == PRODUCT:
        first, last = solve_product(allowed, row(box, other), (lower, upper))
    else:
        first, last = function_inverse(tape.kind[k], tape.exponent[k], allowed, (lower, upper))
        domain = _domain(tape.kind[k], (tape.exponent[k],))
    start, end = domain
    if first > max(lower, start):
        for share, of_unit in RETREATS:
            cut = first - (share * abs(first) + of_unit * tape.unit[j])
            if cut > lower and _misses(_values(tape, k, (lower, cut), row(box, other)), allowed):
                start = max(start, cut)
                break
    if last < min(upper, end):
        for share, of_unit in RETREATS:
            cut = last + (share * abs(last) + of_unit * tape.unit[j])
            if cut < upper and _misses(_values(tape, k, (cut, upper), row(box, other)), allowed):
                end = min(end, cut)
                break
    return start, end


@kernel
def needed_notes(tape: Tape, notes: Floats, needed: Bools) -> Floats:
    """The notes that the `needed` sides of the box rest on.

    Going back through the notes, a side that one has set is needed no longer, but those that it
    used are. So `needed` ends up marking the sides of the box before the first note.
    """
    is_kept = np.zeros(len(notes), dtype=np.bool_)
    for i in range(len(notes) - 1, -1, -1):
        k, side = int(notes[i, TERM]), int(notes[i, SIDE])
        via, how = int(notes[i, VIA]), int(notes[i, HOW])
        if k != LEAF:
            if not needed[k, side]:
                continue
            needed[k, side] = False
        is_kept[i] = True
        if how == CROSSED:  # a row without a column marks both sides
            needed[via] = True
        elif how == BY_RANGE:
            needed[tape.first[via]] = True
            if tape.kind[via] == PRODUCT:
                needed[tape.second[via]] = True
            if k != via:
                needed[via] = True
        else:
            if k != via:
                needed[via, UPPER if how > 0 else LOWER] = True
            for t in range(tape.starts[via], tape.starts[via + 1]):
                if tape.term[t] != k:
                    needed[tape.term[t], LOWER if how * tape.factor[t, 0] > 0 else UPPER] = True
    return notes[is_kept]
