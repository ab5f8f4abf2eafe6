"""Measured values for the paper's counts, each with the range that a single run would give.

The paper reports one run on 73 graphs and names only 19. A replica of that run takes the 19, any
54 of the other DIMACS graphs, and one of our seeds for each graph.
"""

from collections.abc import Callable
from itertools import permutations

import numpy as np
import pandas as pd

from infimum.arrays import Floats, Ints
from infimum.replication.measurements import Measured
from infimum.replication.statistics import RESAMPLES, central_interval
from infimum.studies.stqp.trials import CRITERIA, HEURISTICS, gamma_columns

PAPER_GRAPHS = 73
NAMED_GRAPHS = r"C125\.9|c-fat.*|hamming(6-.|8-4)|johnson.*|MANN_a9|p_hat(300-[12]|500-1)"


class Replicas:
    def __init__(self, trials: pd.DataFrame) -> None:
        """`trials` lists each graph's seeds in a row, as many for each."""
        rng = np.random.default_rng(0)
        graphs = trials["graph"].drop_duplicates()
        seeds = len(trials) // len(graphs)
        order = rng.random((RESAMPLES, len(graphs))) - graphs.str.fullmatch(NAMED_GRAPHS).to_numpy()
        chosen = np.argsort(order, axis=1)[:, :PAPER_GRAPHS]
        self._rows: Ints = chosen * seeds + rng.integers(seeds, size=chosen.shape)

    def total(self, values: pd.Series) -> Floats:
        """The sum of a column over each replica."""
        return values.to_numpy(dtype=float)[self._rows].sum(axis=1)

    def share(self, part: pd.Series, whole: pd.Series) -> Floats:
        return self.total(part * whole) / np.maximum(self.total(whole), 1)


def summarised(replicas: Floats) -> Measured:
    return Measured(float(replicas.mean()), central_interval(replicas))


def named_graphs_solved(trials: pd.DataFrame) -> Measured:
    """The share of these trials' graphs on which all three heuristics reach the best known size."""
    solved = trials["group"] == "trivial"
    found = summarised(Replicas(trials).share(solved, pd.Series(True, trials.index)))
    failures = (~solved).groupby(trials["graph"], sort=False).agg(["sum", "size"])
    missed = [f"{graph} ({k} of {n} seeds)" for graph, (k, n) in failures.iterrows() if k]
    return Measured(found.value, found.interval, f"Missed: {', '.join(missed)}." * bool(missed))


def _domination(t: pd.DataFrame, r: Replicas) -> Floats:
    """The fewest graphs on which one heuristic beats another."""
    return np.min([r.total(t[a] > t[b]) for a, b in permutations(HEURISTICS, 2)], axis=0)


def _saved_work(t: pd.DataFrame, criterion: str) -> pd.Series:
    """The area under a curve of Figure 1: THEM's searches saved, where its clique is kept."""
    return (t[criterion] == t["them"]) * (1 - t[f"{criterion}_searches"] / t["them_searches"])


def _lead_over(criterion: str) -> Callable[[pd.DataFrame, Replicas], Floats]:
    return lambda t, r: r.share(_saved_work(t, "v1") - _saved_work(t, criterion), _hard(t))


def _hard(t: pd.DataFrame) -> pd.Series:
    return t["group"] != "trivial"


def _outcome(group: str, outcome: str) -> Callable[[pd.DataFrame, Replicas], Floats]:
    return lambda t, r: r.share(t["v1_outcome"] == outcome, t["group"] == group)


SHARES: dict[str, Callable[[pd.DataFrame, Replicas], Floats]] = {
    "heuristics-differ": lambda t, r: r.share(t["group"] == "different", _hard(t)),
    "none-dominates": _domination,
    "tied-matches": lambda t, r: r.share(t["v1"] == t["them"], t["group"] == "tied"),
    "tied-wins": _outcome("tied", "win"),
    "tied-large-savings": lambda t, r: r.share(
        (t["v1_outcome"] == "win") & (t["saving"] > 0.8), t["group"] == "tied"
    ),
    "tied-ties": _outcome("tied", "tie"),
    "tied-losses": _outcome("tied", "loss"),
    "different-wins": _outcome("different", "win"),
    "different-misclassified": _outcome("different", "misclassified"),
    "gamma-matters": lambda t, r: r.share(
        t[gamma_columns(t)].ne(t["v1"], axis=0).any(axis=1), t["v1_outcome"] == "misclassified"
    ),
    "no-criterion-reaches": lambda t, r: r.share(t[CRITERIA].max(axis=1) < t["them"], _hard(t)),
    "r1-comparable": _lead_over("r1"),
    "r2-worse": _lead_over("r2"),
    "v2-wins": lambda t, r: r.share(t["v2_outcome"] == "win", _hard(t)),
    "v2-losses": lambda t, r: r.share(t["v2_outcome"] == "loss", _hard(t)),
}
