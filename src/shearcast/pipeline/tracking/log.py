"""Each stage's runs into MLflow, once each."""

import hashlib
import json
import shutil
import tempfile
import time
from collections import Counter
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

from mlflow import MlflowClient
from mlflow.entities import Dataset, DatasetInput, InputTag, Metric, Param
from mlflow.entities import Run as LoggedRun

from shearcast.core.errors import InputError
from shearcast.core.files import sha256, write_json
from shearcast.core.package import code_digest
from shearcast.core.progress import progress
from shearcast.core.runs import ORIGIN, Run, gather_runs
from shearcast.learn.storage import store
from shearcast.pipeline.tracking import models, views
from shearcast.pipeline.tracking.connection import Connection, connect
from shearcast.pipeline.tracking.destination import ARTIFACTS
from shearcast.pipeline.tracking.shared_scores import with_shared_scores

REPORTS, MODELS = Path("reports"), Path("models")
RECEIPT = REPORTS / "tracked.json"
FINGERPRINT, CURRENT = "fingerprint", "current"
ALIAS = "best"
SERVED = "served"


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


def _files(run: Run) -> list[Path]:
    return [*map(Path, run.figures), *(folder / store.CARD for folder in _folders(run))]


def current_runs() -> list[Run]:
    """The runs of the results that the study holds now."""
    recorded = with_shared_scores(gather_runs(REPORTS), REPORTS)
    runs = [*recorded, *_served(recorded)]
    if missing := [path for run in runs for path in _files(run) if not path.exists()]:
        raise InputError(f"{missing[0]} is missing; run `dvc pull` or `dvc repro`")
    return runs


def _fingerprint(run: Run) -> str:
    results = {name: value for name, value in asdict(run).items() if name not in ORIGIN}
    results["trials"] = [{"params": trial.params, "metrics": trial.metrics} for trial in run.trials]
    content = json.dumps([results, list(map(sha256, _files(run)))], sort_keys=True)
    return hashlib.sha256(content.encode()).hexdigest()


def _log_values(client: MlflowClient, run_id: str, params: dict[str, Any], metrics: dict[str, float]) -> None:
    now = int(1000 * time.time())
    client.log_batch(
        run_id,
        metrics=[Metric(name, value, now, 0) for name, value in metrics.items() if value is not None],
        params=[Param(name, str(value)) for name, value in params.items()],
    )


def _write_artifacts(run: Run, folder: Path, code: Path) -> None:
    """Put the figures and the model into `folder`, or whichever of them it lacks."""
    for figure in run.figures:
        copy = folder / ("shap" if "/explain/" in figure else "figures") / Path(figure).name
        if not copy.exists():
            copy.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(figure, copy)
    target, served = folder / "model", run.experiment == SERVED
    parts = [
        Path("data", run.name if served else "", trained.name, path.name)
        for trained in _folders(run)
        for path in trained.iterdir()
    ]
    if parts and not all((target / part).exists() for part in (*parts, Path("MLmodel"), Path("code"))):
        if served:
            models.save_for_tables(run.name, MODELS, target, code)
        else:
            models.save_trained(Path(run.model), target, code)


def _log_artifacts(connection: Connection, run_id: str, run: Run, code: Path) -> None:
    if connection.server:
        with tempfile.TemporaryDirectory() as scratch:
            _write_artifacts(run, Path(scratch), code)
            if run.model and not run.register_as:
                # Each file is a request. With the code of every model, a study makes 31,000 of them.
                shutil.rmtree(Path(scratch, "model", "code"))
            connection.client.log_artifacts(run_id, scratch)
    else:
        # MLflow would copy the code for each model. Written in place, the models share its files.
        _write_artifacts(run, ARTIFACTS / run.experiment / run_id / "artifacts", code)


