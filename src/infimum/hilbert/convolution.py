"""The functional of the paper's case study: signed squares of convolutions.

Each kernel is replaced by a polynomial with a proven error. Its operator then has finite rank, and
an exact matrix K in the Legendre basis, so no quadrature is needed. L and Delta_M follow from the
part of K that the first M + 1 basis functions miss.
"""

import math
from functools import cache
from typing import Any

import numpy as np
from flint import arb, arb_mat, arb_poly
from numpy.polynomial.legendre import legroots, legval
from numpy.typing import NDArray
from scipy.optimize import minimize

from infimum.arrays import Floats
from infimum.errors import blame
from infimum.hilbert.approximation import approximate
from infimum.hilbert.balls import MANY_BITS, ceiling, doubles, norm, precise
from infimum.hilbert.bases import BASES, NOISE, SQUARED_RADIUS, Basis, legendre_polynomial
from infimum.hilbert.functional import Expansion, StepFunction
from infimum.problems.variational import KernelProblem


class Convolution:
    """With x = middle + radius u, F is the sum of sign |K x|^2, in norms on [-1, 1]."""

    @precise()
    def __init__(self, problem: KernelProblem, basis: Basis) -> None:
        self.basis, self.is_even = basis, problem.lower == -problem.upper
        approximations = []
        for sign, key, kernels in (1, "add", problem.add), (-1, "subtract", problem.subtract):
            for number, kernel in enumerate(kernels, start=1):
                with blame(f"{key}, kernel {number}"):
                    approximations.append((sign, approximate(kernel, 0.0, problem.horizon)))
        self.size = max((found.polynomial.length() for _, found in approximations), default=0) or 1
        self._half = arb(problem.horizon) / 2
        self._radius = (arb(problem.upper) - problem.lower) / 2
        middle = (arb(problem.upper) + problem.lower) / 2
        self._middle = middle * arb(2).sqrt()  # as a coefficient of the first basis function
        self._reach = (abs(middle) + self._radius) * arb(SQUARED_RADIUS).sqrt()  # of x and P x
        self._spread = self._radius * arb(SQUARED_RADIUS).sqrt()  # of x - P x

        scale = self._half ** arb(1.5)
        self._operators = []
        self._matrix, self._model_error = arb_mat(self.size, self.size), arb(0)
        for sign, found in approximations:
            operator = _padded(_operator(found.polynomial) * scale, self.size)
            self._operators.append((operator, rows := _row_squares(operator)))
            self._matrix += sign * operator.transpose() * operator
            slip = 2 * found.error * scale  # the norm of the operator's error
            self._model_error += slip * (2 * norm(rows.sum()) + slip) * self._reach**2
        self._squares = _row_squares(self._matrix).sum()
        norms = sum(norm(rows.sum()) for _, rows in self._operators)
        # The paper's L: a bound on the integral of |f * (x + P x)|, summed over the kernels.
        self.lipschitz = ceiling(2 * self._reach * norms * (2 * self._half).sqrt())
        self._rough = doubles(self._matrix)
        self._quadratic, self._tails = cache(self._quadratic_part), cache(self._tail_bounds)

    def truncation(self, order: int, sharp: bool) -> float:
        return min(self._tails(order)) if sharp else self._tails(order)[0]

    @precise()
    def _tail_bounds(self, order: int) -> tuple[float, float]:
        """Every norm of a part beyond the basis is found by Pythagoras' theorem."""
        basis = self.basis.in_legendre(order, self.size).transpose()
        # R(M, G), the most that f * (x - P x) can be: Legendre polynomial i peaks at sqrt(i + 1/2).
        rate = 0.0
        for operator, rows in self._operators:
            tails = map(norm, rows - _row_squares(operator * basis))
            peak = sum((i + arb(0.5)).sqrt() * tail for i, tail in enumerate(tails))
            rate = max(rate, ceiling(peak * self._spread / self._half.sqrt()))
        # F(x) - F(P x) = 2 (P x)'Q e + e'Q e for e = x - P x, and |P u|^2 + |e|^2 <= 2.
        seen = (self._matrix * basis).transpose()
        rows, inner = _row_squares(seen), _row_squares(seen * basis)
        crossing, outer = rows - inner, self._squares - 2 * rows.sum() + inner.sum()
        sharp = self._spread**2 * (norm(crossing.sum()) + norm(outer))
        sharp += 2 * abs(self._middle) * self._spread * norm(crossing[0])
        papers = arb(self.lipschitz) * rate
        return ceiling(papers + self._model_error), ceiling(sharp + self._model_error)

    @precise()
    def _quadratic_part(self, order: int) -> tuple[Floats, Floats, float]:
        """Q, c and k in F_M(a) = a'Qa + c'a + k."""
        projection = self.basis.in_legendre(order, self.size)
        matrix = projection * self._matrix * projection.transpose()
        linear = doubles(matrix * (2 * self._middle * self._radius))[0]
        return doubles(matrix * self._radius**2), linear, float(matrix[0, 0] * self._middle**2)

    def curvature(self, order: int) -> Floats:
        return self._quadratic(order)[0]

    def expand(self, coefficients: Floats) -> Expansion:
        matrix, linear, constant = self._quadratic(len(coefficients) - 1)
        half = matrix @ coefficients
        sizes = 6 * np.linalg.norm(matrix) + 3 * np.linalg.norm(linear) + abs(constant)
        value = float(coefficients @ (half + linear) + constant)
        return Expansion(value, 2 * half + linear, 2 * matrix, float(NOISE / 10 * sizes))

    @precise()
    def upper_bound(self, function: StepFunction, known: float = np.inf) -> float:
        rough = self._rough_value(function)[0] + float(self._model_error)
        if rough + 1e-11 * abs(rough) > known:
            return np.inf
        breaks, x = list(map(arb, function.breaks)), arb_mat(self.size, 1)
        for k in range(self.size):
            ends = legendre_polynomial(k).integral().evaluate(breaks, algorithm="iter")
            x[k, 0] = self._radius * (np.diff(np.array(ends)) @ function.levels.astype(object))
        x[0, 0] += self._middle
        return ceiling((x.transpose() * self._matrix * x)[0, 0] + self._model_error)

    def polish(self, function: StepFunction) -> StepFunction:
        """Go bang-bang against the gradient, then move the switching times to a local minimum."""
        value, gradient = self._rough_value(function)
        kept = np.flatnonzero(np.abs(gradient) > 1e-14 * np.abs(gradient).max()).max(initial=0)
        roots = legroots(gradient[: kept + 1])
        breaks = np.unique([-1, *roots[(roots.imag == 0) & (np.abs(roots) < 1)].real, 1])
        levels = -np.sign(legval((breaks[1:] + breaks[:-1]) / 2, gradient))

        def switching_at(times: Floats) -> StepFunction:
            return StepFunction(np.sort([-1, *np.clip(times, -1, 1), 1]), levels)

        def objective(times: Floats) -> tuple[float, Floats]:
            value, gradient = self._rough_value(switching_at(times))
            return value, -np.diff(levels) * legval(np.clip(times, -1, 1), gradient)

        times = breaks[1:-1]
        if len(times):
            times = minimize(objective, times, jac=True, method="L-BFGS-B", tol=1e-14).x
        found = switching_at(times).simplified()
        return found if self._rough_value(found)[0] < value else function

    def _rough_value(self, function: StepFunction) -> tuple[float, Floats]:
        """F in floating point, and its gradient as a Legendre series."""
        radius = float(self._radius)
        x = radius * function.coefficients(BASES["legendre"], self.size - 1)
        x[0] += float(self._middle)
        half = self._rough @ x
        return float(x @ half), 2 * radius * np.sqrt(np.arange(self.size) + 0.5) * half


