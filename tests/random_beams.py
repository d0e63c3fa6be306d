"""Wide random beam tables with no gaps, for tests and benchmarks."""

import numpy as np
import pandas as pd


def random_beams(count, seed=0, uhpc=True):
    random = np.random.default_rng(seed)

    def between(low, high):
        return random.uniform(low, high, count)

    def sometimes():
        return random.random(count) < 0.5

    bw, h = between(50, 300), between(250, 2000)
    d, strands, ft = h * between(0.78, 0.93), sometimes() & uhpc, between(5, 13)
    frame = pd.DataFrame(
        {
            "bw_mm": bw,
            "h_mm": h,
            "d_mm": d,
            "a_mm": d * between(1, 6),
            "bf_top_mm": bw * between(1, 5),
            "tf_top_mm": h * between(0.1, 0.2),
            "bf_bot_mm": bw * between(1, 4),
            "tf_bot_mm": h * between(0.1, 0.25),
            "As_mm2": bw * d * between(0.004, 0.08 if uhpc else 0.04),
            "fy_MPa": between(400, 900),
            "Aps_mm2": strands * bw * d * between(0.005, 0.06),
            "fpe_MPa": strands * between(600, 1300),
            "rho_v_pct": sometimes() * between(0.05, 2),
            "fyv_MPa": between(300, 700),
            "fc_MPa": between(100, 220) if uhpc else between(20, 100),
            "Ec_MPa": between(40_000, 55_000) if uhpc else between(25_000, 40_000),
            "ag_mm": between(8, 30),
        }
    )
    if not uhpc:
        return frame
    fibres = {"fibre_type": "straight", "Vf_pct": between(0.8, 3), "lf_mm": between(10, 20), "df_mm": 0.2}
    return frame.assign(
        **fibres, ft_loc_MPa=ft, ft_cr_MPa=ft * between(0.7, 1), eps_t_loc=between(0.002, 0.008)
    )


def beams_of_every_kind(count, seed=0):
    """Deep to slender and plain to UHPC, with gaps and the inputs of real members. A few are impossible."""
    random = np.random.default_rng(seed)

    def now_and_then(share, low, high):
        return np.where(random.random(count) < share, random.uniform(low, high, count), np.nan)

    frame = random_beams(count, seed).assign(fc_MPa=random.uniform(20, 200, count), Ec_MPa=np.nan)
    frame["a_mm"] = frame["d_mm"] * np.exp(random.uniform(-1, 2, count))
    kind = random.choice(["none", "straight", "hooked", "pe", None], count)
    frame = frame.assign(fibre_type=kind, df_mm=random.choice([0.2, 0.6], count))
    frame.loc[frame["fibre_type"] == "none", "Vf_pct"] = 0
    frame.loc[frame["fibre_type"].isna() & (random.random(count) < 0.5), "Vf_pct"] = np.nan
    frame.loc[random.random(count) < 0.6, ["ft_loc_MPa", "ft_cr_MPa", "eps_t_loc"]] = np.nan
    frame.loc[random.random(count) < 0.5, ["bf_top_mm", "tf_top_mm", "bf_bot_mm", "tf_bot_mm"]] = np.nan
    for name in ("h_mm", "fy_MPa", "fpe_MPa", "fyv_MPa", "ag_mm", "lf_mm", "df_mm"):
        frame.loc[random.random(count) < 0.3, name] = np.nan
    extras = {
        "plate_mm": (0.3, 50, 400),
        "rho_h_pct": (0.2, 0.1, 1),
        "fR3_MPa": (0.15, 1, 20),
        "fR1_MPa": (0.1, 1, 20),
        "ft_split_MPa": (0.1, 3, 15),
        "ft_direct_MPa": (0.1, 3, 12),
        "Vf_2_pct": (0.05, 0.2, 1),
        "N_kN": (0.1, -6000, 500),
        "Vp_kN": (0.05, 0, 100),
        "stirrup_angle_deg": (0.1, 30, 90),
        "end_mm": (0.2, 50, 800),
    }
    return frame.assign(**{name: now_and_then(*each) for name, each in extras.items()})
