"""The resistance factor at which a set of designs meets a target index on average."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import zip_longest

import numpy as np

from shearcast.reliability.factors import ModelFactor
from shearcast.reliability.limit_state import LimitState
from shearcast.reliability.methods import Form, NoDesignPoint

TOLERANCE = 0.005


@dataclass(frozen=True)
class Calibrated:
    factor: float
    low: float
    high: float
    """The ends of the 90% interval."""
    betas: list[float]
    """Of each design, at `factor`."""


def calibrate(designs: Sequence[LimitState], target: float, redrawn: Sequence[ModelFactor]) -> Calibrated:
    """`redrawn` holds model factors from resampled tests, which give the interval."""
    model = designs[0].factor
    logarithm = model.centre + 0.3 - target * (np.hypot(model.spread, 0.3) - 0.1)
    solved: list[Form] = []
    for _ in range(12):
        solved = [design.solve(np.exp(logarithm), near) for design, near in zip_longest(designs, solved)]
        betas = [each.beta for each in solved]
        # The margin is a logarithm, so its deviation is also the change of ln(factor) per unit of beta.
        deviation = model.spread / np.mean([each.alpha["model"] for each in solved])
        if abs(np.mean(betas) - target) < TOLERANCE:
            break
        logarithm += (np.mean(betas) - target) * deviation
    else:
        raise NoDesignPoint
    others = np.sqrt(max(deviation**2 - model.spread**2, 0))
    shifts = [
        each.centre - model.centre - target * (np.hypot(others, each.spread) - deviation) for each in redrawn
    ]
    low, high = np.exp(logarithm + np.quantile(shifts, [0.05, 0.95]))
    return Calibrated(float(np.exp(logarithm)), low, high, betas)
