"""Shear capacity of each beam by each model."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import chain
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from shearcast.arrays import BoolArray, FloatArray, Notes
from shearcast.equations.actions import uncounted
from shearcast.equations.equation import DEFAULTS, Capacity, Level, Options
from shearcast.equations.registry import EQUATIONS
from shearcast.equations.scope import not_uhpc
from shearcast.equations.working import SHARES
from shearcast.errors import InputError
from shearcast.learn import features
from shearcast.learn.storage import store
from shearcast.prediction import design
from shearcast.prediction.beam_mixes import beams_with_mixes
from shearcast.prediction.recommended import hybrid_capacity
from shearcast.prediction.results import beside_input, log, trained, usable_rows
from shearcast.prediction.trained import beam_models, best, learner_capacity
from shearcast.progress import progress
from shearcast.tables.beam_schema import BEAM
from shearcast.tables.beams import Beams
from shearcast.tables.notes import anywhere, as_text, by_model, merge, only
from shearcast.tables.table import Table, frame_sheet, parse
from shearcast.tables.units import Units

if TYPE_CHECKING:
    from shearcast.fe.beam import Analysis

MODELS = ("hybrid", *EQUATIONS, "xgboost", "fe", "xgboost_monotone")
MODES = np.array(["shear", "flexure", None])
BLOCK = 50_000
"""Rows that are worked on at a time, which bounds the memory."""
LONG = 100_000
"""Past this many rows, progress is shown."""


def xgboost_capacity(beams: Beams, model: store.StoredModel, options: Options = DEFAULTS) -> Capacity:
    X = features.for_trees(model.inputs)(beams)
    V = 1000 * model.predict(X)
    assumptions = beams.assumptions(("fibres", "fpe", "fyv")) | only(beams.assumptions(["h"]), beams.Aps > 0)
    refusals = options.mean_level_only(beams) | {"the trees give no positive strength": V <= 0}
    passed_over, unsafe = uncounted(beams)
    return Capacity(V, model.out_of_range(X) | passed_over, assumptions, model.bounds(V)).refusing(
        not_uhpc(beams) | refusals | unsafe
    )


def predictor(
    name: str, options: Options = DEFAULTS, models: Path | None = None
) -> Callable[[Beams], Capacity]:
    if name in EQUATIONS:
        return partial(EQUATIONS[name], options=options)
    if name == "fe":
        from shearcast.prediction.analyses import fe_capacity

        return partial(fe_capacity, options=options)
    if name not in MODELS:
        return partial(learner_capacity, model=trained(best(name, models) or name, models), options=options)
    return partial(
        hybrid_capacity if name == "hybrid" else xgboost_capacity,
        model=trained(name, models),
        options=options,
    )


def capacity(name: str, beams: Beams, options: Options = DEFAULTS, models: Path | None = None) -> Capacity:
    return predictor(name, options, models)(beams)


def offered(beams: Beams, options: Options, models: Path | None) -> dict[str, BoolArray]:
    """The fast models that apply to some of the beams, and to which."""
    found = {name: equation.applies(beams, options) for name, equation in EQUATIONS.items()}
    if options.level == "mean":
        learned = {
            "hybrid": np.ones(len(beams), dtype=bool),
            "xgboost": ~anywhere(not_uhpc(beams), len(beams)),
        }
        found |= {name: rows for name, rows in learned.items() if rows.any() and store.find(name, models)}
    return {name: found[name] for name in MODELS if name in found and found[name].any()}


def _applicable(blocks: Iterable[Beams], options: Options, models: Path | None) -> list[str]:
    found = {name for beams in blocks for name in offered(beams, options, models)}
    # If nothing applies, each equation's note says why.
    return [name for name in MODELS if name in found] or list(EQUATIONS)


def _details(name: str, result: Capacity) -> dict[str, FloatArray]:
    if not result.working:
        return {}
    working = result.working().adding_up_to(result.V)
    shares = {f"{share}_share_{name}_kN": getattr(working, share) / 1000 for share in SHARES}
    return shares | {f"theta_{name}_deg": working.theta(len(result.V)) + 0 * result.V}


def _results(
    beams: Beams,
    predictors: Mapping[str, Callable[[Beams], Capacity]],
    options: Options,
    details: bool,
    demands: pd.DataFrame | None,
) -> tuple[pd.DataFrame, NDArray[np.object_]]:
    """`demands` are the beams' rows of the table, if they are to be checked."""
    columns: dict[str, Any] = {}
    remarks = {}
    assumptions: Notes = {"design level": np.full(len(beams), options.level == "design")}
    for name, predicted in predictors.items():
        result = predicted(beams)
        columns[f"V_{name}_kN"] = result.V / 1000
        if result.bounds:
            columns[f"V_{name}_lo_kN"], columns[f"V_{name}_hi_kN"] = (end / 1000 for end in result.bounds)
        if result.in_range is not None:
            columns["in_range"] = result.in_range
        if result.bends is not None:
            columns[f"{name}_mode"] = MODES[np.where(np.isnan(result.V), 2, result.bends)]
        assumptions, remarks[name] = merge(assumptions, result.assumptions), result.notes
        if demands is not None and (check := design.check(name, beams, demands, result, options)):
            columns[f"utilisation_{name}"], columns[f"stirrups_needed_{name}_pct"] = check[:2]
            assumptions, remarks[name] = merge(assumptions, check.assumptions), result.notes | check.notes
        columns |= _details(name, result) if details else {}
    return pd.DataFrame(columns), as_text(assumptions | by_model(remarks), len(beams))


