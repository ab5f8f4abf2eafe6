"""How large the terms of a signomial are on a box that may reach infinity or a pole.

On a box, a signomial of `infimum.algebra.signomials` is enclosed by terms

    C |a_1|^p_1 ... |a_n|^p_n,

in which the interval C has taken in all signs, and all atoms that stay within moderate factors.
The atoms that are left can come near 0 or grow large. Two rules let them be compared.

* An atom that is itself a sum is replaced by its leading term, if it has one. For x >= 10, the
  quotient (1 + x^2) / x^2 lies in [1, 1.01], so 1 + x^2 is enclosed by [1, 1.01] x^2. Likewise
  a function with f(0) = 0 is its operand times a slope, by the mean value theorem.
* A power and an exponential of one node are taken together, as s^p exp(q s). So are a power and a
  logarithm, with s = log x. The logarithm of this product, p log s + q s, is concave for p > 0,
  and so has its extremes at the ends of the range or at s = -p / q.

All intervals are rounded outwards.
"""

from collections.abc import Sequence
from fractions import Fraction

from infimum.algebra.factorable import Node
from infimum.algebra.forms import CONSTANT, ONE
from infimum.algebra.functions import function_derivatives
from infimum.algebra.operators.exp_log import exp_interval, log_interval
from infimum.algebra.operators.log_one_plus_exp import SOFT_RAMP
from infimum.algebra.operators.min_max import RAMP
from infimum.algebra.registry import KINDS
from infimum.algebra.signomials import Atom, Monomial, Signomial, monomial, times
from infimum.arrays import Floats
from infimum.rigorous.intervals import (
    EMPTY,
    INF,
    NONNEGATIVE,
    REALS,
    Interval,
    add,
    enclosed,
    hull,
    meet,
    multiply,
    negate,
    power,
)

Enclosure = dict[Monomial, Interval]  # the coefficient of each product of magnitudes
Term = tuple[Interval, Monomial]

THROUGH_ZERO = {KINDS[name] for name in ("sin", "tan", "asin", "atan", "tanh", "asinh", "atanh")}
UNIT = (1.0, 1.0)
NO_ATOMS: Monomial = ()  # the empty product
MODERATE = 1e3  # an atom whose magnitude varies by no more than this factor joins the coefficient
MAX_DEPTH = 20  # of sums within atoms whose leading terms are looked for


def magnitude(a: Interval) -> Interval:
    """The range of |x|."""
    return max(a[0], -a[1], 0.0), max(-a[0], a[1])


def raised_to(a: Interval, exponent: Fraction) -> Interval:
    """The range of x^p for x >= 0. It is monotone in p, so p need not be a double."""
    if exponent == 1:
        return a
    low, high = enclosed(exponent)
    found = power(a, low) if low == high else hull(power(a, low), power(a, high))
    return NONNEGATIVE if found[0] > found[1] else found


