"""Any models, and columns of predictions, against the user's own tests."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from shearcast.core.arrays import Notes
from shearcast.core.errors import InputError
from shearcast.core.log import log, quiet
from shearcast.core.notes import as_text
from shearcast.core.traceable import columns as as_columns
from shearcast.databases.kinds import KINDS
from shearcast.databases.routing import failed_in_bending
from shearcast.equations.equation import DEFAULTS, Options
from shearcast.equations.parts import flexure
from shearcast.learn.hybrid.prepared import analysis_inputs
from shearcast.learn.own.model import Fitted, marks
from shearcast.learn.scoring.trial import FEWEST_FAIR, Trial
from shearcast.learn.storage import store
from shearcast.materials.beam_mixes import beams_with_mixes
from shearcast.materials.mixes import SERVED, mix_properties
from shearcast.members.units import FACTORS
from shearcast.models.learners import mix_models
from shearcast.models.loading import trained
from shearcast.models.protocol import Choice, Model, chosen
from shearcast.models.registry import MODELS, named
from shearcast.prediction.beams import capacities
from shearcast.prediction.misreadings import misreadings
from shearcast.prediction.scored_tests import scored_tests
from shearcast.tables.columns import names as header_names
from shearcast.tables.columns.numerals import Numerals
from shearcast.tables.files.reader import Reading, Sheet
from shearcast.tables.mixes import OUTPUTS, PREDICTED
from shearcast.tables.table import Table, frame_sheet

DUPLICATE, BUILT_IN, TRAINED_ON, BENDING = "duplicate", "built in", "trained on", "bending"
"""The kinds of flag on a test."""
NEAR_BENDING = 0.95
"""A test that reached this share of its calculated bending strength may have been limited by it."""


def _seen(
    tests: pd.DataFrame, databases: Sequence[str], model: str, models: Path | None
) -> dict[str, pd.Series]:
    """The tests that are built in, or on which the study's own `model` was trained."""
    from shearcast.databases import same_tests
    from shearcast.databases.assemble import builtin
    from shearcast.databases.registry import BUILT_IN_KINDS

    lists = [
        builtin(name).rows.assign(flag=BUILT_IN) for name in databases if name in (*BUILT_IN_KINDS, "tension")
    ]
    if (folder := store.find(model, models)) and not folder.is_relative_to(store.SHIPPED):
        paths = (folder.parent.parent / "data" / "processed" / f"{name}.csv" for name in databases)
        lists += [pd.read_csv(path).assign(flag=TRAINED_ON) for path in paths if path.exists()]
    known = pd.concat(lists, ignore_index=True)
    found = same_tests.matches(
        tests, known, same_tests.BETWEEN_TABLES if "d_mm" in tests else same_tests.MIXES
    )
    words = found.map(known["flag"] + " as " + known["id"].astype(str) + " of " + known["source"])
    return {flag: words[found.map(known["flag"]) == flag] for flag in (BUILT_IN, TRAINED_ON)}


def duplicates(tests: pd.DataFrame) -> pd.Series:
    """The rows that ingest would drop as copies, and those that it would list as twins."""
    from shearcast.databases import duplicates as copied

    copies = copied.originals(tests.assign(source=""), "d_mm" not in tests)
    first = copies.combine_first(copied.equals(tests)).astype(int)
    return f"{DUPLICATE} of " + first.map(tests["id"]).astype(str) + " in row " + first.astype(str)


def _bending(table: Table, tests: pd.DataFrame, models: Path | None) -> pd.Series:
    beams = beams_with_mixes(table, tests, models)
    # The moment is taken at the loading plate's edge, and a deep beam's horizontal web bars help to carry it.
    moment = beams.V_test * (beams.a - np.nan_to_num(beams.plate) / 2)
    web_bars = beams.rho_h * beams.fyh * beams.bw * beams.d**2 / 3
    reached = moment >= NEAR_BENDING * (
        web_bars + np.asarray(flexure.bending(np, as_columns(analysis_inputs(beams))))
    )
    guessed = np.isnan(beams.fy) & (beams.As > 0)
    notes: Notes = {
        f"{BENDING}: the test reached the flexural strength": reached & ~guessed,
        f"{BENDING}: the test reached the flexural strength, if fy is 500 MPa": reached
        & guessed
        & tests["failure_mode"].isna().to_numpy(),
    }
    return pd.Series(as_text(notes, len(tests)), tests.index)


def flagged(tests: pd.DataFrame, flags: Mapping[str, pd.Series]) -> pd.DataFrame:
    """With all the words in `flags`, and a column of truth values for each kind of flag."""
    text = pd.Series("", tests.index, dtype=str)
    for flag in flags.values():
        text = (text + "; " + flag.astype(str).reindex(tests.index).fillna("")).str.strip("; ")
    kinds = {kind: flag.reindex(tests.index).fillna("") != "" for kind, flag in flags.items()}
    return tests.assign(flags=text, **kinds)


