"""The sizes of the splits. That none of them leaks is in test_leakage.py."""

import numpy as np
import pandas as pd
import pytest

from shearcast import InputError
from shearcast.learn.scoring.splits import grouped_folds, grouped_holdout, random_folds, random_holdout


@pytest.mark.parametrize(("count", "share", "size"), [(1149, 0.2, 230), (5, 0.01, 1), (5, 0.99, 4)])
def test_a_random_holdout_has_its_share_and_leaves_a_row_on_each_side(count, share, size):
    train, test = random_holdout(count, share, 0)
    assert (len(test), sorted([*train, *test])) == (size, list(range(count)))


def test_random_folds_test_every_row_once_and_change_with_the_seed():
    folds = random_folds(11, 3, 0)
    assert [len(fold.test) for fold in folds] == [4, 4, 3]
    assert sorted(np.concatenate([fold.test for fold in folds])) == list(range(11))
    assert folds[0].test.tolist() != random_folds(11, 3, 1)[0].test.tolist()


@pytest.mark.parametrize(("share", "size"), [(0.01, 6), (0.24, 12), (0.26, 18), (0.99, 54)])
def test_a_grouped_holdout_takes_the_whole_programmes_that_come_nearest_its_share(share, size):
    assert len(grouped_holdout(pd.Series(np.arange(60) % 10), share, 0).test) == size


def test_a_tiny_share_holds_out_the_smallest_programme():
    assert grouped_holdout(pd.Series([*"aaaaabbccccc"]), 0.01, 0).test.tolist() == [5, 6]


def test_grouped_folds_are_as_even_as_whole_programmes_allow():
    assert [len(fold.test) for fold in grouped_folds(pd.Series(np.arange(60) % 12), 4, 0)] == [15] * 4
    assert len(grouped_folds(pd.Series([*"aab"]), 5, 0)) == 2
    with pytest.raises(InputError, match="two programmes"):
        grouped_folds(pd.Series([*"aaa"]), 2, 0)
