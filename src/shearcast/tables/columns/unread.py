"""What is not read: it is harmless if the vocabulary says so, and otherwise a doubt, or beyond all models."""

import re
from collections.abc import Collection

import numpy as np
import pandas as pd

from shearcast.core.errors import shortened
from shearcast.core.notes import Kind, Note
from shearcast.tables.columns import numbers, remarks
from shearcast.tables.columns.claims import SKIPPED, Claim
from shearcast.tables.columns.interpret import Interpretation
from shearcast.tables.columns.numerals import SAMPLE, Numerals, holds_numbers
from shearcast.tables.columns.rivals import REMARK
from shearcast.tables.columns.vocabulary import HARMLESS, Entry, vocabulary
from shearcast.tables.files.layout import HEADING, UNNAMED
from shearcast.tables.stand_ins import bar_marks
from shearcast.tables.stand_ins.filling import Caveats, RowNotes, add

NOT_READ = "is not read"
NAME = r"[^\W\d]{1,6}[ ._-]?\d[\w.-]{0,8}"
DESCRIPTION = r"\S+ .*\d ?(kg|%|mpa|mm|cm|[kp]si)"
"""Words and an amount, which are more than a name."""
NAMING = ("id", "programme", "failure_mode")
CITATIONS = {"reference", "citation", "title", "journal", "study", "literature", "url", "doi", "file"}
"""Their words are a paper's, and need not be about the row."""


def doubt(header: str, what: str = NOT_READ, unless: str = "") -> Note:
    name = shortened(header.removesuffix(" (as given)"))
    return Note(f"column {name} {what}", Kind.UNREAD, header, unless)


def _text(cells: pd.Series) -> pd.Series:
    return cells.astype(str).fillna("").str.strip().str.lower()


def _has_value(cells: pd.Series) -> pd.Series:
    """A zero counts: it may stand where a gap would be filled with something else."""
    return (
        cells.notna() if holds_numbers(cells) else ~_text(cells).isin({*numbers.MISSING} - {*numbers.UNKNOWN})
    )


def _is_known_by_cells(header: str, numerals: Numerals, kind: str) -> bool:
    """Citations and dates; and in the first column, the rows' names, or their numbers if it has no header."""
    cells, values = numerals.cells[header].iloc[:SAMPLE].astype(str).fillna(""), numerals[header].values
    cited = vocabulary(kind).entry(HARMLESS + "cited").holds
    if cited and all(re.match(cited, cell) for cell in cells.unique() if cell):
        return True
    if header != numerals.cells.columns[0] or not cells.is_unique:
        return False
    if header in UNNAMED:
        return not (values % 1 > 0).any()
    return all(re.fullmatch(NAME, cell) and not bar_marks.stirrup(cell).Av_leg_mm2 > 0 for cell in cells)


def _is_a_tests_ratio(header: str, columns: Interpretation) -> bool:
    """Whether the column is the test's result over another column, or the inverse of that."""
    numerals, (result, _) = columns.numerals, columns.headers.get("V_test_kN", ("", 1))
    if not result or len(ratios := numerals[header].values.dropna()) < 2:
        return False
    others = (claim.header for claim in columns.claims if claim.other)
    quotients = (
        numerals[result].values[ratios.index] / numerals[other].values[ratios.index] for other in others
    )
    return any(np.allclose(ratios, quotient**way, atol=0.011) for quotient in quotients for way in (1, -1))


def _unusual(entry: Entry, numerals: Numerals, header: str) -> pd.Series:
    """The rows that do not say none, nor what is `ordinary` or `fine`."""
    text, values = _text(numerals.cells[header]), numerals[header].values
    is_none = remarks.in_english(text.where(values.isna(), "")).str.fullmatch(bar_marks.NONE)
    odd = ~(text.isin(numbers.MISSING) | is_none | (values == 0))
    for low, high in entry.ordinary or ():
        odd &= ~values.between(low, high)
    if entry.varying and odd.any():
        odd &= text != text[odd].mode()[0]
    return odd & ~remarks.has_only(text.where(odd & values.isna(), "0"), entry.fine)


def _uncovered(entry: Entry, header: str) -> Note:
    return Note(f"no model covers {entry.says} (column {shortened(header)})", Kind.REFUSAL, header)


