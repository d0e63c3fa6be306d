"""A study folder that a release's `init` made, with its old scripts and stages."""

import ast
import inspect
import shutil

import pytest
import yaml

from samples import ROOT

pytestmark = pytest.mark.pipeline


def calls(script):
    """Each function of the package that a script calls, and how many arguments it gives."""
    tree, names = ast.parse(script.read_text()), {}
    exec(
        compile(ast.Module([n for n in tree.body if isinstance(n, ast.ImportFrom)], []), script.name, "exec"),
        names,
    )
    called = (node for node in ast.walk(tree) if isinstance(node, ast.Call))
    found = {(eval(ast.unparse(node.func), names), len(node.args)) for node in called}
    return {
        each
        for each in found
        if inspect.isfunction(each[0]) and each[0].__name__ not in ("stage", "exit_on_bad_input")
    }


def test_its_scripts_call_what_todays_call_and_its_stages_give_the_clones_results(from_release, cloned):
    for script in (from_release.folder / "pipelines").glob("*.py"):
        if (ROOT / "pipelines" / script.name).exists():
            assert calls(script) == calls(ROOT / "pipelines" / script.name), script.name

    stages = yaml.safe_load((from_release.folder / "dvc.yaml").read_text())["stages"]
    rerun = [name for name in ("code", "head_start", "ingest", "next_tests", "report") if name in stages]
    for name in ("ingest", "hybrid/next_tests"):
        shutil.rmtree(from_release.folder / "reports" / name)
    from_release.repro("--single-item", *rerun)
    assert from_release.metrics() == cloned.metrics()
    assert "Shearcast report" in (from_release.folder / "reports/index.html").read_text(encoding="utf-8")
