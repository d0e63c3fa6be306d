"""One set of scores for every model, learned or not."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from shearcast.core.arrays import FloatArray

Scores = dict[str, float]

NAMES = (
    *("n", "r2", "r2_uncentred", "r2_correlation", "rmse", "mae", "mape"),
    *("mean", "sd", "cov", "min", "max", "above_2", "below_075", "unsafe_share", "nonpositive"),
)


def scores(test: FloatArray, predicted: FloatArray) -> Scores:
    """Scores over the rows that have both values; `mean` to `unsafe_share` describe test/predicted.

    The papers use three different R²: the usual one, 1 - SSE over the plain sum of squares, and the squared
    correlation. Negative predictions stay in, and `nonpositive` counts them.
    """
    both = np.isfinite(test) & np.isfinite(predicted)
    test, predicted = test[both], predicted[both]
    if len(test) < 2:
        return dict.fromkeys(NAMES, np.nan) | {"n": len(test)}
    error = predicted - test
    squared = np.sum(error**2)
    varies = np.ptp(test) > 0
    both_vary = varies and np.ptp(predicted) > 1e-9 * np.abs(predicted).max()
    ratio = test[predicted != 0] / predicted[predicted != 0]
    return {
        "n": len(test),
        "r2": 1 - squared / np.sum((test - test.mean()) ** 2) if varies else np.nan,
        "r2_uncentred": 1 - squared / np.sum(test**2),
        "r2_correlation": np.corrcoef(test, predicted)[0, 1] ** 2 if both_vary else np.nan,
        "rmse": np.sqrt(squared / len(test)),
        "mae": np.abs(error).mean(),
        "mape": 100 * np.abs(error / test).mean(),
        "mean": ratio.mean(),
        "sd": ratio.std(ddof=1),
        "cov": ratio.std(ddof=1) / abs(ratio.mean()),
        "min": ratio.min(),
        "max": ratio.max(),
        "above_2": int(np.sum(ratio > 2)),
        "below_075": int(np.sum(ratio < 0.75)),
        "unsafe_share": np.mean(predicted > test),
        "nonpositive": int(np.sum(predicted <= 0)),
    }


def repeated_scores(test: FloatArray, repeats: FloatArray) -> Scores:
    """The mean of each score over repeats, and as `<name>_spread` its standard deviation."""
    each = pd.DataFrame([scores(test, predicted) for predicted in repeats])
    spread = each[["r2", "rmse", "mae", "mape", "mean", "cov"]].std().add_suffix("_spread")
    return {**each.mean(), **spread}


def median_scores(test: FloatArray, draws: FloatArray) -> Scores:
    """The median of each score over draws of a split; nine in ten lie between `<name>_low` and `<name>_high`."""
    each = pd.DataFrame([scores(test, predicted) for predicted in draws])
    main = each[["r2", "r2_uncentred", "r2_correlation", "rmse", "mae", "mape", "mean", "cov"]]
    ends = main.quantile(0.05).add_suffix("_low"), main.quantile(0.95).add_suffix("_high")
    return {**each.quantile(0.5), **ends[0], **ends[1], "splits": len(each)}


def bootstrap(test: FloatArray, repeats: FloatArray, groups: pd.Series, count: int, seed: int) -> Scores:
    """90% intervals of the ratio's mean and COV and of the RMSE, from programmes drawn with replacement."""
    known = np.isfinite(test * repeats)
    ratio, error = np.where(known, test / repeats, 0), np.where(known, test - repeats, 0)
    sums = (
        pd.DataFrame(np.mean([known, ratio, ratio**2, error**2], axis=1).T).groupby(groups.to_numpy()).sum()
    )
    sums = sums[sums[0] > 0].to_numpy()
    if len(sums) < 2:
        return {}
    n, first, second, squared = (
        sums[np.random.default_rng(seed).integers(len(sums), size=(count, len(sums)))].sum(axis=1).T
    )
    drawn = {
        "mean": first / n,
        "cov": np.sqrt(np.abs(second * n / first**2 - 1)),
        "rmse": np.sqrt(squared / n),
    }
    return {
        f"{name}_{end}": np.quantile(values, share)
        for name, values in drawn.items()
        for end, share in (("low", 0.05), ("high", 0.95))
    }


def interval_scores(test: FloatArray, bounds: FloatArray) -> Scores:
    """The share of tests inside their interval, and the median of its upper end over its lower."""
    low, high = np.moveaxis(bounds[:, np.isfinite(test)], -1, 0)
    test = test[np.isfinite(test)]
    return (
        {"coverage": np.mean((low <= test) & (test <= high)), "width": np.median(high / low)}
        if len(test)
        else {}
    )


def ranks(table: pd.DataFrame) -> pd.Series:
    """The slender-beam study's ranking: models are ranked on nine scores, then on the sum of those ranks."""
    distance = pd.concat(
        [
            (table[["mean", "max", "min", "r2_correlation"]] - 1).abs(),
            table[["sd", "cov", "rmse", "mape", "mae"]],
        ],
        axis=1,
    )
    return distance.rank(na_option="bottom").sum(axis=1).rank(method="min").astype(int)


def unseen_error(found: Mapping[str, Scores]) -> tuple[bool, float]:
    """The key by which the learner to serve is chosen. One that predicted next to nothing for any test comes last."""
    collapses = any(
        (part.get("nonpositive") or 0) > 0 or (part.get("max") or 0) > 10 for part in found.values()
    )
    return collapses, found["unseen"]["mape"] or np.inf
