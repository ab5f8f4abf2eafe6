"""The `stqp` section of a config."""

from typing import Annotated, Literal

from pydantic import Field, PositiveFloat, PositiveInt

from infimum.formats.schema import Name, Schema, Selection


class OwnGraph(Schema):
    file: str
    best_known: PositiveInt | None = None


class Variant(Schema):
    """Another reading of the paper: any fields of `SearchOptions` and `FilterOptions`."""

    starts: Literal["signed", "nonnegative", "gaussian"] | None = None
    epsilon: PositiveFloat | None = None
    rho: Annotated[float, Field(ge=1)] | None = None
    max_step: PositiveFloat | None = None
    accelerate: bool | None = None
    penalty: PositiveFloat | None = None
    distance_share: PositiveFloat | None = None
    reference: Literal["mean", "median", "best"] | None = None
    squared_distances: bool | None = None
    features: Literal["sphere", "raw", "magnitudes"] | None = None


class Experiment(Schema):
    """What is run on each graph."""

    seeds: PositiveInt
    starts: int = Field(gt=70)  # M, which must exceed the training size N
    gammas: list[PositiveFloat]
    variants: dict[str, Variant]
    variant_seeds: PositiveInt
    variant_max_vertices: PositiveInt


class Benchmark(Schema):
    graphs: list[Name]
    starts: PositiveInt
    tabu_seconds: PositiveFloat  # on each graph of the study


class Settings(Experiment):
    graphs: Selection
    own_graphs: dict[Name, OwnGraph] = Field(default_factory=dict)
    benchmark: Benchmark

    def experiment(self) -> dict[str, object]:
        return self.model_dump(include=set(Experiment.model_fields), exclude_none=True)
