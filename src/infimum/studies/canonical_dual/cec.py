"""Job: the paper's Examples 1 to 5, and any further models of the config.

Each model gets the dual, and branch and bound if the dual leaves a gap. For the paper's five we
also record all that it prints: the multipliers, the point, and the spectrum of the matrix G. Their
final bounds are those of proofs, which the job writes and `snakemake check` verifies.

An interior-point method approaches the dual's optimum through positive definite matrices G. If G is
singular in the limit, the condition number that a solver reports only tells where it stopped. To
show this, we solve each dual again at several tolerances.
"""

from pathlib import Path

import numpy as np

from infimum.algebra.model import Model
from infimum.algebra.quadratic import exact_qcqp
from infimum.duality.canonical import Diagnostics, diagnose, g_and_f, stationary_point
from infimum.duality.interior import solve_interior
from infimum.duality.scaling import Scaling
from infimum.duality.sdp import multiplier_ranges
from infimum.duality.solve import DualResult, solve_dual
from infimum.errors import InputError, blame
from infimum.exact.solve import solve
from infimum.formats.models import read_model
from infimum.problems.qcqp import QCQP
from infimum.studies.canonical_dual.instances import FIVE
from infimum.studies.canonical_dual.records import Bracket, Example, Perturbed, Runs, Spectrum

GAP = 1e-6
NODE_LIMIT = 20_000  # g10, the hardest of the shipped models, needs a few hundred
TOLERANCES = (1e-3, 1e-4, 1e-6, 1e-8)  # of the interior-point method, from loose to tight
UNNOTICED_LOSS = 1e-7  # a share of the dual's value that an SDP solver would not notice
PERTURBATION = 0.05  # Example 5 adds this multiple of the sum of the variables


def run(out: dict[str, Path], files: list[Path], names: list[str]) -> None:
    paths = dict(zip(names, files, strict=True))
    models = {name: read_model(path) for name, path in paths.items()}
    brackets, examples = {}, {}
    for name, model in models.items():
        with blame(paths[name]):
            dual = solve_dual(model, gap=GAP)
            brackets[name] = _bracket(model, dual, out.get(f"{name}_proof"))
            if name in FIVE:
                examples[name] = _example(model, dual)
    Runs(brackets, examples, _perturbed(models["g18"])).write(out["runs"])


def _bracket(model: Model, dual: DualResult, proof: Path | None) -> Bracket:
    value, route = (dual.point.objective, dual.point.route) if dual.point else (None, None)
    if dual.status != "gap" and proof is None:
        return Bracket(dual.bound, value, route, dual.bound, value, nodes=0)
    search = solve(model, gap=GAP, node_limit=NODE_LIMIT, certificate=proof)
    if dual.status != "gap":
        return Bracket(dual.bound, value, route, search.bound, value, nodes=0)
    return Bracket(dual.bound, value, route, search.bound, search.objective, search.nodes)


def _example(model: Model, dual: DualResult) -> Example:
    second = solve_dual(model, gap=GAP, method="cvxpy")
    if dual.multipliers is None or second.multipliers is None or dual.recovered is None:
        raise InputError("the dual has no solution, so this is not the paper's model")
    problem = QCQP.from_exact(dual.problem)
    scaling = Scaling(problem)
    g, _ = g_and_f(problem, np.array(dual.multipliers))
    return Example(
        multipliers=dual.multipliers,
        cvxpy_multipliers=second.multipliers,
        cvxpy_bound=second.bound,
        x=dual.recovered.x,
        objective=dual.recovered.objective,
        violation=dual.recovered.scaled_violation,
        spectrum=_spectrum(problem, diagnose(g)),
        centre=scaling.point(solve_interior(scaling.scaled).mean_point).tolist(),
        flattest=np.linalg.eigh(g).eigenvectors[:, 0].tolist(),
    )


def _perturbed(model: Model) -> Perturbed:
    """Example 5's own step, with none of the refinement that `solve_dual` would add."""
    original = QCQP.from_exact(exact_qcqp(model))
    problem = original.with_linear_term(np.full(original.size, PERTURBATION))
    scaling = Scaling(problem)
    multipliers = scaling.multipliers(solve_interior(scaling.scaled).multipliers)
    x = stationary_point(problem, multipliers)
    objective, _ = original.values(x)
    g, _ = g_and_f(problem, multipliers)
    return Perturbed(x.tolist(), objective, _spectrum(problem, diagnose(g)))


def _spectrum(problem: QCQP, at_optimum: Diagnostics) -> Spectrum:
    scaling = Scaling(problem)
    condition_numbers = {}
    for tolerance in TOLERANCES:
        solution = solve_interior(scaling.scaled, tolerance)
        g, _ = g_and_f(problem, scaling.multipliers(solution.multipliers))
        condition_numbers[tolerance] = diagnose(g).condition_number
    return Spectrum(
        smallest=at_optimum.smallest_eigenvalue,
        largest=at_optimum.largest_eigenvalue,
        condition_number=at_optimum.condition_number,
        condition_by_tolerance=condition_numbers,
        multiplier_range=_widest_multiplier_range(scaling),
    )


def _widest_multiplier_range(scaling: Scaling) -> float:
    best = solve_interior(scaling.scaled, TOLERANCES[-1])
    loss = UNNOTICED_LOSS * max(1, abs(scaling.value(best.value)))
    each_multiplier = np.eye(len(best.multipliers))
    ends = multiplier_ranges(scaling.scaled, each_multiplier, best.value - loss / scaling.unit)
    return float(scaling.multipliers(np.ptp(ends, axis=1)).max())
