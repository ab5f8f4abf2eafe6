"""A quadratic model, multiplied out from the checker's own terms.

With u = (1, x_1, ..., x_n), a quadratic function is a sum of multiples of the products u_i u_j.
Each term of the model is brought into that shape, after its operands and without rounding. The
solver has other code for this, so a mistake in one cannot make both agree on a wrong problem.

Every term of the model must be quadratic, even one that cancels or has the factor 0. So all are
defined everywhere, and only the bounds and the constraints limit the feasible points. The reasons
that rest on optimality rely on that.
"""

import hashlib
import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import NoReturn

from flint import fmpq

from infimum.algebra.expressions import collector_paused
from infimum.proofs.terms import ONE, ZERO, Term, Terms
from infimum.proofs.values import (
    MAX_BITS,
    Flaw,
    Interval,
    as_fmpq,
    as_fraction,
    rational,
    short,
)

Place = tuple[int, int]  # i <= j, for the product u_i u_j
Quadratic = dict[Place, fmpq]  # without zeros
CONSTANT = (0, 0)
MAX_PRODUCTS = 5_000_000  # of two coefficients, for the whole model


@dataclass(frozen=True)
class Expansion:
    """Minimise `objective` subject to row <= 0, or row = 0 where `equations` says so.

    The model's constraints come first, the lower side of a range before the upper. Then comes one
    row for each variable: (x - lower)(x - upper), or its one bound, or else 0.

    Attributes:
        sides: The bounds of each variable. One that they fix is replaced by its value throughout.
        objective: The coefficient at each place. It is negated if the model maximises.
        rows: Likewise, for each row.
        equations: For each row, whether it must be 0.
    """

    sides: Sequence[Interval]
    objective: dict[Place, Fraction]
    rows: list[dict[Place, Fraction]]
    equations: list[bool]

    def fingerprint(self) -> str:
        """The hash by which a certificate of version 1 names its model."""
        functions = [
            [f"{i} {j} {as_fmpq(c)}" for (i, j), c in sorted(function.items())]
            for function in (self.objective, *self.rows)
        ]
        text = repr((len(self.sides), functions, self.equations))
        return hashlib.sha256(text.encode()).hexdigest()


@collector_paused()
def expand(terms: Terms, sides: Sequence[Interval] | None = None) -> Expansion:
    """Multiply a model out, within its own bounds or within these `sides`.

    Raises:
        Flaw: If the model is not quadratic, or is too large.

    >>> from infimum.algebra.model import Model
    >>> model = Model()
    >>> model.minimize((model.variable("x", 0, 1) - 0.5) ** 2)
    >>> sorted(expand(Terms(model)).objective.items())
    [((0, 0), Fraction(1, 4)), ((0, 1), Fraction(-1, 1)), ((1, 1), Fraction(1, 1))]
    """
    model = terms.model
    if sides is None:
        sides = [(variable.lower, variable.upper) for variable in model.variables]
    quadratics = _quadratics(terms, sides)

    rows, equations = [], []
    for body, constraint in zip(terms.bodies, model.constraints, strict=True):
        is_equation = constraint.lower == constraint.upper
        lower = -math.inf if is_equation else constraint.lower  # one row serves both its sides
        for row in _excesses(quadratics[body], lower, constraint.upper):
            rows.append(row)
            equations.append(is_equation)
    for k, (lower, upper) in enumerate(sides):
        rows.append(_row_of_bounds(quadratics[k], lower, upper))
        equations.append(False)
    objective, *in_fractions = (
        {place: as_fraction(c) for place, c in function.items()}
        for function in (quadratics[terms.objective], *rows)
    )
    return Expansion(sides, objective, in_fractions, equations)


def _quadratics(terms: Terms, sides: Sequence[Interval]) -> dict[int, Quadratic]:
    """Each term of the model, by its number."""
    found = {
        k: _constant(rational(lower)) if lower == upper else {(0, k + 1): ONE}
        for k, (lower, upper) in enumerate(sides)
    }
    products = 0
    for k in sorted(terms.of_model - found.keys()):
        term = terms.all[k]
        operands = [found[j] for j in term.operands]
        if term.operator == "+":
            found[k] = _sum(zip(term.factors, operands, strict=True), fmpq(term.constant))
        elif term.operator == "*" or term.exponent == 2:
            left, right = operands[0], operands[-1]
            products += len(left) * len(right)
            if products > MAX_PRODUCTS:
                raise Flaw(f"multiplied out, the model exceeds the limit of {MAX_PRODUCTS:,} terms")
            found[k] = _product(left, right)
        else:
            found[k] = _power_of_number(term, operands[0])
    return found


def _constant(number: fmpq) -> Quadratic:
    return {CONSTANT: number} if number else {}


def _sum(summands: Iterable[tuple[fmpq, Quadratic]], constant: fmpq) -> Quadratic:
    """The constant plus each factor times its function."""
    total = {CONSTANT: constant}
    for factor, function in summands:
        for place, c in function.items():
            total[place] = short(total.get(place, ZERO) + factor * c)
    return {place: c for place, c in total.items() if c}


def _product(left: Quadratic, right: Quadratic) -> Quadratic:
    total: Quadratic = {}
    for first, a in left.items():
        for second, b in right.items():
            # Of the four factors, the two with the lowest indices must be u_0 = 1.
            _, second_lowest, i, j = sorted(first + second)
            if second_lowest > 0:
                _refuse("a term of degree 3 or more")
            total[i, j] = short(total.get((i, j), ZERO) + a * b)
    return {place: c for place, c in total.items() if c}


def _power_of_number(term: Term, base: Quadratic) -> Quadratic:
    """The only other term that is allowed: a whole power, such as 1/z, whose base is fixed."""
    if term.operator != "^":
        _refuse(f"{term.operator} of a variable")
    number, p = base.get(CONSTANT, ZERO), term.exponent
    if base.keys() - {CONSTANT} or not p.is_integer() or (p < 0 and not number):
        _refuse("the reciprocal of a variable" if p == -1 else "a power other than 2 of a variable")
    if abs(p) * number.height_bits() > MAX_BITS:
        raise Flaw(f"a power in the model exceeds the limit of {MAX_BITS:,} bits")
    return _constant(number ** int(p))


def _refuse(culprit: str) -> NoReturn:
    raise Flaw(f"the model is not quadratic: it has {culprit}")


def _excesses(body: Quadratic, lower: float, upper: float) -> list[Quadratic]:
    """lower - body and body - upper, for the sides that are finite."""
    excesses = []
    if lower > -math.inf:
        excesses.append(_sum([(-ONE, body)], rational(float(lower))))
    if upper < math.inf:
        excesses.append(_sum([(ONE, body)], -rational(float(upper))))
    return excesses


def _row_of_bounds(variable: Quadratic, lower: float, upper: float) -> Quadratic:
    match _excesses(variable, lower, upper):
        case [below, above]:
            return _sum([(-ONE, _product(below, above))], ZERO)
        case [only]:
            return only
    return {}
