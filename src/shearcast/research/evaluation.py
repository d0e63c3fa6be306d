"""Any models, and columns of predictions, against the user's own tests."""

from collections.abc import Mapping, Sequence
from pathlib import Path

import pandas as pd

from shearcast.core.errors import InputError
from shearcast.core.log import log
from shearcast.core.notes import anywhere
from shearcast.databases.kinds import KINDS
from shearcast.equations.equation import DEFAULTS, Options
from shearcast.learn.scoring.trial import Trial
from shearcast.learn.storage import store
from shearcast.materials.beam_mixes import beams_with_mixes
from shearcast.materials.mixes import mix_properties, tension_model, tension_names
from shearcast.models.learners import MIX_FOLDERS
from shearcast.models.protocol import Choice, Model, chosen
from shearcast.models.registry import MODELS, named, own_folder, unasked
from shearcast.prediction.columns import value_columns
from shearcast.prediction.own_models import read_for
from shearcast.prediction.result import rows_predictor
from shearcast.prediction.scored_tests import scored_tests
from shearcast.research import own_targets
from shearcast.research.flags import (
    BENDING,
    DUPLICATE,
    TRAINED_ON,
    already_seen,
    card_fingerprints,
    duplicates,
    findings,
    flagged,
    learned_by,
    model_fingerprints,
    near_bending,
)
from shearcast.research.user_predictions import without_predictions
from shearcast.results.caveats import in_rows
from shearcast.tables.files.reader import Sheet
from shearcast.tables.mixes import MIX, OUTPUTS, PREDICTED
from shearcast.tables.table import Table, frame_sheet, schema_of
from shearcast.tables.user_columns import caveats_of, for_models


def _is_unfitted(choice: object) -> bool:
    return hasattr(choice, "get_params") or (callable(choice) and not isinstance(choice, Model))


def _ready_and_of_tension(
    names: Sequence[Choice], models: Path | None, of_mixes: bool
) -> tuple[list[Model], list[Choice]]:
    """The models among `names` that need no fitting; and apart from them, the names that are for `_mix_trials`."""
    known = tension_names(models) if of_mixes else []
    of_tension: list[Choice] = [
        name
        for name in names
        if of_mixes and isinstance(name, str) and (name in known or not own_folder(name, models))
    ]
    return named(
        [one for one in names if not _is_unfitted(one) and one not in of_tension], models
    ), of_tension


def read_tests(sheet: Sheet, names: Sequence[Choice] = (), models: Path | None = None) -> Table:
    """The tests of what the named models give, with the columns that they take."""
    from shearcast.databases.listed import tested

    used, _ = _ready_and_of_tension(names, models, bool(names) and schema_of(sheet) is MIX)
    target = own_targets.other_target(used)
    return for_models(own_targets.read_tests(sheet, used, target) if target else tested(sheet), used)


def _through_folds(choice: object, table: Table, tests: pd.DataFrame, models: Path | None) -> pd.Series:
    """A function's or an estimator's value for each test, fitted without that test's programme."""
    from shearcast.learn.own.fitting import fitted, sample_of
    from shearcast.learn.own.laws import Parametric, law_of

    name, law = getattr(choice, "__name__", type(choice).__name__).strip("<>_"), law_of(choice)
    fitting = fitted(name, law, sample_of(law, tests, beams_with_mixes(table, tests, models), {}))
    if isinstance(law, Parametric) and not law.free:
        return pd.Series(fitting.fitted, tests.index, name=name)
    if fitting.unseen is None:
        raise InputError(
            f"{name} has to be fitted, and there are too few programmes to leave one out; use `fit`"
        )
    return pd.Series(fitting.unseen, tests.index, name=name)


def _beam_trial(
    table: Table,
    tests: pd.DataFrame,
    names: Sequence[Choice],
    options: Options,
    models: Path | None,
    predictions: pd.DataFrame | None,
) -> Trial:
    unfitted = [choice for choice in names if _is_unfitted(choice)]
    used = named([choice for choice in names if not _is_unfitted(choice)], models)
    results = pd.concat(map(value_columns, rows_predictor(table, tests, used, options, models)))
    answering = [
        name
        for name in dict.fromkeys([*MODELS, *(model.name for model in used)])
        if f"V_{name}_kN" in results
    ]
    predicted = results[[f"V_{name}_kN" for name in answering]].set_axis(answering, axis=1)
    bounds = {
        name: (results[f"V_{name}_lo_kN"], results[f"V_{name}_hi_kN"])
        for name in answering
        if f"V_{name}_lo_kN" in results
    }
    compared = [model for model in used or unasked(models) if model.name in answering]
    learned = learned_by(tests, {model.name: model_fingerprints(model) for model in compared})
    seen = already_seen(tests, list(KINDS), "hybrid", models, learned)
    cross_validated = [_through_folds(choice, table, tests, models) for choice in unfitted]
    predicted = pd.concat(
        [predicted, *cross_validated, *([] if predictions is None else [predictions.loc[tests.index]])],
        axis=1,
    )
    if predicted.columns.has_duplicates:
        raise InputError(
            f"two models are called {predicted.columns[predicted.columns.duplicated()][0]}; give one another name"
        )
    by_name = {model.name: model for model in used}
    for name in predicted if table.user_headers else ():
        left = caveats_of(by_name.get(name), table)
        predicted[name] = predicted[name].mask(
            anywhere(in_rows(left.uncovered | left.incomplete, tests.index), len(tests))
        )
    flags = {DUPLICATE: duplicates(tests), **seen, BENDING: near_bending(table, tests, models)}
    return Trial("V_test_kN", flagged(tests, flags), predicted, bounds, list(learned))


