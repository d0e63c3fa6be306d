"""The iterative models one beam at a time, written from the papers with SciPy's scalar root finder.

They share no code with the package. The tests take expected values from them, and the benchmark times them.
"""

from math import radians, sqrt, tan

from scipy.optimize import brentq

KSI = 6.894757293168361
ES, EP = 29000 * KSI, 28500 * KSI


def _section(b):
    dv = max(0.9 * b["d_mm"], 0.72 * b["h_mm"])
    Act = b["bw_mm"] * b["h_mm"] / 2 + (b["bf_bot_mm"] - b["bw_mm"]) * b["tf_bot_mm"]
    return dv, max(b["a_mm"] - dv, dv), ES * b["As_mm2"] + EP * b["Aps_mm2"], Act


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
        return stress * b["bw_mm"] * dv

    V = brentq(lambda V: resistance(V) - V, 0, b["fc_MPa"] * b["bw_mm"] * dv, rtol=1e-10)
    return V if strain(V) <= limit else float("nan")
