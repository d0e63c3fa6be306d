"""Every learner through the same folds. Tuning, and the choice among them, see a fold's training rows only."""

import time
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
import pandas as pd

from shearcast.core.arrays import FloatArray, IntArray
from shearcast.core.parallel import in_parallel, one_thread
from shearcast.core.traceable import columns
from shearcast.learn.scoring.splits import Split, grouped_folds, random_holdout
from shearcast.learn.training import tuning
from shearcast.learn.training.members import Average, Member, fit_member
from shearcast.learn.training.problem import Problem
from shearcast.learn.training.recipe import Recipe

if TYPE_CHECKING:
    import optuna

AVERAGE = "average"
CURVE_SHARES = (0.125, 0.25, 0.5)
"""Of each fold's training programmes, for the learning curve."""


class _Outcome(NamedTuple):
    """Of one learner on one split."""

    logarithms: FloatArray
    inner_errors: FloatArray
    seconds: float
    member: Member | None
    study: "optuna.Study | None"


def _outcome(name: str, recipe: Recipe, problem: Problem, split: Split) -> _Outcome:
    """The fit on all rows is kept, with its search. Any other also gives the errors by which its split chooses."""
    start, training, is_final = time.perf_counter(), problem.of(split.train), len(split.train) == len(problem)
    with one_thread():
        study = (
            tuning.search(name, recipe, training) if recipe.tune and recipe.learners[name].search else None
        )
        settings = tuning.best_settings(study) if study else {}
        member, errors = fit_member(name, recipe, training, settings), np.zeros(len(training))
        if len(recipe.learners) > 1 and not is_final:
            # On other folds than the search's, which would favour a tuned learner.
            errors = tuning.inner_errors(name, recipe, training, settings, recipe.seed + 1)
        logarithms = member.logarithm(problem.X.iloc[split.test])
    seconds = time.perf_counter() - start
    return _Outcome(logarithms, errors, seconds, *((member, study) if is_final else (None, None)))


def _with_average(logarithms: Mapping[str, FloatArray]) -> dict[str, FloatArray]:
    average = {AVERAGE: np.mean(list(logarithms.values()), axis=0)} if len(logarithms) > 1 else {}
    return {**average, **logarithms}


def _choice(squared_errors: Mapping[str, FloatArray], groups: pd.Series) -> str:
    """The first model, which is the average, unless the best one beats it over the programmes at the 5% level."""
    from scipy import stats

    losses = pd.DataFrame(squared_errors).groupby(groups.to_numpy()).sum()
    first, best = losses.columns[0], losses.sum().idxmin()
    excess = losses[first] - losses[best]
    return str(best if excess.mean() > stats.t.ppf(0.95, len(excess) - 1) * excess.sem() else first)


def _baseline(problem: Problem, split: Split) -> FloatArray:
    """The training rows' mean stress, or their mean target."""
    size = np.exp(problem.basis().logarithm(np, columns(problem.X)) + np.zeros(len(problem)))
    return np.mean((problem.y / size)[split.train]) * size[split.test]


@dataclass(frozen=True)
class Comparison:
    """Predictions are by name: of the learners, their average, the baseline, and the choice that each split made."""

    unseen: Mapping[str, FloatArray]
    """A row for each dealing of the folds, in which each test was predicted without its programme."""
    folds: Sequence[Sequence[Split]]
    random: Mapping[str, FloatArray]
    """For all the tests, by the fits on the training part of `random_split`."""
    random_split: Split
    chosen: str
    """By the `unseen` errors, which are to the final fit what the inner folds are to each split."""
    choices: Sequence[str]
    """Those of the folds."""
    members: Mapping[str, Member]
    """Fitted on all the tests."""
    studies: Mapping[str, "optuna.Study"]
    seconds: Mapping[str, float]

    @property
    def served_learners(self) -> list[str]:
        return list(self.members) if self.chosen == AVERAGE else [self.chosen]

    @property
    def served(self) -> Average:
        return Average([self.members[name] for name in self.served_learners])

    def tuned(self, learner: str) -> dict[str, Any]:
        return tuning.best_settings(self.studies[learner]) if learner in self.studies else {}


def baseline_name(problem: Problem) -> str:
    return "mean_stress" if problem.is_force else "training_mean"


