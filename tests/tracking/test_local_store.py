"""A study's own store: logging again, moving, cloning."""

import re
import shutil
import subprocess
import sys
import urllib.request
from contextlib import chdir

import mlflow
import pytest
from made_up_study import card_example, lay_out, local_client, runs_in, scores_by_current, set_score, tracked

from samples import shearcast
from shearcast import InputError
from shearcast.pipeline.tracking import destination


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    folder = lay_out(tmp_path_factory.mktemp("original"), models=["xgboost"])
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("MLFLOW_TRACKING_URI", "sqlite:///mlflow.db")
        tracked(folder)
    return folder


@pytest.fixture
def copy(original, tmp_path):
    return shutil.copytree(original, tmp_path / "new place")


def test_a_moved_store_serves_its_own_files_and_is_repaired_once(original, copy, monkeypatch):
    with chdir(copy):
        destination.relocate()
        repaired = (copy / "mlflow.db").read_bytes()
        destination.relocate()
    assert (original / "mlflow.db").read_bytes() != repaired == (copy / "mlflow.db").read_bytes()
    assert original.as_uri().encode() not in str(local_client(copy).search_model_versions()).encode()
    assert all(run.info.artifact_uri.startswith(copy.as_uri()) for run in runs_in(local_client(copy), "rc"))
    monkeypatch.setenv("MLFLOW_TRACKING_URI", f"sqlite:///{copy / 'mlflow.db'}")
    inputs, outputs = card_example("xgboost")
    model = mlflow.pyfunc.load_model("models:/xgboost@best")
    assert model.predict(inputs).iloc[0].tolist() == pytest.approx(outputs)


def test_the_quick_stage_imports_no_large_library(copy):
    script = (
        "import sys; from shearcast.pipeline.tracking import destination; destination.relocate();"
        "print(destination.fingerprint(), {'mlflow', 'pandas'} & set(sys.modules))"
    )
    assert (
        subprocess.check_output([sys.executable, "-c", script], cwd=copy, text=True).strip() == "local set()"
    )


def test_earlier_results_stay_and_a_run_left_open_is_cleared(copy):
    client = local_client(copy)
    client.create_run(client.get_experiment_by_name("rc").experiment_id, tags={"fingerprint": "killed"})
    set_score(copy, 0.2)
    tracked(copy)
    assert scores_by_current(client, "rc") == [(0.2, "true"), (0.3, "false")]
    set_score(copy, 0.3)
    assert tracked(copy) == {"runs": {"rc": 1, "trained": 1}, "registered": ["xgboost"]}
    assert scores_by_current(client, "rc") == [(0.2, "false"), (0.3, "true")]
    assert len(runs_in(client, "rc")) == 4 and len(client.search_model_versions()) == 1


def test_deleted_artifacts_come_back_under_the_same_runs(copy):
    before = set((copy / "mlartifacts").rglob("*"))
    shutil.rmtree(copy / "mlartifacts")
    tracked(copy)
    assert set((copy / "mlartifacts").rglob("*")) == before


def test_ui_fills_the_store_of_a_clone_and_leaves_the_receipt(copy, listening, tmp_path):
    copy = copy.rename(tmp_path / "a clone%20")
    (copy / "mlflow.db").unlink()
    shutil.rmtree(copy / "mlartifacts")
    (copy / "reports/tracked.json").write_text("as pulled")
    with (tmp_path / "said").open("w") as said, listening(copy, "shearcast", "ui", output=said) as address:
        (run,) = runs_in(mlflow.MlflowClient(address), "rc", "tags.current = 'true'")
        figure = f"{address}/get-artifact?path=figures/parity.svg&run_uuid={run.info.run_id}"
        assert urllib.request.build_opener(urllib.request.ProxyHandler({})).open(figure).read() == b"<svg/>"
    assert re.findall(r"(\w+) +http", (tmp_path / "said").read_text()) == ["rc", "trained"]
    assert (copy / "reports/tracked.json").read_text() == "as pulled"


def test_missing_results_and_a_damaged_store_are_one_message(copy, tmp_path):
    assert "there is no study" in shearcast("ui", cwd=tmp_path).stderr
    (copy / "mlflow.db").write_text("not a database" * 20)
    with pytest.raises(InputError, match=r"mlflow\.db: cannot be used"):
        tracked(copy)
    shutil.rmtree(copy / "models")
    with pytest.raises(InputError, match=r"card\.json is missing; run `dvc pull`"):
        tracked(copy)
