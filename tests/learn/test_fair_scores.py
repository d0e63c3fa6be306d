"""Models are compared on shared beams, and a paper's split is drawn many times."""

import numpy as np
import pandas as pd
import pytest

from shearcast.core.params import Unseen
from shearcast.learn.dataset import Dataset
from shearcast.learn.learners.baselines import TrainingMean
from shearcast.learn.scoring.evaluate import evaluate
from shearcast.learn.scoring.splits import random_holdouts
from shearcast.learn.scoring.trial import own_and_shared


def test_a_model_that_skips_the_hard_beams_does_not_win_by_that():
    test = np.full(10, 100.0)
    everywhere = np.array([99, 101, 99, 101, 99, 101, 50, 200, 50, 200.0])
    choosy = np.array([90, 110, 90, 110, 90, 110, *[np.nan] * 4])
    rare = np.array([100, 100, *[np.nan] * 8])
    found = own_and_shared(test, {"choosy": choosy, "everywhere": everywhere, "rare": rare})
    assert found["choosy"]["all"]["cov"] < found["everywhere"]["all"]["cov"]
    assert list(found) == ["everywhere", "choosy", "rare"]
    assert found["everywhere"]["shared"]["n"] == 6
    assert "shared" not in found["rare"]


def test_a_papers_split_is_reported_by_its_median_and_spread():
    y = np.random.default_rng(0).lognormal(size=40)
    rows = pd.DataFrame({"programme": np.arange(40) % 5, "V_test_kN": y})
    data = Dataset("made up", pd.DataFrame({"x": np.arange(40.0)}), rows[["V_test_kN"]], rows)
    first, *more = splits = random_holdouts(40, 0.3, 0, 21)
    found = evaluate({"": TrainingMean()}, data, first, Unseen(folds=2, repeats=1, seed=0), more=more)[""]
    errors = [np.abs(y[test] - y[train].mean()).mean() for train, test in splits]
    scores = found.scores()["paper_splits"]
    assert scores["splits"] == 21
    assert [scores["mae_low"], scores["mae"], scores["mae_high"]] == pytest.approx(
        np.quantile(errors, [0.05, 0.5, 0.95])
    )
