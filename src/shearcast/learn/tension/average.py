"""The recommended model of mixes: the geometric mean of the rule and the networks, at the level of the tests."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from shearcast.core.array_api import Array, Columns, Namespace
from shearcast.core.arrays import FloatArray
from shearcast.core.constants import Constants, OtherVersion
from shearcast.core.traceable import columns, filled, in_chunks, known_or, product
from shearcast.learn.storage.archive import load_arrays, stored_constants
from shearcast.learn.tension.composite import CorrectedRule, rule_logarithms, with_intervals
from shearcast.learn.tension.network import Network
from shearcast.members.gaps.rules import RULES, Rules


@dataclass(frozen=True)
class AverageForm(Constants):
    version: int = 2
    """Version 1 is a `CorrectedRule`."""
    rules: Rules = RULES
    strain: float = 0.002


FORM = AverageForm()


def mean_logarithms(
    xp: Namespace, x: Columns, networks: Sequence[Network], form: AverageForm = FORM
) -> Array:
    """Of cracking stress, strength and strain. The rule counts for one half, and the networks share the other."""
    rule = rule_logarithms(xp, filled(xp, x, networks[0].fill), form.rules, form.strain)
    learned = sum((xp.log(network.traced(xp, x)) for network in networks), 0 * rule) / len(networks)
    # An output that no test has is left to the rule.
    return (rule + known_or(xp, learned, rule)) / 2


def level_terms(xp: Namespace, pe_pct: Array) -> Array:
    """1, and a term that goes from 0 without PE fibres to nearly 1 with the usual 2%."""
    return xp.stack([0 * pe_pct + 1, 1 - xp.exp(-pe_pct)], axis=1)


@dataclass(frozen=True)
class Average:
    networks: Sequence[Network]
    levels: FloatArray
    """What is added to the logarithms: a row for each of `level_terms`, and a column for each property."""
    half_widths: FloatArray
    """Of each property's 90% interval, in logarithms."""
    form: AverageForm = FORM

    @property
    def fill(self) -> FloatArray:
        """What an unknown input is taken to be."""
        return self.networks[0].fill

    def traced(self, xp: Namespace, given: Columns) -> Array:
        """`composite.OUTPUTS` for each mix."""
        x = filled(xp, given, self.fill)
        level = product(xp, level_terms(xp, x["pe_pct"]), self.levels)
        logarithms = mean_logarithms(xp, x, self.networks, self.form) + level
        return with_intervals(xp, logarithms, xp.asarray(self.half_widths[None, :]))

    def predict(self, X: pd.DataFrame) -> FloatArray:
        return in_chunks(lambda x: self.traced(np, x), columns(X))

    def save(self, folder: Path) -> Path:
        arrays = {
            "form": np.array(self.form.as_text()),
            "levels": self.levels,
            "half_widths": self.half_widths,
        }
        for number, network in enumerate(self.networks):
            arrays |= {f"{number}.{name}": values for name, values in network.arrays().items()}
        np.savez_compressed(path := folder / "composite.npz", allow_pickle=False, **arrays)
        return path

    @classmethod
    def load(cls, path: Path) -> "Average | CorrectedRule":
        with np.load(path, allow_pickle=False) as file:
            arrays = dict(file)
        try:
            form = stored_constants(AverageForm, str(arrays.pop("form", "")))
        except OtherVersion:
            return load_arrays(CorrectedRule, path)
        levels, half_widths = arrays.pop("levels"), arrays.pop("half_widths")
        by_network: dict[str, dict[str, FloatArray]] = {}
        for key, values in arrays.items():
            number, name = key.split(".")
            by_network.setdefault(number, {})[name] = values
        return cls([Network.of(own) for own in by_network.values()], levels, half_widths, form)
