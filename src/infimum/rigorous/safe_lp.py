"""Linear programs on HiGHS, with bounds that do not depend on HiGHS being right.

The program is to minimise c'x subject to lower <= Ax <= upper, for x in a box. For any vector y of
multipliers, the duals,

    c'x = y'Ax + r'x,    where r = c - A'y are the reduced costs.

At a feasible point, with a_j <= x_j <= b_j for the box, each term has a lower bound:

    y_i (Ax)_i >= y_i lower_i  if y_i > 0,  and otherwise >= y_i upper_i;
    r_j x_j    >= r_j a_j      if r_j > 0,  and otherwise >= r_j b_j.

The sum of these is a lower bound on the program, however poor y is, and equals its optimum if y is
optimal. This is the argument of Neumaier and Shcherbina. We take y from HiGHS, and set to 0 any y_i
that would meet an infinite side. Then we enclose r in intervals and round the sum down.

The same argument proves that a program is infeasible. With c = 0 every feasible point costs 0, so
a positive bound shows that there is none. HiGHS gives a y for this purpose, the dual ray.

Here c is always 1 or -1 in one column and 0 elsewhere, since a relaxation has a column for its
objective.

>>> rows = Rows.with_pattern([[0, 1]])  # x + y >= 3, for x and y in [0, 2]
>>> rows.values[:], rows.lower[:] = 1.0, 3.0
>>> lp = SafeLP()
>>> lp.load(rows, np.array([[0.0, 2.0], [0.0, 2.0]]))
>>> 1 - 1e-12 < lp.minimize(column=0, sign=1.0, seconds=60).bound <= 1
True
"""

from dataclasses import dataclass
from typing import Any, NamedTuple

import highspy
import numpy as np

from infimum.arrays import EPSILON, Floats, Ints
from infimum.jit import kernel
from infimum.rigorous.intervals import INF, add_down, multiply, multiply_down, row, solve_product

# A dual outside this range is taken as 0, which is as valid, so that no product overflows.
SMALLEST_DUAL, LARGEST_DUAL = 1e-100, 1e100
UNDERFLOW = 1e-290  # added to the size of each term, to cover an error of underflow
EXTRA_ROUNDINGS = 6  # in a reduced cost, besides one per term: of A, the products, the error itself

LARGEST_SIDE = 1e14  # HiGHS is given no side beyond this
LARGEST_ENTRY = 1e9  # a row with a larger one is scaled down
SMALLEST_UNIT = 1e-7  # of a column in HiGHS, as a share of its distance from 0
LEAST_SIZE = 1e-8  # stands in for that distance near 0, as a share of the typical size
NUDGE = 1e-8  # a change of cost that is too small to matter, yet far above rounding errors
SHORTEST_RUN = 1e-3  # seconds

# The work of a run of HiGHS and of one of its steps, in microseconds of a typical processor.
RUN, RUN_PER_ROW = 300, 1.5
STEP, STEP_PER_ROW = 8, 0.03

_HIGHS_OPTIONS: dict[str, Any] = {
    "output_flag": False,
    "presolve": "off",
    "simplex_dual_edge_weight_strategy": 1,  # Devex: exact weights cost too much to set up
    "simplex_iteration_limit": 200_000,  # ends a simplex method that cycles
}
_NUMERICAL_TROUBLE = (
    highspy.HighsModelStatus.kNotset,
    highspy.HighsModelStatus.kSolveError,
    highspy.HighsModelStatus.kUnknown,
)


class Rows(NamedTuple):
    """The constraints lower <= Ax <= upper, with A stored by rows.

    Row i has the entries from `starts[i]` up to `starts[i + 1]` of `columns` and `values`. A value
    may be off by two units in the last place, so an exact coefficient need not be a double.
    """

    starts: Ints
    columns: Ints
    values: Floats
    lower: Floats
    upper: Floats

    @classmethod
    def with_pattern(cls, columns: list[list[int]]) -> "Rows":
        """Rows with these columns, to be filled in: all values are 0, and there are no sides."""
        starts = np.cumsum([0, *map(len, columns)], dtype=np.int32)
        flat = np.array([column for pattern in columns for column in pattern], dtype=np.int32)
        free = np.full(len(columns), INF)
        return cls(starts, flat, np.zeros(len(flat)), -free, free)


