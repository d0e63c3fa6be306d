"""The sections `suite` and `train` of params.yaml. Both say what to do in the keys of a `Recipe`."""

import re
from pathlib import Path
from typing import Literal, Self

from pydantic import Field, model_validator

from shearcast.core import params
from shearcast.core.errors import InputError
from shearcast.learn.training.recipe import NAME, Names, Recipe

TRAIN = "train"
UNSEEN, BEYOND_CODES = "unseen:", "beyond_codes"
"""In an entry's table of tests: what each model's column starts with, and the rows that no code covers."""
OF_A_SUITE = ("learners", "tune", "monotonic")
OF_A_FILE = ("sheet", "columns", "decimal", "encoding")
TAKEN = (
    *("tension", "tension_presets", "tension_variants", "tension_composite", "nonprestressed", "surrogate"),
    *("own", "prestressed", "guidelines", "reliability", "rc_learners", "served", "default"),
    *("shearcast", "shearcast_tension", "tension_network", "tables"),
)
"""The study's other models, its experiments in MLflow, and the folders that an entry's would stand among."""


class Suite(Recipe):
    """Its folds are those of `unseen`, on which the study scores every model."""

    @model_validator(mode="after")
    def _suits_any_database(self) -> Self:
        if others := sorted(self.model_fields_set.difference(OF_A_SUITE)):
            raise ValueError(f"it takes {', '.join(OF_A_SUITE)}; for {others[0]}, write an entry under train")
        return self


class Entry(Recipe):
    """With no `table` and no `database`, it learns from all the tables that the study lists."""

    table: Names = Field(default_factory=list)
    """Files, or the names of listed tables."""
    database: str | None = None
    sheet: str | None = None
    columns: dict[str, str] = Field(default_factory=dict)
    decimal: Literal[".", ","] | None = None
    encoding: str | None = None

    @model_validator(mode="after")
    def _has_one_source(self) -> Self:
        of_tables = [key for key in ("table", "group", *OF_A_FILE) if getattr(self, key)]
        if self.database and of_tables:
            raise ValueError(f"{of_tables[0]} does not go with database; name either a table or a database")
        return self


def as_recipe(settings: Recipe) -> Recipe:
    """Without the keys that only a study knows."""
    values = {key: getattr(settings, key) for key in Recipe.model_fields}
    return Recipe.model_construct(settings.model_fields_set & set(values), **values)


def entries() -> dict[str, Entry]:
    written = params.content_of(TRAIN)
    if not isinstance(written, dict):
        raise InputError(
            f"{params.PARAMS}, {TRAIN}: write NAME: {{table: FILE}} for each model, or {{}} for none"
        )
    return {
        str(name): params.checked(Entry, entry or {}, f"{TRAIN}.{name}") for name, entry in written.items()
    }


def tables_of(entry: Entry, listed: dict[str, params.ListedTable]) -> list[params.ListedTable]:
    """The files that an entry reads. One that is listed is read as the list says, unless the entry says otherwise."""
    if not entry.table:
        tables = list(listed.values())
    else:
        by_path = {table.path: table for table in reversed(listed.values())}
        tables = [
            listed.get(name)
            or by_path.get(Path(name))
            or params.ListedTable(path=Path(name), skip_faulty=True)
            for name in dict.fromkeys(entry.table)
        ]
    reading = {key: value for key in OF_A_FILE if (value := getattr(entry, key))}
    return [table.model_copy(update=reading | {"columns": table.columns | entry.columns}) for table in tables]


def _check_name(name: str, entry: Entry) -> None:
    from shearcast.databases.registry import DATABASES
    from shearcast.research.training import is_free_name

    if not re.fullmatch(NAME, name):
        raise InputError("a model's name is a letter, and then letters, digits, - or _")
    fitted = {} if params.is_only() else params.load(params.Own, "own").models or {}
    if not is_free_name(name, entry) or name.casefold() in (*TAKEN, *DATABASES) or name in fitted:
        raise InputError("another model, a learner or a database has this name; choose another")


def _check_source(entry: Entry, listed: dict[str, params.ListedTable]) -> None:
    from shearcast.databases.registry import DATABASES

    if entry.database and params.is_only():
        raise InputError("this study holds only your tables, so name a table in place of the database")
    if entry.database not in (None, *DATABASES):
        raise InputError(f"there is no database {entry.database!r}; choose from {', '.join(DATABASES)}")
    if not (entry.database or entry.table or listed):
        raise InputError("name a table or a database, or list a table with `shearcast add FILE`")


def checked_files() -> list[Path]:
    """Refuse what is wrong with any entry, as far as that shows without its tests. Gives the files that they read."""
    listed, files = params.load(params.Ingest, "ingest").tables, set()
    for name, entry in entries().items():
        try:
            _check_name(name, entry)
            _check_source(entry, listed)
            paths = [
                path for table in tables_of(entry, listed) for path in (table.path, table.reading) if path
            ]
            if missing := [path for path in paths if not path.is_file()]:
                raise InputError(f"there is no file {missing[0]}, and no listed table of that name")
        except InputError as error:
            raise InputError(f"{params.PARAMS}, {TRAIN}.{name}: {error}") from None
        files.update(paths)
    return sorted(files)
