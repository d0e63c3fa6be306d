"""Logging the stages' runs to MLflow; the only module that imports it.

One stage logs for all the others, so that a killed training stage leaves no run open, and a deleted store is
rebuilt without training anything.
"""

import hashlib
import json
import logging
import os
import sqlite3
import tempfile
import time
from contextlib import closing
from dataclasses import asdict
from pathlib import Path
from typing import Any

os.environ.setdefault("MLFLOW_DISABLE_TELEMETRY", "true")

import mlflow
import pandas as pd
from mlflow.entities import Dataset, DatasetInput, InputTag, Metric, Param
from mlflow.models import infer_signature

from shearcast.files import sha256
from shearcast.learn.storage import store
from shearcast.progress import progress
from shearcast.runs import Run, gather_runs

STORE, ARTIFACTS = Path("mlflow.db"), Path("mlartifacts")
FINGERPRINT, CURRENT = "fingerprint", "current"
ALIAS = "best"


class _Served:
    def __init__(self, model: store.StoredModel) -> None:
        self.model = model

    def predict(self, model_input: pd.DataFrame, params: dict[str, Any] | None = None) -> pd.DataFrame:
        return pd.DataFrame(
            self.model.predict(model_input).reshape(len(model_input), -1), columns=self.model.outputs
        )


def _load_pyfunc(data_path: str) -> _Served:
    """MLflow loads logged models through this name, so stored models depend on it."""
    return _Served(store.load(Path(data_path)))


def _fingerprint(run: Run) -> str:
    files = [*run.figures, *([f"{run.model}/{store.CARD}"] if run.model else [])]
    content = [asdict(run), [sha256(Path(name)) for name in files]]
    return hashlib.sha256(json.dumps(content, sort_keys=True).encode()).hexdigest()


def _log_values(
    client: mlflow.MlflowClient, run_id: str, params: dict[str, Any], metrics: dict[str, float]
) -> None:
    now = int(1000 * time.time())
    client.log_batch(
        run_id,
        metrics=[Metric(name, value, now, 0) for name, value in metrics.items() if value is not None],
        params=[Param(name, str(value)) for name, value in params.items()],
    )


def _log_model(client: mlflow.MlflowClient, run_id: str, folder: Path) -> None:
    card = store.read_card(folder)
    example = pd.DataFrame([card["example"]["input"]], dtype=float)
    answer = pd.DataFrame([card["example"]["output"]], columns=[output["name"] for output in card["outputs"]])
    with tempfile.TemporaryDirectory() as scratch:
        mlflow.pyfunc.save_model(
            f"{scratch}/model",
            loader_module=__name__,
            data_path=str(folder),
            signature=infer_signature(example, answer),
            input_example=example,
            pip_requirements=["shearcast"],
        )
        client.log_artifacts(run_id, f"{scratch}/model", "model")


def _log_artifacts(client: mlflow.MlflowClient, run_id: str, run: Run) -> None:
    """Log the figures and the model, or whichever of them has since been deleted."""
    folder = ARTIFACTS / run.experiment / run_id / "artifacts"
    for figure in run.figures:
        group = "shap" if "/explain/" in figure else "figures"
        if not (folder / group / Path(figure).name).exists():
            client.log_artifact(run_id, figure, group)
    if run.model:
        parts = [
            "MLmodel",
            *(f"data/{Path(run.model).name}/{path.name}" for path in Path(run.model).iterdir()),
        ]
        if not all((folder / "model" / part).exists() for part in parts):
            _log_model(client, run_id, Path(run.model))


def _log(client: mlflow.MlflowClient, experiment: str, run: Run, fingerprint: str) -> str:
    tags = {FINGERPRINT: fingerprint, CURRENT: "true", "dataset_digest": run.digest}
    run_id = client.create_run(experiment, run_name=run.name, tags=tags).info.run_id
    _log_values(client, run_id, run.params | {"dataset_digest": run.digest}, run.metrics)
    source = json.dumps({"uri": f"data/processed/{run.dataset}.csv"})
    dataset = Dataset(run.dataset, run.digest[:32], "local", source)
    client.log_inputs(run_id, [DatasetInput(dataset, [InputTag("mlflow.data.context", "training")])])
    _log_artifacts(client, run_id, run)
    for number, trial in enumerate(run.trials):
        child = client.create_run(experiment, run_name=f"trial {number}", tags={"mlflow.parentRunId": run_id})
        _log_values(client, child.info.run_id, trial.params, trial.metrics)
        client.set_terminated(child.info.run_id)
    client.set_terminated(run_id)
    return run_id


