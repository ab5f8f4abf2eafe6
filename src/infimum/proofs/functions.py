"""What the checker knows about each function of one variable. It shares none of it with the solver.

All that a proof needs of a function f is the range of

    g(x) = f(x) - s x

on an interval, for a given slope s. With s = 0 that is the range of f. With another slope it gives
two parallel lines between which the graph lies, such as a tangent or a secant.

The extremes of g lie at the ends of the interval, or at a *touching point*, where f'(x) = s or f
has a kink. So each function comes with its values, its limits, and the solutions of f'(x) = s in
closed form. All are evaluated in ball arithmetic, which encloses the exact result.

>>> offsets(function("^", 2.0), 1.0, (0.0, 3.0))  # x^2 - x
(-0.25, 6.0)
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import lru_cache
from math import inf
from typing import Literal, NamedTuple

from flint import arb

from infimum.proofs.values import EMPTY, REALS, Interval, enclosure, hull

RAMP, SIGN, X_LOG_X = "max(x, 0)", "sign, with 1 at 0", "x log x"
NONNEGATIVE, UNIT = (0.0, inf), (-1.0, 1.0)
ABOVE_HALF_PI = 1.5707963267948968
FARTHEST_ANGLE = 1e15  # up to here, a double tells in which period an angle lies
FARTHEST_EXPONENT = 1e50  # a ball cannot hold the exponential of much more


class Limit(NamedTuple):
    """What f and f' tend to, at an end of the domain where f has no value."""

    value: float
    slope: float = math.nan  # needed only at an infinite end


@dataclass(frozen=True)
class Function:
    """The facts about one function.

    Attributes:
        value: f on a ball. The result is not finite unless f is defined on all of the ball.
        touching: Given s, balls that hold all touching points. Further points do no harm.
        limits: By the end of the domain.
        domain: The least closed interval outside of which f is not defined.
        range: An interval that holds all values.
        symmetry: If f has one, `touching` and `limits` need to cover only x >= 0.
        period: In multiples of pi. If f has one, `touching` needs to cover only one period.
        is_exponential: Whether it grows as fast as exp.
    """

    value: Callable[[arb], arb]
    touching: Callable[[arb], list[arb]]
    limits: dict[float, Limit] = field(default_factory=dict)
    domain: Interval = REALS
    range: Interval = REALS
    symmetry: Literal["even", "odd", None] = None
    period: int = 0
    is_exponential: bool = False


def offsets(f: Function, slope: float, interval: Interval, whole: bool = False) -> Interval:
    """Enclose f(x) - slope x over the x in the interval at which f is defined.

    With `whole`, the interval's ends must be whole numbers, and any other x may be left out.
    """
    lower, upper = max(interval[0], f.domain[0]), min(interval[1], f.domain[1])
    if lower > upper:
        return EMPTY
    if f.is_exponential:
        lower = -inf if lower < -FARTHEST_EXPONENT else min(lower, FARTHEST_EXPONENT)
        upper = inf if upper > FARTHEST_EXPONENT else max(upper, -FARTHEST_EXPONENT)
    if f.symmetry is None or lower >= 0:
        least, most = _extremes(f, slope, lower, upper, whole)
    else:
        right = _extremes(f, slope, 0.0, upper, whole) if upper >= 0 else EMPTY
        least, most = hull([right, _mirrored(f, slope, max(0.0, -upper), -lower, whole)])
    return (max(least, f.range[0]), min(most, f.range[1])) if slope == 0 else (least, most)


def _mirrored(f: Function, slope: float, lower: float, upper: float, whole: bool) -> Interval:
    """g(-t) for t between the two ends. It is f(t) + s t if f is even, and -g(t) if f is odd."""
    if f.symmetry == "even":
        return _extremes(f, -slope, lower, upper, whole)
    least, most = _extremes(f, slope, lower, upper, whole)
    return -most, -least


