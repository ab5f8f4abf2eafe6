"""Branch and bound for a quadratic under constraints, on the doubly nonnegative bound.

A node is a box. It is mapped to [-1, 1]^n, where the objective is u'Cu with u = (1, z), and the
relaxation puts Z for uu'. Z behaves like the second moments of a random point: row 0 is its mean,
and Z_ij - Z_0i Z_0j its covariance. The relaxation is exact if the covariance is 0.

Tighten: the linear constraints narrow the box, first one at a time and then together.

Bound: by the relaxation of `constrained_dnn`, resumed from the parent's last iterate.

Improve: `constrained_descent` starts from the mean. As the boxes shrink, the means come to lie in
all parts of the feasible set that could hold a better point.

Branch: halve the variable whose covariances cost the bound most. The relaxation also proves

    u'Cu >= bound + g (1 - z_i^2)

for a multiplier g >= 0. So only points with z_i^2 >= 1 - (incumbent - bound) / g can beat the
incumbent. Where that is positive, the children leave out the middle of the range. This is
tightening by reduced costs, and comes close to fixing the variable at either bound.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from infimum.arrays import EPSILON, Floats
from infimum.problems.dense_qcqp import Centred, DenseQCQP
from infimum.problems.matrices import value_at
from infimum.quadratic.constrained_descent import Descent
from infimum.quadratic.constrained_dnn import ConstrainedDNN, WarmStart
from infimum.quadratic.first_order import FirstOrderSteps, FloorOf
from infimum.quadratic.linear_ranges import LinearRanges
from infimum.quadratic.warm_starts import NO_START, WarmStarts
from infimum.rigorous.linear_rows import implied_box
from infimum.search.frontier import Node
from infimum.search.loop import Incumbent, Limits

ROUNDING_OF_CUTS = 10  # the root's bound loses about this many times the objective's own rounding
FIRST_STARTS = 10  # at most, until one of them ends at a feasible point
FIRST_SHARE = 0.25  # of the time that is left, for those starts
WAIT = 1.3  # the next local solve is due when the number of guesses has grown by this factor
MAX_WAIT = 40  # or by this number
PROMISING_MISS = 1e-4  # a mean that beats the incumbent and misses no more gets a solve at once
WORTHWHILE = 1e-3  # of the gap; a point that gains less is not worth checking in the model

LEAST_BLAME = 1e-6  # times a variable's weight, so that the weights decide where Z has rank one
MARGIN = 1e-9  # of a range; far more than rounding can move the ends of the part left out


@dataclass(frozen=True)
class Region:
    """A box, and what the last `bound` left for `branch` and for the children."""

    box: Floats
    warm_start: int = NO_START  # the key of the last relaxation's iterate
    variable: int = 0  # to branch on
    parts: tuple[tuple[float, float], ...] = ()  # its ranges in the children, the best last


class ConstrainedSteps(FirstOrderSteps[Region]):
    """The search for a dense QCQP. Making it looks for a first incumbent, which `search` needs.

    `FirstOrderSteps` explains the arguments. `value_of` must be infinite at an infeasible point.
    """

    patience = 2
    root_patience = 8

    def __init__(
        self,
        problem: DenseQCQP,
        limits: Limits,
        value_of: Callable[[Floats], float],
        floor_of: FloorOf | None = None,
    ) -> None:
        super().__init__(Region(problem.box), problem.size, limits, value_of, floor_of)
        self.problem = problem
        self.rounding = ROUNDING_OF_CUTS * problem.centred(problem.box).rounding
        self._inequalities = problem.linear.one_sided()
        self._ranges = LinearRanges(problem, limits.clock)
        self._descent = Descent(problem, limits.clock)
        self._warm_starts = WarmStarts[WarmStart]()
        self._guesses, self._next_solve = 0, 1.0

        rng = np.random.default_rng(0)
        start = problem.box.mean(axis=1)
        with limits.clock.share(FIRST_SHARE):
            for _ in range(FIRST_STARTS):
                self._descend(start)
                if self.best.point is not None or limits.clock.expired:
                    break
                start = rng.uniform(*problem.box.T)

    def tighten(self, node: Node[Region], incumbent: Incumbent) -> Region | None:
        box = implied_box(self._inequalities, node.region.box)
        if box is not None:
            box = self._ranges.narrowed(box)
        return None if box is None else replace(node.region, box=box)

    def bound(self, region: Region, incumbent: Incumbent) -> tuple[float, Region]:
        centred = self.problem.centred(region.box)
        relaxation = ConstrainedDNN(centred, self._warm_starts.recall(region.warm_start))
        guess = partial(self._guess, relaxation, centred)
        bound = self.iterate(relaxation, centred.rounding, guess)
        if self.prunes(bound):
            return bound, Region(region.box)

        variable = _to_split(region.box, centred, relaxation)
        if variable is None:
            self._descend(centred.middle)
            return bound, Region(region.box)
        parts = self._parts(region.box, variable, centred, relaxation)
        key = self._warm_starts.remember(relaxation.warm_start())
        return bound, Region(region.box, key, variable, parts)

    def branch(self, region: Region) -> list[Region]:
        children = []
        for part in region.parts:
            box = region.box.copy()
            box[region.variable] = part
            children.append(Region(box, region.warm_start))
        return children

    def _parts(
        self, box: Floats, variable: int, centred: Centred, relaxation: ConstrainedDNN
    ) -> tuple[tuple[float, float], ...]:
        """Two ranges that hold all values of the variable which could beat the incumbent."""
        lower, upper = box[variable]
        middle, radius = centred.middle[variable], centred.radius[variable]
        left = right = middle

        bound, concavity = self._parabola(variable, centred, relaxation)
        room = max(self.best.value - bound, 0) + 2 * EPSILON * abs(bound)
        if concavity * (1 - MARGIN) > room:
            hole = radius * math.sqrt(1 - MARGIN - room / concavity)
            left = float(np.clip(math.nextafter(middle - hole, math.inf), lower, middle))
            right = float(np.clip(math.nextafter(middle + hole, -math.inf), middle, upper))
        low, high = (lower, left), (right, upper)
        return (low, high) if relaxation.relaxed[0, variable + 1] > 0 else (high, low)

    def _parabola(
        self, variable: int, centred: Centred, relaxation: ConstrainedDNN
    ) -> tuple[float, float]:
        """A bound and the multiplier g, which must belong to one and the same iterate."""
        return relaxation.bound() - centred.rounding, relaxation.concavities()[variable]

    def _guess(self, relaxation: ConstrainedDNN, centred: Centred) -> None:
        """Descend from the relaxation's mean, if that is due or promising."""
        self._guesses += 1
        mean = centred.middle + centred.radius * relaxation.relaxed[0, 1:].clip(-1, 1)
        tolerance = self.limits.tolerance(self.best.value, self.best.floor)
        beats = value_at(self.problem.objective, mean) < self.best.value - tolerance / 2
        if beats and self._descent.miss(mean) <= PROMISING_MISS:
            self._descend(mean)
        elif self._guesses >= self._next_solve:
            self._next_solve = min(self._guesses * WAIT, self._guesses + MAX_WAIT)
            self._descend(mean)

    def _descend(self, start: Floats) -> None:
        """Solve locally within the whole problem, and offer the end point."""
        end = self._descent.descended(start)
        if end is None:
            return
        best = self.best
        least_gain = WORTHWHILE * self.limits.tolerance(best.value, best.floor)
        mark = math.inf if best.point is None else best.value - least_gain
        for x in self._descent.repaired(end):
            value = value_at(self.problem.objective, x)
            if value < mark:
                self.offer(x, value)
            if self.best is not best:
                return


def _to_split(box: Floats, centred: Centred, relaxation: ConstrainedDNN) -> int | None:
    """The variable to branch on. None if no range can be split."""
    divisible = (box[:, 0] < centred.middle) & (centred.middle < box[:, 1])
    if not divisible.any():
        return None
    cost = np.abs(centred.objective[1:]).sum() / len(box)
    scores = relaxation.blame() + LEAST_BLAME * (cost or 1) * relaxation.shares
    return int(np.argmax(np.where(divisible, scores, -np.inf)))
