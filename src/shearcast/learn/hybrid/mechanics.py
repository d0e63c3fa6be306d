"""What carries shear in any beam, and how the shares add up.

Each share is a stress over b_w d: a published formula, times a correction whose logarithm is linear in a few terms.
Everything here uses the array API alone, so that the same code is traced into ONNX.
"""

from collections.abc import Mapping
from functools import partial
from typing import NamedTuple

import numpy as np

from shearcast.core.array_api import Array, Columns, Mask, Namespace
from shearcast.core.traceable import at_least, at_most, between, in_chunks, on_rows, ramp
from shearcast.equations.fibre_concrete.bermudez_hung import Coefficients, shear_stress, size_factor
from shearcast.equations.parts import flexure
from shearcast.learn.hybrid import compression_field
from shearcast.learn.hybrid.form import FORM, Form
from shearcast.learn.hybrid.surrogate import Surrogate


class Share(NamedTuple):
    base: Array
    """In MPa."""
    terms: Mapping[str, Array]
    """By the name of the constant that multiplies each."""


class Mechanics(NamedTuple):
    shares: Mapping[str, Share]
    prestress: Array
    """In MPa: what it adds to ordinary concrete."""
    web_cracks: Mask
    """Where the web's cracking limits that."""
    uhpc: Array
    """From 0 for ordinary concrete to 1 for UHPC."""
    brittle: Array
    """From 0 to 1 over `Form.brittle`."""
    span: Array
    """a/d."""
    arching: Array
    """The most by which the strut can multiply the sectional strength."""
    form: Form


class Combined(NamedTuple):
    stress: Array
    """In MPa."""
    elasticities: Mapping[str, Array]
    """For each share, the change of the stress's logarithm with the share's: its part in the strength."""
    limits: Mapping[str, Mask]
    """For each cap, where it binds."""
    scatters: Mapping[str, Array]
    """How much of each kind of scatter the beam has."""
    lucky: Array
    """In MPa: what ordinary concrete carries if its strut survives the crack after all."""
    stresses: Mapping[str, Array]
    """In MPa: each share, and the sums on the way to `stress`."""


def steel_ratio(c: Columns) -> Array:
    return (c["As_mm2"] + c["Aps_mm2"]) / (c["bw_mm"] * c["d_mm"])


def _ties(c: Columns) -> Array:
    return c["rho_v_pct"] / 100 * c["fyv_MPa"]


def _with_flange(c: Columns) -> dict[str, Array]:
    return {**c, "bf_top_mm": c["bw_mm"] + c["top_overhang_mm"]}


def section(c: Columns) -> tuple[Array, Array, Array]:
    """Area, height of the centroid, and second moment."""
    bw, h, top, bottom = c["bw_mm"], c["h_mm"], c["tf_top_mm"], c["tf_bot_mm"]
    parts = (
        (bw * h, h, h / 2),
        ((c["bf_bot_mm"] - bw) * bottom, bottom, bottom / 2),
        (c["top_overhang_mm"] * top, top, h - top / 2),
    )
    area = parts[0][0] + parts[1][0] + parts[2][0]
    centroid = sum(size * level for size, _, level in parts) / area
    return area, centroid, sum((size * (t * t / 12 + (y - centroid) ** 2) for size, t, y in parts), 0 * area)


def _prestress(xp: Namespace, c: Columns, unstressed: Array, form: Form) -> tuple[Array, Mask]:
    """The shear that takes the precompression off the soffit, but no more than lets the web crack.

    A cracked web still has its stirrups' truss. `unstressed` is the strength without prestress.
    """
    force, (area, centroid, inertia) = c["Aps_mm2"] * c["fpe_MPa"], section(c)
    arm = centroid - c["h_mm"] + c["d_mm"] + inertia / (area * centroid)
    decompression = force * arm / c["a_mm"] / (c["bw_mm"] * c["d_mm"])
    cracking = form.web_cracking[0] * xp.sqrt(c["fc_MPa"])
    web = form.web_cracking[1] * xp.sqrt(cracking * (cracking + force / area))
    most = at_least(xp, web + form.truss * _ties(c) - unstressed, 0.0)
    return between(xp, decompression, 0.0, most), decompression > most


