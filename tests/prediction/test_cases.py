"""The tables in cases/, each against its twin in our own columns or the message that it must give."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from shearcast import InputError
from shearcast.materials.mixes import tension_table
from shearcast.prediction.beams import predict_table
from shearcast.tables.beam_schema import BEAM
from shearcast.tables.mixes import MIX
from shearcast.tables.table import read_table

FOLDER = Path(__file__).parent / "cases"
CASES = pd.read_csv(FOLDER / "cases.csv", index_col="file")


def answers(path, command, strict=False):
    if command == "predict":
        found = predict_table(read_table(path, BEAM), strict=strict)
        return found.assign(value=found["V_hybrid_kN"])
    found = tension_table(read_table(path, MIX), "network", strict=strict)
    return found.assign(value=found["ft_pred_MPa"])


@pytest.mark.parametrize("file", [*CASES.query("expect == 'same'").index, "strength_as_fcu.csv"])
def test_a_table_gives_what_its_clean_twin_gives(file):
    command = CASES.loc[file, "command"]
    found = answers(FOLDER / file, command, strict=True)
    twin = answers((FOLDER / file).with_suffix(".clean.csv"), command)
    np.testing.assert_allclose(found["value"], twin["value"], rtol=0.005, equal_nan=False)
    assert found["in_range"].tolist() == twin["in_range"].tolist()


@pytest.mark.parametrize("file", ["non_steel_bars", "lightweight_concrete", "distributed_load"])
def test_a_beam_that_no_model_covers_gets_a_note_and_no_value(file):
    found, names = answers(FOLDER / f"{file}.csv", "predict"), CASES.loc[f"{file}.csv", "names"]
    assert found.filter(regex="^V_").isna().all(axis=None)
    assert not found["in_range"].any()
    assert found["notes"].str.contains(names, regex=False).all()
    with pytest.raises(InputError, match="no model covers"):
        answers(FOLDER / f"{file}.csv", "predict", strict=True)


@pytest.mark.parametrize("file", ["overall_depth_only.csv", "axial_force.csv", "error_cells.xlsx"])
def test_a_table_that_cannot_be_read_safely_is_refused_by_its_column(file):
    with pytest.raises(InputError) as refusal:
        answers(FOLDER / file, "predict")
    assert f"column {CASES.loc[file, 'names']}" in str(refusal.value)
