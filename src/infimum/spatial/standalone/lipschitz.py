"""Lipschitz branch and bound on a box (section 4.2.2 of Locatelli and Schoen's survey).

The function is a black box, of which only a Lipschitz constant L is known:

    |f(x) - f(y)| <= L |x - y|    for all x and y, in the Euclidean norm.

So one evaluation at the centre c of a box bounds f on all of it,

    f(x) >= f(c) - L r,    where r is the distance from c to a corner,

and also offers c as an incumbent. The search halves the widest side of each box that it cannot
prune. The survey's references divide simplices instead, as `lipschitz_simplices` does.

The bound's error falls only in proportion to the width of a box. So the number of boxes around a
minimiser grows as the gap is narrowed, which is known as the cluster effect.
"""

import math
from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from infimum.arrays import Floats
from infimum.errors import InputError
from infimum.search.frontier import Frontier, Node, nodes_within
from infimum.search.loop import Incumbent, Limits, State, branch_and_bound

ROUNDING = 1e-15  # relative; a few times the error of one operation
ROUNDINGS_IN_DROP = 4  # L r takes more operations than the one subtraction from f(c)


def lipschitz_search(
    function: Callable[[Floats], float],
    bounds: ArrayLike,
    constant: float,
    limits: Limits | None = None,
) -> State:
    """Minimise a function whose values differ by at most `constant` times the distance.

    Args:
        function: Takes a point as an array, and returns a number.
        bounds: One finite (lower, upper) pair for each variable.
        constant: The Lipschitz constant. The search cannot check it, and with too small a one
            its bound may be wrong.
        limits: The gap, the clock and the number of nodes; by default a gap of 1e-4.

    Returns:
        The best point as `incumbent`, a `bound`, and the `status`.

    Raises:
        InputError: If the bounds or the constant are invalid, or a value is not finite.

    >>> found = lipschitz_search(lambda x: math.sin(x[0]), [(0, 7)], constant=1)
    >>> found.status, round(found.incumbent.value, 4)
    ('optimal', -1.0)
    """
    box = checked_box(bounds, constant)
    steps = LipschitzSteps(function, constant)
    frontier = Frontier[Floats](nodes_within(box.nbytes))
    return branch_and_bound(steps, box, limits or Limits(), frontier=frontier)


def checked_box(bounds: ArrayLike, constant: float) -> Floats:
    """The bounds as an array, once they and the Lipschitz constant have been found valid."""
    box = np.array(bounds, dtype=float, ndmin=2)
    if box.shape[1:] != (2,) or not np.isfinite(box).all() or (box[:, 0] > box[:, 1]).any():
        raise InputError("expected finite bounds, as one (lower, upper) pair per variable")
    if not 0 <= constant < math.inf:
        raise InputError(f"the Lipschitz constant must be a number from 0 up, not {constant!r}")
    return box


def checked_value(function: Callable[[Floats], float], x: Floats) -> float:
    """The function's value, once it has been found finite. The function gets a copy of x."""
    value = float(function(x.copy()))
    if not math.isfinite(value):
        raise InputError(f"the function is not finite at {x.tolist()}")
    return value


class LipschitzSteps:
    """The steps that `search.loop` calls. A region is a box, with a row for each variable."""

    def __init__(self, function: Callable[[Floats], float], constant: float) -> None:
        self.function = function
        self.constant = constant
        self._latest = Incumbent()  # the centre that `bound` evaluated last

    def tighten(self, node: Node[Floats], incumbent: Incumbent) -> Floats:
        return node.region

    def bound(self, region: Floats, incumbent: Incumbent) -> tuple[float, Floats]:
        centre = region.mean(axis=1)
        value = checked_value(self.function, centre)
        self._latest = Incumbent(value, centre)
        half_widths = np.abs(region - centre[:, None]).max(axis=1)  # the centre may be rounded
        drop = self.constant * math.hypot(*half_widths)
        error = ROUNDING * (abs(value) + ROUNDINGS_IN_DROP * drop)
        return value - drop - error, region

    def improve(self, region: Floats, incumbent: Incumbent) -> Incumbent:
        return self._latest if self._latest.value < incumbent.value else incumbent

    def branch(self, region: Floats) -> list[Floats]:
        widest = np.argmax(region[:, 1] - region[:, 0])
        lower, upper = region[widest]
        middle = (lower + upper) / 2
        if not lower < middle < upper:
            return []
        below, above = region.copy(), region.copy()
        below[widest, 1] = above[widest, 0] = middle
        return [below, above]
