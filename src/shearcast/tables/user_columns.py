"""Columns of the user's own, which Shearcast reads only for a model that takes them."""

import difflib
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any, Literal

import pandas as pd

from shearcast.core.errors import InputError, shortened
from shearcast.members.beams import USER
from shearcast.tables.columns import names, numbers
from shearcast.tables.columns.numerals import Numerals, holds_numbers
from shearcast.tables.files.reader import Reading
from shearcast.tables.schema import plain_header
from shearcast.tables.stand_ins.filling import Caveats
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


def read_as(table: Table, header: str) -> tuple[str, float]:
    """Shearcast's name for a column, and the size of the column's unit in that name's."""
    read = ((name, factor) for name, (given, factor) in table.headers.items() if given == header)
    return next(read, ("", 1.0))


def column_meant(header: str, names: Iterable[str]) -> str | None:
    """Which of the models' columns stands under this header."""
    return next(
        (name for name in names if name == header or plain_header(name) == plain_header(header) != ""), None
    )


def header_in(table: Table, header: str) -> str | None:
    """A model knows its column by the whole header, since the same name with another unit holds other numbers."""
    if header in table.shown:
        return header
    alike = [other for other in table.shown if column_meant(other, [header])]
    return alike[0] if len(alike) == 1 else None


def _is_given(table: Table, name: str) -> bool:
    """A model may take a column of the schema for which Shearcast has no variable, such as fibre_type."""
    return name in table.values and table.values[name].notna().any()


def _numerals(table: Table, header: str) -> Numerals:
    units = {header: names.read(header).unit}
    return Numerals(table.shown[[header]], units, table.decimal, table.sheet.delimiter)


def holds(table: Table, header: str) -> Holds:
    """What most of the column's cells are. `header` may be a name of the table's schema too."""
    if header in table.headers and header in table.values:
        return "numbers" if table.values[header].dtype == float else "categories"
    cells = table.shown[header].astype(str).fillna("")
    has_only_words = cells.str.contains("(?i)[a-z]").any() and not cells.str.contains("[0-9]").any()
    return "categories" if has_only_words or _numerals(table, header).is_text(header) else "numbers"


def categories(cells: pd.Series) -> pd.Series:
    """Text that is the same however it was typed, and NaN for a gap. "NA" stays: it may be natural aggregate."""
    text = cells.astype(str).fillna("").str.normalize("NFKC").str.casefold()
    text = text.str.replace(r"\s+|(?<=[a-z])[-_](?=[a-z])", " ", regex=True).str.strip().str.rstrip(".")
    return text.str.replace(r"^(-?\d+)\.0+$", r"\1", regex=True).mask(text.isin(("", *numbers.UNKNOWN)))


def _read(table: Table, header: str, kind: Holds) -> tuple[pd.Series, pd.DataFrame]:
    """The column's values, and its problems."""
    if list(table.shown.columns).count(header) > 1:
        raise InputError(f"{table.sheet.name}: two columns are called {header}; rename or remove one")
    cells = table.shown[header]
    if kind == "categories":
        return categories(cells), table.problems.iloc[:0]
    numerals = _numerals(table, header)
    read = numerals[header]
    # A model could not know the unit, so it would take 2 in for 2 mm.
    is_unnamed = numerals.units[header] not in (names.read(header).unit, "pct")
    has_unit = read.values.notna() & cells.astype(str).str.contains(r"[^\d\s.,]\d?\s*$") & is_unnamed
    infinite = read.values.abs() == float("inf")
    is_dash = cells.astype(str).str.fullmatch(" *[-\u2013\u2014]+ *")
    causes = {
        "may mean none or unknown; write 0, or leave the cell empty": is_dash & ~(read.values == 0).any(),
        "is not a number": read.unreadable | infinite,
        "may have a decimal mark or group thousands; give --decimal": read.ambiguous,
        "has a unit, which belongs in the header": has_unit,
    }
    problems = [
        (row, header, f"{shortened(str(cell))!r} {cause}")
        for cause, rows in causes.items()
        for row, cell in cells[rows].items()
    ]
    return read.values.mask(infinite), pd.DataFrame(problems, columns=table.problems.columns)


