"""A sheet checked against its schema: values in the table's own units, and every problem by row."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow
from pandas.api.types import is_bool_dtype, is_numeric_dtype

from shearcast.errors import InputError
from shearcast.tables import numbers
from shearcast.tables.beam_schema import BEAM
from shearcast.tables.mixes import MIX
from shearcast.tables.reader import AS_SAVED, Reading, Sheet, read_sheet
from shearcast.tables.schema import Column, Ratio, Schema, Violation, plain_header
from shearcast.tables.units import FACTORS, split_unit


@dataclass(frozen=True)
class Table:
    sheet: Sheet
    values: pd.DataFrame
    """Every column of the schema, NaN where the sheet has nothing; indexed like the sheet."""
    shown: pd.DataFrame
    """The sheet's own columns in its own units, with numbers as numbers."""
    headers: dict[str, tuple[str, float]]
    """For each schema column that the sheet has: its header and unit factor."""
    problems: pd.DataFrame
    """Columns `row`, `column` and `cause`."""

    @property
    def sound(self) -> pd.DataFrame:
        """The values of the rows that have no problem."""
        return self.values.drop(index=self.problems["row"].unique()) if len(self.problems) else self.values

    @property
    def unread(self) -> list[str]:
        read = {header for header, _ in self.headers.values()}
        return [str(header) for header in self.sheet.cells.columns if str(header) not in read]

    def messages(self) -> Iterator[str]:
        for row, column, cause in self.problems.itertuples(index=False):
            yield f"{self.sheet.name}, row {row}, column {column}: {cause}"

    def refuse_problems(self) -> None:
        if len(self.problems):
            more = f" (and {len(self.problems) - 1} more; `shearcast check` lists them)"
            raise InputError(next(self.messages()) + (more if len(self.problems) > 1 else ""))


def read_table(path: Path, schema: Schema, reading: Reading = AS_SAVED) -> Table:
    sheet = read_sheet(path, schema, reading=reading)
    # Arrow keeps what it has freed, which for a million rows is most of a gigabyte that NumPy cannot use.
    pyarrow.default_memory_pool().release_unused()
    table = parse(sheet, schema)
    pyarrow.default_memory_pool().release_unused()
    return table


def frame_sheet(
    frame: pd.DataFrame, name: str = "the table", columns: Mapping[str, str] | None = None
) -> Sheet:
    """A data frame as a sheet whose rows count from 1."""
    return Sheet(name, frame.set_axis(range(1, len(frame) + 1)), reading=Reading(columns or {}))


def parse(sheet: Sheet, schema: Schema) -> Table:
    cells = sheet.cells.rename(columns=str)
    _check_mapping(sheet)
    headers = schema.match(list(cells.columns), sheet.meanings, sheet.name)
    typed = {
        column.name: numbers.tidy(
            cells[headers[column.name][0]], _suffix(sheet.reading.meaning(headers[column.name][0]), column)
        )
        for column in schema.readable
        if column.name in headers
        and not column.is_text
        and not _holds_numbers(cells[headers[column.name][0]])
    }
    mark = sheet.reading.decimal or numbers.decimal_mark(list(typed.values()))
    shown, values = cells.copy(deep=False), {}
    faults: list[Violation] = []
    for column in schema.readable:
        if column.name not in headers:
            absent = 0.0 if column.name in schema.none_if_absent else np.nan
            values[column.name] = pd.Series(absent, index=cells.index, dtype=str if column.is_text else float)
            continue
        header, factor = headers[column.name]
        if column.is_text:
            values[column.name] = _text(cells[header], column)
        elif column.name in typed:
            read = numbers.read_numbers(typed[column.name], mark, dot_may_group=sheet.delimiter == ";")
            failed = read.unreadable | read.ambiguous
            shown[header] = (
                read.values.astype(object).mask(failed, cells[header]) if failed.any() else read.values
            )
            values[column.name] = read.values * factor if factor != 1 else read.values
            faults.append((column.name, "{} is not a number", read.unreadable))
            either = "{} could be a decimal or thousands; drop the grouping, or give --decimal"
            faults.append((column.name, either, read.ambiguous))
        else:
            values[column.name] = cells[header].astype(float) * factor
        faults.extend(_limits(values[column.name], column))
    frame = pd.DataFrame(values, copy=False)
    for ratio in schema.ratios:
        if ratio.column.name in headers:
            faults.append(_apply(ratio, frame))
        del frame[ratio.column.name]
    for group in schema.required:
        cause = "a value is required" + (f" in one of {', '.join(group)}" if len(group) > 1 else "")
        stand_ins = [ratio.column.name for ratio in schema.ratios if ratio.target in group]
        name = next(name for name in (*group, *stand_ins) if name in headers)
        faults.append((name, cause, frame[list(group)].isna().all(axis=1)))
    # Rules compare cells with each other, which means nothing once a cell is wrong in itself.
    clean = ~np.logical_or.reduce([rows.to_numpy() for _, _, rows in faults])
    faults.extend((name, cause, rows & clean) for name, cause, rows in schema.rules(frame))
    return Table(sheet, frame, shown, headers, _listed(faults, cells, headers))


