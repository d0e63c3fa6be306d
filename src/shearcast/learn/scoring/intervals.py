"""90% intervals from a learner's errors on unseen programmes."""

import numpy as np
import pandas as pd

from shearcast.core.arrays import FloatArray, IntArray

COVERAGE = 0.9


def _factors(ordered: FloatArray, tests: int, without: IntArray) -> tuple[float, float]:
    """From the sorted ratios of this many tests, less those at the places `without`, which are sorted too.

    The ranks are split conformal's, counting each test once although it has a ratio for each repeat.
    """
    if not tests:
        return np.nan, np.nan
    tail = max(1 - (1 + COVERAGE) / 2 * (tests + 1) / tests, 0)
    ranks = np.array([tail, 1 - tail]) * (len(ordered) - len(without) - 1)
    ends = np.array([np.floor(ranks), np.ceil(ranks)], dtype=int)
    below, above = ordered[ends + np.searchsorted(without - np.arange(len(without)), ends, "right")]
    low, high = below + (ranks - ends[0]) * (above - below)
    return min(low, 1.0), max(high, 1.0)


def interval(test: FloatArray, unseen: FloatArray, groups: pd.Series) -> dict[str, float]:
    """The factors `low` and `high` on a prediction, and their `coverage`.

    Coverage is measured on each programme with factors that were set without it.
    """
    ratios = test / np.where(unseen > 0, unseen, np.nan)
    known, order = np.isfinite(ratios), np.argsort(ratios, axis=None)
    ordered, places = ratios.ravel()[order[: known.sum()]], np.argsort(order).reshape(ratios.shape)
    tests, inside = int(known.any(axis=0).sum()), np.zeros(ratios.shape, dtype=bool)
    for rows in groups.groupby(groups).indices.values():
        own = known[:, rows]
        low, high = _factors(ordered, tests - int(own.any(axis=0).sum()), np.sort(places[:, rows][own]))
        inside[:, rows] = (ratios[:, rows] >= low) & (ratios[:, rows] <= high)
    low, high = _factors(ordered, tests, np.empty(0, dtype=int))
    measured = np.isfinite(test)
    return {"low": low, "high": high, "coverage": inside[:, measured].mean() if measured.any() else np.nan}
