"""What can be asked of an uploaded table. Each function takes its bytes, and runs in a process of its own."""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from io import StringIO
from itertools import islice
from pathlib import Path
from typing import Any

import pandas as pd

from shearcast.core.errors import InputError, shortened
from shearcast.core.log import quiet
from shearcast.core.notes import Kind, Note, anywhere
from shearcast.databases.listed import tested
from shearcast.equations.equation import DEFAULTS, Level, Options
from shearcast.learn.scoring.trial import Trial
from shearcast.materials.mixes import tension_table
from shearcast.members.units import Units
from shearcast.models.protocol import Model
from shearcast.prediction.beams import predict_table
from shearcast.prediction.beams_or_design import beams_or_design
from shearcast.prediction.scored_tests import NAME, AskedByResults, reviewed
from shearcast.research import evaluation
from shearcast.research.remarks import page_remarks
from shearcast.results.caveats import in_rows
from shearcast.results.rounding import rounded
from shearcast.server.offered import beside_the_usual
from shearcast.tables.beam_schema import BEAM
from shearcast.tables.columns.interpret import interpret
from shearcast.tables.columns.parts import with_parts
from shearcast.tables.columns.questions import OpenQuestions, Question
from shearcast.tables.files.reader import Reading, Sheet, sheet_of
from shearcast.tables.files.writer import write_csv
from shearcast.tables.form_fields import BEAM_FIELDS, in_words, read_form
from shearcast.tables.mixes import MIX
from shearcast.tables.stations import columns
from shearcast.tables.table import Table, parse, schema_of
from shearcast.tables.user_columns import caveats_of, for_models

MOST_LINES = 50
_FLAG = re.compile(r"(: |(, or|[.;]) [^.;:\n]*?|\n[^\n]*?)(?<!\S)(?<!')--[a-z].*")


@dataclass(frozen=True)
class Upload:
    content: bytes
    name: str
    reading: Reading
    level: Level
    units: Units
    models: Path | None
    typed: Mapping[str, str] = field(default_factory=dict)
    """A form's fields. For a table of beams, they hold for all rows."""
    codes: Sequence[str] = ()
    formula: str = ""
    own: Sequence[Model] = ()
    """The user's own models, which answer for beams beside the usual ones."""

    def sheet(self) -> Sheet:
        sheet = with_parts(sheet_of(self.content, self.name, BEAM, MIX, reading=self.reading))
        given = read_form(BEAM_FIELDS, self.typed, self.units)
        if twice := given.keys() & set(sheet.meanings):
            raise InputError(f"the table has {min(twice)} already; empty the value for all rows")
        remarks = (f"{name} is not from the file: it was given for all rows" for name in given)
        return replace(sheet, cells=sheet.cells.assign(**given), remarks=(*sheet.remarks, *remarks))

    def forces(self) -> Sheet:
        return sheet_of(self.content, self.name, columns.PART, columns.STATION, reading=self.reading)


def without_flags(text: str) -> str:
    """The page has its own controls, so the clause that names an option is left out."""
    return _FLAG.sub("", text)


def unread_message(table: Table) -> str:
    """All that is neither read nor harmless. The page puts its one control beside this."""
    doubts = table.caveats.doubts.items()
    unread = {note: rows for note, rows in doubts if Note.of(note).kind is Kind.UNREAD}
    return "".join(f"{without_flags(line)}." for line in table.about_rows(unread))


@quiet()
def _asked_by_results(table: Table) -> Mapping[str, Question]:
    """These hold up the ranking and the fit, but no prediction."""
    try:
        if table.values.filter(["V_test_kN", "ft_MPa"]).notna().any(axis=None):
            reviewed(table)
    except InputError as error:
        return error.asked if isinstance(error, AskedByResults) else {}
    return {}


@contextmanager
def _scoring() -> Iterator[None]:
    try:
        with quiet():
            yield
    except AskedByResults as error:
        texts = "; ".join(question.text for question in error.asked.values())
        raise InputError(f"Answer below before the tests are scored: {texts}.") from None
    except InputError as error:
        raise InputError(without_flags(str(error))) from None


def _remarks(table: Table, trials: Sequence[Trial]) -> list[str]:
    return [without_flags(line).removesuffix(".") + "." for line in page_remarks(table, trials)]


def _summary(table: Table) -> tuple[str, str]:
    """How many rows are sound; and an error if none is."""
    rows, faulty = len(table.sheet.cells), table.problems["row"].nunique()
    index = table.values.index
    uncovered, doubted = (
        int(anywhere(in_rows(each, index), len(index)).sum())
        for each in (table.caveats.uncovered, table.caveats.doubts)
    )
    counts = (
        f"; {faulty + uncovered} with no value, {doubted} with a doubt"
        if faulty or uncovered or doubted
        else ""
    )
    error = "No row can be used; the problems are listed below." if table.sound.empty else ""
    return f"a {schema_of(table.sheet).kind} table of {rows} {'row' if rows == 1 else 'rows'}{counts}.", error


