"""Loading a trained model to answer with, and saying whose it is."""

from pathlib import Path

from shearcast.core.log import log
from shearcast.core.package import SHIPPED
from shearcast.learn.storage import store


def load_and_announce(name: str, folder: Path) -> store.StoredModel:
    shipped = folder.is_relative_to(SHIPPED)
    log.info(
        "%s: using %s",
        name,
        "the model that ships with Shearcast" if shipped else f"the study's model in {folder}",
    )
    model = store.load(folder, quick=True)
    if model.is_older_hybrid:
        log.warning(
            "%s has another release's form, so it gives fewer notes and no working; `dvc repro` retrains it",
            name,
        )
    return model


def trained(name: str, models: Path | None) -> store.StoredModel:
    return load_and_announce(name, store.located(name, models))
