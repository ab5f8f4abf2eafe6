import json
import os
import re
import shlex
import shutil
import signal
import subprocess
import sys
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from itertools import product
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest
from threadpoolctl import threadpool_limits

from infimum.algebra.expressions import apply, evaluate
from infimum.algebra.model import Model
from infimum.algebra.registry import NAMED
from infimum.cli.main import main
from infimum.formats.models import model_from
from infimum.problems.box_qp import BoxQP
from infimum.problems.graph import Graph
from infimum.problems.stqp import StQP
from infimum.workflow.layout import lay_out


@pytest.fixture(autouse=True, scope="session")
def _one_blas_thread():
    """Tests run side by side, and spinning BLAS threads would starve one another."""
    with threadpool_limits(1):
        yield


@pytest.fixture(scope="session")
def repository():
    return Path(__file__).parent.parent


@pytest.fixture(scope="session")
def third_party():
    """The folder of third-party data; tests that need it are skipped without."""
    folder = Path(os.environ.get("INFIMUM_DATA") or "missing")
    if not (folder / "dimacs").is_dir():
        pytest.skip("INFIMUM_DATA is not a folder with the third-party data")
    return folder


@pytest.fixture
def random_graph():
    def make(order, density, seed=0):
        linked = np.random.default_rng(seed).random((order, order)) < density
        return Graph.from_adjacency(np.triu(linked))

    return make


@pytest.fixture
def command(capsys):
    """Run `infimum ...` in this process."""

    def run(*arguments):
        with pytest.raises(SystemExit) as stop:
            main([str(argument) for argument in arguments])
        out, err = capsys.readouterr()
        result = json.loads(out) if "--json" in arguments and out else None
        return SimpleNamespace(code=stop.value.code, out=out, err=err, json=result)

    return run


class Manual:
    """Follows the code blocks of a page, in the current folder."""

    def __init__(self, repository, command):
        self.repository, self.command = repository, command

    def blocks(self, page, language):
        return re.findall(rf"```{language}\n(.*?)```", page.read_text(), re.S)

    def commands(self, page):
        lines = "".join(self.blocks(page, "sh")).splitlines()
        return [words for line in lines if (words := shlex.split(line, comments=True))]

    def run(self, *words, sources_in=Path()):
        """Run a module offline, and on a folder's own sources if it has any."""
        sources = sources_in / "src" if (sources_in / "src").is_dir() else self.repository / "src"
        environment = os.environ | {"INFIMUM_DATA": "nothing", "PYTHONPATH": str(sources.resolve())}
        done = subprocess.run([sys.executable, "-m", *words], env=environment, capture_output=True)
        assert done.returncode == 0, done.stderr.decode()
        return done.stdout.decode()

    def run_examples(self, page):
        """Run the Python blocks and the commands, the workflow only dry. Returns their number."""
        programs, commands, names = self.blocks(page, "python"), self.commands(page), {}
        for code in programs:
            exec(code, names)
        for program, *arguments in commands:
            if program == "snakemake":
                self.run("infimum", "reproduce", ".", *arguments, "--dry-run")
            elif program == "infimum" and arguments[0] == "reproduce":
                self.run(program, *arguments, "--dry-run")
            elif program == "infimum":
                assert self.command(*arguments).code == 0, arguments
        return len(programs) + len(commands)

    def copy_checkout(self, folder):
        shutil.copytree(self.repository / "src", folder / "src")
        lay_out(folder, self.repository)

    def write_files(self, page, sources_in=Path()):
        """Write each block to the path that its first line names."""
        for block in self.blocks(page, "python") + self.blocks(page, "yaml"):
            name = block.splitlines()[0].removeprefix("# ")
            path = sources_in / name if name.startswith("src/") else Path(name)
            assert not path.exists()
            path.parent.mkdir(exist_ok=True)
            path.write_text(block)


@pytest.fixture
def installed(repository, monkeypatch):
    """Let other programs find the `infimum` command, as in an activated environment."""
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=os.pathsep)
    monkeypatch.setenv("PYTHONPATH", str(repository / "src"), prepend=os.pathsep)


@pytest.fixture
def manual(repository, command, installed):
    return Manual(repository, command)


@pytest.fixture
def serve():
    """Serve a folder on the loopback interface; returns the base URL."""
    servers = []

    class Quiet(SimpleHTTPRequestHandler):
        def log_message(self, *_):
            pass

    def start(folder):
        server = ThreadingHTTPServer(("127.0.0.1", 0), partial(Quiet, directory=folder))
        threading.Thread(target=server.serve_forever, args=(0.02,), daemon=True).start()
        servers.append(server)
        return f"http://127.0.0.1:{server.server_port}"

    yield start
    for server in servers:
        server.shutdown()
        server.server_close()


@pytest.fixture
def damaged():
    """Seeded corruptions of a file's bytes: cut short, overwritten, spliced or repeated."""

    def versions(content, count=300):
        rng = np.random.default_rng(0)
        inserts = [
            b"-",
            b"9" * 30,
            b"\n",
            b"\0",
            b"\xff",
            b"nan",
            b"[",
            b"(",
            b'"',
            b": ",
            b"1e999",
        ]
        for _ in range(count):
            start, end = sorted(rng.integers(len(content), size=2))
            yield [
                content[:start],
                content[:start] + rng.bytes(1) + content[start + 1 :],
                content[:start] + content[end:],
                content[:end] + content[start:],
                content[:start] + inserts[rng.integers(len(inserts))] + content[start:],
            ][rng.integers(5)]

    return versions


