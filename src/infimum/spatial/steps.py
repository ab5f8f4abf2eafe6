"""The steps of spatial branch and bound, for any model.

Before the loop starts, the search prepares the root:

1. It propagates the bounds of the variables through the constraints.
2. It looks for a first incumbent by local solves.
3. It derives the bounds that are still missing, for points that beat this incumbent.
4. It bounds the objective from that incumbent's multipliers, and for a QCQP by its dual. Either
   may close the gap at once.

Under a time limit, each of these steps gets only a share of the time that is left, so that a first
bound and a search always happen.

Then `search.loop` takes one box after another. It tightens the box, bounds the objective on it,
tries the relaxed solution as a feasible point, and splits the box in two unless it can be pruned.
Each relaxation becomes exact as its box shrinks to a point, which is why the gap closes.
Where a side stays infinite that is not assured, so `open_search` watches the loop.
"""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from infimum.algebra.factorable import Factorable
from infimum.algebra.model import Model
from infimum.algebra.registry import SUM
from infimum.algebra.scaling import extended_units
from infimum.algebra.tape import compile_tape
from infimum.arrays import Floats, Ints
from infimum.clock import Clock
from infimum.duality.bound import root_bound, root_bound_is_affordable
from infimum.duality.rounded_data import row_errors
from infimum.problems.structure import Structure
from infimum.rigorous.intervals import REALS
from infimum.search.frontier import BYTES_PER_LP_COLUMN, Frontier, Node, nodes_within
from infimum.search.loop import Incumbent, Limits, State, Visit, branch_and_bound, ignore
from infimum.spatial.bounding import bound_by_lp, bound_objective_alone
from infimum.spatial.branching import Brancher
from infimum.spatial.cuts.outer import OuterApproximation
from infimum.spatial.points.covers import CoverSearch
from infimum.spatial.points.hopping import Hopping
from infimum.spatial.points.incumbents import IncumbentSearch
from infimum.spatial.points.local import LocalSolver
from infimum.spatial.presolve import presolved
from infimum.spatial.propagation import forward, propagate
from infimum.spatial.quick_propagation import propagate_quickly
from infimum.spatial.region import Region, Split
from infimum.spatial.relaxation import Relaxation
from infimum.spatial.reliability import Reliability
from infimum.spatial.rlt import add_rlt
from infimum.spatial.rounded_data import RoundedData, magnitudes
from infimum.spatial.strategy import Strategy
from infimum.spatial.suspects import Inquiry
from infimum.spatial.tightening import PROPAGATION_ROUNDS, is_affordable, tighten_repeatedly
from infimum.spatial.unbounded.infinities import Infinities
from infimum.spatial.unbounded.missing_bounds import derive_bounds
from infimum.spatial.unbounded.open_ends import OpenEnds
from infimum.spatial.unbounded.open_search import OpenSearch
from infimum.spatial.unbounded.periods import periods
from infimum.spatial.unbounded.rays import Rays

MAX_CONFINEMENTS = 20  # at the root; each one takes up to 14 digits off a loose bound
CONFINEMENT_DEPTHS = 8  # below it, levels of the tree between two; a box shrinks little in one
SHRUNK = 1e-2  # the root gets another if some node has shrunk to this share of its size
MANY_VARIABLES = 5  # with fewer, tightening is too cheap to be worth a test of the gap before it
MAX_COVER_VARIABLES = 1000  # finding covers can take the square of this

