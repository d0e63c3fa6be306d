"""`fit --search` finds a short power law whose signs make sense."""

import os
import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from known_law import made_up, with_rca

import shearcast
from samples import shearcast as command
from shearcast import InputError


def test_it_finds_the_known_law_and_drops_the_idle_inputs():
    truth, held, sizes = pd.Series({"k": 0.5, "p_a_d": -0.5, "p_fc_MPa": 0.4}), [], []
    for seed in range(8):
        terms = shearcast.fit(made_up(20, 6, seed), search=True).coefficients.set_index("coefficient")
        held += truth.between(terms["low"][truth.index], terms["high"][truth.index]).tolist()
        sizes.append(len(terms))
        assert (terms["high"] - terms["low"])[["p_a_d", "p_fc_MPa"]].max() < 0.3
    assert np.mean(held) > 0.7 and np.median(sizes) == 3


def test_it_takes_no_input_that_runs_the_wrong_way():
    tests = made_up(10, 5, 0)
    fit = shearcast.fit(tests.assign(V_test_kN=tests["V_test_kN"] * 40 / tests["fc_MPa"]), search=True)
    assert "fc_MPa" not in fit.formula and "a_d" in fit.formula


def test_the_search_of_a_fold_does_not_see_its_tests():
    tests = made_up(6, 8, 0).assign(mark=np.linspace(1, 2, 48) ** np.tile([1, -1], 24))
    changed = tests.assign(V_test_kN=tests["V_test_kN"] * np.where(tests.index < 8, tests["mark"] ** 30, 1))
    changed["V_test_kN"] = changed["V_test_kN"].clip(tests["V_test_kN"] / 3, tests["V_test_kN"] * 3)
    first, second = (shearcast.fit(one, search=True, input="mark").fitting.unseen for one in (tests, changed))
    assert first[:8] == pytest.approx(second[:8]) and not np.allclose(first[8:], second[8:])


def test_the_printed_formula_is_the_stored_model(tmp_path):
    tests = with_rca().assign(noise=np.random.default_rng(5).normal(size=64))
    tests.to_csv(tmp_path / "tests.csv", index=False)
    inputs = ["--input", "RCA", "--input", "noise"]
    done = command("fit", "tests.csv", "--search", *inputs, "--out", "found", cwd=tmp_path)
    formula = re.search(r'--formula "(.*)"', done.stderr)[1]
    assert "(1 + RCA/50)**(-0." in formula and "It left out noise" in done.stderr
    again = command("fit", "tests.csv", "--formula", formula, "--out", "pasted", cwd=tmp_path)
    assert "Nothing was fitted" in again.stderr
    found, pasted = (shearcast.predict(with_rca(seed=1), tmp_path / name) for name in ("found", "pasted"))
    pd.testing.assert_series_equal(found["V_mine_kN"], pasted["V_mine_kN"])
    assert command("export", "found", "found.xlsx", cwd=tmp_path).returncode == 0


@pytest.mark.parametrize("header", ["k", "F", "lambda", "28-day share", "Anteil ü (%)"])
def test_any_header_gets_a_name_that_can_be_pasted_back(header):
    tests = with_rca(header=header)
    fit = shearcast.fit(tests, search=True, inputs=["a_d", "fc_MPa", header], input=header)
    assert shearcast.fit(tests, fit.formula).fitting.fitted == pytest.approx(fit.fitting.fitted)
    assert fit.model.user_columns == {header: "numbers"}


def test_an_input_of_either_sign_has_an_exponential():
    tests = made_up(8, 8, 0).assign(chill=np.random.default_rng(1).uniform(-20, 20, 64))
    tests["V_test_kN"] *= np.exp(0.01 * tests["chill"])
    fit = shearcast.fit(tests, search=True, input="chill")
    cold, warm = shearcast.predict(tests.iloc[[0, 0]].assign(chill=[-10, 10]), fit)["V_mine_kN"]
    assert warm / cold == pytest.approx(np.exp(0.2), abs=0.05)


def test_the_resistance_factor_is_of_beams_that_the_formula_covers():
    tests = made_up(5, 6, 0).assign(N_kN=np.tile([50.0, 60, 0], 10))
    fit = shearcast.fit(tests, search=True, inputs=["a_d", "fc_MPa"])
    assert 0.3 < fit.resistance_factor.factor < 1 and shearcast.predict(tests, fit)["V_mine_kN"].count() == 10


def test_few_tests_give_few_terms():
    assert len(shearcast.fit(made_up(1, 7, 0), search=True).coefficients) <= 2


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"formula": "k * d_mm"}, "either a formula"),
        ({"input": "nothing"}, "no column 'nothing'"),
        ({"input": "V_test_kN"}, "holds the target"),
        ({"input": "programme"}, "holds text"),
        ({"coefficients": {"k": 1}}, "only a formula"),
    ],
)
def test_a_faulty_request_is_named(options, words):
    with pytest.raises(InputError, match=words):
        shearcast.fit(made_up(4, 5, 0), search=True, **options)


@pytest.mark.parametrize(("file", "most"), [("megahed2024.xlsx", 0.19), ("sarkhosh2014.csv", 0.135)])
def test_it_does_well_on_real_tests(file, most):
    if not (path := Path(os.environ.get("SHEARCAST_DATA_MIRROR", ""), file)).is_file():
        pytest.skip(f"needs {file} in SHEARCAST_DATA_MIRROR")
    fit = shearcast.fit(
        pd.read_excel(path, "all") if path.suffix == ".xlsx" else pd.read_csv(path), search=True
    )
    assert fit.scores.query("on == 'unseen programmes'")["cov"].item() < most and len(fit.coefficients) <= 9
