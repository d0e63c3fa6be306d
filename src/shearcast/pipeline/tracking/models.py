"""Models in MLflow's format, each with the code and the list of libraries that it needs away from the study."""

import os
import re
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from importlib import metadata
from pathlib import Path
from typing import Any

import mlflow
import pandas as pd
from mlflow.exceptions import MlflowException
from mlflow.models import ModelSignature, infer_signature
from mlflow.types import ColSpec, Schema

from shearcast.core.log import quiet
from shearcast.core.package import PACKAGE, SHIPPED, TEMPLATE
from shearcast.learn.storage import store
from shearcast.learn.training.model import is_learned
from shearcast.materials.mixes import tension_model
from shearcast.pipeline.tracking.serving import IGNORE_UNREAD, TableModel
from shearcast.tables.beam_schema import BEAM
from shearcast.tables.mixes import MIX

LOADER = "shearcast.pipeline.tracking"
TABLES = {
    "shearcast": ("hybrid", "xgboost_monotone", "tension", "tension_composite"),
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
    "shearcast_tension": {
        "id": "made up",
        "w_c": 0.22,
        "sand_c": 1.1,
        "sf_c": 0.25,
        "straight_pct": 2.0,
        "straight_l_mm": 13.0,
        "straight_d_mm": 0.2,
    },
}
NATIVE_NEEDS = {".ubj": ("xgboost-cpu", "xgboost"), ".skops": ("scikit-learn", "skops")}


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
def code_copy(beside: Path | None) -> Iterator[Path]:
    """One copy of the package, whose files all the logged models share where the disk allows it."""
    if beside:
        beside.mkdir(exist_ok=True)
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


def _save_taking_tables(
    data: Path, example: pd.DataFrame, options: dict[str, str], target: Path, code: Path, **about: Any
) -> None:
    """Its signature leaves the inputs open: MLflow would drop, unread, every column that a signature does not list."""
    try:
        answer = TableModel(data).predict(example).drop(columns=example.columns)
    except MlflowException:  # A user's column may contradict the made-up rest of the row.
        answer = None
    inferred = infer_signature(None, answer, {**options, IGNORE_UNREAD: False})
    _save(
        target,
        code,
        data,
        signature=ModelSignature(None, inferred.outputs, inferred.params),
        input_example=None if answer is None else example,
        pip_requirements=_requirements(),
        metadata={
            "input": "a table with the columns of docs/tables.md, under any headers that Shearcast can read",
            **about,
        },
    )


def _example_row(card: dict[str, Any]) -> pd.DataFrame:
    """A made-up beam or mix, with those inputs of the card's example that are columns of a table."""
    schema, row = (BEAM, "shearcast") if card["of"] == "beams" else (MIX, "shearcast_tension")
    columns, cells = [column.name for column in schema.columns], dict(EXAMPLES[row])
    for entry in card["inputs"]:
        name, value = entry["name"], card["example"]["input"][entry["name"]]
        if entry.get("user_column") or name in columns:
            cells[name] = list(entry["codes"])[int(value)] if "codes" in entry else value
    return pd.DataFrame([cells])


def _save_learned(folder: Path, card: dict[str, Any], target: Path, code: Path) -> None:
    with tempfile.TemporaryDirectory(dir=code.parent) as scratch, quiet():
        data = Path(shutil.copytree(folder, Path(scratch, folder.name)))
        if card["of"] == "beams":
            # For a beam that is given with its mix.
            tension = tension_model(None, None).folder
            shutil.copytree(tension, data / tension.name, dirs_exist_ok=True)
        own = [entry["name"] for entry in card["inputs"] if entry.get("user_column")]
        _save_taking_tables(data, _example_row(card), {"units": "si"}, target, code, further_columns=own)


def save_trained(folder: Path, target: Path, code: Path) -> None:
    """A model from `train` takes a table, with the user's own columns. Any other takes the inputs on its card."""
    card = store.read_card(folder)
    if is_learned(card):
        return _save_learned(folder, card, target, code)
    example = pd.DataFrame([card["example"]["input"]], dtype=float)
    answer = pd.DataFrame([card["example"]["output"]], columns=[output["name"] for output in card["outputs"]])
    inputs: list[Any] = [
        ColSpec("double", column["name"], required=not column.get("optional")) for column in card["inputs"]
    ]
    signature = ModelSignature(Schema(inputs), infer_signature(example, answer).outputs)
    needs = _requirements(card["file"])
    return _save(target, code, folder, signature=signature, input_example=example, pip_requirements=needs)


def save_for_tables(name: str, models: Path, target: Path, code: Path) -> None:
    """One of `TABLES`."""
    with tempfile.TemporaryDirectory(dir=code.parent) as scratch:
        for part in TABLES[name]:
            shutil.copytree(models / part, Path(scratch, name, part))
        _save_taking_tables(Path(scratch, name), pd.DataFrame([EXAMPLES[name]]), OPTIONS[name], target, code)
