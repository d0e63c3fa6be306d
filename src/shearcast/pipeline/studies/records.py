"""The figures, tables and tracking records that every learner gets."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from shearcast.core.runs import Run
from shearcast.databases.provenance import groups_of
from shearcast.learn.dataset import Dataset, Learner
from shearcast.learn.learners.baselines import MeanStress, TrainingMean
from shearcast.learn.scoring.evaluate import Evaluation
from shearcast.learn.scoring.metrics import Scores
from shearcast.report import style
from shearcast.report.figures import Pairs

QUANTITIES = {"ft_cr_MPa": "cracking stress (MPa)", "ft_MPa": "strength (MPa)", "eps_t": "strain at peak (-)"}
TEST_COLUMNS = ["id", "programme", "assumed", "V_test_kN"]
"""What a table of predictions starts with."""
BEAM_BASELINES: dict[str, Learner] = {"training_mean": TrainingMean(), "mean_stress": MeanStress()}


def flat(scores: Mapping[str, Scores], prefix: str = "") -> dict[str, float]:
    """Scores under the names that all runs share, such as `paper_test_r2` and `unseen_cov`."""
    return {
        f"{prefix}{part}_{name}": value for part, values in scores.items() for name, value in values.items()
    }


def tension_metrics(scores: Mapping[str, Mapping[str, Scores]]) -> dict[str, float]:
    """Strength goes under the names that all models share; the other outputs get a prefix."""
    return flat(scores["ft_MPa"]) | flat(scores["ft_cr_MPa"], "ft_cr_") | flat(scores["eps_t"], "eps_t_")


def settings_of(learner: object) -> dict[str, Any]:
    return learner.settings() if hasattr(learner, "settings") else {"baseline": True}


def unseen_title(rows: pd.DataFrame) -> str:
    return "Unseen programmes" if groups_of(rows) == "programmes" else "Unseen section sizes"


def parity_panels(
    evaluation: Evaluation[Any], data: Dataset, quantity: str = "shear (kN)"
) -> dict[str, Pairs]:
    kind = style.kinds(data.rows).to_numpy()
    parts = {"Training part": evaluation.split.train, "Test part": evaluation.split.test}
    panels = {
        title: Pairs(evaluation.y[rows], evaluation.paper[rows], kind[rows], quantity)
        for title, rows in parts.items()
    }
    return panels | {
        f"{unseen_title(data.rows)}, first repeat": Pairs(evaluation.y, evaluation.unseen[0], kind, quantity)
    }


def prediction_table(evaluations: Mapping[str, Evaluation[Any]], data: Dataset) -> pd.DataFrame:
    """Each test with its part of the paper's split, and each model's predictions under both protocols."""
    test = next(iter(evaluations.values())).split.test
    part = pd.Series(np.where(np.isin(np.arange(len(data)), test), "test", "train"), name="part")
    columns = [data.rows[["id", "programme", "source", "assumed"]], part, data.targets]
    for name, evaluation in evaluations.items():
        for protocol, values in (("paper", evaluation.paper), ("unseen", evaluation.unseen[0])):
            names = [f"{name}_{protocol}_{target.replace('_test', '')}" for target in data.targets]
            columns.append(pd.DataFrame(values.reshape(len(data), -1), columns=names))
    return pd.concat(columns, axis=1)


def equation_run(
    experiment: str, name: str, scores: Mapping[str, Scores], data: Dataset, pictures: list[str]
) -> Run:
    """A published equation was not fitted here, so its score on all tests stands for both protocols."""
    shared = {"paper_test": scores["all"], "unseen": scores["all"]}
    return Run(
        experiment, name, {"fitted": False}, flat({**scores, **shared}), data.name, data.digest, pictures
    )
