"""The columns that a verdict can do without. Any other that holds numbers must be read, or skipped by the user."""

import re
from collections.abc import Iterable

import pandas as pd

from shearcast.members.units import FACTORS
from shearcast.tables.columns import names
from shearcast.tables.columns.numerals import holds_numbers
from shearcast.tables.columns.vocabulary import OUTSIDE, UNUSED
from shearcast.tables.stand_ins.filling import RowNotes, add
from shearcast.tables.stations.columns import SECTION
from shearcast.tables.table import Table


def _words(text: str) -> frozenset[str]:
    return frozenset(re.findall(r"[^\W\d_]+", text.lower()))


NAMING = _words(
    """
    member memb beam girder frame bar element elem object obj line node nodes joint jt point part story storey floor
    level tower grid gridline bay zone group section sect property prop material mat case combination combo comb lc
    step mode stage component result index row item serial id guid name label mark tag key number num no nr ref
    reference description comment comments remark remarks note notes title source author authors year date page
    drawing dwg sheet revision rev project job file
    """
)
"""A header needs one of these words to name things, or to number them."""
BESIDE = _words("unique output design analysis type start end i j of on for the load span")
PLACES = _words("station sta location loc position distance dist relative rel absolute abs x")
"""These repeat the stations, if the table has those."""
SIZES = {unit for kind in ("mm", "mm2", "MPa", "deg") for unit in FACTORS[kind]}
FORCES = {*FACTORS["kN"], *FACTORS["kNm"]}
COMPONENT = re.compile(r"(?i)[fmv][xyz23]|[ptn]")
ACTIONS = re.compile(r"(?i)\b(pu?|mu?|moment)\b")
"""What may be a test's result, and may as well act on a member."""
OUTCOMES = ("V_test_kN", "v_test_MPa", UNUSED + "outcomes")
NUMBER = r"['(\[<>~=\u00b1\u2212\u2013+\s-]*[0.,' ]*[1-9]"
ZERO = r"[-+]?(0+([.,]0*)?([eE][-+]?0+)?|[\d.,]+[eE]-0*([6-9]|[1-9]\d+))"
"""Or the noise that a program writes for it."""


def _is_bookkeeping(header: str, has_stations: bool) -> bool:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", re.sub(r"(?i)\bl/c\b", "lc", header))
    tokens, unit = names.split_header(spaced)
    words = _words(" ".join(tokens))
    if has_stations and words & PLACES and unit in ("", "unitless", *FACTORS["mm"]):
        return words <= NAMING | BESIDE | PLACES
    is_named = bool(words & NAMING) and (
        "load" not in words or not words.isdisjoint(("case", "combination", "combo", "name", "id"))
    )
    return header == "#" or (is_named and words <= NAMING | BESIDE and unit in ("", "unitless"))


def is_no_input(cells: pd.Series, has_stations: bool) -> bool:
    """Whether to keep a harmless column from the reader of beams, which would take `FY` for a strength."""
    header = str(cells.name)
    name = names.read(header)
    if name.unit in FORCES or (not name.unit and COMPONENT.fullmatch(header)):
        return not SECTION.named([header]) and bool(cells.astype(str).str.fullmatch(ZERO).all())
    is_case = any(sense.term == OUTSIDE + "load_kind" for sense in name.senses)
    return _is_bookkeeping(header, has_stations) and (is_case or (bool(name.unit) and not name.senses))


def _is_harmless(header: str, has_stations: bool, of_tests: bool) -> bool:
    name = names.read(header)
    terms = {sense.term for sense in name.senses}
    if _is_bookkeeping(header, has_stations) or terms & {"id", "programme", "doi", "note", "assumed"}:
        return True
    if terms and all(term.startswith(OUTSIDE) for term in terms):
        # The reader of beams judges these by their values.
        return True
    if of_tests:
        return bool(terms) and not (
            "V_demand_kN" in terms or (terms & set(OUTCOMES) and ACTIONS.fullmatch(" ".join(name.words)))
        )
    is_test = bool(terms & set(OUTCOMES)) and "test" in "".join(name.words)
    return is_test or (bool(terms) and name.unit in SIZES)


def _has_number(cells: pd.Series) -> pd.Series:
    """Other than 0."""
    if holds_numbers(cells):
        return cells.astype(float).abs() > 1e-5
    text = cells.astype(str).fillna("")
    return text.str.match(NUMBER) & ~text.str.fullmatch(ZERO)


def unread_numbers(
    table: Table, has_stations: bool, of_tests: bool = False, unused: Iterable[str] = ()
) -> RowNotes:
    """By header, the rows that have a number which is neither used nor known to be harmless.

    `of_tests` says that the table lists tested beams, with their results. `unused` are headers that were read in vain.
    """
    skipped = {header for header, meaning in table.sheet.reading.columns.items() if not meaning}
    results = [header for name, (header, _) in table.headers.items() if name in (*OUTCOMES, "V_demand_kN")]
    mapped = table.sheet.reading.columns.keys()
    suspects = [header for header in table.unread if header not in skipped]
    suspects += [header for header in results if header not in mapped]
    numbers: RowNotes = {}
    for header in [
        *(header for header in suspects if not _is_harmless(header, has_stations, of_tests)),
        *unused,
    ]:
        add(numbers, header, _has_number(table.shown[header]))
    return numbers
