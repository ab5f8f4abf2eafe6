"""The quadratically constrained quadratic program (QCQP).

    minimise u'M_0 u    subject to u'M_k u <= 0, or = 0, for each row k,    where u = (1, x).

`algebra.quadratic.ExactQCQP` holds one in fractions. `QCQP` is its rounded copy, on which numerical
methods work.
"""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

import numpy as np
from scipy import sparse

from infimum.algebra.quadratic import ONE, ExactQCQP, Quadratic
from infimum.arrays import Bools, Floats
from infimum.errors import InputError

COEFFICIENT_BITS = 330  # about 1e99, so that a product of three coefficients is still a double


@dataclass(frozen=True, eq=False)
class QCQP:
    """A QCQP in floating point.

    Attributes:
        objective: The symmetric matrix M_0.
        rows: Row k holds the symmetric matrix M_k, flattened. As in `ExactQCQP`, the model's
            constraints come first, and then one row for the bounds of each variable.
        equations: Marks the rows that must equal 0.
        sides: The lower and the upper bound of each variable.
    """

    objective: Floats
    rows: sparse.csr_array
    equations: Bools
    sides: Floats

    @classmethod
    def from_exact(cls, problem: ExactQCQP) -> "QCQP":
        """Round each coefficient. Raises an `InputError` if one is too large."""
        if not fits_doubles(problem):
            raise InputError("a coefficient of the model exceeds the limit of about 1e99")
        order = len(problem.sides) + 1
        matrices = _flattened([problem.objective, *problem.rows], order)
        objective = matrices[[0]].toarray().reshape(order, order)
        sides = np.array(problem.sides, dtype=float).reshape(-1, 2)
        return cls(objective, matrices[1:], np.array(problem.equations, dtype=bool), sides)

    @property
    def size(self) -> int:
        return len(self.sides)

    @property
    def boxed(self) -> Bools:
        """The variables whose row is (x - lower)(x - upper)."""
        return np.isfinite(self.sides).all(axis=1) & (self.sides[:, 0] < self.sides[:, 1])

    def lagrangian(self, multipliers: Floats) -> Floats:
        """The matrix M_0 + sum of multiplier k times M_k."""
        return self.objective + (multipliers @ self.rows).reshape(self.objective.shape)

    def values(self, x: Floats) -> tuple[float, Floats]:
        """The objective and the rows at a point."""
        u = np.concatenate([[1.0], x])
        return float(u @ self.objective @ u), self.rows @ np.outer(u, u).ravel()

    def jacobian(self, x: Floats) -> Floats:
        """The gradient of each row, which is 2 M_k u without its first entry."""
        order = self.size + 1
        products = self.rows.reshape((-1, order)) @ np.concatenate([[1.0], x])
        return 2 * products.reshape(-1, order)[:, 1:]

    def with_linear_term(self, slopes: Floats) -> "QCQP":
        """The same problem with slopes'x added to the objective."""
        objective = self.objective.copy()
        objective[0, 1:] += slopes / 2
        objective[1:, 0] += slopes / 2
        return replace(self, objective=objective)


def fits_doubles(problem: ExactQCQP) -> bool:
    """Whether all coefficients are small enough for `QCQP.from_exact`."""
    return all(
        abs(coefficient.numerator) >> COEFFICIENT_BITS <= coefficient.denominator
        for terms in (problem.objective, *problem.rows)
        for coefficient in terms.values()
    )


def restricted(problem: ExactQCQP, sides: Sequence[Sequence[float]]) -> ExactQCQP:
    """The same problem within narrower bounds, as if the model had had those from the start."""
    fixed = {i: Fraction(lower) for i, (lower, upper) in enumerate(sides, 1) if lower == upper}
    constraints = problem.rows[: len(problem.rows) - len(sides)]
    rows = [_substituted(row, fixed) for row in constraints]
    rows += [_bounds_row(i, lower, upper) for i, (lower, upper) in enumerate(sides, 1)]
    return ExactQCQP(sides, _substituted(problem.objective, fixed), rows, problem.equations)


def _substituted(terms: Quadratic, values: dict[int, Fraction]) -> Quadratic:
    """The function with u_i replaced by `values[i]`, that is by this multiple of u_0."""
    if not values:
        return terms
    collected: Quadratic = defaultdict(Fraction)
    for (i, j), coefficient in terms.items():
        if i in values:
            i, coefficient = 0, coefficient * values[i]
        if j in values:
            j, coefficient = 0, coefficient * values[j]
        collected[min(i, j), max(i, j)] += coefficient
    return _without_zeros(collected)


def _bounds_row(i: int, lower: float, upper: float) -> Quadratic:
    """A function of u_i that is at most 0 exactly within the bounds; empty if none is needed."""
    has_lower, has_upper = math.isfinite(lower), math.isfinite(upper)
    if lower == upper or not (has_lower or has_upper):
        return {}
    if not has_upper:
        return _without_zeros({(0, i): Fraction(-1), ONE: Fraction(lower)})
    if not has_lower:
        return _without_zeros({(0, i): Fraction(1), ONE: -Fraction(upper)})
    low, high = Fraction(lower), Fraction(upper)
    return _without_zeros({(i, i): Fraction(1), (0, i): -(low + high), ONE: low * high})


def _without_zeros(terms: Quadratic) -> Quadratic:
    return {key: coefficient for key, coefficient in terms.items() if coefficient}


def _flattened(functions: list[Quadratic], order: int) -> sparse.csr_array:
    """A row for each function. Half of each coefficient goes to either side of the diagonal."""
    indices = [(k, i, j) for k, terms in enumerate(functions) for i, j in terms]
    halves = [float(coefficient) / 2 for terms in functions for coefficient in terms.values()]
    k, i, j = np.array(indices, dtype=np.int64).reshape(-1, 3).T
    places = np.tile(k, 2), np.concatenate([i * order + j, j * order + i])
    return sparse.csr_array((np.tile(halves, 2), places), shape=(len(functions), order * order))
