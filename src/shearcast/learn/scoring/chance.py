"""Whether a gain or a trend is more than chance. Programmes are drawn again, since their tests are not independent."""

import numpy as np
import pandas as pd

from shearcast.core.arrays import FloatArray

DRAWS, FEWEST = 2000, 3


def _means(columns: list[FloatArray], groups: pd.Series) -> FloatArray:
    """The columns' means: first as they are, and then in each draw."""
    sums = (
        pd.DataFrame(np.column_stack([np.ones(len(groups)), *columns]))
        .groupby(groups.to_numpy())
        .sum()
        .to_numpy()
    )
    counts = np.random.default_rng(0).multinomial(len(sums), np.full(len(sums), 1 / len(sums)), DRAWS)
    totals = np.vstack([np.ones(len(sums)), counts]) @ sums
    return (totals[:, 1:] / totals[:, :1]).T


def _with_interval(values: FloatArray, groups: pd.Series) -> tuple[float, float, float]:
    """Drawing from few programmes gives too narrow a spread, which Student's t corrects."""
    from scipy import stats

    if (count := groups.nunique()) < FEWEST:
        return float(values[0]), np.nan, np.nan
    ends = np.nanquantile(values[1:], [0.05, 0.95]) - values[0]
    low, high = values[0] + ends * stats.t.ppf(0.95, count - 1) / 1.645 * np.sqrt(count / (count - 1))
    return float(values[0]), float(low), float(high)


def gain(own: FloatArray, rival: FloatArray, groups: pd.Series) -> tuple[float, float, float]:
    """The rival's COV less the model's, with its 90% interval. Both are ratios on the same tests."""
    first, second, theirs, squared = _means([own, own**2, rival, rival**2], groups)
    return _with_interval(
        np.sqrt(np.abs(squared / theirs**2 - 1)) - np.sqrt(np.abs(second / first**2 - 1)), groups
    )


def trends(ratio: FloatArray, inputs: pd.DataFrame, groups: pd.Series) -> pd.DataFrame:
    """For each input that varies: the ratio's change in percent over one standard deviation of it."""
    lines = []
    for name, values in inputs.items():
        known = np.isfinite(ratio * values.to_numpy())
        x, y = values.to_numpy()[known], np.log(ratio[known])
        if len(x) > 2 and np.ptp(x) > 1e-9 * np.abs(x).max():
            x = (x - x.mean()) / x.std()
            mean_x, mean_y, product, square = _means([x, y, x * y, x * x], groups[known])
            spread = square - mean_x**2
            slopes = 100 * (product - mean_x * mean_y) / np.where(spread > 1e-9, spread, np.nan)
            lines.append((name, *_with_interval(slopes, groups[known])))
    return pd.DataFrame(lines, columns=["input", "change_pct", "low", "high"])
