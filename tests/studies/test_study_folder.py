"""The stages of a study."""

import subprocess
import sys

import yaml

from samples import ROOT
from shearcast.databases.kinds import KINDS, SUITES
from shearcast.pipeline import study_folder


def test_a_dry_run_lists_the_stages_of_a_new_study(tmp_path):
    study_folder.init(tmp_path)
    done = subprocess.run(
        [sys.executable, "-m", "dvc", "repro", "--dry"], cwd=tmp_path, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    assert all(
        f"Running stage '{name}'" in done.stdout for name in ("code", "ingest", "suite@deep", "report")
    )


def test_a_study_has_the_stages_and_settings_of_every_kind_of_beam():
    stages, settings = (yaml.safe_load((ROOT / name).read_text()) for name in ("dvc.yaml", "params.yaml"))
    stages = stages["stages"]
    assert set(stages["suite"]["foreach"]) == set(SUITES) <= set(stages["explain"]["foreach"]) & set(settings)
    for name in ("ingest", "hybrid", "calibration", "added"):
        files = stages[name]["outs" if name == "ingest" else "deps"]
        assert {f"data/processed/{kind}.csv" for kind in KINDS} <= set(files), name
