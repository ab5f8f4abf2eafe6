"""The multistart heuristics h1, h2 and h3, and THEM, which runs all three (Algorithm 1)."""

from collections.abc import Sequence
from dataclasses import dataclass

from infimum.stqp.local_search import EndPoint
from infimum.stqp.pool import SearchPool

STARTS = 220  # the paper's M
FORMULATIONS_OF = {"h1": [0], "h2": [1], "h3": [2], "them": [0, 1, 2]}


@dataclass(frozen=True)
class Outcome:
    """What a strategy searched. A search counts even where the pool had it ready."""

    ends: list[EndPoint]
    starts: int

    @property
    def best(self) -> EndPoint:
        return min(self.ends, key=lambda end: end.value)


def multistart(pool: SearchPool, positions: Sequence[int], starts: int = STARTS) -> Outcome:
    """Search from each of the pool's first starts with each of the given formulations."""
    return Outcome(pool.search([(k, i) for i in positions for k in range(starts)]), starts)
