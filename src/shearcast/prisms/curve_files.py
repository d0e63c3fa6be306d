"""A testing machine's file as its specimens' rows, whether those stand below or beside each other, or on sheets."""

import ast
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import cache, partial
from itertools import pairwise
from pathlib import Path
from typing import TypeAlias

import numpy as np
import pandas as pd

from shearcast.core.errors import InputError
from shearcast.core.log import log
from shearcast.prisms.channels import CURVE, NoCurve, traces_in
from shearcast.prisms.cleaning import FEWEST, cleaned, rows_named
from shearcast.prisms.records import Gauge, Record, Trace
from shearcast.prisms.restarts import one_by_one
from shearcast.prisms.signals import runs
from shearcast.tables.columns import names
from shearcast.tables.files import formats, layout, limits
from shearcast.tables.files.page import Grid
from shearcast.tables.files.reader import AS_SAVED, WORKBOOK_SIGNATURES, Reading, Sheet, content_of, sheet_of
from shearcast.tables.table import frame_sheet

IsKnown: TypeAlias = Callable[[str], bool]
ROW_CELL = rf"\s*{layout.NUMBER}"
"""A row has two of these or more."""


def _title(label: str, name: str, unit: str, is_known: IsKnown) -> str:
    """A label above the name counts only if the two are known together, as "Crosshead" over "Displacement" is."""
    title = f"{label} {name}" if label and name and is_known(f"{label} {name}") else name
    unit = unit.strip("()[]-")
    return (
        f"{title} ({unit})"
        if unit and names.read(title, CURVE.kind).unit != (names.unit_named(unit) or unit)
        else title
    )


def _header_in(lines: list[list[str]], is_known: IsKnown) -> tuple[str, ...] | None:
    """The last header among these lines of words, as one row: a line of names, and perhaps one of units under it."""

    def is_channel(cell: str) -> bool:
        return is_known(cell) or bool(names.unit_of(cell))

    def is_units(line: list[str]) -> bool:
        return sum(names.is_unit(cell, among_units=True) for cell in line) > sum(map(is_known, line))

    lines = [[cell.strip() for cell in line] for line in lines]
    blank = [""] * len(lines[0]) if lines else []
    for above, line, below in reversed(list(zip([blank, *lines], lines, [*lines[1:], blank], strict=False))):
        units = below if is_units(below) else blank
        if not is_units(line) and sum(map(bool, line)) > 1 and (any(units) or sum(map(is_channel, line)) > 1):
            return tuple(_title(*parts, is_known) for parts in zip(above, line, units, strict=True))
    return None


def _is_labelled(first: pd.Series, is_number: pd.Series) -> pd.Series:
    """The lines, such as a maximum or a mean, that start with a word where the rows start with a number."""
    words = first[~is_number & (first != "")]
    is_rare = words.map(words.value_counts()) < FEWEST
    return is_rare.reindex(first.index, fill_value=False) & (is_number.mean() > 0.5)


def _blocks(cells: pd.DataFrame, is_known: IsKnown) -> tuple[dict[tuple[str, ...], list[int]], list[int]]:
    """The rows under each header, however often it is repeated; and the lines among them that are no rows."""
    cells = cells[(cells != "").any(axis=1)]
    is_number = cells.apply(lambda column: column.str.match(ROW_CELL))
    numbers = is_number.sum(axis=1).to_numpy()
    is_text = (numbers < 2) | _is_labelled(cells.iloc[:, 0], is_number.iloc[:, 0]).to_numpy()
    blocks, passed_over, rows = dict[tuple[str, ...], list[int]](), list[int](), None
    for (start, end), (following, _) in pairwise([*runs(is_text), [len(cells), 0]]):
        lines = cells.iloc[start:end]
        if header := _header_in(lines[numbers[start:end] == 0].to_numpy().tolist(), is_known):
            rows = blocks.setdefault(header, [])
        elif rows:
            passed_over += lines.index.tolist()
        if rows is not None:
            rows.extend(cells.index[end:following])
    return {header: rows for header, rows in blocks.items() if rows}, passed_over


def _sheet(grid: Grid, cells: pd.DataFrame, name: str, reading: Reading) -> Sheet:
    return Sheet(
        name, layout.under_header(cells, name, grid.delimiter).cells, grid.delimiter, reading=reading
    )


def _joined(parts: list[Trace]) -> Trace:
    x, load, rows = (np.concatenate(channel) for channel in zip(*(part[1:4] for part in parts), strict=True))
    headers = tuple(header for part in parts for header in part.headers)
    return parts[0]._replace(x=x, load=load, rows=rows, headers=headers).part(np.argsort(rows, kind="stable"))


