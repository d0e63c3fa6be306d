"""The nominal strengths of ASTM C1609 and EN 14651. Their definitions are at second hand, and partly from memory."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from shearcast.core.errors import InputError
from shearcast.members.units import FACTORS
from shearcast.prisms.records import Record

OPENINGS = {"fR1_MPa": 0.5, "fR2_MPa": 1.5, "fR3_MPa": 2.5, "fR4_MPa": 3.5}
DIP = 0.02
"""A first peak is one after which the load falls by this share."""


class Prism(NamedTuple):
    b: float
    h: float
    span: float
    notch: float = 0.0

    @classmethod
    def of(cls, typed: Mapping[str, object]) -> "Prism":
        """From sizes such as `b_mm`, in any unit of length."""
        sizes = {}
        for name, text in typed.items():
            stem, _, unit = name.rpartition("_")
            if stem not in cls._fields or unit not in FACTORS["mm"]:
                raise InputError(
                    f"a prism has no size {name!r}; give b_mm, h_mm, span_mm, and notch_mm if it is notched"
                )
            try:
                sizes[stem] = float(str(text)) * FACTORS["mm"][unit]
            except ValueError:
                raise InputError(f"{name}: {text!r} is not a number") from None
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


def _load_at(record: Record, place: float) -> float:
    return float(np.interp(place, record.x, record.load, right=np.nan))


def third_point(record: Record, prism: Prism) -> dict[str, float]:
    stress, end = prism.span / (prism.b * prism.h**2), prism.span / 150
    highest = np.maximum.accumulate(record.load)
    fallen = (record.load < (1 - DIP) * highest) & (highest > 0.4 * highest[-1])
    first = highest[fallen.argmax() if fallen.any() else -1]
    x = np.append(record.x[record.x < end], end)
    toughness = float(np.trapezoid(np.append(record.load[record.x < end], _load_at(record, end)), x))
    return {
        "ft_flexural_MPa": stress * highest[-1],
        "f1_MPa": stress * first,
        "f600_MPa": stress * _load_at(record, end / 4),
        "f150_MPa": stress * _load_at(record, end),
        "T150_J": toughness / 1000,
        "R150_pct": 100 * toughness / (end * first),
    }


def notched(record: Record, prism: Prism) -> dict[str, float]:
    stress = 1.5 * prism.span / (prism.b * (prism.h - prism.notch) ** 2)

    def place(opening: float) -> float:
        return opening if record.is_opening else 0.85 * opening + 0.04

    limit = np.fmax(record.load[record.x <= place(0.05)].max(), _load_at(record, place(0.05)))
    return {"fL_MPa": stress * limit} | {
        name: stress * _load_at(record, place(opening)) for name, opening in OPENINGS.items()
    }
