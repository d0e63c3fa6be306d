"""Nothing that is fitted may see a test row."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from joblib import parallel_config

from shearcast import InputError
from shearcast.core.params import Training, Unseen
from shearcast.learn.dataset import Dataset
from shearcast.learn.hybrid.fitting import UnifiedLearner
from shearcast.learn.scoring.evaluate import evaluate
from shearcast.learn.scoring.splits import grouped_folds, grouped_holdout, random_folds, random_holdout
from shearcast.learn.tension.averaging import AverageLearner
from shearcast.learn.tension.training import TensionNetwork
from shearcast.pipeline.studies.hybrid import pool
from shearcast.tables import mixes

SMALL_NETWORK = TensionNetwork((8, 8), Training(learning_rate=0.01, max_epochs=30, patience=5, folds=2), 0)
programmes = st.lists(st.sampled_from("abcdefgh"), min_size=2, max_size=60).filter(lambda x: len(set(x)) > 1)


@given(programmes, st.integers(2, 10), st.integers(0, 99))
def test_no_programme_is_on_both_sides_of_a_grouped_split(names, count, seed):
    groups = pd.Series(names)
    folds = grouped_folds(groups, count, seed)
    for train, test in (*folds, grouped_holdout(groups, 0.2, seed)):
        assert len(train) and len(test)
        assert sorted([*train, *test]) == list(range(len(groups)))
        assert not set(groups[train]) & set(groups[test])
    assert sorted(np.concatenate([fold.test for fold in folds])) == list(range(len(groups)))


def test_one_programme_cannot_be_split():
    with pytest.raises(InputError, match="two programmes"):
        grouped_folds(pd.Series(["a"] * 5), 2, 0)


def test_the_splits_have_the_papers_shares(builtin):
    assert len(random_holdout(1149, 0.2, 0).test) == 230
    groups = builtin["tension"].rows["programme"]
    assert len(grouped_holdout(groups, 0.2, 0).test) / len(groups) == pytest.approx(0.2, abs=0.02)


class Witness:
    """Predicts 2 for a row that it was fitted on, 1 for a sibling of one, and 0.5 for a stranger."""

    def fit(self, X, y, groups):
        self.seen = X
        return self

    def predict(self, X):
        return np.select([X["row"].isin(self.seen["row"]), X["lab"].isin(self.seen["lab"])], [2, 1], 0.5)


def test_evaluation_hands_learners_training_rows_only():
    X = pd.DataFrame({"row": range(80), "lab": np.arange(80) % 8})
    data = Dataset(
        "made up", X, pd.DataFrame({"y": np.arange(80.0) + 1}), X.assign(programme=X["lab"].astype(str))
    )
    split = random_holdout(80, 0.25, 0)
    found = evaluate(
        {"w": Witness()}, data, split, Unseen(folds=3, repeats=2, seed=0), random_folds(60, 4, 0)
    )["w"]
    assert (found.unseen == 0.5).all()
    assert (found.paper[split.test] == 1).all()
    assert (found.validation[split.train] == 1).all()
    assert np.isnan(found.validation[split.test]).all()


UNSEEN = Unseen(folds=2, repeats=1, seed=0)


def assert_blind_to_its_own_result(unseen_predictions, data, row):
    """Tripling one test's result must leave its programme's predictions alone, and must move some others."""
    targets = data.targets.copy()
    targets.iloc[row] *= 3
    before, after = unseen_predictions(data), unseen_predictions(replace(data, targets=targets))
    siblings = (data.groups == data.groups[row]).to_numpy()
    assert np.isfinite(before[siblings]).all()
    np.testing.assert_array_equal(after[siblings], before[siblings])
    assert not np.allclose(after[~siblings], before[~siblings], rtol=1e-6)


def test_changing_a_tests_result_does_not_change_its_own_unseen_prediction_by_hybrid(study, monkeypatch):
    monkeypatch.chdir(study)
    data, learner = pool.pooled(), UnifiedLearner()
    data = pool.part(data, ((data.rows["database"] != "rc") | (data.rows.index % 8 == 0)).to_numpy())
    with parallel_config("sequential"):
        assert_blind_to_its_own_result(
            lambda each: pool.left_out(learner, each, UNSEEN)[0][0],
            data,
            np.flatnonzero(data.rows["source"] == "hosseini2026")[0],
        )


@pytest.mark.parametrize(
    "learner",
    [AverageLearner([SMALL_NETWORK]), SMALL_NETWORK],
    ids=["composite", "network"],
)
def test_nor_by_a_tension_model(builtin, learner):
    rows = builtin["tension"].rows
    data = Dataset("tension", mixes.network_inputs(rows), rows[list(mixes.OUTPUTS)], rows)
    split, intervals = grouped_holdout(data.groups, 0.3, 0), isinstance(learner, AverageLearner)
    with parallel_config("sequential"):
        assert_blind_to_its_own_result(
            lambda each: evaluate({"": learner}, each, split, UNSEEN, intervals=intervals)[""].unseen[0],
            data,
            int(data.targets.notna().all(axis=1).idxmax()),
        )
