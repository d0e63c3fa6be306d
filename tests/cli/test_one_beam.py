"""One beam with no file, the answer at a terminal, and the calculation sheet."""

import io
import os
import re
import subprocess
import sys
from contextlib import suppress

import pandas as pd
import pytest

import shearcast as api
from samples import GIRDER, RC_BEAM, shearcast, table
from shearcast.learn.storage import store
from shearcast.members.beams import Beams
from shearcast.prediction.evidence import evidence
from shearcast.tables.beams import read_beams

SET = [part for name, value in RC_BEAM.items() for part in ("--set", f"{name}={value}")]


def at_a_terminal(*arguments):
    pty = pytest.importorskip("pty")
    ours, theirs = pty.openpty()
    command = [sys.executable, "-m", "shearcast", *map(str, arguments)]
    with subprocess.Popen(
        command, stdout=theirs, stderr=theirs, env=os.environ | {"COLUMNS": "120", "NO_COLOR": "1"}
    ):
        os.close(theirs)
        chunks = []
        with os.fdopen(ours, "rb", buffering=0) as screen, suppress(OSError):
            while chunk := screen.read(4096):
                chunks.append(chunk)
    return b"".join(chunks).decode()


def test_piped_results_have_six_digits_and_the_inputs_keep_theirs():
    done = shearcast("predict", *SET, "--set", "ag_mm=19.123456789")
    found, exact = (
        pd.read_csv(io.StringIO(done.stdout), dtype=str),
        api.predict(table(RC_BEAM, {"ag_mm": 19.123456789})),
    )
    assert list(found) == list(exact)
    assert found["ag_mm"][0] == "19.123456789"
    assert found["V_hybrid_kN"][0] == f"{exact['V_hybrid_kN'][0]:.6g}"


def test_a_terminal_gets_the_recommended_value_first_and_a_name_stays_text():
    shown = at_a_terminal("predict", *SET[2:], "--set", "id=[red]A\x1b[2J")
    exact = api.predict(table(RC_BEAM)).iloc[0]
    assert "[red]A" in shown and "\x1b[2J" not in shown
    plain = re.sub(r"\x1b\[[\d;]*m", "", shown)
    lead = f"Recommended: {exact['V_hybrid_kN']:.4g} kN (90% interval {exact['V_hybrid_lo_kN']:.4g} to"
    assert 0 < plain.index(lead) < plain.index("aci318")
    assert re.search(rf"csa +{exact['V_csa_kN']:.4g} +without fy_MPa", plain)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([], "give either a TABLE"),
        ([*SET, "docs/examples/beams.csv"], "give either a TABLE"),
        ([*SET, "--set", "rho_v_pct"], "write NAME=VALUE"),
        ([*SET, "--set", "d_mm=400"], "gives d_mm twice"),
        ([*SET, "--set", "stirups=1"], "no input 'stirups'"),
        ([*SET, "--set", "fy_MPa=strong"], "fy_MPa: 'strong' is not a number"),
        (SET[:-2], "the beam needs fc_MPa"),
    ],
)
def test_a_slip_in_the_options_is_named(arguments, message):
    done = shearcast("predict", *arguments)
    assert (done.returncode, done.stdout) == (2, "") and message in done.stderr


def test_the_version_and_why_hybrid_is_left_out():
    assert re.fullmatch(r"shearcast \d\S+\n", shearcast("--version").stdout)
    assert "hybrid is left out at design level" in shearcast("predict", *SET, "--level", "design").stderr


def test_a_sheet_has_a_page_for_each_row_and_text_stays_text(tmp_path):
    rows = [table(RC_BEAM, {"id": "<script>梁</script>"}, {"id": "broken", "bw_mm": -1}), table(GIRDER)]
    pd.concat(rows).to_csv(tmp_path / "beams.csv", index=False)
    assert shearcast("sheet", "beams.csv", "--out", "new/sheet.html", cwd=tmp_path).returncode == 0
    page = (tmp_path / "new/sheet.html").read_text(encoding="utf-8")
    first, broken, girder = page.split("<article>")[1:]
    assert "<script" not in page and "&lt;script&gt;梁" in first
    assert f"{api.predict(table(RC_BEAM))['V_ec2_2023_kN'][0]:.4g} kN</small>" in first
    assert re.search(r'class="assumed"><td>Aggregate size.*?19 mm', first)
    assert "outside the plausible" in broken and "<svg" not in broken
    assert girder.count("What drove this value") == 2 and "top flange 500 mm × 100 mm" in girder
    assert shearcast("sheet", "beams.csv", "--out", "beams.csv", cwd=tmp_path).returncode == 2


@pytest.mark.parametrize(("name", "row"), [("hybrid", RC_BEAM), ("hybrid", GIRDER), ("xgboost", GIRDER)])
def test_shap_values_add_up_to_the_prediction(name, row):
    found = evidence(name, read_beams(table(row)), store.SHIPPED)
    V = api.predict(table(row), name, models=store.SHIPPED)[f"V_{name}_kN"][0]
    assert found.usual + sum(found.drivers.values()) == pytest.approx(V, rel=1e-5)


def test_the_nearest_test_to_a_tested_beam_is_its_like(builtin):
    tested = builtin["rc"].rows.iloc[[100]]
    nearest = evidence("hybrid", Beams.from_values(tested), store.SHIPPED).nearest
    assert nearest["id"].iloc[0] == tested["id"].iloc[0] and not nearest["far"].any()
