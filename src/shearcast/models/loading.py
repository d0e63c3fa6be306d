"""Loading a trained model to answer with, and saying whose it is."""

from pathlib import Path

from shearcast.core.log import log
from shearcast.core.package import SHIPPED
from shearcast.learn.storage import store


def announced(name: str, folder: Path) -> store.StoredModel:
    shipped = folder.is_relative_to(SHIPPED)
    log.info(
        "%s: using %s",
        name,
        "the model that ships with Shearcast" if shipped else f"the study's model in {folder}",
    )
    return store.load(folder, quick=True)


def trained(name: str, models: Path | None) -> store.StoredModel:
    return announced(name, store.located(name, models))
