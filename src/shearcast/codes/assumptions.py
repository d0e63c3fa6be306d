"""What was assumed of each symbol, for the sections whose table is silent on it."""

import numpy as np

from shearcast.codes.symbols import Symbols
from shearcast.core.arrays import Notes
from shearcast.core.notes import assumed, merge, on_column, only
from shearcast.members.gaps.cells import PLATE
from shearcast.members.gaps.rules import SPLIT_TO_LOCALISATION, USUAL_YIELD
from shearcast.members.gaps.tension import localisation_strength

FIELDS = {"h": "h", "E_c": "Ec", "a_g": "ag", "f_pe": "fpe", "f_po": "fpo", "f_yv": "fyv"}


def assumptions(symbols: Symbols, name: str) -> Notes:
    beams = symbols.beams
    match name:
        case "f_tcr" | "eps_tloc":
            return on_column(symbols.tensile.assumptions, "ft_cr_MPa" if name == "f_tcr" else "eps_t_loc")
        case "f_tloc" | "f_est":
            return merge(beams.assumptions(["tensile"]), localisation_strength(beams)[1])
        case "f_sp":
            converted = assumed("ft_split_MPa", f"ft_loc/{SPLIT_TO_LOCALISATION}")
            is_converted = np.isnan(beams.ft_split)
            return only(assumptions(symbols, "f_tloc"), is_converted) | {converted: is_converted}
        case "f_R1":
            return on_column(symbols.residual.assumptions, "fR1_MPa")
        case "f_R3":
            unused = assumptions(symbols, "f_R1")
            return {text: rows for text, rows in symbols.residual.assumptions.items() if text not in unused}
        case "f_y":
            return {assumed("fy_MPa", USUAL_YIELD): np.isnan(beams.fy) & (beams.As > 0)}
        case "l_load":
            return {PLATE: np.isnan(beams.plate)}
        case "d_s":
            return {assumed("d_top_mm", "equal to d_mm"): symbols.hogs & np.isnan(symbols.section.d_top)}
        case "x_end":
            long_end = assumed("end_mm", "longer than the transfer length")
            return {long_end: np.isnan(beams.end) & (beams.fpe > 0)} | beams.assumptions(["strand_dia"])
    return beams.assumptions([FIELDS[name]]) if name in FIELDS else {}
