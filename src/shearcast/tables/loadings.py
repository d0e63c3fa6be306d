"""The columns that say how a tested beam was loaded, which only a finite-element analysis reads."""

from collections.abc import Iterator
from dataclasses import replace

import pandas as pd

from shearcast.tables.beam_schema import BEAM
from shearcast.tables.files.reader import Sheet
from shearcast.tables.schema import Column, Schema, Violation
from shearcast.tables.table import Table, parse


def _rules(table: pd.DataFrame) -> Iterator[Violation]:
    for name in ("loads", "a2_mm"):
        yield name, "it needs span_mm", table[name].notna() & table["span_mm"].isna()
    yield (
        "a2_mm",
        "it is the place of the second of two loads",
        table["a2_mm"].notna() & table["loads"].isin(["1", "uniform"]),
    )


LOADING = Schema(
    "loading",
    (
        Column("span_mm", 200, 1e5),
        Column("loads", choices=("1", "2", "uniform")),
        Column("a2_mm", 25, 1e5),
        Column("As_top_mm2", 5, 1e6, zero=True),
    ),
    (),
    _rules,
)


def with_loadings(sheet: Sheet) -> Table:
    """A beam table whose values have these columns too, if it gives a span. A uniform load needs no `a_mm`."""
    meanings = dict(zip(sheet.cells.columns, sheet.meanings, strict=True))
    own = {header: meaning for header, meaning in meanings.items() if LOADING.named([meaning])}
    if "span_mm" not in LOADING.named(own.values()):
        return parse(sheet, BEAM)
    cells = sheet.cells[list(own)].rename(columns=own).astype(object).replace({1: "1", 2: "2"})
    loading = parse(replace(sheet, cells=cells, reading=replace(sheet.reading, columns={})), LOADING)
    loading.refuse_problems()
    rest = sheet.cells.drop(columns=list(own))
    reading = replace(sheet.reading, columns=sheet.reading.mapped(list(map(str, rest.columns))))
    if (loading.values["loads"] == "uniform").all() and not BEAM.named(meanings.values()) & {"a_mm", "a_d"}:
        rest = rest.assign(a_mm=loading.values["span_mm"] / 4)
    table = parse(replace(sheet, cells=rest, reading=reading), BEAM)
    shown = sheet.cells.rename(columns=str).assign(
        **{name: cells for name, cells in table.shown.items() if name in meanings}
    )
    return replace(table, values=table.values.join(loading.values), shown=shown)
