"""Tightening the coefficients of integers in a row, such as a big M, anew for each box.

Take a row a'x <= b, and let d_j >= 0 be the distance of x_j from the end of its side at which
a_j x_j is largest. If a'x exceeds b by e > 0 at that corner, the row says

    sum of |a_j| d_j >= e.

A whole d_j is 0 or at least 1. So if |a_j| > e, it may be lowered to e: nothing changes at d_j = 0,
and elsewhere the row holds in both forms. The relaxation gains, since fractions of d_j count for
less. So x <= 1000 y, for a binary y, becomes x <= 7 y on a box in which x <= 7.

We round e down, and the new b up.
"""

import numpy as np

from infimum.arrays import EPSILON, Bools, Floats, Ints
from infimum.jit import kernel
from infimum.rigorous.intervals import INF, TINY
from infimum.rigorous.safe_lp import Rows

SPARE_ROUNDINGS = 8  # besides one for each term: of the coefficients, the side and the error
WORTH_TIGHTENING = 1.01  # a coefficient must exceed e by this factor
LEAST_EXCESS = 1e-6  # of the row's terms; a smaller e would be blurred by rounding


@kernel
def tighten_coefficients(rows: Rows, box: Floats, signs: Ints, integral: Bools) -> None:
    """Rewrite rows in place, for the points of the box that are whole in the `integral` columns.

    `signs` has 1 for each row whose upper side is to be used, -1 for its lower side, and else 0.
    A row that is rewritten loses its other side.
    """
    for i, sign in enumerate(signs):
        if sign == 0:
            continue
        first, end = rows.starts[i], rows.starts[i + 1]
        side = rows.upper[i] if sign > 0 else -rows.lower[i]
        most, size, largest = 0.0, abs(side), 0.0
        for entry in range(first, end):
            j, a = rows.columns[entry], sign * rows.values[entry]
            term = a * (box[j, 1] if a > 0 else box[j, 0])
            most, size = most + term, size + abs(term)
            if _is_whole(box, j, integral):
                largest = max(largest, abs(a))
        error = (end - first + SPARE_ROUNDINGS) * EPSILON * size + TINY
        excess = most - side - error
        if not (size < INF and LEAST_EXCESS * size < excess < largest / WORTH_TIGHTENING):
            continue
        most = 0.0
        for entry in range(first, end):
            j, a = rows.columns[entry], sign * rows.values[entry]
            if abs(a) > WORTH_TIGHTENING * excess and _is_whole(box, j, integral):
                a = excess if a > 0 else -excess
                rows.values[entry] = sign * a
            most += a * (box[j, 1] if a > 0 else box[j, 0])
        side = most - excess + error
        rows.lower[i], rows.upper[i] = (-INF, side) if sign > 0 else (-side, INF)


@kernel
def _is_whole(box: Floats, j: int, integral: Bools) -> bool:
    """Whether a column moves in whole steps from either end of its side."""
    lower, upper = box[j, 0], box[j, 1]
    return integral[j] and lower < upper and np.floor(lower) == lower and np.floor(upper) == upper
