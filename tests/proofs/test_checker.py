"""Proofs written by hand, each with one thing wrong. No search is involved."""

import gzip
import json
import math
import re
import subprocess
import sys
from fractions import Fraction

import numpy as np
import pytest
from flint import ctx

from infimum.algebra.expressions import Expression
from infimum.algebra.model import Model
from infimum.errors import InputError
from infimum.proofs import reading
from infimum.proofs.header import fingerprint
from infimum.proofs.points import assess
from infimum.proofs.terms import Terms
from infimum.proofs.values import PRECISION
from infimum.proofs.verification import verify_file

PRODUCT, SUM = ["term", 2, "*", 0, 1], ["term", 3, "+", [[0, 1], [1, 1]], 0]


@pytest.fixture
def hyperbola(model_of):
    return model_of("x + y", "x*y >= 1", x=(0, 2), y=(0, 2))


@pytest.fixture
def example(repository):
    """The text of the proof that the manual shows."""
    return re.search(r"```json\n(.*?)```", (repository / "docs/proofs.md").read_text(), re.S)[1]


@pytest.fixture
def check(tmp_path):
    """Verify a proof that is given as text, as bytes, or as its bound and its lines."""

    def run(model, content, *lines):
        if lines:
            header = {"format": "infimum proof", "version": 2, "model": fingerprint(model)}
            content = "\n".join(map(json.dumps, [header | {"bound": content}, *lines, ["end"]]))
        (tmp_path / "proof").write_bytes(content.encode() if isinstance(content, str) else content)
        return verify_file(model, tmp_path / "proof")

    return run


def test_the_example_in_the_manual(check, hyperbola, example):
    found = check(hyperbola, example)
    assert (found.flaw, found.bound, found.leaves) == ("", 1.4, 2)
    assert (found.objective, found.violation, found.infeasible) == (2, 0, False)


@pytest.mark.parametrize(
    ("old", "new", "flaw"),
    [
        ('["leaf", "rows", [[3, 1]]]\n', "", "line 7, at depth 1, where x <= 1.0: the leaf may"),
        ('["leaf", "rows", [[2, -1, 2, 0], [3, 2]]]\n', "", "line 8, .* x > 1.0: .*no leaf covers"),
        ('"split", 0, 1]', '"split", 0, 1.1]', "line 6, .*does not show that y >= 0.99"),
        ('"split", 0, 1]', '"split", 0, 0.8]', "line 8, .* x > 0.8: the leaf may"),
        ("[3, 2]", "[3, 0.2]", "line 8, .*the leaf may"),
        ("[2, -1, 2, 0]", "[2, 1, 2, 0]", "line 8, .*corner"),
        ("[2, -1, 2, 0]", "[2, -1, 1.9, 0]", "line 8, .*corner"),
        ("1.4", "2.1", "line 7, .*the leaf may"),
        ("1.4", '"infeasible"', "line 7, .*the leaf may"),
        ("[[0, 1], [1, 1]], 0]", "[[0, 1], [1, 1]], 9]", "line 7"),
        ('["end"]', '["leaf"]\n["end"]', "line 9: a step follows the last leaf"),
        ('["end"]', '["end"]\n["end"]', "line 10: a line follows the end"),
        (
            '"split", 0, 1]',
            '"split", 0, 1, 1.5, "range", 2]',
            "line 5, at the root: .*leaves out x",
        ),
        ('"split", 0', '"split", -1', "line 5, .*expected an index"),
        ('"split", 0', '"split", true', "expected an index"),
        ('"split", 0, 1', '"split", 0, 1e999', "expected a finite number"),
        ('"split", 0, 1', f'"split", 0, {10**400}', "expected a finite number"),
        ("[3, 2]", '[3, "1/0"]', "expected a fraction"),
        ("[3, 2]", '[3, "1e999999999"]', "expected a fraction"),
        ("[3, 2]", "[0, 2]", "x is a variable"),
        ('"*", 0, 1', '"*", 0, 2', "line 3: expected an index from 0 to 1"),
        ('"term", 3', '"term", 4', "line 4: expected the definition of term 3"),
        ('"range"', '"trust me"', "reason 'trust me' is unknown"),
        ("[1, 1]]\n", "[1]]\n", "line 2: expected a list of 2"),
    ],
)
def test_a_flaw_is_found_at_its_place(check, hyperbola, example, old, new, flaw):
    assert example.count(old) == 1
    found = check(hyperbola, example.replace(old, new))
    assert re.search(flaw, found.flaw) and found.bound is None


