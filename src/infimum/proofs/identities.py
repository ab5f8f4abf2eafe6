"""The reason "identity": a term is 0 at every feasible point, because it multiplies out to nothing.

This lets a proof tie terms together that the model keeps apart. For example, with the constraint
s = x + y <= 1, the identity s z - x z - y z = 0 and McCormick's rows for s z give the product of
that constraint with a bound of z.

Sums, products, small whole powers and x log x are multiplied out. So is the logarithm of a product
or a power of positive terms. Whatever remains, such as a variable or a sine, is an *atom*.
"""

from flint import fmpq

from infimum.proofs.boxes import Box, Finding
from infimum.proofs.functions import X_LOG_X
from infimum.proofs.terms import ONE, ZERO, Terms
from infimum.proofs.values import Flaw, index, rational, short

MAX_DEGREE = 32
MAX_WORK = 5_000_000  # products of two monomials, for all identities of a proof together
BITS_PER_WORK = 500  # a product with a long coefficient counts as several

# A quantity is the number k of a term, or ~k for the logarithm of that term.
Monomial = tuple[int, ...]  # the atoms that it multiplies, in order
Polynomial = dict[Monomial, fmpq]
Definition = list[tuple[fmpq, tuple[int, ...]]]  # summands: a factor, and quantities to multiply


class Identity(Finding):
    """The term with the number `argument` is 0."""

    def __init__(self, box: Box, argument: object) -> None:
        self.number = index(argument, len(box.lower))
        if not box.once(Polynomials).is_zero(self.number):
            raise Flaw(f"{box.name(self.number)} does not multiply out to 0")

    def excludes(self, k: int, start: float, end: float) -> bool:
        return k == self.number and not start < 0 < end


class Polynomials:
    """The polynomials of the quantities that the identities of one proof have needed so far."""

    def __init__(self, terms: Terms) -> None:
        self._terms = terms
        self._known: dict[int, Polynomial] = {}
        self._work = 0

    def is_zero(self, k: int) -> bool:
        """Whether term k multiplies out to 0. Terms nest too deeply for recursion."""
        pending = [k]
        while pending:
            quantity = pending.pop()
            if quantity in self._known:
                continue
            definition = _definition(self._terms, quantity)
            if definition is None:
                self._known[quantity] = {(quantity,): ONE}
            elif missing := [j for _, parts in definition for j in parts if j not in self._known]:
                pending += [quantity, *missing]
            else:
                self._known[quantity] = self._multiplied_out(definition)
        return not self._known[k]

    def _multiplied_out(self, definition: Definition) -> Polynomial:
        total: Polynomial = {}
        for factor, parts in definition:
            product: Polynomial = {(): factor} if factor else {}
            for part in parts:
                product = self._product(product, self._known[part])
            for monomial, c in product.items():
                total[monomial] = short(total.get(monomial, ZERO) + c)
        return {monomial: c for monomial, c in total.items() if c}

    def _product(self, left: Polynomial, right: Polynomial) -> Polynomial:
        self._count(len(left) * len(right))  # beforehand, so that a refusal comes at once
        product: Polynomial = {}
        for first, a in left.items():
            for second, b in right.items():
                monomial = tuple(sorted(first + second))
                if len(monomial) > MAX_DEGREE:
                    raise Flaw(f"the identity is too large: its degree exceeds {MAX_DEGREE}")
                c = product[monomial] = short(product.get(monomial, ZERO) + a * b)
                self._count(c.height_bits() // BITS_PER_WORK)
        return product

    def _count(self, work: int) -> None:
        self._work += work
        if self._work > MAX_WORK:
            raise Flaw(f"the identities are too large: they take over {MAX_WORK:,} products")


def _definition(terms: Terms, quantity: int) -> Definition | None:
    """A quantity as a sum of multiples of products of others, or None for an atom."""
    is_logarithm = quantity < 0
    term = terms.all[~quantity if is_logarithm else quantity]
    operands, p = term.operands, term.exponent
    if is_logarithm:
        if term.operator not in ("*", "^") or not terms.positive.issuperset(operands):
            return None
        return [(rational(p) if term.operator == "^" else ONE, (~k,)) for k in operands]
    if term.operator == "+":
        summands = [(c, (k,)) for k, c in zip(operands, term.factors, strict=True)]
        return [(fmpq(term.constant), ()), *summands]
    if term.operator == "*":
        return [(ONE, operands)]
    if term.operator == "^" and p.is_integer() and 0 < p <= MAX_DEGREE:
        return [(ONE, operands * int(p))]
    if term.operator == "log":
        return [(ONE, (~operands[0],))]
    if term.operator == X_LOG_X:
        return [(ONE, (operands[0], ~operands[0]))]
    return None
