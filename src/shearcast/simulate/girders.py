"""Prestressed I-girders over the ranges of Ross et al. (2024), each of which could be built."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.stats import qmc

from shearcast.core.arrays import FloatArray
from shearcast.core.errors import InputError
from shearcast.core.params import Simulate

STRAND_AREA, BAR_AREA = 140.0, 200.0
PITCH, EDGE = 45.0, 30.0
"""Between strand centres (three diameters), and from a centre to the concrete's face, in mm."""
FLANGE_SHARE = (0.1, 0.4)
"""Thickness of the bottom flange over the height; the paper gives no range."""
FIBRE_VOLUME = (0.8, 2.5)
FIBRE_DIAMETER = 0.2
SWAP_ROUNDS = 20_000


@dataclass(frozen=True)
class Layout:
    """Both flanges have one width and taper to the web over the transition's depth."""

    bf: FloatArray
    tf_top: FloatArray
    tf_bot: FloatArray
    d: FloatArray
    As: FloatArray
    misfit: dict[str, FloatArray]
    """For each rule, by what share it is broken; 0 where it holds."""


def lay_out(x: dict[str, FloatArray], fpe: float) -> Layout:
    h, bw, Aps, transition = x["h_mm"], x["bw_mm"], x["Aps_mm2"], x["transition_mm"]
    tf_bot = np.maximum(x["flange_share"] * h, 2 * EDGE)
    tf_top = np.maximum(0.5 * tf_bot, 50.0)
    bf = bw + np.maximum(x["Act_mm2"] - bw * h / 2, 0) / (tf_bot + transition / 2)

    per_row = np.maximum(np.floor((bf - 2 * EDGE) / PITCH) + 1, 1)
    places = np.ceil(Aps / STRAND_AREA) + np.ceil(x["rho_s_pct"] / 100 * bw * h / BAR_AREA)
    full_rows, rest = np.divmod(places, per_row)
    d = h - EDGE - PITCH * (per_row * full_rows * (full_rows - 1) / 2 + rest * full_rows) / places
    steel_height = 2 * EDGE + PITCH * (np.ceil(places / per_row) - 1)

    # Rectangles of the same area as the web and the two tapered flanges: (area, depth, centre above soffit).
    bottom, top = tf_bot + transition / 2, tf_top + transition / 2
    parts = [
        (bw * h, h, h / 2),
        ((bf - bw) * bottom, bottom, bottom / 2),
        ((bf - bw) * top, top, h - top / 2),
    ]
    area = sum(part for part, _, _ in parts)
    centroid = sum(part * centre for part, _, centre in parts) / area
    inertia = sum(part * (depth**2 / 12 + (centre - centroid) ** 2) for part, depth, centre in parts)
    soffit_stress = Aps * fpe * (1 / area + (centroid - (h - d)) * centroid / inertia)

    used_over_allowed = {
        "flanges at least 1.5 webs wide (Act_mm2, bw_mm, h_mm)": 1.5 * bw / bf,
        "flanges no wider than 1.5 heights (Act_mm2, h_mm)": bf / (1.5 * h),
        "bottom flange below mid-height (transition_mm, h_mm)": (tf_bot + transition) / (h / 2),
        "a fifth of the height is clear web (transition_mm, h_mm)": (tf_bot + tf_top + 2 * transition)
        / (0.8 * h),
        "strands fit the bottom flange (Aps_mm2, Act_mm2)": steel_height / tf_bot,
        "prestress at the soffit within 0.6 f'c (Aps_mm2, fc_MPa)": soffit_stress / (0.6 * x["fc_MPa"]),
    }
    misfit = {rule: np.maximum(ratio - 1, 0) for rule, ratio in used_over_allowed.items()}
    return Layout(bf, tf_top, tf_bot, d, x["rho_s_pct"] / 100 * bw * d, misfit)


def _make_buildable(x: dict[str, FloatArray], fpe: float, random: np.random.Generator) -> None:
    """Swap values between girders until all can be built.

    Throwing misfits away would thin out the ends of the ranges; swaps leave every variable uniform.
    """

    def misfit(trial: dict[str, FloatArray]) -> FloatArray:
        return np.sum(list(lay_out(trial, fpe).misfit.values()), axis=0)

    current, names = misfit(x), [name for name in x if name not in ("a_d", "fibre_index_pct")]
    for _ in range(SWAP_ROUNDS):
        if not current.any():
            return
        order, partner = random.permutation(len(current)), np.arange(len(current))
        partner[order[:-1:2]], partner[order[1::2]] = order[1::2], order[:-1:2]
        swapped = {
            name: x[name][partner] for name in random.choice(names, random.integers(1, 3), replace=False)
        }
        trial = misfit(x | swapped)
        accepted = trial + trial[partner] <= current + current[partner]
        x |= {name: np.where(accepted, values, x[name]) for name, values in swapped.items()}
        current = np.where(accepted, trial, current)
    rules = lay_out(x, fpe).misfit
    raise InputError(
        f"simulate.ranges: {np.count_nonzero(current)} of {len(current)} girders cannot be built; "
        f"the rule most often broken is: {max(rules, key=lambda rule: np.count_nonzero(rules[rule]))}"
    )


def sample_girders(settings: Simulate) -> pd.DataFrame:
    """A beam table. Its flange thicknesses take in half the transition, which keeps their areas."""
    random = np.random.default_rng(settings.seed)
    ranges = settings.ranges.model_dump() | {"flange_share": FLANGE_SHARE}
    unit = dict(
        zip(ranges, qmc.LatinHypercube(len(ranges), rng=random).random(settings.count).T, strict=True)
    )
    x = {name: low + (high - low) * unit[name] for name, (low, high) in ranges.items()}
    _make_buildable(x, settings.fpe_MPa, random)
    layout = lay_out(x, settings.fpe_MPa)
    # The paper samples only V_f l_f / d_f; volume and length rise together to give it.
    volume = np.interp(unit["fibre_index_pct"], (0, 1), FIBRE_VOLUME)
    return pd.DataFrame(
        {
            "id": [f"SIM-{number:03d}" for number in range(1, settings.count + 1)],
            "programme": "simulated",
            "bw_mm": x["bw_mm"],
            "h_mm": x["h_mm"],
            "d_mm": layout.d,
            "a_mm": x["a_d"] * layout.d,
            "bf_top_mm": layout.bf,
            "tf_top_mm": layout.tf_top + x["transition_mm"] / 2,
            "bf_bot_mm": layout.bf,
            "tf_bot_mm": layout.tf_bot + x["transition_mm"] / 2,
            "transition_mm": x["transition_mm"],
            "Act_mm2": x["Act_mm2"],
            "As_mm2": np.where(layout.As < 5, 0, layout.As),
            "Aps_mm2": x["Aps_mm2"],
            "fpe_MPa": settings.fpe_MPa,
            "fc_MPa": x["fc_MPa"],
            "fibre_type": "straight",
            "Vf_pct": volume,
            "lf_mm": x["fibre_index_pct"] / volume * FIBRE_DIAMETER,
            "df_mm": FIBRE_DIAMETER,
        }
    ).round(3)
