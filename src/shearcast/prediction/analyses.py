"""Finite-element analyses of the beams of a table, with everything about each."""

from collections.abc import Callable
from pathlib import Path

import numpy as np
import pandas as pd

from shearcast.core.errors import InputError
from shearcast.core.notes import anywhere, as_text
from shearcast.core.progress import progress
from shearcast.fe.beam import Analysis, analyse_beam
from shearcast.fe.inputs import prepare
from shearcast.fe.mesh import build_mesh
from shearcast.fe.model import Settings, model_of
from shearcast.fe.span import Loading, analyse_span, whole_mesh
from shearcast.materials.beam_mixes import beams_with_mixes
from shearcast.members.units import Units
from shearcast.models.finite_elements import capacity_of
from shearcast.results.beside_input import beside_input
from shearcast.results.caveats import in_rows
from shearcast.results.usable_rows import usable_rows
from shearcast.tables.table import Table


def loading_of(row: pd.Series) -> Loading | None:
    """With only a span, there are two loads at `a_mm` from the supports, or one if that is midspan."""
    if pd.isna(span := row.get("span_mm")):
        return None
    first = float(row["a_mm"])
    second = float(row["a2_mm"]) if pd.notna(row["a2_mm"]) else span - first
    places = (
        ()
        if row["loads"] == "uniform"
        else (first,)
        if row["loads"] == "1" or abs(first - second) < 1
        else (first, second)
    )
    return Loading(float(span), places, float(np.nan_to_num(row["As_top_mm2"])))


def analyse_table(
    table: Table,
    settings: Settings,
    keep: Callable[[int, str, Analysis], str],
    models: Path | None = None,
    strict: bool = False,
    units: Units = "si",
) -> pd.DataFrame:
    """A summary of each beam. `keep` gets its place in the table, name and analysis, and says where it put them."""
    rows = usable_rows(table, strict)
    inputs = prepare(beams_with_mixes(table, rows, models))
    inputs.refusals.update(in_rows(table.caveats.uncovered, rows.index))
    refused, reasons = anywhere(inputs.refusals, len(rows)), as_text(inputs.refusals, len(rows))
    for position in np.flatnonzero(~refused).tolist():
        try:
            member, loading = model_of(inputs, position, settings).member, loading_of(rows.iloc[position])
            whole_mesh(member, loading, settings.rows) if loading else build_mesh(member, settings.rows)
        except InputError as error:
            raise InputError(f"{table.sheet.name}, row {rows.index[position]}: {error}") from None
    places, names = table.shown.index.get_indexer(rows.index) + 1, rows["id"].fillna("beam")
    lines = []
    for position in progress(range(len(rows)), len(rows), "Analysing"):
        if refused[position]:
            lines.append((np.nan, "", reasons[position], np.nan, ""))
            continue
        model, loading = model_of(inputs, position, settings), loading_of(rows.iloc[position])
        analysis = analyse_span(*model, loading) if loading else analyse_beam(*model)
        at_peak = np.nan if analysis.failure else analysis.deflection[analysis.shear.argmax()]
        lines.append(
            (
                analysis.V,
                analysis.mode,
                analysis.failure,
                at_peak,
                keep(places[position], names.iloc[position], analysis),
            )
        )
    outcomes = pd.DataFrame(lines, rows.index, ["V", "mode", "failure", "deflection", "folder"])
    capacity = capacity_of(inputs, outcomes)
    results = outcomes[["mode", "deflection", "folder"]].set_axis(
        ["fe_mode", "fe_deflection_mm", "fe_folder"], axis=1
    )
    results.insert(0, "V_fe_kN", capacity.V / 1000)
    return beside_input(table, results, capacity.assumptions | capacity.notes, units)
