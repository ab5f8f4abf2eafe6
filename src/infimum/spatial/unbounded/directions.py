"""Directions along which a model may be unbounded, for `rays` to prove.

The guesses are, in this order:

1. the steepest descent that the constraints allow to first order, and random ways that they allow;
2. the way in which the local solves ran off;
3. the axes, and a few diagonals.

Each is first tried in floating point, which is cheap. One that passes is turned into fractions, and
adjusted so that the linear constraints along which it nearly runs hold exactly.
"""

from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

import numpy as np
from flint import fmpq, fmpq_mat
from scipy import sparse
from scipy.optimize import linprog

from infimum.algebra.factorable import Factorable, Node
from infimum.algebra.tape import Tape, gradients, node_values
from infimum.arrays import Floats
from infimum.clock import Clock
from infimum.rigorous.intervals import INF, Interval
from infimum.spatial.branching import nonlinear_variables

PROBES = (2.0**6, 2.0**20, 2.0**40)  # how far out a guess is tested in floating point, in units
FLAT = 1e-7  # relative; a component or a slope below this is taken to be 0
PARALLEL = Fraction(1, 10**5)  # a guess that leaves a linear constraint by less runs along it
MAX_DENOMINATOR = 1000  # of a component, where that changes it by less than FLAT
MAX_AXES = 200  # directions along one variable that are tested
MAX_ENTRIES = 1e6  # of the dense Jacobian
MAX_EXACT_ENTRIES = 40_000  # of the linear constraints that are solved in fractions
RANDOM_DIRECTIONS = 3  # of linear programs, for objectives that are flat to first order
LONGEST_PROGRAM = 1e7  # seconds; stands in for no time limit


class OwnProblem(NamedTuple):
    """A copy of a problem, which the redundant nodes that are added later do not reach."""

    nodes: list[Node]
    size: int
    objective: int
    ranges: dict[int, Interval]
    constraints: list[int]

    @classmethod
    def of(cls, problem: Factorable) -> "OwnProblem":
        nodes, ranges = list(problem.nodes), dict(problem.ranges)
        return cls(nodes, problem.size, problem.objective, ranges, list(problem.constraints))


