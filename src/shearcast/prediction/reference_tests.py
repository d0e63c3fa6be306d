"""What a user brings beside a table of beams: tests of the same concrete."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from shearcast.core.errors import InputError
from shearcast.equations.equation import Options
from shearcast.materials.beam_mixes import beams_with_mixes
from shearcast.models.siblings import Siblings
from shearcast.tables.beam_schema import BEAM
from shearcast.tables.files.reader import AS_SAVED, Reading, read_sheet
from shearcast.tables.table import frame_sheet


def with_tests(
    options: Options,
    like: pd.DataFrame | str | Path | None,
    models: Path | None = None,
    reading: Reading = AS_SAVED,
) -> Options:
    """Of the `reading` of the beams, only the word that nothing unread matters holds for the tests too."""
    if like is None:
        return options
    from shearcast.databases.listed import tested
    from shearcast.equations.actions import uncounted
    from shearcast.prediction.scored_tests import AskedByResults, scored_tests

    if options.level == "design":
        raise InputError("your own tests inform hybrid, which has no design level; leave out one of the two")
    sheet = (
        frame_sheet(like, "your tests") if isinstance(like, pd.DataFrame) else read_sheet(Path(like), BEAM)
    )
    table = tested(replace(sheet, reading=Reading(reading.for_any_table)), BEAM.kind)
    table.refuse_problems()
    try:
        table, rows = scored_tests(table, strict=False)
    except AskedByResults as error:
        advice = (
            "--column does not reach these tests, so answer in their table: give a column one of the names in "
            "docs/tables.md or remove it, and write failure modes in words. --ignore-unread holds for them too"
        )
        texts = (f"{sheet.name}: {question.text}" for question in error.asked.values())
        raise InputError("\n".join([*texts, advice])) from None
    table.refuse_problems()
    beams = beams_with_mixes(table, rows, models)
    noted, unsafe = uncounted(beams)
    for why, unfit in (noted | unsafe | {"it has neither bars nor strands": beams.rho_w == 0}).items():
        if unfit.any():
            raise InputError(
                f"{table.sheet.name}, row {rows.index[np.argmax(unfit)]}: this test cannot be used ({why})"
            )
    return replace(options, like=Siblings(rows["id"].tolist(), beams))
