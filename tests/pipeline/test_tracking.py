import json
import re
import shutil
from pathlib import Path

import pandas as pd
import pytest

import shearcast as api
from samples import MIX, RC_BEAM, table
from shearcast.core.runs import gather_runs
from shearcast.pipeline.tracking import log
from shearcast.pipeline.tracking.models import mlflow

pytestmark = pytest.mark.pipeline


@pytest.fixture
def client(cloned, tmp_path, monkeypatch):
    """A client on a copy of the store, in a folder that holds the study's results."""
    for name in ("reports", "models"):
        shutil.copytree(cloned.folder / name, tmp_path / name)
    for name in ("mlflow.db", "params.yaml"):
        shutil.copy(cloned.folder / name, tmp_path)
    monkeypatch.chdir(tmp_path)
    uri = f"sqlite:///{tmp_path / 'mlflow.db'}"
    monkeypatch.setenv("MLFLOW_TRACKING_URI", uri)
    return mlflow.MlflowClient(uri, uri)


def runs(client, study, condition="tags.current = 'true'"):
    return client.search_runs([client.get_experiment_by_name(study).experiment_id], condition)


@pytest.mark.parametrize(
    "study", ["prestressed", "nonprestressed", "guidelines", "rc", "rc_learners", "mine", "tension"]
)
def test_every_model_has_one_run_with_both_scores_under_the_same_names(client, study):
    found = runs(client, study)
    assert len({run.info.run_name for run in found}) == len(found) >= 3
    for run in (
        each for each in found if each.info.run_name not in ("own_power_law", "ridge", "hybrid", "sfrc")
    ):
        assert run.info.status == "FINISHED"
        assert {"paper_test_r2", "paper_test_mae", "unseen_r2", "unseen_cov"} <= set(run.data.metrics)
        assert run.data.params["dataset_digest"].startswith(run.inputs.dataset_inputs[0].dataset.digest)


@pytest.mark.parametrize(
    "study", ["prestressed", "nonprestressed", "guidelines", "fe", "rc", "rc_learners", "sfrc", "mine"]
)
def test_hybrid_is_in_each_comparison_of_beams(client, study):
    scores = {run.info.run_name: run.data.metrics for run in runs(client, study)}
    hybrid = scores.pop("hybrid")
    assert 0 < hybrid["unseen_cov"] < 0.5
    assert hybrid["unseen_n"] >= max(rival.get("unseen_n", 0) for rival in scores.values())
    assert {rival["shared_n"] for rival in scores.values() if "shared_n" in rival} <= {hybrid.get("shared_n")}


def test_trials_are_nested_and_figures_attached(client):
    (run,) = runs(client, "prestressed", "attributes.run_name = 'xgboost'")
    assert len(runs(client, "prestressed", f"tags.mlflow.parentRunId = '{run.info.run_id}'")) == 3
    assert {entry.path for entry in client.list_artifacts(run.info.run_id)} == {"figures", "model", "shap"}


@pytest.mark.parametrize("name", ["xgboost", "tension", "tension_composite"])
def test_the_registered_model_gives_its_cards_answer(client, tmp_path, name):
    example = json.loads((tmp_path / "models" / name / "card.json").read_text())["example"]
    model = mlflow.pyfunc.load_model(f"models:/{name}@best")
    assert model.metadata.signature.inputs.input_names() == list(example["input"])
    assert model.input_example is not None
    answer = model.predict(pd.DataFrame([example["input"]], dtype=float))
    assert answer.iloc[0].tolist() == pytest.approx(example["output"])


def test_logging_again_adds_nothing_and_clears_a_run_left_open(client):
    before = {run.info.run_id for run in runs(client, "rc", "")}
    client.create_run(client.get_experiment_by_name("rc").experiment_id, tags={log.FINGERPRINT: "killed"})
    log.track()
    assert {run.info.run_id for run in runs(client, "rc", "")} == before
    assert len(client.search_model_versions("name = 'rc'")) == 1


