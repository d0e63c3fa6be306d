"""The real `dvc repro`. `cloned` stays as its first run left it; `unzipped` is changed and rerun."""

import json
import os
import re
import shutil
import signal
import subprocess
import time
from pathlib import Path

import pandas as pd
import pytest
import yaml

import shearcast
from samples import GIRDER, MIX, table
from shearcast.core.package import SHIPPED
from shearcast.databases.assemble import builtin
from shearcast.learn import features

pytestmark = pytest.mark.pipeline


def test_a_second_run_reruns_nothing(cloned):
    assert not cloned.repro()
    assert cloned.run("dvc", "status").split() == ["code:", "always", "changed"]


def test_every_stage_declares_all_that_it_reads(cloned):
    stages = yaml.safe_load((cloned.folder / "dvc.lock").read_text())["stages"]
    checked, undeclared = set(), []
    for line in set(cloned.opened_log.read_text().splitlines()):
        name, path = line.split("\t")
        if (
            name == "code"
            or name not in stages
            or not (path := Path(path)).is_file()
            or path.suffix == ".pyc"
            or path.is_relative_to(cloned.folder / "pipelines")
            or path.match("mlflow.db*")
            or "mlartifacts" in path.parts
        ):
            continue
        declared = [cloned.folder / each["path"] for part in ("deps", "outs") for each in stages[name][part]]
        if path.is_relative_to(cloned.folder) and path.name != "params.yaml":
            if not any(path.is_relative_to(each) for each in declared):
                undeclared.append(line)
            checked.add(name)
        # The package's digest leaves out what ships, of which only the campaigns have a key of their own.
        elif path.is_relative_to(SHIPPED) and path.parent.name != "campaigns":
            undeclared.append(line)
    assert not undeclared
    # These two read nothing but the package and their settings.
    assert checked == set(stages) - {"code", "ingest", "surrogate"}


def test_no_stage_reaches_for_the_network(cloned):
    assert not cloned.network_log.exists()


def test_git_ignores_every_output_without_dvc_editing_an_ignore_file(cloned):
    changed = cloned.run("git", "ls-files", "--others", "--modified", "--exclude-standard").split()
    assert {Path(name).name for name in changed} == {"dvc.lock"}


def test_dvc_shows_a_few_dozen_scores_and_the_plots_without_a_warning(cloned):
    shown = json.loads(cloned.run("dvc", "metrics", "show", "--json"))[""]["data"]
    assert 24 <= sum(len(file["data"]) for file in shown.values()) <= 72
    table = pd.read_csv(cloned.folder / "reports/scores.csv").set_index(["folder", "score"])["value"]
    headline = shown["reports/hybrid/headlines/hybrid_rc.json"]["data"]
    assert headline["unseen_cov"] == table["hybrid", "rc.unseen.cov"]
    plots = cloned.run("dvc", "plots", "show")
    assert plots.strip().endswith("index.html") and len(plots.splitlines()) == 1


def test_an_experiment_changes_one_parameter_and_dvc_shows_the_difference(moved):
    identity = {
        f"GIT_{role}_{part}": "test" for role in ("AUTHOR", "COMMITTER") for part in ("NAME", "EMAIL")
    }
    moved.run("git", "add", "-A")
    moved.run("git", "commit", "-qm", "Baseline", **identity)
    moved.run("dvc", "exp", "run", "-S", "next_tests.count=3", "next_tests", **identity)
    assert "variance_left" in moved.run("dvc", "metrics", "diff")
    assert moved.run("dvc", "exp", "show", "--csv").splitlines()[0].count("unseen_") <= 72
    assert "hybrid" in moved.run("dvc", "dag", "--mermaid")


def test_deleted_artifacts_come_back_under_the_same_runs(moved):
    def listing():
        return sorted(path for path in (moved.folder / "mlartifacts").rglob("*") if path.is_file())

    before = listing()
    shutil.rmtree(moved.folder / "mlartifacts")
    moved.run("shearcast", "stage", "track")
    assert listing() == before != []


def test_the_reliability_table_has_both_sets_of_factors(cloned):
    beta = pd.read_csv(cloned.folder / "reports/reliability/beta.csv")
    assert beta.groupby(["code", "factors", "target"]).size().tolist() == [10, 10]
    assert beta["beta_form"].tolist() == pytest.approx(beta["beta_mc"].tolist(), rel=0.03)


def test_the_simulated_girders_are_a_beam_table_that_predict_agrees_with(cloned, tmp_path):
    cloned.run(
        "shearcast",
        "predict",
        "data/simulated/beams200.csv",
        "--model",
        "xgboost",
        "--strict",
        "--out",
        str(tmp_path / "again.csv"),
    )
    stored, again = (
        pd.read_csv(cloned.folder / "data/simulated/beams200.csv"),
        pd.read_csv(tmp_path / "again.csv"),
    )
    assert len(stored) == 16
    assert stored["notes"].str.startswith("simulated").all()
    assert (stored["in_range"] == ~stored["notes"].str.contains("outside")).all()
    assert again["V_xgboost_kN"].tolist() == pytest.approx(stored["V_xgboost_kN"].tolist(), abs=1e-2)


