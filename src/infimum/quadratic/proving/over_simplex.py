"""The search of `simplex_search`, with a proof. The simplex must be given by an equation.

Index i of the search is a variable of the model, which a face fixes at its lower bound unless it
has i. Whether an edge or a direction is flat is decided here as the checker decides it, for the
model itself and not for its rounded matrix.
"""

from collections.abc import Callable
from dataclasses import replace
from itertools import combinations

import numpy as np

from infimum.algebra.model import Model
from infimum.arrays import Bools, Floats, Ints
from infimum.problems.structure import OverSimplex
from infimum.proofs.quadratic.over_simplex import Simplex
from infimum.quadratic.first_order import FloorOf
from infimum.quadratic.proving.leaves import Draft, Forms, Terms
from infimum.quadratic.proving.record import narrowing
from infimum.quadratic.proving.steps import Proving
from infimum.quadratic.simplex_dnn import SimplexDNN, remainder_of
from infimum.quadratic.simplex_search import Face, SimplexSteps, along_edges
from infimum.search.frontier import Node
from infimum.search.loop import Incumbent, Limits

LEAST_SUPPORT = "least support"


class ProvingSimplexSteps(Proving[Face], SimplexSteps):
    """Drops indices by the reason `least support`, and splits at a variable's lower bound."""

    reason = "semidefinite on simplex"

    def __init__(
        self,
        model: Model,
        structure: OverSimplex,
        limits: Limits,
        value_of: Callable[[Floats], float],
        floor_of: FloorOf,
    ) -> None:
        problem, rounding = structure.problem, structure.rounding
        SimplexSteps.__init__(self, problem, limits, value_of, rounding, floor_of)
        self.forms = Forms(structure.exact)
        self._simplex = Simplex(model, structure.exact)
        self._variables = np.array(list(self._simplex.steps))
        self._steps = np.array([float(step) for step in self._simplex.steps.values()])
        for (i, first), (j, second) in combinations(enumerate(self._simplex.steps), 2):
            self.allowed[i, j] = self.allowed[j, i] = not self._simplex.is_flat_edge(first, second)
        self._whole = self.forms.problem.sides.copy()  # narrowed to just beyond the vertices
        ends = np.nextafter(structure.vertices.max(axis=0), np.inf)
        self._whole[:, 1] = np.minimum(self._whole[:, 1], ends)
        self._directions: list[list[tuple[int, float]]] = []

    def tighten(self, node: Node[Face], incumbent: Incumbent) -> Face | None:
        self.record.visit(node)
        if node.depth == 0:
            # The equation, with either sign, bounds each variable by its vertex.
            either_way = [[[0, 1]], [[0, -1]]]
            self.record.narrow(self.forms.problem.sides, self._whole, "linear rows", either_way)
        face = node.region
        while len(face.indices) > 0:
            useful = face.indices[self._useful(face.indices, incumbent)]
            if len(useful) == len(face.indices):
                return face
            if not np.isin(face.chosen, useful).all():
                break
            smaller = replace(face, indices=useful)
            self.record.narrow(self.box_of(face), self.box_of(smaller), LEAST_SUPPORT, [])
            face = smaller
        self.record.close(np.inf, ["leaf", LEAST_SUPPORT, []])
        return None

    def branch(self, region: Face) -> list[Face]:
        self._directions = []
        children = SimplexSteps.branch(self, region)
        if children:
            k = int(self._variables[region.index])
            _, with_index = children
            before, after = self.box_of(region), self.box_of(with_index)
            dropping = narrowing(before, after, LEAST_SUPPORT, self._directions)
            step = ["split", k, self._simplex.corner[k]]
            self.record.split(step, is_upper_first=False, in_upper=dropping)
        return children

    def box_of(self, region: Face) -> Floats:
        """Each variable outside the face is fixed at its lower bound."""
        corner, kept = self._whole[:, 0], self._variables[region.indices]
        box = np.column_stack([corner, corner])
        box[kept] = self._whole[kept]
        return box

    def draft_of(self, relaxation: SimplexDNN) -> Draft:
        matrix, allowed, dual = relaxation.matrix, relaxation.allowed, relaxation.splitting.dual
        drafts = [self._draft(matrix, allowed, dual, level) for level in relaxation.levels()]
        return max(drafts, key=lambda draft: draft.level or 0.0)

    def _bound_from(self, matrix: Floats, dual: Floats, level: float) -> float:
        return self.propose(self._draft(matrix, np.ones_like(matrix, dtype=bool), dual, level))

    def _draft(self, matrix: Floats, allowed: Bools, dual: Floats, level: float) -> Draft:
        """In `simplex_dnn`, Q - t - R holds the multipliers of the products y_i y_j.

        If R has the least eigenvalue -e, then R + eI and t - e leave e more for each product with
        i != j. A form 1 + z_i is y_i times the step to its vertex, over the radius of its range.
        """
        remainder = remainder_of(matrix, allowed, (dual + dual.T) / 2, level)
        deficit = max(-float(np.linalg.eigvalsh(remainder)[0]), 0.0)
        weights = matrix - level - remainder + deficit * (1 - np.eye(len(matrix)))
        weights = np.where(allowed, weights.clip(min=0), weights)

        indices: Ints = self.region.indices
        variables = self._variables[indices]
        units = np.diff(self._whole[variables]).ravel() / 2 / self._steps[indices]
        i, j = np.triu_indices(len(indices))
        multipliers = np.where(i == j, 1, 2) * weights[i, j] * units[i] * units[j]
        products = Terms.products(variables[i] + 1, variables[j] + 1, multipliers)
        return Draft(products, level=level - deficit)

    def _may_join(self, chosen: tuple[int, ...], other: int) -> bool:
        """Notes the flat direction that keeps an index out, unless an edge does."""
        if super()._may_join(chosen, other):
            return True
        if not self.allowed[other, list(chosen)].all():
            return False
        face = [*chosen, other]
        steps = np.linalg.eigh(along_edges(self.matrix[np.ix_(face, face)])).eigenvectors[:, 0]
        entries = [-float(steps.sum()), *steps.tolist()]
        direction = list(zip(self._variables[face].tolist(), entries, strict=True))
        if not self._simplex.is_flat(dict(direction)):
            return True
        self._directions.append(direction)
        return False
