"""Identities that turn a formula into one with better bounds, as `Factorable` takes it apart.

Each holds wherever the formula as written is defined. The nodes of that formula stay on the tape,
so its domain is kept.

**Entropy.** The product of x and log x has no finite relaxation near 0, but the function x log x
has. So it is drawn out of every product that hides it:

    x log(c x) = (c x) log(c x) / c,       x (log x + y) = x log x + x y,
    x log(x^p y) = p x log x + x log y     for x >= 0.

**Overflow.** exp(u) leaves the doubles at u = 710, though a formula around it may be moderate.
Where an exponent can be large, exponentials are therefore merged, so that only their differences
occur. With s(x) = log(1 + exp x), which is computed without overflow,

    exp(u) exp(v) = exp(u + v),            log(exp u + exp v) = v + s(u - v),
    exp(u)^p = exp(p u),                   exp(v) (sum of exp u_i)^p = (sum of exp(u_i + v / p))^p.

A high power w overflows too, so w / (c + w) becomes 1 - c / (c + w).

**The logarithmic mean.** In (a - b) / (log a - log b) and its reciprocal, the difference becomes
log(a / b). Then `infimum.spatial.unbounded.removable` sees that the singularity at a / b = 1 is
removable.

**Big M.** In x + M z <= 5 + M, the rounding errors of M hide the 5 and x. So z - 1 gets a node of
its own, which is exactly 0 where the constraint matters: x + M (z - 1) - 5 <= 0.

Each function returns the new form, or None if its identity does not apply.
"""

from collections.abc import Iterator
from fractions import Fraction
from typing import TYPE_CHECKING

from infimum.algebra.forms import CONSTANT, ONE, Form, ratio, scaled, summed
from infimum.algebra.operators.log_one_plus_exp import SOFT_RAMP
from infimum.algebra.registry import KINDS, PRODUCT

if TYPE_CHECKING:
    from infimum.algebra.factorable import Factorable

POWER, LOG, EXP, SINH, COSH = (KINDS[name] for name in ("^", "log", "exp", "sinh", "cosh"))
LARGE_EXPONENT = 40  # from here on, 1 is lost beside exp(u), or exp(-u) beside 1
HIGH_POWER = 20  # from here on, a base of moderate size can overflow
BIG = 10**6  # a term is a big M if it cancels a constant down to this many times less
MAX_FACTORS = 12  # of a logarithm's argument
MAX_EXPONENTIALS = 200  # that one identity may bring in

Exponential = tuple[Fraction, Form]  # c and u, of c exp(u)


def rewritten_product(problem: "Factorable", one: Form, other: Form) -> Form | None:
    """The product of two forms, by any of the identities. Only this order of the two is tried."""
    for identity in _entropy, _merged_exponentials, _saturation, _mean_slope_of_log:
        if rewritten := identity(problem, one, other):
            return rewritten
    return None


def rewritten_power(problem: "Factorable", base: Form, exponent: float) -> Form | None:
    """A power of an exponential, or the reciprocal of a difference of logarithms."""
    if exponent == -1 and (logarithm := _log_of_quotient(problem, base)):
        return problem.power(logarithm, exponent)
    terms = _exponentials(problem, base)
    if len(terms) != 1 or terms[0][0] != 1 or not _can_be_large(problem, terms):
        return None
    return _exp(problem, scaled(terms[0][1], Fraction(exponent)))


def rewritten_log(problem: "Factorable", argument: Form) -> Form | None:
    """The logarithm of a sum of exponentials, or of a power of one."""
    if len(argument) == 1 and CONSTANT not in argument:
        [(index, c)] = argument.items()
        node = problem.nodes[index]
        if node.kind == POWER and c > 0:
            inner = rewritten_log(problem, problem.form_of(node.first))
            return inner and _sum(
                scaled(inner, Fraction(node.exponent)), _log_of_number(problem, c)
            )
    terms = _exponentials(problem, argument)
    if not (_are_positive(terms) and _can_be_large(problem, terms)):
        return None
    return _log_sum_exp(problem, [_sum(u, _log_of_number(problem, c)) for c, u in terms])


