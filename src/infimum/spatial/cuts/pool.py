"""Rounds of cuts on one box, and the pool of cuts that a box hands on to its children.

After each solve, the separators look for cuts that the solution misses. These take the places of
the oldest cuts in the pool, which has a fixed number of places, so that a simplex basis still fits.
The *age* of a cut is the number of solves since it was last tight, on the path from the root. One
that grows too old is dropped, since every row slows the simplex method down.

Solving again costs about as much as a node. So it is done only if it should pay: the duals tell
what a unit of each column is worth, and so about how much the new cuts can raise the bound. That
must be a fair share of the way to the incumbent. Otherwise the cuts first serve the children.

Every cut holds at all feasible points of the root's box, and `rigorous.safe_lp` proves the bound
from the cuts as from any other rows. So none of these choices can make a bound wrong.
"""

from collections.abc import Callable, Sequence
from functools import reduce
from typing import Any, NamedTuple, Protocol

import numpy as np

from infimum.arrays import Floats, Ints
from infimum.clock import Clock
from infimum.jit import kernel
from infimum.rigorous.intervals import INF
from infimum.rigorous.safe_lp import SHORTEST_RUN, Rows, Solution
from infimum.rigorous.small_lp import SmallLP
from infimum.spatial.cuts.projection import ABSENT, Projection

LEAST_MISS = 1e-7  # relative; a cut that is missed by less is within the LP solver's tolerance
TIGHT = 1e-6  # relative to its terms; a cut with less slack does not age
MAX_AGE = 8
EXPIRED = MAX_AGE + 1  # the age of an empty place
PLACES_PER_SOURCE = 4  # in the pool, for each function or cone
MAX_PLACES = 1000

ROUNDS = 4  # at most, on one box
ROUNDS_AT_ROOT = 30
WORTH_A_ROUND = 0.2  # another round must promise this share of the room from bound to incumbent
WORTH_A_ROUND_AT_ROOT = 0.01
MOST_ROOM = 0.1  # of the bound's size; it stands in for the room if the incumbent is far off
ROUND_WORK = 150  # of separating, as in `SafeLP.work`


class Separator(Protocol):
    """A source of cuts, such as `tangents` or `cones`."""

    count: int  # of the functions or cones that it looks at

    def separate(self, point: Floats) -> Rows:
        """Cuts that the point misses. The first column of each is the one that it relaxes."""


class Pool(NamedTuple):
    """A row for each place, and its age. An empty place has no entries and no sides."""

    cuts: Rows
    ages: Ints


class _Start(NamedTuple):
    """What a child inherits. To the search, this is the basis."""

    basis: Any
    pool: Pool


class CuttingLP:
    """Stands in for a `SafeLP`, and adds cuts whenever the objective is minimised.

    Args:
        lp: The solver, for the columns of the projection.
        projection: From the relaxation's rows to those that are solved.
        separators: They work in the columns of the projection.
        objective: Its node.
        tighten: Rewrites the projected rows for a box of the projection's columns, in place.

    Attributes:
        lasting: Further cuts, which never age.
        places: The size of the pool.
    """

    def __init__(
        self,
        lp: SmallLP,
        projection: Projection,
        separators: Sequence[Separator],
        objective: int,
        tighten: Callable[[Rows, Floats], None] | None = None,
    ) -> None:
        self.lp = lp
        self.projection = projection
        self.separators = [separator for separator in separators if separator.count > 0]
        self.objective = objective
        self.tighten = tighten
        self.lasting = Rows.with_pattern([])
        places = min(PLACES_PER_SOURCE * sum(each.count for each in separators), MAX_PLACES)
        self.places = places
        self._root_pool = Pool(Rows.with_pattern([[]] * places), np.full(places, EXPIRED))
        self._rounds = 0

    @property
    def work(self) -> float:
        return self.lp.work + ROUND_WORK * self._rounds

    def load(self, rows: Rows, box: Floats, basis: _Start | None = None) -> None:
        """As `SafeLP.load`. Without a `basis`, the pool is that of the last such program."""
        self._is_root = basis is None
        start, self._pool = basis or (None, self._root_pool)
        self._box, self._rows = box.copy(), self.projection.rows(rows, box)
        sides = box[self.projection.nodes]
        if self.tighten is not None:
            self.tighten(self._rows, sides)
        if len(self.lasting.lower) > 0:
            self._rows = stacked(self._rows, self.lasting)
        self.lp.load(stacked(self._rows, self._pool.cuts), sides, start)

    def basis(self) -> Any:
        return _Start(self.lp.basis(), self._pool)

    def minimize(self, node: int, sign: float, seconds: float) -> Solution:
        """As `SafeLP.minimize`. Nothing is shown for a node that has no column."""
        column = int(self.projection.column_of[node])
        if column == ABSENT:
            return Solution(-INF)
        found = self.lp.minimize(column, sign, seconds)
        if node == self.objective and sign > 0 and self.separators:
            found = self._with_cuts(found, column, Clock(max(seconds, SHORTEST_RUN)))
        return self.projection.lifted(found, self._box)

    def _with_cuts(self, found: Solution, column: int, clock: Clock) -> Solution:
        """The solution after rounds of cuts. The last round only renews the pool."""
        rounds = ROUNDS_AT_ROOT if self._is_root else ROUNDS
        worth = WORTH_A_ROUND_AT_ROOT if self._is_root else WORTH_A_ROUND
        for rounds_left in range(rounds, -1, -1):
            if found.point is None or found.duals is None:
                break
            self._rounds += 1
            cuts = reduce(stacked, [each.separate(found.point) for each in self.separators])
            gains = _gains(self.lp.rows, found.duals, cuts, found.point)
            best_first = np.argsort(-gains, kind="stable")
            duals_of_pool = found.duals[len(self._rows.lower) :]
            self._pool = _renewed(self._pool, duals_of_pool, found.point, cuts, best_first)
            value = found.point[column]
            room = min(self._box[self.objective, 1] - value, MOST_ROOM * abs(value))
            if rounds_left == 0 or gains.sum() <= worth * max(room, 0.0) or clock.expired:
                break
            self.lp.replace_slack_rows(stacked(self._rows, self._pool.cuts))
            again = self.lp.minimize(column, 1.0, clock.remaining)
            if again.bound < found.bound:  # the solver is in trouble
                break
            found = again
        if self._is_root:
            self._root_pool = self._pool
        return found


