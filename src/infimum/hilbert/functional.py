"""What branch-and-lift asks of a functional.

It is posed on C = {u : |u| <= 1} in L2[-1, 1]. F_M(a) is its value at the combination of basis
functions 0 to M with coefficients a. Bounds need to hold only in the ball |a|^2 <= 2, which
contains the coefficients of all of C.
"""

from dataclasses import dataclass
from typing import NamedTuple, Protocol

import numpy as np

from infimum.arrays import Floats
from infimum.hilbert.bases import Basis


@dataclass(frozen=True)
class StepFunction:
    """`levels[k]` between `breaks[k]` and `breaks[k + 1]`."""

    breaks: Floats
    levels: Floats

    def __post_init__(self) -> None:
        object.__setattr__(self, "breaks", np.asarray(self.breaks, dtype=float))

    def coefficients(self, basis: Basis, order: int) -> Floats:
        return self.levels @ np.diff(basis.primitives(self.breaks, order), axis=0)

    def simplified(self) -> "StepFunction":
        """With levels that nearly reach a bound put on it, slivers gone and equals joined."""
        levels = np.where(np.abs(self.levels) > 1 - 1e-6, np.sign(self.levels), self.levels)
        wide = np.flatnonzero(np.diff(self.breaks) > 1e-9)
        kept = wide[np.flatnonzero([True, *np.diff(levels[wide])])]
        return StepFunction(np.array([-1, *self.breaks[kept[1:]], 1]), levels[kept])


class Expansion(NamedTuple):
    """Of F_M at a point. The plane that value and gradient give is within `error` of the true
    tangent on the whole ball. The Hessian only guides the search."""

    value: float
    gradient: Floats
    hessian: Floats
    error: float


class Functional(Protocol):
    basis: Basis
    is_even: bool  # F(u) = F(-u)

    def truncation(self, order: int, sharp: bool) -> float:
        """Delta_M: a bound on |F(u) - F_M(coefficients of u)| over C. The paper's L R(M, G),
        or if `sharp` the best that the functional's structure allows."""

    def curvature(self, order: int) -> Floats:
        """A matrix Q, correct to rounding, such that F_M(a) - a'Qa is convex."""

    def expand(self, coefficients: Floats) -> Expansion: ...

    def upper_bound(self, function: StepFunction, known: float = np.inf) -> float:
        """F at a function in C, rounded up. May be infinite if that would not beat `known`."""

    def polish(self, function: StepFunction) -> StepFunction:
        """A function in C that may be better."""
