"""The steps of the search for a model with integer variables.

Each is the step of `spatial.steps`, and then what whole values add to it. A box whose relaxed
solution has a fractional integer is split there. Any other is split as for a continuous model.

Before all that, `elimination` solves the model outright if it can afford to.

Strong branching and diving bound boxes outside the tree. Each gets a share of the number of nodes,
not of the time, so that a search takes the same course on every machine.
"""

import math
from dataclasses import replace
from functools import partial

import numpy as np

from infimum.algebra.factorable import Factorable
from infimum.algebra.model import Model
from infimum.algebra.scaling import extended_units
from infimum.algebra.tape import compile_tape
from infimum.arrays import Floats, Ints
from infimum.clock import Clock
from infimum.problems.structure import Structure
from infimum.rigorous.intervals import REALS
from infimum.search.frontier import Node
from infimum.search.loop import Incumbent, State
from infimum.spatial.cuts.gomory import add_gomory_cuts
from infimum.spatial.integers.diving import dive
from infimum.spatial.integers.divisibility import round_sides
from infimum.spatial.integers.elimination import Elimination, plan_elimination
from infimum.spatial.integers.exchanges import Exchanges
from infimum.spatial.integers.integrality import (
    fractional,
    integer_indices,
    integral_nodes,
    propagate_integers,
    round_inwards,
    step_off_zero,
    whole_poles,
)
from infimum.spatial.integers.levels import Levels, find_levels
from infimum.spatial.integers.logarithms import add_logarithms
from infimum.spatial.integers.odd_cycles import add_odd_cycles, unit_products
from infimum.spatial.integers.pseudocosts import Pseudocosts, children
from infimum.spatial.integers.rlt_trial import add_if_it_pays
from infimum.spatial.integers.rounding import Completion, rounded
from infimum.spatial.integers.secants import Secants
from infimum.spatial.integers.totals import add_totals
from infimum.spatial.propagation import forward
from infimum.spatial.region import Region
from infimum.spatial.steps import STEP_SHARE, SpatialSteps
from infimum.spatial.strategy import Strategy
from infimum.spatial.tightening import tighten_by_optimization

# The boxes that may be bounded outside the tree: so many at once, and so many more for each node.
FREE_TRIALS, TRIALS_PER_NODE = 200, 0.5
DIVING_PER_NODE, DIVING_PER_NODE_WITHOUT_INCUMBENT = 0.1, 1.0
FREE_DIVES = 2
ELIMINATION_SHARE = 0.8  # of the remaining time; one that is cut short gives nothing
FIRST_STARTS = 1  # of local solves, whose rounded ends are seldom feasible; dives do better
ROUNDING_WAIT = 1.5  # the next rounding comes when the number of nodes has grown by this factor


