"""Putting results beside the input's own columns."""

from typing import NamedTuple, get_args

import pandas as pd

from shearcast.core.arrays import Notes
from shearcast.core.errors import InputError
from shearcast.core.notes import SEPARATOR, as_text, refusal
from shearcast.members.units import Units, in_us_units
from shearcast.results.caveats import RowCaveats
from shearcast.results.headers import NOTES
from shearcast.results.previous_results import user_columns
from shearcast.results.rounding import RESULTS
from shearcast.tables.table import Table


class ResultColumns(NamedTuple):
    """Shearcast's columns for some rows of a table."""

    values: pd.DataFrame
    notes: pd.Series

    def after(self, inputs: pd.DataFrame) -> pd.DataFrame:
        whole = pd.concat([inputs, self.values, self.notes.rename(NOTES)], axis=1)
        whole.attrs[RESULTS] = list(self.values.columns)
        return whole


def result_columns(
    table: Table, values: pd.DataFrame, notes: Notes, units: Units, rows: slice = slice(None)
) -> ResultColumns:
    """`values` and `notes` cover the usable ones among `rows`. The others get no value, and their problem as a note."""
    if units not in get_args(Units):
        raise InputError(f"the units are si or us, not {units!r}")
    index = table.shown.index[rows]
    problems = table.problems[table.problems["row"].isin(index)]
    faults = (problems["column"] + ": " + problems["cause"]).groupby(problems["row"]).agg(SEPARATOR.join)
    lines = pd.Series(as_text(notes, len(values)), values.index, object)
    lines = pd.concat([lines, str(refusal("")) + faults.astype(object)]).reindex(index)

    values = in_us_units(values) if units == "us" else values
    flags = dict.fromkeys(values.select_dtypes(bool), "boolean" if len(table.problems) else bool)
    verdicts = {name: "incomplete" for name in values if str(name).startswith("verdict_")}
    return ResultColumns(values.astype(flags).reindex(index).fillna(verdicts), lines.astype(object))


def beside_input(table: Table, values: pd.DataFrame, notes: Notes, units: Units = "si") -> pd.DataFrame:
    """The whole table with `values` and `notes`, which cover its usable rows, once its caveats are applied."""
    caveats = RowCaveats.of(table.caveats, values.index)
    results = result_columns(table, caveats.applied_to(values), caveats.before(notes), units)
    return results.after(user_columns(table.for_output, *results))


def with_index_of(results: pd.DataFrame, source: object) -> pd.DataFrame:
    """The results under the index of the frame that they are for, of which some rows may be left out."""
    if isinstance(source, pd.DataFrame):
        return results.set_axis(source.index[results.index - 1])
    return results.reset_index(drop=True)