def _simulated(xp: Namespace, c: Columns, surrogate: Surrogate, form: Form) -> Array:
    d, h = c["d_mm"], c["h_mm"]
    span = d * between(xp, c["a_mm"] / d, *form.simulated_spans)
    seen = _with_flange(c) | {"a_mm": span, "fy_MPa": form.strong_bars + 0 * d}
    for name in ("plate_mm", "plate_support_mm"):
        seen[name] = at_most(xp, h * between(xp, c[name] / h, *form.simulated_plates), span / 2)
    strength = partial(surrogate.log_capacity, xp)
    return xp.exp(in_chunks(strength, seen) if xp is np else strength(seen)) * 1000 / (c["bw_mm"] * d)


def _uhpc(xp: Namespace, c: Columns, surrogate: Surrogate, weight: Array, form: Form) -> Share:
    """The surrogate, and how far from it each published equation lies once its published bias is taken out."""
    simulated = on_rows(xp, weight > 0, lambda rows: _simulated(xp, rows, surrogate, form), c, 1.0)
    d, span = c["d_mm"], between(xp, c["a_mm"] / c["d_mm"], *form.simulated_spans)
    flange = at_most(xp, 1 + c["top_overhang_mm"] / c["bw_mm"], 10.0)
    splitting = at_least(xp, c["ft_loc_MPa"], surrogate.form.least_tension) / form.rules.from_split
    equations = {
        "bermudez_hung": shear_stress(
            c["fc_MPa"],
            c["vb_MPa"],
            span,
            flange,
            steel_ratio(c),
            size_factor(d),
            Coefficients(*form.bermudez_hung),
            xp,
        ),
        "aci544": form.aci544_bias * (2 / 3 * splitting / span**0.25),
    }
    # Neither equation knows prestress, so where one gives less than the surrogate it fades out as that grows.
    prestressed = 1 - xp.exp(-c["Aps_mm2"] * c["fpe_MPa"] / section(c)[0] / form.fading_prestress)
    gaps = {name: xp.log((each + form.truss * _ties(c)) / simulated) for name, each in equations.items()}
    terms = {name: gap - prestressed * at_most(xp, gap, 0.0) for name, gap in gaps.items()}
    others = {
        "size": xp.log(d / form.centres["size"]),
        "span": xp.log(span / form.centres["uhpc_span"]),
        "prestress": prestressed,
    }
    return Share(simulated, {"offset": xp.ones_like(d), **terms, **others})


def _stirrups(xp: Namespace, c: Columns, concrete: Array, form: Form) -> Array:
    """What the compression-field method gives beyond the plain concrete. Below the least stirrups, in proportion."""
    counted = at_least(xp, _ties(c), compression_field.least_ties(xp, c["fc_MPa"]))
    whole = form.field * compression_field.stress(xp, c, counted, steel_ratio(c), form.lever_arm)
    return _ties(c) * at_least(xp, (whole - concrete) / counted, form.least_truss)


