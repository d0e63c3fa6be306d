"""Names for the array types that pass between modules."""

from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

if TYPE_CHECKING:
    import pandas as pd

FloatArray = NDArray[np.float64]
BoolArray = NDArray[np.bool_]
IntArray = NDArray[np.intp]
Values = FloatArray | float
"""One for each row, or one for all."""

Notes = dict[str, BoolArray]
"""Each remark, with the rows that it is about."""


def column_of(rows: "pd.DataFrame", name: str, otherwise: Values = np.nan) -> FloatArray:
    """A column of numbers, with `otherwise` in its gaps, and throughout if it is absent."""
    values = rows[name].to_numpy(dtype=float) if name in rows else np.full(len(rows), np.nan)
    return np.where(np.isnan(values), otherwise, values)


def significant(values: FloatArray, digits: int) -> FloatArray:
    """Rounded to so many digits, such that the shortest way to write each has no more."""
    size = np.where(np.isfinite(values) & (values != 0), np.abs(values), 1.0)
    wanted = (digits - 1 - np.floor(np.log10(size))).astype(int)
    places = np.clip(wanted, -22, 22)
    # Powers of ten are exact only from 1 up, so a small one is a division.
    up, down = (_POWERS[np.maximum(each, 0)] for each in (places, -places))
    return np.where(places == wanted, np.rint(values * up / down) * down / up, values)


_POWERS = np.array([float(10**power) for power in range(23)])
