"""A user's table through MLflow gets the command's numbers, or none."""

import io
import json
import subprocess
import sys
import urllib.error
import urllib.request
from urllib.request import url2pathname

import mlflow
import numpy as np
import pandas as pd
import pytest
from made_up_study import lay_out, local_client, tracked

import shearcast as api
from samples import ROOT, shearcast

MODELS = ("hybrid", "xgboost_monotone", "tension", "tension_composite")
HEADER, BEAM = "id,bw_mm,d_mm,a_mm,As_mm2,fc_MPa", "300,450,1500,2450,35"
GAPS = f"{HEADER},rho_v_pct,fyv_MPa,N_kN\nA,{BEAM},0.2,500,0\nB,{BEAM},0.2,500,#N/A\nC,{BEAM},,,0\n"
# Each table, and which of its rows get a value. None is a refusal of the whole.
TABLES = {
    "plain": (f"{HEADER}\n007,{BEAM}\n008,250,400,1200,1800,40.500\n", [True, True]),
    "spaces": (f"{HEADER}, fibre_type, Vf_pct\nA, {BEAM}, hooked, 1.0\n", [True]),
    "written by pandas": (f",{HEADER}\n0,A,{BEAM}\n1,B,{BEAM}\n", [True, True]),
    "a faulty row": (f"{HEADER}\nA,{BEAM}\nB,300,deep,1500,2450,35\n", [True, False]),
    "gaps": (GAPS, [True, False, False]),
    "a harmless gap": (f"{HEADER},note\nA,{BEAM},\nB,{BEAM},cast in May\n", [True, True]),
    **{
        mark: (f"{HEADER},N_kN\nA,{BEAM},0\nB,{BEAM},{mark}\n", [True, False])
        for mark in ("#N/A", "NA", "null", "None", "<NA>", "-1.#IND")
    },
    "gaps in every row": (f"{HEADER},N_kN,rho_h_pct\nA,{BEAM},,0\nB,{BEAM},0,#N/A\n", None),
    "an error in an unread column": (f"{HEADER},opening\nA,{BEAM},no\nB,{BEAM},#N/A\n", [True, False]),
    "a thousands dot": (f'{HEADER}\nA,300,450,1500,1.200,"35,5"\n', None),
    "a thousands comma": (f'{HEADER}\nA,300,450,"1,500",2450,35.500\n', None),
    "a header twice": (f"{HEADER},fc_MPa\nA,{BEAM},50\n", None),
    "a row of units": ("id,bw,d,a,As,fc\n-,cm,cm,cm,cm2,MPa\nA,30,45,150,24.5,35\n", None),
    "a title": (f"Beams in inches,,,,,\n{HEADER}\nA,{BEAM}\n", None),
    "a total": (f"{HEADER}\nA,{BEAM}\nMean,{BEAM}\n", None),
    "semicolons": (f"{HEADER}\nA,300,450,1.500,2450,35\n".replace(",", ";"), None),
    "a cell too many": (f"{HEADER}\nA,{BEAM},5\n", None),
    "a comma too many": (f"{HEADER},note\n0,{BEAM},40,\n1,{BEAM},40,\n", None),
    "a decimal comma": (f"{HEADER},Remarks\nA,{BEAM},5\nB,{BEAM},sound\n", [True, True]),
}


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    folder = lay_out(tmp_path_factory.mktemp("served"), uri=None, models=MODELS)
    with pytest.MonkeyPatch.context() as patch:
        patch.delenv("MLFLOW_TRACKING_URI", raising=False)
        tracked(folder)
    return folder


@pytest.fixture(scope="module")
def model(study):
    source = local_client(study).get_model_version_by_alias("shearcast", "best").source
    return url2pathname(source.removeprefix("file://"))


@pytest.fixture(scope="module")
def post(listening, model, study):
    """A function from a request's body to the rows of the answer, or to the refusal's text."""
    options = ("--env-manager=local", "--host=127.0.0.1", "--workers=1")
    with listening(study, "mlflow", "models", "serve", "-m", model, *options) as address:

        def post(body):
            kind, text = (
                ("text/csv", body) if isinstance(body, str) else ("application/json", json.dumps(body))
            )
            request = urllib.request.Request(f"{address}/invocations", text.encode(), {"Content-Type": kind})
            try:
                response = urllib.request.build_opener(urllib.request.ProxyHandler({})).open(request)
            except urllib.error.HTTPError as refusal:
                assert refusal.code == 400
                return json.load(refusal)["message"]
            return pd.DataFrame(json.load(response)["predictions"])

        yield post


