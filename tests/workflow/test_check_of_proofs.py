"""The regression check verifies the proofs that the studies write."""

import gzip

import pytest

from infimum.formats.models import read_model
from infimum.proofs.writing import encoded, write_proof
from infimum.workflow import check


@pytest.fixture
def run(repository, tmp_path):
    def check_one(proof, model):
        check.run([], [], tmp_path, "quick", [proof], [repository / "examples" / model])

    return check_one


def test_the_proofs_of_the_snapshot_are_valid(run, repository):
    snapshot = repository / "results/reference"
    for name in "double_well", "cosine_bowl", "product", "circle":
        run(snapshot / f"textbook/{name}_proof.jsonl.gz", f"textbook/{name}.yaml")
    run(snapshot / "canonical_dual/g04_proof.jsonl.gz", "cec2006/g04.yaml")


def test_a_false_a_broken_and_an_empty_proof_fail(run, repository, tmp_path):
    packed = repository / "results/reference/textbook/double_well_proof.jsonl.gz"
    lines = gzip.decompress(packed.read_bytes()).splitlines(keepends=True)
    proof, model = tmp_path / "proof", "textbook/double_well.yaml"
    for kept, message in [(lines[:-2] + lines[-1:], "no leaf covers"), (lines[:-1], "truncated")]:
        proof.write_bytes(b"".join(kept))
        with pytest.raises(SystemExit, match=message):
            run(proof, model)

    problem = read_model(repository / "examples" / model)
    write_proof(proof, problem, float("-inf"), [0.0], [encoded([["leaf"]])])
    with pytest.raises(SystemExit, match="far from its objective"):
        run(proof, model)
