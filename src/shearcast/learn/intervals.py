"""90% intervals from a learner's errors on unseen programmes."""

import numpy as np
import pandas as pd

from shearcast.arrays import FloatArray

COVERAGE = 0.9


def _factors(ratios: FloatArray) -> tuple[float, float]:
    """Ratios have one row per repeat. The ranks are split conformal's, counting each test once."""
    tests = int(np.isfinite(ratios).any(axis=0).sum())
    if not tests:
        return np.nan, np.nan
    tail = max(1 - (1 + COVERAGE) / 2 * (tests + 1) / tests, 0)
    low, high = np.nanquantile(ratios, [tail, 1 - tail])
    return min(low, 1.0), max(high, 1.0)


def interval(test: FloatArray, unseen: FloatArray, groups: pd.Series) -> dict[str, float]:
    """The factors `low` and `high` on a prediction, and their `coverage`.

    Coverage is measured on each programme with factors that were set without it.
    """
    ratios = test / np.where(unseen > 0, unseen, np.nan)
    inside = np.zeros(ratios.shape, dtype=bool)
    for rows in groups.groupby(groups).indices.values():
        low, high = _factors(np.delete(ratios, rows, axis=1))
        inside[:, rows] = (ratios[:, rows] >= low) & (ratios[:, rows] <= high)
    low, high = _factors(ratios)
    measured = np.isfinite(test)
    return {"low": low, "high": high, "coverage": inside[:, measured].mean() if measured.any() else np.nan}