class IntegerSteps(SpatialSteps):
    """The general search for one model with integer variables. It takes the same arguments.

    >>> from infimum.search.loop import Limits
    >>> model = Model()
    >>> n = model.integer("n", -9, 9)
    >>> model.minimize((n - 2.6) ** 2)
    >>> IntegerSteps(model, Strategy(), Clock()).search(Limits()).incumbent.point.tolist()
    [3.0]
    """

    def __init__(
        self, model: Model, strategy: Strategy, clock: Clock, structure: Structure | None = None
    ) -> None:
        self.totals: list[int] = []
        self.elimination: Elimination | None = None
        super().__init__(model, strategy, clock, structure)
        self.integers = integer_indices(model)
        self.integral = integral_nodes(model, self.problem)
        self.poles = whole_poles(self.problem, self.integral)
        self.pseudocosts = Pseudocosts(self.size)
        self.completion = Completion(self.incumbents.local, self.integers, strategy.local_search)
        self.exchanges = Exchanges(self.incumbents.local, self.problem, self.integers)
        self.levels: Levels | None = None
        self._incumbent = self._target = Incumbent()
        self._boxes = 0  # that have been bounded: for nodes, trials, dives and rounding
        self._nodes = self._trials = self._dives = self._dived = 0
        self._next_rounding = 0.0  # the number of nodes at which it is due

    def tighten(self, node: Node[Region], incumbent: Incumbent) -> Region | None:
        self._nodes += 1
        if node.depth > 0:
            return super().tighten(node, self._to_beat(incumbent))
        if self.strategy.secants:
            self.relaxation.secants = Secants(self.tape, self.integral)
        region = super().tighten(node, incumbent)
        if region is None or not self._propagate(region.box):
            return None
        if self.totals and not self._round_totals(region.box, incumbent):
            return None
        if self.strategy.objective_levels:
            self.levels = find_levels(self.problem, self.integral, region.box)
            self._incumbent = self._target = Incumbent()  # the cutoff is to be worked out anew
        if self.strategy.gomory and self._nodes == 1:
            with self.clock.share(STEP_SHARE):
                add_gomory_cuts(self.relaxation, region.box, incumbent, self.integral)
        return region

    def bound(self, region: Region, incumbent: Incumbent) -> tuple[float, Region]:
        self._boxes += 1
        target = self._to_beat(incumbent)
        bound, bounded = super().bound(region, target)
        self.pseudocosts.record(region.origin, min(bound, target.value))
        # Reduced costs may have moved the bounds of the integers off whole numbers.
        is_left, _ = round_inwards(bounded.box, self.integral[: self.size])
        if not is_left:
            return math.inf, bounded
        bounded = replace(bounded, bound=bound)
        return (self.levels.rounded_up(bound) if self.levels else bound), bounded

    def improve(self, region: Region, incumbent: Incumbent) -> Incumbent:
        if region.point is None:
            incumbent = super().improve(region, incumbent)
        elif len(fractional(self.integers, region.box, region.point)) == 0:
            incumbent = self._completed(region, incumbent)
        else:
            incumbent = self._by_diving(region, self._by_rounding(region, incumbent))
        self._to_beat(incumbent)  # `branch` comes next, and its trials need the incumbent
        return incumbent

    def branch(self, region: Region) -> list[Region]:
        if region.point is None or not self.strategy.uses_lp:
            return super().branch(region)
        candidates = fractional(self.integers, region.box, region.point)
        if len(candidates) == 0:
            return super().branch(region)
        if not (self.strategy.pseudocosts and math.isfinite(region.bound)):
            off_middle = np.abs(region.point[candidates] % 1 - 1 / 2)
            return children(region, int(candidates[off_middle.argmin()]))
        is_affordable = self._trials < FREE_TRIALS + TRIALS_PER_NODE * self._nodes
        try_out = self._try_out if self.strategy.strong_branching and is_affordable else None
        return children(region, self.pseudocosts.choose(region, candidates, try_out))

    def _add_redundant_nodes(self, problem: Factorable) -> None:
        if self.strategy.elimination:
            self.elimination = self._plan_elimination(problem)
        if self.elimination is not None:  # no search is expected
            self.outer.add_nodes()  # if there is one after all, its program relies on these
            return
        is_convex = self.outer.replaces_all_products()
        super()._add_redundant_nodes(problem)
        if self.strategy.totals:
            self.totals = add_totals(problem, self.incumbents.local.integer.tolist())
            self.outer.watched += self.totals
        if self.strategy.logarithms:
            add_logarithms(problem)
        wants_cycles = self.strategy.odd_cycles and not is_convex
        if wants_cycles and len(products := unit_products(problem)) > 0:
            units = extended_units(self.incumbents.local.tape.unit, problem)
            tape, box = compile_tape(problem, units)
            if forward(tape, box):
                with self.clock.share(STEP_SHARE):
                    add_odd_cycles(problem, products, tape, box, self.clock)

    def _add_rlt(self, problem: Factorable) -> None:
        if not self.strategy.rlt_trial:
            super()._add_rlt(problem)
            return
        with self.clock.share(STEP_SHARE):
            add_if_it_pays(super()._add_rlt, problem, self.incumbents.local, self.clock)

    def _plan_elimination(self, problem: Factorable) -> Elimination | None:
        local = self.incumbents.local
        box = local.box.copy()
        box[self.data.nodes] = REALS
        if not forward(local.tape, box):
            return None
        self.data.confine(local.tape, box)
        if not propagate_integers(local.tape, box, integral_nodes(self.model, problem)):
            return None
        return plan_elimination(problem, local.tape, box, local.integer)

    def _prepare_root(self, box: Floats) -> State:
        if self.elimination is None:
            return super()._prepare_root(box)
        with self.clock.share(ELIMINATION_SHARE):
            bound, point = self.elimination.minimize(self.clock)
        best = Incumbent() if point is None else self.incumbents.local.better(point, Incumbent())
        if self.limits.prunes(bound, best):
            return State(best, min(bound, best.value))
        start = super()._prepare_root(box)
        if start.incumbent.value < best.value:
            best = start.incumbent
        return State(best, min(max(bound, start.bound), best.value))

    def _confine_root(self, box: Floats, bounded: bool) -> bool:
        if not super()._confine_root(box, bounded):
            return False
        if np.isfinite(box[self.integers]).all():  # else a first point must give the bounds
            local = self.incumbents.local
            is_futile = local.is_large and local.integer[self.brancher.nonlinear].all()
            self.incumbents.most_first_starts = 0 if is_futile else FIRST_STARTS
        return not self.strategy.divisibility or round_sides(self.problem, self.integral, box)

    def _propagate(self, box: Floats) -> bool:
        is_left = self._propagate_and_round(box)
        if is_left and len(self.poles) > 0 and step_off_zero(box, self.poles):
            is_left = bool((box[:, 0] <= box[:, 1]).all()) and self._propagate_and_round(box)
        return is_left

    def _propagate_and_round(self, box: Floats) -> bool:
        if self.strategy.integer_propagation and self.strategy.tightening != "none":
            return propagate_integers(self.tape, box, self.integral, self._is_quick)
        return super()._propagate(box) and round_inwards(box, self.integral[: self.size])[0]

    def _worth_tightening(self, box: Floats) -> Ints:
        """Not those with two values, of which a linear program can seldom rule one out."""
        variables = super()._worth_tightening(box)
        is_binary = self.integral[variables] & (box[variables, 1] - box[variables, 0] <= 1)
        return variables[~is_binary]

    def _round_totals(self, box: Floats, incumbent: Incumbent) -> bool:
        """Narrow the box in place. False if nothing is left."""
        if self.strategy.tightening != "full":
            return True
        self.relaxation.load_near(box, incumbent)
        with self.clock.share(STEP_SHARE):
            is_left = tighten_by_optimization(self.relaxation, box, np.array(self.totals))
        return is_left and self._propagate(box)

    def _to_beat(self, incumbent: Incumbent) -> Incumbent:
        """The incumbent, with the value that a better point cannot exceed."""
        if incumbent is not self._incumbent:
            cutoff = self.levels.cutoff(incumbent.value) if self.levels else incumbent.value
            self._incumbent, self._target = incumbent, incumbent._replace(value=cutoff)
        return self._target

    def _examine(self, region: Region, incumbent: Incumbent) -> Region | None:
        """Tighten and bound a box outside the tree. None if it is closed, or if time is up."""
        box = region.box.copy()
        self._cut_off(box, self._to_beat(incumbent))
        if self.clock.expired or not self._propagate(box):
            return None
        bound, region = self.bound(replace(region, box=box), incumbent)
        return None if self.limits.prunes(bound, incumbent) else region

    def _try_out(self, child: Region) -> float:
        self._trials += 1
        examined = self._examine(child, self._incumbent)
        return math.inf if examined is None else examined.bound

    def _by_rounding(self, region: Region, incumbent: Incumbent) -> Incumbent:
        assert region.point is not None
        if not self.strategy.rounding or self._nodes < self._next_rounding:
            return incumbent
        self._next_rounding = ROUNDING_WAIT * self._nodes
        box = rounded(region.box, region.point, self.integers, self._propagate_in_time)
        if box is None:
            return incumbent
        part = self._examine(Region(box, region.point, basis=region.basis), incumbent)
        return self._completed(part, incumbent)

    def _by_diving(self, region: Region, incumbent: Incumbent) -> Incumbent:
        share = DIVING_PER_NODE_WITHOUT_INCUMBENT if incumbent.point is None else DIVING_PER_NODE
        is_due = self._dives < FREE_DIVES or self._dived < share * self._nodes
        if not (self.strategy.diving and self.strategy.uses_lp and is_due):
            return incumbent
        self._dives += 1
        before, upwards = self._boxes, self._dives % 2 == 0
        part = dive(region, self.integers, upwards, partial(self._examine, incumbent=incumbent))
        self._dived += self._boxes - before + 1
        return self._completed(part, incumbent)

    def _completed(self, part: Region | None, incumbent: Incumbent) -> Incumbent:
        """The best of the incumbent, a relaxed solution with whole values, a local solve from
        there, and its neighbours."""
        if part is None or part.point is None:
            return incumbent
        incumbent = self.incumbents.local.better(part.point, incumbent)
        if not self.limits.prunes(part.bound, incumbent):
            incumbent = self.completion.improve(part.point, incumbent, self._boxes)
        if self.strategy.exchanges and self.strategy.local_search:
            incumbent = self.exchanges.improve(part.point, incumbent, self._boxes)
        return incumbent

    def _propagate_in_time(self, box: Floats) -> bool:
        return not self.clock.expired and self._propagate(box)
