"""Joining sources into one checked database, with a list of every row left out."""

from collections.abc import Sequence
from dataclasses import dataclass

import pandas as pd
import pandera.pandas as pa

from shearcast.databases import duplicates, programmes, same_tests
from shearcast.databases.registry import DATABASES, HELD_OUT, SOURCES
from shearcast.databases.source import Source, checked
from shearcast.tables.schema import Schema

ORIGIN = ["id", "programme", "reference", "source", "source_row"]
SET_ASIDE = ["database", "source", "source_row", "id", "outcome", "reason"]


@dataclass(frozen=True)
class Assembled:
    rows: pd.DataFrame
    set_aside: pd.DataFrame
    """Rows that were rejected, dropped as duplicates, or kept although they look like duplicates."""


def _contract(schema: Schema) -> pa.DataFrameSchema:
    """What later stages may rely on."""
    columns = {name: pa.Column(str) for name in ORIGIN} | {"source_row": pa.Column(int)}
    for column in schema.columns:
        nullable = (column.name,) not in schema.required
        columns.setdefault(column.name, pa.Column(str if column.is_text else float, nullable=nullable))
    return pa.DataFrameSchema(columns, unique=["source", "source_row"], strict=True, ordered=True)


def _load(source: Source, schema: Schema) -> pd.DataFrame:
    rows = source.load(source.path)
    extras = rows.reindex(columns=["reference", "laboratory", "rejected", "duplicate"]).astype(str)
    usable = extras["rejected"].isna()
    values = checked(rows[usable], schema, str(source.path)).reindex(rows.index)
    values[["id", "programme"]] = rows[["id", "programme"]]
    values["assumed"] = values["assumed"].map(
        lambda names: " ".join(dict.fromkeys(names.split())), na_action="ignore"
    )
    extras["reference"] = extras["reference"].fillna(values["programme"])
    return values.join(extras).assign(source=source.name, source_row=rows.index)


def assemble(name: str, sources: Sequence[Source]) -> Assembled:
    database = DATABASES[name]
    contract = _contract(database.schema)
    if not sources:
        return Assembled(pd.DataFrame(columns=list(contract.columns)), pd.DataFrame(columns=SET_ASIDE))
    rows = pd.concat([_load(source, database.schema) for source in sources], ignore_index=True)
    for reason, excluded in database.exclusions(rows):
        rows.loc[excluded & rows["rejected"].isna(), "rejected"] = reason

    is_mix = database.schema.kind == "mix"
    rows["programme"] = programmes.by_laboratory(rows)
    rows = rows.drop(columns="laboratory")

    def kept() -> pd.DataFrame:
        return rows[rows["rejected"].isna() & rows["duplicate"].isna()]

    # Only compilations are matched by paper: a user may well add tests from a paper that one of them cites.
    compiled = kept()["source"].isin([source.name for source in SOURCES])
    rows["duplicate"] = rows["duplicate"].fillna(duplicates.repeated_papers(kept()[compiled]))
    rows["duplicate"] = rows["duplicate"].fillna(duplicates.copies(kept(), is_mix))
    outcomes = {
        "rejected": rows["rejected"],
        "duplicate": rows["duplicate"],
        "kept": duplicates.twins(kept()),
    }
    set_aside = pd.concat(
        rows.loc[reasons.dropna().index].assign(database=name, outcome=outcome, reason=reasons.dropna())
        for outcome, reasons in outcomes.items()
    )
    texts = {column.name: str for column in database.schema.columns if column.is_text}
    final = kept()[list(contract.columns)].astype(texts).reset_index(drop=True)
    return Assembled(contract.validate(final), set_aside.sort_index()[SET_ASIDE])


def without_known(assembled: Assembled, known: pd.DataFrame) -> Assembled:
    """A database less the tests that `known` holds too, however each list rounded them."""
    rows, known = assembled.rows, known.reset_index(drop=True)
    if rows.empty or known.empty:
        return assembled
    twin = same_tests.matches(rows, known, same_tests.BETWEEN_TABLES)
    reasons = twin.map("same test as " + known["id"] + " of " + known["source"])
    repeated = rows.loc[twin.index].assign(database=HELD_OUT, outcome="duplicate", reason=reasons)
    set_aside = pd.concat([assembled.set_aside, repeated[SET_ASIDE]])
    return Assembled(rows.drop(index=twin.index).reset_index(drop=True), set_aside)


def builtin(name: str) -> Assembled:
    """A database from the package's own sources."""
    return assemble(name, [source for source in SOURCES if source.database == name and not source.download])
