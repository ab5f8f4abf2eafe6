"""The reasons for quadratic models, on proofs that are small enough to follow by hand.

Each file has the right fingerprint for its model. So a false proof must fail by its mathematics.
"""

from contextlib import nullcontext

import numpy as np
import pytest

from infimum.clock import Clock
from infimum.duality.bound import root_proof
from infimum.formats.models import model_from
from infimum.proofs.boxes import Box, Side
from infimum.proofs.terms import Terms
from infimum.proofs.tree import Walk
from infimum.proofs.values import Flaw
from infimum.proofs.verification import verify_file
from infimum.proofs.writing import encoded, write_proof

CUBE = {"variables": {name: [-1, 1] for name in "xyz"}, "minimize": "x*y + x*z + y*z"}
PARABOLA = {"variables": {"x": [0, 4]}, "minimize": "x*(4 - x)"}  # 4 (1 - z^2), least at the ends
SQUARE = {"variables": {"x": [0, 1], "y": [0, 1]}, "minimize": "x^2 - x*y - y"}  # -1.25 at (0.5, 1)
SEGMENT = SQUARE | {"minimize": "x^2 + y^2 + 4*x*y", "subject_to": ["x + y == 1"]}  # 1 at the ends
TRIANGLE = {  # all its edges are strictly convex, yet it is not convex along (-2, 1, 1)
    "variables": {name: [0, 1] for name in "xyz"},
    "minimize": "-x*y - x*z - 9*y*z",
    "subject_to": ["x + y + z == 1"],
}
NOT_SEMIDEFINITE = "the multipliers leave a remainder that is not shown to be semidefinite"
OPEN_LEAF = "the leaf may hold a feasible point that beats the bound"


@pytest.fixture
def flaw(tmp_path):
    def check(description, bound, *steps):
        model, path = model_from(description), tmp_path / "proof.jsonl"
        write_proof(path, model, bound, None, [encoded(steps)])
        return verify_file(model, path).flaw

    return check


def leaf(bound, products=(), triangles=(), reason="semidefinite"):
    return ["leaf", reason, [bound, products, triangles]]


def is_accepted(flaw_of_first_steps):
    """Whether nothing is wrong with some steps, except that they are no whole proof."""
    return flaw_of_first_steps.endswith("the proof ends, but no leaf covers this box")


def test_a_triangle(flaw):
    assert flaw(CUBE, -1, leaf(-1, triangles=[[1, 2, 3, 1]])) == ""
    assert flaw(CUBE, -0.99, leaf(-1, triangles=[[1, 2, 3, 1]])).endswith(OPEN_LEAF)


@pytest.mark.parametrize(
    ("step", "message"),
    [
        (leaf(-1 + 1e-15, triangles=[[1, 2, 3, 1]]), NOT_SEMIDEFINITE),
        (leaf(-1, triangles=[[1, 2, 3, 1 - 1e-15]]), NOT_SEMIDEFINITE),
        (leaf(-1, triangles=[[1, 2, -3, 1]]), NOT_SEMIDEFINITE),
        (leaf(-1), NOT_SEMIDEFINITE),
        (leaf(-1, triangles=[[1, 2, 3, -1]]), "the triangle 1, 2, 3 has a negative multiplier"),
        (leaf(-1, triangles=[[1, -1, 3, 1]]), "needs three different variables"),
        (leaf(-1, triangles=[[0, 2, 3, 1]]), "needs three different variables"),
        (leaf(5, [[0, 0, -9]]), "the product of forms 0 and 0 has a negative multiplier"),
        (leaf(-1, [[1, 4, 1]]), "expected a whole number from -3 to 3"),
        (leaf(-1, [[1, True, 1]]), "expected a whole number from -3 to 3"),
        (["leaf", "semidefinite", None], "expected a list of 3 values"),
    ],
)
def test_a_changed_leaf(flaw, step, message):
    assert flaw(CUBE, -1, step).startswith("line 2, at the root: ")
    assert message in flaw(CUBE, -1, step)


