"""The page's prediction for one beam: each model's strength, the nearest tests, and a curve against one input."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any
from urllib.parse import urlencode

import numpy as np

from shearcast.core.errors import InputError
from shearcast.core.log import quiet
from shearcast.core.notes import Kind, Note
from shearcast.equations.equation import Level, Options
from shearcast.members.beams import USER
from shearcast.members.units import Units, shown
from shearcast.models import registry
from shearcast.models.protocol import Model
from shearcast.prediction import evidence
from shearcast.prediction.answers import BeamAnswer, ModelAnswer, answers
from shearcast.report import drawings, form_drawings
from shearcast.report.drawings import written
from shearcast.research import sweeps
from shearcast.server.offered import Offered, beside_the_usual, tested_range, typed_beam
from shearcast.tables.form_fields import Field, in_words, read_form, symbol
from shearcast.tables.table import Table
from shearcast.tables.user_columns import columns_of

POINTS = 31


def _lead(best: ModelAnswer | None, level: Level, units: Units) -> str:
    if level == "design":
        return "Design resistances by each code. The strengths that you give count as characteristic."
    if best is None:
        return "The recommended model gives no value; see the notes."
    V, low, high = (written(each or np.nan, "kN", units) for each in (best.V, best.low, best.high))
    warning = "" if best.in_range else " The beam is unlike the tests behind the model; see its notes."
    return f"Mean strength {V}, failing by {best.mode or 'shear'}. 90% interval: {low} to {high}.{warning}"


def _nearest(answer: BeamAnswer, models: Path | None, units: Units) -> list[list[str]]:
    found = evidence.nearest("hybrid", answer.beam, models) if answer.beam else None
    columns = {"d_mm": "mm", "a_d": "", "fc_MPa": "MPa", "V_test_kN": "kN", "v_MPa": "MPa"}
    return [
        [
            f"{test['programme']}, {test['id']}",
            *(written(test[name], unit, units) for name, unit in columns.items()),
            "; ".join(["unlike this beam"] * test["far"] + ["some inputs are assumed"] * test["assumed"]),
        ]
        for test in ([] if found is None else found.to_dict("records"))
    ]


def _own_lead(model: ModelAnswer, units: Units) -> str:
    if not model.V:
        reasons = (Note.of(text).detail for text in model.notes if Note.of(text).kind is Kind.REFUSAL)
        return f"{model.name} gives no value: {in_words(next(reasons, 'see the notes'), units)}."
    V, low, high = (written(force or np.nan, "kN", units) for force in (model.V, model.low, model.high))
    warning = " The beam is out of its range; see its notes." if model.in_range is False else ""
    return f"{model.name} gives {V}." + f" 90% interval: {low} to {high}." * bool(model.low) + warning


def _leads(answer: BeamAnswer, best: ModelAnswer | None, offered: Offered, level: Level, units: Units) -> str:
    """The models that `--model` named come before the recommended one, and the user's others after it."""
    own = [model for model in answer.models if model.name in (each.name for each in offered.models)]
    before = [_own_lead(model, units) for model in own if model.name in offered.named and model is not best]
    after = [_own_lead(model, units) for model in own if model.name not in offered.named and model.V]
    usual = "hybrid: " * bool(best and (before or after)) + _lead(best, level, units)
    return "\n".join([*before, usual, *after])


def _curve(table: Table, field: Field, model: Model, value: object, folder: Path | None, units: Units) -> str:
    if not isinstance(value, float) or not np.isfinite(value):
        return ""
    name, span = field.name.removeprefix(USER), (0.5 * value, 2 * value)
    if name in columns_of(model) and (tested := tested_range(model, name)):
        span = min(tested[0], value), max(tested[1], value)
    if span[0] == span[1]:
        return ""
    try:
        sweep = sweeps.swept(table, {name: np.linspace(*span, POINTS).tolist()}, [model], models=folder)
    except InputError:
        return ""
    return form_drawings.curve(sweep.curve(model).rename(columns={name: field.name}), field, value, units)


def _against(
    table: Table, answer: BeamAnswer, values: Mapping[str, object], name: str, offered: Offered, units: Units
) -> tuple[str, str]:
    """The model that leads, or the first that takes this column of the user's own; and its curve."""
    column = name.removeprefix(USER)
    if name.startswith(USER):
        models = [model for model in offered.models if column in columns_of(model)]
        values = {name: answer.beam.user_columns[column][0]} if answer.beam and models else {}
    else:
        models = [*offered.asked(None), *registry.named(["hybrid"], offered.folder)]
    with_interval = [model.name for model in answer.models if model.low]
    model = next((model for model in models if model.name in with_interval), None)
    if not model or not (field := next((field for field in offered.fields if field.name == name), None)):
        return "", ""
    return model.name, _curve(table, field, model, values.get(name), offered.folder, units)


@quiet()
def strength(
    typed: Mapping[str, str], level: Level, units: Units, against: str, offered: Offered
) -> dict[str, Any]:
    values, options = read_form(offered.fields, typed, units), Options(level, inch_pound=units == "us")
    for mark, column in (("bars", "As_mm2"), ("stirrups", "rho_v_pct")):
        if mark in values and column in values:
            raise InputError(f"give either the {column} or the mark of the {mark}")
    values |= {
        USER + name: ""
        for name in columns_of(*offered.models)
        if values.keys().isdisjoint((name, USER + name))
    }
    table, models = typed_beam(values, offered.models), offered.folder
    (answer,) = answers(table, beside_the_usual(offered.models, table, options, models), options, models)
    best = next((each for each in answer.models if each.name == "hybrid" and each.V), None)
    curve_of, curve = (
        _against(table, answer, values, against, offered, units) if level == "mean" else ("", "")
    )
    own = {"own": ",".join(model.name for model in offered.models)} if offered.models else {}
    return {
        "lead": _leads(answer, best, offered, level, units),
        "unit": symbol("kN", units),
        "models": [
            [
                each.title,
                each.name,
                shown(each.V, "kN", units)[0] if each.V else "\u2013",
                "; ".join(in_words(text, units) for text in each.notes),
            ]
            for each in answer.models
        ],
        "notes": [in_words(text, units) for text in answer.notes],
        "pictures": [
            drawings.section(answer.beam, units) if answer.beam else "",
            drawings.chart(answer, units),
        ],
        "nearest": _nearest(answer, models, units) if best else [],
        "curve": curve,
        "curve_of": curve_of if offered.models else "",
        "sheet": f"sheet?{urlencode(values | {'level': level, 'units': units} | own)}",
    }
