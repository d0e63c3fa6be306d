"""Which rows of an analysis program's table are factored combinations."""

import re
from collections.abc import Sequence
from dataclasses import replace

import pandas as pd

from shearcast.core.errors import InputError, shortened
from shearcast.tables.files.reader import Sheet
from shearcast.tables.stations import columns

UNFACTORED = re.compile(
    r"(?i)(dead|live|wind|snow|self.?weight|super.?(imposed)?.?dead|roof.?live|seismic|quake|s?i?dl|sw|ll|wl|eq?[xy]|[dlgqw]k?)"
    r"([ _-]?load)?[ _-]?\d?"
)
"""For a table that does not say what kind each case is."""


def _listed(names: pd.Series) -> str:
    return ", ".join(shortened(name) for name in names.unique()[:8])


def factored(sheet: Sheet, wanted: Sequence[str]) -> Sheet:
    """The sheet without mode shapes and unfactored cases. The user vouches for the cases that are `wanted`."""
    headers, cells = columns.matched(sheet), sheet.cells.rename(columns=str)

    def text(name: str) -> pd.Series:
        return (
            cells[headers[name][0]].astype(str).fillna("").str.strip()
            if name in headers
            else pd.Series("", cells.index, str)
        )

    if not wanted and headers.keys().isdisjoint(("combination", "case_type", "step_type")):
        return sheet
    name, kind = text("combination"), text("case_type").str.lower()
    modes = kind.str.contains("linmode|ritz|^modal|buckl") | (text("step_type").str.lower() == "mode")
    modes |= name.str.lower() == "modal"
    if lacking := [each for each in wanted if each not in name[~modes].unique()]:
        raise InputError(
            f"{sheet.name}: there is no combination {lacking[0]!r}; it has {_listed(name[~modes]) or 'none'}"
        )
    bare = name.isin([each for each in name.unique() if UNFACTORED.fullmatch(each)])
    others = ~modes & (~name.isin(wanted) if wanted else ~kind.str.contains("comb") & ((kind != "") | bare))
    if len(cells) and (modes | others).all():
        raise InputError(
            f"{sheet.name}: there is no load combination, only {_listed(name)}. Export the factored combinations; "
            "or, if a case is factored already, name it with --combination"
        )
    remarks = [f"{modes.sum():,} rows of mode shapes are left out"] * bool(modes.any())
    if others.any():
        why = "not asked for" if wanted else "not factored combinations"
        remarks.append(f"these cases are {why}, and are left out: {_listed(name[others])}")
    return replace(sheet, cells=sheet.cells[~modes & ~others], remarks=(*sheet.remarks, *remarks))
