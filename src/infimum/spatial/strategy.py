"""The choice of steps for spatial branch and bound. docs/search.md describes each choice."""

from collections.abc import Iterable
from dataclasses import dataclass, fields, replace
from typing import Any, Literal, get_args

from infimum.errors import InputError, excerpt, suggestion

Bounding = Literal["rlt", "mccormick", "alphabb", "eigenvalue", "mean-value", "interval"]
Branching = Literal["violation", "widest", "auxiliary"]
Selection = Literal["best-bound", "depth-first"]
Tightening = Literal["full", "propagation", "none"]

# These would hide the effect of a weaker bound, which a user chooses in order to study it.
ONLY_UNDER_RLT = (
    "dual_bound",
    "linearization",
    "cuts",
    "presolve",
    "suspects",
    "hopping",
    "substitution",
    "quick_propagation",
)


@dataclass(frozen=True)
class Strategy:
    """The options of `infimum.solve` that have the same names. An unknown choice is refused.

    Each field that is true or false is a technique, which `without` can turn off.
    """

    bounding: Bounding = "rlt"
    branching: Branching = "violation"
    selection: Selection = "best-bound"
    tightening: Tightening = "full"
    local_search: bool = True
    dual_bound: bool = True
    interior_point: bool = True
    multistart: bool = True
    linearization: bool = True
    dense_simplex: bool = True
    covers: bool = True
    complementarity: bool = True
    # Outer approximation; see `spatial.cuts`.
    cuts: bool = True
    tangents: bool = True
    convex_quadratics: bool = True
    ratios: bool = True
    cones: bool = True
    coefficients: bool = True
    gomory: bool = True
    # For the spatial part of any search.
    presolve: bool = True
    suspects: bool = True
    reliability: bool = True
    hopping: bool = True
    substitution: bool = True
    quick_propagation: bool = True
    # For models with integer variables; see `spatial.integers`.
    elimination: bool = True
    integer_propagation: bool = True
    divisibility: bool = True
    secants: bool = True
    rlt_trial: bool = True
    odd_cycles: bool = True
    logarithms: bool = True
    objective_levels: bool = True
    totals: bool = True
    rounding: bool = True
    diving: bool = True
    exchanges: bool = True
    pseudocosts: bool = True
    strong_branching: bool = True

    def __post_init__(self) -> None:
        _check("bounding", self.bounding, Bounding)
        _check("branching", self.branching, Branching)
        _check("selection", self.selection, Selection)
        _check("tightening", self.tightening, Tightening)

    def without(self, techniques: Iterable[str]) -> "Strategy":
        """The same strategy with these techniques turned off. A hyphen may stand for `_`.

        >>> Strategy().without(["interior-point"]).interior_point
        False
        """
        if isinstance(techniques, str) or not isinstance(techniques, Iterable):
            techniques = [techniques]
        known = technique_names()
        off: dict[str, Any] = {}
        for name in map(str, techniques):
            if name.replace("_", "-") not in known:
                raise InputError(f"unknown technique {excerpt(name)}; {suggestion(name, known)}")
            off[name.replace("-", "_")] = False
        return replace(self, **off)

    def in_effect(self) -> "Strategy":
        """The same strategy, without the techniques that its other choices rule out.

        >>> Strategy(bounding="mccormick").in_effect().cuts
        False
        """
        off: list[str] = []
        if self.bounding != "rlt":
            off += ONLY_UNDER_RLT
        if not self.uses_lp:
            off += ["covers", "diving"]
        if self.branching != "violation":  # these two refine that rule
            off += ["suspects", "complementarity"]
        if not self.local_search:
            off += ["multistart", "hopping", "covers", "exchanges"]
        if not self.multistart:
            off += ["hopping"]
        return self.without(off)

    @property
    def uses_lp(self) -> bool:
        """Whether each box is bounded by a linear program."""
        return self.bounding in ("rlt", "mccormick")


def technique_names() -> list[str]:
    """What `Strategy.without` can turn off."""
    return [field.name.replace("_", "-") for field in fields(Strategy) if field.type is bool]


def _check(step: str, chosen: str, literal: Any) -> None:
    choices = get_args(literal)
    if chosen not in choices:
        raise InputError(f"unknown {step} {excerpt(chosen)}; {suggestion(chosen, choices)}")
