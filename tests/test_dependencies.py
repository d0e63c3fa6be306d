"""The code that DVC watches for each stage."""

import ast
import runpy
import subprocess
import sys

import grimp
import pytest
import yaml

from samples import ROOT
from shearcast import dependencies, old_names, study_folder

SCRIPTS = sorted(ROOT.glob("pipelines/*.py"))


def module_name(path):
    return ".".join(path.relative_to(dependencies.PACKAGE.parent).with_suffix("").parts).removesuffix(
        ".__init__"
    )


@pytest.fixture(scope="module")
def graph():
    return grimp.build_graph("shearcast", exclude_type_checking_imports=True, cache_dir=None)


def test_the_listed_code_has_not_drifted_from_the_imports():
    expected = runpy.run_path(str(ROOT / "pipelines/code/update.py"))["stages"]()
    assert (ROOT / "pipelines/code/dvc.yaml").read_text() == expected, "run python pipelines/code/update.py"


def test_every_stage_watches_the_code_of_its_own_script():
    for name, stage in yaml.safe_load((ROOT / "dvc.yaml").read_text())["stages"].items():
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

    assert watchers("tables/databases/fetch.py") == {"ingest"}
    assert watchers("report/templates/index.html") == {"report"}
    assert watchers("params.py") >= {script.stem for script in SCRIPTS if "params.load" in script.read_text()}


def test_the_package_uses_no_old_name():
    gone = [
        f"shearcast.{old}"
        for old in old_names.MODULES
        if not dependencies.PACKAGE.joinpath(*old.split(".")).is_dir()
    ]
    for path in (*dependencies.PACKAGE.rglob("*.py"), *SCRIPTS):
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.ImportFrom):
                assert {node.module, *(f"{node.module}.{alias.name}" for alias in node.names)}.isdisjoint(
                    gone
                ), path


def test_a_dry_run_lists_the_stages_of_a_new_study(tmp_path):
    study_folder.init(tmp_path)
    done = subprocess.run(
        [sys.executable, "-m", "dvc", "repro", "--dry"], cwd=tmp_path, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    assert all(
        f"Running stage '{name}'" in done.stdout for name in ("code", "ingest", "suite@deep", "report")
    )
