"""Bent specimens as a table of strengths and laws."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TypeAlias

import numpy as np
import pandas as pd

from shearcast.core.notes import SEPARATOR
from shearcast.prisms import inverse
from shearcast.prisms.curve_files import read_traces, refuse_slips
from shearcast.prisms.records import Trace
from shearcast.prisms.specimen import Setup, Specimen, specimen_of
from shearcast.tables.files.reader import AS_SAVED, Reading

Curve: TypeAlias = pd.DataFrame | str | Path
MEAN, CHARACTERISTIC, FEWEST = "series mean", "characteristic", 3
STATED = "Ec_stated_MPa"
LEAST_SCATTER = 0.1
"""The deviation of a logarithm that prisms of one mix have, however alike a few of them happen to be. A judgement."""
FIFTH = 1.645
"""The deviations from a mean to its 5% fractile."""


def end_of(name: str, end: str) -> str:
    stem, _, unit = name.rpartition("_")
    return f"{stem}_{end}_{unit}" if unit in ("MPa", "mm") else f"{name}_{end}"


def _with_ends(name: str, value: float, spread: float) -> dict[str, float]:
    return {
        name: value,
        end_of(name, "lo"): value / np.exp(FIFTH * spread),
        end_of(name, "hi"): value * np.exp(FIFTH * spread),
    }


def values_of(specimen: Specimen, setup: Setup) -> dict[str, float]:
    """The law with its intervals, and the strengths; NaN for what is withheld."""
    if setup.prism.notch:
        return specimen.strengths
    nothing = [np.nan] * len(inverse.NAMES)
    law, spreads = (specimen.fitted.law, specimen.fitted.spreads) if specimen.fitted else (nothing, nothing)
    parts = map(_with_ends, inverse.NAMES, law, spreads)
    return {name: value for part in parts for name, value in part.items()} | specimen.strengths


def notes_of(specimen: Specimen) -> str:
    return SEPARATOR.join([*specimen.record.notes, *specimen.notes])


def specimens(curves: Sequence[Curve], setup: Setup, reading: Reading = AS_SAVED) -> dict[str, Specimen]:
    """Under their files' names, and with what tells apart the specimens of one file."""
    series = dict[str, Trace]()
    for place, curve in enumerate(curves, 1):
        name = f"specimen {place}" if isinstance(curve, pd.DataFrame) else str(curve)
        for trace in read_traces(curve, name, reading, setup.prism.notch > 0):
            label = Path(name).stem + trace.name.removeprefix(name)
            is_taken = label in (*series, MEAN, CHARACTERISTIC)
            series[f"{label} ({place})" if is_taken else label] = trace
    refuse_slips(series.values(), reading, name if len(curves) == 1 else "the curves")
    return {label: specimen_of(trace, setup) for label, trace in series.items()}


def _series_rows(table: pd.DataFrame) -> tuple[dict[str, float], dict[str, float]]:
    """The mean, and the 5% fractile of a lognormal law. What one specimen lacks, its series lacks.

    The method's own error is the same in every specimen, so more specimens do not lessen it.
    """
    from scipy import stats

    values, count = table.filter(regex="^(?!.*_(lo|hi)(_|$))"), len(table)
    logs, mean = np.log(values.clip(lower=1e-9)), dict(values.mean(skipna=False))
    margins = np.sqrt(1 + 1 / count) * (stats.t.ppf(0.95, count - 1) * logs.std()).clip(
        lower=FIFTH * LEAST_SCATTER
    )
    for name, own_error in zip(inverse.NAMES, inverse.OWN_ERROR, strict=True):
        if name in table:
            variance = ((np.log(table[end_of(name, "hi")] / table[name]) / FIFTH) ** 2).mean()
            between = max(logs[name].var(), variance - own_error**2)
            mean |= _with_ends(name, mean[name], np.sqrt(own_error**2 + between / count))
            margins[name] = np.hypot(margins[name], FIFTH * np.sqrt(variance))
    lowest = dict(np.exp(logs.mean(skipna=False) - margins))
    return mean, lowest | {name: mean[name] for name in ("Ec_MPa",) if name in mean}


def summary(series: Mapping[str, Specimen], setup: Setup) -> pd.DataFrame:
    """A row for each specimen; for several, their mean; and from three on, characteristic values."""
    rows = [values_of(specimen, setup) for specimen in series.values()]
    ids, notes = list(series), list(map(notes_of, series.values()))
    if len(series) > 1:
        further = dict(zip((MEAN, CHARACTERISTIC), _series_rows(pd.DataFrame(rows)), strict=True))
        shared = SEPARATOR.join(
            dict.fromkeys(note for specimen in series.values() for note in specimen.notes)
        )
        for name in (MEAN, CHARACTERISTIC) if len(series) >= FEWEST else (MEAN,):
            ids, rows, notes = [*ids, name], [*rows, further[name]], [*notes, shared]
    table = pd.DataFrame(rows).assign(**({STATED: setup.modulus} if setup.modulus else {}), notes=notes)
    table.insert(0, "id", ids)
    return table


def bending(
    curves: Curve | Sequence[Curve], *, columns: Mapping[str, str] | None = None, **sizes: float
) -> pd.DataFrame:
    """The strengths and the tensile law of each bent prism; NaN for what its curve cannot give, with a note.

    `sizes` are `b_mm`, `h_mm`, `span_mm` and `notch_mm`. Add the concrete's `Ec_MPa` if the deflection includes
    the machine's, and `preload_kN`, the true load in the first row, if the load does not start at 0.
    """
    every, setup = [curves] if isinstance(curves, pd.DataFrame | str | Path) else curves, Setup.of(sizes)
    return summary(specimens(every, setup, Reading(columns or {})), setup)
