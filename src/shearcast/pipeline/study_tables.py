"""Taking the user's tables into a study, and listing them in its params.yaml."""

import filecmp
import re
import unicodedata
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import count
from pathlib import Path
from typing import Any

from ruamel.yaml.comments import CommentedMap
from ruamel.yaml.scalarstring import DoubleQuotedScalarString as Quoted

from shearcast.core.errors import InputError
from shearcast.core.files import atomic
from shearcast.core.log import log
from shearcast.core.params import PARAMS, is_only
from shearcast.databases import listed
from shearcast.databases.assemble import assemble
from shearcast.databases.fetch import EXTERNAL
from shearcast.databases.registry import DATABASES, SOURCES
from shearcast.pipeline import commented_yaml, repository
from shearcast.prediction.scored_tests import reviewed, scored_tests
from shearcast.tables.beam_schema import BEAM
from shearcast.tables.files.reader import Reading, Sheet, read_sheet
from shearcast.tables.mixes import MIX
from shearcast.tables.table import Table

TABLES = Path("data/tables")


@dataclass(frozen=True)
class Addition:
    path: Path
    place: Path
    """Of the study's copy, from the study's root."""
    table: Table
    outcome: list[str]
    """Where its rows go, and why some go nowhere."""


def _destinations(path: Path, table: Table) -> list[str]:
    lines, used = [], 0
    for source in listed.sources("table", path, "", listed.routed(table, path.name)):
        assembled = assemble(source.database, [source])
        if len(assembled.rows):
            lines.append(f"{len(assembled.rows)} rows go to the {DATABASES[source.database].title}")
        aside = assembled.set_aside.query("outcome != 'kept'")
        reasons = aside["reason"].mask(aside["outcome"] == "duplicate", "each repeats an earlier row")
        for reason, rows in list(aside.groupby(reasons, sort=False)["source_row"])[:10]:
            lines.append(f"{len(rows)} set aside, first row {rows.iloc[0]}: {reason}")
        used += len(assembled.rows)
    if not used:
        raise InputError("\n".join([f"{table.sheet.name}: no database takes any of its rows", *lines]))
    return lines


def _addition(path: Path, place: Path, table: Table, only: bool, inputs: Collection[str]) -> Addition:
    taken = Reading(dict.fromkeys(inputs, "")).mapped(table.unread)
    doubts = table.caveats.without(taken).doubts
    table = replace(table, caveats=replace(table.caveats, doubts=doubts))
    if only:
        table, tests = scored_tests(table, strict=False)
        return Addition(path, place, table, [f"{len(tests)} tests can be learned from"])
    table = reviewed(table)
    return Addition(path, place, table, _destinations(path, table))


def _columns_taken(settings: CommentedMap) -> set[str]:
    """By the study's own models: those of the entries under train, and the names in formulas."""
    names: set[str] = set()
    own = settings.get("own")
    for entries in (settings.get("train"), own.get("models") if isinstance(own, dict) else None):
        for entry in entries.values() if isinstance(entries, dict) else ():
            for key in ("input", "inputs", "target", "group", "formula") if isinstance(entry, dict) else ():
                texts = entry[key] if isinstance(entry.get(key), list) else [entry.get(key) or ""]
                parts = r"\w+" if key == "formula" else r"[^,\s][^,]*"
                names.update(name for text in map(str, texts) for name in re.findall(parts, text))
    return names


def _sheets(paths: Sequence[Path], reading: Reading) -> list[Sheet]:
    """Among several tables, each gets the mapped headers that it has."""
    sheets = [read_sheet(path, BEAM, MIX, reading=reading) for path in paths]
    headers = [{reading.key(str(header)) for header in sheet.cells.columns} for sheet in sheets]
    stray = set(reading.columns).difference(*headers)
    return [
        replace(
            sheet,
            reading=replace(reading, columns={k: v for k, v in reading.columns.items() if k in keys | stray}),
        )
        for sheet, keys in zip(sheets, headers, strict=True)
    ]


def _is_same(one: Path, other: Path) -> bool:
    return one.is_file() and filecmp.cmp(one, other, shallow=False)


def place_in(study: Path, source: Path, chosen: Mapping[Path, Path], renewing: bool = False) -> Path:
    """Where the study keeps a table, from its root. One that lies in it stays where it is, if git sees it there.

    `chosen` has the places of other tables. With `renewing`, an older copy's place is taken again.
    """
    root, source = study.resolve(), source.resolve()
    if source in chosen:
        return chosen[source]
    if source.is_relative_to(root) and not source.is_relative_to(root / EXTERNAL):
        return source.relative_to(root)
    places = (TABLES / (f"{source.stem}_{n}{source.suffix}" if n > 1 else source.name) for n in count(1))
    return next(
        place
        for place in places
        if place not in chosen.values()
        and (renewing or not (root / place).exists() or _is_same(root / place, source))
    )


