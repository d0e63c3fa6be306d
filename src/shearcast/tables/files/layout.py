"""Finding a table among cells: its header of one or more rows, and the rows that are not data."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from itertools import islice, pairwise, zip_longest
from typing import Any, NamedTuple

import pandas as pd

from shearcast.core.errors import InputError
from shearcast.tables.columns import names
from shearcast.tables.columns.numbers import MISSING, stripped
from shearcast.tables.columns.remarks import in_english
from shearcast.tables.columns.vocabulary import lexicon
from shearcast.tables.files.limits import MAX_COLUMNS
from shearcast.tables.schema import plain_header

MOST_HEADER_ROWS = 4
HEADING = "heading"
"""The column that is added to hold the headings which stand between blocks of rows."""
UNNAMED = ("Unnamed: 0", "column_1", "")
"""What pandas, and this reader, call a first column that has no header."""
NUMBER = "[<>~\u2248+\u2212-]? *[.,]?[0-9]"
SUMMARY = (
    r"(?i)(value )?(total|sum|mean|average|avg|median|min(imum)?|max(imum)?|c\.?o\.?v|s\.?d|std"
    r"|st(d|andard)?\.? ?dev\w*|coeff?(\.|icient)? of var\w*|variance|count)\.?( ?\(%\)| values?| of .*)?[.:]?"
)
HEADING_TEXT = r"(?is)[^#*].*(\w\W*\s\W*\w|(19|20)\d\d).*"


class Layout(NamedTuple):
    cells: pd.DataFrame
    remarks: list[str]
    asides: tuple[tuple[int, str], ...] = ()
    """The footnotes, each with its row."""


def as_lines(rows: pd.DataFrame) -> tuple[tuple[int, str], ...]:
    texts = (" ".join(filter(None, row)) for row in rows.iloc[:100].to_numpy().tolist())
    return tuple((row, text) for row, text in zip(rows.index, texts, strict=False) if text)


def _has_number(row: Sequence[str]) -> bool:
    """A wide header may have a few names such as "28-day"."""
    numeric = [cell for cell in row if re.match(NUMBER, cell) and not names.is_unit(cell)]
    return 5 * len(numeric) > sum(map(bool, row)) or not all(
        re.search("[a-z]{3}", cell.lower()) for cell in numeric
    )


def _is_header_row(row: Sequence[str]) -> bool:
    """Whether a row can be a further part of a header: it has no number, and has names or units."""
    filled = [cell for cell in row if cell.lower() not in MISSING]
    if not filled or _has_number(row) or (len(filled) == 1 and row[0]):
        return False
    return sum(names.is_unit(cell) or names.is_label(cell) for cell in filled) >= min(2, len(filled) / 2)


def find_header(rows: list[list[str]], is_known: Callable[[str], bool]) -> tuple[int, int]:
    """The most known names in any one of the rows, and the position of the first row of that header."""
    rows = [[cell.strip() for cell in row[:MAX_COLUMNS]] for row in rows]
    counts = [sum(map(is_known, filter(None, set(row)))) for row in rows] or [0]
    first = best = counts.index(max(counts))
    margin = next((at for at, cell in enumerate(rows[best]) if cell), 0) if rows else 0
    while first > max(best - MOST_HEADER_ROWS + 2, 0):
        above = rows[first - 1]
        is_title = sum(map(bool, above)) == 1 and any(above[: margin + 1])
        if is_title or not any(above) or _has_number(above):
            break
        first -= 1
    return max(counts), first


def _inputs(cells: Iterable[str]) -> set[str]:
    senses = (names.read(cell).senses for cell in cells if any(map(str.isalpha, cell)))
    return {sense.term for sense, *_ in filter(None, senses) if "." not in sense.term}


def names_downwards(rows: list[list[str]], is_known: Callable[[str], bool]) -> int:
    """How many inputs one of the first columns names, if it is more like a header than any row; or else 0."""
    # A single letter is as likely a specimen's name.
    rows = [[cell if len(cell.strip()) > 1 else "" for cell in row[:MAX_COLUMNS]] for row in rows]
    columns = islice(filter(any, zip_longest(*rows, fillvalue="")), MOST_HEADER_ROWS)
    count = max(map(len, map(_inputs, columns)), default=0)
    return count if count > 2 and count > 1.5 * find_header(rows, is_known)[0] else 0


def turned(grid: pd.DataFrame) -> Layout:
    """Specimens in columns as rows, under their columns' numbers. A row of one cell is a title or a note."""
    is_aside = (grid != "").sum(axis=1) < 2
    cells = grid[~is_aside].T.set_axis(grid.columns + 1).set_axis(range(sum(~is_aside)), axis=1)
    is_header = cells.apply(lambda row: _is_header_row(row.tolist()[1:]), axis=1)
    # What stands left of the header is a numbering of its rows.
    cells, is_header = cells.loc[is_header.idxmax() :].copy(), is_header.loc[is_header.idxmax() :]
    corner, specimens = cells[0][is_header], cells[0][~is_header & (cells[0] != "")]
    if _inputs(corner) == {"id"} or (
        not _inputs(corner) and specimens.is_unique and not _has_number(list(specimens))
    ):
        cells.loc[is_header, 0] = ["Specimen", *[""] * len(corner)][: len(corner)]
    remark = "the specimens stand in columns, so the table was turned; row 2 means column B, and so on"
    return Layout(pd.concat([cells[is_header], cells[~is_header]]), [remark], as_lines(grid[is_aside]))


