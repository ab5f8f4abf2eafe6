"""`infimum solve --certificate`, and `infimum verify` on what it writes."""

import json
import os
import signal

import pytest

from infimum.quadratic.box_dnn import BoxDNN
from infimum.spatial.steps import SpatialSteps

pytestmark = pytest.mark.slow
MODEL = "{variables: {x: [0, 3], y: [-1, 1]}, maximize: x*y - exp(x), subject_to: [x^2 + y^2 >= 1]}"


@pytest.fixture
def model(tmp_path):
    path = tmp_path / "model.yaml"
    path.write_text(MODEL)
    return path


@pytest.fixture
def proof(tmp_path):
    return tmp_path / "new folder" / "proof.jsonl"


@pytest.mark.parametrize("limit", [[], ["--node-limit", 1]])
def test_the_bound_that_is_printed_is_the_one_that_is_proven(command, model, proof, limit):
    solved = command("solve", model, "--certificate", proof, *limit)
    verified = command("verify", model, proof, "--json")
    assert (solved.code, verified.code, verified.json["valid"]) == (0, 0, True)
    assert f"bound      {verified.json['bound']!r} " in solved.out
    assert verified.json["bound"] >= -1 >= verified.json["objective"] - 1e-8
    assert verified.json["violation"] < 1e-8
    assert "Valid: no feasible point is above" in command("verify", model, proof).out


def test_an_infeasible_model(command, model, proof):
    model.write_text(MODEL.replace(">= 1", ">= 11"))
    assert command("solve", model, "--certificate", proof, "--json").json["status"] == "infeasible"
    assert command("verify", model, proof).out == "Valid: the model has no feasible point.\n"


def test_ctrl_c_leaves_a_proof(command, repository, proof, monkeypatch, ctrl_c_enabled):
    model, advance = repository / "examples/box_qp.in", BoxDNN.advance
    command("solve", model)  # so that the kernels are loaded, which also advances

    def interrupted(relaxation):
        os.kill(os.getpid(), signal.SIGINT)
        advance(relaxation)

    monkeypatch.setattr(BoxDNN, "advance", interrupted)
    solved = command("solve", model, "--certificate", proof, "--gap", 1e-8, "--json").json
    verified = command("verify", model, proof, "--json").json
    assert solved["reason"] == "interrupted"
    assert verified["valid"] and verified["bound"] == solved["bound"] is not None


def test_ctrl_c_in_the_search_for_the_point_leaves_time_for_a_bound(
    command, model, proof, monkeypatch, ctrl_c_enabled
):
    command("solve", model)  # so that the kernels are loaded, which also searches
    search = SpatialSteps.search

    def interrupted(*arguments):
        os.kill(os.getpid(), signal.SIGINT)
        return search(*arguments)

    monkeypatch.setattr(SpatialSteps, "search", interrupted)
    monkeypatch.setattr("infimum.exact.solve.SECONDS_TO_WIND_UP", 3600)  # for any machine
    solved = command("solve", model, "--certificate", proof, "--node-limit", 3, "--json").json
    verified = command("verify", model, proof, "--json").json
    assert verified["valid"] and verified["bound"] == solved["bound"] is not None


def test_a_false_proof_exits_with_1_and_a_broken_file_with_2(command, model, proof):
    command("solve", model, "--certificate", proof)
    header, *lines = proof.read_text().splitlines()
    proof.write_text("\n".join([json.dumps(json.loads(header) | {"bound": -1.01}), *lines]))
    false = command("verify", model, proof)
    assert false.code == 1 and false.out.startswith("Not valid: line ")

    proof.write_text("\n".join([header, *lines[:-1]]))
    broken = command("verify", model, proof)
    assert broken.code == 2 and broken.err.count("\n") == 1
    assert f"{proof}: the proof is truncated" in broken.err

    proof.write_text("\n".join([header.replace("infimum proof", "proof"), *lines]))
    assert "should have the 'format' 'infimum proof'" in command("verify", model, proof).err


@pytest.mark.parametrize(
    ("place", "message"),
    [
        ("model.yaml", "would overwrite the model"),
        (".", "cannot be written"),
        ("model.yaml/proof", "cannot be written"),
    ],
)
def test_a_bad_place_is_refused_before_the_search(command, model, monkeypatch, place, message):
    monkeypatch.setattr("infimum.exact.solve.solve", lambda *_, **__: pytest.fail("it searched"))
    result = command("solve", model, "--certificate", model.parent / place)
    assert result.code == 2 and message in result.err and model.read_text() == MODEL
