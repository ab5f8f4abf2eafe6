"""The tutorial's worked examples and formulas, each set against an answer found in another way.

Each function measures the claims on one topic. It also enters the numbers behind them in a table,
so that a reader can repeat the work by hand. The minima come with proofs, from `runs`.
"""

from collections.abc import Callable
from functools import partial
from itertools import product
from typing import Any

import numpy as np
import pandas as pd
from numpy.polynomial import Polynomial
from scipy.optimize import linprog

from infimum.algebra.factorable import Factorable
from infimum.algebra.tape import compile_tape
from infimum.arrays import Floats
from infimum.exact.result import SolveResult
from infimum.instances.small_families import above_a_hyperbola, model_on_box
from infimum.replication.measurements import Measured
from infimum.spatial.propagation import propagate
from infimum.studies.textbook import formulas
from infimum.studies.textbook.formulas import DOUBLE_WELL, PRODUCT_BOX, TUTORIALS_ALPHA
from infimum.studies.textbook.root_bounds import root_bound

Claims = dict[str, Measured]
Enter = Callable[[str, float], float]  # enters a named number in the table, and returns it

GRID_POINTS = 401
ROUNDING = 1e-12  # what two curves may be off by on a grid
RANDOM_CASES = 20
RANDOM_SIDES = (-5, 5)  # the range of the ends of a random box
WELL_SIDE = (-2.0, 2.0)
DESCENT_START = 1.2  # in the shallower basin of the double well
DESCENT_RATE = 0.01  # below 2 / f'' all over the side, so that each step goes downhill
DESCENT_STEPS = 1000
RADII = 10.0 ** -np.arange(1, 9)  # of the neighbourhoods in which x³ is looked at
ALPHAS = np.arange(-100, 101) / 100  # those tried on the alphaBB example
CIRCLE_BOX = ((1.0, 1.2), (0.9, 1.1))


def work_through_examples(proven: dict[str, SolveResult]) -> tuple[Claims, pd.DataFrame]:
    """The measured values by claim id, and the table of the numbers behind them.

    `proven` has the result for each model of examples/textbook, by the name of its file.
    """
    topics: dict[str, Callable[[Enter], Claims]] = {
        "x³ at 0": _second_order_test,
        "(x² - 1)² + 0.3x on [-2, 2]": partial(_double_well, proven["double_well"]),
        "cos x + x² on [0, 4]": partial(_alphabb_example, proven["cosine_bowl"]),
        "-xy + 2x + y on [1, 3] by [2, 5]": partial(_mccormick_example, proven["product"]),
        f"xy on {RANDOM_CASES} random boxes": _mccormick_in_general,
        "x² + y² - 1 on [1, 1.2] by [0.9, 1.1]": partial(_interval_example, proven["circle"]),
        f"xy ≥ c for {RANDOM_CASES} random c": _propagation_rule,
    }
    rows = []

    def enter(example: str, quantity: str, value: float) -> float:
        rows.append({"example": example, "quantity": quantity, "value": float(value)})
        return float(value)

    measured: Claims = {}
    for example, topic in topics.items():
        measured |= topic(partial(enter, example))
    return measured, pd.DataFrame(rows)


def _second_order_test(enter: Enter) -> Claims:
    cube = Polynomial([0, 0, 0, 1])
    enter("first derivative", cube.deriv(1)(0))
    enter("second derivative", cube.deriv(2)(0))
    has_lower_value = np.minimum(cube(-RADII), cube(RADII)) < cube(0)
    count = enter(f"neighbourhoods, of {len(RADII)}, with a lower value", has_lower_value.sum())
    return {"semidefinite-hessian-suffices": Measured(count)}


def _double_well(found: SolveResult, enter: Enter) -> Claims:
    slope = DOUBLE_WELL.deriv()
    minimum = enter("least value at a root of f'", DOUBLE_WELL(slope.roots()).min())

    point = DESCENT_START
    for _ in range(DESCENT_STEPS):
        point -= DESCENT_RATE * slope(point)
    local = enter(f"value where gradient descent from {DESCENT_START} ends", DOUBLE_WELL(point))

    assert found.objective is not None
    bound = enter("lower bound of branch and bound", found.bound)
    incumbent = enter("its incumbent", found.objective)

    grid = np.linspace(*WELL_SIDE, GRID_POINTS)
    alpha = enter("alpha, from the least f''", formulas.convexifying_alpha(DOUBLE_WELL, grid))
    f = DOUBLE_WELL(grid)
    curve = formulas.underestimator(grid, f, alpha)
    defects = _points_above(curve, f) + _points_of_concavity(curve)
    enter("grid points where L is above f, or concave", defects)
    return {
        "local-search-trapped": Measured(local - minimum),
        "certifies-the-minimum": Measured([bound - minimum, incumbent - minimum]),
        "alphabb-convex-underestimator": Measured(defects),
    }


