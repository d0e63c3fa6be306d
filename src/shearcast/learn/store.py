"""A model's folder: its native file, and a card that says what it is and how far to trust it."""

from collections.abc import Callable
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from shearcast.arrays import FloatArray, Notes
from shearcast.equations.scope import outside
from shearcast.errors import InputError
from shearcast.files import read_json, sha256, write_json
from shearcast.learn.dataset import Dataset, Storable
from shearcast.learn.intervals import interval
from shearcast.tables.schema import has_assumed_inputs
from shearcast.tables.units import split_unit

if TYPE_CHECKING:
    from shearcast.learn.evaluate import Evaluation

FORMAT_VERSION = 1
CARD = "card.json"
LOADERS = {
    "model.ubj": ("boosted", "Boosted"),
    "model.skops": ("regressor", "Regressor"),
    "model.npz": ("network", "Network"),
}
"""Module and class for each native file; only the one that is needed gets imported."""


@dataclass(frozen=True)
class StoredModel:
    folder: Path
    card: dict[str, Any]
    native: Any

    @property
    def inputs(self) -> list[str]:
        return [entry["name"] for entry in self.card["inputs"]]

    @property
    def outputs(self) -> list[str]:
        return [entry["name"] for entry in self.card["outputs"]]

    def predict(self, X: pd.DataFrame) -> FloatArray:
        return self.native.predict(X[self.inputs].astype(float))

    def bounds(self, predicted: FloatArray) -> tuple[FloatArray, FloatArray]:
        """The ends of the 90% interval."""
        low, high = (
            np.array([entry["interval"][end] for entry in self.card["outputs"]], dtype=float)
            for end in ("low", "high")
        )
        return predicted * low, predicted * high

    def out_of_range(self, X: pd.DataFrame) -> Notes:
        notes: Notes = {}
        for entry in self.card["inputs"]:
            values = X[entry["name"]].to_numpy(dtype=float)
            if entry["min"] is not None:
                # A fibre size is covered at 0, for none, and over the sizes that were tested.
                beyond = outside(entry["name"], values, entry["min"], entry["max"])
                notes |= {text: rows & ~((values == 0) & entry["zero"]) for text, rows in beyond.items()}
        return notes


def _input_entry(values: pd.Series) -> dict[str, Any]:
    optional = str(values.name).endswith("_mm") and (values == 0).any() and (values > 0).any()
    covered = values[values > 0] if optional else values
    name = str(values.name)
    return {
        "name": name,
        "unit": split_unit(name)[1],
        "min": covered.min(),
        "max": covered.max(),
        "zero": optional,
    }


def save(
    folder: Path, name: str, evaluation: "Evaluation[Any]", data: Dataset, credits: dict[str, str]
) -> None:
    learner: Storable = evaluation.final
    folder.mkdir(parents=True)
    native = learner.save(folder)
    view: Callable[[int], Evaluation[Any]] = evaluation.output if data.y.ndim > 1 else lambda _: evaluation
    outputs = [
        {
            "name": column.replace("V_test", "V"),
            "unit": split_unit(column)[1],
            "interval": interval(view(position).y, view(position).unseen, data.groups),
            "scores": view(position).scores(),
        }
        for position, column in enumerate(data.targets)
    ]
    example = data.X.fillna(data.X.median()).fillna(0).iloc[[0]]
    card = {
        "format_version": FORMAT_VERSION,
        "name": name,
        "file": native.name,
        "sha256": sha256(native),
        "settings": learner.settings(),
        "inputs": [_input_entry(data.X[column]) for column in data.X],
        "outputs": outputs,
        "training_data": {
            "database": data.name,
            "digest": data.digest,
            "rows": len(data),
            "rows_with_assumed_cells": int(has_assumed_inputs(data.rows).sum()),
            "programmes": data.groups.nunique(),
            "credit": {source: credits[source] for source in data.rows["source"].unique()},
        },
        "example": {"input": example.iloc[0].to_dict(), "output": np.ravel(learner.predict(example))},
    }
    write_json(folder / CARD, card)


def read_card(folder: Path) -> dict[str, Any]:
    try:
        card = read_json(folder / CARD)
        version = card["format_version"]
    except (OSError, ValueError, KeyError, TypeError) as error:
        raise InputError(f"{folder / CARD}: not a readable model card ({error}); run `dvc repro`") from None
    if version != FORMAT_VERSION:
        raise InputError(f"{folder / CARD}: format version {version} is not known here; upgrade Shearcast")
    if lacking := [key for key in ("file", "sha256", "inputs", "outputs") if key not in card]:
        raise InputError(f"{folder / CARD}: damaged, it lacks {', '.join(lacking)}; run `dvc repro`")
    return card


def load(folder: Path) -> StoredModel:
    card = read_card(folder)
    native = folder / str(card["file"])
    if card["file"] not in LOADERS or not native.is_file() or sha256(native) != card["sha256"]:
        raise InputError(f"{native}: missing or damaged, it does not match its card; run `dvc repro`")
    module, kind = LOADERS[card["file"]]
    try:
        return StoredModel(
            folder, card, getattr(import_module(f"shearcast.learn.{module}"), kind).load(native)
        )
    except (ValueError, TypeError, KeyError) as error:
        raise InputError(f"{native}: cannot be loaded ({error})") from None


def find(name: str, models: Path | None = None) -> Path | None:
    """A trained model's folder: in `models`, else in the study that holds the working folder or this code."""
    studies = (Path.cwd(), *Path.cwd().parents, Path(__file__).parents[3])
    candidates = [models] if models else [study / "models" for study in studies]
    return next((folder / name for folder in candidates if (folder / name / CARD).is_file()), None)
