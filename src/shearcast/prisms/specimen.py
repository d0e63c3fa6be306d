"""A specimen's strengths and law. A value is given only if every reading that its rows leave open agrees on it."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from shearcast.core.errors import InputError
from shearcast.members.units import FACTORS
from shearcast.prisms import frames, inverse, strengths
from shearcast.prisms.cleaning import cleaned
from shearcast.prisms.records import Gauge, Record, Trace
from shearcast.prisms.strengths import Prism, Strength

TOLERANCE = 0.045
"""The share by which a value may be in doubt. The rest of 5% is left for what no reading shows."""
OF_LOAD_ALONE = ("ft_flexural_MPa", "f1_MPa", "f_peak_MPa")
LAW = "ft_loc_MPa"
"""The whole law is withheld with its strength."""
AT_THE_LOADS = "a crosshead moves with the loads, and not with midspan"
NEEDS_CMOD = "f_cmod05_MPa to f_cmod35_MPa need a CMOD, since no rule gives this prism's from its deflection"
TOO_EARLY = "the test ends before"
OWN_GAUGE = 0.85
"""A gauge that shows this share of the stated modulus has no frame in it."""


class Setup(NamedTuple):
    """What the user says of a test."""

    prism: Prism
    modulus: float | None = None
    preload: float | None = None
    """The true load in the first row."""

    @classmethod
    def of(cls, typed: Mapping[str, object]) -> "Setup":
        """From the prism's sizes, and perhaps `Ec_MPa` and `preload_kN`, in any units."""
        sizes, stated = dict(typed), {}
        for name in typed:
            stem, _, unit = name.rpartition("_")
            factors = {"Ec": FACTORS["MPa"], "preload": FACTORS["kN"]}.get(stem, {})
            if unit.lower() in factors:
                stated[stem] = strengths.number(name, sizes.pop(name)) * factors[unit.lower()]
        modulus, preload = stated.get("Ec"), stated.get("preload")
        if modulus is not None and not 5000 <= modulus <= frames.IMPOSSIBLE:
            raise InputError(f"Ec_MPa is from 5,000 to {frames.IMPOSSIBLE:,.0f}, and not {modulus:g}")
        if preload is not None and not 0 <= preload < np.inf:
            raise InputError(f"preload_kN is 0 or more, and not {preload:g}")
        return cls(Prism.of(sizes), modulus, None if preload is None else 1000 * preload)


@dataclass(frozen=True)
class Specimen:
    record: Record
    """Without the frame's travel, if that is known."""
    fitted: inverse.FittedLaw | None
    """None for a notched prism, and if the law is withheld."""
    strengths: dict[str, float]
    """NaN for those that are withheld."""
    notes: list[str]
    """On the values, and so on their series too. The record has its own, on how it was cleaned."""


class Analysis(NamedTuple):
    """Of one reading."""

    record: Record
    fitted: inverse.FittedLaw | None
    values: dict[str, Strength]


def _analysed(record: Record, prism: Prism, modulus: float | None) -> Analysis:
    """With a `modulus`, less the frame that accounts for the rest of the elastic deflection."""
    fitted = None if prism.notch else inverse.fitted(record, prism, modulus)
    if modulus:
        give = frames.compliance(prism, _apparent(record, fitted, prism), modulus)
        record = record.without_frame(give)
    if fitted is None:
        return Analysis(record, None, strengths.notched(record, prism))
    strength = Strength(fitted.law.ft_loc, strengths.SURE * fitted.from_noise[inverse.STRENGTH])
    if strengths.still_rises(record):
        strength = Strength(np.nan)
    return Analysis(record, fitted, {LAW: strength} | strengths.third_point(record, prism))


def _rounded(value: float) -> str:
    return f"{float(f'{value:.3g}'):g}"


def _apparent(record: Record, fitted: inverse.FittedLaw | None, prism: Prism) -> float:
    """The fit's modulus runs away if no row lies on the elastic line, so the first rows' slope counts then."""
    if fitted and fitted.apparent <= frames.IMPOSSIBLE:
        return fitted.apparent
    return record.stiffness * frames.flexibility(prism)


def _gauge_fault(analysis: Analysis, setup: Setup) -> str:
    """Why the gauge cannot be taken for the prism's own deflection, if it cannot."""
    record, prism = analysis.record, setup.prism
    if record.gauge is Gauge.OPENING:
        return ""
    apparent = _apparent(record, analysis.fitted, prism)
    seems = f"the curve means a modulus of {_rounded(apparent)} MPa"
    if apparent > frames.IMPOSSIBLE:
        return f"{seems}, which no concrete has (check the sizes and the units)"
    advice = "give Ec_MPa, to take the machine's part out"
    if record.gauge is Gauge.TRAVEL:
        return f"the crosshead's travel includes the machine's own ({advice})"
    usual = frames.least_modulus(record.load.max() * prism.stress)
    if apparent < (OWN_GAUGE * setup.modulus if setup.modulus else usual):
        return f"{seems}, so the deflection may include the machine's ({advice})"
    return ""


