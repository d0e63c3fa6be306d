"""A trained model as a folder to hand to a colleague."""

import re
import shutil
from pathlib import Path
from typing import Any

import jinja2
import numpy as np
import pandas as pd

from shearcast.core.errors import InputError
from shearcast.core.files import sha256, write_json
from shearcast.core.log import log
from shearcast.databases.registry import SOURCES
from shearcast.export.meanings import meaning
from shearcast.learn.own.model import FILE as FITTED
from shearcast.learn.storage import cards, checking, store
from shearcast.learn.storage.graph import Graph
from shearcast.learn.training import model as learned
from shearcast.materials.mixes import tension_model, tension_names
from shearcast.members.units import shown
from shearcast.models import catalogue, learners, registry

TEMPLATES = Path(__file__).with_name("templates")
FORM = "form.html"
STORE_ROWS = ("GaussianProcessRegressor", "SVR", "KNeighborsRegressor", "KernelRidge")
"""Those of the suites' estimators whose files hold the inputs of their training beams."""
HOLDS_NO_ROWS = (
    r"sklearn\.(linear_model|tree|neural_network)\.|(xgboost|lightgbm|catboost)\.|shearcast\.[\w.]+\.Networks$"
    r"|sklearn\.ensemble\.[\w.]*(RandomForest|ExtraTrees|GradientBoosting)Regressor$"
)
"""A user may name any estimator, so all others count as holding them."""


def _stored(name: str, models: Path | None) -> store.StoredModel:
    name = {"shearcast": "hybrid", "shearcast_tension": "tension"}.get(name, name)
    if name in tension_names(models):
        return tension_model(name, models)
    known = [*registry.LEARNED, *learners.beam_models(models)]
    folder = store.find(learners.best(name, models) or name, models) if name in known else None
    if not (folder := folder or registry.own_folder(name, models)):
        raise InputError(
            f"there is no trained model {name!r} to export; `shearcast models` lists them, and equations have no file"
        )
    if (folder / FITTED).is_file():
        raise InputError(
            f"the folder {folder} can be handed on as it is; or export its formula as {folder.name}.xlsx"
        )
    return store.load(folder)


def _example(card: dict[str, Any]) -> pd.DataFrame:
    given, row = card["example"]["input"], {}
    for entry in card.get("standalone", card)["inputs"]:
        if (name := entry["name"]) in given:
            row[name] = list(entry["codes"])[int(given[name])] if "codes" in entry else given[name]
    return pd.DataFrame([row])


def _holds_rows_of(card: dict[str, Any]) -> list[str]:
    """The sources, other than the built-in ones, whose tests' inputs are in the model's files."""
    if learned.is_learned(card):
        estimators = [one["estimator"] for one in card["settings"].values() if isinstance(one, dict)]
        holds = not estimators or not all(re.match(HOLDS_NO_ROWS, estimator) for estimator in estimators)
    else:
        # The corrections in earlier releases' `tension_composite` are Gaussian processes.
        holds = card["settings"].get("estimator") in STORE_ROWS or "strength_correction" in card["settings"]
    built_in = {source.name for source in SOURCES if not source.download}
    sources = [source for data in cards.training_entries(card) for source in data["credit"]]
    return [source for source in sources if holds and source not in built_in]


def _standalone(model: store.StoredModel, folder: Path) -> dict[str, Any]:
    """Write the file for a model from `train`, check it over the tested ranges, and give the card's entry."""
    from shearcast.export.guarded import guarded

    content, described = guarded(model.card, model.native.content)
    random, example = np.random.default_rng(0), model.card["example"]["input"]
    X = pd.DataFrame([example] * checking.ROWS).reindex(columns=[one["name"] for one in described["inputs"]])
    for entry in model.card["inputs"]:
        drawn = random.uniform(entry["min"], entry["max"], len(X) - 1)
        X.loc[1:, entry["name"]] = drawn.round() if "codes" in entry else drawn
    values = Graph(content).run(X)[model.outputs[0]]
    # Inputs that are drawn apart may contradict each other, which those of the example must not.
    kept = np.isfinite(values) | (X.index == 0)
    if why := checking.difference(model.predict(X)[kept, None], values[kept, None]):
        raise InputError(f"{model.folder}: the model cannot be exported; with its checks added, {why}")
    (folder / store.STANDALONE).write_bytes(content)
    return {"file": store.STANDALONE, "sha256": sha256(folder / store.STANDALONE), **described}


def _in_markdown(text: str) -> str:
    return re.sub(r"[\\`*\[|]", r"\\\g<0>", " ".join(str(text).splitlines())).replace("<", "&lt;")


def _render(template: str, path: Path, **facts: Any) -> None:
    pages = jinja2.Environment(
        loader=jinja2.FileSystemLoader(TEMPLATES),
        autoescape=jinja2.select_autoescape(),
        trim_blocks=True,
        lstrip_blocks=True,
    )
    pages.filters |= {"text": _in_markdown, "short": lambda value: shown(value, "")[0].replace(",", "")}
    pages.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
    path.write_text(pages.get_template(template).render(facts, meaning=meaning), encoding="utf-8")


def _write_pages(card: dict[str, Any], folder: Path) -> None:
    source, scope = registry.described(card["name"])
    if learned.is_learned(card):
        model = learned.load(folder)
        source, scope = f"{model.title}, {model.source}", model.scope
    facts = {
        "card": card,
        "source": source,
        "scope": scope,
        "scores": catalogue.unseen_scores(card),
        "training": cards.training_entries(card),
        "private": _holds_rows_of(card),
    }
    try:
        from shearcast.export.form import form_of

        _render(FORM, folder / FORM, **facts, **form_of(card, folder))
    except (InputError, ModuleNotFoundError) as error:
        why = f"a light installation lacks {error.name}" if isinstance(error, ImportError) else str(error)
        log.warning("There is no %s, because %s", FORM, why)
        facts["no_form"] = why
    _render("card.md", folder / "README.md", **facts)


def export(name: str, folder: Path, models: Path | None = None) -> None:
    """Into an empty `folder`."""
    model = _stored(name, models)
    card, private = model.card, _holds_rows_of(model.card)
    for entry in (card, *(card[key] for key in ("onnx", "standalone") if key in card)):
        shutil.copyfile(store.verified(model.folder / entry["file"], entry["sha256"]), folder / entry["file"])
    if learned.is_learned(card):
        card = card | {"standalone": _standalone(model, folder), "holds_inputs_of": private}
        write_json(folder / store.CARD, card)
    else:
        shutil.copyfile(model.folder / store.CARD, folder / store.CARD)
    shutil.copyfile(TEMPLATES / "run.py", folder / "run.py")
    _example(card).to_csv(folder / "example.csv", index=False, lineterminator="\n")
    _write_pages(card, folder)
    if private:
        log.warning(
            "This model's files hold the inputs of tests from %s; check that you may pass them on",
            ", ".join(private),
        )
