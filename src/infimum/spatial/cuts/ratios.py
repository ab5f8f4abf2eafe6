"""A ratio of two linear forms that move together, as a function of one node.

The tape has x / (1 + x) as a product of x and 1 / (1 + x), and McCormick's rows do not see that it
is concave. But if the numerator is a s + b for the denominator s, then

    (a s + b) / s = a + b / s

wherever it is defined, and tangents describe 1 / s. So this identity becomes a redundant
constraint. Such ratios give the load of a queue, or the rate of a reaction that saturates.

>>> from infimum.algebra.model import Model
>>> model = Model()
>>> x = model.variable("x", 0, 9)
>>> model.maximize(x / (1 + x))
>>> problem = Factorable(model)
>>> before = len(problem.nodes)
>>> add_ratios(problem)
>>> len(problem.nodes) - before  # the sum x / (1 + x) - 1 + 1 / (1 + x), which must be 0
1
"""

from fractions import Fraction

from infimum.algebra.factorable import POWER, Factorable
from infimum.algebra.forms import CONSTANT, ONE, ratio
from infimum.algebra.registry import PRODUCT

WIDEST_RANGE = 1e100  # of a and b around 1, so that the tape can hold them


def add_ratios(problem: Factorable) -> None:
    """Add an identity for each such product, in place."""
    for index, node in enumerate(list(problem.nodes)):
        if node.kind != PRODUCT:
            continue
        for above, below in (node.first, node.second), (node.second, node.first):
            reciprocal = problem.nodes[below]
            if not (reciprocal.kind == POWER and reciprocal.exponent == -1):
                continue
            top, bottom = problem.form_of(above), problem.form_of(reciprocal.first)
            top_constant = top.pop(CONSTANT, Fraction(0))
            bottom_constant = bottom.pop(CONSTANT, Fraction(0))
            if (a := ratio(top, bottom)) is None:
                continue
            b = top_constant - a * bottom_constant
            if all(1 / WIDEST_RANGE < abs(number) < WIDEST_RANGE for number in (a, b)):
                problem.confine({index: ONE, CONSTANT: -a, below: -b}, 0.0, 0.0)