def examine(
    study: Path, paths: Sequence[Path], reading: Reading, only: bool, inputs: Collection[str] = ()
) -> list[Addition]:
    """Read the tables as ingest will, so that any question is asked before anything is written.

    None is asked about the `inputs` that the study's models take.
    """
    places: dict[Path, Path] = {}
    for path in paths:
        places[path.resolve()] = place_in(study, path, places, renewing=True)
        if str(path) == "-" or "${" in str(places[path.resolve()]):
            raise InputError(f"{path}: a study needs a file that it can read again, without ${{ in its path")
    tables = map(listed.tested, _sheets(paths, reading))
    return [
        _addition(path, places[path.resolve()], table, only, inputs)
        for path, table in zip(paths, tables, strict=True)
    ]


def copies(study: Path, additions: Sequence[Addition]) -> dict[Path, bytes]:
    """The content of each table that the study does not hold yet, by its place."""
    return {
        addition.place: addition.path.read_bytes()
        for addition in additions
        if not _is_same(study / addition.place, addition.path)
    }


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


def _entry(addition: Addition) -> dict[str, Any]:
    """Its texts are quoted, or a header such as No would be read back as false."""
    sheet = addition.table.sheet
    texts = {
        "path": addition.place.as_posix(),
        "sheet": sheet.title,
        "decimal": sheet.reading.decimal,
        "encoding": sheet.reading.encoding,
    }
    entry: dict[str, Any] = {key: Quoted(value) for key, value in texts.items() if value}
    if sheet.reading.columns:
        entry["columns"] = {Quoted(header): Quoted(name) for header, name in sheet.reading.columns.items()}
    return entry


def _listed_as(entries: Mapping[str, Any], study: Path, addition: Addition) -> str | None:
    title = addition.table.sheet.title or None
    for name, entry in entries.items():
        is_same = (study / str(entry.get("path"))).resolve() == (study / addition.place).resolve()
        if is_same and (entry.get("sheet") or title) == title:
            return name
    return None


def list_tables(settings: CommentedMap, study: Path, additions: Sequence[Addition]) -> None:
    """Add an entry for each table to the content of a study's params.yaml, or renew the one that it has."""
    ingest = settings.get("ingest")
    entries = ingest.get("tables") or CommentedMap() if isinstance(ingest, dict) else None
    if not isinstance(entries, CommentedMap) or not all(
        isinstance(entry, dict) for entry in entries.values()
    ):
        raise InputError(f"{study / PARAMS}: it has no list ingest.tables")
    for addition in additions:
        if not (name := _listed_as(entries, study, addition)):
            entry = CommentedMap(_entry(addition) | {"skip_faulty": True})
            commented_yaml.append(entries, _name(addition, set(entries)), entry)
        elif not (study / addition.place).exists() or _is_same(study / addition.place, addition.path):
            raise InputError(f"{addition.path}: it is already listed in {study / PARAMS}, as {name}")
        else:
            entries[name].update(_entry(addition))
    settings["ingest"]["tables"] = entries


def report(additions: Sequence[Addition]) -> None:
    for addition in additions:
        table = addition.table
        for line in (*table.sheet.remarks, *table.remarks, *addition.outcome):
            log.info("%s: %s", table.sheet.name, line)
        log.info("%s: the study reads it from %s", table.sheet.name, addition.place)
        if table.unread:
            log.info("%s: columns not read: %s", table.sheet.name, ", ".join(table.unread))
            log.info("To learn from one of those, name it as an input under train in %s", PARAMS)
        for line in table.about_rows(table.caveats.doubts | table.caveats.notes):
            log.warning("%s", line)


def add(study: Path, paths: Sequence[Path], reading: Reading, force: bool = False) -> None:
    """With `force`, a table takes the place of the study's copy of the same name."""
    _, settings = commented_yaml.read(study / PARAMS)
    additions = examine(study, paths, reading, is_only(study / PARAMS), _columns_taken(settings))
    files = copies(study, additions)
    if not force and (taken := [place for place in files if (study / place).exists()]):
        raise InputError(
            f"the study has another {taken[0]}, so nothing was added. If this is a newer version of that table, "
            "give --force to replace it; otherwise rename the file"
        )
    list_tables(settings, study, additions)
    for name, content in (files | {PARAMS: commented_yaml.dump(settings).encode()}).items():
        with atomic(study / name) as scratch:
            scratch.write_bytes(content)
    report(additions)


def track_fetched(study: Path) -> None:
    """Let `dvc push` and `dvc pull` carry the fetched workbooks, which git must not."""
    fetched = [EXTERNAL / source.download.file for source in SOURCES if source.download]
    if present := [path for path in fetched if (study / path).is_file()]:
        repository.dvc(study, "add", *present)
