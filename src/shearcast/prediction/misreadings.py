"""Tests check the reading: results far from what the mechanics expect were probably misread."""

import numpy as np
import pandas as pd

from shearcast.core.arrays import FloatArray
from shearcast.core.errors import InputError
from shearcast.core.log import log
from shearcast.equations.registry import shear_by_each
from shearcast.learn.hybrid.table import own_table
from shearcast.learn.storage import store
from shearcast.materials.mixes import mix_properties
from shearcast.members.beams import Beams
from shearcast.tables.table import Table

SLIPS = {
    2.0: "the total load in place of the shear",
    0.5: "half of the shear, or a design value",
    4.45: "kN read as kip",
    1 / 4.45: "kip read as kN",
    9.81: "kN read as tonnes, or a slip of the decimal mark",
    1 / 9.81: "tonnes read as kN, or a slip of the decimal mark",
    1000.0: "N read as kN",
    0.001: "MN read as kN, or a dot that marks thousands",
}
SAID, REFUSED, MOST = 1.7, 3.5, 3000
"""The median ratios, either way, from which it is said and from which the table is refused; and the tests looked at."""


def result_header(table: Table) -> str:
    return next(table.headers[name][0] for name in ("V_test_kN", "v_test_MPa") if name in table.headers)


def _expected(beams: Beams) -> FloatArray:
    """In kN."""
    with np.errstate(all="ignore"):
        return store.load(store.located("hybrid", store.SHIPPED)).native.predict(own_table(beams))[:, 0]


def log_ratios(tests: pd.DataFrame) -> pd.Series:
    """Of each test over what the shipped model expects: a beam's shear strength, or a mix's tensile strength."""
    measured = tests.get("V_test_kN" if "d_mm" in tests else "ft_MPa", pd.Series(dtype=float)).dropna()
    if (tests := tests.loc[measured.index]).empty:
        return measured
    if "d_mm" in tests:
        expected = _expected(Beams.from_values(tests))
    else:
        model = store.load(store.located("tension_composite", store.SHIPPED))
        expected = mix_properties(tests, model).values["ft_pred_MPa"].to_numpy()
    ratios = measured / expected
    return ratios[ratios.between(0, np.inf, "neither")].apply(np.log)


def misreadings(table: Table, tests: pd.DataFrame) -> list[str]:
    """What the user should know before these tests are scored or trained on. Our own column names are never refused."""
    if "d_mm" not in tests or (tests := tests[tests["V_test_kN"].notna()]).empty:
        return []
    beams = Beams.from_values(tests.iloc[:: len(tests) // MOST + 1])
    header, expected = result_header(table), _expected(beams)
    ratios = beams.V_test / 1000 / expected
    ratio, lines = float(np.median(ratios[np.isfinite(ratios)])) if np.isfinite(ratios).any() else 1.0, []
    if max(ratio, 1 / ratio) > SAID:
        slip = SLIPS[min(SLIPS, key=lambda factor: abs(np.log(factor / ratio)))]
        lines.append(f"column {header} is {ratio:.3g} times what the mechanics expect: is it {slip}?")
        if max(ratio, 1 / ratio) > REFUSED and header != "V_test_kN":
            raise InputError(
                f"{table.sheet.name}: {lines[0]} Name its unit with --column; if it is right, call it V_test_kN"
            )
    elif len(far := tests.index[:: len(tests) // MOST + 1][np.fmax(ratios, 1 / ratios) > REFUSED]):
        rows = ", ".join(map(str, far[:10])) + " and more" * (len(far) > 10)
        lines.append(
            f"column {header} is over {REFUSED} times off what the mechanics expect in row {rows}: is it a slip?"
        )
    if len(np.unique(beams.V_test)) > 2:
        values = shear_by_each(beams) | {"hybrid": expected}
        if followed := [name for name, V in values.items() if np.ptp(np.log(beams.V_test / V)) < 0.01]:
            lines.append(
                f"column {header} follows {followed[0]} to within 1%, so it holds a model's values and no tests"
            )
    for line in lines:
        log.warning("%s: %s", table.sheet.name, line)
    return lines
