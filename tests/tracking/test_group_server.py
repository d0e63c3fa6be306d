"""Studies that send their runs to a real MLflow server on loopback."""

import base64
import re
import shutil
import socket
import threading
from contextlib import chdir
from dataclasses import replace
from http.server import BaseHTTPRequestHandler, HTTPServer

import mlflow
import pytest
from made_up_study import card_example, lay_out, runs_in, scores_by_current, set_score, tracked

from samples import shearcast
from shearcast import InputError
from shearcast.core.runs import read_runs, write_runs
from shearcast.pipeline.tracking import destination

VARIABLE = "MLFLOW_TRACKING_URI"


@pytest.fixture(scope="module")
def address(listening, tmp_path_factory):
    command = (
        "mlflow",
        "server",
        "--backend-store-uri=sqlite:///group.db",
        "--host=127.0.0.1",
        "--workers=1",
    )
    with listening(tmp_path_factory.mktemp("server"), *command) as address:
        yield address


@pytest.fixture
def client(address):
    return mlflow.MlflowClient(address, address)


def test_runs_figures_and_models_reach_the_server_once(address, client, tmp_path, monkeypatch):
    study = lay_out(tmp_path / "study", "my girders", uri=address, models=["xgboost"])
    receipt = tracked(study)
    assert receipt == {"runs": {"rc": 1, "trained": 1}, "registered": ["my_girders.xgboost"]}
    assert tracked(study) == receipt
    assert sorted(path.name for path in study.iterdir()) == ["models", "params.yaml", "reports"]
    shutil.rmtree(study)

    runs = {run.info.run_name: run.info.run_id for run in runs_in(client, "my_girders.rc")}
    assert len(runs_in(client, "my_girders.rc")) == 2 and set(runs) == {"forest", "trial 0"}
    assert [file.path for file in client.list_artifacts(runs["forest"], "figures")] == ["figures/parity.svg"]
    assert len(client.search_model_versions("name = 'my_girders.xgboost'")) == 1
    monkeypatch.setenv(VARIABLE, address)
    inputs, outputs = card_example("xgboost")
    model = mlflow.pyfunc.load_model("models:/my_girders.xgboost@best")
    assert model.predict(inputs).iloc[0].tolist() == pytest.approx(outputs)


def test_a_model_that_is_not_registered_goes_without_the_code(address, client, tmp_path, monkeypatch):
    monkeypatch.setenv(VARIABLE, address)
    study = lay_out(tmp_path, "unregistered", models=["xgboost"])
    (run,) = read_runs(study / "reports/xgboost/runs.json")
    write_runs(study / "reports/xgboost", [replace(run, register_as="")])
    tracked(study)
    run_id = runs_in(client, "unregistered.trained")[0].info.run_id
    assert "model/code" not in [file.path for file in client.list_artifacts(run_id, "model")]
    inputs, outputs = card_example("xgboost")
    model = mlflow.pyfunc.load_model(f"runs:/{run_id}/model")
    assert model.predict(inputs).iloc[0].tolist() == pytest.approx(outputs)


def test_studies_leave_each_other_and_a_run_in_progress_alone(address, client, tmp_path, monkeypatch):
    monkeypatch.setenv(VARIABLE, address)
    ours, theirs = lay_out(tmp_path / "ours", "ours"), lay_out(tmp_path / "theirs", "theirs")
    tracked(ours)
    tracked(theirs)
    experiment = client.get_experiment_by_name("ours.rc").experiment_id
    colleagues = client.create_run(experiment, tags={"fingerprint": "in a clone"}).info.run_id
    set_score(ours, 0.2)
    tracked(ours)
    assert scores_by_current(client, "ours.rc") == [(0.2, "true"), (0.3, "false")]
    assert scores_by_current(client, "theirs.rc") == [(0.3, "true")]
    in_progress = client.get_run(colleagues).info
    assert (in_progress.status, in_progress.lifecycle_stage) == ("RUNNING", "active")


def test_ui_links_to_this_study_on_the_server_and_no_password_is_shown(
    address, client, tmp_path, monkeypatch, capfd
):
    monkeypatch.setenv(VARIABLE, address.replace("//", "//anna:hunter2@"))
    study = lay_out(tmp_path / "study", "a_b")
    tracked(lay_out(tmp_path / "other", "axb"))
    assert "has no runs of the study a_b" in shearcast("ui", cwd=study).stderr
    receipt = tracked(study)
    done = shearcast("ui", cwd=study)
    experiment = client.get_experiment_by_name("a_b.rc").experiment_id
    assert re.findall(r"(\w+) +(http\S+)\?", done.stdout) == [
        ("rc", f"{address}/#/experiments/{experiment}/runs")
    ]
    assert "hunter2" not in f"{done} {receipt} {capfd.readouterr()} {runs_in(client, 'a_b.rc')}"


def test_an_unreachable_server_is_one_message(tmp_path, monkeypatch):
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        place = f"127.0.0.1:{closed.getsockname()[1]}"
        monkeypatch.setenv(VARIABLE, f"http://anna:hunter2@{place}")
        with pytest.raises(InputError, match=f"http://{place} cannot be used .*refused") as refusal:
            tracked(lay_out(tmp_path))
    assert "hunter2" not in str(refusal.value)
    assert not (tmp_path / "reports/tracked.json").exists() and not (tmp_path / "mlflow.db").exists()


@pytest.mark.parametrize("status", [401, 403, 503])
def test_a_refusing_server_is_asked_once_with_the_login(tmp_path, monkeypatch, status):
    logins = []

    class Refusing(BaseHTTPRequestHandler):
        def do_POST(self):
            logins.append(base64.b64decode(self.headers["Authorization"].split()[1]))
            self.rfile.read(int(self.headers["Content-Length"]))
            self.send_error(status)

    with HTTPServer(("127.0.0.1", 0), Refusing) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        monkeypatch.setenv(VARIABLE, f"http://anna:hunter%402@127.0.0.1:{server.server_port}")
        done = shearcast("ui", cwd=lay_out(tmp_path))
        server.shutdown()
    (message,) = (line for line in done.stderr.splitlines() if line.startswith("error"))
    assert done.returncode == 2 and str(status) in message and "hunter" not in done.stderr
    assert logins == [b"anna:hunter@2"]


def test_the_fingerprint_follows_the_server_and_not_the_login(tmp_path, monkeypatch):
    def under(uri):
        monkeypatch.setenv(VARIABLE, uri)
        return destination.fingerprint()

    with chdir(lay_out(tmp_path, uri="http://127.0.0.1:1")):
        assert under("") == under("http://anna:hunter2@127.0.0.1:1/") != "local"
        assert under("http://127.0.0.1:2") not in (under(""), "local")
        assert under("sqlite:///mlflow.db") == under(f"sqlite:///{tmp_path}/mlflow.db") == "local"


@pytest.mark.parametrize(
    ("setting", "variable", "named"),
    [
        ("http://anna:hunter2@127.0.0.1:1", "", "tracking.uri"),
        ("127.0.0.1:1", "", "tracking.uri"),
        (None, "postgresql://anna:hunter2@127.0.0.1:1/runs", VARIABLE),
        (None, "http://127.0.0.1:1/hunter2@127.0.0.1:1", VARIABLE),
        (None, "sqlite:///other.db", VARIABLE),
    ],
)
def test_any_other_destination_is_refused(tmp_path, monkeypatch, setting, variable, named):
    monkeypatch.setenv(VARIABLE, variable)
    with pytest.raises(InputError, match=named) as refusal:
        tracked(lay_out(tmp_path, uri=setting))
    assert "hunter2" not in str(refusal.value)
