"""Job: `infimum.solve` on some models of the fair draw, with each technique turned off in turn.

To run every technique on every model would take many hours, most of them on models that stay open
either way. So the fair draw's own results choose two sets, on each of which a loss would show:

    quick   the models that were solved in half of this contest's time limit
    open    the unsolved models whose best known point was found

The open ones get half of the limit, and only the techniques that look for points.
"""

from functools import partial
from pathlib import Path
from typing import NamedTuple

import pandas as pd

from infimum.benchmarks.contest import Attempt, Solver
from infimum.benchmarks.exact import infimum_solver, warm_up
from infimum.benchmarks.isolation import OVERTIME, run_isolated
from infimum.benchmarks.techniques import NOTHING, OPEN, QUICK
from infimum.replication.tables import write_table
from infimum.spatial.strategy import technique_names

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


class Trial(NamedTuple):
    """One run: a model, the technique that is turned off, and the model's set with its limit."""

    path: Path
    off: str
    part: str
    limit: float


def run(
    out: dict[str, Path], fair_draw: Path, files: list[Path], gap: float, time_limit: float
) -> None:
    """`fair_draw` is the table of that contest, and `files` are some of its models."""
    trials = chosen_trials(pd.read_csv(fair_draw), files, time_limit)
    numbered = {str(number): trial for number, trial in enumerate(trials)}
    runs = run_isolated(numbered, partial(trial_solver, gap), time_limit + OVERTIME)
    described = pd.DataFrame(trials, columns=list(Trial._fields))
    runs = runs.join(described.drop(columns="path"))
    write_table(out["runs"], runs.assign(name=[trial.path.stem for trial in trials]), digits=12)


def chosen_trials(draw: pd.DataFrame, files: list[Path], time_limit: float) -> list[Trial]:
    """The techniques take turns on each model, so that a change in the load hits all alike."""
    ours = draw[draw["solver"] == "infimum"].set_index("model")
    trials = []
    for path in files:
        result = ours.loc[path.stem].to_dict()
        techniques = technique_names()
        if result["group"] != "mixed-integer":
            techniques = [name for name in techniques if name not in NEED_INTEGERS]
        if result["solved"] and result["seconds"] <= SHORT_SHARE * time_limit:
            part, limit = QUICK, time_limit
        elif result["best"] and not result["solved"]:
            part, limit = OPEN, SHORT_SHARE * time_limit
            techniques = [name for name in techniques if name in FIND_POINTS]
        else:
            continue
        trials += [Trial(path, off, part, limit) for off in (NOTHING, *techniques)]
    return trials


def trial_solver(gap: float) -> Solver[Trial]:
    def prepare(trial: Trial) -> Attempt:
        without = () if trial.off == NOTHING else (trial.off,)
        return infimum_solver(gap, trial.limit, without).prepare(trial.path)

    return Solver("infimum", prepare, warm_up)
