"""The table, the records and a sweep's curve show one result."""

import numpy as np
import pandas as pd
import pytest

import shearcast
from random_beams import beams_of_every_kind
from samples import RC_BEAM, table
from shearcast.equations.equation import Options
from shearcast.prediction.answers import answers
from shearcast.research.sweeps import swept
from shearcast.tables.beam_schema import BEAM
from shearcast.tables.table import frame_sheet, parse

COLUMNS = {
    "V": "V_{}_kN",
    "low": "V_{}_lo_kN",
    "mode": "{}_mode",
    "utilisation": "utilisation_{}",
    "stirrups_needed_pct": "stirrups_needed_{}_pct",
    "verdict": "verdict_{}",
}


@pytest.mark.parametrize("level", ["mean", "design"])
def test_each_record_says_what_its_row_says(level):
    beams = beams_of_every_kind(40).assign(V_demand_kN=300.0)
    beams["concrete type"] = np.where(beams.index % 7 == 0, "lightweight", "normal")
    beams["duct_mm"] = np.where(beams.index % 5 == 0, 50, np.nan)
    rows = shearcast.predict(beams, level=level)
    records = answers(parse(frame_sheet(beams), BEAM), options=Options(level))
    assert rows.iloc[::7].filter(regex="^(V_(?!demand)|utilisation|stirrups_needed)").isna().all(axis=None)
    assert not any(record.models for record in records[::7]) and any(record.models for record in records)
    for record, (_, row) in zip(records, rows.iterrows(), strict=True):
        assert all(note.removeprefix("no value, ") in row["notes"] for note in record.notes)
        for model in record.models:
            cells = {field: row.get(column.format(model.name)) for field, column in COLUMNS.items()}
            expected = {field: None if pd.isna(cell) else cell for field, cell in cells.items()}
            assert {field: getattr(model, field) for field in COLUMNS} == pytest.approx(expected)
            assert model.in_range is None or model.in_range == row["in_range"]


def curve(**cells):
    sweep = swept(parse(frame_sheet(table(RC_BEAM | cells)), BEAM), {"a_mm": [1500, 1600]}, ["hybrid"])
    return sweep.curve(sweep.models[0])


def test_a_sweeps_curve_heeds_doubts_and_refusals():
    assert not curve()["untested"].any()
    assert curve(remarks="the bars may be GFRP")["untested"].all()
    assert curve(**{"concrete type": "lightweight"})["V"].isna().all()
