"""The workflow's config: a few keys of its own, and one section per study."""

import pkgutil
from collections.abc import Mapping
from importlib import import_module
from typing import Any

from pydantic import Field, create_model, field_validator

import infimum.studies
from infimum.errors import blame, excerpt, suggestion
from infimum.formats.schema import Name, Schema


class Common(Schema):
    name: Name  # results go to results/<name>
    require_data: bool = False
    studies: list[str] | None = Field(default=None, min_length=1)  # None stands for all

    @field_validator("studies")
    @classmethod
    def _are_known(cls, studies: list[str] | None) -> list[str] | None:
        for name in set(studies or []) - set(study_names()):
            raise ValueError(f"unknown study {excerpt(name)}; {suggestion(name, study_names())}")
        return studies

    @field_validator("name")
    @classmethod
    def _spares_the_snapshot(cls, name: str) -> str:
        if name.lower() == "reference":
            raise ValueError("results/reference holds the snapshot; choose another name")
        return name


def study_names() -> list[str]:
    """The folders of `infimum.studies`."""
    return [found.name for found in pkgutil.iter_modules(infimum.studies.__path__) if found.ispkg]


def validate(config: Mapping[str, Any], origin: str) -> Any:
    """Check a config against `Common` and the `Settings` of each study."""
    sections: dict[str, Any] = {
        study: (import_module(f"infimum.studies.{study}.settings").Settings, ...)
        for study in study_names()
    }
    defaults: dict[str, Any] = {study: {} for study in sections}
    with blame(origin):
        return create_model("Config", __base__=Common, **sections).parse(defaults | dict(config))
