"""A prediction as a record for each beam: for the terminal, the sheet and the browser."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from shearcast.codes.working import Working as Formulas
from shearcast.core.arrays import BoolArray
from shearcast.core.notes import SEPARATOR, Kind, Note, in_row, merge, of_kind, refusal
from shearcast.equations.equation import DEFAULTS, Options
from shearcast.equations.working import SHARES, Step
from shearcast.members.beams import Beams
from shearcast.members.gaps.cells import GUESSED
from shearcast.members.gaps.rules import WEB_YIELD
from shearcast.models.protocol import Choice
from shearcast.prediction.result import ModelResult, Prediction, table_predictor
from shearcast.tables.beam_schema import BEAM
from shearcast.tables.table import Table
from shearcast.verdicts.design_level import DEMAND

NOT_INPUTS = ("id", "programme", "doi", "assumed", "note")
NO_LIMIT = "the formula's own strength in shear; no other limit is reached"


class Input(NamedTuple):
    column: str
    value: float | str
    assumed: str = ""
    """Why it is no measurement, if it is none."""


@dataclass(frozen=True)
class ModelAnswer:
    """Forces are in kN, and None stands for no value."""

    name: str
    title: str
    V: float | None
    notes: list[str]
    low: float | None = None
    high: float | None = None
    mode: str | None = None
    in_range: bool | None = None
    utilisation: float | None = None
    stirrups_needed_pct: float | None = None
    source: str = ""
    steps: list[Step] = field(default_factory=list)
    shares: dict[str, float] = field(default_factory=dict)
    theta: float | None = None
    governs: str = ""
    verdict: str | None = None
    governing_check: str | None = None
    formulas: Formulas | None = None


@dataclass(frozen=True)
class BeamAnswer:
    row: int
    name: str
    notes: list[str]
    """On the beam itself: what was assumed, or why it has no value."""
    inputs: list[Input] = field(default_factory=list)
    models: list[ModelAnswer] = field(default_factory=list)
    beam: Beams | None = None
    demand: float | None = None
    tested: float | None = None


def _in_row(values: Any, row: int) -> Any:
    """`values` has one for each row, or is one for all."""
    return values[row] if np.ndim(values) else values


def _number(value: Any, scale: float = 1.0) -> float | None:
    return float(value) * scale if np.isfinite(value) else None


def _model_answers(result: ModelResult) -> Iterator[ModelAnswer]:
    model, capacity, check = result.model, result.capacity, result.check
    notes, modes = result.notes, result.modes
    for row, V in enumerate(capacity.V):
        fields: dict[str, Any] = {"source": model.source}
        if capacity.bounds:
            fields["low"], fields["high"] = (_number(end[row], 0.001) for end in capacity.bounds)
        if capacity.in_range is not None:
            fields["in_range"] = bool(capacity.in_range[row])
        if modes is not None:
            fields["mode"] = modes[row]
        if check:
            fields["utilisation"] = _number(check.utilisation[row])
            fields["stirrups_needed_pct"] = _number(check.stirrups_pct[row])
            fields["verdict"] = check.verdict[row]
            fields["governing_check"] = check.governs[row]
        yield ModelAnswer(model.name, model.title, _number(V, 0.001), in_row(notes, row), **fields)


def _worked_answers(result: ModelResult) -> Iterator[ModelAnswer]:
    """With the steps that lead to each value, if the model shows any."""
    capacity = result.capacity
    if not capacity.working:
        yield from _model_answers(result)
        return
    working = capacity.working()
    shares, theta = working.adding_up_to(capacity.V), working.theta(len(capacity.V))
    limits = of_kind(capacity.notes, Kind.LIMIT)
    for row, answer in enumerate(_model_answers(result)):
        if not answer.V:
            yield answer
            continue
        steps = [step for step in working.steps if _in_row(step.rows, row)]
        yield replace(
            answer,
            steps=[step._replace(value=float(_in_row(step.value, row)), rows=True) for step in steps],
            shares={name: _number(_in_row(getattr(shares, name), row), 0.001) or 0.0 for name in SHARES},
            theta=_number(theta[row]),
            governs=SEPARATOR.join(in_row(limits, row)) or NO_LIMIT,
            formulas=working.formulas(row) if working.formulas else None,
        )


def _inputs(cells: pd.Series, beam: Beams, notes: list[str]) -> list[Input]:
    """What the table gives for one beam, and then what its `notes` say was assumed."""
    guessed = in_row(beam.assumptions([GUESSED]), 0)
    inputs = {
        name: Input(name, cells[name], "marked in the table, or worked out by a rule" * (name in guessed))
        for name in (column.name for column in BEAM.columns)
        if name not in NOT_INPUTS and pd.notna(cells.get(name))
    }
    filled = {
        "h_mm": beam.h,
        "Ec_MPa": beam.Ec,
        "ag_mm": beam.ag,
        "fpe_MPa": beam.fpe,
        "fyv_MPa": np.where(beam.fyv > 0, beam.fyv, WEB_YIELD),
        "fyh_MPa": beam.fyh,
        "lf_mm": beam.fibres[0].length,
        "df_mm": beam.fibres[0].diameter,
        "plate_mm": beam.plates[0],
    }
    for note in map(Note.of, notes):
        if note.kind is Kind.ASSUMED and note.column not in inputs:
            value = float(filled[note.column][0]) if note.column in filled else note.detail
            inputs[note.column] = Input(note.column, value, "not given")
    return list(inputs.values())


def _user_inputs(beam: Beams, answers: list[ModelAnswer]) -> Iterator[Input]:
    """The user's own columns that the models take, as text, since their headers hold their units."""
    notes = (Note.of(text) for answer in answers for text in answer.notes)
    filled = {note.column: note.detail for note in notes if note.kind is Kind.ASSUMED}
    for name, (cell,) in beam.user_columns.items():
        if name in filled:
            yield Input(name, filled[name], "not given")
        elif pd.notna(cell) and name not in (column.name for column in BEAM.columns):
            yield Input(name, cell if isinstance(cell, str) else f"{cell:g}")


