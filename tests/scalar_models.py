"""The iterative models one beam at a time, written from the papers with SciPy's scalar root finder.

They share no code with the package. The tests take expected values from them, and the benchmark times them.
"""

import csv
from bisect import bisect_left
from math import radians, sqrt, tan
from pathlib import Path

from scipy.optimize import brentq

KSI = 6.894757293168361
ES, EP = 29000 * KSI, 28500 * KSI


def _section(b):
    dv = max(0.9 * b["d_mm"], 0.72 * b["h_mm"])
    Act = b["bw_mm"] * b["h_mm"] / 2 + (b["bf_bot_mm"] - b["bw_mm"]) * b["tf_bot_mm"]
    return dv, max(b["a_mm"] - dv, dv), ES * b["As_mm2"] + EP * b["Aps_mm2"], Act


def _bending(b, uhpc=False):
    """The strands' stress at a bending failure, and the lever arm then, no less than d_v."""
    fc, d, As, Aps = b["fc_MPa"], b["d_mm"], b["As_mm2"], b["Aps_mm2"]
    alpha, beta = (
        min(max(0.85 - 0.0029 * (fc - 69), 0.75), 0.85),
        min(max(0.85 - (fc - 28) / 140, 0.65), 0.85),
    )
    crushing = 0.003
    if uhpc:
        crushing = max(0.0035, 0.85 * fc / b["Ec_MPa"])
        plateau = 1 - 0.85 * fc / b["Ec_MPa"] / crushing
        force = plateau + (1 - plateau) / 2
        beta = (plateau**2 + (1 - plateau) * (plateau + (1 - plateau) / 3)) / force
        alpha = 0.85 * force / beta

    def block(c):
        flange = min(beta * c, b["tf_top_mm"])
        parts = [(b["bw_mm"], beta * c), (b["bf_top_mm"] - b["bw_mm"], flange)]
        area = sum(width * depth for width, depth in parts)
        return alpha * fc * area, sum(width * depth**2 / 2 for width, depth in parts) / area

    c = brentq(lambda c: block(c)[0] - As * b["fy_MPa"] - Aps * 1860, 1e-3, 1e6)
    fpe = b["fpe_MPa"]
    fps = max(1860 * (1 - 0.28 * c / d), fpe) if 1.005 * fpe >= 930 else fpe + 420

    def pull(c):
        strain = crushing * (d / c - 1)
        return As * min(ES * strain, b["fy_MPa"]) + Aps * min(fpe + EP * strain, fps)

    return fps, max(_section(b)[0], d - block(brentq(lambda c: block(c)[0] - pull(c), 1e-3, 1e6))[1])


def ecpci(b):
    dv, x, K, Act = _section(b)

    def resistance(V):
        F = V * x / dv + V - b["Aps_mm2"] * b["fpe_MPa"]
        eps = min(max(F / K if F >= 0 else F / (K + b["Ec_MPa"] * Act), -0.0004), 0.006)
        cot = 1 / tan(radians(29 + 3500 * eps))
        stress = (1.33 * 0.75 * KSI + b["rho_v_pct"] / 100 * b["fyv_MPa"]) * cot
        return min(stress, 0.18 * b["fc_MPa"]) * b["bw_mm"] * dv

    return brentq(lambda V: resistance(V) - V, 0, b["fc_MPa"] * b["bw_mm"] * dv, rtol=1e-10)


def fhwa(b):
    dv, x, K, Act = _section(b)
    Ec, ft, limit, rho = b["Ec_MPa"], b["ft_loc_MPa"], b["eps_t_loc"], b["rho_v_pct"] / 100

    def strain(V):
        F = V * x / dv + V - b["Aps_mm2"] * b["fpe_MPa"]
        eps = (F - b["ft_cr_MPa"] * Act) / K
        return eps if eps >= b["ft_cr_MPa"] / Ec else F / (K + Ec * Act)

    def resistance(V):
        eps = min(strain(V), limit)

        def web(fv):
            p, q = 2 * ft / Ec, 2 * rho * fv / Ec
            c2 = (-(eps / 2 + q) + sqrt((eps / 2 + q) ** 2 - 4 * (p + q) * (eps / 2 - limit))) / (2 * (p + q))
            return sqrt(c2), min(max(ES * (limit - eps / 2 - p * c2 - q * (1 + c2)), 0), b["fyv_MPa"])

        fv = brentq(lambda fv: web(fv)[1] - fv, 0, b["fyv_MPa"]) if rho else 0
        cot = web(fv)[0]
        stress = min(min(ft * cot, 0.18 * b["fc_MPa"]) + rho * fv * cot, 0.25 * b["fc_MPa"])
        return stress * b["bw_mm"] * dv, cot, rho * fv * cot * b["bw_mm"] * dv

    fps, arm = _bending(b, uhpc=True)

    def chord_reserve(V):
        _, cot, Vs = resistance(V)
        T = b["Aps_mm2"] * fps + b["As_mm2"] * min(b["fy_MPa"], ES * limit) + b["ft_cr_MPa"] * Act
        return T - min(V * x / arm + (V - min(Vs, V) / 2) * cot, V * b["a_mm"] / arm)

    V = brentq(lambda V: resistance(V)[0] - V, 0, b["fc_MPa"] * b["bw_mm"] * dv, rtol=1e-10)
    if strain(V) > limit:
        return float("nan")
    return V if chord_reserve(V) >= 0 else brentq(chord_reserve, 0, V, rtol=1e-10)


