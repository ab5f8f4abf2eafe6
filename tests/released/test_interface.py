"""Programs and commands written against a release keep working."""

import dataclasses
import inspect
import shutil
import typing
from functools import reduce
from importlib import import_module
from pathlib import Path

import pytest
import typer.main

from infimum.catalog import method
from infimum.cli.main import app
from infimum.formats.yaml_files import read_yaml

RELEASED = Path(__file__).parent
INTERFACES = [read_yaml(path) for path in sorted(RELEASED.glob("version_*/interface.yaml"))]
PAGES = [page for page in sorted(RELEASED.glob("version_*/*.md")) if page.name != "extending.md"]


def entries(section):
    return [entry for interface in INTERFACES for entry in interface[section].items()]


def imported(name):
    module, attributes = name.split(":")
    return reduce(getattr, attributes.split("."), import_module(module))


@pytest.mark.parametrize(("name", "released"), entries("parameters"))
def test_parameters_keep_their_names_and_places(name, released):
    today = inspect.signature(imported(name)).parameters
    positional = [key for key, p in today.items() if p.kind != p.KEYWORD_ONLY]
    assert set(released) <= today.keys()
    assert all(old == new for old, new in zip(released, positional, strict=False))
    for added in today.keys() - set(released):
        assert today[added].default is not inspect.Parameter.empty


@pytest.mark.parametrize(("name", "released"), entries("result fields"))
def test_results_keep_their_fields(name, released):
    result = typing.get_type_hints(imported(name))["return"]
    assert set(released) <= {field.name for field in dataclasses.fields(result)} | set(dir(result))


@pytest.mark.parametrize(("name", "released"), entries("flags"))
def test_commands_keep_their_flags(name, released):
    options = typer.main.get_command(app).commands[name].params
    today = {flag for option in options for flag in (*option.opts, *option.secondary_opts)}
    assert set(released) <= today


def test_the_catalog_keeps_its_methods():
    for interface in INTERFACES:
        assert all(callable(method(name)) for name in interface["methods"])


@pytest.mark.slow
@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_the_released_examples_run(page, manual, tmp_path, monkeypatch):
    shutil.copytree(page.parent / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    assert manual.run_examples(page) > 0
