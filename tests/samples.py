"""Made-up beams and mixes, and small budgets, for the tests."""

import io
import logging
import os
import subprocess
import sys
from contextlib import chdir, redirect_stderr, redirect_stdout
from pathlib import Path
from unittest.mock import patch

import pandas as pd
import pytest
import yaml
from filelock import FileLock

from shearcast.cli import main
from shearcast.members.beams import Beams
from shearcast.tables.beam_schema import BEAM
from shearcast.tables.beams import read_beams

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
SECTION = {
    "bw_mm": 300,
    "h_mm": 700,
    "d_mm": 640,
    "As_mm2": 2600,
    "As_top_mm2": 3900,
    "fy_MPa": 500,
    "fc_MPa": 35,
    "fyv_MPa": 500,
}
TIED = SECTION | {"Av_mm2": 157, "s_mm": 150}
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
    return read_beams(table(row, *changes))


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


def old_study(release, folder):
    """What matters of a study as that release's `init` made it."""
    (folder / ".dvc").mkdir(parents=True)
    (folder / ".dvc/config.local").write_text("[core]\n    no_scm = true\n")
    for name in ("dvc.yaml", "params.yaml", ".gitignore"):
        (folder / name).write_bytes(
            (ROOT / f"tests/stored/{release}/study/{name.lstrip('.')}.txt").read_bytes()
        )
    return folder


def unchecked_beams(frame):
    """For tables in our own columns that are known to be sound; it spares a property test the reader's time."""
    return Beams.from_values(frame.reindex(columns=[column.name for column in BEAM.columns]))


def once(tmp_path_factory, name, build):
    """A folder that the first of pytest's workers to ask builds, and all of them share."""
    base = tmp_path_factory.getbasetemp()
    base = base.parent if "PYTEST_XDIST_WORKER" in os.environ else base
    with FileLock(base / f"{name}.lock"):
        if not (base / name).exists():
            (base / name).mkdir()
            build(base / name)
            (base / f"{name}.done").touch()
    assert (base / f"{name}.done").exists(), f"{name} could not be built in another worker"
    return base / name


class Terminal(io.StringIO):
    def isatty(self):
        return True


def shearcast(*arguments, cwd=".", terminal=False, **options):
    """Run the command in this process; or, with `options` for it, in one of its own."""
    arguments = list(map(str, arguments))
    if options:
        command = [sys.executable, "-m", "shearcast", *arguments]
        return subprocess.run(command, capture_output=True, encoding="utf-8", cwd=cwd, **options)
    out, err, log = Terminal() if terminal else io.StringIO(), io.StringIO(), logging.getLogger("shearcast")
    with (
        chdir(cwd),
        redirect_stdout(out),
        redirect_stderr(err),
        patch.object(sys, "argv", ["shearcast", *arguments]),
        patch.object(log, "handlers", []),
        pytest.raises(SystemExit) as ended,
    ):
        main()
    log.setLevel(logging.NOTSET)
    return subprocess.CompletedProcess(arguments, ended.value.code, out.getvalue(), err.getvalue())