def test_the_report_is_self_contained_and_names_its_sources(cloned):
    page = (cloned.folder / "reports/index.html").read_text(encoding="utf-8")
    assert all(target.startswith(("data:", "#")) for target in re.findall(r'(?:src|href)="([^"]*)', page))
    assert "Our databases are not the papers' databases" in page
    assert page.count("not fetched") == 6


def test_changed_code_makes_every_stage_stale(cloned, tmp_path):
    project = cloned.copied(tmp_path / "changed", python_path=tmp_path / "changed/src")
    with (project.folder / "src/shearcast/databases/fetch.py").open("a") as file:
        file.write("CHANGED = True\n")
    assert project.repro("ingest") == {"ingest"}
    stages = yaml.safe_load((project.folder / "dvc.lock").read_text())["stages"]
    assert set(json.loads(project.run("dvc", "status", "--json"))) == set(stages) - {"ingest"}


def test_a_changed_parameter_reruns_only_what_depends_on_it(unzipped):
    unzipped.set({"simulate": {"seed": 7}})
    assert unzipped.repro() == {"simulate", "compare", "girder_size", "track", "report"}


def test_a_killed_stage_leaves_nothing_half_written_and_the_next_run_recovers(unzipped):
    unzipped.set({"suite": {"learners": ["power_law"]}})
    command = ["dvc", "repro", "suite@rc"]
    running = subprocess.Popen(command, cwd=unzipped.folder, env=unzipped.environment, start_new_session=True)
    while not list(unzipped.folder.glob(".staging/rc/models/rc/card.json")):
        assert running.poll() is None
        time.sleep(0.01)
    os.killpg(running.pid, signal.SIGKILL)
    running.wait()
    assert not (unzipped.folder / "models/rc").exists()
    assert not (unzipped.folder / "reports/rc/metrics.json").exists()
    assert "suite@rc" in unzipped.repro("suite@rc")
    assert not list(unzipped.folder.glob(".staging/*"))


def test_a_listed_table_is_watched_and_a_bad_one_stops_ingest(unzipped):
    path = unzipped.folder / "my beams.csv"
    unzipped.set({"ingest": {"tables": {"lab": {"path": path.name, "database": "uhpc"}}}})
    table(GIRDER, {"V_test_kN": "high"}).to_csv(path, index=False)
    message = unzipped.run("dvc", "repro", fails=True)
    assert "my beams.csv, row 2, column V_test_kN: 'high' is not a number" in message
    assert "Traceback" not in message

    table(GIRDER | {"V_test_kN": 1100}, {"id": "<script>"}, {"id": "<script>"}).to_csv(path, index=False)
    ran = unzipped.repro()
    assert "xgboost" in ran
    assert "tension" not in ran
    assert len(pd.read_csv(unzipped.folder / "data/processed/uhpc.csv")) == 56
    page = (unzipped.folder / "reports/index.html").read_text(encoding="utf-8")
    assert "same test as &lt;script&gt;" in page
    assert "lab: 1 of the 56 UHPC beams" in page

    table(GIRDER, {"V_test_kN": 1200}).to_csv(path, index=False)
    assert unzipped.repro("ingest") == {"listed_table@lab", "ingest"}


def test_fetched_workbooks_are_taken_in_by_the_next_run(unzipped, mirror):
    unzipped.set({})
    unzipped.run("shearcast", "fetch", SHEARCAST_DATA_MIRROR=str(mirror))
    assert "ingest" in unzipped.repro("ingest")
    assert len(pd.read_csv(unzipped.folder / "data/processed/deep.csv")) > 800
    assert not unzipped.network_log.exists()


def test_the_strain_rate_preset_takes_a_rate_that_the_default_flags(cloned):
    frame, models = (
        table(MIX, {"strain_rate_per_s": 1e-4}, {"strain_rate_per_s": 5}),
        cloned.folder / "models",
    )
    default, by_rate = (
        shearcast.tension(frame, preset=name, models=models) for name in (None, "strain_rate")
    )
    assert (default["in_range"].tolist(), default["ft_pred_MPa"].nunique()) == ([True, False], 1)
    assert (by_rate["in_range"].tolist(), by_rate["ft_pred_MPa"].nunique()) == ([True, True], 2)


def test_a_shap_dependence_plot_names_the_beams_that_it_explains(cloned):
    tables = cloned.folder / "reports/explain/xgboost/tables"
    explained = pd.read_csv(tables / "V_kN.csv")
    leading = explained.filter(like="shap_").abs().mean().idxmax().removeprefix("shap_")
    first_panel = json.loads((tables / "V_kN_dependence.points.json").read_text())[: len(explained)]
    data = features.beam_dataset("uhpc", builtin("uhpc").rows, features.prestressed)
    values = data.X[leading].set_axis(data.rows["id"] + " (" + data.rows["programme"] + ")")
    left_to_right = values[[name for _, _, name in sorted(first_panel)]]
    assert list(left_to_right) == pytest.approx(sorted(explained[leading]))