def _extremes(f: Function, slope: float, lower: float, upper: float, whole: bool) -> Interval:
    """The least and the largest g, from the two ends and the touching points between them."""
    if lower == upper and lower in f.limits and math.isinf(f.limits[lower].value):
        return EMPTY  # nothing but a pole
    if f.period and max(-lower, upper) > FARTHEST_ANGLE:
        return REALS
    s = arb(slope)
    points = f.touching(s)
    if not all(x.is_finite() for x in points):
        return REALS
    if f.period:
        points = [x for first in points for x in _repeats(first, f.period, lower, upper)]
    elif whole:
        points = [x for point in points for x in _whole_neighbours(point)]
    inside = [x for x in points if not (x <= lower or x >= upper)]
    inside += [arb(end) for end in (lower, upper) if end not in f.limits]
    found = [enclosure(f.value(x) - s * x) for x in inside]
    return hull(found + [_limit(f, slope, end) for end in (lower, upper) if end in f.limits])


def _repeats(x: arb, half_turns: int, lower: float, upper: float) -> list[arb]:
    """The first and the last copy of x in the interval, and some more.

    From one copy to the next, g changes by a constant. So those in between are not extreme.
    """
    period = half_turns * arb.pi()
    first, last = (round(float((end - x) / period)) for end in (lower, upper))
    return [x + count * period for count in {first, first + 1, last - 1, last}]


def _whole_neighbours(x: arb) -> list[arb]:
    """From one touching point to the next, g is monotone. So of all whole numbers, only those next
    to a touching point or at an end can be extreme."""
    below = x.floor()
    return [below, below + 1] if below.is_exact() else [x]


def _limit(f: Function, slope: float, end: float) -> Interval:
    """The limit of g at an end where f has no value."""
    limit = f.limits[end]
    if math.isfinite(end) or slope == 0:  # a finite end is a pole, or else it is 0
        return limit.value, limit.value
    if limit.slope == slope:  # only a straight part has such a slope, and there g is constant
        return EMPTY
    value = end if limit.slope > slope else -end
    return value, value


def _where(condition: bool, *points: arb) -> list[arb]:
    """The solutions of f'(x) = s, if s meets the condition under which there are any."""
    return list(points) if condition else []


def _arcsine_points(s: arb) -> list[arb]:
    """|f'| = 1 / sqrt(1 - x^2), for both the arcsine and the arccosine."""
    x = (1 - 1 / (s * s)).sqrt()
    return _where(abs(s) >= 1, x, -x)


def _tangent_points(s: arb) -> list[arb]:
    """f' = 1 + tan^2. The pole is listed too, where the value is not finite."""
    x = (s - 1).sqrt().atan()
    return [arb.pi() / 2, *_where(s >= 1, x, -x)]


def _sign(x: arb) -> arb:
    if x >= 0:
        return arb(1)
    return arb(-1) if x < 0 else arb(0, 1)


