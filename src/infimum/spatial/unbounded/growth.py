"""Bounds from the terms that grow fastest, where interval arithmetic meets infinity minus infinity.

On the real line, intervals bound x^4 - 3 x^2 by nothing, and they fail on 1/r^12 - 1/r^6 near r = 0
for the same reason. Yet in both, a positive term outgrows the negative one.

Write the node as a sum of terms c m, where m is a product of powers of magnitudes (`magnitudes`).
Call a term *rising* if it is positive and unbounded on the box, and *sinking* if it is negative and
unbounded. A sinking term -b m is *covered* by rising terms c_j m_j if, throughout the box,

    m <= R m_1^w_1 ... m_n^w_n,    with weights w_j > 0 whose sum W is at most 1.

Let it have the share s of each c_j. The inequality of arithmetic and geometric means then gives

    b m <= sum of s c_j m_j + (1 - W) K,    if  s^W K^(1 - W) >= b R / product of (c_j / w_j)^w_j.

For W < 1 any share will do, with K large enough. For W = 1 this dictates the share. If all sinking
terms are covered and the shares leave something of each c_j, then

    node >= constant + sum of (what is left of c_j) m_j.

That bounds the node from below. And if the node is limited from above, by a constraint or by the
incumbent, it limits each m_j: a variable gets a finite bound, or is kept away from a pole. A limit
on a product of several atoms can do so together with another: if r h <= 9 and r^2 h = 3, then their
quotient gives r >= 1/3.

>>> from infimum.algebra.factorable import Factorable
>>> from infimum.algebra.model import Model
>>> from infimum.algebra.tape import compile_tape
>>> from infimum.spatial.propagation import forward
>>> model = Model()
>>> x = model.variable("x")
>>> model.subject_to(x**4 - 3 * x**2 <= 9)
>>> problem = Factorable(model)
>>> tape, box = compile_tape(problem)
>>> growth, limits = Growth(problem.nodes), {}
>>> forward(tape, box), growth.narrow(growth.on(box), problem.bodies[0], limits)
(True, True)
>>> growth.narrow_atoms(growth.on(box), limits), box[0].round(2).tolist()
(True, [-2.28, 2.28])
"""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import islice
from typing import NamedTuple

from infimum.algebra.factorable import Node
from infimum.algebra.forms import ONE
from infimum.algebra.operators.exp_log import exp_interval, log_interval
from infimum.algebra.registry import PRODUCT
from infimum.algebra.signomials import Atom, Monomial, signomials, times
from infimum.arrays import Floats
from infimum.rigorous.intervals import (
    EMPTY,
    INF,
    NONNEGATIVE,
    Interval,
    add,
    enclosed,
    hull,
    meet,
    multiply,
    negate,
    power,
)
from infimum.spatial.unbounded.magnitudes import UNIT, Enclosure, Magnitudes, magnitude, raised_to

# Tried where no exponents say what the weight must be, as for a power against an exponential.
USUAL_WEIGHTS = (Fraction(1, 4), Fraction(1, 2), ONE)
MAX_CANDIDATES = 12  # rising terms that are tried as the cover of one sinking term
MAX_PAIRS = 300  # of limits on products, whose quotients are tried on one box


class _Cover(NamedTuple):
    weights: dict[Monomial, Fraction]  # w_j, by m_j
    factor: float  # R


class _Floor(NamedTuple):
    """The node is at least `constant` plus these terms, whose coefficients are positive."""

    constant: float
    rising: dict[Monomial, float]


class Growth:
    """Applies the argument above to the nodes of one problem."""

    def __init__(self, nodes: Sequence[Node]) -> None:
        self.nodes = nodes
        self.plain = signomials(nodes, multiply_out=False)
        self.multiplied_out = signomials(nodes, multiply_out=True)
        self._products = [
            k for k, node in enumerate(nodes) if node.kind == PRODUCT and self.plain[k]
        ]

    def on(self, box: Floats) -> Magnitudes:
        """The box, as the methods below take it. This stays valid while the box shrinks."""
        return Magnitudes(self.nodes, self.plain, box)

    def narrow(self, sizes: Magnitudes, node: int, limits: Enclosure | None = None) -> bool:
        """Narrow a node's row of the box, in place. False if it is empty.

        `limits` is given the range of each m_j that the row limits.
        """
        spellings = [self.plain[node]]
        if self.multiplied_out[node] != self.plain[node]:
            spellings.append(self.multiplied_out[node])
        for signomial in spellings:
            terms = sizes.enclosure(signomial)
            for sign in 1, -1:
                signed = terms if sign > 0 else {term: negate(c) for term, c in terms.items()}
                floor = _floor(signed, sizes)
                if floor and not _apply(floor, sign, node, sizes, limits):
                    return False
        return True

    def narrow_atoms(self, sizes: Magnitudes, limits: Enclosure) -> bool:
        """Narrow the box in place, by limits on monomials and on products. False if it is empty."""
        limits = dict(limits)
        for index in self._products:
            size = magnitude(sizes.range_of(Atom(index)))
            if size != NONNEGATIVE:
                coefficient, term = sizes.of_product(index)
                _limit(limits, term, multiply(size, raised_to(coefficient, -ONE)))
        for term, size in [*limits.items(), *islice(_quotients(limits), MAX_PAIRS)]:
            if len(term) == 1:
                [(atom, exponent)] = term
                if not _confine_atom(sizes.box, atom, raised_to(size, 1 / exponent)):
                    return False
        return True


