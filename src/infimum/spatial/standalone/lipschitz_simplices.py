"""Lipschitz branch and bound on simplices (survey, section 4.2.2).

With a Lipschitz constant L, each evaluated point v gives a concave function below f,

    f(x) >= f(v) - L |x - v|.

A concave function takes its minimum over a simplex at a vertex. So each vertex v of a simplex gives
the bound f(v) - L max |w - v|, over the other vertices w. The mean of these functions over all
vertices is concave too, and gives one more bound. We take the best of them.

The box starts as n! simplices, one for each order in which a path along its edges can raise the
variables. A simplex is halved at the middle of its longest edge. Neighbours share vertices, so most
new simplices cost no evaluation, whereas each box of `lipschitz` costs one.
"""

import math
from collections.abc import Callable
from itertools import permutations

import numpy as np
from numpy.typing import ArrayLike

from infimum.arrays import Floats
from infimum.errors import InputError
from infimum.search.frontier import Frontier, Node, nodes_within
from infimum.search.loop import Incumbent, Limits, State, branch_and_bound
from infimum.spatial.standalone.lipschitz import checked_box, checked_value

MAX_VARIABLES = 7  # the box is then 5040 simplices
Simplex = Floats  # a row for each vertex
WHOLE_BOX: Simplex = np.empty((0, 0))  # the root, which is no simplex yet


def simplicial_lipschitz_search(
    function: Callable[[Floats], float],
    bounds: ArrayLike,
    constant: float,
    limits: Limits | None = None,
) -> State:
    """Minimise a Lipschitz function on a box, from its values at the vertices of simplices.

    Args:
        function: Takes a point as an array, and returns a number.
        bounds: One finite (lower, upper) pair for each of up to 7 variables.
        constant: The Lipschitz constant, in the Euclidean norm. The search cannot check it, and
            with too small a one its bound may be wrong.
        limits: The gap, the clock and the number of nodes; by default a gap of 1e-4.

    Returns:
        The best point as `incumbent`, a `bound`, and the `status`.

    Raises:
        InputError: If the bounds or the constant are invalid, or a value is not finite.

    >>> found = simplicial_lipschitz_search(lambda x: math.sin(x[0]), [(0, 7)], constant=1)
    >>> found.status, round(found.incumbent.value, 4)
    ('optimal', -1.0)
    """
    box = checked_box(bounds, constant)
    if len(box) > MAX_VARIABLES:
        raise InputError(f"the search on simplices is limited to {MAX_VARIABLES} variables")
    frontier = Frontier[Simplex](nodes_within(box.nbytes * len(box)))
    steps = SimplexSteps(function, box, constant)
    return branch_and_bound(steps, WHOLE_BOX, limits or Limits(), frontier=frontier)


class SimplexSteps:
    """The steps that `search.loop` calls."""

    def __init__(self, function: Callable[[Floats], float], box: Floats, constant: float) -> None:
        self.function, self.box, self.constant = function, box, constant
        self._values: dict[bytes, float] = {}
        self._best = Incumbent()

    def tighten(self, node: Node[Simplex], incumbent: Incumbent) -> Simplex:
        return node.region

    def bound(self, region: Simplex, incumbent: Incumbent) -> tuple[float, Simplex]:
        if region is WHOLE_BOX:
            return -math.inf, region
        values = np.array([self._value(vertex) for vertex in region])
        cones = values[:, None] - self.constant * _distances(region)  # that of v, taken at w
        by_best_vertex, by_mean = cones.min(axis=1).max(), cones.mean(axis=0).min()
        return float(max(by_best_vertex, by_mean)), region

    def improve(self, region: Simplex, incumbent: Incumbent) -> Incumbent:
        return self._best

    def branch(self, region: Simplex) -> list[Simplex]:
        if region is WHOLE_BOX:
            return _triangulation(self.box)
        i, j = divmod(int(_distances(region).argmax()), len(region))
        middle = (region[i] + region[j]) / 2
        if (middle == region[i]).all() or (middle == region[j]).all():
            return []
        without_i, without_j = region.copy(), region.copy()
        without_i[i] = without_j[j] = middle
        return [without_i, without_j]

    def _value(self, x: Floats) -> float:
        if (key := x.tobytes()) not in self._values:
            value = self._values[key] = checked_value(self.function, x)
            if value < self._best.value:
                self._best = Incumbent(value, x.copy())
        return self._values[key]


def _triangulation(box: Floats) -> list[Floats]:
    """Vertex k of a simplex has the first k variables of its order at their upper bounds."""
    steps = np.arange(len(box) + 1)[:, None]
    orders = map(np.array, permutations(range(len(box))))
    return [np.where(ranks < steps, box[:, 1], box[:, 0]) for ranks in orders]


def _distances(vertices: Floats) -> Floats:
    return np.linalg.norm(vertices[:, None] - vertices, axis=2)
