"""What carries shear in any beam, and how the shares add up. docs/hybrid.md has the same equations.

Each share is a stress over b_w d in MPa: a published formula, and fitted constants `k` that are 0 for the formula as
it was published. The formulas stand here whole, since a stored model must not change with a rulebook. Everything
uses the array API alone, so that the same code is traced into ONNX.
"""

from collections.abc import Mapping
from math import exp
from typing import NamedTuple

from shearcast.core.array_api import Array, Columns, Mask, Namespace
from shearcast.core.traceable import at_least, at_most, between, known_or, ramp
from shearcast.equations.fibre_concrete.bermudez_hung import Coefficients, shear_stress, size_factor
from shearcast.equations.parts import flexure
from shearcast.learn.hybrid.form import Form

Fitted = Mapping[str, float]


class Stresses(NamedTuple):
    concrete: Array
    stirrups: Array
    prestress: Array
    fibres: Array
    crushing: Array
    section: Array
    """The first four together, within the limit for crushing."""
    strut: Array
    ordinary: Array
    """The section's strength, or as much of the strut's as counts."""
    uhpc: Array
    uhpc_share: Array
    """From 0 for ordinary concrete to 1 for UHPC."""
    weight: Array
    """Of `uhpc` in its geometric mean with `ordinary`."""
    value: Array
    unlucky: Array
    lucky: Array
    """The value if the shear crack cuts the strut, and if it does not. They differ only where either can happen."""
    web_cracks: Mask
    """Where the web's cracking limits what the prestress adds."""


def steel_ratio(c: Columns) -> Array:
    return (c["As_mm2"] + c["Aps_mm2"]) / (c["bw_mm"] * c["d_mm"])


def span(c: Columns) -> Array:
    return c["a_mm"] / c["d_mm"]


def ties(c: Columns) -> Array:
    """The stirrups' ratio times their strength."""
    return c["rho_v_pct"] / 100 * c["fyv_MPa"]


def _uhpc_share(xp: Namespace, c: Columns, form: Form) -> Array:
    fc = c["fc_MPa"]
    fibrous = at_least(xp, ramp(xp, c["ft_loc_MPa"], *form.uhpc_tension), ramp(xp, fc, *form.plain_uhpc))
    return ramp(xp, fc, *form.uhpc_strength) * fibrous


def _precompression(xp: Namespace, c: Columns) -> Array:
    """As if flanges doubled the web's area, so that a wider one never weakens the beam; within Eurocode's 0.2 f'c."""
    return at_most(xp, c["Aps_mm2"] * c["fpe_MPa"] / (2 * c["bw_mm"] * c["d_mm"]), 0.2 * c["fc_MPa"])


def _concrete(xp: Namespace, c: Columns, k: Fitted) -> Array:
    """EN 1992-1-1:2023, eq. 8.27, with the mechanical shear span of the section d from the load."""
    fc, depth = c["fc_MPa"], c["d_mm"] * xp.sqrt(between(xp, span(c) - 1, 1.0, 4.0) / 4)
    roughness = at_most(xp, 16 + c["ag_mm"] * at_most(xp, 60 / fc, 1.0) ** 2, 40.0)
    return exp(k["concrete"]) * 0.9 * 0.66 * (100 * steel_ratio(c) * fc * roughness / depth) ** (1 / 3)


def _stirrups(xp: Namespace, c: Columns, k: Fitted) -> Array:
    """A truss at 45 degrees. Below Eurocode's minimum, stirrups count only in proportion to it."""
    return exp(k["stirrups"]) * ties(c) * at_most(xp, ties(c) / (0.08 * xp.sqrt(c["fc_MPa"])), 1.0)


def _prestress(xp: Namespace, c: Columns, cracked: Array) -> tuple[Array, Mask]:
    """The shear that takes the precompression off a rectangle's soffit, but no more than lets the web crack.

    `cracked` is what the concrete and the fibres carry without it. No test checks this, so the web cracks early.
    """
    arm = at_least(xp, c["d_mm"] - c["h_mm"] / 3, 0.0)
    decompression = c["Aps_mm2"] * c["fpe_MPa"] * arm / c["a_mm"] / (c["bw_mm"] * c["d_mm"])
    cracking = 0.33 * xp.sqrt(c["fc_MPa"])
    most = at_least(xp, 0.8 * xp.sqrt(cracking * (cracking + _precompression(xp, c))) - cracked, 0.0)
    return at_most(xp, decompression, most), decompression > most


