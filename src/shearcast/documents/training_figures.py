"""The figures of a training's paper."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from shearcast.core.errors import InputError
from shearcast.core.log import log
from shearcast.documents.training_labels import Labels
from shearcast.documents.training_tables import numbers
from shearcast.report import correlations, figures, paper_figures, shap_figures, style, taylor
from shearcast.report.fonts import literal
from shearcast.research.attribution import Attribution, attribution, stress
from shearcast.research.training_result import Training

MOST_CODES, MOST_TRENDS = 3, 6
"""The best codes are in the Taylor diagram, and the inputs that matter most in the trends."""


class PaperFigure(NamedTuple):
    section: str
    """Of the page."""
    name: str
    figure: Figure
    data: pd.DataFrame
    caption: str


def _beside_names(training: Training, *parts: pd.DataFrame | pd.Series) -> pd.DataFrame:
    """Side by side, even where a header of the user's is also one of ours."""
    named = training.tests.rows[["id", "programme", "assumed"]]
    return pd.concat([named, *parts], axis=1, join="inner")


def _models(training: Training, *kinds: str) -> list[str]:
    return training.scores["model"][training.scores["kind"].isin(kinds)].tolist()


def _correlation(training: Training) -> Iterator[PaperFigure]:
    correlation = numbers(training.problem).corr()
    if len(correlation) > 1:
        yield PaperFigure(
            "tests",
            "correlation",
            correlations.matrix(correlation, Labels(training.problem).on_axis),
            correlation.reset_index(names="variable", allow_duplicates=True),
            "Pearson's correlation of the target and the inputs that are numbers.",
        )


def _parities(training: Training) -> Iterator[PaperFigure]:
    problem, (train, test) = training.problem, training.comparison.random_split
    kinds, quantity = style.kinds(training.tests.rows).to_numpy(), Labels(problem).on_axis(problem.target)
    dealt = " The unseen marks are of the first dealing of the folds, and their scores are the means of all."
    dealt *= len(training.comparison.folds) > 1

    def unseen(model: str) -> figures.Pairs:
        interval = (training.interval["low"], training.interval["high"]) if model == training.name else None
        scores = training.all_scores[model]["unseen"]
        return figures.Pairs(problem.y, training.unseen[model][0], kinds, quantity, scores, interval)

    for model in [training.name, *_models(training, "code")[:1]]:
        pairs, is_served = unseen(model), model == training.name
        yield PaperFigure(
            "scores",
            f"parity_{model}",
            paper_figures.one_column(figures.parity({literal(model): pairs})),
            _beside_names(training, pd.DataFrame({"test": pairs.reference, "predicted": pairs.predicted})),
            f"{model} on unseen programmes.{dealt}"
            if is_served
            else f"{model}, the best code on these tests.",
        )
    for model in _models(training, "served", "average", "learner"):
        random, scores = training.random[model], training.all_scores[model]
        panels = {
            f"Random split, {words}": figures.Pairs(
                problem.y[rows], random[rows], kinds[rows], quantity, scores[part]
            )
            for words, part, rows in (("training", "paper_train", train), ("testing", "paper_test", test))
        }
        data = {
            "test": problem.y,
            "random_part": training.predictions["random_part"],
            "random": random,
            "unseen": training.unseen[model][0],
        }
        yield PaperFigure(
            "splits",
            f"splits_{model}",
            paper_figures.parity_row(panels | {"Unseen programmes": unseen(model)}, literal(model)),
            _beside_names(training, pd.DataFrame(data)),
            f"{model} on the two parts of the random split, and on unseen programmes.{dealt}",
        )


def _taylor(training: Training) -> PaperFigure:
    """In the logarithm of the stress, since any model follows the force from a small beam to a large one."""
    problem, unseen = training.problem, training.unseen
    codes = [code for code in _models(training, "code") if (unseen[code] > 0).all()]
    models = [*_models(training, "served", "average", "learner"), *codes[:MOST_CODES]]
    table = taylor.statistics(
        np.log(stress(problem, problem.y)),
        {model: np.log(stress(problem, unseen[model])) for model in models},
    )
    return PaperFigure(
        "scores",
        "taylor",
        taylor.diagram(table, Labels(problem).logarithm),
        table,
        "Taylor diagram on unseen programmes. The nearer the star, the better; a model's bias does not show.",
    )