def _mix_trials(tests: pd.DataFrame, names: Sequence[Choice], models: Path | None) -> list[Trial]:
    known = tension_names(models)
    if unknown := [name for name in names if name not in known]:
        raise InputError(f"there is no model {unknown[0]!r} of mixes; choose from {', '.join(known)}")
    shipped = [name for name, folder in MIX_FOLDERS.items() if store.find(folder, models)]
    stored = {name: tension_model(name, models) for name in list(map(str, names)) or shipped or ["tension"]}
    results = {name: mix_properties(tests, model).values for name, model in stored.items()}
    learned = learned_by(tests, {name: card_fingerprints(model.card) for name, model in stored.items()})
    seen = already_seen(tests, ("tension",), "tension", models, learned)
    tests = flagged(tests, {DUPLICATE: duplicates(tests), **seen})
    trials = [
        Trial(
            output,
            tests,
            pd.DataFrame({name: values[column.format("pred")] for name, values in results.items()}),
            {
                name: (values[column.format("lo")], values[column.format("hi")])
                for name, values in results.items()
            },
            list(learned),
        )
        for output, column in zip(OUTPUTS, PREDICTED, strict=True)
    ]
    return sorted(trials, key=lambda trial: trial.quantity != "ft_MPa")


def _beside_tension_models(
    own: Trial, tests: pd.DataFrame, names: Sequence[Choice], models: Path | None
) -> Trial:
    if own.quantity not in OUTPUTS:
        raise InputError(f"{names[0]} gives no {own.quantity} of these tests, so it cannot be scored on that")
    (theirs,) = (trial for trial in _mix_trials(tests, names, models) if trial.quantity == own.quantity)
    kinds = {kind: theirs.tests[kind] | own.tests.get(kind, False) for kind in (DUPLICATE, TRAINED_ON)}
    flags = theirs.tests["flags"].mask(theirs.tests["flags"] == "", own.tests["flags"])
    return Trial(
        own.quantity,
        theirs.tests.assign(flags=flags, **kinds),
        own.predicted.join(theirs.predicted),
        {**own.bounds, **theirs.bounds},
        [*own.informed, *theirs.informed],
    )


def trials(
    table: Table,
    names: Sequence[Choice] = (),
    options: Options = DEFAULTS,
    models: Path | None = None,
    strict: bool = False,
    predictions: pd.DataFrame | None = None,
) -> list[Trial]:
    """One trial for beams; for mixes, one for each property that was measured. `table` is from `read_tests`."""
    used, of_tension = _ready_and_of_tension(names, models, "d_mm" not in table.values)
    table, tests = scored_tests(read_for(table, used, strict), strict)
    if target := own_targets.other_target(used):
        if predictions is not None or any(map(_is_unfitted, names)):
            raise InputError(f"{used[0].name} gives {target}, so it can be scored only beside models of that")
        own = own_targets.own_trial(table, tests, used, target, models)
        every = [_beside_tension_models(own, tests, of_tension, models) if of_tension else own]
    elif "d_mm" in tests:
        every = [_beam_trial(table, tests, names, options, models, predictions)]
    else:
        every = _mix_trials(tests, names, models)
    scored = [trial.of(trial.tests[trial.quantity].notna()) for trial in every]
    if not (scored := [trial for trial in scored if trial.predicted.shape[1]]):
        raise InputError(
            f"{table.sheet.name}: no model gives a value for these tests; `shearcast predict` says why"
        )
    for name in (name for name in every[0].predicted if names and name not in scored[0].predicted):
        log.warning("%s gives no value for any of these tests; `shearcast predict` says why", name)
    for line in findings(scored[0]):
        log.warning("%s", line)
    return scored


def scores(scored: Sequence[Trial]) -> pd.DataFrame:
    tables = [trial.scores().assign(quantity=trial.quantity) for trial in scored]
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
    headers = [predictions] if isinstance(predictions, str) else predictions
    sheet, predicted = without_predictions(frame_sheet(frame, columns=columns, reading=reading), headers)
    options, folder = Options(code_limits=code_limits), Path(models) if models else None
    names = chosen(model)
    return scores(trials(read_tests(sheet, names, folder), names, options, folder, strict, predicted))
