"""Published girders and programmes that have no tested strength of their own, only a programme's range.

The ranges are weak evidence for the recommended model; the girders are only a check.
Their flanges and prestress are assumed.
"""

import numpy as np
import pandas as pd

from shearcast.databases.source import BUILTIN, read_builtin
from shearcast.databases.sources.uhpc_papers import FLANGE_OVER_WEB

ROOM_PER_STEEL = 45**2 / 140
"""The concrete around a strand at three diameters' pitch, over the strand's area."""
FIBRES = {"fibre_type": "straight", "lf_mm": 13.0, "df_mm": 0.2}


def _flanges(beams: pd.DataFrame, width: pd.Series | float = np.nan) -> dict[str, pd.Series]:
    """As for the built-in beams, but wide enough for the strands."""
    thickness = 0.15 * beams["h_mm"]
    usual = np.maximum(FLANGE_OVER_WEB * beams["bw_mm"], ROOM_PER_STEEL * beams["Aps_mm2"] / thickness)
    width = pd.Series(width, beams.index).fillna(usual)
    return {"bf_top_mm": width, "tf_top_mm": thickness, "bf_bot_mm": width, "tf_bot_mm": thickness}


def _ranges() -> pd.DataFrame:
    return pd.read_csv(BUILTIN / "programme_ranges.csv", encoding="utf-8")


def diab_girders() -> pd.DataFrame:
    """Tables 4 and 5 of Diab and Ferche (2025), with depths and tested ranges from Ross et al.'s Table 1."""
    girders = read_builtin(BUILTIN / "diab_girders.csv").merge(
        _ranges()[["programme", "V_kN_low", "V_kN_high"]]
    )
    return girders.assign(
        a_mm=girders.pop("a_d") * girders["d_mm"], Vf_pct=2.0, **FIBRES, **_flanges(girders)
    ).rename(columns={"V_kN_low": "tested_low", "V_kN_high": "tested_high"})


def mid_range_beams() -> pd.DataFrame:
    """One beam in the middle of each programme of Ross et al.'s Table 1 and Bermudez and Hung's Table 2."""
    ranges = _ranges()
    names = [name.removesuffix("_low") for name in ranges if name.endswith("_low")]
    mid = pd.DataFrame({name: (ranges[f"{name}_low"] + ranges[f"{name}_high"]) / 2 for name in names})
    web = mid["bw_mm"] * mid["d_mm"]
    beams = mid[["bw_mm", "d_mm", "fc_MPa", "Vf_pct", "rho_v_pct"]].assign(
        id=ranges["programme"],
        h_mm=mid["d_mm"] / 0.85,
        a_mm=mid["a_d"] * mid["d_mm"],
        As_mm2=(mid["rho_w_pct"] / 100 * web).fillna(0),
        Aps_mm2=0.0,
        **FIBRES,
    )
    # Ross et al.'s strand ratio is over the gross section, as the two programmes with a printed area show.
    gross = beams["bw_mm"] * beams["h_mm"] * (1 + 0.3 * (FLANGE_OVER_WEB - 1))
    beams["Aps_mm2"] = (mid["rho_ps_pct"] / 100 * gross).fillna(0)
    for name, values in _flanges(beams, mid["bf_mm"]).items():
        beams[name] = values.where(ranges["shape"].isin(["I", "T"] if "top" in name else ["I"]), 0)
    for end in ("low", "high"):
        beams[f"tested_{end}"] = ranges[f"V_kN_{end}"].fillna(ranges[f"v_MPa_{end}"] * web / 1000)
    return beams
