"""Presolve: variables that are fixed, or that are a multiple of another, leave the formulas.

If an equation says that a x + b y = 0, then y is replaced by (-a / b) x in the objective and in all
other constraints. So x z and y z become one product, which makes the relaxation smaller and
tighter, and a split of x serves both. A variable with equal bounds is replaced by its value.

The factors are exact fractions, and y keeps its bounds and that equation. So the problem has the
same variables, feasible points and values as the model, and nothing needs to be mapped back.
An equation with a constant is left alone: y = x + 1e9 would put large terms where there were none.

The whole model is left alone if the exact fractions would do harm. From 0.1 x = 0.3 y, the form
x - 3 y becomes 1e-16 y instead of 0, and inside a product or a root nothing forgives that. And a
recurrence that starts from a fixed variable can double the length of its fraction with each step.

>>> model = Model()
>>> x, y, z = (model.variable(name, 0, 4) for name in "xyz")
>>> model.minimize(x * z + y * z)
>>> model.subject_to(y == 2 * x)
>>> problem = presolved(model)
>>> list(problem.form_of(problem.objective).values())  # 1.5 y z
[Fraction(3, 2)]
"""

import math
from fractions import Fraction

from infimum.algebra.expressions import Constraint, Expression, Variable
from infimum.algebra.factorable import Factorable, Replacements
from infimum.algebra.feasibility import weighted_terms
from infimum.algebra.forms import CONSTANT, ONE, Form, bits
from infimum.algebra.model import Model

MAX_FACTOR = 1e6  # or its reciprocal; beyond, the two variables are of different sizes
MAX_FACTOR_BITS = 400  # a long chain of equations would blow the fractions up
MAX_CANCELLATION = 1e-15  # a coefficient with a larger relative error is not divided by
LEAST_REMAINDER = Fraction(1, 10**12)  # if like terms cancel to a smaller share, it may be rounding
MAX_COEFFICIENT_BITS = 900  # which also keeps a coefficient within the range of the tape


class _Harmful(Exception):
    """Stops the making of a problem that is better off without its replacements."""


class _Presolved(Factorable):
    def _form(self, part: Expression, operands: list[Form]) -> Form:
        if not (self._replaced and operands):
            return super()._form(part, operands)
        if part.operator == "+":  # the sum is written into the longest operand
            _, *others = sorted(operands, key=len, reverse=True)
            merged = [term for other in others for term in other.items()]
            form = super()._form(part, operands)
            if any(0 < abs(form[k]) < LEAST_REMAINDER * abs(c) for k, c in merged):
                raise _Harmful
            return form
        form = super()._form(part, operands)
        if any(bits(c) > MAX_COEFFICIENT_BITS for c in form.values()):
            raise _Harmful
        return form


def presolved(model: Model) -> Factorable:
    """The problem of a model, with its `replacements` unless they do harm."""
    try:
        return _Presolved(model, replacements(model))
    except _Harmful:
        return Factorable(model)


def replacements(model: Model) -> Replacements:
    """What `Factorable` is to put in place of which variables."""
    forms: dict[int, Form] = {
        v.index: {CONSTANT: Fraction(v.lower)} for v in model.variables if v.lower == v.upper
    }
    multiples: dict[int, list[int]] = {}  # those that stand for each variable that is kept
    definitions = set()
    for number, equation in _equations_in_two(model).items():
        if any(CONSTANT in forms.get(k, {}) for k in equation):
            continue
        (x, a), (y, b) = (_resolved(forms, k, c) for k, c in equation.items())
        if _rank(model.variables[y], multiples) > _rank(model.variables[x], multiples):
            (x, a), (y, b) = (y, b), (x, a)
        members = [y, *multiples.get(y, [])]
        factors = [-a / b * _resolved(forms, k, ONE)[1] for k in members]
        if x == y or model.variables[y].integer or not all(map(_is_moderate, factors)):
            continue
        forms |= {k: {x: factor} for k, factor in zip(members, factors, strict=True)}
        multiples.setdefault(x, []).extend(members)
        definitions.add(number)
    return Replacements(forms, definitions)


def _equations_in_two(model: Model) -> dict[int, Form]:
    """The form of each equation a x + b y = 0, by the number of its constraint."""
    numbers = [i for i, constraint in enumerate(model.constraints) if _is_in_two(constraint)]
    if not numbers:
        return {}
    bare = Model()
    bare.variables = model.variables
    forms = Factorable(bare).forms_of([model.constraints[i].body for i in numbers])
    nonzero = [{k: c for k, c in form.items() if c} for form in forms]
    return {
        i: form
        for i, form in zip(numbers, nonzero, strict=True)
        if len(form) == 2 and all(0 <= k < len(model.variables) for k in form)
    }


def _is_in_two(constraint: Constraint) -> bool:
    if not constraint.lower == constraint.upper == 0:
        return False
    terms = weighted_terms(constraint.body)
    variables = [weight for term, weight in terms.items() if isinstance(term, Variable)]
    are_plain = all(error < MAX_CANCELLATION * abs(weight) for weight, error in variables)
    return len(variables) == 2 and are_plain and sum(not term.is_number for term in terms) == 2


def _resolved(forms: dict[int, Form], k: int, coefficient: Fraction) -> tuple[int, Fraction]:
    """A term, in the variable that is kept."""
    [(kept, factor)] = forms.get(k, {k: ONE}).items()
    return kept, coefficient * factor


def _rank(variable: Variable, multiples: dict[int, list[int]]) -> tuple[bool, int, int]:
    """Of two variables, the one with the higher rank is kept."""
    finite_bounds = sum(map(math.isfinite, (variable.lower, variable.upper)))
    return variable.integer, len(multiples.get(variable.index, [])), finite_bounds


def _is_moderate(factor: Fraction) -> bool:
    return 1 / MAX_FACTOR <= abs(factor) <= MAX_FACTOR and bits(factor) <= MAX_FACTOR_BITS
