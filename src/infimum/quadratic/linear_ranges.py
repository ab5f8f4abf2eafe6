"""The range of each variable under all the linear constraints together.

One constraint at a time, as in `rigorous.linear_rows`, a dense system narrows a box very little:
each row has many terms that could make up for any one of them. So each end of the box is found by
a linear program, which minimises or maximises the variable. That pays because the doubly
nonnegative bound multiplies the bounds with each other, and these products gain twice from a
narrower box. An end that some earlier solution has reached cannot move, and needs no program.
"""

import numpy as np

from infimum.arrays import Floats
from infimum.clock import Clock
from infimum.problems.dense_qcqp import DenseQCQP
from infimum.rigorous.safe_lp import Rows
from infimum.rigorous.small_lp import SmallLP

NEAR = 1e-3  # of a variable's range; a solution this close to an end counts as reaching it
SIGNS = (1.0, -1.0)  # of the cost that finds the lower end, and the upper


class LinearRanges:
    """Narrows boxes by the linear constraints of one problem, safely despite rounding."""

    def __init__(self, problem: DenseQCQP, clock: Clock) -> None:
        self.clock = clock
        linear = problem.linear
        constants, slopes = linear.functions[:, 0], linear.functions[:, 1:]
        self._rows = Rows.with_pattern([np.flatnonzero(row).tolist() for row in slopes])
        self._rows.values[:] = slopes[slopes != 0]
        self._rows.lower[:] = -(constants + linear.errors)
        self._rows.upper[:] = np.where(linear.equations, linear.errors - constants, np.inf)
        widths = problem.box[:, 1] - problem.box[:, 0]
        self.duals: list[Floats] = []
        self._lp = SmallLP(np.where(widths > 0, widths, 1.0))

    def narrowed(self, box: Floats) -> Floats | None:
        """A box that holds all points of this one that meet the constraints; None if none does.

        Afterwards `duals` has the multipliers that moved an end. The last ones explain a None.
        """
        self.duals = []
        if len(self._rows.lower) <= 1:  # `implied_box` is exact for a single row
            return box
        self._lp.load(self._rows, box)
        box = box.copy()
        near = NEAR * (box[:, 1:] - box[:, :1])
        reached = np.zeros(box.shape, dtype=bool)
        for variable, end in np.ndindex(box.shape):
            if reached[variable, end] or self.clock.expired:
                continue
            found = self._lp.minimize(variable, SIGNS[end], self.clock.remaining)
            if found.bound > SIGNS[end] * box[variable, end]:
                self.duals.append(self._lp.ray if found.duals is None else found.duals)
            if end == 0:
                box[variable, 0] = max(box[variable, 0], found.bound)
            else:
                box[variable, 1] = min(box[variable, 1], -found.bound)
            if box[variable, 0] > box[variable, 1]:
                return None
            if found.point is not None:
                reached |= np.abs(box - found.point[:, None]) <= near
        return box
