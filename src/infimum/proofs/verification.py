"""From a certificate to a verdict. `verify_file` takes both versions.

Version 1 holds the multipliers of one dual bound, and version 2 the proof of a whole search.
A proof bounds the minimised objective, which is -f where a model maximises f. A certificate states
its bound in the model's own sense, and names its model by a fingerprint.
"""

import math
from dataclasses import dataclass
from os import PathLike
from pathlib import Path

from flint import ctx

from infimum.algebra.expressions import collector_paused
from infimum.algebra.model import Model, expect_continuous
from infimum.errors import InputError, blame
from infimum.proofs.boxes import Box
from infimum.proofs.certificates import Certificate, read_certificate
from infimum.proofs.dual_bound import MultipliedOut, Proof, find_flaw
from infimum.proofs.header import WORDS, fingerprint
from infimum.proofs.points import assess
from infimum.proofs.quadratic.expansion import expand
from infimum.proofs.reading import Lines, is_proof
from infimum.proofs.terms import Term, Terms, UndefinedTerm, declared_term
from infimum.proofs.tree import Walk
from infimum.proofs.values import PRECISION, Flaw, double, fields


@dataclass(frozen=True)
class Verification:
    """What a certificate proves about a model.

    Attributes:
        flaw: Why it proves nothing; empty if it is valid.
        bound: The proven bound in the model's own sense, rounded to the safe side. It is infinite
            for an infeasible model, and None if there is a flaw.
        infeasible: Whether it proves that no point is feasible.
        objective: At the point that comes with a proof, rounded away from the bound. It is None
            without a point, or if a formula may be undefined there.
        violation: The most by which that point misses a constraint, a bound or a whole value, in
            the model's own units and rounded up. It is None without a point.
        leaves: How many the tree of a proof has.
    """

    flaw: str = ""
    bound: float | None = None
    infeasible: bool = False
    objective: float | None = None
    violation: float | None = None
    leaves: int = 0

    @property
    def valid(self) -> bool:
        return not self.flaw


def verify_file(model: Model, path: str | PathLike[str]) -> Verification:
    """Check a certificate of either version against a model.

    Args:
        model: From `infimum.read_model`, or built with `infimum.modeling`.
        path: A file that `infimum solve` or `infimum dual` wrote, or any other in their formats.

    Returns:
        The proven bound, or the flaw with its place.

    Raises:
        InputError: If the file is unreadable, truncated or too large, or if the model is of a kind
            that its version does not cover.
    """
    path = Path(path)
    if not is_proof(path):
        return verify(model, read_certificate(path))
    with blame(path), ctx.workprec(PRECISION):
        return _verify_proof(model, Lines(path))


def _verify_proof(model: Model, lines: Lines) -> Verification:
    """The parts of a proof, in their order: the header, the point, the terms and the tree."""
    if lines.current["model"] != fingerprint(model):
        return Verification(flaw="it is for another model")
    try:
        cutoff = _read_cutoff(model, lines)
        point = _read_point(model, lines)
        terms = _read_terms(model, lines)
        leaves = _walk(Box(terms, cutoff), lines)
    except _PlacedFlaw as flaw:
        return Verification(flaw=str(flaw))
    except Flaw as flaw:
        return Verification(flaw=f"line {lines.number}: {flaw}")

    objective = violation = None
    if point is not None:
        value, violation = assess(terms, point)
        objective = None if value is None else model.sign * value + 0.0
    return Verification(
        bound=model.sign * cutoff + 0.0,  # adding 0 turns -0 into 0
        infeasible=cutoff == math.inf,
        objective=objective,
        violation=violation,
        leaves=leaves,
    )


class _PlacedFlaw(Exception):
    """A flaw with its place, where that is not simply the current line."""


def _read_cutoff(model: Model, lines: Lines) -> float:
    stated = lines.current["bound"]
    cutoff = WORDS[stated] if stated in WORDS else model.sign * double(stated)
    lines.advance()
    return cutoff


def _read_point(model: Model, lines: Lines) -> list[float] | None:
    if lines.current[0] != "point":
        return None
    _, values = fields(lines.current, 2)
    point = [double(value) for value in fields(values, len(model.variables))]
    lines.advance()
    return point


def _read_terms(model: Model, lines: Lines) -> Terms:
    declared: list[Term] = []
    line_of_term = {}
    while lines.current[0] == "term":
        k = len(model.variables) + len(declared)
        declared.append(declared_term(lines.current, k))
        line_of_term[k] = lines.number
        lines.advance()
    try:
        with collector_paused():
            return Terms(model, declared)
    except UndefinedTerm as flaw:
        raise _PlacedFlaw(f"line {line_of_term[flaw.number]}: {flaw}") from None
    except Flaw as flaw:
        raise _PlacedFlaw(f"in the model, {flaw}") from None


def _walk(root: Box, lines: Lines) -> int:
    """Check each step up to the end of the file, and count the leaves."""
    walk = Walk(root)
    try:
        while lines.current != ["end"]:
            walk.take(lines.current)
            lines.advance()
        if not walk.is_finished:
            raise Flaw("the proof ends, but no leaf covers this box")
    except Flaw as flaw:
        if walk.is_finished:  # there is no node to name
            raise
        raise _PlacedFlaw(f"line {lines.number}, {walk.place()}: {flaw}") from None
    if lines.advance():
        raise Flaw("a line follows the end of the proof")
    return walk.leaves


def certificate_of(proof: Proof, problem: MultipliedOut, sign: int) -> Certificate:
    """The certificate of a proof. `sign` is the model's: 1 to minimise, and -1 to maximise."""
    bound = None if proof.bound is None else sign * proof.bound
    return Certificate(problem.fingerprint(), bound, proof.multipliers)


def verify(model: Model, certificate: Certificate) -> Verification:
    """Check a certificate of version 1 against a model, in exact arithmetic.

    Args:
        model: A model whose objective and constraints are quadratic.
        certificate: As `certificates.read_certificate` gives it.

    Returns:
        The proven bound, or the flaw.

    Raises:
        InputError: If the model is not quadratic, or has an integer variable.

    >>> from fractions import Fraction
    >>> model = Model()
    >>> model.maximize(model.variable("x", -2, 2) ** 2)
    >>> fingerprint = expand(Terms(model)).fingerprint()
    >>> verify(model, Certificate(fingerprint, bound=Fraction(4), multipliers=[Fraction(1)])).bound
    4.0
    """
    expect_continuous(model, "a certificate of the dual")  # no fingerprint tells of integers
    try:
        with collector_paused():
            problem = expand(Terms(model))
    except Flaw as error:  # the model is to blame, and not the certificate
        raise InputError(str(error)) from None
    if not certificate.intact:
        return Verification(flaw="it was altered after it was written")
    if certificate.model != problem.fingerprint():
        return Verification(flaw="it is for another model")

    bound = None if certificate.bound is None else model.sign * certificate.bound
    if flaw := find_flaw(problem, certificate.multipliers, bound):
        return Verification(flaw=flaw)
    proof = Proof(certificate.multipliers, bound)
    return Verification(bound=model.sign * proof.safe_bound, infeasible=bound is None)
