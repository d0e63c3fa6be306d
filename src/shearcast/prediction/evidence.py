"""Why a learned model gives a beam its value: the inputs' SHAP values, and the nearest real tests."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from shearcast.core.arrays import FloatArray
from shearcast.databases.failure_modes import in_shear
from shearcast.databases.provenance import has_assumed_inputs
from shearcast.learn import features
from shearcast.learn.hybrid.table import own_columns
from shearcast.learn.hybrid.unified import Unified
from shearcast.learn.storage import cards, store
from shearcast.members.beams import Beams
from shearcast.models import learners

NEAREST, BACKGROUND = 5, 12
FAR = 1.0
"""A distance at which a test is no longer like the beam: about a factor of 2.7 in one input."""
GROUPS = {
    "depth": ("d_mm",),
    "shear span": ("a_mm", "plate_mm", "plate_support_mm"),
    "shape of the section": ("bw_mm", "h_mm", "bf_top_mm", "tf_top_mm", "bf_bot_mm", "tf_bot_mm"),
    "tension steel and prestress": ("As_mm2", "Aps_mm2", "fpe_MPa", "fy_MPa"),
    "web steel": ("rho_v_pct", "fyv_MPa", "rho_h_pct", "fyh_MPa"),
    "concrete": ("fc_MPa", "Ec_MPa", "ag_mm"),
}
"""The recommended model's inputs that change together; all the others are the fibres'."""
OVER_DEPTH = (*GROUPS["shear span"], *GROUPS["shape of the section"])


@dataclass(frozen=True)
class Evidence:
    usual: float
    """In kN: the model's mean for the tests that the beam is compared with."""
    drivers: dict[str, float]
    """In kN, the largest first. With `usual` they add up to the beam's strength in shear."""
    scaled: bool
    """Whether those tests' stresses were put on this beam's web, so that its size does not hide the rest."""
    nearest: pd.DataFrame


class _Attribution(NamedTuple):
    usual: float
    drivers: dict[str, float]


@cache
def _tests(folder: Path) -> pd.DataFrame:
    """Those that a stored model was trained on: its study's, or else the built-in ones."""
    from shearcast.databases.assemble import builtin
    from shearcast.databases.registry import BUILT_IN_KINDS

    parts = []
    for name in (entry["database"] for entry in cards.training_entries(store.read_card(folder))):
        paths = (parent / "data" / "processed" / f"{name}.csv" for parent in folder.parents[1:3])
        path = (
            None
            if folder.is_relative_to(store.SHIPPED)
            else next((file for file in paths if file.exists()), None)
        )
        if path or name in BUILT_IN_KINDS:
            parts.append(in_shear(pd.read_csv(path) if path else builtin(name).rows).assign(database=name))
    return pd.concat(parts, ignore_index=True) if parts else pd.DataFrame()


def position(beams: Beams) -> FloatArray:
    fibres = 100 * beams.fibre_volume
    prestress = beams.Aps * beams.fpe / (beams.bw * beams.d)
    parts = (beams.d, (beams.a / beams.d) ** 1.5, beams.rho_w**0.7, beams.fc**1.5, fibres + 0.3)
    return np.log(np.column_stack([*parts, beams.rho_v * beams.fyv + 1, (prestress + 5) ** 0.7]))


def _shapley(values: Callable[[FloatArray], FloatArray], names: list[str]) -> _Attribution:
    """`values` takes rows with a 1 for each input that is the beam's, and a 0 for each that is the other tests'."""
    import shap

    explainer = shap.KernelExplainer(values, np.zeros((1, len(names))))
    effects = explainer.shap_values(np.ones(len(names)), nsamples=2 ** len(names), l1_reg=False, silent=True)
    drivers = sorted(zip(names, effects.tolist(), strict=True), key=lambda driver: -abs(driver[1]))
    return _Attribution(float(explainer.expected_value), dict(drivers))


def _mixed(
    beam: Mapping[str, FloatArray],
    others: Mapping[str, FloatArray],
    taken: FloatArray,
    group: Mapping[str, int],
) -> dict[str, FloatArray]:
    return {
        name: np.where(taken[:, [place]] > 0, beam[name], others[name]).ravel()
        for name, place in group.items()
    }


