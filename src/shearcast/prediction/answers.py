"""Everything about each beam of a small table, one beam at a time: for the terminal, the sheet and the browser."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from shearcast.checks.working import Working as Formulas
from shearcast.core.arrays import Notes
from shearcast.core.notes import Kind, Note, merge, of_kind
from shearcast.equations.equation import DEFAULTS, Capacity, Options
from shearcast.equations.registry import EQUATIONS
from shearcast.equations.working import SHARES, Step, Working
from shearcast.materials.beam_mixes import beams_with_mixes
from shearcast.members.beams import Beams
from shearcast.members.gaps.cells import GUESSED
from shearcast.members.gaps.rules import WEB_YIELD
from shearcast.models import registry
from shearcast.models.protocol import Choice, Model
from shearcast.prediction.beams import MODES, asked_for
from shearcast.prediction.bending_first import with_bending
from shearcast.results.beside_input import in_rows, usable_rows
from shearcast.tables.beam_schema import BEAM
from shearcast.tables.table import Table
from shearcast.verdicts import design_level
from shearcast.verdicts.derivations import derived

NOT_INPUTS = ("id", "programme", "doi", "assumed", "note")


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


def _said(notes: Notes, at: int) -> list[str]:
    return [text for text, rows in notes.items() if rows[at]]


def _at(values: Any, at: int) -> Any:
    return values[at] if np.ndim(values) else values


def _number(values: Any, at: int, scale: float = 1.0) -> float | None:
    value = float(_at(values, at)) * scale
    return value if np.isfinite(value) else None


def _worked(working: Working, result: Capacity, at: int) -> dict[str, Any]:
    shared = working.adding_up_to(result.V)
    limits = [note for note, rows in of_kind(result.notes, Kind.LIMIT).items() if rows[at]]
    return {
        "steps": [
            each._replace(value=float(_at(each.value, at)), rows=True)
            for each in working.steps
            if _at(each.rows, at)
        ],
        "shares": {name: _number(getattr(shared, name), at, 0.001) or 0.0 for name in SHARES},
        "theta": _number(working.theta(len(result.V)), at),
        "governs": "; ".join(limits) or "the formula's own strength in shear; no other limit is reached",
    }


def _model(
    model: Model,
    result: Capacity,
    check: design_level.Check | None,
    working: Working | None,
    at: int,
    doubted: bool,
) -> ModelAnswer:
    V = _number(result.V, at, 0.001)
    more: dict[str, Any] = _worked(working, result, at) if working and V else {}
    if result.bounds:
        more["low"], more["high"] = (_number(end, at, 0.001) for end in result.bounds)
    if result.in_range is not None:
        more["in_range"] = bool(result.in_range[at]) and not doubted
    if result.bends is not None and V:
        more["mode"] = MODES[int(result.bends[at])]
    if check:
        more |= {
            "utilisation": _number(check.utilisation, at),
            "stirrups_needed_pct": _number(check.stirrups_pct, at),
            "verdict": _at(check.verdict, at),
            "governing_check": _at(check.governs, at),
        }
    notes = _said(result.notes | (check.notes if check else {}), at)
    return ModelAnswer(model.name, model.title, V, notes, source=model.source, **more)


def _inputs(row: pd.Series, beams: Beams, at: int, assumptions: list[str]) -> list[Input]:
    """What the table gives, and then what the models that are shown have assumed."""
    marked, first = _said(beams.assumptions([GUESSED]), at), beams.fibres[0]
    found = [
        Input(
            column.name,
            row[column.name],
            "marked in the table, or worked out by a rule" * (column.name in marked),
        )
        for column in BEAM.columns
        if column.name not in NOT_INPUTS and pd.notna(row.get(column.name))
    ]
    filled = {
        **{
            "h_mm": beams.h,
            "Ec_MPa": beams.Ec,
            "ag_mm": beams.ag,
            "fpe_MPa": beams.fpe,
            "fyv_MPa": np.where(beams.fyv > 0, beams.fyv, WEB_YIELD),
        },
        **{"fyh_MPa": beams.fyh, "lf_mm": first.length, "df_mm": first.diameter, "plate_mm": beams.plates[0]},
    }
    for note in map(Note.of, assumptions):
        if note.kind is Kind.ASSUMED and note.column not in [each.column for each in found]:
            value = float(filled[note.column][at]) if note.column in filled else note.detail
            found.append(Input(note.column, value, "not given"))
    return found


def answers(
    table: Table,
    names: Sequence[Choice] = (),
    options: Options = DEFAULTS,
    models: Path | None = None,
    strict: bool = False,
    working: bool = False,
) -> list[BeamAnswer]:
    """With no `names`, each beam gets the models that apply to it. With `working`, they show their steps."""
    named = asked_for(names, options, models)
    table = design_level.with_verdicts(table, names, options, models)
    rows = usable_rows(table, strict)
    beams = beams_with_mixes(table, rows, models)
    used = {each.name: each for each in named or registry.unasked(models)}
    applies = {name: each.applies(beams, options) | bool(named) for name, each in used.items()}
    unserved = ~np.any([np.zeros(len(rows), dtype=bool), *applies.values()], axis=0)
    # Where nothing applies, each equation's note says why.
    applies = {name: at | (unserved & (name in EQUATIONS)) for name, at in applies.items()}
    results = {name: with_bending(used[name], beams, options) for name, at in applies.items() if at.any()}
    asked = design_level.is_asked(rows, options)
    checks = {
        name: design_level.check(used[name], beams, rows, each, options)
        for name, each in results.items()
        if asked
    }
    worked = {name: each.working() for name, each in results.items() if working and each.working}
    formulas = {name: derived(name, beams, rows, results[name].V, options) for name in worked}
    caveats = table.caveats
    uncovered, doubts = (
        in_rows(caveats.uncovered, rows.index, "no value, "),
        in_rows(caveats.doubts, rows.index, "out of range, "),
    )
    remarks = doubts | in_rows(caveats.notes, rows.index)
    found: dict[Hashable, dict[str, Any]] = {}
    for at, (label, row) in enumerate(rows.iterrows()):
        shown = [] if _said(uncovered, at) else [name for name in results if applies[name][at]]
        parts = (each for name in shown for each in (results[name], checks.get(name)) if each)
        assumed = _said(merge(*(each.assumptions for each in parts)), at)
        doubted = bool(_said(doubts, at))
        found[label] = {
            "notes": _said(uncovered, at) or [*_said(remarks, at), *assumed],
            "inputs": _inputs(row, beams, at, assumed),
            "models": [
                replace(
                    _model(used[name], results[name], checks.get(name), worked.get(name), at, doubted),
                    formulas=formulas[name][at] if name in formulas else None,
                )
                for name in shown
            ],
            "beam": beams.take(np.array([at])),
            "demand": _number(row.get(design_level.DEMAND, np.nan), 0),
            "tested": _number(row["V_test_kN"], 0),
        }
    for label, column, cause in table.problems.itertuples(index=False):
        found.setdefault(label, {"notes": []})["notes"].append(f"no value, {column}: {cause}")
    ids = table.values["id"]
    return [
        BeamAnswer(label, ids[label] if pd.notna(ids[label]) else f"Beam {place}", **found[label])
        for place, label in enumerate(ids.index, 1)
    ]
