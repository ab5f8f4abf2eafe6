"""A local solver with very cheap steps: the augmented Lagrangian method, on the tape.

To minimise f(x) with each g_i(x) in a range R_i, it minimises within the variables' bounds

    L(x) = f(x) + sum over i of (rho / 2) dist(g_i(x) + y_i / rho, R_i)^2 - y_i^2 / (2 rho),

for multipliers y and a penalty rho. After each round, y_i becomes the derivative of its term by
g_i, and rho grows unless the constraints are met much better than before.

L is minimised by the quasi-Newton method L-BFGS, with steps projected on the bounds. A step costs
one pass along the tape and one back, and factors no matrix. So a solve takes a small part of the
time of the other local solvers, and is not troubled by constraints that depend on each other. It
is poor on a badly conditioned model. Variables and functions are measured in their units.
"""

from typing import NamedTuple

import numpy as np

from infimum.algebra.tape import Tape, node_values, sweep_back
from infimum.arrays import Bools, Floats, Ints
from infimum.clock import Clock
from infimum.jit import kernel

ROUNDS = 30
ACCURACY = 1e-6  # the miss at which a solve ends
PROGRESS = 0.4  # unless the miss falls to this share in a round, rho grows
GROWTH = 4.0  # by this factor
STUCK = 0.9  # a round that leaves this share of the miss is stuck
MAX_STUCK = 3  # so many such rounds in a row end a solve

# The projected gradient at which a round ends. It falls by a factor from each round to the next.
FIRST_TOLERANCE = 1e-3
TIGHTENING = 0.2
LAST_TOLERANCE = 1e-5

MEMORY = 8  # pairs of steps and changes of the gradient
BASE_STEPS = 100  # of one round
STEPS_PER_VARIABLE = 2
SUFFICIENT = 1e-4  # the share of the predicted decrease that a step must bring
SHORTENING = 0.3  # a step that fails is tried again at this share of its length
MAX_SHORTENINGS = 20
CURVED = 1e-10  # a pair with less curvature, relative to its change of the gradient, is not kept
STEEPEST = 1e8  # stands in for a larger or infinite derivative

# Work, in the microseconds of `LocalSolver.work`.
ROUND_WORK = 60
PASS_WORK = 2  # along the tape and back
PASS_WORK_PER_ENTRY = 0.01
PASS_WORK_PER_VARIABLE = 0.04
LONGEST_ROUND = 1e5  # so that the clock is looked at often enough


class Problem(NamedTuple):
    """What stays the same in all solves. The first of the `outputs` is the objective's node."""

    outputs: Ints
    ranges: Floats  # of the constraints
    sides: Floats  # of the variables


class End(NamedTuple):
    """Where a solve ended, and the most by which it misses a constraint, in that one's units."""

    point: Floats
    miss: float


class AugmentedLagrangian:
    """Solves one problem from any start. `work` estimates the time of all solves, from counts."""

    def __init__(self, tape: Tape, problem: Problem, clock: Clock) -> None:
        self.tape, self.problem, self.clock = tape, problem, clock
        self.work = 0.0
        entries = len(tape.kind) + len(tape.term)
        self._pass_work = PASS_WORK + PASS_WORK_PER_ENTRY * entries
        self._pass_work += PASS_WORK_PER_VARIABLE * tape.size
        steps = BASE_STEPS + STEPS_PER_VARIABLE * tape.size
        self._steps = min(steps, 1 + int(LONGEST_ROUND / self._pass_work))

    def solve(self, start: Floats, rho: float, cutoff: float = np.inf) -> End | None:
        """The end of a solve; None if it is given up, since its value will exceed `cutoff`."""
        tape, problem = self.tape, self.problem
        x, y = np.clip(start, *problem.sides.T), np.zeros(len(problem.ranges))
        miss, tolerance, stuck = np.inf, FIRST_TOLERANCE, 0
        for _ in range(ROUNDS):
            before = miss
            value, miss, passes, is_level = _round(tape, problem, x, y, rho, tolerance, self._steps)
            self.work += ROUND_WORK + passes * self._pass_work
            # Near a local minimum, the least value of L is no more than that minimum's.
            if not value < np.inf or (is_level and value * tape.unit[problem.outputs[0]] > cutoff):
                return None
            stuck = stuck + 1 if miss > max(STUCK * before, ACCURACY) else 0
            is_done = miss <= ACCURACY and tolerance == LAST_TOLERANCE
            if is_done or stuck == MAX_STUCK or self.clock.expired:
                break
            if miss > max(PROGRESS * before, ACCURACY):
                rho *= GROWTH
            tolerance = max(TIGHTENING * tolerance, LAST_TOLERANCE)
        return End(x, miss)


