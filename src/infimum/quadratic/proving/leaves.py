"""From approximate multipliers to an argument of the reason `semidefinite`.

The checker forms the remainder R of `proofs.quadratic.lagrangian` exactly, and wants it to be
positive semidefinite. A relaxation's multipliers leave it only nearly so. Two repairs follow.

1. Products of the equations with linear functions are 0, whatever their multipliers. These are
   chosen so that R is 0 outside the null space of the equations, as in `constrained_dnn`.
2. Adding e_i to the multiplier of (1 + z_i)(1 - z_i), and taking it off the bound, adds e_i to
   R_ii. Each e_i covers the least eigenvalue of R, the rounding errors in row i, and a margin that
   lets the checker find a Cholesky factor.

The second repair costs what the plain search charges for that eigenvalue, and a little rounding.
"""

from itertools import combinations
from typing import NamedTuple

import numpy as np
from scipy import sparse

from infimum.algebra.quadratic import ExactQCQP
from infimum.arrays import EPSILON, Floats, Ints
from infimum.problems.qcqp import QCQP
from infimum.proofs.quadratic.problem import is_linear
from infimum.quadratic.constrained_dnn import null_space

SPARE_ROUNDINGS = 30  # beyond two for each variable
CHOLESKY_MARGIN = 8  # times the order of R, its norm and EPSILON
SUMMING_ERROR = 4 * EPSILON  # relative, of the few multipliers that one product may get
UNDERFLOW = 1e-290  # added to each e_i, as the error of a tiny number is not relative


class Terms(NamedTuple):
    """Products or triangles: a row of `names` for each, numbered as in the proof."""

    names: Ints
    multipliers: Floats

    @classmethod
    def none(cls, fields: int) -> "Terms":
        """No terms, of the kind that has this many numbers in a name."""
        return cls(np.empty((0, fields), dtype=int), np.empty(0))

    @classmethod
    def products(cls, first: Ints | int, second: Ints | int, multipliers: Floats) -> "Terms":
        """Products of two forms. The three arguments are broadcast against each other."""
        *forms, multipliers = np.broadcast_arrays(first, second, multipliers)
        return cls(np.column_stack([form.ravel() for form in forms]), multipliers.ravel())

    @classmethod
    def triangles(cls, cuts: Ints, multipliers: Floats) -> "Terms":
        """From the rows (i, j, k, a, b) of `quadratic.triangles`."""
        i, j, k, a, b = cuts.T
        return cls(np.column_stack([i, a * j, b * k]), multipliers)

    def joined(self, *others: "Terms") -> "Terms":
        """These terms, followed by the others."""
        return Terms(*map(np.concatenate, zip(self, *others, strict=True)))

    def listed(self) -> list[list[float]]:
        """As they stand in a proof, without those that have the multiplier 0."""
        pairs = zip(self.names.tolist(), self.multipliers.tolist(), strict=True)
        return [[*name, multiplier] for name, multiplier in pairs if multiplier != 0]


class Draft(NamedTuple):
    """What a relaxation suggests.

    Attributes:
        products: Without those of equations.
        triangles: The triangle inequalities.
        level: The number t before the repairs. If it is None, t is such that R_00 is `corner`.
        corner: That entry.
        scales: The d_i by whose squares the eigenvalue is shared out, for all entries of u.
    """

    products: Terms = Terms.none(2)
    triangles: Terms = Terms.none(3)
    level: float | None = None
    corner: float = 0.0
    scales: Floats | None = None


class Leaf(NamedTuple):
    """A bound on a box, with its multipliers."""

    bound: float
    products: Terms
    triangles: Terms

    def argument(self) -> list[object]:
        """The argument of the reason `semidefinite`."""
        return [self.bound, self.products.listed(), self.triangles.listed()]

    def concavity(self, variable: int) -> float:
        """The multiplier of (1 + z)(1 - z) for this variable, or a little less."""
        is_square = (np.sort(self.products.names) == [-variable - 1, variable + 1]).all(axis=1)
        return float(self.products.multipliers[is_square].sum() * (1 - SUMMING_ERROR))


class Forms:
    """A quadratic model in floating point, with its rows numbered as in the proof.

    Attributes:
        linear, curved: The numbers of the linear rows, and of the others.
        vectors: For each linear row g, the coefficients of -g over u. They are 0 for the others.
    """

    def __init__(self, exact: ExactQCQP) -> None:
        self.problem = QCQP.from_exact(exact)
        self.size = self.problem.size
        count = len(exact.rows) - self.size
        straight = np.array([is_linear(row) for row in exact.rows[:count]], dtype=bool)
        self.linear, self.curved = np.flatnonzero(straight), np.flatnonzero(~straight)
        self.equations = np.flatnonzero(self.problem.equations[:count] & straight)
        self.vectors = -self.problem.rows[:count][:, : self.size + 1].toarray()
        self.vectors[:, 1:] *= 2  # the other half of each slope is in column 0
        self.vectors[self.curved] = 0

    def of_row(self, rows: Ints) -> Ints:
        """The numbers of the forms of these rows."""
        return self.size + 1 + rows


