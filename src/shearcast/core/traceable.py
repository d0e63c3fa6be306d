"""Pieces of predictions that run on NumPy and are traced into ONNX; `xp` is the array namespace of either."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
import pandas as pd

from shearcast.core.array_api import Array, Columns, Mask, Namespace, Operand
from shearcast.core.arrays import FloatArray

CHUNK = 1000


def columns(X: pd.DataFrame) -> dict[str, FloatArray]:
    return {str(name): values.to_numpy(dtype=float) for name, values in X.items()}


def in_chunks(function: Callable[[Columns], Array], x: Columns) -> FloatArray:
    """A prediction for many rows, in flat memory."""
    starts = range(0, max(len(np.asarray(next(iter(x.values())))), 1), CHUNK)
    return np.concatenate(
        [np.asarray(function({name: values[at : at + CHUNK] for name, values in x.items()})) for at in starts]
    )


def at_least(xp: Namespace, values: Array, least: Operand) -> Array:
    return xp.where(values < least, least, values)


def at_most(xp: Namespace, values: Array, most: Operand) -> Array:
    return xp.where(values > most, most, values)


def product(xp: Namespace, values: Any, constants: Any) -> Any:
    """`values @ constants`. ndonnx would guard it against an empty inner axis, with nodes that are slow to trace."""
    constants = xp.asarray(constants)
    if xp is np or 0 in constants.shape:
        return values @ constants
    from spox.opset.ai.onnx.v21 import matmul

    return xp.asarray(matmul(values.unwrap_spox(), constants.astype(values.dtype).unwrap_spox()))


def filled(xp: Namespace, x: Columns, fill: FloatArray) -> Columns:
    return {
        name: xp.where(xp.isnan(values), float(usual), values)
        for (name, values), usual in zip(x.items(), fill, strict=True)
    }


def between(xp: Namespace, values: Array, least: Operand, most: Operand) -> Array:
    return at_most(xp, at_least(xp, values, least), most)


def known_or(xp: Namespace, values: Array, usual: Operand) -> Array:
    return xp.where(xp.isnan(values), usual, values)


def ramp(xp: Namespace, values: Array, start: float, end: float) -> Array:
    """0 up to `start`, 1 from `end`, and a straight line between."""
    return between(xp, (values - start) / (end - start), 0.0, 1.0)


def on_rows(
    xp: Namespace, rows: Mask, function: Callable[[Columns], Array], x: Columns, elsewhere: Operand
) -> Array:
    """`function` of `x` in some rows. NumPy spares itself the others."""
    if xp is not np:
        return xp.where(rows, function(x), elsewhere)
    rows = np.asarray(rows)
    found = np.zeros(len(rows)) + np.asarray(elsewhere)
    if rows.any():
        found[rows] = function(x if rows.all() else {name: values[rows] for name, values in x.items()})
    return found


def on_variants(
    xp: Namespace,
    variants: Sequence[tuple[Mask, Columns]],
    function: Callable[[Columns], Array],
    elsewhere: Operand,
) -> list[Array]:
    """`on_rows` for several pairs of rows and columns. A graph holds `function` once, for all of them together."""
    if xp is np:
        return [on_rows(xp, rows, function, x, elsewhere) for rows, x in variants]
    joined = {name: xp.concat([x[name] for _, x in variants]) for name in variants[0][1]}
    found = xp.reshape(function(joined), (len(variants), -1))
    return [xp.where(rows, found[at, :], elsewhere) for at, (rows, _) in enumerate(variants)]
