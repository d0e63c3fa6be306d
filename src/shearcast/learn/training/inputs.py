"""The inputs that a learner can have, and those that it gets unless others are named."""

import numpy as np
import pandas as pd

from shearcast.databases.kinds import DEEP_UP_TO
from shearcast.learn.own.variables import variables
from shearcast.members.beams import Beams, user_values
from shearcast.tables import mixes

OF_ANY_BEAM = (
    *("a_d", "d_mm", "rho_w_pct", "fc_MPa", "bw_mm"),
    *("rho_v_fyv_MPa", "rho_h_fyh_MPa", "F", "sigma_p_MPa", "b_bw", "N_kN", "Vp_kN"),
)
OF_FIBRE_CONCRETE, OF_DEEP_BEAMS = ("fR3_MPa", "ft_loc_MPa"), ("fy_MPa", "plate_mm", "plate_support_mm")
"""These count only where most of the tests give them."""
USUAL_OF_A_MIX = ("w_b", "sand_c", "sf_c", "fa_c", "ggbfs_c", "fibre_index", "pe_pct", mixes.RATE)
OF_A_MIX = (*mixes.INPUTS, mixes.RATE, "w_b", "fibre_index")


def beam_inputs(beams: Beams) -> pd.DataFrame:
    """Shearcast's variables, and the user's own columns, which win where they bear the same name."""
    return variables(beams).assign(**beams.user_columns)


def mix_inputs(rows: pd.DataFrame) -> pd.DataFrame:
    """The same for mixes. `w_b` is the water over the binder, and `fibre_index` sums V_f l/d of the steel fibres."""
    by_shape = [
        (rows[f"{shape}_pct"] / 100 * rows[f"{shape}_l_mm"] / rows[f"{shape}_d_mm"]).mask(
            rows[f"{shape}_pct"] == 0, 0
        )
        for shape in mixes.STEEL_FIBRES
    ]
    binder = 1 + rows["sf_c"] + rows["fa_c"] + rows["ggbfs_c"]
    inputs = mixes.network_inputs(rows).assign(
        **{mixes.RATE: rows[mixes.RATE]}, w_b=rows["w_c"] / binder, fibre_index=sum(by_shape)
    )
    return inputs.reset_index(drop=True).assign(**user_values(rows))


def varies(values: pd.Series) -> bool:
    known = values.dropna()
    if known.dtype != float or known.empty:
        return known.nunique() > 1
    return bool(np.ptp(known) > 1e-9 * known.abs().max())


def usual_inputs(tests: pd.DataFrame, candidates: pd.DataFrame) -> list[str]:
    """Those that bear on this kind of test, and in which the tests differ."""

    def mostly_given(names: tuple[str, ...]) -> list[str]:
        assumed = tests["assumed"].fillna("") if "assumed" in tests else pd.Series("", tests.index)
        return [name for name in names if ((tests[name] > 0) & ~assumed.str.contains(name)).mean() > 0.5]

    if "d_mm" not in tests:
        names = [name for name in USUAL_OF_A_MIX if candidates[name].notna().mean() > 0.5]
    else:
        is_deep = (tests["a_mm"] / tests["d_mm"]).median() < DEEP_UP_TO
        names = [*OF_ANY_BEAM, *mostly_given(OF_FIBRE_CONCRETE + OF_DEEP_BEAMS * bool(is_deep))]
    return [name for name in names if varies(candidates[name])]
