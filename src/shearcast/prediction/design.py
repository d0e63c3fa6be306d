"""A design check: how much of each code's resistance a demand uses, and the stirrups that it needs."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from shearcast.core.arrays import FloatArray, Notes
from shearcast.core.notes import assumed
from shearcast.equations.design import least_stirrups
from shearcast.equations.equation import Capacity, Equation, Options
from shearcast.equations.registry import EQUATIONS
from shearcast.members.beams import Beams
from shearcast.members.gaps.rules import WEB_YIELD
from shearcast.prediction.model import Model
from shearcast.prediction.results import log

DEMAND = "V_demand_kN"
NO_HYBRID = (
    "hybrid is left out at design level: it predicts the mean strength of tests, and no code sets a safety factor "
    "for it. Leave out --level design to see it."
)


class Check(NamedTuple):
    utilisation: FloatArray
    stirrups_pct: FloatArray
    notes: Notes
    assumptions: Notes


def is_asked(rows: pd.DataFrame, options: Options) -> bool:
    given = DEMAND in rows and rows[DEMAND].notna().any()
    if given and options.level != "design":
        log.warning("%s is checked only with --level design", DEMAND)
    return given and options.level == "design"


def check(
    name: str | Model, beams: Beams, rows: pd.DataFrame, result: Capacity, options: Options
) -> Check | None:
    """`rows` are the table's values of the same beams. A model with no design level has no check."""
    equation = EQUATIONS.get(name) if isinstance(name, str) else name
    if not isinstance(equation, Equation) or not equation.has_design_level:
        return None
    demand = 1000 * rows[DEMAND].to_numpy(dtype=float)
    asked = np.flatnonzero(
        np.isfinite(demand) & equation.applies(beams, options) | np.isfinite(demand * result.V)
    )
    fyv, angle = (rows[column].to_numpy(dtype=float) for column in ("fyv_MPa", "stirrup_angle_deg"))
    steel = replace(
        beams, fyv=np.where(fyv > 0, fyv, WEB_YIELD), alpha=np.radians(np.where(angle > 0, angle, 90))
    )
    needed, none = np.full(len(beams), np.nan), np.zeros(len(beams), dtype=bool)
    if len(asked):
        needed[asked] = least_stirrups(equation, steel.take(asked), demand[asked], options)
        none[asked] = np.isnan(needed[asked])
    least = equation.least_stirrups(steel) + 0 * needed
    notes = {
        f"no stirrups suffice for {DEMAND} (enlarge the web, or add tension steel)": none,
        "the code's minimum sets the stirrups needed": (least > 0) & (needed < 1.0001 * least),
        "it lacks the minimum stirrups": beams.rho_v < least * (1 - 1e-9),
    }
    return Check(
        demand / result.V, 100 * needed, notes, {assumed("fyv_MPa", WEB_YIELD): (needed > 0) & ~(fyv > 0)}
    )
