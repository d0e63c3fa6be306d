"""The recommended model: one strength for any beam, with its mode of failure and a 90% interval."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple, Self

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from shearcast.core.array_api import Array, Columns, Mask, Namespace
from shearcast.core.arrays import FloatArray, IntArray
from shearcast.core.traceable import at_least, at_most, columns, in_chunks, known_or, on_variants, product
from shearcast.learn.hybrid import neighbours, prepared
from shearcast.learn.hybrid.form import FORM, Form
from shearcast.learn.hybrid.mechanics import Combined, Mechanics, bending_shear, combined, gradient, mechanics
from shearcast.learn.hybrid.surrogate import Surrogate
from shearcast.learn.storage.archive import load_arrays, save_arrays
from shearcast.members.gaps.columns import completed, lowered

FILE = "unified.npz"
SHARED_DOUBT = 0.8
"""The part of the doubt on unmeasured inputs that beams of one concrete share."""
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
    """Whether bending governs; with bars of unknown strength, even if they are very strong."""
    variance: Array
    """Of the logarithm of `shear`."""
    doubts: Mapping[str, Array]
    """The part of that variance which each unmeasured input causes."""
    inputs: Columns
    uhpc: Array
    parts: Combined
    distance: Any = np.nan
    """To the nearest test."""
    far: Any = False
    shared: Any = np.nan
    """The part of `variance` that the beams of one programme have in common."""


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
    tests: FloatArray = field(default_factory=lambda: np.empty((0, 0)))
    about: IntArray = field(default_factory=lambda: np.empty((0, 2), dtype=int))
    """The places of the tests that it has seen; and for each, its programme and how many tests it stands for."""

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
        slopes = gradient(found, parts)
        return xp.stack([slopes[name] for name in self.constants], axis=1)

    # A beam without tension steel has no answer, and its callers say so.
    @np.errstate(divide="ignore", invalid="ignore")
    def answer(self, xp: Namespace, x: Columns) -> Answer:
        """`x` has some or all of a beam table's columns, or the prepared inputs."""
        form = self.form
        c, spreads = prepared.overlaid(xp, x, *completed(xp, x, form.rules))
        found = mechanics(xp, c, self.surrogate, form)
        parts = combined(xp, found, self.constants)
        doubts, slopes = self._doubts(xp, c, spreads, parts.stress), self.gradient(xp, found, parts)
        unlearned = xp.sum(product(xp, slopes, self.covariance) * slopes, axis=1)
        distance = neighbours.nearest(xp, neighbours.places(xp, c), self.tests)
        remote = (form.remoteness * at_least(xp, distance - form.near / 2, 0.0)) ** 2
        between, within = scatter(parts, self.sizes, form)
        shared = (
            between + unlearned + remote + form.compilation_spread**2 + SHARED_DOUBT * sum(doubts.values())
        )
        variance = shared + within + (1 - SHARED_DOUBT) * sum(doubts.values())
        shear = parts.stress * c["bw_mm"] * c["d_mm"] / 1000
        bending = bending_shear(xp, c, found.uhpc, known_or(xp, c["fy_MPa"], form.rules.bar_yield), form)
        about = distance, distance > form.near, shared
        return self.closed(
            xp,
            Answer(
                shear, shear, shear, shear, bending, shear < 0, variance, doubts, c, found.uhpc, parts, *about
            ),
        )

    def closed(self, xp: Namespace, found: Answer) -> Answer:
        """With the value, the mode and the interval that follow from `shear`, its `variance`, and `bending`."""
        form, c, shear, bending = self.form, found.inputs, found.shear, found.bending
        below, above = (xp.exp(tail * form.quantile * xp.sqrt(found.variance)) for tail in form.tails)
        known = ~xp.isnan(c["fy_MPa"]) | (c["As_mm2"] == 0)
        margin = float(np.exp(form.quantile * form.bending_spread))
        unknown = float(np.exp(form.quantile * np.hypot(form.bending_spread, form.yield_spread)))
        most = xp.where(known, bending, form.strongest_bars * bending)
        low = at_most(xp, shear / below, bending / xp.where(known, margin + 0 * shear, unknown))
        high = shear * at_least(xp, above, found.parts.lucky / found.parts.stress)
        return found._replace(
            V=at_most(xp, shear, most), low=low, high=at_most(xp, high, most * margin), bends=most < shear
        )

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
