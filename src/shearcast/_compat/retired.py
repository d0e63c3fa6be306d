"""Released functions and constants that Shearcast itself no longer uses, in terms of those that it does."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import Literal

import numpy as np
import pandas as pd

from shearcast.core.arrays import BoolArray
from shearcast.databases import kinds
from shearcast.equations.equation import DEFAULTS, Capacity, Options
from shearcast.learn import features
from shearcast.learn.hybrid import form, surrogate
from shearcast.members.beams import Beams
from shearcast.members.gaps.rules import RULES
from shearcast.prediction import registry
from shearcast.prediction.beams import asked_for

_FORM, _SHAPE = form.FORM, surrogate.FORM
TRUSS, FIBRE_GAIN, MOST_TIES, STRONG_BARS = _FORM.truss, _FORM.fibre_gain, _FORM.most_ties, _FORM.strong_bars
SLENDER, ARCH_POWER, VALLEY, SURVIVAL = _FORM.slender, _FORM.arch_power, _FORM.valley, _FORM.survival
BRITTLE, PLAIN_UHPC = _FORM.brittle, _FORM.plain_uhpc
UHPC_STRENGTH, UHPC_TENSION = _FORM.uhpc_strength, _FORM.uhpc_tension
SIMULATED_SPANS, SIMULATED_PLATES = _FORM.simulated_spans, _FORM.simulated_plates
HARDENING, SHORT_HARDENING = _FORM.hardening, _FORM.short_hardening
QUANTILE, BENDING_SPREAD, YIELD_SPREAD = _FORM.quantile, _FORM.bending_spread, _FORM.yield_spread
LEAST_TENSION, WIDEST = _SHAPE.least_tension, _SHAPE.widest
REFERENCE_MM, REFERENCE_MPA = _SHAPE.reference_mm, _SHAPE.reference_MPa
ORDINARY_YIELD, POLYMER_SHARE, PULL_OUT_SHARE = RULES.bar_yield, RULES.polymer_share, RULES.pull_out_share
FULL_DOSE, FULL_DOSE_PCT = RULES.full_dose, 100 * RULES.full_dose
FROM_OTHER_TEST, FROM_FIBRES = RULES.spread_by_other_test, RULES.spread_by_fibres
AROUND_THE_SOLVER = {"__init__", "inputs", "materials", "model", "panel", "vtk"}
DatabaseName = Literal["uhpc", "rc", "deep", "tension", "sfrc"]
TITLES = {name: kind.title for name, kind in kinds.KINDS.items()}
BUILT_IN = {"uhpc": "UHPC beams", "rc": "RC beams", "sfrc": "steel-fibre beams"}
FE = (registry.FiniteElements.name, registry.FiniteElements.source, registry.FiniteElements.scope)
WITHIN_A_TABLE = {
    "V_test_kN": 0.003,
    **dict.fromkeys(("bw_mm", "d_mm", "a_mm", "fc_MPa"), 0.01),
    **dict.fromkeys(("As_mm2", "Aps_mm2", "rho_v_pct", "rho_h_pct", "Vf_pct", "lf_mm", "bf_top_mm"), 0.03),
    **dict.fromkeys(("plate_mm", "plate_support_mm", "ag_mm"), 0.03),
}
CODE_STAGE = ""
"""The template of a study has that stage itself now."""


def predictor(
    name: str, options: Options = DEFAULTS, models: Path | None = None
) -> Callable[[Beams], Capacity]:
    return partial(registry.get_model(name, models), options=options)


def capacity(name: str, beams: Beams, options: Options = DEFAULTS, models: Path | None = None) -> Capacity:
    return registry.get_model(name, models)(beams, options)


def offered(beams: Beams, options: Options, models: Path | None) -> dict[str, BoolArray]:
    return {
        each.name: rows for each in registry.unasked(models) if (rows := each.applies(beams, options)).any()
    }


def check_choice(names: Sequence[str], options: Options, models: Path | None) -> None:
    asked_for(names, options, models)


def deep(beams: Beams) -> pd.DataFrame:
    support = np.where(np.isnan(beams.plate_support), beams.plate, beams.plate_support)
    return features.of_kind(kinds.DEEP, beams).assign(plate_mm=beams.plate, plate_support_mm=support)


def steel_fibre(beams: Beams) -> pd.DataFrame:
    return features.of_kind(kinds.SFRC, beams)
