"""What we measure for each claim of data/published/canonical_dual.yaml, by its id."""

import numpy as np
import pandas as pd

from infimum.algebra.model import Model
from infimum.algebra.quadratic import exact_qcqp
from infimum.replication.measurements import Measured, Measurement, Uncovered
from infimum.replication.statistics import exact_share_interval
from infimum.studies.canonical_dual.gaps import PAIRS, dual_ceiling
from infimum.studies.canonical_dual.instances import FIVE
from infimum.studies.canonical_dual.printed import OTHER_G18_POINTS, Printed, differences
from infimum.studies.canonical_dual.records import Runs, relative_gap
from infimum.studies.canonical_dual.tables import CLOSE

Measurements = dict[str, Measurement]

FIRST_LARGE_SIZE = 100  # below it, the times of Table 1 are mostly a fixed overhead


def of_all_five(runs: Runs, cec_values: pd.Series) -> Measurements:
    """The worst case among the five, for each statement about them all."""
    from_cec, from_bound, between_solvers = [], [], []
    for name, example in runs.examples.items():
        bracket = runs.brackets[name]
        from_cec.append(relative_gap(cec_values[name], example.objective))
        from_bound.append(relative_gap(example.objective, bracket.bound))
        between_solvers.append(relative_gap(bracket.dual_bound, example.cvxpy_bound))
    return {
        "all-recovered": Measured(max(from_cec)),
        "all-feasible": Measured(max(example.violation for example in runs.examples.values())),
        "all-certified": Measured(max(from_bound)),
        "solvers-agree": Measured(max(between_solvers)),
    }


def of_gaps(runs: Runs, models: dict[str, Model]) -> Measurements:
    """The duality gaps. Where a pair of points proves one, the interval is what is proven."""
    measured: Measurements = {}
    for name, model in models.items():
        bracket = runs.brackets[name]
        ceiling = dual_ceiling(exact_qcqp(model), PAIRS[name]) if name in PAIRS else None
        if ceiling is None or ceiling >= bracket.bound:
            measured[f"{name}-no-gap"] = Measured(bracket.dual_gap)
            continue
        measured[f"{name}-no-gap"] = Measured(
            bracket.dual_gap,
            interval=(relative_gap(bracket.bound, float(ceiling)), bracket.dual_gap),
            note=f"The optimum is {bracket.objective:.7g} and our dual {bracket.dual_bound:.7g}. "
            f"Two points prove that no multipliers give a bound above {float(ceiling):.7g}, so the "
            "brackets here hold proven limits.",
        )
    return measured


def of_multipliers(
    runs: Runs, printed: Printed, printed_duals: dict[str, float], accuracy: float
) -> Measurements:
    """Our multipliers. Printed ones that lie elsewhere but solve the dual as well are not wrong."""
    measured: Measurements = {}
    for name, example in runs.examples.items():
        difference = differences(printed.vector(f"{name}-multipliers"), example.multipliers).max()
        loss = relative_gap(runs.brackets[name].dual_bound, printed_duals[name])
        undecided = ""
        if loss <= accuracy < difference:
            undecided = (
                f"Multipliers that round to the printed ones lose only {loss:.1e} of the dual's "
                "value, which is within the accuracy of the paper's solver."
            )
        measured[f"{name}-multipliers"] = Measured(
            example.multipliers,
            note=f"The largest difference is {difference:.1e}.",
            undecided=undecided,
        )
    return measured


def of_points(runs: Runs, printed: Printed, models: dict[str, Model]) -> Measurements:
    measured: Measurements = {}
    for name in FIVE:
        ours = runs.counterpart(name)
        value, violation = printed.assess(f"{name}-x", models[name])
        measured[f"{name}-x"] = Measured(ours.x)
        measured[f"{name}-f"] = Measured(
            ours.objective,
            note=f"At the printed point f is {value:.8g} and the violation {violation:.2g}.",
        )

    nearest = runs.examples["g04"].stationary_point_nearest(printed.vector("g04-inverse-x"))
    measured["g04-inverse-x"] = Measured(nearest.tolist())

    values = [printed.assess(key, models["g18"])[0] for key in OTHER_G18_POINTS]
    optimum = runs.examples["g18"].objective
    measured["g18-other-points"] = Measured(max(relative_gap(optimum, value) for value in values))
    return measured


def of_spectra(runs: Runs) -> Measurements:
    g01, g04, g07, g10, g18 = (runs.examples[name].spectrum for name in FIVE)
    perturbed = runs.perturbed.spectrum
    return {
        "g01-singular": Measured(g01.smallest / g01.largest),
        "g04-condition": Measured(g04.condition_number),
        "g07-condition": Measured(g07.condition_number),
        "g10-condition": Measured(g10.condition_number),
        "g10-largest-eigenvalue": Measured(g10.largest),
        "g18-condition": Measured(g18.condition_number),
        "g18-perturbed-condition": Measured(perturbed.condition_number),
        "g18-perturbed-eigenvalue": Measured(perturbed.smallest),
    }


def of_example_6(sizes: pd.DataFrame, printed: Printed) -> Measurements:
    first = sizes["first multiplier"]
    farthest_from_1 = first[(first - 1).abs().idxmax()]
    solutions: Measurements = {
        "example-6-x": Measured(sizes["largest |x|"].max()),
        "example-6-multipliers": Measured([farthest_from_1, sizes["largest other"].max()]),
    }
    printed_sizes = printed.vector("table-1-n")
    if not set(printed_sizes) <= set(sizes["n"]):
        absent = Uncovered("config", "The config leaves out sizes of Table 1.")
        return solutions | {"example-6-faster": absent, "example-6-growth": absent}
    return solutions | _of_timings(sizes[sizes["n"].isin(printed_sizes)])


def _of_timings(sizes: pd.DataFrame) -> Measurements:
    ratios = sizes["search s"] / sizes["dual s"]
    large = sizes[sizes["n"] >= FIRST_LARGE_SIZE]
    exponent, _ = np.polyfit(np.log(large["n"]), np.log(large["dual s"]), deg=1)
    note = f"The largest is {ratios.max():.2g}. Most nodes in a search: {sizes['nodes'].max()}."
    return {
        "example-6-faster": Measured(float(f"{ratios.min():.2g}"), note=note),
        "example-6-growth": Measured(round(exponent, 1)),
    }


def of_evolution(runs: pd.DataFrame) -> Measurements:
    misses = len(runs[runs["error"] > CLOSE])
    share = Measured(misses / len(runs), exact_share_interval(misses, len(runs)))
    return {"beats-evolution": share}
