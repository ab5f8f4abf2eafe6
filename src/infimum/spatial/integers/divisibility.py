"""The sides of a constraint in integral nodes, rounded to values that it can take.

A sum c + f_1 w_1 + ... + f_m w_m of integral nodes is c plus a multiple of g, the greatest common
divisor of the f_i. So its sides may move inwards to the nearest such values. That shows at once
that 2n - 2m = 1 has no solution, which no number of splits would if n and m have no bounds.

>>> from infimum.algebra.model import Model
>>> model = Model()
>>> model.subject_to(6 * model.integer("n") + 4 * model.integer("m") <= 9)
>>> box = np.array([[-np.inf, np.inf], [-np.inf, np.inf], [0, 0], [-np.inf, 9]])
>>> round_sides(Factorable(model), np.ones(4, dtype=bool), box), float(box[3, 1])
(True, 8.0)
"""

import math
from fractions import Fraction
from functools import reduce

import numpy as np

from infimum.algebra.factorable import Factorable
from infimum.algebra.forms import CONSTANT
from infimum.arrays import Bools, Floats
from infimum.rigorous.intervals import enclosed


def round_sides(problem: Factorable, integral: Bools, box: Floats) -> bool:
    """Narrow the constraints' rows of the box in place. False if nothing is left."""
    for body in problem.constraints:
        form = problem.form_of(body)
        constant = form.pop(CONSTANT, Fraction(0))
        if not (form and np.all(integral[list(form)])):
            continue
        step = reduce(common_divisor, form.values(), Fraction(0))
        lower, upper = box[body].tolist()
        if math.isfinite(lower):
            lower, _ = enclosed(constant + step * math.ceil((Fraction(lower) - constant) / step))
        if math.isfinite(upper):
            _, upper = enclosed(constant + step * math.floor((Fraction(upper) - constant) / step))
        if lower > upper:
            return False
        box[body] = max(lower, box[body, 0]), min(upper, box[body, 1])
    return True


def common_divisor(a: Fraction, b: Fraction) -> Fraction:
    """The largest number of which both are whole multiples."""
    numerator = math.gcd(a.numerator * b.denominator, b.numerator * a.denominator)
    return Fraction(numerator, a.denominator * b.denominator)
