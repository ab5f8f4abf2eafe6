"""Between doubles and python-flint's balls, which carry a proven error with every number."""

import math
from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np
from flint import arb, arb_mat, ctx

from infimum.arrays import Floats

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


def doubles(matrix: arb_mat) -> Floats:
    """The middles, each within a rounding error of its ball."""
    entries = [float(entry) for entry in matrix.entries()]
    return np.array(entries).reshape(matrix.nrows(), matrix.ncols())
