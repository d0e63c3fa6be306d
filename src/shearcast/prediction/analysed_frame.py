"""`shearcast.analyse`. It loads the finite-element solver only when it is called."""

from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pandas as pd

from shearcast.materials.tested_material import with_material
from shearcast.tables.loadings import LOADED_BEAM
from shearcast.tables.table import frame_sheet, parse

if TYPE_CHECKING:
    from shearcast.fe.beam import Analysis


def analyse(
    frame: pd.DataFrame,
    *,
    elements: int = 10,
    softening: str = "diab_ferche",
    models: str | Path | None = None,
    strict: bool = False,
    columns: Mapping[str, str] | None = None,
    reading: str | Path | None = None,
    material: pd.DataFrame | str | Path | None = None,
    as_published: bool = False,
) -> tuple[pd.DataFrame, dict[Any, "Analysis"]]:
    """The beam table with each finite-element capacity and mode; and each whole analysis, by its row's label."""
    from shearcast.fe.model import settings_of
    from shearcast.prediction.analyses import analyse_table

    analyses = {}

    def keep(place: int, name: str, analysis: "Analysis") -> str:
        analyses[frame.index[place - 1]] = analysis
        return ""

    table = with_material(parse(frame_sheet(frame, columns=columns, reading=reading), LOADED_BEAM), material)
    summary = analyse_table(
        table, settings_of(elements, softening, as_published), keep, Path(models) if models else None, strict
    )
    return summary.drop(columns="fe_folder").set_axis(frame.index), analyses
