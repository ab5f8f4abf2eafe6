"""Between doubles and python-flint's balls, which carry a proven error with every number."""

import math
from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np
from flint import arb, arb_mat, ctx

from infimum.arrays import Floats
from infimum.errors import InputError

BITS = 512  # the monomials of a polynomial of degree 320 cancel about 400
MANY_BITS = 1200  # and those of a product of such
TAYLOR_ORDER = 24


@contextmanager
def precise(bits: int = BITS) -> Iterator[None]:
    saved = ctx.prec, ctx.cap
    ctx.prec, ctx.cap = bits, TAYLOR_ORDER + 1
    try:
        yield
    finally:
        ctx.prec, ctx.cap = saved


def ceiling(ball: arb) -> float:
    """A double above the whole ball."""
    return math.nextafter(float(ball.upper()), math.inf) if ball.is_finite() else math.inf


def norm(squares: arb) -> arb:
    """A bound on the root of a sum of squares, whose ball may reach below 0."""
    return squares.abs_upper().sqrt()


def doubles(balls: arb_mat | list[arb]) -> Floats:
    """The middles. The callers allow for rounding them, but not for wide balls."""
    entries = balls if isinstance(balls, list) else balls.entries()
    middles = np.array(entries, dtype=float)
    if max(float(entry.rad()) for entry in entries) > 1e-20 * max(np.abs(middles).max(), 1e-50):
        raise InputError("the formula cancels too many digits to be bounded rigorously")
    return middles if isinstance(balls, list) else middles.reshape(balls.nrows(), balls.ncols())
