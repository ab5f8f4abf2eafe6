"""The method of `splitting` on a face of the semidefinite cone, with fewer eigendecompositions.

Linear equations Eu = 0 give EZ = 0 for Z = uu'. So Z = BXB' with X semidefinite, where the columns
of B are an orthonormal basis of the null space of E. These matrices are a face of the cone, and the
nearest one to W is B (the positive part of B'WB) B'. Keeping to the face imposes the products of
the equations with every variable, and makes the eigenproblem smaller. This is facial reduction.

W changes little in one step. So most steps replace the positive part by its linearisation at the
last W that was decomposed. If that had the eigenvalues l_i, with the eigenvectors in V,

    Z = V (G * V'WV) V',    G_ij = (max(l_i, 0) - max(l_j, 0)) / (l_i - l_j),

where * multiplies entry by entry. G is 1 between two positive eigenvalues and 0 between two
negative ones. As few are positive, this takes four thin matrix products. The error is of second
order in the change of W, and as always it can only weaken a bound. The iteration can cycle if the
penalty is so small beside C that W moves far between two decompositions.

With P the matrices of trace 1, the minimum is the least eigenvalue of C on the face:

>>> def project(matrix):
...     matrix += (1 - np.trace(matrix)) / 3 * np.eye(3)
>>> splitting = FaceSplitting(np.diag([1.0, 2.0, 3.0]), np.eye(3), 10.0, face=np.eye(3)[:, 1:])
>>> splitting.advance(project, steps=200)
>>> round(float(np.vdot(splitting.cost, splitting.primal)), 6)
2.0
"""

from collections.abc import Callable

import numpy as np

from infimum.arrays import Floats
from infimum.quadratic.splitting import Splitting

STEPS_PER_DECOMPOSITION = 10


class FaceSplitting(Splitting):
    """The iteration's state. `face` is B, and `eigenvalues` are those of B'WB."""

    def __init__(self, cost: Floats, state: Floats, penalty: float, face: Floats) -> None:
        self.face = face
        super().__init__(cost, state, penalty)

    def advance(self, project: Callable[[Floats], None], steps: int) -> None:
        scaled_cost = self.cost / self.penalty
        for steps_left in reversed(range(steps)):
            self._move_state(project, scaled_cost)
            if steps_left % STEPS_PER_DECOMPOSITION == 0:
                self._take_positive_part()
            else:
                self._take_linearised_part()

    def set_penalty(self, penalty: float) -> None:
        super().set_penalty(penalty)
        self._take_positive_part()

    def _take_positive_part(self) -> None:
        values, vectors = np.linalg.eigh(self.face.T @ self.state @ self.face)
        self.eigenvalues, self._vectors = values, self.face @ vectors
        positive = values > 0
        self._leading = self._vectors[:, positive]
        self.factor = self._leading * np.sqrt(values[positive])
        self.primal = self.factor @ self.factor.T
        self.rank = self.factor.shape[1]

        # The rows of G for the positive eigenvalues, halved where the transpose adds them again.
        leading = values[positive, None]
        self._shares = np.where(positive, 0.5, leading / (leading - np.minimum(values, 0)))

    def _take_linearised_part(self) -> None:
        rotated = self._leading.T @ self.state @ self._vectors
        half = self._leading @ ((self._shares * rotated) @ self._vectors.T)
        self.primal = half + half.T
