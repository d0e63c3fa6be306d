"""The tensile law whose curve lies nearest to a measured one, and how well the curve fixes it."""

from typing import NamedTuple

import numpy as np

from shearcast.core.arrays import FloatArray
from shearcast.prisms.forward import POISSON, Law, curve
from shearcast.prisms.records import Record
from shearcast.prisms.strengths import Prism

POINTS, INDEPENDENT = 80, 12
"""Of the curve that is fitted; and as how many independent ones they count, since neighbouring misses are alike."""
OWN_ERROR = np.array([0.05, 0.08, 0.06, 0.2, 0.3])
"""The deviation of each logarithm that the model's own simplifications add. These are judgements."""
USUAL = np.array([[0.9, 0.003, 4.0], [0.25, 1.0, 1.5]])
"""Of f_t,cr over f_t,loc, the strain and the opening: usual values, and the deviations of their logarithms."""
LOOSE, SOFTEST, POOR = 2.0, 25_000.0, 0.04
"""The factor on a value beyond which the curve does not fix it; a modulus in MPa; a miss over the peak load."""
NAMES = ("Ec_MPa", "ft_cr_MPa", "ft_loc_MPa", "eps_t_loc", "opening_mm")


class FittedLaw(NamedTuple):
    law: Law
    spreads: FloatArray
    """The deviations of the logarithms."""
    notes: list[str]
    end: float
    """The last deflection that was fitted."""


def _law(logs: FloatArray) -> Law:
    modulus, cracking, strength, beyond, opening = np.exp(logs).tolist()
    return Law(modulus, cracking, strength, cracking / modulus + beyond, opening)


def _doubts(law: Law, spreads: FloatArray, miss: float, record: Record) -> list[str]:
    notes = [
        f"the curve does not fix {name}"
        for name, spread in zip(NAMES, spreads, strict=True)
        if 1.645 * spread > np.log(LOOSE)
    ]
    if law.ft_loc < 0.98 * law.ft_cr or law.eps_t_loc < 3 * law.ft_cr / law.Ec:
        notes.append("the concrete does not harden in tension, so it has no true localisation strain")
    if law.Ec < SOFTEST:
        notes.append(
            "the modulus is low, so the deflection may include the machine's; then the strain is too high"
        )
    if law.Ec > 3 * SOFTEST:
        notes.append("the modulus is above any concrete's; check the sizes and the units")
    if miss > POOR:
        notes.append(f"the fitted curve misses the measured one by {miss:.0%} of the peak load")
    return notes + ["the test ends before the load falls"] * bool(record.load[-1] > 0.97 * record.load.max())


def fitted(record: Record, prism: Prism) -> FittedLaw:
    """Up to where the load has fallen by a fifth: beyond that, the shape of the crack's law matters more."""
    from scipy.optimize import least_squares

    peak, top = record.load.max(), record.load.argmax()
    fallen = np.flatnonzero(record.load[top:] < 0.8 * peak)
    end = min(
        max(
            record.x[top + fallen[0]] if len(fallen) else np.inf,
            4 * record.x[top] * (record.x[top] < prism.span / 2000),
        ),
        record.x[-1],
    )
    x = end * np.linspace(0, 1, POINTS + 1)[1:] ** 2
    load = np.interp(x, record.x, record.load)

    def misses(logs: FloatArray) -> FloatArray:
        return (np.interp(x, *curve(_law(logs), prism)) - load) / peak

    b, h, span, _ = prism
    modulus = (
        record.load[1]
        / record.x[1]
        * (23 * span**3 / (108 * b * h**3) + 2 * (1 + POISSON) * span / (5 * b * h))
    )
    strength, strain = 0.38 * peak * span / (b * h**2), max(record.x[top] * h / span**2 * 7, 1e-4)
    starts = [
        np.log([modulus, crack * strength, strength, share * strain, 4])
        for crack, share in ((0.9, 0.25), (0.9, 0.7), (1.6, 0.05))
    ]
    bounds = (starts[0] - [1.5, 2, 2, 5, 5], starts[0] + [1.5, 2, 2, 3, 3])
    best = min(
        (least_squares(misses, start, bounds=bounds, diff_step=1e-4, max_nfev=60) for start in starts),
        key=lambda solution: solution.cost,
    )
    # Where several laws fit about equally well, the one most like a usual UHPC is taken.
    miss = float(np.sqrt(np.mean(best.fun**2)))
    noise = max(miss, 0.002) * np.sqrt(POINTS / INDEPENDENT)

    def weighed(logs: FloatArray) -> FloatArray:
        unusual = np.array([logs[1] - logs[2], logs[3], logs[4]]) - np.log(USUAL[0])
        return np.append(misses(logs) / noise, unusual / USUAL[1])

    best = min(
        (
            least_squares(weighed, start, bounds=bounds, diff_step=1e-4, max_nfev=40)
            for start in (best.x, starts[0])
        ),
        key=lambda solution: solution.cost,
    )
    spreads = np.hypot(
        np.sqrt(np.diag(np.linalg.inv(best.jac.T @ best.jac + np.eye(len(NAMES)) / 100))), OWN_ERROR
    )
    return FittedLaw(_law(best.x), spreads, _doubts(_law(best.x), spreads, miss, record), float(end))
