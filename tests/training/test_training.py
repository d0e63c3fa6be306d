"""All tests here are simulated, from a known law."""

import io
import json
import subprocess
import sys

import numpy as np
import optuna
import pandas as pd
import pytest
from joblib import parallel_config
from sklearn.base import BaseEstimator, RegressorMixin
from sklearn.ensemble import ExtraTreesRegressor
from sklearn.linear_model import LinearRegression, Ridge

import shearcast
from samples import shearcast as command
from simulated_tests import BINDERS, law, simulated

QUICK = {"learners": ["power_law"], "repeats": 1}


@pytest.fixture(autouse=True)
def in_this_process():
    with parallel_config("sequential"):
        yield


def unseen_cov(training, model="mine"):
    return training.scores.set_index("model")["cov"][model]


def strengths(training, beams):
    return shearcast.predict(beams.drop(columns="V_test_kN"), training.model)["V_mine_kN"].to_numpy()


def test_one_command_compares_the_learners_and_keeps_a_model(tmp_path):
    tests = simulated(4, 8, extra=["RCA"])
    tests.to_excel(tmp_path / "tests.xlsx", index=False)
    done = command("train", "tests.xlsx", "--input", "RCA", "--out", "recycled", cwd=tmp_path)
    assert done.returncode == 0, done.stderr
    scores = pd.read_csv(io.StringIO(done.stdout), index_col="model")
    learners = ["power_law", "gaussian_process", "svm", "forest", "xgboost", "networks"]
    assert {"recycled", "average", "mean_stress", "ec2_2023", "aci318", *learners} <= set(scores.index)
    assert (scores["n"] == 32).all()

    predicted = pd.read_csv(tmp_path / "recycled/predictions.csv")
    by_each = predicted[[f"{name}_unseen" for name in learners]]
    assert predicted["average_unseen"].to_numpy() == pytest.approx(by_each.prod(axis=1) ** (1 / 6), rel=1e-3)
    test, value = tests["V_test_kN"], predicted["svm_unseen"]
    expected = {
        "mean": (test / value).mean(),
        "cov": (test / value).std() / (test / value).mean(),
        "rmse": np.sqrt(((test - value) ** 2).mean()),
        "mae": (test - value).abs().mean(),
        "r2": 1 - ((test - value) ** 2).mean() / test.var(ddof=0),
    }
    assert scores.loc["svm", list(expected)].to_dict() == pytest.approx(expected, rel=5e-3)
    held_out = predicted["random_part"] == "test"
    assert scores.loc["svm", "random_mean"] == pytest.approx(
        (test / predicted["svm_random"])[held_out].mean(), rel=1e-3
    )

    done = command("predict", "tests.xlsx", "--model", "recycled", cwd=tmp_path)
    answers = pd.read_csv(io.StringIO(done.stdout))
    assert answers["V_recycled_kN"].to_numpy() == pytest.approx(law(tests), rel=0.25)


def test_an_effect_in_an_extra_column_is_recovered():
    tests = simulated(25, 8, extra=["RCA", "binder"])
    training = shearcast.train(tests, input=["RCA", "binder"], learners=["power_law", "xgboost"], repeats=1)
    assert unseen_cov(training) < 0.7 * unseen_cov(shearcast.train(tests.drop(columns="RCA"), **QUICK))
    plain = tests.assign(RCA=0, binder="opc")
    usual = strengths(training, plain)
    # Trees take in only a part of any trend.
    assert np.mean(strengths(training, plain.assign(RCA=100)) / usual) == pytest.approx(0.7, abs=0.06)
    for binder, factor in BINDERS.items():
        ratios = strengths(training, plain.assign(binder=binder.upper())) / usual
        assert np.mean(ratios) == pytest.approx(factor, abs=0.04)


@pytest.mark.parametrize("naming", ["lab {}".format, float], ids=["text", "number"])
def test_a_column_that_only_names_the_programme_gains_nothing_unseen(naming):
    tests = simulated(15, 8, between=0.2)
    tests["lab"] = [naming(code) for code in pd.factorize(tests["programme"])[0]]
    options = {"learners": ["xgboost"], "repeats": 1}
    named = shearcast.train(tests, input="lab", **options)
    assert unseen_cov(named) > 0.97 * unseen_cov(shearcast.train(tests, **options))
    assert any("lab" in line and "laborator" in line for line in named.findings)


