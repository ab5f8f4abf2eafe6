"""Job: the paper's plain variant, the default, and the default without each improvement."""

from dataclasses import fields, replace
from pathlib import Path
from typing import Any

import pandas as pd

from infimum.formats.variational import variational_from
from infimum.hilbert.solve import TIGHTENED, branch_and_lift
from infimum.hilbert.steps import PLAIN
from infimum.replication.tables import write_table


def run(out: dict[str, Path], case_study: dict[str, Any], iteration_limit: int) -> None:
    runs: dict[str, dict[str, Any]] = {"default": {}}
    for name in (field.name for field in fields(TIGHTENED)):
        runs[f"without {name.replace('_', ' ')}"] = {"variant": replace(TIGHTENED, **{name: False})}
    runs |= {"plain: without all four": {"variant": PLAIN}, "Fourier basis": {"basis": "fourier"}}
    rows = []
    for name, options in runs.items():
        found = branch_and_lift(
            variational_from(case_study), iteration_limit=iteration_limit, **options
        )
        gap, seconds = f"{found.upper - found.lower:.1e}", f"{found.seconds:.1f}"
        rows.append((name, found.status, found.iterations, found.order, gap, seconds))
    columns = ["variant", "status", "iterations", "order", "gap", "seconds"]
    write_table(out["variants"], pd.DataFrame(rows, columns=columns))
