"""Proofs that a model is unbounded: a feasible point p, and a direction d in which it improves.

On the ray x = p + t d, every node is a function of t alone. It is built again as such, with exact
coefficients, so that what cancels along the ray cancels exactly. For all t beyond some T we show:

* every formula is defined;
* each constraint either keeps the value that it has at p, or stays between its sides;
* the objective plus sqrt(log t) has an upper bound, so that the objective falls without limit.

The bounds come from interval arithmetic and from `growth`. The direction is rational, so there are
ever larger t at which the integer variables are whole, as they are at p.

Directions are guessed, and a wrong guess only fails: the way that local solves ran off, the axes,
and the steepest descent that the constraints allow to first order. A guess is rounded so that the
linear constraints along which it runs hold exactly.
"""

from collections.abc import Iterator
from fractions import Fraction

import numpy as np
from flint import fmpq, fmpq_mat
from scipy import sparse
from scipy.optimize import linprog

from infimum.algebra.factorable import POWER, Factorable
from infimum.algebra.forms import CONSTANT, ONE, Form, bits, scaled, summed
from infimum.algebra.functions import function_derivatives
from infimum.algebra.model import Model
from infimum.algebra.registry import FUNCTIONS, PRODUCT, SUM
from infimum.algebra.tape import Tape, compile_tape, gradients, node_values
from infimum.arrays import Floats
from infimum.clock import Clock
from infimum.errors import InputError
from infimum.rigorous.intervals import INF, REALS
from infimum.spatial.branching import nonlinear_variables
from infimum.spatial.propagation import forward
from infimum.spatial.unbounded.growth import Growth

STARTS = (2.0**8, 2.0**40, 2.0**160)  # the values of T that are tried, in units
PROBES = (2.0**6, 2.0**20, 2.0**40)  # values of t at which a guess is tested in floating point
FLAT = 1e-7  # relative; a component or a slope below this is taken to be 0
PARALLEL = Fraction(1, 10**5)  # a guess that leaves a linear constraint by less runs along it
MAX_DENOMINATOR = 1000  # of a component, where that changes it by less than FLAT
MAX_AXES = 200  # directions along one variable that are tested
MAX_PROOFS = 6  # that are attempted from one point
MAX_ENTRIES = 1e6  # of the dense Jacobian
MAX_EXACT_ENTRIES = 40_000  # of the linear constraints that are solved in fractions
MAX_BITS = 2000  # of a coefficient along the ray
RANDOM_DIRECTIONS = 3  # of linear programs, for objectives that are flat to first order


