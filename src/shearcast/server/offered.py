"""The user's own models, which the page shows beside the usual ones, and the fields that they add to its form."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Self

from shearcast.core.errors import InputError, shortened
from shearcast.core.log import log
from shearcast.equations.equation import Options
from shearcast.learn.training.model import Learned
from shearcast.members.beams import USER
from shearcast.models import registry
from shearcast.models.protocol import Choice, Model
from shearcast.prediction.own_models import has_other_target
from shearcast.prediction.result import rows_predictor
from shearcast.tables.form_fields import BEAM_FIELDS, Field
from shearcast.tables.table import Table, one_row
from shearcast.tables.user_columns import columns_of, for_models

GROUP = "Your own columns"


def _entry(model: Model, name: str) -> Mapping[str, Any]:
    """What a trained model's card says of an input."""
    entries = model.card["inputs"] if isinstance(model, Learned) else ()
    return next((entry for entry in entries if entry["name"] == name), {})


def tested_range(model: Model, name: str) -> tuple[float, float] | None:
    """Of a column of numbers."""
    entry = _entry(model, name)
    return (entry["min"], entry["max"]) if entry and "codes" not in entry else None


def _check(model: Model, others: Sequence[Model]) -> None:
    if has_other_target(model):
        raise InputError(
            f"{model.name} gives {model.target}, and the page shows shear strengths; use `predict`"
        )
    registry.named([*others, model], None)
    columns_of(*others, model)


@dataclass(frozen=True)
class Offered:
    folder: Path | None = None
    """Of the trained models."""
    models: tuple[Model, ...] = ()
    named: tuple[str, ...] = ()
    """Those that `--model` named. They come first, and answer unless a request names others."""

    @classmethod
    def of(cls, choices: Sequence[Choice], folder: Path | None) -> Self:
        """The models that are named, and then those that `shearcast models` lists as the user's own."""
        models: list[Model] = []
        for model in registry.named(choices, folder):
            _check(model, models)
            models.append(model)
        named = tuple(model.name for model in models)
        for name, place in registry.own_folders(folder).items():
            if name in (*registry.MODELS, *registry.LEARNED, "tension"):
                continue
            try:
                if (
                    not isinstance(model := registry.in_folder(place), registry.Trained)
                    and model not in models
                ):
                    _check(model, [*registry.unasked(folder), *models])
                    models.append(model)
            except InputError as error:
                log.warning("the model in %s is not shown: %s", place, error)
        return cls(folder, tuple(models), named)

    def asked(self, names: Sequence[str] | None) -> list[Model]:
        by_name = {model.name: model for model in self.models}
        if unknown := [name for name in names or () if name not in by_name]:
            raise InputError(
                f"there is no model {shortened(unknown[0])!r} of your own here; name it with `shearcast serve --model`"
            )
        return [by_name[name] for name in (self.named if names is None else names)]

    def _field(self, name: str) -> Field:
        """As text, since the header holds the unit, and the table's reader is to read the cell."""
        takers = [model for model in self.models if name in columns_of(model)]
        choices = tuple(
            dict.fromkeys(code for model in takers for code in _entry(model, name).get("codes", ()))
        )
        hint = f"for {', '.join(model.name for model in takers)}"
        if len(takers) == 1 and (tested := tested_range(takers[0], name)):
            hint += "; tested from {:.4g} to {:.4g}".format(*tested)
        return Field(USER + name, name, GROUP, hint=hint, choices=choices)

    @property
    def fields(self) -> tuple[Field, ...]:
        """Of the form for one beam. A model may take a column that is on it already."""
        usual = [field.name for field in BEAM_FIELDS]
        return (*(self._field(name) for name in columns_of(*self.models) if name not in usual), *BEAM_FIELDS)


def typed_beam(values: Mapping[str, object], models: Sequence[Model]) -> Table:
    """A name may have `USER` before it, which keeps a column of the user's own apart from a route's parameters."""
    cells = {name.removeprefix(USER): value for name, value in values.items()}
    table = one_row(cells, user_columns=columns_of(*models))
    if problems := list(for_models(table, models).problems.itertuples()):
        raise InputError("; ".join(f"{problem.column}: {problem.cause}" for problem in problems))
    return table


def beside_the_usual(
    models: Sequence[Model], table: Table, options: Options, folder: Path | None
) -> list[Choice]:
    """These, and the models that would answer for the table unasked. None of the user's own has a design level."""
    if not models or options.level == "design":
        return []
    usual = rows_predictor(table, table.sound, (), options, folder).models if len(table.sound) else []
    return [*models, *usual]
