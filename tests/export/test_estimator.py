"""What `get_model` gives, in scikit-learn's tools."""

import pickle
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from sklearn.base import clone, is_regressor
from sklearn.frozen import FrozenEstimator
from sklearn.inspection import partial_dependence, permutation_importance
from sklearn.linear_model import Ridge
from sklearn.metrics import r2_score
from sklearn.model_selection import GroupKFold, cross_val_predict, cross_val_score
from sklearn.pipeline import make_pipeline
from trained_folders import KINDS, OWN, made_up_beams, new_rows, trained_folders, training

import shearcast

TESTS = made_up_beams()
X, Y = TESTS.drop(columns=["programme", "V_test_kN", "first_crack_kN"]), TESTS["V_test_kN"]
BEAMS = X.drop(columns=[OWN, "curing", "chill"])


@pytest.fixture(scope="module")
def trained(tmp_path_factory):
    return trained_folders(tmp_path_factory)


@pytest.mark.parametrize("name", [*KINDS, "hybrid", "aci318"])
def test_it_is_a_regressor_that_gives_the_value_of_predict(trained, name):
    choice, rows = (trained / name, new_rows(name)) if name in KINDS else (name, BEAMS)
    model, expected = shearcast.get_model(choice), shearcast.predict(rows, choice)
    assert (
        is_regressor(model)
        and isinstance(model, shearcast.Model)
        and expected.iloc[:, rows.shape[1]].gt(0).all()
    )
    for same in (
        model,
        clone(model),
        make_pipeline(model),
        shearcast.get_model("csa").set_params(model=choice),
    ):
        np.testing.assert_array_equal(same.predict(rows), expected.iloc[:, rows.shape[1]])
    pd.testing.assert_frame_equal(shearcast.predict(rows, model), expected)


def test_evaluate_takes_it_as_the_model_that_it_is():
    tests = BEAMS.assign(V_test_kN=Y)
    pd.testing.assert_frame_equal(
        shearcast.evaluate(tests, [shearcast.get_model("hybrid"), shearcast.get_model("csa")]),
        shearcast.evaluate(tests, ["hybrid", "csa"]),
    )


def test_inspection_finds_the_made_up_effects(trained):
    model = pickle.loads(pickle.dumps(shearcast.get_model(trained / "mine")))
    importance = permutation_importance(model, X, Y, n_repeats=1, random_state=0).importances_mean
    by_input = dict(zip(X, importance, strict=True))
    assert min(by_input[OWN], by_input["curing"]) > 0.02 > by_input["chill"]
    ((low, high),) = partial_dependence(model, X, [OWN], grid_resolution=2)["average"]
    assert high / low == pytest.approx((1 - 95 / 400) / (1 - 5 / 400), abs=0.06)


def test_a_row_with_no_value_is_scored_as_the_mean(trained):
    model, rows = shearcast.get_model(trained / "mine"), X.assign(curing=["oil", *X["curing"][1:]])
    assert model.score(X, Y) == r2_score(Y, model.predict(X))
    with pytest.warns(UserWarning, match="no value"):
        assert model.score(rows, Y) == pytest.approx(r2_score(Y, [Y.mean(), *model.predict(X)[1:]]))


def test_cross_validation_trains_anew_on_each_folds_rows_alone(trained):
    model, groups = shearcast.get_model(trained / "mine"), TESTS["programme"]
    stored, splits = model.predict(X), list(GroupKFold(2).split(X, Y, groups))
    predicted = cross_val_predict(model, X, 2 * Y, cv=splits, params={"groups": groups})
    train, test = splits[0]
    tests = TESTS.assign(V_test_kN=2 * Y).iloc[train]
    anew = shearcast.train(tests, learners="power_law", folds=3, repeats=1, **KINDS["mine"][1])
    np.testing.assert_allclose(predicted[test], shearcast.predict(X.iloc[test], anew)["V_mine_kN"])
    assert np.median(predicted / stored) == pytest.approx(2, rel=0.05)
    np.testing.assert_array_equal(model.predict(X), stored)


def test_a_code_has_nothing_to_fit_and_hybrid_refuses():
    code, hybrid, halves = (
        shearcast.get_model("ec2_2004"),
        shearcast.get_model("hybrid"),
        [(range(30), range(30, 60))],
    )
    assert cross_val_score(code, BEAMS, Y, cv=halves)[0] == code.score(BEAMS[30:], Y[30:])
    with pytest.raises(shearcast.InputError, match="cannot be fitted again"):
        hybrid.fit(BEAMS, Y)
    assert cross_val_score(FrozenEstimator(hybrid), BEAMS, Y, cv=halves)[0] == hybrid.score(
        BEAMS[30:], Y[30:]
    )


def test_a_learner_from_python_is_fitted_again_with_its_own_settings_or_not_at_all(tmp_path):
    first = training("mine", {"stiff": Ridge(alpha=300)})
    first.save(tmp_path)
    with pytest.raises(shearcast.InputError, match="cannot be fitted again"):
        shearcast.get_model(tmp_path).fit(TESTS)
    again = shearcast.get_model(first).fit(TESTS)
    np.testing.assert_allclose(again.predict(X), shearcast.get_model(tmp_path).predict(X))


def test_an_array_and_a_short_target_are_refused(trained):
    with pytest.raises(shearcast.InputError, match="data frame"):
        shearcast.get_model("csa").predict(BEAMS.to_numpy())
    with pytest.raises(shearcast.InputError, match="60 rows"):
        shearcast.get_model(trained / "mine").fit(X, Y[:5])


def test_it_predicts_without_scikit_learn(trained):
    script = (
        "import sys, pandas, shearcast; sys.modules['sklearn'] = None\n"
        "print(*shearcast.get_model(sys.argv[1]).predict(pandas.read_csv(sys.stdin)))"
    )
    command = [sys.executable, "-c", script, trained / "mine"]
    printed = subprocess.check_output(command, input=X[:1].to_csv(index=False), text=True)
    assert float(printed) == pytest.approx(shearcast.get_model(trained / "mine").predict(X[:1])[0])
