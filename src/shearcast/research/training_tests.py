"""From a user's table to the tests of a training: which columns she means, and which rows can be learned from."""

from dataclasses import dataclass, field, replace
from pathlib import Path

import pandas as pd

from shearcast.core.errors import InputError, shortened
from shearcast.core.notes import anywhere
from shearcast.databases import duplicates, programmes
from shearcast.databases.listed import tested
from shearcast.learn.own.variables import NAMES
from shearcast.learn.training.inputs import OF_A_MIX
from shearcast.learn.training.objections import MOST_TESTS, check_not_target
from shearcast.learn.training.problem import SHEAR
from shearcast.learn.training.recipe import Recipe
from shearcast.materials.beam_mixes import beams_with_mixes
from shearcast.members.beams import USER, Beams
from shearcast.prediction.scored_tests import scored_tests
from shearcast.results.caveats import in_rows
from shearcast.tables.beam_schema import BEAM
from shearcast.tables.files.reader import Sheet
from shearcast.tables.mixes import ANY_MIX
from shearcast.tables.table import Table, parse, schema_of
from shearcast.tables.user_columns import (
    Holds,
    categories,
    header_in,
    header_named,
    holds,
    read_as,
    with_user_columns,
)


@dataclass(frozen=True)
class Tests:
    rows: pd.DataFrame
    """With `id`, `programme`, `source` and `assumed`, the schema's columns, and those of the user's own."""
    beams: Beams | None
    """The same rows, unless they are mixes."""
    credits: dict[str, str]
    """For each source."""
    remarks: list[str] = field(default_factory=list)
    beyond_codes: pd.Series | None = None
    """Rows that only a model with the user's own columns covers."""


def read_tests(sheet: Sheet, recipe: Recipe) -> Table:
    if len(sheet.cells) > MOST_TESTS:
        raise InputError(
            f"{sheet.name}: it has {len(sheet.cells):,} rows, and training takes at most {MOST_TESTS:,}"
        )
    if recipe.target is None:
        return tested(sheet)
    return parse(sheet, BEAM if schema_of(sheet) is BEAM else ANY_MIX)


def column_named(table: Table, name: str) -> str:
    """Our name for a column that is read, so that it has our unit; and its own header for any other."""
    ours = NAMES if "d_mm" in table.values else OF_A_MIX
    if name in table.unread:
        return name
    if name in ours or (name in table.headers and name in table.values):
        return name
    if not (header := header_named(table, name)):
        if name in table.values and table.values[name].notna().any():
            return name
        unread = f"Its other columns are {shortened(', '.join(table.unread), 200)}. " * bool(table.unread)
        raise InputError(
            f"{table.sheet.name}: there is no column {name!r}. {unread}Shearcast's own inputs are {', '.join(ours)}"
        )
    read, _ = read_as(table, header)
    return read if read in ours or read in table.values else header


def _is_users(table: Table, column: str) -> bool:
    return column in table.unread or column not in (NAMES if "d_mm" in table.values else OF_A_MIX)


def _parted(table: Table, names: str) -> list[str]:
    """At the commas, unless it is one header that holds them."""
    return (
        [names]
        if "," not in names or header_named(table, names)
        else [name.strip() for name in names.split(",")]
    )


def in_our_names(table: Table, recipe: Recipe) -> Recipe:
    """The recipe with each column under the name that it has among the tests' values."""
    target = SHEAR if "d_mm" in table.values else "ft_MPa"
    if recipe.target:
        target = column_named(table, recipe.target)
        stands_for_shear = header_named(table, target) in [
            table.headers.get(name, ("",))[0] for name in BEAM.standing_in_for(SHEAR)
        ]
        target = SHEAR if stands_for_shear and "d_mm" in table.values else target
    named = {
        key: [column_named(table, name) for names in getattr(recipe, key) for name in _parted(table, names)]
        for key in ("input", "inputs", "signs")
    }
    named["signs"] = dict(zip(named["signs"], recipe.signs.values(), strict=True))  # type: ignore[assignment]
    return recipe.model_copy(
        update={"target": target, **{key: names for key, names in named.items() if names}}
    )


