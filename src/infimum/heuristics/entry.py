"""What the catalog says about a method."""

from collections.abc import Callable
from dataclasses import dataclass

NONE = "none"
ALMOST_SURE = "converges with probability 1"
DENSE = "converges, as its samples become dense"


@dataclass(frozen=True)
class Method:
    """`search(objective, rng, **options)` works on the unit cube. It need not watch the budget:
    the objective stops it. If it returns early it is started again."""

    name: str
    family: str
    section: str  # of Locatelli and Schoen's survey
    reference: str  # as the survey or the library's manual cites it
    search: Callable[..., None] | None  # None for a family that we lack
    guarantee: str = NONE
    library: str = ""  # that it wraps; nothing for our own code
    uses_gradient: bool = False

    @property
    def origin(self) -> str:
        return "lacking" if self.search is None else self.library or "own"
