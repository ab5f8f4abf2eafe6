"""A linear program without the columns that its equations define.

Half the columns of a relaxation stand for sums, and the work of the dense simplex method grows with
the square of the number of columns. Let row i say that a z_k + A_i'z = b, with no other defined
column in it. Subtracting a multiple of this row takes z_k out of every other row, and out of the
cost. Row i itself then holds the bounds of z_k, as A_i'z in b - a [lower_k, upper_k].

The other rows keep their multipliers in the full program. That of row i is its own in the small
program, plus what undoes those subtractions. Nothing here is rigorous: the bound is proven on the
full program, from these multipliers.
"""

from typing import NamedTuple

import numpy as np

from infimum.arrays import Floats, Ints
from infimum.jit import kernel
from infimum.rigorous.safe_lp import Rows

KEPT = -1  # in place of a row, for a column that none defines
IDLE = 1e-9  # in a row whose entries are of about size 1


class Substitution(NamedTuple):
    """Which columns go. Each is the first entry of the row that defines it."""

    row_of: Ints  # for each column
    place: Ints  # of each kept column in the small program
    size: int  # the number of kept columns

    @classmethod
    def of(cls, row_of: Ints) -> "Substitution":
        is_kept = row_of == KEPT
        return cls(row_of, np.cumsum(is_kept) - 1, int(is_kept.sum()))


@kernel
def _is_idle(a: float, ends: Floats, k: int) -> bool:
    """Whether a z_k is always about 0. Substituting it would only make rows nearly parallel."""
    return abs(a) * max(abs(ends[0, k]), abs(ends[1, k])) < IDLE


@kernel
def small_program(rows: Rows, ends: Floats, gone: Substitution) -> tuple[Rows, Floats]:
    """The rows and the ends of the columns that are left. A row may name a column twice."""
    (starts, columns, values, _, _), (row_of, place, size) = rows, gone
    most = 0
    for k in columns:
        most += 1 if row_of[k] == KEPT else starts[row_of[k] + 1] - starts[row_of[k]]
    new_starts, new_columns = np.zeros(len(starts), np.int32), np.empty(most, np.int32)
    new_values, lower, upper = np.empty(most), rows.lower.copy(), rows.upper.copy()
    at = 0
    for i in range(len(lower)):
        for entry in range(starts[i], starts[i + 1]):
            k, a = columns[entry], values[entry]
            if a == 0 or (row_of[k] != KEPT and row_of[k] != i and _is_idle(a, ends, k)):
                continue
            if row_of[k] == KEPT:
                new_columns[at], new_values[at] = place[k], a
                at += 1
            elif row_of[k] == i:
                lower[i] -= max(a * ends[0, k], a * ends[1, k])
                upper[i] -= min(a * ends[0, k], a * ends[1, k])
            else:
                first, end = starts[row_of[k]], starts[row_of[k] + 1]
                multiple = a / values[first]
                lower[i] -= multiple * rows.lower[row_of[k]]
                upper[i] -= multiple * rows.lower[row_of[k]]
                for other in range(first + 1, end):
                    new_columns[at] = place[columns[other]]
                    new_values[at] = -multiple * values[other]
                    at += 1
        new_starts[i + 1] = at
    new_ends = np.empty((2, size))
    for k in range(len(row_of)):
        if row_of[k] == KEPT:
            new_ends[0, place[k]], new_ends[1, place[k]] = ends[0, k], ends[1, k]
    return Rows(new_starts, new_columns[:at], new_values[:at], lower, upper), new_ends


@kernel
def small_cost(rows: Rows, gone: Substitution, cost: Floats) -> Floats:
    """The cost in the columns that are left, up to a constant."""
    found = np.zeros(gone.size)
    for k, i in enumerate(gone.row_of):
        if i == KEPT:
            found[gone.place[k]] += cost[k]
        elif cost[k] != 0:
            multiple = cost[k] / rows.values[rows.starts[i]]
            for entry in range(rows.starts[i] + 1, rows.starts[i + 1]):
                found[gone.place[rows.columns[entry]]] -= multiple * rows.values[entry]
    return found


@kernel
def full_solution(
    rows: Rows, ends: Floats, gone: Substitution, cost: Floats, point: Floats, duals: Floats
) -> tuple[Floats, Floats]:
    """The point and the rows' multipliers in the full program. For a dual ray, the cost is 0."""
    (starts, columns, values, lower, _), (row_of, place, _) = rows, gone
    full_point, full_duals, left = np.empty(len(cost)), duals[: len(lower)].copy(), cost.copy()
    for i in range(len(lower)):
        if duals[i] != 0:
            for entry in range(starts[i], starts[i + 1]):
                k, a = columns[entry], values[entry]
                if row_of[k] != i and not _is_idle(a, ends, k):
                    left[k] -= duals[i] * a
    for k, i in enumerate(row_of):
        if i == KEPT:
            full_point[k] = point[place[k]]
            continue
        total = lower[i]
        for entry in range(starts[i] + 1, starts[i + 1]):
            total -= values[entry] * point[place[columns[entry]]]
        full_point[k] = total / values[starts[i]]
        full_duals[i] += left[k] / values[starts[i]]
    return full_point, full_duals