def _shown(prediction: Prediction, are_named: bool) -> BoolArray:
    """For each beam, which of the models it shows. Where none is meant for it, all do, since their notes say why."""
    shown = np.ones((len(prediction.rows), len(prediction.results)), dtype=bool)
    if not are_named:
        beams, options = prediction.beams, prediction.options
        applies = np.column_stack([result.model.applies(beams, options) for result in prediction.results])
        shown = applies | ~applies.any(axis=1, keepdims=True)
    return shown & ~prediction.caveats.refused[:, None]


def _beam_answers(
    prediction: Prediction, beam_names: dict[Any, str], are_named: bool, working: bool
) -> Iterator[BeamAnswer]:
    results = prediction.results
    by_model = [list(_worked_answers(result) if working else _model_answers(result)) for result in results]
    assumptions = [result.assumptions for result in results]
    shown = _shown(prediction, are_named)
    for row, (label, cells) in enumerate(prediction.rows.iterrows()):
        models = np.flatnonzero(shown[row])
        assumed = merge(*(assumptions[model] for model in models))
        beam = prediction.beams.take(np.array([row]))
        model_answers = [by_model[model][row] for model in models]
        yield BeamAnswer(
            label,
            beam_names[label],
            notes=in_row(prediction.caveats.before(assumed), row),
            inputs=[*_inputs(cells, beam, in_row(assumed, row)), *_user_inputs(beam, model_answers)],
            models=model_answers,
            beam=beam,
            demand=_number(cells.get(DEMAND, np.nan)),
            tested=_number(cells["V_test_kN"]),
        )


def answers(
    table: Table,
    names: Sequence[Choice] = (),
    options: Options = DEFAULTS,
    models: Path | None = None,
    strict: bool = False,
    working: bool = False,
) -> list[BeamAnswer]:
    """With no `names`, each beam gets the models that apply to it. With `working`, they show their steps."""
    predictor = table_predictor(table, names, options, models, strict)
    beam_names: dict[Any, str] = {
        label: name if pd.notna(name) else f"Beam {place}"
        for place, (label, name) in enumerate(predictor.table.values["id"].items(), 1)
    }
    by_row = {
        answer.row: answer
        for prediction in predictor
        for answer in _beam_answers(prediction, beam_names, bool(names), working)
    }
    for label, column, cause in predictor.table.problems.itertuples(index=False):
        faulty = by_row.setdefault(label, BeamAnswer(label, beam_names[label], []))
        faulty.notes.append(refusal(f"{column}: {cause}"))
    return [by_row[label] for label in beam_names]