@kernel
def reduced_costs(rows: Rows, cost: Floats, duals: Floats) -> tuple[float, Floats]:
    """Split the cost as c'x = y'Ax + r'x, for any duals y.

    Returns:
        A lower bound on y'Ax for all x that satisfy the rows, and an interval for each r_j.
    """
    total, reduced = 0.0, np.zeros((len(cost), 2))
    sums, sizes, counts = cost.copy(), np.abs(cost), np.zeros(len(cost))
    for i, y in enumerate(duals):
        side = rows.lower[i] if y > 0 else rows.upper[i]
        if SMALLEST_DUAL < abs(y) < LARGEST_DUAL and abs(side) < INF:
            total = add_down(total, multiply_down(y, side))
            for entry in range(rows.starts[i], rows.starts[i + 1]):
                j, term = rows.columns[entry], y * rows.values[entry]
                sums[j] -= term
                sizes[j] += abs(term) + UNDERFLOW
                counts[j] += 1
    for j in range(len(cost)):
        # Each rounding errs by at most EPSILON times the sum of the terms' sizes.
        error = (counts[j] + EXTRA_ROUNDINGS) * EPSILON * sizes[j] if counts[j] > 0 else 0.0
        if not error < INF:
            return -INF, reduced
        reduced[j, 0], reduced[j, 1] = sums[j] - error, sums[j] + error
    return total, reduced


@kernel
def bound_on_box(total: float, reduced: Floats, box: Floats) -> float:
    """A lower bound on total + r'x, for all r in `reduced` and all x in the box."""
    for j in range(len(box)):
        term, _ = multiply(row(reduced, j), row(box, j))
        total = add_down(total, term)
    return total


@kernel
def tighten_by_reduced_costs(reduced: Floats, bound: float, cutoff: float, box: Floats) -> None:
    """Remove from the box, in place, points whose cost must exceed `cutoff`.

    `bound` is the result of `bound_on_box`, which takes each term r_j x_j at its least. So at a
    point that costs no more than `cutoff`, no term exceeds its least by more than cutoff - bound.
    """
    room = -add_down(bound, -cutoff)
    for j in range(len(box)):
        cost, side = row(reduced, j), row(box, j)
        if cost[0] > 0 or cost[1] < 0:
            least, _ = multiply(cost, side)
            most = -add_down(-room, -least)
            box[j, 0], box[j, 1] = solve_product((-INF, most), cost, side)


def leaks(reduced: Floats, box: Floats) -> Floats:
    """How fast the bound falls as each infinite end of the box recedes, in the box's shape.

    A positive r_j leaks through an infinite lower end, and a negative one through an upper end.
    """
    worst = reduced[:, ::-1] * [1.0, -1.0]  # the largest r_j, and the largest -r_j
    return np.where(np.isinf(box), np.maximum(worst, 0), 0.0)


