"""Branch and bound for a box QP, on the doubly nonnegative bound.

A node is a box. It is mapped to [-1, 1]^k, where k counts the variables that are not yet fixed. In
these coordinates z, the objective is u'Cu with u = (1, z), and the relaxation puts Z for uu'.

Tighten: `box_tightening` removes the parts of the box where no global minimiser can lie.

Bound: first by a tangent plane, which is cheap and settles a convex problem. If that does not
prune the node, by the relaxation of `box_dnn`, resumed from the parent's last iterate.

Improve: the relaxed solution Z is rounded to starts for `coordinate_descent`.

Branch: if Z were uu', then Z_ii - Z_0i^2 would be 0 for every i. The search takes the variable
for which this variance, times its weight |C_i1| + ... + |C_ik|, is largest. If the objective is
concave or linear in it, some minimiser has it at a bound, and the children fix it at either one.
Otherwise they halve its range.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from infimum.arrays import Floats, Ints
from infimum.clock import Clock
from infimum.problems.box_qp import BoxQP
from infimum.quadratic.box_dnn import BoxDNN, WarmStart
from infimum.quadratic.box_tightening import tightened
from infimum.quadratic.coordinate_descent import descend_in_box
from infimum.quadratic.first_order import STARTS_PER_GUESS, FirstOrderSteps, FloorOf
from infimum.quadratic.polishing import polished_in_box
from infimum.quadratic.warm_starts import NO_START, WarmStarts
from infimum.rigorous.eigenvalues import smallest_eigenvalue, surrounded
from infimum.search.frontier import Node
from infimum.search.loop import Incumbent, Limits

FIRST_STARTS = 100  # random points from which the first incumbent is sought
LEAST_VARIANCE = 1e-6  # added to all, so that the weights decide where Z has rank one
TANGENT_ERRORS = 4  # times `BoxQP.rounding`: for the centred matrix, and the tangent's three terms
SQUARED_WIDTH = 4.001  # of [-1, 1], rounded up generously


@dataclass(frozen=True)
class Region:
    """A box, and what the last `bound` left for `branch` and for the children."""

    box: Floats
    warm_start: int = NO_START  # the key of the last relaxation's iterate
    free: Ints | None = None  # the variables that this relaxation had
    variable: int | None = None  # to branch on
    leans_up: bool = False  # whether the relaxed solution has it in the upper half


class BoxSteps(FirstOrderSteps[Region]):
    """The search for a box QP. Making it finds a first incumbent; `search` does the rest.

    `FirstOrderSteps` explains the arguments. By default, `value_of` evaluates `problem` itself.

    >>> problem = BoxQP.on_unit_box([[1, -3], [0, 1]], [0.5, 0])
    >>> found = BoxSteps(problem, Limits(gap=1e-6)).search()
    >>> found.status, found.incumbent.value, found.incumbent.point.tolist()
    ('optimal', -0.5, [1.0, 1.0])
    """

    def __init__(
        self,
        problem: BoxQP,
        limits: Limits,
        value_of: Callable[[Floats], float] | None = None,
        floor_of: FloorOf | None = None,
    ) -> None:
        super().__init__(
            Region(problem.sides), problem.size, limits, value_of or problem.value, floor_of
        )
        self.problem = problem
        self.rounding = problem.rounding(problem.sides)  # that the bound of the root loses
        self._warm_starts = WarmStarts[WarmStart]()
        self._rng = np.random.default_rng(0)
        lower, upper = problem.sides.T
        self._descend(self._rng.uniform(lower, upper, (FIRST_STARTS, problem.size)))

    def tighten(self, node: Node[Region], incumbent: Incumbent) -> Region | None:
        box = tightened(self.problem, node.region.box)
        return None if box is None else replace(node.region, box=box)

    def bound(self, region: Region, incumbent: Incumbent) -> tuple[float, Region]:
        box = region.box
        error = self.problem.rounding(box)
        matrix, free = self.problem.centred(box)
        if len(free) == 0:  # the box is one point, and the matrix holds its value
            self._descend(np.array([box[:, 0]]))
            return matrix[0, 0] - error, Region(box)

        u = _tangent_point(matrix, self.limits.clock)
        bound = -math.inf if u is None else self._tangent_bound(matrix, u) - TANGENT_ERRORS * error
        if self.prunes(bound):
            return bound, Region(box)

        relaxation = BoxDNN(matrix, self.problem.concave[free], self._resumed(region, free))
        guess = partial(self._guess, relaxation, box, free)
        bound = max(bound, self.iterate(relaxation, error, guess))
        if self.prunes(bound):
            return bound, Region(box)

        relaxed = relaxation.splitting.primal
        chosen = _least_decided(matrix, relaxed)
        key = self._warm_starts.remember(relaxation.warm_start())
        return bound, Region(box, key, free, int(free[chosen]), relaxed[0, chosen + 1] > 0)

    def branch(self, region: Region) -> list[Region]:
        if region.variable is None:
            return []
        lower, upper = region.box[region.variable]
        middle = (lower + upper) / 2
        if self.problem.concave[region.variable]:
            low_side, high_side = (lower, lower), (upper, upper)
        elif lower < middle < upper:
            low_side, high_side = (lower, middle), (middle, upper)
        else:
            return []
        low, high = region.box.copy(), region.box.copy()
        low[region.variable], high[region.variable] = low_side, high_side
        promising_last = [low, high] if region.leans_up else [high, low]
        return [replace(region, box=box) for box in promising_last]

    def _tangent_bound(self, matrix: Floats, u: Floats) -> float:
        """A bound on f(z) = u'Cu for z in [-1, 1]^k, which is exact if f is convex.

        Let u = (1, s) be a local minimiser, g the gradient there and B the quadratic part of C:

            f(z) = f(s) + g'(z - s) + (z - s)'B(z - s)
                >= f(s) - g's - sum of |g_i| + 4 k min(0, smallest eigenvalue of B).
        """
        gradient = 2 * matrix[1:] @ u
        lowest_on_plane = u @ matrix @ u - gradient @ u[1:] - np.abs(gradient).sum()
        curvature = min(smallest_eigenvalue(surrounded(matrix[1:, 1:], 0.0)), 0)
        return float(lowest_on_plane + SQUARED_WIDTH * len(gradient) * curvature)

    def _resumed(self, region: Region, free: Ints) -> WarmStart | None:
        """The parent's last iterate, without the variables that have been fixed since."""
        start = self._warm_starts.recall(region.warm_start)
        if start is None or region.free is None:
            return None
        still_free = np.isin(region.free, free)
        return start.restricted(np.append(True, still_free))  # row 0 belongs to u_0

    def _guess(self, relaxation: BoxDNN, box: Floats, free: Ints) -> None:
        """Descend from roundings of Z = FF'.

        Each row of F is a vector for one entry of u. A random hyperplane gives a vertex of the box:
        u_i is 1 if its vector lies on the same side as that of u_0, and else -1. One more start is
        the relaxation's own estimate of u, which is row 0 of Z.
        """
        factor = relaxation.splitting.factor
        normals = self._rng.standard_normal((factor.shape[1], STARTS_PER_GUESS))
        heights = factor @ normals
        vertices = np.sign(heights[1:] * heights[0]).T
        estimate = factor[1:] @ factor[0]
        centred = np.vstack([vertices, estimate]).clip(-1, 1)

        starts = np.tile(box[:, 0], (len(centred), 1))
        starts[:, free] += (1 + centred) / 2 * (box[free, 1] - box[free, 0])
        self._descend(starts)

    def _descend(self, starts: Floats) -> None:
        """Descend from each start within the whole problem, and offer the best end point."""
        matrix, sides = self.problem.matrix, self.problem.sides
        values = descend_in_box(matrix, sides, starts)
        if values.min() < self.best.value:
            x = polished_in_box(matrix, sides, starts[np.argmin(values)], self.limits.clock)
            self.offer(x, self.problem.value(x))


def _least_decided(matrix: Floats, relaxed: Floats) -> int:
    """The free variable to branch on, counted from 0."""
    variances = np.diag(relaxed)[1:] - relaxed[0, 1:] ** 2
    weights = np.abs(matrix[1:, 1:]).sum(axis=1)
    return int(np.argmax((variances.clip(0) + LEAST_VARIANCE) * weights))


def _tangent_point(matrix: Floats, clock: Clock) -> Floats | None:
    """A local minimiser u of u'Cu. None if that is plainly not convex, so not worth the work."""
    if np.diag(matrix)[1:].min() < 0:
        return None
    sides = np.tile([-1.0, 1.0], (len(matrix) - 1, 1))
    starts = np.zeros((1, len(sides)))
    descend_in_box(matrix, sides, starts)
    return np.append(1, polished_in_box(matrix, sides, starts[0], clock))
