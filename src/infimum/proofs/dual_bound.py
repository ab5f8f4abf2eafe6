"""Why multipliers prove a lower bound, and the check of that in exact arithmetic.

The problem is to minimise a quadratic f(x) subject to quadratic rows g_k(x) <= 0 or g_k(x) = 0.
Take a multiplier s_k for each row, not negative where the row is an inequality. At a feasible
point no product s_k g_k(x) is positive, so

    f(x)  >=  f(x) + sum of s_k g_k(x)  =  u'Mu,    where u = (1, x).

The right side is the Lagrangian, and M is its symmetric matrix. Take a number b off M's top left
corner. If what remains is positive semidefinite, then u'Mu >= b for every x, so f(x) >= b at every
feasible point.

With f left out and b = 1, the same check proves that no point is feasible: at a feasible point
the sum of s_k g_k(x) would be at most 0.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Protocol

from infimum.proofs.semidefinite import Matrix, is_semidefinite
from infimum.proofs.values import Flaw

NEAR_OVERFLOW = Fraction(1e308)  # a little below the largest double
MAX_DENOMINATOR_BITS = 20_000  # of all multipliers together; that is three of the longest in a file


class MultipliedOut(Protocol):
    """A problem in the shape of `quadratic.expansion.Expansion`, which is what the checker passes.

    A solver may pass its own, to try out a proof before it writes one.
    """

    @property
    def sides(self) -> Sequence[Sequence[float]]: ...

    @property
    def objective(self) -> dict[tuple[int, int], Fraction]: ...

    @property
    def rows(self) -> list[dict[tuple[int, int], Fraction]]: ...

    @property
    def equations(self) -> list[bool]: ...

    def fingerprint(self) -> str: ...


@dataclass(frozen=True)
class Proof:
    """Multipliers, and what they are claimed to prove.

    Attributes:
        multipliers: One for each row of the problem.
        bound: A lower bound on the minimised objective, or None to claim infeasibility.
    """

    multipliers: list[Fraction]
    bound: Fraction | None

    @property
    def safe_bound(self) -> float:
        """The bound as a double, rounded down; infinite for an infeasible problem."""
        if self.bound is None:
            return math.inf
        nearest = float(max(min(self.bound, NEAR_OVERFLOW), -NEAR_OVERFLOW))
        if nearest <= self.bound:
            return nearest
        return -math.inf if self.bound < -NEAR_OVERFLOW else math.nextafter(nearest, -math.inf)


def find_flaw(
    problem: MultipliedOut,
    multipliers: Sequence[Fraction],
    bound: Fraction | None,
    patient: bool = True,
) -> str:
    """Say why the multipliers do not prove the bound.

    Args:
        problem: The problem, multiplied out.
        multipliers: One for each of its rows.
        bound: A lower bound on the minimised objective, or None to claim infeasibility.
        patient: If false, a proof that needs the slow test of semidefiniteness counts as flawed.

    Returns:
        The flaw in words, or an empty string if the proof holds.

    On [-1, 1] the multiplier 1 turns -x^2 into -x^2 + (x + 1)(x - 1) = -1:

    >>> from infimum.algebra.model import Model
    >>> from infimum.proofs.quadratic.expansion import expand
    >>> from infimum.proofs.terms import Terms
    >>> model = Model()
    >>> model.minimize(-model.variable("x", -1, 1) ** 2)
    >>> find_flaw(expand(Terms(model)), [Fraction(1)], Fraction(-1))
    ''
    >>> find_flaw(expand(Terms(model)), [Fraction(1)], Fraction(0))
    'the Lagrangian falls below the bound somewhere'
    """
    try:
        check_multipliers(problem, multipliers)
        matrix = lagrangian(problem, multipliers, with_objective=bound is not None)
        check_bound(matrix, Fraction(1) if bound is None else bound, patient)
    except Flaw as flaw:
        return str(flaw)
    return ""


def check_multipliers(problem: MultipliedOut, multipliers: Sequence[Fraction]) -> None:
    """Raise `Flaw` unless each row has one, of the right sign, and their sums stay short."""
    if len(multipliers) != len(problem.rows):
        raise Flaw(f"there are {len(multipliers)} multipliers for {len(problem.rows)} constraints")
    denominator = 1
    for k, (multiplier, equation) in enumerate(zip(multipliers, problem.equations, strict=True)):
        if multiplier < 0 and not equation:
            raise Flaw(f"multiplier {k + 1}, of an inequality, is negative")
        denominator = math.lcm(denominator, multiplier.denominator)
        if denominator.bit_length() > MAX_DENOMINATOR_BITS:
            limit = f"the limit of {MAX_DENOMINATOR_BITS:,} bits"
            raise Flaw(f"the common denominator of the multipliers exceeds {limit}")


def check_bound(matrix: Matrix, bound: Fraction, patient: bool) -> None:
    """Raise `Flaw` unless u'Mu is nowhere below the bound, which is taken off M in place."""
    matrix[0][0] -= bound
    if not is_semidefinite(matrix, patient):
        raise Flaw("the Lagrangian falls below the bound somewhere")


def lagrangian(
    problem: MultipliedOut, multipliers: Sequence[Fraction], with_objective: bool
) -> Matrix:
    """The matrix M, without the rows and columns of variables that do not appear in it."""
    weighted = list(zip(multipliers, problem.rows, strict=True))
    if with_objective:
        weighted.append((Fraction(1), problem.objective))

    order = len(problem.sides) + 1
    matrix = [[Fraction(0)] * order for _ in range(order)]
    for weight, terms in weighted:
        half = weight / 2  # a term u_i u_j is shared between two entries
        for (i, j), coefficient in terms.items():
            matrix[i][j] += coefficient * (weight if i == j else half)
            matrix[j][i] = matrix[i][j]
    present = [i for i, row in enumerate(matrix) if i == 0 or row[i] or any(row)]
    return [[matrix[i][j] for j in present] for i in present]
