"""`infimum.solve`: a certified global optimum of a model.

It recognises the model's structure once, and hands that to a search:

    a box QP or an StQP   the doubly nonnegative search of `infimum.quadratic`, through `tuned`
    a dense QCQP          the same search, with the constraints in its relaxation
    another QCQP          the general search of `infimum.spatial`, with the dual bound at its root
    anything else         the general search alone

A model with integer variables always gets the general search, with the steps of `spatial.integers`.
If a proof is asked for, the general search only finds the point, and `infimum.proving` the bound.
"""

import math
from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import cache
from os import PathLike
from pathlib import Path
from typing import Any

from threadpoolctl import threadpool_limits

from infimum.algebra.expressions import collector_paused
from infimum.algebra.model import Model
from infimum.clock import GRACE, Clock, OutOfTime
from infimum.duality import bound as root_dual
from infimum.errors import InputError
from infimum.exact.result import SolveResult, result_of
from infimum.exact.tuned import ProvingSearch, Tuned, TunedSearch
from infimum.jit import around_each_loading
from infimum.problems.dense_models import may_be_dense
from infimum.problems.structure import (
    General,
    Structure,
    may_be_box_or_simplex,
    recognise,
    recognise_dense,
)
from infimum.proving.lifting import Lifting
from infimum.proving.search import prove, prove_nothing
from infimum.search.loop import Incumbent, Limits, State, Visit
from infimum.spatial.integers.steps import IntegerSteps
from infimum.spatial.steps import SpatialSteps
from infimum.spatial.strategy import Bounding, Branching, Selection, Strategy, Tightening
from infimum.spatial.unbounded.infinities import load_interval_kernels

SHARE_FOR_POINT = 0.5  # of the time limit, before the search that writes a proof
SECONDS_TO_WIND_UP = 3  # for that search, if Ctrl-C has stopped the one before it
PROGRESS_SECONDS = 1  # between two interim results
PROGRESS_THRIFT = 10  # that wait grows by this many times what it took to check the last point


def solve(
    model: Model,
    *,
    gap: float = 1e-4,
    absolute_gap: float = 0.0,
    time_limit: float | None = None,
    node_limit: int | None = None,
    bounding: Bounding = "rlt",
    branching: Branching = "violation",
    selection: Selection = "best-bound",
    tightening: Tightening = "full",
    local_search: bool = True,
    dual_bound: bool = True,
    tuned: bool = True,
    without: Iterable[str] = (),
    progress: Callable[[SolveResult], None] | None = None,
    tree: list[Visit[Any]] | None = None,
    certificate: str | PathLike[str] | None = None,
) -> SolveResult:
    """Find the global optimum of a model by branch and bound, and prove a bound on it.

    The point misses no constraint by more than 1e-9 of the size of its terms. The bound holds for
    the exact constraints, despite rounding. Neither depends on the model's units. A limit or Ctrl-C
    ends the search with the best point and a bound that still holds.

    The options from `bounding` to `tuned` choose the steps of the search. Their defaults are meant
    for solving, and the other choices for teaching and comparison; docs/search.md explains each.

    Args:
        model: From `infimum.read_model`, or built with `infimum.modeling`.
        gap: Stop once objective and bound differ by at most this share of the objective. If that
            is 0, the share is of its typical size; docs/solve.md has the rule.
        absolute_gap: Stop also once they differ by at most this, in the objective's own units.
        time_limit: In seconds. Compiling, on the first run after installation, does not count.
        node_limit: The most nodes of the search tree to examine.
        bounding: How a box is bounded: `rlt`, `mccormick`, `alphabb`, `eigenvalue`, `mean-value`
            or `interval`.
        branching: What is split: `violation`, `widest` or `auxiliary`.
        selection: Which box comes next: `best-bound` or `depth-first`.
        tightening: How a box is narrowed: `full`, `propagation` or `none`.
        local_search: Whether a local solver looks for feasible points.
        dual_bound: Whether a quadratic model is bounded by its dual first. This needs the default
            `bounding`.
        tuned: Whether a quadratic over a box or a simplex, or a dense one under constraints, gets a
            search of its own. This needs the defaults of all six options above.
        without: The names of techniques to turn off, such as `multistart`, to see what they do.
        progress: Is called with an interim result about once a second.
        tree: A list to which a `Visit` is appended for each node, with its region, bound and fate.
        certificate: A file to which a proof of the bound is written; see docs/proofs.md. The
            options from `bounding` to `without` then affect only the search for the point.

    Returns:
        A `SolveResult`, with the `status`, the best point `x`, its `objective` and the `bound`.

    Raises:
        InputError: If an option is invalid, or a proof cannot cover an operator of the model.
        OSError: If the certificate cannot be written.

    This double well has two local minima, and the left one is lower:

    >>> model = Model()
    >>> x = model.variable("x", -2, 2)
    >>> model.minimize((x**2 - 1) ** 2 + 0.3 * x)
    >>> result = solve(model, gap=1e-6)
    >>> result.status, round(result.x["x"], 3), round(result.objective, 4), round(result.bound, 4)
    ('optimal', -1.036, -0.3054, -0.3054)

    A search that is stopped early says so, and its bound still holds:

    >>> early = solve(model, node_limit=1, bounding="interval", tightening="none")
    >>> early.status, early.reason, early.bound <= result.objective
    ('limit', 'node limit', True)
    """
    if not isinstance(model, Model):
        raise InputError("expected a Model, from infimum.read_model or infimum.modeling")
    strategy = Strategy(bounding, branching, selection, tightening, local_search, dual_bound)
    tuned = tuned and strategy == Strategy()
    strategy = strategy.without(without)
    clock = Clock(time_limit)
    nodes = math.inf if node_limit is None else node_limit
    limits = Limits(gap, clock=clock, nodes=nodes, absolute_gap=absolute_gap)
    watcher = _Watcher(model, clock, progress, tree)

    with clock.interruptible(), around_each_loading(clock.paused), threadpool_limits(1, "blas"):
        try:
            state = _search(model, strategy, tuned, limits, watcher, certificate)
        except OutOfTime:
            reason = "interrupted" if clock.interrupted else "time limit"
            state = State(Incumbent(), -math.inf, reason=reason)
            if certificate is not None:
                prove_nothing(model, state, certificate)
        return result_of(model, state, clock.elapsed)


