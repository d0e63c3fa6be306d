"""Which rows of a table of forces are factored combinations, and whether the others can be left out."""

import re
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

import pandas as pd

from shearcast.core.errors import InputError, shortened
from shearcast.core.notes import Kind, Note
from shearcast.tables.columns.surroundings import beside
from shearcast.tables.stand_ins.filling import RowNotes, add
from shearcast.tables.stations.columns import M, N, V


def _word(pattern: str) -> re.Pattern[str]:
    return re.compile(rf"(?i)(?<![a-z])({pattern})(?![a-z])")


ULTIMATE = _word(r"uls|elu|slu|gzt|ult(imate)?|strength|factored|lrfd|extreme")
SERVICE = _word(
    r"[a-z]?sls[a-z]{0,2}|els|sle|gzg|serv?|servic\w*|svc|srv|unfactored|working|asd|char(acteristic)?|rare|freq(uent)?|quasi\w*|qp|defl\w*|fatigue"
)
_GRAVITY = r"dead|live|snow|self.?weight|super.?(imposed)?.?dead|roof.?live|s?i?dl|sw|ll|lr|dc|dw|[dlgq]k?"
LOAD_CASE = re.compile(
    rf"(?i)({_GRAVITY}|wind|seismic|quake|wl|eq?[xy]|wk?)([ _-]?load)?[ _-]?\d?|.*\((st|rs|mv)\)"
)
"""For a table that does not say what kind each case is. MIDAS marks the kind in brackets."""
_UNFACTORED_TERM = rf"((1(\.0*)?|0?\.\d+) ?[*x]? ?)?({_GRAVITY}|s)\d?"
PLAIN_SUM = re.compile(rf"(?i)(.*[:=] ?)?{_UNFACTORED_TERM}( ?\+ ?{_UNFACTORED_TERM})*")
"""Gravity loads with no factor above 1, as in D+L or 1.0G+0.3Q."""
SERVICE_LOADS = _word(
    r"unfactored|sls|els|sle|gzg|(service(ability)?|working|characteristic) (load|force|comb|level|limit|value)\w*"
)
"""In a title or a footnote."""
NEGLIGIBLE = 0.05
"""A moment below this share of a member's largest counts as none, and so does an axial force beside its shear."""


class Selection(NamedTuple):
    checked: pd.Series
    compared: pd.Series
    """The rows that are left out, and must be no larger than those that are checked."""
    stranded: pd.Series
    """The rows of members that have nothing to check."""
    remarks: tuple[str, ...] = ()


def names_a_limit_state(text: str) -> bool:
    """As `SLS 2` and `Strength I` do, and `Service corridor` does not."""
    rest = SERVICE.sub("", ULTIMATE.sub("", text))
    return rest != text and not re.search(r"(?i)\b(?!comb|limit|state|perm)[a-z]{5}", rest)


def _is_service(text: str) -> bool:
    return bool(SERVICE.search(text)) and not ULTIMATE.search(text)


def _is_combination(kind: str) -> bool:
    return bool(re.search("(?i)comb|envelope", kind) or ULTIMATE.search(kind)) and not _is_service(kind)


def _where(texts: pd.Series, holds: Callable[[str], object]) -> pd.Series:
    return texts.isin([text for text in texts.dropna().unique() if holds(text)])


def _listed(names: pd.Series) -> str:
    return ", ".join(shortened(name) for name in names.dropna().unique()[:8])


def selection(rows: pd.DataFrame, wanted: Sequence[str] | None, place: str) -> Selection:
    """By default the factored combinations; with None, all rows. The user vouches for cases that are `wanted`."""
    name, kind = rows["combination"], rows["case_type"]
    none = pd.Series(False, rows.index)
    if wanted is None or rows.empty:
        return Selection(~none, none, none)
    modes = _where(kind, re.compile("(?i)linmode|ritz|^modal|buckl").search)
    modes |= _where(rows["step_type"], re.compile("(?i)mode").fullmatch)
    modes |= _where(name, re.compile(r"(?i)modal|mode ?\d+").fullmatch) & kind.isna()
    if lacking := [case for case in wanted if case not in name[~modes].unique()]:
        raise InputError(
            f"{place}: there is no combination {lacking[0]!r}; it has {_listed(name[~modes]) or 'none'}"
        )
    is_single = _where(name, LOAD_CASE.fullmatch)
    is_service = _where(name, _is_service) | _where(name, PLAIN_SUM.fullmatch) & ~is_single
    is_factored = (_where(kind, _is_combination) | kind.isna() & ~is_single) & ~is_service
    checked = ~modes & (name.isin(wanted) if wanted else is_factored)
    if not checked.any():
        raise InputError(
            f"{place}: there is no load combination that is factored, only {_listed(name.fillna(kind))}. Export the "
            "factored combinations; or, if a case is factored already, name it with --combination"
        )
    remarks = [f"{modes.sum():,} rows of mode shapes are left out"] * bool(modes.any())
    if (others := ~checked & ~modes).any():
        why = "not asked for" if wanted else "not factored combinations"
        remarks.append(f"these cases are {why}, and are left out: {_listed(name.fillna(kind)[others])}")
    stranded = none if checked.all() else ~checked.groupby(rows["member"]).transform("any")
    # A row that only stands under a mode shape may be something else.
    compared = none if wanted else (others | modes & rows["is_continued"]) & ~stranded
    return Selection(checked, compared, stranded, tuple(remarks))


def said_to_be_unfactored(asides: Iterable[tuple[int, str]], rows: pd.DataFrame) -> RowNotes:
    """A doubt on the rows that name no case, if a line above or below their table speaks of service loads."""
    doubts: RowNotes = {}
    for number, line in asides:
        if SERVICE_LOADS.search(line) and not ULTIMATE.search(line):
            text = beside(
                f"row {number}", "speaks of loads that are not factored, so name the factored combination"
            )
            add(doubts, Note(text, Kind.DOUBT), rows["combination"].isna())
    return doubts


def larger_left_out(rows: pd.DataFrame, is_left_out: pd.Series) -> RowNotes:
    """A doubt on the checked rows of each member for which a case that is left out is larger than they are."""
    if not is_left_out.any():
        return {}
    sizes = pd.DataFrame(
        {
            "shear": rows[V].abs(),
            "sagging moment": rows[M],
            "hogging moment": -rows[M],
            "tension": rows[N],
            "compression": -rows[N],
        }
    )
    members, left_out = rows["member"][~is_left_out], rows[is_left_out]
    kept = sizes[~is_left_out].groupby(members).max().fillna(0)
    moments = kept.filter(like="moment")
    least = NEGLIGIBLE * pd.DataFrame(
        {name: moments.max(axis=1) if name in moments else kept["shear"] for name in kept}
    )
    limit = kept.clip(lower=least).reindex(left_out["member"]).set_axis(left_out.index)
    is_larger = sizes[is_left_out] > 1.001 * limit + 0.01
    is_larger["shear"] |= left_out[V].isna()
    larger = left_out.assign(force=is_larger.idxmax(axis=1))[is_larger.any(axis=1)]
    doubts: RowNotes = {}
    for (case, force), theirs in larger.groupby(
        [larger["combination"].fillna(larger["case_type"]).fillna(""), "force"]
    ):
        text = (
            f"case {shortened(str(case))} is left out, but its {force} is above that of the combinations "
            "(export a combination that covers it, or choose the cases with --combination)"
        )
        add(doubts, Note(text, Kind.DOUBT), rows["member"].isin(theirs["member"]))
    return doubts
