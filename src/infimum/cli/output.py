"""Options and output that the commands share."""

import json
import math
import sys
from typing import Annotated, Any

import typer

AsJson = Annotated[bool, typer.Option("--json", help="Print the result as one JSON object.")]


def progress(line: str) -> None:
    print(line, file=sys.stderr, flush=True)


def print_json(**fields: Any) -> None:
    """JSON has no infinity: a number that is not finite becomes null."""
    finite = {
        key: None if isinstance(value, float) and not math.isfinite(value) else value
        for key, value in fields.items()
    }
    print(json.dumps(finite, allow_nan=False))
