"""What a training is asked to do. The options, a settings file, Python and a study's entry all say it in this form."""

import re
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Annotated, Any, Literal, Self

import yaml
from pydantic import BeforeValidator, Field, model_validator

from shearcast.core.errors import InputError
from shearcast.core.params import Count, Section, Seed, Share, checked

NAME = r"^[A-Za-z][\w-]{0,39}$"
REPEATS, MOST_TRIALS = 3, 1000
Names = Annotated[list[str], BeforeValidator(lambda given: [given] if isinstance(given, str) else given)]


def check_name(name: str) -> None:
    if not re.fullmatch(NAME, name):
        raise InputError(f"{name!r} cannot name a model; use a letter and then letters, digits, - or _")


def _as_number(value: object) -> object:
    """YAML 1.1 takes 1e-3 for text."""
    try:
        return float(value) if isinstance(value, str) and "e" in value.lower() else value
    except ValueError:
        return value


Setting = Annotated[Any, BeforeValidator(_as_number)]
Bound = Annotated[int | float, BeforeValidator(_as_number)]


class Range(Section):
    """Of whole numbers, if both ends are written as such."""

    low: Bound
    high: Bound
    log: bool = False

    @model_validator(mode="after")
    def _ordered(self) -> Self:
        if self.low > self.high or (self.log and self.low <= 0):
            raise ValueError("low must not lie above high, and a log range must lie above 0")
        return self


class Entry(Section):
    """One learner."""

    estimator: Any = None
    """A class with its module, such as lightgbm.LGBMRegressor; from Python, an estimator itself."""
    settings: dict[str, Setting] = Field(default_factory=dict)
    search: dict[str, Range | Annotated[list[Setting], Field(min_length=1)]] = Field(default_factory=dict)
    corrects: str | None = None
    monotonic: bool | None = None
    most_rows: Annotated[int, Field(ge=100)] | None = None
    """Past this many training rows, it learns from a random subset."""


@cache
def built_in() -> dict[str, dict[str, Any]]:
    return yaml.safe_load(Path(__file__).with_name("learners.yaml").read_text(encoding="utf-8"))


def _entry(name: str, given: Any) -> Any:
    """What is said of a built-in learner is laid over its own entry. A setting that is given is not searched for."""
    if isinstance(given, str) or hasattr(given, "fit"):
        return {"estimator": given}
    if not isinstance(given := given or {}, Mapping) or given.get("estimator") is not None:
        return given
    if name not in built_in():
        raise ValueError(f"{name!r} names no estimator, and is none of {', '.join(built_in())}")
    usual, settings = built_in()[name], given.get("settings") or {}
    if not isinstance(settings, Mapping):
        return given
    search = {key: space for key, space in usual.get("search", {}).items() if key not in settings}
    return {**usual, "search": search, **given, "settings": {**usual.get("settings", {}), **settings}}


def _entries(given: Any) -> Any:
    if isinstance(given, str) or hasattr(given, "fit"):
        given = [given]
    if isinstance(given, list | tuple):
        pairs = [(one, None) if isinstance(one, str) else (type(one).__name__, one) for one in given]
        if len(given := dict(pairs)) < len(pairs):
            raise ValueError("two learners have one name")
    return {name: _entry(name, one) for name, one in given.items()} if isinstance(given, Mapping) else given


class Recipe(Section):
    input: Names = Field(default_factory=list)
    """Columns that are added to the usual inputs."""
    inputs: Names = Field(default_factory=list)
    """Columns that take the place of the usual inputs."""
    target: str | None = None
    group: str | None = None
    learners: Annotated[
        dict[Annotated[str, Field(pattern=NAME)], Entry], BeforeValidator(_entries), Field(min_length=1)
    ] = Field(default_factory=lambda: list(built_in()), validate_default=True)
    tune: Annotated[int, Field(ge=0, le=MOST_TRIALS, strict=True)] = 0
    corrects: str | None = None
    """The code whose correction is learned, by each learner that names no code itself."""
    monotonic: bool = False
    """Whether each learner is held monotonic that can be, unless it says otherwise itself."""
    signs: dict[str, Literal[-1, 0, 1]] = Field(default_factory=dict)
    """Which way the target may go as an input rises, for monotonic learners."""
    folds: Annotated[int, Field(ge=2, le=100)] = 5
    repeats: Annotated[Count, Field(le=100)] | None = None
    """How often the folds are dealt. By default three times, but once when tuning."""
    test_share: Share = 0.2
    seed: Seed = 0

    @property
    def dealings(self) -> int:
        return self.repeats or (1 if self.tune else REPEATS)

    def code_of(self, learner: str) -> str | None:
        entry = self.learners[learner]
        return entry.corrects if "corrects" in entry.model_fields_set else self.corrects


def recipe_of(file: Path | None = None, **options: Any) -> Recipe:
    """From a settings `file`, with `options` laid over it. An option that is None or empty is not given."""
    try:
        content = yaml.safe_load(file.read_bytes()) if file else None
    except (OSError, yaml.YAMLError) as error:
        raise InputError(f"{file}: cannot be read ({error})") from None
    if not isinstance(content := content or {}, dict):
        raise InputError(f"{file}: settings are written as NAME: VALUE, such as tune: 20")
    given = {name: value for name, value in options.items() if value is not None and value not in ((), [])}
    names, described = given.get("learners"), content.get("learners")
    if isinstance(names, list) and isinstance(described, dict) and all(isinstance(n, str) for n in names):
        given["learners"] = {name: described.get(name) for name in names}
    return checked(Recipe, content | given, "", file or Path("the settings"))
