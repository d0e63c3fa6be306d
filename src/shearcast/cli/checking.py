"""The command that shows how a table is read."""

from pathlib import Path
from typing import Annotated

import typer

from shearcast.cli.options import TablePath
from shearcast.core.errors import InputError, shortened
from shearcast.core.writing import Writer
from shearcast.tables.beam_schema import BEAM
from shearcast.tables.columns.parts import with_parts
from shearcast.tables.columns.questions import OpenQuestions
from shearcast.tables.columns.saved import save_reading
from shearcast.tables.files.reader import Reading, read_sheet
from shearcast.tables.mixes import MIX
from shearcast.tables.table import parse, schema_of


def check(
    table: TablePath,
    out: Annotated[
        Path | None,
        typer.Option(
            "--save", metavar="FILE", help="Write how it is read here, to edit and give as --reading."
        ),
    ] = None,
    *,
    reading: Reading,
    writer: Writer,
) -> None:
    """Show how a beam or mix table is read, and every problem by row and column."""
    from shearcast.databases.listed import programmes_of

    # Under another ending, a file that is there is hardly an older reading file.
    saving = writer.file if out and out.suffix.lower() in (".yaml", ".yml") else writer.guarded_file
    sheet = with_parts(read_sheet(table, BEAM, MIX, reading=reading))
    schema = schema_of(sheet)
    try:
        read = parse(sheet, schema)
    except OpenQuestions as error:
        if not out:
            raise
        with saving(out) as file:
            save_reading(file, sheet, error.meanings, error.asked)
        raise InputError(f"{error}\nYou can also answer in {out}, and give it as --reading.") from None
    if out:
        with saving(out) as file:
            save_reading(file, sheet, read.meanings, {})
    title = f"{sheet.name}: a {schema.kind} table of {len(sheet.cells)} rows"
    print(title, *sheet.remarks, *read.remarks, sep="\n")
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
            f"{sheet.name}: {read.problems['row'].nunique()} of {len(sheet.cells)} rows cannot be used"
        )
