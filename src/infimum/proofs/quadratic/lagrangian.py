"""Lower bounds on a quadratic objective f, from multipliers and a semidefinite remainder.

Map the box to [-1, 1]^n, with the coordinates z of `Centring`, and let v = (1, z). A *form* is a
function that is not negative at the feasible points of the box. The forms have numbers:

    0                 the constant 1
    i and -i          1 + z_i and 1 - z_i, for i from 1 to n
    n + 1 + k         -g_k, for row k of the problem; it is 0 if the row is an equation

So the product of two forms is not negative there. Nor is a *triangle*, 1 + ab + ac + bc, where a,
b and c are z_i or -z_i for three different i. It is linear in each of them, and 0 or 4 at the
vertices. Give each of some products and triangles a multiplier, which is not negative unless the
product is known to be 0. For any number t, what remains is a quadratic function:

    f  =  t  +  the sum of the multipliers times their products and triangles  +  v'Rv.

If R is positive semidefinite, then f >= t at all feasible points of the box. The proof supplies t
and the multipliers. The checker forms R from the model and the box, without rounding.

Keeping one term gives more. If 1 - z_i^2 has the multiplier g, then f >= t + g (1 - z_i^2),
which can rule out the middle of a range although t itself is below the cutoff.
"""

import math
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass

from flint import fmpq, fmpq_mat

from infimum.proofs.boxes import Box, Finding
from infimum.proofs.dual_bound import check_bound, check_multipliers, lagrangian
from infimum.proofs.quadratic.expansion import Quadratic
from infimum.proofs.quadratic.problem import Centring, Problem, multiplied_out
from infimum.proofs.semidefinite import is_semidefinite
from infimum.proofs.values import (
    Flaw,
    Interval,
    as_fraction,
    double,
    exact,
    fields,
    items,
    rational,
)

Weights = dict[tuple[int, int], fmpq]  # the multiplier of each product of two forms
Vanishes = Callable[[int, int], bool]  # whether a product is 0, though neither form need be
PATIENT_SIZE = 30  # variables, up to which a singular remainder gets the slow test


@dataclass
class Parabolas(Finding):
    """The objective is at least `bound`, and at least `bound` + g (1 - z_i^2) for each i and g."""

    box: Box
    bound: fmpq
    concavities: dict[int, fmpq]  # g, by the index of the variable

    def closes(self) -> bool:
        return reaches(self.bound, self.box.cutoff)

    def excludes(self, k: int, start: float, end: float) -> bool:
        if k not in self.concavities or not math.isfinite(end - start):
            return self.closes()
        rise = least_rise(self.box.lower[k], self.box.upper[k], start, end)
        return reaches(self.bound + self.concavities[k] * rise, self.box.cutoff)


def least_rise(lower: float, upper: float, start: float, end: float) -> fmpq:
    """The least value of 1 - z^2 from `start` to `end`, if z maps [lower, upper] to [-1, 1].

    >>> least_rise(0.0, 4.0, 1.0, 2.5)
    3/4
    """
    low, high = rational(lower), rational(upper)
    products = [(rational(x) - low) * (high - rational(x)) for x in (start, end)]
    return 4 * min(products) / (high - low) ** 2


def semidefinite(box: Box, argument: object) -> Finding:
    """The reason as it holds for any quadratic model: only an equation makes a product 0."""
    return lagrangian_bound(box.once(Problem.of), box, argument, vanishes=lambda p, q: False)


def lagrangian_bound(problem: Problem, box: Box, argument: object, vanishes: Vanishes) -> Finding:
    """Form the remainder R of the argument [t, products, triangles], and test it."""
    centring = Centring(box)
    stated, products, triangles = fields(argument, 3)
    bound = rational(double(stated))
    weights = _weights(problem, products, vanishes)

    remainder = _less_products(problem, centring, weights)
    remainder -= _sum_of_triangles(problem, centring, triangles)
    remainder[0, 0] -= bound
    symmetric = (remainder + remainder.transpose()).tolist()
    matrix = [[as_fraction(entry) for entry in row] for row in symmetric]
    if not is_semidefinite(matrix, patient=len(matrix) - 1 <= PATIENT_SIZE):
        raise Flaw("the multipliers leave a remainder that is not shown to be semidefinite")

    squares = [i for i in centring.places if i > 0 and (-i, i) in weights]
    return Parabolas(box, bound, {i - 1: weights[-i, i] for i in squares})


