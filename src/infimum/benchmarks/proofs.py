"""Job: how many optima get a verified proof, and what that costs beside the plain search.

A proof is *close* if it is verified, and either shows the model to be infeasible or has a bound
within twice the gap of its point's objective. Both numbers are the checker's. As in `scoring`, the
distance is measured in units of max(1, |objective|). The means are over the close proofs of models
that the plain search solves, since a search that stops at its limit tells nothing of a ratio.
"""

from pathlib import Path

import pandas as pd

from infimum.errors import InputError
from infimum.replication.statistics import geometric_mean
from infimum.replication.tables import write_table

SLACK = 2  # times the gap
CLOSE = "within twice the gap"
FLAGS = ["solved", "verified", "infeasible"]
NUMBERS = ["plain s", "writing s", "checking s", "kB", "leaves", "objective", "bound", "violation"]
COLUMNS = ["name", "set", "solved", "verified", CLOSE, *NUMBERS, "flaw", "crash"]


def run(out: dict[str, Path], runs: list[Path], gap: float) -> None:
    """`runs` are the tables of `proof_runs`."""
    tables = [table for table in map(pd.read_csv, runs) if not table.empty]
    if not tables:
        raise InputError("textbook.benchmark.proofs: none of its models is available")
    scored = score(pd.concat(tables, ignore_index=True), gap)
    write_table(out["proofs"], scored[COLUMNS].rename(columns={"name": "model"}), digits=10)
    write_table(out["proofs_summary"], summarise(scored), digits=3)


def score(runs: pd.DataFrame, gap: float) -> pd.DataFrame:
    """Add the column `CLOSE`. A run that crashed has no cells, and counts as not verified."""
    runs = runs.reindex(columns=["name", "set", *FLAGS, *NUMBERS, "flaw", "crash"])
    runs[FLAGS], runs[NUMBERS] = runs[FLAGS].eq(True), runs[NUMBERS].astype(float)
    distance = (runs["objective"] - runs["bound"]).abs() / runs["objective"].abs().clip(lower=1)
    return runs.assign(
        **{CLOSE: runs["verified"] & (runs["infeasible"] | (distance <= SLACK * gap))}
    )


def summarise(scored: pd.DataFrame) -> pd.DataFrame:
    """A row for each set, and one for all of them."""
    rows = []
    for name, runs in [*scored.groupby("set", sort=False), ("all", scored)]:
        row = {"set": name, "models": len(runs), **runs[["verified", CLOSE]].sum()}
        close = runs[runs[CLOSE] & runs["solved"]]
        if not close.empty:
            row["writing over plain"] = geometric_mean(close["writing s"] / close["plain s"])
            row["checking over plain"] = geometric_mean(close["checking s"] / close["plain s"])
            row["mean kB"], row["most kB"] = geometric_mean(close["kB"]), close["kB"].max()
        rows.append(row)
    return pd.DataFrame(rows)
