"""The ranges that linear constraints leave to the variables of a quadratic model.

Let a_0 + a_1 x_1 + ... + a_n x_n <= 0, and let m_i be the least that a_i x_i can be in the box.
Then a_j x_j <= -(a_0 + the sum of m_i over all i other than j). That bounds x_j from above if a_j
is positive, and from below if it is negative. An equation gives two such inequalities.
"""

import math
from dataclasses import dataclass, field

from flint import fmpq

from infimum.proofs.boxes import Box, Finding
from infimum.proofs.quadratic.problem import Problem, Row, is_linear
from infimum.proofs.values import Flaw, index, items, rational


@dataclass
class Ranges(Finding):
    """If the witness is in the box, its variables lie within these ends."""

    lower: dict[int, fmpq] = field(default_factory=dict)
    upper: dict[int, fmpq] = field(default_factory=dict)

    def excludes(self, k: int, start: float, end: float) -> bool:
        if k in self.lower and math.isfinite(end) and rational(end) <= self.lower[k]:
            return True
        return k in self.upper and math.isfinite(start) and rational(start) >= self.upper[k]


def linear_rows(box: Box, argument: object) -> Finding:
    """The ranges that follow from each of the listed rows."""
    problem = box.once(Problem)
    found = Ranges()
    for k in {index(number, len(problem.rows)) for number in items(argument)}:
        row = problem.rows[k]
        if not is_linear(row):
            raise Flaw(f"row {k} is not linear")
        _narrow(found, box, row)
        if problem.equations[k]:
            _narrow(found, box, {place: -coefficient for place, coefficient in row.items()})
    return found


def _narrow(found: Ranges, box: Box, row: Row) -> None:
    slopes = {i - 1: coefficient for (_, i), coefficient in row.items() if i > 0}
    ends = {j: box.lower[j] if slope > 0 else box.upper[j] for j, slope in slopes.items()}
    least = {j: slopes[j] * rational(end) for j, end in ends.items() if math.isfinite(end)}
    total = sum(least.values(), row.get((0, 0), fmpq(0)))
    unlimited = slopes.keys() - least.keys()
    for j, slope in slopes.items():
        if not unlimited <= {j}:
            continue
        end = (least.get(j, 0) - total) / slope
        if slope > 0:
            found.upper[j] = min(found.upper.get(j, end), end)
        else:
            found.lower[j] = max(found.lower.get(j, end), end)
