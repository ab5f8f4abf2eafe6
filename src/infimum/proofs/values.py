"""The values in the lines of a proof, and the passage between doubles and exact numbers.

A proof may come from anyone. So each value is taken from its JSON through one of the functions
here, which raise `Flaw` for anything of another type, out of range, or too long to compute with.
"""

import math
import re
from fractions import Fraction
from typing import Any

from flint import arb, fmpq

from infimum.errors import excerpt

Interval = tuple[float, float]  # its ends may be infinite; it is empty if they are crossed
REALS, EMPTY = (-math.inf, math.inf), (math.inf, -math.inf)

PRECISION = 128  # bits of a ball's midpoint, so that the product of two doubles is exact
MAX_BITS = 50_000  # of a numerator or a denominator, at any stage of a computation
MAX_WRITTEN_BITS = 13_000  # of those in a file, so that they have under 4,000 digits
OVERFLOW_BITS = 1024  # a whole number of this length may be too large for a double
_FRACTION = re.compile(r"(-?\d{1,4000})(?:/([1-9]\d{0,3999}))?", re.ASCII)


class Flaw(Exception):
    """Why a proof does not hold. Whoever walks the proof adds the place."""


def items(value: object) -> list[Any]:
    """A list of any length."""
    if not isinstance(value, list):
        raise Flaw(f"expected a list, not {_shown(value)}")
    return value


def fields(value: object, count: int) -> list[Any]:
    """A list of exactly `count` values."""
    if not isinstance(value, list) or len(value) != count:
        raise Flaw(f"expected a list of {count} values, not {_shown(value)}")
    return value


def index(value: object, size: int) -> int:
    """A whole number from 0 to size - 1."""
    if type(value) is not int or not 0 <= value < size:
        raise Flaw(f"expected an index from 0 to {size - 1}, not {_shown(value)}")
    return value


def double(value: object) -> float:
    """A finite double. A JSON number stands for the double that is nearest to it."""
    if type(value) is float and math.isfinite(value):
        return value
    if type(value) is int and value.bit_length() < OVERFLOW_BITS:
        return float(value)
    raise Flaw(f"expected a finite number, not {_shown(value)}")


def exact(value: object) -> fmpq:
    """A double, or a fraction in quotes.

    >>> exact("-1/3"), exact(0.75)
    (-1/3, 3/4)
    """
    if not isinstance(value, str):
        return rational(double(value))
    if not (match := _FRACTION.fullmatch(value)):
        raise Flaw(f'expected a fraction such as "-1/3", not {_shown(value)}')
    return fmpq(int(match[1]), int(match[2] or 1))


def rational(number: float) -> fmpq:
    """The exact value of a finite double."""
    return fmpq(*number.as_integer_ratio())


def as_fraction(number: fmpq) -> Fraction:
    """One of FLINT's fractions as one of Python's."""
    return Fraction(int(number.p), int(number.q))


def as_fmpq(number: Fraction) -> fmpq:
    """One of Python's fractions as one of FLINT's."""
    return fmpq(number.numerator, number.denominator)


def short(number: fmpq) -> fmpq:
    """Pass a fraction on, unless it is so long that computing with it might never end."""
    if number.height_bits() > MAX_BITS:
        raise Flaw(f"a fraction exceeds the limit of {MAX_BITS:,} bits")
    return number


def enclosure(ball: arb) -> Interval:
    """The nearest doubles around a ball. Each is compared with it, so no conversion is trusted."""
    if not ball.is_finite():
        return REALS
    lower, upper = float(ball.lower()), float(ball.upper())
    if not arb(lower) <= ball:
        lower = math.nextafter(lower, -math.inf)
        lower = lower if arb(lower) <= ball else -math.inf
    if not arb(upper) >= ball:
        upper = math.nextafter(upper, math.inf)
        upper = upper if arb(upper) >= ball else math.inf
    return lower, upper


def hull(intervals: list[Interval]) -> Interval:
    """The least interval that holds all of them."""
    lowers, uppers = zip(EMPTY, *intervals, strict=True)
    return min(lowers), max(uppers)


def _shown(value: object) -> str:
    """A list or an object is only named, as it may be too deep to print."""
    if isinstance(value, list):
        return f"a list of {len(value)}"
    return "an object" if isinstance(value, dict) else excerpt(value)
