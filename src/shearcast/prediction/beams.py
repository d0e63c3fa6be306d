"""Shear capacity of each beam by each model."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import chain
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from shearcast.core.arrays import FloatArray, Notes
from shearcast.core.errors import InputError
from shearcast.core.log import log
from shearcast.core.notes import as_text, by_model, merge
from shearcast.core.progress import progress
from shearcast.equations.equation import DEFAULTS, Capacity, Level, Options
from shearcast.equations.working import SHARES
from shearcast.materials.beam_mixes import beams_with_mixes
from shearcast.materials.specimens import read_material, with_material
from shearcast.members.beams import Beams
from shearcast.members.units import Units, in_us_units
from shearcast.models import registry
from shearcast.models.protocol import Choice, Model, chosen
from shearcast.prediction.bending_first import with_bending
from shearcast.prediction.reference_tests import with_tests
from shearcast.results.beside_input import beside_input, usable_rows
from shearcast.results.previous_results import users_part
from shearcast.results.wordings import DESIGN_LEVEL
from shearcast.tables.beam_schema import BEAM
from shearcast.tables.loadings import with_loadings
from shearcast.tables.stations.reading import read_stations
from shearcast.tables.table import Table, frame_sheet, parse
from shearcast.verdicts import design_level

if TYPE_CHECKING:
    from shearcast.fe.beam import Analysis

MODES = np.array(["shear", "flexure", None])
BLOCK = 50_000
"""Rows that are worked on at a time, which bounds the memory."""
LONG = 100_000
"""Past this many rows, progress is shown."""


def _details(name: str, result: Capacity) -> dict[str, FloatArray]:
    if not result.working:
        return {}
    working = result.working().adding_up_to(result.V)
    shares = {f"{share}_share_{name}_kN": getattr(working, share) / 1000 for share in SHARES}
    return shares | {f"theta_{name}_deg": working.theta(len(result.V)) + 0 * result.V}


def _results(
    beams: Beams,
    models: Sequence[Model],
    options: Options,
    details: bool,
    demands: pd.DataFrame | None,
) -> tuple[pd.DataFrame, NDArray[np.object_]]:
    """`demands` are the beams' rows of the table, if they are to be checked."""
    columns: dict[str, Any] = {}
    remarks = {}
    assumptions: Notes = {DESIGN_LEVEL: np.full(len(beams), options.level == "design")}
    for model in models:
        name, result = model.name, with_bending(model, beams, options)
        columns[f"V_{name}_kN"] = result.V / 1000
        if result.bounds:
            columns[f"V_{name}_lo_kN"], columns[f"V_{name}_hi_kN"] = (end / 1000 for end in result.bounds)
        if result.in_range is not None:
            columns["in_range"] = result.in_range & columns.get("in_range", True)
        if result.bends is not None:
            columns[f"{name}_mode"] = MODES[np.where(np.isnan(result.V), 2, result.bends)]
        assumptions, remarks[name] = merge(assumptions, result.assumptions), result.notes
        if demands is not None and (check := design_level.check(model, beams, demands, result, options)):
            columns[f"utilisation_{name}"], columns[f"stirrups_needed_{name}_pct"] = check[:2]
            columns[f"governs_{name}"], columns[f"verdict_{name}"] = check.governs, check.verdict
            assumptions, remarks[name] = merge(assumptions, check.assumptions), result.notes | check.notes
        columns |= _details(name, result) if details else {}
    return pd.DataFrame(columns), as_text(assumptions | by_model(remarks), len(beams))


def asked_for(names: Sequence[Choice], options: Options, models: Path | None) -> list[Model]:
    """The models that are named, once the options are found sound."""
    if options.level not in ("mean", "design"):
        raise InputError(f"the level is mean or design, not {options.level!r}")
    if options.like and names and "hybrid" not in [getattr(each, "name", each) for each in names]:
        log.warning("your own tests inform only hybrid, which is not among these models")
    if options.level == "design" and not names:
        log.info(design_level.NO_HYBRID)
    return registry.named(names, models)