def check_choice(names: Sequence[str], options: Options, models: Path | None) -> None:
    if unknown := [name for name in names if name not in MODELS and name not in beam_models(models)]:
        raise InputError(
            f"there is no model {unknown[0]!r}; choose from {', '.join(MODELS)}, "
            "or one that this study has trained (`shearcast models` lists them)"
        )
    if options.level not in ("mean", "design"):
        raise InputError(f"the level is mean or design, not {options.level!r}")
    if options.level == "design" and not names:
        log.info(design.NO_HYBRID)


def _answering(
    table: Table,
    rows: pd.DataFrame,
    names: Sequence[str],
    options: Options,
    models: Path | None,
    details: bool,
) -> Callable[[pd.DataFrame], tuple[pd.DataFrame, NDArray[np.object_]]]:
    """What gives the results and notes for any block of `rows`, always with the same columns."""
    check_choice(names, options, models)
    first = beams_with_mixes(table, rows.iloc[:BLOCK], models)
    later = (
        beams_with_mixes(table, rows.iloc[at : at + BLOCK], models) for at in range(BLOCK, len(rows), BLOCK)
    )
    chosen = dict.fromkeys(names or _applicable(chain([first], later), options, models))
    predictors, checked = (
        {name: predictor(name, options, models) for name in chosen},
        design.is_asked(rows, options),
    )

    def answered(block: pd.DataFrame) -> tuple[pd.DataFrame, NDArray[np.object_]]:
        beams = first if block.index[0] == rows.index[0] else beams_with_mixes(table, block, models)
        results, notes = _results(beams, predictors, options, details, block if checked else None)
        return results.set_axis(block.index), notes

    return answered


def capacities(
    table: Table,
    rows: pd.DataFrame,
    names: Sequence[str],
    options: Options,
    models: Path | None,
    details: bool = False,
) -> tuple[pd.DataFrame, NDArray[np.object_]]:
    """The result columns and the notes for sound `rows` of a table; with no `names`, by the models that apply."""
    answered = _answering(table, rows, names, options, models, details)
    results, notes = zip(
        *(answered(rows.iloc[at : at + BLOCK]) for at in range(0, len(rows), BLOCK)), strict=True
    )
    return pd.concat(results), np.concatenate(notes)


def predicted_parts(
    table: Table,
    names: Sequence[str] = (),
    options: Options = DEFAULTS,
    models: Path | None = None,
    strict: bool = False,
    units: Units = "si",
    details: bool = False,
) -> Iterator[pd.DataFrame]:
    """The table with its results, a block of rows at a time. A table that is refused is so before the first."""
    rows = usable_rows(table, strict)
    answered, starts = _answering(table, rows, names, options, models, details), range(0, len(rows), BLOCK)
    # Each faulty row goes with the sound ones before it.
    edges = [0, *table.shown.index.get_indexer(rows.index[BLOCK::BLOCK]), len(table.shown)]

    def part(number: int) -> pd.DataFrame:
        found = answered(rows.iloc[starts[number] : starts[number] + BLOCK])
        return beside_input(
            replace(table, shown=table.shown.iloc[edges[number] : edges[number + 1]]), *found, units
        )

    return progress(map(part, range(len(starts))), len(starts), "Predicting" * (len(rows) > LONG))


def predict_table(
    table: Table,
    names: Sequence[str] = (),
    options: Options = DEFAULTS,
    models: Path | None = None,
    strict: bool = False,
    units: Units = "si",
    details: bool = False,
) -> pd.DataFrame:
    return pd.concat(predicted_parts(table, names, options, models, strict, units, details))


def analyse(
    frame: pd.DataFrame,
    *,
    elements: int = 10,
    softening: str = "diab_ferche",
    models: str | Path | None = None,
    strict: bool = False,
    columns: Mapping[str, str] | None = None,
    reading: str | Path | None = None,
) -> tuple[pd.DataFrame, dict[Any, "Analysis"]]:
    """The beam table with each finite-element capacity and mode; and each whole analysis, by its row's label."""
    from shearcast.fe.model import Settings
    from shearcast.prediction.analyses import analyse_table

    analyses = {}

    def keep(place: int, name: str, analysis: "Analysis") -> str:
        analyses[frame.index[place - 1]] = analysis
        return ""

    table = parse(frame_sheet(frame, columns=columns, reading=reading), BEAM)
    summary = analyse_table(
        table, Settings(elements, softening), keep, Path(models) if models else None, strict
    )
    return summary.drop(columns="fe_folder").set_axis(frame.index), analyses


def predict(
    frame: pd.DataFrame,
    model: str | Sequence[str] = (),
    *,
    level: Level = "mean",
    code_limits: bool = True,
    as_printed: bool = False,
    models: str | Path | None = None,
    strict: bool = False,
    units: Units = "si",
    columns: Mapping[str, str] | None = None,
    reading: str | Path | None = None,
    details: bool = False,
) -> pd.DataFrame:
    """The beam table `frame`, with `V_<name>_kN` for each model and `notes`.

    `model` is one name or several; by default, every fast model that applies. `level`, `code_limits` and
    `as_printed` are the fields of `Options`. `models` is the folder of trained models. A faulty row gets a
    note, or with `strict` raises `InputError`. `columns` maps headers to the columns that they stand for,
    and `reading` is a file from `shearcast check --save`. `details` adds each model's shares and strut angle.
    """
    names = [model] if isinstance(model, str) else model
    table, options = (
        parse(frame_sheet(frame, columns=columns, reading=reading), BEAM),
        Options(level, code_limits, as_printed),
    )
    return predict_table(
        table, names, options, Path(models) if models else None, strict, units, details
    ).set_axis(frame.index)
