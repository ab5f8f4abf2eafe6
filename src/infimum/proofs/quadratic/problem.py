"""A quadratic model in exact numbers, and the coordinates in which its reasons are stated.

With u = (1, x_1, ..., x_n), the problem is to minimise u'Cu subject to rows g_k(x) <= 0 or = 0.
The rows are the model's constraints in their order, the lower side of a range before the upper.
"""

import math
from functools import cached_property

from flint import fmpq, fmpq_mat

from infimum.algebra.model import Model
from infimum.algebra.quadratic import ExactQCQP, Quadratic, exact_qcqp
from infimum.errors import InputError
from infimum.proofs.boxes import Box
from infimum.proofs.values import Flaw, rational

Row = dict[tuple[int, int], fmpq]  # the coefficient of u_i u_j, for i <= j
MAX_CONSTRAINTS = 1000
MAX_VARIABLES = 500  # the work of a check grows as the cube


def multiplied_out(model: Model, sides: list[tuple[float, float]] | None = None) -> ExactQCQP:
    if len(model.variables) > MAX_VARIABLES or len(model.constraints) > MAX_CONSTRAINTS:
        raise Flaw(
            f"the reason is limited to {MAX_VARIABLES} variables and {MAX_CONSTRAINTS} constraints"
        )
    try:
        return exact_qcqp(model, sides)
    except InputError as error:
        raise Flaw(str(error)) from None


class Problem:
    """The model, multiplied out. Making one raises a `Flaw` unless it is quadratic.

    Attributes:
        size: The number of variables.
        objective: The symmetric matrix C.
        rows: The functions g_k.
        equations: For each row, whether it must be 0.
        curved: The numbers of the rows that are not linear.
        vectors: For each linear row, its coefficients over u; zeros for the others.
    """

    def __init__(self, model: Model, exact: ExactQCQP | None = None) -> None:
        """A search, which has multiplied the model out already, may pass that on as `exact`."""
        self.size = len(model.variables)
        exact = exact or multiplied_out(model)
        constraints = len(exact.rows) - self.size  # the other rows are the variables' bounds
        self.rows = [_converted(row) for row in exact.rows[:constraints]]
        self.equations = exact.equations[:constraints]
        self.objective = self.matrix_of(_converted(exact.objective))
        self.curved = {k for k, row in enumerate(self.rows) if not is_linear(row)}
        self.vectors = fmpq_mat(constraints, self.size + 1)
        for k in set(range(constraints)) - self.curved:
            for (_, i), coefficient in self.rows[k].items():
                self.vectors[k, i] = coefficient

    @cached_property
    def magnitudes(self) -> fmpq_mat:
        """The matrix of all |C_ij|."""
        return fmpq_mat(self.size + 1, self.size + 1, list(map(abs, self.objective.entries())))

    def matrix_of(self, row: Row) -> fmpq_mat:
        """The symmetric matrix M for which the function is u'Mu."""
        upper = fmpq_mat(self.size + 1, self.size + 1)
        for place, coefficient in row.items():
            upper[place] = coefficient
        return (upper + upper.transpose()) / 2


def is_linear(row: Row | Quadratic) -> bool:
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

    def change(self) -> fmpq_mat:
        """The matrix T with u = Tv."""
        matrix = fmpq_mat(len(self.middle), len(self.places))
        for i, place in self.places.items():
            matrix[i, place] = self.radius[i]
        for i, middle in enumerate(self.middle):
            matrix[i, 0] = middle
        return matrix


def _converted(terms: Quadratic) -> Row:
    return {place: fmpq(c.numerator, c.denominator) for place, c in terms.items()}