def _answering(
    table: Table,
    rows: pd.DataFrame,
    names: Sequence[Choice],
    options: Options,
    models: Path | None,
    details: bool,
) -> Callable[[pd.DataFrame], tuple[pd.DataFrame, NDArray[np.object_]]]:
    """What gives the results and notes for any block of `rows`, always with the same columns."""
    named = asked_for(names, options, models)
    first = beams_with_mixes(table, rows.iloc[:BLOCK], models)
    later = (
        beams_with_mixes(table, rows.iloc[at : at + BLOCK], models) for at in range(BLOCK, len(rows), BLOCK)
    )
    used = named or registry.applicable(chain([first], later), options, models)
    checked = design_level.is_asked(rows, options)

    def answered(block: pd.DataFrame) -> tuple[pd.DataFrame, NDArray[np.object_]]:
        beams = first if block.index[0] == rows.index[0] else beams_with_mixes(table, block, models)
        results, notes = _results(beams, used, options, details, block if checked else None)
        return results.set_axis(block.index), notes

    return answered


def capacities(
    table: Table,
    rows: pd.DataFrame,
    names: Sequence[Choice],
    options: Options,
    models: Path | None,
    details: bool = False,
) -> tuple[pd.DataFrame, NDArray[np.object_]]:
    """The result columns and the notes for sound `rows` of a table; with no `names`, by the models that apply."""
    answered = _answering(table, rows, names, options, models, details)
    results, notes = zip(
        *(answered(rows.iloc[at : at + BLOCK]) for at in range(0, len(rows), BLOCK)), strict=True
    )
    return pd.concat(results), np.concatenate(notes)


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
    table = design_level.with_verdicts(table, names, options, models)
    rows = usable_rows(table, strict)
    answered, starts = _answering(table, rows, names, options, models, details), range(0, len(rows), BLOCK)
    # Each faulty row goes with the sound ones before it.
    edges = [0, *table.shown.index.get_indexer(rows.index[BLOCK::BLOCK]), len(table.shown)]
    first = answered(rows.iloc[:BLOCK])
    users = users_part(table.shown, in_us_units(first[0]) if units == "us" else first[0])

    def part(number: int) -> pd.DataFrame:
        found = answered(rows.iloc[starts[number] : starts[number] + BLOCK]) if number else first
        return beside_input(table, *found, units, slice(edges[number], edges[number + 1]), users)

    return progress(map(part, range(len(starts))), len(starts), "Predicting" * (len(rows) > LONG))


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


def analyse(
    frame: pd.DataFrame,
    *,
    elements: int = 10,
    softening: str = "diab_ferche",
    models: str | Path | None = None,
    strict: bool = False,
    columns: Mapping[str, str] | None = None,
    reading: str | Path | None = None,
    material: pd.DataFrame | str | Path | None = None,
    as_published: bool = False,
) -> tuple[pd.DataFrame, dict[Any, "Analysis"]]:
    """The beam table with each finite-element capacity and mode; and each whole analysis, by its row's label."""
    from shearcast.fe.model import settings_of
    from shearcast.prediction.analyses import analyse_table

    analyses = {}

    def keep(place: int, name: str, analysis: "Analysis") -> str:
        analyses[frame.index[place - 1]] = analysis
        return ""

    table = with_material(with_loadings(frame_sheet(frame, columns=columns, reading=reading)), material)
    summary = analyse_table(
        table, settings_of(elements, softening, as_published), keep, Path(models) if models else None, strict
    )
    return summary.drop(columns="fe_folder").set_axis(frame.index), analyses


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
    docs/api.md has the other arguments.
    """
    sheet, names = frame_sheet(frame, columns=columns, reading=reading), chosen(model)
    options, folder = Options(level, code_limits, as_printed), Path(models) if models else None
    options = with_tests(options, like, folder)
    if design_level.has_moment(sheet, names, options):
        from shearcast.verdicts import members

        checked = members.checked_design(
            read_stations(
                sheet, cells=None if material is None else read_material(material, design=True).cells
            ),
            list(map(str, names)),
            strict=strict,
            models=folder,
        )
        return members.like(checked.table(units, details), frame)
    return predict_table(
        with_material(parse(sheet, BEAM), material, level == "design"),
        names,
        options,
        folder,
        strict,
        units,
        details,
    ).set_axis(frame.index)