def _is_plain(cells: pd.Series, values: pd.Series) -> bool:
    """Whether these cells of text say no more than their numbers, so that the results can show those."""
    if holds_numbers(cells):
        return False
    text = cells.astype(str).fillna("")
    return bool(((text == "") | (values.notna() & text.str.fullmatch(r"[-+\d.,eE]+"))).all())


def _counting(table: Table, headers: Mapping[str, str]) -> Table:
    """`headers` are by the names under which a model knows them."""
    return replace(
        table,
        caveats=table.caveats.without(headers.values()),
        meanings={**{header: name for name, header in headers.items()}, **table.meanings},
        user_headers={**table.user_headers, **headers},
        first_caveats=table.first_caveats if table.user_headers else table.caveats,
    )


def with_user_columns(table: Table, wanted: Mapping[str, Holds], asker: str = "the model") -> Table:
    """The table with these columns among its values, and with nothing said against them any more.

    A column that the table lacks is an `InputError`, and a cell that is no number is a fault of its row.
    """
    values, problems, headers, lacking = {}, [], {}, []
    for name, kind in wanted.items():
        if USER + name in table.values:
            continue
        if _is_given(table, name):
            cells = table.values[name]
            values[USER + name] = categories(cells) if kind == "categories" else cells
        elif header := header_in(table, name):
            values[USER + name], faults = _read(table, header, kind)
            problems += [faults] if len(faults) else []
            headers[name] = header
            if kind == "numbers" and _is_plain(table.shown[header], values[USER + name]):
                table = replace(table, shown=table.shown.assign(**{header: values[USER + name]}))
        else:
            lacking.append(name)
    if lacking:
        more = f", and also {', '.join(map(repr, lacking[1:]))}" if lacking[1:] else ""
        close = difflib.get_close_matches(lacking[0], table.unread, 1, 0.75)
        hint = f". If {close[0]!r} holds it, give it that header and that unit" if close else ""
        raise InputError(
            f"{table.sheet.name}: {asker} needs the column {lacking[0]!r}, which is not there{more}{hint}"
        )
    if not values:
        return table
    return replace(_counting(table, headers).with_problems(*problems), values=table.values.assign(**values))


def columns_of(*models: Any) -> dict[str, Holds]:
    """The columns of the user's own that any of these models takes."""
    wanted: dict[str, Holds] = {}
    for model in models:
        for name, kind in getattr(model, "user_columns", {}).items():
            if wanted.setdefault(name, kind) != kind:
                raise InputError(
                    f"{model.name} takes the column {name!r} as {kind}, and another of the models takes it as "
                    f"{wanted[name]}; use them one at a time"
                )
    return wanted


def for_models(table: Table, models: Sequence[Any]) -> Table:
    """`with_user_columns`, for all that these models take. Nor does a model doubt the column that it predicts."""
    wanted = columns_of(*models)
    for model in models:
        if (is_of_beams := getattr(model, "is_of_beams", True)) != ("d_mm" in table.values):
            its, these = ("beams", "mixes") if is_of_beams else ("mixes", "beams")
            raise InputError(
                f"{table.sheet.name}: this is a table of {these}, and {model.name} is a model of {its}"
            )
        if names := columns_of(model):
            table = with_user_columns(table, {name: wanted[name] for name in names}, model.name)
        if (target := getattr(model, "other_target", None)) and (
            header := header_in(table, target)
        ) in table.unread:
            table = _counting(table, {target: str(header)})
    return table


def caveats_of(model: Any, table: Table) -> Caveats:
    """What holds for this model besides the table's `caveats`: all that is said against other models' columns."""
    counted = {
        table.user_headers.get(name) for name in (*columns_of(model), getattr(model, "other_target", ""))
    }
    return table.first_caveats.against(set(table.user_headers.values()) - counted)