def without_big_m(problem: "Factorable", body: Form, side: float) -> Form | None:
    """body - side, with variables counted from those bounds at which its constant cancels.

    Only whole numbers are let cancel, since the rounding of a decimal would be laid bare.
    """
    constant = body.get(CONSTANT, Fraction(0)) - Fraction(side)
    if abs(constant) < BIG or (abs(side) >= BIG and not side.is_integer()):
        return None
    rest, origins = constant, {}
    for key, factor in body.items():
        if not (0 <= key < problem.size and abs(factor) >= BIG and factor.denominator == 1):
            continue
        for end in map(float, problem.ranges[key]):
            if end.is_integer() and abs(rest + factor * int(end)) < abs(rest):
                rest, origins[key] = rest + factor * int(end), Fraction(end)
                break
    if BIG * abs(rest) > abs(constant):
        return None
    form = body | {CONSTANT: rest}
    for key, origin in origins.items():
        form[problem.node_of({key: ONE, CONSTANT: -origin})] = form.pop(key)
    return form


def _entropy(problem: "Factorable", x: Form, other: Form) -> Form | None:
    logarithms = [key for key in other if key != CONSTANT and problem.nodes[key].kind == LOG]
    if not logarithms:
        return None
    # Away from 0 the product can be relaxed as it stands, and with fewer nodes.
    may_vanish = not problem.is_positive(x)
    if len(other) > 1 and not may_vanish:
        return None
    parts, rest = [], dict(other)
    for key in logarithms:
        argument = problem.form_of(problem.nodes[key].first)
        part = _x_log_x(problem, x, argument)
        if part is None and may_vanish:
            part = _x_log_product(problem, x, argument)
        if part is not None:
            parts.append(scaled(part, rest.pop(key)))
    if parts and rest:
        parts.append(problem.product(x, rest))
    return _sum(*parts) if parts else None


def _x_log_x(problem: "Factorable", x: Form, argument: Form) -> Form | None:
    """x log(argument), if the argument is a multiple of x."""
    c = ratio(argument, x)
    return None if c is None else scaled(problem.function("x log x", argument), 1 / c)


def _x_log_product(problem: "Factorable", x: Form, argument: Form) -> Form | None:
    """x log(argument), if a multiple of x is among the factors of the argument."""
    if len(argument) != 1 or CONSTANT in argument:
        return None
    [(node, coefficient)] = argument.items()
    factors = list(_factors(problem, node, ONE, MAX_FACTORS))
    forms = [problem.form_of(factor) for factor, _ in factors]
    if coefficient <= 0 or all(ratio(form, x) is None for form in forms):
        return None
    # The product is positive, so one factor of unknown sign is too, if its exponent is odd.
    unsigned = [p for form, (_, p) in zip(forms, factors, strict=True) if problem.least(form) < 0]
    if len(unsigned) > 1 or any(p % 2 == 0 for p in unsigned):
        return None
    parts, rest = [], _log_of_number(problem, coefficient)
    for form, (_, p) in zip(forms, factors, strict=True):
        if (part := _x_log_x(problem, x, form)) is not None:
            parts.append(scaled(part, p))
        else:
            rest = _sum(rest, scaled(problem.function("log", form), p))
    return _sum(*parts, problem.product(x, rest)) if rest else _sum(*parts)


