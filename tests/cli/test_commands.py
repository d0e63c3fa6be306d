import io
import re
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest

import shearcast as api
from samples import GIRDER, MIX, RC_BEAM, shearcast, table


@pytest.fixture
def girders(tmp_path):
    path = tmp_path / "girders.csv"
    table(GIRDER | {"cast by": "007"}, {}, {"id": "G2", "bw_mm": -80}, {"id": "G3", "Ec_MPa": None}).to_csv(
        path, index=False
    )
    return path


def test_predict_keeps_the_input_and_adds_every_model_that_applies(study, girders):
    done = shearcast("predict", girders, cwd=study)
    found = pd.read_csv(io.StringIO(done.stdout), dtype={"cast by": str})
    assert done.returncode == 0
    assert list(found.columns[: len(GIRDER) + 1]) == [*GIRDER, "cast by"]
    assert set(found["cast by"]) == {"007"}
    for name in ("ecpci", "fhwa", "xgboost_monotone"):
        assert found[f"V_{name}_kN"].notna().tolist() == [True, False, True]
    assert (
        found["V_xgboost_monotone_lo_kN"][0]
        < found["V_xgboost_monotone_kN"][0]
        < found["V_xgboost_monotone_hi_kN"][0]
    )
    assert re.search("xgboost_monotone[^;:]*: d_over_300_mm outside", found["notes"][0])
    assert "bw_mm: '-80.0' is outside" in found["notes"][1]
    assert "Ec_MPa assumed" in found["notes"][2]
    assert "row 3, column bw_mm" in done.stderr


def test_the_command_standard_input_and_python_agree(girders, tmp_path):
    expected = [float(f"{each:.6g}") for each in api.predict(pd.read_csv(girders), "fhwa")["V_fhwa_kN"]]
    piped = shearcast("predict", "-", "--model", "fhwa", input=girders.read_text())
    shearcast("predict", girders, "--model", "fhwa", "--out", tmp_path / "out.xlsx")
    np.testing.assert_allclose(pd.read_csv(io.StringIO(piped.stdout))["V_fhwa_kN"], expected)
    np.testing.assert_allclose(pd.read_excel(tmp_path / "out.xlsx", engine="calamine")["V_fhwa_kN"], expected)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["predict", "girders.csv", "--strict"], "girders.csv, row 3, column bw_mm"),
        (["predict", "absent.csv"], "absent.csv: No such file"),
        (["predict", "girders.csv", "--model", "nope"], "no model 'nope'"),
        (["predict", "girders.csv", "--out", "girders.csv"], "this is an input"),
        (["predict", "girders.csv", "--out", "out.pdf"], ".csv or .xlsx"),
        (["predict", "girders.csv", "--model", "xgboost", "--models", "."], "dvc repro"),
        (["bending", "girders.csv"], "the prism needs b_mm"),
        (["check", "girders.csv"], "1 of 3 rows"),
    ],
)
def test_bad_input_ends_with_one_message_and_code_2(girders, arguments, message):
    before = girders.read_bytes()
    done = shearcast(*arguments, cwd=girders.parent)
    assert done.returncode == 2
    assert message in done.stderr
    assert "Traceback" not in done.stderr
    assert girders.read_bytes() == before


def test_a_table_gives_the_same_numbers_in_blocks(monkeypatch):
    frame = pd.concat([table(RC_BEAM), table(GIRDER, {"bw_mm": -1}, {}, MIX | {"ft_loc_MPa": None})])
    whole = api.predict(frame)
    monkeypatch.setattr("shearcast.prediction.result.BLOCK", 1)
    pd.testing.assert_frame_equal(api.predict(frame).drop(columns="notes"), whole.drop(columns="notes"))


def test_python_keeps_the_index_and_the_users_own_notes():
    frame = table(GIRDER | {"notes": "cast first", "fpe_MPa": 0}, {}, {"Ec_MPa": None}).set_axis(["x", "x"])
    found = api.predict(frame, "ecpci")
    assert list(found.index) == ["x", "x"]
    assert list(found["notes (as given)"]) == ["cast first"] * 2
    assert list(found["notes"]) == ["", "Ec_MPa assumed from f'c"]
    assert "V_ecpci_kN" not in frame


def test_tension_gives_intervals_and_says_what_is_assumed_or_out_of_range(study, tmp_path):
    changes = [{}, {"sp_b": None}, {"w_c": 0.9}, {"strain_rate_per_s": 5}, {"w_c": "wet"}]
    table(MIX, *changes).to_csv(tmp_path / "mixes.csv", index=False)
    found = pd.read_csv(io.StringIO(shearcast("tension", tmp_path / "mixes.csv", cwd=study).stdout))
    for column in ("ft_cr_{}_MPa", "ft_{}_MPa", "eps_t_{}"):
        low, value, high = (found[column.format(end)][:4] for end in ("lo", "pred", "hi"))
        assert ((low > 0) & (low <= value) & (value <= high)).all()
    assert found["in_range"][:4].tolist() == [True, True, False, False]
    for note, words in zip(
        found["notes"][1:], ["sp_b assumed", "w_c outside", "dynamic", "not a number"], strict=True
    ):
        assert words in note


def test_models_lists_measured_accuracy(study):
    text = shearcast("models", cwd=study).stdout
    assert all(
        f"{name}\n" in text for name in ("ecpci", "fhwa", "xgboost", "tension_composite", "tension_network")
    )
    assert "on 55 UHPC beams of unseen programmes" in text


def test_the_equations_need_none_of_the_heavy_libraries():
    code = (
        f"import sys, pandas, shearcast.cli; shearcast.predict(pandas.DataFrame([{GIRDER}]), 'fhwa');"
        "print({'torch', 'mlflow', 'shap', 'sklearn', 'scipy', 'numba', 'pydantic'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"
