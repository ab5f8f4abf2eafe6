"""Large cliques from the end points of local searches."""

from collections.abc import Callable, Hashable
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from itertools import count
from numbers import Integral
from typing import Any

import numpy as np
from threadpoolctl import threadpool_limits

from infimum.arrays import Ints
from infimum.clock import Clock
from infimum.errors import InputError, excerpt, suggestion
from infimum.problems.graph import Graph, as_graph
from infimum.problems.stqp import StQP
from infimum.stqp.end_points import clique_at
from infimum.stqp.landscape import Landscape
from infimum.stqp.local_search import EndPoint
from infimum.stqp.multistart import FORMULATIONS_OF, multistart
from infimum.stqp.pool import SearchOptions, SearchPool, StopSearch
from infimum.stqp.tabu import PHASE_STEPS, TabuSearch

METHODS = ("tabu", *FORMULATIONS_OF, "ghost-v1", "ghost-v2")
DEFAULT_METHOD = "tabu"
TABU_STARTS = 16
TABU_PHASES = 10  # from one start
TARGET_TIME_LIMIT = 60.0


@dataclass(frozen=True)
class CliqueResult:
    """A clique that was checked against the graph. Nothing proves it the largest."""

    size: int
    vertices: list[Hashable]
    seconds: float
    searches: int
    spurious: int  # searches that did not end at a maximal clique


def max_clique(
    graph: Any,
    *,
    method: str = DEFAULT_METHOD,
    seed: int = 0,
    time_limit: float | None = None,
    target: int | None = None,
    on_improvement: Callable[[int], None] | None = None,
) -> CliqueResult:
    """Find a large clique, by local searches on its standard quadratic problem.

    `graph` comes from `read_graph` or networkx, or is a NumPy or SciPy adjacency matrix, whose
    vertices are numbered from 0. `method` is tabu, our extension, or one of the paper's: h1, h2,
    h3, them, ghost-v1, ghost-v2.

    The method runs once, on a fixed budget. Given a `time_limit` in seconds it is repeated on
    new starts until then. It stops at a clique of `target` vertices; a target alone gets 60
    seconds. Ctrl-C returns the best clique so far.

    >>> max_clique([[0, 1, 1, 0], [1, 0, 1, 0], [1, 1, 0, 1], [0, 0, 1, 0]]).vertices
    [0, 1, 2]
    """
    _check_arguments(method, seed, target)
    graph = as_graph(graph)
    if time_limit is None and target is not None:
        time_limit = TARGET_TIME_LIMIT
    _load_kernels(method == "tabu")
    clock, record = Clock(time_limit), _Record(graph, target, on_improvement)
    if graph.edge_count:
        with clock.interruptible(), suppress(StopSearch), threadpool_limits(1, "blas"):
            landscape = Landscape(StQP.from_graph(graph))
            # One search off the clock, so that even the shortest limit gives a clique.
            multistart(SearchPool(landscape, (seed, 0), SearchOptions(), record.see), [1], 1)
            tabu = TabuSearch(graph, seed) if method == "tabu" else None
            for repeat in [1] if time_limit is None else count(1):
                pool = SearchPool(landscape, (seed, repeat), SearchOptions(), record.see, clock)
                if tabu:
                    _run_tabu(tabu, pool, record, clock)
                else:
                    _run(method, pool)
    vertices = [graph.labels[i] for i in record.best]
    return CliqueResult(len(vertices), vertices, clock.elapsed, record.searches, record.spurious)


@cache
def _load_kernels(tabu: bool) -> None:
    """Compiling, which happens once after installation, should not use up a time limit."""
    multistart(SearchPool(Landscape(StQP(np.eye(2))), (0,), SearchOptions()), [0], 1)
    if tabu:
        TabuSearch(Graph.from_adjacency(np.ones((2, 2), bool)), 0).phase(np.arange(1), False, 1, 2)


def _run_tabu(tabu: TabuSearch, pool: SearchPool, record: "_Record", clock: Clock) -> None:
    graph = record.graph
    clique, _ = clique_at(graph, multistart(pool, [1], TABU_STARTS).best)
    usual = min(PHASE_STEPS, 200 * graph.order)
    for _ in range(TABU_PHASES):
        # A penalised step grows dearer with the graph, so there are fewer of them.
        for penalised, steps in (False, usual), (True, usual * 1000 // max(1000, graph.order)):
            best, last = tabu.phase(clique, penalised, steps, int(record.enough))
            clique = clique if penalised else last
            if len(best) > len(record.best) and graph.is_clique(best):
                record.offer(best)
            if clock.expired:
                raise StopSearch


def _run(method: str, pool: SearchPool) -> None:
    if method in FORMULATIONS_OF:
        multistart(pool, FORMULATIONS_OF[method])
        return
    from infimum.stqp.ghost import FilterOptions, Ghost  # scikit-learn takes a second to load

    ghost = Ghost(pool, FilterOptions())
    (ghost.v1 if method == "ghost-v1" else ghost.v2)()


def _check_arguments(method: str, seed: int, target: int | None) -> None:
    if method not in METHODS:
        raise InputError(f"unknown method {excerpt(method)}; {suggestion(method, METHODS)}")
    if not isinstance(seed, Integral) or seed < 0:
        raise InputError(f"the seed must be a whole number from 0 up, not {seed!r}")
    if target is not None and not (isinstance(target, Integral) and target > 0):
        raise InputError(f"the target must be a positive whole number, not {target!r}")


class _Record:
    """Keeps the largest verified clique, and stops the search when no larger one is wanted."""

    def __init__(
        self, graph: Graph, target: int | None, on_improvement: Callable[[int], None] | None
    ) -> None:
        self.graph, self.on_improvement = graph, on_improvement
        self.best: Ints = np.arange(min(graph.order, 1))
        self.enough = min(target or graph.order, graph.adjacency.sum(axis=1).max(initial=0) + 1)
        self.searches = self.spurious = 0

    def see(self, end: EndPoint) -> None:
        clique, spurious = clique_at(self.graph, end)
        self.searches += 1
        self.spurious += spurious
        self.offer(clique)

    def offer(self, clique: Ints) -> None:
        if len(clique) > len(self.best):
            self.best = clique
            if self.on_improvement:
                self.on_improvement(len(clique))
        if len(self.best) >= self.enough:
            raise StopSearch
