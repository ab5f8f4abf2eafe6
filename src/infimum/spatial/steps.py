"""The steps of spatial branch and bound, for any model.

`formulation` takes the model apart, and `root` finds a first incumbent and a first bound. Then
`search.loop` takes one box after another, and calls the four steps of this module:

    tighten   narrow the box by interval arithmetic, without losing a point that beats the incumbent
    bound     minimise the objective over a relaxation of the box, by default a linear program
    improve   try the relaxed solution as a feasible point, and now and then as a start
    branch    split the box in two, where the relaxation errs most

Each relaxation becomes exact as its box shrinks to a point, which is why the gap closes.
Where a side stays infinite that is not assured, so `unbounded.open_search` watches the loop.
"""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from infimum.algebra.model import Model
from infimum.algebra.registry import SUM
from infimum.arrays import Floats
from infimum.clock import Clock
from infimum.problems.structure import Structure
from infimum.search.frontier import BYTES_PER_LP_COLUMN, Frontier, Node, nodes_within
from infimum.search.loop import Incumbent, Limits, State, Visit, branch_and_bound, ignore
from infimum.spatial.bounding import bound_by_lp, bound_objective_alone
from infimum.spatial.branching import Brancher
from infimum.spatial.formulation import Formulation
from infimum.spatial.points.covers import CoverSearch
from infimum.spatial.points.incumbents import IncumbentSearch
from infimum.spatial.region import Region, Split
from infimum.spatial.relaxation import Relaxation
from infimum.spatial.reliability import Reliability
from infimum.spatial.root import Root
from infimum.spatial.strategy import Strategy
from infimum.spatial.suspects import Inquiry
from infimum.spatial.unbounded.open_ends import OpenEnds
from infimum.spatial.unbounded.open_search import OpenSearch

# A box shrinks little in one level of the tree, so `rounded_data` looks at it once in so many.
CONFINEMENT_DEPTHS = 8
MAX_COVER_VARIABLES = 1000  # finding covers can take the square of this


