"""The exact minimum of a model in integers whose variables each interact with few others.

The objective is a sum of terms, and a constraint counts as a term that is 0 where it holds and
infinite elsewhere. Let the *bucket* of a variable x be the terms that depend on it, and y the other
variables in them. Then

    min over x and the rest of (bucket + other terms) = min over the rest of (g(y) + other terms),

where g(y) is the least value of the bucket over x. So x is gone, at the price of a table for g.
Once all variables are gone, the minimum is left, and the best x for each y leads back to a
minimiser. This is known as nonserial dynamic programming, or as bucket elimination.

The work grows exponentially with the widest bucket, but only linearly with the number of variables,
and does not depend on how weak a relaxation would be. It is known beforehand, so the method is used
only where it is affordable. Next goes the variable that joins the fewest new pairs in its table.

Each table has a bound on its error, and taking a minimum adds none. The sum of these is taken off
the result. A constraint removes only values that miss it by more than its table's error.
"""

import math
from dataclasses import dataclass, field

import numpy as np

from infimum.algebra.factorable import Factorable
from infimum.algebra.forms import CONSTANT, Form
from infimum.algebra.registry import SUM
from infimum.algebra.tape import Tape
from infimum.arrays import EPSILON, Bools, Floats
from infimum.clock import Clock, watched
from infimum.rigorous.intervals import add_down
from infimum.spatial.integers.epigraph import Epigraph, epigraph_of
from infimum.spatial.integers.tables import Table, Tabulator

MAX_VARIABLES = 1000
MAX_ENTRIES = 2**25  # of one table, which then takes 270 MB
MAX_WIDTH = 25  # variables in one table; follows from the line above
LARGEST_VALUE = 2.0**50  # of a variable; further out, doubles skip whole numbers
# Work is counted in additions. A larger model may take more, as its search would too.
MAX_WORK = 3e9
WORK_PER_NONLINEAR_NODE = 2e6
PASSES_TO_MINIMIZE = 4  # over a bucket's table: to clear it, and to find the least and its place
PASSES_PER_TABLE = 2  # to add a table to that of a bucket


@dataclass
class _Bucket:
    """The terms and constraints that are added up when one variable is eliminated."""

    variable: int
    scope: set[int]  # which includes that variable
    objective: Form = field(default_factory=dict)
    constraints: list[int] = field(default_factory=list)  # their nodes


class Elimination:
    """The plan for one model. `plan_elimination` makes it."""

    def __init__(
        self,
        problem: Factorable,
        tables: Tabulator,
        buckets: list[_Bucket],
        epigraph: Epigraph | None,
    ) -> None:
        self.problem = problem
        self.tables = tables
        self.buckets = buckets
        self.epigraph = epigraph

    def work(self) -> float:
        """About how many additions `minimize` takes."""
        tables, total = self.tables, 0.0
        for bucket in self.buckets:
            passes = PASSES_TO_MINIMIZE + PASSES_PER_TABLE * (1 + len(bucket.constraints))
            total += tables.work(bucket.objective, bucket.scope)
            total += passes * tables.entries(bucket.scope)
            for body in watched(bucket.constraints):
                total += tables.work(self.problem.form_of(body), tables.scopes[body])
        return total

    def minimize(self, clock: Clock) -> tuple[float, Floats | None]:
        """A proven lower bound, and a point that should attain it.

        The bound is -inf if time runs out, or if some term is not finite at some whole values.
        """
        waiting: list[Table] = []  # the tables g that no bucket has taken yet
        choices: list[Table] = []
        error = 0.0
        for bucket in self.buckets:
            taken = [table for table in waiting if bucket.variable in table.scope]
            waiting = [table for table in waiting if bucket.variable not in table.scope]
            total = self._sum(bucket, taken, clock)
            if clock.expired or not total.error < math.inf:
                return -math.inf, None
            error += total.error
            least, choice = _minimized(total, bucket.variable)
            waiting.append(least)
            choices.append(choice)
        bound = -error * (1 + (len(self.buckets) + 1) * EPSILON)
        for table in waiting:
            if table.values == math.inf:
                return math.inf, None
            bound = add_down(bound, float(table.values))
        return bound, self._minimizer(choices)

    def _sum(self, bucket: _Bucket, taken: list[Table], clock: Clock) -> Table:
        """The bucket's terms plus the tables `taken`, and infinity where a constraint is missed."""
        scope = sorted(bucket.scope)
        _, total, error = self.tables.table(bucket.objective, scope, clock)
        if not error < math.inf:
            return Table(scope, total, math.inf)
        if taken:
            sizes = [_largest_finite(table.values) for table in taken]
            error += (len(taken) + 1) * EPSILON * (max(total.max(), -total.min()) + sum(sizes))
        for table in taken:
            total += table.spread_over(scope)
        for body in bucket.constraints:
            own = sorted(self.tables.scopes[body])
            table = self.tables.table(self.problem.form_of(body), own, clock)
            if table.error < math.inf:
                lower, upper = self.tables.box[body]
                values = table.spread_over(scope)
                is_below = values < add_down(lower, -table.error)
                is_above = values > -add_down(-upper, -table.error)
                np.copyto(total, math.inf, where=is_below | is_above)
        return Table(scope, total, error)

    def _minimizer(self, choices: list[Table]) -> Floats:
        """Go back through the buckets, and give each variable its best value for the later ones."""
        places = np.zeros(self.problem.size, dtype=np.int64)
        for bucket, choice in zip(reversed(self.buckets), reversed(choices), strict=True):
            places[bucket.variable] = choice.values[tuple(places[choice.scope])]
        point = self.tables.box[: self.problem.size, 0] + places
        return self.epigraph.completed(self.tables.tape, point) if self.epigraph else point


