"""Scoring the models on a user's own tests."""

import io

import numpy as np
import pandas as pd
import pytest

import shearcast as api
from samples import GIRDER, MIX, RC_BEAM, shearcast, table
from shearcast import InputError
from shearcast.databases import listed
from shearcast.learn.scoring.trial import Trial
from shearcast.research.evaluation import trials
from shearcast.tables.files.reader import Reading
from shearcast.tables.table import frame_sheet

RATIOS = np.array([0.8, 1.0, 1.1, 1.2, 1.4, 0.9])


def made_up_tests():
    beams = table(
        RC_BEAM | {"fy_MPa": 600}, *({"id": f"T{n}", "fc_MPa": 30 + 4 * n} for n in range(len(RATIOS)))
    )
    return beams.assign(V_test_kN=RATIOS * api.predict(beams, "aci318")["V_aci318_kN"])


def trial(predicted, flags=""):
    predicted = pd.DataFrame(predicted)
    tests = pd.DataFrame({"V": 100.0, "id": "B", "programme": "P", "flags": flags}, predicted.index)
    return Trial("V", tests, predicted)


def test_the_scores_are_those_of_the_predictions():
    tests = made_up_tests()
    found, predicted = api.evaluate(tests).set_index("model"), api.predict(tests)
    errors = tests["V_test_kN"] * (1 - 1 / RATIOS)
    expected = {
        "n": 6,
        "mean": RATIOS.mean(),
        "cov": RATIOS.std(ddof=1) / RATIOS.mean(),
        "r2": 1 - (errors**2).sum() / (5 * tests["V_test_kN"].var()),
        "unsafe_pct": 100 / 3,
    }
    assert found.loc["aci318", list(expected)].to_dict() == pytest.approx(expected, abs=1e-9)
    inside = tests["V_test_kN"].between(predicted["V_hybrid_lo_kN"], predicted["V_hybrid_hi_kN"])
    assert 0 < found.loc["hybrid", "coverage"] == inside.mean() < 1
    assert np.isnan(found.loc["aci318", "coverage"])


def test_a_model_does_not_win_by_skipping_the_hard_tests():
    found = trial(
        {
            "skips": [97, 100, 103, 100, 97, 103, np.nan, np.nan],
            "answers all": [99, 100, 101, 100, 99, 101, 50, 200],
            "answers two": [100, 100, *[np.nan] * 6],
        }
    ).scores()
    assert found["model"].tolist() == ["answers all", "skips", "answers two"]
    assert found["cov"][0] > found["cov"][1]
    assert found["n_shared"].tolist() == [6, 6, pd.NA]


def test_collins_points_weigh_each_class():
    ratios = np.array([0.4, 0.6, 0.7, 1.0, 1.0, 1.0, 1.0, 1.5, 1.5, 2.5])
    assert trial({"m": 100 / ratios}).demerits().loc["m", "points"] == pytest.approx(100 + 50 + 20 + 20 + 20)


def test_duplicates_built_in_tests_and_bending_are_flagged_and_left_out_of_the_rank(builtin):
    tests = made_up_tests()
    known = builtin["rc"].rows.iloc[[100]][["bw_mm", "d_mm", "a_mm", "As_mm2", "fc_MPa", "V_test_kN"]]
    # 600 mm² at 500 MPa with a lever arm of 484 mm carry 83 kN over 1,750 mm.
    odd = table(
        RC_BEAM,
        {"id": "weak", "As_mm2": 600, "fy_MPa": 500, "V_test_kN": 85},
        {"id": "said", "V_test_kN": 123, "failure_mode": "Flexure"},
        {"id": "both", "V_test_kN": 133, "failure_mode": "flexure-shear"},
    )
    rounded = known.assign(
        id="known", fc_MPa=(1.03 * known["fc_MPa"]).round(), V_test_kN=known["V_test_kN"].round()
    )
    every = pd.concat([tests, tests.iloc[[1]].assign(id="copy"), rounded, odd])
    (found,) = trials(listed.tested(frame_sheet(every)))
    flags = found.tests.set_index("id")["flags"]
    assert flags[flags != ""].str.extract("^(duplicate of T1|built in as S101|bending)")[0].to_dict() == {
        "copy": "duplicate of T1",
        "known": "built in as S101",
        "weak": "bending",
    }
    assert "said" not in flags
    assert found.scores()[["n", "n_shared"]].iloc[0].tolist() == [10, 7]


def test_mixes_are_scored_on_each_property_that_was_measured():
    mixes = table(MIX, {"ft_MPa": 9, "eps_t": 0.004}, {"ft_MPa": 7, "straight_pct": 1}, {"ft_MPa": 11})
    found = api.evaluate(mixes).set_index(["model", "quantity"])
    ratios = mixes["ft_MPa"] / api.tension(mixes, preset="network")["ft_pred_MPa"]
    assert found.loc[("tension_network", "ft_MPa"), "mean"] == pytest.approx(ratios.mean())
    assert found.loc["tension_composite", "n"].to_dict() == {"ft_MPa": 3, "eps_t": 1}


@pytest.mark.parametrize(
    ("frame", "message"),
    [
        (table(GIRDER), "needs the column V_test_kN"),
        (table(RC_BEAM | {"V_test_kN": 99, "Bar type": "GFRP"}), "no model covers"),
    ],
)
def test_a_table_with_nothing_to_score_is_refused(frame, message):
    with pytest.raises(InputError, match=message):
        api.evaluate(frame)


def test_the_command_writes_one_page_in_which_names_stay_text(tmp_path):
    tests = made_up_tests().assign(programme="$x^$ <b>lab</b>")
    tests.loc[2, ["id", "V_test_kN"]] = "<script>odd</script>", 40.0
    tests.to_csv(tmp_path / "lab.csv", index=False)
    done = shearcast("evaluate", "lab.csv", "--out", "scored", cwd=tmp_path)
    printed, page = pd.read_csv(io.StringIO(done.stdout)), (tmp_path / "scored/index.html").read_text()
    assert printed["cov"].tolist() == pytest.approx(api.evaluate(tests)["cov"].tolist(), abs=1e-4)
    assert "&lt;script&gt;odd" in page.partition("<h3>Outliers")[2]
    assert "<script>odd" not in page
    assert page.count("data:image/png") == 2


@pytest.mark.parametrize(
    ("file", "count", "built_in"), [("megahed2024.xlsx", 840, 0), ("haghbin2025.xlsx", 250, 85)]
)
def test_the_public_workbooks_are_scored_as_they_were_saved(mirror, file, count, built_in):
    (found,) = trials(listed.read(mirror / file, Reading()))
    assert found.predicted["aci318"].count() == count
    assert found.tests["flags"].str.contains("built in").sum() == pytest.approx(built_in, abs=2)
