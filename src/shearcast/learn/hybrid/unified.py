"""The recommended model: one strength for any beam, with its mode of failure and a 90% interval."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from math import exp
from pathlib import Path
from typing import NamedTuple, Self

import numpy as np
import pandas as pd

from shearcast.core.array_api import Array, Columns, Mask, Namespace
from shearcast.core.arrays import FloatArray, IntArray
from shearcast.core.traceable import at_least, columns, in_chunks, on_variants
from shearcast.learn.hybrid import neighbours, prepared, scatter
from shearcast.learn.hybrid.failure import Failure
from shearcast.learn.hybrid.form import FORM, Form
from shearcast.learn.hybrid.mechanics import Stresses, bending_shear, stresses
from shearcast.learn.hybrid.priors import Belief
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
    failure: Failure
    doubts: Mapping[str, Array]
    """The part of the variance which each unmeasured input causes."""
    inputs: Columns
    parts: Stresses
    remote: Array
    """The deviation of the logarithm that comes of the distance to the nearest test."""
    far: Mask


@dataclass(frozen=True)
class Unified:
    belief: Belief
    form: Form = FORM
    tests: FloatArray = field(default_factory=lambda: np.empty((0, 0)))
    about: IntArray = field(default_factory=lambda: np.empty((0, 2), dtype=int))
    """The places of the tests that it has seen; and for each, its programme and how many tests it stands for."""

    def _stresses(self, xp: Namespace, c: Columns) -> Stresses:
        return stresses(xp, c, self.belief.by_name, self.form)

    def _doubts(self, xp: Namespace, c: Columns, spreads: Columns, stress: Array) -> dict[str, Array]:
        variants = [(spread > 0, lowered(xp, c, name, spread)) for name, spread in spreads.items()]
        usual = stress * c["d_mm"]
        changed = on_variants(xp, variants, lambda x: self._stresses(xp, x).value * x["d_mm"], usual)
        return {name: xp.log(strength / usual) ** 2 for name, strength in zip(spreads, changed, strict=True)}

    # A beam without tension steel has no answer, and its callers say so.
    @np.errstate(divide="ignore", invalid="ignore")
    def answer(self, xp: Namespace, x: Columns) -> Answer:
        """`x` has some or all of a beam table's columns, or the prepared inputs."""
        form = self.form
        c, spreads = prepared.overlaid(xp, x, *completed(xp, x, form.rules))
        parts = self._stresses(xp, c)
        doubts = self._doubts(xp, c, spreads, parts.value)
        distance = neighbours.nearest(xp, neighbours.places(xp, c), self.tests)
        regions = scatter.regions(xp, c, parts, form)
        compilation, programme, beam = scatter.variances(regions, self.belief.by_region)
        level = sum(regions[region] * variance for region, variance in self.belief.of_levels.items())
        doubt, remote = sum(doubts.values()), form.remoteness * at_least(xp, distance - form.near / 2, 0.0)
        shared = level + compilation + programme + remote**2 + SHARED_DOUBT * doubt
        web = c["bw_mm"] * c["d_mm"] / 1000
        bending, margin = (
            bending_shear(xp, c, parts.uhpc_share, form),
            exp(form.quantile * form.bending_spread),
        )
        knows_bars = ~xp.isnan(c["fy_MPa"]) | (c["As_mm2"] == 0)
        failure = Failure(
            shear=parts.value * web,
            unlucky=parts.unlucky * web,
            lucky=parts.lucky * web,
            variance=shared + beam + (1 - SHARED_DOUBT) * doubt,
            shared=shared,
            bending=bending,
            least_bending=bending * xp.where(knows_bars, 1 / margin + 0 * web, form.unknown_bars[0]),
            most_bending=bending * xp.where(knows_bars, margin + 0 * web, form.unknown_bars[1]),
            knows_bars=knows_bars,
        )
        return Answer(*failure.loads(xp, form), failure, doubts, c, parts, remote, distance > form.near)

    def stress(self, x: Columns) -> FloatArray:
        """At a shear failure, over b_w d in MPa; it spares the work of the interval."""
        return np.asarray(self._stresses(np, completed(np, x, self.form.rules)[0]).value)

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
