"""A study of each release, as its `init` wrote it and a user then changed it."""

import subprocess
import sys

import pytest
import yaml

from samples import ROOT, old_study, shearcast
from shearcast.core import params
from shearcast.pipeline import commented_yaml
from shearcast.pipeline.studies.training.settings import Suite

RELEASES = ("8e98faf", "7e50483", "595f76f")
MY_STAGE = """\
  # For figure 3 of the thesis.
  thesis:
    cmd: ${python} thesis.py "#3" # takes an hour
    deps: [thesis.py, .code/thesis]
    outs: [thesis.pdf]

  # The trees.
"""


def change(path, *pairs):
    text = path.read_text()
    for old, new in pairs:
        assert old in text
        text = text.replace(old, new, 1)
    path.write_text(text)


def contents(study):
    return {
        path: path.read_bytes() for path in study.rglob("*") if path.is_file() and ".git" not in path.parts
    }


@pytest.fixture(params=RELEASES)
def study(request, tmp_path):
    study = old_study(request.param, tmp_path / "study")
    (study / "thesis.py").write_text("print('mine')")
    change(
        study / "params.yaml",
        ("  tables: {}", f"  tables:\n    lab: {{path: {ROOT}/docs/examples/tests.csv}} # from the lab"),
        ("trials: 20", "trials: 7 # enough for us"),
        ("learners: all # or", "learners: [linear] # or"),
        ("deep:\n  seed: 0", "deep:\n  seed: 7 # as in the thesis"),
        ("\nhybrid:", "\nthesis: {colour: red}\n\n# Ask before changing this.\nhybrid:"),
        ("    jsce: {target", "    # jsce: {target"),
    )
    change(
        study / "dvc.yaml",
        ("  xgboost:\n", MY_STAGE + "  xgboost:\n    frozen: true # until the review\n"),
        ("pipelines/train_xgboost.py\n    deps:", "pipelines/train_xgboost.py # slow\n    deps:"),
    )
    return study


def test_an_upgrade_keeps_all_that_is_the_users_and_leaves_no_path_of_the_maker(study):
    before = contents(study)
    done = shearcast("upgrade", cwd=study)
    assert done.returncode == 0 and "failed" not in done.stderr, done.stderr
    after = contents(study)
    assert set(before) <= set(after)
    assert {content for path, content in before.items() if path.name != "config.local"} <= set(after.values())

    texts = {name: (study / name).read_text() for name in ("params.yaml", "dvc.yaml")}
    assert not any(path in text for text in texts.values() for path in ("/maker", str(ROOT)))
    for name, text in texts.items():
        old = commented_yaml.comments(before[study / name].decode()).values()
        lost = [comment for comment in old if comment.lstrip("# ") not in text]
        assert all(comment.startswith(("# Its dep", "# First, and", "# Notices")) for comment in lost)
    assert "  # For figure 3 of the thesis.\n  thesis:\n" in texts["dvc.yaml"]

    settings = {key: params.load(kind, key, study / "params.yaml") for key, kind in params.SECTIONS.items()}
    assert settings["xgboost"].trials == 7 and "jsce" not in settings["reliability"].guidelines
    copy = study / settings["ingest"].tables["lab"].path
    assert copy.read_bytes() == (ROOT / "docs/examples/tests.csv").read_bytes()
    written = yaml.safe_load(texts["params.yaml"])
    assert written["thesis"] == {"colour": "red"}
    assert settings["rc"].learners == ["linear"] and written["train"] == {} and "deep" not in written
    assert '# no longer used: deep, which was {"seed": 7,' in texts["params.yaml"]
    assert "gaussian_process" in params.load(Suite, "suite", study / "params.yaml").learners

    stages = yaml.safe_load(texts["dvc.yaml"])["stages"]
    todays = (ROOT / "dvc.yaml").read_text().replace("python pipelines/stage.py", "shearcast stage")
    assert stages.pop("thesis")["deps"] == ["thesis.py", ".code/package"]
    assert stages["xgboost"].pop("frozen")
    assert stages == yaml.safe_load(todays)["stages"]

    dry = subprocess.run(
        [sys.executable, "-m", "dvc", "repro", "--dry"], cwd=study, capture_output=True, text=True
    )
    assert '> python thesis.py "#3"' in dry.stdout and "> shearcast stage report" in dry.stdout, dry.stderr
    after = contents(study)
    assert shearcast("upgrade", study).returncode == 0
    assert contents(study) == after


def test_a_changed_command_and_an_added_dependency_stay(tmp_path):
    study = old_study("595f76f", tmp_path / "study")
    change(
        study / "dvc.yaml",
        ("${python} pipelines/report.py", "${python} my_report.py"),
        ("deps: [pipelines/ingest.py,", "deps: [pipelines/ingest.py, lab/notes.txt,"),
    )
    assert "The stage report keeps your command" in shearcast("upgrade", study).stderr
    stages = yaml.safe_load((study / "dvc.yaml").read_text())["stages"]
    assert stages["report"]["cmd"] == "${python} my_report.py"
    assert "lab/notes.txt" in stages["ingest"]["deps"]


def test_a_study_whose_table_is_gone_is_left_as_it_is(tmp_path):
    study = old_study("595f76f", tmp_path / "study")
    change(study / "params.yaml", ("  tables: {}", "  tables: {lab: {path: /maker/lab.csv}}"))
    before, done = contents(study), shearcast("upgrade", study)
    assert done.returncode == 2 and "there is no file /maker/lab.csv" in done.stderr
    assert contents(study) == before


def test_another_dvc_project_is_no_study(tmp_path):
    (tmp_path / "dvc.yaml").write_text("stages: {report: {cmd: make}}")
    assert "no study" in shearcast("upgrade", tmp_path).stderr
