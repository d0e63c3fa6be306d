"""The code that DVC watches for each stage."""

import ast
import subprocess
import sys

import grimp
import pytest
import yaml

from samples import ROOT
from shearcast import dependencies
from shearcast._compat.imports import home
from shearcast._compat.names import NAMES
from shearcast.databases.kinds import KINDS, SUITES
from shearcast.pipeline import study_folder

SCRIPTS = sorted(ROOT.glob("pipelines/*.py"))


def module_name(path):
    return ".".join(path.relative_to(dependencies.PACKAGE.parent).with_suffix("").parts).removesuffix(
        ".__init__"
    )


@pytest.fixture(scope="module")
def graph():
    return grimp.build_graph("shearcast", exclude_type_checking_imports=True, cache_dir=None)


def test_every_stage_watches_the_code_of_its_own_script():
    for name, stage in yaml.safe_load((ROOT / "dvc.yaml").read_text())["stages"].items():
        if name == "code":
            continue
        stage = stage.get("do", stage)
        script = stage["cmd"].split()[1]
        assert f".code/{script.removeprefix('pipelines/').removesuffix('.py')}" in stage["deps"], name


def test_all_that_import_linters_graph_finds_is_watched(graph):
    for script in SCRIPTS:
        watched = {module_name(path) for path in dependencies.reachable(script) if path.suffix == ".py"}
        assert set().union(*map(graph.find_upstream_modules, watched)) <= watched, script.name


def test_the_downloader_is_watched_by_ingest_alone_and_the_settings_by_all_that_have_any():
    def watchers(name):
        return {
            script.stem for script in SCRIPTS if dependencies.PACKAGE / name in dependencies.reachable(script)
        }

    assert watchers("databases/fetch.py") == {"ingest"}
    assert watchers("report/templates/index.html") == {"report", "own"}
    assert watchers("core/params.py") >= {
        script.stem for script in SCRIPTS if "params.load" in script.read_text()
    }


def test_a_dry_run_lists_the_stages_of_a_new_study(tmp_path):
    study_folder.init(tmp_path)
    done = subprocess.run(
        [sys.executable, "-m", "dvc", "repro", "--dry"], cwd=tmp_path, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    assert all(
        f"Running stage '{name}'" in done.stdout for name in ("code", "ingest", "suite@deep", "report")
    )


def test_the_package_uses_no_old_name():
    for path in (*dependencies.PACKAGE.rglob("*.py"), *SCRIPTS):
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.ImportFrom) and node.module.startswith("shearcast"):
                module = node.module.removeprefix("shearcast").lstrip(".")
                left = {name for (source, _), names in NAMES.items() if source == module for name in names}
                for alias in node.names:
                    whole = f"{module}.{alias.name}".lstrip(".")
                    assert home(module) == module and home(whole) == whole and alias.name not in left, (
                        path,
                        whole,
                    )


def test_an_older_studys_script_is_rerun_after_any_upgrade(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    dependencies.SCRIPTS.mkdir()
    (dependencies.SCRIPTS / "old.py").write_text("from shearcast.studies.data import ingest")
    dependencies.write_digests(["old"])
    assert " pipeline/studies/data/ingest.py\n" in (dependencies.DIGESTS / "old").read_text()


def test_a_study_has_the_stages_and_settings_of_every_kind_of_beam():
    stages, settings = (yaml.safe_load((ROOT / name).read_text()) for name in ("dvc.yaml", "params.yaml"))
    stages = stages["stages"]
    assert set(stages["suite"]["foreach"]) == set(SUITES) <= set(stages["explain"]["foreach"]) & set(settings)
    for name in ("ingest", "hybrid", "calibration", "added"):
        files = stages[name]["outs" if name == "ingest" else "deps"]
        assert {f"data/processed/{kind}.csv" for kind in KINDS} <= set(files), name
