"""Job: our tabu search beside the paper's methods, by graph. It is no part of the replication."""

from pathlib import Path

import pandas as pd

from infimum.replication.tables import write_table
from infimum.stqp.clique import max_clique
from infimum.studies.stqp.instances import load_graph


def run(out: dict[str, Path], files: list[Path], graphs: dict[str, list[Path]]) -> None:
    """One round of its default budget, knowing no target."""
    rows = []
    for name, file in graphs.items():
        result = max_clique(load_graph(name, file), method="tabu")
        rows.append((name, result.size))
    write_table(out["runs"], pd.DataFrame(rows, columns=["graph", "tabu"]))
