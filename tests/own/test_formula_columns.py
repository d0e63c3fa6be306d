"""In a formula, a name that is one of the user's columns is that column."""

import io
import json

import numpy as np
import openpyxl
import pandas as pd
import pytest
from known_law import FORMULA, made_up, with_rca

import shearcast
from samples import shearcast as command
from shearcast import InputError

WITH_RCA = FORMULA + " * (1 - c * RCA)"
PSI = 0.00689475729
SAMPLING = 0.0007
"""Three standard errors of RCA's coefficient, in 64 tests that scatter by 8%."""


def values(fit):
    return fit.coefficients.set_index("coefficient")["value"].to_dict()


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    place = tmp_path_factory.mktemp("columns")
    with_rca().to_csv(place / "tests.csv", index=False)
    done = command("fit", "tests.csv", "--formula", WITH_RCA, "--out", "mine", cwd=place)
    assert done.returncode == 0 and done.stderr.count("RCA is the column 'RCA (%)'") == 1, done.stderr
    return place


@pytest.mark.parametrize(
    ("header", "name"),
    [
        ("RCA", "RCA"),
        ("RCA", "rca"),
        ("RCA (%)", "RCA"),
        ("RCA (%)", "RCA_pct"),
        ("rca_pct", "RCA"),
        ("RCA [% by mass]", "RCA"),
        ("Old share %", "old_share"),
        ("x", "x"),
        ("F", "F"),
    ],
)
def test_the_effect_of_a_column_is_recovered(header, name):
    fit = shearcast.fit(with_rca(header=header), f"{FORMULA} * (1 - c * {name})")
    assert list(values(fit)) == ["k", "p", "q", "c"] and values(fit)["c"] == pytest.approx(
        0.003, abs=SAMPLING
    )
    assert (
        fit.model.user_columns == {header: "numbers"}
        and f"{name} is the column {header!r}" in fit.findings[0]
    )
    assert "F" in fit.model.also_tested


def test_the_stored_model_takes_the_column_flags_its_range_and_refuses_a_gap(folder):
    beams = with_rca().iloc[[1] * 4].assign(**{"RCA (%)": [0, 100, 150, np.nan]})
    beams.to_csv(folder / "new.csv", index=False)
    answer = pd.read_csv(io.StringIO(command("predict", "new.csv", "--model", "mine", cwd=folder).stdout))
    assert answer["V_mine_kN"][1] / answer["V_mine_kN"][0] == pytest.approx(0.7, abs=100 * SAMPLING)
    assert answer["in_range"].eq(True).tolist() == [True, True, False, False]
    assert np.isnan(answer["V_mine_kN"][3]) and "needs RCA" in answer["notes"][3]


@pytest.mark.parametrize("header", ["other", "RCA (kg/m3)"])
def test_a_table_without_that_very_column_is_refused(folder, header):
    with pytest.raises(InputError, match=r"RCA \(%\)"):
        shearcast.predict(with_rca(header=header), folder / "mine")


def test_the_workbook_asks_for_the_column_by_its_header(folder):
    assert command("export", "mine", "mine.xlsx", cwd=folder).returncode == 0
    assert "RCA (%)" in next(openpyxl.load_workbook(folder / "mine.xlsx")["beams"].values)


def test_the_stored_model_knows_a_rounded_copy_of_its_tests(folder):
    with_rca().round({"d_mm": 0, "a_mm": 0, "fc_MPa": 0}).to_csv(folder / "copy.csv", index=False)
    assert (
        "64 of 64 tests are in a trained"
        in command("evaluate", "copy.csv", "--model", "mine", cwd=folder).stderr
    )
    assert json.loads((folder / "mine/fitted.json").read_text())["headers"] == {"RCA": "RCA (%)"}


def test_a_gap_is_left_out_of_the_fit_and_takes_no_branch():
    tests = with_rca()
    tests.loc[:2, "RCA (%)"] = np.nan
    fit = shearcast.fit(tests, FORMULA + " * (c if RCA > 40 else 1)")
    assert "3 tests lack RCA, and are left out." in fit.findings and "61 tests" in fit.model.source
    assert shearcast.predict(tests, fit)["V_mine_kN"].isna().tolist() == [True] * 3 + [False] * 61