def _sized(x: Mapping[str, Any], power: int) -> dict[str, FloatArray]:
    """Lengths and areas as ratios (power -1), or back, so that inputs from two beams still make a beam."""
    lengths = {name: x[name] * x["d_mm"] ** power for name in OVER_DEPTH}
    web = (lengths if power > 0 else x)["bw_mm"] * x["d_mm"]
    return {**x, **lengths, **{name: x[name] * web**power for name in ("As_mm2", "Aps_mm2")}}


def _of_unified(model: Unified, beam: Beams, others: Beams) -> _Attribution:
    beam_inputs, other_inputs = _sized(own_columns(beam), -1), _sized(own_columns(others), -1)
    names = [*GROUPS, "fibres"]
    group = {
        name: next((place for place, members in enumerate(GROUPS.values()) if name in members), len(GROUPS))
        for name in beam_inputs
        if name in other_inputs
    }

    def values(taken: FloatArray) -> FloatArray:
        stress = model.stress(_sized(_mixed(beam_inputs, other_inputs, taken, group), 1))
        return stress.reshape(len(taken), -1).mean(axis=1) * beam.bw * beam.d / 1000

    return _shapley(values, names)


def _of_learner(model: store.StoredModel, beam: Beams, others: Beams) -> _Attribution:
    family = learners.family_of(model)
    inputs = family.inputs if family else features.for_trees(model.inputs)
    beam_inputs, other_inputs = (
        {name: inputs(beams)[name].to_numpy() for name in model.inputs} for beams in (beam, others)
    )
    unit = beam.bw * beam.d / 1000 if model.outputs == ["v_MPa"] else 1.0

    def values(taken: FloatArray) -> FloatArray:
        X = pd.DataFrame(
            _mixed(beam_inputs, other_inputs, taken, {name: place for place, name in enumerate(model.inputs)})
        )
        return model.predict(X).reshape(len(taken), -1).mean(axis=1) * unit

    return _shapley(values, model.inputs)


def _folder(name: str, models: Path | None) -> Path | None:
    """A model that was not learned has no tests behind it."""
    folder = store.find(learners.best(name, models) or name, models)
    if folder is None or _tests(folder.resolve()).empty:
        return None
    return folder


def _nearest(tests: pd.DataFrame, beam: Beams) -> pd.DataFrame:
    beams = Beams.from_values(tests)
    distance = np.linalg.norm(position(beams) - position(beam), axis=1)
    described = tests[
        ["id", "programme", "source", "d_mm", "fc_MPa", "Vf_pct", "rho_v_pct", "V_test_kN"]
    ].assign(
        a_d=beams.a / beams.d,
        rho_w_pct=100 * beams.rho_w,
        v_MPa=beams.V_test / (beams.bw * beams.d),
        assumed=has_assumed_inputs(tests),
        far=distance > FAR,
    )
    return described.iloc[np.argsort(distance, kind="stable")[:NEAREST]]


def nearest(name: str, beam: Beams, models: Path | None = None) -> pd.DataFrame | None:
    """Those of a model's tests that are most like one beam."""
    folder = _folder(name, models)
    return _nearest(_tests(folder.resolve()), beam) if folder else None


def evidence(name: str, beam: Beams, models: Path | None = None) -> Evidence | None:
    """For one beam."""
    if not (folder := _folder(name, models)):
        return None
    model, tests = store.load(folder, quick=True), _tests(folder.resolve())
    if model.is_older_hybrid:
        return None
    near = _nearest(tests, beam)
    alike = np.flatnonzero(tests["database"] == tests["database"][near.index[0]])
    some = alike[np.linspace(0, len(alike) - 1, min(BACKGROUND, len(alike))).astype(int)]
    others, unified = Beams.from_values(tests).take(some), isinstance(model.native, Unified)
    usual, drivers = _of_unified(model.native, beam, others) if unified else _of_learner(model, beam, others)
    return Evidence(usual, drivers, unified or model.outputs == ["v_MPa"], near)