def _limit(limits: Enclosure, term: Monomial, size: Interval) -> None:
    narrower = meet(limits.get(term, NONNEGATIVE), size)
    limits[term] = size if narrower == EMPTY else narrower


def _quotients(limits: Enclosure) -> Iterator[tuple[Monomial, Interval]]:
    """For two products with an atom in common, the range of the quotient that is free of it.

    One of the two must stay away from 0, so that no atom in it can vanish.
    """
    by_atom = defaultdict(list)
    for term in limits:
        if len(term) > 1:
            for atom, _ in term:
                by_atom[atom].append(term)
    for atom, terms in by_atom.items():
        for one in (term for term in terms if limits[term][0] > 0):
            for other in terms:
                exponent = -dict(other)[atom] / dict(one)[atom]
                size = multiply(limits[other], raised_to(limits[one], exponent))
                yield times(other, one, exponent), size


def _apply(
    floor: _Floor, sign: int, node: int, sizes: Magnitudes, limits: Enclosure | None
) -> bool:
    """Narrow the box by a floor under `sign` times the node. False if nothing is left."""
    box, least = sizes.box, _point(floor.constant)
    for term, coefficient in floor.rising.items():
        least = add(least, multiply(_point(coefficient), sizes.size(term)))
    if not _confine(box, node, (least[0], INF) if sign > 0 else (-INF, -least[0])):
        return False
    most = float(box[node, 1] if sign > 0 else -box[node, 0])
    if most == INF or limits is None:
        return True
    room = add(_point(most), _point(-floor.constant))
    for term, coefficient in floor.rising.items():
        _limit(limits, term, (0.0, multiply(room, power(_point(coefficient), -1.0))[1]))
    return True


def _floor(terms: Enclosure, sizes: Magnitudes) -> _Floor | None:
    """The last inequality above, or None if the sinking terms cannot all be covered."""
    constant, rising, sinking = _point(0.0), {}, {}
    for term, (coefficient, _) in terms.items():
        if coefficient == -INF:
            return None
        if coefficient == 0 or sizes.size(term)[1] < INF:
            constant = add(constant, multiply(_point(coefficient), sizes.size(term)))
        elif coefficient > 0:
            rising[term] = coefficient
        else:
            sinking[term] = -coefficient

    covers, candidates = {}, _by_node(rising)
    for term in sorted(sinking, key=_degree, reverse=True):  # the likeliest to fail come first
        if (cover := _cover(term, candidates, sizes)) is None:
            return None
        covers[term] = cover
    return _shared_out(constant, rising, sinking, covers)


def _shared_out(
    constant: Interval,
    rising: dict[Monomial, float],
    sinking: dict[Monomial, float],
    covers: dict[Monomial, _Cover],
) -> _Floor | None:
    """What remains once each sinking term has its shares of the rising ones; None if too little.

    Covers with W = 1 take the shares that they need. The others divide half of what is left, and
    each of them lowers the constant by its (1 - W) K.
    """
    left = dict.fromkeys(rising, 1.0)  # the share of each c_j that no cover has taken
    flexible = {term: cover for term, cover in covers.items() if sum(cover.weights.values()) < 1}
    for term, cover in covers.items():
        if term not in flexible:
            _take(left, cover, _need(sinking[term], cover, rising))
    if min(left.values(), default=1.0) < 0:
        return None
    users = Counter(used for cover in flexible.values() for used in cover.weights)
    portions = {used: left[used] / (2 * count) for used, count in users.items()}
    for term, cover in flexible.items():
        share = min(portions[used] for used in cover.weights)
        total = sum(cover.weights.values(), Fraction(0))
        _take(left, cover, share)
        need = _point(_need(sinking[term], cover, rising))
        k = raised_to(multiply(need, raised_to(_point(share), -total)), ONE / (1 - total))
        constant = add(constant, negate(multiply(enclosed(ONE - total), k)))
    if not constant[0] > -INF:
        return None
    remains = {term: multiply(_point(left[term]), _point(c))[0] for term, c in rising.items()}
    return _Floor(constant[0], {term: c for term, c in remains.items() if c > 0})


def _degree(term: Monomial) -> float:
    return sum(abs(float(exponent)) for _, exponent in term)


