"""The first and the last line of a proof, which its reader and its writer share."""

import hashlib
import math

from infimum.algebra.expressions import Variable, postorder
from infimum.algebra.model import Model

FORMAT = "infimum proof"
VERSION = 2
END = '["end"]'
# These stand in place of a number, for the two infinite bounds on the minimised objective.
WORDS = {"infeasible": math.inf, "none": -math.inf}

MAX_LINE = 2**25  # characters
MAX_CHARACTERS = 2**32  # of a whole proof, after unpacking


def fingerprint(model: Model) -> str:
    """A SHA-256 of the model: its sense, bounds, integrality, formulas and sides, but no names.

    It only tells a proof for another model from a false one. No soundness rests on it.
    """
    digests: dict[int, str] = {}
    for part in postorder(model.expressions()):
        if isinstance(part, Variable):
            digests[id(part)] = f"x{part.index}"
        elif part.is_number:
            digests[id(part)] = _spelled(part.number)
        else:
            digests[id(part)] = _digest([part.operator, *(digests[id(x)] for x in part.operands)])

    words = ["minimize" if model.sign > 0 else "maximize", digests[id(model.objective)]]
    for variable in model.variables:
        kind = "integer" if variable.integer else "real"
        words += [kind, _spelled(variable.lower), _spelled(variable.upper)]
    for constraint in model.constraints:
        body = digests[id(constraint.body)]
        words += [body, _spelled(constraint.lower), _spelled(constraint.upper)]
    return _digest(words)


def _spelled(number: float) -> str:
    return (float(number) + 0.0).hex()  # adding 0 turns -0 into 0


def _digest(words: list[str]) -> str:
    return hashlib.sha256(" ".join(words).encode()).hexdigest()
