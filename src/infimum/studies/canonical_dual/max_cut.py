"""Job: Example 7, reconstructed from dantzig42."""

from pathlib import Path

from infimum.duality.solve import solve_dual
from infimum.replication.measurements import Measured, Measurement, Uncovered, write_measurements
from infimum.studies.canonical_dual.instances import example_7, tsplib_distances


def run(out: dict[str, Path], file: list[Path], wanted: bool) -> None:
    absent = Uncovered("data", "dantzig42 was not available.")
    value: Measurement = absent if wanted else Uncovered("config", "The config leaves it out.")
    gap = value
    if file:
        distances = tsplib_distances(file[0])
        result = solve_dual(example_7(distances))
        assert result.point is not None
        objective = result.point.objective
        cut = (distances.sum() / 2 - objective) / 2
        value = Measured(
            objective, note=f"A cut of {cut:.0f}, by the route '{result.point.route}'."
        )
        gap = Measured((objective - result.bound) / abs(objective))
    write_measurements(out["measured"], {"example-7-value": value, "example-7-solved": gap})