@pytest.mark.parametrize(
    "other",
    [
        {"constraint": "x*y >= 0.4"},
        {"objective": "x + y - 1"},
        {"y": (0, 9)},
        {"sense": "maximize"},
    ],
)
def test_another_model_fails_even_with_its_own_fingerprint(
    check, model_of, hyperbola, example, other
):
    parts = {"objective": "x + y", "constraint": "x*y >= 1", "x": (0, 2), "y": (0, 2)} | other
    model = model_of(parts.pop("objective"), parts.pop("constraint"), **parts)
    assert check(model, example).flaw == "it is for another model"
    forged = example.replace(fingerprint(hyperbola), fingerprint(model))
    assert check(model, forged).flaw.startswith("line ")


def test_only_whole_terms_are_rounded(check):
    models = {integer: Model() for integer in (True, False)}
    for integer, model in models.items():
        model.minimize(model.variable("n", 0, 5, integer=integer))
        model.subject_to(2 * model.variables[0] >= 1)
    steps = [["term", 1, "+", [[0, 2]], 0], ["narrow", [[0, ">=", 0.5]], "rows", [[1, -1]]]]
    assert check(models[True], 1, *steps, ["leaf"]).bound == 1
    assert "the leaf may" in check(models[False], 1, *steps, ["leaf"]).flaw
    assert fingerprint(models[True]) != fingerprint(models[False])


def test_the_last_bit_of_a_bound_counts(check, model_of):
    model = model_of("x", "3*x >= 1", x=(0, 1))
    for bound, is_valid in (1 / 3, True), (math.nextafter(1 / 3, 1), False):
        steps = [["term", 1, "+", [[0, 3]], 0], ["leaf", "rows", [[1, "-1/7"]]]]
        assert check(model, bound, *steps).valid == is_valid


def test_a_declared_term_cannot_shrink_the_domain(check, model_of):
    """If sqrt(x) had to be defined, x >= 0 would follow."""
    steps = [["narrow", [[0, ">=", 0]], "range", 1], ["leaf"]]
    root = ["term", 1, "^", 0, 0.5]
    assert "may be undefined" in check(model_of("x", x=(-1, 1)), 0, root, *steps).flaw
    assert check(model_of("x", "0 * sqrt(x) <= 1", x=(-1, 1)), 0, root, *steps).valid


def test_an_undefined_term_is_reported_at_its_own_line(check, hyperbola, example):
    text = example.replace('["split"', '\n["term", 4, "log", 0]\n["term", 5, "exp", 0]\n["split"')
    flaw = check(hyperbola, text).flaw
    assert flaw == "line 6: term 4 is no part of the model, and may be undefined"


def test_a_coefficient_that_is_too_long_is_blamed_on_the_model(check, model_of):
    model = model_of("x" + " * 1e-300" * 60, x=(0, 1))
    assert check(model, 0, ["leaf"]).flaw.startswith("in the model, a fraction exceeds the limit")


def test_a_long_sum_that_is_named_often_is_added_once(check, model_of):
    """Row by row, this would take 100 million operations."""
    count = 10_000
    model = model_of("x", x=(0, 1))
    term, rows = ["term", 1, "+", [[0, 1]] * count, 0], [[1, -1]] * count
    for end, message in (count, "the leaf may"), (count - 1, "does not show"):
        narrowing = ["narrow", [[1, "<=", end]], "rows", rows]
        assert message in check(model, 1, term, narrowing, ["leaf"]).flaw


