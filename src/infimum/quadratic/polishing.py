"""An active-set method that finishes what coordinate descent began.

Coordinate steps crawl where the matrix is ill-conditioned. But once it is known which variables
are at a bound, one Newton step on the others reaches the stationary point of that face. So:

1. Take the Newton step on the current face, if it leads downhill.
2. If a bound blocks it, stop there. That variable joins those at a bound; go back to 1.
3. Otherwise take coordinate steps, which may release a variable from its bound, and go back to 1.

It ends when a pass through 3 no longer lowers the value.
"""

import math

import numpy as np

from infimum.arrays import Floats
from infimum.clock import Clock
from infimum.problems.matrices import value_at
from infimum.quadratic.coordinate_descent import ROUGH_SWEEPS, descend_in_box, descend_in_simplex

MAX_STEPS = 10  # per variable
NEGLIGIBLE_GAIN = 1e-13  # relative; about what rounding does to a value
OVERSHOOT = 1 + 1e-14  # so that a blocked step, once clipped, ends exactly on its bound
RIDGE = 1e-14  # relative to the norm of the matrix


def polished_in_box(matrix: Floats, sides: Floats, x: Floats, clock: Clock) -> Floats:
    """A local minimiser of u'Mu within `sides`, found from `x`."""
    x = x.clip(sides[:, 0], sides[:, 1])
    value = math.inf
    for _ in range(MAX_STEPS * len(x)):
        share = _step_in_box(matrix, sides, x)
        if share == 1:
            before, value = value, value_at(matrix, x)
            if value >= before - NEGLIGIBLE_GAIN * abs(value):
                break
            descend_in_box(matrix, sides, x[None])
        if clock.expired:
            break
    return x


def polished_in_simplex(matrix: Floats, y: Floats, clock: Clock) -> Floats:
    """A local minimiser of y'Qy on the unit simplex, found from `y`."""
    y = y.clip(0) / y.clip(0).sum()
    value = math.inf
    for _ in range(MAX_STEPS * len(y)):
        share = _step_in_simplex(matrix, y)
        if share == 1:
            before, value = value, float(y @ matrix @ y)
            if value >= before - NEGLIGIBLE_GAIN * abs(value):
                break
            descend_in_simplex(matrix, y[None], ROUGH_SWEEPS)
        if clock.expired:
            break
    return y


def _step_in_box(matrix: Floats, sides: Floats, x: Floats) -> float:
    """Move `x` in place. Returns the share of the step that was taken; 1 if nothing blocked it."""
    inside = np.flatnonzero((sides[:, 0] < x) & (x < sides[:, 1]))
    slopes = matrix[inside + 1] @ np.append(1, x)
    step = _newton_step(matrix[np.ix_(inside + 1, inside + 1)], slopes)
    if not step @ slopes < 0:
        return 1.0
    lower, upper = sides[inside].T
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        room = np.where(step > 0, upper, lower) - x[inside]
        share = min(np.abs(room / step).min(), 1)
    x[inside] = (x[inside] + share * OVERSHOOT * step).clip(lower, upper)
    return share


def _step_in_simplex(matrix: Floats, y: Floats) -> float:
    """Move `y` in place. Returns the share of the step that was taken; 1 if nothing blocked it."""
    support = np.flatnonzero(y)
    slopes = matrix[support] @ y
    block = matrix[np.ix_(support, support)]
    # The last variable of the support takes up the others' steps, so that the sum stays 1.
    along_edges = block[:-1, :-1] - block[-1:, :-1] - block[:-1, -1:] + block[-1, -1]
    step = _newton_step(along_edges, slopes[:-1] - slopes[-1])
    step = np.append(step, -step.sum())
    if not step @ slopes < 0:
        return 1.0
    share = 1 / max((-step / y[support]).max(), 1)
    y[support] = (y[support] + share * OVERSHOOT * step).clip(0)
    y /= y.sum()
    return share


def _newton_step(block: Floats, slopes: Floats) -> Floats:
    """A tiny ridge turns a flat direction into a long step, which a bound then ends."""
    diagonal = np.abs(np.diag(block))
    units = 1 / np.sqrt(np.where(diagonal > 0, diagonal, 1))  # so the ridge suits each variable
    block = units[:, None] * block * units
    ridge = RIDGE * np.abs(block).sum(axis=1).max(initial=0)
    try:
        return units * np.linalg.solve(block + ridge * np.eye(len(block)), -units * slopes)
    except np.linalg.LinAlgError:
        return np.zeros_like(slopes)
