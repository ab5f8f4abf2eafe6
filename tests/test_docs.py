"""The examples in the README and the manual, run as they stand."""

import doctest
import re
import shutil
from importlib import import_module
from pathlib import Path

import pandas as pd
import pytest

import infimum
from infimum.formats.yaml_files import read_yaml
from infimum.workflow.sources import module_of

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


@pytest.mark.slow
@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_examples_run(page, manual, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    if page.name != "extending.md":  # which has a test of its own
        manual.run_examples(page)


def anchors(page):
    """The names that GitHub gives to a page's headings."""
    prose = re.sub(r"^```.*?^```", "", page.read_text(), flags=re.M | re.S)
    headings = re.findall(r"^#+ (.*)", prose, re.M)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", [*PAGES, ROOT / "data/README.md"], ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for file, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text()):
        target = page.parent / file if file else page
        assert target.exists(), file
        assert not anchor or anchor in anchors(target), f"{file}#{anchor}"


@pytest.mark.slow
def test_following_the_page_on_extending(manual, tmp_path, monkeypatch):
    page = ROOT / "docs/extending.md"
    manual.copy_checkout(tmp_path)
    monkeypatch.chdir(tmp_path)
    manual.write_files(page)
    printed = "".join(manual.run(*words) for words in manual.commands(page))
    assert "\nfriends," in Path("results/mine/stqp/table_a1.csv").read_text()
    assert ",reproduced," in Path("results/trial/claims.csv").read_text()
    assert "The check passed" in printed and Path("results/trial/report.pdf").exists()
    assert "optimal" in printed and "-15.99999" in printed
    contract = shutil.copy(ROOT / "tests/algebra/test_operators.py", ".")
    assert "passed" in manual.run("pytest", contract, "-k", "softplus")


WITH_EXAMPLES = [
    module_of(path) for path in sorted(ROOT.glob("src/**/*.py")) if ">>> " in path.read_text()
]


@pytest.mark.slow
@pytest.mark.parametrize("module", WITH_EXAMPLES)
def test_docstring_examples(module, monkeypatch):
    monkeypatch.chdir(ROOT)  # examples may read the files in examples/
    result = doctest.testmod(import_module(module))
    assert result.attempted and not result.failed


@pytest.mark.parametrize("name", sorted(set(infimum.__all__) - {"InputError"}))
def test_each_public_name_has_an_example(name):
    assert ">>> " in getattr(infimum, name).__doc__


def test_every_table_and_figure_has_a_caption():
    rules = "".join(path.read_text() for path in ROOT.glob("rules/*.smk"))
    captions = read_yaml(ROOT / "paper/captions.yaml")
    for study, names in re.findall(r'\*\*(?:tables|figures)\("(\w+)", (.*)\)', rules):
        if study in captions:  # a new study may go without
            assert set(re.findall(r"\w+", names)) <= captions[study].keys()


@pytest.mark.slow
def test_the_manual_lists_the_catalog(command):
    manual = (ROOT / "docs/catalog.md").read_text()
    for row in command("methods", "--json").json:
        assert f"| {' | '.join(row.values())} |" in manual
        assert row["name"] in command("methods").out


def test_the_readme_scoreboard_is_the_snapshots():
    claims = pd.read_csv(ROOT / "results/reference/claims.csv").query("basis != 'ours'")
    verdicts = ["reproduced", "differs", "inconclusive", "not_comparable"]
    counts = pd.crosstab(claims["study"], claims["verdict"]).reindex(columns=verdicts, fill_value=0)
    rows = re.findall(r"^\| `(\w+)` \| [^|]* \| ([\d |]+) \|$", PAGES[0].read_text(), re.M)
    shown = {study: [int(count) for count in cells.split("|")] for study, cells in rows}
    assert shown == {study: row.tolist() for study, row in counts.iterrows()}
