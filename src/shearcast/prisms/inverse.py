"""The tensile law whose curve lies nearest to a measured one, and how well the curve fixes it."""

from collections.abc import Callable
from typing import NamedTuple, TypeAlias

import numpy as np

from shearcast.core.arrays import FloatArray
from shearcast.prisms import frames
from shearcast.prisms.forward import Law, curve
from shearcast.prisms.records import Record
from shearcast.prisms.strengths import Prism

POINTS, INDEPENDENT = 80, 12
"""Of the curve that is fitted; and as how many independent ones they count, since neighbouring misses are alike."""
OWN_ERROR = np.array([0.05, 0.08, 0.06, 0.2, 0.3])
"""The deviation of each logarithm that the model's own simplifications add. These are judgements."""
USUAL = np.array([[0.9, 0.003, 4.0], [0.25, 1.0, 1.5]])
"""Of f_t,cr over f_t,loc, the strain and the opening: usual values, and the deviations of their logarithms."""
LOOSE, POOR = 2.0, 0.04
"""The factor on a value beyond which the curve does not fix it; and a miss over the peak load."""
ROUGH = 0.006
"""A miss that noise does not explain. Beyond it, the very best fit follows the curve's chance bumps."""
VAGUE = 0.15
"""The deviation of its logarithm beyond which the tensile strength is not given."""
NAMES = ("Ec_MPa", "ft_cr_MPa", "ft_loc_MPa", "eps_t_loc", "opening_mm")
STRENGTH = NAMES.index("ft_loc_MPa")
Bounds: TypeAlias = tuple[FloatArray, FloatArray]


class FittedLaw(NamedTuple):
    law: Law
    spreads: FloatArray
    """The deviations of the logarithms."""
    from_noise: FloatArray
    """The part of those that the record's noise causes."""
    miss: float
    """The root of the mean square, over the peak load."""
    end: float
    """The last deflection that was fitted."""
    apparent: float
    """The modulus that the record shows, with whatever a frame adds to its deflections."""

    @property
    def notes(self) -> list[str]:
        law = self.law
        notes = [
            f"the curve does not fix {name}"
            for name, spread in zip(NAMES, self.spreads, strict=True)
            if 1.645 * spread > np.log(LOOSE)
        ]
        if law.ft_loc < 0.98 * law.ft_cr or law.eps_t_loc < 3 * law.ft_cr / law.Ec:
            notes.append("the concrete does not harden in tension, so it has no true localisation strain")
        return notes

    @property
    def fault(self) -> str:
        """Why the strength cannot be trusted, if it cannot."""
        if self.miss > POOR:
            return f"the fitted curve misses the measured one by {self.miss:.0%} of the peak load"
        if self.apparent > frames.IMPOSSIBLE:
            return "the rows are too far apart to show the elastic line"
        return "the curve does not fix the tensile strength" * bool(self.spreads[STRENGTH] > VAGUE)


class Points(NamedTuple):
    """The rows that are fitted. They are closer together where the curve bends."""

    x: FloatArray
    load: FloatArray
    weight: FloatArray
    error: FloatArray
    """The deviation that noise gives the load."""
    slope: FloatArray


def _end(record: Record, prism: Prism) -> float:
    """Where the load has fallen by a fifth, since the shape of the crack's law matters more beyond that.

    If it drops at the first crack, the fit goes on to a 600th of the span, to see what the fibres carry.
    """
    top = record.load.argmax()
    fallen = np.flatnonzero(record.load[top:] < 0.8 * record.load[top])
    end = record.x[top + fallen[0]] if len(fallen) else np.inf
    return float(min(max(end, prism.span / 600), record.x[-1]))


def _points(record: Record, end: float) -> Points:
    """Only measured rows count, since a straight line between two that are far apart cuts the curve's corners."""
    wanted = end * np.linspace(0, 1, POINTS + 1)[1:] ** 2
    nearest = np.rint(np.interp(wanted, record.x, np.arange(len(record.x)))).astype(int)
    rows, counts = np.unique(np.maximum(nearest, 1), return_counts=True)
    x, load = record.x[rows], record.load[rows]
    slope = np.clip(np.gradient(np.append(0, load), np.append(0, x))[1:], -record.stiffness, record.stiffness)
    error = np.hypot(record.noise.load, slope * record.noise.x) / np.sqrt(np.diff(rows, prepend=rows[0] - 1))
    # A row that is nearest to many of the wanted places is still one measurement.
    counts = np.minimum(counts, 3)
    return Points(x, load, np.sqrt(POINTS * counts / counts.sum()), error, slope)


