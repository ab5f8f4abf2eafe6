"""The objective and the violation of the point that comes with a proof.

Sums, products and whole powers are computed in fractions. So the violation of a point of a rational
model is exact, until it is rounded up to a double at the very end. Anything else is computed in
balls, as is a fraction of over `MAX_BITS`. The result is then too large by some 1e-38 of the terms.
"""

import math

from flint import arb, fmpq

from infimum.proofs.functions import function
from infimum.proofs.terms import Term, Terms
from infimum.proofs.values import MAX_BITS, enclosure, rational

Number = fmpq | arb


def assess(terms: Terms, point: list[float]) -> tuple[float | None, float]:
    """The minimised objective at a point, and its violation. Both are rounded up.

    The violation is the most by which a constraint, a bound or a whole value is missed, in its own
    units. Where a formula may be undefined, there is no objective and the violation is infinite.
    """
    values: dict[int, Number] = dict(enumerate(map(rational, point)))
    for k in sorted(terms.of_model - values.keys()):
        value = _value(terms.all[k], [values[j] for j in terms.all[k].operands])
        if isinstance(value, arb) and not value.is_finite():
            return None, math.inf
        values[k] = _manageable(value)

    misses: list[Number] = [fmpq(0)]
    for k, (lower, upper) in terms.ranges:
        if math.isfinite(lower):
            misses.append(rational(lower) - values[k])
        if math.isfinite(upper):
            misses.append(values[k] - rational(upper))
    for variable in terms.model.integers:
        x = point[variable.index]
        misses += [rational(x) - round(x), round(x) - rational(x)]
    return _rounded_up(values[terms.objective]), max(map(_rounded_up, misses))


def _value(term: Term, operands: list[Number]) -> Number:
    if term.operator == "+":
        total: Number = fmpq(term.constant)
        for factor, x in zip(term.factors, operands, strict=True):
            total = _manageable(total + factor * x)
        return total
    if term.operator == "*":
        return operands[0] * operands[1]
    [x], p = operands, term.exponent
    is_whole_power = term.operator == "^" and p.is_integer() and (p > 0 or x != 0)
    if is_whole_power and isinstance(x, fmpq) and abs(p) * x.height_bits() <= MAX_BITS:
        return x ** int(p)
    return function(term.operator, p).value(arb(x))


def _manageable(number: Number) -> Number:
    """A ball in place of a fraction that has grown too long."""
    is_long = isinstance(number, fmpq) and number.height_bits() > MAX_BITS
    return arb(number) if is_long else number


def _rounded_up(number: Number) -> float:
    return enclosure(arb(number))[1]
