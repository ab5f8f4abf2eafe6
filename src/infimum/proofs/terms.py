"""The terms of a proof: the model's variables, and sums, products and functions of earlier terms.

    minimise sin(x) + x y^2    has the terms    x, y, w2 = sin x, w3 = y^2, w4 = x w3, w5 = w2 + w4.

A proof speaks of terms by their numbers, so it begins by declaring those that it uses. Then the
checker takes the model apart on its own. A part that was declared keeps its number, and any other
gets a new one. So a declaration says nothing about the model, and cannot be false. It could only
be undefined at some feasible point, which `Terms` rules out.

A *form* is a linear combination of terms. Its coefficients are exact, so no value is changed.
"""

import math
from collections.abc import Iterable
from typing import Any, NamedTuple

from flint import fmpq

from infimum.algebra.expressions import Expression, Variable, fold
from infimum.algebra.model import Model
from infimum.errors import InputError, excerpt
from infimum.proofs.functions import FUNCTIONS, RAMP, SIGN, X_LOG_X
from infimum.proofs.values import (
    REALS,
    Flaw,
    Interval,
    double,
    exact,
    fields,
    index,
    items,
    rational,
    short,
)

Form = dict[int, fmpq]
CONSTANT = -1  # the key of a form's constant
ZERO, ONE = fmpq(0), fmpq(1)
MAX_FACTOR_BITS = 200  # of a factor that is moved out of a product
MAX_MERGED_EXPONENT = 1000  # so that sums of exponents are exact


class Term(NamedTuple):
    """The definition of one term, from the numbers of earlier ones."""

    operator: str  # "variable", "+", "*", "^" or a name in `FUNCTIONS`
    operands: tuple[int, ...] = ()
    exponent: float = 0.0  # of a power
    factors: tuple[fmpq, ...] = ()  # of a sum, one for each operand
    constant: fmpq | int = 0  # of a sum


class UndefinedTerm(Flaw):
    """A declared term, with this `number`, may have no value at some feasible point."""

    def __init__(self, number: int) -> None:
        super().__init__(f"term {number} is no part of the model, and may be undefined")
        self.number = number


def declared_term(line: list[Any], number: int) -> Term:
    """The term that a line declares, which must be the one with this number."""
    if line[1:2] != [number] or len(line) < 4:
        raise Flaw(f"expected the definition of term {number}")
    operator, arguments = line[2], line[3:]
    if operator == "+":
        summands, constant = fields(arguments, 2)
        pairs = [fields(pair, 2) for pair in items(summands)]
        operands = tuple(index(k, number) for k, _ in pairs)
        factors = tuple(exact(c) for _, c in pairs)
        return Term("+", operands, factors=factors, constant=exact(constant))
    if operator == "*":
        return Term("*", tuple(index(k, number) for k in fields(arguments, 2)))
    if operator == "^":
        base, exponent = fields(arguments, 2)
        if double(exponent) in (0, 1):
            raise Flaw("an exponent must be neither 0 nor 1")
        return Term("^", (index(base, number),), double(exponent))
    if isinstance(operator, str) and operator in FUNCTIONS:
        return Term(operator, (index(fields(arguments, 1)[0], number),))
    raise Flaw("this is no operator that the checker knows")


