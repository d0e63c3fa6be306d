"""The page's prediction for one beam: each model's strength, the nearest tests, and a curve against one input."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any
from urllib.parse import urlencode

import numpy as np

from shearcast.core.errors import InputError
from shearcast.core.log import quiet
from shearcast.equations.equation import Level, Options
from shearcast.members.units import Units, shown
from shearcast.prediction import evidence
from shearcast.prediction.answers import BeamAnswer, ModelAnswer, answers
from shearcast.report import drawings, form_drawings
from shearcast.report.drawings import written
from shearcast.research import sweeps
from shearcast.tables.form_fields import BEAM_FIELDS, in_words, read_form, symbol
from shearcast.tables.table import Table, one_row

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


def _curve(table: Table, name: str, own: object, models: Path | None, units: Units) -> str:
    if not isinstance(own, float) or not own:
        return ""
    field = next(each for each in BEAM_FIELDS if each.name == name)
    try:
        found = sweeps.swept(
            table, {name: (own * np.linspace(0.5, 2, POINTS)).tolist()}, ["hybrid"], models=models
        )
    except InputError:
        return ""
    return form_drawings.curve(found.curve(found.models[0]), field, own, units)


@quiet()
def strength(
    typed: Mapping[str, str], level: Level, units: Units, against: str, models: Path | None
) -> dict[str, Any]:
    values = read_form(BEAM_FIELDS, typed, units)
    for mark, column in (("bars", "As_mm2"), ("stirrups", "rho_v_pct")):
        if mark in values and column in values:
            raise InputError(f"give either the {column} or the mark of the {mark}")
    (answer,) = answers(table := one_row(values), (), Options(level, inch_pound=units == "us"), models)
    best = next((each for each in answer.models if each.name == "hybrid" and each.V), None)
    return {
        "lead": _lead(best, level, units),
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
        "curve": _curve(table, against, values.get(against), models, units) if best else "",
        "sheet": f"sheet?{urlencode(values | {'level': level, 'units': units})}",
    }