def _need(b: float, cover: _Cover, rising: dict[Monomial, float]) -> float:
    """b R / product of (c_j / w_j)^w_j, rounded up."""
    need = multiply(_point(b), _point(cover.factor))
    for term, weight in cover.weights.items():
        quotient = multiply(_point(rising[term]), enclosed(1 / weight))
        need = multiply(need, raised_to(quotient, -weight))
    return need[1]


def _take(left: dict[Monomial, float], cover: _Cover, share: float) -> None:
    for term in cover.weights:
        left[term] = add(_point(left[term]), _point(-share))[0]


def _by_node(rising: dict[Monomial, float]) -> dict[int, list[Monomial]]:
    """The rising terms, listed under each node that they depend on, the simplest first."""
    found = defaultdict(list)
    for term in sorted(rising, key=len):
        for node in {atom.node for atom, _ in term}:
            found[node].append(term)
    return found


def _cover(term: Monomial, rising: dict[int, list[Monomial]], sizes: Magnitudes) -> _Cover | None:
    """A cover by one rising term, or else by one for each node in the term."""
    if whole := _single_cover(term, rising, sizes):
        return whole
    weights: dict[Monomial, Fraction] = defaultdict(Fraction)
    factor = UNIT
    for node in sorted({atom.node for atom, _ in term}):
        part = tuple((atom, exponent) for atom, exponent in term if atom.node == node)
        cover = _Cover({}, sizes.size(part)[1])
        if cover.factor == INF:
            if (single := _single_cover(part, rising, sizes)) is None:
                return None
            cover = single
        factor = multiply(factor, _point(cover.factor))
        for used, weight in cover.weights.items():
            weights[used] += weight
    return _Cover(weights, factor[1]) if 0 < sum(weights.values()) <= 1 else None


def _single_cover(
    term: Monomial, rising: dict[int, list[Monomial]], sizes: Magnitudes
) -> _Cover | None:
    """The cover by one rising term that has the least weight."""
    options = []
    for candidate in _candidates(term, rising):
        for weight in _weights(term, candidate, sizes):
            _, factor = sizes.size(times(term, candidate, -weight))
            if factor < INF:
                options.append((weight, factor, candidate))
                break
    if not options:
        return None
    weight, factor, candidate = min(options, key=lambda option: option[:2])
    return _Cover({candidate: weight}, factor)


def _weights(term: Monomial, candidate: Monomial, sizes: Magnitudes) -> list[Fraction]:
    """The weights worth trying, in order. Among plain powers, the exponents leave only one."""
    own, theirs = dict(term), dict(candidate)
    if any(atom.shape != "itself" for atom in own | theirs):
        ratios = [own.get(atom, 0) / exponent for atom, exponent in candidate]
        return sorted({*USUAL_WEIGHTS, *(ratio for ratio in ratios if 0 < ratio < 1)})
    lowest, highest = Fraction(0), ONE
    for atom in own | theirs:
        if atom not in theirs:
            if _grows(atom, own[atom], sizes):  # and the candidate has nothing to set against it
                return []
            continue
        grows, vanishes = _grows(atom, theirs[atom], sizes), _grows(atom, -theirs[atom], sizes)
        if grows:  # the candidate's factor must be given at least this weight
            lowest = max(lowest, own.get(atom, 0) / theirs[atom])
        if vanishes:  # and at most this one
            highest = min(highest, own.get(atom, 0) / theirs[atom])
    return [lowest] if 0 < lowest <= highest else []


def _grows(atom: Atom, exponent: Fraction, sizes: Magnitudes) -> bool:
    """Whether this power of the atom is unbounded on the box."""
    least, most = magnitude(sizes.range_of(atom))
    return most == INF if exponent > 0 else least == 0


def _candidates(term: Monomial, rising: dict[int, list[Monomial]]) -> Iterator[Monomial]:
    """Those with a node in common come first. Others may have one inside an exponential."""
    seen: set[Monomial] = set()
    for node in [*(atom.node for atom, _ in term), *rising]:
        for candidate in rising.get(node, ()):
            if len(seen) == MAX_CANDIDATES:
                return
            if candidate not in seen:
                seen.add(candidate)
                yield candidate


def _confine_atom(box: Floats, atom: Atom, size: Interval) -> bool:
    """Keep the magnitude of an atom within `size`. False if nothing is left."""
    if atom.shape == "exp":
        return _confine(box, atom.node, log_interval(size))
    if atom.shape == "log":
        size = exp_interval((-size[1], size[1]))
    side = tuple(box[atom.node].tolist())
    size = meet(size, NONNEGATIVE)
    return _confine(box, atom.node, hull(meet(side, size), meet(side, negate(size))))


def _confine(box: Floats, node: int, allowed: Interval) -> bool:
    if not (math.isnan(allowed[0]) or math.isnan(allowed[1])):
        box[node] = max(box[node, 0], allowed[0]), min(box[node, 1], allowed[1])
    return bool(box[node, 0] <= box[node, 1])


def _point(x: float) -> Interval:
    return x, x