def _check_mapping(sheet: Sheet) -> None:
    used = {sheet.reading.key(str(header)) for header in sheet.cells.columns}
    for header, meaning in sheet.reading.columns.items():
        if header not in used:
            raise InputError(f"{sheet.name}: there is no column {header!r} to map")
        if meaning and not (BEAM.recognised([meaning]) or MIX.recognised([meaning])):
            raise InputError(
                f"{sheet.name}: {header} is mapped to {meaning!r}, which is no column of a beam or mix table"
            )


def _apply(ratio: Ratio, frame: pd.DataFrame) -> Violation:
    """Fill the target's gaps from the ratio. Where both are given they must agree, to the ratio's rounding."""
    implied, own = frame[ratio.column.name] * ratio.base(frame), frame[ratio.target]
    other = frame[ratio.also].fillna(0) if ratio.also else 0 * implied
    agrees = [np.isclose(implied, amount, rtol=0.05, atol=0) for amount in (own, own.fillna(0) + other)]
    clash = implied.notna() & (own.notna() | (other > 0)) & ~np.logical_or(*agrees)
    frame[ratio.target] = own.fillna(implied.where(other == 0))
    given = ratio.target + (f" and {ratio.also}" if ratio.also else "")
    return (
        ratio.column.name,
        f"{{}} does not agree with {given}; correct one, or skip this column with --column",
        clash,
    )


def _suffix(header: str, column: Column) -> str:
    """The unit as this header gives it."""
    units = FACTORS.get(split_unit(column.name)[1], {})
    return max((unit for unit in units if plain_header(header).endswith(f"_{unit}")), key=len, default="")


def _holds_numbers(cells: pd.Series) -> bool:
    return is_numeric_dtype(cells) and not is_bool_dtype(cells)


def _text(cells: pd.Series, column: Column) -> pd.Series:
    text = cells.astype(str).str.replace("\u00a0", " ").str.strip()
    if column.choices:
        text = text.str.normalize("NFKC").str.lower()
    return text.mask(text.isin(numbers.MISSING if column.choices else [""]))


def _limits(values: pd.Series, column: Column) -> Iterator[Violation]:
    if column.choices:
        unknown = values.notna() & ~values.isin(column.choices)
        yield column.name, "{} is not one of " + ", ".join(column.choices), unknown
    elif not column.is_text:
        outside = ((values < column.low) | (values > column.high)) & ~((values == 0) & column.zero)
        unit = split_unit(column.name)[1]
        span = f"{column.low:g} to {column.high:g} {unit.replace('pct', 'percent')}".strip()
        hint = "2% is written 2, not 0.02" if unit == "pct" else "check the value and its unit"
        yield column.name, f"{{}} is outside the plausible {span}; {hint}", outside


def _listed(
    faults: list[Violation], cells: pd.DataFrame, headers: dict[str, tuple[str, float]]
) -> pd.DataFrame:
    """One line per faulty cell, under the sheet's own header; `{}` in a cause becomes the cell's text."""
    lines = []
    for name, cause, rows in faults:
        if rows.any():
            header = headers.get(name, (name, 1.0))[0]
            texts = cells.loc[rows, header] if header in cells else pd.Series("", index=cells.index[rows])
            worded = {
                text: cause.replace("{}", repr(str(text)[:40]))
                for text in texts.astype(str).fillna("").unique()
            }
            lines += [(row, header, worded[text]) for row, text in texts.astype(str).fillna("").items()]
    problems = pd.DataFrame(lines, columns=["row", "column", "cause"]).drop_duplicates(["row", "column"])
    return problems.sort_values("row", kind="stable", ignore_index=True)
