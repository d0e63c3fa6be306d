"""A sheet checked against its schema: values in the table's own units, and every problem by row."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TypeVar

import numpy as np
import pandas as pd
import pyarrow

from shearcast.core.errors import InputError, shortened
from shearcast.members.materials import STRONGEST_ORDINARY
from shearcast.tables.beam_schema import BEAM, TENSILE_COLUMNS
from shearcast.tables.columns import gaps, parts, surroundings, unread, values
from shearcast.tables.columns.claims import SKIPPED, SUPERSEDED
from shearcast.tables.columns.interpret import Interpretation, interpret
from shearcast.tables.columns.neighbours import FIBRES
from shearcast.tables.columns.questions import OpenQuestions
from shearcast.tables.columns.saved import as_reading
from shearcast.tables.files.reader import AS_SAVED, Reading, Sheet, read_sheet
from shearcast.tables.mixes import FIBRE_AMOUNTS, MIX
from shearcast.tables.schema import Schema, plain_header
from shearcast.tables.stand_ins.filling import Caveats, RowNotes, add
from shearcast.tables.stand_ins.mix_stand_ins import SHAPES

Kept = TypeVar("Kept")


@dataclass(frozen=True)
class Table:
    sheet: Sheet
    values: pd.DataFrame
    """Every column of the schema, NaN where the sheet has nothing; indexed like the sheet."""
    shown: pd.DataFrame
    """The sheet's own columns in its own units, with numbers as numbers."""
    headers: dict[str, tuple[str, float]]
    """For each column that is read, by the name that it stands for: its header and unit factor."""
    problems: pd.DataFrame
    """Columns `row`, `column` and `cause`."""
    caveats: Caveats = field(default_factory=Caveats)
    remarks: tuple[str, ...] = ()
    """How columns were read whose headers did not say."""
    meanings: Mapping[str, str] = field(default_factory=dict)
    """For each header that is read, the name with a unit that it stands for."""
    mix: "Table | None" = None
    """The columns of a beam table that describe its mix."""
    decimal: str | None = None
    """The decimal mark, if the user or the table's numbers have settled it."""
    user_headers: Mapping[str, str] = field(default_factory=dict)
    """For each column of the user's own that is read for some model, its header here."""
    first_caveats: Caveats = field(default_factory=Caveats)
    """The caveats before any of those columns was read."""

    @property
    def sound(self) -> pd.DataFrame:
        """The values of the rows that have no problem."""
        return self.values.drop(index=self.problems["row"].unique()) if len(self.problems) else self.values

    @property
    def for_output(self) -> pd.DataFrame:
        """`shown`, with the user's own cells where they say more than one number."""
        written = {header: cells for header, cells in self.sheet.written.items() if header in self.shown}
        headers = {header: str(cells.name) for header, cells in written.items()}
        shown = self.shown.assign(**written).rename(columns=headers)
        return shown.loc[:, ~(shown.columns.duplicated() & shown.columns.isin(headers.values()))]

    @property
    def unread(self) -> list[str]:
        read = {header for header, _ in self.headers.values()} | set(self.meanings)
        return [str(header) for header in self.sheet.cells.columns if str(header) not in read]

    def without_text(self) -> "Table":
        """For predicting, which needs no more of the sheet than its headers; a long one takes much memory."""
        return replace(self, sheet=replace(self.sheet, cells=pd.DataFrame(columns=self.sheet.cells.columns)))

    def with_problems(self, *more: pd.DataFrame) -> "Table":
        problems = pd.concat([self.problems, *more])
        return replace(self, problems=problems.sort_values("row", kind="stable", ignore_index=True))

    def messages(self) -> Iterator[str]:
        for row, column, cause in self.problems.itertuples(index=False):
            yield f"{self.sheet.name}, row {row}, column {column}: {cause}"

    def refuse_problems(self) -> None:
        if len(self.problems):
            more = f" (and {len(self.problems) - 1} more; `shearcast check` lists them)"
            raise InputError(next(self.messages()) + (more if len(self.problems) > 1 else ""))

    def about_rows(self, notes: RowNotes) -> list[str]:
        """One line for each of some caveats, which names its first row; and one for all that is not read."""
        notes = unread.in_one(notes)
        counts = {text: int(rows.sum()) for text, rows in notes.items()}
        return [
            f"{self.sheet.name}, row {notes[text].idxmax()}{f' and {count - 1} more' if count > 1 else ''}: {text}"
            for text, count in counts.items()
        ]

    def refuse_caveats(self) -> None:
        """Refuse rows that no model covers, or that are in doubt."""
        if lines := self.about_rows(self.caveats.uncovered | self.caveats.doubts):
            advice = 'To read a column, give --column "HEADER=NAME"; to pass over it, --column "HEADER="'
            raise InputError("\n".join([*lines, advice]))


