"""From a solver's approximate multipliers to rational ones that prove a bound.

Nothing here has to be trusted: a candidate counts only if `proof.find_flaw` accepts it.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import ROUND_FLOOR, Context
from fractions import Fraction

import numpy as np

from infimum.arrays import Floats
from infimum.duality import proof
from infimum.duality.scaling import Scaling
from infimum.problems.quadratic import ExactQCQP

EXACT_SIZE = 30  # up to here, eliminating in fractions is quick
MARGINS = (1e-12, 1e-10, 1e-8, 1e-6, 1e-4)
SIMPLE_DENOMINATOR = 1000


@dataclass(frozen=True)
class Proof:
    multipliers: list[Fraction]
    bound: Fraction | None  # of the minimised objective; None for an infeasible problem

    @property
    def safe_bound(self) -> float:
        """The bound as a double, rounded down."""
        if self.bound is None:
            return math.inf
        near = float(max(min(self.bound, Fraction(1e308)), Fraction(-1e308)))
        return near if near <= self.bound else math.nextafter(near, -math.inf)


def certify(
    problem: ExactQCQP, scaling: Scaling, multipliers: Floats, infeasible: bool = False
) -> Proof | None:
    """The best proof that these multipliers of the scaled problem lead to, if any."""
    if not (np.abs(scaling.multipliers(multipliers)) < 1e200).all():
        return None
    found = []
    if len(problem.sides) <= EXACT_SIZE:  # the exact optimum often has simple multipliers
        simple = [
            Fraction(m).limit_denominator(SIMPLE_DENOMINATOR)
            for m in scaling.multipliers(multipliers)
        ]
        found.append(_proof(problem, simple, 0.0, infeasible))
    for margin, shifted in _inside_the_cone(scaling, multipliers):
        decimals = [Fraction(repr(m)) for m in scaling.multipliers(shifted).tolist()]
        if inside := _proof(problem, decimals, margin * scaling.unit, infeasible):
            found.append(inside)
            break
    return max(filter(None, found), key=lambda candidate: candidate.safe_bound, default=None)


def _inside_the_cone(scaling: Scaling, multipliers: Floats) -> Iterator[tuple[float, Floats]]:
    """Raise G by ever larger margins: through the box terms, or else through all multipliers."""
    scaled = scaling.scaled
    multipliers = np.where(scaled.equations, multipliers, np.maximum(multipliers, 0))
    matrix, boxes = scaled.lagrangian(multipliers), np.zeros(len(multipliers))
    boxes[len(boxes) - scaled.size :] = scaled.boxed
    deficit = -np.linalg.eigvalsh(matrix[1:, 1:]).min(initial=0)
    for margin in np.multiply(MARGINS, 1 + np.abs(matrix).max()):
        yield margin, multipliers + (deficit + margin) * boxes
        if not scaled.boxed.all():
            yield margin, multipliers * (1 + margin) + margin * boxes


def _proof(
    problem: ExactQCQP, multipliers: list[Fraction], margin: float, infeasible: bool
) -> Proof | None:
    _cancel_linear_variables(problem, multipliers, not infeasible)
    matrix = proof.lagrangian(problem, multipliers, not infeasible)
    least = _provable_minimum(matrix, margin)
    if least is None or (infeasible and least <= 0):
        return None
    if infeasible:
        doubling = 2 ** math.ceil(1 / least).bit_length()
        found = Proof([multiplier * doubling for multiplier in multipliers], None)
    else:
        found = Proof(multipliers, least)
    return None if proof.find_flaw(problem, found.multipliers, found.bound) else found


def _provable_minimum(matrix: proof.Matrix, margin: float) -> Fraction | None:
    if len(matrix) > EXACT_SIZE:
        rough = np.array(matrix, dtype=float)
        if np.linalg.eigvalsh(rough[1:, 1:])[0] > 0:
            estimate = rough[0, 0] - rough[0, 1:] @ np.linalg.solve(rough[1:, 1:], rough[1:, 0])
            least = Fraction(repr(float(estimate - margin * len(matrix))))
            shifted = [[matrix[0][0] - least, *matrix[0][1:]], *matrix[1:]]
            return least if proof.is_clearly_definite(shifted) else None
        if rough.diagonal()[1:].all():  # else an empty row makes it singular, and no margin helps
            return None
    exact = proof.minimum(matrix)
    if exact is None:
        return None
    return Fraction(Context(17, ROUND_FLOOR).divide(exact.numerator, exact.denominator))


def _cancel_linear_variables(
    problem: ExactQCQP, multipliers: list[Fraction], with_objective: bool
) -> None:
    """A variable that occurs only linearly must drop out of the Lagrangian exactly, or that has
    no minimum. Solve those equations in place, for the largest multipliers."""
    functions = [*problem.rows, problem.objective]
    curved = {index for terms in functions for key in terms if key[0] for index in key}
    weights, solved = [*multipliers, Fraction(with_objective)], []
    pending = [
        [terms.get((0, index), Fraction(0)) for terms in functions]
        for index in range(1, len(problem.sides) + 1)
        if index not in curved
    ]
    while pending:
        equation = pending.pop()
        if usable := [k for k in range(len(multipliers)) if equation[k]]:
            k = max(usable, key=lambda k: abs(weights[k] * equation[k]))
            for other in pending:
                if ratio := other[k] / equation[k]:
                    other[:] = [a - ratio * b for a, b in zip(other, equation, strict=True)]
            solved.append((k, equation))
    for k, equation in reversed(solved):
        weights[k] -= sum(a * w for a, w in zip(equation, weights, strict=True)) / equation[k]
    multipliers[:] = weights[:-1]
