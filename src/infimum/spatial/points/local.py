"""Feasible points: local solves with exact derivatives, rechecked against the model.

A large model with constraints goes to the sparse solver of `interior`. On others SciPy's SLSQP and
L-BFGS-B are faster. Their tolerances are absolute, so they get the problem scaled, with variables
and slopes of about size 1. Nothing that a solver reports is trusted: a point becomes the incumbent
only through `LocalSolver.better`.
"""

import warnings
from functools import cached_property

import numpy as np
from scipy.optimize import Bounds, minimize

from infimum.algebra.expressions import evaluate
from infimum.algebra.factorable import Factorable
from infimum.algebra.feasibility import FEASIBILITY, doubts, violation
from infimum.algebra.forms import CONSTANT
from infimum.algebra.model import Model
from infimum.algebra.scaling import fitted_units
from infimum.algebra.tape import Tape, compile_tape, gradients, node_values
from infimum.arrays import Floats, Ints
from infimum.clock import Clock
from infimum.search.gap import GapFloor
from infimum.search.loop import Incumbent
from infimum.search.repair import Repair
from infimum.spatial.derivatives import at_point
from infimum.spatial.points.interior import HUGE, InteriorPoint, Stationary, finite, interior_point
from infimum.spatial.points.sparse_derivatives import SparseDerivatives, sparse_derivatives
from infimum.spatial.propagation import natural_extension
from infimum.spatial.rounded_data import RoundedData, is_nearly_within, perturbations

TRUSTED_ERROR = 1e-10  # relative; a value that rounding may have lowered by more is not used
NOISE = 1e-13  # relative; a point that is better by less than this is not worth checking
NEARLY_FEASIBLE = 1e-6  # relative; a point that misses no constraint by more is worth repairing
LOCAL_ACCURACY = 1e-8  # relative; to which a local solve can place a smooth minimum
RUNAWAY = 1e9  # in units; a solve that ran off so far may seem feasible by rounding alone
RESTARTS = 3  # of a local solve, each scaled anew
WORTH_A_RESTART = 1e-4  # a solve that shrinks the objective to this share has outrun its scaling

# SLSQP takes constraints, but its matrices are dense.
SPARSE_FROM = 5000  # entries of those; from here on, the sparse solver is the faster
SPARSE_REPAIR_FROM = 50_000  # and from here on, so is a sparse repair
MAX_DENSE_ENTRIES = 2e6  # without the sparse solver, a problem that needs more gets no local solve
QUASI_NEWTON_FROM = 30  # variables; from here on, one without constraints goes to L-BFGS-B
BASE_ITERATIONS = 100
ITERATIONS_PER_VARIABLE = 2
ACCURACY = 1e-13  # of the scaled objective

# The scaling.
MAX_UNIT = 10  # a variable's unit is its range, but at most this many times unit + |start|
FLATTEST = 1e-2  # of a function's value or unit; a start may be flat by chance, so scale no further
STEEPEST = 1e6  # of their sum, likewise

# Estimates of work, in microseconds of a typical processor; see `LocalSolver.work`.
DENSE_STEP, DENSE_STEP_PER_ENTRY = 200, 1e-3  # an evaluation, and each entry times each variable
SPARSE_STEP, SPARSE_STEP_PER_ENTRY = 1200, 1.0  # an iteration, and each row, column and derivative


