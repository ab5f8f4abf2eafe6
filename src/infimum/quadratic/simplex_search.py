"""Branch and bound for an StQP, on the doubly nonnegative bound.

The problem is to minimise y'Qy on the unit simplex. The support of y is the set of i with y_i > 0,
and it names a face of the simplex. Among the global minimisers take one of least support. The
objective is strictly convex on its face: along a direction of negative curvature the value would
fall, and along one of zero curvature we could reach a smaller support at the same value. It is
then strictly convex on every face of that face too, and in particular on each edge:

    Q_ii + Q_jj > 2 Q_ij    for all i != j in the support.

The search looks only for this minimiser. A node says which indices may be in its support, and
which of them are.

Tighten: at a minimiser, (Qy)_i equals the minimum for each i in the support. As (Qy)_i is an
average of the Q_ij, an index goes if all its Q_ij on allowed pairs exceed the incumbent.

Bound: first by a tangent plane, which is cheap and settles a convex face. If that does not prune
the node, by the relaxation of `simplex_dnn`, in which only strictly convex edges are allowed.

Improve: rows of the relaxed solution Y are starts for `coordinate_descent`. If Y is a mixture of
matrices yy' with disjoint supports, each of its rows is a multiple of one such y.

Branch: on the undecided index that has most weight in Y. One child drops it. The other puts it in
the support, and drops every index with which the face would no longer be strictly convex.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from infimum.arrays import Bools, Floats, Ints
from infimum.problems.stqp import StQP
from infimum.quadratic.coordinate_descent import MAX_SWEEPS, ROUGH_SWEEPS, descend_in_simplex
from infimum.quadratic.first_order import STARTS_PER_GUESS, FirstOrderSteps, FloorOf
from infimum.quadratic.polishing import polished_in_simplex
from infimum.quadratic.simplex_dnn import SimplexDNN, WarmStart, certified_bound
from infimum.quadratic.warm_starts import NO_START, WarmStarts
from infimum.search.frontier import Node
from infimum.search.loop import Incumbent, Limits

STARTS_PER_BATCH = 100  # of the vertices tried at first; the clock is read between batches
LEAST_WEIGHT = 1e-300  # of an entry of Y, so that every row can be scaled to sum to 1
CLEARLY_NEGATIVE = 1e-12  # relative; thousands of times the error of a computed eigenvalue


@dataclass(frozen=True)
class Face:
    """A set of supports, and what the last `bound` left for `branch` and for the children."""

    indices: Ints  # that may be in the support
    chosen: tuple[int, ...] = ()  # those of them that are
    warm_start: int = NO_START  # the key of the last relaxation's iterate
    solved: Ints | None = None  # the indices that this relaxation had
    index: int | None = None  # to branch on


class SimplexSteps(FirstOrderSteps[Face]):
    """The search for an StQP. Making it finds a first incumbent; `search` does the rest.

    `value_of` evaluates a point, by default in `problem` itself. `rounding` is how far its values
    may be from those of `problem`, and every bound is lowered by that.

    >>> cycle = np.roll(np.eye(5), 1, axis=0)
    >>> problem = StQP.from_matrix(2 * (np.eye(5) + cycle + cycle.T))
    >>> found = SimplexSteps(problem, Limits(gap=1e-6)).search()
    >>> found.status, round(found.incumbent.value, 6)
    ('optimal', 0.5)
    """

    def __init__(
        self,
        problem: StQP,
        limits: Limits,
        value_of: Callable[[Floats], float] | None = None,
        rounding: float = 0.0,
        floor_of: FloorOf | None = None,
    ) -> None:
        root = Face(np.arange(problem.size))
        super().__init__(root, problem.size, limits, value_of or problem.value, floor_of)
        self.matrix = problem.matrix / 2  # Q
        self.rounding = rounding
        self.allowed = convex_edges(self.matrix)
        self._warm_starts = WarmStarts[WarmStart]()
        self._rng = np.random.default_rng(0)
        batches = math.ceil(problem.size / STARTS_PER_BATCH)
        for vertices in np.array_split(np.eye(problem.size), batches):
            if self.best.point is None or not limits.clock.expired:
                self._descend(vertices)

    def tighten(self, node: Node[Face], incumbent: Incumbent) -> Face | None:
        indices = node.region.indices
        while len(indices) > 0:
            useful = self._useful(indices, incumbent)
            if useful.all():
                break
            indices = indices[useful]
        if len(indices) == 0 or not np.isin(node.region.chosen, indices).all():
            return None
        return replace(node.region, indices=indices)

    def bound(self, region: Face, incumbent: Incumbent) -> tuple[float, Face]:
        indices = region.indices
        block = np.ix_(indices, indices)
        bound = -math.inf
        if self.allowed[block].all():  # else the face is plainly not convex
            bound = self._tangent_bound(indices) - self.rounding
        if self.prunes(bound):
            return bound, region

        relaxation = SimplexDNN(self.matrix[block], self.allowed[block], self._resumed(region))
        guess = partial(self._guess, relaxation, indices)
        bound = max(bound, self.iterate(relaxation, self.rounding, guess))
        undecided = ~np.isin(indices, region.chosen)
        if self.prunes(bound) or not undecided.any():
            return bound, region

        weights = relaxation.splitting.primal.sum(axis=1)
        heaviest = indices[undecided][np.argmax(weights[undecided])]
        key = self._warm_starts.remember(relaxation.warm_start())
        return bound, Face(indices, region.chosen, key, indices, int(heaviest))

    def branch(self, region: Face) -> list[Face]:
        if region.index is None:
            return []
        others = region.indices[region.indices != region.index]
        chosen = (*region.chosen, region.index)
        joining = [i for i in region.indices if i in chosen or self._may_join(chosen, i)]
        return [
            replace(region, indices=others, index=None),
            replace(region, indices=np.array(joining), chosen=chosen, index=None),
        ]

    def _useful(self, indices: Ints, incumbent: Incumbent) -> Bools:
        """Marks the indices with some Q_ij, on an allowed pair, that may beat the incumbent."""
        block = np.ix_(indices, indices)
        least = np.where(self.allowed[block], self.matrix[block], np.inf).min(axis=1)
        return least - 2 * self.rounding <= incumbent.value  # both sides may be off

    def _may_join(self, chosen: tuple[int, ...], other: int) -> bool:
        """False if the objective is certainly not strictly convex on the face of all of these."""
        if not self.allowed[other, list(chosen)].all():
            return False
        face = [*chosen, other]
        block = self.matrix[np.ix_(face, face)]
        margin = CLEARLY_NEGATIVE * len(block) ** 2 * np.abs(block).max()
        return np.linalg.eigvalsh(along_edges(block))[0] > -margin

    def _resumed(self, region: Face) -> WarmStart | None:
        """The parent's last iterate, without the indices that have been dropped since."""
        start = self._warm_starts.recall(region.warm_start)
        if start is None or region.solved is None:
            return None
        return start.restricted(np.isin(region.solved, region.indices))

    def _guess(self, relaxation: SimplexDNN, indices: Ints) -> None:
        """Descend from rows of the relaxed solution, drawn by their weight."""
        rows = np.maximum(relaxation.splitting.primal, LEAST_WEIGHT)
        chances = rows.sum(axis=1) / rows.sum()
        drawn = rows[self._rng.choice(len(rows), STARTS_PER_GUESS, p=chances)]
        starts = np.zeros((STARTS_PER_GUESS, self.size))
        starts[:, indices] = drawn / drawn.sum(axis=1, keepdims=True)
        self._descend(starts)

    def _tangent_bound(self, indices: Ints) -> float:
        """A bound on a face, which is exact if the objective is convex there.

        Let s be a local minimiser, g = Qs and v = s'Qs. On the simplex, y'Qy = 2 g'y - v + y'Sy for
        S_ij = Q_ij - g_i - g_j + v, and this S is semidefinite if the objective is convex. So S
        and the level 2 min(g) - v are a certificate of the kind that `simplex_dnn` checks.
        """
        matrix = self.matrix[np.ix_(indices, indices)]
        starts = np.full((1, len(indices)), 1 / len(indices))
        descend_in_simplex(matrix, starts, MAX_SWEEPS)
        minimiser = polished_in_simplex(matrix, starts[0], self.limits.clock)

        in_whole_simplex = np.zeros((1, self.size))
        in_whole_simplex[0, indices] = minimiser
        self._descend(in_whole_simplex)

        slopes = matrix @ minimiser
        value = slopes @ minimiser
        dual = matrix - slopes - slopes[:, None] + value
        return self._bound_from(matrix, dual, level=2 * slopes.min() - value)

    def _bound_from(self, matrix: Floats, dual: Floats, level: float) -> float:
        return certified_bound(matrix, np.ones_like(matrix, dtype=bool), dual, level)

    def _descend(self, starts: Floats) -> None:
        """Descend from each start within the whole simplex, and offer the best end point."""
        values = descend_in_simplex(self.matrix, starts, ROUGH_SWEEPS)
        if values.min() < self.best.value:
            y = polished_in_simplex(self.matrix, starts[np.argmin(values)], self.limits.clock)
            self.offer(y, float(y @ self.matrix @ y))


def along_edges(matrix: Floats) -> Floats:
    """The quadratic form in the directions of the edges that leave the first vertex."""
    return matrix[1:, 1:] - matrix[:1, 1:] - matrix[1:, :1] + matrix[0, 0]


def convex_edges(matrix: Floats) -> Bools:
    """Marks the pairs with Q_ii + Q_jj > 2 Q_ij, decided without rounding, and the diagonal.

    >>> convex_edges(np.array([[1.0, 2.0], [2.0, 1.0]])).tolist()
    [[True, False], [False, True]]
    """
    first = np.diag(matrix)[:, None]
    second = np.diag(matrix)[None, :]
    total = first + second
    # Knuth's two-sum gives exactly what rounding took from that sum, which settles a tie.
    part = total - first
    lost = (first - (total - part)) + (second - part)
    convex = (total > 2 * matrix) | ((total == 2 * matrix) & (lost > 0))
    return convex | np.eye(len(matrix), dtype=bool)