def test_categories_and_programmes_are_the_same_however_they_are_typed():
    clean = simulated(extra=["binder"]).replace({"slag": "laitier broyé"})
    spellings = {"opc": " OPC. ", "fly ash": "\uff46ly  ash", "laitier broyé": "Laitier broye\u0301"}
    typed = clean.copy()
    typed.loc[1::2, "binder"] = typed["binder"].replace(spellings)
    typed.loc[1::2, "programme"] = typed["programme"].str.upper() + "."
    scores = [shearcast.train(tests, input="binder", **QUICK).scores for tests in (clean, typed)]
    pd.testing.assert_frame_equal(*scores)


def test_a_category_is_not_taken_for_a_gap(tmp_path):
    tests = simulated(extra=["binder"]).replace({"opc": "NA", "slag": "none", "fly ash": "-"})
    tests.to_csv(tmp_path / "tests.csv", index=False)
    command(
        "train", "tests.csv", "--input", "binder", "--learner", "power_law", "--out", "mine", cwd=tmp_path
    )
    inputs = json.loads((tmp_path / "mine/card.json").read_text())["inputs"]
    assert set(inputs[-1]["codes"]) == {"na", "none", "-"}


def test_a_category_of_one_programme_is_learned_and_out_of_range(tmp_path):
    tests = simulated(10, 8, extra=["binder"], between=0.02)
    alone = tests["programme"] == "simulated 0"
    tests.loc[alone, "V_test_kN"] *= 0.6 / tests["binder"].map(BINDERS)
    tests.loc[alone, "binder"] = "lime"
    training = shearcast.train(tests, input="binder", **QUICK)
    assert any("lime cannot be told from one laboratory" in line for line in training.findings)
    new = tests.iloc[[10, 10]].assign(binder=["opc", "lime"]).drop(columns="V_test_kN")
    answers = shearcast.predict(new, training.model)
    assert answers["in_range"].tolist() == [True, False]
    assert answers["V_mine_kN"].iloc[1] / answers["V_mine_kN"].iloc[0] == pytest.approx(0.6, abs=0.07)

    training.save(tmp_path / "mine")
    assert command("export", "mine", "exported", cwd=tmp_path).returncode == 0
    example = pd.read_csv(tmp_path / "exported/example.csv").iloc[[0, 0]].assign(binder=["opc", "lime"])
    example.to_csv(tmp_path / "two.csv", index=False)
    script = [sys.executable, "run.py", "../two.csv"]
    by_script = subprocess.check_output(script, cwd=tmp_path / "exported", text=True)
    assert pd.read_csv(io.StringIO(by_script))["in_range"].tolist() == [True, False]


def test_each_row_that_is_left_out_is_named_with_its_cause(tmp_path):
    tests = simulated(extra=["RCA"]).astype({"RCA": object}).assign(**{"Temperature (°F)": 68})
    tests.loc[tests["RCA"] == 0, "RCA"] = 10
    tests.loc[[0, 1], "RCA"] = ["30-50", "-"]
    tests.loc[[4, 5], "Temperature (°F)"] = 1100
    tests.to_csv(tmp_path / "tests.csv", index=False)
    done = command("train", "tests.csv", "--input", "RCA", "--learner", "power_law", cwd=tmp_path)
    said = " ".join(done.stderr.split())
    assert "row 2, column RCA: '30-50' is not a number" in said and "'-' may mean none or unknown" in said
    assert "rows 2, 3 (2 in all): a faulty cell in RCA" in said
    assert "rows 6, 7 (2 in all): no model covers heated concrete" in said and "There are 68 tests" in said


def test_the_networks_follow_a_curve_that_a_power_law_cannot():
    tests = simulated(12, 10, extra=["RCA"], between=0.03, within=0.04)
    tests["V_test_kN"] *= 1 - 0.25 * (tests["RCA"] / 50 - 1) ** 2
    training = shearcast.train(tests, input="RCA", learners=["power_law", "networks"], folds=3, repeats=1)
    assert unseen_cov(training, "networks") < 0.8 * unseen_cov(training, "power_law")


def test_the_scores_follow_from_the_predictions_of_all_dealings():
    training = shearcast.train(simulated(), learners="power_law", corrects="ec2_2023")
    predicted = training.predictions
    ratios = predicted.filter(like="mine_unseen").rdiv(predicted["V_test_kN"], axis=0)
    assert ratios.shape[1] == 3 and (ratios.std() / ratios.mean()).mean() == pytest.approx(
        unseen_cov(training)
    )
    assert "ec2_2023" in training.model.title and "ec2_2023" in training.findings[1]


