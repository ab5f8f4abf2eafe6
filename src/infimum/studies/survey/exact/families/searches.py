"""The searches of sections 4.2.1, 4.2.2 and 5.1, which stop at a limit on their nodes."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from numpy.random import Generator

from infimum.algebra.model import Model
from infimum.arrays import Floats
from infimum.instances.quadratic_programs import box_qp, stqp
from infimum.problems.box_qp import BoxQP
from infimum.problems.matrices import lifted, quadratic_model, value_at
from infimum.problems.stqp import StQP
from infimum.problems.structure import as_model
from infimum.replication.statistics import geometric_mean
from infimum.search.loop import Limits, State
from infimum.spatial.standalone.box_function import BoxFunction
from infimum.studies.survey.exact.families import problems
from infimum.studies.survey.exact.families.heats import Call, Entrant, Heat, Instance, Score, Table

NODE_LIMIT, LIPSCHITZ_NODE_LIMIT = 600, 6000  # a node of the latter costs a tenth as much
ROUGH_GAP, GAP, FINE_GAP = 0.1, 1e-4, 1e-6
STQP_SIZE, BOX_SIZE, POLYTOPE_SIZE, CONCAVE_SIZE = 9, 12, 6, 3


class Counted:
    """A function that counts its calls."""

    def __init__(self, function: Callable[[Floats], float]) -> None:
        self.function, self.calls = function, 0

    def __call__(self, x: Floats) -> float:
        self.calls += 1
        return self.function(x)


def by_evaluations(search: Callable[..., State], function: Any, *others: Any) -> State:
    """A Lipschitz search, with its calls of f in place of its nodes. Simplices share them."""
    counted = Counted(function)
    found = search(counted, *others)
    return replace(found, nodes=counted.calls)


def waves(rng: Generator, size: int, gap: float) -> Instance:
    """The Lipschitz constant comes from the interval gradient on the box."""
    model = problems.waves(rng, size)
    function = BoxFunction(model)
    _, slopes = function.ranges(function.cube)
    constant = math.hypot(*np.abs(slopes).max(axis=1))
    limits = Limits(gap, nodes=LIPSCHITZ_NODE_LIMIT)
    return _instance(model, gap, lipschitz=Call(function.value, function.cube, constant, limits))


def quadratic_constraints(rng: Generator) -> Instance:
    objective, rows = problems.qcqp(rng, 3)
    return _instance(quadratic_model(objective, (-1, 1), rows))


def on_a_simplex(rng: Generator) -> Instance:
    return _special(stqp(problems.seed_from(rng), STQP_SIZE, heavy_diagonal=True))


def on_a_box(rng: Generator) -> Instance:
    return _special(box_qp(problems.seed_from(rng), BOX_SIZE))


def on_a_polytope(rng: Generator) -> Instance:
    return _instance(problems.qp_on_a_polytope(rng, POLYTOPE_SIZE))


def concave_on_a_polytope(rng: Generator) -> Instance:
    root, cuts = (
        rng.standard_normal((CONCAVE_SIZE,) * 2),
        problems.cuts(rng, CONCAVE_SIZE, CONCAVE_SIZE),
    )
    f, rows = lifted(-root @ root.T, rng.standard_normal(CONCAVE_SIZE)), problems.cube(CONCAVE_SIZE)
    concave = Call(partial(value_at, f), np.vstack([cuts, rows]), Limits(GAP, nodes=NODE_LIMIT))
    return _instance(quadratic_model(f, (-1, 1), problems.as_inequalities(cuts)), concave=concave)


def nodes(found: Any, _: Instance) -> Score:
    """HiGHS counts no node if it needs no branching, and we count its root."""
    return Score(max(1, found.nodes), found.status == "optimal")


def typical_nodes(runs: pd.DataFrame) -> str:
    """The geometric mean, and in brackets how many runs stopped at the limit, if any did."""
    stopped, mean = int((~runs["finished"]).sum()), f"{geometric_mean(runs['score']):.0f}"
    return f"{mean} [{stopped}]" if stopped else mean


def _instance(model: Model, gap: float = GAP, **forms: Call) -> Instance:
    forms["model"] = Call(model, gap=gap, node_limit=NODE_LIMIT)
    forms["limits"] = Call(model, Limits(gap, nodes=NODE_LIMIT))
    return Instance(forms)


def _special(problem: BoxQP | StQP) -> Instance:
    return _instance(as_model(problem), special=Call(problem, Limits(GAP, nodes=NODE_LIMIT)))


BOXES = Entrant("lipschitz", takes="lipschitz", through=by_evaluations)
LIPSCHITZ = [BOXES, Entrant("lipschitz-simplicial", BOXES, "lipschitz", through=by_evaluations)]
INTERVAL = Entrant("interval")
ALPHA_BB, MCCORMICK = Entrant("alpha-bb", INTERVAL), Entrant("mccormick", INTERVAL)
ELLIPSOIDS = Entrant("ellipsoidal-branching", INTERVAL, "limits")
SPATIAL = Entrant("spatial", MCCORMICK)
LINEAR = [MCCORMICK, SPATIAL, Entrant("intensive-tightening", SPATIAL, "limits")]
SMOOTH = [INTERVAL, ELLIPSOIDS, ALPHA_BB, MCCORMICK]

KKT = Entrant("kkt-branching", takes="special")
KKT_MILP = Entrant("kkt-milp", KKT, "special")
ON_SIMPLICES = [
    Entrant("support-milp", KKT_MILP, "special"),
    Entrant("simplicial-branching", takes="special"),
]
KKT_POLYTOPE = Entrant("kkt-branching-polytope", KKT, "limits")
DNN = Entrant("dnn-branching", SPATIAL)
BISECTION = Entrant("conical-branching", None, "concave", {"subdivision": "bisection"}, "bisection")
OMEGA = Entrant("conical-branching", BISECTION, "concave", remark="omega")

TABLES = [
    Table(
        "search_methods",
        [
            Heat("waves, gap 0.1", partial(waves, size=2, gap=ROUGH_GAP), [*LIPSCHITZ, INTERVAL]),
            Heat("waves, gap 1e-6", partial(waves, size=2, gap=FINE_GAP), SMOOTH),
            Heat("waves in 3", partial(waves, size=3, gap=GAP), LINEAR),
            Heat("QCQP", quadratic_constraints, [INTERVAL, *LINEAR]),
        ],
        nodes,
        typical_nodes,
    ),
    Table(
        "qp_search_methods",
        [
            Heat("box", on_a_box, [SPATIAL, DNN, KKT, KKT_MILP]),
            Heat("StQP", on_a_simplex, [DNN, KKT, KKT_MILP, *ON_SIMPLICES, KKT_POLYTOPE]),
            Heat("polytope", on_a_polytope, [SPATIAL, KKT_POLYTOPE]),
            Heat("concave", concave_on_a_polytope, [SPATIAL, BISECTION, OMEGA]),
        ],
        nodes,
        typical_nodes,
    ),
]
