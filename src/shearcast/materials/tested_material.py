"""A result of `bending` as the material of beams."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import TypeAlias

import numpy as np
import pandas as pd

from shearcast.core.errors import InputError
from shearcast.core.log import log
from shearcast.materials.bending_tests import CHARACTERISTIC, FEWEST, FIFTH, MEAN, STATED, end_of
from shearcast.members.units import split_unit
from shearcast.prisms.frames import least_modulus
from shearcast.prisms.inverse import LOOSE, NAMES
from shearcast.prisms.strengths import OPENINGS
from shearcast.tables.beam_schema import BEAM
from shearcast.tables.columns.numerals import Numerals
from shearcast.tables.files.reader import Sheet, read_sheet
from shearcast.tables.schema import plain_header
from shearcast.tables.table import Table, frame_sheet

MaterialSource: TypeAlias = pd.DataFrame | str | Path
LAW = ("Ec_MPa", "ft_cr_MPa", "ft_loc_MPa", "eps_t_loc")
PASSED_ON = (*LAW, "fR1_MPa", "fR3_MPa")
ROUNDING = 1e-4
"""A share by which a value may have changed in a file."""


@dataclass(frozen=True)
class Material:
    cells: dict[str, float]
    spread: float
    """The deviation of the tensile strength's logarithm."""
    opening: float | None = None
    """Of the crack, at which it carries nothing; None unless the curves fix it."""


def _numbers(rows: pd.DataFrame) -> pd.DataFrame:
    """The values of the law and the upper ends of their intervals, with NaN for any that the rows lack."""
    columns = [*NAMES, *(end_of(name, "hi") for name in NAMES), "ft_flexural_MPa", STATED]
    return rows.reindex(columns=columns).astype(float)


def _unfixed(specimens: pd.DataFrame) -> list[str]:
    """The values that any specimen's curve leaves open."""
    is_loose = {
        name: specimens[end_of(name, "hi")] / specimens[name] > LOOSE * (1 - ROUNDING) for name in NAMES
    }
    return [name for name in NAMES if is_loose[name].any()]


def _refuse_a_frame(specimens: pd.DataFrame, name: str) -> None:
    """A result that was stored by an earlier version has a law even if the machine's travel is in it."""
    least = specimens["ft_flexural_MPa"].map(least_modulus) * (1 - ROUNDING)
    if ((specimens["Ec_MPa"] < least) & specimens[STATED].isna()).any():
        raise InputError(
            f"{name}: the modulus is so low that the deflection may include the machine's, which raises the "
            "tensile strength; run `shearcast bending` again with --set Ec_MPa="
        )


def _is_whole(table: pd.DataFrame, specimens: pd.DataFrame) -> bool:
    """Whether the table still has every specimen that its series was worked out from, each with its intervals."""
    if specimens.empty or specimens[[*LAW, *(end_of(name, "hi") for name in LAW)]].isna().any(axis=None):
        return False
    if len(specimens) == len(table):
        return True
    means = _numbers(table[table["id"] == MEAN])["ft_loc_MPa"]
    return bool(np.isclose(means, specimens["ft_loc_MPa"].mean(), rtol=ROUNDING).any())


def _chosen_row(table: pd.DataFrame, name: str, design: bool) -> pd.Series:
    wanted = table[table["id"] == (CHARACTERISTIC if design else MEAN)]
    if design and wanted.empty:
        raise InputError(
            f"{name}: a design check needs characteristic values, and those need {FEWEST} specimens"
        )
    if wanted.empty and len(table) > 1:
        raise InputError(f"{name}: there are several rows, and none is called {MEAN}")
    return (table if wanted.empty else wanted).iloc[0]


def _why_no_strength(table: pd.DataFrame, row: pd.Series) -> str:
    """Without this refusal, a beam would get a strength that is estimated from its fibres."""
    strengths = table.filter(["ft_loc_MPa", "fR1_MPa", "fR3_MPa"])
    lacking = table["id"][strengths.isna().any(axis=1) & ~table["id"].isin([MEAN, CHARACTERISTIC])]
    return (
        f"the tensile strength of {', '.join(map(str, lacking)) or row['id']} is withheld or empty, "
        "so there is no material; the notes in that row say why"
    )


def is_bending_result(sheet: Sheet) -> bool:
    return not {"opening_mm", "fl_mpa", "f_peak_mpa"}.isdisjoint(map(plain_header, sheet.meanings))


