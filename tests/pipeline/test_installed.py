"""The package as a wheel, outside the checkout. The libraries are this environment's, to spare installing them."""

import io
import os
import re
import shutil
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

import pandas as pd
import pytest
import yaml

from samples import ROOT, small_params

pytestmark = pytest.mark.pipeline


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    folder = tmp_path_factory.mktemp("new user")
    venv.create(folder / "env", symlinks=True)
    python = folder / "env/bin/python"
    pip = [sys.executable, "-m", "pip", "--quiet"]
    subprocess.run([*pip, "wheel", "--no-deps", "--wheel-dir", folder, ROOT], check=True)
    subprocess.run([*pip, "--python", python, "install", "--no-deps", *folder.glob("*.whl")], check=True)
    next(folder.glob("env/lib/*/site-packages")).joinpath("libraries.pth").write_text(
        sysconfig.get_path("purelib")
    )
    shutil.copytree(ROOT / "docs/examples", folder, dirs_exist_ok=True)
    variables = {name: value for name, value in os.environ.items() if name != "SHEARCAST_DATA_MIRROR"}

    def run(*command, cwd="", **more):
        command = [str(folder / "env/bin" / command[0]), *command[1:]]
        done = subprocess.run(command, cwd=folder / cwd, env=variables | more, capture_output=True, text=True)
        assert done.returncode == 0, done.stdout + done.stderr
        return done

    run.folder = folder
    assert Path(run("python", "-c", "import shearcast; print(shearcast.__file__)").stdout).is_relative_to(
        folder
    )
    return run


@pytest.mark.parametrize(
    ("command", "table", "result"),
    [("predict", "beams.csv", "V_hybrid_kN"), ("tension", "mixes.csv", "ft_pred_MPa")],
)
def test_predictions_work_at_once(run, command, table, result):
    done = run("shearcast", command, table)
    assert (pd.read_csv(io.StringIO(done.stdout))[result] > 0).all()
    assert "ships with Shearcast" in done.stderr


def test_init_then_repro_runs_the_main_job_and_its_models_take_over(run):
    """On the user's own deep beams and the fetched mixes too, if there is a mirror of those workbooks."""
    study, mirror = run.folder / "my%20study", os.environ.get("SHEARCAST_DATA_MIRROR")
    own = ("--table", f"{Path(mirror).resolve()}/megahed2024.xlsx", "--sheet", "all") if mirror else ()
    run("shearcast", "init", study.name, *own)
    tables = yaml.safe_load((study / "params.yaml").read_text())["ingest"]["tables"]
    small_params(study / "params.yaml", {"ingest": {"tables": tables}})
    if mirror:
        shutil.copy(Path(mirror) / "malik2025.xlsx", study / "data/external")
    run("python", "-m", "dvc", "repro", cwd=study)
    page = (study / "reports/index.html").read_text(encoding="utf-8")
    assert page.count("not fetched") == (2 if mirror else 3)
    assert ("825 of the 825 deep RC beams" in page) == bool(mirror)
    assert (study / "reports/explain/deep/figures/V_kN_beeswarm.png").exists() == bool(mirror)
    assert list(run.folder.rglob("mlflow.db")) == [study / "mlflow.db"]
    assert "hybrid: using the study's model" in run("shearcast", "predict", "../beams.csv", cwd=study).stderr

    with next(run.folder.glob("env/lib/*/site-packages/shearcast/learn/hybrid/next_tests.py")).open(
        "a"
    ) as file:
        file.write("UPGRADED = True\n")
    again = run("python", "-m", "dvc", "repro", cwd=study).stdout
    assert re.findall(r"Running stage '(.+)'", again) == ["code", "next_tests"]
