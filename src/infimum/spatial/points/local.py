"""Feasible points: local solves with exact derivatives, rechecked against the model.

A large model with constraints goes to the sparse solver of `interior`. On others the solvers of
`dense` are faster. Nothing that a solver reports is trusted. A point becomes the incumbent only
through `LocalSolver.better`, in three steps:

1. A quick test on the tape discards it unless it is better and nearly feasible.
2. `search.repair` moves it onto the constraints that it nearly meets.
3. Its value and its feasibility are computed anew, in the model as it was written.
"""

from functools import cached_property

import numpy as np
from scipy import sparse

from infimum.algebra.expressions import evaluate
from infimum.algebra.factorable import Factorable
from infimum.algebra.feasibility import FEASIBILITY, doubts, violation
from infimum.algebra.forms import CONSTANT
from infimum.algebra.model import Model
from infimum.algebra.scaling import fitted_units
from infimum.algebra.tape import compile_tape, gradients, node_values
from infimum.arrays import Floats
from infimum.clock import Clock
from infimum.search.gap import GapFloor
from infimum.search.loop import Incumbent
from infimum.search.repair import Repair
from infimum.spatial.derivatives import at_point
from infimum.spatial.points.dense import DenseSolver
from infimum.spatial.points.interior import InteriorPoint, Stationary, interior_point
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

# Numbers of entries in the matrices of the dense solver.
SPARSE_FROM = 5000  # from here on, the sparse solver is the faster
SPARSE_REPAIR_FROM = 50_000  # and from here on, so is a sparse repair
MAX_DENSE_ENTRIES = 2e6  # without the sparse solver, a problem that needs more gets no local solve


class LocalSolver:
    """Finds and checks points. Values are those of the minimised objective.

    Attributes:
        tape: The problem's nodes at the time when this was made, and `box` their ranges.
        outputs: The nodes of the objective and then of the constraints.
        ranges: The sides of those constraints.
        sides: The bounds of the variables, whose `units` and `integer` marks are here too.
        is_large: Whether solves go to the interior-point method.
        work: An estimate of the time of all solves so far, in microseconds of a typical processor.
            It is made from counts, so that what depends on it does not depend on the machine.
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
        tape, self.box = compile_tape(problem)
        reach = natural_extension(tape, self.box)
        self.tape = tape._replace(unit=fitted_units(tape.unit, reach))
        self.outputs = np.array([problem.objective, *problem.constraints])
        self.ranges = self._ranges_to_aim_at(self.box)

        bounds = np.array([(v.lower, v.upper) for v in model.variables]).reshape(-1, 2)
        self.sides = self.box[: problem.size].clip(bounds[:, :1], bounds[:, 1:])
        self.units = self.tape.unit[: problem.size]
        self.integer = np.array([variable.integer for variable in model.variables], dtype=bool)

        self._objective_terms = problem.form_of(problem.objective)
        self._largest_value = float(np.abs(reach[problem.objective]).max())
        self.aim_at(gap=0.0)

        self._use_interior_point = use_interior_point
        self._dense = DenseSolver(self.tape, self.outputs, self.ranges, clock)
        self.is_large = len(self.ranges) > 0 and self._dense.entries >= SPARSE_FROM
        self.work = 0.0
        self.stationary: Stationary | None = None

    def aim_at(self, gap: float) -> None:
        """Give later incumbents the floor that suits this gap."""
        self.floor = GapFloor(self.model, gap, self._largest_value)

    def objective(self, x: Floats) -> float:
        """The value at any point, in floating point."""
        return float(node_values(self.tape, x)[self.outputs[0]])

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
        is_fractional = (x[self.integer] % 1).any()
        if is_fractional and np.isfinite(x).all():  # round, and let the other variables adapt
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
        is_sparse = self._dense.entries >= SPARSE_REPAIR_FROM and self._derivatives is not None
        jacobian = self._sparse_jacobian if is_sparse else self._jacobian
        return Repair(
            self.sides,
            self.units,
            self.ranges,
            self._bodies,
            jacobian,
            self.integer,
            is_sparse=is_sparse,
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
            (x, multipliers), work = solver.solve(start, sides)
            self.work += work
            return np.clip(x, lower, upper), multipliers
        if self._dense.entries > MAX_DENSE_ENTRIES and not self._dense.is_quasi_newton:
            return start, None
        x, work = self._dense.solve(start, sides)
        self.work += work
        # SLSQP's multipliers are not used. A model for L-BFGS-B has no constraints, so needs none.
        return x, (np.zeros(0) if self._dense.is_quasi_newton else None)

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
        value = self.model.sign * evaluate([self.model.objective], x.tolist())[0]
        if not (-np.inf < value < incumbent.value and self._is_feasible(x)):
            return incumbent
        found = self._as_incumbent(x, value)
        return found if found.value < incumbent.value else incumbent

    def _is_feasible(self, x: Floats) -> bool:
        if violation(self.model, x.tolist()) > FEASIBILITY:
            return False
        is_far_out = np.isinf(self.sides).any(axis=1) & (np.abs(x) > RUNAWAY * self.units)
        return not (is_far_out.any() and doubts(self.model, x.tolist()))

    def _as_incumbent(self, x: Floats, value: float) -> Incumbent:
        """A feasible point with its value, and with the floor that `search.gap` gives it."""
        objective, values = self.outputs[0], node_values(self.tape, x)
        size_of_terms = sum(
            abs(float(factor)) * (1 if node == CONSTANT else abs(values[node]))
            for node, factor in self._objective_terms.items()
        )
        at_x = np.column_stack([values, values])
        noise = perturbations(self.tape, at_x, np.abs(values), LOCAL_ACCURACY)[objective]
        unit = self.floor.unit_at(value, self.tape.unit[objective], x)
        floor = self.floor.at(value, size_of_terms, noise, unit)

        # Where cancellation has spoilt the value, take the safe end of its enclosure instead.
        _, at_most = at_point(self.tape, x)[objective]
        if at_most - value > TRUSTED_ERROR * (max(floor, min(1.0, size_of_terms)) + abs(value)):
            value = float(at_most)
        return Incumbent(value, x, floor)

    def _ranges_to_aim_at(self, box: Floats) -> Floats:
        """The constraints' sides, with room for coefficients that are nothing but rounding."""
        nodes = self.outputs[1:]
        residues = self.data.cancelled(self.tape.unit)[nodes]
        room = np.where(residues > FEASIBILITY * self.tape.unit[nodes], residues, 0)
        return box[nodes] + room[:, None] * [-1, 1]

    def _bodies(self, x: Floats) -> Floats:
        return node_values(self.tape, x)[self.outputs[1:]]

    def _jacobian(self, x: Floats) -> Floats:
        return gradients(self.tape, node_values(self.tape, x), self.outputs[1:])

    def _sparse_jacobian(self, x: Floats) -> sparse.csr_array:
        assert self._derivatives is not None
        return self._derivatives.jacobian(node_values(self.tape, x))[1:]