def _spread(row: list[str], below: list[str]) -> list[str]:
    """A group's label for the columns to its right, where a merge was lost or never made."""
    if any(left and left == right for left, right in pairwise(row)):
        return row
    spread, label = [], ""
    for cell, name in zip(row, below, strict=True):
        label = (cell or label) if name else ""
        spread.append(cell or label)
    return spread


def _joined(parts: Sequence[str], unit: str) -> str:
    """Labels and a name as one header, with its unit once, at the end."""
    if len(parts) == 1 and (names.unit_of(parts[0]) or not unit):
        return parts[0]
    text = ": ".join(" ".join(names.without_unit(part).split()) for part in dict.fromkeys(parts))
    return f"{text} ({unit.strip('()[]')})" if unit and not names.read(text).unit else text


def _name(own: list[str], spread: list[str], unit: str, of_forces: bool, telling_apart: bool) -> str:
    """One header from a column's cells. A label is left out unless it adds to what the name means."""
    if not spread:
        return ""
    # "Stresses (MPa)" over "fy" gives its unit.
    unit = unit or next((found for part in spread[::-1] if (found := names.unit_of(part))), "")
    *labels, name = own or spread
    if telling_apart:
        return _joined(spread, unit)
    # Hogging over Mu gives its sign, and Values over Station says nothing.
    telling = [part for part in spread[:-1] if not lexicon().fillers.issuperset(names.words_of(part))]
    header = _joined([*telling, name], unit)
    if of_forces and any("." not in sense.term for sense in names.read(header, "station").senses):
        return header
    telling = [part for part in spread[:-1] if names.has_owner(part) or names.is_known(part)]
    for start in range(len(telling)):
        if names.is_known(header := _joined([*telling[start:], name], unit)):
            return header
    if names.is_known(_joined([name], unit)):
        return _joined([*filter(names.has_owner, labels), name], unit)
    if labels and len(name) <= 4 and names.is_known(header := _joined(labels[-1:], unit)):
        # A name over a code of the table's own, such as X1.
        return header
    return _joined([*labels[-1:], name], unit)


def _compose(rows: list[list[str]], of_forces: bool) -> list[str]:
    """Each column's header, from the one or more rows that make it up."""
    if len(rows) == 1:
        return rows[0]
    is_units = [
        at > 0 and 2 * sum(map(names.is_unit, row)) > sum(cell.lower() not in MISSING for cell in row)
        for at, row in enumerate(rows)
    ]
    labels = [row for row, units in zip(rows, is_units, strict=True) if not units]
    spread = [_spread(row, labels[-1]) for row in labels[:-1]] + labels[-1:]
    columns = []
    for at in range(len(rows[0])):
        cells = [(row[at], units) for row, units in zip(rows, is_units, strict=True)]
        unit = next((cell for cell, units in cells[:0:-1] if names.is_unit(cell, units)), "")
        own, wide = (
            [row[at] for row in each if row[at].lower() not in MISSING and row[at] != unit]
            for each in (labels, spread)
        )
        # Something in a row of units that is no unit that we know must not be lost.
        odd = [cell for cell, units in cells if units and cell not in (unit, *own) and plain_header(cell)]
        columns.append(
            (own + odd * (not own), wide + odd * (not own), unit or "".join(odd[:1] if own else []))
        )
    short = [_name(*column, of_forces, telling_apart=False) for column in columns]
    twice = {name for name, count in Counter(short).items() if count > 1}
    return [_name(*column, of_forces, name in twice) for column, name in zip(columns, short, strict=True)]


def distinct(headers: list[str]) -> list[str]:
    counts = (headers[:place].count(header) + 1 for place, header in enumerate(headers))
    return [
        f"{header} #{count}" if count > 1 else header for header, count in zip(headers, counts, strict=True)
    ]


def _without_numbers(body: pd.DataFrame) -> pd.DataFrame:
    """The few rows in which no cell is a number."""
    rows = body.index
    for position in body.columns[::-1]:
        if len(rows):
            cells = body[position] if len(rows) == len(body) else body[position].loc[rows]
            rows = rows[~cells.str.match(NUMBER) | (cells == "1/s")]
    return body.loc[rows]


