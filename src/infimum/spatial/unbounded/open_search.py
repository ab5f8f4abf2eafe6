"""The search of a model in which some variable stays unbounded.

On a bounded box, branch and bound ends because every relaxation becomes exact. Out towards
infinity that need not happen, and the model may have no minimum at all. So the loop
is watched, and has three ways to end:

1. It closes the gap, as on any other box.
2. A ray proves the model unbounded; see `rays`. One is sought whenever the incumbent has improved
   while the bound is still infinite.
3. It stalls: the gap has hardly moved for many nodes, while boxes with an open end or without a
   bound remain. If the caller has set limits, it must also have used half of them.

In the third case the weakest boxes have drawn all the attention. So a bounded box around 0 and the
incumbent is then searched for a better point. Its bound says nothing of the rest, and is dropped.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, field, replace

import numpy as np

from infimum.algebra.feasibility import doubts
from infimum.arrays import Floats
from infimum.search.loop import Incumbent, Limits, State, Visit
from infimum.spatial.integers.integrality import fractional
from infimum.spatial.points.local import LocalSolver
from infimum.spatial.region import Region
from infimum.spatial.unbounded.open_ends import OpenEnds
from infimum.spatial.unbounded.rays import Rays

Observer = Callable[[Visit[Region]], None]
Loop = Callable[[Floats, State, Limits, Observer], State]  # searches a box, from a start

STALLED = "unbounded region"  # the reason that the result gives
PATIENCE = 1000  # nodes without progress; and nodes for the bounded box, if no limit is set
PROGRESS = 0.9  # the gap must shrink to this share
CORE_REACH = 100  # the bounded box reaches this many times unit + |x| from the x nearest to 0
RAY_WAIT = 2  # between two searches for a ray, the number of nodes grows by this factor


class OpenSearch:
    """Runs the loop on one root, and watches it."""

    def __init__(self, open_ends: OpenEnds, rays: Rays, local: LocalSolver, limits: Limits) -> None:
        self.open_ends = open_ends
        self.rays = rays
        self.local = local
        self.limits = limits
        self._integers = np.flatnonzero(local.integer)
        self._unbounded: State | None = None
        self._tried: Incumbent | None = None  # the last incumbent from which a ray was sought
        self._next_ray = 0
        self._open_parents: set[int] = set()  # the numbers of the nodes that left the matter open
        self._open_count = 0  # of their children that wait, and of those that could not be split
        self._waiting = 1  # the number of all open nodes after the last visit
        self._gap, self._nodes_at_progress = math.inf, 0

    def run(self, loop: Loop, root: Floats, start: State, observe: Observer) -> State:
        """The state in which the search ends. Bounded variables are left to the loop."""
        if np.isfinite(root[: self.rays.problem.size]).all() or start.bound == math.inf:
            return loop(root, start, self.limits, observe)
        self._root = root

        def watch(visit: Visit[Region]) -> None:
            self._record(visit)
            observe(visit)

        state = loop(root, start, _Watched(**vars(self.limits), verdict=self._verdict), watch)
        if state.status == "limit" and self._unbounded is None:
            if self._open_count > 0 and not self.limits.reached(state.nodes):
                state = self._search_core(loop, state, observe)
            self._seek_ray(state)
        return replace(self._unbounded, nodes=state.nodes) if self._unbounded else state

    def _record(self, visit: Visit[Region]) -> None:
        """Count the boxes that may keep the search going, note progress, and seek a ray if due."""
        state = visit.state
        children = state.open_nodes - (self._waiting - 1)
        self._waiting = state.open_nodes
        if visit.node.parent in self._open_parents:
            self._open_count -= 1
        region = visit.region if visit.fate in ("branched", "indivisible") else None
        if region and (visit.bound == -math.inf or self._is_open(region)):
            self._open_parents.add(visit.node.number)
            self._open_count += max(children, 1)
        gap = state.incumbent.value - state.bound
        if gap < PROGRESS * self._gap:
            self._gap, self._nodes_at_progress = gap, state.nodes
        if state.nodes >= self._next_ray:
            self._seek_ray(state)

    def _is_open(self, region: Region) -> bool:
        """Whether a variable without a bound has to be split.

        That is a nonlinear one, or an integer that the relaxed solution leaves fractional.
        """
        if self.open_ends.are_in(region.box):
            return True
        if region.point is None or len(self._integers) == 0:
            return False
        to_split = fractional(self._integers, region.box, region.point)
        return bool(np.isinf(region.box[to_split]).any())

    def _verdict(self, nodes: int) -> str:
        """Why the loop should stop before the caller's limits are reached, if it should."""
        if self._unbounded:
            return "ray"
        if self._open_count == 0 or nodes < self._nodes_at_progress + PATIENCE:
            return ""
        clock = self.limits.clock
        # Whether there is a limit, of which less than half is used.
        has_time = clock.elapsed < clock.remaining < math.inf
        has_nodes = 2 * nodes < self.limits.nodes < math.inf
        return "" if has_time or has_nodes else STALLED

    def _search_core(self, loop: Loop, state: State, observe: Observer) -> State:
        """The same state, with the best point of a bounded box if that is better."""

        def with_true_bound(found: State) -> State:
            return replace(found, bound=min(state.bound, found.incumbent.value))

        limits = self.limits
        if limits.clock.remaining == limits.nodes == math.inf:
            limits = replace(limits, nodes=state.nodes + PATIENCE)
        found = loop(
            self._core(state.incumbent.point),
            State(state.incumbent, state.bound, state.nodes),
            limits,
            lambda visit: observe(replace(visit, state=with_true_bound(visit.state))),
        )
        found = with_true_bound(found)
        if self.limits.prunes(found.bound, found.incumbent):
            return replace(found, status="optimal", reason="")
        return replace(found, status="limit", reason=self.limits.reached(found.nodes) or STALLED)

    def _core(self, point: Floats | None) -> Floats:
        """The root, with finite sides for its variables, around 0 and the point."""
        n, core = self.rays.problem.size, self._root.copy()
        core[:n] = self._closed(core[:n], point)
        return core

    def _closed(self, sides: Floats, point: Floats | None = None) -> Floats:
        """The variables' sides, with finite ends around 0 and the point."""
        nearest = np.clip(0, sides[:, :1], sides[:, 1:])
        reach = CORE_REACH * (self.local.units[:, None] + np.abs(nearest))
        if point is not None:
            reach = np.maximum(reach, 2 * np.abs(point[:, None] - nearest))
        return np.where(np.isinf(sides), nearest + reach * [-1, 1], sides)

    def _seek_ray(self, state: State) -> None:
        best = state.incumbent
        if state.bound > -math.inf or best.point is None or best is self._tried:
            return
        self._tried, self._next_ray = best, RAY_WAIT * state.nodes
        for base in self._bases(best):
            # Far out, a point can pass for feasible only because rounding hides what it misses.
            if base.point is None or doubts(self.local.model, base.point.tolist()):
                continue
            ray = self.rays.find(self.local.tape, base.point, best.point)
            if ray is not None:
                self._unbounded = State(base, -math.inf, status="unbounded", ray=ray)
                return

    def _bases(self, best: Incumbent) -> list[Incumbent]:
        """Feasible points from which a ray may start: one of moderate size, and the incumbent."""
        origin = np.clip(0, *self.local.sides.T)
        moderate = self.local.better(origin, Incumbent())
        if moderate.point is None:
            moderate = self.local.solved(origin, self._closed(self.local.sides), Incumbent())
        return [moderate, best]


@dataclass(frozen=True)
class _Watched(Limits):
    """Limits that a `verdict` on the number of nodes can bring forward."""

    verdict: Callable[[int], str] = field(kw_only=True)

    def reached(self, nodes: int) -> str:
        return super().reached(nodes) or self.verdict(nodes)
