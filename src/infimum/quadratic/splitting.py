"""Douglas-Rachford splitting, which solves the doubly nonnegative relaxations.

The problem is to minimise <C, Z>, the sum of all C_ij Z_ij, over the positive semidefinite matrices
Z in a polyhedron P. It is easy to project on either set alone. The nearest semidefinite matrix is
the *positive part*, which has the negative eigenvalues set to 0. The projection on P is a routine
that the caller gives. The method alternates the two. It is the same iteration as the alternating
direction method of multipliers (ADMM).

It keeps one symmetric matrix W and a penalty rho > 0, and repeats

    Z = the positive part of W
    Y = the projection of 2 Z - W - C / rho on P
    W = W + gamma (Y - Z).

The dual matrix S = rho (Z - W) is rho times the negative part of W with its sign changed, so S is
semidefinite and <S, Z> = 0. At a fixed point Y = Z, which says that Z minimises <C - S, Z> over P.
Together these are the optimality conditions. Nothing relies on reaching a fixed point, because
`box_dnn` and `simplex_dnn` turn any S into a bound.

In the code C is `cost`, W is `state`, rho is `penalty`, Z is `primal` and S is `dual`.

With P the matrices of trace 1, the minimum is the smallest eigenvalue of C:

>>> def project(matrix):
...     matrix += (1 - np.trace(matrix)) / 2 * np.eye(2)
>>> splitting = Splitting(np.array([[2.0, 1.0], [1.0, 2.0]]), np.eye(2), penalty=1.0)
>>> splitting.advance(project, steps=100)
>>> round(float(np.vdot(splitting.cost, splitting.primal)), 6)
1.0
"""

from collections.abc import Callable

import numpy as np
from scipy.linalg import lapack

from infimum.arrays import Floats

OVERRELAXATION = 1.7  # gamma; the method converges for any value between 0 and 2
SMALLEST_PENALTY = 1e-200  # added to a first penalty, which a cost of 0 would make 0
LOW_RANK_RATIO = 6  # with a rank this many times below the order, a partial eigensolver is faster


class Splitting:
    """The iteration's state. `factor` is a matrix F of `rank` columns with Z = FF'."""

    def __init__(self, cost: Floats, state: Floats, penalty: float) -> None:
        self.cost = cost
        self.state = state
        self.penalty = penalty
        self.rank = len(cost)
        self._take_positive_part()

    @property
    def dual(self) -> Floats:
        return self.penalty * (self.primal - self.state)

    def advance(self, project: Callable[[Floats], None], steps: int) -> None:
        """Iterate `steps` times. `project` moves a matrix into P, in place; it may be inexact."""
        scaled_cost = self.cost / self.penalty
        for _ in range(steps):
            self._move_state(project, scaled_cost)
            self._take_positive_part()

    def set_penalty(self, penalty: float) -> None:
        """Change rho, and W with it so that Z and S stay as they are."""
        self.state = self.primal - self.dual / penalty
        self.penalty = penalty

    def _move_state(self, project: Callable[[Floats], None], scaled_cost: Floats) -> None:
        """Compute Y and the next W. `scaled_cost` is C / rho."""
        reflected = 2 * self.primal - self.state - scaled_cost
        project(reflected)
        self.state = self.state + OVERRELAXATION * (reflected - self.primal)

    def _take_positive_part(self) -> None:
        if LOW_RANK_RATIO * self.rank < len(self.state):
            values, vectors, found, _, _ = lapack.dsyevr(self.state, range="V", vl=0, vu=np.inf)
            values, vectors = values[:found], vectors[:, :found]
        else:
            values, vectors, _ = lapack.dsyevd(self.state)
        positive = values > 0
        self.factor = vectors[:, positive] * np.sqrt(values[positive])
        self.primal = self.factor @ self.factor.T
        self.rank = self.factor.shape[1]


def rough_smallest_eigenvalue(matrix: Floats) -> float:
    """The smallest eigenvalue of a symmetric matrix, without regard to rounding."""
    eigenvalues, *_ = lapack.dsyevr(matrix, compute_v=0, range="I", il=1, iu=1)
    return float(eigenvalues[0])