def _groups(table: Table, name: str) -> tuple[Table, pd.Series]:
    """A programme that is written once holds for the rows below it."""
    if not (header := header_named(table, name)) and name not in table.headers:
        raise InputError(f"{table.sheet.name}: there is no column {name!r} of programmes")
    header = header or table.headers[name][0]
    keys, cells = categories(table.shown[header]).ffill(), table.shown[header].astype(str).str.strip()
    if keys.isna().any():
        raise InputError(
            f"{table.sheet.name}, row {keys.isna().idxmax()}, column {header}: it names no programme"
        )
    table = replace(
        table, meanings={header: "programme", **table.meanings}, caveats=table.caveats.without([header])
    )
    return table, cells.groupby(keys).transform("first")


def _holds(table: Table, name: str) -> Holds:
    header = name if name in table.headers else header_in(table, name)
    return holds(table, header) if header else "numbers"


def _left_out(table: Table, rows: pd.DataFrame) -> list[str]:
    """A paper must say which of the table's rows it does not use."""
    lacking = table.values.index.difference(rows.index)
    causes = {
        f"a faulty cell in {column}": faults["row"] for column, faults in table.problems.groupby("column")
    }
    for text, applies in (table.caveats.uncovered | table.caveats.incomplete).items():
        causes[text] = applies.index[applies]
    remarks = []
    for cause, labels in {**causes, "they failed in another way than shear": lacking}.items():
        if len(these := lacking.intersection(labels)):
            listed = shortened(", ".join(map(str, these)), 80)
            remarks.append(f"Left out are the table's rows {listed} ({len(these)} in all): {cause}")
            lacking = lacking.difference(these)
    return remarks


def tests_of(
    table: Table, recipe: Recipe, strict: bool = False, credit: str = "your own tests", asks: bool = True
) -> Tests:
    """`recipe` is `in_our_names`. A study never `asks`, since it has to run by itself."""
    target, file, remarks = str(recipe.target), Path(table.sheet.name).name, []
    inputs = [name for name in (*recipe.inputs, *recipe.input) if _is_users(table, name)]
    check_not_target(target, (*recipe.inputs, *recipe.input))
    if "failure_mode" in inputs:
        raise InputError(
            "the input failure_mode is a result of the test. A new test would not have it, so leave it out"
        )
    wanted = {name: _holds(table, name) for name in inputs}
    if target not in table.values:
        if not header_in(table, target) or _holds(table, target) != "numbers":
            raise InputError(f"{table.sheet.name}: the target {target} is no column of measured numbers")
        wanted[target] = "numbers"
    uncovered = table.caveats.uncovered
    table, groups = with_user_columns(table, wanted), None
    if recipe.group:
        table, groups = _groups(table, recipe.group)
    if target != SHEAR and "failure_mode" in table.values:
        table = replace(table, values=table.values.assign(failure_mode=pd.Series(dtype=str)))
    table, rows = scored_tests(table, strict, asks)
    rows = rows.assign(source=file)
    remarks += _left_out(table, rows)
    if USER + target in rows:
        rows = rows.rename(columns={USER + target: target})
    if groups is not None:
        rows["programme"] = groups
    else:
        named, rows["programme"] = rows["programme"].nunique(), programmes.by_laboratory(rows)
        if (joined := rows["programme"].nunique()) < named:
            remarks.append(
                f"{named} programmes count as {joined}, since some share a name, a laboratory, a paper or a mix; "
                "--group takes them as they are named"
            )
    first = duplicates.originals(rows, is_mix=False) if target == SHEAR else pd.Series(dtype=int)
    moved = first[first.map(rows["programme"]) != rows["programme"][first.index]]
    if len(moved):
        rows.loc[moved.index, "programme"] = moved.map(rows["programme"])
        remarks.append(
            f"{len(moved)} tests repeat one of another programme. They still count, but share its fold"
        )
    beams = beams_with_mixes(table, rows, None) if "d_mm" in rows else None
    beyond_codes = pd.Series(anywhere(in_rows(uncovered, rows.index), len(rows)), rows.index)
    return Tests(rows, beams, {file: credit}, remarks, beyond_codes)