def mechanics(xp: Namespace, c: Columns, surrogate: Surrogate, form: Form = FORM) -> Mechanics:
    d, fc, rho = c["d_mm"], c["fc_MPa"], steel_ratio(c)
    span, one = c["a_mm"] / d, xp.ones_like(d)
    logs = {
        "strength": xp.log(fc / form.centres["strength"]),
        "steel": xp.log(rho / form.centres["steel"]),
        "size": xp.log(d / form.centres["size"]),
    }
    # Eurocode's mechanical shear span, for the section d from the load.
    depth = d * xp.sqrt(between(xp, span - 1, 1.0, 4.0) / 4)
    # Its 8.2.1(4) and eq. 8.27. They stand here too, since a stored model must not change with the rulebook.
    roughness = at_most(xp, 16 + c["ag_mm"] * at_most(xp, 60 / fc, 1.0) ** 2, 40.0)
    concrete = form.lever_arm * (0.66 * (100 * rho * fc * roughness / depth) ** (1 / 3))
    stirrups, plates = _stirrups(xp, c, concrete, form), (c["plate_mm"] + c["plate_support_mm"]) / 2
    strut = {
        "offset": one,
        **logs,
        "span": xp.log((1 + span * span) / 2),
        "plate": xp.log(between(xp, plates / d, 0.05, 0.8) / form.centres["plate"]),
        "stirrups": xp.log(1 + at_most(xp, _ties(c), form.most_ties)) * at_most(xp, span, 2.5) ** 2 / 4,
        "web_bars": xp.log(1 + at_most(xp, c["rho_h_pct"] / 100 * c["fyh_MPa"], form.most_ties) / 2),
    }
    fibrous = at_least(xp, ramp(xp, c["ft_loc_MPa"], *form.uhpc_tension), ramp(xp, fc, *form.plain_uhpc))
    uhpc = ramp(xp, fc, *form.uhpc_strength) * fibrous
    shares = {
        "concrete": Share(
            concrete,
            {"offset": one, **logs, "span": xp.log(between(xp, span, 2.0, 8.0) / form.centres["span"])},
        ),
        "stirrups": Share(stirrups, {"offset": one}),
        "fibres": Share(
            form.fibre_gain
            * form.lever_arm
            * c["bridging_MPa"]
            * at_most(xp, span / form.slender[0], 1.0) ** form.short_fibres,
            {"offset": one, "size": logs["size"]},
        ),
        "crushing": Share(form.crushing * fc * at_most(xp, 40 / fc, 1.0) ** (1 / 3), {"offset": one}),
        "strut": Share(form.strut * one, strut),
        "uhpc": _uhpc(xp, c, surrogate, uhpc, form),
    }
    slender = form.slender[1] + (form.slender[0] - form.slender[1]) * xp.exp(-_ties(c))
    arching = at_least(xp, slender / span, 1.0) ** form.arch_power
    return Mechanics(
        shares,
        *_prestress(xp, c, concrete + stirrups, form),
        uhpc,
        ramp(xp, fc, *form.brittle),
        span,
        arching,
        form,
    )


def corrected(xp: Namespace, found: Mechanics, constants: Mapping[str, float]) -> dict[str, Array]:
    """Each share in MPa."""
    return {
        name: share.base * xp.exp(sum(constants[f"{name}_{term}"] * x for term, x in share.terms.items()))
        for name, share in found.shares.items()
    }


def combined(xp: Namespace, found: Mechanics, constants: Mapping[str, float]) -> Combined:
    """A sectional strength or the strut's, whichever is larger, plus the fibres; UHPC can only raise that."""
    v, form = corrected(xp, found, constants), found.form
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
        "valley": of_matrix * ramp(xp, found.span, *form.valley) * ramp(xp, found.arching, 1.0, 1.25),
    }
    on_the_way = v | {"prestress": found.prestress, "matrix": matrix, "ordinary": ordinary}
    lucky = (
        matrix * at_least(xp, v["strut"] / matrix, 1.0) ** ramp(xp, found.span, *form.survival) + v["fibres"]
    )
    return Combined(ordinary * (v["uhpc"] / ordinary) ** weight, parts, limits, scatters, lucky, on_the_way)


def bending_shear(xp: Namespace, c: Columns, uhpc: Array, fy: Array, form: Form) -> Array:
    """The shear, in kN, at which the section beside the load fails in bending, with bars of this strength."""
    tension = c["bridging_MPa"] + uhpc * (c["ft_loc_MPa"] - c["bridging_MPa"])
    moment = flexure.bending(xp, _with_flange(c) | {"fy_MPa": fy, "ft_loc_MPa": tension}, form.strand_yield)
    moment = moment + 0.3 * c["rho_h_pct"] / 100 * c["fyh_MPa"] * c["bw_mm"] * c["d_mm"] ** 2
    hardening = form.short_hardening + (form.hardening - form.short_hardening) * ramp(
        xp, c["a_mm"] / c["d_mm"], 2.0, 3.0
    )
    return hardening * moment / (c["a_mm"] - at_most(xp, c["plate_mm"], c["a_mm"]) / 4) / 1000


def gradient(found: Mechanics, result: Combined) -> dict[str, Array]:
    """The change of the strength's logarithm with each constant."""
    return {
        f"{name}_{term}": result.elasticities[name] * x
        for name, share in found.shares.items()
        for term, x in share.terms.items()
    }