@kernel
def _rescaled(
    rows: Rows, box: Floats, sizes: Floats
) -> tuple[Rows, Floats, Floats, Floats, Floats]:
    """Magnify narrow columns and their rows, so that HiGHS's tolerances shrink with the box.

    HiGHS gets the variables z with x = origin + unit z, and each row times a factor. A column's
    unit is its width, or its typical size if that is less. Rounding does no harm here, since the
    bound is computed from the original rows.

    Returns:
        The new rows, the lower and the upper bounds of z, the origins, the units and the factors.
    """
    origin, unit, ends = np.empty(len(box)), np.empty(len(box)), np.empty((2, len(box)))
    for j in range(len(box)):
        origin[j] = min(max(0.0, box[j, 0]), box[j, 1])  # the point nearest to 0
        width = box[j, 1] - box[j, 0]
        distance = max(abs(origin[j]), LEAST_SIZE * sizes[j])
        unit[j] = max(min(width, sizes[j]), SMALLEST_UNIT * distance)
        lower, upper = (box[j, 0] - origin[j]) / unit[j], (box[j, 1] - origin[j]) / unit[j]
        ends[0, j] = lower if lower > -LARGEST_SIDE else -INF
        ends[1, j] = upper if upper < LARGEST_SIDE else INF

    values, factors = np.empty(len(rows.values)), np.empty(len(rows.lower))
    lowers, uppers = np.empty(len(factors)), np.empty(len(factors))
    for i in range(len(factors)):
        shift = largest = 0.0
        for entry in range(rows.starts[i], rows.starts[i + 1]):
            shift += rows.values[entry] * origin[rows.columns[entry]]
            values[entry] = rows.values[entry] * unit[rows.columns[entry]]
            largest = max(largest, abs(values[entry]))
        has_entries = rows.starts[i] < rows.starts[i + 1]
        size = sizes[rows.columns[rows.starts[i]]] if has_entries else 1.0
        factors[i] = _row_factor(largest / size) / size
        for entry in range(rows.starts[i], rows.starts[i + 1]):
            values[entry] *= factors[i]
        lower, upper = (rows.lower[i] - shift) * factors[i], (rows.upper[i] - shift) * factors[i]
        lowers[i] = lower if abs(lower) < LARGEST_SIDE else -INF
        uppers[i] = upper if abs(upper) < LARGEST_SIDE else INF
    return Rows(rows.starts, rows.columns, values, lowers, uppers), ends, origin, unit, factors


@kernel
def _row_factor(largest: float) -> float:
    """What brings the largest entry of a row to between 1 and LARGEST_ENTRY."""
    if largest == 0:
        return 1.0
    if largest < 1:
        return 1 / largest
    return min(1.0, LARGEST_ENTRY / largest)


@dataclass(frozen=True)
class Solution:
    """What a solve has shown. Unless HiGHS found an optimum, there is only a bound.

    Attributes:
        bound: A proven lower bound: +inf if the program is infeasible, -inf if nothing was shown.
        point: HiGHS's solution, which is only approximate.
        duals: The multipliers of the rows, from which the bound was computed.
        constant: The lower bound on y'Ax that `reduced_costs` found for these duals.
        reduced: The intervals of the reduced costs.
    """

    bound: float
    point: Floats | None = None
    duals: Floats | None = None
    constant: float = -INF
    reduced: Floats | None = None


