"""Local minima of a dense QCQP, by sequential quadratic programming.

SciPy's SLSQP works in the coordinates of the root box, with normalised functions, so its tolerances
do not depend on the model's units. It stops near the constraints rather than on them, and
`search.repair` closes that distance. Nothing here is trusted: the caller checks each point.
"""

from collections.abc import Iterator

import numpy as np
from scipy.linalg import qr
from scipy.optimize import Bounds, minimize

from infimum.arrays import Bools, Floats
from infimum.clock import Clock
from infimum.problems.dense_qcqp import Constraints, DenseQCQP
from infimum.search.repair import Repair

MAX_ITERATIONS = 150
ACCURACY = 1e-9  # of SLSQP, for an objective whose slopes are about 1
NEARLY_FEASIBLE = 1e-6  # relative to a constraint's terms on the box; worth a repair
UNRESOLVED = 1e-3  # a constraint with this share of error is left to the box, which pins it
DEPENDENT = 1e-10  # a normalised equation this near to the span of others adds nothing


class Descent:
    """Local solves of one problem. Starts and ends are in the problem's own variables."""

    def __init__(self, problem: DenseQCQP, clock: Clock) -> None:
        self.problem = problem
        self.clock = clock
        self._centred = centred = problem.centred(problem.box)
        slopes = np.linalg.norm(centred.objective[1:]) / np.sqrt(problem.size)
        self._objective = centred.objective / (slopes or 1)
        self._objective[0, 0] = 0
        self._equations = np.append(centred.linear.equations, centred.quadratic.equations)
        self._errors = np.append(centred.linear.errors, centred.quadratic.errors)
        self._resolved = self._errors < UNRESOLVED
        self._independent = self._independent_equations()

        ranges = np.column_stack(
            [np.zeros(len(self._equations)), np.where(self._equations, 0, np.inf)]
        )
        own = problem.linear, problem.quadratic
        self._repair = Repair(
            problem.sides,
            centred.radius,
            ranges,
            lambda x: _values(*own, x),
            lambda x: _gradients(*own, x),
        )

    def miss(self, x: Floats) -> float:
        """The most by which x misses a constraint, relative to that one's terms on the box."""
        values = self._values(self._in_box(x))
        misses = np.where(self._equations, np.abs(values), -values) - self._errors
        return float(misses.max(initial=0))

    def descended(self, start: Floats) -> Floats | None:
        """A local minimum that nearly meets the constraints, or None."""

        def objective(z: Floats) -> tuple[float, Floats]:
            u = np.append(1, z)
            half_gradient = self._objective @ u
            return u @ half_gradient, 2 * half_gradient[1:]

        def watch_clock(_: Floats) -> None:
            if self.clock.expired:
                raise StopIteration

        kinds = {"eq": self._independent, "ineq": ~self._equations & self._resolved}
        constraints = [self._constraint(kind, rows) for kind, rows in kinds.items() if rows.any()]
        found = minimize(
            objective,
            self._in_box(start),
            jac=True,
            method="SLSQP",
            bounds=Bounds(-1, 1),
            constraints=constraints,
            callback=watch_clock,
            options={"maxiter": MAX_ITERATIONS, "ftol": ACCURACY},
        )
        x = np.clip(self._centred.middle + self._centred.radius * found.x, *self.problem.sides.T)
        return x if self.miss(x) <= NEARLY_FEASIBLE else None

    def repaired(self, x: Floats) -> Iterator[Floats]:
        """Points near x that may meet the constraints up to rounding."""
        return self._repair.versions(x)

    def _constraint(self, kind: str, rows: Bools) -> dict[str, object]:
        """The marked constraints in SciPy's form, scaled so that a typical slope is about 1."""
        return {
            "type": kind,
            "fun": lambda z: self.problem.size * self._values(z)[rows],
            "jac": lambda z: self.problem.size * self._gradients(z)[rows],
        }

    def _in_box(self, x: Floats) -> Floats:
        """The point in the coordinates z of the root box, which lie in [-1, 1]."""
        radius = self._centred.radius
        return np.clip((x - self._centred.middle) / np.where(radius > 0, radius, 1), -1, 1)

    def _values(self, z: Floats) -> Floats:
        return _values(self._centred.linear, self._centred.quadratic, z)

    def _gradients(self, z: Floats) -> Floats:
        return _gradients(self._centred.linear, self._centred.quadratic, z)

    def _independent_equations(self) -> Bools:
        """Marks equations that are independent at a random point, as SLSQP needs them to be."""
        rows = np.flatnonzero(self._equations & self._resolved)
        kept = np.zeros_like(self._equations)
        if len(rows) > 0:
            z = np.random.default_rng(0).uniform(-1, 1, self.problem.size)
            triangle, order = qr(self._gradients(z)[rows].T, mode="r", pivoting=True)
            rank = np.count_nonzero(np.abs(np.diag(triangle)) > DEPENDENT)
            kept[rows[order[:rank]]] = True
        return kept


def _values(linear: Constraints, quadratic: Constraints, x: Floats) -> Floats:
    u = np.append(1, x)
    return np.append(linear.functions @ u, quadratic.functions @ u @ u)


def _gradients(linear: Constraints, quadratic: Constraints, x: Floats) -> Floats:
    return np.vstack([linear.functions, 2 * (quadratic.functions @ np.append(1, x))])[:, 1:]
