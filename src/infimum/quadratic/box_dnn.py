"""The doubly nonnegative bound of a box QP, strengthened by triangle cuts.

The problem is to minimise u'Cu for u_0 = 1 and the n other entries of u in [-1, 1]. Row and column
0 of C thus hold the linear terms. If C_ii <= 0, the objective is concave or linear in u_i, so u_i
may be taken to be -1 or 1. Call such entries, and u_0, binary.

With Z = uu' the objective is linear: it is <C, Z>, the sum of all C_ij Z_ij. The relaxation forgets
that Z has rank one, and asks only that

    Z is positive semidefinite,
    Z_ii <= 1, with equality if u_i is binary,
    Z meets the cuts of `triangles`, which include McCormick's inequalities.

The name comes from the unit box, where McCormick's inequalities say that the products of x_j or
1 - x_j with x_k or 1 - x_k are nonnegative: their matrix is both semidefinite and nonnegative.

`splitting` solves the relaxation only roughly, so its value is no bound. The bound comes from its
multipliers. Take any g_c >= 0 for the cuts, and any d with d_i <= 0 unless u_i is binary. Let R
be C less diag(d), and less g_c times each cut's coefficients on both sides of the diagonal. Then

    u'Cu = 2 sum of g_c (left side of cut c) + sum of d_i u_i^2 + u'Ru
        >= -2 sum(g) + sum(d) + (n + 1) min(0, smallest eigenvalue of R),

because each left side is at least -1, each d_i u_i^2 is at least d_i, and |u|^2 <= n + 1. This
holds for all such g and d, so an inexact iterate can only weaken the bound. As the iteration
converges, R tends to the semidefinite matrix S of `splitting`, and the last term vanishes.

In the code C is `matrix`, n + 1 is `order`, g is `multipliers`, d is `shift`, R is `remainder`.
"""

from typing import NamedTuple

import numpy as np

from infimum.arrays import EPSILON, Bools, Floats, Ints
from infimum.quadratic.splitting import SMALLEST_PENALTY, Splitting, rough_smallest_eigenvalue
from infimum.quadratic.triangles import CUT_FIELDS, add_cuts, project, violated
from infimum.rigorous.eigenvalues import smallest_eigenvalue, surrounded

# These affect the speed only, never whether the bound holds.
STEPS = 10  # of the splitting method, between two rounds of cuts
SWEEPS = 3  # over the cuts, in each projection
PENALTY = 0.5  # times the root mean square of the cost's entries
SOFTENING = 5  # `soften` divides the penalty by this
MAX_SOFTENINGS = 5  # at one node
NEW_CUTS = 10  # at most, per round and variable
MIN_VIOLATION = 1e-7  # of a cut that is worth adding

INDICES = slice(3)  # the fields i, j and k of a cut

# For the rounding error of the Lagrangian.
USES_OF_A_MULTIPLIER = 8  # it enters six entries of R, and the constant twice
SPARE_ROUNDINGS = 10  # beyond one for each cut and each row, for the few other operations


class WarmStart(NamedTuple):
    """An iterate from which the relaxation of a smaller box can resume."""

    primal: Floats
    dual: Floats
    cuts: Ints
    multipliers: Floats

    @classmethod
    def cold(cls, order: int) -> "WarmStart":
        no_cuts = np.empty((0, CUT_FIELDS), dtype=np.int32)
        return cls(np.eye(order), np.zeros((order, order)), no_cuts, np.empty(0))

    def restricted(self, kept: Bools) -> "WarmStart":
        """With only the `kept` rows and columns, and the cuts that lie within them."""
        intact = kept[self.cuts[:, INDICES]].all(axis=1)
        new_index = np.cumsum(kept) - 1
        cuts = self.cuts[intact]
        cuts[:, INDICES] = new_index[cuts[:, INDICES]]
        block = np.ix_(kept, kept)
        return WarmStart(self.primal[block], self.dual[block], cuts, self.multipliers[intact])


