"""The databases that ingest writes, as later stages read them."""

from pathlib import Path

import pandas as pd

from shearcast.errors import InputError
from shearcast.files import NOT_BUILT, read_json
from shearcast.learn import features
from shearcast.learn.dataset import Dataset
from shearcast.tables import mixes
from shearcast.tables.beam_schema import BEAM

PROCESSED = Path("data/processed")
BEAM_INPUTS = {"uhpc": features.prestressed, "rc": features.slender, "deep": features.deep}
TEXT = [*(column.name for column in BEAM.columns if column.is_text), "source", "reference"]


def read_database(name: str) -> pd.DataFrame:
    path = PROCESSED / f"{name}.csv"
    rows = pd.read_csv(path, dtype=dict.fromkeys(TEXT, str), keep_default_na=False, na_values=[""])
    if list(rows) == [NOT_BUILT.strip()]:
        raise InputError(f"{path}: {NOT_BUILT.strip()}")
    return rows


def credits(name: str) -> dict[str, str]:
    return read_json(PROCESSED / f"{name}.credit.json")


def dataset(name: str) -> Dataset:
    """A database with its paper's inputs. The tension network's 16 inputs go with the quasi-static rows."""
    rows = read_database(name)
    if name in BEAM_INPUTS:
        return features.beam_dataset(name, rows, BEAM_INPUTS[name])
    rows = rows[~mixes.is_dynamic(rows)].reset_index(drop=True)
    return Dataset(name, mixes.network_inputs(rows), rows[list(mixes.OUTPUTS)], rows)
