"""The entries under `train`, the suites, and a study of the user's tables alone. All added tests are simulated."""

import io
import json
import re
import shutil
import subprocess
import sys
from contextlib import chdir
from pathlib import Path

import pandas as pd
import pytest
import yaml
from joblib import parallel_config

import shearcast as api
from samples import MIX, RC_BEAM, ROOT, overlay, shearcast, small_params, table
from shearcast.core import params
from shearcast.core.runs import gather_runs
from shearcast.databases.assemble import builtin
from shearcast.pipeline import study_folder
from shearcast.pipeline.studies import report, surroundings
from shearcast.pipeline.studies.data import ingest
from shearcast.pipeline.studies.training import entry, rivals, settings, sources, suite
from shearcast.pipeline.tracking import log
from shearcast.pipeline.tracking.models import mlflow
from shearcast.pipeline.tracking.shared_scores import with_shared_scores
from shearcast.tables.files.reader import Reading
from simulated_tests import law, simulated

QUICK = {"learners": ["power_law", "svm"], "repeats": 1, "folds": 3}
TESTS = simulated(extra=["RCA"])


def change(study, **sections):
    path = study / "params.yaml"
    path.write_text(yaml.safe_dump(overlay(yaml.safe_load(path.read_text()), sections), sort_keys=False))


def new_study(folder, *tables, only=True):
    paths = [folder / f"lab{number}.csv" for number in range(len(tables))]
    for path, tests in zip(paths, tables, strict=True):
        tests.to_csv(path, index=False)
    study_folder.init(folder / "study", paths, Reading({"*": ""}), only)
    return folder / "study"


def run_stages(study):
    with chdir(study), parallel_config("sequential"):
        surroundings.run()
        for name in settings.entries():
            entry.run(name, params.section("ingest"))
        rivals.run()
        report.run()
    return (study / "reports/index.html").read_text(encoding="utf-8")


def read_entry(study, **keys):
    with chdir(study):
        return sources.of_entry(settings.Entry(**keys), params.section("ingest").tables)


@pytest.fixture(scope="module")
def alone(tmp_path_factory):
    study = new_study(tmp_path_factory.mktemp("alone"), TESTS)
    change(study, train={"mine": {"input": "RCA", **QUICK}})
    run_stages(study)
    return study


def test_an_entry_scores_as_the_command_does_and_its_model_answers_by_name(alone):
    with parallel_config("sequential"):
        expected = api.train(TESTS, input="RCA", **QUICK).scores
    scores = pd.read_csv(alone / "reports/train/mine/tables/scores.csv")
    assert scores["model"].tolist() == expected["model"].tolist()
    assert scores["cov"].tolist() == pytest.approx(expected["cov"].tolist(), rel=1e-5)

    new = simulated(2, seed=1, extra=["RCA"])
    new.to_csv(alone / "new.csv", index=False)
    done = shearcast("predict", "new.csv", "--model", "mine", cwd=alone)
    assert pd.read_csv(io.StringIO(done.stdout))["V_mine_kN"].tolist() == pytest.approx(law(new), rel=0.12)
    assert re.search(r"(?m)^mine\b", shearcast("models", cwd=alone).stdout)
    assert (alone / "reports/train/mine/paper/card.json").exists()


def test_the_first_chart_has_her_model_beside_hybrid_and_the_report_misses_nothing(alone):
    page = (alone / "reports/index.html").read_text(encoding="utf-8")
    chart = re.search(r'<div class="ranks".*?</div>', page, re.S)[0]
    assert '<span class="ours">mine</span>' in chart and ">hybrid<" in chart and ">ec2_2023<" in chart
    assert re.findall(r'<section id="(\w+)"', page) == ["answers", "train"]
    text = re.sub(r"<(style|script).*?</\1>|<[^>]*>", "", page, flags=re.S)
    assert not re.search(r"UHPC|has no|[Nn]ot run|fetch|papers", text)


def test_each_learner_has_a_run_on_the_same_tests_and_the_alias_is_her_model(alone, monkeypatch):
    monkeypatch.chdir(alone)
    monkeypatch.setenv("MLFLOW_TRACKING_URI", uri := f"sqlite:///{alone / 'mlflow.db'}")
    log.track()
    client = mlflow.MlflowClient(uri, uri)
    runs = client.search_runs([client.get_experiment_by_name("mine").experiment_id])
    logged = {run.info.run_name: run.data.metrics for run in runs}
    for name in ("mine", "average", "power_law", "svm", "mean_stress", "hybrid", "ec2_2023"):
        assert logged[name]["shared_n"] == logged[name]["unseen_n"] == len(TESTS)
    by_hybrid = TESTS["V_test_kN"] / api.predict(TESTS.drop(columns="RCA"), "hybrid")["V_hybrid_kN"]
    assert logged["hybrid"]["shared_mean"] == pytest.approx(by_hybrid.mean(), rel=1e-3)
    registered = mlflow.pyfunc.load_model(client.get_model_version_by_alias("mine", "best").source)
    assert registered.predict(TESTS)["V_mine_kN"].tolist() == api.predict(TESTS, "mine")["V_mine_kN"].tolist()


