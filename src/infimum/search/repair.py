"""From a point that is nearly feasible to one that is feasible up to rounding.

Numerical solvers stop at an absolute tolerance, while `algebra.feasibility` asks for a relative
one. Two steps close the difference:

1. A variable that is nearly 0, or nearly at a bound, is put exactly there. Nothing else can meet
   x y = 0, or bring an objective such as x^2 to its true minimum.
2. Newton's method moves the others, as little as it can, onto the constraints that are missed.

How near is "nearly" cannot be known, so several versions of the point are offered. None is trusted.
"""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from infimum.arrays import EPSILON, Bools, Floats

NEARLY = (1e-6, 1e-11, 0.0)  # in units of the variable; the last leaves the point as it is
MAX_STEPS = 60  # at a double root each step only halves the distance
PROGRESS = 0.7  # a step must leave no more than this share of the miss
MAX_ENTRIES = 2e6  # of a dense Jacobian
PIVOT = 0.01  # of the largest entry in its column; a stricter rule would fill the factors
DAMPING = 1e-13  # keeps a sparse step's equations regular where constraints depend on each other


class Repair:
    """Repairs points for one set of constraints.

    Args:
        sides: The bounds of the variables, a row each.
        units: Of the variables.
        ranges: The sides of the constraints, a row each.
        values: Gives the constraints' values at a point.
        jacobian: Gives their gradients, a row each.
        held: Marks the variables that Newton's method must not move, such as integers.
        is_sparse: Whether it gives them as a sparse array.
    """

    def __init__(
        self,
        sides: Floats,
        units: Floats,
        ranges: Floats,
        values: Callable[[Floats], Floats],
        jacobian: Callable[[Floats], Any],
        held: Bools | None = None,
        is_sparse: bool = False,
    ) -> None:
        self.movable = np.ones(len(sides), dtype=bool) if held is None else ~held
        self.lower, self.upper = sides.T
        self.units = np.minimum(units, self.upper - self.lower)
        self.ranges = ranges
        self.values = values
        self.jacobian = jacobian
        self.is_sparse = is_sparse

    def versions(self, x: Floats) -> Iterator[Floats]:
        """Repaired points near x, those with the most exact zeros and bounds first."""
        previous, is_met = None, False
        for nearly in NEARLY:
            start = self._snapped(x, nearly)
            if previous is None or (start != previous).any():
                projected, is_met = self._projected(start)
                yield self._snapped(projected, min(nearly, EPSILON))
            previous = start
        if not is_met:
            yield self._projected(x, keep_inside=True)[0]

    def _snapped(self, x: Floats, nearly: float) -> Floats:
        for target in self.lower, self.upper, np.clip(0, self.lower, self.upper):
            x = np.where(np.abs(x - target) <= nearly * self.units, target, x)
        return x

    @np.errstate(all="ignore")  # a function may be undefined or infinitely steep
    def _projected(self, x: Floats, keep_inside: bool = False) -> tuple[Floats, bool]:
        """Newton's method, which holds each constraint that it has once seen missed.

        With `keep_inside`, a variable moves the less the nearer it is to a bound, so that the steps
        are not cut short there. Returns the point, and whether it meets the constraints.
        """
        entries = len(x) * len(self.ranges)
        if entries == 0 or (entries > MAX_ENTRIES and not self.is_sparse):
            return x, entries == 0
        lower, upper = self.ranges.T
        held = lower == upper
        distance = np.inf
        for _ in range(MAX_STEPS):
            values = self.values(x)
            misses = np.clip(values, lower, upper) - values
            if not misses.any():
                return x, True
            if not np.isfinite(misses).all():
                break
            newly_missed = (misses != 0) & ~held
            held = held | newly_missed
            free = self.movable & (self.lower < x) & (x < self.upper) & (x != 0)
            reach = np.minimum(self.units + np.abs(x), self.upper - self.lower)[free]
            if keep_inside:
                reach = np.minimum(reach, np.minimum(x - self.lower, self.upper - x)[free])
            slopes = self.jacobian(x)[held][:, free]
            noise = EPSILON * abs(slopes) @ np.abs(x[free])  # not finite if some slope is not
            if not (free.any() and np.isfinite(noise).all()):
                break
            if (np.abs(misses[held]) <= noise).all():
                return x, True
            slopes = slopes * reach
            norms = abs(slopes).max(axis=1)
            if self.is_sparse:
                norms = norms.toarray()
            norms[norms == 0] = np.inf  # no free variable can mend this row
            before, distance = distance, np.abs(misses[held] / norms).max()
            if distance == 0 or (distance > PROGRESS * before and not newly_missed.any()):
                break
            step = _shortest_step(slopes / norms[:, None], misses[held] / norms)
            x = x.copy()
            x[free] = np.clip(x[free] + reach * step, self.lower[free], self.upper[free])
        return x, False


def _shortest_step(slopes: Any, misses: Floats) -> Floats:
    """The shortest d with slopes d = misses, in the sense of least squares."""
    if not sparse.issparse(slopes):
        return np.linalg.lstsq(slopes, misses)[0]
    rows, columns = slopes.shape
    blocks = [[sparse.eye_array(columns), slopes.T], [slopes, -DAMPING * sparse.eye_array(rows)]]
    try:
        factors = splu(sparse.block_array(blocks, format="csc"), diag_pivot_thresh=PIVOT)
    except RuntimeError:  # singular despite the damping
        return np.zeros(columns)
    return np.nan_to_num(factors.solve(np.concatenate([np.zeros(columns), misses]))[:columns])
