"""The rows of a table of tests that can be scored or learned from, and what the results ask about its reading."""

from collections.abc import Collection, Mapping
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

import numpy as np
import pandas as pd

from shearcast.core.errors import InputError, shortened
from shearcast.core.log import log
from shearcast.core.notes import Kind, Note, anywhere
from shearcast.databases import failure_modes
from shearcast.databases.listed import programmes_of, rows_of
from shearcast.members.beams import Beams
from shearcast.prediction.bending_first import IMPOSSIBLE, times_bending
from shearcast.prediction.misreadings import REFUSED, log_ratios, misreadings, result_header
from shearcast.prediction.unread_effects import FAR_OFF, Effect, effects, may_shift_all, restates_result
from shearcast.results.caveats import in_rows
from shearcast.results.usable_rows import usable_rows
from shearcast.tables.columns.questions import Question
from shearcast.tables.table import Table

SHOWN = 5
"""So many faulty cells are named."""
FEWEST, MOST = 5, 3000
"""The tests that it takes to show that a column does not matter; and those that are looked at."""
ASKED_OF_MIXES = 0.6
"""The models of mixes know few inputs, so many a column explains a little. Below this share it stays a doubt."""
NAME = "NAME"
"""In an answer, it stands for any of Shearcast's names."""


class AskedByResults(InputError):
    """Tests cannot be scored until the user answers. A prediction would need none of these answers."""

    def __init__(self, place: str, asked: Mapping[str, Question]) -> None:
        self.asked = asked
        lines = [
            f"{place}: the results of the tests leave this open",
            *(f"- {one}" for one in asked.values()),
        ]
        if any((header, NAME) in question.answers for header, question in asked.items()):
            lines += [
                f"docs/tables.md lists each {NAME}. `train` and `fit` can also take such a column as an input, "
                "by --input or in the formula. So can a study's own models, after you have skipped it here.",
                "If nothing that is not read bears on the strength, give --ignore-unread",
            ]
        super().__init__("\n".join(lines))

    def __reduce__(self) -> tuple[type[InputError], tuple[str]]:
        return InputError, (str(self),)


class Scored(NamedTuple):
    table: Table
    """As `reviewed` leaves it."""
    rows: pd.DataFrame


def _covered(table: Table) -> pd.DataFrame:
    """The rows that are sound and whole."""
    rows, caveats = table.sound, table.caveats
    return rows[~anywhere(in_rows(caveats.uncovered | caveats.incomplete, rows.index), len(rows))]


def _in_shear(rows: pd.DataFrame) -> pd.DataFrame:
    return rows[~failure_modes.not_in_shear(rows)] if "failure_mode" in rows else rows


def _with_impossible_results(table: Table, tests: pd.DataFrame) -> Table:
    """As faults of their rows."""
    if "d_mm" not in tests or tests["V_test_kN"].isna().all():
        return table
    times = pd.Series(times_bending(Beams.from_values(tests)), tests.index)
    cause = "the result is {:.3g} times what the beam can carry in bending; check it, the span and the steel"
    if (causes := times[times > IMPOSSIBLE].map(cause.format)).empty:
        return table
    faults = pd.DataFrame({"row": causes.index, "column": result_header(table), "cause": causes.array})
    return table.with_problems(faults)


def _question(header: str, finding: str) -> Question:
    return Question(f"column {shortened(header)} is not read, but {finding}", ((header, NAME), (header, "")))


def _in_words(effect: Effect) -> str:
    return (
        f"explains {effect.share:.0%} of the scatter in test over mechanics, "
        f"and moves that ratio by a factor of {effect.factor:.2f}"
    )


def _cleared(table: Table, notes: Collection[Note]) -> Table:
    """Without these doubts. A column that is not read at all is named anyway, so only the others get a remark."""
    doubts = {note: rows for note, rows in table.caveats.doubts.items() if note not in notes}
    remarks = (
        f"column {shortened(note.column)} has text that is not understood, and the results show no effect of it"
        for note in notes
        if note.column not in table.unread
    )
    return replace(table, caveats=replace(table.caveats, doubts=doubts), remarks=(*table.remarks, *remarks))


def _judged(table: Table) -> tuple[Table, dict[str, Question]]:
    """The table less its doubts on the unread columns that explain nothing, and a question on each of the others.

    What results cannot judge stays a doubt: a line, another sheet, the mention of something that matters, and
    any column if the tests are few, or all far from the mechanics.
    """
    notes = map(Note.of, table.caveats.doubts)
    if not (unread := [note for note in notes if note.kind is Kind.UNREAD and note.column in table.shown]):
        return table, {}
    tests = _in_shear(_covered(table))
    if (ratios := log_ratios(tests.iloc[:: len(tests) // MOST + 1])).empty:
        return table, {}
    columns = {note.column: table.shown.loc[ratios.index, note.column] for note in unread}
    tests = tests.assign(programme=programmes_of(table)).loc[ratios.index]
    causes = {header: cells for header, cells in columns.items() if not restates_result(cells, tests)}
    explaining = effects(causes, ratios, tests)
    least = -np.inf if "d_mm" in tests else ASKED_OF_MIXES
    findings = {header: _in_words(effect) for header, effect in explaining.items() if effect.share > least}
    ratio = np.exp(ratios.median())
    if FAR_OFF < (distance := max(ratio, 1 / ratio)) < REFUSED and "d_mm" in tests:
        shift = f"may be why the tests are {ratio:.2f} times what the mechanics expect"
        findings = {header: shift for header, cells in columns.items() if may_shift_all(cells)} | findings
    if len(ratios) >= FEWEST and distance <= FAR_OFF:
        table = _cleared(
            table, [note for note in unread if note.column not in explaining and not note.detail]
        )
    return table, {header: _question(header, finding) for header, finding in findings.items()}


def reviewed(table: Table, asks: bool = True) -> Table:
    """A table of tests, with its reading checked against its results.

    Unless it `asks`, as for a study that is stored already, an open question is only a warning.
    """
    table, asked = failure_modes.settled(table)
    tests = _in_shear(_covered(table))
    if asks:
        misreadings(table, tests)
    table, explaining = _judged(_with_impossible_results(table, tests))
    if asks and (asked or explaining):
        raise AskedByResults(table.sheet.name, asked | explaining)
    for question in (asked | explaining).values():
        log.warning("%s: %s", table.sheet.name, question.text)
    return table


def scored_tests(table: Table, strict: bool, asks: bool = True) -> Scored:
    """The rows that are sound and whole, and that failed in shear."""
    table = reviewed(table, asks)
    usable_rows(table, strict)
    if (covered := _covered(table)).empty:
        table.refuse_caveats()
    if (rows := _in_shear(covered)).empty:
        table.refuse_problems()
        raise InputError(
            f"{table.sheet.name}: every test failed in bending or another way than shear, so there is "
            f"no shear to score"
        )
    if bent := len(covered) - len(rows):
        log.warning(
            "%d tests failed in bending or another way, by the table's word, and are not scored as shear",
            bent,
        )
    for message in islice(table.messages(), SHOWN):
        log.warning("%s", message)
    if left_out := len(table.values) - len(rows):
        log.warning("%d of %d rows are not scored", left_out, len(table.values))
    return Scored(table, rows_of(table, table.sheet.name).loc[rows.index])
