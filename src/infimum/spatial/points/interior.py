"""Local solves of large models, by a sparse interior-point method with exact derivatives.

The method is Uno's with its preset `ipopt`: Newton steps on a barrier problem, accepted by a filter
line search. Each step factors one sparse matrix, so the work grows about as the model does. It also
gives a multiplier for each constraint, from which `linearization` can prove a bound.

Uno's tolerances are absolute, so it gets each variable and each function divided by its unit.
Nothing that it reports is trusted. On a system for which Uno is not built, `interior_point` gives
None, and `local` does without it.
"""

from importlib.util import find_spec
from typing import Any, NamedTuple

import numpy as np

from infimum.algebra.tape import node_values
from infimum.arrays import Floats
from infimum.clock import Clock
from infimum.spatial.points.sparse_derivatives import SparseDerivatives

MAX_ITERATIONS = 300  # a solve that needs more has mostly lost its way, and another start is better
# Redundant equations can stall the method, and often do not once they have some play. So after a
# solve that has used up its iterations, the next tries the other way.
PLAY = 1e-8  # in the constraints' units
HUGE = 1e10  # stands in for an infinite derivative or an undefined value

# The work of an iteration, in the microseconds of `LocalSolver.work`.
ITERATION_WORK = 1200
ITERATION_WORK_PER_ENTRY = 1.0  # for each row, column and entry of the matrix that it factors

_OPTIONS: dict[str, Any] = {
    "logger": "SILENT",
    "max_iterations": MAX_ITERATIONS,
    "bound_relaxation_factor": 1e-10,  # gives an interior to a feasible set that has none
}


class Stationary(NamedTuple):
    """Where a solve ended. If it converged, the Lagrangian f + multipliers'g is level there."""

    point: Floats
    multipliers: Floats


class InteriorPoint:
    """Minimises the first output of `derivatives`, with the others in their `ranges`.

    Uno works in z = x / unit, and calls the methods that take a z.
    """

    def __init__(self, derivatives: SparseDerivatives, ranges: Floats, clock: Clock) -> None:
        self.derivatives = derivatives
        self.ranges = ranges
        self.clock = clock
        self._stalls = 0
        tape = derivatives.tape
        self._units, self._scales = tape.unit[: tape.size], 1 / tape.unit[derivatives.outputs]
        outputs, variables = derivatives.jacobian_places
        self._slope_scales = self._scales[outputs] * self._units[variables]
        self._in_objective = int(np.count_nonzero(outputs == 0))  # these slopes come first
        entries = tape.size + len(ranges) + len(outputs)
        if derivatives.hessian_places is not None:
            entries += derivatives.hessian_places.shape[1]
        self._iteration_work = ITERATION_WORK + ITERATION_WORK_PER_ENTRY * entries
        self._last_point = b""
        self._slopes: Floats | None = None

    def solve(self, start: Floats, sides: Floats) -> tuple[Stationary, float]:
        """Where a solve within these bounds on the variables ends, and the work that it took."""
        import unopy

        model = self._model(unopy, sides, play=PLAY if self._stalls % 2 == 1 else 0.0)
        model.set_initial_primal_iterate((start / self._units).tolist())
        solver = unopy.UnoSolver()
        solver.set_preset("ipopt")
        for name, value in _OPTIONS.items():
            solver.set_option(name, value)
        if self.derivatives.hessian_places is None:
            solver.set_option("hessian_model", "LBFGS")
        solver.set_termination_callback(lambda *_: self.clock.expired)
        self._last_point = b""
        with np.errstate(all="ignore"):
            try:
                found = solver.optimize(model)
            except (RuntimeError, ValueError):  # as where the model is undefined at the start
                return Stationary(start, np.zeros(len(self.ranges))), self._iteration_work
            if found.number_iterations >= MAX_ITERATIONS:
                self._stalls += 1
            point = self._point(np.nan_to_num(found.primal_solution))
            duals = np.nan_to_num(found.constraint_dual_solution)[: len(self.ranges)]
            multipliers = duals * self._scales[1:] / self._scales[0]
        return Stationary(point, multipliers), (1 + found.number_iterations) * self._iteration_work

    def _model(self, unopy: Any, sides: Floats, play: float) -> Any:
        """The scaled problem as Uno takes it, with each constraint widened by `play`."""
        lower, upper = (sides.T / self._units).tolist()
        model = unopy.Model(
            unopy.PROBLEM_NONLINEAR, len(lower), lower, upper, unopy.ZERO_BASED_INDEXING
        )
        model.set_objective(unopy.MINIMIZE, self._objective, self._gradient)
        if len(self.ranges) > 0:
            outputs, variables = self.derivatives.jacobian_places[:, self._in_objective :]
            pattern = len(outputs), (outputs - 1).tolist(), variables.tolist()
            ranges = (self.ranges * self._scales[1:, None] + [-play, play]).T.tolist()
            model.set_constraints(len(self.ranges), self._bodies, *ranges, *pattern, self._jacobian)
        if (places := self.derivatives.hessian_places) is not None:
            count = places.shape[1]
            model.set_lagrangian_hessian(
                count, unopy.LOWER_TRIANGLE, *places.tolist(), self._hessian
            )
        model.set_lagrangian_sign_convention(unopy.MULTIPLIER_POSITIVE)
        return model

    def _objective(self, z: Floats) -> float:
        return float(self._values_at(z)[self.derivatives.outputs[0]] * self._scales[0])

    def _bodies(self, z: Floats, out: Floats) -> None:
        out[:] = self._values_at(z)[self.derivatives.outputs[1:]] * self._scales[1:]

    def _gradient(self, z: Floats, out: Floats) -> None:
        variables = self.derivatives.jacobian_places[1, : self._in_objective]
        out[:] = 0
        out[variables] = self._slopes_at(z)[: self._in_objective]

    def _jacobian(self, z: Floats, out: Floats) -> None:
        out[:] = self._slopes_at(z)[self._in_objective :]

    def _hessian(self, z: Floats, weight: float, multipliers: Floats, out: Floats) -> None:
        assert self.derivatives.hessian_places is not None
        rows, columns = self.derivatives.hessian_places
        weights = np.concatenate([[weight], multipliers[: len(self.ranges)]]) * self._scales
        entries = self.derivatives.hessian(self._values_at(z), weights)
        out[:] = finite(entries * self._units[rows] * self._units[columns], undefined=0.0)

    def _point(self, z: Floats) -> Floats:
        return z[: len(self._units)] * self._units

    def _values_at(self, z: Floats) -> Floats:
        """Uno asks for each function in turn at the same point, so the last evaluation is kept."""
        if z.tobytes() != self._last_point:
            self._last_point = z.tobytes()
            self._values = node_values(self.derivatives.tape, self._point(z))
            self._slopes = None
        return self._values

    def _slopes_at(self, z: Floats) -> Floats:
        values = self._values_at(z)
        if self._slopes is None:
            slopes = self.derivatives.slopes(values) * self._slope_scales
            self._slopes = finite(slopes, undefined=0.0)
        return self._slopes


def interior_point(
    derivatives: SparseDerivatives | None, ranges: Floats, clock: Clock
) -> InteriorPoint | None:
    """The solver; None if Uno is not installed, or the model has no sparse derivatives."""
    if derivatives is None or find_spec("unopy") is None:
        return None
    return InteriorPoint(derivatives, ranges, clock)


def finite(array: Floats, undefined: float) -> Floats:
    """The array, with a huge number for each infinite entry and `undefined` for each NaN."""
    if np.isfinite(array).all():
        return array
    return np.nan_to_num(array, nan=undefined, posinf=HUGE, neginf=-HUGE)
