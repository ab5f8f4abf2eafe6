"""The runner of the contests, which times all solvers alike.

A solver takes part in three steps, of which only the last is timed:

    warm up    once, to compile and load its code
    prepare    for each problem, to read it and put it into the solver's own form
    attempt    for each problem, to solve it

A solver that loads some of its code only on demand leaves that out, and reports its own `seconds`.
"""

import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

import pandas as pd
from threadpoolctl import threadpool_limits

from infimum.benchmarks.memory import peak_megabytes

Problem = TypeVar("Problem")
Outcome = dict[str, Any]  # what a solver found, as cells of a table
Attempt = Callable[[], Outcome]


@dataclass(frozen=True)
class Solver(Generic[Problem]):
    """An entrant in a contest.

    Attributes:
        name: What the tables call it.
        prepare: Takes a problem, and returns the call that solves it.
        warm_up: Loads whatever the first attempt would otherwise pay for.
    """

    name: str
    prepare: Callable[[Problem], Attempt]
    warm_up: Callable[[], object]


def run_contest(
    problems: Mapping[str, Problem], solvers: Sequence[Solver[Problem]]
) -> pd.DataFrame:
    """Run every solver on every problem, on one thread.

    The solvers take turns on each problem, so that a change in the machine's load hits all alike.

    Args:
        problems: The problems, by name.
        solvers: The entrants.

    Returns:
        A row for each run, with the `name` of the problem, the `solver`, the cells of its outcome,
        the `seconds` that the attempt took, and the process's peak memory so far in `megabytes`.

    >>> def prepare(numbers):
    ...     return lambda: {"objective": min(numbers)}
    >>> scan = Solver("scan", prepare, warm_up=prepare([0]))
    >>> run_contest({"three": [4, 2, 7]}, [scan])[["name", "solver", "objective"]]
        name solver  objective
    0  three   scan          2
    """
    for solver in solvers:
        solver.warm_up()
    rows = []
    with threadpool_limits(1):  # only now, since a warm-up may load a library with threads
        for name, problem in problems.items():
            for solver in solvers:
                rows.append({"name": name, "solver": solver.name} | _timed(solver.prepare(problem)))
    return pd.DataFrame(rows) if rows else pd.DataFrame(columns=["name", "solver"])


def _timed(attempt: Attempt) -> Outcome:
    began = time.perf_counter()
    outcome = attempt()
    seconds = time.perf_counter() - began
    return outcome | {"seconds": outcome.get("seconds", seconds), "megabytes": peak_megabytes()}
