"""Linear programs whose multipliers become steps of a proof.

The rows times their multipliers add up to one inequality, sum of a_j w_j >= c. The checker computes
it exactly, and here each a_j is enclosed and c is rounded down. All that a program shows follows
from that inequality and the box: that the box is empty, a bound on the node that was minimised, and
bounds on the nodes that have a reduced cost.
"""

import math
from collections import defaultdict
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from flint import fmpq

from infimum.algebra.registry import KINDS
from infimum.algebra.tape import node_values
from infimum.arrays import Bools, Floats
from infimum.clock import Clock
from infimum.proofs.values import rational
from infimum.proving.cancellation import Equation, cancelling
from infimum.proving.combinations import (
    LENGTH,
    MULTIPLIER,
    NODE,
    PLACE,
    apply_bounds,
    ranges_to_use,
    rounding_of_constant,
    table_of_rows,
)
from infimum.proving.journal import FLOOR, Deduction, Journal, Page, Step
from infimum.proving.lifting import Lifting, spelled
from infimum.proving.propagation import LOWER, UPPER, implied_bounds
from infimum.rigorous.safe_lp import Rows, Solution, reduced_costs
from infimum.rigorous.small_lp import SmallLP
from infimum.spatial.integers.secants import Secants
from infimum.spatial.mccormick import fill_rows, row_pattern

PERIODIC = [KINDS[name] for name in ("sin", "cos", "tan")]
LEAST_GAIN = 0.02  # of a range, from a reduced cost
ROUNDING = 1e-7  # of the largest summand, in units; a smaller factor is meant to be 0
MAX_CANCELLED = 500  # columns
CANCELLATIONS = 3  # in a row, since each may push another factor over to the wrong sign


class Inequality(NamedTuple):
    """The sum of some rows: sum of factors[j] w_j >= constant."""

    table: Floats  # the rows; see `combinations`
    exact: dict[int, fmpq]  # multipliers that are no doubles, by their place in the table
    factors: Floats  # an interval for each column
    constant: float
    uses: Bools  # the sides of the box that the rows rest on


