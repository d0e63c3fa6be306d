"""A result of `bending` as the material of beams."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import TypeAlias

import numpy as np
import pandas as pd

from shearcast.core.errors import InputError
from shearcast.core.log import log
from shearcast.materials.bending_tests import CHARACTERISTIC, FEWEST, MEAN, end_of
from shearcast.prisms.inverse import LOOSE, SOFTEST
from shearcast.tables.beam_schema import BEAM
from shearcast.tables.files.reader import read_sheet
from shearcast.tables.table import Table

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
    opening: float = np.nan


def _numbers(rows: pd.DataFrame) -> pd.DataFrame:
    """The values of the law and the upper ends of their intervals, with NaN for any that the rows lack."""
    columns = [*LAW, *(end_of(name, "hi") for name in LAW), "ft_flexural_MPa"]
    return rows.reindex(columns=columns).apply(pd.to_numeric, errors="coerce")


def _unfixed(specimens: pd.DataFrame) -> list[str]:
    """The values that any specimen's curve leaves open."""
    unfixed = {
        name
        for name in LAW
        if (specimens[end_of(name, "hi")] / specimens[name] > LOOSE * (1 - ROUNDING)).any()
    }
    # So low a modulus means that the deflection includes the machine's, which stretches the strain too.
    if (specimens["Ec_MPa"] <= SOFTEST).any():
        unfixed |= {"Ec_MPa", "eps_t_loc"}
    return [name for name in LAW if name in unfixed]


def _is_whole(table: pd.DataFrame, specimens: pd.DataFrame) -> bool:
    """Whether the table still has every specimen that its series was worked out from, each with its intervals."""
    if specimens.empty or specimens.isna().any(axis=None):
        return False
    if len(specimens) == len(table):
        return True
    means = _numbers(table[table["id"] == MEAN])["ft_flexural_MPa"]
    return bool(np.isclose(means, specimens["ft_flexural_MPa"].mean(), rtol=ROUNDING).any())


def _chosen_row(table: pd.DataFrame, name: str, design: bool) -> pd.Series:
    wanted = table[table["id"] == (CHARACTERISTIC if design else MEAN)]
    if design and wanted.empty:
        raise InputError(
            f"{name}: a design check needs characteristic values, and those need {FEWEST} specimens"
        )
    if wanted.empty and len(table) > 1:
        raise InputError(f"{name}: there are several rows, and none is called {MEAN}")
    return (table if wanted.empty else wanted).iloc[0]


def read_material(source: MaterialSource, design: bool = False) -> Material:
    """From what `bending` gave: the mean, or at design level the characteristic values."""
    name = "the material" if isinstance(source, pd.DataFrame) else str(source)
    table = source if isinstance(source, pd.DataFrame) else read_sheet(Path(source), BEAM).cells
    if table.empty or {"ft_loc_MPa", "fR3_MPa"}.isdisjoint(table.columns) or "id" not in table:
        raise InputError(
            f"{name}: this is no result of `shearcast bending`, which has id, and ft_loc_MPa or fR3_MPa"
        )
    row = _chosen_row(table, name, design)
    values = pd.to_numeric(row, errors="coerce").dropna()
    specimens = _numbers(table[~table["id"].isin([MEAN, CHARACTERISTIC])])
    has_notes = pd.notna(row.get("notes")) and bool(str(row["notes"]).strip())
    if has_notes and "ft_loc_MPa" in values and not _is_whole(table, specimens):
        raise InputError(
            f"{name}: the row {row['id']} has notes, and rows or columns are missing that show which of its values "
            "the curves fix. Give the whole result of `shearcast bending`; or delete the values in doubt, and the notes"
        )
    if doubted := _unfixed(specimens if len(specimens) else _numbers(table)):
        log.warning("%s: the curves do not fix %s, so that is not used", name, ", ".join(doubted))
    cells = {
        column: float(values[column]) for column in PASSED_ON if column in values and column not in doubted
    }
    for column in BEAM.columns:
        if column.name in cells and not column.low <= values[column.name] <= column.high:
            raise InputError(
                f"{name}: {column.name} is outside the plausible {column.low:g} to {column.high:g}"
            )
    spread = np.log(values.get("ft_loc_hi_MPa", np.nan) / values.get("ft_loc_MPa", np.nan)) / 1.645
    return Material(cells, float(np.nan_to_num(spread)), values.get("opening_mm", np.nan))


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
