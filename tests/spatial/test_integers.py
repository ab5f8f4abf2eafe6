"""The search with integer variables, against enumeration."""

import inspect
import math
from dataclasses import replace
from itertools import combinations, product

import numpy as np
import pytest
from scipy.optimize import linprog

from infimum import InputError, Model, solve, solve_dual
from infimum.algebra.expressions import evaluate
from infimum.algebra.factorable import Factorable
from infimum.algebra.feasibility import violation
from infimum.algebra.quadratic import exact_qcqp
from infimum.algebra.tape import compile_tape, node_values
from infimum.catalog import catalog
from infimum.clock import Clock
from infimum.modeling import as_box_qp, cos, exp, log, sin, sqrt
from infimum.proofs.certificates import Certificate
from infimum.proofs.verification import verify
from infimum.search.loop import Incumbent, Limits
from infimum.spatial.integers.integrality import integral_nodes
from infimum.spatial.integers.levels import find_levels
from infimum.spatial.integers.steps import IntegerSteps
from infimum.spatial.steps import SpatialSteps
from infimum.spatial.strategy import Strategy

SWITCHES = ["integer_propagation", "secants", "objective_levels", "rounding", "diving"]
SWITCHES += ["pseudocosts", "strong_branching", "local_search", "cuts", "tangents", "dense_simplex"]
SWITCHES += ["coefficients", "gomory", "divisibility", "exchanges", "totals"]
RANGES = [(0, 1), (0, 1), (-2, 2), (1, 4), (-3, 0)]


def random_function(rng, x):
    """A few terms with whole or decimal coefficients; some functions are not defined everywhere."""
    total, is_polynomial = 0, rng.random() < 0.5
    for _ in range(5):
        a, b, c = (x[i] for i in rng.integers(len(x), size=3))
        terms = [a, a * b, a * b * c, (a - 2 * b) ** 2, a**3, abs(a + b)]
        if not is_polynomial:
            terms += [sin(a + 0.5 * b), cos(a), exp(0.5 * a), sqrt(a + 2), log(a + 2), b / (a + 1)]
        factor = int(rng.integers(1, 9)) * rng.choice([-1, 1]) / rng.choice([1, 1, 10])
        total = total + factor * terms[rng.integers(len(terms))]
    return total


def pure_model(seed):
    """A model in integers, and its minimum. Every third has its objective in a constraint."""
    rng, model = np.random.default_rng(seed), Model()
    ranges = [RANGES[i] for i in rng.integers(len(RANGES), size=5)]
    x = [model.integer(f"n{i}", *sides) for i, sides in enumerate(ranges)]
    objective, body = random_function(rng, x), random_function(rng, x)
    row = sum(int(c) * variable for c, variable in zip(rng.integers(1, 4, 5), x, strict=True))
    points = product(*(range(lower, upper + 1) for lower, upper in ranges))
    values = np.array([evaluate([objective, body, row], point) for point in points])
    values = values[np.isfinite(values).all(axis=1)]
    limit, total = np.quantile(values[:, 1], 0.4) + 1e-6, rng.choice(values[:, 2])
    model.subject_to(body <= limit, row == total)
    if seed % 3 == 0:
        z = model.variable("z")
        model.subject_to(z >= objective if seed % 2 else 2 * z == 2 * objective)
        objective = z
    model.minimize(objective)
    return model, values[(values[:, 1] <= limit) & (values[:, 2] == total), 0].min(initial=math.inf)


def mixed_model(seed):
    """A model that is linear once its integers are fixed, and its minimum from all those LPs."""
    rng, model = np.random.default_rng(seed), Model()
    n = [model.integer(f"n{i}", 0, upper) for i, upper in enumerate([1, 1, 3])]
    x = [model.variable(f"x{i}", -1, 2) for i in range(3)]
    forms = rng.normal(size=(4, 4, 4)).round(1) * (rng.random((4, 4, 4)) < 0.6)
    objective, *rows = [
        sum(c * [1, *n][i] * [1, *x][j] for (i, j), c in np.ndenumerate(form)) for form in forms
    ]
    model.minimize(objective)
    model.subject_to(*(row <= -1 for row in rows))
    least = math.inf
    for values in product(range(2), range(2), range(4)):
        cost, *fixed = np.array([1, *values]) @ forms
        fixed = np.array(fixed)
        found = linprog(cost[1:], fixed[:, 1:], -1 - fixed[:, 0], bounds=(-1, 2))
        least = min(least, cost[0] + found.fun) if found.success else least
    return model, least