def _search(
    model: Model,
    strategy: Strategy,
    tuned: bool,
    limits: Limits,
    watcher: "_Watcher",
    certificate: str | PathLike[str] | None,
) -> State:
    """Choose a search and run it. Raises `OutOfTime` if the model is too large for the limit."""
    clock = limits.clock
    with clock.enforced():
        structure = _structure_of(model, strategy, tuned)
    if tuned and isinstance(structure, Tuned):
        if certificate is None:
            search = TunedSearch(model, structure, limits)
        else:
            search = ProvingSearch(model, structure, limits, Path(certificate))
        if search.is_accurate_enough():
            return search.run(watcher.observe, watcher.report)
    if certificate is None:
        return _general_search(model, strategy, structure, limits, watcher)

    with clock.enforced(), collector_paused():
        problem = Lifting(model)
    with clock.share(SHARE_FOR_POINT):
        found = _general_search(model, strategy, structure, limits, watcher)
    with clock.winding_up(SECONDS_TO_WIND_UP):
        proven = prove(model, problem, found, limits, certificate, watcher.report)
    if clock.interrupted and proven.reason == "time limit":
        return replace(proven, reason="interrupted")
    return proven


def _general_search(
    model: Model, strategy: Strategy, structure: Structure, limits: Limits, watcher: "_Watcher"
) -> State:
    clock = limits.clock
    with clock.paused():
        _load_kernels()
        if model.integers:
            _load_integer_kernels()
    kind = IntegerSteps if model.integers else SpatialSteps
    began = clock.elapsed
    with clock.enforced(), collector_paused():
        steps = kind(model, strategy, clock, structure)

    # Checking the last point cannot be cut short, and is about as slow as making the steps. That
    # is without their redundant nodes, for which linear programs may use up shares of the limit.
    redundant = steps.formulation.seconds_for_redundant_nodes
    last_check = max(clock.elapsed - began - redundant - GRACE, 0)
    if last_check > 0:
        clock.require(last_check)
    with clock.reserving(last_check):
        return steps.search(limits, watcher.observe)


def _structure_of(model: Model, strategy: Strategy, tuned: bool) -> Structure:
    """Multiplying a model out takes time, so it gets only the effort that some step can repay."""
    if model.integers:  # the dual bound ignores that they are whole, and so seldom closes the gap
        return General(model)
    if tuned and may_be_dense(model):
        return recognise_dense(model)
    if tuned and may_be_box_or_simplex(model):
        return recognise(model)
    if strategy.in_effect().dual_bound and root_dual.root_bound_is_affordable(model):
        return recognise(model, root_dual.MAX_TERMS)
    return General(model)


class _Watcher:
    """Passes the course of a search on to the caller's `progress` and `tree`."""

    def __init__(
        self,
        model: Model,
        clock: Clock,
        progress: Callable[[SolveResult], None] | None,
        tree: list[Visit[Any]] | None,
    ) -> None:
        self.model = model
        self.clock = clock
        self.progress = progress
        self.tree = tree
        self._last_report = -math.inf

    def observe(self, visit: Visit[Any]) -> None:
        if self.tree is not None:
            self.tree.append(visit)
        self.report(visit.state)

    def report(self, state: State) -> None:
        if self.progress and self.clock.elapsed > self._last_report + PROGRESS_SECONDS:
            began = self.clock.elapsed
            result = result_of(self.model, state, began)
            self._last_report = began + PROGRESS_THRIFT * (self.clock.elapsed - began)
            self.progress(result)


@cache
def _load_kernels() -> None:
    """Search a tiny model, so that the first run after installation compiles the common kernels
    in one go. Otherwise each new kind of model would stop to compile a few more."""
    model = Model()
    x, y = model.variable("x", 0, 1), model.variable("y", 0, 1)
    model.minimize(x * y * (x - y))
    model.subject_to(x * x + x * y + y * y <= 1.5)
    SpatialSteps(model, Strategy(), Clock()).search(Limits(gap=0, nodes=2))  # so that it branches
    load_interval_kernels()


@cache
def _load_integer_kernels() -> None:
    """The same for integers, whose kernels a continuous model need not wait for."""
    model = Model()
    n = model.integer("n", 0, 3)
    model.minimize(n**3 - 4 * n)
    for elimination in True, False:
        strategy = Strategy(local_search=False, elimination=elimination)
        IntegerSteps(model, strategy, Clock()).search(Limits(nodes=1))
