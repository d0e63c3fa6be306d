"""Fitting the recommended model of mixes. Nothing is chosen: only its networks, level and interval are learned."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
import pandas as pd
from scipy import stats

from shearcast.core.arrays import FloatArray
from shearcast.core.traceable import columns, filled
from shearcast.learn.scoring.splits import grouped_folds
from shearcast.learn.tension.average import Average, level_terms, mean_logarithms
from shearcast.learn.tension.training import TensionNetwork

FOLDS = 5
TERMS = (1, 1, 2)
"""How many of `level_terms` each property has. The rule's strain knows no fibres, and PE ones raise it tenfold."""
USUAL_SCATTER = (0.3, 0.3, 1.0)
"""The deviation of each property's logarithm. It counts as one more programme, and so matters only among few."""


def level(terms: FloatArray, errors: FloatArray, groups: pd.Series) -> FloatArray:
    """The coefficients of `terms` by least squares on the known `errors`, with every programme counting alike."""
    known = np.isfinite(errors)
    programmes = pd.factorize(groups[known])[0]
    weights = 1 / np.sqrt(np.bincount(programmes)[programmes])
    return np.linalg.lstsq(weights[:, None] * terms[known], weights * errors[known])[0]


def _half_width(errors: FloatArray, groups: pd.Series, usual_scatter: float) -> float:
    """Of the interval for nine in ten tests. Siblings share their error, so the degrees of freedom are programmes."""
    known = np.isfinite(errors)
    programmes = groups[known].nunique()
    mean_square = np.sum(errors[known] ** 2) / max(known.sum(), 1)
    variance = (programmes * mean_square + usual_scatter**2) / (programmes + 1)
    return float(stats.t.ppf(0.95, max(programmes - 1, 1)) * np.sqrt(variance))


def _levelled(
    learners: Sequence[TensionNetwork], X: pd.DataFrame, y: FloatArray, groups: pd.Series
) -> Average:
    """The model, as yet with no interval."""
    networks, x = [learner.fit(X, y, groups).network for learner in learners], columns(X)
    errors = np.log(y) - mean_logarithms(np, x, networks)
    terms = np.asarray(level_terms(np, filled(np, x, networks[0].fill)["pe_pct"]))
    levels = np.zeros((terms.shape[1], len(TERMS)))
    for output, count in enumerate(TERMS):
        levels[:count, output] = level(terms[:, :count], errors[:, output], groups)
    return Average(networks, levels, np.zeros(len(TERMS)))


@dataclass
class AverageLearner:
    networks: Sequence[TensionNetwork]

    def _left_out(self, X: pd.DataFrame, y: FloatArray, groups: pd.Series) -> FloatArray:
        """Each mix's properties by a model that has not seen its programme; a network flatters its own tests."""
        learners = [replace(network, fixed_epochs=network.epochs) for network in self.networks]
        predicted = np.empty(y.shape)
        for train, test in grouped_folds(groups, FOLDS, learners[0].seed):
            model = _levelled(learners, X.iloc[train], y[train], groups.iloc[train])
            predicted[test] = model.predict(X.iloc[test])[:, ::3]
        return predicted

    def fit(self, X: pd.DataFrame, y: FloatArray, groups: pd.Series) -> Self:
        model = _levelled(self.networks, X, y, groups)
        errors = np.log(y / self._left_out(X, y, groups))
        half_widths = [
            _half_width(column, groups, scatter)
            for column, scatter in zip(errors.T, USUAL_SCATTER, strict=True)
        ]
        self.model = replace(model, half_widths=np.array(half_widths))
        return self

    def predict(self, X: pd.DataFrame) -> FloatArray:
        return self.model.predict(X)
