"""The first level of the reformulation-linearization technique (RLT), as redundant nodes.

RLT multiplies constraints with each other, and replaces each product x_i x_j by a new variable
(section 4.2.4 of Locatelli and Schoen's survey). From a'x <= b and the bound x_k >= l it gets

    (b - a'x)(x_k - l) >= 0,

which is linear in the products x_i x_k. Such rows tie products together that McCormick's
inequalities relax one by one, and so they can raise the bound a good deal.

We get them without writing any row. The constraint's body s = a'x is a node with the upper bound
b, so McCormick's inequalities for the product s x_k are exactly those above. It only remains to
tell the relaxation that this product equals its multiplied-out form:

    s x_k = sum over i of a_i (x_i x_k).

That identity holds at every point, so adding it as a constraint changes no solution. The same is
done for each product or square of sums that the model has already.

An identity helps only through products that appear elsewhere too, and each new product makes the
linear program larger. So an identity is left out if too many of its products would be new.
"""

from collections import defaultdict
from fractions import Fraction
from itertools import product

from infimum.algebra.factorable import POWER, Factorable, Node
from infimum.algebra.forms import CONSTANT, ONE, Form
from infimum.algebra.registry import PRODUCT, SUM

# These trade the size of the linear program against its strength.
MAX_TERMS = 150  # of one multiplied-out form
MAX_CONSTRAINT_PRODUCTS = 200
MAX_SQUARES = 200  # of sums; a model with more, as of many distances, keeps them whole
MAX_NEW_NODES = 2000  # from multiplying out the model's own products
# The share of the products in an identity that may be new.
NEW_IN_PRODUCT = 1.0  # for a product of sums that the model has
NEW_IN_SQUARE = 0.7  # for a square, which has a good relaxation as it stands
NEW_IN_CONSTRAINT = 0.5  # for a constraint times a variable
NEW_BEYOND_QUADRATIC = 0.5  # for any of them, if the sums have nonlinear terms


def add_rlt(problem: Factorable) -> None:
    """Add the identities to the problem, in place.

    >>> from infimum.algebra.model import Model
    >>> model = Model()
    >>> x, y = model.variable("x", 0, 1), model.variable("y", 0, 1)
    >>> model.minimize(x * (x + y))
    >>> problem = Factorable(model)
    >>> before = len(problem.nodes)
    >>> add_rlt(problem)
    >>> len(problem.nodes) - before  # x^2, xy, and the sum x^2 + xy - x (x + y) that must be 0
    3
    """
    _expand_existing_products(problem)
    _multiply_constraints(problem)


def _expand_existing_products(problem: Factorable) -> None:
    """Multiply out the products and squares of sums that the model has."""
    nodes = list(problem.nodes)
    squares = {
        index
        for index, node in enumerate(nodes)
        if node.kind == POWER and node.exponent == 2 and nodes[node.first].kind == SUM
    }
    for index, node in enumerate(nodes):
        if len(problem.nodes) > len(nodes) + MAX_NEW_NODES:
            return
        if node.kind == PRODUCT:
            _tie(problem, node.first, node.second, NEW_IN_PRODUCT, index)
        elif index in squares and len(squares) <= MAX_SQUARES:
            _tie(problem, node.first, node.first, NEW_IN_SQUARE, index)


def _multiply_constraints(problem: Factorable) -> None:
    """Multiply each linear constraint by the variables that already multiply one of its own."""
    partners = defaultdict(set)
    for node in problem.nodes:
        if node.kind == PRODUCT:
            partners[node.first].add(node.second)
            partners[node.second].add(node.first)

    added = 0
    for body in _linear_constraints(problem):
        factors = {other for variable in _terms(problem, body) for other in partners[variable]}
        for factor in sorted(factors):
            if added == MAX_CONSTRAINT_PRODUCTS:
                return
            is_variable = factor < problem.size
            if is_variable and _tie(problem, body, factor, NEW_IN_CONSTRAINT):
                added += 1


def _linear_constraints(problem: Factorable) -> list[int]:
    """Their nodes. Equations come first, since their products are equations too, and stronger."""
    equations, inequalities = [], []
    for body in problem.constraints:
        if body in problem.definitions:  # `presolve` has put this one into the others already
            continue
        terms = _terms(problem, body)
        if problem.nodes[body].kind == SUM and terms and max(terms) < problem.size:
            lower, upper = problem.ranges[body]
            if lower == upper:
                equations.append(body)
            else:
                inequalities.append(body)
    return equations + inequalities


def _terms(problem: Factorable, index: int) -> set[int]:
    """The nodes that a sum adds up; for any other node, that node itself."""
    return problem.form_of(index).keys() - {CONSTANT}


def _tie(
    problem: Factorable, left: int, right: int, new_share: float, index: int | None = None
) -> bool:
    """Require the product of two nodes to equal its multiplied-out form, if that is worth it.

    `index` is the product's node, if it has one yet. Returns whether the identity was added.
    """
    left_form, right_form = problem.form_of(left), problem.form_of(right)
    if not 1 < len(left_form) * len(right_form) <= MAX_TERMS:
        return False
    if max(_terms(problem, left) | _terms(problem, right)) >= problem.size:
        new_share = min(new_share, NEW_BEYOND_QUADRATIC)
    expansion = _multiplied_out(problem, left_form, right_form)
    products = [term for term in expansion if isinstance(term, Node)]
    new_products = [node for node in products if node not in problem.position]
    if len(new_products) > new_share * len(products):
        return False

    if index is None:
        index = problem.add(problem.product_node(left, right))
    identity: Form = defaultdict(Fraction)
    identity[index] = -ONE
    for term, coefficient in expansion.items():
        identity[problem.add(term) if isinstance(term, Node) else term] += coefficient
    problem.confine(identity, 0.0, 0.0)
    return True


def _multiplied_out(problem: Factorable, left: Form, right: Form) -> dict[Node | int, Fraction]:
    """The coefficient of each term. A product is a `Node` that the problem may not have yet."""
    expansion: dict[Node | int, Fraction] = defaultdict(Fraction)
    for (i, a), (j, b) in product(left.items(), right.items()):
        if i == CONSTANT:
            expansion[j] += a * b
        elif j == CONSTANT:
            expansion[i] += a * b
        else:
            expansion[problem.product_node(i, j)] += a * b
    return expansion