def assert_solves(model, least, result):
    if least == math.inf:
        assert result.status == "infeasible"
        return
    assert result.status == "optimal"
    assert result.bound <= least + 1e-9
    assert result.objective == pytest.approx(least, rel=1e-4, abs=1e-4)
    assert all(result.x[variable.name].is_integer() for variable in model.integers)
    assert model.assess(list(result.x.values()))[1] < 1e-7


@pytest.mark.slow
@pytest.mark.parametrize("make", [pure_model, mixed_model])
@pytest.mark.parametrize("seed", range(12))
def test_random_models_against_enumeration(make, seed):
    model, least = make(seed)
    assert_solves(model, least, solve(model, without=["elimination"]))
    if make is pure_model:
        assert_solves(model, least, solve(model))


@pytest.mark.slow
@pytest.mark.parametrize("off", [*([switch] for switch in SWITCHES), SWITCHES], ids=str)
def test_no_technique_is_needed_for_the_right_answer(off):
    for model, least in pure_model(3), mixed_model(1):
        strategy = Strategy(elimination=False).without(off)
        found = IntegerSteps(model, strategy, Clock()).search(Limits())
        assert found.status == "optimal"
        assert found.bound - 1e-9 <= least == pytest.approx(found.incumbent.value, rel=1e-4)


@pytest.mark.slow
@pytest.mark.parametrize(
    "options",
    [
        {"bounding": "interval"},
        {"bounding": "mean-value"},
        {"bounding": "alphabb"},
        {"branching": "widest"},
        {"branching": "auxiliary"},
        {"selection": "depth-first"},
        {"tightening": "none"},
    ],
    ids=str,
)
def test_the_teaching_options_take_integers(options):
    for seed in 1, 2, 4:
        model, least = pure_model(seed)
        assert_solves(model, least, solve(model, without=["elimination"], **options))


def test_a_process_synthesis_model():
    """Kocis and Grossmann's, with the optimum that MINLPLib lists for it."""
    model = Model()
    x, y = model.variable("x", 0, 10), model.variable("y", 0, 10)
    a, b, c = map(model.binary, "abc")
    model.minimize(2 * x + 3 * y + 1.5 * a + 2 * b - 0.5 * c)
    model.subject_to(x**2 + a == 1.25, y**1.5 + 1.5 * b == 3)
    model.subject_to(x + a <= 1.6, 1.333 * y + b <= 3, c <= a + b)
    assert_solves(model, 7.66718007, solve(model))


def test_a_quadratic_on_a_box_or_a_simplex_keeps_its_integers():
    model = Model()
    a, b = model.binary("a"), model.binary("b")
    model.minimize((a - 0.4) ** 2 + (b - 0.4) ** 2)
    assert_solves(model, 0.32, solve(model))
    model.subject_to(a + b == 1)
    assert_solves(model, 0.52, solve(model))


@pytest.mark.parametrize("sides", [(0.2, 0.8), (-9, 9)])
def test_a_model_that_only_fractions_satisfy_is_infeasible(sides):
    model = Model()
    n, m = model.integer("n", *sides), model.integer("m", -9, 9)
    model.subject_to(2 * n + 4 * m == 1)
    assert solve(model).status == "infeasible"
    assert violation(model, [0.5, 0.0]) == 1


def test_decimals_do_not_cut_a_whole_value_off():
    for constraint in (lambda n: 0.1 * n <= 0.3), (lambda n: n <= 0.3 / 0.1):
        model = Model()
        n = model.integer("n", 0, 9)
        model.maximize(n)
        model.subject_to(constraint(n))
        assert solve(model).x == {"n": 3}


def test_a_large_coefficient_does_not_let_a_nearly_whole_value_pass():
    model = Model()
    x, is_open = model.variable("x", 0, 1e9), model.binary("is_open")
    model.minimize(5 * is_open + (x - 2) ** 2)
    model.subject_to(x <= 1e9 * is_open)
    assert_solves(model, 4, solve(model))


def test_integers_need_no_bounds():
    model = Model()
    n, m = model.integer("n"), model.integer("m", 0)
    model.minimize((n - 1000.3) ** 2 + m)
    model.subject_to(3 * m >= n)
    assert_solves(model, 334.09, solve(model, gap=1e-7))


@pytest.mark.slow
def test_a_ray_proves_nothing_if_no_whole_point_is_feasible():
    model = Model()
    n, m = model.integer("n", 0), model.integer("m", 0)
    model.maximize(n + m)
    assert solve(model, node_limit=200).status == "unbounded"
    model.subject_to(2 * n - 2 * m == 1)
    assert solve(model).status == "infeasible"
    assert solve(model, node_limit=50, without=["divisibility"]).status == "limit"


