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
from shearcast.tables.files.layout import NUMBER
from shearcast.tables.files.reader import Sheet
from shearcast.tables.schema import Schema, plain_header

Doubts = Iterator[tuple[Note, pd.Series]]
ABOUT_A_TEST = ("id", "programme", "doi", "failure_mode", "V_test_kN", "v_test_MPa")


def _of_subjects(lines: pd.Series, kind: str, every: pd.Series) -> Doubts:
    """`lines` are indexed by where they stand."""
    for entry, rows in remarks.subjects(lines, kind, translated=True):
        for place in lines.index[rows].unique():
            text = f"{place} speaks of {entry.says}, which is not counted"
            yield Note(text, Kind.UNREAD, detail=entry.unless), every


def of_lines(sheet: Sheet, kind: str) -> Doubts:
    """A line above or below the table may hold for all its rows. A marked footnote counts as a remark."""
    lines = pd.Series({f"row {row}": line[:2000].lower() for row, line in sheet.asides}, dtype=str)
    marks = lines.str.extract(r"^(\d) ")[0].astype(float)
    lines = lines.mask(marks == marks.notna().cumsum(), lines.str[2:])  # footnotes that count from 1
    every = pd.Series(True, sheet.cells.index)
    for row in lines.index[remarks.has_quantity(lines)]:
        yield Note(f"{row} has a number that is not read", Kind.UNREAD), every
    for row in lines.index[lines.str.match("[*†‡§※]") & ~remarks.understood(lines)]:
        yield Note(f"{row} has a footnote that is not understood", Kind.UNREAD), every
    yield from _of_subjects(lines, kind, every)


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
        prose = [row[0][:2000].lower() for row in rows if row] if all(len(row) < 2 for row in rows) else []
        yield from _of_subjects(pd.Series(prose, [title] * len(prose), dtype=str), schema.kind, named | True)
        first = next((row for row in rows if len(row) > 1), [])
        is_turned = any(cells[key].isin(first[1:]).any() for key in keys)
        heads = [row[0] for row in rows] if is_turned else first
        news = [
            head for head in heads if plain_header(head) not in headers and not _is_harmless(head, schema)
        ]
        inputs = set().union(*(_inputs(text, schema) for text in texts))
        is_a_part = inputs - columns.headers.keys() - {"note"} and schema.lacking(inputs)
        if named.any() and news:
            text = f"{title} has {shortened(news[0])} for the same {schema.kind}s, and is not read"
            yield Note(text, Kind.UNREAD), named | (len(rows) == HEADER_SEARCH_ROWS)
        elif is_a_part and not named.any() and any(re.match(NUMBER, text) for text in texts):
            yield Note(f"{title} has inputs, and is not read", Kind.UNREAD), ~named
