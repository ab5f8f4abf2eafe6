"""`infimum dual` and `infimum verify`.

Each command imports what it needs when it runs, so that `verify` loads no solver.
"""

import math
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

import typer

import infimum
from infimum.cli.output import (
    AsJson,
    expect_writable,
    print_json,
    print_point,
    printable,
    progress,
    saving,
)
from infimum.cli.solve import ModelFile
from infimum.errors import InputError, blame
from infimum.proofs.certificates import read_certificate, write_certificate

if TYPE_CHECKING:
    from infimum.algebra.model import Model
    from infimum.duality.attempts import Attempt
    from infimum.duality.solve import DualResult
    from infimum.proofs.verification import Verification

SHOWN_MULTIPLIERS = 30  # --json has them all


def dual(
    model: ModelFile,
    certificate: Annotated[
        Path | None, typer.Option(help="Write the proof of the bound to this JSON file.")
    ] = None,
    gap: Annotated[float, typer.Option(help="The gap that counts as optimal.")] = 1e-6,
    method: Annotated[
        Literal["interior", "cvxpy"], typer.Option(help="Our interior-point method, or CVXPY.")
    ] = "interior",
    as_json: AsJson = False,
) -> None:
    """Bound a quadratic model by its canonical dual, and recover a point."""
    from infimum.duality.solve import solve_dual

    problem = infimum.read_model(model)
    if certificate:
        expect_writable(certificate, model)
    with blame(model):
        result = solve_dual(problem, gap=gap, method=method)
    if certificate:
        _save_certificate(certificate, result, problem)
    for warning in result.warnings:
        progress(f"warning: {warning}")
    if as_json:
        _print_as_json(result, problem)
    else:
        _print_for_a_person(result, problem)


def verify(
    model: ModelFile,
    certificate: Annotated[Path, typer.Argument(help="From `infimum solve` or `infimum dual`.")],
    as_json: AsJson = False,
) -> None:
    """Check a certificate without trusting any solver. Exits with 1 if it is not valid."""
    from infimum.proofs import verification
    from infimum.proofs.reading import is_proof

    problem = infimum.read_model(model)
    if is_proof(certificate):
        found = verification.verify_file(problem, certificate)
    else:
        claimed = read_certificate(certificate)
        with blame(model):  # version 1 takes only some models
            found = verification.verify(problem, claimed)

    if as_json:
        print_json(valid=found.valid, **asdict(found))
    else:
        _print_verdict(found, problem)
    raise typer.Exit(0 if found.valid else 1)


def _print_verdict(found: "Verification", model: "Model") -> None:
    if found.bound is None:
        print(f"Not valid: {printable(found.flaw)}.")
    elif found.infeasible:
        print("Valid: the model has no feasible point.")
    elif math.isinf(found.bound):
        print("Valid, but it claims no bound.")
    else:
        beyond = "below" if model.sign > 0 else "above"
        print(f"Valid: no feasible point is {beyond} {found.bound!r}.")

    if found.violation is None:
        return
    if found.objective is None:
        print("A formula of the model may be undefined at its point.")
    elif found.violation == 0:
        print(f"Its point is feasible, and has the objective {found.objective!r}.")
    else:
        misses = f"misses no constraint by more than {found.violation!r}"
        print(f"Its point has the objective {found.objective!r}, and {misses}.")


def _save_certificate(path: Path, result: "DualResult", model: "Model") -> None:
    from infimum.proofs.verification import certificate_of

    if result.proof is None:
        raise InputError(f"{path}: not written, as the dual proves no bound; try finite bounds")
    with saving(path):
        write_certificate(path, certificate_of(result.proof, result.problem, model.sign))


def _print_as_json(result: "DualResult", model: "Model") -> None:
    point = result.point
    print_json(
        status=result.status,
        objective=point.objective if point else None,
        bound=result.bound,
        x=_by_name(point, model) if point else None,
        multipliers=result.multipliers,
        route=point.route if point else None,
        violation=point.violation if point else None,
        diagnostics=asdict(result.diagnostics) if result.diagnostics else None,
        warnings=result.warnings,
    )


def _print_for_a_person(result: "DualResult", model: "Model") -> None:
    has_bound = math.isfinite(result.bound)
    if result.status == "gap" and result.point and has_bound:
        _print_line("status", "gap (try `infimum solve` to close it)")
    else:
        _print_line("status", result.status)
    if result.status == "infeasible":
        return

    if has_bound:
        _print_line("bound", f"{result.bound:.10g}, verified in exact arithmetic")
    else:
        _print_line("bound", "none: nothing is certified")
    _print_multipliers(result)
    if result.recovered:
        _print_line("recovered", _described(result.recovered))
    if result.polished:
        _print_line("polished", _described(result.polished))
    if result.point:
        print_point(_by_name(result.point, model))


def _print_multipliers(result: "DualResult") -> None:
    """The multipliers, and the tests of the matrix G that they give."""
    if not (result.multipliers and result.diagnostics):
        return
    shown = [f"{multiplier:.6g}" for multiplier in result.multipliers[:SHOWN_MULTIPLIERS]]
    if len(result.multipliers) > SHOWN_MULTIPLIERS:
        shown.append("...")
    _print_line("multipliers", " ".join(shown))

    tests = result.diagnostics
    cholesky = "succeeds" if tests.cholesky else "fails"
    _print_line(
        "G",
        f"Cholesky {cholesky}, condition number {tests.condition_number:.3g}, "
        f"smallest eigenvalue {tests.smallest_eigenvalue:.3g}",
    )


def _described(attempt: "Attempt") -> str:
    text = f"{attempt.objective:.10g} by {attempt.route}, violation {attempt.violation:.1e}"
    return text if attempt.feasible else f"{text} (not feasible)"


def _by_name(point: "Attempt", model: "Model") -> dict[str, float]:
    return {variable.name: value for variable, value in zip(model.variables, point.x, strict=True)}


def _print_line(label: str, text: str) -> None:
    print(f"{label:<12} {text}")
