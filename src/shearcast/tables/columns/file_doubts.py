"""Doubts about what may have been lost in reading a file: error cells, and the Greek letters of its headers."""

import re

from shearcast.tables.columns import gaps
from shearcast.tables.columns.interpret import Interpretation
from shearcast.tables.columns.values import Headers
from shearcast.tables.files.reader import Sheet
from shearcast.tables.schema import PROVENANCE, Schema
from shearcast.tables.stand_ins.filling import Caveats, about_column, add

GARBLED_SYMBOL = re.compile(r"(?<![A-Za-z\x80-\U0010ffff])[^\x00-\x7f]{1,2}[_ ]?[A-Za-z]{1,4}\b")
"""In a wrong code page, a Greek letter becomes one or two other signs before its subscript."""


def review_empty_cells(sheet: Sheet, schema: Schema, headers: Headers, caveats: Caveats) -> None:
    """Doubt the rows with an empty input, if it may be an error."""
    if not sheet.hides_errors:
        return
    for column in schema.readable:
        if column.name not in headers or column in PROVENANCE or schema.is_optional_result(column.name):
            continue
        header, _ = headers[column.name]
        doubt = about_column(
            header, "is empty, which in an xlsb file may be an error, so save the file as xlsx"
        )
        is_empty = sheet.cells[header] == ""
        add(caveats.doubts, doubt, is_empty)
        if column.name in gaps.none_if_empty(schema):
            add(caveats.incomplete, doubt, is_empty)


def review_headers(sheet: Sheet, columns: Interpretation, caveats: Caveats) -> None:
    """Doubt the numbers under a header that is not read, if a guessed code page may have garbled it."""
    if not sheet.guessed_code_page:
        return
    for header in columns.numerals.cells:
        is_settled = header in columns.meanings or columns.others.get(header) == ""
        if not is_settled and GARBLED_SYMBOL.search(header):
            doubt = about_column(header, "is not read, and its name may be garbled, so give --encoding")
            add(caveats.doubts, doubt, columns.numerals[header].values.fillna(0) != 0)
