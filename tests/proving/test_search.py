"""The search writes proofs that verify, and that no change can make prove something false."""

import json
import math
from itertools import product

import numpy as np
import pytest

import infimum
from infimum.algebra.expressions import apply
from infimum.algebra.model import Model
from infimum.proofs.header import fingerprint
from infimum.proofs.verification import verify_file
from infimum.proving.lifting import Lifting
from infimum.proving.search import prove
from infimum.search.loop import Incumbent, Limits, State

pytestmark = pytest.mark.slow
FREE = (None, None)


@pytest.fixture
def path(tmp_path):
    return tmp_path / "proof"


@pytest.fixture
def proved(path):
    """The result of `solve`, after its proof was found to give the same bound."""

    def run(model, **options):
        result = infimum.solve(model, certificate=path, tuned=False, **options)
        checked = verify_file(model, path)
        assert (checked.flaw, checked.bound) == ("", result.bound)
        assert checked.infeasible == (result.status == "infeasible")
        return result

    return run


def proved_from(model, point, path, nodes):
    """The verified bound of the proving search alone, from any point or none."""
    incumbent = Incumbent() if point is None else Incumbent(model.assess(point)[0], np.array(point))
    state = prove(model, Lifting(model), State(incumbent, -math.inf), Limits(nodes=nodes), path)
    checked = verify_file(model, path)
    assert (checked.flaw, checked.bound) == ("", state.bound)
    return state.bound


@pytest.mark.parametrize(
    ("objective", "constraints", "variables", "optimum"),
    [
        ("x^3 - 2*x", [], {"x": (-2, 2)}, -4),
        ("x*log(x) + log10(y)", ["y >= 10"], {"x": (0, 2), "y": (0, 99)}, 1 - 1 / math.e),
        ("max(x, 1 - x, 0.2) + min(y, 2*y)", [], {"x": (-3, 3), "y": (-1, 1)}, -1.5),
        ("atan2(y, x)", ["x^2 + y^2 <= 8"], {"x": (-1, 3), "y": (2, 3)}, math.pi / 4),
        ("exp(x) + exp(-x) + (y - x)^2", [], {"x": FREE, "y": FREE}, 2),
        ("x^2 - x*y + y^2 - x - y + exp(z)", [], {"x": FREE, "y": FREE, "z": (0, 1)}, 0),
        (
            "sin(x) - x*y",  # only the rows together bound x and y
            ["x + 0.3*y <= 1.3", "0.3*x + y <= 1.3", "x - 0.7*y >= -1", "y - 0.7*x >= -1"],
            {"x": FREE, "y": FREE},
            math.sin(-10 / 3) - 100 / 9,
        ),
        ("(x - 2)^2 + (y - 1)^4", ["x*y == 0"], {"x": (0, None), "y": (0, None)}, 1),
    ],
)
def test_known_optima(proved, model_of, objective, constraints, variables, optimum):
    result = proved(model_of(objective, *constraints, **variables), node_limit=500)
    assert result.status == "optimal"
    assert optimum - 2e-4 * max(1, abs(optimum)) <= result.bound <= optimum


@pytest.mark.parametrize(
    ("name", "optimum"),
    [
        ("g01", -15),
        ("g04", -30665.53867),
        ("g07", 24.306209),
        ("g10", 7049.24802),
        ("g18", -0.866025),
    ],
)
def test_the_published_optima_of_cec_2006(proved, repository, name, optimum):
    result = proved(infimum.read_model(repository / f"examples/cec2006/{name}.yaml"))
    assert result.status == "optimal" and 0 <= optimum - result.bound <= 2e-4 * abs(optimum)


def test_a_maximum_infeasibility_and_no_optimum(proved, model_of):
    assert 0.25 <= proved(model_of("x - x^2", sense="maximize", x=(0, 1))).bound <= 0.2501
    apart = model_of("x", "sin(x) * y >= 0.9", "x^2 + y^2 <= 2", sense="maximize", x=FREE, y=FREE)
    assert (proved(apart).status, proved(apart).bound) == ("infeasible", -math.inf)
    assert proved(model_of("x", "x >= 2", x=(0, 1))).status == "infeasible"
    assert proved(model_of("x - y^2", x=(0, 1), y=FREE)).status == "unbounded"


def test_a_region_that_no_rule_can_bound_is_named(proved, model_of):
    result = proved(model_of("x^6 - 6*x^4 + 12*x^2 - x*y + y^2", x=FREE, y=FREE), node_limit=2000)
    assert (result.status, result.reason, result.bound) == ("limit", "unbounded region", -math.inf)


def test_models_with_next_to_nothing_in_them(proved, model_of):
    for model in [
        Model(),
        model_of("3", x=(0, 1)),
        model_of("x", x=(2, 2)),
        model_of("x", x=(2, None)),
        model_of("x + y", "x - y == 1", "x + 3*y >= 2", x=FREE, y=FREE),
    ]:
        assert proved(model).status == "optimal"


def test_coefficients_too_long_for_a_proof_are_refused(path):
    for count in 300, 1200:
        model = Model()
        term = model.variable("x", 0, 1)
        for _ in range(count):
            term = 1.001 * term
        model.minimize(apply("sin", term))
        with pytest.raises(infimum.InputError, match="bits"):
            infimum.solve(model, certificate=path)
    assert not path.exists()


def test_a_limit_proves_the_bound_that_it_reached(proved, repository):
    model = infimum.read_model(repository / "examples/cec2006/g10.yaml")
    results = [proved(model, node_limit=nodes) for nodes in (0, 1, 8, 30)]
    assert {(result.status, result.reason) for result in results} == {("limit", "node limit")}
    bounds = [result.bound for result in results]
    assert bounds[0] < bounds[1] < bounds[2] < bounds[3] < 7049.25
    assert proved(model, time_limit=1e-6).reason == "time limit"


