"""Nothing that is fitted may see a test row."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from shearcast import InputError
from shearcast.learn import features
from shearcast.learn.dataset import Dataset
from shearcast.learn.learners.boosted import Boosted
from shearcast.learn.learners.suite import suite
from shearcast.learn.scoring.evaluate import evaluate, fit_and_predict
from shearcast.learn.scoring.splits import grouped_folds, grouped_holdout, random_folds, random_holdout
from shearcast.learn.tension.search import SearchedNetwork
from shearcast.learn.tension.training import TensionNetwork
from shearcast.params import Search, Training, Unseen
from shearcast.tables import mixes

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


NETWORK = TensionNetwork((8, 8), Training(learning_rate=0.01, max_epochs=30, patience=5, folds=2), 0)
LEARNERS = suite(6, 0) | {
    "searched xgboost": Boosted(trials=3, folds=3),
    "network": NETWORK,
    "searched network": SearchedNetwork(Search(trials=3, width=(4, 16), epochs=(5, 20)), NETWORK.training, 0),
}


@pytest.mark.parametrize("name", LEARNERS)
def test_spoiling_the_other_test_rows_changes_no_prediction(builtin, name):
    """A scaler, search or stopping rule that saw test rows would carry the damage to the row that is left alone."""
    if "network" in name:
        rows = builtin["tension"].rows
        data = Dataset("tension", mixes.network_inputs(rows), rows[list(mixes.OUTPUTS)], rows)
    else:
        data = features.beam_dataset(
            "rc", builtin["rc"].rows.iloc[::4].reset_index(drop=True), features.slender
        )
    split = grouped_holdout(data.groups, 0.3, 0)
    X, targets = data.X.copy(), data.targets.copy()
    X.iloc[split.test[1:]] *= 50
    targets.iloc[split.test] *= 50
    clean = fit_and_predict(LEARNERS[name], data, [split])[0][split.test[0]]
    spoiled = fit_and_predict(LEARNERS[name], Dataset(data.name, X, targets, data.rows), [split])[0][
        split.test[0]
    ]
    assert np.isfinite(clean).all()
    np.testing.assert_allclose(spoiled, clean, rtol=1e-9)