def _of_its_header(claim: Claim, columns: Interpretation, kind: str) -> RowNotes:
    header, numerals = claim.header, columns.numerals
    cells = numerals.cells[header]
    if claim.question and claim.terms:
        cause = claim.question.text.removeprefix(f"column {header}: ").replace("; ", ", and ")
        return {doubt(header, f"{NOT_READ} ({cause})"): _has_value(cells)}
    if claim.term == "note" or claim.other == REMARK:
        return {doubt(header, "has a remark that is not understood"): ~remarks.understood(_text(cells))}
    if header == HEADING and claim.term != "id":
        return {doubt(header, "has a number that is not read"): remarks.has_quantity(_text(cells))}
    if not claim.term and claim.other is None:
        is_harmless = _is_known_by_cells(header, numerals, kind) or _is_a_tests_ratio(header, columns)
        return {} if is_harmless else {doubt(header): _has_value(cells)}
    entry = vocabulary(kind).entry(claim.other or "")
    if entry.ordinary is None and not (entry.fine or entry.says):
        is_name = any(sense.term == "id" for sense in claim.name.senses) and not holds_numbers(cells)
        return (
            {doubt(header, "has an amount that is not read"): _text(cells).str.match(DESCRIPTION)}
            if is_name
            else {}
        )
    odd = _unusual(entry, numerals, header)
    if not entry.kinds:
        return {_uncovered(entry, header) if entry.says else doubt(header): odd}
    certain = odd & remarks.mentions(_text(cells), entry.cells)
    return {
        _uncovered(entry, header): certain,
        doubt(header, "names a kind that is not known"): odd & ~certain,
    }


def _of_its_words(claim: Claim, numerals: Numerals, kind: str) -> RowNotes:
    """Words such as GFRP. In a name or a remark, they may be about another beam."""
    cells = numerals.cells[claim.header]
    is_remark = claim.term == "note" or claim.other == REMARK or claim.header == HEADING
    is_searched = is_remark or claim.term in ("", *NAMING, "shape", "bars", "stirrups")
    if holds_numbers(cells) or not is_searched or CITATIONS.intersection(claim.name.words):
        return {}
    is_certain = (is_remark and "type" in claim.name.words) or not (
        is_remark or claim.term in NAMING or HARMLESS in (claim.other or "")
    )
    return {
        _uncovered(entry, claim.header)
        if is_certain and not entry.unless
        else doubt(claim.header, f"speaks of {entry.says}, which is not counted", entry.unless or "-"): rows
        for entry, rows in remarks.subjects(_text(cells), kind)
    }


def review(columns: Interpretation, kind: str, passed: Collection[str] = ()) -> Caveats:
    """What the columns say besides their inputs. Those `passed` are read as another table."""
    caveats = Caveats()
    for claim in columns.claims:
        if claim.other == SKIPPED or claim.header in passed:
            continue
        notes = _of_its_words(claim, columns.numerals, kind)
        for note, rows in (*_of_its_header(claim, columns, kind).items(), *notes.items()):
            add(caveats.uncovered if Note.of(note).kind is Kind.REFUSAL else caveats.doubts, note, rows)
    return caveats


def unaccounted(doubts: RowNotes, values: pd.DataFrame, inputs: Collection[str]) -> RowNotes:
    """Less the mentions of what a row has among its `values`, or the table among its other `inputs`.

    The denial of something stays only where the row has it.
    """
    left: RowNotes = {}
    for note, rows in doubts.items():
        for name in Note.of(note).detail.split():
            if name.startswith(remarks.NOT):
                rows = rows & (values.get(name.removeprefix(remarks.NOT), 0) > 0)
            else:
                rows = rows & (values[name].isna() if name in values else name not in inputs)
        add(left, note, rows)
    return left


def in_one(notes: RowNotes) -> RowNotes:
    """With all that is not read in one message, which says how to lift the doubt."""
    unread = [note for note in map(Note.of, notes) if note.kind is Kind.UNREAD]
    if not unread:
        return notes
    plain = [note for note in unread if note == doubt(note.column)]
    texts: list[str] = list(unread)
    if len(plain) > 1:
        headers = ", ".join(shortened(note.column) for note in plain)
        texts = [f"columns {headers} are not read", *(note for note in unread if note not in plain)]
    text = "; ".join(texts) + ". If none of this bears on the strength, give --ignore-unread"
    rows = pd.concat([notes[note] for note in unread], axis=1).any(axis=1)
    return {note: about for note, about in notes.items() if note not in unread} | {text: rows}