@pytest.mark.slow
def test_the_search_for_unbounded_integers_ends_without_a_limit(monkeypatch):
    """No number is both even and odd, but no single constraint shows that."""
    monkeypatch.setattr("infimum.spatial.unbounded.open_search.PATIENCE", 50)
    model = Model()
    n, m, k = map(model.integer, "nmk")
    model.subject_to(n == 2 * m, n == 2 * k + 1)
    result = solve(model)
    assert (result.status, result.reason) == ("limit", "unbounded region")


def test_a_common_divisor_of_decimals_cuts_no_whole_point_off():
    model = Model()
    n, m = model.integer("n", 0), model.integer("m", 0)
    model.maximize(m)
    model.subject_to(0.1 * n + 0.2 * m == 0.3)
    assert solve(model).x == {"n": 1, "m": 1}


def test_an_integer_never_stands_at_a_pole():
    model = Model()
    n, m = model.integer("n", -2, 2), model.integer("m", 0, 2)
    model.minimize(-3 / n - 1 / (m + n) + m)
    assert_solves(model, -4, solve(model))
    model.minimize(log(m) + n)
    assert_solves(model, -2, solve(model))


def test_a_total_is_rounded_up():
    model = Model()
    n, x = [model.integer(f"n{i}", 0, 9) for i in range(3)], model.variable("x", 0, 1)
    model.minimize(sum(n) + 0.1 * x)
    model.subject_to(2.1 * n[0] + 2.2 * n[1] + 2.3 * n[2] + x >= 13)
    weak, strong = (
        solve(model, node_limit=1, without=["gomory", "local-search", *off]).bound
        for off in (["totals"], [])
    )
    assert weak < 5.5 and strong == pytest.approx(6)


@pytest.mark.slow
@pytest.mark.parametrize(("demand", "pays"), [(0, False), (9, True)])
def test_the_identities_of_rlt_stay_only_if_they_raise_the_bound(demand, pays, monkeypatch):
    """Rolls are cut to five patterns, each with a number of pieces of each width."""
    monkeypatch.setattr("infimum.spatial.integers.rlt_trial.FREE_NODES", 1)
    model = Model()
    rolls = [model.integer(f"rolls{j}", 0, 15) for j in range(5)]
    pieces = [[model.integer(f"n{i}_{j}", 0, 5) for j in range(5)] for i in range(5)]
    model.minimize(sum(rolls))
    model.subject_to(*(np.dot(rolls, row) >= demand for row in pieces))
    for pattern in zip(*pieces, strict=True):
        width = np.dot([33, 36, 37, 41, 43], pattern)
        model.subject_to(width <= 200, sum(pattern) <= 5)
    tried, kept = (
        len(IntegerSteps(model, Strategy(rlt_trial=trial), Clock()).formulation.box)
        for trial in (True, False)
    )
    assert (tried == kept) == pays


def test_exchanges_move_along_an_equation():
    model = Model()
    n, z = [model.integer(f"n{i}", 0, 9) for i in range(3)], model.variable("z")
    model.minimize(z)
    model.subject_to(sum(n) == 9, z >= n[0] ** 2 + n[1] ** 2 + n[2] ** 2)
    exchanges = IntegerSteps(model, Strategy(), Clock()).exchanges
    found = exchanges.improve(np.array([9.0, 0, 0, 81]), Incumbent(), boxes=0)
    assert found.point.tolist() == [3, 3, 3, 27]


def test_secants_close_the_gap_of_a_separable_model_at_the_root():
    model = Model()
    model.minimize(sum((b := model.binary(f"b{i}")) ** 2 - 1.01 * sqrt(b) for i in range(9)))
    strategy = Strategy(tightening="none", objective_levels=False, dual_bound=False)
    strategy = strategy.without(["elimination"])
    assert IntegerSteps(model, strategy, Clock()).search(Limits(nodes=1)).status == "optimal"


@pytest.mark.parametrize("seed", range(3))
def test_odd_cycles_keep_every_point_and_raise_the_bound_of_a_cut(seed):
    rng, model = np.random.default_rng(seed), Model()
    x = [model.binary(f"b{i}") for i in range(7)]
    pairs = [(a, b) for a, b in combinations(x, 2) if rng.random() < 0.7]
    model.minimize(sum(rng.uniform(1, 2) * (2 * a * b - a - b) for a, b in pairs))
    points = np.array(list(product([0.0, 1.0], repeat=7)))
    least = min(model.assess(point)[0] for point in points)
    plain = Strategy(tightening="none", dual_bound=False, odd_cycles=False)
    plain = plain.without(["elimination", "gomory"])
    steps = IntegerSteps(model, replace(plain, odd_cycles=True), Clock())
    for point in points:
        values = node_values(steps.tape, point)
        lower, upper = steps.formulation.box.T
        assert (lower <= values).all() and (values <= upper).all()
    weak = IntegerSteps(model, plain, Clock()).search(Limits(nodes=1)).bound
    assert weak + 1 < steps.search(Limits(nodes=1)).bound <= least + 1e-9


