"""Expressions of real variables, built with Python's operators, and the ways to walk them.

An expression is a graph without cycles: one part may be an operand of several others. Numbers are
doubles, and parts without variables are computed at once in double precision. Every certified bound
refers to the expression that results.

>>> x = Variable(0, "x", -1.0, 1.0)
>>> evaluate([3 * x**2 + apply("exp", 0)], [0.5])
[1.75]
"""

import gc
import math
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from numbers import Real
from typing import NoReturn

from infimum.algebra.forms import Key, Terms
from infimum.algebra.overflow import Wide, wide_value
from infimum.algebra.registry import NAMED, OPERATORS
from infimum.arrays import EPSILON
from infimum.clock import watched
from infimum.errors import InputError, excerpt

LARGEST_NUMBER = 1e308  # just short of overflow
PLAIN_ERROR = 8 * EPSILON  # relative; that of a number after a few operations without cancellation
OPERANDS_SHOWN = 3  # in a message


class Expression:
    """An operator applied to operands, or else a leaf: a number or a `Variable`.

    Arithmetic on expressions gives expressions, and <=, >= and == give a `Constraint`.

    Attributes:
        operator: The name of an operator, or "number" or "variable".
        operands: The expressions that the operator is applied to.
        number: The value of a number, and NaN for any other expression.
        error: How far rounding may have moved a number from the decimals that it stands for.
    """

    __slots__ = ("_fixed", "error", "number", "operands", "operator")
    __array_priority__ = 100  # so that NumPy scalars defer to our operators
    __hash__ = object.__hash__

    def __init__(
        self, operator: str, operands: tuple["Expression", ...] = (), number: float = math.nan
    ) -> None:
        self.operator, self.operands, self.number = operator, operands, number
        self.error = 0.0
        self._fixed = number if operator == "number" else None

    @property
    def is_number(self) -> bool:
        return self.operator == "number"

    def fixed_value(self) -> float | None:
        """The value, if each variable in the expression has equal bounds. Otherwise None."""
        return self._fixed

    def __add__(self, other: "Term") -> "Expression":
        return apply("+", self, other)

    def __radd__(self, other: "Term") -> "Expression":
        return apply("+", other, self)

    def __neg__(self) -> "Expression":
        return apply("*", -1, self)

    def __pos__(self) -> "Expression":
        return self

    def __sub__(self, other: "Term") -> "Expression":
        return self + -as_expression(other)

    def __rsub__(self, other: "Term") -> "Expression":
        return apply("+", other, -self)

    def __mul__(self, other: "Term") -> "Expression":
        return apply("*", self, other)

    def __rmul__(self, other: "Term") -> "Expression":
        return apply("*", other, self)

    def __truediv__(self, other: "Term") -> "Expression":
        return apply("/", self, other)

    def __rtruediv__(self, other: "Term") -> "Expression":
        return apply("/", other, self)

    def __pow__(self, other: "Term") -> "Expression":
        return apply("^", self, other)

    def __rpow__(self, other: "Term") -> "Expression":
        return apply("^", other, self)

    def __abs__(self) -> "Expression":
        return apply("abs", self)

    def __le__(self, other: "Term") -> "Constraint":
        body, side = _one_sided(self, other)
        return Constraint(body, -math.inf, side)

    def __ge__(self, other: "Term") -> "Constraint":
        body, side = _one_sided(self, other)
        return Constraint(body, side, math.inf)

    def __eq__(self, other: "Term") -> "Constraint":  # type: ignore[override]
        body, side = _one_sided(self, other)
        return Constraint(body, side, side)

    def __lt__(self, other: object) -> NoReturn:
        raise InputError("only <=, >= and == make constraints; infimum.modeling has min and max")

    __gt__ = __ne__ = __lt__

    def __float__(self) -> NoReturn:
        names = ", ".join(NAMED)
        raise InputError(f"an expression has no value yet; infimum.modeling has {names}")


