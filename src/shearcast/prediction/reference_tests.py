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
from shearcast.tables.files.reader import read_sheet
from shearcast.tables.table import frame_sheet


def with_tests(
    options: Options, like: pd.DataFrame | str | Path | None, models: Path | None = None
) -> Options:
    if like is None:
        return options
    from shearcast.databases.listed import tested
    from shearcast.equations.actions import uncounted
    from shearcast.prediction.scored_tests import scored_tests

    if options.level == "design":
        raise InputError("your own tests inform hybrid, which has no design level; leave out one of the two")
    table = tested(
        frame_sheet(like, "your tests") if isinstance(like, pd.DataFrame) else read_sheet(Path(like), BEAM),
        BEAM.kind,
    )
    table.refuse_problems()
    rows = scored_tests(table, strict=False)
    beams = beams_with_mixes(table, rows, models)
    noted, unsafe = uncounted(beams)
    for why, unfit in (noted | unsafe | {"it has neither bars nor strands": beams.rho_w == 0}).items():
        if unfit.any():
            raise InputError(
                f"{table.sheet.name}, row {rows.index[np.argmax(unfit)]}: this test cannot be used ({why})"
            )
    return replace(options, like=Siblings(rows["id"].tolist(), beams))
