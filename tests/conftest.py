import os
from pathlib import Path

import pytest
from hypothesis import settings

from samples import small_params
from shearcast import params
from shearcast.studies import boosting, ingest, tension
from shearcast.tables.databases import assemble

settings.register_profile("seeded", derandomize=True, max_examples=20, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def mirror():
    folder = Path(os.environ.get("SHEARCAST_DATA_MIRROR", "no mirror"))
    if not (folder / "malik2025.xlsx").exists():
        pytest.skip("needs the optional workbooks: set SHEARCAST_DATA_MIRROR to a folder that holds them")
    return folder.resolve()


@pytest.fixture(scope="session")
def builtin():
    """The built-in databases, by name."""
    return {name: assemble.builtin(name) for name in ("uhpc", "rc", "tension")}


@pytest.fixture(scope="session")
def study(tmp_path_factory):
    """A study folder with XGBoost and the tension network trained at small budgets."""
    folder = tmp_path_factory.mktemp("study")
    small_params(folder / "params.yaml")
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(folder)
        unseen = params.load(params.Unseen, "unseen")
        ingest.run(params.load(params.Ingest, "ingest"))
        boosting.run(params.load(params.Xgboost, "xgboost"), unseen)
        tension.run(params.load(params.Tension, "tension"), unseen)
    return folder
