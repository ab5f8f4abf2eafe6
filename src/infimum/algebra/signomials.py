"""Nodes written as signomials: sums of products of powers, with exact coefficients.

The factors of a product are powers of *atoms*. An atom is a node that is not taken further apart,
or the exponential of a node, or the logarithm of its magnitude. For example,

    x (x - 3) / y + exp(2 x) log y    becomes    x^2 y^-1 - 3 x y^-1 + (exp x)^2 (log y).

The identity holds wherever the node is defined. In this form one can see which term grows fastest,
which `infimum.spatial.unbounded.growth` needs. An exponent that is not whole is given only to an
atom that cannot be negative where the node is defined.

>>> from infimum.algebra.factorable import Factorable
>>> from infimum.algebra.model import Model
>>> model = Model()
>>> x = model.variable("x")
>>> model.minimize((x + 1) ** 2 - x * x)
>>> problem = Factorable(model)
>>> found = signomials(problem.nodes, multiply_out=True)[problem.objective]
>>> found == {monomial(Atom(0)): 2, (): 1}
True
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import product
from typing import Literal, NamedTuple

from infimum.algebra.factorable import LOG, POWER, X_LOG_X, Node
from infimum.algebra.forms import CONSTANT, ONE, Terms, bits
from infimum.algebra.registry import KINDS, PRODUCT, SUM

EXP, SINH, COSH = KINDS["exp"], KINDS["sinh"], KINDS["cosh"]
MAX_TERMS = 200  # of a product that is multiplied out, or of a sum within a sum
MAX_DEGREE = 12  # of a power that is multiplied out
MAX_BITS = 800  # of a coefficient in a product, which so stays within the range of doubles


class Atom(NamedTuple):
    """A node itself, its exponential, or the logarithm of its magnitude."""

    node: int  # CONSTANT stands for the number 1
    shape: Literal["itself", "exp", "log"] = "itself"


Monomial = tuple[tuple[Atom, Fraction], ...]  # atoms in order, each with its exponent
Signomial = Terms[Monomial]


def monomial(atom: Atom, exponent: Fraction = ONE) -> Monomial:
    """A power of one atom."""
    return ((atom, exponent),)


def times(left: Monomial, right: Monomial, exponent: Fraction = ONE) -> Monomial:
    """The product of `left` and a power of `right`."""
    exponents = dict(left)
    for atom, own in right:
        exponents[atom] = exponents.get(atom, 0) + own * exponent
    return tuple(sorted((atom, own) for atom, own in exponents.items() if own))


def signomials(nodes: Sequence[Node], multiply_out: bool) -> list[Signomial]:
    """The signomial of each node.

    Without `multiply_out`, a sum that is a factor or the base of a power stays an atom. That keeps
    the sign of a square in sight, while multiplying out shows what cancels.
    """
    found: list[Signomial] = []
    for index, node in enumerate(nodes):
        found.append(_signomial(index, node, nodes, found, multiply_out))
    return found


def _signomial(
    index: int, node: Node, nodes: Sequence[Node], found: list[Signomial], multiply_out: bool
) -> Signomial:
    if node.kind == SUM:
        return _collected(
            (term, factor * own)
            for key, factor in node.terms
            for term, own in _summand(key, found).items()
        )
    if node.kind == PRODUCT:
        return _product([node.first, node.second], found, multiply_out)
    if node.kind == POWER:
        return _power(node.first, Fraction(node.exponent), found, multiply_out)
    if node.kind == LOG:
        return {monomial(Atom(node.first, "log")): ONE}
    if node.kind == X_LOG_X:
        logarithm = {monomial(Atom(node.first, "log")): ONE}
        return _multiplied(_product([node.first], found, multiply_out), logarithm)
    if node.kind in (EXP, SINH, COSH):
        return _exponential(node, nodes[node.first])
    return _atom(index)


def _atom(index: int) -> Signomial:
    return {monomial(Atom(index)): ONE}


def _summand(key: int, found: list[Signomial]) -> Signomial:
    if key == CONSTANT:
        return {(): ONE}
    return found[key] if len(found[key]) <= MAX_TERMS else _atom(key)


def _product(factors: list[int], found: list[Signomial], multiply_out: bool) -> Signomial:
    total: Signomial = {(): ONE}
    for index in factors:
        factor = found[index]
        is_simple = len(factor) <= 1 or (multiply_out and len(total) * len(factor) <= MAX_TERMS)
        if not is_simple or _bits(total) + _bits(factor) > MAX_BITS:
            factor = _atom(index)
        total = _multiplied(total, factor)
    return total


def _power(base: int, exponent: Fraction, found: list[Signomial], multiply_out: bool) -> Signomial:
    if exponent.denominator == 1:
        if len(found[base]) == 1:
            [(term, factor)] = found[base].items()
            if abs(factor) == 1 or abs(exponent) * bits(factor) <= MAX_BITS:
                return {times((), term, exponent): factor ** int(exponent)}
        if multiply_out and 0 < exponent <= MAX_DEGREE:
            return _product([base] * int(exponent), found, multiply_out)
    return {monomial(Atom(base), exponent): ONE}


def _exponential(node: Node, operand: Node) -> Signomial:
    """exp, sinh or cosh. The exponential of a sum is the product of those of its terms."""
    terms = operand.terms if operand.kind == SUM else ((node.first, ONE),)
    rising = tuple((Atom(key, "exp"), factor) for key, factor in terms)
    if node.kind == EXP:
        return {rising: ONE}
    sign = 1 if node.kind == COSH else -1
    return _collected([(rising, ONE / 2), (times((), rising, -ONE), sign * ONE / 2)])


def _multiplied(left: Signomial, right: Signomial) -> Signomial:
    pairs = product(left.items(), right.items())
    return _collected((times(one, other), a * b) for (one, a), (other, b) in pairs)


def _collected(terms: Iterable[tuple[Monomial, Fraction]]) -> Signomial:
    total: Signomial = defaultdict(Fraction)
    for term, factor in terms:
        total[term] += factor
    return {term: factor for term, factor in total.items() if factor}


def _bits(signomial: Signomial) -> int:
    return max(map(bits, signomial.values()), default=0)
