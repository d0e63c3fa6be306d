"""The stages of a study."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
import yaml

from samples import ROOT, shearcast
from shearcast.core.package import code_digest
from shearcast.databases.kinds import KINDS, SUITES
from shearcast.pipeline import study_folder
from shearcast.pipeline.stage import STAGES


def test_a_dry_run_lists_the_stages_of_a_new_study(tmp_path):
    study_folder.init(tmp_path)
    done = subprocess.run(
        [sys.executable, "-m", "dvc", "repro", "--dry"], cwd=tmp_path, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    assert all(
        f"Running stage '{name}'" in done.stdout for name in ("code", "ingest", "suite@deep", "report")
    )


def test_a_study_has_the_stages_of_every_kind_of_beam():
    stages = yaml.safe_load((ROOT / "dvc.yaml").read_text())["stages"]
    assert set(stages["suite"]["foreach"]) == set(SUITES) <= set(stages["explain"]["foreach"])
    for name in ("ingest", "hybrid", "calibration", "added", "train"):
        files = stages[name].get("do", stages[name])["outs" if name == "ingest" else "deps"]
        assert {f"data/processed/{kind}.csv" for kind in KINDS} <= set(files), name


def git(study, *arguments):
    return subprocess.run(["git", *arguments], cwd=study, capture_output=True, text=True, check=True).stdout


def test_a_new_study_is_a_repository_with_no_code_and_no_path_of_its_maker(tmp_path, monkeypatch):
    monkeypatch.setenv("GIT_CONFIG_GLOBAL", os.devnull)
    (study := tmp_path / "study").mkdir()
    (study / "private.txt").write_text("mine")
    assert shearcast("init", study, "--table", ROOT / "docs/examples/tests.csv").returncode == 0
    assert git(study, "status", "--porcelain") == "?? private.txt\n"
    assert "data/tables/tests.csv" in git(study, "ls-files")
    assert not list(study.rglob("*.py")) and not (study / ".dvc/config.local").exists()
    for name in git(study, "ls-files").splitlines():
        text = (study / name).read_text()
        assert not any(str(path) in text for path in (ROOT, tmp_path, Path(sys.executable).parent)), name


def test_a_study_made_without_git_gets_it_by_an_upgrade(tmp_path, monkeypatch):
    with monkeypatch.context() as without:
        without.setattr(shutil, "which", lambda name: None)
        assert "git is not installed" in shearcast("init", tmp_path).stderr
    assert "no_scm" in (tmp_path / ".dvc/config.local").read_text()
    assert "is changed" not in shearcast("upgrade", cwd=tmp_path).stderr
    assert "no_scm" not in (tmp_path / ".dvc/config.local").read_text()
    assert "params.yaml" in git(tmp_path, "ls-files")


def test_each_stage_calls_the_entry_by_its_name_and_declares_its_settings_and_the_code(tmp_path):
    stages = yaml.safe_load(study_folder.new_files(tmp_path)[Path("dvc.yaml")])["stages"]
    assert {name + "@" * ("foreach" in stage) for name, stage in stages.items()} == set(STAGES)
    for name, stage in stages.items():
        body = stage.get("do", stage)
        assert body["cmd"].partition("@")[0] == f"shearcast stage {name}"
        assert name == "code" or ".code/package" in body["deps"]
        declared = {key.partition(".")[0] for key in body.get("params", ())}
        assert name == "listed_table" or set(STAGES[name + "@" * ("foreach" in stage)][1]) <= declared


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("nothing", "no stage"),
        ("suite", "no stage"),
        ("suite@x", "no suite"),
        ("rc_codes", "run `dvc repro`"),
    ],
)
def test_a_stage_that_cannot_run_says_why(tmp_path, name, words):
    study_folder.init(tmp_path)
    done = shearcast("stage", name, cwd=tmp_path / "data", timeout=300)
    assert done.returncode == 2 and words in done.stderr


def test_the_digest_of_the_code_follows_the_code_alone(package, tmp_path):
    copy, python = package
    study_folder.init(study := tmp_path / "study")

    def digest():
        python("-m", "shearcast", "stage", "code", cwd=study)
        return (study / ".code/package").read_text()

    template = copy / "documents/templates/index.html"
    template.write_bytes(template.read_bytes().replace(b"\n", b"\r\n"))
    for name in (".DS_Store", "shipped/new.json"):
        (copy / name).touch()
    assert digest().split()[1] == code_digest()
    template.write_text("changed")
    assert digest().split()[1] != code_digest()


@pytest.mark.parametrize("first", ["\n      path: first.csv # ours", " {path: first.csv} # ours"])
def test_an_added_table_stands_with_the_others_and_no_comment_moves(first, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    before, after = f"ingest:\n  tables:\n    first:{first}\n", "\n# The server.\ntracking: {}\n"
    study_folder.init(tmp_path)
    Path("params.yaml").write_text(before + after)
    assert shearcast("add", ROOT / "docs/examples/tests.csv").returncode == 0
    entry = '    tests:\n      path: "data/tables/tests.csv"\n      skip_faulty: true\n'
    assert Path("params.yaml").read_text() == before + entry + after
