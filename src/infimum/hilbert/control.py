"""A functional defined by a control-affine ODE, as in Example 4: z' = x and y' = cost(z).

The cost is replaced by a polynomial p with a proven error, so Gauss quadrature is exact. The state
is scaled to v in [-1, 1], over all that a control in the ball can reach.
"""

from functools import cache

import numpy as np
from flint import arb, arb_mat, arb_poly

from infimum.arrays import Floats
from infimum.errors import InputError, blame
from infimum.hilbert.approximation import approximate
from infimum.hilbert.balls import ceiling, doubles, precise
from infimum.hilbert.bases import NOISE, SQUARED_RADIUS, Basis, Legendre, legendre_polynomial
from infimum.hilbert.functional import Expansion, StepFunction
from infimum.problems.variational import ControlProblem

SAMPLES = 1024


class Control:
    is_even = False

    @precise()
    def __init__(self, problem: ControlProblem, basis: Basis) -> None:
        if not isinstance(basis, Legendre):
            raise InputError("a control problem needs the Legendre basis")
        self.basis: Basis = basis
        reach = 1.001 * problem.horizon * max(-problem.lower, problem.upper) or 1.0
        with blame("running_cost"):
            found = approximate(problem.running_cost, problem.start, reach)
        self._half = arb(problem.horizon) / 2
        self._cost, self._model_error = found.polynomial, 2 * self._half * found.error
        # v' = drift + gain u on [-1, 1], from v = 0.
        self._drift = self._half * (arb(problem.upper) + problem.lower) / (2 * reach)
        self._gain = self._half * (arb(problem.upper) - problem.lower) / (2 * reach)
        self._slope = self._cost.derivative()
        self._bend = self._slope.derivative()
        points = [arb(2 * k + 1) / SAMPLES - 1 for k in range(SAMPLES)]
        bends = self._bend.evaluate(points, algorithm="iter")
        between = _largest(self._bend.derivative()) / SAMPLES  # how far p'' strays from a sample
        self._most_concave = max(0.0, *(ceiling(between - bend) for bend in bends))
        self._most_bent = max(ceiling(between + abs(bend)) for bend in bends)
        self._steepest = ceiling(_largest(self._slope))
        self._rule = cache(self._gauss_rule)

    @precise()
    def truncation(self, order: int, sharp: bool) -> float:
        """The lost part e of the control moves v by w, its integral. As e is orthogonal to the
        first n Legendre polynomials, |w| <= |e| / sqrt(n (n + 1))."""
        n, radius = order + 1, arb(SQUARED_RADIUS).sqrt()
        shift = self._gain * radius / arb(n * (n + 1)).sqrt()
        bound = ceiling(self._half * self._steepest * radius * shift)  # Gronwall's, of Example 4
        if sharp and order:
            # w is orthogonal to the first n - 1, which leave this little of p'(v) for it to meet.
            rest = self._most_bent / arb(n * (n - 1)).sqrt()
            first_order = rest * (abs(self._drift) + self._gain / 2) * radius * shift
            bound = min(bound, ceiling(self._half * (first_order + self._most_bent * shift**2 / 2)))
        return ceiling(bound + self._model_error)

    @precise()
    def _gauss_rule(self, order: int) -> tuple[list[arb], list[arb], arb_mat]:
        """Weights; and at the nodes, v without control and its derivative by each coefficient."""
        count = max(2, self._cost.degree()) * (order + 1) // 2 + 1
        nodes, weights = zip(
            *(arb.legendre_p_root(count, k, True) for k in range(count)), strict=True
        )
        primitives = [legendre_polynomial(k).integral() for k in range(order + 1)]
        response = arb_mat([[p(t) - p(arb(-1)) for p in primitives] for t in nodes]) * self._gain
        return [w * self._half for w in weights], [self._drift * (t + 1) for t in nodes], response

    @cache  # noqa: B019
    def _rough_rule(self, order: int) -> tuple[Floats, Floats]:
        weights, _, response = self._rule(order)
        return np.array(weights, dtype=float), doubles(response)

    @precise()
    def curvature(self, order: int) -> Floats:
        weights, _, response = self._rule(order)
        weighted = arb_mat(
            [[w * r for r in row] for w, row in zip(weights, response.tolist(), strict=True)]
        )
        return doubles(response.transpose() * weighted * (-arb(self._most_concave) / 2))

    @precise()
    def expand(self, coefficients: Floats) -> Expansion:
        order = len(coefficients) - 1
        _, free, response = self._rule(order)
        moved = (response * arb_mat(coefficients[:, None].tolist())).entries()
        states = [a + b for a, b in zip(free, moved, strict=True)]
        costs, slopes, bends = (
            doubles(list(p.evaluate(states, algorithm="iter")))
            for p in (self._cost, self._slope, self._bend)
        )
        w, r = self._rough_rule(order)
        sizes = w @ np.abs(costs) + 3 * np.linalg.norm(np.abs(w * slopes) @ np.abs(r))
        return Expansion(
            float(w @ costs), (w * slopes) @ r, (r.T * (w * bends)) @ r, float(NOISE * sizes)
        )

    @precise()
    def upper_bound(self, function: StepFunction, known: float = np.inf) -> float:
        state, total, primitive = arb(0), arb(0), self._cost.integral()
        for left, right, level in zip(
            function.breaks, function.breaks[1:], function.levels, strict=False
        ):
            width, speed = arb(right) - left, self._drift + self._gain * level
            after = state + speed * width
            if abs(speed) > 1e-50:
                total += (primitive(after) - primitive(state)) / speed
            else:
                total += self._cost(state.union(after)) * width
            state = after
        return ceiling(self._half * total + self._model_error)

    def polish(self, function: StepFunction) -> StepFunction:
        return function


def _largest(polynomial: arb_poly) -> arb:
    """A bound on [-1, 1]: the sum of its coefficients in the P_k, none of which exceeds 1."""
    total = arb(0)
    for k in range(polynomial.length()):
        primitive = (polynomial * legendre_polynomial(k)).integral()
        total += abs(primitive(arb(1)) - primitive(arb(-1))) * (k + arb(0.5)).sqrt()
    return total
