"""Write docs/validation.md, and the README's table, from the results of `dvc repro`."""

import os
import re
import tempfile
from contextlib import chdir
from pathlib import Path
from typing import Any

import jinja2
import pandas as pd

import shearcast
from shearcast.core.errors import InputError, exit_on_bad_input
from shearcast.core.params import Ingest
from shearcast.databases import fetch
from shearcast.databases.registry import SOURCES
from shearcast.documents.notation import number
from shearcast.documents.published import published
from shearcast.documents.study_report import metrics_in
from shearcast.learn.storage import store
from shearcast.pipeline.studies.data import databases, ingest

DOCS = Path(__file__).resolve().parent


def on_optional_tests() -> dict[str, Any]:
    """The packaged models' scores on the fetched beams, which a study that ships its models may not hold."""
    if not os.environ.get("SHEARCAST_DATA_MIRROR"):
        raise InputError("set SHEARCAST_DATA_MIRROR to a folder with the optional workbooks")
    with tempfile.TemporaryDirectory() as scratch:
        for download in (source.download for source in SOURCES if source.download):
            fetch.fetch(download, Path(scratch) / fetch.EXTERNAL)
        with chdir(scratch):
            ingest.run(Ingest(tables={}))
            tests = {
                name: databases.read_database(name).dropna(axis=1, how="all") for name in ("deep", "held_out")
            }
    return {
        name: shearcast.evaluate(
            rows.drop(columns=["reference", "source", "source_row"]), models=store.SHIPPED
        )
        .set_index("model")
        .to_dict("index")
        for name, rows in tests.items()
    }


def pages(reports: Path, optional: dict[str, Any]) -> dict[str, str]:
    loader = jinja2.FileSystemLoader(DOCS / "templates")
    templates = jinja2.Environment(
        loader=loader, undefined=jinja2.StrictUndefined, trim_blocks=True, keep_trailing_newline=True
    )
    templates.filters["n"] = number
    templates.globals |= {
        "metrics": metrics_in(reports),
        "rows": lambda name: pd.read_csv(reports / name).to_dict("records"),
        "published": published(),
        "optional": optional,
    }
    return {name: templates.get_template(f"{name}.md").render() for name in ("validation", "headline")}


def main() -> None:
    found, readme = pages(DOCS.parent / "reports", on_optional_tests()), DOCS.parent / "README.md"
    (DOCS / "validation.md").write_text(found["validation"], encoding="utf-8")
    between = r"(?s)(?<=<!-- headline -->\n).*(?=<!-- /headline -->)"
    readme.write_text(
        re.sub(between, lambda _: found["headline"], readme.read_text(encoding="utf-8")), encoding="utf-8"
    )


if __name__ == "__main__":
    with exit_on_bad_input():
        main()
