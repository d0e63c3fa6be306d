"""The rows of a table that can be answered, and what the user is told of the others."""

from collections.abc import Iterable

import pandas as pd

from shearcast.core.errors import InputError, shortened
from shearcast.core.log import log
from shearcast.core.notes import Note
from shearcast.results.headers import NOTES
from shearcast.results.previous_notes import EARLIER_NOTES, GIVEN_NOTES
from shearcast.results.previous_results import results_in
from shearcast.tables.table import Table


def _announce(table: Table, doubted: str) -> None:
    """Say once how the table was read, and what was not."""
    for remark in table.remarks:
        log.warning("%s: %s", table.sheet.name, remark)
    if dropped := results_in(table.shown):
        log.info("earlier results are dropped: %s", ", ".join(dropped))
    in_caveats = [Note.of(text).column for text in table.caveats.uncovered | table.caveats.doubts]
    accounted_for = (*dropped, *in_caveats, NOTES, GIVEN_NOTES, EARLIER_NOTES)
    if unread := [shortened(header) for header in table.unread if header not in accounted_for]:
        log.warning("columns kept but not read: %s", ", ".join(unread))
    for line in table.about_rows(table.caveats.uncovered):
        log.warning("no result for %s", line)
    for line in table.about_rows(table.caveats.doubts):
        log.warning("%s: %s", doubted, line)


def usable_rows(table: Table, strict: bool, doubted: str = "out of range") -> pd.DataFrame:
    """The rows without a problem. A table that has none of those, or any problem or doubt if `strict`, is refused."""
    rows = table.sound
    if strict or rows.empty:
        table.refuse_problems()
    if strict:
        table.refuse_caveats()
    if rows.empty:
        raise InputError(f"{table.sheet.name}: there are no rows")
    _announce(table, doubted)
    return rows


def problems_but_gaps(table: Table, headers: Iterable[str]) -> pd.DataFrame:
    """The table's problems, if cells under these headers may be empty."""
    problems = table.problems
    for header in headers:
        empty_rows = table.shown.index[table.shown[header].isna()]
        problems = problems[~((problems["column"] == header) & problems["row"].isin(empty_rows))]
    return problems