def _operator(polynomial: arb_poly) -> arb_mat:
    """Of the kernel p((t - s) / 2) on [-1, 1], in the Legendre basis."""
    size = max(1, polynomial.length())
    with precise(min(MANY_BITS, 500 + 2 * size)):
        moments = _moments(size)
        return moments * _in_two_variables(polynomial, size) * moments.transpose()


def _padded(matrix: arb_mat, size: int) -> arb_mat:
    rows = [row + [0] * (size - len(row)) for row in matrix.tolist()]
    return arb_mat(rows + [[0] * size] * (size - len(rows)))


def _moments(size: int) -> arb_mat:
    """The product of Legendre polynomial i with t^m."""
    padded = [(legendre_polynomial(i).coeffs() + [0] * size)[:size] for i in range(size)]
    powers = [[arb(2 * (1 - (m + n) % 2)) / (m + n + 1) for m in range(size)] for n in range(size)]
    return arb_mat(padded) * arb_mat(powers)


def _in_two_variables(polynomial: arb_poly, size: int) -> arb_mat:
    """The coefficient of t^m s^n in p((t - s) / 2)."""
    matrix = arb_mat(size, size)
    for degree, coefficient in enumerate(polynomial.coeffs()):
        for n in range(degree + 1):
            matrix[degree - n, n] = coefficient * math.comb(degree, n) * (-1) ** n / 2**degree
    return matrix


def _row_squares(matrix: arb_mat) -> NDArray[Any]:
    return (np.array(matrix.tolist()) ** 2).sum(axis=1)
