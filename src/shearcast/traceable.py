"""Pieces of predictions that run on NumPy and are traced into ONNX; `xp` is the array namespace of either."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
import pandas as pd

from shearcast.arrays import FloatArray

Columns = Mapping[str, Any]
"""A model's inputs by name, in the table's units."""
CHUNK = 1000


def columns(X: pd.DataFrame) -> dict[str, FloatArray]:
    return {str(name): values.to_numpy(dtype=float) for name, values in X.items()}


def in_chunks(function: Callable[[Columns], FloatArray], x: Mapping[str, FloatArray]) -> FloatArray:
    """A prediction for many rows, in flat memory."""
    starts = range(0, max(len(next(iter(x.values()))), 1), CHUNK)
    return np.concatenate(
        [function({name: values[at : at + CHUNK] for name, values in x.items()}) for at in starts]
    )


def at_least(xp: Any, values: Any, least: Any) -> Any:
    return xp.where(values < least, least, values)


def at_most(xp: Any, values: Any, most: Any) -> Any:
    return xp.where(values > most, most, values)


def filled(xp: Any, x: Columns, fill: FloatArray) -> Columns:
    return {
        name: xp.where(xp.isnan(values), float(usual), values)
        for (name, values), usual in zip(x.items(), fill, strict=True)
    }
