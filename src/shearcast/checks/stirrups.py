"""The least stirrups with which a section carries its shear."""

import numpy as np

from shearcast.checks.ratios import LIMIT
from shearcast.codes.calculation import Calculation
from shearcast.core.arrays import BoolArray, FloatArray
from shearcast.equations.design import FEWEST, MARGIN, MOST

ROUNDS, CLOSE = 50, 1e-4


def _suffices(at: Calculation) -> BoolArray:
    return (at.each("u_strength") <= 1) & (at.each("u_crushing") <= 1) & (at.each("u_minimum") <= LIMIT)


def _enough_for_strength(at: Calculation, low: FloatArray) -> FloatArray:
    """The secant method from below, which is exact for most codes; a step that leaves the bracket halves it."""

    def reserve(part: Calculation) -> FloatArray:
        return 1 / np.maximum(part.each("u_strength"), 1e-9) - 1

    high = np.where(reserve(at.but(rho_v=MOST)) >= 0, MOST, np.nan)
    rows = np.flatnonzero(np.isfinite(high))
    low, tried = low[rows], np.minimum(1.2 * low[rows], MOST)
    last, before = low, reserve(at.but(rows, rho_v=low))
    for _ in range(ROUNDS):
        now = reserve(at.but(rows, rho_v=tried))
        high[rows], low = np.where(now >= 0, tried, high[rows]), np.where(now >= 0, low, tried)
        going = ~((now >= 0) & (now < CLOSE)) & (high[rows] > (1 + CLOSE) * low)
        with np.errstate(all="ignore"):
            step = tried + (CLOSE / 5 - now) * (tried - last) / (now - before)
        step = np.where((step > low) & (step < high[rows]), step, np.sqrt(low * high[rows]))
        rows, low, last, before, tried = rows[going], low[going], tried[going], now[going], step[going]
        if not len(rows):
            break
    return high


def needed(at: Calculation) -> FloatArray:
    """A_v/(b_w s), no less than the code's minimum; 0 where the code asks for none, and NaN where none suffices."""
    found, rows = np.zeros(at.count), np.flatnonzero(~_suffices(at.but(rho_v=0.0)))
    if len(rows):
        part = at.but(rows)
        ratio = np.maximum(MARGIN * part.each("rho_min"), FEWEST)
        weak = np.flatnonzero(part.but(rho_v=ratio).each("u_strength") > 1)
        if len(weak):
            ratio[weak] = MARGIN * _enough_for_strength(part.but(weak), ratio[weak])
        found[rows] = np.where(_suffices(part.but(rho_v=np.nan_to_num(ratio))), ratio, np.nan)
    return found
