"""Convex programs over the functions in C whose coefficients lie in a slab or a box.

Problems (13) and (14) are of this kind. A quadratic program over step functions suggests a point
and multipliers. The bound comes from the support function of C, so it holds for every function,
and the grid is refined at the roots of the dual function until the two meet.
"""

from collections.abc import Callable
from dataclasses import dataclass

import clarabel
import numpy as np
from scipy import sparse

from infimum.arrays import Floats
from infimum.hilbert.bases import NOISE, Basis
from infimum.hilbert.functional import Expansion, StepFunction

REFINEMENTS = 10
KEPT_ROOTS = 60
PENALTY = 1e3  # for leaving the region, relative to the objective's slope


@dataclass(frozen=True)
class Slabs:
    """The coefficients a with `directions @ a` between `sides[:, 0]` and `sides[:, 1]`."""

    directions: Floats
    sides: Floats

    def padded(self, size: int) -> "Slabs":
        extra = size - self.directions.shape[1]
        return Slabs(np.pad(self.directions, [(0, 0), (0, extra)]), self.sides)


@dataclass(frozen=True)
class Minimum:
    bound: float
    function: StepFunction  # in C, but perhaps outside the slabs
    coefficients: Floats
    roots: Floats  # worth adding to the grid of a similar program


def minimize_convex(
    basis: Basis,
    objective: Callable[[Floats], Expansion],
    slabs: Slabs,
    accuracy: float,
    warm: Minimum | None = None,
    penalty: float = PENALTY,
    enough: float = np.inf,
) -> Minimum:
    """Bound a convex function of the coefficients from below. Stop early at `enough`."""
    order = slabs.directions.shape[1] - 1
    point: Floats = np.zeros(order + 1)
    roots: Floats = np.empty(0)
    if warm:
        point, roots = warm.function.coefficients(basis, order), warm.roots
    grid, local, bound = np.linspace(-1, 1, 17 + 2 * order), objective(point), -np.inf
    for _ in range(REFINEMENTS):
        breaks = np.union1d(grid, roots)
        cells = np.diff(basis.primitives(breaks, order), axis=0).T
        levels, multipliers = _step_program(cells, local, point, slabs, penalty)
        point = cells @ levels
        local = objective(point)
        weights = local.gradient - multipliers @ slabs.directions
        support, new_roots = basis.support(weights)
        held = (multipliers[:, None] * slabs.sides).min(axis=1)
        terms = np.array([local.value, -local.error, -support, *held, *(-local.gradient * point)])
        sizes = np.abs(terms).sum() + np.abs(multipliers).sum() + np.abs(local.gradient).sum()
        bound = max(bound, float(terms.sum() - NOISE * sizes))
        roots = np.concatenate([np.clip(new_roots, -1, 1), roots])[:KEPT_ROOTS]
        across = slabs.directions @ point
        outside = np.abs(across - np.clip(across, *slabs.sides.T))
        if local.value + np.abs(multipliers) @ outside - bound <= accuracy or bound >= enough:
            break
    return Minimum(bound, StepFunction(breaks, levels), point, roots)


def _step_program(
    cells: Floats, local: Expansion, point: Floats, slabs: Slabs, penalty: float
) -> tuple[Floats, Floats]:
    """Minimise the quadratic model over the levels; return them, and the slabs' multipliers.

    The unknowns are the levels, the coefficients, and how far each slab is missed.
    """
    (n, m), j = cells.shape, len(slabs.sides)
    linear = local.gradient - local.hessian @ point
    unit = max(np.abs(linear).max(), np.abs(local.hessian).max()) or 1.0
    quadratic = np.zeros((m + n + j,) * 2)
    quadratic[m : m + n, m : m + n] = np.triu(local.hessian) / unit
    rows = np.zeros((n + 3 * j + 2 * m, m + n + j))
    rows[:n, : m + n] = np.hstack([cells, -np.eye(n)])
    rows[n : n + 2 * j, m : m + n] = np.vstack([-slabs.directions, slabs.directions])
    rows[n : n + 3 * j, m + n :] = -np.tile(np.eye(j), (3, 1))
    rows[n + 3 * j :, :m] = np.vstack([np.eye(m), -np.eye(m)])
    limits = np.concatenate(
        [np.zeros(n), -slabs.sides[:, 0], slabs.sides[:, 1], np.zeros(j), np.ones(2 * m)]
    )
    settings = clarabel.DefaultSettings()
    settings.verbose, settings.max_threads = False, 1
    settings.tol_gap_abs = settings.tol_gap_rel = settings.tol_feas = 1e-11
    found = clarabel.DefaultSolver(
        sparse.csc_matrix(quadratic),
        np.concatenate([np.zeros(m), linear / unit, np.full(j, penalty)]),
        sparse.csc_matrix(rows),
        limits,
        [clarabel.ZeroConeT(n), clarabel.NonnegativeConeT(3 * j + 2 * m)],
        settings,
    ).solve()
    levels, duals = np.nan_to_num(found.x[:m]), np.clip(np.nan_to_num(found.z), 0, penalty)
    return np.clip(levels, -1, 1), unit * (duals[n : n + j] - duals[n + j : n + 2 * j])


def linear(direction: Floats) -> Callable[[Floats], Expansion]:
    flat = np.zeros((len(direction),) * 2)
    return lambda point: Expansion(float(direction @ point), direction, flat, 0.0)


def moment_range(
    basis: Basis, direction: Floats, slabs: Slabs, accuracy: float, warm: Minimum | None
) -> tuple[float, float]:
    """(14): the range of a combination of coefficients. It is reversed if the slabs are empty."""
    widest = basis.support(direction)[0]
    if not len(slabs.sides):
        return -widest, widest
    lower, upper = (
        minimize_convex(basis, linear(sign * direction), slabs, accuracy, warm).bound
        for sign in (1, -1)
    )
    return max(lower, -widest), min(-upper, widest)


def is_infeasible(basis: Basis, slabs: Slabs, warm: Minimum | None) -> bool:
    """(13): whether the slabs are provably at a positive distance from C."""
    nothing = linear(np.zeros(slabs.directions.shape[1]))
    return minimize_convex(basis, nothing, slabs, 1e-9, warm, penalty=1.0, enough=1e-300).bound > 0