def with_memory_freed(kept: Kept) -> Kept:
    """Arrow keeps what it has freed, which for a million rows is most of a gigabyte that NumPy cannot use."""
    pyarrow.default_memory_pool().release_unused()
    return kept


def read_table(path: Path, schema: Schema, reading: Reading = AS_SAVED) -> Table:
    return with_memory_freed(parse(with_memory_freed(read_sheet(path, schema, reading=reading)), schema))


def frame_sheet(
    frame: pd.DataFrame,
    name: str = "the table",
    columns: Mapping[str, str] | None = None,
    reading: Reading | Path | str | None = None,
) -> Sheet:
    """A data frame as a sheet whose rows count from 1. `columns` add to a `reading`, which may be a file."""
    if frame.columns.nlevels > 1:
        labels = ([str(part) for part in each if not str(part).startswith("Unnamed: ")] for each in frame)
        frame = frame.set_axis([": ".join(filter(None, parts)) for parts in labels], axis=1)
    reading = Reading(columns or {}).over(as_reading(reading))
    return Sheet(name, frame.set_axis(range(1, len(frame) + 1)), reading=reading)


def one_row(
    cells: Mapping[str, object],
    reading: Reading = AS_SAVED,
    also: Collection[str] = (),
    user_columns: Collection[str] = (),
    schema: Schema = BEAM,
) -> Table:
    """One beam or mix that someone typed. With no file to keep it in, a name that is not read is a slip.

    `user_columns` are those that the models take; one of these may be empty. `also` are read as another table.
    """
    typed = {name: "" if cell is None else str(cell).strip() for name, cell in cells.items()}
    for_models = {name for name in typed if plain_header(name) in map(plain_header, user_columns)}
    given, it = (
        {name: text for name, text in typed.items() if text or name in for_models},
        f"the {schema.kind}",
    )
    if any("\ud800" <= sign <= "\udfff" for text in (*given, *given.values()) for sign in text):
        raise InputError(f"{it} holds a broken character; type it again")
    ours = given.keys() - for_models
    if len(schema.named(ours)) == len(ours) and (lacking := schema.lacking(schema.named(given))):
        raise InputError(f"{it} needs {', '.join(lacking)}")
    table = parse(frame_sheet(pd.DataFrame([given]), it, reading=reading), schema)
    if unread := [name for name in table.unread if name in ours and name not in also]:
        more = f", and the models take {', '.join(user_columns)}" * bool(user_columns)
        raise InputError(f"{it} has no input {shortened(unread[0])!r}; docs/tables.md lists the names{more}")
    if len(table.problems):
        raise InputError("; ".join(table.problems["column"] + ": " + table.problems["cause"]))
    return table


def schema_of(sheet: Sheet) -> Schema:
    """Whether a sheet holds beams or mixes: the kind that lacks fewer inputs, or else of which it has more."""

    def fit(schema: Schema) -> tuple[bool, int]:
        inputs = interpret(parts.with_parts(sheet), schema).headers
        return not schema.lacking(inputs), len(inputs)

    beam, mix = fit(BEAM), fit(MIX)
    return MIX if not beam[0] and mix[1] > beam[1] else BEAM


def _say_first(sheet: Sheet, columns: Interpretation) -> None:
    """No question is worth answering for a table of mixes, or for beams that no model covers."""
    if columns.headers.keys().isdisjoint(("bw_mm", "d_mm")) and not MIX.lacking(
        interpret(sheet, MIX).headers
    ):
        raise InputError(
            f"{sheet.name}: this is a table of mixes, which has no beam; `shearcast tension` takes it"
        )
    uncovered = unread.review(columns, BEAM.kind, columns.questions).uncovered
    if everywhere := [text for text, rows in uncovered.items() if rows.all()]:
        raise InputError(
            f'{sheet.name}: {everywhere[0]}. If that column says something else, skip it with --column "HEADER="'
        )


def parse(sheet: Sheet, schema: Schema) -> Table:
    sheet = parts.with_parts(sheet)
    _check_mapping(sheet, schema)
    columns = interpret(sheet, schema)
    mix = _mix_part(sheet, columns) if schema.kind == BEAM.kind else None
    if questions := {**columns.questions, **(mix.questions if mix else {})}:
        if schema.kind == BEAM.kind and not sheet.cells.empty:
            _say_first(sheet, columns)
        raise OpenQuestions(sheet, columns.meanings | (mix.meanings if mix else {}), questions)
    table = _table(sheet, schema, columns)
    if mix:
        table = _with_mix(table, _table(replace(sheet, cells=mix.numerals.cells, written={}), MIX, mix))
    _review_the_rest(table, columns, schema)
    if schema.kind == BEAM.kind and not mix:
        _forget_tensile_tests_of_plain_concrete(table)
    return table