def _result_in(sheet: Sheet) -> pd.DataFrame:
    """Under our own headers and as numbers, however a spreadsheet has saved it."""
    names = [
        *NAMES,
        *(end_of(name, "hi") for name in NAMES),
        *OPENINGS,
        "ft_flexural_MPa",
        "f_peak_MPa",
        STATED,
    ]
    ours = {plain_header(name): name for name in ("id", "notes", *names)}
    cells = sheet.cells.set_axis(
        [ours.get(plain_header(header), header) for header in sheet.meanings], axis=1
    )
    if cells.columns.has_duplicates:
        raise InputError(
            f"{sheet.name}: two columns are called {cells.columns[cells.columns.duplicated()][0]}"
        )
    units = {name: split_unit(name)[1].lower() for name in names if name in cells}
    numerals = Numerals(cells, units, sheet.reading.decimal, sheet.delimiter)
    for name in units:
        if (wrong := numerals[name].unreadable | numerals[name].ambiguous).any():
            raise InputError(f"{sheet.name}, row {wrong.idxmax()}, column {name}: this is not a number")
    return cells.filter(["id", "notes"]).assign(**{name: numerals[name].values for name in units})


def read_material(source: MaterialSource | Sheet, design: bool = False) -> Material:
    """From what `bending` gave: the mean, or at design level the characteristic values."""
    if isinstance(source, pd.DataFrame):
        source = frame_sheet(source, "the material")
    sheet = source if isinstance(source, Sheet) else read_sheet(Path(source), BEAM)
    name, table = sheet.name, _result_in(sheet)
    if "f_peak_MPa" in table:
        raise InputError(
            f"{name}: these notched prisms are not EN 14651's, so no model or code can take their stresses"
        )
    if table.empty or {"ft_loc_MPa", "fR3_MPa"}.isdisjoint(table.columns) or "id" not in table:
        raise InputError(
            f"{name}: this is no result of `shearcast bending`, which has id, and ft_loc_MPa or fR3_MPa"
        )
    row = _chosen_row(table, name, design)
    values = pd.to_numeric(row, errors="coerce").dropna()
    if not {"ft_loc_MPa", "fR3_MPa"} & set(values.index) or ("fR1_MPa" in table and "fR1_MPa" not in values):
        raise InputError(f"{name}: {_why_no_strength(table, row)}")
    specimens = _numbers(table[~table["id"].isin([MEAN, CHARACTERISTIC])])
    _refuse_a_frame(specimens, name)
    has_notes = pd.notna(row.get("notes")) and bool(str(row["notes"]).strip())
    if has_notes and "ft_loc_MPa" in values and not _is_whole(table, specimens):
        raise InputError(
            f"{name}: the row {row['id']} has notes, and rows or columns are missing that show which of its values "
            "the curves fix. Give the whole result of `shearcast bending`; or delete the values in doubt, and the notes"
        )
    doubted = _unfixed(specimens if len(specimens) else _numbers(table))
    if "ft_loc_MPa" in doubted:
        raise InputError(f"{name}: the curves do not fix the tensile strength")
    if unused := [column for column in doubted if column in PASSED_ON]:
        log.warning("%s: the curves do not fix %s, so that is not used", name, ", ".join(unused))
    cells = {
        column: float(values[column]) for column in PASSED_ON if column in values and column not in doubted
    }
    for column in BEAM.columns:
        if column.name in cells and not column.low <= values[column.name] <= column.high:
            cause = "; it is the characteristic value, which is low when a few specimens scatter widely"
            raise InputError(
                f"{name}: {column.name} of {values[column.name]:.3g} is outside the plausible {column.low:g} to "
                f"{column.high:g}{cause * bool(design and values[column.name] < column.low)}"
            )
    spread = np.log(values.get("ft_loc_hi_MPa", np.nan) / values.get("ft_loc_MPa", np.nan)) / FIFTH
    opening = None if "opening_mm" in doubted else values.get("opening_mm")
    return Material(cells, float(np.nan_to_num(spread)), opening)


def with_material(table: Table, source: MaterialSource | None, design: bool = False) -> Table:
    """Each row of a table of beams gets the material, and shows it among its columns."""
    if source is None:
        return table
    material = read_material(source, design)
    if twice := [name for name in material.cells if table.values[name].notna().any()]:
        raise InputError(
            f"{table.sheet.name} gives {twice[0]}, and so does the material; keep one of the two"
        )
    values = table.values.assign(**material.cells, ft_spread=material.spread * (not design))
    return replace(table, values=values, shown=table.shown.assign(**material.cells))
