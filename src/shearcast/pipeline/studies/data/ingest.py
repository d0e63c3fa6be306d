"""Build the databases from the built-in, downloaded and listed sources."""

import sys
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import pandas as pd

from shearcast.core.errors import InputError
from shearcast.core.files import write_json
from shearcast.core.params import Ingest, ListedTable
from shearcast.databases import fetch, listed
from shearcast.databases.assemble import assemble, without_known
from shearcast.databases.failure_modes import not_in_shear
from shearcast.databases.provenance import groups_of, has_assumed_inputs
from shearcast.databases.registry import DATABASES, HELD_OUT, SOURCES
from shearcast.databases.source import Source
from shearcast.pipeline.studies.data.databases import PROCESSED, reading_of
from shearcast.pipeline.studies.outputs import outputs
from shearcast.prediction.scored_tests import reviewed
from shearcast.tables.files.writer import write_csv

USED = "used"
LISTED = Path("data/listed")


def _listed(name: str, entry: ListedTable) -> list[Source]:
    if entry.database not in (None, *DATABASES) or entry.database == HELD_OUT:
        choices = ", ".join(each for each in DATABASES if each != HELD_OUT)
        raise InputError(f"params.yaml, ingest.tables.{name}.database: choose from {choices}")
    if entry.reading and not entry.reading.resolve().is_relative_to(LISTED.resolve()):
        raise InputError(
            f"params.yaml, ingest.tables.{name}.reading: move {entry.reading} into {LISTED}/, "
            "where DVC notices when it changes"
        )
    table = listed.read(entry.path, reading_of(entry), entry.database)
    if not entry.skip_faulty:
        table.refuse_problems()
    table = reviewed(table, asks=False)
    unread = [f"columns not read: {', '.join(table.unread)}"] if table.unread else []
    for line in (*table.sheet.remarks, *table.remarks, *unread):
        print(f"{table.sheet.name}: {line}", file=sys.stderr)
    for line in table.about_rows(table.caveats.doubts):
        print(line, file=sys.stderr)
    return listed.sources(
        name, entry.path, entry.credit, listed.routed(table, entry.path.name, entry.database)
    )


def sources(settings: Ingest, external: Path = fetch.EXTERNAL) -> Iterator[tuple[Source, str]]:
    """Every source, and whether it is used or why not."""
    added = [source for name, table in settings.tables.items() for source in _listed(name, table)]
    replaced = {source.database for source in added if settings.tables[source.name].replace}
    for source in SOURCES:
        if source.name in settings.tables:
            raise InputError(f"params.yaml, ingest.tables.{source.name}: a built-in source has this name")
        if source.database in replaced:
            yield source, "replaced by a listed table"
        elif source.download is None:
            yield source, USED
        elif path := fetch.verified(source.download, external):
            yield replace(source, path=path), USED
        else:
            yield source, "not fetched"
    yield from ((source, USED) for source in added)


def run(settings: Ingest) -> None:
    statuses = list(sources(settings))
    files = [PROCESSED / f"{name}{ending}" for name in DATABASES for ending in (".csv", ".credit.json")]
    with outputs("ingest", *files, parts=("tables",)) as out:
        summary, set_aside = [], []
        trained_on: list[pd.DataFrame] = []
        for name, database in DATABASES.items():
            feeding = [(source, status) for source, status in statuses if source.database == name]
            used = [source for source, status in feeding if status == USED]
            assembled = assemble(name, used)
            if name == HELD_OUT:
                assembled = without_known(assembled, pd.concat(trained_on))
            elif database.schema.kind == "beam":
                trained_on.append(assembled.rows)
            rows, left_out = assembled.rows, assembled.set_aside.query("outcome != 'kept'")
            write_csv(rows, out.root / PROCESSED / f"{name}.csv")
            write_json(
                out.root / PROCESSED / f"{name}.credit.json", {source.name: source.credit for source in used}
            )
            set_aside.append(assembled.set_aside)
            out.metrics[name] = {
                "rows": len(rows),
                "programmes": rows["programme"].nunique(),
                "groups": groups_of(rows),
                "with_assumed_inputs": has_assumed_inputs(rows).sum(),
                "failed_in_bending": not_in_shear(rows).sum() if "failure_mode" in rows else 0,
                "rejected": (left_out["outcome"] == "rejected").sum(),
                "duplicates": (left_out["outcome"] == "duplicate").sum(),
            }
            for source, status in feeding:
                own = rows[rows["source"] == source.name]
                dropped = (left_out["source"] == source.name).sum()
                summary.append(
                    (
                        source.name,
                        database.title,
                        status,
                        len(own),
                        has_assumed_inputs(own).sum(),
                        dropped,
                        source.credit,
                    )
                )
                detail = f"{len(own)} rows used, {dropped} left out" if status == USED else status
                print(f"{database.title}, {source.name}: {detail}", file=sys.stderr)
        columns = ["source", "database", "status", "used", "assumed", "left_out", "credit"]
        out.table("sources", pd.DataFrame(summary, columns=columns))
        out.table("set_aside", pd.concat(set_aside))
