"""The design check of a beam under a point load: the share of its resistance in use, its stirrups, and a verdict.

The checks of members are imported only at design level, so that a plain prediction starts without them.
"""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from shearcast.core.arrays import BoolArray, FloatArray, Notes
from shearcast.core.log import log, quiet
from shearcast.core.notes import SEPARATOR, anywhere, as_text, assumed, merge
from shearcast.equations.design import least_stirrups
from shearcast.equations.design_codes import Code
from shearcast.equations.equation import Capacity, Options
from shearcast.equations.registry import CODES
from shearcast.members.actions import AT_THE_LOAD
from shearcast.members.beams import Beams
from shearcast.members.gaps.rules import WEB_YIELD
from shearcast.members.units import Units
from shearcast.models.protocol import Choice, Model
from shearcast.results.usable_rows import problems_but_gaps
from shearcast.tables.files.reader import Sheet
from shearcast.tables.stations import columns
from shearcast.tables.stations.reading import Stations, read_stations
from shearcast.tables.table import Table

DEMAND = "V_demand_kN"
NO_HYBRID = (
    "hybrid is left out at design level: it predicts the mean strength of tests, and no code sets a safety factor "
    "for it."
)


class Check(NamedTuple):
    utilisation: FloatArray
    stirrups_pct: FloatArray
    notes: Notes
    assumptions: Notes
    verdict: NDArray[np.object_]
    governs: NDArray[np.object_]


class _Verdicts(NamedTuple):
    verdict: NDArray[np.object_]
    governs: NDArray[np.object_]
    findings: Notes


def _codes(names: Sequence[Choice]) -> list[str]:
    """Those of the models that have the five checks; with no names, all such."""
    return [name for name in names or CODES if isinstance(name, str) and name in CODES]


def has_moment(sheet: Sheet, names: Sequence[Choice], options: Options) -> bool:
    """Whether `predict` is to check each row under its own forces."""
    if options.level != "design" or len(_codes(names)) < len(names):
        return False
    read = columns.interpreted(sheet).headers.keys()
    return not (read.isdisjoint(columns.SHEARS) or read.isdisjoint(columns.MOMENTS))


def is_point_load(stations: Stations) -> bool:
    """Whether every moment is V a, which says no more than the shear span does."""
    forces, spans = stations.own, stations.table.values["a_mm"]
    at_the_load = np.isclose(forces[columns.M], forces[DEMAND].abs() * spans / 1000, rtol=AT_THE_LOAD - 1)
    return bool(
        forces[columns.X].isna().all() and (at_the_load | forces[columns.M].isna() & spans.notna()).all()
    )


def units_of(options: Options) -> Units:
    return "us" if options.inch_pound else "si"


def with_verdicts(table: Table, names: Sequence[Choice], options: Options, models: Path | None) -> Table:
    """At design level, a table with a demand gains among its values what the five checks find for each code."""
    sheet = replace(table.sheet, cells=table.shown, remarks=())
    if options.level != "design" or table.sound.empty:
        return table
    if {*table.headers, *columns.interpreted(sheet).headers}.isdisjoint(columns.SHEARS):
        return table
    stations = read_stations(sheet, combinations=None, reading=sheet.reading)
    # A row without a demand still has a resistance.
    read = stations.table.meanings
    demands = [header for header in read if read[header] in columns.SHEARS]
    problems = problems_but_gaps(
        stations.table, [*demands, *(header for header in read if read[header] == columns.X)]
    )
    problems = pd.concat([table.problems, problems]).drop_duplicates(["row", "column"]).sort_values("row")
    values = table.values.assign(**{DEMAND: stations.own[DEMAND].abs()})
    if any(table.meanings.get(header, "").startswith("V_test") for header in demands):
        values["V_test_kN"] = np.nan
    if (codes := _codes(names)) and not stations.table.sound.empty:
        from shearcast.verdicts.members import checked_design

        with quiet():
            design = checked_design(stations, codes, options.choices, models=models, units=units_of(options))
        added: dict[str, Any] = {}
        for checked in design.checks:
            name, governing = checked.equation.name, design.governing(checked)
            added |= {
                f"severity {name}": checked.severity[governing],
                f"outside {name}": anywhere(checked.outside, len(design.rows))[governing],
                f"ratio {name}": checked.utilisation[governing],
                f"governs {name}": checked.governs[governing],
                f"findings {name}": as_text(checked.findings, len(design.rows))[governing],
            }
        values = values.join(pd.DataFrame(added, np.unique(design.rows["owner"])))
    return replace(stations.table, values=values, problems=problems)


