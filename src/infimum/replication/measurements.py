"""What a study hands over for comparison. Nothing here knows a published value."""

import json
from collections.abc import Mapping
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any, Literal

import numpy as np


@dataclass(frozen=True)
class Measured:
    value: float | list[float]
    interval: tuple[float, float] | None = None  # 95%, for a random outcome
    note: str = ""


@dataclass(frozen=True)
class Uncovered:
    """Why a claim was not measured: the config leaves it out, or its data is missing."""

    cause: Literal["config", "data"]
    note: str


Measurement = Measured | Uncovered


def write_json(path: Path, content: Any) -> None:
    def plain(value: np.generic | np.ndarray) -> Any:
        return value.tolist()

    path.write_text(json.dumps(content, indent=1, default=plain) + "\n", encoding="utf-8")


def write_measurements(path: Path, measurements: Mapping[str, Measurement]) -> None:
    write_json(path, {claim: asdict(found) for claim, found in measurements.items()})


def read_measurements(path: Path) -> dict[str, Measurement]:
    records = json.loads(path.read_text(encoding="utf-8"))
    return {
        claim: Uncovered(**record) if "cause" in record else Measured(**record)
        for claim, record in records.items()
    }
