"""The manual's page on studies, as written but at small budgets: made from a wheel, and handed to a colleague."""

import os
import re
import shlex
import shutil

import pytest
import yaml

from samples import ROOT, old_study, small_params
from simulated_tests import simulated

pytestmark = pytest.mark.pipeline
IDENTITY = {f"GIT_{role}_{part}": "test" for role in ("AUTHOR", "COMMITTER") for part in ("NAME", "EMAIL")}


def commands(block):
    return [shlex.split(line, comments=True) for line in block.splitlines()]


def test_a_study_trains_predicts_and_exports_and_a_colleague_finds_nothing_stale(cloned, wheel, tmp_path):
    shutil.copytree(ROOT / "docs/examples", tmp_path / "work/docs/examples")
    maker, colleague = (type(cloned)(tmp_path / "work") for _ in range(2))
    maker.environment |= IDENTITY | {"PATH": f"{wheel / 'bin'}{os.pathsep}{maker.environment['PATH']}"}
    page = (ROOT / "docs/study.md").read_text(encoding="utf-8")
    *making, taking = re.findall(r"```sh\n(.*?)```", page, re.S)
    said = {}
    for words in commands("".join(making)):
        if words[0] != "cd":
            said[words[1]] = maker.run(*(word.replace("/shared/", f"{tmp_path}/") for word in words))
            continue
        maker.folder /= words[1]
        tables = yaml.safe_load((maker.folder / "params.yaml").read_text())["ingest"]["tables"]
        small_params(maker.folder / "params.yaml", {"ingest": {"tables": tables}})
        shutil.copytree(cloned.folder / ".campaigns", maker.folder / ".campaigns")
    assert "What this study found" in said["repro"] and "V_rc_kN" in said["predict"]
    assert (maker.folder / "for_a_colleague/card.json").exists()
    results = maker.metrics()

    # Nothing of the maker's is left where it was.
    study = maker.folder.rename(tmp_path / "sent")
    shutil.rmtree(tmp_path / "work/docs")
    shutil.rmtree(wheel)
    for words in commands(taking):
        if words[0] == "cd":
            colleague.folder /= words[1]
        else:
            said[words[1]] = colleague.run(*(str(study) if word == "ADDRESS" else word for word in words))
    assert re.findall(r"Running stage '(.+)'", said["repro"]) == ["code"]
    assert colleague.run("dvc", "status").split() == ["code:", "always", "changed"]
    assert colleague.metrics() == results
    assert not colleague.run("git", "status", "--porcelain")
    held = [path for path in colleague.folder.rglob("*") if path.is_file() and ".git" not in path.parts]
    assert [path for path in held if path.suffix == ".py"] == [colleague.folder / "for_a_colleague/run.py"]
    for path in held:
        content = path.read_bytes()
        assert not any(os.fsencode(place) in content for place in (tmp_path / "work/my", wheel, ROOT)), path


def test_fetched_workbooks_travel_with_a_study(cloned, mirror, tmp_path):
    place = type(cloned)(tmp_path / "study")
    place.folder.mkdir()
    place.run("shearcast", "init", ".")
    place.run("shearcast", "fetch", SHEARCAST_DATA_MIRROR=str(mirror))
    place.run("dvc", "remote", "add", "--default", "storage", str(tmp_path / "storage"))
    place.run("git", "add", "--all")
    place.run("git", "commit", "--message", "Fetch", **IDENTITY)
    assert ".xlsx\n" not in place.run("git", "ls-files")
    pointers = [f"data/external/{path.name}" for path in place.folder.glob("data/external/*.dvc")]
    place.run("dvc", "push", *pointers)
    place.run("git", "clone", ".", "../clone")
    place.folder = tmp_path / "clone"
    place.run("dvc", "pull", *pointers)
    assert len(list(place.folder.glob("data/external/*.xlsx"))) == 6


@pytest.mark.parametrize("release", ["8e98faf", "7e50483", "595f76f"])
def test_an_upgraded_study_runs_an_experiment(release, cloned, tmp_path):
    place = type(cloned)(old_study(release, tmp_path / "my study"))
    place.run("shearcast", "upgrade")
    place.run("dvc", "exp", "run", "--set-param", "unseen.seed=1", "ingest", **IDENTITY)
    assert (place.folder / "data/processed/rc.csv").read_bytes() == (
        cloned.folder / "data/processed/rc.csv"
    ).read_bytes()


def test_a_study_of_the_users_tables_alone_runs_and_then_has_nothing_to_do(cloned, tmp_path):
    simulated(extra=["RCA"]).to_csv(tmp_path / "lab.csv", index=False)
    place = type(cloned)(tmp_path / "study")
    place.folder.mkdir()
    place.run("shearcast", "init", ".", "--only", "--table", "../lab.csv", "--column", "RCA=")
    settings = place.folder / "params.yaml"
    settings.write_text(settings.read_text().replace("input: []", "input: RCA\n    learners: power_law"))
    assert place.repro() == {"train@mine", "train_rivals", "track", "report"}
    assert not place.repro()
    assert "V_mine_kN" in place.run("shearcast", "predict", "../lab.csv", "--model", "mine")
    assert not place.network_log.exists()