class Programs:
    """The linear relaxation of a lifted problem, on one box after another.

    Functions get a tangent at `point`, the incumbent, if there is one.

    Attributes:
        root: The root's final box, once it is known.
    """

    def __init__(
        self, problem: Lifting, journal: Journal, point: Floats | None, clock: Clock
    ) -> None:
        self.problem, self.tape, self.journal, self.clock = problem, problem.tape, journal, clock
        self.root: Floats | None = None
        self.lp = SmallLP(self.tape.unit)
        self.rows = Rows.with_pattern(row_pattern(self.tape))
        has_secants = problem.whole.copy()
        has_secants[self.tape.first[np.isin(self.tape.kind, PERIODIC)]] = False
        self._secants = Secants(self.tape, has_secants) if has_secants.any() else None
        self._no_cost = np.zeros(len(problem.box))
        values = self._no_cost if point is None else node_values(self.tape, point)
        self._at_incumbent = np.nan_to_num(values, posinf=0, neginf=0)
        self._least_gains = np.full(len(problem.box), LEAST_GAIN)
        self._least_gains[problem.objective] = math.inf

    def load(self, box: Floats, hint: Floats | None, basis: Any = None) -> None:
        """Set up the relaxation on a box, with further tangents at these values of the nodes."""
        hints = self._at_incumbent, self._at_incumbent if hint is None else hint
        fill_rows(self.tape, box, *hints, self.rows)
        if self._secants is not None:
            self._secants.fill(box, hints, self.rows)
        self._loaded = box.copy()
        self.lp.load(self.rows, box, basis)

    def estimate(self, box: Floats, hint: Floats | None, basis: Any) -> float:
        """The bound of a box, without any reason for it."""
        self.load(box, hint, basis)
        return self.lp.minimize(self.problem.objective, 1.0, self.clock.remaining).bound

    def bound(self, box: Floats, page: Page, floor: float = math.inf) -> tuple[float, Solution]:
        """Minimise the objective, narrow the box by the reduced costs, and enter that on the page.

        Args:
            box: The loaded box, or a part of it.
            page: Gets the deduction, if there is any.
            floor: A bound above this is entered as the new FLOOR.

        Returns:
            The bound, which is infinite if the page closes the box, and the program's solution.
        """
        return self._minimize(self.problem.objective, 1.0, box, page, self._least_gains, floor)

    def narrow(
        self, k: int, side: int, least_gain: float, box: Floats, page: Page
    ) -> tuple[float, Solution]:
        """Like `bound`, but move one side of node k, if that gains this share of its width."""
        least_gains = np.full(len(box), math.inf)
        least_gains[k] = least_gain
        return self._minimize(k, 1.0 if side == LOWER else -1.0, box, page, least_gains, math.inf)

    def _minimize(
        self, node: int, sign: float, box: Floats, page: Page, least_gains: Floats, floor: float
    ) -> tuple[float, Solution]:
        """Minimise sign times a node, and enter all that the sum of the rows then shows.

        The sum may close the box. Otherwise it narrows each node k that gains `least_gains[k]` of
        its width, and may bound the objective. That bound is returned, with the solution.
        """
        self.lp.ray = np.empty(0)  # it stays so unless the program looks infeasible
        found = self.lp.minimize(node, sign, self.clock.remaining)
        duals = self.lp.ray if found.duals is None else found.duals
        if len(duals) == 0:
            return -math.inf, found
        table, exact, factors, constant, uses = self._sum_of_rows(duals, box)

        bounds = np.empty(len(box))
        if implied_bounds(factors, box, constant, bounds) > 0:
            self._mark_sides(factors, box, constant, uses)
            page.entries.append(Deduction([], partial(_reason, table, exact), uses))
            return math.inf, found
        root = box if self.root is None else self.root
        uses_of_root = uses if self.root is None else self.journal.needed_of_root
        ranges = ranges_to_use(factors, box, root, uses, uses_of_root)
        implied_bounds(factors, ranges, constant, bounds)
        applied = apply_bounds(self.tape, box, self.problem.whole, factors, bounds, least_gains)

        objective = self.problem.objective
        bound = float(bounds[objective]) if factors[objective, 0] > 0 else -math.inf
        if bound > floor:
            applied.append((FLOOR, LOWER, bound))
        if applied:
            page.entries.append(Deduction(applied, partial(_reason, table, exact), uses))
        for k, _, _ in applied:
            if k != FLOOR and box[k, LOWER] > box[k, UPPER]:  # rounding has left no whole number
                page.entries.append(self.journal.crossed(k))
                return math.inf, found
        return bound, found

    def _mark_sides(self, factors: Floats, box: Floats, constant: float, uses: Bools) -> None:
        """Mark the sides that a contradiction rests on. The root's do, unless it is very close."""
        if self.root is not None:
            own = uses.copy()
            ranges = ranges_to_use(factors, box, self.root, own, self.journal.needed_of_root)
            if implied_bounds(factors, ranges, constant, np.empty(len(box))) > 0:
                uses |= own
                return
        ranges_to_use(factors, box, box, uses, uses)

    def _sum_of_rows(self, duals: Floats, box: Floats) -> Inequality:
        """The inequality of these duals, or of exact ones nearby if a column would spoil it.

        A column *leaks* if its factor is only a rounding error, yet points to an infinite side of
        the box. The sum then shows nothing, unless other multipliers cancel that column exactly.
        """
        uses = self.journal.no_sides()
        table = table_of_rows(self.tape, self.rows, duals, self._loaded, uses)
        plain = inequality = Inequality(table, {}, *self._enclosed(duals), uses)
        is_open = np.isinf(box)
        if not is_open.any():
            return plain

        cancelled = np.zeros(len(box), dtype=bool)
        for _ in range(CANCELLATIONS):
            least, most = inequality.factors.T
            leaking = (is_open[:, LOWER] & (least < 0)) | (is_open[:, UPPER] & (most > 0))
            sizes = np.abs(inequality.factors).max(axis=1) * self.tape.unit
            leaking &= sizes < ROUNDING * self._largest_summand(table)
            cancelled |= leaking
            if not leaking.any() or cancelled.sum() > MAX_CANCELLED:
                break
            inequality = self._cancelled(plain, cancelled) or plain
        return inequality

    def _largest_summand(self, table: Floats) -> float:
        units = self.tape.unit[table[:, NODE].astype(int)]
        return float(np.abs(table[:, MULTIPLIER] * units).max(initial=0))

    def _enclosed(self, duals: Floats) -> tuple[Floats, float]:
        """The factors and the constant of the sum. At no cost, a factor is minus a reduced cost."""
        constant, reduced = reduced_costs(self.rows, self._no_cost, duals)
        return np.negative(reduced[:, ::-1], order="C"), constant

    def _cancelled(self, plain: Inequality, columns: Bools) -> Inequality | None:
        """The same rows, with multipliers under which these columns vanish."""
        table, rows = plain.table, self.rows
        places = table[:, PLACE].astype(int).tolist()
        inexact = dict(enumerate(map(rational, table[:, MULTIPLIER].tolist())))
        exact = cancelling(self._equations(places, columns), inexact)
        if exact is None:
            return None

        duals = np.zeros(len(rows.lower))
        duals[places] = [float(y) for y in exact.values()]
        uses = self.journal.no_sides()
        table = table_of_rows(self.tape, rows, duals, self._loaded, uses)
        kept = [y for y in exact.values() if y]
        if len(table) < len(kept):  # a multiplier has taken a sign that its row does not allow
            return None
        factors, constant = self._enclosed(duals)
        factors[columns] = 0
        constant -= rounding_of_constant(rows, table)
        return Inequality(table, dict(enumerate(kept)), factors, constant, uses)

    def _equations(self, places: list[int], columns: Bools) -> list[Equation]:
        """For each of these columns, its exact coefficients in the rows at these places."""
        rows = self.rows
        equations: dict[int, Equation] = defaultdict(dict)
        for line, i in enumerate(places):
            entries = slice(rows.starts[i], rows.starts[i + 1])
            nodes, values = rows.columns[entries], rows.values[entries]
            term = self.problem.terms.all[nodes[0]]
            for position in np.flatnonzero(columns[nodes]).tolist():
                # The program has only the rounded factors of a sum, after the sum's own column.
                if term.operator == "+" and position > 0:
                    coefficient = -term.factors[position - 1]
                else:
                    coefficient = rational(values[position])
                equations[int(nodes[position])][line] = coefficient
        return list(equations.values())


def _reason(table: Floats, exact: dict[int, fmpq]) -> Step:
    """The reason "rows" for a table, with the `exact` multipliers in place of their doubles."""
    lines = [
        [int(line[NODE]), *line[MULTIPLIER : NODE + int(line[LENGTH])]] for line in table.tolist()
    ]
    for place, multiplier in exact.items():
        lines[place][1] = spelled(multiplier)
    return ["rows", lines]