@pytest.mark.parametrize("exponent", [1e300, 2.0**62, 1e-300, 2.0**52 - 0.5])
def test_a_huge_or_tiny_exponent_is_never_multiplied_out(check, model_of, exponent):
    model = model_of(f"x^{exponent!r}", x=(1, 3))
    steps = [["term", 1, "^", 0, exponent], ["narrow", [[1, ">=", 0]], "range", 1], ["leaf"]]
    assert check(model, 0, ["point", [3]], *steps).valid
    assert "multiply out to 0" in check(model, 0, steps[0], ["leaf", "identity", 1]).flaw


def test_an_infinite_side_absorbs_no_error(check, model_of):
    model = model_of("x", "x + y >= 1", "y <= 0", x=(None, None), y=(None, None))
    term = ["term", 2, "+", [[0, 1], [1, 1]], 0]
    assert check(model, 0.5, term, ["leaf", "rows", [[2, -1]]]).valid
    model = model_of("x", "x + y >= 1", "x - y >= 1", x=(None, None), y=(None, None))
    terms = [term, ["term", 3, "+", [[0, 1], [1, -1]], 0]]
    assert check(model, 0.5, *terms, ["leaf", "rows", [[2, -1], [3, -1]]]).valid
    assert check(model, 0.5, *terms, ["leaf", "rows", [[2, -1], [3, -1 - 2**-52]]]).flaw


def test_identities_are_multiplied_out(check, model_of):
    def flaw(model, *terms):
        k = terms[-1][1]
        steps = [["narrow", [[k, ">=", 0], [k, "<=", 0]], "identity", k], ["leaf"]]
        return check(model, 0, *terms, *steps).flaw

    model = model_of("x + y", x=(-2, -1), y=(-2, -1))
    squares = [["term", 4, "^", 3, 2], ["term", 5, "^", 0, 2], ["term", 6, "^", 1, 2]]
    for factor, message in (2, "the leaf may"), (2.5, "does not multiply out"):
        identity = ["term", 7, "+", [[2, factor], [4, -1], [5, 1], [6, 1]], 0]
        assert message in flaw(model, PRODUCT, SUM, *squares, identity)
    tower = [["term", k, "^", k - 1, 32] for k in range(4, 40)]
    assert "too large" in flaw(model, PRODUCT, SUM, *tower)
    constants = [["term", 2, "+", [], 3], *(["term", k, "^", k - 1, 32] for k in range(3, 40))]
    assert "exceeds the limit" in flaw(model, *constants)


def test_the_violation_is_exact(check, model_of):
    model = model_of("x", "x + y == 0.3", "x / 3 <= 1", x=(0, 3), y=(-3, 1))
    found = check(model, "none", ["point", [0.1, 0.2]], ["leaf"])
    assert Fraction(found.violation) == Fraction(0.1) + Fraction(0.2) - Fraction(0.3)
    assert found.bound == -math.inf
    model = model_of("1 / x", "x / 3 <= 1", x=(0, 3))
    assert check(model, "none", ["point", [3]], ["leaf"]).violation == 0
    found = check(model, "none", ["point", [0]], ["leaf"])
    assert (found.objective, found.violation) == (None, math.inf)


def test_a_power_of_zero_keeps_the_violation_exact(check, model_of):
    model = model_of("x", "x^2 + y^2 / 3 + 2 * y^3 / 3 == 1", x=(0, 1), y=(0, 1))
    assert check(model, "none", ["point", [0, 1]], ["leaf"]).violation == 0


@pytest.mark.slow
def test_the_terms_have_the_value_of_the_model(random_model):
    for seed in range(200):
        model, points = random_model(seed)
        with ctx.workprec(PRECISION):
            value, violation = assess(Terms(model), points[0].tolist())
        assert value == pytest.approx(model.assess(points[0])[0], rel=1e-6, abs=1e-6), seed
        assert violation < 1e-9, seed


def test_an_unknown_operator_is_refused(check):
    model = Model()
    model.minimize(Expression("softplus", (model.variable("x", 0, 1),)))
    with pytest.raises(InputError, match="do not cover the operator 'softplus'"):
        check(model, 0, ["leaf"])


