"""Which of a sheet's columns are a curve's load and gauge."""

from collections.abc import Sequence
from typing import NoReturn

import numpy as np
import pandas as pd

from shearcast.core.arrays import FloatArray
from shearcast.core.errors import InputError, shortened
from shearcast.members.units import spelt
from shearcast.prisms.cleaning import FEWEST, rows_named
from shearcast.prisms.records import Gauge, Trace
from shearcast.tables.columns.claims import Claim, Claims
from shearcast.tables.columns.interpret import Interpretation, interpret
from shearcast.tables.columns.questions import OpenQuestions, Question
from shearcast.tables.files.reader import Sheet
from shearcast.tables.schema import Column, Schema

LOAD, DEFLECTION, CMOD, UNCLEAR, CROSSHEAD = (
    "load_kN",
    "deflection_mm",
    "cmod_mm",
    "displacement_mm",
    "crosshead_mm",
)
GAUGES = {
    DEFLECTION: Gauge.DEFLECTION,
    CMOD: Gauge.OPENING,
    UNCLEAR: Gauge.DEFLECTION,
    CROSSHEAD: Gauge.TRAVEL,
}
CURVE = Schema(
    "curve",
    (Column("id"), *(Column(name, -np.inf, np.inf, several=True) for name in (LOAD, *GAUGES))),
    required=((LOAD,), tuple(GAUGES)),
    rules=lambda _: (),
)
UNREADABLE = 0.05
"""The share of a channel's cells that may be no numbers, and count as bad samples."""


class NoCurve(InputError):
    """A table that holds something else, which a file may have beside its curves."""


def _ask(sheet: Sheet, text: str, answers: Sequence[tuple[str, str]]) -> NoReturn:
    raise InputError(f"{sheet.name}: {Question(text, tuple(answers))}")


def _of(claims: Claims, *terms: str) -> list[Claim]:
    return [claim for claim in claims if not set(terms).isdisjoint(claim.terms)]


def _unknown(sheet: Sheet, claims: Claims, like: str) -> list[Claim]:
    """The columns that are not understood, and are in a unit of this channel's."""
    unread = (claim for claim in claims if claim.unit and not claim.terms and claim.other is None)
    return [claim for claim in unread if CURVE.fits(like, claim.unit) and not sheet.reading.ignores_unread]


def _gauges(sheet: Sheet, claims: Claims, notched: bool) -> list[Claim]:
    """Those that the user maps; else those of the best kind; and if no kind is clear, all that may be the gauge."""
    named = [claim for claim in _of(claims, *GAUGES) if claim.is_mapped] or _of(claims, *GAUGES)
    for term in (CMOD, DEFLECTION) if notched else (DEFLECTION,):
        if clear := _of(named, term):
            return clear
    travels = _of(named, UNCLEAR, CROSSHEAD)
    if not travels or travels[0].is_mapped:
        return travels or named
    return travels + _unknown(sheet, claims, DEFLECTION)


def _side_by_side(claims: Claims, loads: Claims, gauges: Claims) -> bool:
    """Whether loads and gauges take turns, as they do when each specimen has its own columns."""
    is_load = [claim in loads for claim in claims if claim in loads or claim in gauges]
    is_known = all(claim.terms and not claim.is_mapped for claim in (*loads, *gauges))
    return is_known and len(loads) == len(gauges) and bool(np.diff(is_load).all())


def _refuse_rivals(sheet: Sheet, rivals: Claims, term: str, what: str, together: str) -> None:
    if len(rivals) > 1 and not all(claim.is_mapped for claim in rivals):
        headers = " and ".join(shortened(claim.header) for claim in rivals[:6])
        answers = [
            (claim.header, spelt(CROSSHEAD if _of([claim], CROSSHEAD) else term, claim.unit))
            for claim in rivals[:6]
        ]
        _ask(
            sheet, f"{headers} may each be the {what}; name one, or several to have them {together}", answers
        )


