"""Odd-cycle inequalities, which tie together the products of binary variables.

For x_i and x_j in {0, 1}, the expression z_ij = x_i + x_j - 2 x_i x_j is 1 if they differ, and else
0. Take a cycle C of pairs whose product the model has. Going round it, the value changes an even
number of times. So it cannot change on just the pairs of a set F that has an odd number of them:

    sum over F of (1 - z_ij)  +  sum over C without F of z_ij  >=  1.

The left side is linear in each x_i, so the inequality holds on all of [0, 1]^n too. McCormick's
rows miss it: they allow every z_ij to be 1 at x = 1/2, which is why they bound a maximum cut badly.

The most violated inequality is a shortest path. Take two copies of the variables, and join each
pair within a copy at the length z_ij, and across the copies at 1 - z_ij. A path from a variable to
its copy crosses an odd number of times, and its length is the left side above.

We do this in rounds before the search, on a linear program of its own. That only chooses the
inequalities, whose coefficients are whole numbers. Those that end up binding become constraints.
"""

from collections import Counter
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import dijkstra

from infimum.algebra.factorable import Factorable
from infimum.algebra.registry import PRODUCT
from infimum.algebra.tape import Tape
from infimum.arrays import Floats, Ints
from infimum.clock import Clock
from infimum.rigorous.safe_lp import Rows, SafeLP
from infimum.spatial.mccormick import fill_rows, row_pattern

# These trade the size of the linear program against its strength.
MIN_PRODUCTS, MAX_PRODUCTS = 3, 2000
MAX_ROUNDS = 25
MAX_IDLE_ROUNDS = 3  # in a row, in which the bound has not risen
PROGRESS = 1e-3  # of the bound's rise so far; a round that adds less is idle
LEAST_VIOLATION = 1e-2
STEP_LENGTH = 1e-4  # added to each length, so that of two equally violated cycles the shorter wins


class Cut(NamedTuple):
    """An odd-cycle inequality, multiplied out."""

    terms: tuple[tuple[int, int], ...]  # each a node and its coefficient
    least: int  # that they may sum to


def unit_products(problem: Factorable) -> Ints:
    """The products of two variables that lie in [0, 1], if there are enough and not too many."""
    is_unit = [problem.ranges[k] == (0, 1) for k in range(problem.size)]
    products = [
        index
        for index, node in enumerate(problem.nodes)
        if node.kind == PRODUCT
        and max(node.first, node.second) < problem.size
        and is_unit[node.first]
        and is_unit[node.second]
    ]
    return np.array(products if MIN_PRODUCTS <= len(products) <= MAX_PRODUCTS else [], np.int64)


def add_odd_cycles(
    problem: Factorable, products: Ints, tape: Tape, box: Floats, clock: Clock
) -> None:
    """Add the inequalities that raise the bound on this box to the problem, in place."""
    pattern, lp = row_pattern(tape), SafeLP(tape.unit)
    cuts: list[Cut] = []
    binding: list[Cut] = []
    values: list[float] = []
    idle = 0
    while len(values) < MAX_ROUNDS and idle < MAX_IDLE_ROUNDS and not clock.expired:
        lp.load(_rows_with(cuts, pattern, tape, box), box)
        found = lp.minimize(problem.objective, 1.0, clock.remaining)
        if found.point is None or found.duals is None:
            break
        values.append(found.point[problem.objective])
        has_risen = len(values) > 1 and values[-1] - values[-2] > PROGRESS * np.ptp(values)
        idle = 0 if has_risen else idle + 1
        binding = [cut for cut, dual in zip(cuts, found.duals[len(pattern) :], strict=True) if dual]
        violated = violated_cycles(tape, products, found.point)
        if not violated:
            break
        tight = [cut for cut in cuts if _slack(cut, found.point) < LEAST_VIOLATION]
        cuts = list(dict.fromkeys([*tight, *violated]))
    for terms, least in binding:
        problem.confine({node: Fraction(c) for node, c in terms}, least, np.inf)


def violated_cycles(tape: Tape, products: Ints, point: Floats) -> list[Cut]:
    """For each variable, the inequality through it that the point misses most, if it misses one."""
    n, i, j = tape.size, tape.first[products], tape.second[products]
    z = (point[i] + point[j] - 2 * point[products]).clip(0, 1)
    # The copy of variable i is i + n. Each pair has an edge within each copy, and two across.
    lengths = np.concatenate([z, z, 1 - z, 1 - z]) + STEP_LENGTH
    ends = np.concatenate([i, i + n, i, i + n]), np.concatenate([j, j + n, j + n, j])
    graph = sparse.csr_array((lengths, ends), shape=(2 * n, 2 * n))
    starts = np.union1d(i, j)
    distances, previous = dijkstra(
        graph, directed=False, indices=starts, return_predecessors=True, limit=1
    )
    node_of = {frozenset((a, b)): node for a, b, node in np.c_[i, j, products].tolist()}
    cuts = []
    for row, start in enumerate(starts.tolist()):
        if distances[row, start + n] < 1 - LEAST_VIOLATION:
            path = [start + n]
            while path[-1] != start:
                path.append(int(previous[row, path[-1]]))
            cuts.append(_cut_along(path, n, node_of))
    return list(dict.fromkeys(cuts))


def _cut_along(path: list[int], n: int, node_of: dict[frozenset[int], int]) -> Cut:
    """The inequality of a path from a variable to its copy, whose index is larger by n."""
    terms: Counter[int] = Counter()
    least = 1
    for a, b in pairwise(path):
        sign = 1
        if a // n != b // n:  # the pair is in F
            sign, least = -1, least - 1
        terms[a % n] += sign
        terms[b % n] += sign
        terms[node_of[frozenset((a % n, b % n))]] -= 2 * sign
    return Cut(tuple(sorted((node, c) for node, c in terms.items() if c)), least)


def _slack(cut: Cut, point: Floats) -> float:
    return float(sum(c * point[node] for node, c in cut.terms) - cut.least)


def _rows_with(cuts: list[Cut], pattern: list[list[int]], tape: Tape, box: Floats) -> Rows:
    """McCormick's rows, and then one for each cut."""
    rows = Rows.with_pattern(pattern + [[node for node, _ in terms] for terms, _ in cuts])
    hint = np.zeros(len(box))
    fill_rows(tape, box, hint, hint, rows)
    rows.values[rows.starts[len(pattern)] :] = [c for terms, _ in cuts for _, c in terms]
    rows.lower[len(pattern) :] = [least for _, least in cuts]
    return rows
