"""The rows of a table of tests that can be scored or learned from."""

from itertools import islice

import pandas as pd

from shearcast.core.errors import InputError
from shearcast.core.log import log
from shearcast.core.notes import anywhere
from shearcast.databases.listed import rows_of
from shearcast.databases.routing import failed_in_bending
from shearcast.prediction.misreadings import misreadings
from shearcast.results.caveats import in_rows
from shearcast.results.usable_rows import usable_rows
from shearcast.tables.table import Table

SHOWN = 5
"""So many faulty cells are named."""


def scored_tests(table: Table, strict: bool) -> pd.DataFrame:
    """The rows that are sound and whole, and that failed in shear."""
    rows = usable_rows(table, strict)
    rows = rows[~anywhere(in_rows(table.caveats.uncovered | table.caveats.incomplete, rows.index), len(rows))]
    if rows.empty:
        table.refuse_caveats()
    if "failure_mode" in rows and (bent := failed_in_bending(rows)).any():
        if bent.all():
            raise InputError(
                f"{table.sheet.name}: every test failed in bending or another way than shear, so there is "
                f"no shear to score"
            )
        log.warning(
            "%d tests failed in bending or another way, by the table's word, and are not scored as shear",
            bent.sum(),
        )
        rows = rows[~bent]
    misreadings(table, rows)
    for message in islice(table.messages(), SHOWN):
        log.warning("%s", message)
    if left_out := len(table.values) - len(rows):
        log.warning("%d of %d rows are not scored", left_out, len(table.values))
    return rows_of(table, table.sheet.name).loc[rows.index]
