"""Opening a workbook of any format, and choosing the sheet that holds the table."""

import io
import struct
import warnings
import zipfile
import zlib
from collections.abc import Callable
from xml.parsers.expat import ExpatError

from python_calamine import CalamineError
from xlrd import XLRDError
from xlrd.compdoc import CompDocError

from shearcast.core.errors import InputError
from shearcast.tables.files import limits, ods, xlsb
from shearcast.tables.files.page import Book, Grid, first_rows, with_merges_filled
from shearcast.tables.files.xls import Xls

DAMAGED = (
    *(CalamineError, XLRDError, CompDocError, zipfile.BadZipFile, zlib.error, SyntaxError, ExpatError),
    *(RuntimeError, EOFError, LookupError, ValueError, AssertionError, struct.error, OverflowError),
    *(OSError, TypeError, AttributeError),
)
"""The libraries have no one error for a file that they cannot read."""
SAVE_ANEW = "open it in a spreadsheet, and save it as an ordinary xlsx file or as CSV"
HeaderCounter = Callable[[list[list[str]]], int]


def _open(content: bytes, name: str, head_rows: int) -> Book:
    if not content.startswith(b"PK"):
        if "EncryptedPackage".encode("utf-16-le") in content:
            raise XLRDError("encrypted")
        return Xls(content)
    archive = zipfile.ZipFile(io.BytesIO(content))
    limits.check_archive(name, archive)
    if ods.CONTENT in archive.namelist():
        return ods.Ods(archive, name, head_rows)
    if "xl/workbook.bin" in archive.namelist():
        return xlsb.Xlsb(content)
    from shearcast.tables.files.xlsx import Xlsx

    return Xlsx(content)


def _named(sheet: str, book: Book, name: str) -> str:
    """A sheet's title may end in a space that nobody sees."""
    alike = [title for title in book.titles if title.strip().casefold() == sheet.strip().casefold()]
    if not alike:
        raise InputError(f"{name}: there is no sheet {sheet!r}; it has {', '.join(book.titles)}")
    return sheet if sheet in alike else alike[0]


def _called(book: Book, title: str) -> str:
    return f"{'hidden sheet' if title in book.hidden else 'sheet'} {title!r}"


def _likeliest(book: Book, counts: dict[str, int]) -> tuple[str, list[str]]:
    """The title of the sheet that looks most like the table, and remarks on the choice."""
    if len(book.titles) == 1:
        return book.titles[0], []
    visible = [title for title in book.titles if title not in book.hidden and counts[title]]
    best = max(visible or book.titles, key=counts.__getitem__)
    remarks = [f"read sheet {best!r} of {len(book.titles)}"]
    for title, count in counts.items():
        if title != best and count >= 0.7 * counts[best] > 0:
            remarks.append(f"{_called(book, title)} holds a table too; --sheet reads it")
    return best, remarks


def _read(content: bytes, name: str, sheet: str | None, count_headers: HeaderCounter, head_rows: int) -> Grid:
    book = _open(content, name, head_rows)
    if not book.titles:
        raise InputError(f"{name}: no sheet of this workbook can be read; {SAVE_ANEW}")
    heads = {title: first_rows(book.cells(title), head_rows) for title in book.titles if len(book.titles) > 1}
    if sheet is None:
        title, remarks = _likeliest(book, {title: count_headers(rows) for title, rows in heads.items()})
    else:
        title, remarks = _named(sheet, book, name), []
    one_of_several = title if len(book.titles) > 1 else None
    place = limits.place(name, one_of_several)
    page = book.page(title, place)
    cells = with_merges_filled(page)
    if cells.empty:
        raise InputError(f"{place}: the sheet is empty")
    limits.check_lengths(place, cells)
    if hidden := cells.index.intersection(list(page.hidden_rows)).tolist():
        remarks.append(
            f"{len(hidden)} rows are hidden or filtered out, from row {hidden[0]}; they are read too"
        )
    if hides_errors := isinstance(book, xlsb.Xlsb):
        remarks.append(xlsb.REMARK)
    others = {_called(book, other): rows for other, rows in heads.items() if other != title}
    comments: dict[int, str] = {}
    for row, text in page.comments:
        comments[row] = f"{comments.get(row, '')} {text}".lstrip()[:2000]
    return Grid(cells, "", remarks, (), one_of_several, hides_errors, others, title, comments)


def choose(
    content: bytes, name: str, sheet: str | None, count_headers: HeaderCounter, head_rows: int
) -> Grid:
    """The `sheet`, or else the first one that has the most known headers within its first `head_rows`."""
    try:
        # openpyxl warns of each feature that it would lose in saving the file.
        with warnings.catch_warnings(action="ignore", category=UserWarning):
            return _read(content, name, sheet, count_headers, head_rows)
    except InputError:
        raise
    except DAMAGED as error:
        if "encrypted" in str(error).lower() or b"manifest:encryption-data" in content[-100_000:]:
            raise InputError(
                f"{name}: the workbook is password-protected; save a copy without the password"
            ) from None
        raise InputError(
            f"{name}: not a readable workbook ({error.__cause__ or error}); {SAVE_ANEW}"
        ) from None
