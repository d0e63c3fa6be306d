"""The text that a table already has under `notes`.

In a file, a note of ours cannot be told from one of the user's, and no attempt is made. `notes` holds today's notes
alone. Whatever else was there is kept in another column, once.
"""

import pandas as pd

from shearcast.core.log import log
from shearcast.core.notes import SEPARATOR
from shearcast.results.headers import NOTES

GIVEN_NOTES = f"{NOTES} (as given)"
"""From a table without results. They are the user's alone, so their warnings can be heeded at each later pass."""
EARLIER_NOTES = f"{NOTES} (earlier)"
"""From beside earlier results, where the user's text and ours may be mixed."""


def _text(cells: pd.Series) -> list[str]:
    return cells.astype(object).fillna("").map(str).tolist()


def _kept_line(kept: str, previous: str, today: str) -> str:
    known = {"", *kept.split(SEPARATOR), *today.split(SEPARATOR)}
    parts = [part for part in previous.split(SEPARATOR) if part not in known]
    return SEPARATOR.join([kept, *parts] if kept else parts)


def with_notes_set_aside(columns: pd.DataFrame, today: pd.Series, had_results: bool) -> pd.DataFrame:
    """A table less its `notes`. What they said, and `today`'s notes do not say again, goes to another column."""
    headers = list(columns.columns)
    header = EARLIER_NOTES if had_results or GIVEN_NOTES in headers else GIVEN_NOTES
    if headers.count(NOTES) != 1 or headers.count(header) > 1:
        return columns
    kept = columns[header] if header in headers else pd.Series("", columns.index)
    rows = list(zip(_text(kept), _text(columns[NOTES]), _text(today.reindex(columns.index)), strict=True))
    lines = {row: _kept_line(*row) for row in set(rows)}
    columns = columns.drop(columns=NOTES)
    if not any(lines.values()):
        return columns
    if header not in headers:
        log.info("what the column %s said is kept as %s", NOTES, header)
    return columns.assign(**{header: pd.Series([lines[row] for row in rows], columns.index, object)})
