"""Job: on some models, a plain search, a search that writes a proof, and the check of that proof.

Each of the three is timed by the processor, so that these jobs may share the machine. Reading the
model counts in none of them.
"""

import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TypeVar

import pandas as pd

from infimum.algebra.model import Model
from infimum.benchmarks.contest import Attempt, Outcome, Solver
from infimum.benchmarks.exact import warm_up_models
from infimum.benchmarks.isolation import run_isolated
from infimum.exact.solve import solve
from infimum.formats.models import read_model
from infimum.proofs.verification import verify_file
from infimum.replication.tables import write_table

Result = TypeVar("Result")
WARM_UP_GAP, WARM_UP_SECONDS = 1e-2, 2


def run(
    out: dict[str, Path],
    files: list[Path],
    earlier: list[Path],
    part: str,
    gap: float,
    time_limit: float,
    checking_time_limit: float,
) -> None:
    """`part` names the set. A model is left out if a table in `earlier` shows it as unsolved."""
    problems = {path.stem: path for path in files}
    for table in map(pd.read_csv, earlier):
        solved = table.reindex(columns=["name", "solved"]).query("solved == True")["name"]
        problems = {name: path for name, path in problems.items() if name in set(solved)}
    patience = 2 * time_limit + checking_time_limit
    runs = run_isolated(problems, partial(prover, gap, time_limit), patience)
    write_table(out["runs"], runs.assign(set=part), digits=12)


def prover(gap: float, time_limit: float) -> Solver[Path]:
    def prepare(path: Path) -> Attempt:
        return partial(measured, read_model(path), gap, time_limit)

    def warm_up() -> None:
        for model in warm_up_models():
            measured(model, WARM_UP_GAP, WARM_UP_SECONDS)

    return Solver("infimum", prepare, warm_up)


def measured(model: Model, gap: float, time_limit: float) -> Outcome:
    """The three times, the size of the proof, and what the checker finds."""
    search = partial(solve, model, gap=gap, absolute_gap=gap, time_limit=time_limit)
    plain, plain_seconds = _timed(search)
    with TemporaryDirectory() as folder:
        path = Path(folder, "proof.jsonl")
        _, writing_seconds = _timed(partial(search, certificate=path))
        found, checking_seconds = _timed(partial(verify_file, model, path))
        size = path.stat().st_size
    return {
        "solved": plain.status != "limit",
        "plain s": plain_seconds,
        "writing s": writing_seconds,
        "checking s": checking_seconds,
        "kB": size / 1000,
        "leaves": found.leaves,
        "verified": found.valid,
        "infeasible": found.infeasible,
        "objective": found.objective,
        "bound": found.bound,
        "violation": found.violation,
        "flaw": found.flaw,
    }


def _timed(work: Callable[[], Result]) -> tuple[Result, float]:
    began = time.process_time()
    result = work()
    return result, time.process_time() - began