def assert_as_the_command(rows, text, folder):
    """Each row with any value has all of the command's, and its `in_range`."""
    (folder / "beams.csv").write_text(text, encoding="utf-8")
    done = shearcast("predict", "beams.csv", cwd=folder)
    assert done.returncode == 0, done.stderr
    expected = pd.read_csv(io.StringIO(done.stdout))
    columns = [name for name in expected.filter(regex="^V_.*_kN$") if name not in text]
    values = rows.reindex(columns=columns).astype(float)
    answered = values.notna().any(axis=1)
    assert len(rows) == len(expected)
    np.testing.assert_allclose(values[answered], expected[columns][answered], rtol=1e-5)
    assert rows["in_range"][answered].tolist() == expected["in_range"][answered].tolist()


@pytest.mark.parametrize("name", TABLES)
def test_csv_gives_the_commands_value_or_none(post, tmp_path, name):
    text, answered = TABLES[name]
    rows = post(text)
    if answered is None:
        assert '{"inputs": [' in rows
    else:
        assert rows["V_hybrid_kN"].notna().tolist() == answered
        assert_as_the_command(rows, text, tmp_path)


def test_no_awkward_table_gets_another_value_than_the_commands(post, tmp_path):
    answered = 0
    for path in sorted((ROOT / "tests/prediction").glob("*/*.csv")):
        text = path.read_text(encoding="utf-8", errors="replace")
        if not isinstance(rows := post(text), str):
            assert_as_the_command(rows, text, tmp_path)
            answered += 1
    assert answered > 40


def test_json_keeps_gaps_names_and_error_cells(post, tmp_path):
    header, *lines = (line.split(",") for line in GAPS.replace("\nA,", "\n007,").splitlines())
    columns = {name: [line[place] or None for line in lines] for place, name in enumerate(header)}
    records = pd.DataFrame(columns, dtype=object).to_dict("records")
    records[2] |= {"bw_mm": 300, "fc_MPa": 35.0}
    for body in (records, columns):
        rows = post({"inputs": body})
        assert rows["V_hybrid_kN"].notna().tolist() == [True, False, True]
        assert rows["id"][0] == "007" and "#N/A" in rows["notes"][1]
        assert_as_the_command(rows, GAPS, tmp_path)
    assert post({"inputs": records[2], "params": {"units": "us"}})["V_hybrid_kip"][0] == pytest.approx(
        rows["V_hybrid_kN"][2] / 4.4482216
    )


def test_a_parameter_says_that_what_is_not_read_does_not_matter(post):
    beam = dict(zip(HEADER.split(","), ["A", *BEAM.split(",")], strict=True)) | {"Zork": 3}
    assert not post({"inputs": beam})["in_range"][0]
    assert post({"inputs": beam, "params": {"ignore_unread": True}})["in_range"][0]


def test_a_data_frame_with_gaps_is_answered_whole(model, study):
    beams = pd.read_csv(ROOT / "docs/examples/beams.csv")
    expected = api.predict(beams, models=study / "models")
    assert beams.isna().any(axis=1).all() and expected["V_hybrid_kN"].notna().all()
    pd.testing.assert_frame_equal(mlflow.pyfunc.load_model(model).predict(beams), expected)


def test_mlflow_predicts_from_a_csv_file(model, tmp_path):
    (tmp_path / "in.csv").write_text(GAPS)
    options = ("-m", model, "-t", "csv", "-i", "in.csv", "-o", "out.json", "--env-manager", "local")
    subprocess.run([sys.executable, "-m", "mlflow", "models", "predict", *options], cwd=tmp_path, check=True)
    rows = pd.DataFrame(json.loads((tmp_path / "out.json").read_text())["predictions"])
    assert rows["V_hybrid_kN"].notna().tolist() == [True, False, False]
    assert rows["notes"][1].startswith("no value, N_kN") and "JSON" in rows["notes"][1]
    assert_as_the_command(rows, GAPS, tmp_path)
