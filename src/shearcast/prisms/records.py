"""A testing machine's file as a clean curve of load against deflection or crack opening."""

import re
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

from shearcast.core.arrays import FloatArray
from shearcast.core.errors import InputError, shortened
from shearcast.members.units import FACTORS
from shearcast.tables.columns import names
from shearcast.tables.columns.numerals import Numerals
from shearcast.tables.files import formats, layout
from shearcast.tables.files.reader import WORKBOOK_SIGNATURES, Reading, content_of

QUANTITIES = {
    "cmod": ("cmod|crack.?(mouth|opening)|clip", "mm"),
    "deflection": ("deflect|lvdt|durchbiegung|delta|displacement|weg", "mm"),
    "load": ("load|force|kraft|^[pf]$", "kN"),
}
"""Each with the words that name it, and its unit."""
POINTS, FEWEST = 600, 8


@dataclass(frozen=True)
class Record:
    name: str
    x: FloatArray
    load: FloatArray
    is_opening: bool
    """Whether `x` is the crack mouth's opening, and no deflection."""
    notes: tuple[str, ...] = ()


def _quantity(header: str) -> str | None:
    words = " ".join(names.split_header(header)[0]).lower()
    return next((name for name, (pattern, _) in QUANTITIES.items() if re.search(pattern, words)), None)


def _is_data(cells: pd.DataFrame) -> pd.Series:
    return cells.iloc[:, :3].apply(lambda column: column.str.strip().str.match(layout.NUMBER)).any(axis=1)


def _first_block(cells: pd.DataFrame) -> pd.DataFrame:
    """Down to the first line of words among the numbers, where a machine starts another table."""
    numeric = _is_data(cells)
    later = numeric.cummax() & ~numeric & (cells.iloc[:, 0].str.strip() != "")
    return cells[~later.cummax()]


def _cells(path: Path, reading: Reading) -> tuple[pd.DataFrame, str]:
    def is_known(cell: str) -> bool:
        return len(cell) < 60 and (reading.key(cell) is not None or _quantity(cell) is not None)

    content, find = content_of(path, str(path)), partial(layout.find_header, is_known=is_known)
    is_book = content.startswith(WORKBOOK_SIGNATURES)
    grid = (
        formats.workbook(content, str(path), find, reading.sheet)
        if is_book
        else formats.delimited(content, str(path), find, reading.encoding)
    )
    start = int(grid.cells.iloc[:4].map(is_known).sum(axis=1).to_numpy().argmax())
    cells = _first_block(grid.cells.iloc[start:])
    if grid.hides_errors and (cells == "").any(axis=None):
        raise InputError(f"{path}: an empty cell of an xlsb file may be an error; save the file as xlsx")
    is_data = _is_data(cells)
    heads = (cells.iloc[0].str.strip(), *(row for _, row in cells[~is_data].iloc[1:2].iterrows()))
    headers = [
        f"{name} ({unit[0].strip(' ()[]')})" if any(unit) else name
        for name, *unit in zip(*heads, strict=True)
    ]
    return cells[is_data].set_axis(layout.distinct(headers), axis=1), grid.delimiter


def _columns(cells: pd.DataFrame, name: str, reading: Reading, delimiter: str) -> dict[str, FloatArray]:
    """Several columns of one quantity count only if the user maps them: loads are then added, and gauges averaged."""
    mapped, units_by_quantity = reading.mapped(list(cells.columns)), dict[str, dict[str, str]]()
    if lacking := [key for key in reading.columns if key not in map(reading.key, cells.columns)]:
        raise InputError(f"{name}: there is no column {lacking[0]!r} to map")
    for header in sorted(cells.columns, key=lambda header: header not in mapped):
        meaning = mapped.get(header, header)
        if (quantity := _quantity(meaning)) and (
            header in mapped or mapped.keys().isdisjoint(units_by_quantity.get(quantity, ()))
        ):
            units_by_quantity.setdefault(quantity, {})[header] = (
                names.split_header(meaning)[1] or names.split_header(header)[1]
            )
    if "load" not in units_by_quantity or units_by_quantity.keys().isdisjoint(("deflection", "cmod")):
        raise InputError(
            f"{name}: a curve needs load_kN, and deflection_mm or cmod_mm; found "
            f"{', '.join(map(shortened, cells.columns))}. "
            'Name them with --column "HEADER=load_kN"'
        )
    numerals = Numerals(
        cells,
        {header: unit for units in units_by_quantity.values() for header, unit in units.items()},
        reading.decimal,
        delimiter,
    )
    values = {}
    for quantity, headers in units_by_quantity.items():
        sizes, parts = FACTORS[QUANTITIES[quantity][1]], []
        if len(headers) > 1 and not headers.keys() <= mapped.keys():
            raise InputError(
                f"{name}: {' and '.join(headers)} may each be the {quantity}; say which, as in --column "
                f'"{min(headers)}={quantity}_{QUANTITIES[quantity][1]}"'
            )
        for header, unit in headers.items():
            if unit not in sizes:
                raise InputError(
                    f"{name}, column {header}: the unit is missing; give it as in --column "
                    f'"{header}={quantity}_{QUANTITIES[quantity][1]}"'
                )
            if (wrong := numerals[header].unreadable | numerals[header].ambiguous).any():
                raise InputError(
                    f"{name}, row {wrong.idxmax()}, column {header}: this is not a number, or needs --decimal"
                )
            parts.append(numerals[header].values.to_numpy() * sizes[unit])
        values[quantity] = 1000 * np.sum(parts, axis=0) if quantity == "load" else np.mean(parts, axis=0)
    return values