def reading(upload: Upload) -> dict[str, Any]:
    """How each column is read, as `shearcast check` says it. Even a table that cannot be read lists them."""
    sheet = upload.sheet()
    schema, remarks, summary = schema_of(sheet), list(sheet.remarks), ""
    asked: dict[str, Question] = {}
    own: list[Model] = []
    unread = ""
    try:
        table = parse(sheet, schema)
        for model in upload.own if schema is BEAM else ():
            try:
                table = for_models(table, [model])
                own.append(model)
            except InputError as lacking:
                remarks.append(str(lacking))
        left = caveats_of(None, table)
        remarks += (
            f"For the usual models, {line}" for line in table.about_rows(left.uncovered | left.doubts)
        )
        caveats, meanings, (summary, error) = table.caveats, table.meanings, _summary(table)
        unread, asked = unread_message(table), dict(_asked_by_results(table))
        doubts = {
            note: rows for note, rows in caveats.doubts.items() if Note.of(note).kind is not Kind.UNREAD
        }
        remarks += [*table.remarks, *table.about_rows(caveats.uncovered | doubts | caveats.notes)]
        remarks += islice(table.messages(), MOST_LINES)
    except OpenQuestions as questions:
        meanings, asked = questions.meanings, dict(questions.asked)
        general = (
            f"a {schema.kind} table needs the column {key}"
            for key in asked
            if key not in map(str, sheet.cells)
        )
        error = in_words(
            f"Answer the questions below{''.join(f'; {text}' for text in general)}.", upload.units
        )
    except InputError as refusal:
        meanings, error = interpret(sheet, schema).meanings, without_flags(str(refusal))
    lines = [
        {
            "header": str(header),
            "meaning": meanings.get(str(header), ""),
            "cells": [shortened(str(cell), 20) for cell in cells.iloc[:3].fillna("")],
            "question": asked[str(header)].text if str(header) in asked else "",
            "choices": [
                name
                for each in asked.values()
                for about, name in each.answers
                if about == str(header) and name != NAME
            ],
        }
        for header, cells in sheet.cells.astype(object).items()
    ]
    return {
        "kind": schema.kind,
        "rows": len(sheet.cells),
        "columns": lines,
        "remarks": list(map(without_flags, remarks)),
        "unread": unread,
        "error": error,
        "summary": summary,
        "own": [model.name for model in own],
        "lacking": [
            each.described()
            for each in BEAM_FIELDS
            if each.name in upload.typed or (each.name in asked and each.name not in sheet.cells)
        ],
    }


def _csv(frame: pd.DataFrame) -> str:
    write_csv(frame, text := StringIO())
    return text.getvalue()


@quiet()
def predictions(upload: Upload) -> str:
    sheet = upload.sheet()
    if (schema := schema_of(sheet)) is MIX:
        return _csv(rounded(tension_table(parse(sheet, schema), models=upload.models, units=upload.units)))
    options = Options(upload.level, inch_pound=upload.units == "us")
    asked = beams_or_design(sheet, (), options, upload.models)
    if isinstance(asked, Table):
        names = beside_the_usual(upload.own, asked, options, upload.models)
        return _csv(rounded(predict_table(asked, names, options, upload.models, units=upload.units)))
    return _csv(rounded(asked.table(upload.units)))


def _trials(upload: Upload) -> tuple[Table, list[Trial]]:
    table = tested(upload.sheet())
    own = upload.own if "d_mm" in table.values else ()
    names = beside_the_usual(own, table, DEFAULTS, upload.models)
    return for_models(table, own), evaluation.trials(table, names, models=upload.models)


@_scoring()
def scores(upload: Upload) -> str:
    table, trials = _trials(upload)
    return _csv(evaluation.scores(trials).round(4).assign(remarks=" ".join(_remarks(table, trials))))


@_scoring()
def evaluation_page(upload: Upload) -> str:
    from shearcast.documents.evaluation_page import render_evaluation

    table, trials = _trials(upload)
    return render_evaluation(upload.name, trials, _remarks(table, trials))


@_scoring()
def fit_page(upload: Upload) -> str:
    from shearcast.documents import paper_folders
    from shearcast.research import fits

    if not upload.formula.strip():
        raise InputError("Write a formula for the strength in kN; names that are no columns are fitted")
    return paper_folders.fit_page(
        fits.fit_table(tested(upload.sheet()), fits.chosen_law(upload.formula, None, None), "mine")
    )