def test_a_proof_as_other_programs_save_it(check, hyperbola, example):
    spaced = "\n" + example.replace("\n", " \t\r\n\r\n")
    for content in spaced.encode("utf-8-sig"), spaced.encode("utf-16"), example.strip().encode():
        assert check(hyperbola, content).valid and check(hyperbola, gzip.compress(content)).valid


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('["end"]', '["en', "truncated"),
        ('"version": 2', '"version": 3', "version '3' is unknown"),
        ('"bound": 1.4', '"bound": [1.4]', "no 'bound'"),
        ("1.4", "NaN", "line 1: a number"),
        ("0.49", "-Infinity", "line 6: a number"),
        ("0.49", "9" * 5000, "line 6: a number"),
        ("0.49", "[" * 100_000, "line 6: .* nested too deeply"),
        ("0.49", "0.49.", "line 6: not valid JSON"),
        ('["split", 0, 1]', "{}", "line 5: expected a list"),
    ],
    ids=range(9),
)
def test_what_is_no_proof_is_refused(check, hyperbola, example, old, new, message):
    with pytest.raises(InputError, match=message):
        check(hyperbola, example.replace(old, new))


def test_a_header_has_only_one_bound(check, hyperbola, example):
    with pytest.raises(InputError, match="line 1: a key stands twice"):
        check(hyperbola, example.replace('"bound": 1.4', '"bound": 9, "bound": 1.4'))


def test_size_and_ending_are_checked_before_any_step(check, hyperbola, example, monkeypatch):
    flawed = example.replace("1.4", "2.1")
    for name, limit in ("CHUNK", 100), ("MAX_LINE", 200), ("MAX_CHARACTERS", 5000):
        monkeypatch.setattr(reading, name, limit)
    assert check(hyperbola, flawed).flaw
    for content, message in [
        (flawed.replace('["end"]', " " * 300 + '["end"]').encode(), "line 9 exceeds the limit"),
        (gzip.compress((flawed + "\n" * 5000).encode()), "exceeds the limit of 5,000"),
        (flawed[:-3].encode(), "truncated"),
        (gzip.compress(flawed.encode())[:-9], "truncated"),
    ]:
        with pytest.raises(InputError, match=message):
            check(hyperbola, content)


def test_a_small_file_cannot_unpack_to_hours_of_reading(check, hyperbola, example):
    blank_lines = gzip.compress(b"\n" * 2**20)
    with pytest.raises(InputError, match="expands over 100 times"):
        check(hyperbola, gzip.compress(example.encode()) + blank_lines * 1000)


def test_damage_never_crashes_nor_proves_too_much(check, hyperbola, example, damaged):
    for content in damaged(example.encode()):
        try:
            found = check(hyperbola, content)
        except InputError:
            continue
        assert found.flaw or found.bound <= 2


def test_values_of_any_type_in_any_place(check, hyperbola, example):
    lines, rng = example.splitlines(), np.random.default_rng(0)
    strangers = ["null", "true", "[]", "{}", '"x"', "-1", "2.5", "1e308", "[[]]", '"log"', "99"]
    for number, line in enumerate(lines[1:-1], start=1):
        for match in re.finditer(r'"[^"]*"|-?[\d.]+|\[[^\[\]]*\]', line):
            for stranger in rng.choice(strangers, 5, replace=False):
                changed = line[: match.start()] + stranger + line[match.end() :]
                text = "\n".join([*lines[:number], changed, *lines[number + 1 :]])
                try:
                    assert not check(hyperbola, text.replace("1.4", "2.1")).valid
                    check(hyperbola, text)
                except InputError as error:
                    assert "expected a list" in str(error)


@pytest.mark.slow
def test_checking_loads_no_solver(tmp_path, example, installed):
    (tmp_path / "proof").write_text(example)
    (tmp_path / "model.yaml").write_text(
        "{variables: {x: [0, 2], y: [0, 2]}, minimize: x + y, subject_to: [x*y >= 1]}"
    )
    program = """
import sys, infimum
from infimum.proofs.verification import verify_file
assert verify_file(infimum.read_model("model.yaml"), "proof").valid
assert not {"numba", "highspy", "cvxpy", "scipy.optimize"} & sys.modules.keys()
"""
    subprocess.run([sys.executable, "-c", program], cwd=tmp_path, check=True)
