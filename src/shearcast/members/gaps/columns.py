"""From a beam table's own columns, with NaN for unknown, to complete inputs and the doubt that each gap leaves.

Everything here uses the array API alone, so that the same code is traced into ONNX.
"""

import math

from shearcast.core.array_api import Array, Columns, Namespace, Operand
from shearcast.core.traceable import at_least, known_or, ramp
from shearcast.members.fibres import FIBRE_COLUMNS, FIBRE_TYPES, POLYMER_FIBRES
from shearcast.members.gaps import estimates
from shearcast.members.gaps.rules import RULES, SPREADS, Rules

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


MOVES = {
    "tension": ("ft_loc_MPa", "ft_cr_MPa", "vb_MPa", "bridging_MPa"),
    "plate_mm": ("plate_mm", "plate_support_mm"),
    "bf_top_mm": ("top_overhang_mm",),
}
"""The complete inputs that move with a doubt, where they are others than its own column."""
MARKED = (*SPREADS, "ft_loc_MPa", "fR3_MPa")


class _Given(dict[str, Array]):
    """A column that is absent is unknown."""

    def __missing__(self, name: str) -> Array:
        return self["d_mm"] * float("nan")


def _fibres(xp: Namespace, x: Columns, rules: Rules) -> dict[str, Array]:
    """Sums over both fibres: volumes in percent, and V_f l_f/d_f weighted by bond."""
    sums: dict[str, Array] = dict.fromkeys(("steel", "polymer", "bonded", "vb", "length"), 0 * x["d_mm"])
    steel_bond, polymer_bond = rules.bond_stresses
    for kind, volume, length, diameter in FIBRE_COLUMNS:
        amount = known_or(xp, x[volume], 0.0)
        lf = xp.where(x[length] > 0, x[length], rules.fibre_length)
        index = (
            amount / 100 * xp.where(x[diameter] > 0, lf / at_least(xp, x[diameter], 1e-9), rules.aspect_ratio)
        )
        bond, polymer = 0 * amount + rules.bond["straight"], 0 * amount
        for name, factor in rules.bond.items():
            is_it = x[kind] == FIBRE_TYPES.index(name)
            bond = xp.where(is_it, factor, bond)
            polymer = xp.where(is_it, 1.0, polymer) if name in POLYMER_FIBRES else polymer
        parts = {
            "steel": amount * (1 - polymer),
            "polymer": amount * polymer,
            "bonded": index * bond * (1 - polymer),
            "vb": 0.41 * index * bond * (steel_bond + (polymer_bond - steel_bond) * polymer),
            "length": amount * lf,
        }
        sums = {name: sums[name] + parts[name] for name in sums}
    return sums


def _tension(xp: Namespace, x: Columns, rules: Rules) -> tuple[dict[str, Array], Array]:
    """What crosses a crack, in UHPC and in ordinary concrete; and the deviation of its logarithm."""
    fibres, fc = _fibres(xp, x, rules), x["fc_MPa"]
    volume = fibres["steel"] + fibres["polymer"]
    said_plain = ((x["Vf_pct"] == 0) | (x["fibre_type"] == 0)) & (volume == 0)
    dose = estimates.dose(fibres["steel"] / 100, fibres["polymer"] / 100, rules)
    bridged = xp.where(x["ft_by_fc"] > 0, 1.0, estimates.peak_share(xp, dose))
    # Plain concrete has a tensile strength too, so without word of fibres only a strong concrete's test counts.
    likely = xp.where(volume > 0, bridged, ramp(xp, fc, *rules.fibres_likely))
    tests = x["ft_direct_MPa"], x["ft_flexural_MPa"], x["ft_split_MPa"]
    direct, flexural, split = estimates.by_peak_tests(*tests, rules).values()
    peak = likely * known_or(xp, direct, known_or(xp, flexural, split))
    residual = known_or(xp, x["fR3_MPa"], rules.later_over_first * x["fR1_MPa"]) / 3
    tested = known_or(xp, x["ft_loc_MPa"], known_or(xp, residual, peak))

    rule = estimates.composite_strength(fibres["bonded"] / rules.bond["straight"], fibres["polymer"], rules)
    untested = estimates.untested_strength(xp, fc, dose, rule, rules)
    ft = xp.where(said_plain, 0.0, known_or(xp, tested, untested))
    estimate = estimates.from_fibres(fibres["bonded"] / rules.bond["hooked"], rules)[1] / 3
    bridging = xp.where(said_plain, 0.0, known_or(xp, x["ft_loc_MPa"], known_or(xp, residual, estimate)))

    measured = ~xp.isnan(x["ft_loc_MPa"]) | ~xp.isnan(x["fR3_MPa"]) | ~xp.isnan(x["ft_direct_MPa"])
    guessed = (x[ASSUMED.format("ft_loc_MPa")] > 0) | (x[ASSUMED.format("fR3_MPa")] > 0)
    by_bending = ~xp.isnan(x["ft_flexural_MPa"]) & xp.isnan(residual)
    converted = xp.where(by_bending, rules.spread_by_bending + 0 * fc, rules.spread_by_other_test)
    spread = xp.where(measured, known_or(xp, x["ft_spread"], 0.0), converted)
    unknown = xp.where(
        x[ASSUMED.format("Vf_pct")] > 0,
        math.hypot(rules.spread_by_fibres, 0.75 * rules.spreads["Vf_pct"]) + 0 * fc,
        rules.spread_by_fibres,
    )
    spread = xp.where(xp.isnan(tested) | guessed, unknown, spread)
    # The prepared inputs of `model.onnx` give a length without a dose; in a table, that describes no fibre.
    length = rules.fibre_length if "Vf_pct" in x else xp.where(x["lf_mm"] > 0, x["lf_mm"], rules.fibre_length)
    return {
        "ft_loc_MPa": ft,
        "ft_cr_MPa": known_or(xp, x["ft_cr_MPa"], ft),
        "eps_t_loc": known_or(xp, x["eps_t_loc"], rules.localisation_strain),
        "lf_mm": xp.where(volume > 0, fibres["length"] / at_least(xp, volume, 1e-9), length),
        "vb_MPa": xp.where(xp.isnan(tested), fibres["vb"], rules.pull_out_share * ft),
        "bridging_MPa": bridging,
    }, xp.where(ft > 0, spread, 0.0)


