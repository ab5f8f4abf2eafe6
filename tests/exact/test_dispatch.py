"""Which search `solve` picks, and how often it converts the model on the way."""

import numpy as np
import pytest

from infimum import solve
from infimum.problems import structure
from infimum.problems.structure import (
    OverBox,
    OverSimplex,
    QuadraticModel,
    recognise,
)
from infimum.spatial import formulation


@pytest.mark.slow
@pytest.mark.parametrize(
    ("constraints", "sides", "kind"),
    [
        ([], (-1, 2), OverBox),
        (["x + y + z == 1"], (0, None), OverSimplex),
        (["2*x + y + 3*z <= 4"], (-1, 9), OverSimplex),
        (["1 - x - y - z == 0"], (0, 1), OverSimplex),
        (["x + y + z == 1"], (0, 0.6), QuadraticModel),
        (["x + y + z >= 1"], (0, 1), QuadraticModel),
        (["x + y - z == 1"], (0, 1), QuadraticModel),
        (["x + y == 1"], (0, 1), QuadraticModel),
        (["0.5 <= x + y + z <= 1"], (0, 1), QuadraticModel),
        (["x*x + y + z <= 1"], (0, 1), QuadraticModel),
    ],
)
@pytest.mark.parametrize("sense", ["minimize", "maximize"])
def test_solve_recognises_them(model_of, constraints, sides, kind, sense):
    objective = "x^2 - 3*x*y + 2*y*z + (z - 0.3)^2 + y/2 + 7"
    model = model_of(objective, *constraints, sense=sense, x=sides, y=sides, z=sides)
    assert type(recognise(model)) is kind
    tuned, general = solve(model, gap=1e-7), solve(model, gap=1e-7, tuned=False)
    assert tuned.status == "optimal" and tuned.violation <= 1e-6
    assert tuned.objective == pytest.approx(general.objective, abs=1e-4)


def test_a_box_too_wide_for_the_tuned_path_is_still_solved(model_of):
    found = solve(model_of("(x - 3)^2 + (y - x)^2", x=(-1e9, 1e9), y=(-1e9, 1e9)))
    assert found.status == "optimal" and found.bound <= 0


@pytest.fixture
def conversions(monkeypatch):
    """The models that are multiplied out, and those that the general search takes apart."""
    seen = {"multiplied out": [], "taken apart": []}

    def recording(name, convert):
        def record(model, *arguments):
            seen[name].append(model)
            return convert(model, *arguments)

        return record

    monkeypatch.setattr(structure, "exact_qcqp", recording("multiplied out", structure.exact_qcqp))
    for name in "presolved", "Factorable":
        monkeypatch.setattr(formulation, name, recording("taken apart", getattr(formulation, name)))
    return seen


@pytest.mark.parametrize(
    ("formulas", "side", "options", "multiplied_out", "taken_apart"),
    [
        pytest.param(["x*y - x"], 1, {}, 1, 0, id="box QP"),
        pytest.param(["x*y - x", "x + y == 1"], 1, {}, 1, 0, id="StQP"),
        pytest.param(["x*y - x", "x^2 + y^2 <= 1"], 1, {}, 1, 1, id="one quadratic constraint"),
        pytest.param(["x*y", "x^2 + y^2 <= 1", "x >= y"], 1, {}, 1, 1, id="QCQP"),
        pytest.param(["(x - 3)^2 + (y - x)^2"], 1e9, {}, 1, 1, id="too wide for its own search"),
        pytest.param(["x*y - x"], 1, {"tuned": False}, 1, 1, id="not tuned"),
        pytest.param(["sin(x*y) - x"], 1, {}, 1, 1, id="general"),
        pytest.param(["x*y - x"], 1, {"bounding": "mccormick"}, 0, 1, id="no step needs it"),
    ],
)
def test_a_model_is_converted_once(
    model_of, conversions, formulas, side, options, multiplied_out, taken_apart
):
    model = model_of(*formulas, x=(0, side), y=(0, side))
    assert solve(model, **options).status == "optimal"
    assert conversions["multiplied out"].count(model) == multiplied_out
    assert conversions["taken apart"].count(model) == taken_apart


@pytest.mark.parametrize("objective", ["2*x*y", "x*y*z"])
def test_the_root_gets_the_dual_bound_if_the_model_is_quadratic_there(model_of, objective):
    """With no node allowed, no other bound exists. Fixing z makes the second model quadratic."""
    model = model_of(objective, "x^2 + y^2 <= 1", "z == 2", x=(-2, 2), y=(-2, 2), z=(0, 5))
    assert solve(model, node_limit=0).bound == pytest.approx(-1, abs=1e-6)
    assert solve(model, node_limit=0, dual_bound=False).bound == -np.inf
