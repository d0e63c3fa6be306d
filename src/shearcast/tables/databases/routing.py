"""Which database each beam of a user's table belongs to."""

import numpy as np
import pandas as pd

from shearcast.tables.beam_schema import STRONGEST_ORDINARY, TENSILE_COLUMNS
from shearcast.tables.beams import UHPC_MIN_STRENGTH

SLENDER_FROM, DEEP_UP_TO = 2.4, 2.55
"""Of a/d. The ACI-DAfStb database draws the first line, and Megahed's deep beams end just under the second."""


def slenderness(rows: pd.DataFrame) -> pd.Series:
    """a/d, such that a table's 2.4 is still 2.4 after the way through a."""
    return (rows["a_mm"] / rows["d_mm"]).astype(float).round(9)


def failed_in_bending(rows: pd.DataFrame) -> pd.Series:
    """By the table's own word. A flexure-shear failure is one of shear."""
    mode = rows["failure_mode"].fillna("").astype(str).str.lower()
    return mode.str.match(r".*(flex|bend)|(f|fl|ff|m)$") & ~mode.str.match(r".*(shear|diagonal)")


def databases(rows: pd.DataFrame) -> pd.Series:
    """Where two databases would take a beam, it goes with most of its table. One that none takes is rejected there."""
    fc = rows["fc_MPa"]
    fibrous = (rows["Vf_pct"] > 0) | (rows["Vf_2_pct"] > 0)
    special = fibrous | (rows["Aps_mm2"] > 0)
    silent = rows["Vf_pct"].isna()
    special |= silent & (fc >= UHPC_MIN_STRENGTH) & rows[list(TENSILE_COLUMNS)].notna().any(axis=1)
    strong = fc > STRONGEST_ORDINARY
    # A reference beam without fibres belongs with its series; the strongest few of an RC database, with that.
    with_uhpc = (special | strong).groupby(rows["programme"]).transform("mean") > 0.5
    of_rc_table = not fibrous.any() and strong.mean() < 0.5
    uhpc = special | ((strong | (with_uhpc & (fc >= UHPC_MIN_STRENGTH))) & (not of_rc_table))

    short, long = slenderness(rows) < SLENDER_FROM, slenderness(rows) > DEEP_UP_TO
    mostly_deep = (short & ~uhpc).sum() > (long & ~uhpc).sum()
    deep = short | (~long & ((rows["rho_v_pct"] > 0) | mostly_deep))
    return pd.Series(np.select([uhpc, deep], ["uhpc", "deep"], "rc"), rows.index)