def _is_unfitted(choice: object) -> bool:
    return hasattr(choice, "get_params") or (callable(choice) and not isinstance(choice, Model))


def _through_folds(choice: object, table: Table, tests: pd.DataFrame, models: Path | None) -> pd.Series:
    """A function's or an estimator's value for each test, fitted without that test's programme."""
    from shearcast.learn.own.fitting import fitted
    from shearcast.learn.own.laws import Parametric, law_of

    name, law = getattr(choice, "__name__", type(choice).__name__).strip("<>_"), law_of(choice)
    found = fitted(name, law, tests, beams_with_mixes(table, tests, models), "")
    if isinstance(law, Parametric) and not law.free:
        return pd.Series(found.fitted, tests.index, name=name)
    if found.unseen is None:
        raise InputError(
            f"{name} has to be fitted, and there are too few programmes to leave one out; use `fit`"
        )
    return pd.Series(found.unseen, tests.index, name=name)


def without_predictions(sheet: Sheet, headers: Sequence[str]) -> tuple[Sheet, pd.DataFrame | None]:
    """The sheet less the user's columns of predictions, and those in kN; one with no unit is taken to be in kN."""
    if not headers:
        return sheet, None
    cells, found = sheet.cells.rename(columns=str), {}
    written = Reading(dict.fromkeys(headers, ""))
    matched = {written.key(header): header for header in written.mapped(list(cells.columns))}
    for name in headers:
        if (header := matched.get(name)) is None:
            raise InputError(f"{sheet.name}: there is no column {name!r} of predictions")
        unit = header_names.read(header).unit or "kn"
        read = Numerals(cells, {header: unit}, sheet.reading.decimal, sheet.delimiter)[header]
        if unit not in FACTORS["kN"]:
            raise InputError(f"{sheet.name}, column {header}: predictions are forces, in kN, kip or the like")
        if (wrong := read.unreadable | read.ambiguous | (read.values <= 0)).any():
            raise InputError(
                f"{sheet.name}, row {wrong.idxmax()}, column {header}: a prediction is a number above 0, or "
                f"an empty cell"
            )
        found[name] = read.values * FACTORS["kN"][unit]
    return replace(sheet, cells=cells.drop(columns=list(matched.values()))), pd.DataFrame(found)


def _beam_trial(
    table: Table,
    tests: pd.DataFrame,
    names: Sequence[Choice],
    options: Options,
    models: Path | None,
    predictions: pd.DataFrame | None,
) -> Trial:
    unfitted = [each for each in names if _is_unfitted(each)]
    used = named([each for each in names if not _is_unfitted(each)], models)
    results, _ = capacities(table, tests, used, options, models)
    given = [
        name for name in dict.fromkeys([*MODELS, *(each.name for each in used)]) if f"V_{name}_kN" in results
    ]
    predicted = results[[f"V_{name}_kN" for name in given]].set_axis(given, axis=1)
    bounds = {
        name: (results[f"V_{name}_lo_kN"], results[f"V_{name}_hi_kN"])
        for name in given
        if f"V_{name}_lo_kN" in results
    }
    seen = _seen(tests, list(KINDS), "hybrid", models)
    for model in (each for each in used if isinstance(each, Fitted)):
        own = marks(tests).isin(model.tests)
        seen[TRAINED_ON] = seen[TRAINED_ON].combine_first(
            pd.Series(f"{TRAINED_ON} by {model.name}", tests.index[own])
        )
    more = [_through_folds(each, table, tests, models) for each in unfitted]
    predicted = pd.concat(
        [predicted, *more, *([] if predictions is None else [predictions.loc[tests.index]])], axis=1
    )
    if predicted.columns.has_duplicates:
        raise InputError(
            f"two models are called {predicted.columns[predicted.columns.duplicated()][0]}; give one another name"
        )
    flags = {DUPLICATE: duplicates(tests), **seen, BENDING: _bending(table, tests, models)}
    return Trial("V_test_kN", flagged(tests, flags), predicted, bounds)


def _mix_trials(tests: pd.DataFrame, names: Sequence[Choice], models: Path | None) -> list[Trial]:
    known = [*SERVED.values(), *mix_models(models)]
    if unknown := [name for name in names if name not in known]:
        raise InputError(f"there is no model {unknown[0]!r} of mixes; choose from {', '.join(known)}")
    used = (
        list(map(str, names)) or [name for name in SERVED.values() if store.find(name, models)] or ["tension"]
    )
    results = {name: mix_properties(tests, trained(name, models))[0] for name in used}
    tests = flagged(tests, {DUPLICATE: duplicates(tests), **_seen(tests, ("tension",), "tension", models)})
    trials = [
        Trial(
            output,
            tests,
            pd.DataFrame({name: found[column.format("pred")] for name, found in results.items()}),
            {
                name: (found[column.format("lo")], found[column.format("hi")])
                for name, found in results.items()
            },
        )
        for output, column in zip(OUTPUTS, PREDICTED, strict=True)
    ]
    return sorted(trials, key=lambda trial: trial.quantity != "ft_MPa")