def compare(problem: Problem, recipe: Recipe, served: str) -> Comparison:
    """`served` is the name under which the predictions of each split's own choice go."""
    everything = np.arange(len(problem))
    dealings = recipe.dealings if problem.groups.nunique() > recipe.folds else 1
    folds = [
        grouped_folds(problem.groups, recipe.folds, recipe.seed + dealing) for dealing in range(dealings)
    ]
    random_split = random_holdout(len(problem), recipe.test_share, recipe.seed)
    splits = [
        Split(everything, everything[:1]),
        Split(random_split.train, everything),
        *(fold for dealt in folds for fold in dealt),
    ]
    jobs = [(name, recipe, problem, split) for split in splits for name in recipe.learners]
    outcomes = iter(in_parallel(_outcome, jobs, "Tuning and training" if recipe.tune else "Training"))
    final, *scored = [{name: next(outcomes) for name in recipe.learners} for _ in splits]

    predicted, choices = [], []
    for split, by_learner in zip(splits[1:], scored, strict=True):
        errors = _with_average({name: outcome.inner_errors for name, outcome in by_learner.items()})
        choices.append(
            _choice({name: error**2 for name, error in errors.items()}, problem.groups.iloc[split.train])
        )
        logarithms = _with_average({name: outcome.logarithms for name, outcome in by_learner.items()})
        values = np.exp(pd.DataFrame({served: logarithms[choices[-1]], **logarithms}, split.test))
        predicted.append(values.assign(**{baseline_name(problem): _baseline(problem, split)}))
    random, *by_fold = predicted
    count = len(folds[0])
    tables = [
        pd.concat(by_fold[start : start + count]).sort_index() for start in range(0, len(by_fold), count)
    ]
    unseen = {name: np.array([table[name] for table in tables]) for name in random}
    squared = {name: np.mean(np.log(problem.y / unseen[name]) ** 2, axis=0) for name in errors}
    return Comparison(
        unseen,
        folds,
        {name: values.to_numpy() for name, values in random.items()},
        random_split,
        _choice(squared, problem.groups),
        choices[1:],
        {name: outcome.member for name, outcome in final.items() if outcome.member},
        {name: outcome.study for name, outcome in final.items() if outcome.study},
        {name: sum(by_learner[name].seconds for by_learner in (final, *scored)) for name in final},
    )


def _some_programmes(groups: pd.Series, rows: IntArray, share: float, seed: int) -> IntArray:
    """Whole programmes in random order, until they hold this share of the rows."""
    codes = pd.factorize(groups.iloc[rows], sort=True)[0]
    order = np.random.default_rng(seed).permutation(codes.max() + 1)
    enough = np.searchsorted(np.cumsum(np.bincount(codes)[order]), max(share * len(rows), 8))
    return rows[np.isin(codes, order[: enough + 1])]


def _logarithms(name: str, recipe: Recipe, problem: Problem, split: Split) -> FloatArray:
    with one_thread():
        return fit_member(name, recipe, problem.of(split.train), {}).logarithm(problem.X)


def learning_curve(problem: Problem, recipe: Recipe, comparison: Comparison) -> pd.DataFrame:
    """The served learners' COV on unseen programmes and on their own tests, as they get more programmes.

    They keep their untuned settings here, since the tuned ones have seen every test.
    """
    learners, folds, lines = comparison.served_learners, comparison.folds[0], []
    steps = [
        [Split(_some_programmes(problem.groups, train, share, recipe.seed), test) for train, test in folds]
        for share in (*CURVE_SHARES, 1.0)
    ]
    jobs = [(name, recipe, problem, split) for step in steps for split in step for name in learners]
    results = iter(in_parallel(_logarithms, jobs, "Learning curve"))
    for step in steps:
        ratios = [problem.y / np.exp(np.mean([next(results) for _ in learners], axis=0)) for _ in step]
        line = {"tests": np.mean([len(split.train) for split in step])}
        for column, part in (("unseen_cov", "test"), ("training_cov", "train")):
            pooled = np.concatenate(
                [ratio[getattr(split, part)] for ratio, split in zip(ratios, step, strict=True)]
            )
            line[column] = pooled.std(ddof=1) / pooled.mean()
        lines.append(line)
    return pd.DataFrame(lines).drop_duplicates("tests", ignore_index=True)
