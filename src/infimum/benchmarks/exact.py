"""`infimum.solve` as an entrant in a contest, and the job that runs it alone."""

from collections.abc import Sequence
from pathlib import Path

from infimum.algebra.model import Model
from infimum.benchmarks.contest import Attempt, Outcome, Solver, run_contest
from infimum.clock import Clock
from infimum.exact.solve import solve
from infimum.formats.models import model_from, read_model
from infimum.instances.dense_qcqp import dense_qcqp
from infimum.instances.gaussian_box_qp import gaussian_box_qp
from infimum.instances.polynomial_models import convex_chain
from infimum.instances.small_families import waves_on_a_ring
from infimum.jit import around_each_loading
from infimum.problems.dense_models import MIN_VARIABLES
from infimum.replication.tables import write_table

WARM_UP_SIZE = 10  # variables
SPARSE_SIZE = 200  # enough for the sparse local solver


def infimum_solver(gap: float, time_limit: float, without: Sequence[str] = ()) -> Solver[Path]:
    """`infimum.solve` on a model file, with its defaults but for the techniques in `without`."""

    def prepare(path: Path) -> Attempt:
        model = read_model(path)

        def attempt() -> Outcome:
            clock = Clock()
            with around_each_loading(clock.paused):
                # SCIP too stops at either kind of gap.
                found = solve(
                    model, gap=gap, absolute_gap=gap, time_limit=time_limit, without=without
                )
            return {
                "solved": found.status != "limit",
                "objective": found.objective,
                "bound": found.bound,
                "nodes": found.nodes,
                "seconds": clock.elapsed,
            }

        return attempt

    return Solver("infimum", prepare, warm_up)


def warm_up_models() -> list[Model]:
    """One model of each kind that has a search or a local solver of its own."""
    return [
        gaussian_box_qp(seed=0, size=WARM_UP_SIZE),
        dense_qcqp(seed=0, size=MIN_VARIABLES, inequalities=2),
        convex_chain(SPARSE_SIZE),
        waves_on_a_ring(seed=0).model,
        model_from({"variables": {"n": [0, 3, "integer"]}, "minimize": "n^3 - 4*n"}),
    ]


def warm_up() -> None:
    for model in warm_up_models():
        solve(model)


def run(out: dict[str, Path], files: list[Path], gap: float, time_limit: float) -> None:
    """Job: solve these model files, and write a row for each."""
    problems = {path.stem: path for path in files}
    write_table(out["runs"], run_contest(problems, [infimum_solver(gap, time_limit)]), digits=10)