def _table(sheet: Sheet, schema: Schema, columns: Interpretation) -> Table:
    shown, numerals = sheet.cells.rename(columns=str), columns.numerals
    frame, problems, caveats = values.checked(schema, columns.headers, numerals, shown)
    headers = {name: header for name, (header, _) in columns.headers.items()}
    if sheet.hides_errors:
        gaps.review_empty_cells(schema, headers, numerals.cells, caveats)
    if schema.kind == BEAM.kind:
        gaps.review(schema, headers, numerals, frame, caveats)
    return Table(
        sheet,
        frame,
        shown,
        columns.headers,
        problems,
        caveats,
        (*parts.remarks(sheet), *columns.remarks),
        columns.meanings,
        decimal=numerals.mark,
    )


def _review_the_rest(table: Table, columns: Interpretation, schema: Schema) -> None:
    """Add to the caveats whatever the file holds that is neither read nor harmless."""
    sheet, mix = table.sheet, table.mix
    rest = unread.review(columns, schema.kind, mix.meanings if mix else ())
    doubts = rest.doubts | dict(surroundings.of_its_sheet(sheet, schema.kind))
    doubts |= dict(surroundings.of_other_sheets(sheet, columns, schema))
    of_the_mix = ["Vf_pct", "fibre_type"] if mix else []
    if schema.required or schema.kind != BEAM.kind:  # A part of a section waits for the other parts.
        doubts = unread.unaccounted(
            doubts, table.values.drop(columns=of_the_mix), [*table.headers, *of_the_mix]
        )
    table.caveats.doubts.update({} if sheet.reading.ignores_unread else doubts)
    table.caveats.uncovered.update(rest.uncovered)


def _mix_part(sheet: Sheet, beams: Interpretation) -> Interpretation | None:
    """The mix serves to estimate what fibres carry, so it is read only from a table that speaks of fibres."""
    rest = [claim.header for claim in beams.claims if not claim.term and claim.header not in beams.questions]
    if not rest:
        return None
    reading = replace(sheet.reading, decimal=beams.numerals.mark)
    mix = interpret(replace(sheet, cells=beams.numerals.cells[rest], reading=reading), MIX)
    has_fibres = {*beams.headers, *mix.headers} & {*FIBRES, *FIBRE_AMOUNTS}
    return mix if has_fibres and not MIX.lacking(mix.headers) else None


def _with_mix(table: Table, mix: Table) -> Table:
    """A faulty mix only spares the estimate of the tensile strength, but without its fibres a beam is another."""
    fibres = [header for name, (header, _) in mix.headers.items() if name.startswith(SHAPES)]
    return replace(
        table.with_problems(mix.problems[mix.problems["column"].isin(fibres)]),
        mix=mix,
        meanings={**table.meanings, **mix.meanings},
        remarks=table.remarks + mix.remarks,
    )


def _forget_tensile_tests_of_plain_concrete(table: Table) -> None:
    """Under our own names a tensile strength says that a beam has fibres; in a database of RC beams it does not."""
    rows = table.values
    fibrous = (rows["Vf_pct"] > 0) | (rows["Vf_pct"].isna() & (rows["fc_MPa"] > STRONGEST_ORDINARY))
    for name in TENSILE_COLUMNS:
        header, _ = table.headers.get(name) or table.headers.get(
            "ft_MPa" if "direct" in name else "", ("", 1)
        )
        if header and name not in BEAM.named([table.sheet.reading.meaning(header)]):
            unused = f"column {shortened(header)} is not used, since the concrete has no fibres"
            add(table.caveats.notes, unused, rows[name].notna() & ~fibrous)
            rows[name] = rows[name].where(fibrous, np.nan)


def _check_mapping(sheet: Sheet, schema: Schema) -> None:
    sheet.reading.refuse_others(sheet.cells.columns, sheet.name)
    for header, meaning in sheet.reading.mapped(list(map(str, sheet.cells))).items():
        if meaning not in (SKIPPED, SUPERSEDED) and not any(
            known.recognises(meaning) for known in (BEAM, MIX, schema)
        ):
            raise InputError(
                f"{sheet.name}: {header} is mapped to {meaning!r}, which is no column of a beam or mix table"
            )
