"""Made-up beams and mixes, and small budgets, for the tests."""

import subprocess
import sys
from pathlib import Path

import pandas as pd
import yaml

from shearcast.tables.beams import Beams

ROOT = Path(__file__).parent.parent

GIRDER = {
    "id": "G1",
    "bw_mm": 80.0,
    "h_mm": 900.0,
    "d_mm": 800.0,
    "a_mm": 2400.0,
    "bf_top_mm": 500.0,
    "tf_top_mm": 100.0,
    "bf_bot_mm": 450.0,
    "tf_bot_mm": 180.0,
    "Aps_mm2": 3000.0,
    "fpe_MPa": 1200.0,
    "fc_MPa": 150.0,
    "Ec_MPa": 48000.0,
    "fibre_type": "straight",
    "Vf_pct": 2.0,
    "lf_mm": 13.0,
    "df_mm": 0.2,
    "ft_cr_MPa": 8.0,
    "ft_loc_MPa": 9.0,
    "eps_t_loc": 0.004,
}
RC_BEAM = {
    "id": "R1",
    "bw_mm": 300.0,
    "h_mm": 560.0,
    "d_mm": 500.0,
    "a_mm": 1750.0,
    "As_mm2": 2250.0,
    "fc_MPa": 36.0,
}
MIX = {
    "id": "M1",
    "w_c": 0.22,
    "sand_c": 1.2,
    "sf_c": 0.25,
    "sp_b": 0.02,
    "straight_pct": 2.0,
    "straight_l_mm": 13.0,
    "straight_d_mm": 0.2,
}


def table(row, *changes):
    """One row per change to `row`; None leaves a cell empty."""
    return pd.DataFrame([row | change for change in changes or [{}]])


def beams(row, *changes):
    return Beams.from_frame(table(row, *changes))


def overlay(base, changes):
    for key, value in changes.items():
        nested = isinstance(value, dict) and value and isinstance(base.get(key), dict)
        base[key] = overlay(base[key], value) if nested else value
        if value is None:
            del base[key]
    return base


def small_params(path, changes=None, source=ROOT / "params.yaml"):
    content = yaml.safe_load(source.read_text())
    content["ingest"]["tables"] = {}
    overlay(content, yaml.safe_load((ROOT / "tests/small_params.yaml").read_text()))
    path.write_text(yaml.safe_dump(overlay(content, changes or {}), sort_keys=False))


def shearcast(*arguments, **options):
    command = [sys.executable, "-c", "from shearcast.cli import main; main()", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, encoding="utf-8", **options)
