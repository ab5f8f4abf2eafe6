"""The `branch_and_lift` section of a config."""

from typing import Any

from pydantic import Field, PositiveFloat, PositiveInt, field_validator

from infimum.formats.schema import Schema
from infimum.formats.variational import variational_from


class Settings(Schema):
    case_study: dict[str, Any]  # as in a file for `infimum lift`
    tolerances: list[PositiveFloat] = Field(min_length=2)
    rhos: list[PositiveFloat]
    iteration_limit: PositiveInt  # of each run in the comparison of variants
    cells: list[PositiveInt] = Field(min_length=1)  # of the piecewise-constant discretisations
    sdp_cells: list[PositiveInt] = Field(min_length=1)  # of those solved by the SDP
    node_limit: PositiveInt  # of branch and bound on each of them

    @field_validator("case_study")
    @classmethod
    def _has_kernels(cls, document: dict[str, Any]) -> dict[str, Any]:
        if not hasattr(variational_from(document), "add"):
            raise ValueError("the case study needs kernels")
        return document
