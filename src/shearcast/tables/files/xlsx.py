"""Excel's xlsx, read by calamine from a copy that holds only the sheet asked for.

Calamine gives an error cell as a blank, hides a percent format, and takes memory for every cell up to the
farthest. So the copy has errors and percentages as text, and no empty rows or columns between far cells.
"""

import io
import posixpath
import re
import zipfile
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import islice
from xml.etree import ElementTree

import pandas as pd
from python_calamine import CalamineWorkbook

from shearcast.tables.files import limits
from shearcast.tables.files.page import NOT_CALCULATED, Merge, Page, cell_text, percent_text, shows_percent

WORKBOOK = "xl/workbook.xml"
_PREFIX = re.compile(rb"(</?)\w+:(?=(?:worksheet|sheetData|row|c|v|f|is|t|r|mergeCell)[ />])")
_HELD = re.compile(rb'<c [^>]*?\br="([A-Z]{1,7})(\d{1,10})"[^>]*(?<!/)>')
_CELL = re.compile(rb"<c\b([^>]*?)(?:/>|>(.*?)</c>)", re.DOTALL)
_ROW = re.compile(rb"<row\b[^>]*?(/?)>")
_MERGE = re.compile(rb'<mergeCell ref="([A-Z]{1,7})(\d{1,10}):([A-Z]{1,7})(\d{1,10})"')
_VALUE = re.compile(rb"<v\b[^>/]*>([^<]+)</v>")
_FORMULA_RESULT = re.compile(rb"(?:</f>|<f\b[^>]*/>)\s*(?:<v\b[^>/]*>([^<]*))?")
_START = b'<worksheet xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"><sheetData>'


def _position(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(letters[::-1])) - 1


def _attribute(attributes: bytes, name: bytes) -> bytes:
    return found[1] if (found := re.search(rb'\b%b="([^"]*)"' % name, attributes)) else b""


@dataclass
class _Survey:
    """Where a sheet holds values."""

    rows: set[int] = field(default_factory=set)
    columns: set[bytes] = field(default_factory=set)
    merges: list[Merge] = field(default_factory=list)
    results: set[bytes] = field(default_factory=set)
    """Some of the saved results of its formulas."""

    def add(self, text: bytes) -> None:
        held = _HELD.findall(text)
        self.columns.update(letters for letters, _ in held)
        self.rows.update(map(int, {row for _, row in held}))
        self.merges += [
            Merge(int(top), _position(left), int(bottom), _position(right))
            for left, top, right, bottom in _MERGE.findall(text)
        ]
        if b"<f" in text and len(self.results) < 3:
            self.results.update(_FORMULA_RESULT.findall(text))


