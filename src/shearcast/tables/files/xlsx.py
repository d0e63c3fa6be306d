"""Excel's xlsx, by openpyxl.

It is read as a stream, because openpyxl's other mode holds every sheet in memory before a limit can be checked.
"""

import io
import re
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import IO
from xml.etree.ElementTree import Element, fromstring, iterparse

from openpyxl.cell.read_only import EMPTY_CELL, ReadOnlyCell
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.packaging.relationship import get_dependents, get_rels_path
from openpyxl.reader.excel import ExcelReader
from openpyxl.utils import coordinate_to_tuple, range_boundaries
from openpyxl.utils.escape import unescape
from openpyxl.xml.constants import COMMENTS_NS, SHEET_MAIN_NS

from shearcast.tables.columns.numbers import RAISED
from shearcast.tables.files import limits
from shearcast.tables.files.page import NOT_CALCULATED, Cell, Merge, Page, as_shown, cell_text, from_cells

ROW, MERGE, FORMULA, RESULT, INLINE_TEXT, RUN, COMMENT = (
    f"{{{SHEET_MAIN_NS}}}{tag}" for tag in ("row", "mergeCell", "f", "v", "is", "r", "comment")
)
STRICT = b"http://purl.oclc.org/ooxml/"
RAISE = str.maketrans("0123456789", RAISED)


def _rich_text(runs: CellRichText) -> str:
    """A raised digit after a digit stays raised, so that it is no part of the number."""
    text = ""
    for run in runs:
        is_raised = isinstance(run, TextBlock) and run.font.vertAlign == "superscript"
        text += str(run).translate(RAISE) if is_raised and re.search(r"\d$", text) else str(run)
    return unescape(text)


def _shown(cell: ReadOnlyCell) -> str:
    if cell.value is None:
        return ""
    if cell.data_type == "n":
        return as_shown(float(cell.value), cell.number_format)
    if isinstance(cell.value, CellRichText):
        return _rich_text(cell.value)
    return unescape(cell.value) if isinstance(cell.value, str) else cell_text(cell.value)


@dataclass
class _Markup:
    """What openpyxl's stream of values leaves out of a sheet."""

    merges: list[Merge] = field(default_factory=list)
    hidden_rows: list[int] = field(default_factory=list)
    texts: dict[tuple[int, int], str] = field(default_factory=dict)
    """By row and column: formulas without a result, and text that is formatted within its cell."""
    zero_formulas: list[tuple[int, int]] = field(default_factory=list)
    has_other_results: bool = False

    def note_row(self, row: int, element: Element) -> None:
        if element.get("hidden") in ("1", "true"):
            self.hidden_rows.append(row)
        for position, cell in enumerate(element):
            inline = cell.find(INLINE_TEXT)
            if inline is not None and inline.find(RUN) is not None:
                self.texts[row, _column(cell, position)] = _rich_text(CellRichText.from_tree(inline))
            elif inline is None and cell.find(FORMULA) is not None:
                result = cell.findtext(RESULT)
                if result == "0":
                    self.zero_formulas.append((row, _column(cell, position)))
                elif result or cell.get("t") == "str":
                    self.has_other_results = True
                else:
                    self.texts[row, _column(cell, position)] = NOT_CALCULATED


def _column(cell: Element, position: int) -> int:
    """A cell need not state its place."""
    return coordinate_to_tuple(cell.get("r"))[1] - 1 if cell.get("r") else position


def _markup(stream: IO[bytes], place: str) -> _Markup:
    markup, row = _Markup(), 0
    for _, element in iterparse(stream):
        if element.tag == ROW:
            row = int(element.get("r", row + 1))
            limits.check(place, row, limits.MAX_ROWS, "rows")
            markup.note_row(row, element)
            element.clear()
        elif element.tag == MERGE:
            left, top, right, bottom = range_boundaries(element.get("ref"))
            markup.merges.append(Merge(top, left - 1, bottom, right - 1))
    return markup


def _in_usual_form(content: bytes) -> io.BytesIO:
    """Excel also opens its Strict Open XML, and parts that are named with backslashes. openpyxl opens neither."""
    source = zipfile.ZipFile(io.BytesIO(content))
    if not any("\\" in name for name in source.namelist()) and STRICT not in source.read("_rels/.rels"):
        return io.BytesIO(content)
    repacked = io.BytesIO()
    with zipfile.ZipFile(repacked, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as target:
        for name in source.namelist():
            part = re.sub(
                STRICT + rb"(\w+)/", rb"http://schemas.openxmlformats.org/\1/2006/", source.read(name)
            )
            target.writestr(name.replace("\\", "/"), part)
    return repacked


class Xlsx:
    def __init__(self, content: bytes) -> None:
        reader = ExcelReader(
            _in_usual_form(content), read_only=True, data_only=True, keep_links=False, rich_text=True
        )
        reader.read()
        self.book, self.archive = reader.wb, reader.archive
        self.parts = {sheet.name: link.target for sheet, link in reader.parser.find_sheets()}
        self.titles = [sheet.title for sheet in self.book.worksheets]
        self.hidden = [sheet.title for sheet in self.book.worksheets if sheet.sheet_state != "visible"]
        # openpyxl reports this setting as true where the file does not have it.
        self.calculates_on_load = b"fullCalcOnLoad" in self.archive.read(reader.parser.workbook_part_name)

    def _with_texts(self, title: str, texts: dict[tuple[int, int], str]) -> Iterator[Cell]:
        """The cells that hold something, with `texts` in place of what openpyxl gives."""
        sheet = self.book[title]
        # Some programs state a wrong size, to which the sheet would be cut.
        sheet.reset_dimensions()
        for cells in sheet.iter_rows(max_row=limits.MAX_ROWS):
            for cell in [cell for cell in cells if cell is not EMPTY_CELL]:
                row, column = cell.row, cell.column - 1
                if text := texts.get((row, column)) or _shown(cell):
                    yield row, column, text

    def cells(self, title: str) -> Iterator[Cell]:
        return self._with_texts(title, {})

    def page(self, title: str, place: str) -> Page:
        with self.archive.open(self.parts[title]) as stream:
            markup = _markup(stream, place)
        # Libraries that cannot calculate write 0 for every formula, and ask Excel to calculate on loading.
        if self.calculates_on_load and not markup.has_other_results:
            markup.texts |= dict.fromkeys(markup.zero_formulas, NOT_CALCULATED)
        cells = from_cells(self._with_texts(title, markup.texts), place)
        return Page(cells, markup.merges, markup.hidden_rows, list(self._comments(title)))

    def _comments(self, title: str) -> Iterator[tuple[int, str]]:
        links = get_rels_path(self.parts[title])
        for link in (
            get_dependents(self.archive, links).find(COMMENTS_NS) if links in self.archive.namelist() else ()
        ):
            for comment in fromstring(self.archive.read(link.target)).iter(COMMENT):
                yield range_boundaries(comment.get("ref"))[1], "".join(comment.itertext())
