"""The registry: every module of `methods`, and the survey's families that we lack."""

import pkgutil
from functools import cache
from importlib import import_module

import infimum.heuristics.methods
from infimum.errors import InputError, excerpt, suggestion
from infimum.heuristics.entry import Method

FAMILIES = (
    "portfolio",
    "space covering",
    "trajectory",
    "random search",
    "clustering",
    "population",
    "basin hopping",
    "expensive functions",
    "learning",
)
_LACKING = [
    ("saddle-point trajectories", "trajectory", "2", "Dixon and Szegö (1975)"),
    ("competing populations", "population", "3.1", "Wu et al. (2016)"),
    ("overlapping decomposition", "population", "3.1", "Sun et al. (2019)"),
    ("entropy search", "expensive functions", "3.3", "Hernández-Lobato et al. (2016)"),
    ("neural surrogates", "expensive functions", "3.3", "Snoek et al. (2015)"),
    ("trust-region Bayesian search", "expensive functions", "3.3", "Mathesen et al. (2020)"),
    ("learned atomic energies", "learning", "3.4", "Meldgaard et al. (2018)"),
]


@cache
def catalog() -> tuple[Method, ...]:
    package = infimum.heuristics.methods
    modules = (
        import_module(f"{package.__name__}.{m.name}")
        for m in pkgutil.iter_modules(package.__path__)
    )
    methods = [method for module in modules for method in module.METHODS]
    methods += [Method(*entry, search=None) for entry in _LACKING]
    order = {family: rank for rank, family in enumerate(FAMILIES)}
    return tuple(sorted(methods, key=lambda method: order.get(method.family, len(order))))


def runnable() -> dict[str, Method]:
    return {method.name: method for method in catalog() if method.search}


def find(name: str) -> Method:
    if any(name == lacking[0] for lacking in _LACKING):
        raise InputError(f"the survey names {name!r}, but the catalog lacks it")
    if name not in (methods := runnable()):
        raise InputError(f"unknown method {excerpt(name)}; {suggestion(name, methods)}")
    return methods[name]


def catalog_rows() -> list[dict[str, str]]:
    """The table that the command, the manual and the report show."""
    columns = "name", "family", "section", "reference", "guarantee", "origin"
    rows = [{column: getattr(method, column) for column in columns} for method in catalog()]
    return [row | {"guarantee": ""} if row["origin"] == "lacking" else row for row in rows]
