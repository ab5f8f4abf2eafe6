import json

import pytest


@pytest.fixture
def file(tmp_path):
    def write(text):
        (tmp_path / "model.yaml").write_text(text)
        return tmp_path / "model.yaml"

    return write


def test_json_is_in_the_models_own_sense(command, file):
    result = command("solve", file("{variables: {x: [0, 1]}, maximize: x - x^2}"), "--json").json
    assert result.keys() >= {"status", "objective", "bound", "x", "nodes", "seconds"}
    assert 0 <= result["gap"] <= 1e-4
    assert result["x"] == {"x": pytest.approx(0.5)}
    assert result["bound"] >= result["objective"] == pytest.approx(0.25)


def test_json_has_null_for_what_is_missing(command, file):
    result = command("solve", file("{variables: {x: [-2, -1]}, minimize: log(x)}"), "--json").json
    assert [result[key] for key in ("status", "objective", "bound")] == ["infeasible", None, None]


def test_a_person_gets_progress_and_is_told_when_nothing_is_certified(command, file):
    result = command("solve", file("{variables: {x: [0, 1]}, minimize: log(x)}"))
    assert all(word in result.err for word in ("nodes", "incumbent", "bound", "gap"))
    assert "nothing is certified" in result.out


def test_an_unbounded_model_gets_its_status_and_a_ray(command, file):
    path = file("{variables: {x: [0, inf]}, maximize: x^2}")
    result = command("solve", path, "--json")
    found = json.loads(result.out)
    assert (result.code, found["status"], found["bound"]) == (0, "unbounded", None)
    assert found["ray"]["x"] > 0
    assert "improves without limit" in command("solve", path).out


@pytest.mark.parametrize("option", [("--gap", "abc"), ("--bounding", "best"), ("--gapp", "1")])
def test_a_bad_option_gets_one_line(command, file, option):
    result = command("solve", file("{variables: {x: [0, 1]}, minimize: x}"), *option)
    [line] = result.err.splitlines()
    assert result.code == 2
    assert line.startswith("error: ")
    assert option[0] in line
