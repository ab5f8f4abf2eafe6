"""One period for each unbounded variable that occurs only in angles.

If x occurs only as sin, cos or tan of c_i x + ..., and g is the greatest common divisor of the
fractions c_i, then adding 2 pi / g to x changes no value in the model. So every feasible point has
a twin in any interval of that length, and the search may keep to one.
"""

from collections import defaultdict
from fractions import Fraction
from functools import reduce

from infimum.algebra.factorable import Factorable
from infimum.algebra.forms import ONE
from infimum.algebra.model import Model
from infimum.algebra.registry import KINDS, SUM
from infimum.rigorous.intervals import INF, Interval, add, enclosed
from infimum.spatial.integers.divisibility import common_divisor

PERIODIC = (KINDS["sin"], KINDS["cos"], KINDS["tan"])
TURN = Fraction(63, 10)  # a little more than 2 pi
MAX_WAVES = 1000  # of the fastest term in one common period; a longer one is no help


def periods(model: Model, problem: Factorable) -> dict[int, Interval]:
    """The side to which each such variable can be confined. Call it before RLT adds nodes.

    >>> from infimum.algebra.expressions import apply
    >>> model = Model()
    >>> x = model.variable("x", 0, None)
    >>> model.minimize(apply("sin", 4 * x) * apply("cos", 6 * x + 1))
    >>> round(periods(model, Factorable(model))[0][1], 2)
    3.15
    """
    unbounded = [v.index for v in model.variables if INF in map(abs, problem.ranges[v.index])]
    if not (unbounded and any(node.kind in PERIODIC for node in problem.nodes)):
        return {}
    speeds = _speeds(problem)
    found = {}
    for index in unbounded:
        if model.variables[index].integer or not (own := speeds.get(index)):
            continue
        divisor = reduce(common_divisor, own, Fraction(0))
        if max(map(abs, own)) <= MAX_WAVES * divisor:
            _, period = enclosed(TURN / divisor)
            found[index] = _one_period(problem.ranges[index], period)
    return found


def _speeds(problem: Factorable) -> dict[int, list[Fraction]]:
    """The c_i of each node that occurs in angles alone."""
    speeds, elsewhere = defaultdict(list), {problem.objective, *problem.constraints}
    for index in reversed(range(len(problem.nodes))):
        node = problem.nodes[index]
        if node.kind in PERIODIC:
            speeds[node.first].append(ONE)
        elif node.kind == SUM and index not in elsewhere:
            for key, factor in node.terms:
                speeds[key] += [factor * speed for speed in set(speeds[index])]
        else:
            elsewhere.update(node.operands)
    return {index: own for index, own in speeds.items() if index not in elsewhere}


def _one_period(side: Interval, period: float) -> Interval:
    if side[0] > -INF:
        return add((side[0], side[0]), (0.0, period))
    if side[1] < INF:
        return add((side[1], side[1]), (-period, 0.0))
    return -period / 2, period / 2
