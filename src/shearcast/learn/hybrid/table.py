"""Beams as the recommended model reads them: the table's own columns, with NaN for what was not given."""

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from shearcast.core.notes import anywhere, on_column
from shearcast.members.beams import Beams
from shearcast.members.fibres import FIBRE_COLUMNS
from shearcast.members.gaps.cells import GUESSED
from shearcast.members.gaps.columns import ASSUMED, MARKED

LENGTHS = ("bw", "d", "a", "bf_top", "tf_top", "bf_bot", "tf_bot", "plate", "plate_support")
STRESSES = ("fy", "fc", "ft_cr", "ft_loc", "ft_direct", "ft_flexural", "ft_split", "fR1", "fR3")
FILLED = {"h": "mm", "ag": "mm", "fpe": "MPa", "fyv": "MPa", "fyh": "MPa", "Ec": "MPa"}


def own_columns(beams: Beams) -> dict[str, NDArray[np.floating]]:
    x: dict[str, NDArray[np.floating]] = {f"{name}_mm": getattr(beams, name) for name in LENGTHS}
    x |= {f"{name}_MPa": getattr(beams, name) for name in STRESSES}
    for name, unit in FILLED.items():
        gaps = anywhere(beams.assumptions([name]), len(beams))
        x[f"{name}_{unit}"] = np.where(gaps, np.nan, getattr(beams, name))
    for (kind, volume, length, diameter), fibre in zip(FIBRE_COLUMNS, beams.fibres, strict=True):
        silent = np.where((fibre.volume > 0) | beams.said_plain, 1.0, np.nan)
        x |= {kind: silent * fibre.kind, volume: silent * 100 * fibre.volume}
        for name, size in ((length, fibre.length), (diameter, fibre.diameter)):
            gaps = anywhere(on_column(beams.assumptions(["fibres"]), name), len(beams))
            x[name] = np.where(gaps, np.nan, silent * size)
    marked = beams.assumptions([GUESSED])
    return x | {
        "As_mm2": beams.As,
        "Aps_mm2": beams.Aps,
        "rho_v_pct": 100 * beams.rho_v,
        "rho_h_pct": 100 * beams.rho_h,
        "eps_t_loc": beams.eps_t_loc,
        "ft_spread": beams.ft_spread,
        **{ASSUMED.format(name): marked[name] + 0.0 for name in MARKED if name in marked},
    }


def own_table(beams: Beams) -> pd.DataFrame:
    return pd.DataFrame(own_columns(beams), copy=False)