def _under_the_loads(analysis: Analysis, prism: Prism, modulus: float) -> Analysis:
    """As if the travel were that of the two loads. The frame has made up for its elastic part already."""
    record = analysis.record
    elastic = record.load * frames.flexibility(prism) / modulus
    midspan = record.deflected(elastic + frames.MIDSPAN_OVER_LOADS * (record.x - elastic))
    return analysis._replace(values=analysis.values | strengths.third_point(midspan, prism))


def _disagreement(name: str, strength: Strength, others: list[tuple[str, Analysis]]) -> str:
    """The weightiest cause, if other readings and the noise together leave this value in doubt."""
    if np.isnan(strength.value):
        return TOO_EARLY
    ratios = {reason: strength.value / max(other.values[name].value, 1e-9) for reason, other in others}
    gaps = {reason: float(np.nan_to_num(abs(ratio - 1), nan=1)) for reason, ratio in ratios.items()}
    if max(gaps.values(), default=0) + strength.doubt / 2 <= TOLERANCE and strength.doubt <= TOLERANCE:
        return ""
    gaps["the rows are too noisy or too far apart"] = strength.doubt / 2
    return max(gaps, key=gaps.__getitem__)


def _reasons(analysis: Analysis, others: list[tuple[str, Analysis]], gauge_fault: str) -> dict[str, str]:
    """For each value that is withheld, why."""
    reasons = {
        name: (name not in OF_LOAD_ALONE and gauge_fault) or _disagreement(name, strength, others)
        for name, strength in analysis.values.items()
    }
    if analysis.fitted:
        reasons[LAW] = reasons[LAW] or analysis.fitted.fault
    return {name: reason for name, reason in reasons.items() if reason}


def _check(record: Record, prism: Prism) -> None:
    stress = record.load.max() * prism.stress
    if not 0.5 < stress < 120:
        raise InputError(
            f"{record.name}: the highest load means {stress:.3g} MPa in bending; check its unit, and the prism's sizes"
        )


def _on_the_method(record: Record, prism: Prism) -> list[str]:
    if not prism.notch:
        return []
    if not prism.is_en_14651:
        return [
            "this is not EN 14651's prism (150 by 150 mm, on a span of 500, with a notch of 25), "
            "so its stresses are not that standard's, and no design takes them"
        ] + [NEEDS_CMOD] * (record.gauge is not Gauge.OPENING)
    notes = ["a notched prism forces one crack, so it gives residual strengths and no strain"]
    return notes + ["openings are taken from deflections, by EN 14651's rule"] * (
        record.gauge is not Gauge.OPENING
    )


def _withheld(reasons: Mapping[str, str]) -> list[str]:
    notes = []
    for reason in dict.fromkeys(reasons.values()):
        names = ["the law" if name == LAW else name for name in reasons if reasons[name] == reason]
        notes.append(
            f"{reason}{' ' if reason == TOO_EARLY else ', so these are withheld: '}{', '.join(names)}"
        )
    return notes


def _on_the_frame(analysis: Analysis, logged: Record, prism: Prism, modulus: float) -> list[str]:
    give = frames.compliance(prism, _apparent(logged, analysis.fitted, prism), modulus)
    return [f"a frame of {_rounded(1 / give / 1000)} kN/mm was taken out"] if give else []


def specimen_of(trace: Trace, setup: Setup) -> Specimen:
    prism = setup.prism
    record, rivals = cleaned(trace, setup.preload)
    _check(record, prism)
    analysis = _analysed(record, prism, None)
    fault = _gauge_fault(analysis, setup)
    is_mendable = fault and _apparent(record, analysis.fitted, prism) <= frames.IMPOSSIBLE
    modulus = setup.modulus if is_mendable else None
    notes = _on_the_method(record, prism)
    others = [(rival.reason + rival.advice, _analysed(rival.record, prism, modulus)) for rival in rivals]
    if modulus:
        analysis, fault = _analysed(record, prism, modulus), ""
        notes += _on_the_frame(analysis, record, prism, modulus)
        others += [] if prism.notch else [(AT_THE_LOADS, _under_the_loads(analysis, prism, modulus))]
    reasons = _reasons(analysis, others, fault)
    if analysis.fitted and (unmeasured := [rival.reason for rival in rivals if not rival.allows_law]):
        reasons[LAW] = unmeasured[0]
    fitted = None if LAW in reasons else analysis.fitted
    values = {
        name: np.nan if name in reasons else value
        for name, (value, _) in analysis.values.items()
        if name != LAW
    }
    notes += fitted.notes if fitted else []
    return Specimen(analysis.record, fitted, values, notes + _withheld(reasons))
