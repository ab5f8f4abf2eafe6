"""The work on the first box, before the loop starts.

1. The bounds of the variables are propagated through the constraints.
2. Local solves look for a first incumbent.
3. The bounds that are still missing are derived, for the points that beat this incumbent.
4. The objective is bounded from that incumbent's multipliers, and for a QCQP by its dual. Either
   may close the gap at once.

If the gap is still open, the root is the one box that linear programs tighten. Below it, they save
fewer nodes than they cost.

Under a time limit, each of these steps gets only a share of the time that is left, so that a first
bound and a search always happen.
"""

import math

import numpy as np

from infimum.arrays import Bools, Floats, Ints
from infimum.duality.bound import root_bound, root_bound_is_affordable
from infimum.duality.rounded_data import row_errors
from infimum.problems.structure import Structure
from infimum.search.loop import Incumbent, Limits, State
from infimum.spatial.formulation import STEP_SHARE, Formulation
from infimum.spatial.linearization import linearization_bound
from infimum.spatial.points.hopping import Hopping
from infimum.spatial.points.incumbents import IncumbentSearch
from infimum.spatial.propagation import PROPAGATION_ROUNDS, forward, propagate
from infimum.spatial.relaxation import Relaxation
from infimum.spatial.rounded_data import magnitudes
from infimum.spatial.tightening import is_affordable, tighten_repeatedly
from infimum.spatial.unbounded.missing_bounds import derive_bounds

MAX_CONFINEMENTS = 20  # each one takes up to 14 digits off a loose bound
SHRUNK = 1e-2  # there is another one if some node has shrunk to this share of its size
MANY_VARIABLES = 5  # with fewer, tightening is too cheap to be worth a test of the gap before it
FIRST_POINT_SHARE = 0.6  # of the remaining time; large, as a solve that is cut short gives nothing


class Root:
    """Prepares one search.

    Args:
        formulation: The model.
        incumbents: Looks for its feasible points.
        nonlinear: Marks the variables that some product or function depends on.
        structure: The model's. Without it there is no dual bound.
        limits: They say which bound closes the gap.

    Attributes:
        relaxation: The linear program. `prepare` makes it only if a search is still needed.
        hopping: Likewise, if the strategy wants it.
    """

    relaxation: Relaxation

    def __init__(
        self,
        formulation: Formulation,
        incumbents: IncumbentSearch,
        nonlinear: Bools,
        structure: Structure | None,
        limits: Limits,
    ) -> None:
        self.formulation = formulation
        self.strategy = formulation.strategy
        self.clock = formulation.clock
        self.incumbents = incumbents
        self.nonlinear = nonlinear
        self.structure = structure
        self.limits = limits
        self.hopping: Hopping | None = None

    def prepare(self, box: Floats) -> State:
        """Narrow the box in place, and return the first incumbent and the first bound."""
        formulation = self.formulation
        is_bounded = bool(np.isfinite(box[: formulation.size]).all())
        if not self._confine(box, is_bounded):
            return State(Incumbent(), math.inf)

        with self.clock.share(FIRST_POINT_SHARE):
            incumbent = self.incumbents.first(box)
        bound = self._linearization_bound(box, incumbent)
        if self.clock.expired or self.limits.prunes(bound, incumbent):
            interval_bound = box[formulation.objective, 0]
            return State(incumbent, min(max(bound, interval_bound), incumbent.value))

        if self.strategy.hopping and not formulation.model.integers:
            incumbent = self._start_hopping(box, incumbent)
        self.relaxation = self._relaxation_within(box)
        if not is_bounded:
            formulation.cut_off(box, incumbent)
            with self.clock.share(STEP_SHARE):
                if not derive_bounds(self.relaxation, box, incumbent):  # nothing beats it
                    return State(incumbent, incumbent.value)
            bound = max(bound, self._linearization_bound(box, incumbent))
        if not self.limits.prunes(bound, incumbent):
            with self.clock.share(STEP_SHARE):
                bound = max(bound, self._dual_bound(box))
        return State(incumbent, min(bound, incumbent.value))

    def tighten_by_programs(self, box: Floats, incumbent: Incumbent) -> bool:
        """Narrow the box in place, unless its bound closes the gap as it is. False if empty."""
        relaxation, variables = self.relaxation, self._worth_tightening(box)
        is_wanted = self.strategy.tightening == "full" and self.strategy.uses_lp
        if not (is_wanted and is_affordable(relaxation, variables)):
            return True
        with self.clock.share(STEP_SHARE):
            if len(variables) >= MANY_VARIABLES and incumbent.point is not None:
                relaxation.load_near(box, incumbent)
                bound = relaxation.minimize(self.formulation.objective).bound
                if self.limits.prunes(bound, incumbent):
                    return True
            return tighten_repeatedly(relaxation, box, variables, incumbent)

    def _worth_tightening(self, box: Floats) -> Ints:
        return np.flatnonzero(self.nonlinear)

    def _confine(self, box: Floats, is_bounded: bool) -> bool:
        """Impose the constraints, again if that shrinks their terms. False if nothing is left.

        `rounded_data` widens each constraint by a share of its terms, so smaller terms let it be
        imposed more tightly.
        """
        formulation, tape = self.formulation, self.formulation.tape
        if not forward(tape, box):
            return False
        for _ in range(MAX_CONFINEMENTS):
            before = magnitudes(tape, box)
            formulation.data.confine(tape, box)
            if is_bounded:
                is_left = formulation.propagate(box)
            else:  # whatever the strategy, since no search is possible without bounds
                is_left = propagate(tape, box, PROPAGATION_ROUNDS)
            if not is_left or (magnitudes(tape, box) >= SHRUNK * before).all():
                break
        return is_left

    def _start_hopping(self, box: Floats, incumbent: Incumbent) -> Incumbent:
        """Set up `hopping`, and turn to it at once if no other solver has found a point."""
        sides = box[: self.formulation.size]
        self.hopping = Hopping(self.formulation.local, sides, self.incumbents.random_start)
        if incumbent.point is not None:
            return incumbent
        with self.clock.share(STEP_SHARE):
            return self.hopping.improve(None, incumbent, search_work=0.0)

    def _relaxation_within(self, box: Floats) -> Relaxation:
        outer = self.formulation.outer
        relaxation = Relaxation(
            self.formulation.tape,
            box,
            outer.other_sides,
            self.clock,
            dense=self.strategy.dense_simplex,
            substitute=self.strategy.substitution,
        )
        outer.attach(relaxation, box)
        return relaxation

    def _linearization_bound(self, box: Floats, incumbent: Incumbent) -> float:
        """The bound of `linearization`, from the multipliers of the best local solve."""
        formulation, local = self.formulation, self.formulation.local
        if not self.strategy.linearization or local.stationary is None:
            return -math.inf
        box = box.copy()
        formulation.cut_off(box, incumbent)
        if not formulation.propagate(box):  # nothing beats the incumbent
            return incumbent.value
        own_box = box[: len(local.tape.kind)]
        return linearization_bound(local.tape, local.outputs, own_box, local.stationary)

    def _dual_bound(self, box: Floats) -> float:
        """The bound of `infimum.duality`, for constraints that are widened as the search's are."""
        model, tape, data = self.formulation.model, self.formulation.tape, self.formulation.data
        is_wanted = self.strategy.dual_bound and root_bound_is_affordable(model)
        if self.structure is None or not is_wanted:
            return -math.inf
        rounding = row_errors(model, data.traces(tape, box)[data.bodies].tolist())
        sides, units = box[: tape.size], tape.unit[: tape.size]
        return root_bound(self.structure, sides, self.clock, units, rounding)