def _in_grid(grid: Grid, name: str, reading: Reading, notched: bool | None, is_known: IsKnown) -> list[Trace]:
    """Blocks whose headers differ are one curve as well, if they have the same kind of gauge."""
    if grid.hides_errors and (grid.cells == "").any(axis=None):
        raise InputError(f"{name}: an empty cell of an xlsb file may be an error; save the file as xlsx")
    blocks, passed_over = _blocks(grid.cells, is_known)
    if not blocks:
        return traces_in(_sheet(grid, grid.cells, name, reading), notched)
    notes = [f"lines of text were passed over ({rows_named(passed_over)})"] if passed_over else []
    by_name, refusals = dict[str, list[Trace]](), []
    for header, rows in sorted(blocks.items(), key=lambda block: -len(block[1])):
        top = pd.DataFrame([header], [0], grid.cells.columns)
        try:
            traces = traces_in(_sheet(grid, pd.concat([top, grid.cells.loc[rows]]), name, reading), notched)
        except NoCurve as refusal:
            refusals.append(refusal)
            notes.append(f"rows {rows[0]} to {rows[-1]} have other columns, and were not read")
            continue
        for trace in traces:
            if (parts := by_name.setdefault(trace.name, [])) and parts[0].gauge is not trace.gauge:
                raise InputError(
                    f"{name}, row {rows[0]}: these rows have another kind of gauge; give them a file of their own"
                )
            parts.append(trace)
    if not by_name:
        raise refusals[0]
    return [trace._replace(notes=(*trace.notes, *notes)) for trace in map(_joined, by_name.values())]


def _sheets(content: bytes, name: str, reading: Reading, is_known: IsKnown) -> Iterator[Grid]:
    """Every sheet that has a curve's header, unless the user names one."""
    find_header = partial(layout.find_header, is_known=is_known)
    first = formats.workbook(content, name, find_header, reading.sheet)
    yield first
    for called, rows in (first.others or {}).items() if reading.sheet is None else ():
        if len(rows) > FEWEST and find_header(rows)[0] >= 2:
            yield formats.workbook(
                content, name, find_header, ast.literal_eval(called.partition("sheet ")[2])
            )


def _in_file(content: bytes, name: str, reading: Reading, notched: bool | None) -> list[Trace]:
    @cache
    def is_known(cell: str) -> bool:
        return reading.key(cell) is not None or names.is_known(cell, CURVE.kind)

    if content.startswith(b"PAR1"):
        return traces_in(sheet_of(content, name, CURVE, reading=reading), notched)
    if not content.startswith(WORKBOOK_SIGNATURES):
        find_header = partial(layout.find_header, is_known=is_known)
        grid = formats.delimited(content, name, find_header, reading.encoding, is_log=True)
        for remark in grid.remarks:
            log.info("%s: %s", name, remark)
        return _in_grid(grid, name, reading, notched, is_known)
    grids, traces, refusals = list(_sheets(content, name, reading, is_known)), [], []
    for grid in grids:
        place = limits.place(name, grid.title) if len(grids) > 1 else name
        try:
            traces += _in_grid(grid, place, reading, notched, is_known)
        except NoCurve as refusal:
            refusals.append(refusal)
    if not traces:
        raise refusals[0]
    return traces


def read_traces(
    source: pd.DataFrame | Path | str | bytes, name: str, reading: Reading, notched: bool | None
) -> list[Trace]:
    """One for each specimen. Where there are several, their names go on from `name`."""
    if isinstance(source, pd.DataFrame):
        traces = traces_in(frame_sheet(source, name, reading=reading), notched)
    else:
        traces = _in_file(
            source if isinstance(source, bytes) else content_of(Path(source), name), name, reading, notched
        )
    return [specimen for trace in traces for specimen in one_by_one(trace)]


def refuse_slips(traces: Iterable[Trace], reading: Reading, place: str) -> None:
    """The files of a series may come from several machines, so a mapped column need be in only one."""
    reading.refuse_others({header for trace in traces for header in trace.headers}, place)


def read_record(path: Path) -> Record:
    """One member's cleaned curve of load and deflection, with a note on whatever its rows leave open."""
    trace, *others = read_traces(path, str(path), AS_SAVED, notched=None)
    if others:
        raise InputError(
            f"{path}: the file has {len(others) + 1} specimens; give the curve of this one alone"
        )
    if trace.gauge is Gauge.OPENING:
        raise InputError(f"{path}: this is a crack's opening, and no deflection")
    record, rivals = cleaned(trace)
    travel = ["the crosshead's travel includes the machine's own"] * (trace.gauge is Gauge.TRAVEL)
    return replace(record, notes=(*record.notes, *(rival.reason for rival in rivals), *travel))
