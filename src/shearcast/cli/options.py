"""The arguments and options that several commands share."""

from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from shearcast.core.errors import InputError
from shearcast.equations.equation import Level
from shearcast.members.units import Units

TablePath = Annotated[
    Path, typer.Argument(metavar="TABLE", help="CSV, TSV, workbook or Parquet; - is standard input.")
]
OptionalTable = Annotated[
    Path | None, typer.Argument(metavar="TABLE", help="CSV, TSV, workbook or Parquet; - is standard input.")
]
Cells = Annotated[
    list[str] | None,
    typer.Option(
        "--set", metavar="NAME=VALUE", help="One beam in place of a table, such as bw_mm=300; repeatable."
    ),
]
ModelNames = Annotated[
    list[str] | None,
    typer.Option(
        metavar="NAME",
        help="Repeatable; by default all that apply, but fe and xgboost. `shearcast models` lists them.",
    ),
]
AtLevel = Annotated[
    Level, typer.Option(help="Design applies resistance factors, and takes strengths as characteristic.")
]
AsPrinted = Annotated[
    bool,
    typer.Option(
        "--as-printed",
        help="AFGC and JSCE as Simwanda et al. print them; tensile strength by Ross et al.'s rules.",
    ),
]
Out = Annotated[Path | None, typer.Option(help="Write .csv or .xlsx here in place of standard output.")]
Models = Annotated[
    Path | None, typer.Option(help="Folder of trained models; by default the study's models/.")
]
Strict = Annotated[
    bool,
    typer.Option(
        "--strict", help="Refuse the table if any row is faulty, or holds something that no model counts."
    ),
]
CodeLimits = Annotated[bool, typer.Option(help="The caps of ACI 318 and AASHTO on strengths and capacity.")]
InUnits = Annotated[Units, typer.Option(help="Of the results; us gives kip, ksi and inches.")]
Like = Annotated[
    Path | None,
    typer.Option(metavar="TESTS", help="Your tests of the same concrete, from which hybrid learns at once."),
]
MaterialFile = Annotated[
    Path | None,
    typer.Option(metavar="FILE", help="The result of `shearcast bending`, as the concrete of every row."),
]
_sheet_option = partial(typer.Option, metavar="TEXT", rich_help_panel="The sheet")
Project = Annotated[str, _sheet_option(help="The project's name.")]
Author = Annotated[str, _sheet_option(help="Who made the calculation.")]
Checker = Annotated[str, _sheet_option(help="Who checks it.")]
Date = Annotated[str, _sheet_option(help="By default, today.")]


def named_values(flag: str, entries: list[str] | None, example: str) -> dict[str, str]:
    parts = [entry.partition("=") for entry in entries or ()]
    names = [name.strip() for name, _, _ in parts]
    if bare := [name for name, sign, _ in parts if not sign]:
        raise InputError(f"{flag} {bare[0]}: write NAME=VALUE, such as {example}")
    if twice := [name for name in names if names.count(name) > 1]:
        raise InputError(f"{flag} gives {twice[0]} twice")
    return dict(zip(names, (value for _, _, value in parts), strict=True))
