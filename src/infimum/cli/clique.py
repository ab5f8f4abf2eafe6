"""`infimum clique`."""

from contextlib import nullcontext
from pathlib import Path
from typing import Annotated

import typer

import infimum
from infimum.cli.output import AsJson, announce_compilation, print_json, printable, progress


def clique(
    graph: Annotated[
        Path, typer.Argument(help="DIMACS (ASCII or binary), Matrix Market or an edge list.")
    ],
    method: Annotated[
        str, typer.Option(help="tabu, h1, h2, h3, them, ghost-v1 or ghost-v2.")
    ] = "tabu",
    seed: Annotated[int, typer.Option(help="Seed of the random starts.")] = 0,
    time_limit: Annotated[
        float | None, typer.Option(help="Repeat the method on new starts for this many seconds.")
    ] = None,
    target: Annotated[
        int | None, typer.Option(help="Stop at a clique of this size (or after 60 s).")
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Find a large clique in a graph."""
    problem = infimum.read_graph(graph)
    with nullcontext() if as_json else announce_compilation():
        result = infimum.max_clique(
            problem,
            method=method,
            seed=seed,
            time_limit=time_limit,
            target=target,
            on_improvement=None if as_json else lambda size: progress(f"found {size}"),
        )
    if as_json:
        print_json(**vars(result))
        return
    print(f"Clique of size {result.size}, checked against the graph:")
    labels = list(map(printable, result.vertices))
    print(*labels, sep=", " if any(" " in label for label in labels) else " ")
    print(f"{result.searches} local searches ({result.spurious} spurious), {result.seconds:.2f} s")
    if target is not None and result.size < target:
        print(f"The target of {target} was not reached.")
