"""Shear capacity of each beam by each model."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import chain, pairwise
from pathlib import Path

import pandas as pd

from shearcast.core.progress import progress
from shearcast.equations.equation import DEFAULTS, Level, Options
from shearcast.members.units import Units
from shearcast.models.protocol import Choice, chosen
from shearcast.models.registry import named
from shearcast.prediction import mixes
from shearcast.prediction.beams_or_design import beams_or_design
from shearcast.prediction.columns import row_notes, value_columns
from shearcast.prediction.own_models import are_of_mixes
from shearcast.prediction.reference_tests import with_tests
from shearcast.prediction.result import Prediction, table_predictor
from shearcast.results.beside_input import ResultColumns, result_columns, with_index_of
from shearcast.results.previous_results import user_columns
from shearcast.tables.table import Table, frame_sheet

LONG = 100_000
"""Past this many rows, progress is shown."""


def predicted_parts(
    table: Table,
    names: Sequence[Choice] = (),
    options: Options = DEFAULTS,
    models: Path | None = None,
    strict: bool = False,
    units: Units = "si",
    details: bool = False,
) -> Iterator[pd.DataFrame]:
    """The table with its results, a block of rows at a time. A table that is refused is so before the first."""
    predictor = replace(table_predictor(table, names, options, models, strict), any_target=True)
    table = predictor.table
    # Each faulty row goes with the sound ones before it.
    edges = [0, *table.shown.index.get_indexer(predictor.first_rows[1:]), len(table.shown)]
    spans = [slice(start, end) for start, end in pairwise(edges)]

    def as_columns(prediction: Prediction, span: slice) -> ResultColumns:
        return result_columns(table, value_columns(prediction, details), row_notes(prediction), units, span)

    blocks = map(as_columns, predictor, spans)
    first = next(blocks)
    inputs = user_columns(table.for_output, first.values, first.notes)
    parts = (
        block.after(inputs.iloc[span]) for block, span in zip(chain([first], blocks), spans, strict=True)
    )
    return progress(parts, len(spans), "Predicting" if len(predictor.rows) > LONG else "")


def predict_table(
    table: Table,
    names: Sequence[Choice] = (),
    options: Options = DEFAULTS,
    models: Path | None = None,
    strict: bool = False,
    units: Units = "si",
    details: bool = False,
) -> pd.DataFrame:
    return pd.concat(predicted_parts(table, names, options, models, strict, units, details))


def predict(
    frame: pd.DataFrame,
    model: Choice | Sequence[Choice] = (),
    *,
    level: Level = "mean",
    code_limits: bool = True,
    as_printed: bool = False,
    models: str | Path | None = None,
    strict: bool = False,
    units: Units = "si",
    columns: Mapping[str, str] | None = None,
    reading: str | Path | None = None,
    details: bool = False,
    like: pd.DataFrame | str | Path | None = None,
    material: pd.DataFrame | str | Path | None = None,
) -> pd.DataFrame:
    """The beam table `frame`, with `V_<name>_kN` for each model and `notes`.

    `model` is a name, a folder or a `Model`, or several; by default, every fast model that applies.
    A model that was trained on another target gives columns that are named after it, and may take a table of mixes.
    docs/api.md has the other arguments.
    """
    sheet = frame_sheet(frame, columns=columns, reading=reading)
    names, folder = chosen(model), Path(models) if models else None
    options = with_tests(
        Options(level, code_limits, as_printed, inch_pound=units == "us"), like, folder, sheet.reading
    )
    if are_of_mixes(used := named(names, folder)):
        mixes.refuse_options_of_beams(options, material)
        return with_index_of(mixes.predict_mixes(mixes.read_mixes(sheet, used), used, strict, units), frame)
    asked = beams_or_design(sheet, names, options, folder, strict, material)
    if isinstance(asked, Table):
        return with_index_of(predict_table(asked, names, options, folder, strict, units, details), frame)
    return with_index_of(asked.table(units, details), frame)
