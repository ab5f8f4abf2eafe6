"""`infimum STUB -AMPL`: the protocol by which AMPL, Pyomo and JuMP call a solver.

The caller writes the model to STUB.nl and reads the answer from STUB.sol. Options are words such as
gap=1e-6, first those of the environment variable `infimum_options` and then those of the command
line. The exit status is 0 whenever there is an answer, even if that is a refusal of the model:
callers take any other status for a crash, and would not read the reason.
"""

import math
import os
import shlex
from collections.abc import Callable
from importlib.metadata import version
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple, get_args

import infimum
from infimum.cli.output import announce_compilation, outcome, saving
from infimum.cli.solve import show_progress
from infimum.errors import InputError, OptionError, excerpt, suggestion
from infimum.spatial.strategy import Bounding, Branching, Selection, Tightening

if TYPE_CHECKING:
    from infimum.exact.result import SolveResult
    from infimum.formats.ampl_header import Header

SOLVE_FLAG, LIST_FLAG = "-AMPL", "-="
OPTIONS_VARIABLE = "infimum_options"

# Values of AMPL's solve_result_num. Callers go by the hundreds.
CODES = {"optimal": 0, "infeasible": 200, "unbounded": 300, "limit": 400}
LIMIT_WITHOUT_POINT, REFUSED = 470, 500


class Option(NamedTuple):
    parse: Callable[[str], Any]  # raises ValueError on a bad value
    values: str
    meaning: str


def _whole_number(word: str) -> int:
    number = float(word)  # callers may write 1000.0 or 1e3
    if not number.is_integer():
        raise ValueError(word)
    return int(number)


def _truth(word: str) -> bool:
    if word.lower() not in ("0", "1", "false", "true"):
        raise ValueError(word)
    return word.lower() in ("1", "true")


def _step(literal: Any, meaning: str) -> Option:
    choices = get_args(literal)

    def parse(word: str) -> str:
        return choices[choices.index(word.lower())]

    return Option(parse, "one of " + ", ".join(choices), meaning)


# All but `outlev` are arguments of `infimum.solve`, and have its defaults.
OPTIONS = {
    "gap": Option(float, "a number", "stop at this gap, relative to the objective"),
    "absolute_gap": Option(float, "a number", "or at this, in the objective's units"),
    "time_limit": Option(float, "a number", "in seconds"),
    "node_limit": Option(_whole_number, "a whole number", "the most nodes to examine"),
    "bounding": _step(Bounding, "how a box is bounded"),
    "branching": _step(Branching, "what is split"),
    "selection": _step(Selection, "which box comes next"),
    "tightening": _step(Tightening, "how a box is narrowed"),
    "tuned": Option(_truth, "0 or 1", "whether a dense quadratic model gets its own search"),
    "outlev": Option(_truth, "0 or 1", "whether to show progress"),
}


def is_called(arguments: list[str]) -> bool:
    """Whether the command line is one of this protocol's."""
    return SOLVE_FLAG in arguments or arguments == [LIST_FLAG]


def run(arguments: list[str]) -> None:
    """List the options, or else solve the model and write the answer.

    Raises:
        InputError: If an option is bad, the model's file is missing, or the answer cannot be
            written. No .sol file is left then.
    """
    from infimum.formats.ampl_solution import write_solution

    if LIST_FLAG in arguments:
        for name, option in OPTIONS.items():
            print(f"{name:<14}{option.meaning} ({option.values})")
        return
    words = [word for word in arguments if word != SOLVE_FLAG]
    if not words:
        raise InputError(f"expected a model, as in: infimum model.nl {SOLVE_FLAG}")
    stub = words[0].removesuffix(".nl")
    model, answer = Path(f"{stub}.nl"), Path(f"{stub}.sol")
    if not model.is_file():
        raise InputError(f"{model}: there is no such file")
    with saving(answer):
        answer.unlink(missing_ok=True)  # an earlier answer must never pass for this one
    options = _options(os.environ.get(OPTIONS_VARIABLE, "")) | _options(" ".join(words[1:]))

    header, reply = _solve(model, options)
    message = f"infimum {version('infimum')}: {reply.message}"
    with saving(answer):
        write_solution(answer, header, message, reply.code, reply.values, reply.bound)
    print(message)


def _options(text: str) -> dict[str, Any]:
    """Each is written `name=value` or `name value`, and a value may be quoted."""
    try:
        words = shlex.split(text.replace("=", " "))
    except ValueError:
        raise OptionError(f"the options have an unclosed quote: {excerpt(text)}") from None
    options = {}
    while words:
        written = words.pop(0)
        name = written.lower().replace("-", "_")
        if name not in OPTIONS:
            raise OptionError(f"unknown option {excerpt(written)}; {suggestion(name, OPTIONS)}")
        option, value = OPTIONS[name], words.pop(0) if words else ""
        try:
            options[name] = option.parse(value)
        except ValueError:
            raise OptionError(f"{name} must be {option.values}, not {excerpt(value)}") from None
    return options


class _Reply(NamedTuple):
    code: int
    message: str
    values: tuple[float, ...] = ()
    bound: float | None = None


def _solve(path: Path, options: dict[str, Any]) -> tuple["Header | None", _Reply]:
    from infimum.formats.ampl import parse_nl
    from infimum.formats.ampl_header import open_nl
    from infimum.formats.models import MAX_BYTES
    from infimum.formats.text import read_bytes

    header, progress = None, show_progress if options.pop("outlev", False) else None
    try:
        content = read_bytes(path, MAX_BYTES)
        header, _ = open_nl(content)
        model = parse_nl(content, path)
        with announce_compilation():
            return header, _reply_to(infimum.solve(model, progress=progress, **options))
    except OptionError:
        raise
    except InputError as error:
        return header, _Reply(REFUSED, f"the model is refused: {error}")


def _reply_to(result: "SolveResult") -> _Reply:
    lines = [outcome(result.status, result.reason, result.nodes, "node", result.seconds)]
    code, bound = CODES[result.status], result.bound if math.isfinite(result.bound) else None
    if result.objective is not None:
        lines.append(f"objective {result.objective:.10g}")
    elif result.status == "limit":
        code = LIMIT_WITHOUT_POINT
        lines.append("no feasible point was found")
    if bound is not None:
        lines.append(f"bound {bound:.10g}")
    return _Reply(code, "\n".join(lines), tuple((result.x or {}).values()), bound)