@pytest.mark.parametrize(
    "change",
    [{"minimize": "x*y + x*z + 1.001*y*z"}, {"variables": CUBE["variables"] | {"z": [-1, 1.001]}}],
)
def test_the_leaf_of_another_model(flaw, change):
    assert flaw(CUBE | change, -1, leaf(-1, triangles=[[1, 2, 3, 1]])).endswith(NOT_SEMIDEFINITE)


def test_a_leaf_needs_a_quadratic_on_a_finite_box(flaw):
    assert "not quadratic" in flaw(PARABOLA | {"minimize": "x^3"}, 0, leaf(0))
    assert "finite range" in flaw({"variables": {"x": [0, None]}, "minimize": "-x^2"}, 0, leaf(0))


@pytest.mark.parametrize("hidden", ["0 * sqrt(x - 1)", "log(x - 1)^0", "0 / (x - 1)"])
def test_a_part_that_cancels_still_keeps_a_model_from_being_a_box_qp(flaw, hidden):
    """It takes points out of the box, so the minimum need not lie at a bound."""
    model = PARABOLA | {"minimize": f"x + {hidden}"}
    assert "not quadratic" in flaw(model, 4, ["split", 0, 0, 4, "concave", None])


def test_the_limits_of_a_step(flaw):
    assert "limit of 5,000 sums" in flaw(SEGMENT, 0, ["leaf", "linear rows", [[]] * 5001])
    multipliers = [f"1/{base**4000}" for base in (3, 5, 7)]
    step = ["leaf", "dual", [0, [[-1, 1]] * 3, multipliers]]
    assert "common denominator of the multipliers exceeds" in flaw(CUBE, 0, step)


def test_rows_as_forms(flaw):
    disc = {"variables": {"x": [-2, 2]}, "minimize": "-x^2", "subject_to": ["x^2 <= 1", "x <= 2"]}
    assert flaw(disc, -1, leaf(-1, [[0, 2, 1]])) == ""
    assert "forms 1 and 2 is not quadratic" in flaw(disc, -1, leaf(-1, [[1, 2, 1]]))
    assert "forms 0 and 3 has a negative" in flaw(disc, -1, leaf(-1, [[0, 3, -1]]))
    line = SQUARE | {"minimize": "x + y", "subject_to": ["x + y == 1"]}
    assert flaw(line, 1, leaf(1, [[0, 3, -1]])) == ""
    assert "negative" in flaw(line | {"subject_to": ["x + y <= 1"]}, 1, leaf(1, [[0, 3, -1]]))


@pytest.mark.parametrize(
    ("start", "end", "holds"), [(1, 3, True), (0.99, 3, False), (1, 3.01, False)]
)
def test_the_middle_that_a_square_excludes(flaw, start, end, holds):
    found = flaw(PARABOLA, 3, ["split", 0, start, end, "semidefinite", [0, [[-1, 1, 4]], []]])
    assert is_accepted(found) if holds else "the split leaves out x between" in found


def test_a_split_at_the_ends_of_a_concave_variable(flaw):
    split = ["split", 0, 0, 4, "concave", None]
    assert flaw(PARABOLA, 0, split, leaf(0), leaf(0)) == ""
    dropped = flaw(PARABOLA, 0, split, leaf(0))
    assert "where x >= 4.0" in dropped and is_accepted(dropped)
    assert "where x <= 0.0" in flaw(PARABOLA, 0.1, split, leaf(0.1), leaf(0.1))


