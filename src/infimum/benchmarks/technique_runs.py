"""Job: `infimum.solve` on models of the fair draw, with one of its techniques turned off.

To run every technique on every model would take many hours, most of them on models that stay open
either way. So the fair draw's own results choose two sets, on each of which a loss would show:

    quick   the models that were solved in half of this contest's time limit
    open    the unsolved models whose best known point was found

The open ones get half of the limit, and only the techniques that look for points.
"""

from functools import partial
from pathlib import Path

import pandas as pd

from infimum.benchmarks.exact import infimum_solver
from infimum.benchmarks.isolation import OVERTIME, run_isolated
from infimum.benchmarks.techniques import NOTHING, OPEN, QUICK
from infimum.replication.tables import write_table

SHORT_SHARE = 0.5  # of the time limit
FIND_POINTS = {
    "covers",
    "diving",
    "exchanges",
    "hopping",
    "interior-point",
    "local-search",
    "multistart",
    "rounding",
}
NEED_INTEGERS = {
    "coefficients",
    "diving",
    "divisibility",
    "elimination",
    "exchanges",
    "gomory",
    "integer-propagation",
    "logarithms",
    "objective-levels",
    "odd-cycles",
    "pseudocosts",
    "rlt-trial",
    "rounding",
    "secants",
    "strong-branching",
    "totals",
}


def run(
    out: dict[str, Path],
    fair_draw: Path,
    files: list[Path],
    technique: str,
    gap: float,
    time_limit: float,
) -> None:
    """`fair_draw` is the table of that contest, and `files` are its models."""
    paths = {path.stem: path for path in files}
    without = () if technique == NOTHING else (technique,)
    tables = []
    for part, names in chosen_models(pd.read_csv(fair_draw), technique, time_limit).items():
        limit = time_limit if part == QUICK else SHORT_SHARE * time_limit
        entrant = partial(infimum_solver, gap, limit, without)
        runs = run_isolated({name: paths[name] for name in names}, entrant, limit + OVERTIME)
        tables.append(runs.assign(off=technique, part=part, limit=limit))
    write_table(out["runs"], pd.concat(tables), digits=12)


def chosen_models(draw: pd.DataFrame, technique: str, time_limit: float) -> dict[str, list[str]]:
    """The names of the models in each set that this technique is run on."""
    ours = draw[draw["solver"] == "infimum"]
    if technique in NEED_INTEGERS:
        ours = ours[ours["group"] == "mixed-integer"]
    is_quick = ours["solved"] & (ours["seconds"] <= SHORT_SHARE * time_limit)
    chosen = {QUICK: ours.loc[is_quick, "model"].tolist()}
    if technique == NOTHING or technique in FIND_POINTS:
        chosen[OPEN] = ours.loc[~ours["solved"] & ours["best"], "model"].tolist()
    return chosen
