"""Job: the regression check."""

import sys
from collections.abc import Sequence
from pathlib import Path

from infimum.errors import InputError
from infimum.formats.models import read_model
from infimum.proofs.verification import verify_file
from infimum.replication.claims import read_source
from infimum.replication.measurements import read_measurements
from infimum.replication.regression import regressions

WIDEST_GAP = 2e-6  # of a proof; twice the widest that a study asks for


def run(
    published: list[Path],
    measured: list[Path],
    snapshot: Path,
    config: str,
    proofs: Sequence[Path] = (),
    models: Sequence[Path] = (),
) -> None:
    """`models` has the file that each of the `proofs` is about."""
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
    for proof, model in zip(proofs, models, strict=True):
        if flaw := flaw_of(proof, model):
            failures.append(f"  {flaw}")
    if failures:
        sys.exit("\n".join(["The check failed:", *failures]))
    print(f"The check passed: none of the {total} claims has an unexpected verdict or value.")
    if proofs:
        print(f"All {len(proofs)} proofs are valid.")


def flaw_of(proof: Path, model: Path) -> str:
    """Why the proof does not settle the model's optimum or its infeasibility; empty if it does."""
    try:
        found = verify_file(read_model(model), proof)
    except InputError as error:
        return str(error)
    if found.bound is None:
        return f"{proof}: {found.flaw}"
    if found.infeasible:
        return ""
    if found.objective is None:
        return f"{proof}: it has no point"
    if abs(found.objective - found.bound) > WIDEST_GAP * max(1, abs(found.objective)):
        return f"{proof}: its bound {found.bound} is far from its objective {found.objective}"
    return ""
