"""The command that shows how a table is read."""

from pathlib import Path
from typing import Annotated

import typer

from shearcast.cli.options import Column, Decimal, Encoding, ReadingFile, SheetName, TablePath, reading_of
from shearcast.core.errors import InputError, shortened
from shearcast.tables.beam_schema import BEAM
from shearcast.tables.columns.questions import OpenQuestions
from shearcast.tables.columns.saved import save_reading
from shearcast.tables.files.reader import read_sheet
from shearcast.tables.mixes import MIX
from shearcast.tables.table import parse, schema_of


def check(
    table: TablePath,
    column: Column = None,
    decimal: Decimal = None,
    encoding: Encoding = None,
    sheet: SheetName = None,
    reading: ReadingFile = None,
    save: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Write how it is read here, to edit and give as --reading."),
    ] = None,
) -> None:
    """Show how a beam or mix table is read, and every problem by row and column."""
    from shearcast.databases.listed import programmes_of

    found = read_sheet(table, BEAM, MIX, reading=reading_of(column, decimal, encoding, sheet, reading))
    schema = schema_of(found)
    if save and save.exists() and table.exists() and save.samefile(table):
        raise InputError(f"{save}: this is the input table; choose another name")
    try:
        read = parse(found, schema)
    except OpenQuestions as error:
        if not save:
            raise
        save_reading(save, found, error.meanings, error.asked)
        raise InputError(f"{error}\nYou can also answer in {save}, and give it as --reading.") from None
    if save:
        save_reading(save, found, read.meanings, {})
    title = f"{found.name}: a {schema.kind} table of {len(found.cells)} rows"
    print(title, *found.remarks, *read.remarks, sep="\n")
    for name, (header, factor) in [*read.headers.items(), *(read.mix.headers.items() if read.mix else ())]:
        print(f"  {header} -> {name}" + (f" (x {factor:.6g})" if factor != 1 else ""))
    for header in read.unread:
        print(f"  {header}: kept, not read")
    if read.values["programme"].notna().any():
        counts = programmes_of(read).value_counts(sort=False)
        print(
            f"{len(counts)} programmes:",
            *(f"  {shortened(str(name))}: {count} rows" for name, count in counts.items()),
            sep="\n",
        )
    caveats = read.about_rows(read.caveats.uncovered | read.caveats.doubts | read.caveats.notes)
    print(*caveats, *read.messages() if len(read.problems) else ["no problems"], sep="\n")
    if len(read.problems):
        raise InputError(
            f"{found.name}: {read.problems['row'].nunique()} of {len(found.cells)} rows cannot be used"
        )