def _thinned(x: FloatArray, load: FloatArray) -> tuple[FloatArray, FloatArray]:
    """Means over short steps along the curve, which take out noise; and nothing after the gauge turns back."""
    if len(x) > 2 * POINTS:
        rough = (
            pd.DataFrame({"x": x, "load": load})
            .rolling(len(x) // POINTS // 2 + 1, center=True, min_periods=1)
            .mean()
        )
        path = np.maximum.accumulate(rough["x"]) / x.max() + np.maximum.accumulate(rough["load"]) / load.max()
        x, load = (
            pd.DataFrame({"x": x, "load": load})
            .groupby((path.to_numpy() * POINTS / 2).astype(int))
            .mean()
            .to_numpy()
            .T
        )
    onward = x > np.maximum.accumulate(np.append(-np.inf, x[:-1]))
    return x[onward], load[onward]


def cleaned(name: str, x: FloatArray, load: FloatArray, is_opening: bool) -> Record:
    """With both signs positive, and the steepest part of the rising line passing through the origin."""
    x, load = (values[np.isfinite(x * load)] for values in (x, load))
    if len(x) < FEWEST or not np.ptp(x) or not np.ptp(load):
        raise InputError(f"{name}: a curve needs at least {FEWEST} rows in which load and gauge change")
    x, load = _thinned((x - x[0]) * np.sign(np.median(x - x[0])), load * np.sign(load[np.abs(load).argmax()]))
    rising = load[: load.argmax() + 1]
    if len(x) < FEWEST or len(rising) < 3:
        raise InputError(f"{name}: the curve has too few rows before its highest load")
    # The load is at most a tenth of the peak in the toe, and at least a third when the prism cracks.
    levels = np.linspace(0.1, 0.45, 15) * rising[-1]
    places = np.interp(levels, np.maximum.accumulate(rising), x[: len(rising)])
    slopes = (levels[7:] - levels[:-7]) / np.maximum(places[7:] - places[:-7], 1e-12)
    first = int(slopes.argmax())
    shift = (
        places[first] - levels[first] / slopes[first]
        if rising[0] < levels[0]
        else -rising[0] * (x[1] - x[0]) / max(rising[1] - rising[0], 1e-9)
    )
    kept = (x > places[first]) | (np.arange(len(x)) >= len(rising))
    notes = [f"the curve was moved by {-shift:.3g} mm, for a soft start or an offset"] * bool(
        abs(shift) > 0.05 * places[-1]
    )
    start = ([0, places[first] - shift], [0, levels[first]])
    return Record(
        name, np.append(start[0], x[kept] - shift), np.append(start[1], load[kept]), is_opening, tuple(notes)
    )


def read_record(source: pd.DataFrame | Path | str, name: str, reading: Reading, notched: bool) -> Record:
    cells, delimiter = (
        (source.rename(columns=str), "")
        if isinstance(source, pd.DataFrame)
        else _cells(Path(source), reading)
    )
    measured = _columns(cells, name, reading, delimiter)
    is_opening = "cmod" in measured and (notched or "deflection" not in measured)
    return cleaned(name, measured["cmod" if is_opening else "deflection"], measured["load"], is_opening)
