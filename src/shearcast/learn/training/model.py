"""The model that a training keeps: one ONNX file and its card. The file answers, wherever the model is used."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from shearcast.core.arrays import BoolArray, FloatArray
from shearcast.core.errors import InputError
from shearcast.core.files import write_json
from shearcast.databases.kinds import SUITES
from shearcast.equations.equation import DEFAULTS, Capacity, Options
from shearcast.equations.registry import EQUATIONS
from shearcast.learn.own.doubts import with_beam_doubts, with_input_doubts, with_mix_doubts
from shearcast.learn.own.variables import variables
from shearcast.learn.storage import store
from shearcast.learn.storage.cards import CARD, ONNX
from shearcast.learn.storage.graph import Graph
from shearcast.learn.suites import of_another_kind
from shearcast.learn.training.inputs import mix_inputs
from shearcast.learn.training.problem import SHEAR, code_column
from shearcast.members.beams import USER, Beams, user_values
from shearcast.members.gaps.tension import as_ross_estimates
from shearcast.tables.user_columns import Holds


def code_values(code: str, beams: Beams) -> FloatArray:
    """In kN, for a learner of the correction to it."""
    return EQUATIONS[code](beams).V / 1000


@dataclass(frozen=True)
class Learned:
    name: str
    card: dict[str, Any] = field(repr=False)
    graph: Graph = field(repr=False, compare=False)

    @property
    def title(self) -> str:
        return self.card["title"]

    @property
    def source(self) -> str:
        return self.card["source"]

    @property
    def scope(self) -> str:
        return f"{'beams' if self.is_of_beams else 'mixes'} like the tests that it was trained on"

    @property
    def is_of_beams(self) -> bool:
        return self.card["of"] == "beams"

    @property
    def target(self) -> str:
        """The column that it predicts."""
        return self.card["target"]

    @property
    def other_target(self) -> str | None:
        """What it predicts, unless that is a beam's shear strength."""
        return None if self.is_of_beams and self.target == SHEAR else self.target

    @property
    def user_columns(self) -> dict[str, Holds]:
        """The columns of the user's own that a table must have."""
        return {
            entry["name"]: "categories" if "codes" in entry else "numbers"
            for entry in self.card["inputs"]
            if entry.get("user_column")
        }

    @property
    def fingerprints(self) -> list[str]:
        return self.card["training_data"]["tests"]

    def prepared(self, given: pd.DataFrame) -> pd.DataFrame:
        """The card's inputs as numbers. A category that is not known, and a column that is not there, are NaN."""
        cells = given.reindex(columns=[entry["name"] for entry in self.card["inputs"]])
        coded = {entry["name"]: entry["codes"] for entry in self.card["inputs"] if "codes" in entry}
        return cells.assign(**{name: cells[name].map(codes) for name, codes in coded.items()}).astype(float)

    def estimate(self, given: pd.DataFrame, scale: float = 1.0) -> Capacity:
        """The target in its own unit times `scale`, from a table with the card's inputs."""
        values, factors = (
            scale * self.graph.predict(self.prepared(given)),
            self.card["outputs"][0]["interval"],
        )
        result = Capacity(values, bounds=(values * factors["low"], values * factors["high"]))
        return with_input_doubts(result, given, self.card["inputs"])

    def inputs_for(self, beams: Beams, ours: pd.DataFrame) -> pd.DataFrame:
        """The table that `estimate` takes. None of the variables `ours` stands in for a user's column of its name."""
        if lacking := [name for name in self.user_columns if name not in beams.user_columns]:
            raise InputError(
                f"{self.name} needs the column {lacking[0]!r}, which these beams do not carry; "
                "make them with `read_beams(frame, model)`"
            )
        wanted = {name: beams.user_columns[name] for name in self.user_columns}
        by_codes = {code_column(code): code_values(code, beams) for code in self.card["corrects"]}
        return ours.assign(**wanted | by_codes)

    def estimate_mixes(self, rows: pd.DataFrame) -> Capacity:
        """`estimate` for the checked values of a mix table, with the doubts on what the model has no input for."""
        user_columns = user_values(rows)
        ours = mix_inputs(rows.drop(columns=[USER + name for name in user_columns]))
        given = ours.assign(**{name: user_columns[name] for name in self.user_columns})
        return with_mix_doubts(self.estimate(given), ours, self.card["also_tested"])

    def estimate_beams(self, beams: Beams, options: Options = DEFAULTS, scale: float = 1.0) -> Capacity:
        """`estimate`, with the doubts that a beam raises in what the model has no input for."""
        names = [entry["name"] for entry in self.card["inputs"] if not entry.get("user_column")]
        # A model keeps the tensile estimate that it learned with.
        beams = as_ross_estimates(beams) if self.card["format_version"] < 4 else beams
        ours = variables(beams)
        result = self.estimate(self.inputs_for(beams, ours), scale)
        if kind := SUITES.get(self.card.get("suite", "")):
            result = result.refusing(of_another_kind(kind, beams))
        return with_beam_doubts(result, beams, ours, options, names, self.card["also_tested"])

    def applies(self, beams: Beams, options: Options = DEFAULTS) -> BoolArray:
        return np.isfinite(self(beams, options).V)

    def __call__(self, beams: Beams, options: Options = DEFAULTS) -> Capacity:
        if self.other_target:
            raise InputError(
                f"{self.name} gives {self.target} and no shear strength; use it with `predict` or `evaluate`"
            )
        return self.estimate_beams(beams, options, scale=1000)

    def save(self, folder: Path) -> None:
        folder.mkdir(parents=True, exist_ok=True)
        (folder / ONNX).write_bytes(self.graph.content)
        write_json(folder / CARD, self.card)


def is_learned(card: dict[str, Any]) -> bool:
    return card["file"] == ONNX


def load(folder: Path, name: str | None = None) -> Learned:
    """Under the name on its card, unless another is given."""
    stored = store.load(folder)
    parts = ("title", "source", "of", "target", "corrects", "also_tested", "training_data")
    if missing := [part for part in parts if part not in stored.card]:
        raise InputError(f"{folder / CARD}: damaged, it has no {missing[0]}; train the model again")
    return Learned(name or stored.card["name"], stored.card, stored.native)
