"""Job: differential evolution on the five models, as the kind of method the paper argues against."""

from pathlib import Path

import numpy as np
import pandas as pd
from scipy.optimize import NonlinearConstraint, differential_evolution

from infimum.arrays import Floats
from infimum.formats.models import read_model
from infimum.problems.model import Model
from infimum.problems.qcqp import QCQP
from infimum.problems.quadratic import exact_qcqp
from infimum.replication.tables import write_table

POPULATION = 15  # per variable: scipy's default, as are all other settings


def run(out: dict[str, Path], files: list[Path], seeds: int, evaluations: int) -> None:
    rows = [
        (path.stem, seed, evaluations, *_evolve(read_model(path), seed, evaluations))
        for path in files
        for seed in range(seeds)
    ]
    table = pd.DataFrame(rows, columns=["model", "seed", "evaluations", "objective", "violation"])
    write_table(out["runs"], table, digits=15)


def _evolve(model: Model, seed: int, evaluations: int) -> tuple[float, float]:
    problem = QCQP.from_exact(exact_qcqp(model))
    constraints = problem.rows[: -problem.size]

    def products(x: Floats) -> Floats:
        """u u' for each member of the population, a column each."""
        u = np.insert(x.reshape(problem.size, -1), 0, 1, axis=0)
        return (u[:, None] * u).reshape(len(u) ** 2, -1)

    found = differential_evolution(
        lambda x: problem.objective.ravel() @ products(x),
        problem.sides,
        constraints=NonlinearConstraint(lambda x: constraints @ products(x), -np.inf, 0),
        popsize=POPULATION,
        maxiter=max(0, evaluations // (POPULATION * problem.size) - 1),
        tol=0,
        polish=False,
        vectorized=True,
        updating="deferred",
        rng=seed,
    )
    return model.assess(found.x)
