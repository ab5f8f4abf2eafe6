"""The elimination of integers, against enumeration."""

from itertools import product

import numpy as np
import pytest

from infimum import Model, solve
from infimum.algebra.factorable import Factorable
from infimum.algebra.tape import compile_tape, node_values
from infimum.clock import Clock
from infimum.modeling import cos, sin, sqrt
from infimum.spatial.integers.steps import IntegerSteps
from infimum.spatial.integers.tables import Tabulator
from infimum.spatial.strategy import Strategy


def energy(spins, reach):
    """The sum of squared autocorrelations within each window of `reach` spins."""
    windows = [spins[start : start + reach] for start in range(len(spins) - reach + 1)]
    return sum(
        sum(a * b for a, b in zip(window, window[shift:], strict=False)) ** 2
        for window in windows
        for shift in range(1, reach)
    )


def test_a_table_holds_every_value_within_its_error():
    model = Model()
    sides = [(0, 1), (-2, 1), (3, 3), (1, 3), *[(0, 1)] * 4]
    x = [model.integer(f"n{i}", *side) for i, side in enumerate(sides)]
    model.minimize(0.1 * x[0] * x[1] + cos(x[1] * x[2] + x[3]) - sqrt(sum(x)) + 7 * x[7] + 2)
    problem = Factorable(model)
    tape, box = compile_tape(problem)
    form, scope = problem.form_of(problem.objective), [0, 1, 3, 4, 5, 6, 7]
    table = Tabulator(problem, tape, box).table(form, scope, Clock())
    points = np.array(list(product(*(range(lower, upper + 1) for lower, upper in sides))), float)
    values = [node_values(tape, point)[problem.objective] for point in points]
    assert np.abs(table.values.ravel() - values).max() <= table.error < 1e-11


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(6))
def test_a_chain_with_constraints_is_solved_without_a_node(seed):
    rng, model = np.random.default_rng(seed), Model()
    x = [model.integer(f"n{i}", -1, 1) for i in range(8)]
    weights, limits = rng.normal(size=(6, 2)), rng.integers(0, 2, size=6)

    def objective(x):
        return sum(a * x[i] * x[i + 1] * x[i + 2] + b * x[i] for i, (a, b) in enumerate(weights))

    def bodies(x):
        return [x[i] * x[i + 2] + x[i + 1] - int(limit) for i, limit in enumerate(limits)]

    model.subject_to(*(body <= 0 for body in bodies(x)))
    if seed % 2:
        z = model.variable("z")
        model.maximize(-3 * z)
        model.subject_to(objective(x) <= 3 * z)
    else:
        model.maximize(-objective(x))
    points = np.array(list(product([-1, 0, 1], repeat=8))).T
    most = -objective(points)[np.max(bodies(points), axis=0) <= 0].min()
    result = solve(model)
    assert (result.status, result.nodes) == ("optimal", 0)
    assert result.objective == pytest.approx(most, abs=1e-9)
    assert most - 1e-13 <= result.bound <= most + 1e-8


@pytest.mark.slow
def test_a_sequence_of_low_autocorrelation():
    model = Model()
    model.minimize(energy([2 * model.binary(f"b{i}") - 1 for i in range(14)], reach=5))
    least = energy(np.array(list(product([-1, 1], repeat=14))).T, reach=5).min()
    result = solve(model)
    assert (result.status, result.nodes, result.objective) == ("optimal", 0, least)


def test_an_odd_cycle_has_no_two_colours():
    model = Model()
    x = [model.binary(f"b{i}") for i in range(7)]
    model.subject_to(*((x[i] - x[i - 1]) ** 2 >= 1 for i in range(7)))
    result = solve(model)
    assert (result.status, result.nodes) == ("infeasible", 0)


def test_a_term_that_is_undefined_somewhere_leaves_the_model_to_the_search():
    model = Model()
    n, m = model.integer("n", -2, 2), model.integer("m", -2, 2)
    model.minimize(sqrt(n * m - 1) + n + m)
    result = solve(model)
    assert result.status == "optimal" and result.objective == pytest.approx(3**0.5 - 4)


def test_a_wide_bucket_gets_no_plan():
    model = Model()
    x = [model.binary(f"b{i}") for i in range(30)]
    model.minimize((sum(x) - 7.5) ** 4)
    assert IntegerSteps(model, Strategy(), Clock()).formulation.elimination is None


def test_a_table_is_given_up_when_time_runs_out():
    model, clock = Model(), Clock()
    model.minimize(model.binary("a") * model.binary("b"))
    problem, clock.interrupted = Factorable(model), True
    tables = Tabulator(problem, *compile_tape(problem))
    assert tables.table(problem.form_of(problem.objective), [0, 1], clock).error == np.inf


@pytest.mark.slow
def test_terms_that_share_a_long_chain_are_not_counted_to_the_end():
    model = Model()
    terms = [model.binary("a")]
    for _ in range(600):
        terms.append(sin(terms[-1]))
    model.minimize(sum(terms))
    problem = Factorable(model)
    tables = Tabulator(problem, *compile_tape(problem))
    assert tables.work(problem.form_of(problem.objective), {0}) == np.inf
