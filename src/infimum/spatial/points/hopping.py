"""Many cheap local solves, for a model with many local minima or one on which other solvers fail.

The solves are those of `lagrangian`. They start in turn from a random point, from the relaxed
solution, and from the incumbent after a hop: either some of its variables are drawn anew, or all
are shaken. A solve that is heading for a value above the incumbent's is given up early. The end of
any other is repaired and checked, and then polished by the usual solver where that is cheap.

The solves get a share of all other work, which falls while they find nothing. Work is estimated
from counts, so that the course of a search is the same on any machine.
"""

from collections.abc import Callable
from functools import cache

import numpy as np

from infimum.algebra.factorable import Factorable
from infimum.algebra.model import Model
from infimum.algebra.tape import compile_tape
from infimum.arrays import Floats
from infimum.clock import Clock
from infimum.search.loop import Incumbent
from infimum.spatial.points.lagrangian import AugmentedLagrangian, Problem
from infimum.spatial.points.local import LocalSolver

KINDS_OF_START = ("random", "redrawn", "relaxed", "shaken", "redrawn")
PENALTIES = (10.0, 100.0, 1.0, 1000.0)  # first ones; a low one lets a solve cross constraints
MOST_REDRAWN = 0.3  # the share of the variables that a hop draws anew
MOST_SHAKEN = 0.3  # the share of the way to a random point that a hop goes
LEAST_GAIN = 1e-5  # relative; a smaller gain is the same local minimum again
REPAIRABLE = 1e-3  # the largest miss that is worth a repair

# Work, in the microseconds of `LocalSolver.work`.
FREE_OF_HOPS = 2e5  # a search that is over sooner has no need of them
SHARE = 0.4  # the work of these solves, for each unit of other work
SHARE_WITHOUT_INCUMBENT = 1.0
PATIENCE = 100  # so many starts in a row that find nothing halve the share
START_WORK = 200
REPAIR_WORK = 3000
REPAIR_WORK_PER_NODE = 30


class Hopping:
    """The cheap solves of one search.

    Args:
        local: Checks and polishes their ends.
        sides: The bounds of the variables at the root.
        draw: Gives a random point within those.
    """

    def __init__(self, local: LocalSolver, sides: Floats, draw: Callable[[], Floats]) -> None:
        self.local, self.draw = local, draw
        sides = sides.clip(local.sides[:, :1], local.sides[:, 1:])
        problem = Problem(local.outputs, local.ranges, sides)
        self.solver = AugmentedLagrangian(local.tape, problem, local.clock)
        self._rng = np.random.default_rng(0)
        self._starts = self._failures = 0
        self._first_work = local.work  # of the local solves at the root
        self._paid_up_to = FREE_OF_HOPS  # the other work that has been turned into allowance
        self._allowance = 0.0  # the work that these solves may have done by now

    def improve(
        self, relaxed: Floats | None, incumbent: Incumbent, search_work: float
    ) -> Incumbent:
        """The best of the incumbent and the solves that the search's work so far has earned."""
        other_work = search_work + self._first_work
        if other_work <= self._paid_up_to:
            return incumbent
        with self.local.clock.paused():
            _load_kernels()
        share = SHARE_WITHOUT_INCUMBENT if incumbent.point is None else SHARE
        self._allowance += share * (other_work - self._paid_up_to) / (1 + self._failures / PATIENCE)
        self._paid_up_to = other_work
        while self.solver.work < self._allowance and not self.local.clock.expired:
            best = self._solved(self._start(relaxed, incumbent), incumbent)
            self._failures = self._failures + 1 if best is incumbent else 0
            incumbent = best
        return incumbent

    def _start(self, relaxed: Floats | None, incumbent: Incumbent) -> Floats:
        """The next start. It is random if the kind whose turn it is has no point to begin with."""
        kind, random = KINDS_OF_START[self._starts % len(KINDS_OF_START)], self.draw()
        self._starts += 1
        if kind == "relaxed" and relaxed is not None:
            return relaxed[: len(random)]
        if kind == "redrawn" and incumbent.point is not None:
            is_drawn = self._rng.random(len(random)) < MOST_REDRAWN * self._rng.random()
            is_drawn[self._rng.integers(len(random))] = True
            return np.where(is_drawn, random, incumbent.point)
        if kind == "shaken" and incumbent.point is not None:
            return incumbent.point + MOST_SHAKEN * self._rng.random() * (random - incumbent.point)
        return random

    def _solved(self, start: Floats, incumbent: Incumbent) -> Incumbent:
        """The better of the incumbent and the end of one solve, repaired and polished."""
        cutoff = np.inf
        if incumbent.point is not None:
            cutoff = incumbent.value - LEAST_GAIN * max(incumbent.floor, abs(incumbent.value))
        self.solver.work += START_WORK
        end = self.solver.solve(start, PENALTIES[self._starts % len(PENALTIES)], cutoff)
        if end is None or end.miss > REPAIRABLE or not self.local.objective(end.point) < cutoff:
            return incumbent
        if self.local.clock.expired and incumbent.point is not None:  # a repair cannot be cut short
            return incumbent
        self.solver.work += REPAIR_WORK + REPAIR_WORK_PER_NODE * len(self.local.tape.kind)
        best = self.local.repaired(end.point, incumbent)
        if self.local.is_large and best is not incumbent:
            return best
        before = self.local.work
        best = self.local.solved(end.point, self.local.sides, best)
        self.solver.work += self.local.work - before
        return best


@cache
def _load_kernels() -> None:
    """Run them on a tiny model. Short searches never need them, and should not wait for them."""
    model = Model()
    model.minimize(model.variable("x", 0, 1) ** 2)
    problem = Factorable(model)
    tape, box = compile_tape(problem)
    tiny = Problem(np.array([problem.objective]), np.zeros((0, 2)), box[:1])
    AugmentedLagrangian(tape, tiny, Clock()).solve(np.ones(1), PENALTIES[0])
