"""A model's objective on its box, with derivatives, for the methods that take no constraints.

The box is mapped to the unit cube by x = lower + width t, so that a method which works in t does
not depend on the units of the variables. The function is the one to minimise, which is the
objective's negative if the model maximises.
"""

import numpy as np
from numpy.typing import ArrayLike

from infimum.algebra.factorable import Factorable
from infimum.algebra.model import Model, expect_continuous
from infimum.algebra.tape import compile_tape, gradients, node_values
from infimum.arrays import Floats
from infimum.errors import InputError
from infimum.spatial.derivatives import adjoints, hessian
from infimum.spatial.propagation import natural_extension


class BoxFunction:
    """f(t) on the unit cube. A cell is a part of the cube, with a row (lower, upper) per variable.

    >>> model = Model()
    >>> model.minimize(model.variable("x", 1, 3) ** 2)
    >>> BoxFunction(model).value_and_gradient(np.array([0.5]))
    (4.0, array([8.]))
    """

    def __init__(self, model: Model) -> None:
        expect_continuous(model)
        if model.constraints:
            raise InputError("the method takes a model with bounds only, and no constraints")
        self.sides = np.array([(v.lower, v.upper) for v in model.variables]).reshape(-1, 2)
        if not (len(self.sides) and np.isfinite(self.sides).all()):
            raise InputError("the method needs variables, with both bounds on each")
        self.size, self.widths = len(self.sides), np.ptp(self.sides, axis=1)
        self.cube = np.tile([0.0, 1.0], (self.size, 1))
        problem = Factorable(model)
        self.tape, _ = compile_tape(problem)
        self.node = problem.objective

    def x_of(self, t: Floats) -> Floats:
        return np.clip(self.sides[:, 0] + self.widths * t, self.sides[:, 0], self.sides[:, 1])

    def t_of(self, point: ArrayLike) -> Floats:
        x = np.asarray(point, dtype=float)
        lower, upper = self.sides.T
        if x.shape != lower.shape or not ((lower <= x) & (x <= upper)).all():
            raise InputError("the point must lie within the bounds")
        return (x - lower) / np.where(self.widths > 0, self.widths, 1)

    def value(self, t: Floats) -> float:
        value = float(node_values(self.tape, self.x_of(t))[self.node])
        if not np.isfinite(value):
            raise InputError(f"the objective is not finite at {self.x_of(t).tolist()}")
        return value

    def value_and_gradient(self, t: Floats) -> tuple[float, Floats]:
        values = node_values(self.tape, self.x_of(t))
        gradient = gradients(self.tape, values, np.array([self.node]))[0]
        with np.errstate(invalid="ignore"):  # the slope in a fixed variable may be infinite
            return float(values[self.node]), np.where(self.widths > 0, gradient * self.widths, 0)

    def ranges(self, cell: Floats) -> tuple[Floats, Floats]:
        """An interval that holds f throughout a cell, and one for each of its slopes."""
        nodes, widths = self._node_ranges(cell), self.widths[:, None]
        slopes = adjoints(self.tape, nodes, self.node)[: self.size]
        with np.errstate(invalid="ignore", over="ignore"):
            return nodes[self.node].copy(), np.where(widths > 0, slopes * widths, 0)

    def hessian(self, cell: Floats) -> Floats:
        """An interval matrix, of shape (n, n, 2), that holds the Hessian throughout a cell."""
        found = hessian(self.tape, self._node_ranges(cell), self.node)
        scales = np.outer(self.widths, self.widths)[..., None]
        with np.errstate(invalid="ignore", over="ignore"):
            return np.where(scales > 0, found * scales, 0)

    def _node_ranges(self, cell: Floats) -> Floats:
        box = np.column_stack([self.x_of(cell[:, 0]), self.x_of(cell[:, 1])])
        return natural_extension(self.tape, box)