def _trends(training: Training, explained: Attribution) -> Iterator[PaperFigure]:
    inputs, ratio = numbers(training.problem), training.problem.y / training.unseen[training.name][0]
    given_as = dict(zip(explained.values, training.problem.inputs, strict=False))
    ranked = [given_as.get(name) for name in shap_figures.by_importance(explained.values).index]
    if names := [name for name in ranked if name in inputs][:MOST_TRENDS]:
        ratios, kinds = pd.DataFrame(dict.fromkeys(names, ratio)), style.kinds(training.tests.rows)
        label = Labels(training.problem).on_axis
        yield PaperFigure(
            "scores",
            f"trends_{training.name}",
            paper_figures.against_inputs(ratios, inputs[names], kinds, f"Test / {training.name}", 1, label),
            _beside_names(training, inputs[names], pd.Series(ratio, name="ratio")),
            "The ratio on unseen programmes. A sloping line means that the model misjudges that input's effect.",
        )


def _shap(training: Training, explained: Attribution) -> Iterator[PaperFigure]:
    (inputs, values, base), labels = explained, Labels(training.problem)
    measure, kinds = f"SHAP value of {labels.logarithm}", style.kinds(training.tests.rows).iloc[inputs.index]
    result = (
        "stress v, which is the force over the web's area," if training.problem.is_force else "prediction"
    )
    data = _beside_names(training, inputs, values.add_prefix("shap_").assign(base=base))
    yield PaperFigure(
        "shap",
        "shap_beeswarm",
        shap_figures.beeswarm(values, inputs, measure, labels.on_axis),
        data,
        f"SHAP values of {training.name} for {len(values)} tests. A value of 0.1 raises the {result} by about a "
        "tenth. They describe the model and not the concrete: inputs that change together share the credit.",
    )
    yield PaperFigure(
        "shap",
        "shap_importance",
        shap_figures.importance(values, measure, labels.on_axis),
        shap_figures.by_importance(values).rename_axis("input").reset_index(name="mean_absolute_shap"),
        "The inputs by the mean size of their SHAP values.",
    )
    for name in shap_figures.by_importance(values).index:
        yield PaperFigure(
            "shap",
            f"shap_dependence_{name}",
            paper_figures.one_column(
                shap_figures.dependence(values[[name]], inputs, measure, kinds, labels.on_axis)
            ),
            _beside_names(training, inputs[name], values[name].rename("shap")),
            f"The effect of {name}.",
        )


def _learning(training: Training) -> Iterator[PaperFigure]:
    if training.studies:
        yield PaperFigure(
            "learning",
            "search_history",
            paper_figures.search_history(training.history, "RMS of ln(test / predicted)"),
            training.history.astype({"settings": str}),
            "Each learner's search on all the tests. The errors are of folds that chose the settings, and so are "
            "no fair score.",
        )
    try:
        curve = training.learning_curve
    except InputError as error:
        log.warning("There is no learning curve, since %s", error)
        return
    if len(curve) < 2:
        return
    lines = {
        "unseen programmes": (curve["tests"], curve["unseen_cov"]),
        "training tests": (curve["tests"], curve["training_cov"]),
    }
    figure = figures.curves(lines, "Training tests", "COV of test / predicted", marker="o")
    figure.set_size_inches(style.COLUMN, 2.8)
    figure.axes[0].set(xlim=(0, 1.06 * curve["tests"].max()), ylim=(0, 1.08 * figure.axes[0].get_ylim()[1]))
    yield PaperFigure(
        "learning",
        "learning_curve",
        figure,
        curve,
        f"The scatter of {training.name} as it is given more programmes, with untuned settings. While the unseen "
        "line still falls, more tests would help.",
    )


def paper_figures_of(training: Training) -> list[PaperFigure]:
    explained = attribution(training)
    return [
        *_correlation(training),
        *_parities(training),
        *_trends(training, explained),
        _taylor(training),
        *_shap(training, explained),
        *_learning(training),
    ]
