"""Finding the load at which a resistance that depends on the load is reached."""

from collections.abc import Callable, Sequence

import numpy as np

from shearcast.core.arrays import FloatArray, IntArray

Resistance = Callable[..., FloatArray]
"""Takes the shear V and then one array per parameter."""

UNSETTLED = "the iteration did not settle on a failure load (try another model)"
TOLERANCE = 1e-10
MAX_STEPS = 200
BLOCK = 8192
"""Beams solved at once: few enough that their arrays stay in the processor's cache."""


def failure_load(resistance: Resistance, parameters: Sequence[FloatArray], ceiling: FloatArray) -> FloatArray:
    """The V with resistance(V) = V, given a positive resistance that is at most `ceiling`; NaN if none is found.

    SciPy has an array root finder, but importing it would take longer than a whole prediction.
    """
    load = np.empty_like(ceiling)
    for start in range(0, len(ceiling), BLOCK):
        block = slice(start, start + BLOCK)
        load[block] = _anderson_bjorck(resistance, [values[block] for values in parameters], ceiling[block])
    return load


def _anderson_bjorck(resistance: Resistance, parameters: list[FloatArray], ceiling: FloatArray) -> FloatArray:
    """False position with Anderson and Björck's (1973) damping; the root never leaves its bracket."""
    load = np.full_like(ceiling, np.nan)
    rows: IntArray = np.arange(len(ceiling))
    # Resistance mostly falls with load, so its value at the ceiling is a close lower end.
    old, new = ceiling, resistance(ceiling, *parameters)
    f_old, f_new = new - old, resistance(new, *parameters) - new
    if (rising := f_new < 0).any():
        old = np.where(rising, 0.0, old)
        f_old = np.where(rising, resistance(old, *parameters), f_old)
    with np.errstate(divide="ignore", invalid="ignore"):
        for _ in range(MAX_STEPS):
            open_ = np.minimum(np.abs(f_new), np.abs(new - old)) > TOLERANCE * new
            if 2 * np.count_nonzero(open_) <= len(rows):
                load[rows] = np.where(open_ | np.isnan(f_new), np.nan, new)
                keep = np.flatnonzero(open_)
                if not len(keep):
                    break
                rows, open_ = rows[keep], open_[keep]
                old, new, f_old, f_new = old[keep], new[keep], f_old[keep], f_new[keep]
                parameters = [values[keep] for values in parameters]
            trial = np.where(open_, new - f_new * (new - old) / (f_new - f_old), new)
            f_trial = resistance(trial, *parameters) - trial
            crossed = f_trial * f_new < 0
            damping = 1 - f_trial / f_new
            f_old = np.where(crossed, f_new, f_old * np.where(damping > 0, damping, 0.5))
            old, new, f_new = np.where(crossed, new, old), trial, f_trial
    return load
