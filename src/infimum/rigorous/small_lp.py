"""A `SafeLP` that tries the dense method of `simplex` first, and HiGHS only where that fails.

The bound is proven from the multipliers in the same way, whichever of the two found them.

>>> rows = Rows.with_pattern([[0, 1]])  # x + y >= 3, for x and y in [0, 2]
>>> rows.values[:], rows.lower[:] = 1.0, 3.0
>>> lp = SmallLP()
>>> lp.load(rows, np.array([[0.0, 2.0], [0.0, 2.0]]))
>>> 1 - 1e-12 < lp.minimize(column=0, sign=1.0, seconds=60).bound <= 1, lp.failures
(True, 0)
"""

from typing import Any

import numpy as np

from infimum.arrays import Floats
from infimum.rigorous.intervals import INF
from infimum.rigorous.safe_lp import Rows, SafeLP, Solution
from infimum.rigorous.simplex import INFEASIBLE, OPTIMAL, basis_of, simplex, vertex_of

MAX_COLUMNS = 300  # beyond this, HiGHS's sparse factors are faster than a dense inverse
SHORTFALL = 1e-6  # relative; a bound further below the solution's cost shows inexact multipliers
# HiGHS takes over for good once the failures exceed this number and this share of the solves.
FREE_FAILURES, FAILING_SHARE = 20, 0.2

# Work, as in `SafeLP.work`. A step passes over the rows, and over some share of the inverse.
RUN, STEPS_TO_START, STEP_PER_ENTRY, FILL = 50, 10, 0.007, 0.05


class SmallLP(SafeLP):
    """`dense_solves` counts the programs given to the dense method, and `failures` those that it
    passed on. With `dense` false, all go to HiGHS."""

    def __init__(self, sizes: Floats | None = None, dense: bool = True) -> None:
        super().__init__(sizes)
        self.dense_solves = self.failures = 0
        self._is_dense = self._may_be_dense = dense

    def load(self, rows: Rows, box: Floats, basis: Any = None) -> None:
        is_failing = self.failures > FREE_FAILURES + FAILING_SHARE * self.dense_solves
        self._is_dense = self._may_be_dense and len(box) <= MAX_COLUMNS and not is_failing
        is_ours = isinstance(basis, np.ndarray)
        if not self._is_dense:
            super().load(rows, box, None if is_ours else basis)
            return
        self._scale(rows, box)
        self._loaded, self._highs_has_it = True, False
        constraints = len(rows.lower) + len(box)
        if not (is_ours and len(basis) == constraints):
            basis = np.zeros(constraints, dtype=np.int8)
        self._start = basis
        self._vertex = vertex_of(self._scaled, self._ends, basis)

    def replace_slack_rows(self, rows: Rows) -> None:
        """Go on from the last solution, with rows that differ only where that one had slack."""
        if not self._is_dense:
            self.load(rows, self.box, self.basis())
            return
        self._scale(rows, self.box)
        self._highs_has_it = False
        vertex, is_slack = self._vertex, np.ones(len(self._vertex.lower), dtype=bool)
        is_slack[vertex.held] = False
        m = len(rows.lower)
        np.copyto(vertex.lower[:m], self._scaled.lower, where=is_slack[:m])
        np.copyto(vertex.upper[:m], self._scaled.upper, where=is_slack[:m])

    def basis(self) -> Any:
        return basis_of(self._vertex) if self._is_dense else super().basis()

    def _solve(self, column: int, sign: float, nudges: Floats, seconds: float) -> Solution:
        if not self._is_dense:
            return super()._solve(column, sign, nudges, seconds)
        self.dense_solves += 1
        found = self._solve_densely(column, sign, nudges)
        if found is None:  # often the fault of rounding errors that have piled up in the inverse
            self._vertex = vertex_of(self._scaled, self._ends, self.basis())
            found = self._solve_densely(column, sign, nudges)
        if found is not None:
            return found
        self.failures += 1
        self._vertex = vertex_of(self._scaled, self._ends, self._start)
        if not self._highs_has_it:
            self._highs_has_it = self._pass_to_highs()
        if not self._highs_has_it:
            return Solution(-INF)
        return super()._solve(column, sign, nudges, seconds)

    def _solve_densely(self, column: int, sign: float, nudges: Floats) -> Solution | None:
        m, cost = len(self.rows.lower), np.zeros(len(self.box))
        cost[column] = sign
        duals = np.zeros(m + len(cost))
        outcome, steps = simplex(self._scaled, self._vertex, cost + nudges, duals)
        self.work += RUN + (steps + STEPS_TO_START) * STEP_PER_ENTRY * (
            len(self.rows.values) + len(cost) ** 2 * FILL
        )
        if outcome == INFEASIBLE and self._proves_infeasibility(duals[:m]):
            return Solution(INF)
        if outcome != OPTIMAL:
            return None
        found = self._proven(cost, column, self._vertex.values[m:], duals[:m])
        assert found.point is not None
        value = sign * found.point[column]
        allowed = SHORTFALL * (self._unit[column] + abs(value))
        # A bound of -inf is the fault of an infinite side, which `minimize` deals with.
        return found if found.bound == -INF or value - found.bound <= allowed else None