def _refuse_namesakes(sheet: Sheet, claims: Claims) -> None:
    """Of two loads under one header, a mapping takes only the first."""
    mapped = {claim.header: claim.unit for claim in _of(claims, LOAD) if claim.is_mapped}
    for claim in claims:
        if (first := claim.header.rpartition(" #")[0]) in mapped and not claim.is_mapped:
            answers = [(claim.header, spelt(LOAD, mapped[first])), (claim.header, "")]
            _ask(sheet, f"a second column is called {shortened(first)}; add its load, or skip it", answers)


def _values(sheet: Sheet, read: Interpretation, claim: Claim) -> FloatArray:
    if claim.question:
        raise InputError(f"{sheet.name}: {claim.question}")
    numbers = read.numerals[claim.header]
    is_text = numbers.unreadable.sum() > max(UNREADABLE * numbers.values.count(), 1)
    if (wrong := numbers.ambiguous | (numbers.unreadable & is_text)).any():
        raise InputError(
            f"{sheet.name}, row {wrong.idxmax()}, column {claim.header}: this is not a number, or needs --decimal"
        )
    return numbers.values.to_numpy(dtype=float, na_value=np.nan) * claim.factor


def _trace(sheet: Sheet, read: Interpretation, name: str, loads: Claims, gauges: Claims) -> Trace:
    load = 1000 * np.sum([_values(sheet, read, claim) for claim in loads], axis=0)
    x = np.mean([_values(sheet, read, claim) for claim in gauges], axis=0)
    rows, is_whole = sheet.cells.index.to_numpy(), np.isfinite(x) & np.isfinite(load)
    if is_whole.sum() < FEWEST:
        raise NoCurve(f"{name}: a curve needs at least {FEWEST} rows in which load and gauge change")
    gaps = rows[~is_whole & (rows < rows[is_whole][-1])]
    notes = (f"rows without a number were left out ({rows_named(gaps)})",) if len(gaps) else ()
    gauge = Gauge.TRAVEL if _of(gauges, CROSSHEAD) else GAUGES[gauges[0].term]
    return Trace(name, x, load, rows, gauge, notes)


def _by_id(trace: Trace, ids: pd.Series) -> list[Trace]:
    """A column of names parts the specimens. One that counts the rows does not."""
    codes, labels = pd.factorize(ids.mask(ids == "").ffill().bfill())
    if len(labels) < 2 or np.median(np.bincount(codes)) < FEWEST:
        return [trace]
    return [
        trace.part(codes == code)._replace(name=f"{trace.name} {label}") for code, label in enumerate(labels)
    ]


def traces_in(sheet: Sheet, notched: bool) -> list[Trace]:
    """Loads that the user maps are added, and gauges averaged."""
    read = interpret(sheet, CURVE)
    claims = read.claims
    if lacking := CURVE.lacking(term for claim in claims for term in claim.terms):
        raise NoCurve(
            str(OpenQuestions(sheet, read.meanings, {group: read.questions[group] for group in lacking}))
        )
    sheet.reading.refuse_others(sheet.cells.columns, sheet.name)
    _refuse_namesakes(sheet, claims)
    every = _of(claims, LOAD)
    loads = [claim for claim in every if claim.is_mapped] or every + _unknown(sheet, claims, LOAD)
    gauges = _gauges(sheet, claims, notched)
    if len(loads) > 1 and _side_by_side(claims, loads, gauges):
        return [
            _trace(sheet, read, f"{sheet.name} #{number}", [load], [gauge])
            for number, (load, gauge) in enumerate(zip(loads, gauges, strict=True), 1)
        ]
    _refuse_rivals(sheet, loads, LOAD, "load", "added")
    _refuse_rivals(sheet, gauges, CMOD if _of(gauges, CMOD) else DEFLECTION, "gauge", "averaged")
    trace = _trace(sheet, read, sheet.name, loads, gauges)
    if spare := [shortened(claim.header) for claim in every if claim not in loads]:
        trace = trace._replace(notes=(*trace.notes, f"these loads were not read: {', '.join(spare)}"))
    return _by_id(trace, read.numerals.cells[read.headers["id"][0]]) if "id" in read.headers else [trace]
