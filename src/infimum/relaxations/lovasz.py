"""The Lovász extension: the convex envelope of a submodular function, by sorting.

If f is concave in each variable on its own, its values at the vertices of a box determine its
convex envelope. Finding that takes a linear program over all 2^n vertices; see `envelopes`. But if
f is also submodular, so that no mixed second derivative is positive, n + 1 vertices are enough.

Map the box to the unit cube, and sort the point's coordinates, t_(1) >= ... >= t_(n). Let v_k be
the vertex that has ones in the k largest. Then t is a mean of v_0, ..., v_n, and

    conv f(t) = f(v_0) + sum over k of t_(k) (f(v_k) - f(v_(k-1))).

This is the Lovász extension (survey, section 4.2.2). Both conditions together say that the Hessian
has no positive entry, which we check by interval arithmetic.
"""

import numpy as np
from numpy.typing import ArrayLike

from infimum.algebra.model import Model
from infimum.errors import InputError
from infimum.method import NUMERICAL_BOUND, UNSEEN, Method
from infimum.spatial.standalone.box_function import BoxFunction

ROUNDING = 1e-12  # a positive entry below this share of the Hessian's largest is put down to it


def lovasz_envelope(model: Model, point: ArrayLike) -> float:
    """The convex envelope of a submodular objective at a point, from n + 1 of its values.

    Args:
        model: With finite bounds and no constraints. No second derivative of its objective is
            positive on the box, or none is negative if it is maximised.
        point: A value for each variable, within the bounds.

    Returns:
        The value of the convex envelope, or of the concave one if the model maximises.

    Raises:
        InputError: If the model or the point is not as above, or interval arithmetic cannot show
            the signs of the derivatives.

    >>> model = Model()
    >>> x, y, z = (model.variable(name, 0, 1) for name in "xyz")
    >>> model.minimize(-x * y * z)
    >>> lovasz_envelope(model, [0.5, 0.25, 0.75])
    -0.25
    """
    function = BoxFunction(model)
    t = function.t_of(point)
    hessian = function.hessian(function.cube)
    if not hessian.max() <= ROUNDING * np.abs(hessian[np.isfinite(hessian)]).max(initial=0):
        raise InputError("the objective is not shown to be submodular and concave in each variable")
    order = np.argsort(-t)
    ranks = np.argsort(order)
    values = [function.value(np.where(ranks < k, 1.0, 0.0)) for k in range(len(t) + 1)]
    return model.sign * float(values[0] + t[order] @ np.diff(values))


METHODS = [
    Method(
        "lovasz-envelope",
        "relaxation",
        "4.2.2",
        "Tawarmalani et al. (2013)",
        lovasz_envelope,
        NUMERICAL_BOUND,
        note=f"{UNSEEN} Ours takes only functions whose interval Hessian shows them submodular.",
    )
]
