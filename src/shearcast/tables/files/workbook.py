"""Opening a workbook of any format, and choosing the sheet that holds the table."""

import io
import struct
import zipfile
import zlib
from collections.abc import Callable
from typing import NamedTuple
from xml.etree.ElementTree import ParseError
from xml.parsers.expat import ExpatError

import pandas as pd
from python_calamine import CalamineError
from xlrd import XLRDError
from xlrd.compdoc import CompDocError

from shearcast.core.errors import InputError
from shearcast.tables.files import limits, ods
from shearcast.tables.files.page import Book, with_merges_filled
from shearcast.tables.files.xls import Xls, Xlsb
from shearcast.tables.files.xlsx import Xlsx

DAMAGED = (
    *(CalamineError, XLRDError, CompDocError, zipfile.BadZipFile, zlib.error, ParseError, ExpatError),
    *(NotImplementedError, RuntimeError, EOFError, LookupError, ValueError, AssertionError, struct.error),
    OverflowError,
)


class Chosen(NamedTuple):
    cells: pd.DataFrame
    title: str | None
    """The sheet's, if there are several."""
    remarks: list[str]


def _open(content: bytes, name: str, head_rows: int) -> Book:
    if not content.startswith(b"PK"):
        if "EncryptedPackage".encode("utf-16-le") in content:
            raise XLRDError("encrypted")
        return Xls(content)
    archive = zipfile.ZipFile(io.BytesIO(content))
    if ods.CONTENT in archive.namelist():
        return ods.Ods(archive, name, head_rows)
    return Xlsb(content, name) if "xl/workbook.bin" in archive.namelist() else Xlsx(archive, name)


def _named(sheet: str, book: Book, name: str) -> str:
    """A sheet's title may end in a space that nobody sees."""
    alike = [title for title in book.titles if title.strip().casefold() == sheet.strip().casefold()]
    if not alike:
        raise InputError(f"{name}: there is no sheet {sheet!r}; it has {', '.join(book.titles)}")
    return sheet if sheet in alike else alike[0]


def choose(
    content: bytes, name: str, sheet: str | None, known: Callable[[list[list[str]]], int], head_rows: int
) -> Chosen:
    """The `sheet`, or else the first one that has the most `known` headers within its first `head_rows`."""
    try:
        book = _open(content, name, head_rows)
        if not book.titles:
            raise InputError(f"{name}: the workbook is empty")
        remarks = [Xlsb.REMARK] if isinstance(book, Xlsb) else []
        visible = [each for each in book.titles if each not in book.hidden] or book.titles
        title = visible[0] if sheet is None else _named(sheet, book, name)
        if sheet is None and len(book.titles) > 1:
            counts = {
                each: known(book.page(each, name, head_rows).cells.to_numpy().tolist())
                for each in book.titles
            }
            title = max(visible, key=counts.__getitem__)
            title = title if counts[title] else max(counts, key=counts.__getitem__)
            others = [
                each for each, count in counts.items() if each != title and count >= 0.7 * counts[title] > 0
            ]
            remarks += [f"read sheet {title!r} of {len(book.titles)}"]
            remarks += [
                f"{'hidden ' * (other in book.hidden)}sheet {other!r} holds a table too; --sheet reads it"
                for other in others
            ]
        one_of_several = title if len(book.titles) > 1 else None
        place = limits.place(name, one_of_several)
        cells = with_merges_filled(page := book.page(title, place))
        if hidden := cells.index.intersection(list(page.hidden_rows)).tolist():
            remarks.append(
                f"{len(hidden)} rows are hidden or filtered out, from row {hidden[0]}; they are read too"
            )
    except InputError:
        raise
    except DAMAGED as error:
        if "encrypted" in str(error).lower() or b"manifest:encryption-data" in content[-100_000:]:
            raise InputError(
                f"{name}: the workbook is password-protected; save a copy without the password"
            ) from None
        raise InputError(f"{name}: not a readable workbook ({error})") from None
    if cells.empty:
        raise InputError(f"{place}: the sheet is empty")
    limits.check_lengths(place, cells)
    return Chosen(cells, one_of_several, remarks)
