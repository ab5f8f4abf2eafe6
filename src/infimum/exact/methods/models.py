"""Entries for what `infimum.solve` and `infimum.solve_dual` run. Each takes their options."""

from functools import partial

from infimum.duality.solve import solve_dual
from infimum.exact.solve import solve
from infimum.method import CERTIFIED, Method

METHODS = [
    Method(
        name="interval",
        family="search",
        section="4.2.2",
        reference="Neumaier (2004)",
        function=partial(solve, bounding="mean-value"),
        guarantee=CERTIFIED,
    ),
    Method(
        name="alpha-bb",
        family="search",
        section="4.2.2",
        reference="Adjiman et al. (1998)",
        function=partial(solve, bounding="alphabb"),
        guarantee=CERTIFIED,
    ),
    Method(
        name="mccormick",
        family="search",
        section="4.2.2",
        reference="Scott et al. (2011)",
        function=partial(solve, bounding="mccormick"),
        guarantee=CERTIFIED,
        note="Its rows are linear, and its bound is safe as in Neumaier and Shcherbina (2004).",
    ),
    Method(
        name="certified-shor",
        family="relaxation",
        section="4.2.2",
        reference="Jansson et al. (2007)",
        function=solve_dual,
        guarantee="certified bound",
        note="This is `infimum dual`. It shares the paper's aim, but was not built from it.",
    ),
    Method(
        name="spatial",
        family="search",
        section="4.2.1",
        reference="Tawarmalani and Sahinidis (2004)",
        function=partial(solve, tuned=False),
        guarantee=CERTIFIED,
    ),
    Method(
        name="dnn-branching",
        family="search",
        section="4.2.1",
        reference="after Chen and Burer (2012)",
        function=solve,
        guarantee=CERTIFIED,
        note="This is `infimum.solve`, which uses it only for box QPs, StQPs and dense QCQPs.",
    ),
]
