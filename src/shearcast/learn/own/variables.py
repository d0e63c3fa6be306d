"""The names that a formula can use."""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from shearcast.core.arrays import Notes
from shearcast.core.formula import parse
from shearcast.core.notes import merge
from shearcast.equations.parts import fibres
from shearcast.members.beams import Beams
from shearcast.members.gaps.cells import PLATE
from shearcast.members.gaps.residual import residual_strengths
from shearcast.members.gaps.tension import is_bridged, tensile_properties

FIELDS = {
    **{f"{name}_mm": name for name in ("bw", "h", "d", "a", "bf_top", "tf_top", "bf_bot", "tf_bot", "ag")},
    **{f"{name}_mm2": name for name in ("As", "Aps")},
    **{
        f"{name}_MPa": name
        for name in ("fc", "Ec", "fy", "fpe", "fyv", "fyh", "ft_flexural", "ft_split", "ft_direct")
    },
}
DERIVED = {
    "a_d": "a_mm / d_mm",
    "b_bw": "bf_top_mm / bw_mm",
    "bw_d": "bw_mm / d_mm",
    "plate_d": "plate_mm / d_mm",
    "plate_support_d": "plate_support_mm / d_mm",
    "rho_w": "(As_mm2 + Aps_mm2) / (bw_mm * d_mm)",
    "rho_w_pct": "100 * (As_mm2 + Aps_mm2) / (bw_mm * d_mm)",
    "rho_v": "rho_v_pct / 100",
    "rho_v_fyv_MPa": "rho_v_pct / 100 * fyv_MPa",
    "rho_h_fyh_MPa": "rho_h_pct / 100 * fyh_MPa",
}
"""Those that follow from others, in the words that a spreadsheet can take too."""
TENSILE, RESIDUAL = ("ft_cr_MPa", "ft_loc_MPa", "eps_t_loc"), ("fR1_MPa", "fR3_MPa")
OF_FIBRES = ("lf_mm", "df_mm", "F", "fibre_index", "vb_MPa")
NAMES = (
    *FIELDS,
    *DERIVED,
    *TENSILE,
    *RESIDUAL,
    *OF_FIBRES,
    "Vf_pct",
    "rho_v_pct",
    "rho_h_pct",
    "plate_mm",
    "plate_support_mm",
    "N_kN",
    "Vp_kN",
    "sigma_p_MPa",
)
USUAL = ("d_mm", "a_d", "rho_w_pct", "fc_MPa", "F", "rho_v_fyv_MPa", "sigma_p_MPa", "b_bw")
"""What an estimator is given. Every model's range is checked in these, whether or not it uses them."""


def variables(beams: Beams) -> pd.DataFrame:
    """A column for each of `NAMES`, with the gaps filled that a rule can fill."""
    tensile, residual, bridged = tensile_properties(beams), residual_strengths(beams), is_bridged(beams)
    found = {name: getattr(beams, field) for name, field in FIELDS.items()} | {
        "ft_cr_MPa": tensile.ft_cr * bridged,
        "ft_loc_MPa": tensile.ft_loc * bridged,
        "eps_t_loc": tensile.eps_t_loc,
        "fR1_MPa": residual.fR1,
        "fR3_MPa": residual.fR3,
        "lf_mm": beams.fibres[0].length,
        "df_mm": beams.fibres[0].diameter,
        "F": fibres.fibre_factor(beams),
        "fibre_index": fibres.reinforcing_index(beams),
        "vb_MPa": fibres.fibre_shear(beams),
        "Vf_pct": 100 * beams.fibre_volume,
        "rho_v_pct": 100 * beams.rho_v,
        "rho_h_pct": 100 * beams.rho_h,
        "plate_mm": beams.plates[0],
        "plate_support_mm": beams.plates[1],
        "N_kN": beams.N / 1000,
        "Vp_kN": beams.Vp / 1000,
        "sigma_p_MPa": beams.Aps * beams.fpe / beams.area,
    }
    return pd.DataFrame(
        found | {name: parse(text)(found.get) for name, text in DERIVED.items()}, dtype=np.float64
    )


def plain(names: Iterable[str]) -> list[str]:
    """The variables that these follow from."""
    return list(dict.fromkeys(part for name in names for part in parse(DERIVED.get(name, name)).names))


def assumptions(beams: Beams, names: Iterable[str]) -> Notes:
    used = set(plain(names))
    return merge(
        beams.assumptions(FIELDS[name] for name in FIELDS if name in used),
        beams.assumptions(["fibres"] if used & set(OF_FIBRES) else []),
        beams.assumptions(["fpe"] if "sigma_p_MPa" in used else []),
        {PLATE: np.isnan(beams.plate)} if used & {"plate_mm", "plate_support_mm"} else {},
        tensile_properties(beams).assumptions if used & set(TENSILE) else {},
        residual_strengths(beams).assumptions if used & set(RESIDUAL) else {},
    )
