"""Proofs of format version 2 must verify in every later release.

The searches wrote these files when that format was new. Never write them again: a failure here
means that the proofs which users have kept no longer open.
"""

import gzip
import json
import math
from pathlib import Path

import pytest

import infimum
from infimum.proofs.verification import verify_file

FOLDER = Path(__file__).parent / "version_2/proofs"
BOUNDS = {
    "general.proof": 0.8818439627160392,
    "integers.proof": 21.092714482162073,
    "functions.proof.gz": 4.998187433054755,
    "rewritten.proof": 1.228042566848217,  # operators that the checker writes in terms of others
    "identity.proof": -0.009899999999999999,
    "infeasible.proof": math.inf,
    "unbounded.proof": -math.inf,
    "stopped.proof": 94.08742994362203,  # of a maximum, after five nodes
    "dual.proof": -1.314136082027244,
    "box_qp.proof": -13.000000000000261,
    "simplex.proof": -3.3898305084773894,
    "constrained.proof": -9.302960962467054,
}

# What version 2 has. These are spelled out, as a later checker may know more.
STEPS = {("narrow", 4), ("split", 3), ("split", 6), ("leaf", 3), ("leaf", 1)}  # with their lengths
OPERATORS = {
    *("+", "*", "^", "exp", "log", "abs", "x log x", "max(x, 0)", "sign, with 1 at 0"),
    *("sin", "cos", "tan", "sinh", "cosh", "tanh"),
    *("asin", "acos", "atan", "asinh", "acosh", "atanh"),
}
REASONS = {
    *("rows", "range", "identity", "linear rows", "semidefinite", "dual"),
    *("concave", "best place", "least support", "semidefinite on simplex"),
}


def lines_of(name):
    content = (FOLDER / name).read_bytes()
    text = gzip.decompress(content) if name.endswith(".gz") else content
    return [json.loads(line) for line in text.splitlines()]


@pytest.mark.parametrize("name", BOUNDS)
def test_a_released_proof_verifies_with_its_bound(name):
    model = infimum.read_model(FOLDER / f"{name.partition('.')[0]}.yaml")
    found = verify_file(model, FOLDER / name)
    assert (found.flaw, found.bound) == ("", BOUNDS[name])
    assert found.infeasible == (name == "infeasible.proof")
    assert found.violation is None if found.infeasible else found.violation < 1e-6


def test_the_released_proofs_use_the_whole_format():
    assert {path.name for path in FOLDER.glob("*.proof*")} == BOUNDS.keys()
    proofs = [lines_of(name) for name in BOUNDS]
    assert {header["version"] for header, *_ in proofs} == {2}
    assert {header["bound"] for header, *_ in proofs} > {"infeasible", "none"}

    lines = [line for _, *rest in proofs for line in rest]
    assert {line[0] for line in lines} == {"point", "term", "narrow", "split", "leaf", "end"}
    terms = [line for line in lines if line[0] == "term"]
    assert {term[2] for term in terms} == OPERATORS
    coefficients = [c for term in terms if term[2] == "+" for _, c in term[3]]
    assert {type(c) for c in coefficients} == {float, str}

    steps = [line for line in lines if line[0] in ("narrow", "split", "leaf")]
    assert {(step[0], len(step)) for step in steps} == STEPS
    arguments = {reason: [] for reason in REASONS}
    for step in steps:
        if len(step) > 1 and isinstance(step[-2], str):
            arguments[step[-2]].append(step[-1])
    assert all(arguments.values())
    rows = [row for argument in arguments["rows"] for row in argument]
    assert {len(row) for row in rows} == {2, 3, 4}  # of a sum, a function and a product
    assert any(products and triangles for _, products, triangles in arguments["semidefinite"])
    assert any(arguments["least support"])  # which lists flat directions
