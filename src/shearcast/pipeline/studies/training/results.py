"""One training in a study: its model, its scores, its figure, and a run for each model that it compared."""

import sys
from dataclasses import replace
from typing import Any

from matplotlib.figure import Figure

from shearcast.core.arrays import FloatArray
from shearcast.core.runs import Run, Trial
from shearcast.databases.kinds import SUITES
from shearcast.databases.provenance import groups_of
from shearcast.learn.training import keeping
from shearcast.learn.training.objections import TooFewTests
from shearcast.learn.training.recipe import Recipe
from shearcast.pipeline.studies import records
from shearcast.pipeline.studies.outputs import MODELS, Outputs
from shearcast.report import figures, style
from shearcast.report.fonts import literal
from shearcast.research.training import train_tests
from shearcast.research.training_result import Training
from shearcast.research.training_tests import Tests


def _parity(training: Training) -> Figure:
    rows, y, target = training.tests.rows, training.problem.y, training.problem.target
    quantity = literal(figures.quantity_words(target)[1])
    kinds, random = style.kinds(rows).to_numpy(), training.random[training.name]
    panels = {
        title: figures.Pairs(y[part], random[part], kinds[part], quantity)
        for title, part in zip(("Training part", "Test part"), training.comparison.random_split, strict=True)
    }
    unseen = figures.Pairs(y, training.unseen[training.name][0], kinds, quantity)
    return figures.parity(panels | {f"{records.unseen_title(rows)}, first repeat": unseen})


def _params(training: Training, model: str) -> dict[str, Any]:
    recipe, comparison, kind = training.recipe, training.comparison, training.kind_of(model)
    if kind == "code":
        return {"fitted": False}
    protocol = {
        "target": training.problem.target,
        "inputs": ", ".join(training.problem.inputs),
        "test_share": recipe.test_share,
        "unseen_folds": recipe.folds,
        "unseen_repeats": len(comparison.folds),
        "unseen_seed": recipe.seed,
        "unseen_groups": groups_of(training.tests.rows),
    }
    if kind == "learner":
        return keeping.settings(recipe, comparison, model) | protocol | {"corrects": recipe.code_of(model)}
    if kind == "baseline":
        return protocol | {"baseline": True}
    served = {"served": comparison.chosen} if kind == "served" else {}
    return protocol | served | {"learners": ", ".join(recipe.learners), "tune": recipe.tune}


def _trials(training: Training, model: str) -> list[Trial]:
    history = training.history
    return [
        Trial(trial["settings"], {"error": trial["error"]})
        for trial in history[history["learner"] == model].to_dict("records")
    ]


def runs(training: Training, dataset: str, picture: str) -> list[Run]:
    """In an experiment of the training's name. The served model alone is stored, and is registered under that name."""
    name, digest, recorded = training.name, training.dataset.digest, []
    for model, scores in training.all_scores.items():
        run = Run(name, model, _params(training, model), records.flat(scores), dataset, digest)
        if model == name:
            run = replace(run, metrics=run.metrics | {"unseen_coverage": training.interval["coverage"]})
            run = run.with_model(MODELS / name, [picture], name)
        seconds = training.comparison.seconds.get(model, 0.0)
        recorded.append(replace(run, seconds=seconds, trials=_trials(training, model)))
    return recorded


def trained(out: Outputs, name: str, recipe: Recipe, tests: Tests, dataset: str) -> Training | None:
    """None if there are too few tests, which must not stop the rest of the study."""
    out.metrics["rows"] = 0
    try:
        if tests.rows.empty:
            raise TooFewTests("there are no such tests")
        training = train_tests(name, recipe, tests)
    except TooFewTests as error:
        out.metrics["skipped"] = f"{error}."
        print(f"The model {name} is not trained: {error}", file=sys.stderr)
        return None
    card = training.model.card | ({"suite": name} if name in SUITES else {})
    replace(training.model, card=card).save(out.root / MODELS / name)
    out.metrics = {
        "rows": len(training.problem),
        "target": training.problem.target,
        "groups": groups_of(training.tests.rows),
        "credits": training.model.card["training_data"]["credit"],
        "chosen": training.comparison.chosen,
        "interval": training.interval,
        "findings": training.findings,
        "models": {
            model: {"kind": training.kind_of(model), **training.all_scores[model]}
            for model in training.scores["model"]
        },
    }
    out.table("scores", training.scores)
    out.runs = runs(training, dataset, out.figure("parity", _parity(training)))
    return training


def first_repeat(training: Training) -> dict[str, FloatArray]:
    """Each model's value for each test, made without its programme."""
    return {model: values[0] for model, values in training.unseen.items()}
