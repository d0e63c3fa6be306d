"""Bent specimens as a table of strengths and laws, and that table as the material of beams."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TypeAlias

import numpy as np
import pandas as pd

from shearcast.core.errors import InputError
from shearcast.core.log import log
from shearcast.prisms import inverse, strengths
from shearcast.prisms.records import Record, read_record
from shearcast.prisms.strengths import Prism
from shearcast.tables.beam_schema import BEAM
from shearcast.tables.files.reader import AS_SAVED, Reading, read_sheet
from shearcast.tables.table import Table

Curve: TypeAlias = pd.DataFrame | str | Path
MEAN, CHARACTERISTIC, FEWEST = "series mean", "characteristic", 3
PASSED_ON = ("Ec_MPa", "ft_cr_MPa", "ft_loc_MPa", "eps_t_loc", "fR1_MPa", "fR3_MPa")
UNSOUND = "deflection may include the machine's"


def end_of(name: str, end: str) -> str:
    stem, _, unit = name.rpartition("_")
    return f"{stem}_{end}_{unit}" if unit in ("MPa", "mm") else f"{name}_{end}"


def _with_ends(name: str, value: float, spread: float) -> dict[str, float]:
    return {
        name: value,
        end_of(name, "lo"): value / np.exp(1.645 * spread),
        end_of(name, "hi"): value * np.exp(1.645 * spread),
    }


@dataclass(frozen=True)
class Specimen:
    record: Record
    prism: Prism
    found: inverse.Found | None

    @property
    def row(self) -> dict[str, object]:
        notes = list(self.record.notes)
        if self.found is None:
            values = strengths.notched(self.record, self.prism)
            notes += ["a notched prism forces one crack, so it gives residual strengths and no strain"]
            notes += ["openings are taken from deflections, by EN 14651's rule for its own prism"] * (
                not self.record.is_opening
            )
        else:
            parts = map(_with_ends, inverse.NAMES, self.found.law, self.found.spreads)
            values = {name: value for part in parts for name, value in part.items()} | strengths.third_point(
                self.record, self.prism
            )
            notes += self.found.notes
        if short := [name for name, value in values.items() if np.isnan(value)]:
            notes.append(f"the test ends before {short[0]}")
        return {"id": Path(self.record.name).stem, **values, "notes": "; ".join(notes)}


def specimens(curves: Sequence[Curve], prism: Prism, reading: Reading = AS_SAVED) -> list[Specimen]:
    found = []
    for place, curve in enumerate(curves, 1):
        record = read_record(
            curve,
            f"specimen {place}" if isinstance(curve, pd.DataFrame) else str(curve),
            reading,
            prism.notch > 0,
        )
        if record.is_opening and not prism.notch:
            raise InputError(f"{record.name}: a crack opening is measured at a notch, so give notch_mm too")
        if (
            not 0.5
            < (stress := record.load.max() * prism.span / prism.b / (prism.h - prism.notch) ** 2)
            < 120
        ):
            raise InputError(
                f"{record.name}: the highest load means {stress:.3g} MPa in bending; check its unit, and "
                f"the prism's sizes"
            )
        found.append(Specimen(record, prism, None if prism.notch else inverse.fitted(record, prism)))
    return found


def summary(found: Sequence[Specimen]) -> pd.DataFrame:
    """A row for each specimen; for several, their mean; and from three on, the 5% fractile of a lognormal law."""
    from scipy import stats

    table, count = pd.DataFrame([each.row for each in found]), len(found)
    if count < 2:
        return table
    values = table.drop(columns=["id", "notes"]).filter(regex="^(?!.*_(lo|hi)(_|$))")
    logs, notes = (
        np.log(values.clip(lower=1e-9)),
        "; ".join(
            dict.fromkeys(
                part for text in table["notes"] for part in text.split("; ") if part and "moved" not in part
            )
        ),
    )
    mean: dict[str, object] = {"id": MEAN, **values.mean(skipna=False), "notes": notes}
    for name, own in zip(inverse.NAMES, inverse.OWN_ERROR, strict=True) if found[0].found else ():
        fits = (np.log(table[end_of(name, "hi")] / table[name]) / 1.645) ** 2 - own**2
        mean |= _with_ends(
            name, values[name].mean(), np.sqrt(own**2 + max(logs[name].var(), fits.mean()) / count)
        )
    lowest = np.exp(
        logs.mean(skipna=False) - stats.t.ppf(0.95, count - 1) * np.sqrt(1 + 1 / count) * logs.std()
    )
    fractile = {"id": CHARACTERISTIC, **lowest, **values.mean().filter(["Ec_MPa"]), "notes": notes}
    return pd.concat([table, pd.DataFrame([mean, *[fractile] * (count >= FEWEST)])], ignore_index=True)


def bending(
    curves: Curve | Sequence[Curve], *, columns: Mapping[str, str] | None = None, **sizes: float
) -> pd.DataFrame:
    """The strengths and the tensile law of each bent prism. `sizes` are `b_mm`, `h_mm`, `span_mm` and `notch_mm`."""
    every = [curves] if isinstance(curves, pd.DataFrame | str | Path) else curves
    return summary(specimens(every, Prism.of(sizes), Reading(columns or {})))


@dataclass(frozen=True)
class Material:
    cells: dict[str, float]
    spread: float
    """The deviation of the tensile strength's logarithm."""
    opening: float = np.nan


