"""A table that the user lists in params.yaml."""

from functools import partial
from pathlib import Path

import pandas as pd

from shearcast.tables.databases import programmes
from shearcast.tables.databases.source import Source, add_words
from shearcast.tables.reader import AS_SAVED, Reading
from shearcast.tables.schema import Schema
from shearcast.tables.table import read_table


def load(path: Path, schema: Schema, reading: Reading = AS_SAVED) -> pd.DataFrame:
    table = read_table(path, schema, reading)
    table.refuse_problems()
    rows = table.values.copy()
    rows["id"] = rows["id"].fillna("row " + rows.index.to_series().astype(str))
    # A programme is often written once for its block; with no name at all, siblings are found by likeness.
    unnamed = rows["programme"].isna()
    rows["programme"] = rows["programme"].ffill().fillna(rows["doi"])
    if len(lone := rows[rows["programme"].isna()]):
        alike = programmes.recipe(lone) if schema.kind == "mix" else programmes.by_section(lone)
        rows["programme"] = rows["programme"].fillna(alike)
    rows["assumed"] = add_words(rows["assumed"], unnamed, "programme")
    return rows.assign(reference=rows["programme"].mask(unnamed, path.name))


def source(
    name: str, database: str, path: Path, credit: str, schema: Schema, reading: Reading = AS_SAVED
) -> Source:
    return Source(
        name,
        database,
        credit or f"the user's table {path.name}",
        path,
        partial(load, schema=schema, reading=reading),
    )
