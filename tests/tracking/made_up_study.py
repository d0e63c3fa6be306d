"""A study's folder with a few made-up runs, and the package's own models as its results."""

import json
import shutil
from contextlib import chdir

import pandas as pd
import yaml
from mlflow import MlflowClient

from shearcast.core.package import SHIPPED
from shearcast.core.runs import Run, Trial, write_runs
from shearcast.pipeline.tracking.log import track

FIGURE = "reports/rc/figures/parity.svg"


def lay_out(folder, name="girders", uri=None, models=()):
    (folder / FIGURE).parent.mkdir(parents=True)
    (folder / FIGURE).write_text("<svg/>")
    (folder / "params.yaml").write_text(yaml.safe_dump({"tracking": {"uri": uri, "study": name}}))
    set_score(folder, 0.3)
    for model in models:
        shutil.copytree(SHIPPED / model, folder / "models" / model)
        run = Run("trained", model, {"seed": 0}, {}, "uhpc", "0" * 64, [], f"models/{model}", model)
        write_runs(folder / "reports" / model, [run])
    return folder


def set_score(folder, cov):
    trials = [Trial({"depth": 2}, {"cov": 0.5})]
    run = Run("rc", "forest", {"trees": 5}, {"unseen_cov": cov}, "rc", "0" * 64, [FIGURE], trials=trials)
    write_runs(folder / "reports/rc", [run])


def tracked(folder):
    """Run the stage, and give its receipt."""
    with chdir(folder):
        track()
    return json.loads((folder / "reports/tracked.json").read_text())


def local_client(folder):
    uri = f"sqlite:///{folder / 'mlflow.db'}"
    return MlflowClient(uri, uri)


def runs_in(client, experiment, condition=""):
    return client.search_runs([client.get_experiment_by_name(experiment).experiment_id], condition)


def scores_by_current(client, experiment):
    runs = runs_in(client, experiment, "attributes.run_name = 'forest' and attributes.status = 'FINISHED'")
    return sorted((run.data.metrics["unseen_cov"], run.data.tags["current"]) for run in runs)


def card_example(model):
    example = json.loads((SHIPPED / model / "card.json").read_text())["example"]
    return pd.DataFrame([example["input"]], dtype=float), example["output"]
