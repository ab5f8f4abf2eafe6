"""Job: the scores of `infimum.solve` and SCIP on a fair draw from MINLPLib.

The models were drawn by a hash of their names, and those that the index marks `benchmark` were not
used to choose our defaults. Some are open, so the library knows only a best point and a best bound.
"""

from pathlib import Path

import numpy as np
import pandas as pd

from infimum.benchmarks.scoring import score_in_bracket, solved_within, summarise_in_bracket
from infimum.errors import InputError
from infimum.replication.plots import figure
from infimum.replication.tables import write_table

# The library's points may miss a constraint by 1e-6, and so lie a little below the exact optimum.
ACCURACY = 1e-5
SHIFT = 1  # second
RUN_COLUMNS = ["solved", "objective", "bound", "nodes", "seconds", "megabytes", "crash"]
COLUMNS = ["name", "group", "solver", "primal", "dual", *RUN_COLUMNS, "best", "wrong", "invalid"]
HEADERS = {"name": "model", "primal": "best known", "dual": "best known bound"}
CURVE_POINTS = 400
HEADROOM = 1.02  # so that a curve which reaches all models stays visible
SHORTEST_SHOWN = 0.01  # seconds
SIZES = {"1 to 20": 20, "21 to 100": 100, "over 100": np.inf}  # the most variables in each class


def run(out: dict[str, Path], runs: list[Path], index: Path, gap: float, time_limit: float) -> None:
    """`runs` are tables of `run_isolated`, and `index` says what is known of each model."""
    tables = [table for table in map(pd.read_csv, runs) if not table.empty]
    if not tables:
        raise InputError("textbook.benchmark.fair_draw: none of its models is available")
    rows = pd.concat(tables).reindex(columns=["name", "solver", *RUN_COLUMNS])
    rows = pd.read_csv(index).merge(rows, on="name").assign(limit=time_limit)
    scored = score_in_bracket(rows.sort_values("group", kind="stable"), gap, ACCURACY)

    summary = summarise_in_bracket(scored, by=["group", "solver"], shift=SHIFT)
    write_table(out["fair_draw"], scored[COLUMNS].rename(columns=HEADERS), digits=10)
    write_table(out["fair_draw_summary"], summary.rename(columns={"instances": "models"}), digits=3)
    write_table(out["fair_draw_by_size"], by_size(scored))
    _draw_solved_against_time(out["fair_draw_solved"], scored, time_limit)


def by_size(scored: pd.DataFrame) -> pd.DataFrame:
    """For each group and class of sizes, the solvers side by side, to show where each is ahead."""
    sizes = pd.cut(scored["variables"], [0, *SIZES.values()], labels=list(SIZES))
    rows = []
    for (group, size), runs in scored.groupby(["group", sizes], observed=True):
        solved = runs.pivot(index="name", columns="solver", values="solved")
        best = runs.pivot(index="name", columns="solver", values="best")
        alone = solved[solved.sum(axis=1) == 1]
        row = {"group": group, "variables": size, "models": len(solved)}
        for what, marks in ("solved by", solved), ("only by", alone), ("best point by", best):
            row |= {f"{what} {solver}": marks[solver].sum() for solver in runs["solver"].unique()}
        rows.append(row)
    return pd.DataFrame(rows)


def _draw_solved_against_time(path: Path, scored: pd.DataFrame, time_limit: float) -> None:
    groups = scored.groupby("group", sort=False)
    times = np.geomspace(min(SHORTEST_SHOWN, time_limit / 2), time_limit, CURVE_POINTS)
    with figure(path, columns=groups.ngroups, squeeze=False) as [panels]:
        for axes, (group, rows) in zip(panels, groups, strict=True):
            for solver, counts in solved_within(rows, "charged", times).items():
                axes.step(times, counts, where="post", label=solver)
            models = rows["name"].nunique()
            axes.set(xscale="log", xlabel="seconds", ylabel="models solved")
            axes.set(ylim=(0, HEADROOM * models), title=f"{models} {group} models")
        panels[0].legend(loc="upper left")