class Xlsx:
    def __init__(self, archive: zipfile.ZipFile, name: str) -> None:
        self.archive = archive
        self.shared = [
            part
            for part in archive.infolist()
            if re.fullmatch(r"(?i)(xl/)?(_rels/)?[^/]*\.(xml|rels)", part.filename)
        ]
        self.shared_size = sum(part.file_size for part in self.shared)
        limits.check(name, self.shared_size, limits.MAX_UNPACKED, "bytes once unpacked")
        targets = {
            link.get("Id"): posixpath.normpath(posixpath.join("/xl", link.get("Target", "")))[1:]
            for link in self._xml("xl/_rels/workbook.xml.rels")
        }
        book = self._xml(WORKBOOK)
        links = {
            sheet.get("name", ""): next((to for key, to in sheet.items() if key.endswith("}id")), None)
            for sheet in book.iterfind(".//{*}sheet")
        }
        self.parts = {title: targets[link] for title, link in links.items() if "chart" not in targets[link]}
        self.titles = list(self.parts)
        self.calculates_on_load = book.find("{*}calcPr[@fullCalcOnLoad]") is not None
        self.percent_styles = self._percent_styles() if "xl/styles.xml" in archive.namelist() else set()

    def _xml(self, part: str) -> ElementTree.Element:
        return ElementTree.fromstring(self.archive.read(part))

    def _percent_styles(self) -> set[bytes]:
        styles = self._xml("xl/styles.xml")
        formats = {"9": "0%", "10": "0.00%"} | {
            each.get("numFmtId", ""): each.get("formatCode", "")
            for each in styles.iterfind("{*}numFmts/{*}numFmt")
        }
        return {
            b"%d" % number
            for number, style in enumerate(styles.iterfind("{*}cellXfs/{*}xf"))
            if shows_percent(formats.get(style.get("numFmtId", ""), ""))
        }

    def _blocks(self, title: str, rows: int | None) -> Iterator[bytes]:
        """The sheet's XML in pieces that end with a row; or as one piece that holds its first rows."""
        with self.archive.open(self.parts[title]) as stream:
            rest = b""
            while block := stream.read(limits.BLOCK):
                text = rest + block
                if b":c " in text or b":row" in text or b":mergeCell" in text:
                    text = _PREFIX.sub(rb"\1", text)
                whole, end, rest = text.rpartition(b"</row>")
                if rows:
                    yield b"".join(row + end for row in whole.split(b"</row>", rows)[:rows])
                    return
                yield whole + end
            yield rest

    def _as_shown(self, cell: re.Match[bytes], uncalculated: bool) -> bytes:
        attributes, body = cell[1], cell[2] or b""
        kind, value = _attribute(attributes, b"t"), _VALUE.search(body)
        if b"<f" in body and ((value is None and kind != b"str") or uncalculated):
            text = NOT_CALCULATED.encode()
        elif value and kind == b"e":
            text = value[1]
        elif value and kind in (b"", b"n") and _attribute(attributes, b"s") in self.percent_styles:
            text = percent_text(float(value[1])).encode()
        else:
            return cell[0]
        return b'<c%b t="str"><v>%b</v></c>' % (re.sub(rb'\s[st]="[^"]*"', b"", attributes), text)

    def _rows(self, text: bytes, uncalculated: bool) -> bytes:
        """The rows in a piece of XML, with the cells that calamine would misread as text."""
        text = text[start : text.rfind(b"</row>") + 6] if (start := text.find(b"<row")) >= 0 else b""
        signs = (b't="e"', b"<f", *(b's="%b"' % style for style in self.percent_styles))
        if any(sign in text for sign in signs):
            text = _CELL.sub(lambda cell: self._as_shown(cell, uncalculated), text)
        return text if text.endswith(b"</row>") else b""

    def _calamine(self, title: str, rows: Iterable[bytes]) -> pd.DataFrame:
        copy = io.BytesIO()
        with zipfile.ZipFile(copy, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
            for part in self.shared:
                archive.writestr(part.filename, self.archive.read(part))
            with archive.open(self.parts[title], "w") as stream:
                stream.write(_START)
                stream.writelines(rows)
                stream.write(b"</sheetData></worksheet>")
        copy.seek(0)
        sheet = CalamineWorkbook.from_filelike(copy).get_sheet_by_name(title)
        if sheet.start is None:
            return pd.DataFrame()
        lines, parts = sheet.iter_rows(), []
        while block := [list(map(cell_text, row)) for row in islice(lines, 50_000)]:
            parts.append(pd.DataFrame(block, dtype=str))
        cells = pd.concat(parts, ignore_index=True)
        return cells.set_axis(cells.columns + sheet.start[1], axis=1)

    def page(self, title: str, place: str, rows: int | None = None) -> Page:
        if not rows:
            size = self.shared_size + self.archive.getinfo(self.parts[title]).file_size
            limits.check(place, size, limits.MAX_UNPACKED, "bytes once unpacked")
        survey = _Survey()
        for text in self._blocks(title, rows):
            survey.add(text)
        numbers, letters = sorted(survey.rows), sorted(survey.columns, key=_position)
        if rows:
            letters = letters[: limits.MAX_COLUMNS]
        limits.check_shape(place, len(numbers), len(letters))
        # Libraries that cannot calculate write 0 for every formula, and ask Excel to calculate on loading.
        uncalculated = self.calculates_on_load and survey.results == {b"0"}
        blocks = (self._rows(text, uncalculated) for text in self._blocks(title, rows))
        span = numbers[-1] * (max(map(_position, survey.columns)) + 1) if numbers else 0
        if span <= 2 * len(numbers) * len(letters) + 10_000:
            cells = self._calamine(title, blocks)
            return Page(cells.set_axis(cells.index + 1), survey.merges)
        cells = self._calamine(title, _closed_up(blocks, numbers, letters))
        labels = [numbers[row] for row in cells.index], [_position(letters[at]) for at in cells.columns]
        return Page(cells.set_axis(labels[0]).set_axis(labels[1], axis=1), survey.merges)


def _closed_up(blocks: Iterable[bytes], numbers: list[int], letters: list[bytes]) -> Iterator[bytes]:
    """The rows with their cells moved up and left, so that only these rows and columns remain."""
    down = {b"%d" % number: b"%d" % place for place, number in enumerate(numbers, 1)}
    across = {old: limits.column_letters(place).encode() for place, old in enumerate(letters)}

    def moved(cell: re.Match[bytes]) -> bytes:
        held = _HELD.match(cell[0])
        if not held or held[1] not in across:
            return b""
        return cell[0][: held.start(1)] + across[held[1]] + down[held[2]] + cell[0][held.end(2) :]

    return (_CELL.sub(moved, _ROW.sub(rb"<row\1>", text)) for text in blocks)
