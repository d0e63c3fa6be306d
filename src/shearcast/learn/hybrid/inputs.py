"""From a beam table's own columns, with NaN for unknown, to complete inputs and the doubt that each gap leaves.

Everything here uses the array API alone, so that the same code is traced into ONNX.
"""

import math
from typing import Any

from shearcast.equations.parts.fibres import PVA_BOND, STEEL_BOND, composite_strength
from shearcast.equations.parts.residual import LATER_OVER_FIRST, from_fibres
from shearcast.equations.parts.tensile import LOCALISATION_STRAIN, SPLIT_TO_LOCALISATION
from shearcast.tables.beams import elastic_modulus
from shearcast.tables.fibres import (
    ASPECT_RATIO,
    BOND_FACTORS,
    FIBRE_COLUMNS,
    FIBRE_LENGTH,
    FIBRE_TYPES,
    POLYMER_FIBRES,
)
from shearcast.tables.guesses import SPREADS
from shearcast.tables.steel import PRESTRESS, WEB_YIELD
from shearcast.traceable import Columns, at_least, at_most, known_or, ramp

NAMES = (
    *("bw_mm", "h_mm", "d_mm", "a_mm", "bf_top_mm", "tf_top_mm", "bf_bot_mm", "tf_bot_mm"),
    *("plate_mm", "plate_support_mm", "As_mm2", "fy_MPa", "Aps_mm2", "fpe_MPa"),
    *("rho_v_pct", "fyv_MPa", "rho_h_pct", "fyh_MPa", "fc_MPa", "Ec_MPa", "ag_mm"),
    *(name for fibre in FIBRE_COLUMNS for name in fibre),
    *("ft_cr_MPa", "ft_loc_MPa", "eps_t_loc", "ft_direct_MPa", "ft_flexural_MPa", "ft_split_MPa"),
    *("fR1_MPa", "fR3_MPa"),
)
"""The columns that the model reads. A fibre type is its position in `FIBRE_TYPES`."""
ASSUMED = "assumed_{}"
"""A further input for each column: 1 where the table's cell is a guess."""
FULL_DOSE_PCT, PULL_OUT_SHARE = 2.0, 0.12
"""The usual UHPC's steel fibres, and Bermudez and Hung's v_b over that concrete's tensile strength."""
FROM_OTHER_TEST, FROM_FIBRES = 0.15, 0.3
"""The deviation of the logarithm of a tensile strength that is estimated in these ways."""


MOVES = {
    "tension": ("ft_loc_MPa", "ft_cr_MPa", "vb_MPa", "bridging_MPa"),
    "plate_mm": ("plate_mm", "plate_support_mm"),
    "bf_top_mm": ("top_overhang_mm",),
}
"""The complete inputs that move with a doubt, where they are others than its own column."""
MARKED = (*SPREADS, "ft_loc_MPa", "fR3_MPa")


class _Given(dict[str, Any]):
    """A column that is absent is unknown."""

    def __missing__(self, name: str) -> Any:
        return self["d_mm"] * float("nan")


def _fibres(xp: Any, x: Columns) -> dict[str, Any]:
    """Sums over both fibres: volumes in percent, and V_f l_f/d_f weighted by bond."""
    sums: dict[str, Any] = dict.fromkeys(("steel", "polymer", "bonded", "vb", "length"), 0.0)
    for kind, volume, length, diameter in FIBRE_COLUMNS:
        amount = known_or(xp, x[volume], 0.0)
        lf = xp.where(x[length] > 0, x[length], FIBRE_LENGTH)
        index = amount / 100 * xp.where(x[diameter] > 0, lf / at_least(xp, x[diameter], 1e-9), ASPECT_RATIO)
        bond, polymer = 0 * amount + BOND_FACTORS["straight"], 0 * amount
        for name, factor in BOND_FACTORS.items():
            is_it = x[kind] == FIBRE_TYPES.index(name)
            bond = xp.where(is_it, factor, bond)
            polymer = xp.where(is_it, 1.0, polymer) if name in POLYMER_FIBRES else polymer
        parts = {
            "steel": amount * (1 - polymer),
            "polymer": amount * polymer,
            "bonded": index * bond * (1 - polymer),
            "vb": 0.41 * index * bond * (STEEL_BOND + (PVA_BOND - STEEL_BOND) * polymer),
            "length": amount * lf,
        }
        sums = {name: sums[name] + parts[name] for name in sums}
    return sums


