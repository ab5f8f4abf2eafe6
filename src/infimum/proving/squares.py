"""A convex quadratic as a sum of squares, which a proof can state as an identity.

McCormick's rows treat each product on its own, and so miss that x^2 - xy + y^2 is convex. But
completing squares, in exact fractions, gives

    x^2 - xy + y^2 = (x - y/2)^2 + 3/4 y^2,

and the tangents of these squares are tangent planes of the whole. So the checker needs no test of
convexity. Elimination stops at a pivot that is only rounding, and what is left stays as products.
"""

from collections import defaultdict
from itertools import combinations_with_replacement

import numpy as np
from flint import fmpq
from scipy.sparse.csgraph import connected_components

from infimum.algebra.factorable import POWER, Factorable, Node
from infimum.algebra.forms import CONSTANT, Form
from infimum.algebra.registry import PRODUCT
from infimum.proofs.values import as_fmpq, as_fraction
from infimum.spatial.relaxation import bounded_sides

MAX_OPERANDS = 1000  # of the products of one sum; their matrix is dense
MAX_ORDER = 60  # of a block; its fractions grow by some 70 bits with each square
MAX_SQUARES = 500
MAX_BITS = 6000  # of a pivot; well within what a proof has room for
NEGLIGIBLE = 1e-10  # an eigenvalue or a pivot, where the diagonal is 1

Matrix = dict[tuple[int, int], fmpq]  # symmetric, by its entries with i <= j


def add_squares(problem: Factorable) -> None:
    """Add an identity for each convex block of the objective and of the constraints, in place."""
    squares = 0
    for body, sign in bounded_sides(problem):
        matrix = _quadratic_part(problem, body, int(sign))
        for block in _convex_blocks(matrix):
            squares += len(block)
            if squares > MAX_SQUARES:
                return
            pairs = combinations_with_replacement(block, 2)
            _complete_squares(problem, {pair: matrix.get(pair, fmpq(0)) for pair in pairs}, block)


def _quadratic_part(problem: Factorable, body: int, sign: int) -> Matrix:
    """The matrix of the products and squares in a sum, times the sign that should be convex."""
    matrix = {}
    for k, c in problem.form_of(body).items():
        node, factor = problem.nodes[k], sign * as_fmpq(c)
        if k != CONSTANT and node.kind == PRODUCT:
            matrix[node.first, node.second] = factor / 2
        elif k != CONSTANT and node.kind == POWER and node.exponent == 2:
            matrix[node.first, node.first] = factor
    return matrix


def _convex_blocks(matrix: Matrix) -> list[list[int]]:
    """The operands of each connected block that has a product and looks positive semidefinite."""
    operands = np.array(sorted({k for pair in matrix for k in pair}))
    has_candidate = any(i != j and matrix.get((i, i), 0) > 0 for i, j in matrix)
    if not has_candidate or len(operands) > MAX_OPERANDS:
        return []
    rough = np.zeros((len(operands), len(operands)))
    rows, columns = np.searchsorted(operands, list(matrix)).T
    rough[rows, columns] = rough[columns, rows] = [float(c) for c in matrix.values()]
    count, labels = connected_components(rough != 0, directed=False)
    blocks = []
    for members in (np.flatnonzero(labels == label) for label in range(count)):
        block = rough[np.ix_(members, members)]
        if 1 < len(members) <= MAX_ORDER and (block.diagonal() > 0).all():
            scales = np.sqrt(block.diagonal())
            balanced = block / scales / scales[:, None]
            if np.isfinite(balanced).all() and np.linalg.eigvalsh(balanced)[0] > -NEGLIGIBLE:
                blocks.append(operands[members].tolist())
    return blocks


def _complete_squares(problem: Factorable, matrix: Matrix, operands: list[int]) -> None:
    """Require that the quadratic, less its squares and less what is left of it, is 0."""
    identity: dict[Node, fmpq] = defaultdict(fmpq)
    rest, left = dict(matrix), list(operands)
    while left:
        k = max(left, key=lambda j: float(rest[j, j] / matrix[j, j]))
        pivot = rest[k, k]
        if not float(pivot / matrix[k, k]) > NEGLIGIBLE or pivot.height_bits() > MAX_BITS:
            break
        column = {j: rest.pop((min(j, k), max(j, k))) / pivot for j in left}
        left.remove(k)
        for i, j in combinations_with_replacement(left, 2):
            rest[i, j] -= pivot * column[i] * column[j]
        base = problem.node_of({j: as_fraction(c) for j, c in column.items()})
        identity[problem.product_node(base, base)] -= pivot
    for (i, j), entry in matrix.items():
        count = 1 if i == j else 2
        identity[problem.product_node(i, j)] += count * (entry - rest.get((i, j), 0))
    form: Form = {problem.add(node): as_fraction(c) for node, c in identity.items() if c}
    problem.confine(form, 0.0, 0.0)