def test_a_plate_is_learned_only_if_it_was_given_and_is_in_range_only_in_its_proportion():
    tests = simulated().assign(a_mm=lambda beams: beams["a_mm"] / 3, h_mm=lambda beams: beams["d_mm"] + 60)
    tests["V_test_kN"] *= 2.5
    plated = tests.assign(plate_mm=tests["h_mm"] / 3)
    for table in (tests, plated.assign(assumed="plate_mm")):
        assert "plate_mm" not in shearcast.train(table, **QUICK).problem.inputs
    beam = plated.iloc[[tests["d_mm"].sub(450).abs().idxmin()] * 2].drop(columns="V_test_kN")
    beam["plate_mm"] *= [1, 1.3]
    assert beam["plate_mm"].max() < plated["plate_mm"].max()
    answers = shearcast.predict(beam, shearcast.train(plated, **QUICK).model)
    assert answers["in_range"].tolist() == [True, False]


def test_the_interval_holds_on_new_programmes():
    new, inside = simulated(300, 2, seed=99), []
    for seed in range(6):
        answers = shearcast.predict(new, shearcast.train(simulated(20, 5, seed), **QUICK).model)
        inside.append(new["V_test_kN"].between(answers["V_mine_lo_kN"], answers["V_mine_hi_kN"]).mean())
    assert 0.85 < np.mean(inside) < 0.95


def test_nothing_of_a_programme_reaches_the_fit_that_predicts_it():
    """Neither through the gaps' filling, the scaling, the search nor the choice among the learners."""
    tests = simulated(5, 8, extra=["RCA"])
    tests.loc[::3, "RCA"] = np.nan
    first = (tests["programme"] == "simulated 0").to_numpy()
    changed = tests.copy()
    changed.loc[first, "V_test_kN"] *= 1.6
    changed.loc[1, "RCA"] = 9000
    options = {"input": "RCA", "learners": ["power_law", "svm"], "tune": 3}
    before, after = (shearcast.train(table, **options).predictions for table in (tests, changed))
    columns, same = ["mine_unseen", "svm_unseen", "mean_stress_unseen"], first & (tests.index != 1)
    assert after.loc[same, columns].to_numpy() == pytest.approx(before.loc[same, columns].to_numpy())
    assert (after.loc[~first, columns] != before.loc[~first, columns]).all(axis=None)


def test_the_average_is_served_unless_a_learner_is_clearly_better():
    tests = simulated(20, 5)
    alike = shearcast.train(tests, learners={"a": Ridge(1.0), "b": Ridge(1.01)}, repeats=1, name="kept")
    assert alike.model.card["settings"]["served"] == "average"
    spoilt = shearcast.train(tests, learners={"good": Ridge(), "flat": Ridge(1e9)}, repeats=1)
    assert spoilt.model.card["settings"]["served"] == "good"
    assert unseen_cov(spoilt) == unseen_cov(spoilt, "good") < unseen_cov(spoilt, "average")


def test_a_settings_file_names_any_estimator_and_the_search_is_stored(tmp_path):
    simulated(4, 8).to_csv(tmp_path / "tests.csv", index=False)
    (tmp_path / "settings.yaml").write_text(
        "learners:\n"
        "  lasso:\n"
        "    estimator: sklearn.linear_model.Lasso\n"
        "    search: {alpha: {low: 1e-4, high: 1e-1, log: true}, positive: [false]}\n"
        "  power_law: {settings: {alpha: 2}}\n"
    )
    training = shearcast.train(
        pd.read_csv(tmp_path / "tests.csv"), settings=tmp_path / "settings.yaml", tune=4
    )
    training.save(tmp_path / "mine")
    study = optuna.load_study(study_name=None, storage=f"sqlite:///{tmp_path}/mine/optuna.db")
    assert study.study_name == "lasso" and len(study.trials) == 4
    assert 1e-4 <= study.best_params["alpha"] <= 0.1
    assert training.comparison.members["lasso"].estimator.alpha == study.best_params["alpha"]
    assert training.comparison.members["power_law"].estimator.alpha == 2
    assert json.loads((tmp_path / "mine/card.json").read_text())["recipe"]["tune"] == 4


@pytest.mark.parametrize(
    "estimator",
    [
        "lightgbm.LGBMRegressor",
        "catboost.CatBoostRegressor",
        "sklearn.ensemble.HistGradientBoostingRegressor",
    ],
)
def test_other_boosted_trees_are_trained_and_stored(estimator):
    pytest.importorskip(estimator.partition(".")[0])
    tests = simulated(10, 12)
    # Few values of a/d, which differ in their last bits alone.
    tests["a_mm"] = tests["d_mm"] * (tests["a_mm"] / tests["d_mm"]).round(1)
    entry = {"estimator": estimator, "settings": {"max_depth": 3, "learning_rate": 0.2}}
    training = shearcast.train(tests, learners={"trees": entry}, monotonic=True, repeats=1)
    assert strengths(training, tests) == pytest.approx(law(tests), rel=0.3)


