"""Job: our local search for StQPs beside scipy's L-BFGS-B, on the same formulations and starts.

Speed is the number of searches per second. Quality is the size of the clique that a search ends
at, compared start by start. Our searches share one matrix product per step, so a third figure says
how their speed compares with that of the product alone in BLAS. It can exceed 100%, because
`stqp.binary_product` is faster than BLAS.
"""

import math
import timeit
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.optimize import minimize

from infimum.arrays import Floats
from infimum.benchmarks.contest import Attempt, Outcome, Solver, run_contest
from infimum.errors import InputError
from infimum.problems.stqp import StQP
from infimum.replication.statistics import geometric_mean, mean_with_interval
from infimum.replication.tables import with_interval, write_table
from infimum.stqp.formulations import Formulation, formulations
from infimum.stqp.landscape import Landscape
from infimum.stqp.local_search import local_searches
from infimum.stqp.multistart import STARTS
from infimum.studies.stqp.instances import load_graph

PEER = "L-BFGS-B"
# Looser than our own tolerance. At its defaults L-BFGS-B stops before a clique has formed.
PEER_OPTIONS = {"ftol": 1e-13, "gtol": 1e-7}
MAX_STEPS = {"as in the study": math.inf, "short": 0.1}  # relative to the length of x
WARM_UP_STARTS = 2
PRODUCT_REPEATS = 10
GIGA = 1e9


@dataclass(frozen=True)
class Task:
    """One formulation of one StQP, and the starts of the searches, as rows."""

    problem: StQP
    formulation: Formulation
    points: Floats

    def first(self, starts: int) -> "Task":
        return Task(self.problem, self.formulation, self.points[:starts])


def run(
    out: dict[str, Path], files: list[Path], graphs: dict[str, list[Path]], starts: int
) -> None:
    """`graphs` gives the file of each graph, or none if it is built from its definition."""
    if not graphs:
        raise InputError("stqp.benchmark: none of its graphs is available")
    rows = []
    for name, file in graphs.items():
        problem = StQP.from_graph(load_graph(name, file))
        rows += [{"graph": name} | row for row in _compare(problem, starts)]
    table = pd.DataFrame(rows)
    write_table(out["local_search"], table.drop(columns="gains %"), digits=4)
    write_table(out["local_search_summary"], _summary(table), digits=3)


def _compare(problem: StQP, starts: int) -> list[Outcome]:
    """A row for each formulation and each limit on our steps."""
    # We run a batch of at least the paper's size, and the peer gets the first starts of it.
    points = np.random.default_rng(0).uniform(-1, 1, (max(starts, STARTS), problem.size))
    tasks = {f"f{form.kind}": Task(problem, form, points) for form in formulations()}
    warm_up = next(iter(tasks.values())).first(WARM_UP_STARTS)
    solvers = [_peer(starts, warm_up), *(_ours(steps, warm_up) for steps in MAX_STEPS)]
    runs = run_contest(tasks, solvers).set_index(["name", "solver"])
    runs["rate"] = runs["cliques"].map(len) / runs["seconds"]
    product_rate = _product_rate(problem.size)

    rows = []
    for formulation in tasks:
        peer = runs.loc[formulation, PEER]
        for steps in MAX_STEPS:
            ours = runs.loc[formulation, steps]
            cliques = ours["cliques"][:starts]
            row = {
                "formulation": formulation,
                "steps": steps,
                "searches/s": ours["rate"],
                "L-BFGS-B searches/s": peer["rate"],
                "speed-up": ours["rate"] / peer["rate"],
                "mean clique": cliques.mean(),
                "L-BFGS-B mean clique": peer["cliques"].mean(),
                "product rate GFlop/s": product_rate / GIGA,
                "share of rate %": 100 * ours["flops"] / ours["seconds"] / product_rate,
                "gains %": 100 * (cliques - peer["cliques"]) / peer["cliques"].mean(),
            }
            rows.append(row)
    return rows


def _summary(table: pd.DataFrame) -> pd.DataFrame:
    rows = []
    for steps, part in table.groupby("steps", sort=False):
        # Averaged over graphs and formulations, this leaves one independent gain for each start.
        gains = np.mean(part["gains %"].tolist(), axis=0)
        row = {
            "steps": steps,
            "speed-up": geometric_mean(part["speed-up"]),
            "least speed-up": part["speed-up"].min(),
            "gain in mean clique %": with_interval(mean_with_interval(gains), 2),
            "share of product rate %": part["share of rate %"].mean(),
        }
        rows.append(row)
    return pd.DataFrame(rows)


def _ours(steps: str, warm_up: Task) -> Solver[Task]:
    def prepare(task: Task) -> Attempt:
        landscape, max_step = Landscape(task.problem), MAX_STEPS[steps]

        def attempt() -> Outcome:
            ends = list(local_searches(landscape, task.formulation, task.points, max_step=max_step))
            products = sum(end.batched_gradients for end in ends)
            return {
                "cliques": np.array([_clique_size(end.value) for end in ends]),
                "flops": products * _flops_of_a_product(task.problem.size),
            }

        return attempt

    return Solver(steps, prepare, prepare(warm_up))


def _peer(starts: int, warm_up: Task) -> Solver[Task]:
    def prepare(task: Task) -> Attempt:
        matrix = task.problem.matrix.astype(float)

        def attempt() -> Outcome:
            values = [_descend(task.formulation, matrix, start) for start in task.points[:starts]]
            return {"cliques": np.array([_clique_size(value) for value in values])}

        return attempt

    return Solver(PEER, prepare, prepare(warm_up))


def _descend(formulation: Formulation, matrix: Floats, start: Floats) -> float:
    """The StQP's value where L-BFGS-B ends. Like ours, it first scales the start along its ray."""
    x = np.sign(start) * formulation.from_simplex(formulation.to_simplex(start), matrix)
    found = minimize(
        formulation.value_and_gradient, x, (matrix,), PEER, jac=True, options=PEER_OPTIONS
    )
    y = formulation.to_simplex(found.x)
    return float(y @ matrix @ y) / 2


def _clique_size(value: float) -> float:
    """The StQP of a graph has the value 1/(2k) - 1 at a clique of k vertices."""
    return 1 / (2 * (1 + value))


def _flops_of_a_product(size: int) -> int:
    """A matrix times a vector takes a multiplication and an addition for each entry."""
    return 2 * size**2


def _product_rate(size: int) -> float:
    """The flops per second of a bare single-precision product in the shape of a batch."""
    batch, matrix = np.ones((STARTS, size), np.float32), np.ones((size, size), np.float32)
    seconds = min(timeit.repeat(lambda: batch @ matrix, number=1, repeat=PRODUCT_REPEATS))
    return STARTS * _flops_of_a_product(size) / seconds
