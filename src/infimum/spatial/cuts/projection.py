"""The linear program of a tape, without the columns and rows that it does not need.

The relaxation has a column for each node, but a step of the simplex method costs more with each
column. Two kinds can go.

A sum w = c + f'x that no other row mentions only holds a constraint's sides. Its row becomes
l - c <= f'x <= u - c, for the interval [l, u] that the box gives w, rounded outwards.

A sum that `quadratics` has replaced loses its row. Products that nothing else needs then go too.

Leaving rows out can only lower the minimum, so a bound on the smaller program holds for the whole.
In its solution, each missing node gets the value that its operands give it.
"""

import numpy as np

from infimum.algebra.functions import function_value
from infimum.algebra.operators.sum import sum_value
from infimum.algebra.registry import PRODUCT, SUM
from infimum.algebra.tape import Tape
from infimum.arrays import Bools, Floats, Ints
from infimum.jit import kernel
from infimum.rigorous.intervals import add, multiply, negate, row
from infimum.rigorous.safe_lp import Rows, Solution

ABSENT = -1  # the column of a node that has none
LARGEST_SCALE = 2.0**40  # of a row; with the tape's limits on coefficients, it rounds nothing


class Projection:
    """Maps programs with the pattern of `rows` to smaller ones, and their solutions back.

    Args:
        tape: The problem.
        rows: The first column of each is the node that it relaxes.
        needed: Nodes that keep their columns in any case, such as the objective.
        replaced: Sums whose own rows are left out.

    Attributes:
        nodes: The node of each column.
        column_of: The column of each node, or ABSENT.
        kept_rows: The rows that the smaller program has.
        owners: The node that each of those relaxes.
    """

    def __init__(self, tape: Tape, rows: Rows, needed: list[int], replaced: list[int]) -> None:
        self.tape = tape
        owners, lengths = rows.columns[rows.starts[:-1]], np.diff(rows.starts)
        is_kept = ~np.isin(owners, replaced) & _is_live(tape, replaced, needed)[owners]
        uses = np.bincount(rows.columns[np.repeat(is_kept, lengths)], minlength=len(tape.kind))
        has_column = uses > 0
        sums = owners[is_kept & (tape.kind[owners] == SUM) & (lengths > 1)]
        only_in_own_row = sums[uses[sums] == 1]
        has_column[only_in_own_row] = False
        has_column[: tape.size] = has_column[needed] = True
        self.nodes = np.flatnonzero(has_column)
        self.column_of = np.full(len(has_column), ABSENT)
        self.column_of[self.nodes] = np.arange(len(self.nodes))
        self.kept_rows = np.flatnonzero(is_kept)
        self._all_rows = len(owners)

        # `SafeLP` takes a row to have the size of its first column, which may now be another.
        owners, starts = owners[is_kept], rows.starts[:-1][is_kept]
        firsts = rows.columns[np.where(has_column[owners], starts, starts + 1)]
        self.owners = owners
        scales = tape.unit[firsts] / tape.unit[owners]
        self._scales = scales.clip(1 / LARGEST_SCALE, LARGEST_SCALE)

    def rows(self, rows: Rows, box: Floats) -> Rows:
        """The smaller program's rows on a box."""
        return _projected(rows, box, self.kept_rows, self.column_of, self._scales)

    def lifted(self, found: Solution, box: Floats) -> Solution:
        """A solution of the smaller program, in terms of the whole. Further rows are ignored."""
        if found.point is None or found.duals is None or found.reduced is None:
            return found
        duals, reduced = np.zeros(self._all_rows), np.zeros((len(box), 2))
        duals[self.kept_rows] = found.duals[: len(self.kept_rows)] * self._scales
        reduced[self.nodes] = found.reduced
        point = _completed(self.tape, box, self.column_of, found.point)
        return Solution(found.bound, point, duals, found.constant, reduced)


def _is_live(tape: Tape, replaced: list[int], needed: list[int]) -> Bools:
    """Marks all nodes but the products and functions that only the replaced sums use."""
    is_replaced = np.zeros(len(tape.kind), dtype=bool)
    is_replaced[replaced] = True
    of_replaced = np.repeat(is_replaced, np.diff(tape.starts))
    is_live = np.ones(len(tape.kind), dtype=bool)
    is_live[tape.term[of_replaced]] = False
    is_live[tape.term[~of_replaced]] = is_live[needed] = True
    is_live[tape.first] = is_live[tape.second] = True
    return is_live


@kernel
def _projected(rows: Rows, box: Floats, kept: Ints, column_of: Ints, scales: Floats) -> Rows:
    """The kept rows, scaled, with each sum that has no column moved into its row's sides."""
    starts = np.zeros(len(kept) + 1, dtype=np.int32)
    columns, values = np.empty(len(rows.values), dtype=np.int32), np.empty(len(rows.values))
    lower, upper, at = np.empty(len(kept)), np.empty(len(kept)), 0
    for place, i in enumerate(kept):
        sides, scale = (rows.lower[i], rows.upper[i]), scales[place]
        for entry in range(rows.starts[i], rows.starts[i + 1]):
            node = rows.columns[entry]
            if column_of[node] == ABSENT:  # the row's own sum, whose coefficient is 1
                sides = add(sides, negate(row(box, node)))
            else:
                columns[at], values[at] = column_of[node], scale * rows.values[entry]
                at += 1
        lower[place], upper[place] = sides if scale == 1 else multiply(sides, (scale, scale))
        starts[place + 1] = at
    return Rows(starts, columns[:at], values[:at], lower, upper)


@kernel
def _completed(tape: Tape, box: Floats, column_of: Ints, solution: Floats) -> Floats:
    """A value for every node. One that is undefined gets that of its side nearest to 0."""
    point = np.empty(len(box))
    for k in range(len(box)):
        if column_of[k] != ABSENT:
            value = solution[column_of[k]]
        elif tape.kind[k] == SUM:
            value = sum_value(tape, point, k)
        elif tape.kind[k] == PRODUCT:
            value = point[tape.first[k]] * point[tape.second[k]]
        else:
            value = function_value(tape.kind[k], tape.exponent[k], point[tape.first[k]])
        point[k] = value if abs(value) < np.inf else min(max(0.0, box[k, 0]), box[k, 1])
    return point