def _verdict(name: str, rows: pd.DataFrame, utilisation: FloatArray) -> _Verdicts:
    """That of the five checks; but within the scope, a demand above the failure load always fails."""
    from shearcast.checks.ratios import LIMIT
    from shearcast.checks.verdict import VERDICTS

    stored = rows.reindex(columns=[f"{what} {name}" for what in ("severity", "ratio", "governs", "findings")])
    severity, ratio, governs, findings = (stored[column].to_numpy() for column in stored)
    is_within = ~rows.get(f"outside {name}", pd.Series(False, rows.index)).eq(True).to_numpy()
    severity = np.where(
        is_within & (utilisation > LIMIT), 2, np.fmax(np.nan_to_num(severity, nan=1), np.isnan(utilisation))
    )
    governs = np.where(ratio >= utilisation, governs.astype(object), "shear strength")
    governs[np.isnan(utilisation)] = None
    texts = (text for text in pd.unique(findings) if isinstance(text, str) and text)
    notes = merge(*({part: findings == text} for text in texts for part in text.split(SEPARATOR)))
    return _Verdicts(np.array(VERDICTS, dtype=object)[severity.astype(int)], governs, notes)


def is_asked(rows: pd.DataFrame, options: Options) -> bool:
    has_demand = DEMAND in rows and rows[DEMAND].notna().any()
    if has_demand and options.level != "design":
        log.warning("%s is checked only with --level design", DEMAND)
    return has_demand and options.level == "design"


def without_demand(rows: pd.DataFrame, refused: BoolArray) -> pd.DataFrame:
    """No stirrups are sized for a row that no model covers."""
    return rows.assign(**{DEMAND: rows[DEMAND].mask(refused)})


def check(
    equation: Model, beams: Beams, rows: pd.DataFrame, result: Capacity, options: Options
) -> Check | None:
    """`rows` are the table's values of the same beams. A model with no design level has no check."""
    if not isinstance(equation, Code):
        return None
    demand = 1000 * rows[DEMAND].abs().to_numpy(dtype=float)
    asked = np.flatnonzero(
        np.isfinite(demand) & equation.applies(beams, options) | np.isfinite(demand * result.V)
    )
    fyv, angle = (rows[column].to_numpy(dtype=float) for column in ("fyv_MPa", "stirrup_angle_deg"))
    steel = replace(
        beams, fyv=np.where(fyv > 0, fyv, WEB_YIELD), alpha=np.radians(np.where(angle > 0, angle, 90))
    )
    needed, hopeless = np.full(len(beams), np.nan), np.zeros(len(beams), dtype=bool)
    if len(asked):
        needed[asked] = least_stirrups(equation, steel.take(asked), demand[asked], options)
        hopeless[asked] = np.isnan(needed[asked])
    least = equation.least_stirrups(steel, options) + 0 * needed
    notes = {
        f"no stirrups suffice for {DEMAND} (enlarge the web, or add tension steel)": hopeless,
        "the code's minimum sets the stirrups needed": (least > 0) & (needed < 1.0001 * least),
        "it lacks the minimum stirrups": beams.rho_v < least * (1 - 1e-9),
    }
    verdict, governs, findings = _verdict(equation.name, rows, demand / result.V)
    sized: Notes = {assumed("fyv_MPa", WEB_YIELD): (needed > 0) & ~(fyv > 0)}
    return Check(demand / result.V, 100 * needed, notes | findings, sized, verdict, governs)
