"""What carries shear in any beam, and how the shares add up.

Each share is a stress over b_w d: a published formula, times a correction whose logarithm is linear in a few terms.
Everything here uses the array API alone, so that the same code is traced into ONNX.
"""

from collections.abc import Mapping
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from shearcast.equations.codes.aci544 import concrete_stress as aci544_stress
from shearcast.equations.codes.ec2_2023 import concrete_stress, roughness
from shearcast.equations.fibre_concrete.bermudez_hung import shear_stress, size_factor
from shearcast.equations.parts import flexure
from shearcast.equations.parts.struts import LEVER_ARM
from shearcast.equations.parts.tensile import SPLIT_TO_LOCALISATION
from shearcast.learn.hybrid.surrogate import LEAST_TENSION, Surrogate
from shearcast.traceable import Columns, at_least, at_most, between, in_chunks, on_rows, ramp

TRUSS = 1.3
"""The stirrups' share over rho_v f_yv: z = 0.9 d and struts at 35 degrees."""
FIBRE_GAIN = 0.65
"""What Annex L of Eurocode 2 gains by 1 MPa across the crack, once it has reduced the concrete's share."""
SLENDER, ARCH_POWER = (2.5, 3.2), 3.0
"""From this a/d on, without and with stirrups, the shear crack cuts the strut. Short of it, the strut adds no more
than that power of the ratio allows, which keeps the strength continuous."""
VALLEY = (1.5, 2.0)
"""Over these a/d it becomes a matter of chance whether the strut survives the crack."""
SURVIVAL = (4.0, 2.5)
"""From the first a/d down to the second, the interval's upper end comes to include the whole strut."""
MOST_TIES = 8.0
"""In MPa: web steel beyond this ratio times strength adds nothing to a strut."""
BRITTLE = (45.0, 60.0)
"""In MPa: over these f'c cracks come to run through the aggregate, and tests scatter more."""
UHPC_STRENGTH, UHPC_TENSION = (55.0, 115.0), (1.0, 4.0)
"""In MPa: over these f'c and f_t,loc a fibre concrete passes from ordinary to UHPC."""
PLAIN_UHPC = (130.0, 250.0)
"""In MPa: over these f'c so does a concrete without fibres, which Eurocode no longer covers."""
SIMULATED_SPANS, SIMULATED_PLATES = (1.0, 4.5), (0.15, 0.65)
"""Of a/d and plate/h. The surrogate sees no beam beyond them."""
STRONG_BARS = 1400.0
"""The f_y, in MPa, at which the surrogate is asked, so that it answers for shear and not for bending."""
HARDENING, SHORT_HARDENING = 1.1, 1.4
"""A bending failure's load over the load at yield: in slender beams, and up to a/d = 2. Deep beams that failed
in shear show that they reach the second."""


class Share(NamedTuple):
    base: Any
    """In MPa."""
    terms: Mapping[str, Any]
    """By the name of the constant that multiplies each."""


class Mechanics(NamedTuple):
    shares: Mapping[str, Share]
    prestress: Any
    """In MPa: what it adds to ordinary concrete."""
    web_cracks: Any
    """Where the web's cracking limits that."""
    uhpc: Any
    """From 0 for ordinary concrete to 1 for UHPC."""
    brittle: Any
    """From 0 to 1 over `BRITTLE`."""
    span: Any
    """a/d."""
    arching: Any
    """The most by which the strut can multiply the sectional strength."""


class Combined(NamedTuple):
    stress: Any
    """In MPa."""
    elasticities: Mapping[str, Any]
    """For each share, the change of the stress's logarithm with the share's: its part in the strength."""
    limits: Mapping[str, Any]
    """For each cap, where it binds."""
    scatters: Mapping[str, Any]
    """How much of each kind of scatter the beam has."""
    lucky: Any
    """In MPa: what ordinary concrete carries if its strut survives the crack after all."""
    stresses: Mapping[str, Any]
    """In MPa: each share, and the sums on the way to `stress`."""


def steel_ratio(c: Columns) -> Any:
    return (c["As_mm2"] + c["Aps_mm2"]) / (c["bw_mm"] * c["d_mm"])


def _ties(c: Columns) -> Any:
    return c["rho_v_pct"] / 100 * c["fyv_MPa"]


def _with_flange(c: Columns) -> dict[str, Any]:
    return {**c, "bf_top_mm": c["bw_mm"] + c["top_overhang_mm"]}


