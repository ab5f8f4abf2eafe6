"""Functions of u with a zero or a pole at u = c, as Taylor series in ball arithmetic.

With h = u - c, an *expansion* stands for

    h^k g(u),    with a whole number k, the order, and g smooth on an interval U that holds c.

Two Taylor series are kept for g: one at c, and one whose coefficients hold those at every point of
U. If the first begins with an exact 0, then g(u) / h is smooth too. Its coefficients are divided
differences of g, so each lies within the next one of g on U. Both series are then shifted by one
place, and k rises by 1. That is l'Hopital's rule with a remainder.

Products add the orders, and sums are brought to their lowest. Throughout, `reach` is the ball
U - c. An operation whose result has no such form raises `NotSmooth`.
"""

import math
from fractions import Fraction
from typing import NamedTuple

from flint import arb, arb_series, fmpq

from infimum.algebra.definitions import NotSmooth
from infimum.algebra.factorable import POWER, Node
from infimum.algebra.registry import FUNCTIONS
from infimum.rigorous.intervals import INF, Interval, enclosed

TERMS = 9  # of a series; a zero of order k uses up k of them
MAX_EXPONENT = 20  # of a power whose order is kept
MAX_BINARY_EXPONENT = 2000  # beyond that of any double


class Expansion(NamedTuple):
    """h^order g(u)."""

    order: int
    at_centre: list[arb]  # the Taylor coefficients of g at c
    throughout: list[arb]  # and at any point of U


def constant(value: arb) -> Expansion:
    coefficients = [value, *[arb(0)] * (TERMS - 1)]
    return Expansion(0, coefficients, coefficients)


def line(value: arb, slope: arb, reach: arb) -> Expansion:
    """value + slope h."""
    later = [slope, *[arb(0)] * (TERMS - 2)]
    return Expansion(0, [value, *later], [value + slope * reach, *later])


def shifted(f: Expansion) -> Expansion:
    """The same function, with the zeros of g at the centre moved into the order."""
    while len(f.at_centre) > 1 and f.at_centre[0].is_zero():
        f = Expansion(f.order + 1, f.at_centre[1:], f.throughout[1:])
    return f


def _lowered(f: Expansion, order: int, reach: arb) -> Expansion:
    """The same function with a lower order. Each step multiplies g by h, which lies in `reach`."""
    while f.order > order:
        below = [arb(0), *f.throughout]
        throughout = [reach * own + other for own, other in zip(f.throughout, below, strict=False)]
        f = Expansion(f.order - 1, [arb(0), *f.at_centre[:-1]], throughout)
    return f


def total(terms: list[Expansion], reach: arb) -> Expansion:
    order = min(term.order for term in terms)
    terms = [_lowered(term, order, reach) for term in terms]
    at_centre = zip(*(term.at_centre for term in terms), strict=False)
    throughout = zip(*(term.throughout for term in terms), strict=False)
    return Expansion(
        order, [sum(c, arb(0)) for c in at_centre], [sum(c, arb(0)) for c in throughout]
    )


def times(f: Expansion, g: Expansion) -> Expansion:
    count = min(len(f.at_centre), len(g.at_centre))
    at_centre = _series(f.at_centre) * _series(g.at_centre)
    throughout = _series(f.throughout) * _series(g.throughout)
    return Expansion(f.order + g.order, _first(at_centre, count), _first(throughout, count))


def function(node: Node, f: Expansion, reach: arb) -> Expansion:
    """The node's function of f. Only a whole power can keep a zero or a pole apart from g."""
    count, order = len(f.at_centre), 0
    if node.kind == POWER and node.exponent.is_integer() and abs(node.exponent) <= MAX_EXPONENT:
        order = f.order * int(node.exponent)
    elif f.order < 0:
        raise NotSmooth("a pole")
    else:
        f = _lowered(f, 0, reach)
    if abs(order) > MAX_EXPONENT * TERMS:
        raise NotSmooth("a zero or a pole of too high an order")
    parameters = []
    if node.kind == POWER:
        parameters = [_series([arb(node.exponent), *[arb(0)] * (count - 1)])]
    at_centre, throughout = (
        _first(FUNCTIONS[node.kind].series(_series(coefficients), *parameters), count)
        for coefficients in (f.at_centre, f.throughout)
    )
    return Expansion(order, at_centre, throughout)


def range_of(f: Expansion, offsets: arb) -> arb:
    """h^k g(u), with g by its Taylor polynomial at the centre and by Lagrange's remainder.

    `offsets` is the range of h. Horner's rule starts anew wherever a remainder is the narrower.
    """
    value = f.throughout[-1]
    for own, direct in zip(f.at_centre[-2::-1], f.throughout[-2::-1], strict=True):
        value = own + offsets * value
        if not value.rad() <= direct.rad():
            value = direct
    for _ in range(f.order):
        value *= offsets
    return value


def _series(coefficients: list[arb]) -> arb_series:
    if not all(coefficient.is_finite() for coefficient in coefficients):
        raise NotSmooth("an unbounded value")
    return arb_series(coefficients, prec=len(coefficients))


def _first(series: arb_series, count: int) -> list[arb]:
    if series.prec < count:
        raise NotSmooth("too few terms")
    return [series[k] for k in range(count)]


def ball(lower: float, upper: float) -> arb:
    if not math.isfinite(upper - lower):
        return arb(0, INF)
    return arb(float(lower)).union(arb(float(upper)))


def exact(number: Fraction) -> arb:
    return arb(fmpq(number.numerator, number.denominator))


def doubles_around(number: arb) -> Interval:
    """An interval that holds the ball."""

    def exactly(end: arb) -> Interval:
        mantissa, exponent = map(int, end.man_exp())
        if abs(exponent) > MAX_BINARY_EXPONENT:
            return -INF, INF
        return enclosed(mantissa * Fraction(2) ** exponent)

    return exactly(number.lower())[0], exactly(number.upper())[1]