@kernel
def stacked(above: Rows, below: Rows) -> Rows:
    """The rows of both."""
    starts = np.empty(len(above.starts) + len(below.lower), dtype=np.int32)
    for i, start in enumerate(above.starts):
        starts[i] = start
    for i, start in enumerate(below.starts):
        starts[len(above.lower) + i] = len(above.values) + start
    return Rows(
        starts,
        _joined(above.columns, below.columns),
        _joined(above.values, below.values),
        _joined(above.lower, below.lower),
        _joined(above.upper, below.upper),
    )


@kernel
def _joined(first: Any, second: Any) -> Any:
    """`np.concatenate`, which is slow to compile."""
    both = np.empty(len(first) + len(second), dtype=first.dtype)
    for k in range(len(first)):
        both[k] = first[k]
    for k in range(len(second)):
        both[len(first) + k] = second[k]
    return both


@kernel
def _slack(rows: Rows, i: int, point: Floats) -> tuple[float, float]:
    """How far row i is inside its nearer side, negative if outside; and the size of its terms."""
    value = size = 0.0
    for entry in range(rows.starts[i], rows.starts[i + 1]):
        term = rows.values[entry] * point[rows.columns[entry]]
        value, size = value + term, size + abs(term)
    return min(value - rows.lower[i], rows.upper[i] - value), size


@kernel
def _gains(rows: Rows, duals: Floats, cuts: Rows, point: Floats) -> Floats:
    """For each cut, how far its first column must move to meet it, times that column's price."""
    prices, gains = np.zeros(len(point)), np.empty(len(cuts.lower))
    for i, dual in enumerate(duals):
        if dual != 0:
            for entry in range(rows.starts[i], rows.starts[i + 1]):
                j = rows.columns[entry]
                prices[j] = max(prices[j], abs(dual * rows.values[entry]))
    for i in range(len(gains)):
        first = cuts.starts[i]
        slack, _ = _slack(cuts, i, point)
        gains[i] = -slack / abs(cuts.values[first]) * prices[cuts.columns[first]]
    return gains


@kernel
def _renewed(pool: Pool, duals: Floats, point: Floats, new: Rows, order: Ints) -> Pool:
    """The pool one solve later, with new cuts in this order in the places of its oldest."""
    old, places = pool.cuts, len(pool.ages)
    ages = np.empty(places, dtype=np.int64)
    sources = np.full(places, ABSENT)  # the new cut that each place gets
    for i in range(places):
        slack, size = _slack(old, i, point)
        is_tight = duals[i] != 0 or slack <= TIGHT * size
        ages[i] = 0 if is_tight else min(pool.ages[i] + 1, EXPIRED)
    taken = 0
    for age in range(EXPIRED, 0, -1):
        for i in range(places):
            if ages[i] == age and taken < len(order):
                ages[i], sources[i] = 0, order[taken]
                taken += 1
    return Pool(_gathered(old, new, sources, ages), ages)


@kernel
def _gathered(old: Rows, new: Rows, sources: Ints, ages: Ints) -> Rows:
    """A row for each place: its new cut, or else its old one, or none if that has expired."""
    places, entries, at = len(ages), len(old.values) + len(new.values), 0
    starts = np.zeros(places + 1, dtype=np.int32)
    columns, values = np.empty(entries, dtype=np.int32), np.empty(entries)
    lower, upper = np.full(places, -INF), np.full(places, INF)
    for i in range(places):
        if ages[i] <= MAX_AGE:
            rows, k = (old, i) if sources[i] == ABSENT else (new, sources[i])
            lower[i], upper[i] = rows.lower[k], rows.upper[k]
            for entry in range(rows.starts[k], rows.starts[k + 1]):
                columns[at], values[at] = rows.columns[entry], rows.values[entry]
                at += 1
        starts[i + 1] = at
    return Rows(starts, columns[:at], values[:at], lower, upper)
