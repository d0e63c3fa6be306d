"""Rows to learn from, and what is asked of a learner."""

import hashlib
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Protocol, Self

import pandas as pd

from shearcast.core.arrays import FloatArray


@dataclass(frozen=True)
class Dataset:
    name: str
    X: pd.DataFrame
    targets: pd.DataFrame
    """One column per output."""
    rows: pd.DataFrame
    """The database's own rows, for their `id`, `programme`, `source` and `assumed`."""

    def __len__(self) -> int:
        return len(self.X)

    @property
    def y(self) -> FloatArray:
        """Flat if there is one output."""
        values = self.targets.to_numpy(dtype=float)
        return values[:, 0] if values.shape[1] == 1 else values

    @property
    def groups(self) -> pd.Series:
        return self.rows["programme"]

    @property
    def digest(self) -> str:
        """SHA-256 of the inputs, outputs and programmes."""
        content = pd.concat([self.X, self.targets, self.groups], axis=1)
        return hashlib.sha256(
            content.to_csv(index=False, float_format="%.10g", lineterminator="\n").encode()
        ).hexdigest()


class Learner(Protocol):
    """All scaling and tuning happens inside `fit`, so it sees only the rows that it is given."""

    def fit(self, X: pd.DataFrame, y: FloatArray, groups: pd.Series) -> Self: ...

    def predict(self, X: pd.DataFrame) -> FloatArray: ...


class Storable(Learner, Protocol):
    def settings(self) -> dict[str, Any]:
        """What was chosen or given, for the card and the tracking store."""

    def save(self, folder: Path) -> Path:
        """Write the native file into `folder`, and return it."""
