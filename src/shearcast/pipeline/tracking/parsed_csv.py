"""Answering a table that MLflow may have read with `pandas.read_csv`, which loses some of what the file said.

A row gets a value only if every file that pandas reads as this table would give it that value.
"""

import re
from collections.abc import Callable

import numpy as np
import pandas as pd
from pandas.api.types import is_float_dtype, is_numeric_dtype

from shearcast.core.errors import InputError
from shearcast.results.headers import NOTES
from shearcast.results.previous_results import is_result
from shearcast.tables.beam_schema import BEAM
from shearcast.tables.files.reader import sheet_of
from shearcast.tables.mixes import MIX

Answering = Callable[[pd.DataFrame], pd.DataFrame]
ADVICE = 'send the table as JSON, in the form {"inputs": [{"header": value, ...}, ...]}'
LOST_TEXTS = ("#N/A", "None")
"""pandas empties both. They stand for the error cells, and for the words, among its marks for a missing value."""
COMMA_OR_QUOTE = r'\d,\d|^\s+"'
"""Beside 2,5 the cell 1.200 is 1200, which pandas has made 1.2. And it sees no quote after a space."""


def _refusal(cause: str) -> InputError:
    return InputError(f"{cause}; {ADVICE}")


def _refuse_altered(parsed: pd.DataFrame) -> None:
    """What pandas may have done to the table as a whole."""
    if not parsed.index.equals(pd.RangeIndex(len(parsed))):
        raise _refusal(
            "the rows have an index, which MLflow makes where a CSV row has more commas than the header, "
            "as in a file with semicolons and decimal commas"
        )
    for header, cells in parsed.items():
        renamed = re.fullmatch(r"(.+)\.\d+", str(header))
        if renamed and renamed[1] in parsed:
            raise _refusal(f"column {header}: MLflow's CSV reader gives this name to a second {renamed[1]}")
        texts = [str(header), *([] if is_numeric_dtype(cells) else map(str, cells.unique()))]
        if any(re.search(COMMA_OR_QUOTE, text) for text in texts):
            raise _refusal(f"column {header}: MLflow's CSV reader misreads tables with such commas or quotes")
    # Rows numbered from 0 that each end in a comma too many are shifted with no other sign.
    if len(parsed) > 1 and parsed.iloc[:, -1].isna().all():
        raise _refusal("the last column is empty, so MLflow's CSV reader may have shifted the rows")


def _as_the_command_reads(parsed: pd.DataFrame) -> pd.DataFrame:
    """With the command's headers and texts. pandas knows no title, units row, total, footnote or semicolon."""
    headers = [re.sub(r"^Unnamed: \d+$", "", str(header)) for header in parsed]
    try:
        sheet = sheet_of(parsed.to_csv(index=False, header=headers).encode(), "the table", BEAM, MIX)
    except InputError as error:
        raise _refusal(str(error)) from None
    if sheet.delimiter != "," or sheet.cells.shape != parsed.shape or sheet.asides:
        raise _refusal(
            "MLflow's CSV reader takes only one header and rows of data, with commas between cells"
        )
    texts = sheet.cells.set_axis(parsed.index)
    table = parsed.set_axis(texts.columns, axis=1)
    for header, cells in table.items():
        if not is_numeric_dtype(cells):
            table[header] = texts[header].where(cells.notna())
    return table


def _differs(first: pd.Series, second: pd.Series) -> pd.Series:
    if is_float_dtype(first) and is_float_dtype(second):
        return pd.Series(~np.isclose(first, second, rtol=1e-9, atol=0, equal_nan=True), first.index)
    return first.astype(str).fillna("") != second.astype(str).fillna("")


def _changed_by_gaps(table: pd.DataFrame, results: pd.DataFrame, answer: Answering) -> pd.Series:
    """The rows whose results depend on what the empty cells held. A column's other cells bear on its reading."""
    changed = pd.Series(False, table.index)
    with_gaps = table.columns[table.isna().any()]
    for text in LOST_TEXTS if len(with_gaps) else ():
        filled = table.astype(dict.fromkeys(with_gaps, object)).fillna(text)
        try:
            other_results = answer(filled).reindex(columns=results.columns)
        except InputError:
            return pd.Series(True, table.index)
        for name in results:
            changed |= _differs(results[name], other_results[name])
    return changed


def _cause(row: pd.Series) -> str:
    gaps = ", ".join(row.index[row.isna()]) or "other rows"
    return f"{gaps}: MLflow's CSV reader does not tell an empty cell from #N/A"


def answer_where_sure(parsed: pd.DataFrame, answer: Answering) -> pd.DataFrame:
    """A doubtful row gets a note and no value. A table that is doubtful in all its rows is refused."""
    _refuse_altered(parsed)
    table = _as_the_command_reads(parsed)
    answered = answer(table)
    results = answered[
        [name for name in answered if name != NOTES and (name not in table or is_result(name))]
    ]
    doubtful = _changed_by_gaps(table, results, answer)
    causes = [_cause(table.loc[row]) for row in table.index[doubtful]]
    if doubtful.all():
        raise _refusal(f"row 1, {causes[0]}")
    if causes:
        answered[results.columns] = results.astype(
            dict.fromkeys(results.select_dtypes(bool), "boolean")
        ).mask(doubtful, axis=0)
        answered.loc[doubtful, NOTES] = [f"no value, {cause}; {ADVICE}" for cause in causes]
    return answered