def test_logarithms_raise_the_bound_of_a_long_product():
    model = Model()
    n = [model.integer(f"n{i}", 1, 5) for i in range(4)]
    model.minimize(sum(n) + 90 * n[0] ** -0.9 * n[1] ** -0.4 / n[2] * n[3] ** -0.6)
    least = min(model.assess(point)[0] for point in product(range(1, 6), repeat=4))
    assert_solves(model, least, solve(model))
    weak, strong = (
        solve(model, node_limit=1, tightening="none", without=["elimination", *off]).bound
        for off in (["logarithms"], [])
    )
    assert weak < strong <= least + 1e-9


def levels_of(model):
    problem = Factorable(model)
    return find_levels(problem, integral_nodes(model, problem), compile_tape(problem)[1])


def test_levels_of_decimal_coefficients_keep_every_value():
    model = Model()
    n, m = model.integer("n", -20, 20), model.integer("m", -20, 20)
    model.minimize(0.3 * n + 0.7 * m + 0.05)
    levels = levels_of(model)
    assert levels.rounded_up(0.06) == pytest.approx(0.15)
    for point in product(range(-20, 21, 3), repeat=2):
        value = model.assess(point)[0]
        assert levels.rounded_up(value - 0.05) <= value + 1e-15
        assert value <= levels.cutoff(value + 0.05) < value + 0.01


def test_an_objective_that_something_else_holds_up_has_no_levels():
    def model_with(lower, further):
        model = Model()
        n, z, x = model.integer("n", 0, 5), model.variable("z", lower), model.variable("x", 0.5, 1)
        model.minimize(z)
        model.subject_to(z >= 2 * n, *further(z, x))
        return model

    assert levels_of(model_with(None, lambda z, x: [])).step == 2
    assert levels_of(model_with(0.5, lambda z, x: [])) is None
    assert levels_of(model_with(None, lambda z, x: [z >= x])) is None


@pytest.mark.slow
def test_complementarity_branching_finds_the_same_minimum_in_fewer_nodes():
    rng, model = np.random.default_rng(0), Model()
    x, y = ([model.variable(f"{name}{i}", 0, 9) for i in range(4)] for name in "xy")
    targets = rng.uniform(1, 3, (4, 2))
    pairs = list(zip(x, y, targets, strict=True))
    model.minimize(sum((a - s) ** 2 + (b - t) ** 2 for a, b, (s, t) in pairs))
    model.subject_to(*(a * b == 0 for a, b, _ in pairs))
    least, nodes = (targets.min(axis=1) ** 2).sum(), {}
    for used in True, False:
        strategy = Strategy(tightening="none", complementarity=used)
        found = SpatialSteps(model, strategy, Clock()).search(Limits())
        assert found.bound <= least == pytest.approx(found.incumbent.value, rel=1e-4)
        nodes[used] = found.nodes
    assert nodes[True] < nodes[False]


def required(function):
    parameters = inspect.signature(function).parameters.values()
    return [parameter.name for parameter in parameters if parameter.default is parameter.empty]


ON_MODELS = {
    entry.name: entry.function
    for entry in catalog()
    if entry.function and required(entry.function)[0] == "model"
}


@pytest.fixture
def one_integer():
    model = Model()
    model.minimize((model.integer("trucks", 0, 3) - 1.4) ** 2)
    return model


@pytest.mark.parametrize("function", ON_MODELS.values(), ids=ON_MODELS)
def test_each_method_of_the_catalog_solves_or_refuses_by_name(function, one_integer):
    try:
        outcome = function(one_integer, *[2] * len(required(function)[1:])).x
    except InputError as error:
        outcome = str(error)
    assert outcome == {"trucks": 1} or "'trucks' is an integer" in outcome


def test_the_dual_and_its_certificates_refuse_by_name(one_integer):
    certificate = Certificate(exact_qcqp(one_integer).fingerprint(), None, [])
    for function in solve_dual, as_box_qp, lambda model: verify(model, certificate):
        with pytest.raises(InputError, match="'trucks' is an integer"):
            function(one_integer)
