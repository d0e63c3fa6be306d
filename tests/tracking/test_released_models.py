"""The MLflow models and stores that each release wrote."""

import json
import shutil
import sqlite3
from contextlib import closing

import mlflow
import pandas as pd
import pytest
from made_up_study import lay_out, local_client, runs_in, tracked

from samples import ROOT
from shearcast.core.runs import Run, write_runs


@pytest.fixture(params=["8e98faf", "7e50483", "595f76f"])
def stored(request):
    return ROOT / "tests/stored" / request.param / "mlflow"


def assert_its_numbers(model_uri, stored):
    numbers = json.loads((stored / "numbers.json").read_text())
    answer = mlflow.pyfunc.load_model(model_uri).predict(pd.DataFrame(numbers["inputs"], dtype=float))
    pd.testing.assert_frame_equal(answer, pd.DataFrame(numbers["outputs"]), rtol=1e-9, check_dtype=False)


def test_a_model_loads_beside_todays_package_and_gives_its_numbers(stored):
    assert_its_numbers(str(stored / "model"), stored)


def test_tracking_keeps_the_runs_and_models_of_a_moved_store(stored, tmp_path, monkeypatch):
    client = local_client(lay_out(tmp_path))
    with closing(sqlite3.connect(tmp_path / "mlflow.db")) as database:
        database.executescript((stored / "store.sql").read_text())
    before = {run.info.run_name: run for run in runs_in(client, "prestressed")}
    artifacts = tmp_path / "mlartifacts/prestressed" / before["xgboost"].info.run_id / "artifacts"
    shutil.copytree(stored / "model", artifacts / "model")
    shutil.copytree(stored / "model/data", tmp_path / "models")
    retrained = Run(
        "prestressed", "xgboost", {"seed": 1}, {}, "uhpc", "0" * 64, [], "models/xgboost", "xgboost"
    )
    write_runs(tmp_path / "reports/xgboost", [retrained])

    tracked(tmp_path)
    after = {run.info.run_id: run for run in runs_in(client, "prestressed")}
    assert len(after) == len(before) + 1 == 3
    assert all(after[run.info.run_id].data.metrics == run.data.metrics for run in before.values())
    assert after[before["xgboost"].info.run_id].data.tags["current"] == "false"
    assert int(client.get_model_version_by_alias("xgboost", "best").version) == 2
    monkeypatch.setenv("MLFLOW_TRACKING_URI", f"sqlite:///{tmp_path / 'mlflow.db'}")
    assert_its_numbers("models:/xgboost/1", stored)
