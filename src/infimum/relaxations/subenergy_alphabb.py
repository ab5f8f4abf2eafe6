"""Subenergy alphaBB: flatten the function where it is high, and then make it convex.

For a cutoff U and a rate mu > 0, the subenergy of f is

    S = -log(1 + exp(-mu (f - U))).

It rises with f, so a lower bound L on S gives the bound U - log(exp(-L) - 1) / mu on f. With the
gradient g and the Hessian H of f, and w = 1 / (1 + exp(mu (f - U))), the Hessian of S is

    mu w (H - mu (1 - w) gg').

Where f lies well above U, the factor w is tiny, and so are the alphas that make S convex (survey,
section 4.2.2). We enclose that Hessian on each cell of a grid, take the largest classical alphas
over the cells, and keep the best bound among several rates.

As mu tends to 0 this is the classical bound with those alphas. If interval arithmetic shows f > U
on every cell, a large mu gives about the least value that it allows there. So the method gains only
as far as that value is accurate.
"""

import math
from typing import NamedTuple

import numpy as np
from scipy.special import expit

from infimum.algebra.model import Model
from infimum.arrays import Floats
from infimum.method import BEGINNING_SEEN, NUMERICAL_BOUND, Method
from infimum.relaxations.perturbations import convex_minimum, grid_cells
from infimum.spatial.alphabb import gershgorin_alphas
from infimum.spatial.standalone.box_function import BoxFunction
from infimum.spatial.standalone.domain_reduction import upper_limit

RATES = np.geomspace(1e-3, 1e3, 7)  # mu, times the largest distance of f from the cutoff
TINY = 1e-250  # a bound on S nearer to 0 may have lost its digits to underflow


class Enclosures(NamedTuple):
    """Intervals for f - U, for gg' and for H on one cell. The last axis holds the two ends."""

    excess: Floats
    outer: Floats
    hessian: Floats


def subenergy_bound(model: Model, cutoff: float, pieces: int = 8) -> float:
    """Bound a smooth objective on its box, through the alphaBB underestimator of its subenergy.

    Args:
        model: With finite bounds and no constraints.
        cutoff: The value of a good point, which may lie outside this box. Any number gives a bound.
        pieces: Into how many each side is cut. The grid may have 100,000 cells.

    Returns:
        A number below the minimum, or above the maximum. It is infinite if the function or its
        derivatives have no finite enclosure.

    Raises:
        InputError: If an argument is not as above.

    This wave stays above the cutoff 0, which the classical bound, below -100, cannot show:

    >>> from infimum.modeling import cos
    >>> model = Model()
    >>> model.minimize(3 + cos(5 * model.variable("x", -math.pi, math.pi)))
    >>> subenergy_bound(model, cutoff=0) > 1.5
    True
    """
    function = BoxFunction(model)
    limit = upper_limit(model, cutoff)
    cells = [_enclosures(function, cell, limit) for _, cell in grid_cells(function.size, pieces)]
    if not all(np.isfinite(part).all() for cell in cells for part in cell):
        return -model.sign * math.inf
    farthest = max(float(np.abs(cell.excess).max()) for cell in cells) or 1.0
    return model.sign * float(max(_bound(function, cells, limit, mu) for mu in RATES / farthest))


def _enclosures(function: BoxFunction, cell: Floats, limit: float) -> Enclosures:
    values, slopes = function.ranges(cell)
    with np.errstate(invalid="ignore", over="ignore"):
        products = np.einsum("ia,jb->ijab", slopes, slopes)
    outer = np.dstack([products.min(axis=(2, 3)), products.max(axis=(2, 3))])
    return Enclosures(values - limit, outer, function.hessian(cell))


def _bound(function: BoxFunction, cells: list[Enclosures], limit: float, mu: float) -> float:
    alphas = np.max([_alphas(cell, mu, function.cube) for cell in cells], axis=0)

    def underestimator(t: Floats) -> tuple[float, Floats]:
        value, gradient = function.value_and_gradient(t)
        exponent = -mu * (value - limit)
        height = -np.logaddexp(0, exponent) + alphas @ (t * (t - 1))
        return float(height), mu * expit(exponent) * gradient + alphas * (2 * t - 1)

    least, _ = convex_minimum([underestimator], function.cube)
    if not least < -TINY:
        return -math.inf
    return limit - (math.log(-math.expm1(least)) - least) / mu  # log(exp(-L) - 1), without overflow


def _alphas(cell: Enclosures, mu: float, cube: Floats) -> Floats:
    pulls = mu * cell.outer[..., None] * expit(mu * cell.excess)  # the ends of mu (1 - w) gg'
    inner = cell.hessian - np.dstack([pulls.max(axis=(2, 3)), pulls.min(axis=(2, 3))])
    return np.asarray(mu * expit(-mu * cell.excess[0]) * gershgorin_alphas(inner, cube))


METHODS = [
    Method(
        "alpha-bb-subenergy",
        "relaxation",
        "4.2.2",
        "Kazazakis and Adjiman (2018)",
        subenergy_bound,
        NUMERICAL_BOUND,
        note=f"{BEGINNING_SEEN} So our formula for the subenergy may not be theirs. They estimate "
        "the alphas by sampling, and we enclose them on a grid.",
    )
]