def _log_run(connection: Connection, experiment_id: str, run: Run, code: Path) -> str:
    client = connection.client
    origin = {
        "mlflow.source.type": "LOCAL",
        "mlflow.source.name": run.script,
        "mlflow.source.git.commit": run.commit,
        "version": run.version,
        "study": connection.server.study if connection.server else "",
    }
    origin = {key: text for key, text in origin.items() if text}
    tags = origin | {FINGERPRINT: _fingerprint(run), "dataset_digest": run.digest}
    start = int(1000 * (run.started or time.time()))
    run_id = client.create_run(experiment_id, start, tags, run.name).info.run_id
    _log_values(client, run_id, run.params | {"dataset_digest": run.digest}, run.metrics)
    dataset = Dataset(
        run.dataset, run.digest[:32], "local", json.dumps({"uri": f"data/processed/{run.dataset}.csv"})
    )
    client.log_inputs(run_id, [DatasetInput(dataset, [InputTag("mlflow.data.context", "training")])])
    _log_artifacts(connection, run_id, run, code)
    for number, trial in enumerate(run.trials):
        child = client.create_run(
            experiment_id, start, origin | {"mlflow.parentRunId": run_id}, f"trial {number}"
        )
        _log_values(client, child.info.run_id, trial.params, trial.metrics)
        client.set_terminated(child.info.run_id, end_time=start + int(1000 * trial.seconds))
    client.set_terminated(run_id, end_time=start + int(1000 * run.seconds))
    return run_id


def _register(client: MlflowClient, name: str, run_id: str) -> None:
    if not client.search_registered_models(f"name = '{name}'"):
        client.create_registered_model(name)
    versions = list(client.search_model_versions(f"name = '{name}' and run_id = '{run_id}'"))
    source = f"{client.get_run(run_id).info.artifact_uri}/model"
    version = versions[0] if versions else client.create_model_version(name, source, run_id)
    client.set_registered_model_alias(name, ALIAS, version.version)


def _experiment_id(connection: Connection, name: str) -> str:
    client = connection.client
    experiment = client.get_experiment_by_name(connection.prefix + name)
    if experiment is None:
        location = None if connection.server else (ARTIFACTS / name).resolve().as_uri()
        return client.create_experiment(connection.prefix + name, location)
    if experiment.lifecycle_stage != "active":
        client.restore_experiment(experiment.experiment_id)
    return experiment.experiment_id


def _our_runs(client: MlflowClient, experiment_ids: list[str], status: str) -> list[LoggedRun]:
    """Without their trials, and without the runs that a user has logged beside them."""
    condition = f"tags.{FINGERPRINT} != '' and attributes.status = '{status}'"
    return client.search_runs(experiment_ids, condition, max_results=50_000)


def _clear_open_runs(client: MlflowClient) -> None:
    """Those that a killed stage left in the study's own store. On a server, an open run may be a colleague's."""
    experiment_ids = [experiment.experiment_id for experiment in client.search_experiments()]
    for run in _our_runs(client, experiment_ids, "RUNNING"):
        trials = client.search_runs(experiment_ids, f"tags.mlflow.parentRunId = '{run.info.run_id}'")
        for part in (*trials, run):
            client.set_terminated(part.info.run_id, "KILLED")
            client.delete_run(part.info.run_id)


def log_runs(connection: Connection, runs: list[Run]) -> None:
    """Log each run and artifact that MLflow lacks. Earlier results stay, with the tag `current` set to false."""
    client = connection.client
    names = dict.fromkeys(run.experiment for run in runs)
    experiment_ids = {name: _experiment_id(connection, name) for name in names}
    for name, experiment_id in experiment_ids.items():
        scores = dict.fromkeys(score for run in runs if run.experiment == name for score in run.metrics)
        views.describe(client, experiment_id, name, list(scores))
    logged = _our_runs(client, list(experiment_ids.values()), "FINISHED")
    by_fingerprint = {run.data.tags[FINGERPRINT]: run.info.run_id for run in logged}
    were_current = {run.info.run_id for run in logged if run.data.tags.get(CURRENT) == "true"}
    are_current = set()
    with models.code_copy(None if connection.server else ARTIFACTS) as code:
        for run in progress(runs, len(runs), "Logging to MLflow"):
            run_id = by_fingerprint.get(_fingerprint(run))
            if run_id is None:
                run_id = _log_run(connection, experiment_ids[run.experiment], run, code)
            elif not connection.server:
                _log_artifacts(connection, run_id, run, code)
            if run_id not in were_current:
                client.set_tag(run_id, CURRENT, "true")
            if run.register_as:
                _register(client, connection.prefix + run.register_as, run_id)
            are_current.add(run_id)
    for run_id in were_current - are_current:
        client.set_tag(run_id, CURRENT, "false")


def track() -> None:
    """The stage, in the study's folder. Its receipt is the same wherever the study lies."""
    runs = current_runs()
    with connect() as connection:
        if not connection.server:
            _clear_open_runs(connection.client)
        log_runs(connection, runs)
    receipt = {
        "runs": Counter(run.experiment for run in runs),
        "registered": sorted(connection.prefix + run.register_as for run in runs if run.register_as),
    }
    write_json(RECEIPT, receipt)
