"""`infimum lift`: a bracket on a minimum over functions. docs/lift.md is its manual."""

from dataclasses import asdict
from itertools import pairwise
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from infimum.cli.output import AsJson, outcome, print_json, progress, saving
from infimum.errors import InputError, blame
from infimum.formats.atomic import written_whole

if TYPE_CHECKING:
    from infimum.hilbert.results import LiftResult

PLOT_FORMATS = (".png", ".pdf", ".svg")
SHOWN_PIECES = 12


def lift(
    problem: Annotated[
        Path, typer.Argument(help="A YAML file with kernels, or dynamics and costs.")
    ],
    tolerance: Annotated[float, typer.Option(help="The width of the final bracket.")] = 1e-5,
    time_limit: Annotated[float | None, typer.Option(help="In seconds.")] = None,
    plot: Annotated[
        Path | None, typer.Option(help="Draw the gap and the solution to this .png, .pdf or .svg.")
    ] = None,
    rho: Annotated[float, typer.Option(help="The larger, the sooner a box is lifted.")] = 1.0,
    basis: Annotated[
        Literal["legendre", "fourier"], typer.Option(help="Fourier suits periodic kernels only.")
    ] = "legendre",
    plain: Annotated[
        bool, typer.Option("--plain", help="Search boxes as the paper does; far slower.")
    ] = False,
    enclosure: Annotated[
        Literal["auto", "tubes", "cost-to-go", "coefficients"],
        typer.Option(help="How a control problem is bounded; the last is the paper's way."),
    ] = "auto",
    as_json: AsJson = False,
) -> None:
    """Bracket the infimum of a functional over all bounded functions, by branch-and-lift."""
    from infimum.formats.variational import read_variational
    from infimum.hilbert.solve import branch_and_lift
    from infimum.hilbert.steps import PLAIN, TIGHTENED
    from infimum.problems.variational import DynamicProblem

    if plot and plot.suffix.lower() not in PLOT_FORMATS:
        raise InputError(f"{plot}: a plot's name must end in one of {', '.join(PLOT_FORMATS)}")
    posed = read_variational(problem)
    unknown = "u" if isinstance(posed, DynamicProblem) else "x"
    with blame(problem):
        result = branch_and_lift(
            posed,
            tolerance=tolerance,
            time_limit=time_limit,
            rho=rho,
            basis=basis,
            variant=PLAIN if plain else TIGHTENED,
            enclosure=enclosure,
            progress=None if as_json else _show_progress,
        )
    if as_json:
        print_json(**asdict(result))
    else:
        _show_result(result, unknown)
    if plot:
        from infimum.replication.brackets import draw_bracket, draw_control

        with saving(plot), written_whole(plot) as partial:
            if result.states:
                draw_control(partial, asdict(result), unknown)
            else:
                draw_bracket(partial, asdict(result))


def _show_progress(now: "LiftResult") -> None:
    progress(
        f"{now.seconds:6.1f} s  iterations {now.iterations:<7} order {now.order:<3} "
        f"[{now.lower:.8g}, {now.upper:.8g}]"
    )


def _show_result(result: "LiftResult", unknown: str) -> None:
    ending = outcome(result.status, result.reason, result.iterations, "iteration", result.seconds)
    print("status ", ending)
    print(f"lower   {result.lower!r}\nupper   {result.upper!r}\norder   {result.order}")
    pieces = list(zip(result.levels, pairwise(result.times), strict=True))
    for level, (start, end) in pieces[:SHOWN_PIECES]:
        print(f"  {unknown} = {level:<10.6g} from t = {start:.7g} to {end:.7g}")
    if len(pieces) > SHOWN_PIECES:
        print(f"  and {len(pieces) - SHOWN_PIECES} more pieces, which --json lists")