def _aashto_web(b):
    """d_v, the moment's arm, K, A_ct, V_c at beta = 1, V_s at 45 degrees, s_xe, the chord's force and arm."""
    dv, x, K, Act = _section(b)
    unit = 0.0316 * sqrt(b["fc_MPa"] / KSI) * KSI * b["bw_mm"] * dv
    stirrups = b["rho_v_pct"] / 100 * min(b["fyv_MPa"], 100 * KSI) * b["bw_mm"] * dv
    fps, arm = _bending(b)
    sxe = 1.38 * (dv / 25.4) / (b["ag_mm"] / 25.4 + 0.63)
    return dv, x, K, Act, unit, stirrups, sxe, b["As_mm2"] * b["fy_MPa"] + b["Aps_mm2"] * fps, arm


FPO = 0.7 * 1860


def _chord(b, arm, V, Vs, cot):
    """Its force, which need not exceed that under the load."""
    x = _section(b)[1]
    return min(V * x / arm + (V - 0.5 * min(Vs, V)) * cot, V * b["a_mm"] / arm)


def aashto_general(b):
    dv, x, K, Act, unit, stirrups, sxe, T, arm = _aashto_web(b)
    crushing = 0.25 * b["fc_MPa"] * b["bw_mm"] * dv

    def reserve(V):
        F = V * x / dv + V - b["Aps_mm2"] * FPO
        eps = min(max(F / K if F >= 0 else F / (K + b["Ec_MPa"] * Act), -0.0004), 0.006)
        cot = 1 / tan(radians(29 + 3500 * eps))
        beta = 4.8 / (1 + 750 * eps) * (1 if 1.005 * stirrups >= unit else 51 / (39 + min(max(sxe, 12), 80)))
        Vs = stirrups * cot
        return min(beta * unit + Vs - V, crushing - V, T - _chord(b, arm, V, Vs, cot))

    return brentq(reserve, 0, 1.01 * crushing, rtol=1e-10)


def _read_table(name):
    with (Path(__file__).parent.parent / "src/shearcast/codes/rules" / name).open() as file:
        cells = {(float(r), float(e)): (float(t), float(b)) for r, e, t, b in list(csv.reader(file))[1:]}
    return sorted({r for r, _ in cells}), sorted({e for _, e in cells}), cells


TABLES = {True: _read_table("aashto_b5_2_1.csv"), False: _read_table("aashto_b5_2_2.csv")}


def _neighbours(edges, value):
    value = min(max(value, edges[0]), edges[-1])
    upper = max(bisect_left(edges, value), 1)
    share = (value - edges[upper - 1]) / (edges[upper] - edges[upper - 1])
    return (edges[upper - 1], 1 - share), (edges[upper], share)


def aashto_tables(b):
    dv, x, K, Act, unit, stirrups, sxe, T, arm = _aashto_web(b)
    squash, P = b["fc_MPa"] * b["bw_mm"] * dv, b["Aps_mm2"] * FPO
    rows, strains, cells = TABLES[1.005 * stirrups >= unit]

    def reserve(V):
        near = _neighbours(rows, V / squash if 1.005 * stirrups >= unit else sxe)

        def state(eps):
            theta = beta = 0
            for e, across in _neighbours(strains, eps):
                for r, down in near:
                    theta += across * down * cells[r, e][0]
                    beta += across * down * cells[r, e][1]
            cot = 1 / tan(radians(theta))
            F = V * x / dv + 0.5 * V * cot - P
            cracked = 2 * K if 1.005 * stirrups >= unit else K
            return F / (cracked if F >= 0 else 2 * (K + b["Ec_MPa"] * Act)), cot, beta

        caused, cot, beta = state(brentq(lambda eps: state(eps)[0] - eps, -1, 1, xtol=1e-14))
        Vs = stirrups * cot
        chord = T - _chord(b, arm, V, Vs, cot)
        return min(beta * unit + Vs - V, 0.25 * squash - V, chord, (strains[-1] - caused) * K)

    return brentq(reserve, 0, 0.26 * squash, rtol=1e-10)