class Centred:
    """The forms on one box, in the coordinates v = (1, z) of the checker.

    Attributes:
        kept: The entries of u that have a place in v: 0, and each variable that is not fixed.
        change: The matrix T with u = Tv.
        vectors: The coefficients over v of each linear form. Form p is in row n + p.
        sizes: For each coefficient, the sum of the sizes of its summands.
        relative_error: The most that rounding can move a result, as a share of such a sum.
    """

    def __init__(self, forms: Forms, box: Floats) -> None:
        self.forms, size = forms, forms.size
        self.kept = np.append(0, np.flatnonzero(box[:, 0] < box[:, 1]) + 1)
        change = np.diag(np.append(0, (box[:, 1] - box[:, 0]) / 2))
        change[:, 0] = np.append(1, box.mean(axis=1))
        self.change = change[:, self.kept]

        # Forms -n to n: each 1 - z_i from the last to the first, then 1, then each 1 + z_i.
        coordinates = np.eye(size + 1)[:, self.kept]
        distances = np.vstack([-np.flipud(coordinates[1:]), coordinates])
        distances[:, 0] = 1
        self.vectors = np.vstack([distances, forms.vectors @ self.change])
        self.sizes = np.vstack([np.abs(distances), np.abs(forms.vectors) @ np.abs(self.change)])
        self.relative_error = (2 * size + SPARE_ROUNDINGS) * EPSILON

    def completed(self, draft: Draft) -> Leaf:
        """The leaf that the two repairs make of a draft."""
        scales = np.ones(len(self.kept)) if draft.scales is None else draft.scales[self.kept]
        stretch = np.outer(scales, scales)
        products = draft.products
        remainder, errors = self._remainder(products, draft.triangles)
        level = remainder[0, 0] - draft.corner if draft.level is None else draft.level
        if len(self.forms.equations):  # the first repair
            remainder[0, 0] -= level
            products = products.joined(self._of_equations(remainder / stretch, scales))
            remainder, errors = self._remainder(products, draft.triangles)
        remainder[0, 0] -= level

        # The second repair, in which `extras` are the e_i.
        scaled = remainder / stretch
        margin = CHOLESKY_MARGIN * len(scaled) * EPSILON * np.linalg.norm(scaled)
        deficit = max(-np.linalg.eigvalsh(scaled)[0], 0) + margin
        extras = deficit * scales**2 + errors + UNDERFLOW
        loss = extras.sum()
        bound = level - loss - self.relative_error * (abs(level) + loss)
        squares = Terms.products(-self.kept[1:], self.kept[1:], extras[1:])
        return Leaf(float(bound), products.joined(squares), draft.triangles)

    def _remainder(self, products: Terms, triangles: Terms) -> tuple[Floats, Floats]:
        """R for t = 0, and a limit on the rounding errors in each of its rows."""
        forms, size = self.forms, self.forms.size
        first, second = (products.names + size).T
        pairs = sparse.csr_array((products.multipliers, (first, second)), (len(self.vectors),) * 2)
        taken = self.vectors.T @ (pairs @ self.vectors)
        reach = np.abs(self.vectors) + self.relative_error * self.sizes
        errors = self.sizes.T @ (abs(pairs + pairs.T) @ reach)

        # A curved row is multiplied by form 0 alone, and has no share in `taken`.
        [with_form_0] = (pairs + pairs.T)[[size]].toarray()
        weights = with_form_0[size + forms.of_row(forms.curved)]
        curved, shape = forms.problem.rows[forms.curved], forms.problem.objective.shape
        over_u = forms.problem.objective + (weights @ curved).reshape(shape)
        sizes = np.abs(forms.problem.objective) + (np.abs(weights) @ abs(curved)).reshape(shape)
        errors += np.abs(self.change.T) @ sizes @ np.abs(self.change)

        of_triangles = np.zeros(shape)
        of_triangles[0, 0] = triangles.multipliers.sum()
        for i, j in combinations(triangles.names.T, 2):
            np.add.at(of_triangles, (abs(i), abs(j)), np.sign(i * j) * triangles.multipliers)
        taken += of_triangles[np.ix_(self.kept, self.kept)]
        errors += np.abs(of_triangles[np.ix_(self.kept, self.kept)])

        remainder = self.change.T @ over_u @ self.change - taken
        row_errors = self.relative_error * (errors.sum(axis=0) + errors.sum(axis=1)) / 2
        return (remainder + remainder.T) / 2, row_errors

    def _of_equations(self, scaled: Floats, scales: Floats) -> Terms:
        """The products that take E'L + L'E off the remainder, as `constrained_dnn` chooses L."""
        numbers = self.forms.of_row(self.forms.equations)
        places = numbers + self.forms.size
        errors = self.relative_error * self.sizes[places].sum(axis=1)
        units = np.abs(self.vectors[places]).sum(axis=1) + errors + UNDERFLOW
        equations = self.vectors[places] / units[:, None] / scales
        _, inverse = null_space(equations, errors / units)
        across = np.eye(len(scaled)) - inverse @ equations / 2
        factors = 2 * inverse.T @ scaled @ across * scales / units[:, None]
        factors[:, 0] -= factors[:, 1:].sum(axis=1)  # since z_i is form i less form 0
        return Terms.products(self.kept, numbers[:, None], factors)