def _tension(xp: Any, x: Columns) -> tuple[dict[str, Any], Any]:
    """What crosses a crack, in UHPC and in ordinary concrete; and the deviation of its logarithm."""
    fibres, fc = _fibres(xp, x), x["fc_MPa"]
    volume = fibres["steel"] + fibres["polymer"]
    said_plain = ((x["Vf_pct"] == 0) | (x["fibre_type"] == 0)) & (volume == 0)
    # Plain concrete has a tensile strength too, so without word of fibres only a strong concrete's test counts.
    likely = xp.where(volume > 0, 1.0, ramp(xp, fc, 70.0, 130.0))
    peak = known_or(xp, 0.7125 * x["ft_flexural_MPa"], SPLIT_TO_LOCALISATION * x["ft_split_MPa"])
    peak = likely * known_or(xp, 0.95 * x["ft_direct_MPa"], peak)
    residual = known_or(xp, x["fR3_MPa"], LATER_OVER_FIRST * x["fR1_MPa"]) / 3
    tested = known_or(xp, x["ft_loc_MPa"], known_or(xp, residual, peak))

    dose = at_most(xp, (fibres["steel"] + fibres["polymer"] / 2) / FULL_DOSE_PCT, 1.0)
    rule = composite_strength(fibres["bonded"] / BOND_FACTORS["straight"], fibres["polymer"])
    ft = xp.where(said_plain, 0.0, known_or(xp, tested, at_most(xp, 0.077 * fc * dose, 0.95 * rule)))
    estimate = from_fibres(fibres["bonded"] / BOND_FACTORS["hooked"])[1] / 3
    bridging = xp.where(said_plain, 0.0, known_or(xp, x["ft_loc_MPa"], known_or(xp, residual, estimate)))

    measured = ~xp.isnan(x["ft_loc_MPa"]) | ~xp.isnan(x["fR3_MPa"]) | ~xp.isnan(x["ft_direct_MPa"])
    guessed = (x[ASSUMED.format("ft_loc_MPa")] > 0) | (x[ASSUMED.format("fR3_MPa")] > 0)
    spread = xp.where(measured, known_or(xp, x["ft_spread"], 0.0), FROM_OTHER_TEST)
    unknown = xp.where(
        x[ASSUMED.format("Vf_pct")] > 0,
        math.hypot(FROM_FIBRES, 0.75 * SPREADS["Vf_pct"]) + 0 * fc,
        FROM_FIBRES,
    )
    spread = xp.where(xp.isnan(tested) | guessed, unknown, spread)
    # The prepared inputs of `model.onnx` give a length without a dose; in a table, that describes no fibre.
    length = FIBRE_LENGTH if "Vf_pct" in x else xp.where(x["lf_mm"] > 0, x["lf_mm"], FIBRE_LENGTH)
    return {
        "ft_loc_MPa": ft,
        "ft_cr_MPa": known_or(xp, x["ft_cr_MPa"], ft),
        "eps_t_loc": known_or(xp, x["eps_t_loc"], LOCALISATION_STRAIN),
        "lf_mm": xp.where(volume > 0, fibres["length"] / at_least(xp, volume, 1e-9), length),
        "vb_MPa": xp.where(xp.isnan(tested), fibres["vb"], PULL_OUT_SHARE * ft),
        "bridging_MPa": bridging,
    }, xp.where(ft > 0, spread, 0.0)


def completed(xp: Any, given: Columns) -> tuple[dict[str, Any], dict[str, Any]]:
    """The inputs with every gap filled but that of `fy_MPa`; and for each doubt, its deviation in each beam."""
    x = _Given(given)

    def positive(name: str, usual: Any) -> Any:
        return xp.where(x[name] > 0, x[name], usual)

    c = {name: x[name] for name in ("bw_mm", "d_mm", "a_mm", "fc_MPa")}
    for name in ("tf_top_mm", "tf_bot_mm", "As_mm2", "Aps_mm2", "rho_v_pct", "rho_h_pct"):
        c[name] = positive(name, 0.0)
    c["h_mm"] = positive("h_mm", at_least(xp, c["d_mm"] / 0.9, c["tf_top_mm"] + c["tf_bot_mm"]))
    c["plate_mm"] = positive("plate_mm", at_most(xp, c["h_mm"] / 3, c["a_mm"] / 2))
    tension, spread = _tension(xp, x)
    c |= tension | {
        "top_overhang_mm": at_least(xp, positive("bf_top_mm", 0.0) - c["bw_mm"], 0.0),
        "bf_bot_mm": at_least(xp, positive("bf_bot_mm", 0.0), c["bw_mm"]),
        "plate_support_mm": positive("plate_support_mm", c["plate_mm"]),
        "fy_MPa": positive("fy_MPa", float("nan")),
        "fpe_MPa": xp.where(c["Aps_mm2"] > 0, known_or(xp, x["fpe_MPa"], PRESTRESS), 0.0),
        "fyv_MPa": positive("fyv_MPa", WEB_YIELD),
        "fyh_MPa": positive("fyh_MPa", WEB_YIELD),
        "Ec_MPa": positive("Ec_MPa", elastic_modulus(c["fc_MPa"])),
        "ag_mm": known_or(xp, x["ag_mm"], 19.0),
    }
    gaps = {
        "eps_t_loc": xp.isnan(x["eps_t_loc"]),
        "ag_mm": xp.isnan(x["ag_mm"]),
        "plate_mm": ~(x["plate_mm"] > 0),
        "fpe_MPa": xp.isnan(x["fpe_MPa"]),
        "fyv_MPa": ~(x["fyv_MPa"] > 0),
    }
    matters = {"eps_t_loc": c["ft_loc_MPa"], "fpe_MPa": c["Aps_mm2"], "fyv_MPa": c["rho_v_pct"]}
    spreads = {"tension": spread}
    for name, size in SPREADS.items():
        if name in gaps or (ASSUMED.format(name) in given and name != "Vf_pct"):
            rows = x[ASSUMED.format(name)] > 0
            rows = (rows | gaps[name] if name in gaps else rows) & (matters.get(name, c["d_mm"]) > 0)
            spreads[name] = xp.where(rows, size + 0 * c["d_mm"], 0.0)
    return c, spreads


def lowered(xp: Any, c: Columns, name: str, spread: Any) -> dict[str, Any]:
    """The complete inputs, with one that is in doubt a deviation lower."""
    factor = xp.exp(-spread)
    return {**c, **{each: factor * c[each] for each in MOVES.get(name, (name,))}}
