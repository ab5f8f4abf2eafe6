"""The doubly nonnegative bound of a quadratic under linear and quadratic constraints.

The problem is to minimise u'Cu for u_0 = 1 and the other entries of u in [-1, 1], subject to linear
equations Eu = 0 and to inequalities. The relaxation puts Z for uu', and asks that

    Z is positive semidefinite, with Z_00 = 1 and EZ = 0,
    Z meets the cuts <A_c, Z> >= 0 of `lifted_cuts`, which hold all the inequalities.

`face_splitting` solves it roughly, and the bound comes from its multipliers. Take any g_c >= 0, any
number t and any matrix L. Let R be C - (the sum of g_c A_c) - E'L - L'E, with t taken off its
corner R_00. Then at each feasible point

    u'Cu = t + sum of g_c u'A_c u + 2 (Eu)'(Lu) + u'Ru
        >= t + |u|^2 min(0, smallest eigenvalue of R),

and |u|^2 <= n + 1. As this holds for all such g, t and L, an inexact iterate can only weaken the
bound. L is chosen so that R is 0 outside the null space of E. A box without feasible points needs
no test of its own: there the multipliers grow, and the bound with them, until it is pruned.

The iteration converges faster if it works on d_i u_i in place of u_i, for scales d_i that are small
where a variable matters little. Then R is scaled too, and the sum of all d_i^2 replaces n + 1.

In the code g is `multipliers`, t is `constant`, L is `factors`, R is `remainder`, d is `scales`.
"""

from typing import NamedTuple

import numpy as np

from infimum.arrays import EPSILON, Floats, Ints
from infimum.problems.dense_qcqp import Centred
from infimum.quadratic.face_splitting import FaceSplitting
from infimum.quadratic.lifted_cuts import (
    CUT_SIZE,
    NAME_FIELDS,
    PRODUCT,
    QUADRATIC,
    ROOT_OF_2,
    LiftedCuts,
    combined,
    project,
)
from infimum.quadratic.splitting import rough_smallest_eigenvalue
from infimum.rigorous.eigenvalues import smallest_eigenvalue, surrounded

# These affect the speed only, never whether the bound holds.
STEPS = 20  # of the splitting method, between two rounds of cuts
SWEEPS = 2  # over the cuts, in each projection
PENALTY = 0.5  # the first one, times the root mean square of the cost's entries
BALANCE = 1.5  # the penalty is steered so that |S| / penalty is this many times |Z|
LINEAR_BALANCE = 0.4  # the same under linear constraints alone, whose multipliers have far to go
PENALTY_STEP = 1.5  # the largest factor by which it changes in a round
PENALTY_RANGE = 1e3  # and the largest by which it differs from the first one
MAX_RETRIES = 8  # at one node, with another penalty
RETRY_STEP = 2.5  # the factor by which each changes it
LOPSIDED = 2.0  # it is lowered only if the eigenvalue costs this many times as much as the cuts
CRAWLING = 0.5  # of the gap; so far may <C, Z> lie below the bound of an iteration that has ended
PROMISING = 0.2  # of the gap; if <C, Z> is this near to the incumbent, the node may yet be pruned
CORNER_SCALE = 0.45  # d_0, over the root of n
SCALE_POWER = 0.25  # d_i is this power of the variable's share in the functions
LEAST_SHARE = 1e-4

TRUSTED = 1e3  # a combination of equations is used if it is this many times its error
SPARE_ROUNDINGS = 20  # beyond one for each cut, equation and row, for the few other operations


class WarmStart(NamedTuple):
    """An iterate from which the relaxation of a smaller box can resume. It is not scaled."""

    primal: Floats
    dual: Floats
    cuts: Ints
    multipliers: Floats
    penalty: Floats  # one number, as an array like all that `warm_starts` holds

    @classmethod
    def cold(cls, order: int, penalty: float) -> "WarmStart":
        """The iterate of the point u = (1, 0, ..., 0), without cuts."""
        primal, dual = np.zeros((order, order)), np.zeros((order, order))
        primal[0, 0] = 1
        no_cuts = np.empty((0, NAME_FIELDS), dtype=np.int64)
        return cls(primal, dual, no_cuts, np.empty(0), np.array(penalty))