def test_a_column_that_is_read_keeps_its_own_unit_in_the_formula():
    si = made_up(6, 5, 0)
    us = si.drop(columns=["fc_MPa", "bw_mm"]).assign(
        **{"f'c (psi)": si["fc_MPa"] / PSI, "b (in)": 200 / 25.4}
    )
    theirs = shearcast.fit(us, "k * sqrt(fc) * b * d_mm / 1000")
    ours = shearcast.fit(si, "k * sqrt(fc_MPa) * bw_mm * d_mm / 1000")
    assert values(theirs)["k"] == pytest.approx(values(ours)["k"] * PSI**0.5 * 25.4, rel=1e-4)
    pd.testing.assert_frame_equal(shearcast.predict(si, theirs), shearcast.predict(si, ours), rtol=1e-4)


def test_a_column_that_counts_less_than_our_variable_is_not_taken_for_it():
    tests = made_up(6, 5, 0).assign(
        Aps_mm2=200, fpe_MPa=1000, Vf2_pct=0.5, **{"Vf (%)": np.linspace(0.5, 2, 30)}
    )
    fit = shearcast.fit(tests.rename(columns={"Vf2_pct": "Vf_2_pct"}), FORMULA + " * Vf**r")
    assert fit.model.ranges["Vf"] == (0.5, 2)


def test_short_names_stay_coefficients_where_they_are_meant_as_such():
    tests, other = made_up(6, 5, 0), np.linspace(1, 2, 30)
    plain = values(shearcast.fit(tests, FORMULA))
    assert values(shearcast.fit(tests.assign(K=other), FORMULA)) == pytest.approx(plain)
    exponent = shearcast.fit(tests.assign(q=other), FORMULA)
    assert (
        values(exponent) == pytest.approx(plain)
        and "q is a coefficient; for the column 'q', write q_." in exponent.findings
    )
    started = shearcast.fit(tests.assign(k=other), FORMULA, coefficients={"k": 1})
    assert values(started) == pytest.approx(plain) and "k is a coefficient" in started.findings[0]
    assert shearcast.fit(tests.assign(q=other), "k * d_mm * fc_MPa**(q_/9)").model.user_columns == {
        "q": "numbers"
    }


def test_the_constants_of_a_refit_are_never_columns():
    tests = made_up(6, 5, 0).assign(C=np.linspace(1, 2, 30))
    assert list(values(shearcast.fit(tests, refit="ec2_2004"))) == ["C", "p"]


@pytest.mark.parametrize(
    ("change", "factor", "words"),
    [
        (lambda t: t.assign(binder=["slag", "ash"] * 32), "binder", "holds text"),
        (lambda t: t.assign(age=28), "age**r", "age is constant"),
        (lambda t: t.assign(peak=t["V_test_kN"] * 2), "peak**r", "holds the target"),
        (lambda t: t.assign(peak=t["V_test_kN"] * 2)[:10], "peak**r", "holds the target"),
        (lambda t: t.rename(columns={"V_test_kN": "Vu (kN)"}), "Vu**r", "holds the target"),
        (
            lambda t: t.assign(**{"RCA (kg/m3)": t["RCA (%)"] * 9}),
            "(1 - c*RCA)",
            "write RCA_pct or RCA_kg_m3",
        ),
        (lambda t: t.rename(columns={"RCA (%)": "RCA share"}), "(1 - c*RCA)", "do you mean RCA_share"),
        (lambda t: t.drop(columns="RCA (%)"), "(1 - c*RCA)", "k and c and RCA apart"),
        (lambda t: t, "(1 + c*RAC)", "RAC apart"),
        (lambda t: t, "c", "k and c apart"),
        (lambda t: t.rename(columns={"a_mm": "a (mm)"}), "a", "also has as a_mm"),
    ],
)
def test_a_name_that_cannot_be_used_is_refused(change, factor, words):
    with pytest.raises(InputError, match=words):
        shearcast.fit(change(with_rca()), f"{FORMULA} * {factor}", columns={"*": ""})


def test_a_factor_that_is_negative_at_the_usual_starts_is_fitted():
    tests = with_rca(12, 10)
    fit = shearcast.fit(tests[tests["RCA (%)"] >= 50], WITH_RCA)
    assert values(fit)["c"] == pytest.approx(0.003, abs=SAMPLING)


def test_the_built_in_tests_cannot_join_a_fit_with_a_column_that_they_lack():
    with pytest.raises(InputError, match="built-in tests lack your column RCA"):
        shearcast.fit(with_rca(), WITH_RCA, builtin="rc")


def test_a_function_gets_the_columns_that_are_named():
    def law(x, k=1.0, c=0.0):
        return k * x["fc_MPa"] ** 0.4 * x["a_d"] ** -0.5 * x["d_mm"] * (1 - c * x["RCA"])

    assert values(shearcast.fit(with_rca(), law, input="RCA"))["c"] == pytest.approx(0.003, abs=SAMPLING)
