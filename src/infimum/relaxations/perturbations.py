"""What the variants of alphaBB share (survey, section 4.2.2).

Each adds to f a sum of convex functions p_i(t_i), which are 0 at both ends of the unit interval and
so at most 0 between. The result lies below f. The classical p_i is alpha_i t_i (t_i - 1), whose
curvature is everywhere what the worst point of the box needs; see `spatial.alphabb`.

The variants ask where that curvature is needed. Cut each side into equal pieces, and find the
classical alphas on each cell of that grid. Let alpha_ik be the largest alpha_i among the cells in
which t_i lies in piece k. Then f + sum of p_i is convex if p_i'' >= 2 alpha_ik on every piece.
"""

from collections.abc import Callable
from itertools import product
from numbers import Integral

import numpy as np
from scipy.optimize import minimize

from infimum.arrays import Floats, Ints
from infimum.errors import InputError
from infimum.spatial.alphabb import SOLVER_OPTIONS, gershgorin_alphas
from infimum.spatial.standalone.box_function import BoxFunction

Smooth = Callable[[Floats], tuple[float, Floats]]  # gives a value and a gradient
MAX_CELLS = 100_000  # each costs an interval Hessian


def grid_cells(size: int, pieces: int) -> list[tuple[Ints, Floats]]:
    """For each cell of the grid on the unit cube: the piece of each side, and the cell itself."""
    if not (isinstance(pieces, Integral) and pieces >= 1):
        raise InputError(f"the number of pieces must be a whole number from 1 up, not {pieces!r}")
    if int(pieces) ** size > MAX_CELLS:
        raise InputError(f"the grid exceeds the limit of {MAX_CELLS:,} cells; ask for fewer pieces")
    places = map(np.array, product(range(pieces), repeat=size))
    return [(place, np.column_stack([place, place + 1]) / pieces) for place in places]


def piecewise_alphas(function: BoxFunction, pieces: int) -> Floats:
    """The alpha_ik, with a row for each variable. They are infinite where the Hessian is."""
    cells = grid_cells(function.size, pieces)
    alphas, variables = np.zeros((function.size, pieces)), np.arange(function.size)
    for place, cell in cells:
        needed = gershgorin_alphas(function.hessian(cell), cell)
        alphas[variables, place] = np.maximum(alphas[variables, place], needed)
    return alphas


def convex_minimum(terms: list[Smooth], cell: Floats) -> tuple[float, Floats]:
    """A lower bound on a convex sum over a cell, and the minimiser that it comes from.

    A local solver's value may be too high. So the bound is the least value on the cell of the
    tangent plane at the solver's point, which is valid wherever the solver stops.
    """

    def total(t: Floats) -> tuple[float, Floats]:
        values, gradients = zip(*(term(t) for term in terms), strict=True)
        return sum(values), np.sum(gradients, axis=0)

    start = cell.mean(axis=1)
    level, slopes = total(start)
    unit = np.abs(slopes).max() or 1.0

    def scaled(t: Floats) -> tuple[float, Floats]:
        value, gradient = total(t)
        return (value - level) / unit, gradient / unit

    t = minimize(scaled, start, method="L-BFGS-B", jac=True, bounds=cell, options=SOLVER_OPTIONS).x
    value, gradient = total(t)
    return value + float((gradient[:, None] * (cell - t[:, None])).min(axis=1).sum()), t
