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
from infimum.rigorous.simplex import INFEASIBLE, OPTIMAL, UNBOUNDED, basis_of, simplex, vertex_of
from infimum.rigorous.substitution import Substitution, full_solution, small_cost, small_program

MAX_COLUMNS = 300  # beyond this, HiGHS's sparse factors are faster than a dense inverse
MAX_COLUMNS_LEFT = 180  # the same after a substitution, which leaves the inverse fuller
SHORTFALL = 1e-6  # relative; a bound further below the solution's cost shows inexact multipliers
# HiGHS takes over for good once the failures exceed this number and this share of the solves.
FREE_FAILURES, FAILING_SHARE = 20, 0.2
# Substitution costs accuracy, so it is given up first, at these.
FAILURES_OF_SUBSTITUTION, FRAGILE_SHARE = 3, 0.05

# Work, as in `SafeLP.work`. A step passes over the rows, and over some share of the inverse.
RUN, STEPS_TO_START, STEP_PER_ENTRY, FILL = 50, 10, 0.007, 0.05


class SmallLP(SafeLP):
    """`dense_solves` counts the programs given to the dense method, and `failures` those that it
    passed on. With `dense` false, all go to HiGHS. With `gone`, the dense method works without the
    columns that `substitution` takes out."""

    def __init__(
        self, sizes: Floats | None = None, dense: bool = True, gone: Substitution | None = None
    ) -> None:
        super().__init__(sizes)
        self._gone = gone
        self._program: tuple[Rows, Floats]  # what the dense method sees
        self.dense_solves = self.failures = 0
        self._is_dense = self._may_be_dense = dense

    def load(self, rows: Rows, box: Floats, basis: Any = None) -> None:
        is_fragile = self.failures > FAILURES_OF_SUBSTITUTION + FRAGILE_SHARE * self.dense_solves
        if self._gone is not None and is_fragile:
            self._gone, self.dense_solves, self.failures = None, 0, 0
        is_failing = self.failures > FREE_FAILURES + FAILING_SHARE * self.dense_solves
        columns = len(box) if self._gone is None else self._gone.size
        is_small = len(box) <= MAX_COLUMNS or columns <= MAX_COLUMNS_LEFT
        self._is_dense = self._may_be_dense and is_small and not is_failing
        is_ours = isinstance(basis, np.ndarray)
        if not self._is_dense:
            super().load(rows, box, None if is_ours else basis)
            return
        self._set_program(rows, box)
        self._loaded, self._highs_has_it = True, False
        constraints = len(rows.lower) + columns
        if not (is_ours and len(basis) == constraints):
            basis = np.zeros(constraints, dtype=np.int8)
        self._start = basis
        self._vertex = vertex_of(*self._program, basis)

    def replace_slack_rows(self, rows: Rows) -> None:
        """Go on from the last solution, with rows that differ only where that one had slack."""
        if not self._is_dense:
            self.load(rows, self.box, self.basis())
            return
        self._set_program(rows, self.box)
        self._highs_has_it = False
        vertex, is_slack = self._vertex, np.ones(len(self._vertex.lower), dtype=bool)
        is_slack[vertex.held] = False
        m = len(rows.lower)
        np.copyto(vertex.lower[:m], self._program[0].lower, where=is_slack[:m])
        np.copyto(vertex.upper[:m], self._program[0].upper, where=is_slack[:m])

    def basis(self) -> Any:
        return basis_of(self._vertex) if self._is_dense else super().basis()

    def _set_program(self, rows: Rows, box: Floats) -> None:
        self._scale(rows, box)
        self._program = self._scaled, self._ends
        if self._gone is not None:
            self._program = small_program(*self._program, self._gone)

    def _solve(self, column: int, sign: float, nudges: Floats, seconds: float) -> Solution:
        if not self._is_dense:
            return super()._solve(column, sign, nudges, seconds)
        self.dense_solves += 1
        found = self._solve_densely(column, sign, nudges)
        if found is None and not self._is_unbounded:  # rounding may have piled up in the inverse
            self._vertex = vertex_of(*self._program, self.basis())
            found = self._solve_densely(column, sign, nudges)
        if found is not None:
            return found
        if not self._is_unbounded:  # which is no fault of the method, but HiGHS must confirm it
            self.failures += 1
        self._vertex = vertex_of(*self._program, self._start)
        if not self._highs_has_it:
            self._highs_has_it = self._pass_to_highs()
        if not self._highs_has_it:
            return Solution(-INF)
        return super()._solve(column, sign, nudges, seconds)

    def _solve_densely(self, column: int, sign: float, nudges: Floats) -> Solution | None:
        m, cost = len(self.rows.lower), np.zeros(len(self.box))
        cost[column] = sign
        rows, gone, nudged = self._program[0], self._gone, cost + nudges
        own_cost = nudged if gone is None else small_cost(self._scaled, gone, nudged)
        duals: Floats = np.zeros(m + len(own_cost))
        outcome, steps = simplex(rows, self._vertex, own_cost, duals)
        self._is_unbounded = outcome == UNBOUNDED
        self.work += RUN + (steps + STEPS_TO_START) * STEP_PER_ENTRY * (
            len(rows.values) + len(own_cost) ** 2 * FILL
        )
        point, duals = self._vertex.values[m:], duals[:m]
        if gone is not None:
            paid = nudged if outcome == OPTIMAL else np.zeros(len(cost))
            point, duals = full_solution(self._scaled, self._ends, gone, paid, point, duals)
        if outcome == INFEASIBLE and self._proves_infeasibility(duals):
            return Solution(INF)
        if outcome != OPTIMAL:
            return None
        found = self._proven(cost, column, point, duals)
        assert found.point is not None
        value = sign * found.point[column]
        allowed = SHORTFALL * (self._unit[column] + abs(value))
        # A bound of -inf is the fault of an infinite side, which `minimize` deals with.
        return found if found.bound == -INF or value - found.bound <= allowed else None
