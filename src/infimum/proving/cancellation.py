"""Multipliers under which some columns of a linear program cancel exactly.

The rows times their multipliers should add up to 0 in a basic column, but in doubles they leave
some 1e-16. The column's bounds absorb that, unless it has none. Then the multipliers are corrected
in exact fractions, by Gaussian elimination. The correction is as tiny as the error.
"""

from flint import fmpq

Equation = dict[int, fmpq]  # the coefficient of each multiplier, in a sum that must be 0
MAX_BITS = 4000  # of a multiplier; the checker must also have room for their sums


def cancelling(equations: list[Equation], multipliers: dict[int, fmpq]) -> dict[int, fmpq] | None:
    """Multipliers near the given ones that solve the equations; None if they grow too long.

    >>> cancelling([{0: fmpq(3), 1: fmpq(-1)}], {0: fmpq(33, 100), 1: fmpq(1)})
    {0: 33/100, 1: 99/100}
    """
    pivots: list[tuple[int, Equation]] = []  # a multiplier, as a combination of later ones
    for equation in sorted(equations, key=len):
        equation = dict(equation)
        for pivot, combination in pivots:
            if factor := equation.pop(pivot, None):
                for i, c in combination.items():
                    equation[i] = equation.get(i, 0) + factor * c
        equation = {i: c for i, c in equation.items() if c}
        if not equation:
            continue
        # The largest summand changes least, relative to itself, and so keeps its sign.
        _, pivot = max((abs(c * multipliers[i]), i) for i, c in equation.items())
        factor = equation.pop(pivot)
        if factor.height_bits() > MAX_BITS:
            return None
        pivots.append((pivot, {i: -c / factor for i, c in equation.items()}))

    exact = dict(multipliers)
    for pivot, combination in reversed(pivots):
        exact[pivot] = sum((c * exact[i] for i, c in combination.items()), fmpq(0))
        if exact[pivot].height_bits() > MAX_BITS:
            return None
    return exact
