"""Bounds on the variables that linear inequalities imply, despite rounding.

Let a_0 + a_1 x_1 + ... + a_n x_n >= 0 hold on a box, and let m_k be the most that a_k x_k can be
there. Then for each j

    a_j x_j >= -(a_0 + the sum of m_k over all k other than j),

which bounds x_j from below if a_j > 0, and from above if a_j < 0. The sum is rounded up by enough
to cover its own rounding and that of decimal coefficients. One narrower range may narrow others,
so the rule is repeated while it pays.
"""

from collections.abc import Callable

import numpy as np

from infimum.arrays import EPSILON, Floats

SPARE_ROUNDINGS = 20  # beyond one for each term: the division, and the decimals in the row
MAX_ROUNDS = 20
PROGRESS = 0.9  # another round follows if some range has shrunk to less than this share


@np.errstate(all="ignore")  # sides may be infinite, and coefficients 0
def implied_box(
    rows: Floats, box: Floats, observe: Callable[[Floats, Floats], None] | None = None
) -> Floats | None:
    """A box that holds all x of `box` with rows @ (1, x) >= 0, or None if there are none.

    `observe` gets the box after each round, and the end that each row gave for each variable.

    >>> rows = np.array([[4.0, -1.0, -2.0]])  # x + 2 y <= 4
    >>> implied_box(rows, np.array([[0, np.inf], [1, np.inf]])).round(9).tolist()
    [[0.0, 2.0], [1.0, 2.0]]
    """
    constants, slopes = rows[:, :1], rows[:, 1:]
    others = 1 - np.eye(len(box))
    relative_error = (len(box) + SPARE_ROUNDINGS) * EPSILON
    lower, upper = box.T
    for _ in range(MAX_ROUNDS):
        most = np.where(slopes == 0, 0, slopes * np.where(slopes > 0, upper, lower))
        unlimited = ~np.isfinite(most)
        most[unlimited] = 0
        room = constants + most @ others
        room += relative_error * (np.abs(constants) + np.abs(most) @ others)
        ends = -room / slopes
        usable = (unlimited @ others == 0) & np.isfinite(ends)

        widths, missing = upper - lower, np.isinf([lower, upper]).sum()
        lower = np.vstack([lower, np.where(usable & (slopes > 0), ends, -np.inf)]).max(axis=0)
        upper = np.vstack([upper, np.where(usable & (slopes < 0), ends, np.inf)]).min(axis=0)
        if observe:
            observe(np.column_stack([lower, upper]), ends)
        if (lower > upper).any():
            return None
        shrunk = (upper - lower < PROGRESS * widths).any()
        if not shrunk and np.isinf([lower, upper]).sum() == missing:
            break
    return np.column_stack([lower, upper])
