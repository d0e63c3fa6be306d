"""What is to be learned: the tests, their inputs as numbers, and the target."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import pandas as pd

from shearcast.core.array_api import Columns
from shearcast.core.arrays import FloatArray, IntArray

SHEAR = "V_test_kN"
WEB = ("bw_mm", "d_mm")


def code_column(code: str) -> str:
    return f"V_{code}_kN"


@dataclass(frozen=True)
class Basis:
    """What the target is divided by before its logarithm is learned: the product of some columns, or nothing."""

    columns: tuple[str, ...]

    def logarithm(self, xp: Any, x: Columns) -> Any:
        return sum(xp.log(x[name]) for name in self.columns)


@dataclass(frozen=True)
class Problem:
    X: pd.DataFrame
    """The `inputs`, and what a `Basis` needs. A category is its place in `categories`, and a gap is NaN."""
    y: FloatArray
    groups: pd.Series
    target: str
    inputs: tuple[str, ...]
    categories: Mapping[str, tuple[str, ...]]
    user_columns: tuple[str, ...]
    """Those of the inputs that are the user's own."""
    is_force: bool
    """Whether the target is a force on a beam, which is learned as a stress."""

    def __len__(self) -> int:
        return len(self.y)

    def of(self, rows: IntArray) -> "Problem":
        return replace(self, X=self.X.iloc[rows], y=self.y[rows], groups=self.groups.iloc[rows])

    def basis(self, code: str | None = None) -> Basis:
        return Basis((code_column(code),) if code else WEB if self.is_force else ())
