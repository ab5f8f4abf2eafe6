"""Job: the regression check."""

import sys
from pathlib import Path

from infimum.replication.claims import read_source
from infimum.replication.measurements import read_measurements
from infimum.replication.regression import regressions


def run(published: list[Path], measured: list[Path], snapshot: Path, config: str) -> None:
    failures, total = [], 0
    for source, values in zip(published, measured, strict=True):
        study, claims = source.stem, read_source(source).claims
        known = snapshot / study / values.name
        if not known.exists():
            print(f"{study} has no snapshot in {snapshot}: checking its verdicts only.")
        reference = read_measurements(known) if known.exists() else {}
        lines = regressions(claims, read_measurements(values), reference, config)
        failures += [f"  {study}/{line}" for line in lines]
        total += len(claims)
    if failures:
        sys.exit("\n".join(["The check failed:", *failures]))
    print(f"The check passed: none of the {total} claims has an unexpected verdict or value.")
