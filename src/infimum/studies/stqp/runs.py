"""Job: every strategy on one graph. One row per seed, variant and method."""

import time
import zlib
from collections.abc import Iterator
from dataclasses import fields, replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from infimum.errors import InputError
from infimum.problems.graph import Graph
from infimum.problems.stqp import StQP
from infimum.replication.tables import write_table
from infimum.stqp.end_points import clique_at
from infimum.stqp.ghost import FilterOptions, Ghost
from infimum.stqp.landscape import Landscape
from infimum.stqp.local_search import EndPoint
from infimum.stqp.multistart import FORMULATIONS_OF, Outcome, multistart
from infimum.stqp.pool import SearchOptions, SearchPool
from infimum.studies.stqp.control import against_random_filter, training_statistics
from infimum.studies.stqp.instances import load_graph
from infimum.studies.stqp.settings import Experiment

Row = dict[str, Any]
DEFAULT = "default"


def run(out: dict[str, Path], name: str, file: list[Path], experiment: Experiment) -> None:
    graph = load_graph(name, file)
    if not graph.order:
        raise InputError(f"{name} has no vertices")
    landscape = Landscape(StQP.from_graph(graph))
    rows = [
        {"graph": name, "vertices": graph.order, "seed": seed, **row}
        for seed in range(experiment.seeds)
        # Graphs of one size would otherwise share their starts.
        for row in _one_seed(graph, landscape, (seed, zlib.crc32(name.encode())), experiment)
    ]
    write_table(out["runs"], pd.DataFrame(rows), digits=9)


class _Trial:
    """The strategies on one pool, each end point being verified once against the graph."""

    def __init__(
        self,
        graph: Graph,
        landscape: Landscape,
        seed: tuple[int, int],
        options: SearchOptions,
        starts: int,
    ) -> None:
        self.graph, self.starts = graph, starts
        self.pool = SearchPool(landscape, seed, options)
        self._verified: dict[int, tuple[int, bool]] = {}
        began = time.perf_counter()
        them = multistart(self.pool, FORMULATIONS_OF["them"], starts)
        self.search_seconds = (time.perf_counter() - began) / len(them.ends)
        self.sizes = np.reshape([self._verify(end)[0] for end in them.ends], (3, starts))

    def _verify(self, end: EndPoint) -> tuple[int, bool]:
        if id(end) not in self._verified:
            clique, spurious = clique_at(self.graph, end)
            self._verified[id(end)] = len(clique), spurious
        return self._verified[id(end)]

    def row(self, method: str, outcome: Outcome) -> Row:
        sizes, spurious = np.array([self._verify(end) for end in outcome.ends]).T
        cliques = sizes[sizes > 0] if sizes.any() else sizes
        return {
            "method": method,
            "best": cliques.max(),
            "mean": cliques.mean(),
            "worst": cliques.min(),
            "searches": len(sizes),
            "starts": outcome.starts,
            "spurious": spurious.sum(),
            "not_cliques": np.count_nonzero(sizes == 0),
            "gradients": np.mean([end.gradients for end in outcome.ends]),
        }

    def heuristics(self) -> Iterator[Row]:
        agreement = np.mean(np.ptp(self.sizes, axis=0) == 0)
        for method, positions in FORMULATIONS_OF.items():
            row = self.row(method, multistart(self.pool, positions, self.starts))
            row["accelerated"] = self.pool.options.accelerate
            yield row | {"agreement": agreement, "search_seconds": self.search_seconds}

    def v1(self, method: str, options: FilterOptions, controlled: bool = False) -> Row:
        ghost = Ghost(self.pool, options)
        row = self.row(method, ghost.v1(self.starts))
        row["saving"] = 1 - (row["searches"] - 3 * ghost.size) / (self.starts - ghost.size)
        if controlled:
            row |= against_random_filter(ghost, self.sizes) | training_statistics(ghost)
        return row


def _one_seed(
    graph: Graph, landscape: Landscape, seed: tuple[int, int], experiment: Experiment
) -> Iterator[Row]:
    trial = _Trial(graph, landscape, seed, SearchOptions(), experiment.starts)
    options = FilterOptions()
    rows = [
        *trial.heuristics(),
        trial.v1("v1", options, controlled=True),
        trial.v1("r1", replace(options, criterion="value")),
        trial.v1("r2", replace(options, criterion="distance")),
        *(trial.v1(f"gamma {g:g}", replace(options, gamma=g)) for g in experiment.gammas),
        trial.row("v2", Ghost(trial.pool, options).v2(experiment.starts)),
    ]
    yield from ({"variant": DEFAULT, **row} for row in rows)
    if seed[0] >= experiment.variant_seeds or graph.order > experiment.variant_max_vertices:
        return
    for name, variant in experiment.variants.items():
        changes = variant.model_dump(exclude_none=True)
        search = {f.name: changes.pop(f.name) for f in fields(SearchOptions) if f.name in changes}
        varied = trial
        if search:
            varied = _Trial(graph, landscape, seed, SearchOptions(**search), experiment.starts)
        for row in *varied.heuristics(), varied.v1("v1", FilterOptions(**changes), controlled=True):
            yield {"variant": name, **row}
