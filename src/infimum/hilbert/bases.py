"""Orthonormal bases of L2[-1, 1], and the support function of C = {u : |u| <= 1} in them.

Order M means the M + 1 functions numbered 0 to M.
"""

import math
from abc import ABC, abstractmethod
from functools import cache
from typing import Any

import numpy as np
from flint import arb, arb_mat, arb_poly, fmpq_poly
from numpy.polynomial.legendre import legvander

from infimum.arrays import Floats
from infimum.hilbert.balls import MANY_BITS, ceiling, doubles, precise

SQUARED_RADIUS = 2.0  # of C: the paper's gamma^2
CELLS = 2048
HALF_CELL = 1 / CELLS
EDGES = np.linspace(-1, 1, CELLS + 1)
CENTRES = EDGES[:-1] + HALF_CELL
NOISE = 1e-12  # above the relative rounding error of a sum over the cells or the basis


class Basis(ABC):
    max_order: int

    @abstractmethod
    def primitives(self, points: Floats, order: int) -> Floats:
        """An antiderivative of each function (column) at each point (row), in floating point."""

    @abstractmethod
    def in_legendre(self, order: int, size: int) -> arb_mat:
        """The products of each function (row) with the first `size` Legendre polynomials."""

    @abstractmethod
    def _derivative(self, k: int, times: int, points: list[arb]) -> list[arb]:
        """Of function k; -1 times is an antiderivative."""

    @abstractmethod
    def _largest(self, k: int, times: int) -> arb:
        """A bound on that derivative."""

    @cache  # noqa: B019 (there is one instance of each basis)
    @precise()
    def _table(self, k: int) -> tuple[Floats, Floats]:
        """By cell: the integral, and three derivatives at the centre. Then four global bounds."""
        ends, centres = self._derivative(k, -1, list(map(arb, EDGES))), list(map(arb, CENTRES))
        rows: list[Any] = [
            np.diff(np.array(ends)),
            *(self._derivative(k, times, centres) for times in range(3)),
        ]
        bounds = [ceiling(self._largest(k, times)) for times in range(4)]
        return doubles([entry for row in rows for entry in row]).reshape(4, -1), np.array(bounds)

    @cache  # noqa: B019
    def _tables(self, count: int) -> tuple[Floats, Floats]:
        tables, bounds = zip(*map(self._table, range(count)), strict=True)
        return np.array(tables).reshape(count, -1), np.array(bounds)

    def support(self, weights: Floats) -> tuple[float, Floats]:
        """An upper bound on the integral of |g| for the combination g with these weights, which is
        the largest product of g with a function in C. Also, roughly, the roots of g.

        Where Taylor's theorem shows that g keeps its sign on a cell, the integral is exact.
        Elsewhere it is that of the tangent, plus the remainder.
        """
        tables, bounds = self._tables(len(weights))
        integral, value, slope, bend = (weights @ tables).reshape(4, CELLS)
        largest, h = np.abs(weights) @ bounds, HALF_CELL
        noise = NOISE * (largest[0] + h * largest[1] + h * h * largest[2])
        bend = np.abs(bend) + h * largest[3]
        size, rise = np.abs(value), h * np.abs(slope)
        crosses, unsure = size < rise, size <= rise + bend * h * h / 2 + noise
        tangent = 2 * h * size
        tangent[crosses] = h * (rise[crosses] + size[crosses] ** 2 / rise[crosses])
        total = np.where(unsure, tangent + bend * h**3 / 3, np.abs(integral)).sum()
        roots = CENTRES[crosses] - value[crosses] / slope[crosses]
        return float(total + 4 * noise), roots


@cache
@precise(MANY_BITS)
def legendre_polynomial(k: int) -> arb_poly:
    """Of norm 1."""
    return arb_poly(fmpq_poly.legendre_p(k)) * (k + arb(0.5)).sqrt()


class Legendre(Basis):
    max_order = 60

    def primitives(self, points: Floats, order: int) -> Floats:
        values, k = legvander(points, order + 1), np.arange(order + 1)
        return (values[:, 1:] - values[:, np.maximum(k - 1, 0)]) / np.sqrt(4 * k + 2)

    def in_legendre(self, order: int, size: int) -> arb_mat:
        return arb_mat(np.eye(order + 1, size).tolist())

    def _polynomial(self, k: int, times: int) -> arb_poly:
        polynomial = legendre_polynomial(k).integral()
        for _ in range(times + 1):
            polynomial = polynomial.derivative()
        return polynomial

    def _derivative(self, k: int, times: int, points: list[arb]) -> list[arb]:
        return list(self._polynomial(k, times).evaluate(points, algorithm="iter"))

    def _largest(self, k: int, times: int) -> arb:
        return self._polynomial(k, times)(arb(1))


class Fourier(Basis):
    """1, cos(pi t), sin(pi t), cos(2 pi t), and so on."""

    max_order = 40

    def primitives(self, points: Floats, order: int) -> Floats:
        k = np.arange(1, order + 1)
        rates = np.pi * ((k + 1) // 2)
        waves = np.sin(np.outer(points, rates) - np.pi / 2 * (k % 2 == 0)) / rates
        return np.column_stack([points / math.sqrt(2), waves])

    def in_legendre(self, order: int, size: int) -> arb_mat:
        products = arb_mat(order + 1, size)
        products[0, 0] = 1
        for k in range(1, order + 1):
            for j in range(
                1 - k % 2, size, 2
            ):  # the transform of P_j is a spherical Bessel function
                rate = arb.pi() * ((k + 1) // 2)
                bessel = (arb.pi() / (2 * rate)).sqrt() * rate.bessel_j(j + 0.5)
                products[k, j] = (-1) ** (j // 2) * arb(4 * j + 2).sqrt() * bessel
        return products

    def _derivative(self, k: int, times: int, points: list[arb]) -> list[arb]:
        if k == 0:
            return [(t if times < 0 else arb(times == 0)) / arb(2).sqrt() for t in points]
        scale, phase = self._largest(k, times), (times - (k % 2 == 0)) / 2
        return [scale * (t * ((k + 1) // 2) + phase).cos_pi() for t in points]

    def _largest(self, k: int, times: int) -> arb:
        return (arb.pi() * ((k + 1) // 2)) ** times if k else arb(1)


BASES: dict[str, Basis] = {"legendre": Legendre(), "fourier": Fourier()}