@kernel
def _round(
    tape: Tape, problem: Problem, x: Floats, y: Floats, rho: float, tolerance: float, steps: int
) -> tuple[float, float, int, bool]:
    """Minimise L and update the multipliers, both in place.

    Returns:
        L, the largest miss, the number of passes, and whether the gradient met the tolerance.
    """
    n, sides, units = len(x), problem.sides, tape.unit
    moves, changes, curvatures = np.empty((MEMORY, n)), np.empty((MEMORY, n)), np.empty(MEMORY)
    slopes, new_slopes, direction, trial = np.empty(n), np.empty(n), np.empty(n), np.empty(n)
    new_y, is_free = np.empty(len(y)), np.empty(n, dtype=np.bool_)
    value = _lagrangian(tape, problem, x, y, rho, slopes, new_y)
    pairs, passes, is_level = 0, 2, False
    for _ in range(steps):
        steepest = _steepest_descent(x, sides, slopes, is_free, direction)
        is_level = steepest <= tolerance
        if is_level or not value < np.inf:
            break
        _apply_inverse_hessian(moves, changes, curvatures, pairs, direction)

        # Shorten the step until it lowers L by enough.
        length = 1.0 if pairs > 0 else 1 / (rho + steepest)
        new_value = np.inf
        for _ in range(MAX_SHORTENINGS):
            predicted = 0.0
            for j in range(n):
                step = length * direction[j] * units[j] if is_free[j] else 0.0
                trial[j] = min(max(x[j] + step, sides[j, 0]), sides[j, 1])
                predicted += slopes[j] * (trial[j] - x[j]) / units[j]
            new_value = _lagrangian(tape, problem, trial, y, rho, new_slopes, new_y)
            passes += 1
            if new_value < value + SUFFICIENT * min(predicted, 0.0):
                break
            length *= SHORTENING
        if not new_value < value:
            if pairs == 0:
                break
            pairs = 0  # forget them, and try the steepest descent
            continue

        # Take the step, and remember it with the change of the gradient.
        slot, curvature, square = pairs % MEMORY, 0.0, 0.0
        for j in range(n):
            moves[slot, j] = (trial[j] - x[j]) / units[j]
            changes[slot, j] = new_slopes[j] - slopes[j] if trial[j] != x[j] else 0.0
            curvature += moves[slot, j] * changes[slot, j]
            square += changes[slot, j] * changes[slot, j]
            x[j], slopes[j] = trial[j], new_slopes[j]
        curvatures[slot], value = curvature, new_value
        pairs = pairs + 1 if curvature > CURVED * square else 0

    _lagrangian(tape, problem, x, y, rho, slopes, new_y)
    return value, _update_multipliers(y, new_y, rho), passes, is_level


@kernel
def _steepest_descent(
    x: Floats, sides: Floats, slopes: Floats, is_free: Bools, direction: Floats
) -> float:
    """Mark the variables that can move downhill, and write that way. Returns the largest slope."""
    steepest = 0.0
    for j in range(len(x)):
        is_free[j] = x[j] > sides[j, 0] if slopes[j] > 0 else x[j] < sides[j, 1]
        direction[j] = -slopes[j] if is_free[j] else 0.0
        steepest = max(steepest, abs(direction[j]))
    return steepest


@kernel
def _update_multipliers(y: Floats, new_y: Floats, rho: float) -> float:
    """Overwrite y. Returns the largest miss, as a multiplier changes by rho times its miss."""
    miss = 0.0
    for i in range(len(y)):
        miss = max(miss, abs(new_y[i] - y[i]) / rho)
        y[i] = new_y[i]
    return miss


@kernel
def _apply_inverse_hessian(
    moves: Floats, changes: Floats, curvatures: Floats, pairs: int, direction: Floats
) -> None:
    """The two loops of L-BFGS, in place, over the latest of so many pairs."""
    if pairs == 0:
        return
    weights, oldest, latest = np.empty(MEMORY), max(0, pairs - MEMORY), (pairs - 1) % MEMORY
    for pair in range(pairs - 1, oldest - 1, -1):
        slot = pair % MEMORY
        weights[slot] = _inner(moves[slot], direction) / curvatures[slot]
        for j in range(len(direction)):
            direction[j] -= weights[slot] * changes[slot, j]
    scale = curvatures[latest] / _inner(changes[latest], changes[latest])
    for j in range(len(direction)):
        direction[j] *= scale
    for pair in range(oldest, pairs):
        slot = pair % MEMORY
        weight = weights[slot] - _inner(changes[slot], direction) / curvatures[slot]
        for j in range(len(direction)):
            direction[j] += weight * moves[slot, j]


@kernel
def _inner(a: Floats, b: Floats) -> float:
    total = 0.0
    for j in range(len(a)):
        total += a[j] * b[j]
    return total


@kernel
def _lagrangian(
    tape: Tape, problem: Problem, x: Floats, y: Floats, rho: float, slopes: Floats, new_y: Floats
) -> float:
    """L at x, or infinity if it is undefined. Writes its gradient, and the next multipliers."""
    values, objective = node_values(tape, x), problem.outputs[0]
    adjoint = np.zeros(len(values))
    total = values[objective] / tape.unit[objective]
    adjoint[objective] = 1 / tape.unit[objective]
    for i in range(len(y)):
        k = problem.outputs[i + 1]
        shifted = values[k] + y[i] / rho * tape.unit[k]
        nearest = min(max(shifted, problem.ranges[i, 0]), problem.ranges[i, 1])
        new_y[i] = rho * (shifted - nearest) / tape.unit[k]
        total += (new_y[i] * new_y[i] - y[i] * y[i]) / (2 * rho)
        adjoint[k] += new_y[i] / tape.unit[k]
    sweep_back(tape, values, adjoint, len(values) - 1)
    for j in range(len(x)):
        slope = adjoint[j] * tape.unit[j]
        slopes[j] = 0.0 if np.isnan(slope) else min(max(slope, -STEEPEST), STEEPEST)
    return total if abs(total) < np.inf else np.inf