class LocalSolver:
    """Finds and checks points. Values are those of the minimised objective.

    Attributes:
        work: An estimate of the time of all solves so far. It is made from counts, so that what
            depends on it does not depend on the machine.
        stationary: The end of the solve that gave the latest incumbent, if it has multipliers.
    """

    def __init__(
        self,
        model: Model,
        problem: Factorable,
        data: RoundedData,
        clock: Clock,
        use_interior_point: bool = True,
    ) -> None:
        self.model = model
        self.data = data
        self.clock = clock
        tape, box = compile_tape(problem)
        self.box = box
        reach = natural_extension(tape, box)
        self.tape = tape._replace(unit=fitted_units(tape.unit, reach))
        self._largest_value = float(np.abs(reach[problem.objective]).max())
        self.aim_at(gap=0.0)
        self.outputs = np.array([problem.objective, *problem.constraints])  # their nodes
        bounds = np.array([(v.lower, v.upper) for v in model.variables]).reshape(-1, 2)
        self.sides = box[: problem.size].clip(bounds[:, :1], bounds[:, 1:])  # of the variables
        self.units = self.tape.unit[: problem.size]
        self.ranges = self._ranges_to_aim_at(box)  # of the constraints
        self._objective_terms = problem.form_of(problem.objective)
        self.integer = np.array([variable.integer for variable in model.variables], dtype=bool)
        self._use_interior_point = use_interior_point
        n, constraints = problem.size, len(self.ranges)
        self._dense_entries = n * (n + constraints)
        self.is_large = constraints > 0 and self._dense_entries >= SPARSE_FROM
        self.work = 0.0
        self.stationary: Stationary | None = None

    def aim_at(self, gap: float) -> None:
        """Give later incumbents the floor that suits this gap."""
        self.floor = GapFloor(self.model, gap, self._largest_value)

    def better(self, x: Floats, incumbent: Incumbent) -> Incumbent:
        """The point, repaired, if it is feasible and beats the incumbent; else the incumbent."""
        x = np.clip(x[: len(self.sides)], self.sides[:, 0], self.sides[:, 1])
        x[self.integer] = x[self.integer].round()
        return self.repaired(x, incumbent) if self._looks_better(x, incumbent) else incumbent

    def repaired(self, x: Floats, incumbent: Incumbent) -> Incumbent:
        """`better`, for a point within the bounds that may miss the constraints by more."""
        for version in self._repair.versions(x):
            if self._looks_better(version, incumbent):
                incumbent = self._checked(version, incumbent)
        return incumbent

    def solved(
        self, start: Floats, sides: Floats, incumbent: Incumbent, interior: bool = False
    ) -> Incumbent:
        """The better of the incumbent and the end of a local solve within these bounds.

        With `interior`, even a small model goes to the interior-point method.
        """
        x = np.clip(start[: len(self.sides)], *sides[: len(self.sides)].T)
        for _ in range(RESTARTS):
            before = self.objective(x)
            x, multipliers = self._descend(x, sides, interior)
            previous, incumbent = incumbent, self.better(x, incumbent)
            if incumbent is not previous and multipliers is not None:
                self.stationary = Stationary(x, multipliers)
            has_shrunk = 0 < abs(self.objective(x)) < WORTH_A_RESTART * abs(before)
            if incumbent is previous or not has_shrunk:
                break
        if (x[self.integer] % 1).any() and np.isfinite(x).all():  # round, and let the rest adapt
            fixed = sides[: len(self.sides)].copy()
            fixed[self.integer] = x[self.integer, None].round()
            return self.solved(x, fixed, incumbent)
        return incumbent

    @cached_property
    def _derivatives(self) -> SparseDerivatives | None:
        return sparse_derivatives(self.tape, self.outputs)

    @cached_property
    def _interior(self) -> InteriorPoint | None:
        if not self._use_interior_point:
            return None
        return interior_point(self._derivatives, self.ranges, self.clock)

    @cached_property
    def _repair(self) -> Repair:
        problem = self.sides, self.units, self.ranges, self._bodies
        derivatives = self._derivatives if self._dense_entries >= SPARSE_REPAIR_FROM else None
        if derivatives is None:
            return Repair(*problem, self._jacobian, self.integer)
        return Repair(
            *problem,
            lambda x: derivatives.jacobian(node_values(self.tape, x))[1:],
            self.integer,
            is_sparse=True,
        )

    def _descend(
        self, start: Floats, sides: Floats, interior: bool
    ) -> tuple[Floats, Floats | None]:
        """The end of a solve, and the constraints' multipliers if the solver gives them."""
        sides = sides[: len(self.sides)]
        lower, upper = sides.T
        start = np.clip(start[: len(sides)], lower, upper)
        if (lower == upper).all() or self.clock.expired:
            return start, None
        if (interior or self.is_large) and (solver := self._interior) is not None:
            before = solver.iterations
            x, multipliers = solver.solve(start, sides)
            steps = 1 + solver.iterations - before
            self.work += steps * (SPARSE_STEP + SPARSE_STEP_PER_ENTRY * solver.entries)
            return np.clip(x, lower, upper), multipliers
        if len(self.ranges) == 0 and len(start) >= QUASI_NEWTON_FROM:
            return self._descend_densely(start, lower, upper), np.zeros(0)
        if self._dense_entries > MAX_DENSE_ENTRIES:
            return start, None
        return self._descend_densely(start, lower, upper), None

    def _descend_densely(self, start: Floats, lower: Floats, upper: Floats) -> Floats:
        n, constraints = len(self.sides), len(self.ranges)
        method = "L-BFGS-B" if constraints == 0 and n >= QUASI_NEWTON_FROM else "SLSQP"
        iterations = BASE_ITERATIONS + ITERATIONS_PER_VARIABLE * n
        with warnings.catch_warnings(action="ignore"), np.errstate(all="ignore"):
            unit = np.minimum(upper - lower, MAX_UNIT * (self.units + np.abs(start)))
            unit = np.where(unit > 0, unit, np.abs(start) + self.units)
            scaled = _Scaled(self.tape, self.outputs, start, unit)
            found = minimize(
                scaled.objective,
                np.zeros(n),
                jac=scaled.gradient,
                bounds=Bounds((lower - start) / unit, (upper - start) / unit),
                constraints=scaled.constraints(self.ranges),
                method=method,
                callback=self._watch_the_clock,
                options={"maxiter": iterations, "ftol": ACCURACY},
            )
        matrices = self._dense_entries * n if method == "SLSQP" else len(self.tape.kind)
        self.work += (
            found.nfev * DENSE_STEP + found.get("njev", 0) * DENSE_STEP_PER_ENTRY * matrices
        )
        return np.clip(start + unit * np.nan_to_num(found.x), lower, upper)

    def _looks_better(self, x: Floats, incumbent: Incumbent) -> bool:
        """A quick test on the tape, which spares most points the slow one on the model."""
        values = node_values(self.tape, x)
        value = values[self.outputs[0]]
        if not value + NOISE * abs(value) < incumbent.value:
            return False
        nodes = self.outputs[1:]
        if len(nodes) == 0:
            return True
        return is_nearly_within(self.tape, values, nodes, self.ranges, NEARLY_FEASIBLE)

    def _checked(self, x: Floats, incumbent: Incumbent) -> Incumbent:
        """The point if it is feasible and better in the model as written, else the incumbent."""
        objective, values = self.outputs[0], node_values(self.tape, x)
        terms = sum(
            abs(float(factor)) * (1 if node == CONSTANT else abs(values[node]))
            for node, factor in self._objective_terms.items()
        )
        value = self.model.sign * evaluate([self.model.objective], x.tolist())[0]
        if not -np.inf < value < incumbent.value:
            return incumbent
        if violation(self.model, x.tolist()) > FEASIBILITY:
            return incumbent
        is_far_out = np.isinf(self.sides).any(axis=1) & (np.abs(x) > RUNAWAY * self.units)
        if is_far_out.any() and doubts(self.model, x.tolist()):
            return incumbent
        unit = self.floor.unit_at(value, self.tape.unit[objective], x)
        noise = self._moves(values, LOCAL_ACCURACY)[objective]
        floor = self.floor.at(value, terms, noise, unit)
        # Where cancellation has spoilt the value, take the safe end of its enclosure instead.
        _, at_most = at_point(self.tape, x)[objective]
        if at_most - value > TRUSTED_ERROR * (max(floor, min(1.0, terms)) + abs(value)):
            value = float(at_most)
        return Incumbent(value, x, floor) if value < incumbent.value else incumbent

    def _ranges_to_aim_at(self, box: Floats) -> Floats:
        """The constraints' sides, with room for coefficients that are nothing but rounding."""
        nodes = self.outputs[1:]
        residues = self.data.cancelled(self.tape.unit)[nodes]
        room = np.where(residues > FEASIBILITY * self.tape.unit[nodes], residues, 0)
        return box[nodes] + room[:, None] * [-1, 1]

    def _moves(self, values: Floats, share: float) -> Floats:
        return perturbations(self.tape, np.column_stack([values, values]), np.abs(values), share)

    def objective(self, x: Floats) -> float:
        """The value at any point, in floating point."""
        return float(node_values(self.tape, x)[self.outputs[0]])

    def _bodies(self, x: Floats) -> Floats:
        return node_values(self.tape, x)[self.outputs[1:]]

    def _jacobian(self, x: Floats) -> Floats:
        return gradients(self.tape, node_values(self.tape, x), self.outputs[1:])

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
        self.scale = 1 / np.clip(
            np.abs(slopes * unit).max(axis=1), flattest, STEEPEST * (units + sizes)
        )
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
