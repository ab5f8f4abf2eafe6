"""Kernels that turn the multipliers of a linear program into a deduction.

The rows are those of `spatial.mccormick`. The first column of each is the node that it relaxes, and
the others hold the negated slopes, which are all the hint that the checker needs.
"""

import numpy as np

from infimum.algebra.registry import PRODUCT, SUM
from infimum.algebra.tape import Tape
from infimum.arrays import EPSILON, Bools, Floats
from infimum.jit import kernel
from infimum.proving.propagation import LOWER, UPPER, narrowed
from infimum.rigorous.intervals import INF, multiply, row
from infimum.rigorous.safe_lp import LARGEST_DUAL, SMALLEST_DUAL, Rows

# The columns of a table of rows: its place in the program, and its line in the proof with a length.
PLACE, LENGTH, NODE, MULTIPLIER, FIRST_HINT, SECOND_HINT = range(6)
NEGLIGIBLE = 1e-13  # of the sizes of all summands; a loss that one of them may suffer
SPARE_ROUNDINGS = 4  # of the constant, for multipliers that stand for exact fractions


@kernel
def table_of_rows(tape: Tape, rows: Rows, duals: Floats, loaded: Floats, uses: Bools) -> Floats:
    """The rows that count. `uses` gets a mark for each side of the `loaded` box that they need."""
    table, count = np.zeros((np.count_nonzero(duals), SECOND_HINT + 1)), 0
    for i, y in enumerate(duals):
        side = rows.lower[i] if y > 0 else rows.upper[i]
        if not (SMALLEST_DUAL < abs(y) < LARGEST_DUAL and abs(side) < INF):
            continue
        start = rows.starts[i]
        k, line = rows.columns[start], table[count]
        line[PLACE], line[NODE], line[MULTIPLIER] = i, k, y
        count += 1
        if tape.kind[k] == SUM:
            line[LENGTH] = 2
        elif tape.kind[k] == PRODUCT:
            line[LENGTH] = 4
            line[FIRST_HINT], line[SECOND_HINT] = -rows.values[start + 2], -rows.values[start + 1]
            for operand, end in (tape.first[k], FIRST_HINT), (tape.second[k], SECOND_HINT):
                uses[operand, LOWER] |= loaded[operand, LOWER] == line[end]
                uses[operand, UPPER] |= loaded[operand, UPPER] == line[end]
        else:
            line[LENGTH], line[FIRST_HINT] = 3, -rows.values[start + 1]
            uses[tape.first[k]] = True
    return table[:count]


@kernel
def rounding_of_constant(rows: Rows, table: Floats) -> float:
    """By how much the constant may move if each multiplier is off in its last place."""
    size = 0.0
    for line in table:
        i, y = int(line[PLACE]), line[MULTIPLIER]
        size += abs(y * (rows.lower[i] if y > 0 else rows.upper[i]))
    return SPARE_ROUNDINGS * EPSILON * size


@kernel
def ranges_to_use(
    factors: Floats, box: Floats, root: Floats, uses: Bools, uses_of_root: Bools
) -> Floats:
    """The range of each column, from the root's box where that loses next to nothing.

    Most factors are only rounding errors. If each needed its side of the current box, hardly a step
    could be left out of the proof. The sides that are used are marked.
    """
    size = 0.0
    for j in range(len(box)):
        most = abs(multiply(row(factors, j), row(box, j))[1])
        size += most if most < INF else 0.0
    ranges = box.copy()
    for j in range(len(box)):
        factor, marks = row(factors, j), uses
        loss = multiply(factor, row(root, j))[1] - multiply(factor, row(box, j))[1]
        if loss < NEGLIGIBLE * size:
            ranges[j], marks = root[j], uses_of_root
        marks[j, LOWER] |= factor[0] < 0
        marks[j, UPPER] |= factor[1] > 0
    return ranges


@kernel
def apply_bounds(
    tape: Tape, box: Floats, whole: Bools, factors: Floats, bounds: Floats, least_gains: Floats
) -> list[tuple[int, int, float]]:
    """Narrow the box to those of the `implied_bounds` that gain enough, and list them."""
    applied = []
    for j in range(len(box)):
        side = LOWER if factors[j, 0] > 0 else UPPER
        gain = least_gains[j]
        if gain < INF and narrowed(box, j, side, bounds[j], whole[j], tape.unit[j], gain):
            applied.append((j, side, bounds[j]))
    return applied
