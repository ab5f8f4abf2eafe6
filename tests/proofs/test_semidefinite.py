from fractions import Fraction

import numpy as np
import pytest

from infimum.proofs import semidefinite
from infimum.proofs.semidefinite import is_clearly_definite, is_semidefinite, minimum
from infimum.proofs.values import Flaw

HAIR = Fraction(1, 10**40)


@pytest.mark.parametrize("seed", range(30))
def test_matrices_whose_rank_is_known(seed):
    rng = np.random.default_rng(seed)
    factor = rng.integers(-9, 10, (6, 5)).astype(object) * 1000 ** rng.integers(
        4, size=(6, 1)
    ).astype(object)
    singular, unit = factor @ factor.T * Fraction(1, 3), np.eye(6, dtype=int).astype(object)
    assert minimum(singular.tolist()) >= 0
    below = (singular - HAIR * unit).tolist()
    assert not is_clearly_definite(below)
    assert (minimum(below) or -1) < 0
    assert is_clearly_definite((singular * (1 + unit * Fraction(1, 10**9))).tolist())
    assert is_semidefinite(singular.tolist()) and not is_semidefinite(below)


def test_completing_squares_gives_up_on_long_fractions():
    """The diagonal is too large for doubles, so neither shortcut applies."""
    diagonal = [Fraction(3**8000 + i) for i in range(8)]
    matrix = [[diagonal[i] if i == j else Fraction(1) for j in range(8)] for i in range(8)]
    with pytest.raises(Flaw, match="exceeds its limit"):
        is_semidefinite(matrix)
    assert minimum(matrix) > 0  # a solver may take its time


def test_completing_squares_gives_up_on_much_work(monkeypatch):
    singular = [[Fraction(1)] * 10 for _ in range(10)]
    assert is_semidefinite(singular)
    monkeypatch.setattr(semidefinite, "MAX_WORK", 1000)
    with pytest.raises(Flaw, match="exceeds its limit"):
        is_semidefinite(singular)
