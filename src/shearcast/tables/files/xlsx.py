"""Excel's xlsx, read cell by cell with an XML parser.

Calamine gives an error cell as a blank, hides a number's format, and takes memory for every cell up to the farthest.
"""

import posixpath
import re
import zipfile
from array import array
from collections.abc import Callable
from contextlib import suppress
from datetime import datetime, timedelta
from functools import cache, cached_property
from typing import IO
from xml.etree import ElementTree
from xml.parsers import expat

import numpy as np
import pandas as pd
import pyarrow as pa

from shearcast.tables.columns.numbers import RAISED
from shearcast.tables.files import limits
from shearcast.tables.files.page import NOT_CALCULATED, Merge, Page, as_shown, cell_text

WORKBOOK = "xl/workbook.xml"
BUILT_IN_FORMATS = {"9": "0%", "10": "0%"} | dict.fromkeys(map(str, (*range(14, 23), 45, 46, 47)), "d")
CHUNK = 100_000
RAISE = str.maketrans("0123456789", RAISED)


class _EnoughError(Exception):
    """The rows that were asked for have been read."""


@cache
def _position(letters: str) -> int:
    return sum((ord(letter) - 64) * 26**place for place, letter in enumerate(letters.upper()[::-1])) - 1


def _place(reference: str) -> tuple[int, int]:
    letters = reference.rstrip("0123456789")
    return int(reference[len(letters) :]), _position(letters)


def _refuse_entities(*declaration: object) -> None:
    raise ValueError("it declares XML entities")


class _Text:
    """Collects the strings of a part.

    A raised digit after a digit stays raised, so that it is no part of the number.
    """

    def __init__(self) -> None:
        self.strings: list[str] = []
        self.text, self.is_open, self.is_raised, self.is_reading = "", False, False, False

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        tag = tag.rpartition(":")[2]
        if tag == "t":
            self.is_open = not self.is_reading
        elif tag in ("vertAlign", "r"):
            self.is_raised = attributes.get("val") == "superscript"
        self.is_reading |= tag == "rPh"

    def characters(self, text: str) -> None:
        if self.is_open:
            self.text += text.translate(RAISE) if self.is_raised and self.text[-1:].isdigit() else text

    def taken(self) -> str:
        text, self.text, self.is_raised = self.text, "", False
        return (
            re.sub("_x(00[0-9A-F]{2})_", lambda found: chr(int(found[1], 16)), text) if "_x" in text else text
        )

    def end(self, tag: str) -> None:
        self.is_open, tag = False, tag.rpartition(":")[2]
        self.is_reading &= tag != "rPh"
        if tag == "si":
            self.strings.append(self.taken())

    def read(self, stream: IO[bytes]) -> None:
        parser = expat.ParserCreate()
        parser.buffer_text, parser.EntityDeclHandler = True, _refuse_entities
        parser.StartElementHandler, parser.EndElementHandler = self.start, self.end
        parser.CharacterDataHandler = self.characters
        with suppress(_EnoughError):
            parser.ParseFile(stream)


class _Cells(_Text):
    def __init__(
        self, shown: Callable[[dict[str, str], str], str], place: str, most_rows: int | None
    ) -> None:
        super().__init__()
        self.shown, self.place, self.most_rows = shown, place, most_rows
        self.rows, self.columns, self.chunks = array("i"), array("i"), list[pa.Array]()
        self.merges, self.hidden, self.formulas, self.results = (
            list[Merge](),
            list[int](),
            array("i"),
            set[str](),
        )
        self.row = self.column = self.count = 0
        self.cell, self.has_formula = dict[str, str](), False

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        name = tag.rpartition(":")[2] if len(tag) > 1 else tag
        if name == "c":
            self.cell, self.has_formula = attributes, False
            self.row, self.column = (
                _place(attributes["r"]) if "r" in attributes else (self.row, self.column + 1)
            )
        elif name == "v":
            self.is_open = True
        elif name == "f":
            self.has_formula = True
        elif name == "row":
            self.row, self.column, self.count = int(attributes.get("r", self.row + 1)), -1, self.count + 1
            if self.most_rows and self.count > self.most_rows:
                raise _EnoughError
            limits.check(self.place, len(self.rows), limits.MAX_CELLS, "cells")
            self.hidden += [self.row] * (attributes.get("hidden") in ("1", "true"))
        elif name == "mergeCell":
            first, _, last = attributes["ref"].partition(":")
            self.merges.append(Merge(*_place(first), *_place(last or first)))
        else:
            super().start(tag, attributes)

    def end(self, tag: str) -> None:
        self.is_open = False
        if tag != "c" and not tag.endswith(":c"):
            self.is_reading &= not tag.endswith("rPh")
            return
        held = self.taken()
        if self.has_formula:
            self.results.update([held][: 3 - len(self.results)])
        lacks_result = self.has_formula and self.cell.get("t") != "str"
        text = self.shown(self.cell, held) if held else NOT_CALCULATED * lacks_result
        if text and not (self.most_rows and self.column >= limits.MAX_COLUMNS):
            if self.has_formula:
                self.formulas.append(len(self.rows))
            self.rows.append(self.row)
            self.columns.append(self.column)
            self.strings.append(text)
            if len(self.strings) == CHUNK:
                self.chunks.append(pa.array(self.strings, pa.large_string()))
                self.strings = []

    def grid(self, uncalculated: bool) -> pd.DataFrame:
        (rows, down), (columns, across) = (
            np.unique(each, return_inverse=True) for each in (self.rows, self.columns)
        )
        limits.check_shape(self.place, len(rows), len(columns))
        count = len(self.rows)
        texts = pa.concat_arrays(
            [*self.chunks, pa.array([*self.strings, "", NOT_CALCULATED], pa.large_string())]
        )
        places, which = (
            np.full((len(columns), len(rows)), count, dtype=np.int32),
            np.arange(count, dtype=np.int32),
        )
        if uncalculated:
            which[self.formulas] = count + 1
        places[across, down] = which
        cells = {
            column: pd.array(texts.take(each), dtype="str")
            for column, each in zip(columns.tolist(), places, strict=True)
        }
        return pd.DataFrame(cells, rows.astype(int))


