"""`infimum solve`."""

import math
from contextlib import nullcontext
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

import infimum
from infimum.cli.output import (
    AsJson,
    announce_compilation,
    expect_writable,
    outcome,
    print_json,
    print_point,
    printable,
    progress,
    saving,
)
from infimum.errors import blame
from infimum.spatial.strategy import Bounding, Branching, Selection, Tightening

if TYPE_CHECKING:
    from infimum.exact.result import SolveResult

ModelFile = Annotated[Path, typer.Argument(help="A YAML, .nl, LP, MPS, QPLIB or BoxQP file.")]
STEPS = "Steps of the search"


def solve(
    model: ModelFile,
    gap: Annotated[float, typer.Option(help="Stop at this gap, relative to the objective.")] = 1e-4,
    absolute_gap: Annotated[float, typer.Option(help="Or at this, in the objective's units.")] = 0,
    time_limit: Annotated[float | None, typer.Option(help="In seconds.")] = None,
    node_limit: Annotated[int | None, typer.Option(help="In nodes.")] = None,
    certificate: Annotated[
        Path | None, typer.Option(help="Write a proof of the bound, for `infimum verify`.")
    ] = None,
    bounding: Annotated[Bounding, typer.Option(rich_help_panel=STEPS)] = "rlt",
    branching: Annotated[Branching, typer.Option(rich_help_panel=STEPS)] = "violation",
    selection: Annotated[Selection, typer.Option(rich_help_panel=STEPS)] = "best-bound",
    tightening: Annotated[Tightening, typer.Option(rich_help_panel=STEPS)] = "full",
    tuned: Annotated[
        bool,
        typer.Option(help="Give a dense quadratic model its own search.", rich_help_panel=STEPS),
    ] = True,
    without: Annotated[
        list[str] | None,
        typer.Option(help="A technique to turn off; may be repeated.", rich_help_panel=STEPS),
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Find a certified global optimum. Ctrl-C stops with the best point and a valid bound."""
    problem = infimum.read_model(model)
    if certificate:
        expect_writable(certificate, model)
    with (
        saving(certificate) if certificate else nullcontext(),
        blame(model),
        nullcontext() if as_json else announce_compilation(),
    ):
        result = infimum.solve(
            problem,
            gap=gap,
            absolute_gap=absolute_gap,
            time_limit=time_limit,
            node_limit=node_limit,
            certificate=certificate,
            bounding=bounding,
            branching=branching,
            selection=selection,
            tightening=tightening,
            tuned=tuned,
            without=without or (),
            progress=None if as_json else show_progress,
        )
    for warning in result.warnings:
        progress(f"warning: {warning}")
    if as_json:
        print_json(**vars(result), gap=result.gap)
    else:
        _show_result(result, certificate)


def show_progress(now: "SolveResult") -> None:
    incumbent = "none" if now.objective is None else f"{now.objective:.8g}"
    progress(
        f"{now.seconds:6.1f} s  nodes {now.nodes:<8} incumbent {incumbent:<15} "
        f"bound {now.bound:<15.8g} gap {now.gap:.1e}"
    )


def _show_result(result: "SolveResult", certificate: Path | None) -> None:
    print("status    ", outcome(result.status, result.reason, result.nodes, "node", result.seconds))
    if certificate:
        print("proof     ", printable(certificate))
    if result.status == "infeasible":
        return
    found = result.objective
    print("objective ", "no feasible point was found" if found is None else f"{found:.10g}")
    if result.ray is not None:
        print("bound      none: the objective improves without limit along the ray below")
    elif math.isinf(result.bound):
        print("bound      none: nothing is certified, and the objective may be unbounded")
    else:
        # Fewer digits could round a proven bound to one that the proof does not give.
        bound = repr(result.bound) if certificate else f"{result.bound:.10g}"
        print(f"bound      {bound} (gap {result.gap:.1e})")
    if result.x is not None:
        print(f"violation  {result.violation:.1e}")
        print_point(result.x)
    if result.ray is not None:
        print("ray")
        print_point(result.ray)
