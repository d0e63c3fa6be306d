"""A model factor: the true strength over a model's, as a lognormal variable."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import stats

from shearcast.core.arrays import BoolArray, FloatArray
from shearcast.core.errors import InputError

FEWEST = 3


@dataclass(frozen=True)
class ModelFactor:
    mean: float
    cov: float

    @classmethod
    def fit(cls, ratios: FloatArray) -> "ModelFactor":
        """From the mean and variance of the logarithms."""
        if len(ratios) < FEWEST:
            raise InputError(f"a model factor needs at least {FEWEST} beams, and there are {len(ratios)}")
        return cls.of_logarithm(np.log(ratios).mean(), np.log(ratios).std(ddof=1))

    @classmethod
    def of_logarithm(cls, centre: float, spread: float) -> "ModelFactor":
        return cls(float(np.exp(centre + spread**2 / 2)), float(np.sqrt(np.expm1(spread**2))))

    @property
    def spread(self) -> float:
        """The logarithm's standard deviation."""
        return float(np.sqrt(np.log1p(self.cov**2)))

    @property
    def centre(self) -> float:
        return float(np.log(self.mean) - self.spread**2 / 2)

    def times(self, other: "ModelFactor") -> "ModelFactor":
        """The product with an independent factor."""
        return self.of_logarithm(self.centre + other.centre, np.hypot(self.spread, other.spread))


def grubbs(values: FloatArray, alpha: float) -> BoolArray:
    """The values that are left when the two-sided test has removed outliers one by one."""
    kept = np.ones(len(values), dtype=bool)
    while (n := int(kept.sum())) > FEWEST and np.ptp(values[kept]) > 0:
        distance = np.where(kept, np.abs(values - values[kept].mean()), 0) / values[kept].std(ddof=1)
        t = stats.t.isf(alpha / (2 * n), n - 2)
        if distance.max() <= (n - 1) / np.sqrt(n) * t / np.sqrt(n - 2 + t**2):
            break
        kept[distance.argmax()] = False
    return kept


def resampled(ratios: FloatArray, programmes: pd.Series, count: int, seed: int) -> list[ModelFactor]:
    """Factors from programmes drawn with replacement, and then their beams, since those are not independent.

    Few programmes show too little of their own scatter, so the draws are stretched as by Student's t.
    """
    members, random = list(programmes.groupby(programmes).indices.values()), np.random.default_rng(seed)
    logs, free = np.log(ratios), len(members) - 1
    stretch = stats.t.ppf(0.95, free) / stats.norm.ppf(0.95) * np.sqrt(len(members) / free)
    sizes, ordered = np.array([len(each) for each in members]), logs[np.concatenate(members)]
    own_centre, own_spread = logs.mean(), logs.std(ddof=1)
    firsts, found = np.cumsum(sizes) - sizes, []
    for picks in random.integers(len(members), size=(count, len(members))):
        of_programme = np.repeat(picks, sizes[picks])
        drawn = ordered[firsts[of_programme] + random.integers(sizes[of_programme])]
        centre = own_centre + stretch * (drawn.mean() - own_centre)
        spread = own_spread + stretch * (drawn.std(ddof=1) - own_spread)
        found.append(ModelFactor.of_logarithm(centre, max(spread, 0)))
    return found


def without_doubt(ratios: FloatArray, doubts: FloatArray) -> FloatArray:
    """Ratios drawn towards their centre, as they would lie had every input been measured.

    `doubts` are the deviations of their logarithms from assumed inputs. Those are judgements, so they may explain
    no more than half of the deviation.
    """
    if not doubts.any():
        return ratios
    logs = np.log(ratios)
    gaps, spreads = logs - logs.mean(), logs.std() * np.linspace(0.5, 1, 101)[:, None]
    variances = spreads**2 + doubts**2
    own = spreads[np.sum(np.log(variances) + gaps**2 / variances, axis=1).argmin()]
    shrunk = gaps * own / np.hypot(own, doubts)
    return np.exp(logs.mean() + shrunk - shrunk.mean())