class SpatialSteps:
    """The general search for one model.

    Args:
        model: Any model.
        strategy: The choice of steps.
        clock: The time limit, which long steps watch.
        structure: The model's, from `problems.structure.recognise`. Without it, the root gets no
            dual bound.

    >>> model = Model()
    >>> x = model.variable("x", -2, 2)
    >>> model.minimize(x**3 - 2 * x)
    >>> found = SpatialSteps(model, Strategy(), Clock()).search(Limits())
    >>> found.status, round(found.incumbent.value, 6)
    ('optimal', -4.0)
    """

    # The search for integers puts its own in their place.
    formulation_class: type[Formulation] = Formulation
    root_class: type[Root] = Root

    root: Root  # `search` makes it

    def __init__(
        self, model: Model, strategy: Strategy, clock: Clock, structure: Structure | None = None
    ) -> None:
        self.strategy = strategy = strategy.in_effect()
        self.clock = clock
        self.structure = structure
        self.formulation = self.formulation_class(model, strategy, clock)
        self.tape = self.formulation.tape
        self.objective = self.formulation.objective
        self.local = self.formulation.local

        self.incumbents = IncumbentSearch(self.local, strategy.local_search, strategy.multistart)
        self.brancher = Brancher(self.tape, strategy, model, self.formulation.problem)
        self.open_ends = OpenEnds(self.tape, strategy.uses_lp)
        self.reliability = Reliability()
        self._bounded_for = Incumbent()  # the incumbent at the last bound

        # These depend on the root's box, so `_tighten_root` sets them.
        self.covers: CoverSearch | None = None
        self.inquiry: Inquiry | None = None
        self._propagates_quickly = False

    @property
    def relaxation(self) -> Relaxation:
        return self.root.relaxation

    @np.errstate(over="ignore", invalid="ignore")  # sides may be huge or infinite
    def search(self, limits: Limits, observe: Callable[[Visit[Region]], None] = ignore) -> State:
        """Prepare the root and run the loop. `observe` is called after each node."""
        self.limits = limits
        self.local.aim_at(limits.gap)
        self.root = self.root_class(
            self.formulation, self.incumbents, self.brancher.nonlinear, self.structure, limits
        )
        box = self.formulation.box.copy()
        start = self.root.prepare(box)
        search = OpenSearch(self.open_ends, self.formulation.rays, self.local, limits)
        return search.run(self._loop, box, start, observe)

    def tighten(self, node: Node[Region], incumbent: Incumbent) -> Region | None:
        box = node.region.box.copy()
        if self.strategy.tightening != "none":
            self.formulation.cut_off(box, incumbent)
        if node.depth % CONFINEMENT_DEPTHS == 0:
            self.formulation.data.confine(self.tape, box)
        if not (self._propagate(box) and self._narrow_infinities(box)):
            self.reliability.record(node.region.split, math.inf)
            return None
        if node.depth == 0 and not self._tighten_root(box, node.region.box, incumbent):
            return None
        return replace(node.region, box=box)

    def bound(self, region: Region, incumbent: Incumbent) -> tuple[float, Region]:
        strategy, objective = self.strategy, self.objective
        if strategy.uses_lp:
            self._bounded_for = incumbent
            tighten = strategy.tightening == "full"
            bound, bounded = bound_by_lp(self.relaxation, objective, region, incumbent, tighten)
            self.reliability.record(region.split, bound)
        elif self.open_ends.are_in(region.box):  # such a box has no centre
            bound, bounded = -math.inf, Region(region.box)
        else:
            bound, bounded = bound_objective_alone(self.tape, objective, region, strategy.bounding)
        interval_bound = bounded.box[objective, 0]
        return float(max(interval_bound, bound)), bounded

    def improve(self, region: Region, incumbent: Incumbent) -> Incumbent:
        point = region.point
        if point is None:
            sides = self.open_ends.stand_in(region.box)[: self.tape.size]
            point = sides[:, 0] / 2 + sides[:, 1] / 2  # halved first, lest the sum overflow
        elif self.covers is not None:
            incumbent = self.covers.improve(point, incumbent)
        incumbent = self.incumbents.improve(point, incumbent, self.relaxation.work)
        if self.root.hopping is not None:
            incumbent = self.root.hopping.improve(point, incumbent, self.relaxation.work)
        return incumbent

    def branch(self, region: Region) -> list[Region]:
        """The parts of the first rule that applies. A rule that does not apply gives none."""
        box, point, scores = region.box, region.point, region.violations
        if self.open_ends.are_in(box):
            halves = self.brancher.split_pair(box, point, scores)
            halves = halves or self.open_ends.split(box, scores)
        else:
            halves = self.open_ends.split_free_variable(box) if region.is_unproven else []
            halves = halves or self.brancher.split_pair(box, point, scores)
            if not halves and (parts := self._split_a_suspect(region)):
                return parts
            halves = halves or self.brancher.split(box, point, scores)
        return [Region(half, point, basis=region.basis) for half in halves]

    def _loop(
        self, box: Floats, start: State, limits: Limits, observe: Callable[[Visit[Region]], None]
    ) -> State:
        """Search one box. A frontier without capacity goes depth-first."""
        region_bytes = BYTES_PER_LP_COLUMN * len(box) + self.formulation.outer.pool_bytes
        capacity = nodes_within(region_bytes) if self.strategy.selection == "best-bound" else 0
        frontier = Frontier[Region](capacity)
        return branch_and_bound(
            self, Region(box), limits, frontier=frontier, start=start, observe=observe
        )

    def _propagate(self, box: Floats) -> bool:
        return self.formulation.propagate(box, self._propagates_quickly)

    def _narrow_infinities(self, box: Floats) -> bool:
        """Narrow the box in place, around poles and towards infinity. False if nothing is left."""
        is_wanted = self.strategy.tightening != "none" or self.open_ends.are_in(box)
        return not is_wanted or self.formulation.infinities.narrow(self.tape, box)

    def _tighten_root(self, box: Floats, whole: Floats, incumbent: Incumbent) -> bool:
        """Narrow the root's box in place, and fit the later steps to it. False if it is empty.

        `whole` is that box before this node's tightening.
        """
        if self.strategy.covers and self.tape.size <= MAX_COVER_VARIABLES:
            self.covers = CoverSearch(self.relaxation, self.local, whole)
        if not self.root.tighten_by_programs(box, incumbent):
            return False
        finite_box = self.open_ends.stand_in(box)
        self.brancher.set_root(finite_box)
        if self.strategy.suspects:
            own_nodes = self.formulation.own_nodes
            self.inquiry = Inquiry(self.tape, self.objective, own_nodes, finite_box)
        # Next to a pole, it matters that a sum which starts at 0 is not rounded below that.
        is_nonlinear = self.tape.kind > SUM
        has_pole = not np.isfinite(box[is_nonlinear]).all()
        self._propagates_quickly = self.strategy.quick_propagation and not has_pole
        return True

    def _split_a_suspect(self, region: Region) -> list[Region]:
        """The parts for the best split; none if the relaxed solution points to no split."""
        box, point, bound = region.box, region.point, region.bound
        if self._bounded_for.point is None:  # without an incumbent, any gap of this size will do
            gap = abs(bound) + self.tape.unit[self.objective]
        else:
            gap = self._bounded_for.value - bound
        if self.inquiry is None or point is None or region.prices is None or not 0 < gap < math.inf:
            return []
        blames = self.inquiry.suspects(box, point, region.prices, gap)
        if not blames:
            return []

        def parts_of(k: int) -> list[Region]:
            halves, split = self.brancher.split_node(box, k, point), Split(k, bound, gap)
            return [Region(half, point, basis=region.basis, split=split) for half in halves]

        if not self.strategy.reliability:
            most_blamed = next(iter(blames))
            return parts_of(most_blamed)
        return parts_of(self.reliability.choose(blames, parts_of, self._trial_bound))

    def _trial_bound(self, part: Region) -> float:
        """The bound of a part that `reliability` tries out."""
        if self.clock.expired or not self._propagate(part.box):
            return math.inf
        incumbent = self._bounded_for
        bound, _ = bound_by_lp(self.relaxation, self.objective, part, incumbent, tighten=False)
        return bound
