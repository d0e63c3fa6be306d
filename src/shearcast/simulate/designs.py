"""Buildable rectangular, T and I beams, from laboratory to bridge size, with or without strands and stirrups."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
import pandas as pd
from scipy.stats import qmc

from shearcast.core.arrays import FloatArray
from shearcast.core.params import DesignRanges, Sampling
from shearcast.equations.parts.room import room_for_steel, room_needed
from shearcast.members.beams import Beams
from shearcast.members.gaps.estimates import elastic_modulus
from shearcast.members.materials import STRAND_STRENGTH
from shearcast.tables.beams import read_beams

SHAPES = (
    "shape",
    "bf_top",
    "bf_bot",
    "tf_top",
    "tf_bot",
    "strands",
    "stirrups",
    "modulus",
    "support",
    "sparse",
)
OPTIONAL = ["Ec_MPa", "ft_cr_MPa", "eps_t_loc", "lf_mm", "df_mm", "plate_mm", "plate_support_mm"]
"""Two beams in five leave these to their defaults, as most real tables do."""
LOGARITHMIC = ("h_mm", "bw_h", "a_d", "flexure_over_shear", "eps_t_loc", "lf_mm", "rho_v_pct")
THINNEST_WEB, THINNEST_COVER, MOST_STEEL = 25.0, 18.0, 0.08


def unit_sample(method: Sampling, count: int, dimensions: int, seed: int) -> FloatArray:
    """Points in the unit cube. A longer Sobol sample starts with the shorter one, so a campaign can grow."""
    if method == "sobol":
        return qmc.Sobol(dimensions, rng=seed).random_base2(int(np.ceil(np.log2(count))))[:count]
    return qmc.LatinHypercube(dimensions, rng=seed).random(count)


def spread(
    ranges: Mapping[str, tuple[float, float]], unit: FloatArray, logarithmic: tuple[str, ...] = ()
) -> dict[str, FloatArray]:
    return {
        name: low * (high / low) ** u if name in logarithmic else low + (high - low) * u
        for (name, (low, high)), u in zip(ranges.items(), unit.T, strict=True)
    }


def _section(x: dict[str, FloatArray]) -> dict[str, FloatArray]:
    """A quarter are rectangular, a quarter T and half I; webs are wide only where there is no flange."""
    h, top, bottom = x["h_mm"], x["shape"] > 0.25, x["shape"] > 0.5
    bw = np.maximum(
        h * np.where(top, np.minimum(x["bw_h"], x["bw_h"] ** 0.8 / 2), x["bw_h"] ** 0.6), THINNEST_WEB
    )
    widest = np.maximum(np.minimum(10, 1.5 * h / bw), 1.3)
    d = np.minimum(x["d_h"] * h, h - THINNEST_COVER)
    return {
        "bw_mm": bw,
        "h_mm": h,
        "d_mm": d,
        "a_mm": x["a_d"] * d,
        "bf_top_mm": top * bw * 1.3 * (widest / 1.3) ** x["bf_top"],
        "tf_top_mm": top * h * (0.06 + 0.18 * x["tf_top"]),
        "bf_bot_mm": bottom * bw * 1.3 * (widest / 1.3) ** x["bf_bot"],
        "tf_bot_mm": bottom * np.maximum(h * (0.08 + 0.2 * x["tf_bot"]), h - d),
    }


def _deepest(gross: Beams, needed: FloatArray) -> FloatArray:
    """The largest effective depth around which the section has the `needed` area of concrete."""
    in_flange = needed / gross.bf_bot
    in_web = gross.tf_bot + (needed - gross.bf_bot * gross.tf_bot) / gross.bw
    return gross.h - np.where(in_flange <= gross.tf_bot, in_flange, in_web) / 2


def sample_designs(ranges: DesignRanges, count: int, seed: int, method: Sampling = "sobol") -> pd.DataFrame:
    """A beam table. The steel is sized from the web's strength, so that most beams fail in shear.

    Steel that lacks room gets stronger and moves up the section, as far as `ranges` allow. What still does not fit
    is left out.
    """
    spans = dict(ranges) | dict.fromkeys(SHAPES, (0.0, 1.0))
    x = spread(spans, unit_sample(method, count, len(spans), seed), LOGARITHMIC)
    table = pd.DataFrame(
        {"id": [f"simulated-{n + 1}" for n in range(count)], "programme": "simulated", **_section(x)}
    )
    plate = np.minimum(x["plate_h"] * x["h_mm"], table["a_mm"] / 2)
    table = table.assign(
        **{name: x[name] for name in ("fc_MPa", "fy_MPa", "fyv_MPa", "ft_loc_MPa", "eps_t_loc", "lf_mm")},
        rho_v_pct=x["rho_v_pct"] * (x["stirrups"] > 0.5),
        Ec_MPa=elastic_modulus(x["fc_MPa"]) * (0.85 + 0.3 * x["modulus"]),
        ft_cr_MPa=np.maximum(x["ft_cr_over_ft"] * x["ft_loc_MPa"], 0.5),
        # The analysis takes the fibres' effect from the tensile properties, so their amount is nominal.
        fibre_type="straight",
        Vf_pct=2.0,
        df_mm=x["lf_mm"] / 65,
        plate_mm=plate,
        plate_support_mm=np.minimum(plate * (0.6 + 0.8 * x["support"]), table["a_mm"] / 2),
    )
    table.loc[x["sparse"] > 0.6, OPTIONAL] = np.nan
    gross = read_beams(table.assign(As_mm2=10.0))
    web = 1.5 * (x["ft_loc_MPa"] + 2 + gross.rho_v * gross.fyv) * gross.bw * gross.d
    force = x["flexure_over_shear"] * web * x["a_d"]
    eccentricity = gross.centroid - (gross.h - gross.d)
    soffit = x["fpe_MPa"] * (1 / gross.area + eccentricity * gross.centroid / gross.inertia)
    in_strands = np.where(x["strands"] > 0.55, np.minimum(5 * (x["strands"] - 0.5), 1), 0)
    Aps = np.minimum(in_strands * force / (0.9 * STRAND_STRENGTH), 0.55 * gross.fc / soffit)
    in_bars, spare = (1 - in_strands) * force, np.maximum(MOST_STEEL * gross.area - Aps, 0)
    crowding = room_needed(in_bars / gross.fy, Aps) / room_for_steel(gross)
    fy = np.clip(gross.fy * np.sqrt(crowding), gross.fy, ranges.fy_MPa[1])
    As = np.minimum(in_bars / fy, spare)
    needed = room_needed(As, Aps)
    d = np.minimum(gross.d, np.maximum(_deepest(gross, needed), ranges.d_h[0] * gross.h))
    fits = np.minimum(room_for_steel(replace(gross, d=d)) / needed, 1)
    As, Aps, shorter = fits * As, fits * Aps, d / gross.d
    spans_and_plates = {name: table[name] * shorter for name in ("a_mm", "plate_mm", "plate_support_mm")}
    return table.assign(
        **spans_and_plates,
        d_mm=d,
        fy_MPa=fy,
        As_mm2=As * (As >= 5),
        Aps_mm2=Aps * (Aps >= 5),
        fpe_MPa=x["fpe_MPa"] * (Aps >= 5),
    )