@pytest.fixture
def model_of():
    """A model from its objective, its constraints and, by name, its variables' bounds."""

    def make(objective, *constraints, sense="minimize", **variables):
        bounds = {name: list(sides) for name, sides in variables.items()}
        return model_from({"variables": bounds, sense: objective, "subject_to": list(constraints)})

    return make


@pytest.fixture
def random_model():
    """Random expressions in three variables, on boxes that like to touch and cross 0."""

    def expression(rng, leaves, depth):
        if depth == 0 or rng.random() < 0.1:
            return leaves[rng.integers(len(leaves))]
        a, b = (expression(rng, leaves, depth - 1) for _ in range(2))
        c = round(rng.normal(), 1) or 1.0
        exponent = rng.choice([2, 2, 3, 4, -1, -2, 0.5, 1.5, -0.3])
        choices = [a + c * b, a - b + c, a + b, a * b, (a + c) * b, a / b, a**exponent, abs(a)]
        choices += [apply(name, c * a) for name, operator in NAMED.items() if operator.arity == 1]
        choices += [a * apply("log", a), (1 + a * a) ** (b / 2)]
        choices += [apply("min", a, b), apply("max", a, b, c), apply("atan2", a, b)]
        return choices[rng.integers(len(choices))]

    def make(seed, constraints=2, samples=60):
        """The model, and feasible points of it."""
        rng = np.random.default_rng(seed)
        while True:
            model = Model()
            ends = rng.choice([-3, -1, -0.4, 0, 0, 0.3, 1, 1, 2, 5], (3, 1))
            sides = np.sort(ends + [0, 1] * rng.choice([-2, -1, 0, 1e-6, 0.1, 1, 1, 4], (3, 1)))
            x = [model.variable(f"x{i}", *side) for i, side in enumerate(sides)]
            model.minimize(expression(rng, x, 3))
            bodies = [x[0] + 0.3 * x[1] - x[2], expression(rng, x, 2)][:constraints]
            shares = np.clip(rng.uniform(-0.1, 1.1, (samples, 3)), 0, 1)
            points = np.clip(sides[:, 0] + shares * np.diff(sides).T, *sides.T)
            values = np.array([evaluate([model.objective, *bodies], point) for point in points])
            kept = (np.abs(values) < 1e6).all(axis=1)
            if kept.sum() < 10:
                continue
            for body, column in zip(bodies, values[:, 1:].T, strict=True):
                limit = np.quantile(column[kept], 0.7)
                model.subject_to(body <= limit + 1e-9 * (1 + abs(limit)))
                kept &= column <= limit
            return model, points[kept]

    return make


def _awkward_matrix(rng, size):
    """Symmetric, and by turns dense, sparse, convex, or full of ties."""
    matrix = [
        rng.normal(size=(size, size)),
        rng.normal(size=(size, size)) * (rng.random((size, size)) < 0.3),
        (root := rng.normal(size=(size, size - 1))) @ root.T,
        rng.integers(-1, 2, (size, size)) + np.eye(size),
    ][rng.integers(4)]
    return (matrix + matrix.T) * 10.0 ** rng.integers(-1, 3)


@pytest.fixture
def random_box_qp():
    """A problem and its minimum, from the stationary point of every face."""

    def make(seed, size=5):
        rng = np.random.default_rng(seed)
        lower = rng.choice([-2, -0.3, 0, 0, 1], size)
        sides = np.column_stack([lower, lower + rng.choice([0, 0.1, 1, 1, 1, 1, 3, 3], size)])
        problem, least = BoxQP(_awkward_matrix(rng, size + 1), sides), np.inf
        for face in map(np.array, product(range(3), repeat=size)):
            inside, x = face == 2, sides[range(size), face % 2] * (face < 2)
            rows = problem.matrix[1:][inside]
            x[inside] = np.linalg.lstsq(rows[:, 1:][:, inside], -rows @ np.append(1, x))[0]
            least = min(least, problem.value(x.clip(*sides.T)))
        return problem, least

    return make


@pytest.fixture
def random_stqp():
    """A problem and its minimum, from the stationary point of every face."""

    def make(seed, size=7):
        problem, least = StQP(_awkward_matrix(np.random.default_rng(seed), size)), np.inf
        for face in map(np.array, list(product([False, True], repeat=size))[1:]):
            system = np.pad(problem.matrix[np.ix_(face, face)], (0, 1), constant_values=1)
            system[-1, -1], y = 0, np.zeros(size)
            y[face] = np.linalg.lstsq(system, np.eye(len(system))[-1])[0][:-1].clip(0)
            least = min(least, problem.value(y / y.sum()) if y.any() else np.inf)
        return problem, least

    return make


@pytest.fixture
def ctrl_c_enabled():
    """A shell starts its background jobs with Ctrl-C ignored."""
    inherited = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, inherited)
