"""The SDP (19) by a primal-dual interior-point method that exploits the box terms.

After scaling, a box contributes z_i^2 - 1: a rank-one term on the diagonal. So the dual is

    maximise -b'y  subject to  S = C + Diag(y_diagonal) + sum of y_k A_k >= 0,

and the diagonal block of the Newton system is the entrywise product of X and S^-1. A step costs a
few n-by-n factorisations, where a general solver factorises a system with n^2 / 2 unknowns. The
direction is that of Helmberg, Kojima and Monteiro, with Mehrotra's predictor and corrector.
"""

from typing import NamedTuple

import numpy as np
from scipy import linalg

from infimum.arrays import Floats
from infimum.clock import Clock
from infimum.duality.canonical import DualSolution
from infimum.problems.qcqp import QCQP

MAX_ITERATIONS = 80
TO_BOUNDARY = 0.95
DIVERGED = 1e12


class _Point(NamedTuple):
    """An iterate or a direction. `slack` pairs with the entries of y that must not be negative."""

    x: Floats
    slack: Floats
    y: Floats
    s: Floats


class _Operator:
    """The constraints <A_k, X> + slack = b: first the diagonal ones, then the general ones."""

    def __init__(self, problem: QCQP) -> None:
        self.order, count = problem.size + 1, len(problem.equations)
        self.diagonal = np.flatnonzero([True, *problem.boxed])
        box_rows = count - self.order + self.diagonal[1:]
        general = np.setdiff1d(np.flatnonzero(abs(problem.rows).sum(axis=1)), box_rows)
        self.rows, self.origin = problem.rows[general], np.concatenate([box_rows, general])
        self.columns = self.rows.T.tocsr()
        self.b = np.concatenate([np.ones(len(self.diagonal)), np.zeros(len(general))])
        self.signed = np.concatenate([[False], ~problem.equations[self.origin]])
        self.blocks = []  # each general matrix on the indices that it touches
        for start, end in zip(self.rows.indptr, self.rows.indptr[1:], strict=False):
            i, j = np.divmod(self.rows.indices[start:end], self.order)
            touched, block = np.unique([i, j]), np.zeros((self.order, self.order))
            block[i, j] = self.rows.data[start:end]
            self.blocks.append((touched, block[np.ix_(touched, touched)]))

    def apply(self, matrix: Floats) -> Floats:
        return np.concatenate([matrix.diagonal()[self.diagonal], self.rows @ matrix.ravel()])

    def adjoint(self, y: Floats) -> Floats:
        matrix = (self.columns @ y[len(self.diagonal) :]).reshape(self.order, self.order)
        matrix[self.diagonal, self.diagonal] += y[: len(self.diagonal)]
        return matrix

    def schur(self, x: Floats, inverse: Floats) -> Floats:
        """The matrix of <A_j, X A_k S^-1>."""
        d, schur = len(self.diagonal), np.empty((len(self.b), len(self.b)))
        schur[:d, :d] = (x * inverse)[np.ix_(self.diagonal, self.diagonal)]
        for k, (touched, block) in enumerate(self.blocks, start=d):
            schur[k] = schur[:, k] = self.apply(x[:, touched] @ (block @ inverse[touched]))
        return schur


def solve_interior(
    problem: QCQP, tolerance: float = 1e-9, clock: Clock | None = None
) -> DualSolution:
    """Solve the dual of a scaled problem. If it stalls, return the best iterate, marked so."""
    operator, c = _Operator(problem), problem.objective
    signed, identity = operator.signed, np.eye(operator.order)
    y = signed * 1.0
    level = 1 + 1.1 * np.abs(c + operator.adjoint(y)).sum(axis=1).max()
    y[: len(operator.diagonal)] += level
    s = c + operator.adjoint(y)  # feasible from the start, if every variable has a box
    s[np.diag_indices_from(s)] += level * np.array([False, *~problem.boxed])
    point = best = _Point(identity / 2, np.full(signed.sum(), 0.5), y, s)
    least_error = np.inf
    for _ in range(MAX_ITERATIONS):
        primal = operator.b - operator.apply(point.x)
        primal[signed] -= point.slack
        dual = c + operator.adjoint(point.y) - point.s
        value = -operator.b @ point.y
        gap = np.vdot(point.x, point.s) + point.slack @ point.y[signed]
        error = max(gap / (1e-2 + abs(value)), np.abs(primal).max(), np.abs(dual).max())
        if error < least_error:
            best, least_error = point, error
        stuck = error > 1e3 * least_error and least_error < 1e-4
        if (
            error < tolerance
            or stuck
            or not gap + abs(value) < DIVERGED
            or (clock and clock.expired)
        ):
            break
        try:
            point = _step(operator, point, primal, dual, gap)
        except linalg.LinAlgError:  # rounding has caught up with the gap
            break
    multipliers = np.zeros(len(problem.equations))
    multipliers[operator.origin] = best.y[1:]
    converged = least_error < max(tolerance, 1e-6)
    return DualSolution(float(-operator.b @ best.y), multipliers, best.x, bool(converged))


def _step(operator: _Operator, at: _Point, primal: Floats, dual: Floats, gap: float) -> _Point:
    signed, y = operator.signed, at.y[operator.signed]
    x_root, s_root = _inverse_root(at.x), _inverse_root(at.s)
    inverse = s_root.T @ s_root
    schur = operator.schur(at.x, inverse)
    schur[signed, signed] += at.slack / y
    schur[np.diag_indices_from(schur)] *= 1 + 1e-14  # constraints may be given twice
    factor = linalg.cho_factor(schur, check_finite=False)
    drift = at.x + at.x @ dual @ inverse if np.abs(dual).max() > 1e-14 else at.x

    def direction(matrix_target: Floats | float, vector_target: Floats | float) -> _Point:
        """Aim X S at `matrix_target` S, and slack * y at `vector_target`."""
        dx, dslack = matrix_target - drift, vector_target / y - at.slack
        right = operator.apply(dx) - primal
        right[signed] += dslack
        dy = linalg.cho_solve(factor, right, check_finite=False)
        change = operator.adjoint(dy)
        dx = dx - at.x @ change @ inverse
        return _Point((dx + dx.T) / 2, dslack - at.slack * dy[signed] / y, dy, change + dual)

    def moved(step: _Point) -> _Point:
        first = _length(x_root, step.x, step.slack / at.slack)
        second = _length(s_root, step.s, step.y[signed] / y)
        lengths = first, first, second, second
        return _Point(*(old + t * new for old, t, new in zip(at, lengths, step, strict=True)))

    guess = direction(0.0, 0.0)
    ahead = moved(guess)
    shrink = (np.vdot(ahead.x, ahead.s) + ahead.slack @ ahead.y[signed]) / gap
    target = min(1.0, shrink) ** 2 * gap / (operator.order + len(y))
    matrix_target = target * inverse - guess.x @ guess.s @ inverse
    return moved(direction(matrix_target, target - guess.slack * guess.y[signed]))


def _inverse_root(matrix: Floats) -> Floats:
    """The inverse of the Cholesky factor."""
    return linalg.lapack.dtrtri(np.linalg.cholesky(matrix), lower=1)[0]


def _length(inverse_root: Floats, change: Floats, rates: Floats) -> float:
    """A step of at most 1 that stays inside the cone."""
    relative = inverse_root @ change @ inverse_root.T
    if not np.isfinite(relative).all():
        raise linalg.LinAlgError
    fastest = linalg.eigvalsh(relative, subset_by_index=[0, 0], check_finite=False)[0]
    return TO_BOUNDARY / max(TO_BOUNDARY, -float(rates.min(initial=fastest)))