class Rays:
    """Looks for rays of one problem. Make it before redundant nodes are added."""

    def __init__(self, problem: Factorable, clock: Clock) -> None:
        self.nodes = list(problem.nodes)
        self.size = problem.size
        self.objective = problem.objective
        self.ranges = dict(problem.ranges)
        self.constraints = list(problem.constraints)
        self.clock = clock

    def find(self, tape: Tape, point: Floats, far_point: Floats) -> Floats | None:
        """A direction in which the model is proven unbounded from a feasible point, or None.

        `far_point` is a better point, which may lie in such a direction.
        """
        proofs = 0
        for guess in self._guesses(tape, point, far_point):
            if proofs == MAX_PROOFS or self.clock.expired:
                break
            if not (np.isfinite(guess).all() and guess.any()):
                continue
            guess = guess / np.abs(guess).max()
            guess = np.where(np.abs(guess) > FLAT, guess, 0.0)
            if self._looks_unbounded(tape, point, guess * tape.unit[: self.size]):
                proofs += 1
                direction = self._exact(guess, tape.unit)
                if self.proves(point, direction):
                    return np.array(direction, dtype=float)
        return None

    def proves(self, point: Floats, direction: list[Fraction]) -> bool:
        """Whether the ray from a feasible point is one along which the model is unbounded."""
        for k, step in enumerate(direction):
            if step and abs(self.ranges[k][1 if step > 0 else 0]) < INF:
                return False
        model = Model()
        model.variable("t", 0, None)
        line = Factorable(model)
        forms: list[Form] = []
        for k, node in enumerate(self.nodes):
            if k < self.size:
                form = {CONSTANT: Fraction(point[k]), 0: direction[k]}
            elif node.kind == SUM:
                terms = [{CONSTANT: ONE} if j == CONSTANT else forms[j] for j, _ in node.terms]
                factors = [factor for _, factor in node.terms]
                form = summed([{}, *map(dict, map(scaled, terms, factors))])
            elif node.kind == PRODUCT:
                form = line.product(forms[node.first], forms[node.second])
            elif node.kind == POWER:
                form = line.power(forms[node.first], node.exponent)
            else:
                form = line.function(FUNCTIONS[node.kind].name, forms[node.first])
            if any(bits(c) > MAX_BITS for c in form.values()):
                return False
            forms.append({j: c for j, c in form.items() if c} or {CONSTANT: Fraction(0)})
        slow_rise = line.power(line.function("log", {0: ONE}), 0.5)
        descent = line.node_of(summed([dict(forms[self.objective]), slow_rise]))
        sides = {k: line.node_of(forms[k]) for k in self.constraints}
        return self._holds_far_out(line, descent, sides)

    def _holds_far_out(self, line: Factorable, descent: int, bodies: dict[int, int]) -> bool:
        try:
            tape, whole = compile_tape(line, np.ones(len(line.nodes)))
        except InputError:  # a coefficient has left the range of doubles
            return False
        growth, moves = Growth(line.nodes), [True]
        for node in line.nodes[1:]:
            moves.append(any(moves[operand] for operand in node.operands))
        moving = {
            k: body
            for k, body in bodies.items()
            if any(a.node >= 0 and moves[a.node] for m in growth.multiplied_out[body] for a, _ in m)
        }
        for start in STARTS:
            box = whole.copy()
            box[0, 0] = start
            if not _is_defined_throughout(tape, growth, box, moves):
                continue
            inside = all(
                self.ranges[k][0] <= box[body, 0] and box[body, 1] <= self.ranges[k][1]
                for k, body in moving.items()
            )
            if inside and box[descent, 1] < INF:
                return True
        return False

    def _guesses(self, tape: Tape, point: Floats, far_point: Floats) -> Iterator[Floats]:
        """Directions, in the variables' units."""
        n, units = self.size, tape.unit[: self.size]
        is_open = np.isinf([self.ranges[k] for k in range(n)]).reshape(n, 2)
        limits = np.where(is_open, [-1.0, 1.0], 0.0)
        if n * (len(self.constraints) + 1) <= MAX_ENTRIES:
            linear_only = np.where(nonlinear_variables(tape)[:, None], 0.0, limits)
            yield from self._by_programs(tape, point, linear_only, tries=0)
            yield from self._by_programs(tape, far_point, limits, RANDOM_DIRECTIONS)
        run = (far_point - point) / units
        run = np.clip(run / max(np.abs(run).max(), FLAT), *limits.T)
        yield run.round(2)
        yield run.round()
        yield np.sign(run)
        for k, side in np.argwhere(is_open)[:MAX_AXES]:
            yield np.where(np.arange(n) == k, limits[k, side], 0.0)
        yield from limits.T
        yield limits.sum(axis=1)

    def _by_programs(self, tape: Tape, x: Floats, limits: Floats, tries: int) -> Iterator[Floats]:
        """The steepest descent at x that keeps to the linearised constraints, then random ways."""
        outputs = np.array([self.objective, *self.constraints])
        slopes = gradients(tape, node_values(tape, x), outputs) * tape.unit[: self.size]
        slopes = np.nan_to_num(slopes, posinf=0, neginf=0) * limits.any(axis=1)
        largest = np.abs(slopes).max(axis=1, keepdims=True)
        slopes /= np.where(largest > 0, largest, 1.0)
        has_side = np.isfinite([self.ranges[k] for k in self.constraints]).reshape(-1, 2)
        rows = sparse.csr_array(
            np.vstack([-slopes[1:][has_side[:, 0]], slopes[1:][has_side[:, 1]]])
        )
        random = np.random.default_rng(0).normal(size=(tries, self.size))
        for cost in slopes[0], *random:
            options = {"time_limit": min(self.clock.remaining, 1 / FLAT)}
            found = linprog(cost, rows, np.zeros(rows.shape[0]), bounds=limits, options=options)
            if found.success:
                yield found.x

    def _looks_unbounded(self, tape: Tape, point: Floats, direction: Floats) -> bool:
        """A quick test in floating point: some far point is nearly feasible, and lower."""
        start = node_values(tape, point)[self.objective]
        lower, upper = np.array([self.ranges[k] for k in self.constraints]).reshape(-1, 2).T
        for t in PROBES:
            near, far = (node_values(tape, point + share * t * direction) for share in (0.5, 1))
            falls = far[self.objective] < min(near[self.objective], start)
            slack = FLAT * PROBES[0] * t * tape.unit[self.constraints]
            bodies = far[self.constraints]
            is_inside = ((lower - slack <= bodies) & (bodies <= upper + slack)).all()
            if (falls or far[self.objective] == -INF) and is_inside:
                return True
        return False

    def _exact(self, guess: Floats, units: Floats) -> list[Fraction]:
        """The guess in fractions, exactly parallel to the linear constraints that it nearly is."""
        direction = [
            _simple(step) * Fraction(unit) for step, unit in zip(guess, units, strict=False)
        ]
        rows = []
        for k in self.constraints:
            row = {j: c for j, c in self.nodes[k].terms if 0 <= j < self.size and direction[j]}
            steps = [c * direction[j] for j, c in row.items()]
            net, gross = sum(steps, Fraction()), sum((abs(step) for step in steps), Fraction())
            if row and abs(net) <= Fraction(PARALLEL) * gross:
                rows.append(row)
        columns = sorted({j for row in rows for j in row})
        if not 0 < len(rows) * len(columns) <= MAX_EXACT_ENTRIES:
            return direction
        matrix = [
            [fmpq(*row.get(j, Fraction(0)).as_integer_ratio()) for j in columns] for row in rows
        ]
        reduced, rank = fmpq_mat(matrix).rref()
        for entries in reduced.tolist()[:rank]:
            terms = [
                (j, Fraction(int(c.p), int(c.q))) for j, c in zip(columns, entries, strict=True)
            ]
            (pivot, _), *others = ((j, c) for j, c in terms if c)
            direction[pivot] = -sum((c * direction[j] for j, c in others), Fraction(0))
        return direction


def _is_defined_throughout(tape: Tape, growth: Growth, box: Floats, moves: list[bool]) -> bool:
    """Enclose all nodes on the ray, in place. False unless each is defined on all of it.

    The row of a node rests only on earlier ones, so it holds if those are defined.
    """
    if not forward(tape, box):
        return False
    for k, node in enumerate(growth.nodes):
        if node.kind in (SUM, PRODUCT):
            is_open = np.isinf(box[node.operands]).any()
            if is_open and not (growth.narrow(growth.on(box), k) and forward(tape, box)):
                return False
        elif node.operands and moves[k]:
            operand = float(box[node.first, 0]), float(box[node.first, 1])
            # Only a pole, a jump or an end of the domain leaves both derivatives unknown.
            is_polynomial = node.kind == POWER and node.exponent > 0 and node.exponent.is_integer()
            derivatives = function_derivatives(node.kind, node.exponent, operand)
            if derivatives == (REALS, REALS) and not is_polynomial:
                return False
    return True


def _simple(number: float) -> Fraction:
    nearby = Fraction(number).limit_denominator(MAX_DENOMINATOR)
    return nearby if abs(nearby - number) <= FLAT * abs(number) else Fraction(number)
