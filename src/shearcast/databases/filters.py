"""The seven database filters of Bermudez and Hung (2024), Table 1."""

import numpy as np
import pandas as pd

from shearcast.core.arrays import FloatArray

SCOPE = "no strands and no stirrups"


def _verdict(passes: pd.Series, known: pd.Series) -> pd.Series:
    return passes.astype("boolean").mask(~known)


def verdicts(rows: pd.DataFrame, flexural_shear: FloatArray) -> pd.DataFrame:
    """One column per filter: True passes, False fails, and NA where the row has no data for it.

    `flexural_shear` is the shear in kN at ACI 318's nominal moment.
    """
    peak, cracking = rows["ft_direct_MPa"].fillna(rows["ft_loc_MPa"]), rows["ft_cr_MPa"]
    fibres = (rows["Vf_pct"] > 0) | (rows["Vf_2_pct"] > 0)
    mode = rows["failure_mode"].astype(str).str.lower()
    described = ~fibres
    described |= rows[["fibre_type", "lf_mm", "df_mm"]].notna().all(axis=1) & (
        ~(rows["Vf_2_pct"] > 0) | rows[["fibre_type_2", "lf_2_mm", "df_2_mm"]].notna().all(axis=1)
    )
    always = pd.Series(True, index=rows.index)
    return pd.DataFrame(
        {
            "1. f'c at least 80 MPa": _verdict(rows["fc_MPa"] >= 80, always),
            # Concrete without fibres cannot harden, measured or not.
            "2. strain hardening": _verdict(
                fibres & (peak > cracking), ~fibres | (peak.notna() & cracking.notna())
            ),
            "3. web at least 30 mm": _verdict(rows["bw_mm"] >= 30, always),
            "4. height above 70 mm": _verdict(
                rows["h_mm"].fillna(rows["d_mm"]) > 70, rows["h_mm"].notna() | (rows["d_mm"] > 70)
            ),
            "5. reported to fail in shear": _verdict(
                mode.str.contains("shear|diagonal") & ~mode.str.contains("flex"), mode.notna()
            ),
            "6. failed below its flexural strength": _verdict(
                rows["V_test_kN"] < flexural_shear, always & np.isfinite(flexural_shear)
            ),
            "7. all inputs given": _verdict(described, always),
        }
    )


def apply_filters(rows: pd.DataFrame, flexural_shear: FloatArray) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The rows that no filter removes, and what each filter did. A row with no data for a filter stays."""
    in_scope = ~(rows["Aps_mm2"] > 0) & ~(rows["rho_v_pct"] > 0)
    found = verdicts(rows, flexural_shear)[in_scope]
    fails = ~found.fillna(True).astype(bool)
    left = (~fails.cummax(axis=1)).sum()
    summary = pd.DataFrame(
        {
            "status": np.where(found.notna().any(), "applied", "not applied"),
            "checked": found.notna().sum(),
            "no_data": found.isna().sum(),
            "removed": fails.sum(),
            "left": left,
        }
    )
    scope = {
        "status": "applied",
        "checked": len(rows),
        "no_data": 0,
        "removed": (~in_scope).sum(),
        "left": in_scope.sum(),
    }
    summary = pd.concat([pd.DataFrame(scope, index=[SCOPE]), summary]).reset_index(names="filter")
    return rows[in_scope][~fails.any(axis=1)].reset_index(drop=True), summary
