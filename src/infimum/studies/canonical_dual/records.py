"""What the runs on the benchmark models hand over to the comparison."""

import json
import math
from dataclasses import asdict, dataclass
from pathlib import Path

import numpy as np
from pydantic import TypeAdapter

from infimum.arrays import Floats
from infimum.replication.measurements import write_json


@dataclass(frozen=True)
class Bracket:
    """What the dual, and then branch and bound, prove about a model's optimum.

    Attributes:
        dual_bound: The bound of the dual, checked in exact arithmetic.
        dual_objective: The value of the best feasible point that the dual led to, if any.
        route: How that point was found.
        bound: The final bound: that of the proof if one was written, and otherwise that of branch
            and bound, which runs only where the dual leaves a gap.
        objective: The best value after it.
        nodes: The nodes that it took.
    """

    dual_bound: float
    dual_objective: float | None
    route: str | None
    bound: float
    objective: float | None
    nodes: int

    @property
    def dual_gap(self) -> float:
        return relative_gap(self.objective, self.dual_bound)

    @property
    def final_gap(self) -> float:
        return relative_gap(self.objective, self.bound)


@dataclass(frozen=True)
class Spectrum:
    """The matrix G at our multipliers, and how much of it depends on where the solver stops.

    Attributes:
        smallest, largest: Its extreme eigenvalues.
        condition_number: The largest over the smallest, in absolute value.
        condition_by_tolerance: The condition number, by the tolerance given to the solver.
        multiplier_range: How far a multiplier can move while the dual all but keeps its value.
    """

    smallest: float
    largest: float
    condition_number: float
    condition_by_tolerance: dict[float, float]
    multiplier_range: float


@dataclass(frozen=True)
class Example:
    """Our counterpart of all that the paper prints about one of its five problems.

    Attributes:
        multipliers: The dual's solution, by our interior-point method.
        cvxpy_multipliers, cvxpy_bound: Its solution and its value through CVXPY.
        x, objective, violation: The point that the paper's routes recover, with its value and
            its largest scaled violation.
        spectrum: Of G.
        centre: A solution of G x = F.
        flattest: The unit eigenvector of G's smallest eigenvalue. If that eigenvalue alone is 0,
            the solutions of G x = F form the line through `centre` in this direction.
    """

    multipliers: list[float]
    cvxpy_multipliers: list[float]
    cvxpy_bound: float
    x: list[float]
    objective: float
    violation: float
    spectrum: Spectrum
    centre: list[float]
    flattest: list[float]

    def stationary_point_nearest(self, point: Floats) -> Floats:
        """The point of that line which is nearest to the given one."""
        centre, direction = np.array(self.centre), np.array(self.flattest)
        return centre + float(direction @ (point - centre)) * direction


@dataclass(frozen=True)
class Perturbed:
    """The point G^-1 F of g18 with a linear term added, and its value without that term."""

    x: list[float]
    objective: float
    spectrum: Spectrum


@dataclass(frozen=True)
class Runs:
    """A bracket for every model, and the details for the paper's five, each by name."""

    brackets: dict[str, Bracket]
    examples: dict[str, Example]
    perturbed: Perturbed

    def counterpart(self, name: str) -> Example | Perturbed:
        """The run whose `x` and `objective` answer to those that the paper prints."""
        return self.perturbed if name == "g18" else self.examples[name]

    def write(self, path: Path) -> None:
        write_json(path, asdict(self))

    @classmethod
    def read(cls, path: Path) -> "Runs":
        return TypeAdapter(cls).validate_python(json.loads(path.read_text(encoding="utf-8")))


def relative_gap(value: float | None, bound: float) -> float:
    """The distance from a value to a bound, as a share of the value or of 1 if that is larger."""
    if value is None:
        return math.inf
    return abs(value - bound) / max(1, abs(value))
