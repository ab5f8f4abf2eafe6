"""The envelopes and the variants of alphaBB, of section 4.2.2.

An envelope is measured at one random point, against the lowest mean of f over the points of a grid
that have this point as their mean. That height assumes nothing about f. It is at least the true
envelope, and exceeds it only as far as the grid is coarse.
"""

from itertools import combinations

import numpy as np
from numpy.random import Generator

from infimum.algebra.model import Model
from infimum.arrays import Floats
from infimum.modeling import exp
from infimum.problems.matrices import lifted, quadratic_model
from infimum.relaxations.linear import least_point
from infimum.relaxations.perturbations import grid_cells, piecewise_alphas
from infimum.spatial.standalone.box_function import BoxFunction
from infimum.studies.survey.exact.families import problems
from infimum.studies.survey.exact.families.heats import Call, Entrant, Heat, Instance, Table, solved

GRID_POINTS = {2: 41, 4: 5, 11: 2}  # on each side, by the number of variables
POLYHEDRAL_SIZE, LARGER_SIZE = 4, 11
PIECES = 8  # the default of the variants of alphaBB


def multilinear(rng: Generator) -> Instance:
    return _at_a_point(rng, _sum_of_products(rng, least=-1, largest=1))


def submodular(rng: Generator) -> Instance:
    """No product has a positive coefficient."""
    return _at_a_point(rng, _sum_of_products(rng, least=-1, largest=0))


def larger_submodular(rng: Generator) -> Instance:
    """A sum of products of two variables. Its grid has only the vertices."""
    weights = np.triu(rng.uniform(-1, 0, (LARGER_SIZE, LARGER_SIZE)), 1)
    return _at_a_point(rng, quadratic_model(lifted(weights), (0, 1)))


def edge_concave(rng: Generator) -> Instance:
    """Concave in each variable on its own, but not concave."""
    model = Model()
    x = problems.variables(model, POLYHEDRAL_SIZE, 0, 1)
    products = sum(rng.uniform(-4, 4) * first * second for first, second in combinations(x, 2))
    model.minimize(products - rng.uniform(0, 1, len(x)) @ x**3)
    return _at_a_point(rng, model)


def convex_times_concave(rng: Generator) -> Instance:
    model = Model()
    y, z = problems.variables(model, 2, 1, 4)
    model.minimize(y ** rng.uniform(0.3, 0.9) * exp(-rng.uniform(0.3, 1) * z))
    return _at_a_point(rng, model)


def convex_on_facets(rng: Generator) -> Instance:
    """Convex in each variable on its own, but indefinite."""
    model = Model()
    x, y = problems.variables(model, 2, -1, 1)
    a, b = rng.uniform(0.5, 2, 2)
    model.minimize(a * x**2 + rng.uniform(5, 8) * x * y + b * y**2)
    return _at_a_point(rng, model)


def concave_at_the_rim(rng: Generator) -> Instance:
    model = Model()
    x = problems.variables(model, 2, -1, 1)
    model.minimize(rng.uniform(1, 2, 2) @ x**2 - sum(x**6) + rng.uniform(-1, 1) * x.prod())
    return _on_its_box(model)


def wells(rng: Generator) -> Instance:
    """These are concave in the middle."""
    return _on_its_box(problems.wells(rng, 2))


def waves_far_from_the_minimum(rng: Generator) -> Instance:
    """As a box in a search, when a much better point is known elsewhere."""
    return _on_its_box(problems.waves(rng, 2), lead=1)


def classical_underestimator(model: Model, point: Floats) -> float:
    """The value at a point of f less the parabolas of the classical alphaBB."""
    function = BoxFunction(model)
    t, alphas = function.t_of(point), piecewise_alphas(function, pieces=1)[:, 0]
    return function.value(t) - float(alphas @ (t * (1 - t)))


def least_interval_value(model: Model) -> float:
    """The bound of interval arithmetic alone, on the cells that the variants use."""
    function = BoxFunction(model)
    return min(float(function.ranges(cell)[0][0]) for _, cell in grid_cells(function.size, PIECES))


def _sum_of_products(rng: Generator, least: float, largest: float) -> Model:
    model = Model()
    x = problems.variables(model, POLYHEDRAL_SIZE, 1, 2)
    terms = map(np.prod, [*combinations(x, 2), *combinations(x, 3)])
    model.minimize(sum(rng.uniform(least, largest) * term for term in terms))
    return model


def _on_the_grid(function: BoxFunction) -> tuple[Floats, Floats]:
    grid = problems.unit_grid(function.size, GRID_POINTS[function.size])
    return grid, np.array([function.value(t) for t in grid])


def _at_a_point(rng: Generator, model: Model) -> Instance:
    """The scale is the range of f less its best affine fit, which no estimator can get wrong."""
    function = BoxFunction(model)
    grid, values = _on_the_grid(function)
    t, rows = rng.uniform(0.2, 0.8, function.size), np.column_stack([np.ones(len(grid)), grid])
    bends = values - rows @ np.linalg.lstsq(rows, values)[0]
    weights = least_point(bends, equations=(rows.T, np.append(1, t)), bounds=(0, None))
    assert isinstance(weights, np.ndarray), "a point of the box is a mean of the grid's points"
    forms = {"model": Call(model, function.x_of(t))}
    return Instance(forms, float(weights @ values), float(np.ptp(bends)))


def _on_its_box(model: Model, lead: float = 0) -> Instance:
    """The cutoff lies `lead` times the range of f below its minimum."""
    (optimum, _), spread = solved(model), float(np.ptp(_on_the_grid(BoxFunction(model))[1]))
    forms = {"model": Call(model), "cutoff": Call(model, optimum - lead * spread)}
    return Instance(forms, optimum, spread)


PARABOLAS = Entrant("alphaBB's underestimator", baseline=classical_underestimator)
TERMWISE = Entrant("vertex-envelope", options={"termwise": True}, remark="termwise")
VERTICES = Entrant("vertex-envelope", TERMWISE)
LOVASZ = Entrant("lovasz-envelope", VERTICES)
FACES, FACETS = Entrant("convex-concave-envelope", PARABOLAS), Entrant("facet-envelope", PARABOLAS)

CLASSICAL = Entrant("alpha-bb-spline", options={"pieces": 1}, remark="one piece")
VARIANTS = [
    CLASSICAL,
    Entrant("alpha-bb-spline", CLASSICAL),
    Entrant("alpha-bb-exponential", CLASSICAL),
    Entrant("alpha-bb-subenergy", CLASSICAL, "cutoff"),
    Entrant("intervals on the same cells", baseline=least_interval_value),
]

TABLES = [
    Table(
        "envelope_methods",
        [
            Heat("submodular", submodular, [PARABOLAS, TERMWISE, VERTICES, LOVASZ]),
            Heat("submodular in 11", larger_submodular, [VERTICES, LOVASZ]),
            Heat("multilinear", multilinear, [PARABOLAS, TERMWISE, VERTICES, FACES]),
            Heat("edge-concave", edge_concave, [PARABOLAS, FACES]),
            Heat("convex times concave", convex_times_concave, [PARABOLAS, FACES]),
            Heat("convex on facets", convex_on_facets, [PARABOLAS, FACETS]),
        ],
    ),
    Table(
        "alphabb_methods",
        [
            Heat("concave rim", concave_at_the_rim, VARIANTS),
            Heat("wells", wells, VARIANTS),
            Heat("waves, low cutoff", waves_far_from_the_minimum, VARIANTS),
        ],
    ),
]
