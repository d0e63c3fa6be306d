"""What the page of an evaluation says about the table of tests."""

from collections.abc import Sequence

from shearcast.core.log import quiet
from shearcast.databases.failure_modes import not_in_shear
from shearcast.learn.scoring.trial import Trial
from shearcast.prediction.misreadings import misreadings
from shearcast.prediction.scored_tests import SHOWN, reviewed
from shearcast.research.flags import findings
from shearcast.tables.table import Table


def page_remarks(table: Table, trials: Sequence[Trial]) -> list[str]:
    """How the table was read, which rows were not scored, and which tests are flagged."""
    with quiet():
        table = reviewed(table, asks=False)
        misread = misreadings(table, trials[0].tests)
    caveats = table.caveats
    notes = {f"not scored, {text}": rows for text, rows in (caveats.uncovered | caveats.incomplete).items()}
    notes |= {
        text: rows
        for text, rows in (caveats.doubts | caveats.notes).items()
        if text not in caveats.incomplete
    }
    if "failure_mode" in table.values and (bent := not_in_shear(table.values)).any():
        notes["not scored, the table says that the beam failed in bending"] = bent
    lines = [f"{text} ({rows.sum()} rows)" for text, rows in notes.items()]
    if len(table.problems):
        lines.append(f"{table.problems['row'].nunique()} faulty rows are not scored")
    for row, column, cause in table.problems.head(SHOWN).itertuples(index=False):
        lines.append(f"row {row}, column {column}: {cause}")
    lines += misread
    if table.unread:
        lines.append(f"columns not read: {', '.join(table.unread)}")
    return [line[0].upper() + line[1:] + "." for line in (*findings(trials[0]), *table.remarks, *lines)]
