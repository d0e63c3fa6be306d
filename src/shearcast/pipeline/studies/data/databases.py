"""The databases that ingest writes, as later stages read them."""

from functools import partial
from pathlib import Path

import pandas as pd

from shearcast.core.errors import InputError
from shearcast.core.files import NOT_BUILT, read_json
from shearcast.core.params import ListedTable
from shearcast.databases.failure_modes import in_shear
from shearcast.databases.kinds import KINDS
from shearcast.learn import features
from shearcast.learn.dataset import Dataset
from shearcast.tables import mixes
from shearcast.tables.beam_schema import BEAM
from shearcast.tables.columns.saved import as_reading
from shearcast.tables.files.reader import Reading

PROCESSED = Path("data/processed")
BEAM_INPUTS = {
    name: partial(features.of_kind, kind) if kind.inputs else features.prestressed
    for name, kind in KINDS.items()
}
TEXT = [*(column.name for column in BEAM.columns if column.is_text), "source", "reference"]


def reading_of(entry: ListedTable) -> Reading:
    return Reading(entry.columns, entry.decimal, entry.encoding, entry.sheet).over(as_reading(entry.reading))


def read_rows(name: str) -> pd.DataFrame:
    path = PROCESSED / f"{name}.csv"
    rows = pd.read_csv(path, dtype=dict.fromkeys(TEXT, str), keep_default_na=False, na_values=[""])
    if list(rows) == [NOT_BUILT.strip()]:
        raise InputError(f"{path}: {NOT_BUILT.strip()}")
    return rows


def read_database(name: str) -> pd.DataFrame:
    """The tests to learn from and score on. Those that failed in bending stay in the file, and only there."""
    rows = read_rows(name)
    return in_shear(rows) if "failure_mode" in rows else rows


def credits(name: str) -> dict[str, str]:
    return read_json(PROCESSED / f"{name}.credit.json")


def dataset(name: str) -> Dataset:
    """A database with its paper's inputs. The tension network's 16 inputs go with the quasi-static rows."""
    rows = read_database(name)
    if name in BEAM_INPUTS:
        return features.beam_dataset(name, rows, BEAM_INPUTS[name])
    rows = rows[~mixes.is_dynamic(rows)].reset_index(drop=True)
    return Dataset(name, mixes.network_inputs(rows), rows[list(mixes.OUTPUTS)], rows)