FUNCTIONS = {
    "exp": Function(
        arb.exp,
        lambda s: _where(s > 0, s.log()),  # f' = exp x
        limits={-inf: Limit(0.0, 0.0), inf: Limit(inf, inf)},
        range=NONNEGATIVE,
        is_exponential=True,
    ),
    "log": Function(
        arb.log,
        lambda s: _where(s > 0, 1 / s),  # f' = 1 / x
        limits={0.0: Limit(-inf), inf: Limit(inf, 0.0)},
        domain=NONNEGATIVE,
    ),
    X_LOG_X: Function(
        lambda x: x * x.log(),
        lambda s: [(s - 1).exp()],  # f' = 1 + log x
        limits={0.0: Limit(0.0), inf: Limit(inf, inf)},
        domain=NONNEGATIVE,
    ),
    "sin": Function(
        arb.sin,
        lambda s: _where(abs(s) <= 1, s.acos(), -s.acos()),  # f' = cos x
        range=UNIT,
        period=2,
    ),
    "cos": Function(
        arb.cos,
        lambda s: _where(abs(s) <= 1, -s.asin(), arb.pi() + s.asin()),  # f' = -sin x
        range=UNIT,
        period=2,
    ),
    "tan": Function(arb.tan, _tangent_points, period=1),
    "asin": Function(arb.asin, _arcsine_points, domain=UNIT),
    "acos": Function(arb.acos, _arcsine_points, domain=UNIT),
    "atan": Function(
        arb.atan,
        lambda s: _where(0 < s <= 1, (1 / s - 1).sqrt()),  # f' = 1 / (1 + x^2)
        limits={inf: Limit(ABOVE_HALF_PI, 0.0)},
        symmetry="odd",
    ),
    "sinh": Function(
        arb.sinh,
        lambda s: _where(s >= 1, s.acosh()),  # f' = cosh x
        limits={inf: Limit(inf, inf)},
        symmetry="odd",
        is_exponential=True,
    ),
    "cosh": Function(
        arb.cosh,
        lambda s: [s.asinh()],  # f' = sinh x
        limits={inf: Limit(inf, inf)},
        range=(1.0, inf),
        symmetry="even",
        is_exponential=True,
    ),
    "tanh": Function(
        arb.tanh,
        lambda s: _where(0 < s <= 1, (1 / s).sqrt().acosh()),  # f' = 1 / cosh^2 x
        limits={inf: Limit(1.0, 0.0)},
        range=UNIT,
        symmetry="odd",
    ),
    "asinh": Function(
        arb.asinh,
        lambda s: _where(0 < s <= 1, (1 / (s * s) - 1).sqrt()),  # f' = 1 / sqrt(x^2 + 1)
        limits={inf: Limit(inf, 0.0)},
        symmetry="odd",
    ),
    "acosh": Function(
        arb.acosh,
        lambda s: _where(s > 0, (1 / (s * s) + 1).sqrt()),  # f' = 1 / sqrt(x^2 - 1)
        limits={inf: Limit(inf, 0.0)},
        domain=(1.0, inf),
    ),
    "atanh": Function(
        arb.atanh,
        lambda s: _where(s >= 1, (1 - 1 / s).sqrt()),  # f' = 1 / (1 - x^2)
        limits={1.0: Limit(inf)},
        domain=UNIT,
        symmetry="odd",
    ),
    "abs": Function(
        abs, lambda _: [], limits={inf: Limit(inf, 1.0)}, range=NONNEGATIVE, symmetry="even"
    ),
    RAMP: Function(
        lambda x: x.max(arb(0)),
        lambda _: [arb(0)],
        limits={-inf: Limit(0.0, 0.0), inf: Limit(inf, 1.0)},
        range=NONNEGATIVE,
    ),
    # It is odd but for its value at 0, which counts on the side of the positive x.
    SIGN: Function(_sign, lambda _: [], limits={inf: Limit(1.0, 0.0)}, symmetry="odd"),
}


def function(name: str, exponent: float) -> Function:
    """The function of this name. Only the power "^" has an exponent, which is neither 0 nor 1."""
    return _power(exponent) if name == "^" else FUNCTIONS[name]


@lru_cache(maxsize=1000)
def _power(p: float) -> Function:
    """A whole exponent allows any x, and another only x >= 0. A negative one excludes 0."""

    def value(x: arb) -> arb:
        return x * x if p == 2 else x ** arb(p)

    def touching(s: arb) -> list[arb]:  # f' = p x^(p - 1)
        return _where(s * p > 0, (s / p) ** (1 / (arb(p) - 1)))

    if p < 0:
        limits = {0.0: Limit(inf), inf: Limit(0.0, 0.0)}
    else:
        limits = {inf: Limit(inf, inf if p > 1 else 0.0)}
    if not p.is_integer():
        return Function(value, touching, limits, NONNEGATIVE, NONNEGATIVE)
    if p % 2 == 0:
        return Function(value, touching, limits, range=NONNEGATIVE, symmetry="even")
    return Function(value, touching, limits, symmetry="odd")
