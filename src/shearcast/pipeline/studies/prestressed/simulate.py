"""Simulated girders with XGBoost's capacity."""

import numpy as np

from shearcast.core.notes import Kind, anywhere, as_text, of_kind, only
from shearcast.core.params import Simulate
from shearcast.learn import features
from shearcast.learn.storage import store
from shearcast.models.learners import xgboost_capacity
from shearcast.pipeline.studies.outputs import MODELS, SIMULATED_GIRDERS, outputs
from shearcast.simulate.girders import sample_girders
from shearcast.tables.beams import read_beams
from shearcast.tables.files.writer import write_csv


def run(settings: Simulate) -> None:
    table = sample_girders(settings)
    beams, model = read_beams(table), store.load(MODELS / "xgboost")
    result, beyond = xgboost_capacity(beams, model), model.out_of_range(features.prestressed(beams))
    everything = np.ones(len(table), dtype=bool)
    table["V_xgboost_kN"] = result.V / 1000
    table["V_xgboost_lo_kN"], table["V_xgboost_hi_kN"] = model.bounds(result.V / 1000)
    table["in_range"] = ~anywhere(beyond, len(table))
    notes = {"simulated, never tested": everything} | only(result.notes, everything, "xgboost: ")
    table["notes"] = as_text(notes, len(table))
    with outputs("simulate", SIMULATED_GIRDERS, parts=()) as out:
        write_csv(table.round(3), out.root / SIMULATED_GIRDERS)
        out.metrics = {
            "beams": len(table),
            "in_range": table["in_range"].sum(),
            "outside": {note.column: rows.sum() for note, rows in of_kind(beyond, Kind.OUTSIDE).items()},
        }
