"""The steps of the search for a model with integer variables.

Each is the step of `spatial.steps`, and then what whole values add to it. A box whose relaxed
solution has a fractional integer is split there. Any other is split as for a continuous model.

Strong branching and diving bound boxes outside the tree. Each gets a share of the number of nodes,
not of the time, so that a search takes the same course on every machine.
"""

import math
from dataclasses import replace
from functools import partial

import numpy as np

from infimum.algebra.model import Model
from infimum.arrays import Floats
from infimum.clock import Clock
from infimum.problems.structure import Structure
from infimum.search.frontier import Node
from infimum.search.loop import Incumbent
from infimum.spatial.cuts.gomory import add_gomory_cuts
from infimum.spatial.formulation import STEP_SHARE
from infimum.spatial.integers.diving import dive
from infimum.spatial.integers.exchanges import Exchanges
from infimum.spatial.integers.formulation import IntegerFormulation
from infimum.spatial.integers.integrality import fractional
from infimum.spatial.integers.levels import Levels, find_levels
from infimum.spatial.integers.pseudocosts import Pseudocosts, children
from infimum.spatial.integers.root import IntegerRoot
from infimum.spatial.integers.rounding import Completion, rounded
from infimum.spatial.integers.secants import Secants
from infimum.spatial.region import Region
from infimum.spatial.steps import SpatialSteps
from infimum.spatial.strategy import Strategy
from infimum.spatial.tightening import tighten_by_optimization

# The boxes that may be bounded outside the tree: so many at once, and so many more for each node.
FREE_TRIALS = 200
TRIALS_PER_NODE = 0.5
FREE_DIVES = 2  # however many boxes they take
DIVING_PER_NODE = 0.1
DIVING_PER_NODE_WITHOUT_INCUMBENT = 1.0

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

    formulation: IntegerFormulation
    formulation_class = IntegerFormulation
    root_class = IntegerRoot

    def __init__(
        self, model: Model, strategy: Strategy, clock: Clock, structure: Structure | None = None
    ) -> None:
        super().__init__(model, strategy, clock, structure)
        self.integers = self.formulation.integers
        self.pseudocosts = Pseudocosts(self.tape.size)
        self.completion = Completion(self.local, self.integers, strategy.local_search)
        self.exchanges = Exchanges(self.local, self.formulation.problem, self.integers)
        self.levels: Levels | None = None
        self._incumbent = self._target = Incumbent()  # the latest, and its `_to_beat`
        self._nodes = self._trials = self._dives = 0
        self._boxes = 0  # that have been bounded: for nodes, trials, dives and rounding
        self._boxes_in_dives = 0
        self._next_rounding = 0.0  # the number of nodes at which it is due

    def tighten(self, node: Node[Region], incumbent: Incumbent) -> Region | None:
        self._nodes += 1
        if node.depth > 0:
            return super().tighten(node, self._to_beat(incumbent))
        if self.strategy.secants:
            self.relaxation.secants = Secants(self.tape, self.formulation.integral)
        region = super().tighten(node, incumbent)
        if region is None or not self._strengthen_root(region.box, incumbent):
            return None
        return region

    def bound(self, region: Region, incumbent: Incumbent) -> tuple[float, Region]:
        self._boxes += 1
        target = self._to_beat(incumbent)
        bound, bounded = super().bound(region, target)
        self.pseudocosts.record(region.origin, min(bound, target.value))
        # Reduced costs may have moved the bounds of the integers off whole numbers.
        if not self.formulation.round_variables(bounded.box):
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

    def _strengthen_root(self, box: Floats, incumbent: Incumbent) -> bool:
        """Round the root's box in place, and find its levels and cuts. False if it is empty."""
        problem, integral = self.formulation.problem, self.formulation.integral
        if not (self._propagate(box) and self._round_totals(box, incumbent)):
            return False
        if self.strategy.objective_levels:
            self.levels = find_levels(problem, integral, box)
            self._incumbent = self._target = Incumbent()  # the cutoff is to be worked out anew
        if self.strategy.gomory and self._nodes == 1:  # the loop can come back to a root
            with self.clock.share(STEP_SHARE):
                add_gomory_cuts(self.relaxation, box, incumbent, integral)
        return True

    def _round_totals(self, box: Floats, incumbent: Incumbent) -> bool:
        """Narrow the `totals` in place, by linear programs. False if nothing is left."""
        totals = self.formulation.totals
        if not totals or self.strategy.tightening != "full":
            return True
        self.relaxation.load_near(box, incumbent)
        with self.clock.share(STEP_SHARE):
            is_left = tighten_by_optimization(self.relaxation, box, np.array(totals))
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
        self.formulation.cut_off(box, self._to_beat(incumbent))
        if self.clock.expired or not self._propagate(box):
            return None
        bound, region = self.bound(replace(region, box=box), incumbent)
        return None if self.limits.prunes(bound, incumbent) else region

    def _try_out(self, child: Region) -> float:
        """The bound of a child for strong branching; infinite if the child is closed."""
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
        is_due = self._dives < FREE_DIVES or self._boxes_in_dives < share * self._nodes
        if not (self.strategy.diving and is_due):
            return incumbent
        self._dives += 1
        before, upwards = self._boxes, self._dives % 2 == 0
        part = dive(region, self.integers, upwards, partial(self._examine, incumbent=incumbent))
        self._boxes_in_dives += self._boxes - before + 1
        return self._completed(part, incumbent)

    def _completed(self, part: Region | None, incumbent: Incumbent) -> Incumbent:
        """The best of the incumbent and what a relaxed solution with whole values leads to.

        That is the solution itself, a local solve with its integers fixed, and its neighbours.
        """
        if part is None or part.point is None:
            return incumbent
        incumbent = self.local.better(part.point, incumbent)
        if not self.limits.prunes(part.bound, incumbent):
            incumbent = self.completion.improve(part.point, incumbent, self._boxes)
        if self.strategy.exchanges:
            incumbent = self.exchanges.improve(part.point, incumbent, self._boxes)
        return incumbent

    def _propagate_in_time(self, box: Floats) -> bool:
        return not self.clock.expired and self._propagate(box)
