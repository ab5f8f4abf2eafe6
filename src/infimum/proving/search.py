"""A proof for the result of a plain search, by a second search that notes its reasons."""

import math
from collections.abc import Callable
from os import PathLike

import numpy as np

from infimum.algebra.model import Model
from infimum.proofs.writing import Tree, encoded, write_proof
from infimum.proving.journal import Journal
from infimum.proving.lifting import Lifting
from infimum.proving.programs import Programs
from infimum.proving.steps import Part, ProvingSteps
from infimum.search.frontier import Frontier, nodes_within
from infimum.search.loop import Incumbent, Limits, State, Status, Visit, branch_and_bound, ignore

BYTES_PER_NODE = 250  # of the tape, in an open region and the page of one ancestor
GAP_USED = 0.99  # so that the gap is still met when it is computed in another way
SEARCH_SHARE = 0.85  # of the remaining time; the rest is for writing the nodes that are still open


def prove(
    model: Model,
    problem: Lifting,
    found: State,
    limits: Limits,
    path: str | PathLike[str],
    report: Callable[[State], None] = ignore,
) -> State:
    """Prove as good a bound as the limits allow, and write the proof.

    Args:
        model: Any model whose operators the checker knows.
        problem: Its lifting.
        found: The end of a plain search, of which only the point is used.
        limits: The gap to reach, and when to give up.
        path: Where to write.
        report: Is called after each node.

    Returns:
        The same incumbent, with the bound that the file proves and the status that follows.
    """
    if found.status == "unbounded":
        prove_nothing(model, found, path)
        return found
    incumbent = found.incumbent
    cutoff = _cutoff(incumbent, limits)
    with Tree() as tree:
        journal = Journal(problem.tape, problem.objective, tree)
        steps = ProvingSteps(
            model, Programs(problem, journal, incumbent.point, limits.clock), cutoff
        )
        ended = _search(steps, incumbent, limits, report)
        bound = min(cutoff, journal.bound)
        if steps.root.dual_bound > bound:
            bound = steps.root.dual_bound
            journal.close(steps.root.dual_page)  # it takes the place of the whole tree
        lines = tree.lines(journal.root.name)
        write_proof(path, model, bound, incumbent.point, lines, problem.declarations())

    if not limits.prunes(bound, incumbent):
        could_not_divide = ended.reason == "numerical resolution"
        is_open = steps.splitter is not None and steps.splitter.has_open_end
        reason = "unbounded region" if could_not_divide and is_open else ended.reason
        return State(incumbent, bound, ended.nodes, reason=reason)
    status: Status = "infeasible" if incumbent.point is None else "optimal"
    return State(incumbent, bound, ended.nodes, 0, status)


def prove_nothing(model: Model, state: State, path: str | PathLike[str]) -> None:
    """Write the proof of a search that has no bound."""
    write_proof(path, model, -math.inf, state.incumbent.point, [encoded([["leaf"]])])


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
    journal, objective = steps.journal, steps.problem.objective

    def observe(visit: Visit[Part]) -> None:
        part = visit.region or visit.node.region
        if visit.fate == "empty":
            journal.close(part.page)
        elif visit.fate != "branched":
            journal.leave_open(part.page, part.proven_bound(objective))
        report(visit.state)

    root = Part(steps.root.box.copy(), page=journal.root)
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
