"""What the codes' rules add to a beam's failure load: its formulas, and whether bending comes first."""

from dataclasses import replace
from itertools import product

import numpy as np
import pandas as pd

from shearcast.checks import symbols
from shearcast.checks.calculation import Calculation
from shearcast.checks.rulebook import rulebook
from shearcast.checks.working import Working, worked
from shearcast.core.arrays import FloatArray
from shearcast.equations.equation import Capacity, Equation, Options
from shearcast.equations.parts.flexure import bending
from shearcast.members.actions import moment_arm
from shearcast.members.beams import Beams
from shearcast.members.gaps.tension import is_bridged, localisation_strength
from shearcast.prediction.members import CODES
from shearcast.prediction.model import Model

BENDS_FIRST = "the value is beyond the beam's bending strength, so the beam would fail in bending first"
SAME = 0.002


def with_bending(model: Model, beams: Beams, options: Options) -> Capacity:
    """A model's result. An equation for shear alone gets a note where the beam cannot reach its value."""
    result = model(beams, options)
    if not isinstance(model, Equation) or options.level != "mean":
        return result
    section = {
        "bw_mm": beams.bw,
        "h_mm": beams.h,
        "d_mm": beams.d,
        "bf_top_mm": beams.bf_top,
        "tf_top_mm": beams.tf_top,
        "fc_MPa": beams.fc,
    }
    steel = {"As_mm2": beams.As, "Aps_mm2": beams.Aps, "fy_MPa": np.where(beams.As > 0, beams.fy, 0)}
    with np.errstate(all="ignore"):
        moment = bending(
            np, section | steel | {"ft_loc_MPa": localisation_strength(beams)[0] * is_bridged(beams)}
        )
    # The estimate is smooth, and a few percent low. Compression adds to it.
    most = 1.05 * moment + np.maximum(-beams.N, 0) * beams.h / 2
    return replace(
        result, notes=result.notes | {BENDS_FIRST: result.V * (beams.a - beams.plates[0] / 4) > most}
    )


def derived(
    name: str, beams: Beams, rows: pd.DataFrame, V: FloatArray, options: Options
) -> list[Working | None]:
    """The code's formulas under the shear `V` that it gives, for each beam in which they lead to that same value.

    Where the tension chord yields first, they show that it is used up.
    """
    if name not in CODES:
        return [None] * len(beams)
    forces = rows.assign(V_demand_kN=np.nan_to_num(V) / 1000, M_demand_kNm=0.0, member_type=None)
    at = Calculation.of(
        rulebook(name), symbols.sections(beams, forces, options.level == "design").symbols, options
    )
    found: list[Working | None] = [None] * len(beams)
    # The equations differ in how far from the load they look, in the shear that sets the strain, and in f_po.
    factors = {1.0, at.settings.get("phi", at.settings.get("gamma_b", 1.0) ** -1)}
    for depth, factor, stress in product(("z", "d"), sorted(factors, reverse=True), ("f_po", "f_pg")):
        shear = at.each("V") / factor
        moment = shear * moment_arm(beams, at.each(depth))
        tried = at.but(V=shear, M=moment, M_b=moment, M_max=shear * beams.a, f_po=at(stress))
        for row in np.flatnonzero(np.isclose(tried.each("V_Rd"), V, rtol=SAME)).tolist():
            found[row] = found[row] or worked(tried, row, ["V_Rd"])
        yields = (
            (tried.each("V_Rd") > V) & np.isclose(tried.each("u_chord"), 1, rtol=SAME)
            if "F_t" in at.rules.steps
            else False
        )
        for row in np.flatnonzero(yields).tolist():
            found[row] = found[row] or worked(tried, row, ["V_Rd", "u_chord"])
    return found
