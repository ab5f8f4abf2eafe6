"""The Schur-complement SDP (19), through CVXPY."""

import warnings
from typing import Any

import cvxpy as cp
import numpy as np

from infimum.duality.canonical import DualSolution
from infimum.problems.qcqp import QCQP


def _program(problem: QCQP) -> tuple[cp.Variable, cp.Variable, list[Any]]:
    """The Lagrangian less a value is nonnegative everywhere. That is (18), up to signs and the
    order of rows, with the value being -g - s'd."""
    order, count = problem.size + 1, len(problem.equations)
    value, multipliers = cp.Variable(), cp.Variable(count)
    corner = np.zeros((order, order))
    corner[0, 0] = 1
    weighted = cp.reshape(problem.rows.T @ multipliers, (order, order), order="C")
    empty = abs(problem.rows).sum(axis=1) == 0
    constraints = [problem.objective + weighted - value * corner >> 0]
    if (signed := ~problem.equations & ~empty).any():
        constraints.append(multipliers[signed] >= 0)
    if empty.any():
        constraints.append(multipliers[empty] == 0)
    return value, multipliers, constraints


def _solve(objective: Any, constraints: list[Any], solver: str, options: dict[str, Any]) -> str:
    program = cp.Problem(cp.Maximize(objective), constraints)
    try:
        with warnings.catch_warnings(action="ignore"):  # the status says if it is inaccurate
            program.solve(solver=solver, **options)
    except cp.SolverError:
        return "failed"
    return str(program.status)


def solve_sdp(
    problem: QCQP, solver: str = "CLARABEL", ceiling: float | None = None, **options: Any
) -> DualSolution | None:
    """Maximise the dual, up to `ceiling`. None if the solver finds no finite optimum."""
    value, multipliers, constraints = _program(problem)
    capped = [] if ceiling is None else [value <= ceiling]
    status = _solve(value, constraints + capped, solver, options)
    if value.value is None or multipliers.value is None:
        return None
    moments = constraints[0].dual_value
    return DualSolution(float(value.value), multipliers.value, moments, status == "optimal")


def multiplier_range(problem: QCQP, index: int, least_value: float) -> float:
    """How far one multiplier can move while the dual keeps at least this value."""
    value, multipliers, constraints = _program(problem)
    ends = []
    for sign in 1, -1:
        _solve(sign * multipliers[index], [*constraints, value >= least_value], "CLARABEL", {})
        ends.append(sign * np.inf if multipliers.value is None else multipliers.value[index])
    return float(ends[0] - ends[1])
