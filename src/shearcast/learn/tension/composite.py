"""The fibre-composite rule for a mix's tensile properties, and the model that earlier releases made of it."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from shearcast.core.array_api import Array, Columns, Namespace
from shearcast.core.arrays import FloatArray
from shearcast.core.constants import Constants
from shearcast.core.traceable import at_least, at_most, columns, filled, in_chunks, product
from shearcast.learn.learners.gaussian_process import Process, matern
from shearcast.members.gaps.estimates import composite_strength
from shearcast.members.gaps.rules import RULES, Rules
from shearcast.tables.mixes import STEEL_FIBRES

OUTPUTS = tuple(
    name.format(end) for name in ("ft_cr{}_MPa", "ft{}_MPa", "eps_t{}") for end in ("", "_lo", "_hi")
)


def fibre_index(xp: Namespace, x: Columns, rules: Rules = RULES) -> Array:
    """The steel fibres' V_f l_f/d_f, weighted by their bond over a straight fibre's."""
    index = 0 * x["pe_pct"]
    for shape in STEEL_FIBRES:
        bond = rules.bond[shape] / rules.bond["straight"]
        diameter = at_least(xp, x[f"{shape}_d_mm"], 0.02)
        index = index + bond * x[f"{shape}_pct"] / 100 * x[f"{shape}_l_mm"] / diameter
    return index


def water_over_binder(x: Columns) -> Array:
    return x["w_c"] / (1 + x["sf_c"] + x["fa_c"] + x["ggbfs_c"])


def rule_logarithms(xp: Namespace, x: Columns, rules: Rules, strain: float) -> Array:
    """A column each for the cracking stress and the strength in MPa, and for the `strain` that all mixes get."""
    index, pe = fibre_index(xp, x, rules), x["pe_pct"]
    cracking, strength = composite_strength(index / 3, pe / 3, rules), composite_strength(index, pe, rules)
    return xp.log(xp.stack([cracking, strength, 0 * pe + strain], axis=1))


def with_intervals(xp: Namespace, logarithms: Array, half_widths: Array) -> Array:
    """`OUTPUTS`, from a column for each of the three properties in both arguments."""
    ends = xp.asarray(np.array([[0.0, -1.0, 1.0]]))
    cracking, strength, strain = (
        xp.exp(logarithms[:, column : column + 1] + half_widths[:, column : column + 1] * ends)
        for column in range(3)
    )
    # Strength is by definition the highest stress.
    return xp.concat([at_most(xp, cracking, strength), strength, strain], axis=1)


@dataclass(frozen=True)
class CompositeForm(Constants):
    rules: Rules = RULES
    water: float = 0.17
    """The usual ratio of water to binder."""
    strain: float = 0.002
    far: tuple[float, ...] = (0.2, 0.2, 0.5)
    """For each output, the further deviation of a mix that is unlike every programme."""


@dataclass(frozen=True)
class Correction:
    process: Process
    used: FloatArray
    """1 for each linear term that is in use."""
    centres: FloatArray
    """Each programme's mean position."""
    centres_whitening: FloatArray

    def predict(self, xp: Namespace, smooth: Array, terms: Array, far: float) -> tuple[Array, Array]:
        """The mean, and half the interval's width."""
        mean, variance = self.process.predict(xp, smooth, terms * xp.asarray(self.used))
        known = product(xp, matern(xp, smooth / 2, xp.asarray(self.centres)), self.centres_whitening)
        variance = variance + far**2 * (1 - xp.sum(known * known, axis=1))
        return mean, float(self.process.quantile) * xp.sqrt(variance)


@dataclass(frozen=True)
class CorrectedRule:
    """What earlier releases stored as `tension_composite`. It still answers, and is no longer fitted."""

    fill: FloatArray
    """What an unknown input is taken to be."""
    cracking: Correction
    strength: Correction
    strain: Correction
    form: CompositeForm

    def traced(self, xp: Namespace, given: Columns) -> Array:
        """`OUTPUTS` for each mix."""
        x, form = filled(xp, given, self.fill), self.form
        pe, steel = x["pe_pct"], xp.log(1 + fibre_index(xp, x, form.rules))
        water = xp.log(water_over_binder(x) / form.water)
        smooth = xp.stack(
            [4 * water, x["sand_c"], 4 * x["sf_c"], x["fa_c"] + x["ggbfs_c"], steel, pe / 2], axis=1
        )
        terms = xp.stack([0 * pe + 1, 1 - xp.exp(-pe), steel, water], axis=1)
        corrections = [
            correction.predict(xp, smooth, terms, far)
            for correction, far in zip((self.cracking, self.strength, self.strain), form.far, strict=True)
        ]
        means, half_widths = (xp.stack(list(part), axis=1) for part in zip(*corrections, strict=True))
        return with_intervals(xp, rule_logarithms(xp, x, form.rules, form.strain) + means, half_widths)

    def predict(self, X: pd.DataFrame) -> FloatArray:
        return in_chunks(lambda x: self.traced(np, x), columns(X))