def _alphabb_example(found: SolveResult, enter: Enter) -> Claims:
    grid = np.linspace(*formulas.BOWL_SIDE, GRID_POINTS)
    f = formulas.cosine_bowl(grid)
    curves = {alpha: formulas.underestimator(grid, f, alpha) for alpha in ALPHAS}
    convex = [alpha for alpha, curve in curves.items() if not _points_of_concavity(curve)]
    valid = [alpha for alpha in convex if not _points_above(curves[alpha], f)]
    least_convex = enter("least alpha for which L is convex", min(convex))
    least_valid = enter("least alpha for which L is also below f", min(valid))

    curve = formulas.underestimator(grid, f, TUTORIALS_ALPHA)
    worst = (curve - f).argmax()
    where = enter("x where the tutorial's L is furthest above f", grid[worst])
    f_there, curve_there = enter("f there", f[worst]), enter("the tutorial's L there", curve[worst])
    note = f"At x = {where:g}, L is {curve_there:.2f} and f is {f_there:.2f}."
    assert found.objective is not None
    minimum = enter("minimum of f", found.objective)
    enter("proven lower bound on f", found.bound)
    bound = enter("minimum of the tutorial's L", curve.min())
    return {
        "alphabb-example-convex": Measured(least_convex),
        "alphabb-example-alpha": Measured(least_valid),
        "alphabb-example-underestimates": Measured(curve_there - f_there, note=note),
        "alphabb-example-bound": Measured(bound - minimum),
    }


def _points_above(curve: Floats, f: Floats) -> int:
    return int(np.count_nonzero(curve > f + ROUNDING))


def _points_of_concavity(curve: Floats) -> int:
    second_differences = np.diff(curve, 2)
    return int(np.count_nonzero(second_differences < -ROUNDING))


def _mccormick_example(found: SolveResult, enter: Enter) -> Claims:
    costs = np.array([-1, 2, 1])  # of w, x and y
    planes = formulas.mccormick_planes(*PRODUCT_BOX)
    sides = [(None, None), *PRODUCT_BOX]
    least = _linear_minimum(costs, A_ub=-planes[:, :3], b_ub=planes[:, 3], bounds=sides)
    bound = enter("value of McCormick's linear program", least)

    # The objective is linear in each variable, so a corner of the box minimises it.
    minimum, x, y = min((costs @ [x * y, x, y], x, y) for x, y in product(*PRODUCT_BOX))
    enter("least value at a corner", minimum)
    enter("proven lower bound on f", found.bound)
    note = f"The minimum is {minimum:g}, at ({x:g}, {y:g})."
    return {
        "mccormick-example-bound": Measured(bound - minimum),
        "mccormick-example-value": Measured(bound, note=note),
    }


def _mccormick_in_general(enter: Enter) -> Claims:
    rng = np.random.default_rng(0)
    hull_errors, coefficient_errors = [], []
    for box in np.sort(rng.uniform(*RANDOM_SIDES, (RANDOM_CASES, 2, 2))):
        planes, point = formulas.mccormick_planes(*box), rng.uniform(*box.T)
        hull_errors.append(np.subtract(formulas.envelopes(planes, *point), _hull_at(box, point)))
        coefficient_errors.append(planes - _products_of_bound_factors(box))
    from_hull = enter("largest distance from the convex hull", np.abs(hull_errors).max())
    from_rlt = enter("largest difference from RLT's coefficients", np.abs(coefficient_errors).max())
    return {"mccormick-tightest": Measured(from_hull), "rlt-equals-mccormick": Measured(from_rlt)}


def _hull_at(box: Floats, point: Floats) -> tuple[float, float]:
    """The least and the largest w over a point, in the convex hull of the graph of w = xy.

    That hull is the hull of the graph's four corners, so we mix them by a linear program.
    """
    corners = np.array(list(product(*box)))
    heights = corners.prod(axis=1)
    is_a_mixture = {"A_eq": [*corners.T, np.ones(len(corners))], "b_eq": [*point, 1]}
    return _linear_minimum(heights, **is_a_mixture), -_linear_minimum(-heights, **is_a_mixture)


def _linear_minimum(costs: Floats, **constraints: Any) -> float:
    """The value of a linear program. No claim may be judged by one that was left unsolved."""
    found = linprog(costs, **constraints)
    if not found.success:
        raise RuntimeError(f"a linear program of the examples was not solved: {found.message}")
    return float(found.fun)


def _products_of_bound_factors(box: Floats) -> Floats:
    """The first level of the reformulation-linearization technique (RLT), as rows of planes."""
    (l_x, u_x), (l_y, u_y) = box
    # Each factor is a slope and a constant: x - l_x is (1, -l_x).
    x_above, x_below, y_above, y_below = (1, -l_x), (-1, u_x), (1, -l_y), (-1, u_y)
    pairs = (x_above, y_above), (x_below, y_below), (x_above, y_below), (x_below, y_above)
    return np.array([np.outer(first, second).ravel() for first, second in pairs])


def _interval_example(found: SolveResult, enter: Enter) -> Claims:
    model, [x, y] = model_on_box(*CIRCLE_BOX)
    g = x**2 + y**2 - 1
    model.minimize(g)
    lower = enter("lower end of the interval", root_bound(model, "interval"))
    model.maximize(g)
    upper = enter("upper end of the interval", root_bound(model, "interval"))

    note = f"The interval is [{lower:.4g}, {upper:.4g}], and the solver answers '{found.status}'."
    return {"interval-infeasible": Measured(lower, note=note)}


def _propagation_rule(enter: Enter) -> Claims:
    errors = []
    for seed in range(RANDOM_CASES):
        model = above_a_hyperbola(seed).model
        (x, y), c = model.variables, model.constraints[0].lower
        tape, box = compile_tape(Factorable(model))
        propagate(tape, box, 1)
        errors.append(abs(box[x.index, 0] - max(x.lower, c / y.upper)))
    error = enter("largest distance of the rule from interval propagation", max(errors))
    return {"propagation-rule": Measured(error)}
