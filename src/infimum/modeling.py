"""All that is needed to write a model in Python. For absolute values use the built-in `abs`."""

from infimum.problems.expressions import Expression, Term, apply
from infimum.problems.model import Model

__all__ = ["Model", "cos", "exp", "log", "sin", "sqrt"]


def sqrt(x: Term) -> Expression:
    return apply("sqrt", x)


def exp(x: Term) -> Expression:
    return apply("exp", x)


def log(x: Term) -> Expression:
    """The natural logarithm."""
    return apply("log", x)


def sin(x: Term) -> Expression:
    return apply("sin", x)


def cos(x: Term) -> Expression:
    return apply("cos", x)