class SafeLP:
    """One instance of HiGHS, which solves a series of programs and proves a bound for each.

    `sizes` are the typical sizes of the columns, by default 1. A row is taken to have the size of
    its first column. `work` estimates the microseconds that all solves have taken. It is made from
    counts, so it is the same on every machine.
    """

    def __init__(self, sizes: Floats | None = None) -> None:
        self._sizes = sizes
        self.work = 0.0
        self.ray = np.empty(0)  # after a bound of +inf, the multipliers that prove it
        self._highs: Any = highspy._core._Highs()
        for name, value in _HIGHS_OPTIONS.items():
            self._highs.setOptionValue(name, value)

    def load(self, rows: Rows, box: Floats, basis: Any = None) -> None:
        """Set the constraints of the program.

        Args:
            rows: The rows. They must not change until the next `load`.
            box: A row (lower, upper) for each column.
            basis: Where to start: the `basis` of an earlier program of the same shape.
        """
        self._scale(rows, box)
        self._loaded = self._pass_to_highs()
        if self._loaded and basis is not None:
            self._highs.setBasis(basis)  # if HiGHS refuses it, the next solve starts afresh

    def _scale(self, rows: Rows, box: Floats) -> None:
        self.rows, self.box = rows, box.copy()
        sizes = np.ones(len(box)) if self._sizes is None else self._sizes
        self._scaled, self._ends, self._origin, self._unit, self._factors = _rescaled(
            rows, box, sizes
        )

    def _pass_to_highs(self) -> bool:
        """False if HiGHS refuses the program, as for an entry that is not finite."""
        n, scaled, (lower, upper) = len(self.box), self._scaled, self._ends
        self._columns = np.arange(n, dtype=np.int32)
        status = self._highs.passModel(
            n,
            len(scaled.lower),
            len(scaled.values),
            int(highspy.MatrixFormat.kRowwise),
            int(highspy.ObjSense.kMinimize),
            0.0,  # the objective's constant
            np.zeros(n),  # its costs, which each solve sets
            lower,
            upper,
            scaled.lower,
            scaled.upper,
            scaled.starts,
            scaled.columns,
            scaled.values,
            np.zeros(n, dtype=np.int32),  # no column is an integer
        )
        return bool(status != highspy.HighsStatus.kError)

    def basis(self) -> Any:
        """The simplex basis of the last solve, or None if there is none."""
        basis = self._highs.getBasis()
        return basis if basis.valid else None

    def minimize(self, column: int, sign: float, seconds: float) -> Solution:
        """Minimise one column, or its negative, starting from the last basis.

        Args:
            column: The index of the column.
            sign: Its cost, 1 or -1. All other columns cost nothing.
            seconds: The time limit of a run of HiGHS.

        Returns:
            A proven bound on `sign` times the column, and the solution behind it.
        """
        if not self._loaded:
            return Solution(-INF)
        found = self._solve(column, sign, np.zeros(len(self.box)), seconds)
        if found.bound > -INF or found.reduced is None:
            return found
        # A reduced cost of about 0 has an interval with both signs, and met an infinite end. Let
        # HiGHS see a slightly different cost there, so that the true reduced cost has a safe sign.
        downwards, upwards = leaks(found.reduced, self.box).T
        nudges = np.where(downwards > 0, NUDGE, 0.0) - np.where(upwards > 0, NUDGE, 0.0)
        again = self._solve(column, sign, nudges, seconds)
        return again if again.bound > -INF else found

    def _solve(self, column: int, sign: float, nudges: Floats, seconds: float) -> Solution:
        highs, cost = self._highs, np.zeros(len(self.box))
        cost[column] = sign
        highs.changeColsCost(len(cost), self._columns, cost + nudges)
        # HiGHS's limit applies to all its runs together.
        highs.setOptionValue("time_limit", highs.getRunTime() + max(seconds, SHORTEST_RUN))
        highs.run()
        if highs.getModelStatus() in _NUMERICAL_TROUBLE:  # often the fault of the inherited basis
            highs.clearSolver()
            highs.run()
        # After a failed run, HiGHS returns whatever was in memory for the count.
        validity, count = highs.getInfoValue("simplex_iteration_count")
        steps = max(0, count) if validity == highspy.HighsStatus.kOk else 0
        rows = len(self.rows.lower)
        self.work += RUN + RUN_PER_ROW * rows + steps * (STEP + STEP_PER_ROW * rows)
        status = highs.getModelStatus()
        if status == highspy.HighsModelStatus.kInfeasible and self._ray_proves_infeasibility():
            return Solution(INF)
        if status != highspy.HighsModelStatus.kOptimal:
            return Solution(-INF)  # unbounded, stopped by a limit, failed, or infeasible unproven
        solution = highs.getSolution()
        if not (solution.value_valid and solution.dual_valid):
            return Solution(-INF)
        return self._proven(cost, column, np.array(solution.col_value), np.array(solution.row_dual))

    def _proven(self, cost: Floats, column: int, point: Floats, duals: Floats) -> Solution:
        """What a solution of the scaled program proves about the original one."""
        duals = duals * self._factors * self._unit[column]
        point = self._origin + self._unit * point
        constant, reduced = reduced_costs(self.rows, cost, duals)
        return Solution(bound_on_box(constant, reduced, self.box), point, duals, constant, reduced)

    def _ray_proves_infeasibility(self) -> bool:
        status, has_ray, ray = self._highs.getDualRay()
        return status != highspy.HighsStatus.kError and has_ray and self._proves_infeasibility(ray)

    def _proves_infeasibility(self, ray: Floats) -> bool:
        """Whether a dual ray of the scaled program shows that 0 > 0 at every feasible point."""
        self.ray = ray * self._factors
        constant, reduced = reduced_costs(self.rows, np.zeros(len(self.box)), self.ray)
        return bound_on_box(constant, reduced, self.box) > 0
