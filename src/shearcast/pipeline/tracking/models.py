"""Models in MLflow's format, each with the code and the list of libraries that it needs away from the study."""

import os
import re
import shutil
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from importlib import metadata
from pathlib import Path
from typing import Any, TextIO

import mlflow
import pandas as pd
from mlflow.exceptions import MlflowException
from mlflow.models import ModelSignature, infer_signature
from mlflow.types import ColSpec, Schema

from shearcast.core.errors import InputError
from shearcast.core.log import quiet
from shearcast.core.package import PACKAGE, SHIPPED, TEMPLATE
from shearcast.learn.storage import store
from shearcast.materials.mixes import tension
from shearcast.prediction.beams import predict
from shearcast.tables.beam_schema import BEAM
from shearcast.tables.files.reader import sheet_of
from shearcast.tables.mixes import MIX

LOADER = "shearcast.pipeline.tracking"
TABLES = {
    "shearcast": ("hybrid", "xgboost", "xgboost_monotone", "tension", "tension_composite"),
    "shearcast_tension": ("tension", "tension_composite"),
}
"""The models that take a user's own table, and the trained ones that each holds."""
OPTIONS = {"shearcast": {"level": "mean", "units": "si"}, "shearcast_tension": {"units": "si"}}
EXAMPLES = {
    "shearcast": {
        "id": "made up",
        "bw_mm": 300.0,
        "d_mm": 450.0,
        "a_mm": 1500.0,
        "As_mm2": 2450.0,
        "fc_MPa": 35.0,
    },
    "shearcast_tension": {"id": "made up", "w_c": 0.22, "sand_c": 1.1, "sf_c": 0.25, "straight_pct": 2.0},
}
NATIVE_NEEDS = {".ubj": ("xgboost-cpu", "xgboost"), ".skops": ("scikit-learn", "skops")}


class _Served:
    def __init__(self, model: store.StoredModel) -> None:
        self.model = model

    def predict(self, model_input: pd.DataFrame, params: dict[str, Any] | None = None) -> pd.DataFrame:
        return pd.DataFrame(
            self.model.predict(model_input).reshape(len(model_input), -1), columns=self.model.outputs
        )


class _Tables:
    def __init__(self, folder: Path) -> None:
        self.folder = folder

    def predict(self, model_input: Any, params: dict[str, Any] | None = None) -> pd.DataFrame:
        one_row = isinstance(model_input, dict) and all(
            getattr(each, "ndim", 0) == 0 and not isinstance(each, list) for each in model_input.values()
        )
        table = pd.DataFrame([model_input] if one_row else model_input)
        answer: Any = predict if self.folder.name == "shearcast" else tension
        try:
            with quiet():
                return answer(table, models=self.folder, **(params or {}))
        except InputError as error:
            raise MlflowException.invalid_parameter_value(str(error)) from None


def _cells(csv_input: TextIO, schema: object = None) -> pd.DataFrame:
    try:
        return sheet_of(csv_input.read().encode(), "the table", BEAM, MIX).cells.reset_index(drop=True)
    except InputError as error:
        raise MlflowException.invalid_parameter_value(str(error)) from None


def _load_pyfunc(data_path: str) -> _Served | _Tables:
    """MLflow loads logged models through this name in `LOADER`, so stored models depend on it."""
    folder = Path(data_path)
    if (server := sys.modules.get("mlflow.pyfunc.scoring_server")) and folder.name in TABLES:
        # MLflow's own reader would take #N/A for an empty cell, and 007 for 7, before the model saw them.
        vars(server)["parse_csv_input"] = _cells
    return _Served(store.load(folder)) if (folder / store.CARD).exists() else _Tables(folder)


@cache
def _requirements(native: str = "") -> list[str]:
    """At the versions that made the model. Shearcast is in no index, so its code goes with the model."""
    light = re.findall(r"^[\w-]+", (TEMPLATE / "requirements-predict.txt").read_text(encoding="utf-8"), re.M)
    pinned = []
    for name in ("mlflow", *light, *NATIVE_NEEDS.get(Path(native).suffix, ())):
        try:
            pinned.append(f"{name}=={metadata.version(name)}")
        except metadata.PackageNotFoundError:
            continue
    return pinned


def _link(source: str, target: str) -> None:
    try:
        os.link(source, target)
    except OSError:
        shutil.copyfile(source, target)


@contextmanager
def code_copy(beside: Path) -> Iterator[Path]:
    """One copy of the package, whose files all the logged models share where the disk allows it."""
    with tempfile.TemporaryDirectory(dir=beside) as scratch:

        def unneeded(folder: str, names: list[str]) -> list[str]:
            return [name for name in names if name == "__pycache__" or Path(folder, name) == SHIPPED]

        yield Path(shutil.copytree(PACKAGE, Path(scratch, PACKAGE.name), ignore=unneeded))


def _save(target: Path, code: Path, data: Path, **described: Any) -> None:
    with tempfile.TemporaryDirectory(dir=code.parent) as scratch:
        model, marker = Path(scratch, "model"), Path(scratch, code.name)
        marker.mkdir()
        mlflow.pyfunc.save_model(
            model, loader_module=LOADER, data_path=str(data), code_paths=[str(marker)], **described
        )
        shutil.copytree(code, model / "code" / code.name, copy_function=_link, dirs_exist_ok=True)
        shutil.rmtree(target, ignore_errors=True)
        target.parent.mkdir(parents=True, exist_ok=True)
        shutil.move(model, target)


def save_trained(folder: Path, target: Path, code: Path) -> None:
    """A model that takes the prepared inputs on its card."""
    card = store.read_card(folder)
    example = pd.DataFrame([card["example"]["input"]], dtype=float)
    answer = pd.DataFrame([card["example"]["output"]], columns=[output["name"] for output in card["outputs"]])
    inputs: list[Any] = [
        ColSpec("double", each["name"], required=not each.get("optional")) for each in card["inputs"]
    ]
    signature = ModelSignature(Schema(inputs), infer_signature(example, answer).outputs)
    needs = _requirements(card["file"])
    _save(target, code, folder, signature=signature, input_example=example, pip_requirements=needs)


def save_for_tables(name: str, models: Path, target: Path, code: Path) -> None:
    """Its signature leaves the inputs open: MLflow would drop, unread, every column that a signature does not list."""
    with tempfile.TemporaryDirectory(dir=code.parent) as scratch:
        data, example = Path(scratch, name), pd.DataFrame([EXAMPLES[name]])
        for part in TABLES[name]:
            shutil.copytree(models / part, data / part)
        answer = _Tables(data).predict(example).drop(columns=example.columns)
        found = infer_signature(None, answer, OPTIONS[name])
        signature = ModelSignature(None, found.outputs, found.params)
        about = {
            "input": "a table with the columns of docs/tables.md, under any headers that Shearcast can read"
        }
        _save(
            target,
            code,
            data,
            signature=signature,
            input_example=example,
            pip_requirements=_requirements(),
            metadata=about,
        )
