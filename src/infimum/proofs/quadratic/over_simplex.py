"""What holds at some minimiser of an StQP: a quadratic on a simplex.

The model has continuous variables with finite lower bounds, and one linear equation. Raising x_i
alone from the corner of the lower bounds, until the equation holds, gives vertex i. If each vertex
lies within the upper bounds, the feasible points are the mixtures of the vertices. In the weights
y of a mixture, the objective is y'Qy. The *support* of y is the set of i with y_i > 0.

The witness is a global minimiser of least support. Three facts hold for it.

1. Call d *flat* if it is not 0, its entries sum to 0, and d'Qd <= 0. Then some i with d_i != 0 is
   outside the support. Otherwise y could move both ways along d. Being a minimiser, it would keep
   its value until a weight became 0, which gives a minimiser of smaller support.
2. In particular y_i y_j = 0 if the edge from i to j is flat, that is if Q_ii + Q_jj <= 2 Q_ij.
3. If y_i > 0, the minimum equals (Qy)_i, by the optimality conditions. That is an average of the
   Q_ij with j in the support. So y_i = 0 if none of those that fact 2 allows is below the cutoff.

A node knows i to be in the support if a split has left x_i strictly above its lower bound.
"""

import math

from flint import fmpq

from infimum.algebra.model import Model
from infimum.proofs.boxes import Box, Finding
from infimum.proofs.dual_bound import MultipliedOut
from infimum.proofs.quadratic.lagrangian import lagrangian_bound, reaches
from infimum.proofs.quadratic.problem import Problem
from infimum.proofs.values import Flaw, double, fields, index, items, rational

NO_SIMPLEX = "the reason holds only on a simplex of continuous variables, given by one equation"


class Simplex(Problem):
    """A model as an StQP. Making one raises a `Flaw` unless it is one.

    Attributes:
        corner: The lower bounds.
        steps: For each variable that the model does not fix, how far its vertex is from the corner.
    """

    def __init__(self, model: Model, exact: MultipliedOut) -> None:
        super().__init__(model, exact)
        variables = model.variables
        self.corner = [x.lower for x in variables]
        if model.integers or self.equations != [True] or -math.inf in self.corner:
            raise Flaw(NO_SIMPLEX)
        (row,) = self.rows
        free = [x.index for x in variables if x.lower < x.upper]
        if self.curved or not (free and all((0, i + 1) in row for i in free)):
            raise Flaw(NO_SIMPLEX)
        u = [fmpq(1), *map(rational, self.corner)]
        at_corner = sum(coefficient * u[i] for (_, i), coefficient in row.items())
        self.steps = {i: -at_corner / row[0, i + 1] for i in free}
        if not all(self.steps[i] > 0 and self._holds_vertex(i, variables[i].upper) for i in free):
            raise Flaw(NO_SIMPLEX)

        # Vertex i is u + s_i e_i for its step s_i. So Q_ij = h_i + h_j + s_i s_j C_ij, with the
        # halves h_i = u'Cu / 2 + s_i (Cu)_i.
        self._matrix = self.objective.tolist()
        pulls = [sum(c * x for c, x in zip(line, u, strict=True)) for line in self._matrix]
        value = sum((pull * x for pull, x in zip(pulls, u, strict=True)), fmpq(0))
        self._halves = {i: value / 2 + step * pulls[i + 1] for i, step in self.steps.items()}

    def entry(self, i: int, j: int) -> fmpq:
        """Q_ij, which is a'Cb for the vectors u = a and u = b of vertices i and j."""
        curvature = self.steps[i] * self.steps[j] * self._matrix[i + 1][j + 1]
        return self._halves[i] + self._halves[j] + curvature

    def is_flat_edge(self, i: int, j: int) -> bool:
        """The test of fact 2."""
        return i != j and self.entry(i, i) + self.entry(j, j) <= 2 * self.entry(i, j)

    def is_flat(self, direction: dict[int, float]) -> bool:
        """Whether d is flat, once its first entry has been changed so that the sum is 0."""
        d = {i: rational(entry) for i, entry in direction.items()}
        if len(d) < 2 or not d.keys() <= self.steps.keys():
            return False
        first = next(iter(d))
        d[first] -= sum(d.values())
        return any(d.values()) and sum(d[i] * d[j] * self.entry(i, j) for i in d for j in d) <= 0

    def _holds_vertex(self, i: int, upper: float) -> bool:
        return upper == math.inf or rational(upper) >= rational(self.corner[i]) + self.steps[i]


class LeastSupport(Finding):
    """The three facts. The argument lists flat directions, each as pairs of i and d_i.

    Attributes:
        possible: The variables that the box allows to be in the support.
        certain: Those that a split has put into it.
        barred: Those that fact 1 keeps out of it, by one of the directions.
    """

    def __init__(self, box: Box, argument: object) -> None:
        self.cutoff, self.simplex = box.cutoff, box.once(Simplex.of)
        corner, free = self.simplex.corner, self.simplex.steps
        self.possible = {i for i in free if box.upper[i] > corner[i]}
        self.certain = {
            k for k, relation, at in box.sides if k in free and relation == ">" and at >= corner[k]
        }
        self.barred: set[int] = set()
        for number, pairs in enumerate(items(argument)):
            entries = [fields(pair, 2) for pair in items(pairs)]
            direction = {index(i, len(corner)): double(entry) for i, entry in entries}
            if not self.simplex.is_flat(direction):
                raise Flaw(f"direction {number} is not flat")
            if len(uncertain := direction.keys() - self.certain) == 1:
                self.barred |= uncertain

    def closes(self) -> bool:
        return any(map(self._is_outside, self.certain)) or all(map(self._is_outside, self.possible))

    def excludes(self, k: int, start: float, end: float) -> bool:
        return k in self.simplex.steps and start >= self.simplex.corner[k] and self._is_outside(k)

    def _is_outside(self, i: int) -> bool:
        """Whether y_i = 0, if the witness is in the box."""
        simplex = self.simplex
        if i in self.barred or any(simplex.is_flat_edge(i, j) for j in self.certain):
            return True
        return all(
            reaches(simplex.entry(i, j), self.cutoff) or simplex.is_flat_edge(i, j)
            for j in self.possible
        )


def semidefinite_on_simplex(box: Box, argument: object) -> Finding:
    """The bound of `lagrangian`, with fact 2.

    Form i + 1 is a multiple of y_i if the box leaves x_i free, from its lower bound up.
    """
    simplex = box.once(Simplex.of)
    weights = {i + 1 for i in simplex.steps if simplex.corner[i] == box.lower[i] < box.upper[i]}

    def vanishes(p: int, q: int) -> bool:
        return p in weights and q in weights and simplex.is_flat_edge(p - 1, q - 1)

    return lagrangian_bound(simplex, box, argument, vanishes)
