"""The columns that a verdict can do without. Any other that holds numbers must be read, or skipped by the user."""

import re
from collections.abc import Iterable

import pandas as pd

from shearcast.members.units import FACTORS
from shearcast.tables.columns import names
from shearcast.tables.columns.numerals import holds_numbers
from shearcast.tables.columns.vocabulary import HARMLESS, OUTSIDE
from shearcast.tables.stand_ins.filling import RowNotes, add
from shearcast.tables.stations.columns import SECTION
from shearcast.tables.table import Table


def _words(text: str) -> frozenset[str]:
    return frozenset(re.findall(r"[^\W\d_]+", text.lower()))


NAMING = _words(
    """
    member memb beam girder frame bar element elem object obj line node nodes joint jt point part story storey floor
    level tower grid gridline bay zone group section sect property prop material mat case combination combo comb lc
    step mode stage component index row item serial id guid name label mark tag key number num no nr ref
    reference description comment comments remark remarks note notes title source author authors year date page
    drawing dwg sheet revision rev project job file
    """
)
"""A header needs one of these words to name things, or to number them."""
BESIDE = _words("unique output design analysis type start end i j of on for the load span sr sl")
PLACES = _words("station sta location loc position distance dist relative rel absolute abs x point elevation")
"""These repeat the stations, if the table has those."""
SIZES = {unit for kind in ("mm", "mm2", "MPa", "deg") for unit in FACTORS[kind]}
FORCES = {*FACTORS["kN"], *FACTORS["kNm"]}
COMPONENT = re.compile(r"(?i)[fmv][xyz23]|[ptn]")
ACTIONS = re.compile(r"(?i)\b(pu?|mu?|moment)\b")
"""What may be a test's result, and may as well act on a member."""
OUTCOMES = ("V_test_kN", "v_test_MPa", HARMLESS + "results")
ROW_NUMBERS = ("Unnamed: 0", "column_1")
"""What pandas, and our own reader, call a first column that has no header."""
NUMBERING = r"[-+\d.,/() CeE]+"
SECTION_NAME = r"[A-Za-z]{0,5}[ _-]?\d[\w .x*/\u00d7-]*"
NUMBER = r"['(\[<>~=\u00b1\u2212\u2013+\s-]*[0.,' ]*[1-9]"
ZERO = r"[-+]?(0+([.,]0*)?([eE][-+]?0+)?|[\d.,]+[eE]-0*([6-9]|[1-9]\d+))"
"""Or the noise that a program writes for it."""


def _is_bookkeeping(header: str, has_stations: bool) -> bool:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", re.sub(r"(?i)\bl/c\b", "lc", header))
    tokens, unit = names.split_header(spaced)
    words = _words(" ".join(tokens))
    if has_stations and words & PLACES and "load" not in words and unit in ("", "unitless", *FACTORS["mm"]):
        return words <= NAMING | BESIDE | PLACES | {"l"}
    # `Comb 2` and `Point load` may hold forces, where `Node 2` and `Load case` cannot.
    is_one_of_many = re.search(r"\d", header) and words.isdisjoint(("node", "joint"))
    is_load = "load" in words and words.isdisjoint(
        ("case", "combination", "combo", "name", "id", "no", "number")
    )
    is_named = bool(words & NAMING) and words <= NAMING | BESIDE and unit in ("", "unitless")
    return header == "#" or (is_named and not is_one_of_many and not is_load)


def _is_all(cells: pd.Series, pattern: str) -> bool:
    return bool(pd.Series(cells.dropna().unique()).astype(str).str.fullmatch(f"(?:{pattern})?").all())


def is_no_input(cells: pd.Series, has_stations: bool, has_sections: bool) -> bool:
    """Whether to keep a harmless column from the reader of beams, which would take `FY` for a strength.

    `has_sections` says that other tables give the sections, so that `Bar` here is a member's number.
    """
    header = str(cells.name)
    name = names.read(header)
    terms = {sense.term for sense in name.senses}
    if name.unit in FORCES or (not name.unit and COMPONENT.fullmatch(header)):
        return not SECTION.named([header]) and _is_all(cells, ZERO)
    if header in ROW_NUMBERS:
        return bool((pd.to_numeric(cells, errors="coerce").diff().iloc[1:] == 1).all()) and len(cells) > 1
    if "id" in terms or not _is_bookkeeping(header, has_stations):
        return False
    if "shape" in terms:
        return _is_all(cells, SECTION_NAME)
    is_free = has_sections or terms.isdisjoint(column.name for column in SECTION.readable)
    return OUTSIDE + "load_kind" in terms or (is_free and _is_all(cells, NUMBERING))


def _is_harmless(header: str, has_stations: bool, of_tests: bool) -> bool:
    name = names.read(header)
    terms = {sense.term for sense in name.senses}
    if _is_bookkeeping(header, has_stations) or terms & {"id", "programme", "doi", "note", "assumed"}:
        return True
    if not terms or "V_demand_kN" in terms:
        return False
    if all(term.startswith(OUTSIDE) for term in terms):
        # The reader of beams judges these by their values.
        return True
    is_outcome = not terms.isdisjoint(OUTCOMES)
    if of_tests:
        return not (is_outcome and ACTIONS.fullmatch(" ".join(name.words)))
    is_stress = is_outcome and name.unit in FACTORS["MPa"]
    is_size = (name.unit in SIZES and not is_stress) or (
        terms == {HARMLESS + "lengths"} and not name.symbol and not name.unit
    )
    return is_size or (is_outcome and "test" in "".join(name.words))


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
