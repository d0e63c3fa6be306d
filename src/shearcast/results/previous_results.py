"""Parting a table's columns into its user's and Shearcast's earlier results. In doubt, a column is the user's."""

from collections.abc import Iterable
from itertools import count

import numpy as np
import pandas as pd

from shearcast.core.log import log
from shearcast.results.headers import ANY_MODEL, NOTES, RESULT, TELLING
from shearcast.results.previous_notes import with_notes_set_aside
from shearcast.tables.columns.our_results import learned_results

MANY = 4
"""So many columns side by side, all with our names, are no coincidence."""


def is_result(header: str) -> bool:
    return bool(RESULT.fullmatch(header.strip()))


def _before_notes(headers: list[str]) -> list[str]:
    """Shearcast writes its results in one run, and then `notes`. Those of a user's own model may stand among them."""
    start = end = headers.index(NOTES) if headers.count(NOTES) == 1 else 0
    learned = learned_results(headers)
    for place in reversed(range(end)):
        if is_result(headers[place]) or headers[place] in learned:
            start = place
        elif not ANY_MODEL.fullmatch(headers[place]):
            break
    return headers[start:end]


def results_in(shown: pd.DataFrame) -> list[str]:
    """The columns that are certainly earlier results: they stand where ours do, and their names show our hand."""
    run = _before_notes(list(map(str, shown.columns)))
    is_telling = len(run) > 1 and (any(map(TELLING.fullmatch, run)) or bool(learned_results([*run, NOTES])))
    return run if is_telling or sum(map(is_result, run)) >= MANY else []


def _repeats(cells: pd.Series, results: pd.Series) -> bool:
    """Whether a column holds nothing but today's results, to the digits that a file has."""
    if results.dtype != float or not cells.index.isin(results.index).any():
        return False
    numbers = pd.to_numeric(cells, errors="coerce")
    empty = cells.isna() | (cells == "")
    return bool((np.isclose(numbers, results.reindex(cells.index), rtol=1e-5, atol=0) | empty).all())


def _without_results(shown: pd.DataFrame, results: pd.DataFrame) -> pd.DataFrame:
    headers = list(map(str, shown.columns))
    if NOTES not in headers:
        return shown
    end = headers.index(NOTES)
    earlier = range(end - len(results_in(shown)), end)
    repeated = [
        headers.index(name)
        for name in results
        if headers.count(name) == 1 and _repeats(shown[name], results[name])
    ]
    dropped = {*earlier, *repeated} if earlier or end - 1 in repeated else set()
    return shown.iloc[:, [place for place in range(len(headers)) if place not in dropped]]


def _set_aside(header: str, taken: Iterable[object]) -> str:
    taken = list(taken)
    names = (f"{header} (as given{f' {number}' if number > 1 else ''})" for number in count(1))
    name = next(name for name in names if name not in taken)
    log.warning("Shearcast writes a column %s too, so the table's own is kept as %s", header, name)
    return name


def user_columns(shown: pd.DataFrame, results: pd.DataFrame, notes: pd.Series) -> pd.DataFrame:
    """What of a table goes before today's results, under names and in places that will not pass for ours next time.

    `results` and `notes` may cover only some of the rows.
    """
    had_results = bool(_before_notes(list(map(str, shown.columns))))
    kept = with_notes_set_aside(_without_results(shown, results), notes, had_results)
    clashing = dict.fromkeys(name for name in kept if name in (*results, NOTES))
    kept = kept.rename(columns={name: _set_aside(name, [*shown, *kept]) for name in clashing})
    if adjoining := len(_before_notes([*map(str, kept.columns), NOTES])):
        order = list(range(kept.shape[1]))
        order.append(order.pop(-adjoining - 1))
        kept = kept.iloc[:, order]
    return kept
