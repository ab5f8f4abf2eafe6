"""Local solves of small models, by SciPy's solvers with exact derivatives.

SLSQP takes constraints, but its matrices are dense. L-BFGS-B takes bounds only, and is the faster
if there are many variables. The tolerances of both are absolute. So they get the problem scaled,
with variables and slopes of about size 1 at the start.
"""

import warnings

import numpy as np
from scipy.optimize import Bounds, minimize

from infimum.algebra.tape import Tape, gradients, node_values
from infimum.arrays import Floats, Ints
from infimum.clock import Clock
from infimum.spatial.points.interior import HUGE, finite

QUASI_NEWTON_FROM = 30  # variables; from here on, a model without constraints goes to L-BFGS-B
BASE_ITERATIONS = 100
ITERATIONS_PER_VARIABLE = 2
ACCURACY = 1e-13  # of the scaled objective

# The scaling.
MAX_UNIT = 10  # a variable's unit is its range, but at most this many times unit + |start|
FLATTEST = 1e-2  # of a function's value or unit; a start may be flat by chance, so scale no further
STEEPEST = 1e6  # of their sum, likewise

# Work, in the microseconds of `LocalSolver.work`.
EVALUATION_WORK = 200
OPERATION_WORK = 1e-3  # of each operation in an iteration


class DenseSolver:
    """Minimises the first of the nodes `outputs`, with the others in their `ranges`.

    Attributes:
        entries: The size of the matrices that SLSQP would need.
        is_quasi_newton: Whether L-BFGS-B is used instead.
    """

    def __init__(self, tape: Tape, outputs: Ints, ranges: Floats, clock: Clock) -> None:
        self.tape = tape
        self.outputs = outputs
        self.ranges = ranges
        self.clock = clock
        self.entries = tape.size * (tape.size + len(ranges))
        self.is_quasi_newton = len(ranges) == 0 and tape.size >= QUASI_NEWTON_FROM

    def solve(self, start: Floats, sides: Floats) -> tuple[Floats, float]:
        """Where a solve within these bounds on the variables ends, and the work that it took."""
        n, (lower, upper) = self.tape.size, sides.T
        with warnings.catch_warnings(action="ignore"), np.errstate(all="ignore"):
            size = self.tape.unit[:n] + np.abs(start)
            unit = np.minimum(upper - lower, MAX_UNIT * size)
            unit = np.where(unit > 0, unit, size)
            scaled = _Scaled(self.tape, self.outputs, start, unit)
            found = minimize(
                scaled.objective,
                np.zeros(n),
                jac=scaled.gradient,
                bounds=Bounds((lower - start) / unit, (upper - start) / unit),
                constraints=scaled.constraints(self.ranges),
                method="L-BFGS-B" if self.is_quasi_newton else "SLSQP",
                callback=self._watch_the_clock,
                options={
                    "maxiter": BASE_ITERATIONS + ITERATIONS_PER_VARIABLE * n,
                    "ftol": ACCURACY,
                },
            )
        operations = len(self.tape.kind) if self.is_quasi_newton else self.entries * n
        work = found.nfev * EVALUATION_WORK + found.get("njev", 0) * OPERATION_WORK * operations
        return np.clip(start + unit * np.nan_to_num(found.x), lower, upper), work

    def _watch_the_clock(self, intermediate_result: object) -> None:
        if self.clock.expired:
            raise StopIteration  # SciPy's way for a callback to end a solve


class _Scaled:
    """The problem in z = (x - origin) / unit, each function divided by its slope at the origin.

    SciPy asks for each function in turn at the same point, so the last evaluation is kept.
    """

    def __init__(self, tape: Tape, outputs: Ints, origin: Floats, unit: Floats) -> None:
        self.tape = tape
        self.outputs = outputs
        self.origin = origin
        self.unit = unit
        values = node_values(tape, origin)
        slopes = finite(gradients(tape, values, outputs), undefined=0.0)
        sizes, units = np.abs(finite(values[outputs], undefined=0.0)), tape.unit[outputs]
        flattest = FLATTEST * units
        if sizes[0] > 0:  # an objective near 0 is to be brought nearer still
            flattest[0] = FLATTEST * min(units[0], sizes[0])
        largest_slopes = np.abs(slopes * unit).max(axis=1)
        self.scale = 1 / np.clip(largest_slopes, flattest, STEEPEST * (units + sizes))
        self._last_point = b""
        self._slopes: Floats | None = None

    def objective(self, z: Floats) -> float:
        return self._values_at(z)[0]

    def gradient(self, z: Floats) -> Floats:
        return self._slopes_at(z)[0].copy()

    def constraints(self, ranges: Floats) -> list[dict[str, object]]:
        """In SciPy's form: one vector function that must be 0, and one that must be at least 0."""
        ranges = ranges * self.scale[1:, None]
        is_equation = ranges[:, 0] == ranges[:, 1]
        found = []
        rows = np.flatnonzero(is_equation)
        if len(rows) > 0:
            found.append(self._constraint("eq", rows, np.ones(len(rows)), ranges[rows, 0]))
        rows, sides = np.nonzero(np.isfinite(ranges) & ~is_equation[:, None])
        if len(rows) > 0:
            signs = np.where(sides == 0, 1.0, -1.0)
            found.append(self._constraint("ineq", rows, signs, ranges[rows, sides]))
        return found

    def _constraint(
        self, kind: str, rows: Ints, signs: Floats, limits: Floats
    ) -> dict[str, object]:
        outputs = rows + 1  # the objective comes first

        def slacks(z: Floats) -> Floats:
            return signs * (self._values_at(z)[outputs] - limits)

        def jacobian(z: Floats) -> Floats:
            return signs[:, None] * self._slopes_at(z)[outputs]

        return {"type": kind, "fun": slacks, "jac": jacobian}

    def _values_at(self, z: Floats) -> Floats:
        if z.tobytes() != self._last_point:
            self._last_point = z.tobytes()
            self._nodes = node_values(self.tape, self.origin + self.unit * z)
            self._values = finite(self._nodes[self.outputs] * self.scale, undefined=HUGE)
            self._slopes = None
        return self._values

    def _slopes_at(self, z: Floats) -> Floats:
        self._values_at(z)
        if self._slopes is None:
            slopes = finite(gradients(self.tape, self._nodes, self.outputs), undefined=0.0)
            self._slopes = slopes * self.unit * self.scale[:, None]
        return self._slopes