def completed(
    xp: Namespace, given: Columns, rules: Rules = RULES
) -> tuple[dict[str, Array], dict[str, Array]]:
    """The inputs with every gap filled but that of `fy_MPa`; and for each doubt, its deviation in each beam."""
    x = _Given(given)

    def positive(name: str, usual: Operand) -> Array:
        return xp.where(x[name] > 0, x[name], usual)

    c = {name: x[name] for name in ("bw_mm", "d_mm", "a_mm", "fc_MPa")}
    for name in ("tf_top_mm", "tf_bot_mm", "As_mm2", "Aps_mm2", "rho_v_pct", "rho_h_pct"):
        c[name] = positive(name, 0.0)
    c["h_mm"] = positive(
        "h_mm", at_least(xp, estimates.usual_height(c["d_mm"], rules), c["tf_top_mm"] + c["tf_bot_mm"])
    )
    c["plate_mm"] = positive("plate_mm", estimates.usual_plate(c["h_mm"], c["a_mm"], xp, rules))
    tension, spread = _tension(xp, x, rules)
    c |= tension | {
        "top_overhang_mm": at_least(xp, positive("bf_top_mm", 0.0) - c["bw_mm"], 0.0),
        "bf_bot_mm": at_least(xp, positive("bf_bot_mm", 0.0), c["bw_mm"]),
        "plate_support_mm": positive("plate_support_mm", c["plate_mm"]),
        "fy_MPa": positive("fy_MPa", float("nan")),
        "fpe_MPa": xp.where(c["Aps_mm2"] > 0, known_or(xp, x["fpe_MPa"], rules.prestress), 0.0),
        "fyv_MPa": positive("fyv_MPa", rules.web_yield),
        "fyh_MPa": positive("fyh_MPa", rules.web_yield),
        "Ec_MPa": positive("Ec_MPa", estimates.elastic_modulus(c["fc_MPa"], rules)),
        "ag_mm": known_or(xp, x["ag_mm"], rules.aggregate),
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
    for name, size in rules.spreads.items():
        if name in gaps or (ASSUMED.format(name) in given and name != "Vf_pct"):
            rows = x[ASSUMED.format(name)] > 0
            rows = (rows | gaps[name] if name in gaps else rows) & (matters.get(name, c["d_mm"]) > 0)
            spreads[name] = xp.where(rows, size + 0 * c["d_mm"], 0.0)
    return c, spreads


def lowered(xp: Namespace, c: Columns, name: str, spread: Array) -> dict[str, Array]:
    """The complete inputs, with one that is in doubt a deviation lower."""
    factor = xp.exp(-spread)
    return {**c, **{each: factor * c[each] for each in MOVES.get(name, (name,))}}
