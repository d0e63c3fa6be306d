"""The least stirrups with which a beam's failure load at design level reaches a demand."""

from dataclasses import replace

import numpy as np

from shearcast.core.arrays import BoolArray, FloatArray
from shearcast.equations.design_codes import Code
from shearcast.equations.equation import Options
from shearcast.members.beams import Beams

MOST, FEWEST, TRIED, HALVINGS = 0.1, 0.0003, 16, 22
"""The ratios that a table can hold, how many between them are tried, and how often the last gap is halved."""
MARGIN = 1 + 1e-5
"""So that the ratio still suffices once it is written with six digits."""


def least_stirrups(equation: Code, beams: Beams, demand: FloatArray, options: Options) -> FloatArray:
    """The ratio A_v/(b_w s), no lower than the code's minimum; NaN where none suffices.

    `beams` have the stirrups' strength and angle, even where they have no stirrups. More stirrups can lower a
    strength, by way of the tension chord, so the search comes from below.
    """
    options = replace(options, code_limits=True)

    def suffices(ratio: FloatArray) -> BoolArray:
        tried = replace(beams, rho_v=ratio, alpha=np.where(ratio > 0, beams.alpha, np.pi / 2))
        return demand <= equation(tried, options).V

    least = MARGIN * equation.least_stirrups(beams, options)
    least = np.where(least > 0, np.maximum(least, FEWEST), 0.0)
    low, high = least, np.where(suffices(least), least, np.nan)
    for ratio in np.geomspace(np.maximum(least, FEWEST), MOST, TRIED):
        if (unsettled := np.isnan(high)).any():
            enough = suffices(ratio)
            low, high = np.where(unsettled & ~enough, ratio, low), np.where(unsettled & enough, ratio, high)
    between = (high > low) & (low > 0)
    for _ in range(HALVINGS * between.any()):
        middle = np.where(between, (low + high) / 2, least)
        enough = suffices(middle)
        low, high = np.where(between & ~enough, middle, low), np.where(between & enough, middle, high)
    return np.where(between, MARGIN * high, high)
