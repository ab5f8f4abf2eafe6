"""The `textbook` section of a config."""

from typing import Annotated

from pydantic import Field, PositiveFloat

from infimum.formats.schema import Schema, Selection


class FairDraw(Schema):
    """The contest with SCIP on models that did not guide our defaults."""

    models: Selection = None  # names from data/minlplib_wide.csv; all are those marked `benchmark`
    time_limit: PositiveFloat = 10  # in seconds, for each model and solver
    technique_time_limit: PositiveFloat = 2  # for each run with a technique turned off


class Proofs(Schema):
    """What it costs to write and to check proofs, on the models of the other contests."""

    time_limit: PositiveFloat = 30  # in seconds, for each search with or without a proof
    checking_time_limit: PositiveFloat = 120


class Benchmark(Schema):
    """The contest with SCIP on MINLPLib."""

    models: Selection  # names from data/minlplib.csv
    time_limit: PositiveFloat  # in seconds, for each model and solver
    fair_draw: FairDraw = FairDraw()
    proofs: Proofs = Proofs()
    # The numbers of variables at which the growth of time and memory is measured.
    scale: list[Annotated[int, Field(ge=2)]] = Field(default=[2000, 20_000], min_length=1)


class Settings(Schema):
    seeds: int = Field(ge=5)  # random instances behind each general statement
    benchmark: Benchmark
