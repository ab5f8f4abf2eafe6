"""The choice of steps for spatial branch and bound. docs/solve.md describes each choice."""

from collections.abc import Iterable
from dataclasses import dataclass, fields, replace
from typing import Any, Literal, get_args

from infimum.errors import InputError, excerpt, suggestion

Bounding = Literal["rlt", "mccormick", "alphabb", "eigenvalue", "mean-value", "interval"]
Branching = Literal["violation", "widest", "auxiliary"]
Selection = Literal["best-bound", "depth-first"]
Tightening = Literal["full", "propagation", "none"]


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

    @property
    def uses_lp(self) -> bool:
        """Whether each box is bounded by a linear program."""
        return self.bounding in ("rlt", "mccormick")

    @property
    def uses_dual(self) -> bool:
        """Whether the root of a QCQP is bounded by its dual. That would hide the effect of a
        weaker bound which a user has chosen to study, so it needs the default one."""
        return self.dual_bound and self.bounding == "rlt"

    @property
    def uses_cuts(self) -> bool:
        """Whether cuts may join the linear programs. Like the dual bound, they need `rlt`."""
        return self.cuts and self.bounding == "rlt"

    @property
    def uses_presolve(self) -> bool:
        """Whether `presolve` replaces variables. This and the next four need `rlt`, so that
        the other bounds show the plain search."""
        return self.presolve and self.bounding == "rlt"

    @property
    def uses_substitution(self) -> bool:
        """Whether the dense simplex method works without the columns of the sums."""
        return self.substitution and self.bounding == "rlt"

    @property
    def uses_quick_propagation(self) -> bool:
        """Whether boxes below the root get `quick_propagation`."""
        return self.quick_propagation and self.bounding == "rlt"

    @property
    def uses_hopping(self) -> bool:
        """Whether `hopping` looks for feasible points. It counts as multistart."""
        return self.hopping and self.multistart and self.local_search and self.bounding == "rlt"

    @property
    def uses_suspects(self) -> bool:
        """Whether `suspects` refines the rule `violation`, which it does under `rlt` alone."""
        return self.suspects and self.bounding == "rlt" and self.branching == "violation"

    @property
    def uses_covers(self) -> bool:
        """Whether linear programs look for feasible points. They count as local solves."""
        return self.covers and self.local_search and self.uses_lp

    @property
    def uses_linearization(self) -> bool:
        """Whether the root is bounded from the first incumbent. This too needs `rlt`."""
        return self.linearization and self.bounding == "rlt"


def technique_names() -> list[str]:
    """What `Strategy.without` can turn off."""
    return [field.name.replace("_", "-") for field in fields(Strategy) if field.type is bool]


def _check(step: str, chosen: str, literal: Any) -> None:
    choices = get_args(literal)
    if chosen not in choices:
        raise InputError(f"unknown {step} {excerpt(chosen)}; {suggestion(chosen, choices)}")
