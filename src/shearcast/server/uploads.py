"""What can be asked of an uploaded table. Each function takes its bytes, and runs in a process of its own."""

from dataclasses import dataclass
from io import StringIO
from itertools import islice
from pathlib import Path
from typing import Any

import pandas as pd

from shearcast.core.errors import InputError, shortened
from shearcast.databases.listed import tested
from shearcast.equations.equation import Level, Options
from shearcast.members.units import Units
from shearcast.prediction import evaluation
from shearcast.prediction.beams import predict_table
from shearcast.prediction.mixes import tension_table
from shearcast.prediction.results import quiet, rounded
from shearcast.tables.beam_schema import BEAM
from shearcast.tables.columns.interpret import interpret
from shearcast.tables.columns.questions import OpenQuestions
from shearcast.tables.files.reader import Reading, Sheet, sheet_of
from shearcast.tables.files.writer import write_csv
from shearcast.tables.mixes import MIX
from shearcast.tables.table import parse, schema_of

MOST_LINES = 50


@dataclass(frozen=True)
class Upload:
    content: bytes
    name: str
    reading: Reading
    level: Level
    units: Units
    models: Path | None

    def sheet(self) -> Sheet:
        return sheet_of(self.content, self.name, BEAM, MIX, reading=self.reading)


def reading(upload: Upload) -> dict[str, Any]:
    """How each column is read, as `shearcast check` says it. Even a table that cannot be read lists them."""
    sheet = upload.sheet()
    schema, remarks, asked = schema_of(sheet), list(sheet.remarks), {}
    try:
        table = parse(sheet, schema)
        caveats, meanings, error = table.caveats, table.meanings, ""
        remarks += [*table.remarks, *table.about_rows(caveats.uncovered | caveats.doubts | caveats.notes)]
        remarks += islice(table.messages(), MOST_LINES)
    except OpenQuestions as questions:
        meanings, asked, error = questions.meanings, dict(questions.asked), "Answer the questions below."
    except InputError as refusal:
        meanings, error = interpret(sheet, schema).meanings, str(refusal)
    columns = [
        {
            "header": str(header),
            "meaning": meanings.get(str(header), ""),
            "cells": [shortened(str(cell), 20) for cell in cells.iloc[:3].fillna("")],
            "question": asked[str(header)].text if str(header) in asked else "",
            "choices": [
                name for each in asked.values() for about, name in each.answers if about == str(header)
            ],
        }
        for header, cells in sheet.cells.astype(object).items()
    ]
    return {
        "kind": schema.kind,
        "rows": len(sheet.cells),
        "columns": columns,
        "remarks": remarks,
        "error": error,
    }


def _csv(frame: pd.DataFrame) -> str:
    write_csv(frame, text := StringIO())
    return text.getvalue()


@quiet()
def predictions(upload: Upload) -> str:
    sheet = upload.sheet()
    if (schema := schema_of(sheet)) is MIX:
        return _csv(rounded(tension_table(parse(sheet, schema), models=upload.models, units=upload.units)))
    return _csv(
        rounded(
            predict_table(parse(sheet, schema), (), Options(upload.level), upload.models, units=upload.units)
        )
    )


@quiet()
def scores(upload: Upload) -> str:
    return _csv(evaluation.scores(evaluation.trials(tested(upload.sheet()), models=upload.models)).round(4))


@quiet()
def evaluation_page(upload: Upload) -> str:
    from shearcast.report.evaluation_page import render_evaluation

    trials = evaluation.trials(table := tested(upload.sheet()), models=upload.models)
    return render_evaluation(upload.name, trials, evaluation.remarks(table, trials))