def test_an_entry_that_is_taken_out_leaves_the_report_and_the_runs(alone, tmp_path):
    study = shutil.copytree(alone, tmp_path / "study")
    change(study, train={"mine": None})
    assert "mine" not in re.sub(r'src="[^"]*"', "", run_stages(study))
    assert with_shared_scores(gather_runs(study / "reports"), study / "reports") == []


def test_hybrid_is_not_scored_on_programmes_that_it_learned_from(tmp_path, monkeypatch):
    monkeypatch.setattr(entry, "write_training", lambda *_: None)
    known = builtin("rc").rows[list(TESTS.columns.drop("RCA"))][:20]
    study = new_study(tmp_path, pd.concat([known, simulated(5)]))
    change(study, train={"mine": {"learners": "power_law", "repeats": 1}})
    assert "hybrid is not scored on 20 of them" in run_stages(study)
    values = pd.read_csv(study / "reports/train/tables/mine.csv")["hybrid_unseen"]
    assert values.notna().tolist() == [False] * 20 + [True] * 30


def test_with_too_few_tests_the_study_goes_on_and_says_so(tmp_path, capsys):
    page = run_stages(new_study(tmp_path, simulated(2, 5)))
    for said in (page, capsys.readouterr().out):
        assert "training needs at least 15 usable tests, and there are 10" in " ".join(said.split())


def test_a_study_of_her_tables_stays_so_when_she_adds_and_upgrades(tmp_path):
    TESTS.to_csv(tmp_path / "lab.csv", index=False)
    assert shearcast("init", "study", "--only", cwd=tmp_path).returncode == 2
    assert (
        shearcast(
            "init", "study", "--only", "--table", "lab.csv", "--column", "RCA=", cwd=tmp_path
        ).returncode
        == 0
    )
    study = tmp_path / "study"
    change(study, train={"mine": None, "recycled": {"input": "RCA"}})
    pd.concat([TESTS[:1].assign(programme="again"), simulated(3, seed=5, extra=["RCA"])]).rename(
        columns={"RCA": "Rca"}
    ).to_csv(tmp_path / "more.csv", index=False)
    table(MIX | {"ft_MPa": 9.0}).to_csv(tmp_path / "mixes.csv", index=False)
    assert shearcast("add", "../more.csv", "../mixes.csv", cwd=study).returncode == 0
    done = shearcast("upgrade", cwd=study)
    assert done.returncode == 0 and "is changed" not in done.stderr and "is new" not in done.stderr
    assert shearcast("fetch", cwd=study).returncode == 2
    dry = subprocess.run(
        [sys.executable, "-m", "dvc", "repro", "--dry"], cwd=study, capture_output=True, text=True
    )
    stages = re.findall(r"Running stage '(.+)'", dry.stdout)
    assert stages == ["code", "train@recycled", "train_rivals", "track", "report"], dry.stderr

    _, tests = read_entry(study, input="RCA")
    assert len(tests.rows) == 72 + 18 and tests.rows["programme"].nunique() == 12
    assert tests.beams.user_columns["RCA"][:72].tolist() == TESTS["RCA"].tolist()
    assert not pd.isna(tests.beams.user_columns["RCA"]).any()
    assert any("mixes.csv" in remark for remark in tests.remarks)

    change(study, only=False)
    assert shearcast("upgrade", cwd=study).returncode == 0
    stages, todays = (yaml.safe_load((folder / "dvc.yaml").read_text())["stages"] for folder in (study, ROOT))
    assert set(stages) == set(todays)
    with chdir(study):
        surroundings.run()
        assert list(settings.entries()) == ["recycled"]


def test_dvc_is_told_when_an_entrys_table_changes(tmp_path, monkeypatch):
    monkeypatch.chdir(study := new_study(tmp_path, TESTS))
    change(study, train={"mine": {"table": "unlisted.csv"}})
    watched = []
    for tests in (TESTS, TESTS, TESTS[1:]):
        tests.to_csv("unlisted.csv")
        surroundings.run()
        watched.append(Path(".code/tables").read_text())
    assert watched[0] == watched[1] != watched[2]


