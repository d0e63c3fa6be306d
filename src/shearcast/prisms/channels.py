"""Which of a sheet's columns are a curve's load and gauge."""

from collections.abc import Iterable
from typing import NoReturn

import numpy as np
import pandas as pd

from shearcast.core.arrays import BoolArray, FloatArray
from shearcast.core.errors import InputError, shortened
from shearcast.members.units import spelt
from shearcast.prisms.cleaning import FEWEST, rows_named
from shearcast.prisms.records import Gauge, Trace
from shearcast.tables.columns.claims import Claim, Claims
from shearcast.tables.columns.interpret import Interpretation, interpret
from shearcast.tables.columns.questions import OpenQuestions, Question
from shearcast.tables.files.reader import Sheet
from shearcast.tables.schema import Column, Schema

LOAD, DEFLECTION, CMOD, ON_PRISM, UNCLEAR, CROSSHEAD = (
    "load_kN",
    "deflection_mm",
    "cmod_mm",
    "gauge_mm",
    "displacement_mm",
    "crosshead_mm",
)
GAUGES = {
    DEFLECTION: Gauge.DEFLECTION,
    CMOD: Gauge.OPENING,
    ON_PRISM: Gauge.DEFLECTION,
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
STRETCHES = 50
"""Of a record, over each of which its gauges are compared."""


class NoCurve(InputError):
    """A table that holds something else, which a file may have beside its curves."""


def _with_openings(question: Question, notched: bool | None) -> Question:
    """At a notch, whatever may be a deflection may be the crack's opening too."""
    answers = []
    for header, meaning in question.answers:
        if notched and meaning.startswith("deflection_"):
            answers.append((header, meaning.replace("deflection", "cmod")))
        answers.append((header, meaning))
    return question._replace(answers=tuple(answers))


def _ask(
    sheet: Sheet, text: str, answers: Iterable[tuple[str, str]], notched: bool | None = None
) -> NoReturn:
    raise InputError(f"{sheet.name}: {_with_openings(Question(text, tuple(answers)), notched)}")


def _of(claims: Claims, *terms: str) -> list[Claim]:
    return [claim for claim in claims if not set(terms).isdisjoint(claim.terms)]


def _unknown(sheet: Sheet, claims: Claims, like: str) -> list[Claim]:
    """The columns that are not understood, and are in a unit of this channel's."""
    unread = (claim for claim in claims if claim.unit and not claim.terms and claim.other is None)
    return [claim for claim in unread if CURVE.fits(like, claim.unit) and not sheet.reading.ignores_unread]


def _offering(read: Interpretation, group: str, sheet: Sheet) -> Question:
    """The question for a channel that is lacking, with the columns that could be it."""
    question, term = read.questions[group], group.split()[0]
    answers = ((claim.header, spelt(term, claim.unit)) for claim in _unknown(sheet, read.claims, term))
    return question._replace(answers=(*answers, *question.answers))


def _repeats(read: Interpretation, claim: Claim, travels: Claims) -> bool:
    """Whether it is one of these once more, from another zero or with another sign."""
    first, *others = (read.numerals[one.header].values.astype(float) for one in (claim, *travels))
    return any(not abs(first.corr(other)) < 0.99999 for other in others)


def _gauges(sheet: Sheet, read: Interpretation, notched: bool | None) -> list[Claim]:
    """Those that the user maps; else those of the best kind; and if no kind is clear, all that may be the gauge."""
    named = [claim for claim in _of(read.claims, *GAUGES) if claim.is_mapped] or _of(read.claims, *GAUGES)
    for terms in ([CMOD], [DEFLECTION], [ON_PRISM]) if notched else ([DEFLECTION, ON_PRISM],):
        if clear := _of(named, *terms):
            return clear
    travels = _of(named, UNCLEAR, CROSSHEAD)
    if not travels or travels[0].is_mapped:
        return travels or named
    unknown, unclear = _unknown(sheet, read.claims, DEFLECTION), _of(travels, UNCLEAR)
    is_left_over = len(unclear) == 1 and not unknown and not _repeats(read, unclear[0], _of(named, CROSSHEAD))
    return unclear if is_left_over else travels + unknown


def _side_by_side(claims: Claims, loads: Claims, gauges: Claims) -> bool:
    """Whether loads and gauges take turns, as they do when each specimen has its own columns."""
    is_load = [claim in loads for claim in claims if claim in loads or claim in gauges]
    is_known = all(claim.terms and not claim.is_mapped for claim in (*loads, *gauges))
    return is_known and len(loads) == len(gauges) and bool(np.diff(is_load).all())


def _answers(claims: Claims, term: str) -> list[tuple[str, str]]:
    """Each as this term, unless its header says that it is the machine's travel or an opening."""
    return [
        (claim.header, spelt(claim.term if claim.term in (CROSSHEAD, CMOD) else term, claim.unit))
        for claim in claims[:6]
    ]


def _refuse_rivals(sheet: Sheet, rivals: Claims, term: str, notched: bool | None) -> None:
    if len(rivals) > 1 and not all(claim.is_mapped for claim in rivals):
        what, together = ("load", "added") if term == LOAD else ("gauge", "averaged")
        headers = " and ".join(shortened(claim.header) for claim in rivals[:6])
        text = f"{headers} may each be the {what}; name one, or several to have them {together}"
        _ask(sheet, text, _answers(rivals, term), notched)


def _refuse_another_test(sheet: Sheet, claims: Claims, gauges: Claims, notched: bool | None) -> None:
    """A notch and an opening go together, so one without the other is a question."""
    if notched and (unsaid := _of(gauges, ON_PRISM, UNCLEAR)):
        text = f"at a notch, {shortened(unsaid[0].header)} may be the crack's opening or the deflection"
        _ask(
            sheet,
            f"{text}; say which column is the gauge, and of what",
            _answers(gauges, DEFLECTION),
            notched,
        )
    if notched is False and (openings := _of(claims, CMOD)):
        text = (
            "a crack opening is measured at a notch, so give notch_mm too; if there is none, skip the column"
        )
        _ask(sheet, text, [(openings[0].header, "")])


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


def _averaged(sheet: Sheet, gauges: Claims, channels: FloatArray, is_whole: BoolArray) -> FloatArray:
    """Each with the first one's sign. A prism may twist, but no gauge on it stands still while another moves on."""
    stretches = np.array_split(channels[:, is_whole], min(is_whole.sum(), STRETCHES), axis=1)
    steps = np.diff([np.median(stretch, axis=1) for stretch in stretches], axis=0)
    signs = np.where(steps[:, 0] @ steps < 0, -1, 1)
    fastest = np.abs(steps).max(axis=1, keepdims=True)
    lags = (fastest * (np.abs(steps) < 0.2 * fastest)).sum(axis=0)
    if lags.max() > 0.04 * fastest.sum():
        stuck = gauges[int(lags.argmax())]
        text = (
            f"{shortened(stuck.header)} stands still while another gauge moves on, so it cannot be averaged"
        )
        others = [(claim.header, spelt(claim.term, claim.unit)) for claim in gauges if claim is not stuck]
        _ask(sheet, f"{text}; leave it out", others)
    return signs @ channels / len(gauges)


def _trace(sheet: Sheet, read: Interpretation, name: str, loads: Claims, gauges: Claims) -> Trace:
    load = 1000 * np.sum([_values(sheet, read, claim) for claim in loads], axis=0)
    channels = np.array([_values(sheet, read, claim) for claim in gauges])
    rows, is_whole = sheet.cells.index.to_numpy(), np.isfinite(channels).all(axis=0) & np.isfinite(load)
    if is_whole.sum() < FEWEST:
        raise NoCurve(f"{name}: a curve needs at least {FEWEST} rows in which load and gauge change")
    x = _averaged(sheet, gauges, channels, is_whole)
    gaps = rows[~is_whole & (rows < rows[is_whole][-1])]
    notes = (f"rows without a number were left out ({rows_named(gaps)})",) if len(gaps) else ()
    gauge = Gauge.TRAVEL if _of(gauges, CROSSHEAD) else GAUGES[gauges[0].term]
    return Trace(name, x, load, rows, gauge, notes, tuple(map(str, sheet.cells.columns)))


def _by_id(trace: Trace, ids: pd.Series) -> list[Trace]:
    """A column of names parts the specimens. One that counts the rows does not."""
    codes, labels = pd.factorize(ids.mask(ids == "").ffill().bfill())
    if len(labels) < 2 or np.median(np.bincount(codes)) < FEWEST:
        return [trace]
    return [
        trace.part(codes == code)._replace(name=f"{trace.name} {label}") for code, label in enumerate(labels)
    ]


def traces_in(sheet: Sheet, notched: bool | None) -> list[Trace]:
    """Loads that the user maps are added, and gauges averaged. `notched` is None for a member that is no prism."""
    read = interpret(sheet, CURVE)
    claims = read.claims
    if lacking := CURVE.lacking(term for claim in claims for term in claim.terms):
        asked = {group: _with_openings(_offering(read, group, sheet), notched) for group in lacking}
        raise NoCurve(str(OpenQuestions(sheet, read.meanings, asked)))
    _refuse_namesakes(sheet, claims)
    every = _of(claims, LOAD)
    loads = [claim for claim in every if claim.is_mapped] or every + _unknown(sheet, claims, LOAD)
    gauges = _gauges(sheet, read, notched)
    _refuse_another_test(sheet, claims, gauges, notched)
    if len(loads) > 1 and _side_by_side(claims, loads, gauges):
        return [
            _trace(sheet, read, f"{sheet.name} #{number}", [load], [gauge])
            for number, (load, gauge) in enumerate(zip(loads, gauges, strict=True), 1)
        ]
    _refuse_rivals(sheet, loads, LOAD, notched)
    _refuse_rivals(sheet, gauges, DEFLECTION, notched)
    trace = _trace(sheet, read, sheet.name, loads, gauges)
    if spare := [shortened(claim.header) for claim in every if claim not in loads]:
        trace = trace._replace(notes=(*trace.notes, f"these loads were not read: {', '.join(spare)}"))
    return _by_id(trace, read.numerals.cells[read.headers["id"][0]]) if "id" in read.headers else [trace]
