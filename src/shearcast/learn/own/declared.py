"""The built-in equations whose constants can be fitted again: each as a formula, with its published values."""

from shearcast.core.errors import InputError

_WEB, _ARCH = " * bw_mm * d_mm / 1000", "max(3.4 / a_d, 1)"
_DEPTH = "(sqrt((600*rho_w/fc_MPa)**2 + 2400*rho_w/fc_MPa) - 600*rho_w/fc_MPa) / 2"
DECLARED: dict[str, tuple[str, dict[str, float]]] = {
    "bermudez_hung": (
        f"sqrt(2 / (1 + d_mm/254)) * (A * {_ARCH} * (fc_MPa*rho_w/a_d)**p + (B*vb_MPa)**q) * b_bw**r{_WEB}",
        {"A": 2.25, "B": 1.8, "p": 0.57, "q": 1.3, "r": 0.35},
    ),
    "kwak": (
        f"(A * {_ARCH} * cbrt((fc_MPa/max(20 - sqrt(F), 1) + 0.7 + sqrt(F))**2 * rho_w/a_d) + B*vb_MPa){_WEB}",
        {"A": 3.7, "B": 0.8},
    ),
    "arslan": (
        f"(A * fc_MPa**(2/3) * {_DEPTH} + sqrt(rho_w * (1 + B*F) * fc_MPa)) * cbrt(3/a_d){_WEB}",
        {"A": 0.2, "B": 4},
    ),
    "wang": (f"A * fc_MPa * (sqrt(1 + a_d**2) - a_d){_WEB}", {"A": 0.4}),
    "ec2_2004": (
        "max(C * min(1 + sqrt(200/d_mm), 2) * (min(rho_w_pct, 2) * fc_MPa)**p, "
        f"0.035 * min(1 + sqrt(200/d_mm), 2)**1.5 * sqrt(fc_MPa)){_WEB}",
        {"C": 0.18, "p": 1 / 3},
    ),
}
"""That of Eurocode 2 is for beams without stirrups or prestress."""


def declared(name: str) -> tuple[str, dict[str, float]]:
    if name not in DECLARED:
        raise InputError(f"{name} declares no constants to refit; these do: {', '.join(DECLARED)}")
    return DECLARED[name]
