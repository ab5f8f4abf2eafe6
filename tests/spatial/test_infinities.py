"""Towards infinity and around poles, no enclosure loses a value and no narrowing loses a point.

The reference is the model as written, evaluated in 400-bit balls. Enclosures get no tolerance.
"""

from fractions import Fraction
from math import inf

import numpy as np
import pytest
from flint import arb, arb_series, ctx

from infimum import Model
from infimum.algebra.definitions import NotSmooth
from infimum.algebra.expressions import Variable, apply, postorder
from infimum.algebra.factorable import Factorable
from infimum.algebra.registry import OPERATORS
from infimum.algebra.tape import compile_tape
from infimum.clock import Clock
from infimum.spatial.propagation import propagate
from infimum.spatial.unbounded.infinities import Infinities
from infimum.spatial.unbounded.rays import Rays

SIDES = [
    *[(-inf, inf), (0, inf), (-inf, 0), (0.5, inf), (3, inf), (40, inf), (-inf, -7)],
    *[(0, 0.01), (0, 2), (-0.3, 0.2), (-3, 0), (0.9, 1.2), (1, 1.01), (-900, 900)],
]


def exactly(expression, point):
    """A tiny ball around the value; None where the formula is undefined or has a kink."""
    values = {}
    with ctx.workprec(400):
        for part in postorder([expression]):
            operands = [values[operand] for operand in part.operands]
            if not operands:
                value = point[part.index] if isinstance(part, Variable) else part.number
                values[part] = arb_series([value], prec=1)
            elif part.operator in ("exp", "cosh", "sinh"):
                values[part] = arb_series([getattr(operands[0][0], part.operator)()], prec=1)
            else:
                try:
                    values[part] = OPERATORS[part.operator].series(*operands)
                except NotSmooth:
                    return None
    return values[expression][0] if values[expression][0].is_finite() else None


def sample(rng, side):
    """A point of the side, at any distance from 0 or from an end."""
    origins = [end for end in (*side, 0, 1) if side[0] <= end <= side[1] and abs(end) < inf]
    while True:
        origin, sign, spread, digits = rng.random(4).tolist()
        distance = 10 ** ((9 if spread < 0.5 else 1.5) * (2 * digits - 1))
        x = origins[int(origin * len(origins))] + (distance if sign < 0.5 else -distance)
        if side[0] <= x <= side[1]:
            return x


def coefficient(rng):
    return float(rng.choice([1, -1, 2, 3, -3, 0.5, 0.1, -0.7]))


def growing(rng, x, y):
    """Sums of products of powers, exponentials and logarithms, as in a model of growth."""

    def factor():
        u, c = rng.choice([x, x, y, x + coefficient(rng), x - y, 1 + x * x]), coefficient(rng)
        p = float(rng.choice([1, 2, 2, 3, 4, 6, -1, -2, 0.5, 1.3, -0.5]))
        name = str(rng.choice(["exp", "exp", "log", "log", "sin", "abs", "cosh", "sinh", "atan"]))
        return [u**p, u**p, apply(name, c * u), apply(name, u) ** 2, apply("exp", -(u**2))][
            rng.integers(5)
        ]

    def term():
        return coefficient(rng) * (factor() if rng.random() < 0.5 else factor() * factor())

    total = sum(term() for _ in range(rng.integers(1, 4)))
    leaders = [x**4 + y**4, x**8 + y**6 + x**-4, apply("exp", 3 * x) + y**2, 0][rng.integers(4)]
    return total + leaders if rng.random() < 0.7 else total / (1 + x**2 + abs(term()))


def cancelling(rng, x, y):
    """Quotients whose numerator and denominator may vanish together."""

    def vanishing():
        u = coefficient(rng) * rng.choice([x, x, x, x - 1, x * y])
        choices = [u, u * u, apply("sin", u), 1 - apply("cos", u), apply("exp", u) - 1]
        choices += [apply("log", 1 + u), u - apply("sin", u), apply("tanh", u), x**3 - 1]
        choices += [apply("log", x / y), x - y, apply("log", x) - apply("log", y), apply("log", x)]
        return choices[rng.integers(len(choices))]

    a, b, c = vanishing(), vanishing(), vanishing()
    return [a / b, a / b + y, a * c / b**2, 1 / a - 1 / b, apply("exp", a / b)][rng.integers(5)]


