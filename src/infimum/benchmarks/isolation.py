"""A contest in a process of its own, so that a solver that crashes or hangs loses only one run."""

import multiprocessing
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import cache
from multiprocessing.pool import Pool
from pathlib import Path
from typing import Any

import pandas as pd

from infimum.benchmarks.contest import Outcome, Problem, Solver, run_contest
from infimum.replication.tables import write_table

Entrant = Callable[[], Solver[Problem]]  # makes the solver; it is sent to the other process
WARM_UP_SECONDS = 1800  # ample for compiling on a busy machine
OVERTIME = 60  # seconds beyond its time limit, after which a solver is taken to hang

_solver: Solver[Any]  # in the other process, once it is warm


def run_isolated(
    problems: Mapping[str, Problem], entrant: Entrant[Problem], patience: float
) -> pd.DataFrame:
    """`run_contest` for one solver, with the further column `crash`.

    That is empty for a run that ended. Otherwise it holds the error, or says that there was no
    answer within `patience` seconds. Such a run has no other cells.
    """
    rows: list[Outcome] = []
    waiting = list(problems.items())
    while waiting:
        with multiprocessing.get_context("spawn").Pool(1) as process:
            solver = process.apply_async(_warm_up, [entrant]).get(WARM_UP_SECONDS)
            crash = ""
            while waiting and not crash:  # after a crash, the process is not trusted
                name, problem = waiting.pop(0)
                outcome = _outcome(process, problem, patience)
                rows.append(outcome | {"name": name, "solver": solver})
                crash = outcome["crash"]
    return pd.DataFrame(rows) if rows else pd.DataFrame(columns=["name", "solver"])


def run_files(table: Path, files: list[Path], entrant: Entrant[Path], time_limit: float) -> None:
    """Run a solver that has this time limit on model files, and write a row for each."""
    runs = run_isolated({path.stem: path for path in files}, entrant, time_limit + OVERTIME)
    write_table(table, runs, digits=12)


def _outcome(process: Pool, problem: object, patience: float) -> Outcome:
    try:
        return process.apply_async(_attempt, [problem]).get(patience) | {"crash": ""}
    except multiprocessing.TimeoutError:
        return {"crash": f"no answer within {patience:g} s"}
    except Exception as error:
        return {"crash": f"{type(error).__name__}: {error}".splitlines()[0]}


def _warm_up(entrant: Entrant[Any]) -> str:
    global _solver
    solver = entrant()
    _solver = replace(solver, warm_up=cache(solver.warm_up))
    _solver.warm_up()
    return solver.name


def _attempt(problem: object) -> Outcome:
    row = run_contest({"": problem}, [_solver]).iloc[0]
    return {str(column): cell for column, cell in row.items()}
