"""Calculation sheets for the beams of a table."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

from shearcast.core.errors import InputError
from shearcast.documents.sheet_page import UNSIGNED, Signed, render_sheet
from shearcast.equations.equation import DEFAULTS, Options
from shearcast.members.units import Units
from shearcast.models.protocol import Choice
from shearcast.models.registry import named
from shearcast.prediction.answers import answers
from shearcast.prediction.evidence import evidence
from shearcast.tables.table import Table
from shearcast.tables.user_columns import for_models
from shearcast.verdicts.design_level import NO_HYBRID, with_verdicts

MOST_BEAMS = 1000


def sheet(
    table: Table,
    names: Sequence[Choice] = (),
    options: Options = DEFAULTS,
    models: Path | None = None,
    strict: bool = False,
    units: Units = "si",
    signed: Signed = UNSIGNED,
) -> str:
    """The HTML page."""
    if len(table.values) > MOST_BEAMS:
        raise InputError(
            f"{table.sheet.name}: a sheet takes {MOST_BEAMS:,} beams at most; for more, use `predict --details`"
        )
    beams, design = answers(table, names, options, models, strict, working=True), options.level == "design"
    remarks = [*table.remarks, *[NO_HYBRID] * (design and not names)]
    if unread := for_models(with_verdicts(table, (), options, models), named(names, models)).unread:
        remarks.append(f"Columns that were not read: {', '.join(unread)}")
    return render_sheet(
        Path(table.sheet.name).name, beams, partial(evidence, models=models), remarks, design, units, signed
    )
