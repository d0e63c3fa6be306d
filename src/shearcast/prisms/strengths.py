"""The nominal strengths of ASTM C1609 and EN 14651. Their definitions are at second hand, and partly from memory."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from shearcast.core.errors import InputError
from shearcast.members.units import FACTORS
from shearcast.prisms.records import Gauge, Record

OPENINGS = {"fR1_MPa": 0.5, "fR2_MPa": 1.5, "fR3_MPa": 2.5, "fR4_MPa": 3.5}
OTHER_SIZE = {"f_cmod05_MPa": 0.5, "f_cmod15_MPa": 1.5, "f_cmod25_MPa": 2.5, "f_cmod35_MPa": 3.5}
"""What the stresses at those openings are called for a notched prism that is not EN 14651's."""
DIP = 0.02
"""A first peak is one after which the load falls by this share."""
SURE = 2.5
"""The deviations of the noise that a value is allowed for."""


class Strength(NamedTuple):
    value: float
    """NaN if the test ends before it."""
    doubt: float = 0.0
    """The share by which noise, or what happened between the rows, may have moved it."""

    def times(self, factor: float) -> "Strength":
        return self._replace(value=self.value * factor)


def number(name: str, text: object) -> float:
    try:
        return float(str(text))
    except ValueError:
        raise InputError(f"{name}: {text!r} is not a number") from None


class Prism(NamedTuple):
    b: float
    h: float
    span: float
    notch: float = 0.0

    @property
    def stress(self) -> float:
        """The elastic stress in the uncracked section, over the load."""
        return (1.5 if self.notch else 1) * self.span / (self.b * (self.h - self.notch) ** 2)

    @property
    def is_en_14651(self) -> bool:
        """Within 3%, since a cast and sawn prism is measured."""
        sizes = [self.b, self.h, self.span, self.h - self.notch]
        return bool(np.allclose(sizes, [150, 150, 500, 125], rtol=0.03))

    @classmethod
    def of(cls, typed: Mapping[str, object]) -> "Prism":
        """From sizes such as `b_mm`, in any unit of length."""
        sizes = {}
        for name, text in typed.items():
            stem, _, unit = name.rpartition("_")
            if stem not in cls._fields or unit not in FACTORS["mm"]:
                raise InputError(
                    f"a prism has no size {name!r}; give b_mm, h_mm, span_mm, and notch_mm if it is notched. "
                    "A test may also have Ec_MPa and preload_kN"
                )
            sizes[stem] = number(name, text) * FACTORS["mm"][unit]
        if lacking := [f"{name}_mm" for name in cls._fields[:3] if name not in sizes]:
            raise InputError(f"the prism needs {', '.join(lacking)}")
        prism = cls(**sizes)
        if not (
            5 <= prism.b <= 2000
            and 5 <= prism.h <= 1000
            and 2 <= prism.span / prism.h <= 40
            and 0 <= prism.notch < 0.7 * prism.h
        ):
            raise InputError(
                "check the prism's sizes and units: its span is 2 to 40 depths, and its notch under 0.7 of the depth"
            )
        return prism


def _load_at(record: Record, place: float) -> Strength:
    """Between two rows the curve may as well follow the line from either side, up to where those two cross."""
    x, load = record.x, record.load
    if place > x[-1]:
        return Strength(np.nan)
    right = max(int(np.searchsorted(x, place)), 1)
    value, gap = float(np.interp(place, x, load)), x[right] - x[right - 1]

    def off_line(near: int, way: int) -> float:
        far = np.searchsorted(x, x[near] + way * gap / 2) - (way < 0)
        if not 0 <= far < len(x):
            return np.inf if way < 0 else load[near] - value
        return float(load[near] + (load[far] - load[near]) / (x[far] - x[near]) * (place - x[near]) - value)

    between = min(abs(off_line(right - 1, -1)), abs(off_line(right, 1)))
    shifted = np.interp(place + SURE * record.origin_error * np.array([-1, 1]), x, load)
    noise = np.hypot(SURE * np.hypot(record.error[right], record.zero_error), np.ptp(shifted) / 2)
    return Strength(value, float(np.hypot(between, noise) / max(value, 1e-9)))


def _peak(record: Record, row: int) -> Strength:
    """A logger may have missed a sharp peak by as much as the load rose in its last step."""
    load, steps = record.load, np.diff(record.x[max(row - 1, 0) : row + 2])
    missed = 0.0
    if record.is_logged and len(steps) == 2:
        missed = (load[row] - load[row - 1]) * min(steps[1] / max(steps[0], 1e-12), 1)
    noise = SURE * np.hypot(record.error[row], record.zero_error)
    return Strength(float(load[row]), float(np.hypot(missed, noise) / max(load[row], 1e-9)))


def _first_peak(record: Record) -> Strength:
    """Noise may have made a dip or hidden one, so the peak must not hang on a dip that is barely deep enough."""
    load, highest = record.load, np.maximum.accumulate(record.load)
    error = np.hypot(record.error, record.error[np.searchsorted(highest, highest)])

    def before_dip(margin: float) -> int:
        depth = np.maximum(DIP * highest + margin * error, DIP / 2 * highest + SURE * error)
        fallen = (load < highest - depth) & (highest > 0.4 * highest[-1])
        return int(load[: fallen.argmax() if fallen.any() else None].argmax())

    first = _peak(record, before_dip(SURE))
    others = load[[before_dip(-SURE), before_dip(2 * SURE)]]
    return first._replace(doubt=max(first.doubt, float(np.abs(others / first.value - 1).max())))


def still_rises(record: Record) -> bool:
    """Whether the load is at its highest when the record ends."""
    return bool(record.load[-1] > (1 - DIP / 2) * record.load.max())


def third_point(record: Record, prism: Prism) -> dict[str, Strength]:
    end = prism.span / 150
    peak, first, last = _peak(record, int(record.load.argmax())), _first_peak(record), _load_at(record, end)
    if still_rises(record) and record.x[-1] < end:
        peak, first = Strength(np.nan), first if first.value < peak.value else Strength(np.nan)
    before = record.x < end
    area = float(np.trapezoid(np.append(record.load[before], last.value), np.append(record.x[before], end)))
    return {
        "ft_flexural_MPa": peak.times(prism.stress),
        "f1_MPa": first.times(prism.stress),
        "f600_MPa": _load_at(record, end / 4).times(prism.stress),
        "f150_MPa": last.times(prism.stress),
        "T150_J": Strength(area / 1000, last.doubt / 2),
        "R150_pct": Strength(100 * area / (end * first.value), max(first.doubt, last.doubt / 2)),
    }


def _limit(record: Record, place: float) -> Strength:
    """The highest load up to `place`."""
    last, row = _load_at(record, place), int(record.load[record.x <= place].argmax())
    if not record.load[row] > last.value:
        return last
    return _peak(record, row)


def notched(record: Record, prism: Prism) -> dict[str, Strength]:
    """EN 14651's rule from deflections to openings holds for its own prism alone."""
    is_opening = record.gauge is Gauge.OPENING

    def place(opening: float) -> float:
        return opening if is_opening else 0.85 * opening + 0.04

    if prism.is_en_14651:
        loads = {"fL_MPa": _limit(record, place(0.05))}
        loads |= {name: _load_at(record, place(opening)) for name, opening in OPENINGS.items()}
    else:
        loads = {
            "f_peak_MPa": Strength(np.nan)
            if still_rises(record)
            else _peak(record, int(record.load.argmax()))
        }
        loads |= {name: _load_at(record, opening) for name, opening in OTHER_SIZE.items() if is_opening}
    return {name: load.times(prism.stress) for name, load in loads.items()}