class Directions:
    """Guesses for one problem."""

    def __init__(self, problem: OwnProblem, clock: Clock) -> None:
        self.problem = problem
        self.clock = clock

    def promising(self, tape: Tape, point: Floats, far_point: Floats) -> Iterator[list[Fraction]]:
        """Exact directions from a feasible point that look unbounded, while there is time.

        `far_point` is a better point, which may lie in such a direction.
        """
        for guess in self._guesses(tape, point, far_point):
            if self.clock.expired:
                return
            if not (np.isfinite(guess).all() and guess.any()):
                continue
            guess = guess / np.abs(guess).max()
            guess = np.where(np.abs(guess) > FLAT, guess, 0.0)
            if self._looks_unbounded(tape, point, guess * tape.unit[: self.problem.size]):
                yield self._exact(guess, tape.unit[: self.problem.size])

    @property
    def _sides(self) -> Floats:
        """A row (lower, upper) for each constraint."""
        return np.array([self.problem.ranges[k] for k in self.problem.constraints]).reshape(-1, 2)

    def _guesses(self, tape: Tape, point: Floats, far_point: Floats) -> Iterator[Floats]:
        """Directions, in the variables' units."""
        n, units = self.problem.size, tape.unit[: self.problem.size]
        is_open = np.isinf([self.problem.ranges[k] for k in range(n)]).reshape(n, 2)
        limits = np.where(is_open, [-1.0, 1.0], 0.0)  # a variable can only go where it has no bound
        if n * (len(self.problem.constraints) + 1) <= MAX_ENTRIES:
            linear_only = np.where(nonlinear_variables(tape)[:, None], 0.0, limits)
            yield from self._by_programs(tape, point, linear_only, random_ways=0)
            yield from self._by_programs(tape, far_point, limits, RANDOM_DIRECTIONS)
        run = (far_point - point) / units
        run = np.clip(run / max(np.abs(run).max(), FLAT), *limits.T)
        yield run.round(2)  # rounded ever more roughly, as true rays tend to be simple
        yield run.round()
        yield np.sign(run)
        for k, side in np.argwhere(is_open)[:MAX_AXES]:
            yield np.where(np.arange(n) == k, limits[k, side], 0.0)
        downwards, upwards = limits.T
        yield from (downwards, upwards, downwards + upwards)

    def _by_programs(
        self, tape: Tape, x: Floats, limits: Floats, random_ways: int
    ) -> Iterator[Floats]:
        """The steepest descent at x that keeps to the linearised constraints, then random ways."""
        outputs = np.array([self.problem.objective, *self.problem.constraints])
        slopes = gradients(tape, node_values(tape, x), outputs) * tape.unit[: self.problem.size]
        slopes = np.where(limits.any(axis=1), np.nan_to_num(slopes, posinf=0, neginf=0), 0.0)
        largest = np.abs(slopes).max(axis=1, keepdims=True)
        slopes /= np.where(largest > 0, largest, 1.0)
        of_objective, of_bodies = slopes[0], slopes[1:]
        has_lower, has_upper = np.isfinite(self._sides).T
        rows = sparse.csr_array(np.vstack([-of_bodies[has_lower], of_bodies[has_upper]]))
        random = np.random.default_rng(0).normal(size=(random_ways, self.problem.size))
        for cost in of_objective, *random:
            options = {"time_limit": min(self.clock.remaining, LONGEST_PROGRAM)}
            found = linprog(cost, rows, np.zeros(rows.shape[0]), bounds=limits, options=options)
            if found.success:
                yield found.x

    def _looks_unbounded(self, tape: Tape, point: Floats, direction: Floats) -> bool:
        """A quick test in floating point: some far point is nearly feasible, and lower."""
        start = node_values(tape, point)[self.problem.objective]
        lower, upper = self._sides.T
        for t in PROBES:
            near, far = (node_values(tape, point + share * t * direction) for share in (0.5, 1))
            falls = far[self.problem.objective] < min(near[self.problem.objective], start)
            slack = FLAT * PROBES[0] * t * tape.unit[self.problem.constraints]
            bodies = far[self.problem.constraints]
            is_inside = ((lower - slack <= bodies) & (bodies <= upper + slack)).all()
            if (falls or far[self.problem.objective] == -INF) and is_inside:
                return True
        return False

    def _exact(self, guess: Floats, units: Floats) -> list[Fraction]:
        """The guess in fractions, exactly parallel to the linear constraints that it nearly is."""
        direction = [
            _simple(step) * Fraction(unit) for step, unit in zip(guess, units, strict=True)
        ]
        rows = []
        for k in self.problem.constraints:
            row = {
                j: c
                for j, c in self.problem.nodes[k].terms
                if 0 <= j < self.problem.size and direction[j]
            }
            steps = [c * direction[j] for j, c in row.items()]
            net, gross = sum(steps, Fraction()), sum((abs(step) for step in steps), Fraction())
            if row and abs(net) <= PARALLEL * gross:
                rows.append(row)
        _make_orthogonal(direction, rows)
        return direction


def _make_orthogonal(direction: list[Fraction], rows: list[dict[int, Fraction]]) -> None:
    """Change the direction in place, so that its product with each row is exactly 0.

    In the rows' reduced echelon form, each row gives its first variable from those that are free.
    """
    columns = sorted({j for row in rows for j in row})
    if not 0 < len(rows) * len(columns) <= MAX_EXACT_ENTRIES:
        return
    matrix = [[fmpq(*row.get(j, Fraction(0)).as_integer_ratio()) for j in columns] for row in rows]
    reduced, rank = fmpq_mat(matrix).rref()
    for entries in reduced.tolist()[:rank]:
        terms = [(j, Fraction(int(c.p), int(c.q))) for j, c in zip(columns, entries, strict=True)]
        (pivot, _), *others = ((j, c) for j, c in terms if c)
        direction[pivot] = -sum((c * direction[j] for j, c in others), Fraction(0))


def _simple(number: float) -> Fraction:
    """A fraction with a small denominator if one is very near, or else the number itself."""
    nearby = Fraction(number).limit_denominator(MAX_DENOMINATOR)
    return nearby if abs(nearby - number) <= FLAT * abs(number) else Fraction(number)
