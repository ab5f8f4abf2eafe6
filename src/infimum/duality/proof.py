"""The check behind a dual bound, in exact arithmetic.

At a feasible point every row times its multiplier is at most 0. So the objective is at least the
Lagrangian u'Mu there, where u = (1, x). If M, with `bound` taken off its corner, is positive
semidefinite, then the Lagrangian is at least `bound` everywhere, and so is the optimum.
"""

from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from infimum.problems.quadratic import ExactQCQP

Matrix = list[list[Fraction]]


def find_flaw(problem: ExactQCQP, multipliers: Sequence[Fraction], bound: Fraction | None) -> str:
    """Why the multipliers do not prove the bound; nothing if they do.

    A bound of None claims infeasibility: the rows alone add up to at least 1 everywhere.
    """
    if len(multipliers) != len(problem.rows):
        return f"there are {len(multipliers)} multipliers for {len(problem.rows)} constraints"
    for k, (multiplier, equation) in enumerate(zip(multipliers, problem.equations, strict=True)):
        if multiplier < 0 and not equation:
            return f"multiplier {k + 1}, of an inequality, is negative"
    matrix = lagrangian(problem, multipliers, with_objective=bound is not None)
    matrix[0][0] -= 1 if bound is None else bound
    if is_clearly_definite(matrix) or ((least := minimum(matrix)) is not None and least >= 0):
        return ""
    return "the Lagrangian falls below the bound somewhere"


def lagrangian(problem: ExactQCQP, multipliers: Sequence[Fraction], with_objective: bool) -> Matrix:
    order = len(problem.sides) + 1
    matrix = [[Fraction(0)] * order for _ in range(order)]
    weights = [Fraction(with_objective), *multipliers]
    for weight, terms in zip(weights, [problem.objective, *problem.rows], strict=True):
        for (i, j), coefficient in terms.items():
            matrix[i][j] += weight * coefficient / (1 if i == j else 2)
            matrix[j][i] = matrix[i][j]
    return matrix


def minimum(matrix: Matrix) -> Fraction | None:
    """The least value of u'Mu with u_0 = 1, by completing squares; None if there is none."""
    rows = [row[: i + 1] for i, row in enumerate(matrix)]
    while len(rows) > 1:
        *column, pivot = rows.pop()
        if pivot < 0 or (pivot == 0 and any(column)):
            return None
        for row, entry in zip(rows, column, strict=True):
            if entry:
                ratio = entry / pivot
                row[:] = [old - ratio * other for old, other in zip(row, column, strict=False)]
    return rows[0][0]


def is_clearly_definite(matrix: Matrix) -> bool:
    """A shortcut for large matrices: DMD = LL' + a diagonally dominant rest, checked in integers.

    Floating point only suggests the diagonal D and the factor L. A bad suggestion fails the check.
    """
    try:
        with np.errstate(all="raise", under="ignore"):
            rough = np.array(matrix, dtype=float)
            scales = 2.0 ** np.round(-np.log2(rough.diagonal()) / 2)
            rough *= np.outer(scales, scales)
            margin = np.linalg.eigvalsh(rough)[0] / 2
            suggestion = np.linalg.cholesky(rough - margin * np.eye(len(rough)))
            factor = np.rint(suggestion * 2.0**55).astype(np.int64).astype(object)
    except (ArithmeticError, np.linalg.LinAlgError):
        return False
    d = [Fraction(scale) * 2**55 for scale in scales]
    rest = np.zeros_like(factor)
    for i, row in enumerate(matrix):
        floors = [d[i] * row[j] * d[j] // 1 for j in range(i + 1)]
        rest[i, : i + 1] = rest[: i + 1, i] = floors - factor[: i + 1, : i + 1] @ factor[i, : i + 1]
    # Each floor lost less than 1, hence the len(rest).
    return all(2 * row[i] >= sum(map(abs, row)) + len(rest) for i, row in enumerate(rest))
