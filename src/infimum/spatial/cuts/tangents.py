"""Cuts for w = f(x): the strip whose slope is that of f at the relaxed value of x.

As in `mccormick`, the strip least <= w - s x <= most holds for any slope s, since its sides are the
extremes of f(x) - s x. They are taken over the root's interval of x, so the cut holds on every box.
Where f is convex or concave there, one side is the tangent, and so nothing has to be declared.

If x takes whole values only, s is the slope of the secant between its two neighbours, and the
extremes leave out the values between them, as in `integers.secants`.
"""

from typing import NamedTuple

import numpy as np

from infimum.algebra.functions import function_envelope, function_slope, function_value
from infimum.algebra.registry import PRODUCT, SUM
from infimum.algebra.tape import Tape
from infimum.arrays import Bools, Floats, Ints
from infimum.jit import kernel
from infimum.rigorous.intervals import hull
from infimum.rigorous.safe_lp import Rows
from infimum.spatial.cuts.pool import LEAST_MISS
from infimum.spatial.cuts.projection import Projection
from infimum.spatial.integers.secants import LARGEST_WHOLE
from infimum.spatial.mccormick import STEEPEST


class _Functions(NamedTuple):
    """An entry for each function."""

    column: Ints
    operand: Ints  # its column
    kind: Ints
    exponent: Floats
    domain: Floats  # the operand's interval at the root
    is_whole: Bools  # whether the operand is
    unit: Floats
    steepest: Floats


class Tangents:
    """Separates the functions of a tape. `integral` marks the nodes that take whole values."""

    def __init__(self, tape: Tape, root: Floats, projection: Projection, integral: Bools) -> None:
        nodes = projection.nodes[tape.size :]
        nodes = nodes[(tape.kind[nodes] != SUM) & (tape.kind[nodes] != PRODUCT)]
        has_two_values = integral[tape.first[nodes]] & (np.ptp(root[tape.first[nodes]], axis=1) < 2)
        nodes = nodes[~has_two_values]  # for those, the secant between the ends is exact
        operands = tape.first[nodes]
        self.count = len(nodes)
        self._functions = _Functions(
            projection.column_of[nodes],
            projection.column_of[operands],
            tape.kind[nodes],
            tape.exponent[nodes],
            root[operands],
            integral[operands],
            tape.unit[nodes],
            STEEPEST * tape.unit[nodes] / tape.unit[operands],
        )

    def separate(self, point: Floats) -> Rows:
        return _strips(self._functions, point)


@kernel
def _strips(functions: _Functions, point: Floats) -> Rows:
    """The strips that the point misses, at most one for each function."""
    most = len(functions.column)
    starts = np.zeros(most + 1, dtype=np.int32)
    columns, values = np.empty(2 * most, dtype=np.int32), np.empty(2 * most)
    lowers, uppers, count = np.empty(most), np.empty(most), 0
    for i in range(most):
        kind, p = functions.kind[i], functions.exponent[i]
        lower, upper = functions.domain[i, 0], functions.domain[i, 1]
        w, x = point[functions.column[i]], min(max(point[functions.operand[i]], lower), upper)
        below = np.floor(x)
        has_neighbours = lower <= below < x and below + 1 <= upper
        if functions.is_whole[i] and has_neighbours and abs(x) < LARGEST_WHOLE:
            slope = function_value(kind, p, below + 1) - function_value(kind, p, below)
            parts = (lower, below), (below + 1, upper)
        else:
            slope = function_slope(kind, p, x)
            parts = (lower, upper), (lower, upper)
        if not abs(slope) < functions.steepest[i]:
            continue
        sides = function_envelope(kind, p, parts[0], slope)
        if parts[1] != parts[0]:
            sides = hull(sides, function_envelope(kind, p, parts[1], slope))
        miss = max(sides[0] - (w - slope * x), w - slope * x - sides[1])
        if LEAST_MISS * (functions.unit[i] + abs(w)) < miss < np.inf:
            columns[2 * count], columns[2 * count + 1] = functions.column[i], functions.operand[i]
            values[2 * count], values[2 * count + 1] = 1.0, -slope
            lowers[count], uppers[count] = sides
            count += 1
            starts[count] = 2 * count
    end = 2 * count
    return Rows(starts[: count + 1], columns[:end], values[:end], lowers[:count], uppers[:count])
