"""Tensile properties from a mix: a fibre-composite rule, times a correction learned from tests, with intervals."""

from dataclasses import dataclass
from pathlib import Path
from typing import Self

import numpy as np
import pandas as pd

from shearcast.core.array_api import Array, Columns, Namespace
from shearcast.core.arrays import FloatArray
from shearcast.core.constants import Constants
from shearcast.core.traceable import at_least, at_most, columns, filled, in_chunks
from shearcast.learn.learners.correction import Candidate, Correction, Design
from shearcast.learn.learners.gaussian_process import Prior
from shearcast.learn.storage.archive import load_arrays, save_arrays
from shearcast.learn.tension.network import Scaling
from shearcast.members.gaps.estimates import composite_strength
from shearcast.members.gaps.rules import RULES, Rules
from shearcast.tables.mixes import STEEL_FIBRES

OUTPUTS = tuple(
    name.format(end) for name in ("ft_cr{}_MPa", "ft{}_MPa", "eps_t{}") for end in ("", "_lo", "_hi")
)
STRESS, STRAIN = Prior(0.1, 2.0, 0.2, 0.15, 0.3), Prior(0.5, 2.0, 0.5, 0.3, 2.0)
CANDIDATES = {
    "rule": Candidate(False, 0),
    "offset": Candidate(False, 1),
    "linear": Candidate(False, 4),
    "process": Candidate(True, 4),
}


@dataclass(frozen=True)
class CompositeForm(Constants):
    rules: Rules = RULES
    water: float = 0.17
    """The usual ratio of water to binder."""
    strain: float = 0.002
    far: tuple[float, ...] = (STRESS.programme, STRESS.programme, STRAIN.programme)
    """For each output, the further deviation of a mix that is unlike every programme."""


FORM = CompositeForm()


def _mechanics(xp: Namespace, x: Columns, form: CompositeForm = FORM) -> tuple[list[Array], Design]:
    """The logarithms of the rule's cracking stress, strength and strain; and what the correction sees."""
    bond = {shape: form.rules.bond[shape] / form.rules.bond["straight"] for shape in STEEL_FIBRES}
    index: Array = sum(
        (
            k * x[f"{s}_pct"] / 100 * x[f"{s}_l_mm"] / at_least(xp, x[f"{s}_d_mm"], 0.02)
            for s, k in bond.items()
        ),
        0 * x["pe_pct"],
    )
    pe = x["pe_pct"]
    water = xp.log(x["w_c"] / (1 + x["sf_c"] + x["fa_c"] + x["ggbfs_c"]) / form.water)
    rules = [
        xp.log(composite_strength(index / 3, pe / 3, form.rules)),
        xp.log(composite_strength(index, pe, form.rules)),
        0 * pe + float(np.log(form.strain)),
    ]
    smooth = xp.stack(
        [4 * water, x["sand_c"], 4 * x["sf_c"], x["fa_c"] + x["ggbfs_c"], xp.log(1 + index), pe / 2], axis=1
    )
    terms = xp.stack([0 * pe + 1, 1 - xp.exp(-pe), xp.log(1 + index), water], axis=1)
    return rules, Design(smooth, terms, smooth / 2)


def bare_rule(X: pd.DataFrame) -> FloatArray:
    """The rule's strength with nothing learned, and the usual fibre where a size is unknown."""
    usual = {
        f"{shape}_{size}_mm": value
        for shape in STEEL_FIBRES
        for size, value in (("l", RULES.fibre_length), ("d", RULES.fibre_length / RULES.aspect_ratio))
    }
    return np.exp(_mechanics(np, columns(X.fillna(usual | {"w_c": FORM.water}).fillna(0)))[0][1])


def ridge_inputs(X: pd.DataFrame, fc: pd.Series) -> pd.DataFrame:
    """The fibre index, PE, water/binder and f'c, for the regression that the rule is compared with."""
    terms = _mechanics(np, columns(X))[1].terms
    names = {"index": terms[:, 2], "pe": X["pe_pct"], "water": terms[:, 3], "fc": np.log(fc.astype(float))}
    return pd.DataFrame(names)


@dataclass
class Composite:
    fill: FloatArray
    """What an unknown input is taken to be."""
    cracking: Correction
    strength: Correction
    strain: Correction
    form: CompositeForm = FORM

    def traced(self, xp: Namespace, x: Columns) -> Array:
        """`OUTPUTS` for each mix."""
        rules, design = _mechanics(xp, filled(xp, x, self.fill), self.form)
        parts = []
        for rule, correction, far in zip(
            rules, (self.cracking, self.strength, self.strain), self.form.far, strict=True
        ):
            mean, variance = correction.predict(xp, design, far)
            half = float(correction.process.quantile) * xp.sqrt(variance)
            parts.append(
                xp.exp((rule + mean)[:, None] + half[:, None] * xp.asarray(np.array([[0.0, -1.0, 1.0]])))
            )
        # Strength is by definition the highest stress.
        return xp.concat([at_most(xp, parts[0], parts[1]), *parts[1:]], axis=1)

    def predict(self, X: pd.DataFrame) -> FloatArray:
        return in_chunks(lambda x: self.traced(np, x), columns(X))

    def save(self, folder: Path) -> Path:
        return save_arrays(self, folder / "composite.npz")

    @classmethod
    def load(cls, path: Path) -> Self:
        return load_arrays(cls, path)


class CompositeLearner:
    def fit(self, X: pd.DataFrame, y: FloatArray, groups: pd.Series) -> Self:
        fill = Scaling.of(X, y).fill
        rules, design = _mechanics(np, filled(np, columns(X), fill))
        corrections = []
        for rule, values, prior in zip(rules, y.T, (STRESS, STRESS, STRAIN), strict=True):
            known = np.isfinite(values)
            # An output that no test has is left to the rule and the prior's spread.
            known, residual = (
                (known, np.log(values) - rule) if known.any() else (np.arange(len(y)) < 1, 0 * rule)
            )
            rows = Design(*(part[known] for part in design))
            corrections.append(Correction.fit(rows, residual[known], groups[known], prior, CANDIDATES))
        self.model = Composite(fill, corrections[0], corrections[1], corrections[2])
        return self

    def predict(self, X: pd.DataFrame) -> FloatArray:
        return self.model.predict(X)
