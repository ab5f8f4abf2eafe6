"""Chords for a sum of squares that must be large, as where two discs must not overlap.

Take a constraint c_1 d_1^2 + ... + c_m d_m^2 + rest >= b with positive c_k. McCormick's relaxation
replaces each square by its secant over the whole range of d_k, which says little if that is wide.
But a term that reaches its *cap*, b less the least of all else, meets the constraint by itself,
and gains nothing by growing further. Let it do so at |d_k| = r_k, and let L_k be the secant over
that part of the range which lies within [-r_k, r_k]. Then L_k is at least the term on this part,
and at least the cap beyond. In either case

    L_1(d_1) + ... + L_m(d_m) + rest >= b.

For x^2 + y^2 >= 1 on [0, 9]^2 this is the chord x + y >= 1, where secants give x + y >= 1/9. It
takes effect once the d_k are kept from one side of 0, so `suspects` offers them for splitting.
"""

import math

import numpy as np

from infimum.algebra.factorable import POWER, Factorable
from infimum.algebra.tape import Tape
from infimum.arrays import EPSILON, Floats, Ints
from infimum.jit import kernel
from infimum.rigorous.intervals import INF, Interval, add, multiply, negate, row, up
from infimum.rigorous.safe_lp import Rows

LEAST_SQUARES = 2  # propagation does all that can be done for one
ROUNDING = 4 * EPSILON  # relative; of a quotient and its square root


def sums_of_squares(problem: Factorable) -> Ints | None:
    """The constraints that gain from chords, if any: each node, and the sign that makes it >=."""
    found = []
    for body in problem.constraints:
        lower, upper = problem.ranges[body]
        if math.isfinite(lower) == math.isfinite(upper):  # the other side keeps the squares small
            continue
        sign = 1 if math.isfinite(lower) else -1
        terms = {k: sign * c for k, c in problem.nodes[body].terms if k >= 0}
        nodes = [problem.nodes[k] for k, c in terms.items() if c > 0]
        bases = {node.first for node in nodes if node.kind == POWER and node.exponent == 2}
        if len(bases) >= LEAST_SQUARES and bases.isdisjoint(terms):
            found.append((body, sign))
    return np.array(found, dtype=np.int64) if found else None


def chord_pattern(tape: Tape, sums: Ints) -> list[list[int]]:
    """The columns of each sum's row: the sum and its terms, with a square's base in its place."""
    return [
        [k]
        + [
            tape.first[tape.term[t]] if _is_square(tape, t, sign) else tape.term[t]
            for t in range(tape.starts[k], tape.starts[k + 1])
        ]
        for k, sign in sums.tolist()
    ]


@kernel
def fill_chords(tape: Tape, sums: Ints, box: Floats, rows: Rows, first_row: int) -> None:
    """Write the rows of `chord_pattern`, from `first_row` on."""
    for i in range(len(sums)):
        k, sign = sums[i, 0], sums[i, 1]
        needed, room = _demand(tape, box, k, sign)
        at = rows.starts[first_row + i]
        is_clipped = False
        for t in range(tape.starts[k], tape.starts[k + 1]):
            at += 1
            if not _is_square(tape, t, sign):
                rows.values[at] = sign * tape.factor[t, 0]
                continue
            part = _part_below_cap(tape, box, t, room)
            is_clipped |= part != row(box, tape.first[tape.term[t]])
            slope, intercept = _secant(_weight(tape, t), part)
            rows.values[at] = slope
            needed = add(needed, (-intercept, -intercept))
        if not (is_clipped and abs(needed[0]) < INF):  # the secants say as much
            needed = (-INF, INF)
            for entry in range(rows.starts[first_row + i], at + 1):
                rows.values[entry] = 0.0
        rows.lower[first_row + i] = needed[0]


@kernel
def chord_errors(
    tape: Tape, sums: Ints, box: Floats, point: Floats, errors: Floats, parts: Floats
) -> None:
    """Give each square the error of its chord at `point`, and each base the part that it spans.

    `errors` and `parts` have a row for every node, and are changed in place.
    """
    for i in range(len(sums)):
        k, sign = sums[i, 0], sums[i, 1]
        _, room = _demand(tape, box, k, sign)
        for t in range(tape.starts[k], tape.starts[k + 1]):
            if _is_square(tape, t, sign):
                lower, upper = _part_below_cap(tape, box, t, room)
                base = tape.first[tape.term[t]]
                if upper - lower < INF:
                    errors[tape.term[t]] = max(0.0, (point[base] - lower) * (upper - point[base]))
                if upper - lower < INF and lower < point[base] < upper:  # else a cut gains nothing
                    parts[base, 0], parts[base, 1] = lower, upper


@kernel
def _is_square(tape: Tape, t: int, sign: int) -> bool:
    k = tape.term[t]
    return tape.kind[k] == POWER and tape.exponent[k] == 2 and sign * tape.factor[t, 0] > 0


@kernel
def _weight(tape: Tape, t: int) -> float:
    """The coefficient c_k, rounded up."""
    return max(abs(tape.factor[t, 0]), abs(tape.factor[t, 1]))


@kernel
def _demand(tape: Tape, box: Floats, k: int, sign: int) -> tuple[Interval, float]:
    """The side b less the sum's constant, and the most by which the terms can fall short of it."""
    side = box[k, 0] if sign > 0 else -box[k, 1]
    signs = (float(sign), float(sign))
    needed = add((side, side), negate(multiply(signs, row(tape.constant, k))))
    short = needed
    for t in range(tape.starts[k], tape.starts[k + 1]):
        term = multiply(multiply(signs, row(tape.factor, t)), row(box, tape.term[t]))
        short = add(short, negate(term))
    return needed, max(short[1], 0.0)


@kernel
def _part_below_cap(tape: Tape, box: Floats, t: int, room: float) -> Interval:
    """The range of a square's base, cut off at a distance from 0 of at least r_k."""
    square = tape.term[t]
    lower, upper = row(box, tape.first[square])
    reach = up(math.sqrt(max(box[square, 0], 0.0) + room / _weight(tape, t)), ROUNDING)
    reach = max(reach, max(lower, -upper))  # so that the part is not empty
    return max(lower, -reach), min(upper, reach)


@kernel
def _secant(weight: float, part: Interval) -> tuple[float, float]:
    """The slope and intercept of a line that is not below weight d^2 at the ends of the part."""
    slope, intercept = weight * (part[0] + part[1]), -INF
    if not abs(slope) < INF:
        return 0.0, INF
    for end in part:
        point = (end, end)
        offset = multiply(point, add(multiply((weight, weight), point), (-slope, -slope)))
        intercept = max(intercept, offset[1])
    return slope, intercept
