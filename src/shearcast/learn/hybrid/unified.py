"""The recommended model: one strength for any beam, with its mode of failure and a 90% interval."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple, Self

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from shearcast.core.array_api import Array, Columns, Mask, Namespace
from shearcast.core.arrays import FloatArray
from shearcast.core.traceable import at_least, at_most, columns, in_chunks, known_or, on_variants
from shearcast.learn.hybrid import prepared
from shearcast.learn.hybrid.form import FORM, Form
from shearcast.learn.hybrid.mechanics import Combined, Mechanics, bending_shear, combined, gradient, mechanics
from shearcast.learn.hybrid.surrogate import Surrogate
from shearcast.learn.storage.archive import load_arrays, save_arrays
from shearcast.members.gaps.columns import completed, lowered

FILE = "unified.npz"
OUTPUTS = ("V_kN", "V_lo_kN", "V_hi_kN")


class Answer(NamedTuple):
    V: Array
    low: Array
    high: Array
    """In kN."""
    shear: Array
    """The load at a shear failure, in kN, even where bending comes first."""
    bending: Array
    """The load at a bending failure, in kN; with usual bars where f_y is unknown."""
    bends: Mask
    """Whether bending governs, which it never does with bars of unknown strength."""
    variance: Array
    """Of the logarithm of `shear`."""
    doubts: Mapping[str, Array]
    """The part of that variance which each unmeasured input causes."""
    inputs: Columns
    uhpc: Array
    parts: Combined


def scatter(parts: Combined, sizes: FloatArray, form: Form = FORM) -> tuple[Array, Array]:
    """The variances between programmes and within one. Each share brings its own, by its part in the strength."""
    between, within = (
        sum(
            (parts.scatters[name] * float(size) ** 2 for name, size in zip(form.scatters, each, strict=True)),
            0 * parts.stress,
        )
        for each in sizes.T
    )
    return between, within


@dataclass(frozen=True)
class Unified:
    surrogate: Surrogate
    names: NDArray[np.str_]
    values: FloatArray
    covariance: FloatArray
    """The constants, and what the tests leave unknown of them."""
    sizes: FloatArray
    """A row for each of the form's `scatters`."""
    form: Form = FORM

    @property
    def constants(self) -> dict[str, float]:
        return dict(zip(map(str, self.names), self.values.tolist(), strict=True))

    def _doubts(self, xp: Namespace, c: Columns, spreads: Columns, stress: Array) -> dict[str, Array]:
        def strength(x: Columns) -> Array:
            return (
                combined(xp, mechanics(xp, x, self.surrogate, self.form), self.constants).stress * x["d_mm"]
            )

        variants = [(each > 0, lowered(xp, c, name, each)) for name, each in spreads.items()]
        found = on_variants(xp, variants, strength, stress * c["d_mm"])
        return {
            name: xp.log(each / (stress * c["d_mm"])) ** 2 for name, each in zip(spreads, found, strict=True)
        }

    def gradient(self, xp: Namespace, found: Mechanics, parts: Combined) -> Array:
        slopes = gradient(xp, found, parts)
        return xp.stack([slopes[name] for name in self.constants], axis=1)

    def answer(self, xp: Namespace, x: Columns) -> Answer:
        """`x` has some or all of a beam table's columns, or the prepared inputs."""
        form = self.form
        c, spreads = prepared.overlaid(xp, x, *completed(xp, x, form.rules))
        found = mechanics(xp, c, self.surrogate, form)
        parts = combined(xp, found, self.constants)
        doubts, slopes = self._doubts(xp, c, spreads, parts.stress), self.gradient(xp, found, parts)
        unlearned = xp.sum((slopes @ xp.asarray(self.covariance)) * slopes, axis=1)
        variance = sum(scatter(parts, self.sizes, form)) + unlearned + sum(doubts.values())
        shear, factor = (
            parts.stress * c["bw_mm"] * c["d_mm"] / 1000,
            xp.exp(form.quantile * xp.sqrt(variance)),
        )

        bending = bending_shear(xp, c, found.uhpc, known_or(xp, c["fy_MPa"], form.rules.bar_yield), form)
        known = ~xp.isnan(c["fy_MPa"]) | (c["As_mm2"] == 0)
        margin = float(np.exp(form.quantile * form.bending_spread))
        unknown = float(np.exp(form.quantile * np.hypot(form.bending_spread, form.yield_spread)))
        V = xp.where(known, at_most(xp, shear, bending), shear)
        low = at_most(xp, shear / factor, bending / xp.where(known, margin + 0 * V, unknown))
        high = shear * at_least(xp, factor, parts.lucky / parts.stress)
        high = xp.where(known, at_most(xp, high, bending * margin), high)
        bends = known & (bending < shear)
        return Answer(V, low, high, shear, bending, bends, variance, doubts, c, found.uhpc, parts)

    def stress(self, x: Columns) -> FloatArray:
        """At a shear failure, over b_w d in MPa; it spares the work of the interval."""
        found = mechanics(np, completed(np, x, self.form.rules)[0], self.surrogate, self.form)
        return np.asarray(combined(np, found, self.constants).stress)

    def traced(self, xp: Namespace, x: Columns) -> Array:
        return xp.stack(self.answer(xp, x)[:3], axis=1)

    def predict(self, X: pd.DataFrame) -> FloatArray:
        """The value and the interval's ends, in kN."""
        return in_chunks(lambda x: self.traced(np, x), columns(X))

    def save(self, folder: Path) -> Path:
        return save_arrays(self, folder / FILE)

    @classmethod
    def load(cls, path: Path) -> Self:
        return load_arrays(cls, path)
