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
OF_ALL = r"\b(all|each|every)( the)? (beam|specimen|girder|member)s? (is|are|was|were|ha[sd]|have|with)\b"
BESIDE = "(beside the table)"
CARRIED = rf"(?:row \d+|the sheet's name|(?:hidden )?sheet ['\"])[^;]*{re.escape(BESIDE)}"


def beside(place: str, what: str, unless: str = "") -> Note:
    return Note(f"{place} {what} {BESIDE}", Kind.UNREAD, detail=unless)


def _of_subjects(lines: pd.Series, kind: str, every: pd.Series) -> Doubts:
    """`lines` are indexed by where they stand."""
    for entry, rows in remarks.subjects(lines.str[:2000].str.lower(), kind):
        for place in lines.index[rows].unique():
            yield beside(place, f"speaks of {entry.says}, which is not counted", entry.unless), every


def _of_lines(sheet: Sheet, kind: str, every: pd.Series) -> Doubts:
    """A title may have any words. A sentence and a marked footnote must be understood, as a remark is."""
    lines = pd.Series({f"row {row}": line[:2000].lower() for row, line in sheet.asides}, dtype=str)
    marks = lines.str.extract(r"^(\d) ")[0].astype(float)
    lines = lines.mask(marks == marks.notna().cumsum(), lines.str[2:])  # footnotes that count from 1
    is_statement = remarks.mentions(remarks.in_english(lines), STATEMENT)
    for place in lines.index[remarks.has_quantity(lines)]:
        yield beside(place, "has a number that is not read"), every
    for place in lines.index[is_statement & ~remarks.understood(lines)]:
        yield beside(place, "has a remark that is not understood"), every
    tab = pd.Series({"the sheet's name": sheet.tab}, dtype=str)
    yield from _of_subjects(pd.concat([lines, tab]), kind, every)


def _of_comments(sheet: Sheet, kind: str, every: pd.Series) -> Doubts:
    """One in a row is about that row, and any other about all. Excel starts each with its author's name."""
    comments = pd.Series(sheet.comments, dtype=str).str.lower().str.replace(r"^[^\n:\d]*:\n", "", regex=True)
    is_odd = ~remarks.understood(comments)
    for _, rows in remarks.subjects(comments, kind):
        is_odd |= rows
    for row in comments.index[is_odd]:
        rows = every & (every.index == row) if row in every else every
        yield beside(f"row {row}", "has a comment that is not understood"), rows


def _of_earlier_notes(sheet: Sheet) -> Doubts:
    """Results leave behind what stood beside the table, so their notes carry its doubts on."""
    for _, cells in sheet.cells.loc[:, sheet.cells.columns == "notes"].items():
        notes = cells.astype(str).fillna("")
        for text in sorted(set(re.findall(CARRIED, "; ".join(notes.unique())))):
            yield Note(text, Kind.UNREAD), notes.str.contains(text, regex=False)


def of_its_sheet(sheet: Sheet, kind: str) -> Doubts:
    every = pd.Series(True, sheet.cells.index)
    if sheet.asides or sheet.tab:
        yield from _of_lines(sheet, kind, every)
        yield from _of_comments(sheet, kind, every)
    yield from _of_earlier_notes(sheet)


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


def _named(labels: pd.DataFrame, texts: set[str]) -> pd.Series:
    """The rows whose names are among these texts. A number is a name only under the same header."""
    named = pd.Series(False, labels.index)
    for header, cells in labels.items():
        named |= cells.isin(texts - {""}) & (cells.str.contains(r"[^\d.]") | (header in texts))
    return named


def _heads(rows: list[list[str]], labels: pd.DataFrame) -> list[str]:
    """A sheet's headers: its first row of several cells, or its first column if that row has the names."""
    first = next((row for row in rows if len(row) > 1), [])
    return [row[0] for row in rows] if labels.isin(first[1:]).any(axis=None) else first


def _of_a_sheet(
    title: str, rows: list[list[str]], labels: pd.DataFrame, columns: Interpretation, schema: Schema
) -> Doubts:
    texts, heads = {cell.strip() for row in rows for cell in row}, _heads(rows, labels)
    ours = set(map(plain_header, columns.numerals.cells))
    news = [head for head in heads if plain_header(head) not in ours and not _is_harmless(head, schema)]
    if (named := _named(labels, texts)).any():
        for head in news[:1]:
            doubt = beside(title, f"has {shortened(head)} for the same {schema.kind}s, and is not read")
            yield doubt, named | (len(rows) == HEADER_SEARCH_ROWS)
        return
    prose = pd.Series(sorted(texts), [title] * len(texts), dtype=str).str[:2000].str.lower()
    if not remarks.understood(prose[remarks.mentions(remarks.in_english(prose), OF_ALL)]).all():
        yield beside(title, "has a remark on the beams that is not understood"), ~named
    # Outside a table, a single letter is more likely a label than a symbol.
    inputs = set().union(*(_inputs(text, schema) for text in texts if len(text) > 1 or len(heads) > 3))
    if schema.lacking(inputs):
        has_news = inputs - {*columns.headers, "note"} or (news and not texts.isdisjoint(labels))
        if has_news and re.search(r"(^|[\s@/-])\d", " ".join(texts)):
            yield beside(title, "may have inputs, and is not read"), ~named
        yield from _of_subjects(prose, schema.kind, ~named)


def of_other_sheets(sheet: Sheet, columns: Interpretation, schema: Schema) -> Doubts:
    """A sheet matters if its first rows say more of these beams; or if it has no beams, but inputs or a subject."""
    keys = [claim.header for claim in columns.claims if "id" in (sense.term for sense in claim.name.senses)]
    keys = keys or [claim.header for claim in columns.claims[:1] if not claim.term]
    for title, rows in sheet.others.items():
        yield from _of_a_sheet(title, rows, columns.numerals.cells[keys].astype(str), columns, schema)
