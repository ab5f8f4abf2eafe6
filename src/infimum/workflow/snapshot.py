"""Job: copy a run's claims, tables, figures, report and provenance to the reference snapshot."""

import shutil
from pathlib import Path

from infimum.errors import InputError
from infimum.formats.atomic import written_whole
from infimum.replication.measurements import Uncovered, read_measurements

KEPT = "benchmarks"  # slow to run, so replaced only by a run that has them


def run(report: Path, measured: list[Path], snapshot: Path) -> None:
    for path in measured:
        for claim, found in read_measurements(path).items():
            if isinstance(found, Uncovered):
                raise InputError(f"a snapshot needs a complete run; {claim} was not: {found.note}")
    results = report.parent
    # Raw runs and logs lie deeper, and stay out.
    files = [path for path in (*results.glob("[!.]*"), *results.glob("*/[!.]*")) if path.is_file()]
    names = {path.relative_to(results) for path in files if path.parent.name != "logs"}
    for name in names:
        with written_whole(snapshot / name) as partial:
            shutil.copyfile(results / name, partial)
    for old in snapshot.rglob("*"):
        if old.is_file() and old.parent.name != KEPT and old.relative_to(snapshot) not in names:
            old.unlink()
    print(f"Copied {len(names)} files to {snapshot}.")
