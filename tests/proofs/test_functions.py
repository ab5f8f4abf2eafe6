"""The checker's enclosures, against dense samples of the functions of `math`."""

import math

import numpy as np
import pytest
from flint import ctx

from infimum.algebra.registry import OPERATORS
from infimum.proofs.functions import FUNCTIONS, function, offsets
from infimum.proofs.values import EMPTY, PRECISION, REALS

EXPONENTS = [2.0, 3.0, 4.0, -1.0, -2.0, -3.0, 0.5, 1.5, -0.3]
CASES = [(name, 0.0) for name in FUNCTIONS] + [("^", p) for p in EXPONENTS]
ENDS = [-9.0, -4.0, -2.0, -1.0, -0.6, 0.0, 0.2, 0.9, 1.0, 1.4, 3.0, 8.0]
SLOPES = [0.0, 0.0, 1.0, -1.0, 0.3, -0.7, 1.7, -2.5, 12.0]


@pytest.fixture(autouse=True)
def _precision():
    with ctx.workprec(PRECISION):
        yield


def sampled(name, exponent, xs):
    """The points at which the function is defined, and its values there."""
    pairs = []
    for x in map(float, xs):
        try:
            pairs.append((x, OPERATORS[name].evaluate(*([x, exponent] if name == "^" else [x]))))
        except (ValueError, ArithmeticError):
            continue
    return np.array(pairs).reshape(-1, 2).T


@pytest.mark.parametrize(("name", "exponent"), CASES)
def test_offsets_hold_every_sample_and_little_more(name, exponent):
    rng, f, tight = np.random.default_rng(0), function(name, exponent), 0
    xs, values = sampled(name, exponent, np.union1d(np.linspace(-9, 8, 3401).round(3), ENDS))
    for _ in range(80):
        lower, upper = sorted(rng.choice(ENDS, 2).tolist())
        slope, inside = rng.choice(SLOPES).item(), (lower <= xs) & (xs <= upper)
        least, most = offsets(f, slope, (lower, upper))
        if not inside.any():
            continue
        found = (values - slope * xs)[inside]
        rounding = 1e-12 * (1 + np.abs(found))
        assert (least <= found + rounding).all() and (found - rounding <= most).all()
        for end, extreme in (least, found.min()), (most, found.max()):
            assert math.isinf(end) or end == pytest.approx(extreme, rel=0.05, abs=0.1)
            tight += math.isfinite(end)
    assert tight > 30


@pytest.mark.parametrize(("name", "exponent"), CASES)
def test_offsets_on_infinite_intervals_and_whole_numbers(name, exponent):
    f = function(name, exponent)
    xs, values = sampled(name, exponent, [-1e9, -300, *range(-12, 13), 300, 1e9])
    for lower, upper in REALS, (0.0, math.inf), (-math.inf, -2.0), (-5.0, 7.0), (2.0, 1e300):
        inside = (lower <= xs) & (xs <= upper)
        for slope in SLOPES[1:]:
            found = (values - slope * xs)[inside]
            rounding = 1e-12 * (1 + np.abs(found))
            for whole in False, True:
                least, most = offsets(f, slope, (lower, upper), whole)
                assert (least <= found + rounding).all() and (found - rounding <= most).all()


def test_a_secant_between_whole_numbers_lies_above_the_tangent():
    square = function("^", 2.0)
    assert offsets(square, 5.0, (0.0, 9.0))[0] == -6.25
    assert offsets(square, 5.0, (0.0, 9.0), whole=True)[0] == -6.0


def test_nothing_is_left_where_a_function_is_undefined():
    assert offsets(function("log", 0.0), 1.0, (-1.0, 0.0)) == EMPTY
    assert offsets(function("^", -1.0), 0.0, (0.0, 0.0)) == EMPTY
    assert offsets(function("^", 0.5), 0.0, (-1.0, 0.0)) == (0.0, 0.0)
    assert offsets(function("tan", 0.0), 0.0, (1.0, 2.0)) == REALS
