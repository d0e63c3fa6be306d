"""The one result of a prediction. `columns` shows it as a table, and `answers` beam by beam."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import chain, islice
from pathlib import Path

import numpy as np
import pandas as pd

from shearcast.core.arrays import Notes
from shearcast.core.errors import InputError
from shearcast.core.log import log
from shearcast.core.notes import merge
from shearcast.equations.equation import Capacity, Options
from shearcast.materials.beam_mixes import beams_with_mixes
from shearcast.members.beams import Beams
from shearcast.models import registry
from shearcast.models.protocol import Choice, Model
from shearcast.prediction.bending_first import with_bending
from shearcast.prediction.own_models import has_other_target, read_for, under_caveats
from shearcast.results.caveats import RowCaveats
from shearcast.results.usable_rows import usable_rows
from shearcast.tables.table import Table
from shearcast.verdicts import design_level

MODES = np.array(["shear", "flexure", None])
BLOCK = 50_000
"""Rows that are worked on at a time, which bounds the memory."""


@dataclass(frozen=True)
class ModelResult:
    model: Model
    capacity: Capacity
    """With no value in a refused row, and with no doubted row in range."""
    check: design_level.Check | None

    @property
    def modes(self) -> np.ndarray | None:
        """How each beam fails, if the model says so."""
        bends = self.capacity.bends
        return None if bends is None else MODES[np.where(np.isnan(self.capacity.V), 2, bends)]

    @property
    def notes(self) -> Notes:
        return self.capacity.notes | (self.check.notes if self.check else {})

    @property
    def assumptions(self) -> Notes:
        return merge(self.capacity.assumptions, self.check.assumptions if self.check else {})


@dataclass(frozen=True)
class Prediction:
    """Each model's result for a block of a table's usable rows."""

    rows: pd.DataFrame
    beams: Beams
    options: Options
    caveats: RowCaveats
    results: list[ModelResult]


@dataclass(frozen=True)
class Predictor:
    """The models that answer for the usable rows of a table. Every block of rows gets the same ones."""

    table: Table
    rows: pd.DataFrame
    models: list[Model]
    options: Options
    folder: Path | None
    first_beams: Beams
    """Those of the first block, which choosing the models has needed already."""
    checks_demand: bool = False
    any_target: bool = False
    """Whether a model of another result answers too, in that result's unit. Otherwise it is refused."""

    def _capacity(self, model: Model, beams: Beams) -> Capacity:
        if self.any_target and has_other_target(model) and model.is_of_beams:
            return model.estimate_beams(beams, self.options)
        return with_bending(model, beams, self.options)

    def _predicted(self, rows: pd.DataFrame, beams: Beams) -> Prediction:
        caveats = RowCaveats.of(self.table.caveats, rows.index)
        checked_rows = design_level.without_demand(rows, caveats.refused) if self.checks_demand else None
        results = []
        for model in self.models:
            capacity = under_caveats(self._capacity(model, beams), model, self.table, caveats, rows.index)
            check = None
            if checked_rows is not None:
                check = design_level.check(model, beams, checked_rows, capacity, self.options)
            results.append(ModelResult(model, capacity, check))
        return Prediction(rows, beams, self.options, caveats, results)

    def __iter__(self) -> Iterator[Prediction]:
        beams = chain([self.first_beams], _later_beams(self.table, self.rows, self.folder))
        return map(self._predicted, _blocks(self.rows), beams)

    @property
    def first_rows(self) -> pd.Index:
        """The label of each block's first row."""
        return self.rows.index[::BLOCK]


def _blocks(rows: pd.DataFrame) -> Iterator[pd.DataFrame]:
    return (rows.iloc[start : start + BLOCK] for start in range(0, len(rows), BLOCK))


def _later_beams(table: Table, rows: pd.DataFrame, folder: Path | None) -> Iterator[Beams]:
    return (beams_with_mixes(table, block, folder) for block in islice(_blocks(rows), 1, None))


def _named_models(names: Sequence[Choice], options: Options, folder: Path | None) -> list[Model]:
    """The models that are named, once the options are found sound."""
    if options.level not in ("mean", "design"):
        raise InputError(f"the level is mean or design, not {options.level!r}")
    if options.like and names and "hybrid" not in [getattr(choice, "name", choice) for choice in names]:
        log.warning("your own tests inform only hybrid, which is not among these models")
    if options.level == "design" and not names:
        log.info("%s Leave out --level design to see it.", design_level.NO_HYBRID)
    return registry.named(names, folder)


def rows_predictor(
    table: Table, rows: pd.DataFrame, names: Sequence[Choice], options: Options, folder: Path | None
) -> Predictor:
    """For the strengths of some sound `rows`; with no `names`, by the models that apply to any of them.

    The table has been read for those of the models that take columns of the user's own.
    """
    models = _named_models(names, options, folder)
    first_beams = beams_with_mixes(table, rows.iloc[:BLOCK], folder)
    if not models:
        models = registry.applicable(chain([first_beams], _later_beams(table, rows, folder)), options, folder)
    return Predictor(table, rows, models, options, folder, first_beams)


def table_predictor(
    table: Table, names: Sequence[Choice], options: Options, folder: Path | None, strict: bool
) -> Predictor:
    """For all usable rows, with a check of their demands at design level."""
    models = registry.named(names, folder)
    table = read_for(design_level.with_verdicts(table, names, options, folder), models, strict)
    predictor = rows_predictor(table, usable_rows(table, strict), models, options, folder)
    return replace(predictor, checks_demand=design_level.is_asked(predictor.rows, options))