def section(c: Columns) -> tuple[Any, Any, Any]:
    """Area, height of the centroid, and second moment."""
    bw, h, top, bottom = c["bw_mm"], c["h_mm"], c["tf_top_mm"], c["tf_bot_mm"]
    parts = (
        (bw * h, h, h / 2),
        ((c["bf_bot_mm"] - bw) * bottom, bottom, bottom / 2),
        (c["top_overhang_mm"] * top, top, h - top / 2),
    )
    area = sum(size for size, _, _ in parts)
    centroid = sum(size * level for size, _, level in parts) / area
    return area, centroid, sum(size * (t * t / 12 + (y - centroid) ** 2) for size, t, y in parts)


def _prestress(xp: Any, c: Columns, concrete: Any) -> tuple[Any, Any]:
    """The shear that takes the precompression off the soffit, but no more than lets the web crack."""
    force, (area, centroid, inertia) = c["Aps_mm2"] * c["fpe_MPa"], section(c)
    arm = centroid - c["h_mm"] + c["d_mm"] + inertia / (area * centroid)
    decompression = force * arm / c["a_mm"] / (c["bw_mm"] * c["d_mm"])
    cracking = 0.45 * xp.sqrt(c["fc_MPa"])
    web = 0.8 * xp.sqrt(cracking * (cracking + force / area))
    most = at_least(xp, web - concrete, 0.0)
    return between(xp, decompression, 0.0, most), decompression > most


def _simulated(xp: Any, c: Columns, surrogate: Surrogate) -> Any:
    d, h = c["d_mm"], c["h_mm"]
    span = d * between(xp, c["a_mm"] / d, *SIMULATED_SPANS)
    seen = _with_flange(c) | {"a_mm": span, "fy_MPa": STRONG_BARS + 0 * d}
    for name in ("plate_mm", "plate_support_mm"):
        seen[name] = at_most(xp, h * between(xp, c[name] / h, *SIMULATED_PLATES), span / 2)
    strength = partial(surrogate.log_capacity, xp)
    return xp.exp(in_chunks(strength, seen) if xp is np else strength(seen)) * 1000 / (c["bw_mm"] * d)


def _uhpc(xp: Any, c: Columns, surrogate: Surrogate, weight: Any) -> Share:
    """The surrogate, and how far from it each published equation lies once its published bias is taken out."""
    simulated = on_rows(xp, weight > 0, lambda rows: _simulated(xp, rows, surrogate), c, 1.0)
    d, span = c["d_mm"], between(xp, c["a_mm"] / c["d_mm"], *SIMULATED_SPANS)
    flange = at_most(xp, 1 + c["top_overhang_mm"] / c["bw_mm"], 10.0)
    splitting = at_least(xp, c["ft_loc_MPa"], LEAST_TENSION) / SPLIT_TO_LOCALISATION
    equations = {
        "bermudez_hung": shear_stress(
            c["fc_MPa"], c["vb_MPa"], span, flange, steel_ratio(c), size_factor(d), xp=xp
        ),
        "aci544": 1.32 * aci544_stress(splitting, span),
    }
    # Neither equation knows prestress, so both fade out as it grows.
    prestressed = 1 - xp.exp(-c["Aps_mm2"] * c["fpe_MPa"] / section(c)[0] / 5)
    terms = {
        name: (1 - prestressed) * xp.log((each + TRUSS * _ties(c)) / simulated)
        for name, each in equations.items()
    }
    others = {"size": xp.log(d / 300), "span": xp.log(span / 3), "prestress": prestressed}
    return Share(simulated, {"offset": xp.ones_like(d), **terms, **others})


def mechanics(xp: Any, c: Columns, surrogate: Surrogate) -> Mechanics:
    d, fc, rho = c["d_mm"], c["fc_MPa"], steel_ratio(c)
    span, one = c["a_mm"] / d, xp.ones_like(d)
    logs = {"strength": xp.log(fc / 35), "steel": xp.log(rho / 0.02), "size": xp.log(d / 300)}
    # Eurocode's mechanical shear span, for the section d from the load.
    depth = d * xp.sqrt(between(xp, span - 1, 1.0, 4.0) / 4)
    concrete = LEVER_ARM * concrete_stress(rho, fc, roughness(fc, c["ag_mm"], xp), depth)
    plates = (c["plate_mm"] + c["plate_support_mm"]) / 2
    strut = {
        "offset": one,
        **logs,
        "span": xp.log((1 + span * span) / 2),
        "plate": xp.log(between(xp, plates / d, 0.05, 0.8) / 0.3),
        "stirrups": xp.log(1 + at_most(xp, _ties(c), MOST_TIES)) * at_most(xp, span, 2.5) ** 2 / 4,
        "web_bars": xp.log(1 + at_most(xp, c["rho_h_pct"] / 100 * c["fyh_MPa"], MOST_TIES) / 2),
    }
    fibrous = at_least(xp, ramp(xp, c["ft_loc_MPa"], *UHPC_TENSION), ramp(xp, fc, *PLAIN_UHPC))
    uhpc = ramp(xp, fc, *UHPC_STRENGTH) * fibrous
    shares = {
        "concrete": Share(
            concrete, {"offset": one, **logs, "span": xp.log(between(xp, span, 2.0, 8.0) / 3.3)}
        ),
        "stirrups": Share(TRUSS * _ties(c), {"offset": one}),
        "fibres": Share(FIBRE_GAIN * LEVER_ARM * c["bridging_MPa"], {"offset": one, "size": logs["size"]}),
        "crushing": Share(0.3 * fc * at_most(xp, 40 / fc, 1.0) ** (1 / 3), {"offset": one}),
        "strut": Share(5.0 * one, strut),
        "uhpc": _uhpc(xp, c, surrogate, uhpc),
    }
    slender = SLENDER[1] + (SLENDER[0] - SLENDER[1]) * xp.exp(-_ties(c))
    arching = at_least(xp, slender / span, 1.0) ** ARCH_POWER
    return Mechanics(shares, *_prestress(xp, c, concrete), uhpc, ramp(xp, fc, *BRITTLE), span, arching)