class BoxDNN:
    """The relaxation of one box, and the iteration that raises its bound.

    Args:
        matrix: C, as `BoxQP.centred` gives it.
        binary: Marks the variables that may be taken to be -1 or 1.
        start: An iterate to resume from.
        triangles: If false, the only cuts are McCormick's inequalities.

    The least value of xy + xz + yz on [-1, 1]^3 is -1:

    >>> matrix = np.zeros((4, 4))
    >>> matrix[1:, 1:] = (1 - np.eye(3)) / 2
    >>> relaxation = BoxDNN(matrix, binary=np.ones(3, dtype=bool))
    >>> for _ in range(20):
    ...     relaxation.advance()
    >>> bool(-1.001 < relaxation.bound() <= -1)
    True
    """

    def __init__(
        self, matrix: Floats, binary: Bools, start: WarmStart | None = None, triangles: bool = True
    ) -> None:
        self.matrix = matrix
        self.order = len(matrix)
        self._binary = np.append(True, binary)
        self._least_diagonal = np.where(self._binary, 1.0, 0.0)
        self._cut_rows = self.order if triangles else 1
        self._softenings = 0

        # A diagonal entry of Z that is known adds a constant, which would only upset the scaling.
        cost = matrix - np.diag(np.diag(matrix) * self._least_diagonal)
        penalty = PENALTY * float(np.linalg.norm(cost)) / self.order + SMALLEST_PENALTY
        if start is None or not cost.any():
            start = WarmStart.cold(self.order)
        self.splitting = Splitting(cost, start.primal - start.dual / penalty, penalty)
        self._cuts = start.cuts
        self._weights = start.multipliers / penalty  # those of the projection

    def advance(self) -> None:
        """One round: renew the cuts, then take a few steps."""
        self._renew_cuts()
        self.splitting.advance(self._project, STEPS)

    def soften(self, value: float) -> bool:
        """Lower the penalty if the iteration only seems to have converged. True if it was lowered.

        The relaxation's minimum is at most the `value` of any point. So an iterate that is worse
        than that is still crawling, as happens where a few directions are very stiff.
        """
        self._softenings += 1
        if self._softenings > MAX_SOFTENINGS:
            return False
        if np.vdot(self.matrix, self.splitting.primal) <= value:
            return False
        self.splitting.set_penalty(self.splitting.penalty / SOFTENING)
        self._weights *= SOFTENING
        return True

    def warm_start(self) -> WarmStart:
        return WarmStart(self.splitting.primal, self.splitting.dual, self._cuts, self._multipliers)

    def estimate(self) -> float:
        """Nearly `bound`, at less cost since it ignores rounding."""
        constant, remainder, _ = self._lagrangian()
        return constant + self.order * min(rough_smallest_eigenvalue(remainder), 0.0)

    def bound(self) -> float:
        """A lower bound that holds at any iterate, and despite rounding."""
        constant, remainder, error = self._lagrangian()
        lowest = smallest_eigenvalue(surrounded(remainder, 0.0))
        rounded_away = 1 + 4 * EPSILON  # covers this line's own products and sums
        return constant + self.order * min(lowest, 0.0) * rounded_away - error

    @property
    def _multipliers(self) -> Floats:
        return self._weights * self.splitting.penalty

    def _project(self, matrix: Floats) -> None:
        project(matrix, self._cuts, self._weights, self._least_diagonal, SWEEPS)

    def _lagrangian(self) -> tuple[float, Floats, float]:
        """The constant sum(d) - 2 sum(g), the matrix R, and a limit on their rounding error."""
        multipliers = self._multipliers
        weighted_cuts = np.zeros_like(self.matrix)
        add_cuts(weighted_cuts, self._cuts, multipliers)
        remainder = self.matrix - weighted_cuts - weighted_cuts.T

        # Choose d so that R has the diagonal of the dual matrix, as far as its sign allows.
        diagonal = np.diag(self.matrix)
        shift = diagonal - np.diag(self.splitting.dual)
        shift = np.where(self._binary, shift, np.minimum(shift, 0))
        np.fill_diagonal(remainder, diagonal - shift)

        # A sum is off by at most EPSILON times its number of terms times their total magnitude.
        magnitude = np.abs(self.matrix).sum() + np.abs(shift).sum()
        magnitude += USES_OF_A_MULTIPLIER * multipliers.sum()
        error = (len(multipliers) + self.order + SPARE_ROUNDINGS) * EPSILON * magnitude
        return float(shift.sum() - 2 * multipliers.sum()), remainder, float(error)

    def _renew_cuts(self) -> None:
        """Drop the cuts without weight, and add the most violated ones."""
        active = self._weights > 0
        kept = self._cuts[active]
        found, excess = violated(self.splitting.primal, self._cut_rows, MIN_VIOLATION)
        unknown = ~np.isin(self._keys(found), self._keys(kept))
        worst_first = np.argsort(-excess[unknown])
        new = found[unknown][worst_first[: NEW_CUTS * self.order]]
        self._cuts = np.concatenate([kept, new])
        self._weights = np.concatenate([self._weights[active], np.zeros(len(new))])

    def _keys(self, cuts: Ints) -> Ints:
        """A distinct integer for each cut: its indices are digits in base n, its signs in 4."""
        n = self.order
        place_values = np.array([16 * n * n, 16 * n, 16, 4, 1], dtype=np.int64)
        return cuts @ place_values