class Variable(Expression):
    """A variable with bounds, and its index in its model. `Model.variable` makes one."""

    __slots__ = ("index", "integer", "lower", "name", "upper")

    def __init__(
        self, index: int, name: str, lower: float, upper: float, integer: bool = False
    ) -> None:
        super().__init__("variable")
        self.index, self.name, self.lower, self.upper = index, name, lower, upper
        self.integer = integer  # whether it takes whole values only

    def fixed_value(self) -> float | None:
        return self.lower if self.lower == self.upper else None

    def __repr__(self) -> str:
        return self.name


Term = Expression | float


@dataclass(frozen=True, eq=False)
class Constraint:
    """The requirement lower <= body <= upper. A side that does not apply is infinite."""

    body: Expression
    lower: float
    upper: float

    def __bool__(self) -> NoReturn:
        raise InputError("a constraint is neither true nor false; write a <= x <= b as two")


def _one_sided(left: Expression, right: Term) -> tuple[Expression, float]:
    """The two sides of a relation, rearranged so that the right one is a number."""
    right = as_expression(right)
    # A number in which decimals have cancelled, as in 0.1 + 0.2 - 0.3, must keep its error.
    if right.is_number and right.error <= PLAIN_ERROR * abs(right.number):
        return left, right.number
    return left - right, 0.0


def as_expression(term: Term) -> Expression:
    """Wrap a number, and pass an expression on.

    Raises:
        InputError: If the term is neither an expression nor a finite number.
    """
    if isinstance(term, Expression):
        return term
    if not isinstance(term, Real) or not abs(term) < LARGEST_NUMBER:
        raise InputError(f"expected a finite number or an expression, not {excerpt(term)}")
    number = Expression("number", number=float(term))
    if not number.number.is_integer():
        number.error = EPSILON * abs(number.number)
    return number


def apply(name: str, *terms: Term) -> Expression:
    """Apply an operator.

    Args:
        name: The operator's name, such as "+" or "sin".
        terms: Its operands, as expressions or numbers.

    Returns:
        The new expression, which is a number if all operands are.

    Raises:
        InputError: If the number of operands is wrong, or the operator has no value at them.

    >>> apply("+", 1, 2, apply("sqrt", 9)).number
    6.0
    """
    operator, operands = OPERATORS[name], tuple(map(as_expression, terms))
    if operator.arity is not None and operator.arity != len(operands):
        wanted = "1 argument" if operator.arity == 1 else f"{operator.arity} arguments"
        raise InputError(f"{name} takes {wanted}, not {len(operands)}")
    if operator.rewrite and (stand_in := operator.rewrite(apply, *operands)) is not None:
        return stand_in
    numbers = []
    for operand in operands:
        if (number := operand.fixed_value()) is None:
            return Expression(name, operands)
        numbers.append(number)
    if not all(operand.is_number for operand in operands):  # fixed variables stay in the model
        result = Expression(name, operands)
        with suppress(InputError):
            result._fixed = _computed(name, numbers).number
        return result
    result = _computed(name, numbers)
    result.error += _inherited_error(name, operands, result.number)
    return result


def _computed(name: str, numbers: list[float]) -> Expression:
    try:
        return as_expression(OPERATORS[name].evaluate(*numbers))
    except (ArithmeticError, ValueError):
        shown = ", ".join(f"{number:g}" for number in numbers[:OPERANDS_SHOWN])
        raise InputError(f"{name} has no finite value at {shown}") from None


def _inherited_error(name: str, operands: tuple[Expression, ...], value: float) -> float:
    """A sum inherits its operands' errors, and any other result about their relative errors."""
    if name == "+":
        return sum(operand.error for operand in operands)
    return sum(abs(value * (part.error / part.number)) for part in operands if part.number != 0)


@contextmanager
def collector_paused() -> Iterator[None]:
    """Switch off Python's garbage collector inside the block.

    It finds nothing in expressions, which hold no cycles, yet on large ones it doubles the time.
    """
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


