"""The checker's terms as a problem for the search, with identities that strengthen its relaxation.

The search numbers its nodes as the checker numbers its terms, and so needs no translation. It does
without the rewritings of `algebra.rewriting`, which the checker does not know.
"""

from collections.abc import Iterator
from contextlib import suppress
from typing import Any

import numpy as np
from flint import fmpq

from infimum.algebra.factorable import POWER, Factorable, Node
from infimum.algebra.forms import CONSTANT
from infimum.algebra.model import Model
from infimum.algebra.registry import FUNCTIONS, KINDS, PRODUCT, SUM, VARIABLE
from infimum.algebra.scaling import extended_units, fitted_units, node_units
from infimum.algebra.tape import compile_tape
from infimum.errors import InputError
from infimum.proofs.identities import Polynomials
from infimum.proofs.terms import Term, Terms
from infimum.proofs.values import MAX_WRITTEN_BITS, REALS, Flaw, as_fmpq, as_fraction
from infimum.proving.squares import add_squares
from infimum.spatial.integers.logarithms import add_logarithms
from infimum.spatial.propagation import natural_extension
from infimum.spatial.rlt import add_rlt


class Lifting(Factorable):
    """A `Factorable` whose nodes are the terms of a proof.

    Attributes:
        tape: All nodes, for the kernels.
        box: The ranges with which the checker begins.
        whole: Marks the nodes whose ranges the checker rounds inwards.
        identities: The nodes that the checker can show to be 0.

    Raises:
        InputError: If the model has an operator that the checker does not know, or a
            coefficient that is too long for it.
    """

    def __init__(self, model: Model) -> None:
        super().__init__(Model())  # the nodes are not its own, but the checker's
        try:
            self.terms = terms = Terms(model)
        except Flaw as flaw:
            raise InputError(f"no proof can be written for this model: {flaw}") from None
        self.size, self.objective = len(model.variables), terms.objective
        self.nodes = [_node(k, term) for k, term in enumerate(terms.all)]
        self.position = {node: k for k, node in enumerate(self.nodes)}
        self.ranges = {}
        for k, (lower, upper) in terms.ranges:
            known_lower, known_upper = self.ranges.get(k, REALS)
            self.ranges[k] = max(known_lower, lower), min(known_upper, upper)
        self.constraints = [k for k in self.ranges if k >= self.size]
        units = node_units(self)
        units = fitted_units(units, natural_extension(*compile_tape(self, units)))

        self.identities = self._add_identities(model)
        _expect_short_coefficients(terms)
        self.tape, self.box = compile_tape(self, extended_units(units, self))
        self.whole = np.array(terms.whole, dtype=bool)

    def _add_identities(self, model: Model) -> list[int]:
        """Add the nodes of redundant constraints, and return those that are provably 0.

        The plain search's methods confine each such node to a range. Here the ranges are put back,
        as the checker starts without them, and a step at the root has to prove each.
        """
        stated = dict(self.ranges)
        add_squares(self)
        add_rlt(self)
        if model.integers:
            add_logarithms(self)
        for node in self.nodes[len(self.terms.all) :]:
            self.terms.declare(_term(node))
        confined = [k for k, sides in self.ranges.items() if sides != stated.get(k)]
        self.ranges = stated
        return list(_provable(confined, Polynomials(self.terms)))

    def declarations(self) -> Iterator[list[Any]]:
        """The lines that declare the terms."""
        for k, term in enumerate(self.terms.all[self.size :], start=self.size):
            arguments: list[Any] = list(term.operands)
            if term.operator == "+":
                summands = zip(term.operands, map(spelled, term.factors), strict=True)
                arguments = [list(summands), spelled(fmpq(term.constant))]
            elif term.operator == "^":
                arguments.append(term.exponent)
            yield ["term", k, term.operator, *arguments]


def spelled(number: fmpq) -> float | str:
    """A double if there is one of this value, and otherwise p/q."""
    p, q = int(number.p), int(number.q)
    with suppress(OverflowError):
        if (nearest := p / q).as_integer_ratio() == (p, q):
            return nearest
    return str(number)


def _expect_short_coefficients(terms: Terms) -> None:
    numbers = [fmpq(c) for term in terms.all for c in (*term.factors, term.constant)]
    if any(number.height_bits() > MAX_WRITTEN_BITS for number in numbers):
        raise InputError(f"a proof has no room for coefficients of over {MAX_WRITTEN_BITS:,} bits")


def _provable(candidates: list[int], polynomials: Polynomials) -> Iterator[int]:
    """Those of the candidates that the checker can show to be 0."""
    for k in candidates:
        with suppress(Flaw):  # it is too large for the checker
            if polynomials.is_zero(k):
                yield k


def _node(k: int, term: Term) -> Node:
    if term.operator == "variable":
        return Node(VARIABLE, k)
    if term.operator == "+":
        pairs = [(CONSTANT, fmpq(term.constant)), *zip(term.operands, term.factors, strict=True)]
        return Node(SUM, terms=tuple((j, as_fraction(c)) for j, c in pairs if c))
    if term.operator == "*":
        return Node(PRODUCT, term.operands[0], term.operands[1])
    return Node(KINDS[term.operator], term.operands[0], exponent=term.exponent)


def _term(node: Node) -> Term:
    if node.kind == SUM:
        form = {j: as_fmpq(c) for j, c in node.terms}
        constant = form.pop(CONSTANT, fmpq(0))
        return Term("+", tuple(form), factors=tuple(form.values()), constant=constant)
    if node.kind == PRODUCT:
        return Term("*", (node.first, node.second))
    exponent = node.exponent if node.kind == POWER else 0.0
    return Term(FUNCTIONS[node.kind].name, (node.first,), exponent)