class Terms:
    """The declared terms, followed by those of the model that were not declared.

    Attributes:
        model: What they were taken from.
        all: The terms, each after its operands. The variables come first.
        of_model: The numbers of those that are parts of the model, and so are defined at every
            feasible point.
        objective: The term to minimise. For a model that maximises, it is the negated objective.
        bodies: The term that equals the body of each constraint.
        ranges: Terms with an interval that holds them at every feasible point.
        whole: For each term, whether its value is a whole number at every feasible point.
        positive: The terms that are plainly positive at every feasible point.

    Raises:
        InputError: If the model has an operator that the checker does not know.
        UndefinedTerm: If a declared term may be undefined at a feasible point.
        Flaw: If a coefficient of the model is too long.
    """

    def __init__(self, model: Model, declared: Iterable[Term] = ()) -> None:
        self.model = model
        self.all = [Term("variable") for _ in model.variables] + list(declared)
        # By their text, since a file could choose numbers whose hashes all collide.
        self._numbers = {str(term): k for k, term in enumerate(self.all)}
        self.of_model = set(range(len(model.variables)))
        self.ranges: list[tuple[int, Interval]] = [
            (variable.index, (variable.lower, variable.upper)) for variable in model.variables
        ]
        forms: list[Any] = fold(model.expressions(), self._form)  # its types name other fractions
        objective, *bodies = forms
        self.objective = self._term(_scaled(objective, fmpq(model.sign)))
        self.bodies = [self._term(body) for body in bodies]
        for body, constraint in zip(self.bodies, model.constraints, strict=True):
            self.ranges.append((body, (float(constraint.lower), float(constraint.upper))))

        self.whole = [variable.integer for variable in model.variables]
        logarithms = [self.all[k] for k in self.of_model if self.all[k].operator == "log"]
        self.positive = {term.operands[0] for term in logarithms}
        self.positive |= {k for k, (lower, _) in self.ranges if lower > 0}
        for k in range(len(model.variables), len(self.all)):
            self._classify(k)

    def declare(self, term: Term) -> None:
        """Add one more term. This is for the searches, which begin with the model's."""
        self.all.append(term)
        self._classify(len(self.all) - 1)

    def _classify(self, k: int) -> None:
        """Make sure that the next term is defined, and note whether it is whole or positive."""
        term = self.all[k]
        if not (k in self.of_model or self._is_defined(term)):
            raise UndefinedTerm(k)
        self.whole.append(self._is_whole(term))
        if self._is_positive(term):
            self.positive.add(k)

    def _is_whole(self, term: Term) -> bool:
        if term.operator == "+":
            keeps_whole = all(fmpq(c).q == 1 for c in (*term.factors, term.constant))
        elif term.operator == "^":
            keeps_whole = term.exponent > 0 and term.exponent.is_integer()
        else:
            keeps_whole = term.operator in ("*", "abs")
        return keeps_whole and all(self.whole[k] for k in term.operands)

    def _is_positive(self, term: Term) -> bool:
        if term.operator == "exp":
            return True
        if term.operator == "+":
            has_summand = bool(term.operands) or term.constant > 0
            keeps_sign = has_summand and term.constant >= 0 and all(c > 0 for c in term.factors)
        else:
            keeps_sign = term.operator in ("*", "^")
        return keeps_sign and self.positive.issuperset(term.operands)

    def _is_defined(self, term: Term) -> bool:
        """Whether the term has a value at every feasible point, given that its operands have."""
        if term.operator == "^" and term.exponent > 0 and term.exponent.is_integer():
            return True
        if term.operator in ("^", "log", X_LOG_X):
            return term.operands[0] in self.positive
        if term.operator in ("+", "*"):
            return True
        return term.operator != "tan" and FUNCTIONS[term.operator].domain == REALS

    def _form(self, part: Expression, operands: list[Any]) -> Any:
        """The form of one part of the model, from those of its operands."""
        if isinstance(part, Variable):
            return {part.index: ONE}
        match part.operator:
            case "number":
                return {CONSTANT: rational(part.number)}
            case "+":
                return _summed(operands)
            case "*":
                return self._product(*operands)
            case "/":
                return self._product(operands[0], self._power(operands[1], -1.0))
            case "^" if math.isfinite(exponent := part.operands[1].number):
                return self._power(operands[0], exponent)
            case "sqrt":
                return self._power(operands[0], 0.5)
            case "log2" | "log10":
                base = fmpq(2 if part.operator == "log2" else 10)
                divisor = self._function("log", {CONSTANT: base})
                return self._product(self._function("log", *operands), self._power(divisor, -1.0))
            case "max":
                return self._greatest(operands)
            case "min":
                return _scaled(self._greatest([_scaled(form, -ONE) for form in operands]), -ONE)
            case "atan2":
                return self._angle(*operands)
            case name if name in FUNCTIONS:
                return self._function(name, *operands)
        raise InputError(f"proofs do not cover the operator {excerpt(part.operator)}")

    def _number(self, term: Term) -> int:
        """The number of a part of the model, which is added if it is new."""
        k = self._numbers.setdefault(str(term), len(self.all))
        if k == len(self.all):
            self.all.append(term)
        self.of_model.add(k)
        return k

    def _term(self, form: Form) -> int:
        """The number of a term that equals the form."""
        operands = tuple(sorted(k for k, c in form.items() if c and k != CONSTANT))
        factors, constant = tuple(form[k] for k in operands), form.get(CONSTANT, ZERO)
        if factors == (ONE,) and not constant:
            return operands[0]
        return self._number(Term("+", operands, factors=factors, constant=constant))

    def _function(self, name: str, operand: Form) -> Form:
        return {self._number(Term(name, (self._term(operand),))): ONE}

    def _power(self, base: Form, exponent: float) -> Form:
        if exponent == 0:
            return {CONSTANT: ONE}
        if exponent == 1:
            return base
        if exponent == -1 and base.keys() == {CONSTANT} and base[CONSTANT]:
            return {CONSTANT: 1 / base[CONSTANT]}
        if exponent in (-1, 2):
            factor, k = self._factored(base)
            return {self._number(Term("^", (k,), exponent)): factor ** int(exponent)}
        return {self._number(Term("^", (self._term(base),), exponent)): ONE}

    def _product(self, left: Form, right: Form) -> Form:
        """A multiple of one term, unless a factor is constant. u log u and u^p u^q are merged."""
        for one, other in (left, right), (right, left):
            if one.keys() == {CONSTANT}:
                return _scaled(other, one[CONSTANT])
        (a, i), (b, j) = self._factored(left), self._factored(right)
        i, j = sorted((i, j))
        (base, p), (other_base, q) = self._as_power(i), self._as_power(j)
        if self.all[j] == Term("log", (i,)):
            term = Term(X_LOG_X, (i,))
        elif base == other_base:
            term = Term("^", (base,), p + q)
        else:
            term = Term("*", (i, j))
        return {self._number(term): a * b}

    def _factored(self, form: Form) -> tuple[fmpq, int]:
        """A factor and a term whose product is the form, so that 2x and 3x share their term."""
        summands = [(k, c) for k, c in form.items() if c and k != CONSTANT]
        if len(summands) == 1:
            [(k, factor)] = summands
            if factor.height_bits() <= MAX_FACTOR_BITS:
                has_constant = CONSTANT in form
                return factor, self._term(_scaled(form, 1 / factor)) if has_constant else k
        return ONE, self._term(form)

    def _as_power(self, k: int) -> tuple[int, float]:
        """A base and a positive whole exponent."""
        term = self.all[k]
        if term.exponent.is_integer() and 1 < term.exponent < MAX_MERGED_EXPONENT:
            return term.operands[0], term.exponent
        return k, 1.0

    def _greatest(self, forms: list[Form]) -> Form:
        """max(a, b) = b + max(a - b, 0), with a and b for the two halves of the list."""
        if len(forms) == 1:
            return forms[0]
        half = len(forms) // 2
        a, b = self._greatest(forms[:half]), self._greatest(forms[half:])
        return _summed([self._function(RAMP, _summed([a, _scaled(b, -ONE)])), b])

    def _angle(self, y: Form, x: Form) -> Form:
        """atan2(y, x) = 2 sign(y) (atan 1 - atan t), with t = x / (sqrt(x^2 + y^2) + |y|)."""
        radius = self._power(_summed([self._power(x, 2.0), self._power(y, 2.0)]), 0.5)
        t = self._product(x, self._power(_summed([radius, self._function("abs", y)]), -1.0))
        self.ranges.append((self._term(t), (-1.0, 1.0)))
        eighth_turn = self._function("atan", {CONSTANT: ONE})
        half = _summed([eighth_turn, _scaled(self._function("atan", t), -ONE)])
        return _scaled(self._product(self._function(SIGN, y), half), fmpq(2))


def _scaled(form: Form, factor: fmpq) -> Form:
    return {k: short(factor * c) for k, c in form.items()}


def _summed(forms: list[Form]) -> Form:
    """It is written into the longest form, so that a long sum takes linear time."""
    total, *others = sorted(forms, key=len, reverse=True)
    for other in others:
        for k, c in other.items():
            total[k] = short(total[k] + c) if k in total else c
    return total
