"""Whatever estimator `fit` takes is stored as a trained model is, or is refused first."""

import numpy as np
import pandas as pd
import pytest
from known_law import made_up, with_rca
from sklearn.base import BaseEstimator, RegressorMixin, clone
from sklearn.compose import make_column_transformer
from sklearn.ensemble import RandomForestRegressor, StackingRegressor
from sklearn.linear_model import LogisticRegression, Ridge
from sklearn.model_selection import GridSearchCV
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import FunctionTransformer
from xgboost import XGBRegressor

import shearcast
from samples import shearcast as command
from shearcast import InputError

LOGS = make_column_transformer((FunctionTransformer(np.log), ["a_d", "fc_MPa"]), remainder="passthrough")
ESTIMATORS = {
    "xgboost": XGBRegressor(n_estimators=10, random_state=0),
    "forest": RandomForestRegressor(10, random_state=0),
    "logs": make_pipeline(LOGS, Ridge()),
    "grid": GridSearchCV(XGBRegressor(n_estimators=5), {"max_depth": [1, 2]}, cv=2),
    "stack": StackingRegressor([("weak", Ridge(0.1)), ("strong", Ridge(100))], cv=2),
}


def inputs(tests):
    return pd.DataFrame(
        {"a_d": tests["a_mm"] / tests["d_mm"], "fc_MPa": tests["fc_MPa"], "RCA": tests["RCA (%)"]}
    )


@pytest.mark.parametrize("kind", ESTIMATORS)
def test_the_stored_model_gives_the_estimators_own_values(kind, tmp_path):
    tests, new = with_rca(3, 10), with_rca(2, 5, 1)
    shearcast.fit(tests, ESTIMATORS[kind], inputs=["a_d", "fc_MPa", "RCA"]).save(tmp_path)
    stress = np.log(1000 * tests["V_test_kN"] / (200 * tests["d_mm"]))
    expected = (
        np.exp(clone(ESTIMATORS[kind]).fit(inputs(tests), stress).predict(inputs(new))) * 0.2 * new["d_mm"]
    )
    assert shearcast.predict(new, tmp_path)["V_mine_kN"].tolist() == pytest.approx(
        expected.tolist(), rel=1e-4
    )


@pytest.mark.parametrize("programmes", [2, 4])
def test_a_forest_is_published_listed_and_exported(programmes, tmp_path):
    tests = with_rca(programmes, 8)
    shearcast.publish(shearcast.fit(tests, ESTIMATORS["forest"], input="RCA"), tmp_path / "mine")
    done = command("export", "mine", "handed_on", cwd=tmp_path)
    assert done.returncode == 0 and (tmp_path / "handed_on/form.html").is_file(), done.stderr
    assert ("not known" in (tmp_path / "handed_on/README.md").read_text()) == (programmes == 2)
    assert "RandomForest" in (tmp_path / "mine/index.html").read_text()
    assert "RCA (%)" in command("models", cwd=tmp_path).stdout
    beams = tests.iloc[[0] * 3].assign(**{"RCA (%)": [50, 200, np.nan]})
    answer = shearcast.predict(beams, tmp_path / "handed_on")
    assert answer["in_range"].fillna(False).tolist() == [True, False, False]
    assert answer["V_mine_kN"].notna().tolist() == [True, True, False]


class Mean(RegressorMixin, BaseEstimator):
    sizes = ()

    def fit(self, X, y):
        Mean.sizes += (len(y),)
        self.mean_ = np.mean(y)
        return self

    def predict(self, X):
        return np.full(len(X), self.mean_)


def test_what_cannot_be_stored_is_refused_after_a_trial_on_few_tests_but_can_be_scored():
    tests = made_up(10, 20, 0)
    with pytest.raises(InputError, match="Mean cannot be stored"):
        shearcast.fit(tests, Mean())
    assert Mean.sizes == (60,)
    assert "Mean" in set(shearcast.evaluate(tests, [Mean(), "aci318"])["model"])


@pytest.mark.parametrize(("estimator", "words"), [(LogisticRegression(), "classifier"), (Ridge(-1), "alpha")])
def test_an_estimator_that_cannot_be_fitted_is_one_message(estimator, words):
    with pytest.raises(InputError, match=words):
        shearcast.fit(made_up(3, 5, 0), estimator)
