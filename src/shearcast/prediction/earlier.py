"""Taking Shearcast's own earlier results out of a table that someone has edited and sent in again."""

import re
from collections.abc import Iterable

import pandas as pd

from shearcast.equations.registry import EQUATIONS
from shearcast.tables.beam_schema import BEAM
from shearcast.tables.columns.names import OWN_RESULT
from shearcast.tables.mixes import MIX

_MODEL = "|".join(
    ("hybrid", "xgboost_monotone", "xgboost", "fe", *EQUATIONS, r"(?:rc|deep|sfrc|nonprestressed)(?:/\w+)?")
)
_RESULT = re.compile(
    rf"(?i)(V_({_MODEL})(_lo|_hi)?_(kN|kip)|{OWN_RESULT.pattern}"
    r"|in_range|hybrid_mode|fe_(mode|folder|deflection_(mm|in))"
    r"|ft_(cr_)?(pred|lo|hi)_(MPa|ksi)|eps_t_(pred|lo|hi))( #\d+|\.\d)?"
)
_INPUT = "|".join(column.name for schema in (BEAM, MIX) for column in schema.readable)
_ONLY_OURS = re.compile(rf"(({_MODEL})(, ({_MODEL}))*:|no value,|out of range,) ")
_OURS = re.compile(
    rf"{_ONLY_OURS.pattern}|({_INPUT}|top bars|cube strength|(\w+ )?fibres) assumed\b"
    r"|\S+ outside (\S+ to|the tests, which all have) \S+(, so the value is extrapolated)?$"
    r"|design level$|mix: |the mix is not used: |tensile properties from the |strain_rate_per_s is dynamic"
    r"|the test result in column |fails by \w+, not shear$|horizontal web steel is not counted$"
    r"|(that estimate|an estimate from f'c) ignores the fibres"
    r"|the tensile estimate is "
    r"|the tensile strength was not given, |without fibres the model is crude"
    r"|tensile properties as measured$"
)
_CONTINUED = re.compile(
    r"try --model fe$|check the (flexural strength|units|value and its unit)$|is it in ksi\?|2% is written 2"
    r"|leave it empty if unknown$|drop the grouping|correct one, or skip"
)
"""The second halves of notes that hold a semicolon themselves."""


def is_result(header: object) -> bool:
    return bool(_RESULT.fullmatch(str(header).strip()))


def _users_part(text: str, headers: tuple[str, ...]) -> str:
    kept, is_ours = [], False
    for part in text.split("; "):
        continues = is_ours and (_CONTINUED.match(part) or part.startswith(headers))
        if not (is_ours := bool(continues or _OURS.match(part))):
            kept.append(part)
    return "; ".join(kept)


def users_notes(notes: pd.Series, headers: Iterable[object]) -> pd.Series:
    """The text of a `notes` column, less what Shearcast wrote there."""
    text, names = notes.astype(object).fillna("").map(str), [*map(str, headers), *_INPUT.split("|")]
    distinct = text.unique()
    if not any(map(is_result, names)) and not any(map(_ONLY_OURS.search, distinct)):
        return text
    faults = tuple(f"{name}: " for name in names)
    return text.map({each: _users_part(each, faults) for each in distinct})