# The share of the remaining time that a step at the root may take.
FIRST_POINT_SHARE = 0.6  # the largest, since a solve that is cut short gives nothing
STEP_SHARE = 0.3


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

    def __init__(
        self, model: Model, strategy: Strategy, clock: Clock, structure: Structure | None = None
    ) -> None:
        self.model = model
        self.strategy = strategy
        self.clock = clock
        self.structure = structure
        problem = presolved(model) if strategy.uses_presolve else Factorable(model)
        # These two take their copies of the problem before redundant nodes are added.
        self.data = RoundedData(model, problem)
        local = LocalSolver(model, problem, self.data, clock, strategy.interior_point)
        self.incumbents = IncumbentSearch(local, strategy.local_search, strategy.multistart)
        self.infinities, self.rays = Infinities(problem, clock), Rays(problem, clock)
        one_period = periods(model, problem)
        self.outer = OuterApproximation(model, problem, strategy)
        self.own_nodes = len(problem.nodes)
        began = clock.elapsed
        if strategy.bounding == "rlt":
            self._add_redundant_nodes(problem)
        self.seconds_for_redundant_nodes = clock.elapsed - began
        self.tape, self.box = local.tape, local.box.copy()
        if len(problem.nodes) > len(self.box):
            self.tape, self.box = compile_tape(problem, extended_units(local.tape.unit, problem))
        self.box[self.data.nodes] = REALS  # `RoundedData` confines these, box by box
        for variable, side in one_period.items():
            self.box[variable] = side
        self.size = problem.size
        self.objective = problem.objective  # its node
        self.problem = problem
        self.brancher = Brancher(self.tape, strategy, model, problem)
        self.open_ends = OpenEnds(self.tape, strategy.uses_lp)
        self.covers: CoverSearch | None = None  # made at the root
        self.inquiry: Inquiry | None = None  # likewise
        self.hopping: Hopping | None = None  # likewise
        self.reliability = Reliability()
        self._bounded_for = Incumbent()  # the incumbent at the last bound
        self._first_work = 0.0  # of the first local solves
        self._is_quick = False

    @np.errstate(over="ignore", invalid="ignore")  # sides may be huge or infinite
    def search(self, limits: Limits, observe: Callable[[Visit[Region]], None] = ignore) -> State:
        """Prepare the root and run the loop. `observe` is called after each node."""
        self.limits = limits
        self.incumbents.local.aim_at(limits.gap)
        box = self.box.copy()
        start = self._prepare_root(box)
        search = OpenSearch(self.open_ends, self.rays, self.incumbents.local, limits)
        return search.run(self._loop, box, start, observe)

    def _loop(
        self, box: Floats, start: State, limits: Limits, observe: Callable[[Visit[Region]], None]
    ) -> State:
        best_bound = self.strategy.selection == "best-bound"
        region_bytes = BYTES_PER_LP_COLUMN * len(box) + self.outer.pool_bytes
        capacity = nodes_within(region_bytes) if best_bound else 0
        frontier = Frontier[Region](capacity)
        return branch_and_bound(
            self, Region(box), limits, frontier=frontier, start=start, observe=observe
        )

    def tighten(self, node: Node[Region], incumbent: Incumbent) -> Region | None:
        box = node.region.box.copy()
        if self.strategy.tightening != "none":
            self._cut_off(box, incumbent)
        if node.depth % CONFINEMENT_DEPTHS == 0:
            self.data.confine(self.tape, box)
        if not (self._propagate(box) and self._narrow_infinities(box)):
            self.reliability.record(node.region.split, math.inf)
            return None
        if node.depth == 0:
            if self.strategy.uses_covers and self.size <= MAX_COVER_VARIABLES:
                self.covers = CoverSearch(self.relaxation, self.incumbents.local, node.region.box)
            # Below the root, these linear programs save fewer nodes than they cost.
            with self.clock.share(STEP_SHARE):
                if not self._tighten_by_programs(box, incumbent):
                    return None
            self.brancher.set_root(self.open_ends.stand_in(box))
            # Next to a pole, it matters that a sum which starts at 0 is not rounded below that.
            has_pole = not np.isfinite(box[self.tape.kind > SUM]).all()
            self._is_quick = self.strategy.uses_quick_propagation and not has_pole
            if self.strategy.uses_suspects:
                root = self.open_ends.stand_in(box)
                self.inquiry = Inquiry(self.tape, self.objective, self.own_nodes, root)
        return replace(node.region, box=box)

    def bound(self, region: Region, incumbent: Incumbent) -> tuple[float, Region]:
        strategy, objective = self.strategy, self.objective
        if strategy.uses_lp:
            tighten = strategy.tightening == "full"
            split, self._bounded_for = region.split, incumbent
            bound, region = bound_by_lp(self.relaxation, objective, region, incumbent, tighten)
            self.reliability.record(split, bound)
        elif self.open_ends.are_in(region.box):  # such a box has no centre
            bound, region = -math.inf, Region(region.box)
        else:
            bound, region = bound_objective_alone(self.tape, objective, region, strategy.bounding)
        interval_bound = region.box[objective, 0]
        return float(max(interval_bound, bound)), region

    def improve(self, region: Region, incumbent: Incumbent) -> Incumbent:
        point = region.point
        if point is None:
            point = (self.open_ends.stand_in(region.box)[: self.size] / 2).sum(axis=1)
        elif self.covers is not None:
            incumbent = self.covers.improve(point, incumbent)
        incumbent = self.incumbents.improve(point, incumbent, self.relaxation.work)
        return self._hop(point, incumbent, self.relaxation.work)

    def branch(self, region: Region) -> list[Region]:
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
        return [Region(half, region.point, basis=region.basis) for half in halves]

    def _add_redundant_nodes(self, problem: Factorable) -> None:
        if not self.outer.replaces_all_products():
            self._add_rlt(problem)
        self.outer.add_nodes()

    def _add_rlt(self, problem: Factorable) -> None:
        add_rlt(problem)

    def _split_a_suspect(self, region: Region) -> list[Region]:
        """The parts for the best split; none if the relaxed solution points to no split."""
        box, point, bound = region.box, region.point, region.bound
        gap = self._bounded_for.value - bound
        if self._bounded_for.point is None:
            gap = abs(bound) + self.tape.unit[self.objective]
        if self.inquiry is None or point is None or region.prices is None or not 0 < gap < math.inf:
            return []
        blames = self.inquiry.suspects(box, point, region.prices, gap)
        if not blames:
            return []

        def parts_of(k: int) -> list[Region]:
            halves, split = self.brancher.split_node(box, k, point), Split(k, bound, gap)
            return [Region(half, point, basis=region.basis, split=split) for half in halves]

        if not self.strategy.reliability:
            return parts_of(next(iter(blames)))
        return parts_of(self.reliability.choose(blames, parts_of, self._trial_bound))

    def _trial_bound(self, part: Region) -> float:
        if self.clock.expired or not self._propagate(part.box):
            return math.inf
        bound, _ = bound_by_lp(self.relaxation, self.objective, part, self._bounded_for, False)
        return bound

    def _hop(self, relaxed: Floats | None, incumbent: Incumbent, search_work: float) -> Incumbent:
        if self.hopping is None:
            return incumbent
        return self.hopping.improve(relaxed, incumbent, search_work + self._first_work)

    def _prepare_root(self, box: Floats) -> State:
        """Narrow the box in place, and return the first incumbent and the first bound."""
        bounded = bool(np.isfinite(box[: self.size]).all())
        if not self._confine_root(box, bounded):
            return State(Incumbent(), math.inf)

        with self.clock.share(FIRST_POINT_SHARE):
            incumbent = self.incumbents.first(box)
        bound = self._linearization_bound(box, incumbent)
        if self.clock.expired or self.limits.prunes(bound, incumbent):
            return State(incumbent, min(max(bound, box[self.objective, 0]), incumbent.value))

        if self.strategy.uses_hopping and not self.model.integers:
            local, draw = self.incumbents.local, self.incumbents.random_start
            self.hopping, self._first_work = Hopping(local, box[: self.size], draw), local.work
            if incumbent.point is None:
                with self.clock.share(STEP_SHARE):
                    incumbent = self._hop(None, incumbent, 0.0)

        dense, substitute = self.strategy.dense_simplex, self.strategy.uses_substitution
        self.relaxation = Relaxation(
            self.tape, box, self.outer.other_sides, self.clock, dense, substitute
        )
        self.outer.attach(self.relaxation, box)
        if not bounded:
            self._cut_off(box, incumbent)
            with self.clock.share(STEP_SHARE):
                if not derive_bounds(self.relaxation, box, incumbent):  # nothing beats it
                    return State(incumbent, incumbent.value)
            bound = max(bound, self._linearization_bound(box, incumbent))
        if not self.limits.prunes(bound, incumbent):
            with self.clock.share(STEP_SHARE):
                bound = max(bound, self._dual_bound(box))
        return State(incumbent, min(bound, incumbent.value))

    def _confine_root(self, box: Floats, bounded: bool) -> bool:
        """Impose the constraints, again if that shrinks their terms. False if nothing is left."""
        if not forward(self.tape, box):
            return False
        for _ in range(MAX_CONFINEMENTS):
            before = magnitudes(self.tape, box)
            self.data.confine(self.tape, box)
            if bounded:
                feasible = self._propagate(box)
            else:  # whatever the strategy, since no search is possible without bounds
                feasible = propagate(self.tape, box, PROPAGATION_ROUNDS)
            if not feasible or (magnitudes(self.tape, box) >= SHRUNK * before).all():
                break
        return feasible

    def _tighten_by_programs(self, box: Floats, incumbent: Incumbent) -> bool:
        """Narrow the box in place, unless its bound closes the gap as it is. False if empty."""
        variables = self._worth_tightening(box)
        wanted = self.strategy.tightening == "full" and self.strategy.uses_lp
        if not (wanted and is_affordable(self.relaxation, variables)):
            return True
        if len(variables) >= MANY_VARIABLES and incumbent.point is not None:
            self.relaxation.load_near(box, incumbent)
            if self.limits.prunes(self.relaxation.minimize(self.objective).bound, incumbent):
                return True
        return tighten_repeatedly(self.relaxation, box, variables, incumbent)

    def _worth_tightening(self, box: Floats) -> Ints:
        return np.flatnonzero(self.brancher.nonlinear)

    def _linearization_bound(self, box: Floats, incumbent: Incumbent) -> float:
        local = self.incumbents.local
        if not self.strategy.uses_linearization or local.stationary is None:
            return -math.inf
        box = box.copy()
        self._cut_off(box, incumbent)
        return local.bound_near_incumbent(box) if self._propagate(box) else incumbent.value

    def _narrow_infinities(self, box: Floats) -> bool:
        """Narrow the box in place, around poles and towards infinity. False if nothing is left."""
        is_wanted = self.strategy.tightening != "none" or self.open_ends.are_in(box)
        return not is_wanted or self.infinities.narrow(self.tape, box)

    def _dual_bound(self, box: Floats) -> float:
        wanted = self.strategy.uses_dual and root_bound_is_affordable(self.model)
        if self.structure is None or not wanted:
            return -math.inf
        errors = self.data.traces(self.tape, box)[self.data.bodies].tolist()
        units = self.tape.unit[: self.size]
        rounding = row_errors(self.model, errors)
        return root_bound(self.structure, box[: self.size], self.clock, units, rounding)

    def _cut_off(self, box: Floats, incumbent: Incumbent) -> None:
        """Keep only the points that are at least as good as the incumbent."""
        box[self.objective, 1] = min(box[self.objective, 1], incumbent.value)

    def _propagate(self, box: Floats) -> bool:
        """Narrow the box in place. False if nothing is left."""
        if self.strategy.tightening == "none":  # every bound still needs the ranges of the nodes
            return forward(self.tape, box)
        if self._is_quick:
            return propagate_quickly(self.tape, box, PROPAGATION_ROUNDS)
        return propagate(self.tape, box, PROPAGATION_ROUNDS)
