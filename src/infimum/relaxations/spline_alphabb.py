"""Spline alphaBB: a perturbation that bends only where the function needs it.

With the alpha_ik of `perturbations`, let p_i have the second derivative 2 alpha_ik on piece k, and
be 0 at both ends. It is a spline of parabolas, whose values and slopes agree where they meet:

    p_i(t) = P_i(t) - t P_i(1),    where P_i is that second derivative, integrated twice from 0.

No p_i with enough curvature on each piece lies higher. With one piece this is the classical alphaBB
underestimator, and dividing the pieces further never weakens it (survey, section 4.2.2).
"""

import math

import numpy as np
from scipy.interpolate import PPoly

from infimum.algebra.model import Model
from infimum.arrays import Floats
from infimum.method import NUMERICAL_BOUND, UNSEEN, Method
from infimum.relaxations.perturbations import convex_minimum, piecewise_alphas
from infimum.spatial.standalone.box_function import BoxFunction


def spline_bound(model: Model, pieces: int = 8) -> float:
    """Bound a smooth objective on its box by the optimum of its spline underestimator.

    Args:
        model: With finite bounds and no constraints.
        pieces: Into how many each side is cut. The grid may have 100,000 cells.

    Returns:
        A number below the minimum, or above the maximum. It is infinite if the Hessian has no
        finite enclosure.

    Raises:
        InputError: If the model or `pieces` is not as above.

    The minimum of this double well is -1/4:

    >>> model = Model()
    >>> x = model.variable("x", -2, 2)
    >>> model.minimize(x**4 - x**2)
    >>> [round(spline_bound(model, pieces), 2) for pieces in (1, 8)]
    [-4.0, -1.75]
    """
    function = BoxFunction(model)
    alphas = piecewise_alphas(function, pieces)
    if not np.isfinite(alphas).all():
        return -model.sign * math.inf
    knots = np.linspace(0, 1, pieces + 1)
    integrals = [PPoly(2 * row[None], knots).antiderivative(2) for row in alphas]
    at_one = np.array([integral(1.0) for integral in integrals])

    def perturbation(t: Floats) -> tuple[float, Floats]:
        values, slopes = np.array([(p(s), p(s, nu=1)) for p, s in zip(integrals, t, strict=True)]).T
        return float(values.sum() - t @ at_one), slopes - at_one

    bound, _ = convex_minimum([function.value_and_gradient, perturbation], function.cube)
    return model.sign * bound


METHODS = [
    Method(
        "alpha-bb-spline",
        "relaxation",
        "4.2.2",
        "Meyer and Floudas (2005b)",
        spline_bound,
        NUMERICAL_BOUND,
        note=f"{UNSEEN} Ours bounds one box, with equal pieces and no negative alpha.",
    )
]