def rewritten(rng, x, y):
    """The formulas of `algebra.rewriting`, and some that only look like them."""
    a, b, c = (coefficient(rng) for _ in range(3))
    u, v = apply("exp", 50 * a * x), apply("exp", 50 * b * y + c)
    inner = [a * x, x / y, a * x * y, y / x, x**2, x**3 * y**2, x / (x + y), (x * y) ** 0.5]
    logarithm = apply("log", inner[rng.integers(len(inner))])
    choices = [
        b * x * logarithm,
        x * (b * logarithm + c * y + 1),
        (1 - x) * apply("log", a - a * x),
    ]
    choices += [apply("log", b + u), apply("log", u + c * v + 2), u / (c + u), (u - v) / (u + v)]
    choices += [
        y * u / (1 + u) ** 2,
        u * v,
        u**b,
        apply("log", 2 / (1 + u)),
        x**30 / (c + b * x**30),
    ]
    choices += [apply("log", apply("cosh", 60 * x)), apply("sinh", 70 * x) / apply("cosh", 70 * x)]
    choices += [apply("min", x, y * y, 1e15), apply("max", a * x, -1e9), apply("max", x, y + c)]
    return choices[rng.integers(len(choices))]


def case(family, seed):
    rng, model = np.random.default_rng(seed), Model()
    sides = [SIDES[k] for k in rng.integers(len(SIDES), size=2)]
    model.minimize(family(rng, model.variable("x", *sides[0]), model.variable("y", *sides[1])))
    points = [[sample(rng, side) for side in sides] for _ in range(16)]
    values = [exactly(model.objective, point) for point in points]
    return model, [(p, v) for p, v in zip(points, values, strict=True) if v is not None]


@pytest.mark.slow
@pytest.mark.parametrize(("family", "gains"), [(growing, 8), (cancelling, 3), (rewritten, 1)])
def test_enclosures_hold_all_values_and_a_cutoff_keeps_all_better_points(family, gains):
    gained = 0
    for seed in range(100):
        model, samples = case(family, seed)
        if not samples:
            continue
        problem = Factorable(model)
        (tape, whole), node = compile_tape(problem), problem.objective
        for cutoff in inf, float(np.median([float(value) for _, value in samples])):
            kept = [(point, value) for point, value in samples if value < cutoff]
            if not kept:
                continue
            box = whole.copy()
            box[node, 1] = min(box[node, 1], cutoff)
            assert propagate(tape, box, 8), seed
            before = np.isinf(box).sum()
            assert Infinities(problem, Clock()).narrow(tape, box), seed
            gained += np.isinf(box).sum() < before
            for point, value in kept:
                assert not (value < box[node, 0] or value > box[node, 1]), (seed, point)
                assert ((box[:2, 0] <= point) & (point <= box[:2, 1])).all(), (seed, point)
    assert gained >= gains


@pytest.mark.slow
def test_along_a_proven_ray_the_objective_falls_and_the_constraint_holds():
    proven = 0
    for seed in range(100):
        rng, model = np.random.default_rng(seed), Model()
        x, y = model.variable("x"), model.variable("y")
        model.minimize(coefficient(rng) * growing(rng, x, y))
        body, point = growing(rng, x, y), rng.uniform(0.5, 2, 2)
        if None in (at_start := exactly(body, point), exactly(model.objective, point)):
            continue
        side = float(at_start) - 1
        model.subject_to(body >= side)
        direction = [Fraction(int(step)) for step in rng.choice([0, 1, 1, 2, -1], 2)]
        if Rays(Factorable(model), Clock()).proves(point, direction):
            proven += 1
            with ctx.workprec(400):
                near, far = (
                    [arb(p) + arb(t) * int(d) for p, d in zip(point, direction, strict=True)]
                    for t in (1e50, 1e70)
                )
            first, last = exactly(model.objective, near), exactly(model.objective, far)
            if first is not None and last is not None:  # else even these balls have overflowed
                assert not (last > first or last > -10), seed
            assert (value := exactly(body, far)) is None or not value < side, seed
    assert proven >= 3