class Magnitudes:
    """Encloses signomials on one box.

    Args:
        nodes: Those of the problem.
        plain: Their signomials, not multiplied out.
        box: A row for each node.
    """

    def __init__(self, nodes: Sequence[Node], plain: Sequence[Signomial], box: Floats) -> None:
        self.nodes = nodes
        self.plain = plain
        self.box = box
        self._ranges: dict[Atom, Interval] = {}
        self._orders: dict[Atom, Term] = {}
        self._sizes: dict[Monomial, Interval] = {}
        self._depth = 0

    def enclosure(self, signomial: Signomial) -> Enclosure:
        """Terms whose sum holds the signomial's value at each point of the box."""
        found: Enclosure = {}
        for term, factor in signomial.items():
            coefficient, rest = self._reduced(term)
            coefficient = multiply(multiply(coefficient, enclosed(factor)), self._sign(term))
            found[rest] = add(found[rest], coefficient) if rest in found else coefficient
        return found

    def size(self, term: Monomial) -> Interval:
        """The range of a product of magnitudes."""
        if term not in self._sizes:
            self._sizes[term] = meet(self._factor_by_factor(term), self._pair_by_pair(term))
        return self._sizes[term]

    def of_product(self, index: int) -> Term:
        """The magnitude of a node that has one term, as a positive interval times a monomial."""
        [(term, factor)] = self.plain[index].items()
        coefficient, rest = self._reduced(term)
        return multiply(coefficient, enclosed(abs(factor))), rest

    def range_of(self, atom: Atom) -> Interval:
        """The range of an atom, with its sign."""
        if atom not in self._ranges:
            found = UNIT if atom.node == CONSTANT else tuple(self.box[atom.node].tolist())
            if atom.shape == "exp":
                found = exp_interval(found)
            elif atom.shape == "log":
                found = log_interval(magnitude(found))
            self._ranges[atom] = REALS if found[0] > found[1] else found
        return self._ranges[atom]

    def _sign(self, term: Monomial) -> Interval:
        sign = UNIT
        for atom, exponent in term:
            lower, upper = self.range_of(atom)
            if exponent % 2 == 1 and lower < 0:
                sign = negate(sign) if upper <= 0 else (-1.0, 1.0)
        return sign

    def _reduced(self, term: Monomial) -> Term:
        """The magnitude of a monomial, with each atom replaced by its order."""
        coefficient, rest = UNIT, NO_ATOMS
        for atom, exponent in term:
            own, leading = self._order(atom)
            if not leading and atom.shape == "exp":  # in one step, lest it overflow on the way
                own = exp_interval(multiply(self.range_of(Atom(atom.node)), enclosed(exponent)))
            else:
                own = raised_to(own, exponent)
            coefficient, rest = multiply(coefficient, own), times(rest, leading, exponent)
        return coefficient, rest

    def _order(self, atom: Atom) -> Term:
        """The magnitude of an atom, as a positive interval times the simplest monomial."""
        if atom not in self._orders:
            least, most = magnitude(self.range_of(atom))
            found = None
            if 0 < least <= most <= MODERATE * least < INF:
                found = (least, most), NO_ATOMS
            elif self._depth < MAX_DEPTH and atom.shape != "exp":
                self._depth += 1
                found = self._of_log(atom.node) if atom.shape == "log" else self._of_node(atom.node)
                self._depth -= 1
            self._orders[atom] = found or (UNIT, monomial(atom))
        return self._orders[atom]

    def _of_node(self, index: int) -> Term | None:
        """The order of a node by the first rule above, or None if that finds no simpler one."""
        node, signomial = self.nodes[index], self.plain[index]
        operand = self.range_of(Atom(node.first))
        if node.kind == KINDS["abs"] or (node.kind == KINDS[RAMP] and operand[0] >= 0):
            return self._order(Atom(node.first))
        if node.kind == KINDS[SOFT_RAMP] and operand[0] >= 1:  # there x <= log(1 + exp x) <= x + 1
            coefficient, leading = self._order(Atom(node.first))
            return multiply(coefficient, add(UNIT, (0.0, power(operand, -1.0)[1]))), leading
        if node.kind in THROUGH_ZERO:
            slopes, _ = function_derivatives(node.kind, 0.0, hull(operand, (0.0, 0.0)))
            coefficient, leading = self._order(Atom(node.first))
            is_proportional = 0 < slopes[0] <= slopes[1] < INF
            return (multiply(coefficient, slopes), leading) if is_proportional else None
        if len(signomial) != 1:
            return self._leading(self.enclosure(signomial))
        return None if monomial(Atom(index)) in signomial else self.of_product(index)

    def _leading(self, terms: Enclosure) -> Term | None:
        """The term of which the whole sum is a multiple that is bounded, and never near 0."""
        for candidate, own in terms.items():
            if magnitude(own)[0] == 0:
                continue
            quotient = (0.0, 0.0)
            for term, coefficient in terms.items():
                share = multiply(coefficient, self.size(times(term, candidate, -ONE)))
                quotient = add(quotient, share)
                if magnitude(quotient)[1] == INF:
                    break
            least, most = magnitude(quotient)
            if least > 0 and most < INF:
                return (least, most), candidate
        return None

    def _of_log(self, index: int) -> Term | None:
        """If the node is C |a|^p, its logarithm is log |a| times p + log C / log |a|."""
        coefficient, leading = self._order(Atom(index))
        if len(leading) != 1:
            return None
        [(base, exponent)] = leading
        if base == Atom(index) or base.shape == "log":
            return None
        logarithm = Atom(base.node, "log" if base.shape == "itself" else "itself")
        rest = multiply(log_interval(coefficient), power(self.range_of(logarithm), -1.0))
        least, most = magnitude(add(enclosed(exponent), rest))
        if not 0 < least <= most < INF:
            return None
        own, leading = self._order(logarithm)
        return multiply((least, most), own), leading

    def _factor_by_factor(self, term: Monomial) -> Interval:
        found = UNIT
        for atom, exponent in term:
            found = multiply(found, raised_to(magnitude(self.range_of(atom)), exponent))
        return found

    def _pair_by_pair(self, term: Monomial) -> Interval:
        """Each exponential and logarithm is taken together with the power of its argument."""
        found, rest = UNIT, term
        for atom, exponent in term:
            if atom.shape == "itself":
                continue
            # The node's magnitude is C |base|^k, so a power of the base is one of the node.
            coefficient, leading = self._order(Atom(atom.node))
            if len(leading) != 1:
                continue
            [(base, k)] = leading
            if base.shape != "itself" or not {atom, base} <= dict(rest).keys():
                continue
            p = dict(rest)[base] / k
            if atom.shape == "exp":
                pair = _power_times_exp(self.range_of(Atom(atom.node)), p, exponent)
            else:
                pair = _power_times_exp(self.range_of(atom), exponent, p)
            found = multiply(found, multiply(pair, raised_to(coefficient, -p)))
            rest = tuple(factor for factor in rest if factor[0] not in (atom, base))
        return NONNEGATIVE if rest == term else multiply(found, self._factor_by_factor(rest))


def _power_times_exp(s: Interval, p: Fraction, q: Fraction) -> Interval:
    """The range of |s|^p exp(q s)."""
    found = EMPTY
    for side, rate in (s, q), (negate(s), -q):
        if side[1] > 0 or side == (0.0, 0.0):
            found = hull(found, _on_positive_side((max(side[0], 0.0), side[1]), p, rate))
    return found


def _on_positive_side(s: Interval, p: Fraction, q: Fraction) -> Interval:
    """The range of s^p exp(q s) for s >= 0."""
    if p * q > 0:  # both factors move the same way
        return multiply(raised_to(s, p), exp_interval(multiply(enclosed(q), s)))
    if p < 0:
        return raised_to(_on_positive_side(s, -p, -q), -ONE)
    found = EMPTY
    for place in (s[0], s[0]), (s[1], s[1]), meet(s, enclosed(-p / q)):
        if place[1] == 0 or place == (INF, INF):
            found = hull(found, (0.0, 0.0))
        elif place != EMPTY:
            growth, decay = multiply(enclosed(p), log_interval(place)), multiply(enclosed(q), place)
            found = hull(found, exp_interval(add(growth, decay)))
    return found
