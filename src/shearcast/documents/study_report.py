"""The report: one HTML file that holds its own figures and needs no network."""

import base64
import math
import re
import textwrap
import unicodedata
from functools import cache
from pathlib import Path
from typing import Any

import jinja2
import pandas as pd

from shearcast.core.files import read_json, write_text
from shearcast.databases.kinds import SUITES
from shearcast.documents import findings
from shearcast.documents.published import published
from shearcast.report.points import points_file

HERE = Path(__file__).parent
GREEK = {
    name: unicodedata.lookup(f"GREEK SMALL LETTER {name.replace('eps', 'epsilon').replace('mb', 'm')}")
    for name in (
        "alpha",
        "beta",
        "gamma",
        "eps",
        "eta",
        "theta",
        "lambda",
        "nu",
        "xi",
        "rho",
        "sigma",
        "tau",
        "phi",
    )
}


def number(value: Any, digits: int = 2) -> str:
    if isinstance(value, str):
        return value
    if value is None or isinstance(value, jinja2.Undefined) or not math.isfinite(value):
        return "\u2013"
    return f"{value:,.{digits}f}".replace("-", "\u2212")


def split_symbols(formula: str) -> list[str]:
    """The text between a formula's names, and the names, by turns. Greek letters are written as such."""
    greek = re.compile(rf"\b({'|'.join(GREEK)})(?=_|\b)")
    return re.split(r"(\w+_\w+)", greek.sub(lambda found: GREEK[found[1]], formula))


@cache
def templates() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(HERE / "templates"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters["number"] = number
    environment.filters["split_symbols"] = split_symbols
    return environment


def metrics_in(reports: Path) -> findings.Metrics:
    return cache(lambda folder: read_json(reports / folder / "metrics.json"))


def render(reports: Path) -> str:
    def picture(name: str) -> str:
        return "data:image/png;base64," + base64.b64encode((reports / name).read_bytes()).decode()

    def points(name: str) -> str:
        path = points_file(reports / name)
        return path.read_text(encoding="utf-8") if path.exists() else ""

    def rows(name: str) -> list[dict[str, Any]]:
        return pd.read_csv(reports / name, keep_default_na=False, na_values=[""]).to_dict("records")

    given = {
        "metrics": metrics_in(reports),
        "findings": findings.findings(metrics_in(reports)),
        "advice": findings.advice,
        "verdict": findings.verdict,
        "kinds": findings.KINDS,
        "suites": SUITES,
        # A study that an earlier release laid out lacks the newer stages.
        "exists": lambda name: (reports / name).exists(),
        "rows": rows,
        "points": points,
        "picture": picture,
        "published": published(),
    }
    environment = templates.__wrapped__()
    environment.globals |= given
    added = reports / "added" / "metrics.json"
    return environment.get_template("index.html").render(
        has_added=added.exists() and read_json(added)["tables"]
    )


def write_report(reports: Path = Path("reports")) -> None:
    write_text(reports / "index.html", render(reports))
    lines = (
        textwrap.fill(line, 100, initial_indent="- ", subsequent_indent="  ")
        for line in findings.findings(metrics_in(reports))
    )
    print(
        "\nWhat this study found:", *lines, f"The report is {(reports / 'index.html').resolve()}\n", sep="\n"
    )
