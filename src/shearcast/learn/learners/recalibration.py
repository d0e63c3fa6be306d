"""Fitting the five coefficients of Bermudez and Hung's (2024) equation by minimum COV."""

from collections.abc import Callable
from functools import partial
from typing import Any, Self

import numpy as np
import pandas as pd
from scipy.optimize import least_squares

from shearcast.core.arrays import FloatArray
from shearcast.core.parallel import in_parallel
from shearcast.equations.fibre_concrete.bermudez_hung import PUBLISHED, Coefficients, shear_stress

LOWER = Coefficients(1.0, 1e-3, 0.05, 0.2, 0.0)
UPPER = Coefficients(1.0, 1e3, 1.5, 3.0, 1.0)
"""Every term has to keep its sign and stay finite; A and B are bounded only as a ratio."""


def _stress(X: pd.DataFrame) -> Callable[[Coefficients], FloatArray]:
    """The equation for these beams; a fit calls it thousands of times, so the columns are taken out once."""
    fc, vb, a_d, b_bw, rho, size = (
        X[["fc_MPa", "vb_MPa", "a_d", "b_bw", "rho_w_pct", "size_factor"]].to_numpy().T
    )
    return partial(shear_stress, fc, vb, a_d, b_bw, rho / 100, size)


def _scaled(c: Coefficients, factor: float) -> Coefficients:
    """The coefficients that give `factor` times the strength."""
    return c._replace(A=factor * c.A, B=factor ** (1 / c.fibre_exponent) * c.B)


class Recalibrated:
    """COV does not change with the equation's scale, so it fixes four coefficients; a mean of 1 fixes the fifth."""

    def fit(self, X: pd.DataFrame, y: FloatArray, groups: pd.Series) -> Self:
        stress, start = _stress(X), np.array(_scaled(PUBLISHED, 1 / PUBLISHED.A)[1:])

        def scatter(free: FloatArray) -> FloatArray:
            """For one set of coefficients, or for a set in each row."""
            ratio = y / stress(Coefficients(1.0, *free.T[..., None]))
            # The faint pull keeps a coefficient at its published value when the tests say nothing of it.
            return np.hstack([ratio / ratio.mean(axis=-1, keepdims=True) - 1, 1e-4 * (free - start)])

        def slopes(free: FloatArray) -> FloatArray:
            """By a complex step, which gives all four in one call."""
            return scatter(free + 1e-20j * np.eye(len(free))).imag.T / 1e-20

        solve = partial(least_squares, scatter, jac=slopes, bounds=(LOWER[1:], UPPER[1:]), xtol=1e-12)
        best = solve(start, max_nfev=30)
        if not best.success:
            # Few tests leave a flat valley, along which the default method creeps for thousands of steps.
            # This one reaches its end; but used from the start, it often settles in a poorer minimum.
            best = solve(best.x, method="dogbox")
        shape = Coefficients(1.0, *best.x)
        self.coefficients = _scaled(shape, float(np.mean(y / stress(shape))))
        return self

    def predict(self, X: pd.DataFrame) -> FloatArray:
        return _stress(X)(self.coefficients)

    def settings(self) -> dict[str, Any]:
        return {name: round(float(value), 4) for name, value in self.coefficients._asdict().items()}


def bootstrap(X: pd.DataFrame, y: FloatArray, groups: pd.Series, samples: int, seed: int) -> pd.DataFrame:
    """Coefficients refitted on resamples that draw programmes first, and then beams within each."""
    random = np.random.default_rng(seed)
    members = list(groups.groupby(groups).indices.values())
    jobs = []
    for _ in range(samples):
        drawn = random.integers(len(members), size=len(members))
        rows = np.concatenate([random.choice(members[each], len(members[each])) for each in drawn])
        jobs.append((Recalibrated(), X.iloc[rows], y[rows], groups.iloc[rows]))
    return pd.DataFrame([fit.coefficients for fit in in_parallel(Recalibrated.fit, jobs, "Resampling")])
