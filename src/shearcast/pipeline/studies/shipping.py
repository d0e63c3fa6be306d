"""Copying a study's models and campaigns into the package, for users who have trained none.

Each card carries the fingerprints of the tests behind its model, so they are renewed together.
"""

import shutil

from shearcast.core import params
from shearcast.core.errors import InputError, exit_on_bad_input
from shearcast.core.files import read_json
from shearcast.databases.registry import BUILT_IN_SOURCES
from shearcast.learn.storage import cards, store
from shearcast.pipeline.studies.outputs import MODELS, REPORTS, SURROGATE
from shearcast.simulate import campaign

NAMES = ("hybrid", "tension", "tension_composite", "xgboost", "xgboost_monotone")


def run() -> None:
    for name in NAMES:
        for data in cards.training_entries(store.load(MODELS / name).card):
            if others := set(data["credit"]) - set(BUILT_IN_SOURCES):
                raise InputError(
                    f"{name} was also trained on {', '.join(others)}; only built-in data may ship"
                )
    for name in NAMES:
        shutil.rmtree(store.SHIPPED / name, ignore_errors=True)
        shutil.copytree(MODELS / name, store.SHIPPED / name)

    if params.load(params.Campaigns, "campaigns").rebuild or not campaign.SHIPPED.exists():
        shutil.rmtree(campaign.SHIPPED, ignore_errors=True)
        campaign.ship(campaign.STORE)
    for old in campaign.SHIPPED.glob("surrogate_*.npz"):
        old.unlink()
    key = read_json(REPORTS / "hybrid" / "surrogate" / "metrics.json")["digest"]
    shutil.copyfile(SURROGATE, campaign.SHIPPED / f"surrogate_{key}.npz")


if __name__ == "__main__":
    with exit_on_bad_input():
        run()
