"""The loop on a problem that has nothing to do with boxes: the least entry of a list."""

import math

import numpy as np
import pytest

from infimum.search.frontier import Frontier
from infimum.search.loop import Incumbent, Limits, branch_and_bound


class LeastEntry:
    def __init__(self, values):
        self.values = values

    def tighten(self, node, incumbent):
        return node.region

    def bound(self, span, incumbent):
        return self.values[span].min() - 0.1 * (len(span) - 1), span

    def improve(self, span, incumbent):
        return min(incumbent, Incumbent(self.values[span[0]], span[0]), key=lambda i: i.value)

    def branch(self, span):
        return [span[: len(span) // 2], span[len(span) // 2 :]]


@pytest.mark.parametrize("capacity", [0, 3, math.inf])
def test_the_bound_rises_and_always_holds(capacity):
    values, visits = np.random.default_rng(0).random(256), []
    state = branch_and_bound(
        LeastEntry(values),
        range(256),
        Limits(0),
        frontier=Frontier(capacity),
        observe=visits.append,
    )
    assert (state.status, state.incumbent.point) == ("optimal", values.argmin())
    bounds = [visit.state.bound for visit in visits]
    assert bounds == sorted(bounds) and bounds[-1] == values.min()
    assert max(visit.state.open_nodes for visit in visits) <= capacity + 9
