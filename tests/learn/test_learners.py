import json
import shutil
import warnings
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
import torch
import xgboost
from sklearn.metrics import mean_absolute_percentage_error, r2_score

from samples import GIRDER, beams
from shearcast import InputError
from shearcast.core.params import Explain, Training
from shearcast.learn import features
from shearcast.learn.learners.boosted import Boosted
from shearcast.learn.learners.gaussian_process import Prior, Process
from shearcast.learn.learners.stepwise import choose_terms
from shearcast.learn.learners.suite import suite
from shearcast.learn.scoring import metrics
from shearcast.learn.scoring.explain import explain
from shearcast.learn.scoring.intervals import interval
from shearcast.learn.scoring.splits import random_folds
from shearcast.learn.storage import store
from shearcast.learn.tension.training import TensionNetwork, masked_loss, replicate_outliers


def test_scores_agree_with_scikit_learn_and_with_hand_values():
    test, predicted = np.array([100.0, 200, 400, 50]), np.array([40.0, 280, 400, np.nan])
    found = metrics.scores(test, predicted)
    assert found["r2"] == pytest.approx(r2_score(test[:3], predicted[:3]))
    assert found["mape"] == pytest.approx(100 * mean_absolute_percentage_error(test[:3], predicted[:3]))
    assert found["r2_uncentred"] == pytest.approx(1 - 10_000 / 210_000)
    assert found["mean"] == pytest.approx((2.5 + 5 / 7 + 1) / 3)
    assert (found["n"], found["above_2"], found["below_075"]) == (3, 1, 1)


def test_the_closest_model_ranks_first():
    test = np.linspace(50, 500, 30)
    noise = np.random.default_rng(0).normal(size=30)
    table = pd.DataFrame([metrics.scores(test, test * np.exp(size * noise)) for size in (0.2, 0.05, 0.5)])
    assert metrics.ranks(table).tolist() == [2, 1, 3]


def test_the_ten_inputs_by_hand():
    # Area = 80 x 900 + 420 x 100 + 370 x 180 = 180,600 mm²
    expected = [150, 0.5, 130, 2400, 800, 80, 4.6875, 0, 0, 3.6e6 / 180_600]
    assert features.prestressed(beams(GIRDER)).iloc[0].tolist() == pytest.approx(expected)


def test_stepwise_finds_the_terms_that_made_the_data():
    random = np.random.default_rng(0)
    terms = random.normal(size=(300, 8))
    y = 3 * terms[:, 0] - 2 * terms[:, 6] + 0.1 * random.normal(size=300)
    chosen = choose_terms(terms, y, start=np.arange(8) < 4)
    assert chosen[[0, 6]].all()
    assert chosen.sum() <= 3


@pytest.mark.parametrize("name", suite(6, 0))
def test_each_suite_model_learns_and_survives_saving(builtin, tmp_path, name):
    data = features.beam_dataset("rc", builtin["rc"].rows.iloc[::2], features.slender)
    learner = suite(6, 0)[name].fit(data.X, data.y, data.groups)
    predicted = learner.predict(data.X)
    assert np.abs(predicted - data.y).mean() < 0.75 * np.abs(data.y - data.y.mean()).mean()
    np.testing.assert_allclose(learner.load(learner.save(tmp_path)).predict(data.X), predicted, rtol=1e-12)


def test_the_loss_skips_missing_outputs():
    predicted = torch.tensor([[1.0, 5.0], [2.0, 2.0]], requires_grad=True)
    loss = masked_loss(torch.tensor([[0.0, np.nan], [2.0, 4.0]]))(predicted)
    loss.backward()
    assert loss.item() == pytest.approx(5 / 3)
    assert predicted.grad[0, 1] == 0


def test_only_a_replicate_beyond_two_deviations_is_an_outlier():
    X = pd.DataFrame({"w_c": [0.2] * 8 + [0.3], "sp_b": np.nan})
    y = np.array([[10, 10.1, 9.9, 10, 10.2, 9.8, 15, 30, 30]]).T
    found = replicate_outliers(X, y, pd.Series(["a"] * 7 + ["b", "a"]))
    assert np.flatnonzero(found).tolist() == [6]


