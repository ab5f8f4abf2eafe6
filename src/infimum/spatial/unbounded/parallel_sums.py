"""Sums that differ only by a factor and a constant, and so bound one another.

If x and y are unbounded, a limit on x - y says nothing of either, and propagation cannot carry it
over to 3 y - 3 x + 1. Here that is done directly.
"""

from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from infimum.algebra.factorable import Node
from infimum.algebra.forms import CONSTANT
from infimum.arrays import Floats
from infimum.rigorous.intervals import REALS, add, enclosed, meet, multiply, negate


class Member(NamedTuple):
    """A node that is factor s + constant, where s is the same for its whole family."""

    node: int
    factor: Fraction
    constant: Fraction


def families(nodes: Sequence[Node], unbounded: Sequence[bool]) -> list[list[Member]]:
    """The groups of such sums, among those with two or more terms that are marked unbounded."""
    found = defaultdict(list)
    for index, node in enumerate(nodes):
        terms = [(key, factor) for key, factor in node.terms if key != CONSTANT]
        if sum(unbounded[key] for key, _ in terms) > 1:
            first, constant = terms[0][1], dict(node.terms).get(CONSTANT, Fraction(0))
            shared = tuple((key, factor / first) for key, factor in terms)
            found[shared].append(Member(index, first, constant))
    return [family for family in found.values() if len(family) > 1]


def narrow_family(family: list[Member], box: Floats) -> bool:
    """Narrow each member to what the others allow, in place. False if nothing is left."""
    shared = REALS
    for node, factor, constant in family:
        rest = add(tuple(box[node].tolist()), negate(enclosed(constant)))
        shared = meet(shared, multiply(rest, enclosed(1 / factor)))
    if shared[0] > shared[1]:
        return False
    for node, factor, constant in family:
        allowed = add(multiply(shared, enclosed(factor)), enclosed(constant))
        box[node] = meet(tuple(box[node].tolist()), allowed)
    return all(box[node, 0] <= box[node, 1] for node, _, _ in family)
