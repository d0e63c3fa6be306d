"""Whether an exported file gives what the model gives."""

import logging
from pathlib import Path

import numpy as np
import pandas as pd

from shearcast.core.arrays import FloatArray, IntArray
from shearcast.learn.learners.gaussian_process import at_most_rows

TOLERANCE, ROWS = 1e-4, 300


def some_rows(count: int, most: int = ROWS) -> IntArray:
    return at_most_rows(count, most)


def shuffled(X: pd.DataFrame) -> pd.DataFrame:
    """New rows, each with its cells from different ones."""
    random = np.random.default_rng(0)
    return pd.DataFrame({name: random.permutation(cells.to_numpy()) for name, cells in X.items()}, X.index)


def difference(expected: FloatArray, found: FloatArray) -> str:
    """In words, or nothing if they agree. A value near 0 is judged against its column's usual size."""
    size = np.maximum(np.abs(expected), 0.01 * pd.DataFrame(np.abs(expected)).median().to_numpy())
    agree = (np.abs(found - expected) <= TOLERANCE * size) | (np.isnan(found) & np.isnan(expected))
    if agree.all():
        return ""
    row, column = np.argwhere(~agree)[0]
    example = f"{found[row, column]:.6g} in place of {expected[row, column]:.6g}"
    return (
        f"it differed from the model on {(~agree).any(axis=1).sum()} of {len(agree)} rows, such as {example}"
    )


def withdrawn(path: Path, name: str, why: str, key: str = "onnx") -> dict[str, str]:
    """Delete a file that cannot be trusted, say so, and give the card's entry."""
    path.unlink(missing_ok=True)
    logging.getLogger("shearcast").warning("%s is stored without %s, because %s", name, path.name, why)
    return {f"{key}_missing": why}
