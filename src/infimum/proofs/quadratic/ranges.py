"""The ranges that linear constraints leave to the variables of a quadratic model.

Add up some linear rows, with multipliers that are not negative unless the row is an equation. That
gives a_0 + a_1 x_1 + ... + a_n x_n <= 0. Let m_i be the least that a_i x_i can be in the box.
Then a_j x_j <= -(a_0 + the sum of m_i over all i other than j). That bounds x_j from above if a_j
is positive, and from below if it is negative. If a_0 and all the m_i add up to more than 0, no
point of the box is feasible.
"""

import math
from dataclasses import dataclass, field

from flint import fmpq, fmpq_mat

from infimum.proofs.boxes import Box, Empty, Finding
from infimum.proofs.quadratic.problem import Problem
from infimum.proofs.values import Flaw, double, fields, index, items, rational

# Each sum costs a pass over all rows. A search needs at most two for each row or each variable.
MAX_SUMS = 5000


@dataclass
class Ranges(Finding):
    """If the witness is in the box, its variables lie within these ends."""

    lower: dict[int, fmpq] = field(default_factory=dict)
    upper: dict[int, fmpq] = field(default_factory=dict)

    def closes(self) -> bool:
        return any(self.lower[k] > self.upper[k] for k in self.lower.keys() & self.upper.keys())

    def excludes(self, k: int, start: float, end: float) -> bool:
        if k in self.lower and math.isfinite(end) and rational(end) <= self.lower[k]:
            return True
        return k in self.upper and math.isfinite(start) and rational(start) >= self.upper[k]


def linear_rows(box: Box, argument: object) -> Finding:
    """The argument lists sums of rows, each as pairs of a row and its multiplier."""
    if len(items(argument)) > MAX_SUMS:
        raise Flaw(f"the step exceeds the limit of {MAX_SUMS:,} sums")
    problem = box.once(Problem.of)
    found = Ranges()
    for pairs in items(argument):
        constant, *slopes = _sum_of_rows(problem, pairs)
        # Where each a_j x_j is least, and that value m_j if it is finite.
        ends = {j: box.lower[j] if a > 0 else box.upper[j] for j, a in enumerate(slopes) if a}
        least = {j: slopes[j] * rational(end) for j, end in ends.items() if math.isfinite(end)}
        total = sum(least.values(), constant)
        unlimited = ends.keys() - least.keys()
        if total > 0 and not unlimited:
            return Empty()
        for j in ends:
            if not unlimited <= {j}:
                continue
            end = (least.get(j, 0) - total) / slopes[j]
            if slopes[j] > 0:
                found.upper[j] = min(found.upper.get(j, end), end)
            else:
                found.lower[j] = max(found.lower.get(j, end), end)
    return found


def _sum_of_rows(problem: Problem, pairs: object) -> list[fmpq]:
    """The coefficients a_0 to a_n."""
    weights = fmpq_mat(1, len(problem.rows))
    for pair in items(pairs):
        number, multiplier = fields(pair, 2)
        k, weight = index(number, len(problem.rows)), rational(double(multiplier))
        if k in problem.curved:
            raise Flaw(f"row {k} is not linear")
        if weight < 0 and not problem.equations[k]:
            raise Flaw(f"row {k}, an inequality, has a negative multiplier")
        weights[0, k] += weight
    return list((weights * problem.vectors).entries())
