"""The examples in the README and the manual, run as they stand."""

import doctest
import re
import shlex
import shutil
from importlib import import_module
from pathlib import Path

import pytest

import infimum

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", page.read_text(), re.S)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_examples_run_and_links_lead_somewhere(page, command, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    for code in blocks(page, "python"):
        exec(code, {})
    for line in "".join(blocks(page, "sh")).splitlines():
        if line.startswith("infimum "):
            assert command(*shlex.split(line, comments=True)[1:]).code == 0, line
    for target in re.findall(r"\]\((?!http)([^)#]+)", page.read_text()):
        assert (page.parent / target).exists(), target


@pytest.mark.parametrize("name", infimum.__all__)
def test_docstring_examples(name):
    assert not doctest.testmod(import_module(getattr(infimum, name).__module__)).failed


def test_the_manual_lists_the_catalog(command):
    manual = (ROOT / "docs/minimize.md").read_text()
    for row in command("methods", "--json").json:
        assert f"| {' | '.join(row.values())} |" in manual
        assert row["name"] in command("methods").out