def test_runs_carry_their_real_times_and_code_and_each_experiment_says_what_it_holds(client):
    for experiment in (each for each in client.search_experiments() if each.name != "Default"):
        assert not experiment.tags["mlflow.note.content"].startswith("The runs of the stage"), experiment.name
    (run,) = runs(client, "prestressed", "attributes.run_name = 'xgboost'")
    (recorded,) = (
        each
        for each in gather_runs(Path("reports"))
        if (each.experiment, each.name) == ("prestressed", "xgboost")
    )
    assert run.info.end_time - run.info.start_time == int(1000 * recorded.seconds) > 0
    assert run.data.tags["mlflow.source.name"] == recorded.script
    assert "shearcast stage xgboost" in recorded.script
    assert re.fullmatch(r"[\d.]+\+\w{16}", run.data.tags["version"])


def test_the_table_models_answer_as_the_commands_do(client, tmp_path):
    beams = table(RC_BEAM, {"rho_v (%)": 0.2}, {"d_mm": "deep"}, {"opening": "yes"}).rename(
        columns={"bw_mm": "b (mm)"}
    )
    for name, command, frame in (
        ("shearcast", api.predict, beams),
        ("shearcast_tension", api.tension, table(MIX)),
    ):
        model = mlflow.pyfunc.load_model(f"models:/{name}@best")
        pd.testing.assert_frame_equal(model.predict(frame), command(frame, models=tmp_path / "models"))
        assert "in_range" in model.metadata.signature.outputs.input_names()
        assert "in_range" in model.predict(model.input_example, params={"units": "us"})


def test_runs_are_ranked_on_the_reports_shared_beams(client):
    compared = json.loads(Path("reports/hybrid/metrics.json").read_text())["uhpc"]["compared"]
    logged = {
        run.info.run_name: run.data.metrics
        for run in client.search_runs([client.get_experiment_by_name("guidelines").experiment_id])
    }
    for name in ("fhwa", "aci544"):
        assert logged[name]["shared_cov"] == pytest.approx(compared[name]["shared"]["cov"], rel=1e-4)
    assert "shared_cov" not in logged["bermudez_hung"] and logged["bermudez_hung"]["unseen_n"] == 16


def test_own_models_reach_the_report_and_mlflow(client):
    logged = {
        run.info.run_name: run.data.metrics
        for run in client.search_runs([client.get_experiment_by_name("rc").experiment_id])
    }
    page = Path("reports/index.html").read_text(encoding="utf-8")
    # The suite has a learner power_law too.
    for name, run in (("power_law", "own_power_law"), ("ridge", "ridge")):
        assert 0 < logged[run]["shared_cov"] < 0.5 and 0 < logged[run]["resistance_factor"] < 1
        assert f"<h3>{name}, on slender RC beams" in page


def test_best_is_one_model_for_the_command_the_alias_and_the_report(client):
    beams, (run,) = table(RC_BEAM), runs(client, "rc", "attributes.run_name = 'rc'")
    assert client.get_model_version_by_alias("rc", "best").run_id == run.info.run_id
    served = mlflow.pyfunc.load_model("models:/rc@best").predict(beams)
    assert served["V_rc_kN"][0] == api.predict(beams, "rc")["V_rc_kN"][0]
    charted = json.loads(Path("reports/hybrid/metrics.json").read_text())["rc"]["compared"]["rc"]
    assert run.data.metrics["shared_cov"] == pytest.approx(charted["shared"]["cov"], rel=1e-4)
    assert not any(
        "model" in {part.path for part in client.list_artifacts(paper.info.run_id)}
        for paper in runs(client, "rc_learners")
    )


def test_learners_of_one_name_keep_their_own_scores(client):
    for study in ("rc", "rc_learners"):
        (run,) = runs(client, study, "attributes.run_name = 'xgboost'")
        folder = "rc" if study == "rc" else "rc/learners"
        predicted = pd.read_csv(f"reports/{folder}/tables/predictions.csv")
        ratio = predicted["V_test_kN"] / predicted["xgboost_unseen_V_kN"]
        shared = pd.read_csv("reports/hybrid/tables/rc_compared.csv")["shared"]
        assert run.data.metrics["shared_mean"] == pytest.approx(ratio[shared].mean())
