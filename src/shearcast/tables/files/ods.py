"""OpenDocument spreadsheets, read as a stream: a row or cell can say that it repeats a million times.

Calamine cannot take this over. python-calamine 0.11 gives an error cell as empty or as 0, a cell that shows 2% as
0.02, and no merges. It cuts a sheet off at 1,048,576 rows without a word, and it expands repeats before their number
can be checked, so that a file of 1 kB takes gigabytes or aborts the process.
"""

import re
import zipfile
from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple
from xml.parsers import expat

from shearcast.tables.files import limits
from shearcast.tables.files.page import NOT_CALCULATED, Cell, Merge, Page, cell_text, from_cells, percent_text

CONTENT = "content.xml"
CELLS = ("table:table-cell", "table:covered-table-cell")
COMMENT = ("office:annotation", "dc:", "meta:")
"""A comment, and within it its author and date."""
SPACES = {"text:s": " ", "text:tab": "\t", "text:line-break": "\n"}
ERROR = re.compile(r"#\w|Err:\d")


class _Finished(Exception):
    """The sheet that was asked for has been read."""


class _Sheet(NamedTuple):
    rows: list[tuple[range, dict[int, str]]]
    """The numbers of the rows that repeat a line, and its text by column."""
    merges: list[Merge]
    comments: list[tuple[int, str]]

    def cells(self) -> Iterator[Cell]:
        for numbers, line in self.rows:
            yield from ((row, column, text) for row in numbers for column, text in line.items())


class _Reader:
    """Collects the sheet `title`; or, with no title, the first `rows` of every sheet."""

    def __init__(self, place: str, title: str | None, rows: int | None) -> None:
        self.hidden, self.hidden_styles, self.style = list[str](), set[str](), ""
        self.place, self.wanted, self.most_rows = place, title, rows
        self.sheets: dict[str, _Sheet] = {}
        self.title: str | None = None
        self.row = self.repeats = self.column = self.rows_held = self.in_comment = 0
        self.cell: dict[str, str] | None = None
        self.line: dict[int, str] = {}
        self.text: list[str] = []

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "style:style":
            self.style = attributes.get("style:name", "")
        elif attributes.get("table:display") == "false" and tag == "style:table-properties":
            self.hidden_styles.add(self.style)
        elif tag == "table:table" and attributes.get("table:style-name") in self.hidden_styles:
            self.hidden.append(attributes.get("table:name", ""))
        if tag == "table:table":
            title = attributes.get("table:name", "")
            self.title, self.row, self.rows_held = title if self.wanted in (None, title) else None, 1, 0
            self.sheets[title] = _Sheet([], [], [])
        elif self.title is None:
            return
        elif tag == "table:table-row":
            self.line, self.column = {}, 0
            self.repeats = int(attributes.get("table:number-rows-repeated", 1))
        elif tag in CELLS:
            self.cell, self.text = attributes, []
        elif tag.startswith(COMMENT):
            self.in_comment += 1
        elif tag == "text:p" and self.text:
            self.characters("\n")
        elif tag in SPACES:
            self.characters(SPACES[tag] * min(int(attributes.get("text:c", 1)), limits.MAX_CELL_LENGTH + 1))

    def characters(self, text: str) -> None:
        if self.cell is not None and not self.in_comment:
            self.text.append(text)
        elif self.in_comment == 1 and self.title is not None:
            self.sheets[self.title].comments.append((self.row, text))

    def end(self, tag: str) -> None:
        if self.title is None:
            return
        if tag in CELLS and self.cell is not None:
            self._end_cell(self.cell, self.sheets[self.title].merges)
        elif tag.startswith(COMMENT):
            self.in_comment -= 1
        elif tag == "table:table-row":
            self._end_row(self.sheets[self.title])
        elif tag == "table:table" and self.wanted is not None:
            raise _Finished

    def _end_cell(self, cell: dict[str, str], merges: list[Merge]) -> None:
        repeats, self.cell = int(cell.get("table:number-columns-repeated", 1)), None
        if text := _shown(cell, "".join(self.text).strip()):
            if self.most_rows is None:
                limits.check(self.place, len(self.line) + repeats, limits.MAX_COLUMNS, "columns")
            room = min(repeats, limits.MAX_COLUMNS - len(self.line))
            self.line |= dict.fromkeys(range(self.column, self.column + room), text)
            down, across = (int(cell.get(f"table:number-{way}-spanned", 1)) for way in ("rows", "columns"))
            if down * across > 1:
                merges.append(Merge(self.row, self.column, self.row + down - 1, self.column + across - 1))
        self.column += repeats

    def _end_row(self, sheet: _Sheet) -> None:
        if self.line:
            count = min(self.repeats, self.most_rows or self.repeats)
            self.rows_held += count
            limits.check_shape(self.place, self.rows_held, len(self.line))
            sheet.rows.append((range(self.row, self.row + count), self.line))
        self.row += self.repeats
        if self.most_rows and self.rows_held >= self.most_rows:
            self.title = None


def _shown(cell: dict[str, str], text: str) -> str:
    kind = cell.get("office:value-type")
    # Some programs mark no error, and store it as the number 0.
    if cell.get("calcext:value-type") == "error" or (kind != "string" and ERROR.match(text)):
        return text if text.startswith("#") else f"#{text}"
    if kind in ("float", "currency", "percentage"):
        return (percent_text if kind == "percentage" else cell_text)(float(cell["office:value"]))
    return text or (NOT_CALCULATED if kind is None and "table:formula" in cell else "")


class Ods:
    def __init__(self, archive: zipfile.ZipFile, name: str, head_rows: int) -> None:
        self.archive = archive
        self.heads = self._read(reader := _Reader(name, None, head_rows))
        self.titles, self.hidden = list(self.heads), reader.hidden

    def _read(self, reader: _Reader) -> dict[str, _Sheet]:
        parser = expat.ParserCreate()
        parser.StartElementHandler, parser.EndElementHandler = reader.start, reader.end
        parser.CharacterDataHandler = reader.characters
        with self.archive.open(CONTENT) as stream, suppress(_Finished):
            parser.ParseFile(stream)
        return reader.sheets

    def cells(self, title: str) -> Iterator[Cell]:
        return self.heads[title].cells()

    def page(self, title: str, place: str) -> Page:
        sheet = self._read(_Reader(place, title, None))[title]
        return Page(from_cells(sheet.cells(), place), sheet.merges, comments=sheet.comments)
