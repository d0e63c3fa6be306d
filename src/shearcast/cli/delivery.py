"""How a command hands over its results, and says what was wrong with its table."""

import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, nullcontext
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING

import pandas as pd

from shearcast.core.log import log
from shearcast.core.writing import Writer
from shearcast.members.units import Units
from shearcast.results.rounding import rounded
from shearcast.tables.files.writer import FORMATS, write_parts, write_table
from shearcast.tables.table import Table

if TYPE_CHECKING:
    from shearcast.verdicts.members import Design

PROBLEMS_SHOWN = 10
EXIT_FAIL, EXIT_INCOMPLETE = 3, 4
"""A crash ends with 1, and bad input with 2."""


def say_remarks(table: Table) -> None:
    for remark in table.sheet.remarks:
        log.info("%s: %s", table.sheet.name, remark)


def say_problems(table: Table) -> None:
    for message in islice(table.messages(), PROBLEMS_SHOWN):
        log.warning("no result for %s", message)
    if len(table.problems) > PROBLEMS_SHOWN:
        log.warning(
            "and %d more problems; `shearcast check` lists them", len(table.problems) - PROBLEMS_SHOWN
        )


@contextmanager
def table_file(writer: Writer, out: Path | None) -> Iterator[Path | None]:
    """Where to write the table that `out` names; with none, results go to standard output."""
    with writer.file(out, FORMATS) if out else nullcontext() as scratch:
        yield scratch


def deliver(table: Table, results: pd.DataFrame | Iterable[pd.DataFrame], out: Path | None = None) -> None:
    say_problems(table)
    parts = map(rounded, [results] if isinstance(results, pd.DataFrame) else results)
    if out:
        write_table(parts, out)
    else:
        write_parts(parts, sys.stdout)


def deliver_design(design: "Design", units: Units, details: bool = False, out: Path | None = None) -> None:
    if sys.stdout.isatty() and not out:
        from shearcast.cli import terminal

        say_problems(design.stations.table)
        return terminal.show_members(design, units)
    return deliver(design.stations.table, design.table(units, details), out)


def exit_code_of(design: "Design") -> int:
    """0 only if every member passes by every code."""
    verdicts = {summary.verdict for summary in design.summaries}
    if "fail" in verdicts:
        return EXIT_FAIL
    return 0 if verdicts == {"pass"} else EXIT_INCOMPLETE
