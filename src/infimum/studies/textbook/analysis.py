"""Job: the table of searches, and the measured values of the study."""

from pathlib import Path

import numpy as np
import pandas as pd

from infimum.replication.measurements import Measured, read_measurements, write_measurements
from infimum.replication.statistics import geometric_mean, ratio_with_interval
from infimum.replication.tables import write_table

RULES = "depth-first", "best-bound"


def run(out: dict[str, Path], examples: Path, searches: Path) -> None:
    runs = pd.read_csv(searches, keep_default_na=False)

    def paired(experiment: str, column: str, *variants: str) -> list[pd.Series]:
        table = runs[runs["experiment"] == experiment].pivot(index="seed", columns="variant")
        return [table[column, variant] for variant in variants]

    def ratio(experiment: str, column: str, first: str, second: str) -> Measured:
        above, below = paired(experiment, column, first, second)
        note = f"{geometric_mean(above):.0f} against {geometric_mean(below):.0f}."
        if cut_off := sum(~paired(experiment, "solved", first)[0]) * (column == "nodes"):
            note += (
                f" {cut_off} of the former {len(above)} runs hit the node limit, and count as that."
            )
        if len(above) == 1:
            return Measured(above[0] / below[0], note=note)
        return ratio_with_interval(above, below, note)

    measured = {
        "bounds-always-hold": Measured(int(runs["invalid"].sum())),
        "tighter-bounds-pay": ratio("waves, by bound", "nodes", "interval", "alphabb"),
        "pruning-gain": ratio("xy >= c", "nodes", "none", "propagation"),
        "branch-on-originals": ratio("bilinear", "nodes", "on w", "on x and y"),
        "example-nodes": ratio("sin x + cos y", "nodes", *RULES),
        "shifted-nodes": ratio("the same, shifted", "nodes", *RULES),
        "shifted-memory": ratio("the same, shifted", "open", *RULES),
        "best-bound-nodes": ratio("waves", "nodes", *RULES),
        "depth-first-memory": ratio("waves", "open", *RULES),
        "depth-first-early-points": ratio("waves", "to_good_point", *RULES),
        "best-bound-raises-bound": ratio_with_interval(
            *(np.maximum(gap, 1e-3) for gap in paired("waves", "early_gap", *RULES))
        ),
    }
    write_measurements(out["measured"], read_measurements(examples) | measured)

    groups = runs.groupby(["experiment", "variant"], sort=False)
    table = groups[["nodes", "open", "to_good_point"]].agg(geometric_mean).round().astype(int)
    table.columns = ["nodes", "most open nodes", "nodes to a point within 1%"]
    table.insert(
        0, "solved", groups["solved"].agg(lambda solved: f"{sum(solved)} of {len(solved)}")
    )
    write_table(out["strategies"], table.reset_index())
