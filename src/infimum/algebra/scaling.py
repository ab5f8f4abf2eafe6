"""A unit for each variable and each node: the power of two that makes it of about size 1.

Numerical solvers have absolute tolerances, so they should see each quantity divided by its unit.
Dividing by a power of two is exact, and no bound depends on the units being well chosen.

The bounds alone are a poor guide, as [0, 1e9] is often a formality. The units are those that best
balance the whole model, as in Curtis and Reid's scaling of a matrix. With e_k for the logarithm of
the unit of node k, they solve these equations in the sense of least squares:

    a term c x_j of a sum k     e_k = log|c| + e_j, and e_k = log|c| for a constant term
    a product k = x_i x_j       e_k = e_i + e_j
    a power k = x_j^p           e_k = p e_j; |x|, max(x, 0) and x log x count as p = 1
    another function k of x_j   e_k = 0 and e_j = 0; but a logarithm or sign takes any unit
    a side b of a constraint    e_k = log|b|
    a bound b of a variable     the same, with a small weight

If a variable, a constraint or the objective is multiplied by a number, the solution shifts by its
logarithm. So the scaled model is the same, whatever units it was written in.

>>> model = Model()
>>> x = model.variable("x", 0, 1e9)
>>> model.minimize((x - 2**-30) ** 2)
>>> bool(2**-31 <= variable_units(model)[0] <= 2**-29)
True
"""

import math
from collections.abc import Iterator
from fractions import Fraction

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from infimum.algebra.factorable import LOG, POWER, X_LOG_X, Factorable, Node
from infimum.algebra.forms import CONSTANT
from infimum.algebra.model import Model
from infimum.algebra.operators.atan2 import SIGN
from infimum.algebra.operators.min_max import RAMP
from infimum.algebra.registry import KINDS, PRODUCT, SUM, VARIABLE
from infimum.arrays import Floats
from infimum.clock import watched

BOUND_WEIGHT = 0.05  # so that bounds decide only what the formulas leave open
DEFINITION_WEIGHT = 10  # of a product or a power, whose size follows exactly from its operands'
RIDGE = 1e-9  # gives the unit 1 to what nothing else decides
ORDINARY = 6  # a unit within this many doublings of 1 is left at 1, which solvers cope with
LARGEST_EXPONENT = 300  # so that a product of three units is still a double
MAX_DENSE_ENTRIES = 20_000  # below this, sparse matrices cost more to set up than they save
LONG_ROW = 5000  # entries of the normal equations; a shorter row is cheap to order
MAX_FULL_ROWS = 50  # that are set aside, each at the price of a dense column
LARGEST_POWER = 10  # the size of a higher power says little about that of its base

# The weight of an equation, the factor of each e_k in it, and its right side.
Equation = tuple[float, list[tuple[int, float]], float]


def variable_units(model: Model) -> Floats:
    """The unit of each variable of a model, in order."""
    return node_units(Factorable(model))[: len(model.variables)]


def node_units(problem: Factorable) -> Floats:
    """The unit of each node. The variables come first."""
    return np.array([_unit(exponent) for exponent in _exponents(problem)])


def typical_size(problem: Factorable, node: int) -> float:
    """A node's unit before it is rounded to a power of two, or to 1."""
    return 2.0 ** min(max(_exponents(problem)[node], -LARGEST_EXPONENT), LARGEST_EXPONENT)


def fitted_units(units: Floats, ranges: Floats) -> Floats:
    """Units moved into the ranges that the nodes can take, as for exp(-x) with x in [40, 50]."""
    largest = np.abs(ranges).max(axis=1)
    smallest = np.abs(np.clip(0, ranges[:, 0], ranges[:, 1]))
    fitted = np.where(largest > 2.0**-LARGEST_EXPONENT, units.clip(smallest, largest), units)
    return np.array([_unit(math.log2(size)) for size in fitted.tolist()])


def extended_units(units: Floats, problem: Factorable) -> Floats:
    """The units of a problem that has gained sums, products and powers since `units` were found."""
    found = units.tolist()
    for node in problem.nodes[len(found) :]:
        if node.kind == SUM:
            sizes = [_log2(c) + math.log2(found[k]) for k, c in node.terms if k != CONSTANT]
            exponent = max(sizes, default=0)
        elif node.kind == PRODUCT:
            exponent = math.log2(found[node.first]) + math.log2(found[node.second])
        else:
            exponent = node.exponent * math.log2(found[node.first])
        found.append(_unit(exponent))
    return np.array(found)