def plan_elimination(
    problem: Factorable, tape: Tape, box: Floats, integer: Bools
) -> Elimination | None:
    """The plan for a box, or None if the method does not apply or would take too long.

    `integer` marks the variables that are. All others must be fixed, but for an `epigraph`.
    """
    sides = box[: problem.size]
    is_free = sides[:, 0] < sides[:, 1]
    variables = np.flatnonzero(is_free & integer).tolist()
    continuous = np.flatnonzero(is_free & ~integer).tolist()
    if not 0 < len(variables) <= MAX_VARIABLES or len(continuous) > 1:
        return None
    if np.abs(sides[variables]).max() > LARGEST_VALUE:
        return None
    objective, constraints, epigraph = problem.form_of(problem.objective), problem.constraints, None
    if continuous:
        if (epigraph := epigraph_of(problem, continuous[0])) is None:
            return None
        objective = epigraph.objective(box)
        constraints = [body for body in constraints if body != epigraph.body]

    if not np.isfinite(box[[node for node in objective if node != CONSTANT]]).all():
        return None

    tables = Tabulator(problem, tape, box)
    scopes = {tables.scopes[node] for node in [*objective, *constraints] if node != CONSTANT}
    if any(len(scope) > MAX_WIDTH or not scope.isdisjoint(continuous) for scope in scopes):
        return None
    if (buckets := _ordered_buckets(variables, scopes, tables)) is None:
        return None
    _fill(buckets, objective, constraints, tables)
    plan = Elimination(problem, tables, buckets, epigraph)
    nonlinear = sum(node.kind != SUM for node in problem.nodes[problem.size :])
    return plan if plan.work() <= min(MAX_WORK, WORK_PER_NONLINEAR_NODE * nonlinear) else None


def _ordered_buckets(
    variables: list[int], scopes: set[frozenset[int]], tables: Tabulator
) -> list[_Bucket] | None:
    """Empty buckets in the order of elimination; None if one would be too large."""
    together = {variable: {variable} for variable in variables}  # in some table with it
    for scope in scopes:
        for variable in scope:
            together[variable] |= scope

    def cost(variable: int) -> tuple[float, int]:
        """The new pairs that eliminating it would join, and then the width of its table."""
        scope = together[variable]
        if len(scope) > MAX_WIDTH or tables.entries(scope) > MAX_ENTRIES:
            return math.inf, 0
        return sum(len(scope - together[other]) for other in scope), len(scope)

    costs, buckets = {variable: cost(variable) for variable in variables}, []
    while costs:
        variable = min(costs, key=costs.__getitem__)
        if costs.pop(variable)[0] == math.inf:
            return None
        buckets.append(_Bucket(variable, together.pop(variable)))
        others = buckets[-1].scope - {variable}
        for other in others:
            together[other] = (together[other] | others) - {variable}
        costs.update({other: cost(other) for other in others})
    return buckets


def _fill(
    buckets: list[_Bucket], objective: Form, constraints: list[int], tables: Tabulator
) -> None:
    """Give each term and constraint to the first bucket of any of its variables."""
    turns = {bucket.variable: turn for turn, bucket in enumerate(buckets)}

    def bucket_of(node: int) -> _Bucket:
        scope = () if node == CONSTANT else tables.scopes[node]
        return buckets[min((turns[variable] for variable in scope), default=-1)]

    for node, factor in objective.items():
        bucket_of(node).objective[node] = factor
    for body in constraints:
        bucket_of(body).constraints.append(body)


def _minimized(table: Table, variable: int) -> tuple[Table, Table]:
    """The least value over one variable, and the place of that value on the variable's axis."""
    slices = np.moveaxis(table.values, table.scope.index(variable), 0)
    least = np.array(slices[0])
    places = np.zeros(least.shape, dtype=np.min_scalar_type(len(slices)))
    if len(slices) > least.size:
        least, places = slices.min(axis=0), slices.argmin(axis=0)
    else:  # `argmin` is slow along a short axis
        for place in range(1, len(slices)):
            np.copyto(places, place, where=slices[place] < least)
            np.minimum(least, slices[place], out=least)
    others = [other for other in table.scope if other != variable]
    return Table(others, np.asarray(least), 0.0), Table(others, np.asarray(places), 0.0)


def _largest_finite(values: Floats) -> float:
    return float(np.abs(values).max(initial=0.0, where=np.isfinite(values)))