def _repeated_headers(wordy: pd.DataFrame, header: list[list[str]], last_data: int, name: str) -> list[int]:
    """The rows that repeat the header. Under another header, the same column would hold something else."""
    first = [list(map(plain_header, row)) for row in header]
    repeats = []
    for number, row in zip(wordy.index, wordy.to_numpy().tolist(), strict=True):
        plain = list(map(plain_header, row))
        if any(plain[1:] == each[1:] and (any(each[1:]) or plain == each) for each in first):
            repeats.append(number)
        elif number < last_data and sum(names.is_unit(cell) or names.is_known(cell) for cell in set(row)) > 2:
            raise InputError(
                f"{name}, row {number}: a second header that differs from the first; "
                "make them the same, or put each table on a sheet of its own"
            )
    return repeats


def _rows_named(rows: pd.Index, what: str) -> list[str]:
    more = [f"and so were {len(rows) - 5} more rows, up to row {rows[-1]}"] if len(rows) > 5 else []
    return [f"row {row} was taken for {what}" for row in rows[:5]] + more


def _rows(cells: pd.DataFrame, kept: Any) -> pd.DataFrame:
    """A long table that loses no row is not copied."""
    return cells if kept.all() else cells[kept]


def under_header(grid: pd.DataFrame, name: str, delimiter: str, of_forces: bool = False) -> Layout:
    """Name the columns after the header with which `grid` begins, and drop what surrounds the data.

    In a table `of_forces`, a row that starts with a word such as Max is data, unless it lacks what all others have.
    """
    grid = grid.fillna("").apply(lambda column: stripped(column, "\ufeff\u200b"))
    filled = grid != ""
    grid = _rows(grid, filled.any(axis=1)).loc[:, filled.any()]
    if len(grid) < 2:
        raise InputError(f"{name}: there are no rows under a header")
    header, *following = grid.iloc[:MOST_HEADER_ROWS].to_numpy().tolist()
    rows = [header]
    for row in following:
        if row == header or not _is_header_row(row):
            break
        rows.append(row)
    headers, body = pd.Series(_compose(rows, of_forces), grid.columns), grid.iloc[len(rows) :]
    if len(body) and body.iloc[0].str.strip("()[]").tolist() == [str(at + 1) for at in range(body.shape[1])]:
        body = body.iloc[1:]

    wordy = _without_numbers(body)
    last_data = body.index.difference(wordy.index).max()
    body = _rows(body, ~body.index.isin(_repeated_headers(wordy, rows, last_data, name)))
    filled = body != ""
    first = body.iloc[:, 0]
    words = first.mask(first.str.contains(r"\d"), "")
    is_summary = first.str.fullmatch(SUMMARY) | in_english(words).str.fullmatch(SUMMARY)
    is_data = (filled.sum(axis=1) > 1) & ~is_summary
    if of_forces and is_summary.any():
        is_whole = filled.loc[:, filled[is_data].all() & is_data.any()].all(axis=1) & (filled.sum(axis=1) > 1)
        is_summary, is_data = is_summary & ~is_whole, is_data | is_whole
    if not is_data.any():
        raise InputError(f"{name}: there are no rows of data; columns part at commas, semicolons or tabs")
    footnotes = body.index > is_data[is_data].index[-1]
    is_stray = ~is_data & ~filled.loc[:, headers != ""].any(axis=1)
    is_aside = footnotes | is_summary | is_stray | first.str.startswith("#") & ~is_data
    headings = first[~is_data & ~is_aside]
    headings = headings[headings.str.fullmatch(HEADING_TEXT)]
    remarks = _rows_named(body.index[is_aside], "a note or total and left out")
    remarks += _rows_named(headings.index, "a heading of the rows under it")
    asides = as_lines(body[is_aside & ~is_summary])
    kept_rows = ~is_aside & ~body.index.isin(headings.index)
    body, filled = _rows(body, kept_rows), filled[kept_rows]

    beyond = filled.loc[:, headers.index > headers[headers != ""].index.max()].any(axis=1)
    if delimiter and beyond.any():
        raise InputError(
            f"{name}, row {beyond.idxmax()}: more cells than the header has; "
            f"put quotes round any cell that holds {delimiter!r}"
        )
    kept = (headers != "") | filled.any()
    labels = [text or f"column_{number + 1}" for number, text in headers[kept].items()]
    cells = body.loc[:, kept]
    if len(headings):
        labels.append(HEADING)
        cells = cells.assign(**{HEADING: headings.reindex(body.index, method="ffill").fillna("")})
    return Layout(cells.set_axis(distinct(labels), axis=1), remarks, asides)