@pytest.mark.parametrize(
    ("change", "step", "message"),
    [
        ({"minimize": "x*(x - 4)"}, ["split", 0, 0, 4, "concave", None], "leaves out x"),
        ({}, ["split", 0, -1, 4, "concave", None], "leaves out x"),
        ({}, ["split", 1, 0, 4, "concave", None], "leaves out term 1"),
        ({}, ["narrow", [[0, "<=", 0]], "concave", None], "does not show that x <= 0"),
        ({"subject_to": ["x >= 1"]}, ["split", 0, 0, 4, "concave", None], "no constraints"),
        ({"subject_to": ["x >= 1"]}, ["narrow", [], "best place", None], "no constraints"),
        ({"variables": {"x": [0, 4, "integer"]}}, ["narrow", [], "best place", None], "integers"),
        ({"variables": {"x": [0, None]}}, ["narrow", [], "concave", None], "finite bounds"),
        ({}, ["narrow", [[0, "<=", 0]], "best place", None], "does not show"),  # the ends tie
        ({}, ["narrow", [[0, ">=", 4]], "best place", None], "does not show"),
    ],
)
def test_optimality_on_a_box_where_it_does_not_hold(flaw, change, step, message):
    assert message in flaw(PARABOLA | change, 1, step)


def test_best_places(flaw):
    def fixing(*bounds):
        return ["narrow", bounds, "best place", None]

    y_is_1, x_is_half = fixing([1, ">=", 1]), fixing([0, ">=", 0.5], [0, "<=", 0.5])
    assert flaw(SQUARE, -1.25, y_is_1, x_is_half, leaf(-1.25)) == ""
    assert flaw(SQUARE, -1.25, x_is_half).endswith("does not show that x >= 0.5")
    assert "line 3" in flaw(SQUARE, -1.25, y_is_1, fixing([0, ">=", np.nextafter(0.5, 1).item()]))
    assert flaw(SQUARE, -1.25, fixing([1, "<=", 0])).endswith("does not show that y <= 0.0")


@pytest.mark.parametrize(
    ("bound", "sums", "message"),
    [
        ([0, "<=", 2], [[[0, 1], [1, 1]]], None),
        ([0, "<=", 1.99], [[[0, 1], [1, 1]]], "does not show that x <= 1.99"),
        ([0, "<=", 2], [[[0, 1]], [[1, 1]]], "does not show"),  # y is unbounded in each alone
        ([0, ">=", 2], [[[0, -1], [1, -1]]], "row 0, an inequality, has a negative multiplier"),
        ([0, "<=", 2], [[[2, 1]]], "row 2 is not linear"),
    ],
)
def test_sums_of_linear_rows(flaw, bound, sums, message):
    wedge = {
        "variables": {"x": [0, None], "y": [None, None]},
        "minimize": "x*y",
        "subject_to": ["x + y <= 3", "x - y <= 1", "x*y <= 9"],
    }
    found = flaw(wedge, 0, ["narrow", [bound], "linear rows", sums])
    assert is_accepted(found) if message is None else message in found


@pytest.mark.parametrize(("side", "message"), [(2.001, ""), (2, OPEN_LEAF)])
def test_linear_rows_close_only_a_box_without_a_feasible_point(flaw, side, message):
    model = SQUARE | {"subject_to": [f"x + y >= {side}"]}
    assert flaw(model, np.inf, ["leaf", "linear rows", [[[0, 1]]]]).rpartition(": ")[2] == message


@pytest.mark.parametrize(("side", "message"), [(0.51, ""), (0.5, OPEN_LEAF)])
def test_ranges_that_cross(flaw, side, message):
    model = SQUARE | {"subject_to": ["x <= 0.5", f"x >= {side}"]}
    found = flaw(model, np.inf, ["leaf", "linear rows", [[[0, 1]], [[1, 1]]]])
    assert found.rpartition(": ")[2] == message


def test_a_flat_edge_bars_a_weight_only_beside_a_certain_one(flaw):
    y_is_0 = ["narrow", [[1, "<=", 0]], "least support", []]
    assert "does not show that y <= 0" in flaw(SEGMENT, 2, y_is_0)
    below_range = [["split", 0, -1], ["leaf"]]  # x > -1 does not make x positive
    assert "does not show that y <= 0" in flaw(SEGMENT, 2, *below_range, y_is_0)

    def proof(model, bound):
        """At x = 0 the only possible weight is useless. So is x, once it has barred y."""
        closed = ["leaf", "least support", []]
        return flaw(model, bound, ["split", 0, 0], closed, y_is_0, closed)

    assert proof(SEGMENT, 1) == ""
    assert proof(SEGMENT, 1.001).endswith(f"where x <= 0.0: {OPEN_LEAF}")
    assert proof(SEGMENT | {"minimize": "x^2 + y^2"}, 1).endswith("does not show that y <= 0.0")


