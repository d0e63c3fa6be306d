"""A fitted law as a model like any other, and its folder."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
import pandas as pd

from shearcast.core.arrays import BoolArray
from shearcast.core.errors import InputError
from shearcast.core.files import read_json, write_json
from shearcast.core.formula import parse
from shearcast.equations.equation import DEFAULTS, Capacity, Options
from shearcast.equations.working import Step, Working
from shearcast.learn.own import variables
from shearcast.learn.own.doubts import Ranges, with_beam_doubts, with_input_doubts
from shearcast.learn.own.laws import Estimated, Law, Parametric
from shearcast.members.beams import Beams
from shearcast.members.gaps.tension import as_ross_estimates
from shearcast.members.units import split_unit
from shearcast.tables.user_columns import Holds

FILE, VERSION = "fitted.json", 3
"""A file of version 1 has no `headers`, and may name an estimator's file in place of a formula. Up to
version 2, an untested tensile strength was a share of f'c."""


def inputs_of(beams: Beams, headers: Mapping[str, str]) -> pd.DataFrame:
    """Shearcast's variables, and the user's own columns under the names in `headers`; NaN where one is not there."""
    own = {name: beams.user_columns.get(header, np.nan) for name, header in headers.items()}
    return variables.variables(beams).assign(**own)


@dataclass(frozen=True)
class Fitted:
    name: str
    law: Law
    factor: float
    """The 90% interval runs from the value over this to the value times it."""
    ranges: Ranges
    source: str
    fingerprints: tuple[str, ...] = field(default=(), repr=False)
    headers: Mapping[str, str] = field(default_factory=dict)
    """For each name that stands for a column of the user's own."""
    scope: str = "beams like the tests that it was fitted to"
    ft_by_fc: bool = False
    """Whether it was fitted with the tensile estimate that ignores the fibres, which it then keeps."""

    @property
    def formula(self) -> str | None:
        return (
            self.law.source if isinstance(self.law, Parametric) and isinstance(self.law.source, str) else None
        )

    @property
    def title(self) -> str:
        return f"V = {parse(self.formula).written()}" if self.formula else f"{self.name}, as fitted"

    @property
    def user_columns(self) -> dict[str, Holds]:
        """The columns of the user's own that a table must have."""
        return dict.fromkeys(self.headers.values(), "numbers")

    @property
    def also_tested(self) -> Ranges:
        return {name: ends for name, ends in self.ranges.items() if name not in self.law.inputs}

    def applies(self, beams: Beams, options: Options = DEFAULTS) -> BoolArray:
        return np.isfinite(self(beams, options).V)

    def __call__(self, beams: Beams, options: Options = DEFAULTS) -> Capacity:
        beams = as_ross_estimates(beams) if self.ft_by_fc else beams
        X, inputs = inputs_of(beams, self.headers), self.law.inputs
        V = 1000 * self.law.predict(X)

        def working() -> Working:
            values = self.law.values if isinstance(self.law, Parametric) else {}
            steps = [Step("", name, "fitted coefficient", value) for name, value in values.items()]
            steps += [
                Step("", split_unit(name)[0], "input", X[name].to_numpy(), split_unit(name)[1])
                for name in inputs
            ]
            return Working([*steps, Step("", "V", "shear strength", V, "N")], V)

        entries = [
            {"name": name, "min": self.ranges[name][0], "max": self.ranges[name][1]} for name in inputs
        ]
        result = Capacity(V, bounds=(V / self.factor, V * self.factor), working=working)
        return with_beam_doubts(
            with_input_doubts(result, X, entries), beams, X, options, inputs, self.also_tested
        )

    def save(self, folder: Path) -> None:
        if not isinstance(self.law, Parametric) or not self.formula:
            raise InputError("a Python function cannot be stored as a model; give it as a formula's text")
        card = {
            "format_version": 2 if self.ft_by_fc else VERSION,
            "name": self.name,
            "inputs": self.law.inputs,
            "headers": dict(self.headers),
            "formula": self.formula,
            "coefficients": dict(self.law.values),
            "factor": self.factor,
            "ranges": dict(self.ranges),
            "source": self.source,
            "tests": self.fingerprints,
        }
        write_json(folder / FILE, card)


def load(folder: Path) -> Fitted:
    try:
        card = read_json(folder / FILE)
        if card["format_version"] not in range(1, VERSION + 1):
            raise ValueError("a later release wrote it; upgrade Shearcast")
        law: Law
        inputs, ranges = (
            tuple(card["inputs"]),
            {name: (float(low), float(high)) for name, (low, high) in card["ranges"].items()},
        )
        if "formula" in card:
            values = {name: float(value) for name, value in card["coefficients"].items()}
            law, needed = (
                Parametric(card["formula"], {}, inputs, values),
                set(parse(card["formula"]).names) - set(values),
            )
        else:
            from shearcast.learn.learners.regressor import Regressor
            from shearcast.learn.storage.store import verified

            law, needed = (
                Estimated(
                    Regressor.load(verified(folder / Path(card["file"]).name, card["sha256"])).estimator,
                    inputs,
                ),
                set(),
            )
        headers = {name: str(header) for name, header in card.get("headers", {}).items()}
        known = {*variables.NAMES, *headers}
        if unknown := (needed - set(inputs)) | (set(inputs) - set(ranges)) | (set(ranges) - known):
            raise ValueError(f"it does not know {min(unknown)}")
        factor, prints = float(card["factor"]), tuple(card["tests"])
        return Fitted(
            str(card["name"]),
            law,
            factor,
            ranges,
            card["source"],
            prints,
            headers,
            ft_by_fc=card["format_version"] < 3,
        )
    except (OSError, ValueError, KeyError, TypeError, AttributeError) as error:
        raise InputError(f"{folder / FILE}: cannot be loaded ({error})") from None
