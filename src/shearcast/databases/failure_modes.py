"""Which tests failed in shear, by their table's own word."""

import re
from dataclasses import replace

import pandas as pd

from shearcast.core.errors import shortened
from shearcast.core.notes import Kind, Note
from shearcast.tables.columns import names, numbers
from shearcast.tables.columns.questions import Question
from shearcast.tables.table import Table
from shearcast.tables.user_columns import categories

SHEAR, OTHER, UNKNOWN, NOT_GIVEN = "shear", "not shear", "unknown", ""
WAYS = (
    (OTHER, r"(no|not|non|without) (in )?(shear|fail\w*)|un ?failed|run ?out"),
    (
        SHEAR,
        r"\w*shear\w*|diag\w*|inclined|strut|web (crush|compress)\w*"
        r"|s|sh|v|sf|fs|sc|scf|st|stf|ss|sy|dt|dtf|dc|dcf|ds|dsf|ws|wc",
    ),
    (
        OTHER,
        r"flex\w*|bend\w*|moment|yield\w*|anchor\w*|(de)?bond\w*|slip\w*|pull ?out|bearing|torsion\w*"
        r"|f|fl|ff|fc|ft|fy|m|nf",
    ),
)
"""The first that has a word of a mode decides. So flexure-shear is shear, while anchorage and bearing are not."""
CODES_SHOWN = 6


def _way(mode: str) -> str:
    if mode in numbers.MISSING:
        return NOT_GIVEN
    # A lone letter among other words, as in "type F" or "Kani's", is no abbreviation.
    words = re.findall(r"[^\W_]+", mode) + names.words_of(mode)
    is_abbreviated = all(len(word) < 4 or word in ("failure", "mode") for word in words)
    text = " ".join(word for word in words if is_abbreviated or len(word) > 1)
    return next((way for way, pattern in WAYS if re.search(rf"\b({pattern})\b", text)), UNKNOWN)


def _ways(modes: pd.Series) -> pd.Series:
    codes, distinct = modes.astype(str).fillna("").factorize()
    ways = [_way(mode.strip().lower()) for mode in distinct]
    return pd.Series(pd.array(ways, dtype="str").take(codes), modes.index)


def not_in_shear(rows: pd.DataFrame) -> pd.Series:
    """The rows that are known to have failed in bending or another way."""
    return _ways(rows["failure_mode"]) == OTHER


def in_shear(rows: pd.DataFrame) -> pd.DataFrame:
    return rows[~not_in_shear(rows)].reset_index(drop=True)


def _decoded(table: Table, header: str) -> pd.Series:
    """With the codes that the user has named as shear, as in `failure_mode:1,2`. The other codes are not."""
    modes = table.values["failure_mode"]
    if not (answer := table.sheet.reading.meaning(header).partition("failure_mode:")[2]):
        return modes
    codes, named = categories(modes), categories(pd.Series(answer.split(",")))
    if not codes.isin(named.dropna()).any():
        return modes
    return modes.mask(_ways(modes) == UNKNOWN, OTHER).mask(codes.isin(named.dropna()), SHEAR)


def _question(header: str, unknown: pd.Series) -> Question:
    codes = list(categories(unknown).value_counts().index[:CODES_SHOWN])
    text = (
        f"column {shortened(header)}: which of the failure modes {', '.join(map(shortened, codes))} are shear? "
        f"Name them as in failure_mode:{shortened(codes[0])}, with commas between several, "
        "or skip the column if all tests failed in shear"
    )
    return Question(text, (*((header, f"failure_mode:{code}") for code in codes[:2]), (header, "")))


def settled(table: Table) -> tuple[Table, dict[str, Question]]:
    """The table, in which a test of an unknown mode is not scored; or, if most are unknown, the question."""
    if "failure_mode" not in table.headers:
        return table, {}
    header = table.headers["failure_mode"][0]
    modes = _decoded(table, header)
    table, ways = replace(table, values=table.values.assign(failure_mode=modes)), _ways(modes)
    if not (unknown := ways == UNKNOWN).any():
        return table, {}
    if 2 * unknown.sum() >= (ways != NOT_GIVEN).sum() or not ways.isin([SHEAR, NOT_GIVEN]).any():
        return table, {header: _question(header, modes[unknown])}
    first = shortened(categories(modes[unknown]).iloc[0])
    text = f'the failure mode is not known as shear; if it is, give --column "{shortened(header)}=failure_mode:{first}"'
    uncovered = table.caveats.uncovered | {Note(text, Kind.REFUSAL, header): unknown}
    return replace(table, caveats=replace(table.caveats, uncovered=uncovered)), {}