def test_the_correction_to_a_code_is_learned():
    tests = simulated()
    tests["V_test_kN"] = 1.25 * shearcast.predict(tests, "ec2_2023")["V_ec2_2023_kN"]
    training = shearcast.train(tests, learners=[ExtraTreesRegressor(5)], corrects="ec2_2023", repeats=1)
    new = simulated(seed=1)
    by_code = shearcast.predict(new, "ec2_2023")["V_ec2_2023_kN"].to_numpy()
    assert strengths(training, new) == pytest.approx(1.25 * by_code, rel=2e-3)


@pytest.mark.parametrize("learner", ["forest", "xgboost"])
def test_trees_can_be_held_monotonic(learner):
    tests = simulated(3, 30, extra=["RCA"], within=0.3)
    options = {"input": "RCA", "learners": [learner], "test_share": 0.1}
    free = shearcast.train(tests, **options)
    held = shearcast.train(tests, monotonic=True, signs={"RCA": -1}, **options)
    for column, values in (("fc_MPa", np.linspace(25, 70, 40)), ("RCA", np.linspace(100, 0, 40))):
        beams = tests.iloc[[0] * 40].assign(**{column: values})
        assert np.diff(strengths(held, beams)).min() >= 0
    assert np.diff(strengths(free, tests.iloc[[0] * 40].assign(fc_MPa=np.linspace(25, 70, 40)))).min() < 0


def test_a_power_law_is_found_exactly_in_any_units():
    tests = simulated(between=0, within=0)
    inches = {f"{name}_in": tests[f"{name}_mm"] / 25.4 for name in ("bw", "d", "a")}
    us = tests.drop(columns=["bw_mm", "d_mm", "a_mm", "V_test_kN"]).assign(
        **inches, V_test_kip=tests["V_test_kN"] / 4.448222
    )
    training = shearcast.train(us, learners=[LinearRegression()], repeats=1)
    new = simulated(seed=1)
    assert strengths(training, new) == pytest.approx(law(new), rel=2e-3)


def test_another_result_is_learned_from_the_named_inputs_and_groups():
    tests = simulated(between=0, within=0).rename(columns={"programme": "Batch of casting"})
    tests["V_crack_kN"] = 0.1 * np.sqrt(tests["fc_MPa"]) * tests["bw_mm"] * tests["d_mm"] / 1000
    tests.loc[:4, "V_crack_kN"] = np.nan
    training = shearcast.train(tests, target="V_crack_kN", inputs="fc_MPa", group="batch of casting", **QUICK)
    assert training.scores["model"].tolist() == ["mine", "power_law", "mean_stress"]
    assert training.scores["n"][0] == 67 and unseen_cov(training) < 0.01
    assert training.predictions["programme"].tolist() == tests["Batch of casting"][5:].tolist()


def test_a_property_of_mixes_is_learned(builtin):
    training = shearcast.train(builtin["tension"].rows, target="ft_MPa", **QUICK)
    assert training.model.card["of"] == "mixes" and "w_b" in training.problem.inputs
    assert set(training.scores["model"]) == {"mine", "power_law", "training_mean"}


def test_mixes_that_share_only_their_water_stay_in_their_programmes():
    random = np.random.default_rng(0)
    fibres = random.uniform(1, 3, 30)
    mixes = pd.DataFrame({"programme": [*"abcde"] * 6, "w_c": [0.2, 0.25] * 15, "straight_pct": fibres})
    training = shearcast.train(mixes.assign(ft_MPa=3 + 2 * fibres), inputs="straight_pct", **QUICK)
    assert training.predictions["programme"].nunique() == 5


class Unstorable(RegressorMixin, BaseEstimator):
    sizes = ()

    def fit(self, X, y):
        Unstorable.sizes += (len(y),)
        return self

    def predict(self, X):
        return X[:, 0]


def test_what_cannot_be_stored_is_refused_before_the_comparison():
    with pytest.raises(shearcast.InputError, match="Unstorable cannot be stored"):
        shearcast.train(simulated(20, 10), learners=[Unstorable()])
    assert len(Unstorable.sizes) == 1 and Unstorable.sizes[0] < 100


@pytest.mark.parametrize(("file", "most"), [("megahed2024.xlsx", 0.172), ("sarkhosh2014.csv", 0.130)])
def test_the_average_on_published_databases(mirror, file, most):
    if not (mirror / file).exists():
        pytest.skip(f"needs {file} in the mirror")
    done = command("train", mirror / file)
    scores = pd.read_csv(io.StringIO(done.stdout), index_col="model")
    assert scores["cov"]["average"] <= most and 0.85 <= scores["coverage"]["mine"] <= 0.95
