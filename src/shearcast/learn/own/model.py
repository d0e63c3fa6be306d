"""A fitted law as a model like any other, and its folder."""

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np
import pandas as pd

from shearcast.core.arrays import BoolArray, Notes
from shearcast.core.errors import InputError
from shearcast.core.files import read_json, sha256, write_json
from shearcast.core.formula import parse
from shearcast.core.notes import anywhere
from shearcast.equations import actions
from shearcast.equations.equation import DEFAULTS, Capacity, Options
from shearcast.equations.scope import outside
from shearcast.equations.working import Step, Working
from shearcast.learn.own import variables
from shearcast.learn.own.doubts import COUNTED
from shearcast.learn.own.laws import Estimated, Law, Parametric
from shearcast.members.beams import Beams
from shearcast.members.units import split_unit

FILE, VERSION = "fitted.json", 1


def marks(tests: pd.DataFrame) -> pd.Series:
    """A short digest of each test, by which a model knows its own without holding them."""
    keys = tests[["bw_mm", "d_mm", "fc_MPa", "V_test_kN"]].astype(float).to_numpy()
    return pd.Series(
        [hashlib.sha256(" ".join(f"{each:.3g}" for each in row).encode()).hexdigest()[:10] for row in keys],
        tests.index,
    )


@dataclass(frozen=True)
class Fitted:
    name: str
    law: Law
    factor: float
    """The 90% interval runs from the value over this to the value times it."""
    ranges: Mapping[str, tuple[float, float]]
    source: str
    tests: tuple[str, ...] = field(default=(), repr=False)
    scope: str = "beams like the tests that it was fitted to"

    @property
    def formula(self) -> str | None:
        return (
            self.law.source if isinstance(self.law, Parametric) and isinstance(self.law.source, str) else None
        )

    @property
    def title(self) -> str:
        return f"V = {parse(self.formula).written()}" if self.formula else f"{self.name}, as fitted"

    def applies(self, beams: Beams, options: Options = DEFAULTS) -> BoolArray:
        return np.isfinite(self(beams, options).V)

    def __call__(self, beams: Beams, options: Options = DEFAULTS) -> Capacity:
        X, inputs = variables.variables(beams), self.law.inputs
        V = 1000 * self.law.predict(X)
        beyond: Notes = {
            text: rows
            for name, ends in self.ranges.items()
            for text, rows in outside(name, X[name].to_numpy(), *ends).items()
        }
        passed_over, unsafe = actions.uncounted(
            beams, tuple(COUNTED[name] for name in inputs if name in COUNTED)
        )
        lacking = {f"the model needs {name}": X[name].isna().to_numpy() & np.isnan(V) for name in inputs}
        refusals = (
            options.mean_level_only(beams)
            | unsafe
            | lacking
            | {"the model gives no positive strength": ~(V > 0) | np.isinf(V)}
        )

        def working() -> Working:
            values = self.law.values if isinstance(self.law, Parametric) else {}
            steps = [Step("", name, "fitted coefficient", value) for name, value in values.items()]
            steps += [
                Step("", split_unit(name)[0], "input", X[name].to_numpy(), split_unit(name)[1])
                for name in inputs
            ]
            return Working([*steps, Step("", "V", "shear strength", V, "N")], V)

        bounds, assumed = (V / self.factor, V * self.factor), variables.assumptions(beams, inputs)
        found = Capacity(V, beyond | passed_over, assumed, bounds, working=working).refusing(refusals)
        return replace(found, in_range=np.isfinite(found.V) & ~anywhere(beyond | passed_over, len(V)))

    def save(self, folder: Path) -> None:
        card = {"format_version": VERSION, "name": self.name, "inputs": self.law.inputs}
        if isinstance(self.law, Estimated):
            from shearcast.learn.learners.regressor import Regressor

            folder.mkdir(parents=True, exist_ok=True)
            path = Regressor(self.law.estimator).save(folder)
            card |= {"file": path.name, "sha256": sha256(path)}
        elif self.formula:
            card |= {"formula": self.formula, "coefficients": dict(self.law.values)}
        else:
            raise InputError("a Python function cannot be stored as a model; give it as a formula's text")
        about = {
            "factor": self.factor,
            "ranges": dict(self.ranges),
            "source": self.source,
            "tests": self.tests,
        }
        write_json(folder / FILE, card | about)


def load(folder: Path) -> Fitted:
    try:
        card = read_json(folder / FILE)
        if card["format_version"] != VERSION:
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
        if unknown := (needed - set(inputs)) | ({*inputs, *ranges} - set(variables.NAMES)):
            raise ValueError(f"it does not know {min(unknown)}")
        return Fitted(
            str(card["name"]), law, float(card["factor"]), ranges, card["source"], tuple(card["tests"])
        )
    except (OSError, ValueError, KeyError, TypeError, AttributeError) as error:
        raise InputError(f"{folder / FILE}: cannot be loaded ({error})") from None