def dual(box: Box, argument: object) -> Finding:
    """The bound of `proofs.dual_bound`, for the model on a box that holds this one.

    That box need not be finite, and the model need be quadratic only there.
    """
    stated, ranges, multipliers = fields(argument, 3)
    sides = [_range(pair) for pair in fields(ranges, len(box.model.variables))]
    for k, (lower, upper) in enumerate(sides):
        if box.lower[k] < lower or upper < box.upper[k]:
            raise Flaw(f"the range of variable {k} reaches beyond that of the dual bound")
    problem, bound = multiplied_out(box.terms, sides), exact(stated)
    weights = [as_fraction(exact(number)) for number in fields(multipliers, len(problem.rows))]
    check_multipliers(problem, weights)
    matrix = lagrangian(problem, weights, with_objective=True)
    check_bound(matrix, as_fraction(bound), patient=len(matrix) - 1 <= PATIENT_SIZE)
    return Parabolas(box, bound, {})


def _weights(problem: Problem, products: object, vanishes: Vanishes) -> Weights:
    """The multipliers by their two forms, the lower number first. Their signs are checked."""
    size = problem.size
    weights: Weights = defaultdict(fmpq)
    for product in items(products):
        *forms, multiplier = fields(product, 3)
        p, q = sorted(_signed(form, size, size + len(problem.rows)) for form in forms)
        weight = double(multiplier)
        if weight < 0:
            has_equation = any(problem.equations[form - size - 1] for form in (p, q) if form > size)
            if not (has_equation or vanishes(p, q)):
                raise Flaw(f"the product of forms {p} and {q} has a negative multiplier")
        weights[p, q] += rational(weight)
    return weights


def _less_products(problem: Problem, centring: Centring, weights: Weights) -> fmpq_mat:
    """A matrix over v, for the objective less the weighted products.

    If the rows of F are the linear forms, and W holds their multipliers, those products are F'WF.
    """
    first_row, change = problem.size + 1, centring.change
    curved = {first_row + k for k in problem.curved}
    linear = sorted({form for pair in weights for form in pair} - curved)
    places = {form: place for place, form in enumerate(linear)}

    pairs = fmpq_mat(len(linear), len(linear))
    curved_sum: Quadratic = defaultdict(fmpq)
    for (p, q), weight in weights.items():
        if p in places and q in places:
            pairs[places[p], places[q]] = weight
        elif p == 0:
            for monomial, coefficient in problem.rows[q - first_row].items():
                curved_sum[monomial] += weight * coefficient
        else:
            raise Flaw(f"the product of forms {p} and {q} is not quadratic")

    forms = _matrix_of_forms(problem, centring, linear)
    over_u = problem.objective + problem.matrix_of(curved_sum)  # as a row's form is its negative
    return change.transpose() * over_u * change - forms.transpose() * pairs * forms


def _matrix_of_forms(problem: Problem, centring: Centring, linear: list[int]) -> fmpq_mat:
    """The matrix F, with the coefficients over v of each of these linear forms in a row."""
    first_row, order = problem.size + 1, len(centring.places)
    forms, rows = fmpq_mat(len(linear), order), problem.vectors * centring.change
    for place, form in enumerate(linear):
        if form >= first_row:
            for column in range(order):
                forms[place, column] = -rows[form - first_row, column]
        else:
            forms[place, 0] = 1
            if form != 0 and abs(form) in centring.places:
                forms[place, centring.places[abs(form)]] = 1 if form > 0 else -1
    return forms


def _sum_of_triangles(problem: Problem, centring: Centring, triangles: object) -> fmpq_mat:
    """A matrix over v. A triangle names z_i by i, and -z_i by -i."""
    places = centring.places
    total = fmpq_mat(len(places), len(places))
    for triangle in items(triangles):
        *corners, multiplier = fields(triangle, 4)
        a, b, c = (_signed(corner, problem.size, problem.size) for corner in corners)
        if len({0, abs(a), abs(b), abs(c)}) < 4:
            raise Flaw(f"the triangle {a}, {b}, {c} needs three different variables")
        weight = rational(double(multiplier))
        if weight < 0:
            raise Flaw(f"the triangle {a}, {b}, {c} has a negative multiplier")
        total[0, 0] += weight
        for i, j in (a, b), (a, c), (b, c):
            if abs(i) in places and abs(j) in places:
                total[places[abs(i)], places[abs(j)]] += weight if i * j > 0 else -weight
    return total


def _signed(value: object, below: int, above: int) -> int:
    """A whole number from -below to above."""
    if type(value) is not int or not -below <= value <= above:
        raise Flaw(f"expected a whole number from {-below} to {above}")
    return value


def _range(pair: object) -> Interval:
    """Two ends, of which null stands for an infinite one."""
    first, second = fields(pair, 2)
    lower = -math.inf if first is None else double(first)
    upper = math.inf if second is None else double(second)
    return lower, upper


def reaches(bound: fmpq, cutoff: float) -> bool:
    """Whether bound >= cutoff, where the cutoff may be infinite."""
    return bound >= rational(cutoff) if math.isfinite(cutoff) else cutoff < 0
