"""From multipliers back to a point, by the three routes of the paper's examples.

Everything here works on a scaled problem. The points are candidates, and may be infeasible.
"""

import warnings
from collections.abc import Callable, Iterator

import numpy as np
from scipy.optimize import minimize

from infimum.arrays import Bools, Floats
from infimum.duality.canonical import DualSolution, stationary_point
from infimum.problems.qcqp import QCQP

Solver = Callable[[QCQP], DualSolution | None]
PERTURBATIONS = (1e-2, 1e-4)  # relative to the objective's largest coefficient
NEAR_A_BOUND = 0.9
NEWTON_STEPS = 40
LONGEST_STEP = 0.2
CORRECTIONS = 4
LARGE = 100  # variables, beyond which fewer active sets are tried, and no perturbation


def candidates(problem: QCQP, dual: DualSolution, solver: Solver) -> Iterator[tuple[str, Floats]]:
    """Each route's name and point, the simplest first."""
    z = stationary_point(problem, dual.multipliers)
    yield "inverse", z
    yield from (("active set", point) for point in _from_active_sets(problem, dual))

    rng = np.random.default_rng(0)
    # The paper's direction, then a random one in case that is blind to a symmetry.
    directions = np.ones(problem.size), rng.uniform(-1, 1, problem.size)
    slopes = [size * direction for direction in directions for size in PERTURBATIONS]
    for slope in slopes if problem.size <= LARGE else []:
        if perturbed := solver(tilted := problem.with_linear_term(slope)):
            z = stationary_point(tilted, perturbed.multipliers)
            yield "perturbation", z
            yield from (("perturbation", p) for p in _from_active_sets(problem, perturbed))


def polished(problem: QCQP, start: Floats | None) -> Iterator[tuple[str, Floats]]:
    """Not one of the paper's routes: a general local solve, from `start` and from the middle."""
    general = abs(problem.rows).sum(axis=1) > 0
    general[len(general) - problem.size :] = False
    kinds = {"eq": general & problem.equations, "ineq": general & ~problem.equations}
    constraints = [
        {
            "type": kind,
            "fun": lambda z, rows=rows: -problem.values(z)[1][rows],
            "jac": lambda z, rows=rows: -problem.jacobian(z)[rows],
        }
        for kind, rows in kinds.items()
        if rows.any()
    ]

    def objective(z: Floats) -> tuple[float, Floats]:
        half = problem.objective[:, 0] + problem.objective[:, 1:] @ z
        return half[0] + half[1:] @ z, 2 * half[1:]

    middle = np.clip(np.random.default_rng(0).uniform(-0.1, 0.1, problem.size), *problem.sides.T)
    method = "SLSQP" if constraints else "L-BFGS-B"
    for z in [middle] if start is None else [start, middle]:
        with warnings.catch_warnings(action="ignore"):  # an unbounded problem overflows
            found = minimize(
                objective,
                z,
                (),
                method,
                True,
                bounds=problem.sides,
                constraints=constraints,
                tol=1e-14,
            )
        yield "local polish", found.x


def _from_active_sets(problem: QCQP, dual: DualSolution) -> Iterator[Floats]:
    """A row is active if its multiplier exceeds its slack in the SDP.

    Where the dual has a gap, a box's multiplier may be there only to make G definite. So the
    guesses take the active boxes whose bound the point is near, then all of them, then none.
    """
    slack = -(problem.rows @ dual.moments.ravel())
    active = problem.equations | (dual.multipliers > np.abs(slack))
    first_box = len(active) - problem.size
    # The limit of G^-1 F along the central path, which exists even where G is singular.
    centre = np.clip(dual.moments[0, 1:], *problem.sides.T)
    for nearness in (NEAR_A_BOUND, -1, np.inf)[: 2 if problem.size > LARGE else None]:
        guess = active.copy()
        guess[first_box:] &= ~problem.boxed | (np.abs(centre) > nearness)
        z = np.where(guess[first_box:] & problem.boxed, np.copysign(1, centre), centre)
        for _ in range(1 if problem.size > LARGE else CORRECTIONS):
            point, multipliers = _solve_kkt(problem, guess, z, dual.multipliers * guess)
            yield point
            rows, signs = problem.values(point)[1], np.where(problem.equations, 0, multipliers)
            guess = guess.copy()
            if signs.min(initial=0) < -1e-9:
                guess[signs.argmin()] = False
            elif (rows[~guess] > 1e-9).any():
                guess[np.where(guess, -np.inf, rows).argmax()] = True
            else:
                break


def _solve_kkt(
    problem: QCQP, active: Bools, z: Floats, multipliers: Floats
) -> tuple[Floats, Floats]:
    """Newton's method on stationarity and the active rows; least squares where it is singular."""
    n, count = problem.size, int(active.sum())
    reach = LONGEST_STEP if problem.boxed.all() else np.inf
    for _ in range(NEWTON_STEPS if n <= LARGE else NEWTON_STEPS // 5):
        matrix, slopes = 2 * problem.lagrangian(multipliers), problem.jacobian(z)[active]
        residual = np.concatenate(
            [matrix[1:, 1:] @ z + matrix[1:, 0], problem.values(z)[1][active]]
        )
        if not 1e-15 < np.abs(residual).max(initial=0) < 1e12:
            break
        system = np.block([[matrix[1:, 1:], slopes.T], [slopes, np.zeros((count, count))]])
        step = np.linalg.lstsq(system, -residual, rcond=1e-11)[0]
        step /= max(1, np.abs(step[:n]).max() / reach)
        z = z + step[:n]
        multipliers[active] += step[n:]
    return z, multipliers
