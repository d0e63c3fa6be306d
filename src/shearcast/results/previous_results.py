"""Parting a table into what its user wrote and what Shearcast wrote there earlier. In doubt, it is the user's."""

import logging
import re
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
import pandas as pd

from shearcast.results import wordings

log = logging.getLogger("shearcast")
NOTES = "notes"


class UsersPart(NamedTuple):
    columns: pd.DataFrame
    notes: pd.Series | None
    """Their text in the column that our notes share."""


def is_result(header: object) -> bool:
    """Whether Shearcast writes a column of this name. A user may have chosen it too."""
    return bool(wordings.RESULT.fullmatch(str(header).strip()))


def _text(notes: pd.Series) -> pd.Series:
    return notes.astype(object).fillna("").map(str)


def _before_notes(headers: list[str]) -> list[str]:
    """Shearcast writes its results in one run, and then `notes`. Those of a user's own model may stand among them."""
    start = end = headers.index(NOTES) if headers.count(NOTES) == 1 else 0
    for place in reversed(range(end)):
        if is_result(headers[place]):
            start = place
        elif not wordings.ANY_MODEL.fullmatch(headers[place]):
            break
    return headers[start:end]


def results_in(shown: pd.DataFrame) -> list[str]:
    """The columns that are certainly earlier results: they stand where ours do, and something shows our hand."""
    run = _before_notes(list(map(str, shown.columns)))
    if not run or (len(run) > 1 and any(map(wordings.TELLING.fullmatch, run))):
        return run
    parts = {part for text in _text(shown[NOTES]).unique() for part in text.split("; ")}
    is_ours = wordings.DESIGN_LEVEL in parts or (
        len(run) > 2 and any(re.match(wordings.NOTE, part) for part in parts)
    )
    return run if is_ours else []


def _without_ours(text: str, headers: tuple[str, ...], models: re.Pattern[str]) -> str:
    kept, is_ours = [], False
    for part in text.split("; "):
        continues = is_ours and (wordings.CONTINUED.match(part) or part.startswith(headers))
        if not (is_ours := bool(continues or re.match(wordings.NOTE, part) or models.match(part))):
            kept.append(part)
    return "; ".join(kept)


def users_notes(notes: pd.Series, headers: Iterable[object]) -> pd.Series:
    """The text of a `notes` column, less what Shearcast can have written beside these columns."""
    text, names = _text(notes), list(map(str, headers))
    faults = tuple(f"{name}: " for name in (*names, *wordings.INPUTS))
    models = wordings.by_models(found[1] for found in map(wordings.ANY_MODEL.fullmatch, names) if found)
    return text.map({each: _without_ours(each, faults, models) for each in text.unique()})


def _repeats(cells: pd.Series, results: pd.Series) -> bool:
    """Whether a column holds nothing but today's results, to the digits that a file has."""
    if results.dtype != float or not cells.index.isin(results.index).any():
        return False
    given = pd.to_numeric(cells, errors="coerce")
    empty = cells.isna() | (cells == "")
    return bool((np.isclose(given, results.reindex(cells.index), rtol=1e-5, atol=0) | empty).all())


def _set_aside(header: str, taken: Iterable[object]) -> str:
    taken = list(taken)
    names = (f"{header} (as given{f' {count}' if count > 1 else ''})" for count in range(1, len(taken) + 2))
    name = next(name for name in names if name not in taken)
    log.warning("Shearcast writes a column %s too, so the table's own is kept as %s", header, name)
    return name


def users_part(shown: pd.DataFrame, results: pd.DataFrame) -> UsersPart:
    """What of a table goes before new `results`, under names and in places that will not pass for ours next time."""
    headers = list(map(str, shown.columns))
    run, dropped = _before_notes(headers), results_in(shown)
    repeated = [name for name in results if headers.count(name) == 1 and _repeats(shown[name], results[name])]
    is_certain = bool(dropped) or (NOTES in headers and headers[headers.index(NOTES) - 1] in repeated)
    first = headers.index(NOTES) - len(dropped) if dropped else 0
    own = [at for at, name in enumerate(headers) if not first <= at < first + len(dropped)]
    kept = shown.iloc[:, [at for at in own if not (is_certain and headers[at] in repeated)]]
    notes = None
    if headers.count(NOTES) == 1:
        given = _text(kept.pop(NOTES))
        sifted = users_notes(given, [*headers, *results])
        if not is_certain and not sifted.equals(given):
            kept[_set_aside(NOTES, headers)] = given
        notes = sifted if run or is_certain else given
    clashing = [name for name in kept if name in (*results, NOTES)]
    kept = kept.rename(
        columns={name: _set_aside(name, [*headers, *kept]) for name in dict.fromkeys(clashing)}
    )
    if adjoining := len(_before_notes([*map(str, kept.columns), NOTES])):
        order = list(range(kept.shape[1]))
        order.append(order.pop(-adjoining - 1))
        kept = kept.iloc[:, order]
    return UsersPart(kept, notes)
