"""What integer variables add to `spatial.root`.

If `elimination` has a plan, it goes first, and the usual work follows only if it leaves a gap. The
sides of the constraints are rounded by `divisibility`. There are fewer local solves, because their
rounded ends are seldom feasible, and the dives of the search do better.
"""

import numpy as np

from infimum.arrays import Floats, Ints
from infimum.search.loop import Incumbent, State
from infimum.spatial.integers.divisibility import round_sides
from infimum.spatial.integers.formulation import IntegerFormulation
from infimum.spatial.root import Root

ELIMINATION_SHARE = 0.8  # of the remaining time; one that is cut short gives nothing
FIRST_STARTS = 1  # of local solves


class IntegerRoot(Root):
    """Prepares the search of a model with integer variables."""

    formulation: IntegerFormulation

    def prepare(self, box: Floats) -> State:
        elimination = self.formulation.elimination
        if elimination is None:
            return super().prepare(box)
        with self.clock.share(ELIMINATION_SHARE):
            bound, point = elimination.minimize(self.clock)
        best = Incumbent() if point is None else self.formulation.local.better(point, Incumbent())
        if self.limits.prunes(bound, best):
            return State(best, min(bound, best.value))
        start = super().prepare(box)
        if start.incumbent.value < best.value:
            best = start.incumbent
        return State(best, min(max(bound, start.bound), best.value))

    def _confine(self, box: Floats, is_bounded: bool) -> bool:
        formulation, local = self.formulation, self.formulation.local
        if not super()._confine(box, is_bounded):
            return False
        if np.isfinite(box[formulation.integers]).all():  # else a first point must give the bounds
            is_futile = local.is_large and local.integer[self.nonlinear].all()
            self.incumbents.most_first_starts = 0 if is_futile else FIRST_STARTS
        if not self.strategy.divisibility:
            return True
        return round_sides(formulation.problem, formulation.integral, box)

    def _worth_tightening(self, box: Floats) -> Ints:
        """Not those with two values, of which a linear program can seldom rule one out."""
        variables = super()._worth_tightening(box)
        widths = box[variables, 1] - box[variables, 0]
        is_binary = self.formulation.integral[variables] & (widths <= 1)
        return variables[~is_binary]
