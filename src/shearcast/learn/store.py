"""A model's folder: its native file, and a card that says what it is and how far to trust it."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Any
from zipfile import BadZipFile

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
CARD, ONNX = "card.json", "model.onnx"
SHIPPED = Path(__file__).parent.parent / "models"
LOADERS = {
    "model.ubj": ("boosted", "Boosted"),
    "model.skops": ("regressor", "Regressor"),
    "model.npz": ("network", "Network"),
    "hybrid.npz": ("hybrid", "Hybrid"),
    "composite.npz": ("composite", "Composite"),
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


def input_entries(X: pd.DataFrame) -> list[dict[str, Any]]:
    return [_input_entry(X[column]) for column in X]


def training_entry(data: Dataset, credits: dict[str, str]) -> dict[str, Any]:
    return {
        "database": data.name,
        "digest": data.digest,
        "rows": len(data),
        "rows_with_assumed_cells": int(has_assumed_inputs(data.rows).sum()),
        "programmes": data.groups.nunique(),
        "credit": {source: credits[source] for source in data.rows["source"].unique()},
    }


def training_entries(card: dict[str, Any]) -> list[dict[str, Any]]:
    """A card has one entry, or one for each database."""
    data = card["training_data"]
    return [data] if "digest" in data else list(data.values())


def write(folder: Path, name: str, model: Any, card: dict[str, Any], example: pd.DataFrame) -> None:
    """Save `model`, and `card` with what every card has."""
    from shearcast.learn.export import write_onnx

    folder.mkdir(parents=True)
    native = model.save(folder)
    graph = write_onnx(
        model, [entry["name"] for entry in card["inputs"]], len(card["outputs"]), folder / ONNX
    )
    head = {"format_version": FORMAT_VERSION, "name": name, "file": native.name, "sha256": sha256(native)}
    head["onnx"] = {"file": ONNX, "sha256": sha256(graph), "input": "X", "output": "Y", "type": "float64"}
    shown = {"input": example.iloc[0].to_dict(), "output": np.ravel(model.predict(example))}
    write_json(folder / CARD, head | card | {"example": shown})


def save(
    folder: Path, name: str, evaluation: "Evaluation[Any]", data: Dataset, credits: dict[str, str]
) -> None:
    """For a learner whose interval comes from its errors on unseen programmes."""
    learner: Storable = evaluation.final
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
        "settings": learner.settings(),
        "inputs": input_entries(data.X),
        "outputs": outputs,
        "training_data": training_entry(data, credits),
    }
    write(folder, name, learner, card, example)


def _soundness(card: dict[str, Any]) -> Iterator[tuple[str, bool]]:
    def entries(part: str, *keys: str) -> bool:
        listed = card.get(part)
        return (
            isinstance(listed, list)
            and bool(listed)
            and all(isinstance(each, dict) and each.keys() >= set(keys) for each in listed)
        )

    yield "file", str(card.get("file")) in LOADERS
    yield "sha256", isinstance(card.get("sha256"), str)
    yield "name", isinstance(card.get("name"), str)
    yield "inputs", entries("inputs", "name", "min", "max", "zero")
    yield "outputs", entries("outputs", "name", *(() if "scores" in card else ("interval", "scores")))
    yield "onnx", "onnx" not in card or (isinstance(card["onnx"], dict) and "sha256" in card["onnx"])
    yield "tested_ranges", card["file"] != "hybrid.npz" or isinstance(card.get("tested_ranges"), dict)


def read_card(folder: Path) -> dict[str, Any]:
    try:
        card = read_json(folder / CARD)
        version = card["format_version"]
    except (OSError, ValueError, KeyError, TypeError) as error:
        raise InputError(f"{folder / CARD}: not a readable model card ({error}); run `dvc repro`") from None
    if version != FORMAT_VERSION:
        raise InputError(f"{folder / CARD}: format version {version} is not known here; upgrade Shearcast")
    if damage := next((part for part, is_sound in _soundness(card) if not is_sound), None):
        raise InputError(f"{folder / CARD}: damaged, its {damage} cannot be used; run `dvc repro`")
    return card


def _verified(path: Path, digest: str) -> Path:
    if not path.is_file() or sha256(path) != digest:
        raise InputError(f"{path}: missing or damaged, it does not match its card; run `dvc repro`")
    return path


class _Session:
    """An ONNX file as a native model."""

    def __init__(self, path: Path) -> None:
        import onnxruntime

        onnxruntime.disable_telemetry_events()
        self.session = onnxruntime.InferenceSession(path.read_bytes(), providers=["CPUExecutionProvider"])

    def predict(self, X: pd.DataFrame) -> FloatArray:
        return self.session.run(None, {"X": X.to_numpy(dtype=float)})[0][:, 0]


def load(folder: Path, quick: bool = False) -> StoredModel:
    """With `quick`, XGBoost runs from its ONNX file, which spares the second that importing it takes."""
    card = read_card(folder)
    native = _verified(folder / card["file"], card["sha256"])
    if quick and card["file"] == "model.ubj" and "onnx" in card:
        return StoredModel(folder, card, _Session(_verified(folder / ONNX, card["onnx"]["sha256"])))
    module, kind = LOADERS[card["file"]]
    try:
        return StoredModel(
            folder, card, getattr(import_module(f"shearcast.learn.{module}"), kind).load(native)
        )
    except (ValueError, TypeError, KeyError, OSError, EOFError, BadZipFile) as error:
        raise InputError(f"{native}: cannot be loaded ({error})") from None


def find(name: str, models: Path | None = None) -> Path | None:
    """A trained model's folder: in `models`; else in the study that holds the working folder, or in the package."""
    candidates = (
        [models] if models else [*(study / "models" for study in (Path.cwd(), *Path.cwd().parents)), SHIPPED]
    )
    return next((folder / name for folder in candidates if (folder / name / CARD).is_file()), None)
