"""A convex quadratic as a sum of squares, so that tangents describe it without any split.

McCormick's rows relax x'Qx one product at a time, which is weak, and takes n^2 columns. So each sum
that is the objective or has a finite side is searched for *blocks*: sets of nodes that its products
connect. If the matrix of a block is positive semidefinite, `rigorous.squares` gives

    x'Qx >= sum of (l_i'x)^2 + sum of d_j x_j^2.

Each l_i'x and its square become nodes, and the inequality a redundant constraint. A few tangents to
each of n squares combine to exponentially many planes below the whole form, which makes them far
better than tangents to the form itself. For an integer x_j much of the curvature is left in d_j, as
its square has secants, which are stronger than tangents.

A sum is *replaced* if its blocks are dense and only their convex side matters. Then the new
inequality says all that the relaxation needs, and the sum's own row and products can be left out.
"""

from collections import Counter
from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from infimum.algebra.factorable import POWER, Factorable, Node
from infimum.algebra.forms import CONSTANT, Form
from infimum.algebra.registry import PRODUCT, SUM
from infimum.arrays import Bools, Floats, Ints
from infimum.clock import watched
from infimum.rigorous.squares import squares_below
from infimum.spatial.relaxation import Side

MIN_ORDER, MAX_ORDER = 4, 200  # of a block; a smaller one has tangents enough from `relaxation`
MAX_ENTRIES = 50_000  # of all blocks together
DENSE = 2  # products for each node of a block, from which on they cost more than they gain
INTEGER_SHARE = 0.9  # of the least curvature, which stays with the square of an integer
BLOCKS_PER_LOOK = 20  # at the clock; each takes about a millisecond


class Block(NamedTuple):
    """Terms of a sum that add up to at least |factor' x|^2 + rest' x^2, for the nodes x."""

    terms: list[int]
    nodes: Ints
    factor: Floats
    rest: Floats


class ConvexSum(NamedTuple):
    """A node whose multiple by `sign` is pressed down, and its convex blocks."""

    node: int
    sign: float
    blocks: list[Block]
    is_replaced: bool


def convex_sums(problem: Factorable, sides: list[Side], integer: Bools) -> list[ConvexSum]:
    """Those of the sides that have a convex block. `integer` marks the variables that are."""
    operands = {k for node in problem.nodes for k in node.operands}
    counts = Counter(node for node, _ in sides)
    found, entries = [], 0
    for node, sign in watched(sides, BLOCKS_PER_LOOK):
        if problem.nodes[node].kind != SUM or entries > MAX_ENTRIES:
            continue
        if blocks := _convex_blocks(problem, node, sign, integer):
            order = sum(len(block.nodes) for block in blocks)
            products = sum(len(block.terms) for block in blocks) - order
            is_replaced = products >= DENSE * order and counts[node] == 1 and node not in operands
            found.append(ConvexSum(node, sign, blocks, is_replaced))
            entries += sum(block.factor.size for block in blocks)
    return found


def add_squares(problem: Factorable, convex: ConvexSum, integer: Bools) -> None:
    """Require the sum to be at least its other terms plus the squares, in place."""
    sign = Fraction(convex.sign)
    covered = {term for block in convex.blocks for term in block.terms}
    form: Form = {k: -sign * c for k, c in problem.nodes[convex.node].terms if k not in covered}
    form[convex.node] = sign
    for block in watched(convex.blocks, BLOCKS_PER_LOOK):
        for base, weight in _squares_of(block, integer):
            multiple = Fraction(1)
            if len(base) == 1:  # so that it shares the node of the variable's own square
                [(k, multiple)] = base.items()
                base = {k: Fraction(1)}
            square = problem.add(Node(POWER, problem.node_of(base), exponent=2.0))
            form[square] = form.get(square, Fraction(0)) - Fraction(weight) * multiple**2
    problem.confine(form, 0.0, np.inf)


def _squares_of(block: Block, integer: Bools) -> Iterator[tuple[Form, float]]:
    """The forms to square, each with its weight. A positive d_j is kept only for an integer."""
    nodes = block.nodes.tolist()
    for column in block.factor.T.tolist():
        yield {k: Fraction(c) for k, c in zip(nodes, column, strict=True) if c}, 1.0
    for k, weight in zip(nodes, block.rest.tolist(), strict=True):
        if weight < 0 or (k < len(integer) and integer[k]):
            yield {k: Fraction(1)}, weight


def is_true_product(problem: Factorable, node: Node) -> bool:
    """False also for (0 x) y, which a matrix with zeros leaves behind."""
    return node.kind == PRODUCT and all(problem.form_of(k) for k in node.operands)


def _quadratic_terms(problem: Factorable, node: int) -> Iterator[tuple[int, int, int, float]]:
    """Each product and square in a sum: its node, its two factors and its coefficient."""
    for k, coefficient in problem.nodes[node].terms:
        if k == CONSTANT:
            continue
        term = problem.nodes[k]
        if is_true_product(problem, term):
            yield k, term.first, term.second, float(coefficient)
        elif term.kind == POWER and term.exponent == 2:
            yield k, term.first, term.first, float(coefficient)


def _convex_blocks(problem: Factorable, node: int, sign: float, integer: Bools) -> list[Block]:
    """The blocks of `sign` times a sum that are positive semidefinite, and of a fitting order."""
    entries = [(k, u, v, sign * c) for k, u, v, c in _quadratic_terms(problem, node)]
    squares = sum(u == v and coefficient > 0 for _, u, v, coefficient in entries)
    if squares < MIN_ORDER or squares == len(entries):
        return []
    terms, left, right, coefficients = map(np.array, zip(*entries, strict=True))
    nodes, places = np.unique([left, right], return_inverse=True)
    rows, columns = places.reshape(2, -1)
    half = sparse.csr_array((coefficients / 2, (rows, columns)), shape=(len(nodes), len(nodes)))
    _, block_of = connected_components(half, directed=False)
    orders, blocks = np.bincount(block_of), []
    has_fitting_order = (orders >= MIN_ORDER) & (orders <= MAX_ORDER)
    for block in watched(np.flatnonzero(has_fitting_order), BLOCKS_PER_LOOK):
        members = np.flatnonzero(block_of == block)
        matrix = half[members][:, members].toarray()
        shares = [INTEGER_SHARE if k < problem.size and integer[k] else 0.0 for k in nodes[members]]
        if (found := squares_below(matrix + matrix.T, np.array(shares))) is not None:
            blocks.append(Block(terms[block_of[rows] == block].tolist(), nodes[members], *found))
    return blocks
