"""The three unconstrained forms of an StQP (section 3 of the paper).

Each takes a matrix normalised as in `Landscape`.
"""

from dataclasses import dataclass

import numpy as np

from infimum.arrays import Floats
from infimum.errors import InputError
from infimum.stqp.kernels import outer


@dataclass(frozen=True)
class Formulation:
    """f1, the exact penalty (7) with `parameter` epsilon; f2, the quotient (8); or f3, the
    quartic (11) with `parameter` rho."""

    kind: int
    parameter: float = 0.0

    def value_and_gradient(self, x: Floats, matrix: Floats) -> tuple[float, Floats]:
        s = float(x @ x)
        y = x * x / s
        product = matrix @ y
        mean = float(y @ product)
        value, radial, slope = outer(self.kind, self.parameter, s, mean / 2)
        return value, 2 * x * (radial + slope / s * (product - mean))

    def to_simplex(self, x: Floats) -> Floats:
        """T_i. For f1 it is the paper's x^2 at stationary points, and feasible elsewhere too."""
        return x * x / (x @ x)

    def from_simplex(self, y: Floats, matrix: Floats) -> Floats:
        """The inverse of T_i. There f1 = f2 = f0, but f3 = -1 / (2 (rho + f0))."""
        if self.kind == 3:
            return np.sqrt(y / (self.parameter + y @ matrix @ y / 2))
        return np.sqrt(y)


def formulations(epsilon: float = 1.0, rho: float = 1.0) -> tuple[Formulation, ...]:
    """f1, f2 and f3. The paper states neither parameter."""
    if not (epsilon > 0 and rho >= 1):
        raise InputError(f"epsilon must be positive and rho at least 1, not {epsilon} and {rho}")
    return Formulation(1, float(epsilon)), Formulation(2), Formulation(3, float(rho))
