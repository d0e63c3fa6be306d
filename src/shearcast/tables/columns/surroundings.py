"""What the lines around a table, and the other sheets of its workbook, may say of its rows."""

import re
from collections.abc import Iterator

import pandas as pd

from shearcast.core.errors import shortened
from shearcast.core.notes import Kind, Note
from shearcast.tables.columns import names, remarks
from shearcast.tables.columns.interpret import Interpretation
from shearcast.tables.columns.vocabulary import HARMLESS
from shearcast.tables.files.formats import HEADER_SEARCH_ROWS
from shearcast.tables.files.reader import Sheet
from shearcast.tables.schema import Schema, plain_header

Doubts = Iterator[tuple[Note, pd.Series]]
ABOUT_A_TEST = ("id", "programme", "doi", "failure_mode", "V_test_kN", "v_test_MPa")
STATEMENT = r"^[*†‡§※]|=|\b(is|are|was|were|has|have|had|be|only|not|except|excluding)\b"
BESIDE = "(beside the table)"
CARRIED = rf"(?:row \d+|the sheet's name|(?:hidden )?sheet ['\"])[^;]*{re.escape(BESIDE)}"


def beside(place: str, what: str, unless: str = "") -> Note:
    return Note(f"{place} {what} {BESIDE}", Kind.UNREAD, detail=unless)


def _of_subjects(lines: pd.Series, kind: str, every: pd.Series) -> Doubts:
    """`lines` are indexed by where they stand."""
    for entry, rows in remarks.subjects(lines.str[:2000].str.lower(), kind):
        for place in lines.index[rows].unique():
            yield beside(place, f"speaks of {entry.says}, which is not counted", entry.unless), every


def of_lines(sheet: Sheet, kind: str) -> Doubts:
    """A line by the table may hold for all its rows, and so may a comment, unless it is on one of them.

    A title may have any words. A comment, a marked footnote and a sentence must be understood, as a remark is.
    """
    every = pd.Series(True, sheet.cells.index)
    lines = pd.Series({f"row {row}": line[:2000].lower() for row, line in sheet.asides}, dtype=str)
    marks = lines.str.extract(r"^(\d) ")[0].astype(float)
    lines = lines.mask(marks == marks.notna().cumsum(), lines.str[2:])  # footnotes that count from 1
    for place in lines.index[remarks.has_quantity(lines)]:
        yield beside(place, "has a number that is not read"), every
    for place in lines.index[
        remarks.mentions(remarks.in_english(lines), STATEMENT) & ~remarks.understood(lines)
    ]:
        yield beside(place, "has a remark that is not understood"), every
    yield from _of_subjects(
        pd.concat([lines, pd.Series({"the sheet's name": sheet.tab}, dtype=str)]), kind, every
    )
    comments = pd.Series(sheet.comments, dtype=str).str.lower()
    # Excel starts a comment with its author's name.
    is_odd = ~remarks.understood(comments.str.replace(r"^[^\n:\d]*:\n", "", regex=True))
    is_odd |= (
        sum(rows for entry, rows in remarks.subjects(comments, kind) if remarks.NOT not in entry.unless) > 0
    )
    for row in comments.index[is_odd]:
        rows = every & (every.index == row) if row in every else every
        yield beside(f"row {row}", "has a comment that is not understood"), rows
    # Results leave all of these behind, so their notes carry the doubts on.
    notes = (
        sheet.cells["notes"].astype(str).fillna("") if list(sheet.cells).count("notes") == 1 else lines[:0]
    )
    for text in set(re.findall(CARRIED, "; ".join(notes.unique()))):
        yield Note(text, Kind.UNREAD), notes.str.contains(text, regex=False)


def _inputs(header: str, schema: Schema) -> set[str]:
    name = names.read(header, schema.kind)
    terms = {sense.term for sense in name.senses if schema.fits(sense.term, name.unit)} | schema.named(
        [header]
    )
    may_act = (name.senses or name.unit) and not (terms or schema.is_harmless(header))
    return {header} if may_act else terms - {*ABOUT_A_TEST}


def _is_harmless(header: str, schema: Schema) -> bool:
    terms = [sense.term for sense in names.read(header, schema.kind).senses]
    return not _inputs(header, schema) and any(
        term.startswith(HARMLESS) or term in ABOUT_A_TEST for term in terms
    )


def of_other_sheets(sheet: Sheet, columns: Interpretation, schema: Schema) -> Doubts:
    """A sheet matters if its first rows say more of these beams, have inputs but no beams, or name a subject."""
    cells, headers = columns.numerals.cells, set(map(plain_header, columns.numerals.cells))
    keys = [claim.header for claim in columns.claims if "id" in (sense.term for sense in claim.name.senses)]
    keys = keys or [claim.header for claim in columns.claims[:1] if not claim.term]
    for title, rows in sheet.others.items():
        texts, named = {cell.strip() for row in rows for cell in row}, pd.Series(False, cells.index)
        for key in keys:
            labels = cells[key].astype(str)
            named |= labels.isin(texts - {""}) & (labels.str.contains(r"[^\d.]") | (key in texts))
        first = next((row for row in rows if len(row) > 1), [])
        is_turned = any(cells[key].isin(first[1:]).any() for key in keys)
        heads = [row[0] for row in rows] if is_turned else first
        news = [
            head for head in heads if plain_header(head) not in headers and not _is_harmless(head, schema)
        ]
        inputs = set().union(*(_inputs(text, schema) for text in texts if len(text) > 1 or len(first) > 3))
        if named.any() and news:
            doubt = beside(title, f"has {shortened(news[0])} for the same {schema.kind}s, and is not read")
            yield doubt, named | (len(rows) == HEADER_SEARCH_ROWS)
        elif not named.any() and schema.lacking(inputs):
            has_news = inputs - columns.headers.keys() - {"note"} or (news and not texts.isdisjoint(keys))
            if has_news and any(
                re.search(r"\d", text) for text in texts if text[:1].isdigit() or text not in first
            ):
                yield beside(title, "may have inputs, and is not read"), ~named
            yield from _of_subjects(
                pd.Series(list(texts), [title] * len(texts), dtype=str), schema.kind, ~named
            )