class ConstrainedDNN:
    """The relaxation of one box, and the iteration that raises its bound.

    Args:
        problem: As `DenseQCQP.centred` gives it for the box.
        start: An iterate to resume from.

    Attributes:
        shares: How much each variable matters, from which the `scales` follow.
    """

    def __init__(self, problem: Centred, start: WarmStart | None = None) -> None:
        self.problem = problem
        self.shares = _shares(problem)
        corner_scale = CORNER_SCALE * len(self.shares) ** 0.5
        self.scales = np.append(corner_scale, np.maximum(self.shares, LEAST_SHARE) ** SCALE_POWER)
        self.order = len(self.scales)
        self._stretch = np.outer(self.scales, self.scales)  # the iteration has Z_ij times this
        # The cuts see the diagonal in other units; `lifted_cuts.project` says why.
        self._diagonal_units = np.where(np.eye(self.order, dtype=bool), ROOT_OF_2, 1.0)
        self._all_cuts = LiftedCuts(problem, self._diagonal_units / self._stretch)

        equations = problem.linear.only(problem.linear.equations)
        self._equations, self._misses = equations.functions / self.scales, equations.errors
        face, self._inverse = null_space(self._equations, self._misses)
        onto_equations = self._inverse @ self._equations
        self._across = np.eye(self.order) - onto_equations / 2  # for the L of `_lagrangian`

        cost = problem.objective / self._stretch
        cost[0, 0] = 0  # a constant would only upset the scaling
        size = float(np.linalg.norm(face.T @ cost @ face)) or 1.0
        self._first_penalty = PENALTY * size / self.order
        if start is None:
            start = WarmStart.cold(self.order, self._first_penalty)
        penalty = float(start.penalty)
        state = start.primal * self._stretch - start.dual / self._stretch / penalty
        self.splitting = FaceSplitting(cost, state, penalty, face)
        self._balance_wanted = BALANCE if len(problem.quadratic.functions) else LINEAR_BALANCE
        self._retries = 0
        self._cuts = start.cuts
        self._weights = start.multipliers / (2 * penalty)  # those of the projection

    @property
    def relaxed(self) -> Floats:
        """The current Z."""
        return self.splitting.primal / self._stretch

    def advance(self) -> None:
        """One round: renew the cuts, take a few steps, and adjust the penalty."""
        self._renew_cuts()
        self._shift = self._combined(self._weights)
        self.splitting.advance(self._project, STEPS)
        self._balance()

    def soften(self, value: float) -> bool:
        """Change the penalty if the iteration only seems to have converged. True if it changed.

        At convergence <C, Z> equals the bound. If it is well below that, or near the `value` of a
        feasible point, the iteration is still crawling. The distance has two parts. That from
        <C, Z> to t comes from cuts that are missed, or have both slack and weight, and a higher
        penalty mends it. That from t to the bound is the eigenvalue's, and a lower one mends it.
        """
        self._retries += 1
        if self._retries > MAX_RETRIES:
            return False
        primal, estimate = np.vdot(self.problem.objective, self.relaxed), self.estimate()
        gap = value - estimate
        if estimate - CRAWLING * gap <= primal <= value - PROMISING * gap:
            return False
        constant, _, _ = self._lagrangian()
        blames_cuts = LOPSIDED * abs(primal - constant) > constant - estimate
        factor = RETRY_STEP if blames_cuts else 1 / RETRY_STEP
        self._balance_wanted /= factor
        self._scale_penalty(factor)
        return True

    def warm_start(self) -> WarmStart:
        active = self._weights > 0
        dual, penalty = self.splitting.dual * self._stretch, np.array(self.splitting.penalty)
        return WarmStart(self.relaxed, dual, self._cuts[active], self._multipliers[active], penalty)

    def estimate(self) -> float:
        """Nearly `bound`, at less cost since it ignores the rounding of the eigenvalue."""
        constant, remainder, error = self._lagrangian()
        lowest = rough_smallest_eigenvalue(remainder)
        return constant + self._stretch.trace() * min(lowest, 0.0) - error

    def bound(self) -> float:
        """A lower bound that holds at any iterate, and despite rounding."""
        constant, remainder, error = self._lagrangian()
        lowest = smallest_eigenvalue(surrounded(remainder, 0.0))
        rounded_away = 1 + (self.order + SPARE_ROUNDINGS) * EPSILON
        return float(constant + self._stretch.trace() * min(lowest, 0.0) * rounded_away - error)

    def blame(self) -> Floats:
        """For each variable, its share in the distance from the bound to the value at the mean.

        Let m be row 0 of Z. At the solution, the Lagrangian of the quadratic constraints at m
        exceeds the bound by the sum of g_c <A_c, mm' - Z> over the other cuts. A variable is blamed
        for its row of that sum. Splitting its range strengthens the cuts that it occurs in.
        """
        relaxed = self.splitting.primal
        covariance = relaxed - np.outer(relaxed[0], relaxed[0]) / self._stretch[0, 0]
        multipliers = np.where(self._cuts[:, 0] == QUADRATIC, 0, self._multipliers)
        return -(self._matrix_of(multipliers) * covariance)[1:].sum(axis=1)

    def concavities(self) -> Floats:
        """For each variable, the multiplier g of its cut (1 + u_i)(1 - u_i) >= 0.

        The proof of `bound` drops that cut's term. So u'Cu >= bound + g (1 - u_i^2) holds too.
        """
        kind, first, second = self._cuts[:, :3].T
        size = self.order - 1
        # Form i is 1 + u_i, and form size + i is 1 - u_i.
        is_square = (kind == PRODUCT) & (first > 0) & (first <= size) & (second == first + size)
        concavities = np.zeros(size)
        concavities[first[is_square] - 1] = self._multipliers[is_square]
        return concavities

    @property
    def _multipliers(self) -> Floats:
        return 2 * self.splitting.penalty * self._weights

    def _combined(self, weights: Floats) -> Floats:
        rows = self._rows
        return combined(rows.starts, rows.places, rows.values, weights, self.order**2)

    def _matrix_of(self, multipliers: Floats) -> Floats:
        """The sum of g_c A_c, scaled and without its corner."""
        upper = self._combined(multipliers).reshape(self.order, -1) / self._diagonal_units
        return (upper + upper.T) / 2

    def _project(self, matrix: Floats) -> None:
        project(matrix, self._shift, self._weights, SWEEPS, *self._rows)
        matrix[0, 0] = self._stretch[0, 0]

    def _lagrangian(self) -> tuple[float, Floats, float]:
        """The number t, the matrix R, and a limit on what rounding may have cost."""
        multipliers, scales = self._multipliers, self.scales
        remainder = self.splitting.cost - self._matrix_of(multipliers)

        # Choose t so that R has the corner of the dual matrix.
        remainder[0, 0] = self.splitting.dual[0, 0]
        corner = remainder[0, 0] * self._stretch[0, 0]
        constant = self.problem.objective[0, 0] - multipliers @ self._rows.constants - corner

        # With P the projection on the rows of E, this L leaves (I - P) R (I - P).
        factors = self._inverse.T @ remainder @ self._across
        half = self._equations.T @ factors
        remainder -= half + half.T
        reaches = 2 * np.abs(factors) @ scales  # the most that each entry of 2 Lu can be

        # A sum is off by at most EPSILON times its number of terms times their total magnitude.
        magnitude = np.abs(self.problem.objective).sum() + 2 * abs(corner)
        magnitude += CUT_SIZE * multipliers.sum() + reaches.sum()
        terms = len(multipliers) + len(reaches) + self.order + SPARE_ROUNDINGS
        error = terms * EPSILON * magnitude + reaches @ self._misses
        return float(constant), remainder, float(error)

    def _renew_cuts(self) -> None:
        """Drop the cuts without weight, and add the most violated ones."""
        active = self._weights > 0
        kept = self._cuts[active]
        new = self._all_cuts.violated(self.relaxed, kept)
        self._cuts = np.concatenate([kept, new])
        self._weights = np.concatenate([self._weights[active], np.zeros(len(new))])
        self._rows = self._all_cuts.rows(self._cuts)

    def _balance(self) -> None:
        """Move the penalty towards the one at which the two parts of W have the wanted sizes."""
        values = self.splitting.eigenvalues
        primal, dual = np.linalg.norm(values[values > 0]), np.linalg.norm(values[values < 0])
        if primal == 0:
            return
        ratio = float(dual / (self._balance_wanted * primal))
        if 1 / PENALTY_STEP < ratio < PENALTY_STEP:
            return
        self._scale_penalty(PENALTY_STEP if ratio > 1 else 1 / PENALTY_STEP)

    def _scale_penalty(self, factor: float) -> None:
        penalty, first = self.splitting.penalty, self._first_penalty
        wanted = min(max(factor * penalty, first / PENALTY_RANGE), first * PENALTY_RANGE)
        self._weights *= penalty / wanted
        self.splitting.set_penalty(wanted)


def _shares(problem: Centred) -> Floats:
    """How much each variable matters in the objective and the constraints; 1 is the average."""
    in_objective = np.abs(problem.objective[1:]).sum(axis=1)
    in_constraints = np.abs(problem.linear.functions[:, 1:]).sum(axis=0)
    in_constraints += np.abs(problem.quadratic.functions[:, 1:]).sum(axis=(0, 2))
    return np.mean([part / (part.mean() or 1) for part in (in_objective, in_constraints)], axis=0)


def null_space(equations: Floats, errors: Floats) -> tuple[Floats, Floats]:
    """An orthonormal basis of the null space, and the pseudo-inverse.

    Both leave out any combination of the equations that is lost in their errors.
    """
    count, order = equations.shape
    if count == 0:
        return np.eye(order), np.empty((order, 0))
    # In units of its error, each equation is as trustworthy as the others.
    trust = 1 / np.maximum(errors, EPSILON)
    left, values, right = np.linalg.svd(equations * trust[:, None])
    rank = min(np.count_nonzero(values > TRUSTED), order - 1)
    inverse = (right[:rank].T / values[:rank]) @ (left[:, :rank].T * trust)
    return right[rank:].T.copy(), inverse
