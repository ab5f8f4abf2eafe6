"""A proof for the result of a plain search, by a second search that notes its reasons."""

import math
from collections.abc import Callable
from dataclasses import replace
from os import PathLike

import numpy as np

from infimum.algebra.model import Model
from infimum.proofs.writing import Tree, encoded, write_proof
from infimum.proving.journal import Journal
from infimum.proving.lifting import Lifting
from infimum.proving.steps import Part, ProvingSteps
from infimum.search.frontier import Frontier, nodes_within
from infimum.search.loop import Incumbent, Limits, State, Visit, branch_and_bound, ignore

BYTES_PER_NODE = 250  # of the tape, in an open region and the page of one ancestor
GAP_USED = 0.99  # so that the gap is still met when it is computed in another way
SEARCH_SHARE = 0.85  # of the remaining time; the rest is for writing the nodes that are still open


def prove(
    model: Model,
    problem: Lifting | None,
    found: State,
    limits: Limits,
    path: str | PathLike[str],
    report: Callable[[State], None] = ignore,
) -> State:
    """Prove as good a bound as the limits allow, and write the proof.

    Args:
        model: Any model whose operators the checker knows.
        problem: Its lifting, or None if there was no time to make it.
        found: The end of a plain search, of which only the point is used.
        limits: The gap to reach, and when to give up.
        path: Where to write.
        report: Is called after each node.

    Returns:
        The same incumbent, with the bound that the file proves and the status that follows.
    """
    incumbent, bound, nodes = found.incumbent, -math.inf, 0
    if problem is None or found.status == "unbounded":
        write_proof(path, model, bound, incumbent.point, [encoded([["leaf"]])])
        reason = "" if found.status == "unbounded" else limits.reached(nodes) or "time limit"
    else:
        with Tree() as tree:
            journal = Journal(problem.tape, problem.objective, tree)
            cutoff = _cutoff(incumbent, limits)
            steps = ProvingSteps(model, problem, journal, incumbent, cutoff, limits.clock)
            state = _search(steps, incumbent, limits, report)
            bound, nodes, reason = min(cutoff, journal.bound), state.nodes, state.reason
            lines = tree.lines(journal.root.name)
            write_proof(path, model, bound, incumbent.point, lines, problem.declarations())

    if found.status == "unbounded":
        return found
    state = State(incumbent, bound, nodes)
    if not limits.prunes(bound, incumbent):
        return replace(state, reason=reason)
    return replace(state, status="infeasible" if incumbent.point is None else "optimal")


def _cutoff(incumbent: Incumbent, limits: Limits) -> float:
    """A bound that just closes the gap."""
    if incumbent.point is None:
        return math.inf
    tolerance = limits.tolerance(incumbent.value, incumbent.floor)
    return math.nextafter(incumbent.value - GAP_USED * tolerance, incumbent.value)


@np.errstate(over="ignore", invalid="ignore")  # sides may be huge or infinite
def _search(
    steps: ProvingSteps, incumbent: Incumbent, limits: Limits, report: Callable[[State], None]
) -> State:
    """Run the loop, and write the page of each node that it does not divide."""
    journal, objective = steps.journal, steps.objective

    def observe(visit: Visit[Part]) -> None:
        part = visit.region or visit.node.region
        if visit.fate == "empty":
            journal.close(part.page)
        elif visit.fate != "branched":
            journal.leave_open(part.page, part.proven_bound(objective))
        report(visit.state)

    root = steps.root()
    frontier = Frontier[Part](nodes_within(BYTES_PER_NODE * len(root.box)))
    start = State(incumbent, -math.inf)
    with limits.clock.share(SEARCH_SHARE):
        state = branch_and_bound(
            steps, root, limits, frontier=frontier, start=start, observe=observe
        )
    while frontier:
        part = frontier.pop().region
        journal.leave_open(part.page, part.proven_bound(objective))
    return state
