"""From inputs to the standardised matrix that every learner gets. All of it is set by the training rows."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np
import pandas as pd

from shearcast.core.array_api import Columns
from shearcast.core.traceable import at_least, between, columns, known_or
from shearcast.learn.training.problem import Problem

OVER_DEPTH = {"bw_mm": "bw_d", "plate_mm": "plate_d", "plate_support_mm": "plate_support_d"}
"""Lengths that count over d, so that the size effect is that of similar beams; and those ratios' names."""
MAY_BE_ZERO = (
    *("rho_v", "rho_v_pct", "rho_v_fyv_MPa", "rho_h_pct", "rho_h_fyh_MPa", "sigma_p_MPa"),
    *("F", "fibre_index", "vb_MPa", "Vf_pct"),
)
"""Inputs that another beam may lack, although all the training beams have them."""
TINY = 1e-300


@dataclass(frozen=True)
class Number:
    """An input's logarithm; with a `shift` added first if it can be 0, and the input itself if it can be negative."""

    name: str
    over_depth: bool
    shift: float | None = None
    usual: float = 0.0
    """The median, which fills a gap."""
    least: float = -np.inf
    most: float = np.inf
    """As far beyond the training rows as these reach themselves. From there on the input has no further effect."""
    centre: float = 0.0
    spread: float = 1.0

    def __call__(self, xp: Any, x: Columns) -> Any:
        values = x[self.name] / x["d_mm"] if self.over_depth else x[self.name]
        values = known_or(xp, values, self.usual)
        if self.shift is not None:
            values = xp.log(at_least(xp, values + self.shift, TINY))
        return (between(xp, values, self.least, self.most) - self.centre) / self.spread

    @classmethod
    def fit(cls, name: str, X: pd.DataFrame) -> Self:
        over_depth = name in OVER_DEPTH and "d_mm" in X
        known = (X[name] / X["d_mm"] if over_depth else X[name]).dropna()
        shift = None
        if (known >= 0).all() and (known > 0).any():
            shift = float(known[known > 0].median()) if name in MAY_BE_ZERO or (known == 0).any() else 0.0
        unscaled = cls(name, over_depth, shift, float(known.median()) if len(known) else 0.0)
        values = unscaled(np, columns(X))
        low, high = float(values.min()), float(values.max())
        if high - low <= 1e-9 * max(abs(high), abs(low)):
            return replace(unscaled, least=low, most=low, centre=low)
        return replace(
            unscaled,
            least=2 * low - high,
            most=2 * high - low,
            centre=float(values.mean()),
            spread=float(values.std()),
        )


@dataclass(frozen=True)
class Level:
    """Whether a row is of one category, less the share that are. A gap or an unlearned category gives 0."""

    name: str
    code: float
    share: float
    learned: tuple[float, ...]

    def __call__(self, xp: Any, x: Columns) -> Any:
        def is_of(code: float) -> Any:
            return xp.astype(x[self.name] == code, xp.float64)

        return is_of(self.code) - self.share * sum(map(is_of, self.learned))


def of_one_programme(codes: pd.Series, groups: pd.Series) -> list[float]:
    """The categories that are just one programme, so that their effect cannot be told from its laboratory's."""
    pairs = pd.DataFrame({"code": codes.to_numpy(), "group": groups.to_numpy()}).dropna().drop_duplicates()
    return sorted(
        pairs["code"][~(pairs["code"].duplicated(keep=False) | pairs["group"].duplicated(keep=False))]
    )


def learnable(codes: pd.Series, groups: pd.Series) -> list[float]:
    """All the categories; but in a column that mostly names programmes, only the others."""
    known, alone = set(codes.dropna()), set(of_one_programme(codes, groups))
    return sorted(known - alone if 2 * len(alone) > len(known) else known)


def _levels(name: str, problem: Problem) -> Iterator[Level]:
    codes = problem.X[name]
    learned = tuple(learnable(codes, problem.groups))
    for code in learned if len(learned) > 1 else ():
        yield Level(name, code, float((codes == code).sum() / codes.isin(learned).sum()), learned)


@dataclass(frozen=True)
class Encoding:
    features: tuple[Number | Level, ...]

    def __call__(self, xp: Any, x: Columns) -> Any:
        return xp.stack([feature(xp, x) for feature in self.features], axis=1)

    @classmethod
    def fit(cls, problem: Problem) -> Self:
        features: list[Number | Level] = []
        for name in problem.inputs:
            features += (
                _levels(name, problem) if name in problem.categories else [Number.fit(name, problem.X)]
            )
        # With nothing to learn from, a learner still needs a column, from which it learns the mean.
        return cls(tuple(features) or (Number(problem.inputs[0], False, least=0.0, most=0.0),))
