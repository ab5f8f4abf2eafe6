"""Whether a symmetric matrix M of fractions is positive semidefinite, decided without rounding.

Completing squares always decides it, but the fractions grow so fast that a dense matrix with a few
hundred rows would take hours. Two shortcuts settle most cases first. In both, floating point only
makes a suggestion, which is then checked exactly, so a bad suggestion can never prove anything:

    yes, if M = LL' + R with R diagonally dominant, for a suggested factor L;
    no,  if u'Mu < 0, for a suggested vector u.
"""

from fractions import Fraction

import numpy as np
from flint import fmpq_mat

from infimum.arrays import Floats
from infimum.proofs.values import MAX_BITS, Flaw, as_fmpq, as_fraction

Matrix = list[list[Fraction]]

# The suggested factor is rounded to multiples of 2^-55, just finer than a double's 53 bits.
FACTOR_BITS = 55
# The work of completing squares is the sum of the lengths, in bits, of the fractions that it forms.
# A dense matrix of 30 rows reaches this limit, or `MAX_BITS`, only with entries of over 1,500 bits.
MAX_WORK = 100_000_000
LEAST_WORK = 200  # for one fraction, however short


def is_semidefinite(matrix: Matrix, patient: bool = True) -> bool:
    """Whether u'Mu >= 0 for every u. Unless `patient`, only the shortcut can answer yes.

    Raises:
        Flaw: If completing squares exceeds its limits.
    """
    if is_clearly_definite(matrix):
        return True
    if not patient or _is_clearly_indefinite(matrix):
        return False
    least = minimum(matrix, limited=True)
    return least is not None and least >= 0


def minimum(matrix: Matrix, limited: bool = False) -> Fraction | None:
    """The least value of u'Mu with u_0 = 1, or None if it is unbounded below.

    With M = [[A, c], [c', p]] and p > 0, the best choice of the last variable leaves the smaller
    matrix A - cc'/p. There is no best choice if p < 0, or if p = 0 and c is not 0.

    Raises:
        Flaw: If it is `limited`, and exceeds `MAX_WORK` or forms a fraction of over `MAX_BITS`.

    >>> minimum([[Fraction(3), Fraction(-1)], [Fraction(-1), Fraction(1)]])  # 3 - 2x + x^2
    Fraction(2, 1)
    """
    lower_triangle = [list(map(as_fmpq, row[: i + 1])) for i, row in enumerate(matrix)]
    work = 0
    while len(lower_triangle) > 1:
        *column, pivot = lower_triangle.pop()
        entries = [(i, entry) for i, entry in enumerate(column) if entry]
        if pivot < 0 or (pivot == 0 and entries):
            return None
        for count, (i, entry) in enumerate(entries, start=1):
            row, ratio = lower_triangle[i], entry / pivot
            for j, other in entries[:count]:
                row[j] -= ratio * other
                bits = row[j].height_bits()
                work += max(bits, LEAST_WORK)
                if limited and (bits > MAX_BITS or work > MAX_WORK):
                    raise Flaw(
                        f"the exact test of semidefiniteness exceeds its limit of {MAX_BITS:,} "
                        f"bits for a fraction, or {MAX_WORK:,} for all"
                    )
    return as_fraction(lower_triangle[0][0])


def is_clearly_definite(matrix: Matrix) -> bool:
    """The shortcut to yes. False means only that the shortcut did not work.

    Let D be a diagonal matrix of powers of two, and L a matrix of integers. If R = DMD - LL' has
    a diagonal that dominates each row, R is semidefinite by Gershgorin's theorem, and so is M.
    """
    try:
        exponents, factor = _suggest_factor(matrix)
    except (ArithmeticError, np.linalg.LinAlgError):
        return False
    rest = np.zeros_like(factor)
    for i, row in enumerate(matrix):
        scaled = [_floor_scaled(row[j], exponents[i] + exponents[j]) for j in range(i + 1)]
        product = factor[: i + 1, : i + 1] @ factor[i, : i + 1]
        rest[i, : i + 1] = rest[: i + 1, i] = scaled - product
    lost_to_floors = len(rest)  # less than 1 for each entry of a row
    for i, row in enumerate(rest):
        off_diagonal = sum(map(abs, row)) - abs(row[i])
        if row[i] < off_diagonal + lost_to_floors:
            return False
    return True


def as_doubles(matrix: Matrix) -> Floats:
    """The nearest doubles. Zeros are passed over, as converting a fraction is slow."""
    return np.array([[float(entry) if entry else 0.0 for entry in row] for row in matrix])


def _suggest_factor(matrix: Matrix) -> tuple[list[int], np.ndarray]:
    """The exponents of D, and L in Python's integers, which cannot overflow."""
    with np.errstate(all="raise", under="ignore"):
        rough = as_doubles(matrix)
        exponents = np.rint(-np.log2(rough.diagonal()) / 2).astype(int)  # for a diagonal near 1
        balanced = np.ldexp(rough, np.add.outer(exponents, exponents))
        # What is held back here becomes the diagonal of R.
        held_back = np.linalg.eigvalsh(balanced)[0] / 2
        factor = np.linalg.cholesky(balanced - held_back * np.eye(len(balanced)))
        integers = np.rint(factor * 2.0**FACTOR_BITS).astype(np.int64)
    return (exponents + FACTOR_BITS).tolist(), integers.astype(object)


def _is_clearly_indefinite(matrix: Matrix) -> bool:
    """The shortcut to no, along the eigenvector of the lowest eigenvalue."""
    try:
        eigenvectors = np.linalg.eigh(as_doubles(matrix)).eigenvectors
        u = fmpq_mat([[as_fmpq(Fraction(entry))] for entry in eigenvectors[:, 0]])
    except (ArithmeticError, ValueError):
        return False
    exact = fmpq_mat([list(map(as_fmpq, row)) for row in matrix])
    return bool((u.transpose() * (exact * u))[0, 0] < 0)


def _floor_scaled(number: Fraction, exponent: int) -> int:
    """The floor of number * 2^exponent."""
    numerator, denominator = number.as_integer_ratio()
    if exponent >= 0:
        return (numerator << exponent) // denominator
    return numerator // (denominator << -exponent)
