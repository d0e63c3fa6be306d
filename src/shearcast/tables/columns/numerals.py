"""A sheet's columns as numbers, read once and only when asked for."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from pandas.api.types import is_bool_dtype, is_numeric_dtype

from shearcast.tables.columns import names, numbers

SAMPLE = 2000


def holds_numbers(cells: pd.Series) -> bool:
    return is_numeric_dtype(cells) and not is_bool_dtype(cells)


def _units_in(cells: pd.Series) -> dict[str, list[str]]:
    """The units that follow numbers, each with its spellings."""
    endings = (
        cells.iloc[:SAMPLE].astype(str).str.extract(r"^[+-]?[\d\s.,]*\d\s*(\D.*?)\s*$")[0].dropna().unique()
    )
    units = {ending: names.unit_named(ending) for ending in endings}
    return {unit: [ending for ending in units if units[ending] == unit] for unit in units.values() if unit}


class Numerals:
    """`units` has the columns that may be inputs, each with its header's unit. They settle the decimal mark."""

    def __init__(
        self, cells: pd.DataFrame, units: Mapping[str, str], decimal: str | None, delimiter: str
    ) -> None:
        self.cells, self.delimiter, self.dot_may_group = cells, delimiter, delimiter == ";"
        in_cells = {header: _units_in(cells[header]) for header in units if not holds_numbers(cells[header])}
        self.units, self._tidy = dict(units), {}
        for header, spellings in in_cells.items():
            unit = self.units[header] = units[header] or (min(spellings) if len(spellings) == 1 else "")
            self._tidy[header] = numbers.tidy(
                cells[header], spellings.get(unit, []) + [unit.replace("pct", "%")] * bool(unit)
            )
        self.mark = decimal or numbers.decimal_mark(list(self._tidy.values()))
        self._read: dict[str, numbers.Numbers] = {}

    def __getitem__(self, header: str) -> numbers.Numbers:
        if header not in self._read:
            cells = self.cells[header]
            if holds_numbers(cells):
                none = pd.Series(False, index=cells.index)
                self._read[header] = numbers.Numbers(cells.astype(float), none, none)
            else:
                text = self._tidy.pop(header) if header in self._tidy else numbers.tidy(cells, "")
                self._read[header] = numbers.read_numbers(text, self.mark, self.dot_may_group)
        return self._read[header]

    def amounts(self, header: str) -> pd.Series:
        """The sizes of the numbers other than 0."""
        values = self[header].values.abs()
        return values[(values > 0) & np.isfinite(values)]

    def typical(self, header: str) -> float:
        amounts = self.amounts(header)
        return float(amounts.median()) if len(amounts) else np.nan

    def is_text(self, header: str) -> bool:
        read = self[header]
        if not read.unreadable.any():
            return False
        words = ~self.cells[header][read.unreadable].astype(str).str.match("#[A-Z]", na=False)
        return bool(words.sum() > (read.values.notna() & (read.values != 0)).sum())
