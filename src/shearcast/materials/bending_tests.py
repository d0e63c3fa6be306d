"""Bent specimens as a table of strengths and laws."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import TypeAlias

import numpy as np
import pandas as pd

from shearcast.core.errors import InputError
from shearcast.core.notes import SEPARATOR
from shearcast.prisms import inverse, strengths
from shearcast.prisms.records import Record, read_record
from shearcast.prisms.strengths import Prism
from shearcast.tables.files.reader import AS_SAVED, Reading

Curve: TypeAlias = pd.DataFrame | str | Path
MEAN, CHARACTERISTIC, FEWEST = "series mean", "characteristic", 3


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
    fitted: inverse.FittedLaw | None
    """None for a notched prism."""

    @cached_property
    def values(self) -> dict[str, float]:
        if self.fitted is None:
            return strengths.notched(self.record, self.prism)
        parts = map(_with_ends, inverse.NAMES, self.fitted.law, self.fitted.spreads)
        law = {name: value for part in parts for name, value in part.items()}
        return law | strengths.third_point(self.record, self.prism)

    @property
    def notes(self) -> list[str]:
        """On the values, and so on their series too. The record has its own, on how it was cleaned."""
        if self.fitted:
            notes = list(self.fitted.notes)
        else:
            notes = ["a notched prism forces one crack, so it gives residual strengths and no strain"]
            if not self.record.is_opening:
                notes.append("openings are taken from deflections, by EN 14651's rule for its own prism")
        if unreached := [name for name, value in self.values.items() if np.isnan(value)]:
            notes.append(f"the test ends before {unreached[0]}")
        return notes

    @property
    def row(self) -> dict[str, object]:
        notes = SEPARATOR.join([*self.record.notes, *self.notes])
        return {"id": Path(self.record.name).stem, **self.values, "notes": notes}


def specimens(curves: Sequence[Curve], prism: Prism, reading: Reading = AS_SAVED) -> list[Specimen]:
    series = []
    for place, curve in enumerate(curves, 1):
        record = read_record(
            curve,
            f"specimen {place}" if isinstance(curve, pd.DataFrame) else str(curve),
            reading,
            prism.notch > 0,
        )
        if record.is_opening and not prism.notch:
            raise InputError(f"{record.name}: a crack opening is measured at a notch, so give notch_mm too")
        stress = record.load.max() * prism.span / prism.b / (prism.h - prism.notch) ** 2
        if not 0.5 < stress < 120:
            raise InputError(
                f"{record.name}: the highest load means {stress:.3g} MPa in bending; check its unit, and "
                f"the prism's sizes"
            )
        series.append(Specimen(record, prism, None if prism.notch else inverse.fitted(record, prism)))
    return series


def summary(series: Sequence[Specimen]) -> pd.DataFrame:
    """A row for each specimen; for several, their mean; and from three on, the 5% fractile of a lognormal law."""
    from scipy import stats

    table, count = pd.DataFrame([specimen.row for specimen in series]), len(series)
    if count < 2:
        return table
    values = table.drop(columns=["id", "notes"]).filter(regex="^(?!.*_(lo|hi)(_|$))")
    logs = np.log(values.clip(lower=1e-9))
    notes = SEPARATOR.join(dict.fromkeys(note for specimen in series for note in specimen.notes))
    mean: dict[str, object] = {"id": MEAN, **values.mean(skipna=False), "notes": notes}
    for name, model_error in zip(inverse.NAMES, inverse.OWN_ERROR, strict=True) if series[0].fitted else ():
        fits = (np.log(table[end_of(name, "hi")] / table[name]) / 1.645) ** 2 - model_error**2
        mean |= _with_ends(
            name, values[name].mean(), np.sqrt(model_error**2 + max(logs[name].var(), fits.mean()) / count)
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