def _strut(xp: Namespace, c: Columns, k: Fitted) -> Array:
    """Niwa's (1983) equation for deep beams, from memory. Tests tilt it, and add the web's steel."""
    fc, d = c["fc_MPa"], c["d_mm"]
    plates = 1 + 3.33 * at_most(xp, (c["plate_mm"] + c["plate_support_mm"]) / (2 * d), 0.8)
    slope = 1 + span(c) ** 2
    niwa = 0.244 * fc ** (2 / 3) * (1 + xp.sqrt(100 * steel_ratio(c))) * plates / slope
    tilts = {
        "strut_strength": xp.log(fc / 35),
        "strut_size": xp.log(d / 300),
        "strut_span": xp.log(slope / 2),
        "strut_plates": xp.log(plates / 2),
        "strut_stirrups": xp.log(1 + ties(c)) * at_most(xp, span(c), 2.5) / 2,
        "strut_web_bars": xp.log(1 + c["rho_h_pct"] / 100 * c["fyh_MPa"] / 2),
    }
    return niwa * xp.exp(k["strut"] + sum(k[name] * tilt for name, tilt in tilts.items()))


def _fibres(xp: Namespace, c: Columns, k: Fitted, others: Array) -> Array:
    """Eurocode's Annex L: the stress across the crack, less what the `others` lose as the crack opens.

    The stress ends with the annex's strongest class. The loss is limited so that more fibres never give less.
    """
    level, bridging = exp(k["fibres"]), at_most(xp, c["bridging_MPa"], 3.5)
    return level * bridging - between(xp, 0.5 * bridging - 0.2, 0.0, 0.6) * at_most(xp, others, 2 * level)


def _uhpc(xp: Namespace, c: Columns, k: Fitted, stirrups: Array, form: Form) -> Array:
    """The geometric mean of Bermudez and Hung's equation and ACI 544's, and the stirrups. Neither knows prestress."""
    shear_span = at_least(xp, span(c), 1.0)
    flange = 1 + at_most(xp, c["top_overhang_mm"], 4 * c["tf_top_mm"]) / c["bw_mm"]
    bermudez_hung = shear_stress(
        c["fc_MPa"],
        c["vb_MPa"],
        shear_span,
        flange,
        steel_ratio(c),
        size_factor(c["d_mm"]) ** (1 + k["uhpc_size"]),
        Coefficients(*form.bermudez_hung),
        xp,
    )
    # With few fibres or none, the matrix sets the splitting strength.
    splitting = at_least(xp, c["ft_loc_MPa"] / form.rules.from_split, 0.56 * xp.sqrt(c["fc_MPa"]))
    aci544 = 2 / 3 * splitting / shear_span**0.25
    prestressed = 1 - xp.exp(-_precompression(xp, c) / 8)
    level = xp.exp(k["uhpc"] + k["uhpc_prestress"] * prestressed)
    return level * (xp.sqrt(bermudez_hung * aci544) + stirrups)


def stresses(xp: Namespace, c: Columns, k: Fitted, form: Form) -> Stresses:
    """`c` has complete inputs. The value is the stress at a shear failure."""
    concrete, stirrups, strut = _concrete(xp, c, k), _stirrups(xp, c, k), _strut(xp, c, k)
    fibres = _fibres(xp, c, k, concrete + stirrups)
    prestress, web_cracks = _prestress(xp, c, concrete + fibres)
    crushing = 0.3 * c["fc_MPa"] * at_most(xp, 40 / c["fc_MPa"], 1.0) ** (1 / 3)
    section = at_most(xp, concrete + stirrups + prestress + fibres, crushing)

    slender = form.slender[1] + (form.slender[0] - form.slender[1]) * xp.exp(-ties(c))
    ordinary = between(xp, strut, section, section * at_least(xp, slender / span(c), 1.0) ** form.arching)
    cut = ordinary * (section / ordinary) ** ramp(xp, span(c), *form.valley)
    spared = ordinary * at_least(xp, strut / ordinary, 1.0) ** (1 - ramp(xp, span(c), *form.slender))

    uhpc, share = at_most(xp, _uhpc(xp, c, k, stirrups, form), crushing), _uhpc_share(xp, c, form)
    value, unlucky, lucky = (v * at_least(xp, uhpc / v, 1.0) ** share for v in (ordinary, cut, spared))
    return Stresses(
        *(concrete, stirrups, prestress, fibres, crushing, section, strut, ordinary, uhpc),
        uhpc_share=share,
        weight=xp.where(uhpc > ordinary, share, 0.0),
        value=value,
        unlucky=unlucky,
        lucky=lucky,
        web_cracks=web_cracks,
    )


def bending_shear(xp: Namespace, c: Columns, uhpc_share: Array, form: Form) -> Array:
    """The shear, in kN, at which the section beside the load fails in bending; with usual bars if f_y is unknown."""
    bridging = c["bridging_MPa"]
    section = {
        **c,
        "bf_top_mm": c["bw_mm"] + c["top_overhang_mm"],
        "fy_MPa": known_or(xp, c["fy_MPa"], form.rules.bar_yield),
        "ft_loc_MPa": bridging + uhpc_share * (c["ft_loc_MPa"] - bridging),
    }
    web_bars = 0.3 * c["rho_h_pct"] / 100 * c["fyh_MPa"] * c["bw_mm"] * c["d_mm"] ** 2
    moment = flexure.bending(xp, section, form.strand_yield) + web_bars
    return form.hardening * moment / (c["a_mm"] - at_most(xp, c["plate_mm"], c["a_mm"]) / 4) / 1000
