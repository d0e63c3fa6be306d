"""A trained model as a folder to hand to a colleague."""

import shutil
from pathlib import Path
from typing import Any

import jinja2
import pandas as pd

from shearcast.core.errors import InputError
from shearcast.core.log import log
from shearcast.databases.registry import SOURCES
from shearcast.learn.own.model import FILE as FITTED
from shearcast.learn.storage import cards, store
from shearcast.materials.mixes import tension_model
from shearcast.models import catalogue, learners, registry

TEMPLATES = Path(__file__).with_name("templates")
STORE_ROWS = ("GaussianProcessRegressor", "SVR", "KNeighborsRegressor", "KernelRidge")
"""Estimators whose files hold the inputs of their training beams."""


def _stored(name: str, models: Path | None) -> store.StoredModel:
    if name == "shearcast_tension":
        return tension_model(None, models)
    known = [*registry.LEARNED, *learners.beam_models(models), *learners.mix_models(models)]
    name = "hybrid" if name == "shearcast" else name
    if (Path(name) / FITTED).is_file():
        raise InputError(
            f"the folder {name} can be handed on as it is; or export its formula as {Path(name).name}.xlsx"
        )
    if name not in known or not (folder := store.find(learners.best(name, models) or name, models)):
        raise InputError(
            f"there is no trained model {name!r} to export; `shearcast models` lists them, and equations have no file"
        )
    return store.load(folder)


def _example(card: dict[str, Any]) -> pd.DataFrame:
    given = card["example"]["input"]
    names = [entry["name"] for entry in card.get("standalone", card)["inputs"]]
    return pd.DataFrame([{name: given[name] for name in names if name in given}])


def _holds_rows_of(card: dict[str, Any]) -> list[str]:
    if card["settings"].get("estimator") not in STORE_ROWS and card["file"] != "composite.npz":
        return []
    built_in = {source.name for source in SOURCES if not source.download}
    return [
        source for data in cards.training_entries(card) for source in data["credit"] if source not in built_in
    ]


def _write(model: store.StoredModel, folder: Path) -> None:
    card, graphs = model.card, [model.card[key] for key in ("onnx", "standalone") if key in model.card]
    for entry in (card, *graphs):
        shutil.copyfile(store.verified(model.folder / entry["file"], entry["sha256"]), folder / entry["file"])
    shutil.copyfile(model.folder / store.CARD, folder / store.CARD)
    shutil.copyfile(TEMPLATES / "run.py", folder / "run.py")
    _example(card).to_csv(folder / "example.csv", index=False, lineterminator="\n")
    page = jinja2.Template(
        (TEMPLATES / "card.md").read_text(encoding="utf-8"), trim_blocks=True, lstrip_blocks=True
    )
    source, scope = registry.described(card["name"])
    text = page.render(
        card=card,
        source=source,
        scope=scope,
        scores=catalogue.unseen_scores(card),
        training=cards.training_entries(card),
        private=_holds_rows_of(card),
    )
    (folder / "README.md").write_text(text, encoding="utf-8")


def export(name: str, folder: Path, models: Path | None = None) -> None:
    """Into an empty `folder`."""
    model = _stored(name, models)
    _write(model, folder)
    if private := _holds_rows_of(model.card):
        log.warning(
            "This model's files hold the inputs of tests from %s; check that you may pass them on",
            ", ".join(private),
        )
