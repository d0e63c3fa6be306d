"""What every loader returns."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from shearcast.tables.files.reader import Sheet
from shearcast.tables.schema import Schema
from shearcast.tables.table import parse

BUILTIN = Path(__file__).with_name("builtin")


@dataclass(frozen=True)
class Download:
    file: str
    url: str
    sha256: str


@dataclass(frozen=True)
class Source:
    name: str
    database: str
    credit: str
    path: Path
    load: Callable[[Path], pd.DataFrame]
    """Rows under schema names, indexed by their row in the file. Three more columns may be there:
    `reference` (the paper that reports the test), `rejected` and `duplicate` (why a row is left out)."""
    download: Download | None = None
    part_of: str = ""
    """The compilation, where one list of tests comes in several files."""


def read_builtin(path: Path) -> pd.DataFrame:
    frame = pd.read_csv(path)
    frame.index += 2
    return frame


def checked(rows: pd.DataFrame, schema: Schema, name: str) -> pd.DataFrame:
    """The rows in the schema's columns, or an `InputError` for the first faulty cell."""
    own = [header for header in rows if schema.recognises(str(header))]
    table = parse(Sheet(name, rows[own]), schema)
    table.refuse_problems()
    return table.values


def add_words(cells: pd.Series, rows: pd.Series, words: str, separator: str = " ") -> pd.Series:
    """`cells` with `words` appended in `rows`."""
    text = cells.fillna("").astype(str)
    return text.mask(rows, text.where(text == "", text + separator) + words)
