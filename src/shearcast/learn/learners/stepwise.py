"""Stepwise choice of linear and interaction terms."""

import numpy as np
from scipy import stats

from shearcast.core.arrays import BoolArray, FloatArray

P_ENTER, P_LEAVE = 0.05, 0.10


def _gains(terms: FloatArray, y: FloatArray, chosen: BoolArray) -> tuple[FloatArray, float]:
    """How far each term would lower the residual sum of squares of the chosen ones, and that sum."""
    design = np.column_stack([np.ones(len(y)), terms[:, chosen]])
    both = np.column_stack([terms, y])
    left = both - design @ np.linalg.lstsq(design, both)[0]
    size = np.sum(left[:, :-1] ** 2, axis=0)
    independent = size > 1e-9 * len(y)
    gains = (left[:, -1] @ left[:, :-1]) ** 2 / np.where(independent, size, np.inf)
    return gains, float(left[:, -1] @ left[:, -1])


def _losses(terms: FloatArray, y: FloatArray, chosen: BoolArray) -> FloatArray:
    """How far the residual sum of squares would rise without each chosen term."""
    inverse = np.linalg.pinv(np.column_stack([np.ones(len(y)), terms[:, chosen]]))
    losses = np.full(len(chosen), np.inf)
    losses[chosen] = ((inverse @ y) ** 2 / np.maximum(np.sum(inverse**2, axis=1), 1e-300))[1:]
    return losses


def choose_terms(terms: FloatArray, y: FloatArray, start: BoolArray) -> BoolArray:
    """From `start`, add or drop one term at a time by its partial F test until none qualifies."""
    chosen = start.copy()
    for _ in range(4 * len(chosen)):
        gains, residual = _gains(terms, y, chosen)
        freedom = len(y) - int(chosen.sum()) - 1
        if freedom < 2 or residual < 1e-12 * (y @ y):
            break
        if gains.max() * (freedom - 1) > stats.f.isf(P_ENTER, 1, freedom - 1) * (residual - gains.max()):
            chosen[gains.argmax()] = True
            continue
        losses = _losses(terms, y, chosen)
        if losses.min() * freedom >= stats.f.isf(P_LEAVE, 1, freedom) * residual:
            break
        chosen[losses.argmin()] = False
    return chosen
