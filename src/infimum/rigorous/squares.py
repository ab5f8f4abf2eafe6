"""A quadratic form as a sum of squares, in an inequality that holds despite rounding.

For any matrix L put E = Q - L L'. Since 2 |x_j x_k| <= x_j^2 + x_k^2,

    x'Qx = |L'x|^2 + x'Ex >= |L'x|^2 + sum of d_j x_j^2,    d_j = E_jj - sum over k != j of |E_jk|.

We take L from a Cholesky factorisation with pivots, which need not be accurate, and round each d_j
down. If Q is positive definite, a little is first taken off its diagonal, so that d >= 0 proves the
form convex. If Q is singular, some d_j are negative, but only as large as rounding errors.

Q is first scaled by powers of two, which brings its diagonal near 1 and rounds nothing.

>>> factor, rest = squares_below(np.array([[2.0, -1.0], [-1.0, 2.0]]), np.zeros(2))
>>> (factor @ factor.T).round(6).tolist(), bool((rest >= 0).all())
([[2.0, -1.0], [-1.0, 2.0]], True)
"""

import numpy as np
from scipy.linalg.lapack import dpstrf

from infimum.arrays import EPSILON, Floats

EXTRA_ROUNDINGS = 6  # besides those of an inner product and of a row's sum: of Q, E and the error
WIDEST_RANGE = 1e60  # of the diagonal around 1, so that scaling neither overflows nor underflows
UNDERFLOW = 1e-100  # more than all that underflows in the scaled matrices
MARGIN = 1e-10  # taken off the scaled diagonal, and the most that a scaled d_j may be below 0
NEGLIGIBLE = 1e-14  # a smaller entry of the scaled factor is only rounding


def squares_below(matrix: Floats, shares: Floats) -> tuple[Floats, Floats] | None:
    """L and d as above, or None if the form is not convex up to rounding.

    Args:
        matrix: Q, which is symmetric. Each entry may be off by a unit in the last place.
        shares: For each variable, the share of the scaled form's least curvature that is to stay
            in d_j. Each is at least 0 and below 1.
    """
    n, diagonal = len(matrix), matrix.diagonal()
    is_moderate = (diagonal > 1 / WIDEST_RANGE).all() and (np.abs(matrix) < WIDEST_RANGE).all()
    if not is_moderate:
        return None
    scale = 2.0 ** np.round(np.log2(diagonal) / 2)
    scaled = matrix / np.outer(scale, scale)
    least = np.linalg.eigvalsh(scaled)[0]
    if least < -MARGIN:
        return None
    kept = np.maximum(shares * least, MARGIN) if least > 2 * MARGIN else np.zeros(n)
    triangle, pivots, rank, _ = dpstrf(scaled - np.diag(kept), lower=True)
    factor = np.zeros((n, rank))
    factor[pivots - 1] = np.tril(triangle)[:, :rank]
    factor[np.abs(factor) < NEGLIGIBLE] = 0.0

    residual = scaled - factor @ factor.T
    sizes = np.abs(scaled) + np.abs(factor) @ np.abs(factor).T
    errors = (2 * n + EXTRA_ROUNDINGS) * EPSILON * sizes.sum(axis=1) + UNDERFLOW
    off_diagonal = np.abs(residual - np.diag(residual.diagonal())).sum(axis=1)
    rest = residual.diagonal() - off_diagonal - errors
    if not (rest > -MARGIN).all():
        return None
    return factor * scale[:, None], rest * scale**2