def _exponents(problem: Factorable) -> list[float]:
    nodes = watched(enumerate(problem.nodes))
    equations = [equation for k, node in nodes for equation in _of_node(k, node)]
    return least_squares([*equations, *_of_ranges(problem)], len(problem.nodes)).tolist()


def _unit(exponent: float) -> float:
    whole = round(min(max(exponent, -LARGEST_EXPONENT), LARGEST_EXPONENT))
    return 1.0 if abs(whole) <= ORDINARY else 2.0**whole


def _of_node(k: int, node: Node) -> Iterator[Equation]:
    if node.kind == SUM:
        for term, factor in node.terms:
            operand = [] if term == CONSTANT else [(term, -1.0)]
            yield 1, [(k, 1), *operand], _log2(factor)
    elif node.kind == PRODUCT:
        yield DEFINITION_WEIGHT, [(k, 1), (node.first, -1), (node.second, -1)], 0
    elif node.kind == POWER and abs(node.exponent) <= LARGEST_POWER:
        yield DEFINITION_WEIGHT, [(k, 1), (node.first, -node.exponent)], 0
    elif node.kind in (KINDS["abs"], KINDS[RAMP], X_LOG_X):
        yield DEFINITION_WEIGHT, [(k, 1), (node.first, -1)], 0
    elif node.kind != VARIABLE:
        yield DEFINITION_WEIGHT, [(k, 1)], 0
        if node.kind not in (LOG, KINDS[SIGN]):
            yield 1, [(node.first, 1)], 0


def _of_ranges(problem: Factorable) -> Iterator[Equation]:
    for k, (lower, upper) in problem.ranges.items():
        sizes = [math.log2(abs(side)) for side in {lower, upper} if 0 < abs(side) < math.inf]
        # Bounds that are close together and exclude 0 leave no doubt about the size.
        excludes_zero = lower > 0 or upper < 0
        is_bounded = math.isfinite(lower) and math.isfinite(upper)
        is_telling = excludes_zero and is_bounded and max(sizes) - min(sizes) <= ORDINARY
        weight = 1 if k >= problem.size or is_telling else BOUND_WEIGHT
        for size in sizes:
            yield weight, [(k, 1)], size


def least_squares(equations: list[Equation], unknowns: int) -> Floats:
    """The logarithms that fit the equations best. One that they leave open is 0."""
    entries = [
        (row, k, weight * factor)
        for row, (weight, factors, _) in enumerate(equations)
        for k, factor in factors
    ]
    if not entries:
        return np.zeros(unknowns)
    rows, columns, values = zip(*entries, strict=True)
    sides = np.array([weight * side for weight, _, side in equations], dtype=float)
    if len(equations) * unknowns <= MAX_DENSE_ENTRIES:
        dense = np.zeros((len(equations), unknowns))
        np.add.at(dense, (rows, columns), values)
        return np.linalg.solve(dense.T @ dense + RIDGE * np.eye(unknowns), dense.T @ sides)
    matrix = sparse.csc_array((values, (rows, columns)), (len(equations), unknowns), dtype=float)
    normal = matrix.T @ matrix + RIDGE * sparse.eye_array(unknowns)
    return _solve_normal(sparse.csc_array(normal), matrix.T @ sides)


def _solve_normal(normal: sparse.csc_array, sides: Floats) -> Floats:
    """Solve a positive definite system, with its few longest rows eliminated last.

    A long sum gives the matrix a full row. The ordering by minimum degree suits all other rows, but
    takes the square of that one's length. So such rows are set aside, in a Schur complement.
    """
    lengths = np.diff(normal.indptr)
    longest = np.argsort(lengths)[-MAX_FULL_ROWS:]
    full = longest[lengths[longest] > LONG_ROW]
    rest = np.delete(np.arange(len(sides)), full)
    upper = normal[rest]
    # No pivoting is needed, and the default one would fill the factors.
    solver = splu(
        sparse.csc_array(upper[:, rest]),
        permc_spec="MMD_AT_PLUS_A",
        diag_pivot_thresh=0,
        options={"SymmetricMode": True},
    )
    solution = np.zeros(len(sides))
    border = upper[:, full].toarray()
    if len(full):
        reduced = solver.solve(border)
        complement = normal[full][:, full].toarray() - border.T @ reduced
        solution[full] = np.linalg.solve(complement, sides[full] - reduced.T @ sides[rest])
    solution[rest] = solver.solve(sides[rest] - border @ solution[full])
    return solution


def _log2(number: Fraction) -> float:
    return math.log2(abs(number.numerator)) - math.log2(number.denominator)