def _register(client: mlflow.MlflowClient, name: str, run_id: str) -> None:
    if not client.search_registered_models(f"name = '{name}'"):
        client.create_registered_model(name)
    versions = list(client.search_model_versions(f"name = '{name}' and run_id = '{run_id}'"))
    source = f"{client.get_run(run_id).info.artifact_uri}/model"
    version = versions[0] if versions else client.create_model_version(name, source, run_id)
    client.set_registered_model_alias(name, ALIAS, version.version)


def _experiment(client: mlflow.MlflowClient, name: str) -> str:
    found = client.get_experiment_by_name(name)
    if found is None:
        return client.create_experiment(name, (ARTIFACTS / name).resolve().as_uri())
    if found.lifecycle_stage != "active":
        client.restore_experiment(found.experiment_id)
    return found.experiment_id


def _finished_runs(client: mlflow.MlflowClient, experiment: str) -> dict[str, Any]:
    """Our runs by fingerprint, after clearing away any that a killed stage left open."""
    finished = {}
    for run in client.search_runs([experiment], f"tags.{FINGERPRINT} != ''", max_results=50_000):
        if run.info.status == "FINISHED":
            finished[run.data.tags[FINGERPRINT]] = run
            continue
        for part in (
            *client.search_runs([experiment], f"tags.mlflow.parentRunId = '{run.info.run_id}'"),
            run,
        ):
            client.set_terminated(part.info.run_id, "KILLED")
            client.delete_run(part.info.run_id)
    return finished


def _relocate() -> None:
    """The store names its artifacts by absolute path, so a study that was moved has to point them here again."""
    here = ARTIFACTS.resolve().as_uri()
    columns = {
        "experiments": ["artifact_location"],
        "runs": ["artifact_uri"],
        "model_versions": ["source", "storage_location"],
    }
    with closing(sqlite3.connect(STORE)) as database, database:
        places = database.execute("SELECT artifact_location, name FROM experiments").fetchall()
        ours = {
            place.removesuffix(f"/{name}") for place, name in places if place.endswith(f"/{ARTIFACTS}/{name}")
        }
        for old in ours - {here}:
            for table, names in columns.items():
                for name in names:
                    database.execute(
                        f"UPDATE {table} SET {name} = replace({name}, ?, ?)", [f"{old}/", f"{here}/"]
                    )


def track(reports: Path = Path("reports")) -> None:
    """Log each run and artifact that the store lacks. Earlier results stay, with the tag `current` set to false."""
    logging.getLogger("mlflow").setLevel(logging.ERROR)
    # SQLAlchemy decodes %20 and the like in an address, and ends the path at a question mark.
    uri = "sqlite:///" + STORE.resolve().as_posix().replace("%", "%25").replace("?", "%3F")
    mlflow.set_tracking_uri(uri)
    client = mlflow.MlflowClient(uri, uri)
    runs = gather_runs(reports)
    experiments = {name: _experiment(client, name) for name in dict.fromkeys(run.experiment for run in runs)}
    _relocate()
    stored = {
        key: run
        for experiment in experiments.values()
        for key, run in _finished_runs(client, experiment).items()
    }
    for run in progress(runs, len(runs), "Logging to MLflow"):
        fingerprint = _fingerprint(run)
        known = stored.pop(fingerprint, None)
        run_id = known.info.run_id if known else _log(client, experiments[run.experiment], run, fingerprint)
        if known:
            _log_artifacts(client, run_id, run)
        if known and known.data.tags.get(CURRENT) != "true":
            client.set_tag(run_id, CURRENT, "true")
        if run.register_as:
            _register(client, run.register_as, run_id)
    for outdated in stored.values():
        if outdated.data.tags.get(CURRENT) != "false":
            client.set_tag(outdated.info.run_id, CURRENT, "false")
