"""Listing the user's tables in a study's params.yaml, which keeps its comments and layout."""

import logging
import re
import textwrap
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import yaml

from shearcast.core.errors import InputError
from shearcast.core.files import atomic
from shearcast.databases import listed
from shearcast.databases.assemble import assemble
from shearcast.databases.registry import DATABASES, SOURCES
from shearcast.prediction.misreadings import misreadings
from shearcast.tables.beam_schema import BEAM
from shearcast.tables.files.reader import Reading, Sheet, read_sheet
from shearcast.tables.mixes import MIX
from shearcast.tables.table import Table

log = logging.getLogger("shearcast")
PARAMS = "params.yaml"


@dataclass(frozen=True)
class Addition:
    path: Path
    table: Table
    outcome: list[str]
    """Where its rows go, and why some go nowhere."""


def _outcome(path: Path, table: Table) -> list[str]:
    lines, used = [], 0
    misreadings(table, table.sound)
    for source in listed.sources("table", path, "", listed.routed(table, path.name)):
        found = assemble(source.database, [source])
        if len(found.rows):
            lines.append(f"{len(found.rows)} rows go to the {DATABASES[source.database].title}")
        aside = found.set_aside.query("outcome != 'kept'")
        reasons = aside["reason"].mask(aside["outcome"] == "duplicate", "each repeats an earlier row")
        for reason, rows in list(aside.groupby(reasons, sort=False)["source_row"])[:10]:
            lines.append(f"{len(rows)} set aside, first row {rows.iloc[0]}: {reason}")
        used += len(found.rows)
    if not used:
        raise InputError("\n".join([f"{table.sheet.name}: no database takes any of its rows", *lines]))
    return lines


def _sheets(paths: Sequence[Path], reading: Reading) -> list[Sheet]:
    """Among several tables, each gets the mapped headers that it has."""
    sheets = [read_sheet(path, BEAM, MIX, reading=reading) for path in paths]
    own = [{reading.key(str(header)) for header in sheet.cells.columns} for sheet in sheets]
    stray = set(reading.columns).difference(*own)
    return [
        replace(
            sheet,
            reading=replace(reading, columns={k: v for k, v in reading.columns.items() if k in keys | stray}),
        )
        for sheet, keys in zip(sheets, own, strict=True)
    ]


def examine(paths: Sequence[Path], reading: Reading) -> list[Addition]:
    """Read the tables as ingest will, so that any question is asked before anything is written."""
    for path in paths:
        if str(path) == "-" or "${" in str(path.resolve()):
            raise InputError(f"{path}: a study needs a file that it can read again, without ${{ in its path")
    tables = map(listed.tested, _sheets(paths, reading))
    return [Addition(path, table, _outcome(path, table)) for path, table in zip(paths, tables, strict=True)]


def _name(addition: Addition, taken: set[str]) -> str:
    text = unicodedata.normalize("NFKD", addition.path.stem).encode("ascii", "ignore").decode()
    stem = re.sub(r"[^A-Za-z0-9]+", "_", text).strip("_").lower()
    if not stem[:1].isalpha() or stem in {"y", "n", "yes", "no", "on", "off", "null", "true", "false", "nan"}:
        stem = f"table_{stem}".rstrip("_")
    if stem in {source.name for source in SOURCES}:
        stem = f"my_{stem}"
    return next(
        name for name in (stem, *(f"{stem}_{n}" for n in range(2, len(taken) + 3))) if name not in taken
    )


def _entry(study: Path, addition: Addition) -> dict[str, Any]:
    path, root, sheet = addition.path.resolve(), study.resolve(), addition.table.sheet
    texts = {
        "path": (path.relative_to(root) if path.is_relative_to(root) else path).as_posix(),
        "sheet": sheet.title,
        "decimal": sheet.reading.decimal,
        "encoding": sheet.reading.encoding,
    }
    entry: dict[str, Any] = {key: value for key, value in texts.items() if value}
    if sheet.reading.columns:
        entry["columns"] = dict(sheet.reading.columns)
    return entry | {"skip_faulty": True}


def _child(node: Any, name: str) -> tuple[yaml.Node, Any]:
    return {key.value: (key, value) for key, value in node.value}[name]


def _end(node: Any) -> int:
    """Where a node's own text ends; a block's end mark lies past the comments that follow it."""
    is_block = isinstance(node, yaml.MappingNode) and not node.flow_style
    return _end(node.value[-1][1]) if is_block else node.end_mark.index


def _spliced(params: str, old: dict[str, Any], new: dict[str, Any]) -> str:
    """The text with the `new` entries after the `old` ones, and all else as it was."""
    ingest = _child(yaml.compose(params), "ingest")[1]
    key, tables = _child(ingest, "tables")
    if ingest.flow_style:
        listing = yaml.safe_dump(old | new, default_flow_style=True, allow_unicode=True, width=10**9)
        return f"{params[: tables.start_mark.index]}{listing.strip()}{params[_end(tables) :]}"
    is_block = bool(old) and not tables.flow_style
    indent = tables.start_mark.column if is_block else key.start_mark.column + 2
    entries = yaml.safe_dump(new if is_block else old | new, sort_keys=False, allow_unicode=True, width=10**9)
    comment, _, after = params[_end(tables) :].partition("\n")
    before = params[: _end(tables)] if is_block else params[: tables.start_mark.index].rstrip()
    return f"{before}{comment}\n{textwrap.indent(entries, ' ' * indent)}{after}"


def with_tables(params: str, study: Path, additions: Sequence[Addition]) -> str:
    """The text of a study's parameters with these tables listed."""
    try:
        old = {
            name: dict(entry) for name, entry in (yaml.safe_load(params)["ingest"]["tables"] or {}).items()
        }
    except (yaml.YAMLError, KeyError, TypeError, ValueError, AttributeError):
        raise InputError(f"{study / PARAMS}: it has no list ingest.tables, or is not valid YAML") from None
    new: dict[str, Any] = {}
    for addition in additions:
        entry = _entry(study, addition)
        for name, other in (old | new).items():
            is_same = (study / str(other.get("path"))).resolve() == addition.path.resolve()
            if is_same and (other.get("sheet") or entry.get("sheet")) == entry.get("sheet"):
                raise InputError(f"{addition.path}: it is already listed in {study / PARAMS}, as {name}")
        new[_name(addition, {*old, *new})] = entry
    return _spliced(params, old, new)


def report(additions: Sequence[Addition]) -> None:
    for addition in additions:
        table = addition.table
        for line in (*table.sheet.remarks, *table.remarks, *addition.outcome):
            log.info("%s: %s", table.sheet.name, line)
        if table.unread:
            log.info("%s: columns not read: %s", table.sheet.name, ", ".join(table.unread))
        for line in table.about_rows(table.caveats.doubts | table.caveats.notes):
            log.warning("%s", line)


def nearest_study() -> Path | None:
    folders = (Path.cwd(), *Path.cwd().parents)
    return next((folder for folder in folders if (folder / "dvc.yaml").exists()), None)


def add(paths: Sequence[Path], reading: Reading) -> None:
    """List tables in the study that holds the working folder."""
    study = nearest_study()
    if study is None or not (study / PARAMS).exists():
        raise InputError("this folder is in no study; make one with `shearcast init DIR --table FILE`")
    additions = examine(paths, reading)
    try:
        text = with_tables((study / PARAMS).read_text(encoding="utf-8"), study, additions)
        with atomic(study / PARAMS) as scratch:
            scratch.write_text(text, encoding="utf-8")
    except OSError as error:
        raise InputError(f"{study / PARAMS}: {error.strerror}") from None
    report(additions)