def _law(logs: FloatArray, modulus: float | None) -> Law:
    apparent, cracking, strength, beyond, opening = np.exp(logs).tolist()
    modulus = max(modulus or 0, apparent)
    return Law(modulus, cracking, strength, cracking / modulus + beyond, opening)


def _starts(record: Record, prism: Prism) -> list[FloatArray]:
    """Two laws that harden, and one that softens at once."""
    top = record.load.argmax()
    modulus, strength = record.stiffness * frames.flexibility(prism), 0.38 * record.load[top] * prism.stress
    strain = max(record.x[top] * prism.h / prism.span**2 * 7, 1e-4)
    return [
        np.log([modulus, crack * strength, strength, share * strain, 4])
        for crack, share in ((0.9, 0.25), (0.9, 0.7), (1.6, 0.05))
    ]


def _along_ridge(
    weighed: Callable[[FloatArray], FloatArray], best: FloatArray, bounds: Bounds
) -> tuple[FloatArray, float]:
    """The law at the mean of the strengths that fit, each weighted by how well; and their deviation.

    A concrete that barely hardens is fitted as well by a lower strength at a larger strain, so the very best fit
    is a matter of chance there.
    """
    from scipy.optimize import least_squares

    def held_at(strength: float, start: FloatArray) -> tuple[FloatArray, float]:
        rest = least_squares(
            lambda others: weighed(np.insert(others, STRENGTH, strength)),
            np.delete(start, STRENGTH),
            bounds=[np.delete(bound, STRENGTH) for bound in bounds],
            diff_step=1e-4,
            max_nfev=12,
        )
        return np.insert(rest.x, STRENGTH, strength), rest.cost

    laws, costs = [best], [float(np.sum(weighed(best) ** 2) / 2)]
    for way in (-1, 1):
        law, cost = best, costs[0]
        while cost < costs[0] + 4 and abs(law[STRENGTH] - best[STRENGTH]) < 0.3:
            law, cost = held_at(law[STRENGTH] + 0.04 * way, law)
            laws.append(law)
            costs.append(cost)
    strengths, weights = np.array(laws)[:, STRENGTH], np.exp(min(costs) - np.array(costs))
    mean = np.average(strengths, weights=weights)
    deviation = float(np.sqrt(np.average((strengths - mean) ** 2, weights=weights)))
    nearest = laws[int(np.abs(strengths - mean).argmin())]
    return (best if abs(mean - best[STRENGTH]) < 0.005 else held_at(mean, nearest)[0]), deviation


def fitted(record: Record, prism: Prism, modulus: float | None = None) -> FittedLaw:
    """With the concrete's `modulus`, whatever more the record deflects is fitted as the give of a frame."""
    from scipy.optimize import least_squares

    peak, end, starts = record.load.max(), _end(record, prism), _starts(record, prism)
    points = _points(record, end)
    bounds = (starts[0] - [1.5, 2, 2, 5, 5], starts[0] + [1.5, 2, 2, 3, 3])

    def misses(logs: FloatArray) -> FloatArray:
        law = _law(logs, modulus)
        x, load = curve(law, prism)
        x = np.maximum.accumulate(x + load * frames.compliance(prism, np.exp(logs[0]), law.Ec))
        return points.weight * (np.interp(points.x, x, load) - points.load) / peak

    best = min(
        (least_squares(misses, start, bounds=bounds, diff_step=1e-4, max_nfev=60) for start in starts),
        key=lambda solution: solution.cost,
    )
    # Where several laws fit about equally well, the one most like a usual UHPC is taken.
    miss = float(np.sqrt(np.sum(best.fun**2) / POINTS))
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
    covariance = np.linalg.inv(best.jac.T @ best.jac + np.eye(len(NAMES)) / 100)
    per_load = covariance @ best.jac[: len(points.x)].T * points.weight / (peak * noise)
    from_noise = np.hypot(
        np.linalg.norm(per_load * points.error, axis=1), per_load @ points.slope * record.origin_error
    )
    middle, ridge = _along_ridge(weighed, best.x, bounds)
    logs = middle if miss > ROUGH else best.x
    spreads = np.maximum(np.sqrt(np.diag(covariance)), from_noise)
    spreads[STRENGTH] = max(spreads[STRENGTH], ridge)
    return FittedLaw(
        _law(logs, modulus), np.hypot(spreads, OWN_ERROR), from_noise, miss, end, float(np.exp(logs[0]))
    )
