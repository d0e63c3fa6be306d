"""Excel's old xls, by xlrd, which shows errors, formats and merges where calamine does not."""

import io
from collections.abc import Iterator

import xlrd

from shearcast.tables.files.page import Cell, Merge, Page, as_shown, cell_text, from_cells


class Xls:
    def __init__(self, content: bytes) -> None:
        self.book = xlrd.open_workbook(
            file_contents=content, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
        )
        self.titles = self.book.sheet_names()
        self.hidden = [sheet.name for sheet in self.book.sheets() if sheet.visibility]

    def _shown(self, cell: xlrd.sheet.Cell) -> str:
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code.get(cell.value, "#ERROR")
        if cell.ctype == xlrd.XL_CELL_BOOLEAN:
            return str(bool(cell.value))
        if cell.ctype == xlrd.XL_CELL_DATE and 0 < cell.value < 2e6:
            return cell_text(xlrd.xldate_as_datetime(cell.value, self.book.datemode))
        if cell.ctype == xlrd.XL_CELL_NUMBER:
            style = self.book.format_map.get(self.book.xf_list[cell.xf_index].format_key)
            return as_shown(cell.value, style.format_str if style else "")
        # Text without a letter is a formula that gave nothing, or one that was never calculated.
        return cell_text(cell.value) or "?"

    def cells(self, title: str) -> Iterator[Cell]:
        for row, cells in enumerate(self.book.sheet_by_name(title).get_rows(), 1):
            for column, cell in enumerate(cells):
                if cell.value != "" or cell.ctype == xlrd.XL_CELL_TEXT:
                    yield row, column, self._shown(cell)

    def page(self, title: str, place: str) -> Page:
        sheet = self.book.sheet_by_name(title)
        merges = [Merge(top + 1, left, bottom, right - 1) for top, bottom, left, right in sheet.merged_cells]
        hidden_rows = [row + 1 for row, layout in sheet.rowinfo_map.items() if layout.hidden]
        comments = [(note.rowx + 1, note.text) for note in sheet.cell_note_map.values()]
        return Page(from_cells(self.cells(title), place), merges, hidden_rows, comments)