def test_a_packed_proof_and_one_that_cannot_be_written(model_of, tmp_path):
    model = model_of("sin(x)", x=(0, 9))
    infimum.solve(model, certificate=tmp_path / "proof.gz")
    assert (tmp_path / "proof.gz").read_bytes().startswith(b"\x1f\x8b")
    assert verify_file(model, tmp_path / "proof.gz").valid
    with pytest.raises(OSError):
        infimum.solve(model, certificate=tmp_path)
    assert [file.name for file in tmp_path.iterdir()] == ["proof.gz"]


def test_random_formulas_against_samples(random_model, path):
    close = 0
    for seed in range(90):
        model, points = random_model(seed)
        values = [model.assess(point)[0] for point in points]
        for variable in model.variables[: seed % 4 // 2]:
            if variable.lower < variable.upper:
                variable.upper = math.inf
        start = [None, points[0], points[np.argmin(values)]][seed % 3]
        bound = proved_from(model, start, path, nodes=6)
        assert bound <= min(values) + 1e-9 * (1 + abs(min(values))), seed
        close += bound > min(values) - 1
    assert close > 30


def integer_model(seed):
    """A model in three integers, its minimum, and the point that has it."""
    rng, model = np.random.default_rng(seed), Model()
    a, b, c = (model.integer(name, low, 4) for name, low in zip("abc", (-3, 0, 1), strict=True))
    terms = [a, b, c, a * a, a * b, b * c, a**3, b / c, abs(a - b), (a + b - c) ** 2, b * b * c]
    terms += [apply("sin", a), apply("log", c), apply("exp", a / 2), apply("sqrt", b)]

    def combination():
        return sum(round(rng.normal(), 1) * terms[k] for k in rng.choice(len(terms), 5))

    model.minimize(combination())
    model.subject_to(combination() <= 0.123, 2 * a + 3 * b - c <= int(rng.integers(-6, 9)))
    grid = product(range(-3, 5), range(5), range(1, 5))
    feasible = [(found[0], x) for x in grid if (found := model.assess(x))[1] == 0]
    return model, *min(feasible, default=(math.inf, None))


def test_random_integer_models_against_enumeration(path):
    for seed in range(25):
        model, least, point = integer_model(seed)
        bound = proved_from(model, point and list(map(float, point)), path, nodes=500)
        assert bound == least or 0 <= least - bound <= 1e-4 * max(1, abs(least)), seed


def mutated(lines, rng):
    """The lines with one dropped, doubled or moved, or with one of their numbers changed."""
    lines, at = json.loads(json.dumps(lines)), rng.integers(1, len(lines) - 1)
    kind = rng.integers(6)
    if kind < 3:
        line = lines.pop(at)
        for _ in range(kind):
            lines.insert(rng.integers(1, len(lines)), line)
        return lines
    holder = lines[at]
    while isinstance(holder[place := rng.integers(len(holder))], list) and holder[place]:
        holder = holder[place]
    if isinstance(holder[place], float):
        holder[place] *= rng.choice([-1, 0, 0.5, 1.01, 1e6]).item()
    elif isinstance(holder[place], int):
        holder[place] += rng.choice([-1, 1]).item()
    else:
        holder[place] = {"<=": ">=", ">=": "<=", "rows": "range"}.get(str(holder[place]), "leaf")
    return lines


def test_no_mutation_proves_a_bound_above_a_feasible_point(model_of, path):
    """The proof is for a model without the optimum, so that it is wrong in few places."""
    objective, sides = "sin(3*x) * cos(2*y) + x*y^2 / 9", {"x": (-2, 2), "y": (-2, 2)}
    model, rng = model_of(objective, "x >= -2", **sides), np.random.default_rng(0)
    narrower = model_of(objective, "x >= -1.4", **sides)
    bound = infimum.solve(narrower, certificate=path).bound
    assert verify_file(narrower, path).leaves > 3
    assert infimum.solve(model).objective < bound

    lines = list(map(json.loads, path.read_text().splitlines()))
    lines[0]["model"] = fingerprint(model)
    for count in range(100):
        changed = lines
        for _ in range(count % 4):
            changed = mutated(changed, rng)
        path.write_text("\n".join(map(json.dumps, changed)))
        assert verify_file(model, path).flaw.startswith("line ")


def test_each_kind_of_tampering_is_caught_in_a_real_proof(repository, path):
    model = infimum.read_model(repository / "examples/cec2006/g10.yaml")
    infimum.solve(model, certificate=path)
    text = path.read_text().splitlines()

    def flaw(change, kind, last=False):
        lines = list(map(json.loads, text))
        places = [k for k, line in enumerate(lines[1:], start=1) if kind(line)]
        change(lines, places[-1 if last else 0])
        path.write_text("\n".join(map(json.dumps, lines)))
        return verify_file(model, path).flaw

    def is_program(line):
        return line[:2] == ["leaf", "rows"] and len(line[2]) > 3

    def move_split(lines, k):
        lines[k][2] *= 1.2

    def change_multiplier(lines, k):
        max(lines[k][2], key=lambda row: abs(row[1]))[1] *= 2

    def claim_more(lines, _):
        lines[0]["bound"] = 7050.0

    assert "no leaf covers" in flaw(list.pop, lambda line: line[0] == "leaf", last=True)
    assert "at depth" in flaw(list.pop, is_program)
    assert "at depth" in flaw(move_split, lambda line: line[0] == "split")
    assert "the leaf may" in flaw(change_multiplier, is_program)
    assert flaw(claim_more, is_program).startswith("line ")
