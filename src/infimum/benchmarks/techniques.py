"""Job: what each technique of `infimum.solve` contributes, from the runs of `technique_runs`.

Each run without a technique is compared with the run on the same model that has them all. Times
and nodes are averaged by a shifted geometric mean, and given as the ratio of the two means.
"""

from pathlib import Path

import pandas as pd

from infimum.benchmarks.contest import Outcome
from infimum.benchmarks.fair_draw import ACCURACY, RUN_COLUMNS
from infimum.benchmarks.scoring import score_in_bracket
from infimum.errors import InputError
from infimum.replication.statistics import geometric_mean
from infimum.replication.tables import write_table

NOTHING = "nothing"  # is turned off in the runs that the others are compared with
QUICK, OPEN = "quick", "open"  # the two sets of models
TIME_SHIFT, NODE_SHIFT = 0.1, 10  # about what the easiest models take


def run(out: dict[str, Path], runs: list[Path], index: Path, gap: float) -> None:
    """`index` says what is known of each model."""
    tables = [table for table in map(pd.read_csv, runs) if not table.empty]
    if not tables:
        raise InputError("textbook.benchmark.fair_draw: no model is quick enough for this contest")
    rows = pd.concat(tables)
    rows = rows.reindex(columns=["name", "off", "part", "limit", *RUN_COLUMNS])
    scored = score_in_bracket(rows.merge(pd.read_csv(index), on="name"), gap, ACCURACY)
    write_table(out["techniques"], compared(scored), digits=3)


def compared(scored: pd.DataFrame) -> pd.DataFrame:
    """A row for each technique, with the one whose loss costs the most time first."""
    complete = scored[scored["off"] == NOTHING].set_index("name")
    groups = scored[scored["off"] != NOTHING].set_index("name").groupby("off")
    rows = [{"without": off} | _losses(runs, complete.loc[runs.index]) for off, runs in groups]
    return pd.DataFrame(rows).sort_values("time ratio", ascending=False, kind="stable")


def _losses(without: pd.DataFrame, complete: pd.DataFrame) -> Outcome:
    """The two tables have the same models, in the same order."""
    quick = without["part"] == QUICK
    both_solve = quick & without["solved"] & complete["solved"]

    def ratio(column: str, models: pd.Series, shift: float) -> float | None:
        if not models.any():
            return None
        means = [geometric_mean(runs.loc[models, column], shift) for runs in (without, complete)]
        return round((means[0] + shift) / (means[1] + shift), 2)

    def fewer(column: str, models: pd.Series) -> int:
        return int(complete.loc[models, column].sum() - without.loc[models, column].sum())

    crashed = without["crash"].fillna("") != ""
    return {
        "quick models": quick.sum(),
        "fewer solved": fewer("solved", quick),
        "time ratio": ratio("charged", quick, TIME_SHIFT),
        "node ratio": ratio("nodes", both_solve, NODE_SHIFT),
        "open models": (~quick).sum(),
        "fewer best points": fewer("best", ~quick) if not quick.all() else None,
        "faults": (without["wrong"] | without["invalid"] | crashed).sum(),
    }
