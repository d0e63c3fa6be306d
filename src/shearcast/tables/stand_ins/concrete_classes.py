"""The cylinder strength, from a cube strength or a class of concrete."""

import numpy as np
import pandas as pd

from shearcast.core.errors import shortened
from shearcast.core.notes import Kind, Note
from shearcast.tables.stand_ins.filling import Filling, add

CLASS = (
    r"^(?P<whole>(?:[rl]?c)? ?(?P<cylinder>\d+) ?[/-] ?(?P<paired>\d+)|[mb\u0432][ -]?(?P<cube>[1-9]\d(?:[.,]5)?)"
    r"|l?c[ -]?\d+)(?:[ ,/]+x[0cdsfam]\d?)*$"
)
"""C30/37 of EN 206, perhaps with exposure classes; the cubes M30 and B25; and a lone C30, which may be either."""


def _from_cube(table: Filling, cube: pd.Series, source: str) -> None:
    # The classes of EN 206 are 0.8 up to C60/75, and 15 MPa apart from there on.
    rows = table.fill("fc_MPa", np.maximum(0.8 * cube, cube - 15), source, check=False)
    table.assume("fc_MPa", "from the cube strength", rows)


def _from_class(table: Filling, name: str) -> None:
    cells, header, lacking = table[name], table.headers[name], table["fc_MPa"].isna()
    distinct = pd.Series(cells.unique(), cells.unique(), dtype=str)
    parts = distinct.str.normalize("NFKC").str.lower().str.extract(CLASS).replace(",", ".", regex=True)
    whole = parts.pop("whole").reindex(cells).set_axis(cells.index)
    sizes = parts.astype(float).reindex(cells).set_axis(cells.index)
    is_pair = (sizes["paired"] / sizes["cylinder"]).between(1.05, 1.35)
    table.fill("fc_MPa", sizes["cylinder"].where(is_pair), name, check=False)
    table.doubt(
        name, "is a cube's class, so the strength beside it may be a cube's", table["fc_MPa"] == sizes["cube"]
    )
    _from_cube(table, sizes["cube"], name)
    table.assume("fc_MPa", "from the class, which is below the mean", lacking & table["fc_MPa"].notna())
    table.doubt(name, "names a concrete that is not known", cells.notna() & whole.isna())
    light = Note(f"no model covers lightweight concrete (column {shortened(header)})", Kind.REFUSAL, header)
    add(table.caveats.uncovered, light, whole.str.startswith("l", na=False))


def derive(table: Filling) -> None:
    _from_cube(table, table["fcu_MPa"], "fcu_MPa")
    if table.has("concrete_class"):
        _from_class(table, "concrete_class")
