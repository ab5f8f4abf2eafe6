"""Measured against published: the verdict on a claim, and its row in claims.csv."""

import numpy as np

from infimum.replication.claims import Claim, Verdict
from infimum.replication.measurements import Measured, Measurement

COLUMNS = "id study source statement published measured tolerance verdict note".split()  # noqa: SIM905
_RELATIONS = {"at_most": "≤ ", "at_least": "≥ ", "above": "> ", "below": "< "}


def judge(claim: Claim, found: Measurement | None) -> Verdict:
    if not isinstance(found, Measured):
        return "not_run"
    if claim.compare == "none":
        return "not_comparable"
    published, value = np.asarray(claim.published), np.asarray(found.value, dtype=float)
    if published.ndim and published.shape != value.shape:
        return "differs"
    # A one-sided statement about a random outcome must hold over its whole interval.
    low, high = found.interval or (value, value)
    slack = claim.tolerance * (np.abs(published) if claim.relative else 1)
    holds = {
        "equal": np.abs(value - published) <= slack,
        "at_most": high <= published + slack,
        "at_least": low >= published - slack,
        "above": low > published + slack,
        "below": high < published - slack,
        "in_interval": (low - slack <= published) & (published <= high + slack),
    }[claim.compare]
    return "reproduced" if np.all(holds) else "differs"


def claim_row(study: str, claim: Claim, found: Measurement | None) -> dict[str, str]:
    verdict = judge(claim, found)
    notes = [found.note if found else "The study measured nothing for this claim."]
    if verdict == (claim.explained or "reproduced"):  # the note would be false for another verdict
        notes.append(claim.note)
    tolerance = ""
    if claim.tolerance:
        tolerance = f"{claim.tolerance:g}{' relative' * claim.relative} ({claim.reason})"
    elif claim.compare == "in_interval":
        tolerance = "95% interval"
    published = ""
    if claim.published is not None:
        published = _RELATIONS.get(claim.compare, "") + _shown(claim.published, 10)
    cells = [claim.id, study, claim.source, claim.statement, published, _shown_measurement(found)]
    return dict(zip(COLUMNS, [*cells, tolerance, verdict, " ".join(notes).strip()], strict=True))


def _shown(value: float | list[float], digits: int) -> str:
    if isinstance(value, list):
        return (
            "("
            + ", ".join(_shown(entry, min(digits, 8 if len(value) < 3 else 6)) for entry in value)
            + ")"
        )
    return f"{value + 0.0:.{digits if abs(value) > 1e-4 else 3}g}"


def _shown_measurement(found: Measurement | None) -> str:
    if not isinstance(found, Measured):
        return ""
    if found.interval is None:
        return _shown(found.value, 8)
    low, high = found.interval
    return f"{_shown(found.value, 3)} [{_shown(low, 3)}, {_shown(high, 3)}]"
