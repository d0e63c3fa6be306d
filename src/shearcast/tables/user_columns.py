"""Columns of the user's own, which Shearcast reads only for a model that takes them."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Literal

import pandas as pd

from shearcast.core.errors import InputError, shortened
from shearcast.members.beams import USER
from shearcast.tables.columns import names, numbers
from shearcast.tables.columns.numerals import Numerals
from shearcast.tables.files.reader import Reading
from shearcast.tables.schema import plain_header
from shearcast.tables.table import Table

Holds = Literal["numbers", "categories"]


def header_named(table: Table, name: str) -> str | None:
    """The header that a user means by `name`, with or without its unit, in any case and spacing."""
    headers = list(table.shown.columns)
    if name in headers:
        return name
    matching = list(Reading({name: name}).mapped(headers))
    if len(matching) > 1:
        raise InputError(f"{table.sheet.name}: {name} may be the column {' or '.join(matching)}; say which")
    return next(iter(matching), None)


def _in_table(table: Table, header: str) -> str | None:
    """A model knows its column by the whole header, since the same name with another unit holds other numbers."""
    if header in table.shown:
        return header
    alike = [other for other in table.unread if plain_header(other) == plain_header(header)]
    return alike[0] if len(alike) == 1 else None


def _numerals(table: Table, header: str) -> Numerals:
    units = {header: names.read(header).unit}
    return Numerals(table.shown[[header]], units, table.decimal, table.sheet.delimiter)


def holds(table: Table, header: str) -> Holds:
    """What most of the column's cells are. `header` may be a name of the table's schema too."""
    if header in table.headers and header in table.values:
        return "numbers" if table.values[header].dtype == float else "categories"
    return "categories" if _numerals(table, header).is_text(header) else "numbers"


def categories(cells: pd.Series) -> pd.Series:
    """Text that is the same however it was typed or saved, and NaN for an empty cell."""
    text = cells.astype(str).fillna("").str.strip().str.casefold().str.replace(r"\s+", " ", regex=True)
    return text.str.replace(r"^(-?\d+)\.0+$", r"\1", regex=True).mask(text.isin(numbers.MISSING))


def _read(table: Table, header: str, kind: Holds) -> tuple[pd.Series, pd.DataFrame]:
    """The column's values, and its problems."""
    cells = table.shown[header]
    if kind == "categories":
        return categories(cells), table.problems.iloc[:0]
    read = _numerals(table, header)[header]
    infinite = read.values.abs() == float("inf")
    causes = {
        "is not a number": read.unreadable | infinite,
        "may have a decimal mark or group thousands; give --decimal": read.ambiguous,
    }
    problems = [
        (row, header, f"{shortened(str(cell))!r} {cause}")
        for cause, rows in causes.items()
        for row, cell in cells[rows].items()
    ]
    return read.values.mask(infinite), pd.DataFrame(problems, columns=table.problems.columns)


def with_user_columns(table: Table, wanted: Mapping[str, Holds], asker: str = "the model") -> Table:
    """The table with these columns among its values, and with nothing said against them any more.

    A column that the table lacks is an `InputError`, and a cell that is no number is a fault of its row.
    """
    values, problems, headers = {}, [], {}
    for name, kind in wanted.items():
        if USER + name in table.values:
            continue
        if name in table.values and table.values[name].notna().any():
            cells = table.values[name]
            values[USER + name] = categories(cells) if kind == "categories" else cells
        elif header := _in_table(table, name):
            values[USER + name], faults = _read(table, header, kind)
            problems += [faults] if len(faults) else []
            headers[header] = table.meanings.get(header, name)
        else:
            raise InputError(f"{table.sheet.name}: {asker} needs the column {name!r}, which is not there")
    if not values:
        return table
    return replace(
        table,
        values=table.values.assign(**values),
        problems=pd.concat([table.problems, *problems]).sort_values("row", kind="stable", ignore_index=True),
        caveats=table.caveats.without(headers),
        meanings={**table.meanings, **headers},
    )