def _factors(
    problem: "Factorable", index: int, p: Fraction, room: int
) -> Iterator[tuple[int, Fraction]]:
    """At most `room` nodes, with exponents, whose product is node^p."""
    node = problem.nodes[index]
    if node.kind == PRODUCT and room > 1 and p.denominator == 1:
        yield from _factors(problem, node.first, p, room - room // 2)
        yield from _factors(problem, node.second, p, room // 2)
    elif node.kind == POWER and room > 1 and p.denominator == 1:
        yield from _factors(problem, node.first, p * Fraction(node.exponent), room - 1)
    else:
        yield index, p


def _merged_exponentials(problem: "Factorable", one: Form, other: Form) -> Form | None:
    """A product in which `other` is an exponential, or a negative power of a sum of them."""
    if len(other) != 1 or CONSTANT in other:
        return None
    [(index, coefficient)] = other.items()
    node = problem.nodes[index]
    if node.kind == EXP:
        base, p = _exponentials(problem, {index: ONE}), 1.0
    elif node.kind == POWER and node.exponent < 0:
        base, p = _exponentials(problem, problem.form_of(node.first)), node.exponent
    else:
        return None
    if not _are_positive(base):
        return None
    cofactor, one = _without_cofactor(problem, one)
    terms = _exponentials(problem, one)
    if not 0 < len(terms) * len(base) <= MAX_EXPONENTIALS:
        return None
    if not (_can_be_large(problem, base) and _can_be_large(problem, terms)):
        return None
    parts = []
    for c, v in terms:
        shift = scaled(v, 1 / Fraction(p))
        shifted = _sum(*(scaled(_exp(problem, _sum(u, shift)), d) for d, u in base))
        parts.append(scaled(problem.power(shifted, p), c * coefficient))
    return problem.product(cofactor, _sum(*parts))


def _saturation(problem: "Factorable", one: Form, other: Form) -> Form | None:
    """A high power w, times the reciprocal of c + d w."""
    if len(one) != 1 or len(other) != 1 or CONSTANT in one | other:
        return None
    [(w, a)], [(reciprocal, b)] = one.items(), other.items()
    top, bottom = problem.nodes[w], problem.nodes[reciprocal]
    if not (top.kind == bottom.kind == POWER and top.exponent >= HIGH_POWER):
        return None
    denominator = problem.form_of(bottom.first)
    if bottom.exponent != -1 or denominator.keys() != {CONSTANT, w}:
        return None
    return scaled({CONSTANT: ONE, reciprocal: -denominator[CONSTANT]}, a * b / denominator[w])


def _mean_slope_of_log(problem: "Factorable", one: Form, other: Form) -> Form | None:
    """A difference of logarithms, times a reciprocal."""
    nodes = [problem.nodes[key] for key in other if key != CONSTANT]
    is_reciprocal = len(nodes) == 1 and nodes[0].kind == POWER and nodes[0].exponent == -1
    logarithm = _log_of_quotient(problem, one) if is_reciprocal else None
    return logarithm and problem.product(logarithm, other)


def _log_of_quotient(problem: "Factorable", form: Form) -> Form | None:
    """c log(a / b), if the form is c log a - c log b and can be 0."""
    if len(form) != 2 or CONSTANT in form or sum(form.values()) != 0:
        return None
    (first, c), (second, _) = form.items()
    if c == 0 or not problem.nodes[first].kind == problem.nodes[second].kind == LOG:
        return None
    if problem.least(form) > 0 or problem.least(scaled(form, -ONE)) > 0:
        return None
    a, b = (problem.form_of(problem.nodes[key].first) for key in (first, second))
    return scaled(problem.function("log", problem.product(a, problem.power(b, -1.0))), c)


def _without_cofactor(problem: "Factorable", form: Form) -> tuple[Form, Form]:
    """y and exp(u) if the form is their product, and otherwise 1 and the form."""
    if len(form) == 1 and CONSTANT not in form:
        [(index, coefficient)] = form.items()
        node = problem.nodes[index]
        for a, b in (node.first, node.second), (node.second, node.first):
            if node.kind == PRODUCT and problem.nodes[b].kind == EXP:
                return problem.form_of(a), {b: coefficient}
    return {CONSTANT: ONE}, form


def _exponentials(problem: "Factorable", form: Form) -> list[Exponential]:
    """The form as a sum of exponentials, with the constant last. Empty if it is no such sum."""
    terms: list[Exponential] = []
    for key, factor in form.items():
        if key == CONSTANT or not factor:
            continue
        node = problem.nodes[key]
        if node.kind not in (EXP, SINH, COSH):
            return []
        u = problem.form_of(node.first)
        if node.kind == EXP:
            terms.append((factor, u))
        else:
            terms += [(factor / 2, u), (factor / (2 if node.kind == COSH else -2), scaled(u, -ONE))]
    if terms and form.get(CONSTANT):
        terms.append((form[CONSTANT], {}))
    return terms


def _are_positive(terms: list[Exponential]) -> bool:
    return bool(terms) and all(c > 0 for c, _ in terms)


def _can_be_large(problem: "Factorable", terms: list[Exponential]) -> bool:
    return any(
        problem.least(scaled(u, sign)) < -LARGE_EXPONENT for _, u in terms for sign in (ONE, -ONE)
    )


def _log_sum_exp(problem: "Factorable", exponents: list[Form]) -> Form:
    if len(exponents) == 1:
        return exponents[0] or {CONSTANT: Fraction(0)}
    half = len(exponents) // 2
    u, v = _log_sum_exp(problem, exponents[:half]), _log_sum_exp(problem, exponents[half:])
    return _sum(v, problem.function(SOFT_RAMP, _sum(u, scaled(v, -ONE))))


def _exp(problem: "Factorable", u: Form) -> Form:
    return problem.function("exp", u) if any(u.values()) else {CONSTANT: ONE}


def _log_of_number(problem: "Factorable", number: Fraction) -> Form:
    return {} if number == 1 else problem.function("log", {CONSTANT: number})


def _sum(*forms: Form) -> Form:
    """The sum, without terms that cancel. The operands are left as they are."""
    total = {key: factor for key, factor in summed([dict(f) for f in forms]).items() if factor}
    return total or {CONSTANT: Fraction(0)}