def read_material(source: Curve, design: bool = False) -> Material:
    """From what `bending` gave: the mean, or at design level the characteristic values."""
    name = "the material" if isinstance(source, pd.DataFrame) else str(source)
    table = source if isinstance(source, pd.DataFrame) else read_sheet(Path(source), BEAM).cells
    if table.empty or {"ft_loc_MPa", "fR3_MPa"}.isdisjoint(table.columns) or "id" not in table:
        raise InputError(
            f"{name}: this is no result of `shearcast bending`, which has id, and ft_loc_MPa or fR3_MPa"
        )
    wanted = table[table["id"] == (CHARACTERISTIC if design else MEAN)]
    if design and wanted.empty:
        raise InputError(
            f"{name}: a design check needs characteristic values, and those need {FEWEST} specimens"
        )
    if wanted.empty and len(table) > 1:
        raise InputError(f"{name}: there are several rows, and none is called {MEAN}")
    row = (table if wanted.empty else wanted).iloc[0]
    values, notes = pd.to_numeric(row, errors="coerce").dropna(), str(row.get("notes", ""))
    doubted = [each for each in PASSED_ON if f"not fix {each}" in notes] + ["Ec_MPa", "eps_t_loc"] * (
        UNSOUND in notes
    )
    if doubted:
        log.warning(
            "%s: the curves do not fix %s, so that is not used", name, ", ".join(dict.fromkeys(doubted))
        )
    for column in (each for each in BEAM.columns if each.name in PASSED_ON and each.name in values):
        if column.name not in doubted and not column.low <= values[column.name] <= column.high:
            raise InputError(
                f"{name}: {column.name} is outside the plausible {column.low:g} to {column.high:g}"
            )
    spread = np.log(values.get("ft_loc_hi_MPa", np.nan) / values.get("ft_loc_MPa", np.nan)) / 1.645
    cells = {each: float(values[each]) for each in PASSED_ON if each in values and each not in doubted}
    return Material(cells, float(np.nan_to_num(spread)), values.get("opening_mm", np.nan))


def with_material(table: Table, source: Curve | None, design: bool = False) -> Table:
    """Each row of a table of beams gets the material, and shows it among its columns."""
    if source is None:
        return table
    material = read_material(source, design)
    if twice := [name for name in material.cells if table.values[name].notna().any()]:
        raise InputError(
            f"{table.sheet.name} gives {twice[0]}, and so does the material; keep one of the two"
        )
    values = table.values.assign(**material.cells, ft_spread=material.spread * (not design))
    return replace(table, values=values, shown=table.shown.assign(**material.cells))
