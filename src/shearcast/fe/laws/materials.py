"""Concretes from the few properties that tables give."""

import numpy as np

from shearcast.equations.parts.tension_curve import PULL_OUT
from shearcast.fe.inputs import matrix_strength
from shearcast.fe.laws.concrete import PAPER_CRACK_LIMIT, Concrete


def uhpc(fc: float, Ec: float, ft_cr: float, ft: float, eps_t: float, lf: float) -> Concrete:
    """As in the paper, with nothing calibrated; `ft` and `lf` are 0 without fibres."""
    return Concrete(
        fc=float(fc),
        Ec=float(Ec),
        # Tables give no strain at peak stress; UHPC is nearly linear up to it.
        eps_peak=1.15 * fc / Ec,
        ft_matrix=float(matrix_strength(np.array(fc))),
        ft_cr=float(ft_cr),
        ft=float(ft),
        eps_t=max(float(eps_t), 1.5 * max(ft, ft_cr) / Ec),
        pull_out=PULL_OUT * lf,
        spacing=0.75 * lf,
        orientation=1.0,
        crack_limit=PAPER_CRACK_LIMIT,
        softening=0,
        ordinary=False,
    )


def ordinary(fc: float, eps_peak: float = 0.002) -> Concrete:
    """Concrete without fibres under Vecchio's laws; its modulus is the first slope of Popovics' curve."""
    n = max(0.8 + fc / 17, 1.1)
    return uhpc(fc, fc / eps_peak * n / (n - 1), 0, 0, 0, 0)._replace(eps_peak=eps_peak, ordinary=True)
