"""Scoring learners twice: by their paper's protocol, and on programmes that they have not seen."""

import copy
import sys
import time
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Generic, TypeVar

import numpy as np

from shearcast.core.arrays import FloatArray
from shearcast.core.errors import InputError
from shearcast.core.parallel import in_parallel, one_thread
from shearcast.core.params import Unseen
from shearcast.learn.dataset import Dataset, Learner
from shearcast.learn.learners.gaussian_process import MOST_ROWS
from shearcast.learn.scoring import metrics
from shearcast.learn.scoring.splits import Split, grouped_folds

MIN_ROWS, MIN_PROGRAMMES = 15, 4

Fitted = TypeVar("Fitted", bound=Learner)


@dataclass(frozen=True)
class Evaluation(Generic[Fitted]):
    y: FloatArray
    split: Split
    held: Fitted
    """Fitted on the training part of the paper's split."""
    paper: FloatArray
    """Its predictions for all rows."""
    validation: FloatArray
    """Cross-validated predictions inside the training part, NaN elsewhere."""
    unseen: FloatArray
    """One row of predictions per repeat, each made with the test's programme left out."""
    final: Fitted
    """Fitted on all rows: the model that is stored."""
    unseen_bounds: FloatArray
    """Like `unseen`, with a last axis for the ends of the learner's own interval; empty if it gives none."""
    redrawn: FloatArray = field(default_factory=lambda: np.empty(0))
    """One row of predictions for each draw of the paper's split, NaN in its training part."""
    seconds: float = np.nan
    """How long `held` took to fit and predict."""
    all_seconds: float = 0.0
    """The same for all the fits together."""

    def output(self, position: int) -> "Evaluation[Fitted]":
        """The view of one output of a learner that has several."""
        names = ("y", "paper", "validation", "unseen", *["redrawn"] * bool(self.redrawn.size))
        arrays = {name: getattr(self, name)[..., position] for name in names}
        return replace(self, **arrays, unseen_bounds=self.unseen_bounds[..., position, :])

    def scores(self) -> dict[str, metrics.Scores]:
        train, test = self.split
        parts = {
            "paper_train": metrics.scores(self.y[train], self.paper[train]),
            "paper_validation": metrics.scores(self.y, self.validation),
            "paper_test": metrics.scores(self.y[test], self.paper[test]),
            "paper_all": metrics.scores(self.y, self.paper),
            "unseen": metrics.repeated_scores(self.y, self.unseen),
        }
        if len(self.redrawn) > 1:
            parts["paper_splits"] = metrics.median_scores(self.y, self.redrawn)
        return {part: values for part, values in parts.items() if values["n"] or part != "paper_validation"}


def fit_and_predict(
    learner: Fitted, data: Dataset, splits: Sequence[Split], keep: bool = False, intervals: bool = False
) -> tuple[FloatArray, Fitted]:
    """Predictions for the test rows of `splits`, each by a fresh learner; with `keep`, the last one too.

    A learner with `intervals` gives a value and two ends for each output, which become a last axis.
    """
    predicted, fitted = np.full((*data.y.shape, 3) if intervals else data.y.shape, np.nan), learner
    with one_thread():
        for train, test in splits:
            fitted = copy.deepcopy(learner).fit(data.X.iloc[train], data.y[train], data.groups.iloc[train])
            predicted[test] = fitted.predict(data.X.iloc[test]).reshape(-1, *predicted.shape[1:])
    return predicted, fitted if keep else learner


def _timed(*job: Any) -> tuple[FloatArray, Any, float]:
    start = time.perf_counter()
    return *fit_and_predict(*job), time.perf_counter() - start


def check_size(data: Dataset, programmes: int = MIN_PROGRAMMES) -> None:
    if len(data) < MIN_ROWS or data.groups.nunique() < programmes:
        raise InputError(
            f"the {data.name} database has {len(data)} usable rows in {data.groups.nunique()} programmes; "
            f"scoring a learner needs at least {MIN_ROWS} rows in {programmes} programmes"
        )
    if len(data) > MOST_ROWS:
        some = f"Gaussian processes and SVMs are fitted on a random {MOST_ROWS:,}"
        print(f"the {data.name} database has {len(data):,} rows; {some}", file=sys.stderr)


def unseen_splits(data: Dataset, unseen: Unseen) -> list[list[Split]]:
    """The folds of each repeat; every model of a database is scored on the same ones."""
    # With one programme to a fold, every repeat would be the same.
    repeats = unseen.repeats if data.groups.nunique() > unseen.folds else 1
    return [grouped_folds(data.groups, unseen.folds, unseen.seed + repeat) for repeat in range(repeats)]


def evaluate(
    learners: Mapping[str, Fitted],
    data: Dataset,
    split: Split,
    unseen: Unseen,
    inner: Sequence[Split] = (),
    intervals: bool = False,
    more: Sequence[Split] = (),
) -> dict[str, Evaluation[Fitted]]:
    """`inner` holds the paper's cross-validation folds, as positions within the training part.

    `more` are further draws of the paper's split.
    """
    everything, repeats = np.arange(len(data)), unseen_splits(data, unseen)
    plans = [
        ([Split(split.train, everything)], True),
        ([Split(everything, everything[:1])], True),
        ([Split(split.train[train], split.train[test]) for train, test in inner], False),
        *(([each], False) for each in more),
        *(([fold], False) for folds in repeats for fold in folds),
    ]
    jobs = [
        (learner, data, splits, keep, intervals) for learner in learners.values() for splits, keep in plans
    ]
    results = iter(in_parallel(_timed, jobs, f"Fitting on {data.name}"))
    evaluations = {}
    for name in learners:
        own = [next(results) for _ in plans]
        (paper, held, seconds), (_, final, _), (validation, *_), *rest = own
        first, others = paper.copy(), np.array([predicted for predicted, *_ in rest])
        first[split.train] = np.nan
        by_repeat = others[len(more) :].reshape(len(repeats), -1, *paper.shape)
        parts = [
            paper,
            validation,
            np.fmax.reduce(by_repeat, axis=1),
            np.array([first, *others[: len(more)]]),
        ]
        paper, validation, left_out, redrawn = parts if intervals else (part[..., None] for part in parts)
        evaluations[name] = Evaluation(
            data.y,
            split,
            held,
            paper[..., 0],
            validation[..., 0],
            left_out[..., 0],
            final,
            unseen_bounds=left_out[..., 1:],
            redrawn=redrawn[..., 0],
            seconds=seconds,
            all_seconds=sum(each[2] for each in own),
        )
    return evaluations
