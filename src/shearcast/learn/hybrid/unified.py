"""The recommended model: one strength for any beam, with its mode of failure and a 90% interval."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple, Self

import numpy as np
import pandas as pd

from shearcast.arrays import FloatArray
from shearcast.learn.hybrid import inputs
from shearcast.learn.hybrid.mechanics import Combined, bending_shear, combined, gradient, mechanics
from shearcast.learn.hybrid.priors import SCATTER
from shearcast.learn.hybrid.surrogate import Surrogate
from shearcast.learn.storage.archive import load_arrays, save_arrays
from shearcast.traceable import Columns, at_least, at_most, columns, in_chunks, known_or, on_variants

FILE = "unified.npz"
QUANTILE = 1.645
BENDING_SPREAD = 0.1
"""The deviation of the logarithm of a bending failure's load; a judgement, since our tests failed in shear."""
USUAL_YIELD, YIELD_SPREAD = 500.0, 0.15
"""For bars of unknown strength, which can lower the interval's lower end and nothing else."""


class Answer(NamedTuple):
    V: Any
    low: Any
    high: Any
    """In kN."""
    shear: Any
    """The load at a shear failure, in kN, even where bending comes first."""
    bending: Any
    """The load at a bending failure, in kN; with `USUAL_YIELD` where f_y is unknown."""
    bends: Any
    """Whether bending governs, which it never does with bars of unknown strength."""
    variance: Any
    """Of the logarithm of `shear`."""
    doubts: Mapping[str, Any]
    """The part of that variance which each unmeasured input causes."""
    inputs: Columns
    uhpc: Any
    parts: Combined


def scatter(parts: Combined, sizes: FloatArray) -> tuple[Any, Any]:
    """The variances between programmes and within one. Each share brings its own, by its part in the strength."""
    between, within = (
        sum(parts.scatters[name] * float(size) ** 2 for name, size in zip(SCATTER, each, strict=True))
        for each in sizes.T
    )
    return between, within


@dataclass(frozen=True)
class Unified:
    surrogate: Surrogate
    names: Any
    values: FloatArray
    covariance: FloatArray
    """The constants, and what the tests leave unknown of them."""
    sizes: FloatArray
    """A row for each of `SCATTER`."""

    @property
    def constants(self) -> dict[str, float]:
        return dict(zip(map(str, self.names), self.values.tolist(), strict=True))

    def _doubts(self, xp: Any, c: Columns, spreads: Columns, stress: Any) -> dict[str, Any]:
        def strength(x: Columns) -> Any:
            return combined(xp, mechanics(xp, x, self.surrogate), self.constants).stress * x["d_mm"]

        variants = [(each > 0, inputs.lowered(xp, c, name, each)) for name, each in spreads.items()]
        found = on_variants(xp, variants, strength, stress * c["d_mm"])
        return {
            name: xp.log(each / (stress * c["d_mm"])) ** 2 for name, each in zip(spreads, found, strict=True)
        }

    def gradient(self, xp: Any, found: Any, parts: Combined) -> Any:
        slopes = gradient(xp, found, parts)
        return xp.stack([slopes[name] for name in self.constants], axis=1)

    def answer(self, xp: Any, x: Columns) -> Answer:
        """`x` has some or all of `inputs.NAMES`."""
        c, spreads = inputs.completed(xp, x)
        found = mechanics(xp, c, self.surrogate)
        parts = combined(xp, found, self.constants)
        doubts, slopes = self._doubts(xp, c, spreads, parts.stress), self.gradient(xp, found, parts)
        unlearned = xp.sum((slopes @ xp.asarray(self.covariance)) * slopes, axis=1)
        variance = sum(scatter(parts, self.sizes)) + unlearned + sum(doubts.values())
        shear, factor = parts.stress * c["bw_mm"] * c["d_mm"] / 1000, xp.exp(QUANTILE * xp.sqrt(variance))

        bending = bending_shear(xp, c, found.uhpc, known_or(xp, c["fy_MPa"], USUAL_YIELD))
        known = ~xp.isnan(c["fy_MPa"]) | (c["As_mm2"] == 0)
        margin = float(np.exp(QUANTILE * BENDING_SPREAD))
        unknown = float(np.exp(QUANTILE * np.hypot(BENDING_SPREAD, YIELD_SPREAD)))
        V = xp.where(known, at_most(xp, shear, bending), shear)
        low = at_most(xp, shear / factor, bending / xp.where(known, margin + 0 * V, unknown))
        high = shear * at_least(xp, factor, parts.lucky / parts.stress)
        high = xp.where(known, at_most(xp, high, bending * margin), high)
        bends = known & (bending < shear)
        return Answer(V, low, high, shear, bending, bends, variance, doubts, c, found.uhpc, parts)

    def stress(self, x: Columns) -> FloatArray:
        """At a shear failure, over b_w d in MPa; it spares the work of the interval."""
        return combined(np, mechanics(np, inputs.completed(np, x)[0], self.surrogate), self.constants).stress

    def traced(self, xp: Any, x: Columns) -> Any:
        return xp.stack(self.answer(xp, x)[:3], axis=1)

    def predict(self, X: pd.DataFrame) -> FloatArray:
        """The value and the interval's ends, in kN."""
        return in_chunks(lambda x: self.traced(np, x), columns(X))

    def save(self, folder: Path) -> Path:
        return save_arrays(self, folder / FILE)

    @classmethod
    def load(cls, path: Path) -> Self:
        return load_arrays(cls, path)