@pytest.fixture(scope="module")
def whole(tmp_path_factory):
    """A study with the papers' databases, after ingest. Its three prestressed beams are too few for a suite."""
    strands = simulated(1, 3, seed=2).assign(Aps_mm2=300, fpe_MPa=1100)
    study = new_study(
        tmp_path_factory.mktemp("whole"), TESTS.rename(columns={"RCA": "RCA (%)"}), strands, only=False
    )
    tables = yaml.safe_load((study / "params.yaml").read_text())["ingest"]["tables"]
    small_params(
        study / "params.yaml", {"ingest": {"tables": tables}, "suite": {"learners": QUICK["learners"]}}
    )
    with chdir(study):
        ingest.run(params.section("ingest"))
    return study


def test_her_column_reaches_an_entry_on_a_database_and_is_a_gap_in_the_other_rows(whole):
    recipe, tests = read_entry(whole, database="rc", input="RCA")
    values = pd.Series(tests.beams.user_columns[recipe.input[0]], tests.rows["id"])
    is_hers = (tests.rows["source"] == "lab0").to_numpy()
    assert values[is_hers].to_dict() == dict(zip(TESTS["id"], TESTS["RCA"], strict=True))
    assert len(values[~is_hers]) > 300 and values[~is_hers].isna().all()


def test_a_suite_serves_one_model_under_its_name_its_alias_and_its_score(whole, monkeypatch):
    monkeypatch.chdir(whole)
    with parallel_config("sequential"):
        for name in ("sfrc", "pc", "deep"):
            suite.run(name, params.section("unseen"))
    (registered,) = (run for run in gather_runs(Path("reports")) if run.register_as)
    assert (registered.name, registered.register_as, registered.model) == ("sfrc", "sfrc", "models/sfrc")
    card, reported = (
        json.loads(Path(path).read_text()) for path in ("models/sfrc/card.json", "reports/sfrc/metrics.json")
    )
    cov = card["outputs"][0]["scores"]["unseen"]["cov"]
    assert [registered.metrics["unseen_cov"], reported["models"]["sfrc"]["unseen"]["cov"]] == pytest.approx(
        [cov] * 2, rel=1e-5
    )
    assert cov < reported["models"]["mean_stress"]["unseen"]["cov"]
    fibres = {"Vf_pct": 0.5, "lf_mm": 50, "df_mm": 0.8, "fibre_type": "hooked"}
    beams = table(RC_BEAM, fibres, {}, fibres | {"Aps_mm2": 300})
    by_name, by_folder = (api.predict(beams, choice) for choice in ("sfrc", Path("models/sfrc")))
    pd.testing.assert_frame_equal(by_name, by_folder)
    assert (by_name["V_sfrc_kN"] > 0).tolist() == [True, False, False]
    assert "at least 15" in json.loads(Path("reports/pc/metrics.json").read_text())["skipped"]
    assert not list(Path("models").glob("[pd]*/card.json"))


@pytest.mark.parametrize(
    ("sections", "words"),
    [
        ({"train": {"x": {"database": "rc", "tunes": 3}}}, "train.x.tunes"),
        (
            {"train": {"x": {"database": "rc", "learners": ["ridge"]}}},
            "train.x.learners: 'ridge' names no estimator",
        ),
        ({"train": {"x": {"database": "slender"}}}, "train.x: there is no database 'slender'"),
        ({"train": {"x": {"database": "rc", "table": "lab0"}}}, "either a table or a database"),
        ({"train": {"x": {"table": "lost.csv"}}}, "train.x: there is no file lost.csv"),
        *(
            ({"train": {name: {"table": "lab0"}}}, "has this name")
            for name in ("rc", "csa", "ridge", "svm", "own")
        ),
        ({"train": {"../x": {"table": "lab0"}}}, "a model's name is a letter"),
        ({"train": {"x": {"table": "lab0", "input": "RCA, RAC"}}}, "there is no column 'RAC'"),
        ({"train": {"x": {"table": "lab0", "tune": True}}}, "train.x.tune"),
        ({"train": {"x": "lab0"}}, "check the indentation"),
        ({"train": ["mine"]}, "write NAME"),
        ({"suite": {"target": "fc_MPa"}}, "for target, write an entry under train"),
    ],
)
def test_a_bad_setting_stops_the_first_stage(whole, tmp_path, monkeypatch, sections, words):
    shutil.copy(whole / "params.yaml", tmp_path)
    shutil.copytree(whole / "data/tables", tmp_path / "data/tables")
    monkeypatch.chdir(tmp_path)
    change(tmp_path, **sections)
    with pytest.raises(api.InputError, match=re.escape(words)):
        surroundings.run()


def test_a_learner_that_cannot_be_stored_is_refused_and_nothing_is_written(tmp_path):
    study = new_study(tmp_path, TESTS)
    change(study, train={"mine": {"learners": {"near": "sklearn.neighbors.RadiusNeighborsRegressor"}}})
    with pytest.raises(api.InputError, match=r"params.yaml, train.mine: the learner near"):
        run_stages(study)
    assert not (study / "models/mine").exists()
