"""Shear capacity of each beam by each model."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
import pandas as pd

from shearcast.arrays import Notes
from shearcast.equations.equation import Capacity
from shearcast.equations.registry import EQUATIONS
from shearcast.equations.scope import not_uhpc
from shearcast.errors import InputError
from shearcast.learn import features, store
from shearcast.prediction.results import beside_input, log, trained, usable_rows
from shearcast.tables.beam_schema import BEAM
from shearcast.tables.beams import Beams
from shearcast.tables.notes import merge, only
from shearcast.tables.table import Table, frame_sheet, parse

MODELS = (*EQUATIONS, "xgboost")


def xgboost_capacity(beams: Beams, model: store.StoredModel) -> Capacity:
    X = features.prestressed(beams)
    V = 1000 * model.predict(X)
    assumptions = beams.assumptions(("fibres", "fpe", "fyv")) | only(beams.assumptions(["h"]), beams.Aps > 0)
    result = Capacity(V, model.out_of_range(X), assumptions)
    return result.refusing(not_uhpc(beams) | {"the trees give no positive strength": V <= 0})


def _applicable(beams: Beams, models: Path | None) -> list[str]:
    def applies(meaningless: Notes) -> bool:
        return not np.logical_or.reduce(list(meaningless.values())).all()

    names = [name for name, equation in EQUATIONS.items() if applies(equation.meaningless(beams))]
    if applies(not_uhpc(beams)):
        if models or store.find("xgboost"):
            names.append("xgboost")
        else:
            log.info("xgboost is left out: it has not been trained here; run `dvc repro`")
    # If nothing applies, each equation's note says why.
    return names or list(EQUATIONS)


def predict_table(
    table: Table, names: Sequence[str] = (), models: Path | None = None, strict: bool = False
) -> pd.DataFrame:
    if unknown := [name for name in names if name not in MODELS]:
        raise InputError(f"there is no model {unknown[0]!r}; choose from {', '.join(MODELS)}")
    rows = usable_rows(table, strict)
    beams = Beams.from_values(rows)
    columns = {}
    assumptions: Notes = {}
    remarks: Notes = {}
    for name in dict.fromkeys(names or _applicable(beams, models)):
        if name in EQUATIONS:
            result = EQUATIONS[name](beams)
            columns[f"V_{name}_kN"] = result.V / 1000
        else:
            model = trained(name, models)
            result = xgboost_capacity(beams, model)
            columns[f"V_{name}_kN"] = result.V / 1000
            columns[f"V_{name}_lo_kN"], columns[f"V_{name}_hi_kN"] = model.bounds(result.V / 1000)
        assumptions = merge(assumptions, result.assumptions or {})
        remarks |= only(result.notes, np.ones(len(beams), dtype=bool), prefix=f"{name}: ")
    return beside_input(table, pd.DataFrame(columns, index=rows.index), assumptions | remarks)


def predict(
    frame: pd.DataFrame,
    model: str | Sequence[str] = (),
    *,
    models: str | Path | None = None,
    strict: bool = False,
) -> pd.DataFrame:
    """The beam table `frame`, with `V_<name>_kN` for each model and `notes`.

    `model` is one name or several; by default, every fast model that applies. `models` is the folder of
    trained models. A faulty row gets a note, or with `strict` raises `InputError`.
    """
    names = [model] if isinstance(model, str) else model
    table = parse(frame_sheet(frame), BEAM)
    return predict_table(table, names, Path(models) if models else None, strict).set_axis(frame.index)
