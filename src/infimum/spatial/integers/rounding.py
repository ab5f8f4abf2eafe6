"""From a relaxed solution to a feasible point, by rounding.

Rounding all integer variables at once often breaks a constraint, as when each of three variables
that sum to 1 is 1/3. Then they are fixed one by one, those nearest to a whole number first, and
each choice is propagated, so that it narrows the choices that follow.

With the integers fixed, a continuous problem is left, which `Completion` solves locally. Nothing
here is trusted: a point becomes the incumbent only through the local solver's check.
"""

from collections.abc import Callable

import numpy as np

from infimum.arrays import Floats, Ints
from infimum.search.loop import Incumbent
from infimum.spatial.points.local import LocalSolver

# A local solve costs as much as many boxes, so their number is tied to that of the boxes bounded.
FREE_SOLVES = 6
BOXES_PER_SOLVE = 60
BOXES_PER_SOLVE_WITHOUT_INCUMBENT = 10


def rounded(
    box: Floats, point: Floats, integers: Ints, propagate: Callable[[Floats], bool]
) -> Floats | None:
    """A part of the box in which the integers are fixed near the point; None if none is found.

    `propagate` narrows a box in place, and says whether anything is left.
    """
    values = point[integers].clip(box[integers, 0], box[integers, 1])
    if (part := _fixed(box, integers, values.round(), propagate)) is not None:
        return part
    for variable in integers[np.argsort(np.abs(values - values.round()), kind="stable")]:
        lower, upper = np.ceil(box[variable, 0]), np.floor(box[variable, 1])
        if lower == upper:
            continue
        nearest = min(max(point[variable].round(), lower), upper)
        goes_up = nearest == lower or (point[variable] > nearest and nearest < upper)
        part = _fixed(box, variable, nearest, propagate)
        if part is None:
            part = _fixed(box, variable, nearest + 1 if goes_up else nearest - 1, propagate)
        if part is None:
            return None
        box = part
    return box


def _fixed(
    box: Floats, variables: Ints, values: Floats, propagate: Callable[[Floats], bool]
) -> Floats | None:
    part = box.copy()
    part[variables, 0] = part[variables, 1] = values
    return part if propagate(part) else None


class Completion:
    """Finds values for the continuous variables, once the integers are fixed."""

    def __init__(self, local: LocalSolver, integers: Ints, local_search: bool) -> None:
        self.local = local
        self.integers = integers
        self.local_search = local_search and len(integers) < len(local.sides)
        self._solved: set[int] = set()  # a hash of the integers' values, for each local solve

    def improve(self, point: Floats, incumbent: Incumbent, boxes: int) -> Incumbent:
        """The better of the incumbent and a local solve with the point's whole values, if due.

        It is due if these values are new, and if it is affordable after so many `boxes`.
        """
        values = point[self.integers].round()
        key = hash(tuple(values.tolist()))
        wait = BOXES_PER_SOLVE_WITHOUT_INCUMBENT if incumbent.point is None else BOXES_PER_SOLVE
        is_affordable = len(self._solved) < FREE_SOLVES + boxes / wait
        if not (self.local_search and is_affordable) or key in self._solved:
            return incumbent
        self._solved.add(key)
        sides = self.local.sides.copy()
        sides[self.integers] = values[:, None]
        return self.local.solved(point, sides, incumbent)