class Xlsx:
    def __init__(self, archive: zipfile.ZipFile, name: str) -> None:
        self.archive, self.name = archive, name
        self.entries = {
            each.filename.replace("\\", "/").lstrip("/").lower(): each for each in archive.infolist()
        }
        shared = sum(
            each.file_size
            for part, each in self.entries.items()
            if "sheets/" not in part and "media/" not in part
        )
        limits.check(name, shared, limits.MAX_UNPACKED, "bytes once unpacked")
        links = {link.get("Id"): link for link in self._xml("xl/_rels/workbook.xml.rels")}
        targets = {
            key: posixpath.normpath(posixpath.join("/xl", link.get("Target", "").replace("\\", "/")))[
                1:
            ].lower()
            for key, link in links.items()
        }
        self.others = {link.get("Type", "").rpartition("/")[2]: targets[key] for key, link in links.items()}
        book = self._xml(WORKBOOK)
        sheets = {sheet.get("name", ""): sheet for sheet in book.iterfind(".//{*}sheet")}
        parts = {
            title: targets[next((to for key, to in each.items() if key.endswith("}id")), None)]
            for title, each in sheets.items()
        }
        self.parts = {title: part for title, part in parts.items() if "chart" not in part}
        self.titles = list(self.parts)
        self.hidden = [title for title in self.titles if sheets[title].get("state", "visible") != "visible"]
        self.calculates_on_load = book.find("{*}calcPr[@fullCalcOnLoad]") is not None
        from_1904 = any(each.get("date1904") in ("1", "true") for each in book.iterfind("{*}workbookPr"))
        self.epoch = datetime(1904, 1, 1) if from_1904 else datetime(1899, 12, 30)

    def _open(self, part: str, place: str | None) -> IO[bytes]:
        if place:
            limits.check(place, self.entries[part].file_size, limits.MAX_UNPACKED, "bytes once unpacked")
        return self.archive.open(self.entries[part])

    def _xml(self, part: str) -> ElementTree.Element:
        with self._open(part, self.name) as stream:
            return ElementTree.parse(stream).getroot()

    @cached_property
    def _strings(self) -> list[str]:
        found = _Text()
        if (part := self.others.get("sharedStrings", "xl/sharedstrings.xml")) in self.entries:
            with self._open(part, self.name) as stream:
                found.read(stream)
        return found.strings

    @cached_property
    def _formats(self) -> dict[str, str]:
        """Each style's number format, without its quoted labels and its colours."""
        if (part := self.others.get("styles", "xl/styles.xml")) not in self.entries:
            return {}
        styles = self._xml(part)
        codes = BUILT_IN_FORMATS | {
            each.get("numFmtId", ""): each.get("formatCode", "")
            for each in styles.iterfind("{*}numFmts/{*}numFmt")
        }
        given = (codes.get(style.get("numFmtId", ""), "") for style in styles.iterfind("{*}cellXfs/{*}xf"))
        return {
            str(number): re.sub(r'"[^"]*"|\\.|_.|\[[^\]]*\]', "", code) for number, code in enumerate(given)
        }

    def _shown(self, cell: dict[str, str], held: str) -> str:
        kind = cell.get("t", "n")
        if kind != "n":
            return self._strings[int(held)] if kind == "s" else str(held == "1") if kind == "b" else held
        code, number = self._formats.get(cell.get("s", "0")), float(held)
        if code and re.search("(?i)[dyhms]", code) and 0 <= number < 2e6:
            return str(self.epoch + timedelta(seconds=round(86_400 * number))).removesuffix(" 00:00:00")
        return as_shown(number, code) if code else cell_text(number)

    def page(self, title: str, place: str, rows: int | None = None) -> Page:
        cells = _Cells(self._shown, place, rows)
        with self._open(self.parts[title], None if rows else place) as stream:
            cells.read(stream)
        # Libraries that cannot calculate write 0 for every formula, and ask Excel to calculate on loading.
        return Page(
            cells.grid(self.calculates_on_load and cells.results == {"0"}), cells.merges, cells.hidden
        )
