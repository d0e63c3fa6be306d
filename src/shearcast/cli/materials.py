"""The commands that go from a mix or a bending test to a tensile law, and from a law to other programs."""

import sys
from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from shearcast.cli.delivery import deliver, say_remarks, table_file
from shearcast.cli.options import (
    InUnits,
    Models,
    Out,
    Strict,
    TablePath,
    named_values,
)
from shearcast.core.errors import InputError
from shearcast.core.log import log
from shearcast.core.writing import Writer
from shearcast.materials.bending_tests import notes_of, specimens, summary
from shearcast.materials.mixes import tension_table
from shearcast.prisms.specimen import Setup
from shearcast.results.rounding import RESULTS, rounded
from shearcast.tables.beam_schema import BEAM
from shearcast.tables.files.reader import Reading, read_sheet
from shearcast.tables.files.writer import FORMATS, write_csv, write_table
from shearcast.tables.mixes import MIX, TO_PREDICT
from shearcast.tables.table import read_table


def tension(
    table: TablePath,
    out: Out = None,
    out_curves: Annotated[
        Path | None,
        typer.Option(
            "--curves", help="Also write each mix's trilinear stress-strain curve here (.csv or .xlsx)."
        ),
    ] = None,
    preset: Annotated[
        str | None,
        typer.Option(
            help="composite (the default), network for the paper's, or a study's such as strain_rate."
        ),
    ] = None,
    models: Models = None,
    strict: Strict = False,
    units: InUnits = "si",
    *,
    reading: Reading,
    writer: Writer,
) -> None:
    """Cracking stress, tensile strength and strain of each UHPC mix, with 90% intervals."""
    if out and out_curves and out.resolve() == out_curves.resolve():
        raise InputError(f"{out}: --curves and --out name the same file")
    with table_file(writer, out) as file, table_file(writer, out_curves) as curves_file:
        mixes = read_table(table, TO_PREDICT, reading)
        say_remarks(mixes)
        keep = partial(write_table, path=curves_file) if curves_file else None
        deliver(mixes, tension_table(mixes, preset, models, strict, units, keep), file)


def bending(
    curves: Annotated[
        list[Path], typer.Argument(metavar="CURVE...", help="A testing machine's file for each specimen.")
    ],
    cells: Annotated[
        list[str] | None,
        typer.Option(
            "--set",
            metavar="NAME=VALUE",
            help="b_mm, h_mm, span_mm, and notch_mm if it is notched. Ec_MPa takes a machine's travel out, "
            "and preload_kN is the true load in the first row.",
        ),
    ] = None,
    out: Annotated[Path | None, typer.Option(help="Write .csv or .xlsx here, and a plot beside it.")] = None,
    *,
    reading: Reading,
    writer: Writer,
) -> None:
    """The strengths of ASTM C1609 or EN 14651, and the tensile law, from bent prisms."""
    setup = Setup.of(named_values("--set", cells, "b_mm=100"))
    series = specimens(curves, setup, reading)
    table = summary(series, setup)
    table.attrs[RESULTS] = list(table.columns)
    for name, specimen in series.items():
        if notes := notes_of(specimen):
            log.warning("%s: %s", name, notes)
    if not out:
        return write_csv(rounded(table), sys.stdout)
    from shearcast.report.prism_figure import prisms

    figure = prisms(series, setup.prism)
    with writer.file(out, FORMATS) as file:
        write_table(rounded(table), file)
        figure.savefig(file.with_suffix(".svg"), metadata={"Date": None})
    return log.info("The laws are in %s, and their plot in %s", out, out.with_suffix(".svg"))


def material(
    table: TablePath,
    element: Annotated[
        float, typer.Option(metavar="MM", help="The size of your elements, over which a crack is smeared.")
    ],
    out: Annotated[
        Path, typer.Option(metavar="DIR", help="Gets an .inp and a .tcl file for each material.")
    ] = Path("materials"),
    fc: Annotated[
        float | None, typer.Option(metavar="MPA", help="The compressive strength, if the table lacks it.")
    ] = None,
    *,
    reading: Reading,
    writer: Writer,
) -> None:
    """Write the material of a bending test, of mixes or of beams for Abaqus and OpenSees."""
    from shearcast.export.materials import write_materials

    cells = read_sheet(table, BEAM, MIX, reading=reading)
    with writer.folder(out, "material") as folder:
        names = write_materials(cells, element, folder, fc)
    print(*(out / name for name in names), sep="\n")