def test_the_network_learns_a_known_law_from_rows_with_gaps():
    random = np.random.default_rng(0)
    X = pd.DataFrame(random.uniform(0.5, 2, (240, 2)), columns=["a", "b"]).assign(constant=0.0)
    truth = np.column_stack([2 + X["a"], 5 + 3 * X["a"] * X["b"], 0.001 * X["b"] ** 2])
    y = np.where(random.random(truth.shape) < 0.3, np.nan, truth)
    training = Training(learning_rate=0.01, max_epochs=400, patience=50, folds=2)
    network = TensionNetwork((25, 25), training, 0).fit(X[:200], y[:200], pd.Series(np.arange(200) // 20))
    assert np.abs(network.predict(X[200:]) / truth[200:] - 1).mean() < 0.03
    np.testing.assert_array_equal(network.predict(X.assign(constant=30.0)), network.predict(X))


@pytest.mark.parametrize("count", [3, 25, 300])
def test_coverage_is_that_of_factors_worked_out_afresh_without_each_programme(count):
    random = np.random.default_rng(count)
    test, groups = random.lognormal(0, 0.3, count).round(1), pd.Series(np.arange(count) ** 2 % 7)
    unseen = random.choice([0.9, 1.0, 1.2, -1.0, np.nan], (3, count), p=[0.3, 0.3, 0.3, 0.05, 0.05])
    ratios = test / np.where(unseen > 0, unseen, np.nan)

    def factors(part):
        tests = np.isfinite(part).any(axis=0).sum()
        tail = max(1 - 0.95 * (tests + 1) / tests, 0)
        return min(np.nanquantile(part, tail), 1), max(np.nanquantile(part, 1 - tail), 1)

    low, high = np.transpose([factors(ratios[:, groups != group]) for group in groups])
    expected = (*factors(ratios), np.mean((ratios >= low) & (ratios <= high)))
    assert list(interval(test, unseen, groups).values()) == pytest.approx(expected)


def test_an_interval_matches_the_quantiles_of_a_known_scatter():
    test = np.exp(0.2 * np.random.default_rng(0).normal(size=4000))
    found = interval(test, np.ones((1, 4000)), pd.Series(np.arange(4000) % 20))
    assert [found["low"], found["high"], found["coverage"]] == pytest.approx([0.72, 1.39, 0.9], abs=0.02)


@pytest.mark.parametrize("name", ["xgboost", "tension"])
def test_a_stored_model_gives_its_cards_example(study, name):
    model = store.load(study / "models" / name)
    example = model.card["example"]
    assert np.ravel(model.predict(pd.DataFrame([example["input"]]))) == pytest.approx(example["output"])


def test_shap_gives_each_input_of_a_linear_model_its_own_share():
    X = pd.DataFrame(np.random.default_rng(0).normal(size=(8, 3)), columns=["a", "b", "unused"])
    slopes = np.array([[2.0, -1.0], [0.5, 3.0], [0.0, 0.0]])
    model = SimpleNamespace(native=None, predict=lambda rows: rows.to_numpy() @ slopes)
    for explained, weights in zip(
        explain(model, X, Explain(seed=0, rows=5, background=8)), slopes.T, strict=True
    ):
        np.testing.assert_allclose(
            explained.values, weights * (explained.data - X.mean().to_numpy()), atol=1e-9
        )


def test_shap_credits_the_trees_prediction_to_the_one_input_that_they_use():
    X = pd.DataFrame({"unused": 1.0, "step": np.tile([0.0, 1.0], 30)})
    trees = Boosted(0).fit(X, 100 + 50 * X["step"].to_numpy(), pd.Series(range(60)))
    (explained,) = explain(SimpleNamespace(native=trees), X, Explain(seed=0, rows=6, background=5))
    np.testing.assert_allclose(explained.values, (explained.data - [1, 0.5]) * [0, 50], atol=1)


def test_a_damaged_model_or_unknown_card_is_refused(study, tmp_path):
    folder = shutil.copytree(study / "models/xgboost", tmp_path / "xgboost")
    (folder / "model.ubj").write_bytes(b"cut")
    with pytest.raises(InputError, match="damaged"):
        store.load(folder)
    (folder / "card.json").write_text(json.dumps({"format_version": 99}))
    with pytest.raises(InputError, match="version 99"):
        store.load(folder)


@pytest.mark.parametrize("name", ["gpr_exponential", "svm_medium_gaussian"])
def test_at_the_rc_papers_size_a_kernel_learner_fits_every_row(name):
    random = np.random.default_rng(0)
    X = pd.DataFrame(random.normal(size=(1149, 2)))
    y = X[0].to_numpy() + random.normal(0, 0.3, len(X))
    fitted = suite(2, 0)[name].fit(X, y, pd.Series(np.arange(len(X)))).estimator.regressor_[-1]
    assert (fitted.X_train_.shape if name.startswith("gpr") else fitted.shape_fit_) == X.shape


@pytest.mark.parametrize("name", [name for name in suite(3, 0) if name.startswith("gpr")])
def test_a_kernel_is_tuned_as_scikit_learn_would_tune_it(name):
    random = np.random.default_rng(0)
    X = pd.DataFrame(random.uniform(1, 5, (60, 3)))
    y = (X[0] * np.sin(2 * X[1]) + np.abs(X[2] - 3)).to_numpy() + random.normal(0, 0.3, len(X))
    with warnings.catch_warnings(action="ignore"):
        peer = suite(3, 0)[name].estimator.fit(X.to_numpy(), y)
    ours = suite(3, 0)[name].fit(X, y, pd.Series(np.arange(len(X))))
    assert ours.estimator.regressor_[-1].kernel_.theta == pytest.approx(
        peer.regressor_[-1].kernel_.theta, abs=1e-3
    )
    assert ours.predict(X + 0.1) == pytest.approx(peer.predict(X.to_numpy() + 0.1), abs=1e-4)


def test_a_search_scores_its_trials_as_xgboost_itself_does():
    random = np.random.default_rng(0)
    X = random.uniform(size=(30, 4))
    y = 100 * X[:, 0] + 20 * X[:, 1]
    (trial,) = Boosted(trials=1, folds=3).fit(pd.DataFrame(X), y, pd.Series(range(30))).history
    settings = dict(trial.params, seed=0, nthread=1, tree_method="exact")
    trees, errors = settings.pop("trees"), []
    for train, test in random_folds(30, 3, 0):
        peer = xgboost.train(settings, xgboost.DMatrix(X[train], y[train]), trees)
        errors.extend(peer.inplace_predict(X[test]) - y[test])
    assert trial.metrics["validation_mae"] == pytest.approx(np.abs(errors).mean())


def test_the_process_knows_every_row_and_programme(monkeypatch):
    monkeypatch.setattr("shearcast.learn.learners.gaussian_process.TUNING_ROWS", 100)
    place = np.repeat(np.arange(230.0), 5)[:, None]
    y = np.random.default_rng(0).normal(0, 0.1, len(place))
    terms, prior = np.ones_like(place), Prior(0.1, 1.0, 0.1, 0.1, 0.3)
    process = Process.fit(place, terms, y, pd.Series(place[:, 0]), prior)
    variance = process.predict(np, place, terms)[1]
    assert len(process.weights) == 1150
    assert variance[-1] == pytest.approx(variance[0], rel=0.1)
