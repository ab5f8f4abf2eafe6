import json
import os
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest
from threadpoolctl import threadpool_limits

from infimum.cli.main import main
from infimum.problems.graph import Graph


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
