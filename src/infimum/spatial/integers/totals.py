"""Totals: sums of the integers that have the same cost, whose bounds can be rounded.

Many objectives count things first, such as rolls or machines, and add smaller costs to that. If the
relaxation needs 9.6 rolls in all, then 10 are needed. But no split of one variable shows it, as the
fraction just moves on to the next. So each such sum becomes a node. It is integral, so the bounds
that two linear programs give it at the root are rounded inwards.

>>> from infimum.algebra.model import Model
>>> model = Model()
>>> a, b, c = (model.integer(name, 0, 9) for name in "abc")
>>> model.minimize(3 * a + 3 * b + 0.1 * c)
>>> problem = Factorable(model)
>>> [list(problem.form_of(total)) for total in add_totals(problem, [True, True, True])]
[[0, 1]]
"""

from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction

from infimum.algebra.factorable import Factorable
from infimum.algebra.forms import ONE

MAX_TOTALS = 3  # those with the largest costs


def add_totals(problem: Factorable, integer: Sequence[bool]) -> list[int]:
    """Add the nodes to the problem and return them. `integer` marks the variables that are."""
    objective = problem.form_of(problem.objective)
    with_cost: dict[Fraction, list[int]] = defaultdict(list)
    for node, cost in objective.items():
        if 0 <= node < problem.size and integer[node]:
            with_cost[cost].append(node)
    costs = [cost for cost, nodes in with_cost.items() if 1 < len(nodes) < len(objective)]
    largest = sorted(costs, key=abs, reverse=True)[:MAX_TOTALS]
    return [problem.node_of(dict.fromkeys(with_cost[cost], ONE)) for cost in largest]
