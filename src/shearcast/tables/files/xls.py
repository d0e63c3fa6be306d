"""Excel's binary workbooks: xls by xlrd, which shows errors, formats and merges, and xlsb by calamine."""

import io

import xlrd
from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from shearcast.tables.files import limits
from shearcast.tables.files.page import Merge, Page, as_shown, cell_text, from_cells


class Xls:
    def __init__(self, content: bytes) -> None:
        self.book = xlrd.open_workbook(
            file_contents=content,
            formatting_info=True,
            on_demand=True,
            ragged_rows=True,
            logfile=io.StringIO(),
        )
        self.titles = self.book.sheet_names()
        self.hidden = [
            title for title, state in zip(self.titles, self.book._sheet_visibility, strict=True) if state
        ]

    def _shown(self, cell: xlrd.sheet.Cell) -> str:
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code.get(cell.value, "#ERROR")
        if cell.ctype == xlrd.XL_CELL_BOOLEAN:
            return str(bool(cell.value))
        if cell.ctype == xlrd.XL_CELL_DATE and 0 < cell.value < 2e6:
            return str(xlrd.xldate_as_datetime(cell.value, self.book.datemode)).removesuffix(" 00:00:00")
        if cell.ctype == xlrd.XL_CELL_NUMBER:
            style = self.book.format_map.get(self.book.xf_list[cell.xf_index].format_key)
            return as_shown(cell.value, style.format_str if style else "")
        # Text without a letter is a formula that gave nothing, or one that was never calculated.
        return cell_text(cell.value) or "?"

    def page(self, title: str, place: str, rows: int | None = None) -> Page:
        sheet = self.book.sheet_by_name(title)
        cells = {
            (row + 1, column): self._shown(cell)
            for row in range(min(sheet.nrows, rows or sheet.nrows))
            for column, cell in enumerate(sheet.row(row))
            if cell.value != "" or cell.ctype == xlrd.XL_CELL_TEXT
        }
        merges = [Merge(top + 1, left, bottom, right - 1) for top, bottom, left, right in sheet.merged_cells]
        return Page(
            from_cells(cells, place),
            merges,
            [row + 1 for row, each in sheet.rowinfo_map.items() if each.hidden],
        )


class Xlsb:
    REMARK = "merged cells and error cells of an xlsb file read as empty; if it has any, save it as xlsx"

    def __init__(self, content: bytes, name: str) -> None:
        limits.check_archive(content, name)
        self.book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        sheets = [each for each in self.book.sheets_metadata if each.typ == SheetTypeEnum.WorkSheet]
        self.titles = [each.name for each in sheets]
        self.hidden = [each.name for each in sheets if each.visible != SheetVisibleEnum.Visible]

    def page(self, title: str, place: str, rows: int | None = None) -> Page:
        lines = self.book.get_sheet_by_name(title).to_python(skip_empty_area=False, nrows=rows)
        cells = {
            (row, column): cell_text(cell)
            for row, line in enumerate(lines, 1)
            for column, cell in enumerate(line[: limits.MAX_COLUMNS] if rows else line)
            if cell != ""
        }
        return Page(from_cells(cells, place))
