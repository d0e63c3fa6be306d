"""A table that the user lists in params.yaml."""

from functools import partial
from pathlib import Path

import pandas as pd

from shearcast.core.notes import as_text
from shearcast.databases import failure_modes, programmes, routing
from shearcast.databases.registry import DATABASES, TESTED_BEAM
from shearcast.databases.source import Source, add_words
from shearcast.tables.beam_schema import BEAM
from shearcast.tables.files.reader import AS_SAVED, Reading, Sheet, read_sheet
from shearcast.tables.mixes import MIX
from shearcast.tables.schema import Schema
from shearcast.tables.table import Table, parse, read_table, schema_of


def tested(sheet: Sheet, kind: str | None = None) -> Table:
    """A sheet of beams or mixes that must have test results."""
    is_mix = (kind or schema_of(sheet).kind) == MIX.kind
    return parse(sheet, DATABASES["tension"].schema if is_mix else TESTED_BEAM)


def _cited(table: Table) -> pd.Series:
    """A programme is often written once for its block, and its year or "et al." in the rows under its authors."""
    given = table.values["programme"]
    continues = (
        given.str.fullmatch(r"(?i)(et\.? al\.?,? ?)?\(?((19|20)\d\d[a-z]?(\.0)?)?\)?") & given.shift().notna()
    )
    if (
        continues.all()
        or not continues.any()
        or continues.iloc[0]
        or given.dropna().str.fullmatch(r"[\d.]+").all()
    ):
        return given.ffill()
    blocks = (given.notna() & ~continues).cumsum()
    return blocks.map(given.dropna().groupby(blocks).agg(lambda parts: " ".join(dict.fromkeys(parts))))


def programmes_of(table: Table) -> pd.Series:
    """With no name at all, siblings are found by likeness."""
    names = _cited(table).fillna(table.values["doi"])
    lone = table.sound[names.isna().loc[table.sound.index]]
    if lone.empty:
        return names
    return names.fillna(programmes.by_section(lone) if "d_mm" in lone else programmes.recipe(lone))


def _first_authors(table: Table) -> pd.Series:
    """Where a table cites papers in place of programmes, those of one first author come from one laboratory."""
    cited = _cited(table).str.casefold()
    authors = cited.str.extract(r"^\W*([^\W\d_]{2,})[^\d&]*?(?:[ _]et[ _.]*al|&| and )")[0]
    is_named = "programme" in BEAM.named([table.headers.get("programme", ("programme",))[0]])
    return authors.mask(pd.Series(is_named, authors.index))


def _rejections(table: Table) -> pd.Series:
    """Why each row cannot be trained on; NaN if it can."""
    reasons = table.caveats.uncovered | table.caveats.incomplete
    if "failure_mode" in table.values:
        reasons["the beam failed in bending, not shear"] = failure_modes.not_in_shear(table.values)
    text = as_text({reason: rows.to_numpy() for reason, rows in reasons.items()}, len(table.values))
    faults = (
        (table.problems["column"] + ": " + table.problems["cause"]).groupby(table.problems["row"]).first()
    )
    return (
        faults.reindex(table.values.index)
        .astype(str)
        .fillna(pd.Series(text, table.values.index).replace("", None))
    )


def rows_of(table: Table, file: str) -> pd.DataFrame:
    """Every row of a table, as a loader gives them."""
    rows, unnamed = table.values.copy(), table.values["programme"].isna()
    rows["id"] = rows["id"].fillna("row " + rows.index.to_series().astype(str))
    rows["programme"] = programmes_of(table).fillna(file)
    for column, assumed in (table.caveats.assumed | {"programme": unnamed}).items():
        rows["assumed"] = add_words(rows["assumed"], assumed, column)
    for doubt, doubted in table.caveats.doubts.items():
        rows["note"] = add_words(rows["note"], doubted, doubt, "; ")
    reference = rows["programme"].mask(unnamed, file)
    return rows.assign(reference=reference, laboratory=_first_authors(table), rejected=_rejections(table))


def routed(table: Table, file: str, database: str | None = None) -> dict[str, pd.DataFrame]:
    """A table's rows by the database that each belongs to; or all under the `database` that the user names."""
    rows = rows_of(table, file)
    homes = database or ("tension" if "d_mm" not in rows else routing.databases(rows))
    return {str(name): part for name, part in rows.groupby(pd.Series(homes, rows.index), sort=False)}


def read(path: Path, reading: Reading, database: str | None = None) -> Table:
    kind = DATABASES[database].schema.kind if database else None
    return tested(read_sheet(path, BEAM, MIX, reading=reading), kind)


def _credit(given: str, path: Path) -> str:
    return given or f"the user's table {path.name}"


def sources(name: str, path: Path, credit: str, parts: dict[str, pd.DataFrame]) -> list[Source]:
    """One source for each database that a table feeds."""
    return [
        Source(name, database, _credit(credit, path), path, partial(lambda _, rows: rows, rows=rows))
        for database, rows in parts.items()
    ]


def load(path: Path, schema: Schema, reading: Reading = AS_SAVED) -> pd.DataFrame:
    table = read_table(path, schema, reading)
    table.refuse_problems()
    return rows_of(table, path.name)


def source(
    name: str, database: str, path: Path, credit: str, schema: Schema, reading: Reading = AS_SAVED
) -> Source:
    """A whole table as a source of one database."""
    return Source(name, database, _credit(credit, path), path, partial(load, schema=schema, reading=reading))
