"""The checker multiplies a model out on its own, and must come to what the solver comes to."""

from fractions import Fraction

import pytest

import infimum
from infimum.algebra.quadratic import exact_qcqp
from infimum.errors import InputError
from infimum.proofs.certificates import Certificate
from infimum.proofs.quadratic import expansion
from infimum.proofs.quadratic.expansion import expand
from infimum.proofs.terms import Terms
from infimum.proofs.values import Flaw
from infimum.proofs.verification import verify

VARIABLES = {"x": (0, 2), "y": (None, 1), "free": (None, None), "z": (3, 3)}


def test_an_expansion_worked_by_hand(model_of):
    model = model_of("(x - z)*(y + 1) / z", "x^2 == 2", sense="maximize", **VARIABLES)
    found, third = expand(Terms(model)), Fraction(1, 3)
    assert found.objective == {(0, 0): 1, (0, 1): -third, (0, 2): 1, (1, 2): -third}
    of_bounds = [{(0, 1): -2, (1, 1): 1}, {(0, 0): -1, (0, 2): 1}, {}, {}]
    assert found.rows == [{(0, 0): -2, (1, 1): 1}, *of_bounds]
    assert found.equations == [True, False, False, False, False]


@pytest.mark.parametrize(
    "formula",
    [
        "7",
        "x - x",
        "0 * x * y * free",
        "(0.1*x + 0.2)^2 - (3*y - free)*(x + 1e-300)",
        "x * z * y * z + z*z*z",
        "(x + y)^1 / (2*z - 1) / 7",
        "(x - x + y) * y + x^(z - 1)",
    ],
)
@pytest.mark.parametrize("sides", [None, [(1.0, 1.0), (-4.0, 1.0), (0.0, 0.5), (3.0, 3.0)]])
def test_both_expansions_agree(model_of, formula, sides):
    model = model_of(formula, f"1 <= {formula} + y <= 2.5", "x*y == free", **VARIABLES)
    assert expand(Terms(model), sides).fingerprint() == exact_qcqp(model, sides).fingerprint()


def test_they_agree_on_the_examples(repository):
    for path in [repository / "examples/box_qp.in", *repository.glob("examples/cec2006/*.yaml")]:
        model = infimum.read_model(path)
        assert expand(Terms(model)).fingerprint() == exact_qcqp(model).fingerprint(), path


@pytest.mark.parametrize(
    ("formula", "message"),
    [
        ("x * y * free", "degree 3"),
        ("x^3", "a power other than 2"),
        ("sqrt(z)", "a power other than 2"),
        ("1 / x", "the reciprocal"),
        ("x / (z - 3)", "the reciprocal"),
        ("0 * sin(x)", "sin of a variable"),
        ("z^1e300", "exceeds the limit of 50,000 bits"),
    ],
)
def test_what_is_not_quadratic_is_refused(model_of, formula, message):
    with pytest.raises(InputError, match=message):
        verify(model_of(formula, **VARIABLES), Certificate("", None, []))


def test_the_number_of_products_is_limited(model_of, monkeypatch):
    monkeypatch.setattr(expansion, "MAX_PRODUCTS", 8)
    with pytest.raises(Flaw, match="limit of 8 terms"):
        expand(Terms(model_of("(x + y + free)^2", **VARIABLES)))
