"""The package as a wheel, outside the checkout."""

import io
import os
import re
import shutil
import subprocess
from pathlib import Path

import pandas as pd
import pytest
import yaml

import shearcast
from random_beams import random_beams
from samples import ROOT, small_params

pytestmark = pytest.mark.pipeline


@pytest.fixture(scope="module")
def run(wheel):
    folder = wheel.parent
    shutil.copytree(ROOT / "docs/examples", folder, dirs_exist_ok=True)
    variables = {name: value for name, value in os.environ.items() if name != "SHEARCAST_DATA_MIRROR"}
    variables["PATH"] = f"{wheel / 'bin'}{os.pathsep}{os.environ['PATH']}"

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


def test_the_wheel_holds_every_file_of_the_package(run):
    def files(folder):
        return {path.relative_to(folder) for path in folder.rglob("*.*") if path.suffix != ".pyc"}

    assert files(next(run.folder.glob("env/lib/*/site-packages/shearcast"))) == files(ROOT / "src/shearcast")


def made_up_tests():
    """Beams with stirrups, enough for their own learners, and three with strands, which are too few."""
    beams = random_beams(43, 5, uhpc=False).assign(rho_v_pct=0.3, a_mm=lambda each: 3 * each["d_mm"])
    beams = beams.assign(
        programme=[f"lab {n % 5}" for n in range(43)], Aps_mm2=[0] * 40 + [300] * 3, fpe_MPa=None
    )
    beams = beams.drop(columns="fy_MPa")
    return beams.assign(V_test_kN=1.2 * shearcast.predict(beams, "csa")["V_csa_kN"])


def test_a_new_study_trains_on_the_users_tables_and_its_models_take_over(run, cloned):
    """On the user's own deep beams and the fetched mixes too, if there is a mirror of those workbooks."""
    study, mirror = run.folder / "my%20study", os.environ.get("SHEARCAST_DATA_MIRROR")
    made_up_tests().to_csv(run.folder / "made_up.csv", index=False)
    run("shearcast", "init", study.name, "--table", "made_up.csv")
    if mirror:
        run("shearcast", "add", f"{mirror}/megahed2024.xlsx", "--sheet", "all", cwd=study)
        shutil.copy(Path(mirror) / "malik2025.xlsx", study / "data/external")
    tables = yaml.safe_load((study / "params.yaml").read_text())["ingest"]["tables"]
    small_params(study / "params.yaml", {"ingest": {"tables": tables}})
    cloned.lend(study)
    stages = [
        "code",
        "listed_table",
        "ingest",
        "suite@rc_stirrups",
        "explain@rc_stirrups",
        "suite@pc",
        *["suite@deep", "explain@deep"] * bool(mirror),
    ]
    run(
        "python",
        "-m",
        "dvc",
        "repro",
        "--single-item",
        *stages,
        "other_beams",
        "hybrid",
        "added",
        "next_tests",
        "report",
        cwd=study,
    )

    page = (study / "reports/index.html").read_text(encoding="utf-8")
    assert page.count("not fetched") == (5 if mirror else 6)
    assert ("825 of the 825 deep RC beams" in page) == bool(mirror)
    assert (
        "40 of the 40 slender RC beams with stirrups" in page
        and "at least 15 usable tests, and there are 3" in page
    )
    assert (study / "reports/explain/deep/figures/V_kN_beeswarm.png").exists() == bool(mirror)
    done = run(
        "shearcast", "predict", "../made_up.csv", "--model", "hybrid", "--model", "rc_stirrups", cwd=study
    )
    found = pd.read_csv(io.StringIO(done.stdout))
    assert "hybrid: using the study's model" in done.stderr
    plain, with_strands = found[:40], found[40:]
    assert (plain["in_range"] != plain["notes"].str.contains("unusually strong bars")).all()
    assert plain["in_range"].mean() > 0.8 and (plain["V_rc_stirrups_kN"] > 0).all()
    assert with_strands["V_rc_stirrups_kN"].isna().all() and not with_strands["in_range"].any()

    with next(run.folder.glob("env/lib/*/site-packages/shearcast/learn/hybrid/next_tests.py")).open(
        "a"
    ) as file:
        file.write("UPGRADED = True\n")
    again = run("python", "-m", "dvc", "repro", "--single-item", "code", "next_tests", cwd=study).stdout
    assert re.findall(r"Running stage '(.+)'", again) == ["code", "next_tests"]
