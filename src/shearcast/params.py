"""The sections of params.yaml, checked before a stage starts."""

from pathlib import Path
from typing import Annotated, Literal, TypeVar

import yaml
from pydantic import AfterValidator, BaseModel, ConfigDict, Field, ValidationError

from shearcast.errors import InputError

PARAMS = Path("params.yaml")


def _ordered(span: tuple[float, float]) -> tuple[float, float]:
    if not 0 <= span[0] <= span[1]:
        raise ValueError("a range is [low, high], with 0 <= low <= high")
    return span


def _positive(span: tuple[float, float]) -> tuple[float, float]:
    if span[0] <= 0:
        raise ValueError("this range must lie above 0")
    return span


Count = Annotated[int, Field(ge=1)]
Folds = Annotated[int, Field(ge=2)]
Seed = Annotated[int, Field(ge=0, lt=2**31)]
Share = Annotated[float, Field(gt=0, lt=1)]
Positive = Annotated[float, Field(gt=0)]
Span = Annotated[tuple[float, float], AfterValidator(_ordered)]
PositiveSpan = Annotated[Span, AfterValidator(_positive)]
DatabaseName = Literal["uhpc", "rc", "deep", "tension"]


class Section(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)


class ListedTable(Section):
    path: Path
    database: DatabaseName
    replace: bool = False
    credit: str = ""


class Ingest(Section):
    tables: dict[Annotated[str, Field(pattern=r"^[A-Za-z][\w-]*$")], ListedTable]


class Unseen(Section):
    folds: Folds
    repeats: Count
    seed: Seed

    def as_params(self) -> dict[str, int]:
        return {f"unseen_{name}": value for name, value in self}


class Holdout(Section):
    seed: Seed
    test_share: Share


class Xgboost(Holdout):
    folds: Folds
    trials: Count
    other_splits: Folds


class Suite(Holdout):
    folds: Folds
    learners: Literal["all"] | Annotated[list[str], Field(min_length=1)]


class Training(Section):
    learning_rate: Positive
    min_epochs: Count = 1
    max_epochs: Count
    patience: Count
    folds: Folds


class Tension(Holdout):
    presets: Annotated[
        dict[Annotated[str, Field(pattern=r"^\w+$")], tuple[Count, Count]], Field(min_length=1)
    ]
    training: Training


class Search(Section):
    trials: Count
    width: Annotated[tuple[Count, Count], AfterValidator(_ordered)]
    epochs: Annotated[tuple[Count, Count], AfterValidator(_ordered)]


class Nonprestressed(Holdout):
    bootstrap: Folds


class RcCodes(Section):
    specimen: str | None
    fy_MPa: Positive


class Explain(Section):
    seed: Seed
    rows: Folds
    background: Count


class GirderRanges(Section):
    h_mm: PositiveSpan
    Act_mm2: PositiveSpan
    bw_mm: PositiveSpan
    a_d: PositiveSpan
    fc_MPa: PositiveSpan
    Aps_mm2: PositiveSpan
    rho_s_pct: Span
    transition_mm: Span
    fibre_index_pct: PositiveSpan


class Simulate(Section):
    seed: Seed
    count: Folds
    fpe_MPa: Positive
    ranges: GirderRanges


Loaded = TypeVar("Loaded", bound=Section)


def load(kind: type[Loaded], key: str, path: Path = PARAMS) -> Loaded:
    try:
        content = yaml.safe_load(path.read_bytes())
    except (OSError, yaml.YAMLError) as error:
        raise InputError(f"{path}: cannot be read ({error})") from None
    if not isinstance(content, dict) or key not in content:
        raise InputError(f"{path}: the section {key} is missing")
    try:
        return kind.model_validate(content[key])
    except ValidationError as error:
        first = error.errors()[0]
        raise InputError(f"{path}, {'.'.join(map(str, (key, *first['loc'])))}: {first['msg']}") from None
