"""What a node of the general search holds: a box, and what each step leaves for the next."""

import math
from dataclasses import dataclass
from typing import Any, NamedTuple

from infimum.arrays import Floats


class Origin(NamedTuple):
    """The split of an integer variable that made a box. `integers.pseudocosts` learns from it."""

    variable: int
    move: float  # from the parent's relaxed value to the nearest value in the box
    bound: float  # the parent's


class Split(NamedTuple):
    """The split of one of the `suspects` that made a box. `reliability` learns from it."""

    node: int
    bound: float  # the parent's
    gap: float  # from that bound to the incumbent's value


@dataclass(frozen=True)
class Region:
    """A box of the search.

    Attributes:
        box: A row (lower, upper) for every node of the tape. The variables come first.
        point: The relaxation's solution. Until the box is bounded, this is the parent's.
        violations: How much each node's error at that point matters; see `branching`.
        basis: That of the linear program, from which the children start.
        bound: What the linear program has proven.
        is_unproven: Whether the program has a solution, yet its duals prove no bound.
        prices: What a unit of error in each node costs the bound, by the duals.
        origin: How the box was made, if by a split of a fractional integer.
        split: How the box was made, if by a split of a suspect.
    """

    box: Floats
    point: Floats | None = None
    violations: Floats | None = None
    basis: Any = None
    bound: float = -math.inf
    origin: Origin | None = None
    is_unproven: bool = False
    prices: Floats | None = None
    split: Split | None = None
