"""The learners that a study trained after the papers, as models for any beam table."""

from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from shearcast.arrays import Notes
from shearcast.equations import scope
from shearcast.equations.actions import uncounted
from shearcast.equations.equation import DEFAULTS, Capacity, Options
from shearcast.learn import features
from shearcast.learn.storage import store
from shearcast.tables.beams import Beams


class Family(NamedTuple):
    scope: str
    inputs: Callable[[Beams], pd.DataFrame]
    meaningless: Callable[[Beams], Notes]
    unsuited: Callable[[Beams], Notes]
    uses: tuple[str, ...] = ()


def _deep(beams: Beams) -> pd.DataFrame:
    load, support = beams.plates
    return features.deep(beams).assign(plate_mm=load, plate_support_mm=support)


FAMILIES = {
    "rc": Family(
        "slender RC beams without stirrups",
        features.slender,
        scope.prestressed,
        lambda beams: scope.not_ordinary_concrete(beams) | scope.with_stirrups(beams),
    ),
    "deep": Family(
        "deep RC beams",
        _deep,
        scope.prestressed,
        lambda beams: scope.not_ordinary_concrete(beams) | {"plate_mm assumed h/3": np.isnan(beams.plate)},
        ("fyv", "fyh"),
    ),
    "sfrc": Family(
        "steel-fibre beams",
        features.steel_fibre,
        lambda beams: scope.prestressed(beams) | scope.no_residual_strength(beams),
        lambda beams: {"fR3_MPa is estimated from the steel fibres": ~beams.has_residual_strength},
        ("fyv", "fibres"),
    ),
    "nonprestressed": Family(
        "UHPC beams without stirrups or strands",
        features.nonprestressed,
        lambda beams: scope.prestressed(beams) | scope.not_uhpc(beams),
        scope.with_stirrups,
        ("fibres",),
    ),
}
MIX_FAMILIES = ("tension_presets", "tension_variants")


def members(family: str, models: Path | None) -> list[str]:
    """Such as `rc/gpr_exponential`, from the first folder of models that has any."""
    for folder in store.places(models):
        if cards := sorted((folder / family).glob(f"*/{store.CARD}")):
            return [f"{family}/{card.parent.name}" for card in cards]
    return []


def _validation_error(name: str, models: Path | None) -> float:
    scores: dict[str, Any] = store.read_card(store.find(name, models) or Path(name))["outputs"][0]["scores"]
    return scores.get("paper_validation", scores["paper_train"])["mape"] or np.inf


def best(family: str, models: Path | None) -> str | None:
    """A suite's best is the one with the least error in validation on its training part."""
    names = members(family, models) if family in ("rc", "deep", "sfrc") else []
    return min(names, key=lambda name: _validation_error(name, models), default=None)


def beam_models(models: Path | None) -> list[str]:
    suites = [family for family in FAMILIES if family != "nonprestressed" and members(family, models)]
    return [*suites, *(name for family in FAMILIES for name in members(family, models))]


def mix_models(models: Path | None) -> list[str]:
    return [name for family in MIX_FAMILIES for name in members(family, models)]


def learner_capacity(beams: Beams, model: store.StoredModel, options: Options = DEFAULTS) -> Capacity:
    family = FAMILIES[model.folder.parent.name]
    X = family.inputs(beams)
    V = model.predict(X) * (beams.bw * beams.d if model.outputs == ["v_MPa"] else 1000)
    passed_over, unsafe = uncounted(beams)
    notes = family.unsuited(beams) | model.out_of_range(X) | passed_over
    refusals = family.meaningless(beams) | options.mean_level_only(beams) | unsafe
    return Capacity(V, notes, beams.assumptions(family.uses), model.bounds(V)).refusing(
        refusals | {"the model gives no positive strength": ~(V > 0)}
    )
