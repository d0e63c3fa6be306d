"""The tests that a training learns from: one of the study's databases, or the user's tables."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import pandas as pd

from shearcast.core.errors import InputError
from shearcast.core.params import ListedTable
from shearcast.databases import duplicates, listed, programmes
from shearcast.learn.training.objections import check_not_target
from shearcast.learn.training.problem import SHEAR
from shearcast.learn.training.recipe import Recipe
from shearcast.members.beams import USER, Beams
from shearcast.pipeline.studies.data import databases
from shearcast.pipeline.studies.data.databases import reading_of
from shearcast.pipeline.studies.training.settings import Entry, as_recipe, tables_of
from shearcast.research.training_tests import Tests, in_our_names, read_tests, tests_of
from shearcast.tables.beam_schema import BEAM
from shearcast.tables.files.reader import read_sheet
from shearcast.tables.mixes import MIX
from shearcast.tables.user_columns import column_meant, header_named, holds, with_user_columns


def as_tests(rows: pd.DataFrame, credits: dict[str, str]) -> Tests:
    return Tests(rows, Beams.from_values(rows) if "d_mm" in rows else None, credits)


def _refuse_mixed(joined: pd.DataFrame) -> None:
    """`joined` has the rows of several tables."""
    if mixed := [name for name in joined if name.startswith(USER) and joined[name].dtype == object]:
        raise InputError(
            f"{mixed[0].removeprefix(USER)} holds numbers in one table and categories in another"
        )


def user_columns(
    rows: pd.DataFrame, names: Sequence[str], tables: Mapping[str, ListedTable]
) -> tuple[pd.DataFrame, dict[str, str]]:
    """The columns of the user's own that `names` mean, for a database's rows; and the header of each such name.

    Ingest keeps each row's place in its table. A row from a source without the column has a gap.
    """
    headers: dict[str, str] = {}
    parts = []
    for source in (source for source in tables if (rows["source"] == source).any()):
        table = listed.read(tables[source].path, reading_of(tables[source]), tables[source].database)
        named = {name: str(header) for name in names if (header := header_named(table, name)) in table.unread}
        for name, header in named.items():
            if not column_meant(header, [headers.setdefault(name, header)]):
                raise InputError(f"{name} is {headers[name]!r} in one table and {header!r} in {source}")
        read = with_user_columns(
            table, {headers[name]: holds(table, header) for name, header in named.items()}
        )
        places = rows.loc[rows["source"] == source, "source_row"]
        replace(read, problems=read.problems[read.problems["row"].isin(places)]).refuse_problems()
        parts.append(read.values.loc[places, [USER + headers[name] for name in named]].set_axis(places.index))
    columns = pd.concat(parts) if parts else pd.DataFrame()
    _refuse_mixed(columns)
    return columns, headers


def _of_database(name: str, recipe: Recipe, tables: Mapping[str, ListedTable]) -> tuple[Recipe, Tests]:
    rows = databases.read_database(name)
    target = recipe.target or (SHEAR if "d_mm" in rows else "ft_MPa")
    columns, headers = user_columns(rows, [*recipe.inputs, *recipe.input, target], tables)
    target = headers.get(target, target)
    named = {key: [headers.get(one, one) for one in getattr(recipe, key)] for key in ("input", "inputs")}
    signs = {headers.get(one, one): sign for one, sign in recipe.signs.items()}
    check_not_target(target, (*named["input"], *named["inputs"]))
    rows = rows.join(columns.rename(columns={USER + target: target}))
    if len(rows) and (target not in rows or not pd.api.types.is_numeric_dtype(rows[target])):
        raise InputError(f"the target {target} is no column of measured numbers in the database {name}")
    changes = {key: value for key, value in {**named, "signs": signs, "target": target}.items() if value}
    return recipe.model_copy(update=changes), as_tests(rows, databases.credits(name))


def _pooled(parts: Sequence[Tests], target: str) -> Tests:
    """Programmes of one name are one, and a test that two tables hold counts once."""
    rows = pd.concat([part.rows for part in parts], ignore_index=True)
    _refuse_mixed(rows)
    rows["programme"] = programmes.by_laboratory(rows)
    remarks = [remark for part in parts for remark in part.remarks]
    first = duplicates.originals(rows, is_mix=False) if target == SHEAR else pd.Series(dtype=int)
    if len(repeats := first.index[first.map(rows["source"]) != rows["source"][first.index]]):
        remarks.append(f"{len(repeats)} tests are in an earlier table too, and count once")
    credits = {source: credit for part in parts for source, credit in part.credits.items()}
    beyond_codes = pd.concat([part.beyond_codes for part in parts], ignore_index=True)
    rows, beyond_codes = (part.drop(repeats).reset_index(drop=True) for part in (rows, beyond_codes))
    return replace(as_tests(rows, credits), remarks=remarks, beyond_codes=beyond_codes)


def _columns(recipe: Recipe) -> list[str]:
    return [str(recipe.target), *recipe.inputs, *recipe.input]


def _of_tables(entries: Sequence[ListedTable], recipe: Recipe, are_named: bool) -> tuple[Recipe, Tests]:
    """Unless the tables `are_named`, the first one says whether beams or mixes are learned."""
    tables = [
        read_tests(read_sheet(entry.path, BEAM, MIX, reading=reading_of(entry)), recipe) for entry in entries
    ]
    in_names, parts, remarks = in_our_names(tables[0], recipe), [], []
    for entry, table in zip(entries, tables, strict=True):
        if ("d_mm" in table.values) != ("d_mm" in tables[0].values):
            if are_named:
                raise InputError("one model cannot learn from both beams and mixes; give each an entry")
            remarks.append(f"{entry.path.name} holds another kind of test, and needs an entry of its own")
            continue
        if not entry.skip_faulty:
            table.refuse_problems()
        for first, later in zip(_columns(in_names), _columns(in_our_names(table, recipe)), strict=True):
            if not column_meant(later, [first]):
                raise InputError(
                    f"{entry.path} has {later!r} where {entries[0].path} has {first!r}; give both one header and unit"
                )
        parts.append(tests_of(table, in_names, credit=entry.credit or "your own tests", asks=False))
    tests = _pooled(parts, str(in_names.target)) if parts[1:] else parts[0]
    return in_names, replace(tests, remarks=tests.remarks + remarks)


def of_entry(entry: Entry, tables: dict[str, ListedTable]) -> tuple[Recipe, Tests]:
    """With the recipe's columns under the names that they have among the tests."""
    if entry.database:
        return _of_database(entry.database, as_recipe(entry), tables)
    return _of_tables(tables_of(entry, tables), as_recipe(entry), bool(entry.table))