@collector_paused()
def postorder(roots: Iterable[Expression]) -> list[Expression]:
    """Every distinct part of some expressions, each after its operands.

    This keeps a stack of its own, as a long sum is a tree too deep for recursion.

    >>> x = Variable(0, "x", 0.0, 1.0)
    >>> [part.operator for part in postorder([x * x + 1])]
    ['variable', '*', 'number', '+']
    """
    order, seen = [], set()
    stack = [(root, False) for root in reversed(list(roots))]
    while stack:
        part, expanded = stack.pop()
        if expanded:
            order.append(part)
        elif id(part) not in seen:
            seen.add(id(part))
            stack.append((part, True))
            for operand in part.operands[::-1]:
                if id(operand) not in seen:
                    stack.append((operand, False))
    return order


@collector_paused()
def fold(
    roots: list[Expression], combine: Callable[[Expression, list[Terms[Key]]], Terms[Key]]
) -> list[Terms[Key]]:
    """Translate expressions into exact terms, from the leaves up.

    Args:
        roots: The expressions.
        combine: Gives the terms of a part from those of its operands. It may overwrite these: they
            are copies, unless no other part needs them.

    Returns:
        The terms of each root.
    """
    parts = postorder(roots)
    uses = Counter(map(id, [*roots, *(operand for part in parts for operand in part.operands)]))
    found: dict[int, Terms[Key]] = {}

    def take(part: Expression) -> Terms[Key]:
        uses[id(part)] -= 1
        return dict(found[id(part)]) if uses[id(part)] else found.pop(id(part))

    for part in watched(parts):
        found[id(part)] = combine(part, [take(operand) for operand in part.operands])
    return [take(root) for root in roots]


def substituted(roots: Sequence[Expression], values: Sequence[Expression]) -> list[Expression]:
    """The expressions with each variable replaced by the entry of `values` at its index.

    >>> substituted([Variable(0, "x", 0.0, 1.0) + 1], [as_expression(2)])[0].number
    3.0
    """
    copies: dict[int, Expression] = {}
    for part in postorder(roots):
        if isinstance(part, Variable):
            copies[id(part)] = values[part.index]
        elif part.is_number:
            copies[id(part)] = part
        else:
            copies[id(part)] = apply(part.operator, *(copies[id(each)] for each in part.operands))
    return [copies[id(root)] for root in roots]


def evaluate(roots: Sequence[Expression], x: Sequence[float]) -> list[float]:
    """The values of expressions as they were written, in floating point.

    Args:
        roots: The expressions.
        x: The value of each variable, by its index.

    Returns:
        The value of each root. All are NaN if any part of any root is undefined. A part may
        overflow or underflow if the root does not.
    """
    parts = postorder(roots)
    values: dict[int, float] = {}
    for part in parts:
        if isinstance(part, Variable):
            values[id(part)] = float(x[part.index])
        elif not part.operands:
            values[id(part)] = part.number
        else:
            operands = [values[id(operand)] for operand in part.operands]
            try:
                values[id(part)] = OPERATORS[part.operator].evaluate(*operands)
            except (ArithmeticError, ValueError):
                break
    found = [values.get(id(root), math.nan) for root in roots]
    if all(map(math.isfinite, found)):
        return found
    wide = wide_values(parts, x)
    if any(map(math.isnan, wide.values())):
        return [math.nan] * len(roots)
    return [wide[root] for root in roots]


def wide_values(parts: Sequence[Expression], x: Sequence[float]) -> dict[Expression, float]:
    """The value of each of the parts in `postorder`, by the slower arithmetic of `overflow`."""
    return {part: float(value) for part, value in wide_numbers(parts, x).items()}


def wide_numbers(parts: Sequence[Expression], x: Sequence[float]) -> dict[Expression, Wide]:
    """The same, but a value that no double can stand for stays a ball."""
    values: dict[Expression, Wide] = {}
    for part in parts:
        if isinstance(part, Variable):
            values[part] = float(x[part.index])
        elif not part.operands:
            values[part] = part.number
        else:
            values[part] = wide_value(part.operator, [values[each] for each in part.operands])
    return values
