"""When, and from where, to look for feasible points.

A good incumbent prunes boxes and tightens them, so the search begins with a few local solves.
After that it checks each relaxed solution as it stands, which is cheap. A local solve costs as much
as many nodes, and is ever less likely to find something new. So the wait between two solves grows
with the number of nodes, and only a relaxed solution that beats the incumbent gets one at once.

A search that goes on for long may never close its gap, and then the point is what the user gets.
So it also gives a share of its work to multistart: solves from random points, and from the
incumbent with some variables drawn anew. The share falls while these find nothing. Work is
estimated from counts of iterations, so that the course of a search is the same on any machine.
"""

import numpy as np

from infimum.arrays import Floats
from infimum.search.loop import Incumbent
from infimum.spatial.points.local import LocalSolver

FIRST_STARTS = 3
MAX_FIRST_STARTS = 10  # while none has ended feasible
DENSE_FIRST_STARTS = 6  # the later ones go to the interior-point method, which may do better

# Wide bounds are often a formality, and the solution lies much nearer to 0.
START_REACH = 100  # starts lie within this many times unit + |x| of the point x nearest to 0
SHRINKAGE = 100  # and every second start is this many times closer still

# The next local solve comes when the number of nodes has grown by this factor.
WAIT = 1.3
WAIT_WITHOUT_INCUMBENT = 1.05

# Work, in the microseconds of `LocalSolver.work`.
FREE_WORK = 3e5  # of local solves, before they have to wait for the search
FREE_WORK_WITHOUT_INCUMBENT = 5e5
RESERVED_WORK = 1.5e5  # of that, what multistart leaves to the solves from relaxed solutions
MULTISTART_FROM = 2e5  # of the search; one that is over sooner has no need of more starts
SHARE = 0.25  # the work of local solves, for each unit of the search's
SHARE_WITHOUT_INCUMBENT = 1.0
PATIENCE = 10  # so many starts in a row that find nothing halve the share
KINDS_OF_START = ("near the incumbent", "random", "relaxed")
MAX_STARTS_PER_NODE = 10
INTERIOR_TURN = 4  # one start in so many goes to the interior-point method, even on a small model
LEAST_GAIN = 1e-6  # relative; a smaller gain is the same local minimum again
REDRAWN = 0.2  # the share of the incumbent's variables that a start near it draws anew


class IncumbentSearch:
    """The local solves of one search.

    Args:
        local: Does the solves, and checks all points.
        local_search: If false, there are no solves, and only the relaxed solutions are checked.
        multistart: Whether a long search also gets solves from random points.
    """

    def __init__(self, local: LocalSolver, local_search: bool, multistart: bool) -> None:
        self.local = local
        self.local_search = local_search
        self.multistart = multistart
        self.most_first_starts = MAX_FIRST_STARTS
        self._rng = np.random.default_rng(0)
        self._calls = self._starts = self._failures = 0
        self._next_solve = 1.0  # the number of calls at which it is due
        self._allowance = FREE_WORK  # the work that local solves may have done by now
        self._search_work = 0.0

    def first(self, box: Floats) -> Incumbent:
        """The best of local solves from the middle of the box, and from seeded random points."""
        best = Incumbent()
        self._root = box[: len(self.local.sides)].copy()
        if not self.local_search:
            return best
        for attempt in range(1, self.most_first_starts + 1):
            shares = 0.5 if attempt == 1 else self._rng.random(len(self._root))
            start = self._start(shares, near_zero=attempt % 2 == 0)
            best = self.local.solved(start, box, best, interior=attempt > DENSE_FIRST_STARTS)
            if best.point is None:
                enough = self.local.work > FREE_WORK_WITHOUT_INCUMBENT
            else:
                enough = attempt >= FIRST_STARTS or self.local.work > FREE_WORK
            if enough or self.local.clock.expired:
                break
        self._allowance = max(FREE_WORK, self.local.work)
        return best

    def improve(self, point: Floats, incumbent: Incumbent, search_work: float) -> Incumbent:
        """The best of the incumbent, a relaxed solution, and a local solve if one is due.

        `search_work` is that of the search so far. If it is 0, as under a bound that solves no
        linear program, solves follow the nodes alone.
        """
        self._calls += 1
        best = self.local.better(point, incumbent)
        if not self.local_search:
            return best
        share = SHARE_WITHOUT_INCUMBENT if best.point is None else SHARE
        new_work = search_work - self._search_work
        self._allowance += new_work * share / (1 + self._failures / PATIENCE)
        self._search_work = search_work
        credit = self._allowance - self.local.work if search_work > 0 else np.inf
        is_promising = best is not incumbent and credit >= -FREE_WORK
        if is_promising or (credit >= 0 and self._calls >= self._next_solve):
            wait = WAIT_WITHOUT_INCUMBENT if best.point is None else WAIT
            self._next_solve = self._calls * wait
            return self.local.solved(point, self.local.sides, best)
        for _ in range(MAX_STARTS_PER_NODE):
            if not self._may_start_again():
                break
            best = self._started_again(point, best)
        return best

    def random_start(self) -> Floats:
        """A seeded random point of the root's box. Half of them are near 0."""
        return self._start(self._rng.random(len(self._root)), near_zero=bool(self._rng.integers(2)))

    def _may_start_again(self) -> bool:
        is_long = self.multistart and self._search_work > MULTISTART_FROM
        has_credit = self.local.work < self._allowance - RESERVED_WORK
        return is_long and has_credit and not self.local.clock.expired

    def _started_again(self, relaxed: Floats, incumbent: Incumbent) -> Incumbent:
        """One more solve. The kinds of start take turns."""
        self._starts += 1
        n = len(self._root)
        start = self.random_start()
        kind = KINDS_OF_START[self._starts % len(KINDS_OF_START)]
        if kind == "relaxed":
            start = relaxed
        elif kind == "near the incumbent" and incumbent.point is not None:
            start = np.where(self._rng.random(n) < REDRAWN, start, incumbent.point)
        best = self.local.solved(
            start, self._root, incumbent, interior=self._starts % INTERIOR_TURN == 0
        )
        has_gained = best.value < incumbent.value - LEAST_GAIN * max(best.floor, abs(best.value))
        self._failures = 0 if has_gained else self._failures + 1
        return best

    def _start(self, shares: Floats | float, near_zero: bool) -> Floats:
        """The point at these shares of the root's sides, where wide ones are cut short."""
        lower, upper = self._root.T
        origin = np.clip(0, lower, upper)
        reach = START_REACH * (self.local.units + np.abs(origin))
        lower, upper = np.maximum(lower, origin - reach), np.minimum(upper, origin + reach)
        start = lower + (upper - lower) * shares
        return origin + (start - origin) / SHRINKAGE if near_zero else start
