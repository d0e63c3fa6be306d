"""A model's folder: its native file, its ONNX file and its card."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Any
from zipfile import BadZipFile

import numpy as np
import pandas as pd

from shearcast.core.arrays import FloatArray, Notes
from shearcast.core.constants import OtherVersion
from shearcast.core.errors import InputError, shortened
from shearcast.core.files import sha256, write_json
from shearcast.core.package import SHIPPED
from shearcast.equations.scope import outside
from shearcast.learn.dataset import Dataset, Storable
from shearcast.learn.scoring.intervals import interval
from shearcast.learn.storage import checking
from shearcast.learn.storage.cards import (
    CARD,
    FIRST_HYBRID,
    FORMAT_VERSION,
    HYBRIDS,
    LOADERS,
    ONNX,
    STANDALONE,
    input_entries,
    read_card,
    training_entry,
)
from shearcast.learn.storage.graph import Graph
from shearcast.members.units import split_unit

if TYPE_CHECKING:
    from shearcast.learn.scoring.evaluate import Evaluation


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

    @property
    def optional(self) -> list[str]:
        return [entry["name"] for entry in self.card["inputs"] if entry.get("optional")]

    @property
    def is_older_hybrid(self) -> bool:
        """Whether it is a `hybrid` of another form than this release's, which only its ONNX files can work out."""
        return self.card["file"] in HYBRIDS and isinstance(self.native, Graph)

    @cached_property
    def standalone(self) -> Graph:
        return Graph(verified(self.folder / STANDALONE, self.card["standalone"]["sha256"]))

    def predict(self, X: pd.DataFrame) -> FloatArray:
        absent = {name: np.nan for name in self.optional if name not in X}
        return self.native.predict(X.assign(**absent)[self.inputs].astype(float))

    def bounds(self, predicted: FloatArray) -> tuple[FloatArray, FloatArray]:
        """The ends of the 90% interval."""
        low, high = (
            np.array([entry["interval"][end] for entry in self.card["outputs"]], dtype=float)
            for end in ("low", "high")
        )
        return predicted * low, predicted * high

    def with_interval(self, X: pd.DataFrame) -> tuple[FloatArray, ...]:
        """Values, lower ends and upper ends: from the card's factors, or from a model that gives all three."""
        predicted = self.predict(X)
        if "interval" in self.card["outputs"][0]:
            return predicted, *self.bounds(predicted)
        return tuple(predicted[:, end::3] for end in range(3))

    def out_of_range(self, X: pd.DataFrame) -> Notes:
        notes: Notes = {}
        for entry in self.card["inputs"]:
            values = X[entry["name"]].to_numpy(dtype=float)
            if entry["min"] is not None:
                # A fibre size is covered at 0, for none, and over the sizes that were tested.
                beyond = outside(entry["name"], values, entry["min"], entry["max"])
                notes |= {text: rows & ~((values == 0) & entry["zero"]) for text, rows in beyond.items()}
        return notes


def _exported(stored: StoredModel, model: Any, X: pd.DataFrame, expected: FloatArray) -> dict[str, Any]:
    """The card's entry on the ONNX file, which stays only if it gives the `expected` values."""
    from shearcast.learn.storage.export import as_onnx

    path = stored.folder / ONNX
    try:
        path.write_bytes(as_onnx(model, stored.inputs, len(stored.outputs), len(stored.optional)))
        why = checking.difference(expected, Graph(path).run({"X": X.to_numpy(dtype=float)})["Y"])
    except Exception as error:  # The converters and the runtime raise whatever they like.
        why = f"it could not be converted ({type(error).__name__}: {shortened(str(error))})"
    if why:
        return checking.withdrawn(path, stored.card["name"], why)
    return {"onnx": {"file": ONNX, "sha256": sha256(path), "input": "X", "output": "Y", "type": "float64"}}


def write(
    folder: Path,
    name: str,
    model: Any,
    card: dict[str, Any],
    example: pd.DataFrame,
    rows: pd.DataFrame | None = None,
) -> None:
    """Save `model`, and `card` with what every card has.

    Both files are loaded again and tried on training `rows`, and on random ones made of their cells.
    """
    folder.mkdir(parents=True)
    native = model.save(folder)
    head = {"format_version": FORMAT_VERSION, "name": name, "file": native.name, "sha256": sha256(native)}
    shown = {"input": example.iloc[0].to_dict(), "output": np.ravel(model.predict(example))}
    write_json(folder / CARD, head | card | {"example": shown})
    stored, X = load(folder), example if rows is None else rows.iloc[checking.some_rows(len(rows))]
    X = pd.concat([X, checking.shuffled(X)], ignore_index=True)[stored.inputs].astype(float)
    with np.errstate(all="ignore"):
        expected, again = (each.predict(X).reshape(len(X), -1) for each in (model, stored))
    if why := checking.difference(expected, again):
        raise InputError(f"{name} cannot be stored: once it was loaded again, {why}")
    write_json(folder / CARD, head | _exported(stored, model, X, expected) | card | {"example": shown})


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
    write(folder, name, learner, card, example, data.X)


def verified(path: Path, digest: str) -> Path:
    if not path.is_file() or sha256(path) != digest:
        raise InputError(f"{path}: missing or damaged, it does not match its card; run `dvc repro`")
    return path


def _graph(folder: Path, card: dict[str, Any]) -> Graph:
    if "onnx" not in card:
        raise InputError(
            f"{folder}: this model has another release's form, and no {ONNX}; retrain it with `dvc repro`"
        )
    return Graph(verified(folder / ONNX, card["onnx"]["sha256"]))


def load(folder: Path, quick: bool = False) -> StoredModel:
    """With `quick`, XGBoost runs from its ONNX file, which spares the second that importing it takes.

    Scripts that earlier releases exported call `load(folder).predict(X)` in this module, so neither may move.
    """
    card = read_card(folder)
    native = verified(folder / card["file"], card["sha256"])
    if card["file"] in (FIRST_HYBRID, ONNX) or (quick and card["file"].endswith(".ubj") and "onnx" in card):
        return StoredModel(folder, card, _graph(folder, card))
    module, kind = LOADERS[card["file"]]
    try:
        return StoredModel(folder, card, getattr(import_module(module), kind).load(native))
    except (ValueError, TypeError, KeyError, OSError, EOFError, BadZipFile) as error:
        if isinstance(error, OtherVersion) and card["file"] in HYBRIDS:
            return StoredModel(folder, card, _graph(folder, card))
        raise InputError(f"{native}: cannot be loaded ({error})") from None


def places(models: Path | None = None) -> list[Path]:
    """For trained models: `models`; else the study that holds the working folder, and then the package."""
    return (
        [models] if models else [*(study / "models" for study in (Path.cwd(), *Path.cwd().parents)), SHIPPED]
    )


def find(name: str, models: Path | None = None) -> Path | None:
    return next((folder / name for folder in places(models) if (folder / name / CARD).is_file()), None)


def located(name: str, models: Path | None = None) -> Path:
    if folder := find(name, models):
        held = read_card(folder)["name"]
        if held.partition("/")[0] != name and (SHIPPED / name).is_dir():
            raise InputError(f"{folder} holds the model {held}, and not {name}; `dvc repro` trains it again")
        return folder
    where = f"in {models}" if models else "in this folder's study"
    raise InputError(
        f"there is no trained {name} model {where}; run `dvc repro`, or name a folder with --models"
    )
