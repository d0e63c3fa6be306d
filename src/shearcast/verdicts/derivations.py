"""The formulas of a code's rules that lead to a beam's failure load."""

from itertools import product

import numpy as np
import pandas as pd

from shearcast.codes import symbols
from shearcast.codes.calculation import Calculation
from shearcast.codes.rulebook import rulebook
from shearcast.codes.working import Working, worked
from shearcast.core.arrays import FloatArray
from shearcast.equations.equation import Options
from shearcast.members.actions import moment_arm
from shearcast.members.beams import Beams
from shearcast.verdicts.members import CODES

SAME = 0.002


def derived(
    name: str, beams: Beams, rows: pd.DataFrame, V: FloatArray, options: Options
) -> list[Working | None]:
    """The code's formulas under the shear `V` that it gives, for each beam in which they lead to that same value.

    Where the tension chord yields first, they show that it is used up.
    """
    if name not in CODES:
        return [None] * len(beams)
    forces = rows.assign(V_demand_kN=np.nan_to_num(V) / 1000, M_demand_kNm=0.0, member_type=None)
    calculation = Calculation.of(
        rulebook(name), symbols.sections(beams, forces, options.level == "design").symbols, options
    )
    workings: list[Working | None] = [None] * len(beams)
    # The equations differ in how far from the load they look, in the shear that sets the strain, and in f_po.
    factors = {1.0, calculation.settings.get("phi", calculation.settings.get("gamma_b", 1.0) ** -1)}
    for depth, factor, stress in product(("z", "d"), sorted(factors, reverse=True), ("f_po", "f_pg")):
        shear = calculation.each("V") / factor
        moment = shear * moment_arm(beams, calculation.each(depth))
        tried = calculation.but(
            V=shear, M=moment, M_b=moment, M_max=shear * beams.a, f_po=calculation(stress)
        )
        for row in np.flatnonzero(np.isclose(tried.each("V_Rd"), V, rtol=SAME)).tolist():
            workings[row] = workings[row] or worked(tried, row, ["V_Rd"])
        yields = (
            (tried.each("V_Rd") > V) & np.isclose(tried.each("u_chord"), 1, rtol=SAME)
            if "F_t" in calculation.rules.steps
            else False
        )
        for row in np.flatnonzero(yields).tolist():
            workings[row] = workings[row] or worked(tried, row, ["V_Rd", "u_chord"])
    return workings
