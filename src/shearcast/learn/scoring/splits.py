"""Which rows train and which test."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from shearcast.core.arrays import IntArray
from shearcast.core.errors import InputError


class Split(NamedTuple):
    train: IntArray
    test: IntArray


def _leaving_out(test: IntArray, count: int) -> Split:
    return Split(np.setdiff1d(np.arange(count), test), np.sort(test))


def random_holdout(count: int, test_share: float, seed: int) -> Split:
    size = int(np.clip(round(test_share * count), 1, count - 1))
    return _leaving_out(np.random.default_rng(seed).permutation(count)[:size], count)


def random_holdouts(count: int, test_share: float, seed: int, splits: int) -> list[Split]:
    return [random_holdout(count, test_share, each) for each in range(seed, seed + splits)]


def random_folds(count: int, folds: int, seed: int) -> list[Split]:
    order = np.random.default_rng(seed).permutation(count)
    return [_leaving_out(part, count) for part in np.array_split(order, min(folds, count))]


def _programmes(groups: pd.Series) -> tuple[IntArray, IntArray]:
    """Each row's programme number, and each programme's size."""
    codes = pd.factorize(groups, sort=True)[0]
    sizes = np.bincount(codes)
    if len(sizes) < 2:
        raise InputError(
            "a split by programme needs at least two programmes; add tests from other laboratories"
        )
    return codes, sizes


def grouped_holdout(groups: pd.Series, test_share: float, seed: int) -> Split:
    """Whole programmes in random order go to the test part, each if it brings the part nearer its share."""
    codes, sizes = _programmes(groups)
    wanted, held = test_share * len(codes), 0
    chosen: list[int] = []
    for programme in np.random.default_rng(seed).permutation(len(sizes)):
        if held + sizes[programme] / 2 < wanted and len(chosen) < len(sizes) - 1:
            chosen.append(programme)
            held += sizes[programme]
    return _leaving_out(np.flatnonzero(np.isin(codes, chosen or [sizes.argmin()])), len(codes))


def grouped_holdouts(groups: pd.Series, test_share: float, seed: int, splits: int) -> list[Split]:
    return [grouped_holdout(groups, test_share, each) for each in range(seed, seed + splits)]


def grouped_folds(groups: pd.Series, folds: int, seed: int) -> list[Split]:
    """Whole programmes in random order each join the fold that is smallest so far."""
    codes, sizes = _programmes(groups)
    filled = np.zeros(min(folds, len(sizes)))
    fold_of = np.empty(len(sizes), dtype=int)
    for programme in np.random.default_rng(seed).permutation(len(sizes)):
        fold_of[programme] = filled.argmin()
        filled[fold_of[programme]] += sizes[programme]
    return [_leaving_out(np.flatnonzero(fold_of[codes] == fold), len(codes)) for fold in range(len(filled))]
