"""Narrow a box by the conditions that every minimiser meets (survey, section 4.2.5).

If a model has only bounds, each variable of a minimiser x satisfies one of

    df/dx_i = 0,      df/dx_i > 0 and x_i is at its lower bound,      df/dx_i < 0 and at its upper.

We cut one side of the box into slabs, and enclose df/dx_i on each by interval arithmetic. Where its
sign is known, the slab is dropped, but for the one face that may lie on the model's own bound. The
side shrinks to what is left. That sharpens the enclosures for the other variables, so we repeat.

Unlike the other reductions, this needs no cutoff and no constraint. Each slab is widened by the
least possible step before its derivative is enclosed, so that a kink on its border is seen.
"""

from itertools import pairwise

import numpy as np

from infimum.algebra.model import Model
from infimum.arrays import Floats
from infimum.spatial.derivatives import adjoints
from infimum.spatial.propagation import natural_extension
from infimum.spatial.standalone.box_function import BoxFunction

SLABS = 32
MAX_ROUNDS = 50
SETTLED = 0.99  # rounds end when no side has shrunk below this share of its width


def stationary_box(model: Model) -> Floats:
    """Narrow the bounds of a model to where its first-order conditions can hold.

    Args:
        model: With finite bounds and no constraints. Its objective is defined on the whole box.

    Returns:
        A row (lower, upper) for each variable. The box holds every local optimum, despite rounding.

    Raises:
        InputError: If the model has a constraint, or lacks a bound.

    >>> model = Model()
    >>> x, y = model.variable("x", -5, 5), model.variable("y", 1, 2)
    >>> model.minimize(x**2 + x * y + 9 * y)
    >>> stationary_box(model).round(6).tolist()
    [[-0.5, -0.5], [1.0, 1.0]]
    """
    function = BoxFunction(model)
    box = function.sides.copy()
    for _ in range(MAX_ROUNDS):
        before = np.ptp(box, axis=1)
        for i in range(function.size):
            if kept := _kept_ends(function, box, i):
                box[i] = min(kept), max(kept)
        if (np.ptp(box, axis=1) >= SETTLED * before).all():
            break
    return box


def _kept_ends(function: BoxFunction, box: Floats, i: int) -> list[float]:
    """The ends of all that is left of the slabs of side i."""
    own, kept = function.sides, []
    for lower, upper in pairwise(np.linspace(box[i, 0], box[i, 1], SLABS + 1)):
        slab = box.copy()
        slab[i] = lower, upper
        slab = np.clip(np.nextafter(slab, [-np.inf, np.inf]), own[:, :1], own[:, 1:])
        ranges = natural_extension(function.tape, slab)
        least, most = adjoints(function.tape, ranges, function.node)[i]
        rises, falls = least > 0, most < 0
        if not (rises or falls):
            kept += [lower, upper]
        elif rises and lower == own[i, 0]:
            kept.append(lower)
        elif falls and upper == own[i, 1]:
            kept.append(upper)
    return kept
