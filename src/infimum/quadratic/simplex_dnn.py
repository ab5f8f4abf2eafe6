"""The doubly nonnegative bound of an StQP.

The problem is to minimise y'Qy on the unit simplex, where some pairs i, j are known not to be in
the support together. The other pairs are `allowed`. With Y = yy' the objective is <Q, Y>. The
relaxation forgets that Y has rank one, and asks only that

    Y is positive semidefinite and nonnegative (together: doubly nonnegative),
    the entries of Y sum to 1,
    Y_ij = 0 unless the pair is allowed.

`splitting` solves the relaxation only roughly, so its value is no bound. The bound comes from its
dual matrix S. Take any number t, and any symmetric R with Q_ij >= t + R_ij on the allowed pairs.
The products y_i y_j are nonnegative and sum to 1, and |y|^2 <= 1, so

    y'Qy >= t + y'Ry >= t + min(0, smallest eigenvalue of R).

For R we take S, lowered wherever it exceeds Q - t. The inequality holds whatever S and t are, so
an inexact iterate can only weaken the bound. At convergence nothing has to be lowered, R is
semidefinite, and t is the value of the relaxation.

In the code Q is `matrix`, which is half the matrix of an `StQP`; t is `level`, R is `remainder`.
"""

from typing import NamedTuple

import numpy as np

from infimum.arrays import EPSILON, Bools, Floats
from infimum.quadratic.splitting import SMALLEST_PENALTY, Splitting
from infimum.rigorous.eigenvalues import smallest_eigenvalue, surrounded

# These affect the speed only, never whether the bound holds.
STEPS = 10  # of the splitting method, in one round
PENALTY = 0.3  # times the ratio of the norms of S and Y

ROUNDINGS_IN_BOUND = 4  # covers forming Q - t, and adding up the bound


class WarmStart(NamedTuple):
    """An iterate from which the relaxation of a smaller face can resume."""

    primal: Floats
    dual: Floats

    @classmethod
    def cold(cls, size: int) -> "WarmStart":
        return cls(np.eye(size) / size, np.zeros((size, size)))

    def restricted(self, kept: Bools) -> "WarmStart":
        """With only the `kept` rows and columns."""
        block = np.ix_(kept, kept)
        return WarmStart(self.primal[block], self.dual[block])


class SimplexDNN:
    """The relaxation of one face, and the iteration that raises its bound.

    The least value of |y|^2 on the simplex in four variables is 1/4:

    >>> relaxation = SimplexDNN(np.eye(4), allowed=np.ones((4, 4), dtype=bool))
    >>> for _ in range(20):
    ...     relaxation.advance()
    >>> 0.2499 < relaxation.bound() <= 0.25
    True
    """

    def __init__(self, matrix: Floats, allowed: Bools, start: WarmStart | None = None) -> None:
        self.matrix = matrix
        self.allowed = allowed
        self._rounds = 0

        # The entries of Y sum to 1, so a constant in Q would only upset the scaling.
        self._offset = float(matrix[allowed].min())
        self._level = self._offset
        cost = np.where(allowed, matrix - self._offset, 0.0)
        penalty = PENALTY * float(np.linalg.norm(cost)) + SMALLEST_PENALTY
        if start is None or not cost.any():
            start = WarmStart.cold(len(matrix))
        self.splitting = Splitting(cost, start.primal - start.dual / penalty, penalty)

    def advance(self) -> None:
        """One round of a few steps."""
        self.splitting.advance(self._project, STEPS)
        self._rounds += 1
        # After rounds 1, 2, 4, 8 and so on: a penalty that kept changing could prevent convergence.
        if self._rounds.bit_count() == 1:
            self._balance_penalty()

    def soften(self, value: float) -> bool:
        """Never lowers the penalty, because `advance` adapts it."""
        return False

    def warm_start(self) -> WarmStart:
        return WarmStart(self.splitting.primal, self.splitting.dual)

    def estimate(self) -> float:
        """Nearly `bound`, at less cost since it ignores rounding."""
        dual = self.splitting.dual
        remainder = remainder_of(self.matrix, self.allowed, dual, self._level)
        lowest = np.linalg.eigvalsh(remainder)[0]
        return float(max(self._level + min(lowest, 0), self._cautious_level(dual)))

    def bound(self) -> float:
        """A lower bound that holds at any iterate, and despite rounding."""
        dual = self.splitting.dual
        return max(certified_bound(self.matrix, self.allowed, dual, t) for t in self.levels())

    def levels(self) -> tuple[float, float]:
        """Two choices of t for the current S."""
        return self._level, self._cautious_level(self.splitting.dual)

    def _cautious_level(self, dual: Floats) -> float:
        """The largest t for which S need not be lowered."""
        return (self.matrix - dual)[self.allowed].min()

    def _balance_penalty(self) -> None:
        """Move the penalty towards the one at which Y and S weigh alike in the iteration."""
        dual_norm = np.linalg.norm(self.splitting.dual)
        primal_norm = np.linalg.norm(self.splitting.primal)
        if min(dual_norm, primal_norm) > 0:
            wanted = PENALTY * dual_norm / primal_norm
            self.splitting.set_penalty(float(np.sqrt(wanted * self.splitting.penalty)))

    def _project(self, matrix: Floats) -> None:
        """Make `matrix` the nearest one that is nonnegative, sums to 1 and is 0 where it must be.

        That matrix keeps what each allowed entry has above a common threshold. Michelot's method
        finds the threshold by dropping the entries below it until none is left to drop. The
        threshold is also the scaled multiplier of the sum, from which t follows.
        """
        entries = matrix[self.allowed]
        while True:
            threshold = (entries.sum() - 1) / len(entries)
            above = entries[entries > threshold]
            if len(above) in (0, len(entries)):
                break
            entries = above
        np.maximum(matrix - threshold, 0, out=matrix)
        matrix *= self.allowed  # a mask, and faster than indexing
        self._level = self._offset - threshold * self.splitting.penalty


def certified_bound(matrix: Floats, allowed: Bools, dual: Floats, level: float) -> float:
    """The bound t + min(0, smallest eigenvalue of R) for any S and t, rounded down."""
    remainder = remainder_of(matrix, allowed, (dual + dual.T) / 2, level)
    lowest = min(smallest_eigenvalue(surrounded(remainder, 0.0)), 0.0)
    magnitude = np.abs(matrix).max() + abs(level) - lowest
    return float(level + lowest - ROUNDINGS_IN_BOUND * EPSILON * magnitude)


def remainder_of(matrix: Floats, allowed: Bools, dual: Floats, level: float) -> Floats:
    """R, which is S lowered to Q - t on the allowed pairs."""
    return np.where(allowed, np.minimum(dual, matrix - level), dual)
