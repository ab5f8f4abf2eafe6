"""Job: Example 6 at every size, by the dual and by branch and bound without it."""

import time
from pathlib import Path

import numpy as np
import pandas as pd

from infimum.duality.solve import solve_dual
from infimum.exact.solve import solve
from infimum.replication.tables import write_table
from infimum.studies.canonical_dual.instances import example_6


def run(out: dict[str, Path], sizes: list[int], time_limit: float) -> None:
    solve_dual(example_6(2))  # loads what the first call would otherwise be charged for
    rows = []
    for size in sizes:
        model, began = example_6(size), time.perf_counter()
        dual = solve_dual(model)
        seconds = time.perf_counter() - began
        search = solve(model, gap=1e-6, time_limit=time_limit, dual_bound=False)
        assert dual.point is not None and dual.multipliers is not None
        rows.append(
            {
                "n": size,
                "dual status": dual.status,
                "largest |x|": np.abs(dual.point.x).max(),
                "first multiplier": dual.multipliers[0],
                "largest other": np.abs(dual.multipliers[1:]).max(),
                "dual s": seconds,
                "search s": search.seconds,
                "search status": search.status,
                "nodes": search.nodes,
            }
        )
    write_table(out["runs"], pd.DataFrame(rows))
