"""A quadratic model in exact numbers, and the coordinates in which its reasons are stated.

With u = (1, x_1, ..., x_n), the problem is to minimise u'Cu subject to rows g_k(x) <= 0 or = 0.
The rows are the model's constraints in their order, the lower side of a range before the upper.
"""

import math
from collections.abc import Iterable
from fractions import Fraction
from functools import cached_property
from typing import Self

from flint import fmpq, fmpq_mat

from infimum.algebra.model import Model
from infimum.proofs.boxes import Box
from infimum.proofs.dual_bound import MultipliedOut
from infimum.proofs.quadratic.expansion import Expansion, Place, Quadratic, expand
from infimum.proofs.terms import Terms
from infimum.proofs.values import Flaw, Interval, as_fmpq, rational

MAX_CONSTRAINTS = 1000
MAX_VARIABLES = 500  # the work of a check grows as the cube


def multiplied_out(terms: Terms, sides: list[Interval] | None = None) -> Expansion:
    """`expand`, for a model that is small enough for these reasons."""
    model = terms.model
    if len(model.variables) > MAX_VARIABLES or len(model.constraints) > MAX_CONSTRAINTS:
        raise Flaw(
            f"the reason is limited to {MAX_VARIABLES} variables and {MAX_CONSTRAINTS} constraints"
        )
    return expand(terms, sides)


class Problem:
    """A model that has been multiplied out, as matrices.

    Attributes:
        size: The number of variables.
        objective: The symmetric matrix C.
        rows: The functions g_k.
        equations: For each row, whether it must be 0.
        curved: The numbers of the rows that are not linear.
        vectors: For each linear row, its coefficients over u; zeros for the others.
    """

    def __init__(self, model: Model, exact: MultipliedOut) -> None:
        self.size = len(model.variables)
        constraints = len(exact.rows) - self.size  # the other rows are the variables' bounds
        self.rows = [_converted(row) for row in exact.rows[:constraints]]
        self.equations = exact.equations[:constraints]
        self.objective = self.matrix_of(_converted(exact.objective))
        self.curved = {k for k, row in enumerate(self.rows) if not is_linear(row)}
        self.vectors = fmpq_mat(constraints, self.size + 1)
        for k in set(range(constraints)) - self.curved:
            for (_, i), coefficient in self.rows[k].items():
                self.vectors[k, i] = coefficient

    @classmethod
    def of(cls, terms: Terms) -> Self:
        """The problem that the checker's terms give. Raises `Flaw` unless they are quadratic."""
        return cls(terms.model, multiplied_out(terms))

    @cached_property
    def magnitudes(self) -> fmpq_mat:
        """The matrix of all |C_ij|."""
        return fmpq_mat(self.size + 1, self.size + 1, list(map(abs, self.objective.entries())))

    def matrix_of(self, row: Quadratic) -> fmpq_mat:
        """The symmetric matrix M for which the function is u'Mu."""
        upper = fmpq_mat(self.size + 1, self.size + 1)
        for place, coefficient in row.items():
            upper[place] = coefficient
        return (upper + upper.transpose()) / 2


def is_linear(row: Iterable[Place]) -> bool:
    """Whether each product u_i u_j of a function has the factor u_0 = 1."""
    return all(i == 0 for i, _ in row)


class Centring:
    """The coordinates z of a finite box: x_i = middle_i + radius_i z_i, with z_i in [-1, 1].

    A variable that the box fixes has z_i = 0, and no place in the vector v = (1, z).

    Attributes:
        middle: The entries of u at the centre.
        radius: For each entry of u, half its range.
        places: For each i with a place, 0 included, the index of z_i in v.
    """

    def __init__(self, box: Box) -> None:
        size = len(box.model.variables)
        sides = list(zip(box.lower[:size], box.upper[:size], strict=True))
        if not all(-math.inf < lower <= upper < math.inf for lower, upper in sides):
            raise Flaw("the reason needs a finite range for every variable")
        self.middle, self.radius = [fmpq(1)], [fmpq(0)]
        for lower, upper in sides:
            self.radius.append((rational(upper) - rational(lower)) / 2)
            self.middle.append(rational(lower) + self.radius[-1])
        kept = [0] + [i for i, radius in enumerate(self.radius) if radius > 0]
        self.places = {i: place for place, i in enumerate(kept)}

    @cached_property
    def change(self) -> fmpq_mat:
        """The matrix T with u = Tv."""
        matrix = fmpq_mat(len(self.middle), len(self.places))
        for i, place in self.places.items():
            matrix[i, place] = self.radius[i]
        for i, middle in enumerate(self.middle):
            matrix[i, 0] = middle
        return matrix


def _converted(function: dict[Place, Fraction]) -> Quadratic:
    return {place: as_fmpq(c) for place, c in function.items()}