@pytest.mark.parametrize(
    ("direction", "certain", "message"),
    [
        ([[0, 0], [1, 1], [2, 1]], "xy", None),
        ([[0, 0], [1, 1], [2, 1]], "y", "does not show that z <= 0"),
        ([[0, 0], [1, 1], [2, -1]], "xy", "direction 0 is not flat"),
        ([[0, 1], [1, 0], [2, 0]], "xy", "direction 0 is not flat"),  # it becomes 0
    ],
)
def test_a_flat_direction(direction, certain, message):
    model = model_from(TRIANGLE)
    walk = Walk(Box(Terms(model), cutoff=0.0))
    for name in certain:
        walk.box.enter(Side("xyz".index(name), ">", 0.0))
    with pytest.raises(Flaw, match=message) if message else nullcontext():
        walk.take(["narrow", [[2, "<=", 0]], "least support", [direction]])
    assert walk.box.upper[2] == (1 if message else 0)


def test_only_a_flat_edge_takes_a_negative_multiplier(flaw):
    def proof(cross, reason="semidefinite on simplex", first=()):
        model = SEGMENT | {"minimize": f"x^2 + y^2 + {cross}*x*y"}
        products = [[1, 2, -1]]
        return flaw(model, 1, *first, leaf(1, products, reason=reason))

    refused = "the product of forms 1 and 2 has a negative multiplier"
    assert proof(cross=2).endswith(NOT_SEMIDEFINITE)  # so its sign was let through
    assert proof(cross=1.999).endswith(refused)
    assert proof(cross=2, reason="semidefinite").endswith(refused)
    assert proof(cross=2, first=[["split", 0, 0]]).endswith(refused)  # form 1 is then 1


@pytest.mark.parametrize(
    "change",
    [
        {"subject_to": ["x + y <= 1"]},
        {"subject_to": ["x + y == 1", "x >= 0.2"]},
        {"subject_to": ["x - y == 1"]},
        {"subject_to": ["x + y + x*y == 1"]},
        {"subject_to": ["x == 1"]},
        {"subject_to": []},
        {"variables": {"x": [0, 0.9], "y": [0, 1]}},
        {"variables": {"x": [None, 1], "y": [0, 1]}},
        {"variables": {"x": [0, 1, "integer"], "y": [0, 1]}},
        {"variables": {"x": [0.5, 0.5], "y": [0.5, 0.5]}},
    ],
)
def test_optimality_on_what_is_no_simplex(flaw, change):
    for step in ["leaf", "least support", []], leaf(2, reason="semidefinite on simplex"):
        assert "only on a simplex" in flaw(SEGMENT | change, 2, step)


def test_the_dual_bound_of_a_root(flaw):
    model = {"variables": {"x": [0, None], "y": [-1, 1]}, "minimize": "x^2 - 2*x*y - y^2"}
    sides = np.array([[0, np.inf], [-1, 1]])
    bound, argument = root_proof(model_from(model), sides, Clock(), np.ones(2))
    stated, ranges, multipliers = argument
    assert bound == pytest.approx(-2) and flaw(model, bound, ["leaf", "dual", argument]) == ""
    for changed, message in [
        (["-1999/1000", ranges, multipliers], "falls below the bound"),
        ([stated, ranges, [multipliers[0], "3/2"]], "falls below the bound"),
        ([stated, ranges, ["-1/1", multipliers[1]]], "is negative"),
        ([stated, [[0, 5], [-1, 1]], multipliers], "variable 0 reaches beyond"),
    ]:
        assert message in flaw(model, bound, ["leaf", "dual", changed])
    assert flaw(model, -1.999, ["leaf", "dual", argument]).endswith(OPEN_LEAF)