def findings(trial: Trial) -> list[str]:
    """What a reader of the scores must know about the tests."""
    flags, lines = trial.tests["flags"], []
    for flag, what in {
        DUPLICATE: "are duplicates of an earlier row",
        BUILT_IN: "are also built in, so they are no fair trial of the learned models",
        TRAINED_ON: "are in this study's training data, or a fitted model's, so they are no fair trial of it",
        BENDING: "may have been limited by bending, not shear",
    }.items():
        if flag in trial.tests and len(names := trial.tests.loc[trial.tests[flag], "id"]):
            some = ", ".join(names.iloc[:5]) + (f" and {len(names) - 5} more" if len(names) > 5 else "")
            lines.append(f"{len(names)} of {len(flags)} tests {what}: {some}")
    if lines and (flags == "").sum() < FEWEST_FAIR:
        lines.append("Too few tests are without a flag, so the rank counts the flagged ones too")
    elif lines:
        lines.append(
            "Flagged tests count in each model's own scores, but not in the shared scores and the rank"
        )
    return lines


def trials(
    table: Table,
    names: Sequence[Choice] = (),
    options: Options = DEFAULTS,
    models: Path | None = None,
    strict: bool = False,
    predictions: pd.DataFrame | None = None,
) -> list[Trial]:
    """One trial for beams; for mixes, one for each property that was measured."""
    tests = scored_tests(table, strict)
    every = (
        [_beam_trial(table, tests, names, options, models, predictions)]
        if "d_mm" in tests
        else _mix_trials(tests, names, models)
    )
    found = [trial.of(trial.tests[trial.quantity].notna()) for trial in every]
    if not (found := [trial for trial in found if trial.predicted.shape[1]]):
        raise InputError(
            f"{table.sheet.name}: no model gives a value for these tests; `shearcast predict` says why"
        )
    for name in (name for name in every[0].predicted if names and name not in found[0].predicted):
        log.warning("%s gives no value for any of these tests; `shearcast predict` says why", name)
    for line in findings(found[0]):
        log.warning("%s", line)
    return found


def remarks(table: Table, found: Sequence[Trial]) -> list[str]:
    """For the page: how the table was read, which rows were not scored, and which tests are flagged."""
    caveats = table.caveats
    said = {f"not scored, {text}": rows for text, rows in (caveats.uncovered | caveats.incomplete).items()}
    said |= {
        text: rows
        for text, rows in (caveats.doubts | caveats.notes).items()
        if text not in caveats.incomplete
    }
    if "failure_mode" in table.values and (bent := failed_in_bending(table.values)).any():
        said["not scored, the table says that the beam failed in bending"] = bent
    lines = [f"{text} ({rows.sum()} rows)" for text, rows in said.items()]
    if len(table.problems):
        lines.append(
            f"{table.problems['row'].nunique()} faulty rows are not scored; shearcast check lists them"
        )
    with quiet():
        lines += misreadings(table, found[0].tests)
    if table.unread:
        lines.append(f"columns not read: {', '.join(table.unread)}")
    return [line[0].upper() + line[1:] + "." for line in (*findings(found[0]), *table.remarks, *lines)]


def scores(found: Sequence[Trial]) -> pd.DataFrame:
    tables = [trial.scores().assign(quantity=trial.quantity) for trial in found]
    return pd.concat(tables, ignore_index=True)


def evaluate(
    frame: pd.DataFrame,
    model: Choice | Sequence[Choice] = (),
    *,
    code_limits: bool = True,
    models: str | Path | None = None,
    strict: bool = False,
    columns: Mapping[str, str] | None = None,
    reading: str | Path | None = None,
    predictions: str | Sequence[str] = (),
) -> pd.DataFrame:
    """A row of scores for each model, on the tested beams or mixes in `frame`; the best comes first.

    `mean` and `cov` are of test/predicted, and `coverage` is the share of tests inside the 90% interval. The
    columns that end in `_shared`, and `rank`, are on the unflagged tests that all the ranked models predict.
    """
    from shearcast.databases.listed import tested

    headers = [predictions] if isinstance(predictions, str) else predictions
    sheet, given = without_predictions(frame_sheet(frame, columns=columns, reading=reading), headers)
    options, folder = Options(code_limits=code_limits), Path(models) if models else None
    return scores(trials(tested(sheet), chosen(model), options, folder, strict, given))
