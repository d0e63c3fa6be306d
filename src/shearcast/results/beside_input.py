"""Putting results beside the input's own columns."""

from typing import Any, get_args

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from shearcast.core.arrays import Notes, significant
from shearcast.core.errors import InputError, shortened
from shearcast.core.log import log
from shearcast.core.notes import Note, anywhere, as_text, only
from shearcast.members.units import Units, in_us_units
from shearcast.results import previous_results
from shearcast.tables.stand_ins.filling import RowNotes
from shearcast.tables.table import Table

DIGITS = 6
RESULTS = "shearcast_results"
"""The key in a frame's `attrs` of the columns that are results."""


def announce(table: Table, doubted: str = "out of range") -> None:
    """Say once how the table was read, and what was not."""
    for remark in table.remarks:
        log.warning("%s: %s", table.sheet.name, remark)
    if dropped := previous_results.results_in(table.shown):
        log.info("earlier results are dropped: %s", ", ".join(dropped))
    said = [Note.of(text).column for text in table.caveats.uncovered | table.caveats.doubts]
    if unread := [shortened(header) for header in table.unread if header not in (*dropped, *said, "notes")]:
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
    announce(table, doubted)
    return rows


def in_rows(notes: RowNotes, rows: pd.Index, prefix: str = "") -> Notes:
    """Some of a table's caveats as notes on `rows`."""
    return {
        Note.of(text).after(prefix): about.loc[rows].to_numpy(dtype=bool) for text, about in notes.items()
    }


def with_caveats(
    table: Table, results: pd.DataFrame, notes: NDArray[np.object_]
) -> tuple[pd.DataFrame, NDArray[np.object_]]:
    """Results and notes as they stand once all that the table says of its rows is counted."""
    caveats, rows = table.caveats, results.index
    uncovered, doubts = (
        in_rows(caveats.uncovered, rows, "no value, "),
        in_rows(caveats.doubts, rows, "out of range, "),
    )
    refused = anywhere(uncovered, len(rows))
    if "in_range" in results:
        results = results.assign(in_range=results["in_range"] & ~refused & ~anywhere(doubts, len(rows)))
    if refused.any():
        results = results.copy()
        results.loc[refused, results.select_dtypes(exclude=[bool, int]).columns] = np.nan
    if said := uncovered | only(doubts | in_rows(caveats.notes, rows), ~refused):
        notes = _joined(as_text(said, len(rows)), np.where(refused, "", notes))
    return results, notes


def _joined(first: Any, second: Any) -> Any:
    return np.where((first == "") | (second == ""), first + second, first + "; " + second)


def beside_input(
    table: Table,
    results: pd.DataFrame,
    notes: NDArray[np.object_],
    units: Units = "si",
    rows: slice = slice(None),
    users: previous_results.UsersPart | None = None,
) -> pd.DataFrame:
    """`results` and `notes` cover the usable rows; the others get empty results and their problem as a note.

    For a table that is answered in parts, `rows` are this part's, and `users` is found once for the whole.
    """
    if units not in get_args(Units):
        raise InputError(f"the units are si or us, not {units!r}")
    results, notes = with_caveats(table, results, notes)
    results = in_us_units(results) if units == "us" else results
    users = users or previous_results.users_part(table.shown, results)
    kept = users.columns.iloc[rows]
    problems = table.problems[table.problems["row"].isin(kept.index)]
    faults = (problems["column"] + ": " + problems["cause"]).groupby(problems["row"]).agg("; ".join)
    text = pd.concat([pd.Series(notes, results.index, object), "no value, " + faults.astype(object)]).reindex(
        kept.index
    )
    if users.notes is not None:
        text = pd.Series(_joined(users.notes.iloc[rows], text), text.index, object)
    flags = dict.fromkeys(results.select_dtypes(bool), "boolean" if len(table.problems) else bool)
    whole = pd.concat(
        [kept, results.astype(flags).reindex(kept.index), text.astype(object).rename("notes")], axis=1
    )
    whole = whole.fillna({name: "incomplete" for name in results if str(name).startswith("verdict_")})
    whole.attrs[RESULTS] = list(results.columns)
    return whole


def rounded(frame: pd.DataFrame) -> pd.DataFrame:
    """Results with six significant digits. The user's own columns stay as they are."""
    frame, results = frame.copy(deep=False), frame.attrs.get(RESULTS) or previous_results.results_in(frame)
    for position, (header, cells) in enumerate(frame.items()):
        if header in results and cells.dtype == float:
            frame.isetitem(position, significant(cells.to_numpy(), DIGITS))
    return frame