def corrected(xp: Any, found: Mechanics, constants: Mapping[str, float]) -> dict[str, Any]:
    """Each share in MPa."""
    return {
        name: share.base * xp.exp(sum(constants[f"{name}_{term}"] * x for term, x in share.terms.items()))
        for name, share in found.shares.items()
    }


def combined(xp: Any, found: Mechanics, constants: Mapping[str, float]) -> Combined:
    """A sectional strength or the strut's, whichever is larger, plus the fibres; UHPC can only raise that."""
    v = corrected(xp, found, constants)
    sectional = v["concrete"] + v["stirrups"] + found.prestress
    web = at_most(xp, sectional, v["crushing"])
    matrix = between(xp, v["strut"], web, web * found.arching)
    ordinary = matrix + v["fibres"]
    weight = xp.where(v["uhpc"] > ordinary, found.uhpc, 0.0)
    of_matrix = (1 - weight) * matrix / ordinary
    of_strut = xp.where(matrix == v["strut"], of_matrix, 0.0)
    crushed = xp.where(sectional > v["crushing"], of_matrix - of_strut, 0.0)
    of_section = (of_matrix - of_strut - crushed) / sectional
    parts = {
        "concrete": of_section * v["concrete"],
        "stirrups": of_section * v["stirrups"],
        "prestress": of_section * found.prestress,
        "fibres": (1 - weight) * v["fibres"] / ordinary,
        "crushing": crushed,
        "strut": of_strut,
        "uhpc": weight,
    }
    limits = {
        "crushing": crushed > 0,
        "web cracking": found.web_cracks & (of_section > 0),
        "arching": (v["strut"] > matrix) & (found.arching > 1) & (weight < 1),
    }
    scatters = parts | {
        "concrete": parts["concrete"] * (1 - found.brittle),
        "brittle": parts["concrete"] * found.brittle,
        "stirrups": parts["stirrups"] + crushed,
        "valley": of_matrix * ramp(xp, found.span, *VALLEY) * ramp(xp, found.arching, 1.0, 1.25),
    }
    on_the_way = v | {"prestress": found.prestress, "matrix": matrix, "ordinary": ordinary}
    lucky = matrix * at_least(xp, v["strut"] / matrix, 1.0) ** ramp(xp, found.span, *SURVIVAL) + v["fibres"]
    return Combined(ordinary * (v["uhpc"] / ordinary) ** weight, parts, limits, scatters, lucky, on_the_way)


def bending_shear(xp: Any, c: Columns, uhpc: Any, fy: Any) -> Any:
    """The shear, in kN, at which the section beside the load fails in bending, with bars of this strength."""
    tension = c["bridging_MPa"] + uhpc * (c["ft_loc_MPa"] - c["bridging_MPa"])
    moment = flexure.bending(xp, _with_flange(c) | {"fy_MPa": fy, "ft_loc_MPa": tension})
    moment = moment + 0.3 * c["rho_h_pct"] / 100 * c["fyh_MPa"] * c["bw_mm"] * c["d_mm"] ** 2
    hardening = SHORT_HARDENING + (HARDENING - SHORT_HARDENING) * ramp(xp, c["a_mm"] / c["d_mm"], 2.0, 3.0)
    return hardening * moment / (c["a_mm"] - at_most(xp, c["plate_mm"], c["a_mm"]) / 4) / 1000


def gradient(xp: Any, found: Mechanics, result: Combined) -> dict[str, Any]:
    """The change of the strength's logarithm with each constant."""
    return {
        f"{name}_{term}": result.elasticities[name] * x
        for name, share in found.shares.items()
        for term, x in share.terms.items()
    }
