"""Sections and their forces as the symbols that the rules use, with the tension face at the bottom."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from shearcast.core.arrays import BoolArray, FloatArray, Notes
from shearcast.core.notes import anywhere, assumed
from shearcast.members.beams import Beams
from shearcast.members.gaps import tension
from shearcast.members.gaps.estimates import elastic_modulus
from shearcast.members.gaps.residual import residual_strengths
from shearcast.members.gaps.rules import SPLIT_TO_LOCALISATION, STRAND_DIAMETER, USUAL_YIELD, WEB_YIELD
from shearcast.members.materials import STRAND_STRENGTH
from shearcast.tables.stations.columns import UNCHECKED, M, V

MEANINGS = {
    "b": ("mm", "web width"),
    "h": ("mm", "height"),
    "b_f": ("mm", "width of the compression flange"),
    "t_f": ("mm", "thickness of the compression flange"),
    "d_s": ("mm", "depth of the tension bars"),
    "d_p": ("mm", "depth of the strands"),
    "d_v": ("mm", "lever arm for shear, if given"),
    "A_s": ("mm2", "tension bars"),
    "A_s2": ("mm2", "bars at the other face"),
    "A_p": ("mm2", "strands on the tension side"),
    "f_y": ("MPa", "yield strength of the bars"),
    "f_pe": ("MPa", "effective prestress"),
    "f_po": ("MPa", "locked-in stress of the strands"),
    "f_pg": ("MPa", "locked-in stress if given, else the effective prestress"),
    "d_b": ("mm", "strand diameter"),
    "l_t0": ("mm", "transfer length, if given"),
    "x_end": ("mm", "distance from the member's end"),
    "f_c": ("MPa", "strength of the web's concrete"),
    "f_cc": ("MPa", "strength of the concrete at the compression face"),
    "E_c": ("MPa", "modulus of the concrete"),
    "a_g": ("mm", "aggregate size"),
    "A_g": ("mm2", "gross area"),
    "A_ct": ("mm2", "the web's concrete on the tension side"),
    "I_g": ("mm4", "second moment of area"),
    "S_g": ("mm3", "first moment of the area on one side of the centroid"),
    "y_t": ("mm", "centroid to the tension face"),
    "rho_v": ("", "ratio of stirrups"),
    "rho_h": ("", "ratio of horizontal web bars"),
    "f_yv": ("MPa", "yield strength of the stirrups"),
    "alpha": ("deg", "angle of the stirrups"),
    "s": ("mm", "spacing of the stirrups"),
    "legs": ("", "legs of a stirrup"),
    "slab": ("", "1 for a slab"),
    "f_tcr": ("MPa", "cracking strength"),
    "f_tloc": ("MPa", "tensile strength at localisation"),
    "eps_tloc": ("", "strain at localisation"),
    "f_sp": ("MPa", "splitting strength"),
    "f_R1": ("MPa", "residual strength at 0.5 mm"),
    "f_R3": ("MPa", "residual strength at 2.5 mm"),
    "l_f": ("mm", "fibre length"),
    "a": ("mm", "shear span, if given"),
    "l_load": ("mm", "length of the loading plate"),
    "l_support": ("mm", "length of the support"),
    "V": ("N", "design shear; near a support, that at the critical section"),
    "V_0": ("N", "shear at the station"),
    "M": ("Nmm", "moment for the strain"),
    "M_b": ("Nmm", "moment at the station"),
    "M_max": ("Nmm", "peak moment, if known"),
    "N": ("N", "axial force, positive in tension"),
    "V_p0": ("N", "lift of fully stressed harped strands"),
    "has_dead": ("", "1 if the dead load's forces are given"),
    "V_d": ("N", "shear from the unfactored dead load"),
    "M_d": ("Nmm", "moment from the unfactored dead load"),
}
NOISE = 0.001
"""A moment below this share of V h counts as none."""
SLIGHT = 0.002
"""Torsion and lateral forces count as none below this share of sqrt(f'c) b h, times b for a moment."""
Change = tuple[BoolArray, dict[str, FloatArray | float]]


@dataclass(frozen=True)
class Sections:
    beams: Beams
    symbols: dict[str, FloatArray]
    unknown: dict[str, Change]
    """What is not known in some rows, with the most hopeful values. A failure stands only if it does with them."""
    guessed: dict[str, Change]
    """What was assumed, with the least that it may well be. A pass stands only if it does with that."""
    estimated: dict[str, Notes]
    """By symbol: strengths that no test gave. No model that uses one can pass."""
    assumptions: dict[str, Notes]
    """By symbol."""
    missing: Notes


NO_MOMENT, NO_YIELD = f"{M} is not given", "fy_MPa is not given"
NO_TOP_BARS, NO_LEGS = "the moment hogs, and As_top_mm2 is not given", "the stirrups' legs are not given"
STEEL_UNKNOWN = (NO_MOMENT, NO_YIELD, NO_TOP_BARS)


def _outline(beams: Beams, hogs: BoolArray, deck: FloatArray) -> dict[str, FloatArray]:
    """A deck of another concrete counts in the gross section by its modulus."""
    has_deck = np.isfinite(deck)
    stiffness = np.where(has_deck, elastic_modulus(deck) / elastic_modulus(beams.fc), 1)
    top, bottom = (np.maximum(stiffness * beams.bf_top, beams.bw), beams.tf_top), (beams.bf_bot, beams.tf_bot)
    upper, lower = np.where(hogs, bottom, top), np.where(hogs, top, bottom)
    turned = replace(beams, bf_top=upper[0], tf_top=upper[1], bf_bot=lower[0], tf_bot=lower[1])
    y, overhang = turned.centroid, (lower[0] - beams.bw) * np.minimum(lower[1], turned.centroid)
    return {
        "b_f": np.where(hogs, beams.bf_bot, beams.bf_top),
        "t_f": upper[1],
        "f_cc": np.where(has_deck & ~hogs, deck, beams.fc),
        "A_g": turned.area,
        "A_ct": turned.area_below(beams.h / 2)
        - (has_deck & hogs) * lower[0] * np.minimum(lower[1], beams.h / 2),
        "I_g": turned.inertia,
        "y_t": y,
        "S_g": beams.bw * y**2 / 2 + overhang * (y - np.minimum(lower[1], y) / 2),
    }


def _fibres(beams: Beams, design: bool) -> tuple[dict[str, FloatArray], dict[str, Notes], dict[str, Notes]]:
    tensile, residual = tension.tensile_properties(beams), residual_strengths(beams, design)
    symbols = {
        "f_tcr": tensile.ft_cr,
        "f_tloc": tensile.ft_loc,
        "eps_tloc": tensile.eps_t_loc,
        "f_sp": np.where(np.isnan(beams.ft_split), tensile.ft_loc / SPLIT_TO_LOCALISATION, beams.ft_split),
        "f_R1": residual.fR1,
        "f_R3": residual.fR3,
        "l_f": tension.mean_fibre_length(beams),
    }
    untested = {
        "no test gives the tensile strength (ft_loc_MPa)": ~tension.has_tensile_test(beams)
        | (beams.ft_spread > 0)
    }
    estimated = {"f_tloc": untested, "f_sp": untested, "f_R3": {"no test gives fR3_MPa": np.isnan(beams.fR3)}}
    return symbols, estimated, {"f_tloc": tensile.assumptions, "f_R3": residual.assumptions}


def sections(beams: Beams, rows: pd.DataFrame, design: bool = True) -> Sections:
    """`rows` has the columns of a table of sections and of stations, and those that `members.along` adds."""

    def given(name: str, otherwise: FloatArray | float = np.nan) -> FloatArray:
        values = rows[name].to_numpy(dtype=float) if name in rows else np.full(len(rows), np.nan)
        return np.where(np.isnan(values), otherwise, values)

    def positive(name: str, otherwise: FloatArray | float = np.nan) -> FloatArray:
        return np.where(given(name) > 0, given(name), otherwise)

    shear, moment, top, h = 1000 * np.abs(given(V)), 1e6 * given(M), given("As_top_mm2"), beams.h
    moment = np.where(np.abs(moment) < NOISE * shear * h + 1, 0, moment)
    hogs = (moment < 0) | ((moment == 0) & (beams.As + beams.Aps == 0) & (top > 0))
    strands = np.where(hogs, h - positive("dp_mm", beams.d), positive("dp_mm", beams.d))
    # Strands on the compression side act as an outer force, which adds to the moment.
    counts, force = strands >= h / 2, beams.Aps * beams.fpe
    A_s, A_p, d_s = (
        np.where(hogs, np.nan_to_num(top), beams.As),
        beams.Aps * counts,
        np.where(hogs, given("d_top_mm", beams.d), beams.d),
    )
    f_y, x_end, d_b = (
        np.nan_to_num(beams.fy, nan=USUAL_YIELD),
        given("x_end_mm", np.inf),
        positive("strand_dia_mm", STRAND_DIAMETER),
    )
    outer = ~counts * force * np.minimum(x_end / (96 * d_b), 1)
    yielding = 0.9 * (A_s * f_y * d_s + 0.9 * A_p * STRAND_STRENGTH * strands)
    size = np.where(np.isnan(moment), yielding, np.abs(moment) + outer * (h / 2 - strands))
    fibres, estimated, assumptions = _fibres(beams, design)
    spacing, legs, no_yield = positive("s_mm"), positive("legs"), np.isnan(beams.fy) & (A_s > 0)
    symbols = (
        _outline(beams, hogs, given("fc_deck_MPa"))
        | fibres
        | {
            "b": beams.bw,
            "h": h,
            "d_s": d_s,
            "d_p": strands,
            "d_v": given("dv_mm", 0),
            "A_s": A_s,
            "A_p": A_p,
            "A_s2": np.where(hogs, beams.As, np.nan_to_num(top)),
            "f_y": f_y,
            "f_pe": beams.fpe,
            "f_po": beams.fpo,
            "f_pg": positive("fpo_MPa", beams.fpe),
            "d_b": d_b,
            "l_t0": given("transfer_mm", 0),
            "x_end": x_end,
            "f_c": beams.fc,
            "E_c": beams.Ec,
            "a_g": beams.ag,
            "rho_v": beams.rho_v,
            "rho_h": beams.rho_h,
            "f_yv": positive("fyv_MPa", WEB_YIELD),
            "alpha": positive("stirrup_angle_deg", 90),
            "s": spacing,
            "legs": np.nan_to_num(legs, nan=2),
            "slab": 1.0 * (rows["member_type"] == "slab").to_numpy(dtype=bool),
            "a": given("a_mm", 0),
            "l_load": beams.plates[0],
            "l_support": beams.plates[1],
            "V": shear,
            "V_0": shear,
            "M": size,
            "M_b": np.where(np.isnan(moment), 0, 1e6 * given("M_bending_kNm", size / 1e6)),
            "M_max": np.where(outer > 0, 0, 1e6 * given("M_peak_kNm", 0)),
            "N": beams.N - outer,
            "V_p0": 1000 * given("Vp_kN", 0),
            "has_dead": 1.0 * np.isfinite(given("V_dead_kN") + given("M_dead_kNm")),
            "V_d": 1000 * np.abs(given("V_dead_kN", 0)),
            "M_d": 1e6 * np.where(hogs, -1, 1) * given("M_dead_kNm", 0),
        }
    )
    unknown: dict[str, Change] = {
        NO_MOMENT: (np.isnan(moment), {"M": 0.0}),
        NO_YIELD: (no_yield, {"f_y": 700.0}),
        NO_TOP_BARS: (hogs & np.isnan(top) & (A_p == 0), {"A_s": 0.04 * beams.bw * d_s}),
        "As_top_mm2 is not given": (~hogs & np.isnan(top) & (beams.N > 0), {"A_s2": 0.04 * beams.bw * d_s}),
        NO_LEGS: (np.isnan(legs) & (beams.rho_v > 0), {"legs": 20.0}),
    }
    assumptions |= {
        name: beams.assumptions([field])
        for name, field in (
            ("h", "h"),
            ("E_c", "Ec"),
            ("a_g", "ag"),
            ("f_pe", "fpe"),
            ("f_po", "fpo"),
            ("f_yv", "fyv"),
        )
    }
    assumptions["d_s"] = {assumed("d_top_mm", "equal to d_mm"): hogs & np.isnan(given("d_top_mm"))}
    assumptions["x_end"] = {
        assumed("end_mm", "longer than the transfer length"): np.isinf(x_end) & (force > 0)
    }
    least = 0.45 * STRAND_STRENGTH
    guessed: dict[str, Change] = {
        "ag_mm": (anywhere(assumptions["a_g"], len(h)), {"a_g": 10.0}),
        "fyv_MPa": (anywhere(assumptions["f_yv"], len(h)), {"f_yv": 240.0}),
        "fpe_MPa": (anywhere(assumptions["f_pe"], len(h)), {"f_pe": least, "f_po": least, "f_pg": least}),
        "eps_t_loc": (np.isnan(beams.eps_t_loc), {"eps_tloc": 0.0025}),
        "end_mm": (
            np.isinf(x_end) & (force > 0) & np.isfinite(given("from_end_mm")),
            {"x_end": given("from_end_mm")},
        ),
    }
    slight = SLIGHT * np.sqrt(beams.fc) * beams.bw * h / 1000
    missing = {
        f"{what} is not checked": np.abs(given(name, 0))
        > slight * (beams.bw / 1000 if name.endswith("kNm") else 1)
        for name, what in UNCHECKED.items()
    }
    return Sections(beams, symbols, unknown, guessed, estimated, assumptions, missing)
