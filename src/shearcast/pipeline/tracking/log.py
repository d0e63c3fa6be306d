"""Each stage's runs into the store, once each."""

import hashlib
import json
import logging
import sqlite3
import time
from contextlib import closing
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

import mlflow
from mlflow.entities import Dataset, DatasetInput, InputTag, Metric, Param

from shearcast.core.files import sha256
from shearcast.core.package import code_digest
from shearcast.core.progress import progress
from shearcast.core.runs import ORIGIN, Run, gather_runs
from shearcast.learn.storage import store
from shearcast.pipeline.tracking import models, views
from shearcast.pipeline.tracking.shared import with_shared_scores

STORE, ARTIFACTS = Path("mlflow.db"), Path("mlartifacts")
FINGERPRINT, CURRENT = "fingerprint", "current"
ALIAS = "best"
SERVED, MODELS = "served", Path("models")


def _folders(run: Run) -> list[Path]:
    """The trained models that a run holds."""
    if run.experiment == SERVED:
        return [MODELS / name for name in models.TABLES[run.name]]
    return [Path(run.model)] if run.model else []


def _served(runs: list[Run]) -> list[Run]:
    """A run for each model that takes a table. It answers with today's code, so it is logged anew when that changes."""
    params = {"code": code_digest()}
    by_model = {run.register_as: run for run in runs}
    return [
        replace(by_model[lead], experiment=SERVED, name=name, params=params, figures=[], register_as=name)
        for name, lead in (("shearcast", "hybrid"), ("shearcast_tension", "tension_composite"))
        if set(models.TABLES[name]) <= set(by_model)
    ]


def _fingerprint(run: Run) -> str:
    files = [*map(Path, run.figures), *(folder / store.CARD for folder in _folders(run))]
    results = {name: value for name, value in asdict(run).items() if name not in ORIGIN}
    results["trials"] = [{"params": trial.params, "metrics": trial.metrics} for trial in run.trials]
    return hashlib.sha256(
        json.dumps([results, list(map(sha256, files))], sort_keys=True).encode()
    ).hexdigest()


def _log_values(
    client: mlflow.MlflowClient, run_id: str, params: dict[str, Any], metrics: dict[str, float]
) -> None:
    now = int(1000 * time.time())
    client.log_batch(
        run_id,
        metrics=[Metric(name, value, now, 0) for name, value in metrics.items() if value is not None],
        params=[Param(name, str(value)) for name, value in params.items()],
    )


def _log_artifacts(client: mlflow.MlflowClient, run_id: str, run: Run, code: Path) -> None:
    """Log the figures and the model, or whichever of them has since been deleted."""
    folder = ARTIFACTS / run.experiment / run_id / "artifacts"
    for figure in run.figures:
        group = "shap" if "/explain/" in figure else "figures"
        if not (folder / group / Path(figure).name).exists():
            client.log_artifact(run_id, figure, group)
    target, served = folder / "model", run.experiment == SERVED
    parts = [
        Path("data", run.name if served else "", each.name, path.name)
        for each in _folders(run)
        for path in each.iterdir()
    ]
    if parts and not all((target / part).exists() for part in (*parts, Path("MLmodel"), Path("code"))):
        if served:
            models.save_for_tables(run.name, MODELS, target, code)
        else:
            models.save_trained(Path(run.model), target, code)


def _log(client: mlflow.MlflowClient, experiment: str, run: Run, fingerprint: str, code: Path) -> str:
    tags = {FINGERPRINT: fingerprint, CURRENT: "true", "dataset_digest": run.digest}
    source = {"mlflow.source.type": "LOCAL", "mlflow.source.name": run.script, "version": run.version}
    source = {key: text for key, text in (source | {"mlflow.source.git.commit": run.commit}).items() if text}
    start = int(1000 * (run.started or time.time()))
    end = start + int(1000 * run.seconds)
    run_id = client.create_run(experiment, start, tags | source, run.name).info.run_id
    _log_values(client, run_id, run.params | {"dataset_digest": run.digest}, run.metrics)
    dataset = Dataset(
        run.dataset, run.digest[:32], "local", json.dumps({"uri": f"data/processed/{run.dataset}.csv"})
    )
    client.log_inputs(run_id, [DatasetInput(dataset, [InputTag("mlflow.data.context", "training")])])
    _log_artifacts(client, run_id, run, code)
    for number, trial in enumerate(run.trials):
        child = client.create_run(
            experiment, start, source | {"mlflow.parentRunId": run_id}, f"trial {number}"
        )
        _log_values(client, child.info.run_id, trial.params, trial.metrics)
        client.set_terminated(child.info.run_id, end_time=start + int(1000 * trial.seconds))
    client.set_terminated(run_id, end_time=end)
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


def open_store() -> mlflow.MlflowClient:
    logging.getLogger("mlflow").setLevel(logging.ERROR)
    # SQLAlchemy decodes %20 and the like in an address, and ends the path at a question mark.
    uri = "sqlite:///" + STORE.resolve().as_posix().replace("%", "%25").replace("?", "%3F")
    mlflow.set_tracking_uri(uri)
    return mlflow.MlflowClient(uri, uri)


def track(reports: Path = Path("reports")) -> None:
    """Log each run and artifact that the store lacks. Earlier results stay, with the tag `current` set to false."""
    ARTIFACTS.mkdir(exist_ok=True)
    with models.code_copy(ARTIFACTS) as code:
        runs = with_shared_scores(gather_runs(reports), reports)
        _track(open_store(), [*runs, *_served(runs)], code)


def _track(client: mlflow.MlflowClient, runs: list[Run], code: Path) -> None:
    experiments = {name: _experiment(client, name) for name in dict.fromkeys(run.experiment for run in runs)}
    _relocate()
    for name, experiment in experiments.items():
        scores = dict.fromkeys(score for run in runs if run.experiment == name for score in run.metrics)
        views.describe(client, experiment, name, list(scores))
    stored = {
        key: run
        for experiment in experiments.values()
        for key, run in _finished_runs(client, experiment).items()
    }
    for run in progress(runs, len(runs), "Logging to MLflow"):
        fingerprint = _fingerprint(run)
        known = stored.pop(fingerprint, None)
        run_id = (
            known.info.run_id if known else _log(client, experiments[run.experiment], run, fingerprint, code)
        )
        if known:
            _log_artifacts(client, run_id, run, code)
        if known and known.data.tags.get(CURRENT) != "true":
            client.set_tag(run_id, CURRENT, "true")
        if run.register_as:
            _register(client, run.register_as, run_id)
    for outdated in stored.values():
        if outdated.data.tags.get(CURRENT) != "false":
            client.set_tag(outdated.info.run_id, CURRENT, "false")
