"""Excel's xlsb, by calamine, which gives an error cell as an empty one, and no merges or number formats."""

import io
from collections.abc import Iterator

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from shearcast.tables.files.page import Cell, Page, cell_text, from_cells

REMARK = (
    "in an xlsb file, errors and merged cells read as empty, and 2% as 0.02; if it has any, save it as xlsx"
)


class Xlsb:
    def __init__(self, content: bytes) -> None:
        self.book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        sheets = [sheet for sheet in self.book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
        self.titles = [sheet.name for sheet in sheets]
        self.hidden = [sheet.name for sheet in sheets if sheet.visible != SheetVisibleEnum.Visible]

    def cells(self, title: str) -> Iterator[Cell]:
        for row, values in enumerate(self.book.get_sheet_by_name(title).to_python(skip_empty_area=False), 1):
            for column, value in enumerate(values):
                if value != "":
                    yield row, column, cell_text(value)

    def page(self, title: str, place: str) -> Page:
        return Page(from_cells(self.cells(title), place))
