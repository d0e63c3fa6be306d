"""Cells that were read, and still may not say all: unknown is not none, and a row may be half a beam."""

import pandas as pd

from shearcast.core.errors import InputError
from shearcast.tables.columns import numbers
from shearcast.tables.columns.numerals import Numerals
from shearcast.tables.schema import PROVENANCE, Schema
from shearcast.tables.stand_ins.filling import Caveats, about_column, add

NONE_IF_EMPTY = ("rho_v_pct", "rho_h_pct", "Vf_pct", "Vf_2_pct", "Aps_mm2", "N_kN", "bf_top_mm", "bf_bot_mm")
STEEL = ("As_mm2", "bars", "bar_count", "bar_dia_mm")


def _written_once(is_empty: pd.Series, values: pd.Series) -> bool:
    """Whether each value opens a run of empty cells, as where it stands for the whole block."""
    filled = ~is_empty.to_numpy()
    return bool(
        is_empty.sum() > 1
        and filled[0]
        and not filled[-1]
        and not (filled[1:] & filled[:-1]).any()
        and not (values == 0).any()
    )


def none_if_empty(schema: Schema) -> dict[str, str]:
    """The columns in which an empty cell means that there is none, each with the input that it gives."""
    stand_ins = {stand_in.column.name: stand_in.target for stand_in in schema.stand_ins}
    targets = {name: name for name in NONE_IF_EMPTY} | stand_ins
    return {name: target for name, target in targets.items() if target in NONE_IF_EMPTY}


def review_empty_cells(
    schema: Schema, headers: dict[str, str], cells: pd.DataFrame, caveats: Caveats
) -> None:
    """For a file in which an empty cell may be an error."""
    for name, header in headers.items():
        if schema.by_name[name] not in PROVENANCE and not schema.is_optional_result(name):
            doubt = about_column(
                header, "is empty, which in an xlsb file may be an error, so save the file as xlsx"
            )
            add(caveats.doubts, doubt, cells[header] == "")
            add(caveats.incomplete, doubt, (cells[header] == "") & (name in none_if_empty(schema)))


def review(
    schema: Schema, headers: dict[str, str], numerals: Numerals, values: pd.DataFrame, caveats: Caveats
) -> None:
    """`headers` are by the name that each stands for."""
    targets = none_if_empty(schema)
    for name, header in headers.items():
        if (
            name not in targets
            or targets[name] not in values
            or not (lacking := values[targets[name]].isna()).any()
        ):
            continue
        text = numerals.cells[header].astype(str).fillna("").str.strip().str.lower()
        unknown = about_column(header, "does not say how much there is, so none is counted")
        for notes in (caveats.doubts, caveats.incomplete):
            add(notes, unknown, lacking & text.isin(numbers.UNKNOWN))
        if header != name and _written_once(text == "", numerals[header].values):
            add(
                caveats.doubts,
                about_column(
                    header, "is empty under a value that may hold for this row too, so none is counted"
                ),
                lacking & (text == ""),
            )

    steel = [headers[name] for name in STEEL if headers.get(name, name) != name]
    if steel and "id" in headers and (named := values["id"] == values["id"].shift()).any():
        others = numerals.cells[[header for header in headers.values() if header not in steel]]
        differs = (numerals.cells[steel] != numerals.cells[steel].shift()).any(axis=1)
        again = named & (others == others.shift()).all(axis=1) & (differs | ("bars" in headers))
        if "bars" in headers and again.any():
            raise InputError(
                f"row {again.idxmax()}, column {headers['bars']}: one beam has several rows of bars; "
                "write its layers in one cell, as in 3T20 + 2T16, or give each row a name of its own"
            )
        halves = about_column(steel[0], "has several rows for one beam, which may be its layers of bars")
        for notes in (caveats.doubts, caveats.incomplete):
            add(notes, halves, again | again.shift(-1, fill_value=False))
