"""Copying a study's models into the package, for users who have trained none."""

import shutil

from shearcast.core.errors import InputError
from shearcast.databases.registry import SOURCES
from shearcast.learn.storage import cards, store
from shearcast.pipeline.studies.outputs import MODELS

NAMES = ("hybrid", "tension", "tension_composite", "xgboost", "xgboost_monotone")


def run() -> None:
    builtin = {source.name for source in SOURCES if not source.download}
    for name in NAMES:
        for data in cards.training_entries(store.load(MODELS / name).card):
            if others := set(data["credit"]) - builtin:
                raise InputError(
                    f"{name} was also trained on {', '.join(others)}; only built-in data may ship"
                )
    for name in NAMES:
        shutil.rmtree(store.SHIPPED / name, ignore_errors=True)
        shutil.copytree(MODELS / name, store.SHIPPED / name)
