"""The learners that a study trained after the papers: which there are, and their values for any beam table.

A suite's model is now a `Learned`. Earlier releases stored each of its learners, which still answer through here.
"""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

from shearcast.core.arrays import Notes
from shearcast.core.notes import only
from shearcast.databases.kinds import FIBRES, PRESTRESS, STIRRUPS, SUITES, BeamKind
from shearcast.equations import scope
from shearcast.equations.actions import uncounted
from shearcast.equations.equation import DEFAULTS, Capacity, Options
from shearcast.equations.scope import not_uhpc
from shearcast.learn import features
from shearcast.learn.scoring.metrics import unseen_error
from shearcast.learn.storage import store
from shearcast.learn.suites import of_another_kind
from shearcast.members.beams import Beams
from shearcast.members.gaps.cells import PLATE


class Family(NamedTuple):
    scope: str
    inputs: Callable[[Beams], pd.DataFrame]
    meaningless: Callable[[Beams], Notes]
    unsuited: Callable[[Beams], Notes]
    uses: tuple[str, ...] = ()


def _family(kind: BeamKind) -> Family:
    """What a suite can answer for follows from the inputs that it has."""

    def unsuited(beams: Beams) -> Notes:
        estimated = {"fR3_MPa is estimated from the steel fibres": ~beams.has_residual_strength}
        return {
            **(estimated if FIBRES in kind.inputs else scope.not_ordinary_concrete(beams)),
            **({} if STIRRUPS in kind.inputs else scope.with_stirrups(beams)),
            **({PLATE: np.isnan(beams.plate)} if PLATE.column in kind.inputs else {}),
        }

    reads = {STIRRUPS: "fyv", "rho_h_fyh_MPa": "fyh", FIBRES: "fibres", PRESTRESS: "fpe"}
    uses = tuple(field for name, field in reads.items() if name in kind.inputs)
    return Family(kind.title, partial(features.of_kind, kind), partial(of_another_kind, kind), unsuited, uses)


FAMILIES = {
    **{name: _family(kind) for name, kind in SUITES.items()},
    "nonprestressed": Family(
        "UHPC beams without stirrups or strands",
        features.nonprestressed,
        lambda beams: scope.prestressed(beams) | scope.not_uhpc(beams),
        scope.with_stirrups,
        ("fibres",),
    ),
}
MIX_FOLDERS = {"tension_composite": "tension_composite", "tension_network": "tension"}
"""The two models of mixes that ship, by name, each with its folder."""
MIX_FAMILIES = ("tension_presets", "tension_variants")


def trained_in(family: str, models: Path | None) -> list[str]:
    """Such as `nonprestressed/ann_set4`, from the first folder of models that has the family."""
    for folder in store.places(models):
        if (folder / family / store.CARD).is_file():
            break
        if cards := sorted((folder / family).glob(f"*/{store.CARD}")):
            return [f"{family}/{card.parent.name}" for card in cards]
    return []


def _unseen_error(name: str, models: Path | None) -> tuple[bool, float]:
    return unseen_error(store.read_card(store.find(name, models) or Path(name))["outputs"][0]["scores"])


def best(family: str, models: Path | None) -> str | None:
    """What the name of an earlier release's suite stands for: its learner with the least error on unseen tests."""
    names = trained_in(family, models) if family in SUITES else []
    return min(names, key=lambda name: _unseen_error(name, models), default=None)


def beam_models(models: Path | None) -> list[str]:
    suites = [family for family in SUITES if trained_in(family, models)]
    return [*suites, *(name for family in FAMILIES for name in trained_in(family, models))]


def mix_models(models: Path | None) -> list[str]:
    return [name for family in MIX_FAMILIES for name in trained_in(family, models)]


def family_of(model: store.StoredModel) -> Family | None:
    return FAMILIES.get(model.card["name"].partition("/")[0])


def beyond_the_trees(beams: Beams) -> Notes:
    """Trees give their nearest leaf's value however far off a beam is, and their tests are small UHPC beams."""
    return not_uhpc(beams) | {
        "the trees need fibres (Vf_pct)": ~beams.has_fibres,
        "a/d is far outside the trees' tests": (beams.a < 0.5 * beams.d) | (beams.a > 10 * beams.d),
    }


def xgboost_capacity(beams: Beams, model: store.StoredModel, options: Options = DEFAULTS) -> Capacity:
    X = features.for_trees(model.inputs)(beams)
    V = 1000 * model.predict(X)
    assumptions = beams.assumptions(("fibres", "fpe", "fyv")) | only(beams.assumptions(["h"]), beams.Aps > 0)
    refusals = options.mean_level_only(beams) | {"the trees give no positive strength": V <= 0}
    passed_over, unsafe = uncounted(beams)
    return Capacity(V, model.out_of_range(X) | passed_over, assumptions, model.bounds(V)).refusing(
        beyond_the_trees(beams) | refusals | unsafe
    )


def learner_capacity(beams: Beams, model: store.StoredModel, options: Options = DEFAULTS) -> Capacity:
    family = family_of(model) or FAMILIES[model.folder.parent.name]
    X = family.inputs(beams)
    V = model.predict(X) * (beams.bw * beams.d if model.outputs == ["v_MPa"] else 1000)
    passed_over, unsafe = uncounted(beams)
    notes = family.unsuited(beams) | model.out_of_range(X) | passed_over
    refusals = family.meaningless(beams) | options.mean_level_only(beams) | unsafe
    return Capacity(V, notes, beams.assumptions(family.uses), model.bounds(V)).refusing(
        refusals
        | {
            "the model gives no positive strength": ~(V > 0),
            "the model gives next to no strength": 0.1 * beams.bw * beams.d > V,
        }
    )
