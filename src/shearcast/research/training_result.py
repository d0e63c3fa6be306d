"""What a training gives: the learners' scores beside the codes', the findings, and the model that is kept."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from shearcast.core.arrays import FloatArray
from shearcast.core.writing import Writer
from shearcast.databases.provenance import groups_of
from shearcast.equations.registry import EQUATIONS
from shearcast.learn.dataset import Dataset
from shearcast.learn.own.variables import USUAL, variables
from shearcast.learn.scoring import chance, metrics
from shearcast.learn.storage.cards import training_entry
from shearcast.learn.training import keeping, tuning
from shearcast.learn.training.comparison import AVERAGE, Comparison, baseline_name, learning_curve
from shearcast.learn.training.encoding import OVER_DEPTH
from shearcast.learn.training.inputs import USUAL_OF_A_MIX, mix_inputs
from shearcast.learn.training.model import Learned
from shearcast.learn.training.problem import SHEAR, Problem
from shearcast.learn.training.recipe import Recipe
from shearcast.research.flags import as_results
from shearcast.research.training_tests import Tests
from shearcast.tables.mixes import FIBRE_AMOUNTS

if TYPE_CHECKING:
    import optuna

SHOWN = ("n", "mean", "cov", "rmse", "mae", "mape", "r2")


@dataclass(frozen=True)
class Training:
    name: str
    recipe: Recipe
    tests: Tests
    problem: Problem
    comparison: Comparison

    @cached_property
    def by_codes(self) -> dict[str, FloatArray]:
        """In kN, by each equation that is meant for at least half of the tests."""
        beams, beyond = self.tests.beams, self.tests.beyond_codes
        if beams is None or self.problem.target != SHEAR:
            return {}
        meant = {
            name: equation for name, equation in EQUATIONS.items() if equation.applies(beams).mean() >= 0.5
        }
        unit = 1000.0 if beyond is None else np.where(beyond, np.nan, 1000.0)
        return {name: equation(beams).V / unit for name, equation in meant.items()}

    @cached_property
    def unseen(self) -> dict[str, FloatArray]:
        """Each model's predictions of all the tests, in a row for each dealing of the folds. A code has one row."""
        whole = {name: V[None] for name, V in self.by_codes.items() if np.isfinite(V).all()}
        return {**self.comparison.unseen, **whole}

    @cached_property
    def random(self) -> dict[str, FloatArray]:
        """The same by the fits on the training part of the random split."""
        return {name: self.comparison.random.get(name, values[0]) for name, values in self.unseen.items()}

    def kind_of(self, model: str) -> str:
        kinds = {self.name: "served", AVERAGE: "average", baseline_name(self.problem): "baseline"}
        return kinds.get(model, "learner" if model in self.recipe.learners else "code")

    @cached_property
    def all_scores(self) -> dict[str, dict[str, metrics.Scores]]:
        """For each model: on `unseen` programmes, and on the random split's `paper_train` and `paper_test` parts."""
        y, (train, test) = self.problem.y, self.comparison.random_split
        return {
            name: {
                "unseen": metrics.repeated_scores(y, self.unseen[name]),
                "paper_train": metrics.scores(y[train], random[train]),
                "paper_test": metrics.scores(y[test], random[test]),
            }
            for name, random in self.random.items()
        }

    @cached_property
    def scores(self) -> pd.DataFrame:
        """A row for each model on the same tests: the served one, and then the others by their unseen COV."""
        lines = [
            {
                "model": name,
                "kind": self.kind_of(name),
                **{score: parts["unseen"][score] for score in SHOWN},
                **{f"random_{score}": parts["paper_test"][score] for score in SHOWN},
            }
            for name, parts in self.all_scores.items()
        ]
        lines.sort(key=lambda line: (line["model"] != self.name, line["cov"]))
        table = pd.DataFrame(lines).astype({"n": int, "random_n": int})
        return table.assign(coverage=np.where(table["model"] == self.name, self.interval["coverage"], np.nan))

    @cached_property
    def partly_covered(self) -> pd.DataFrame:
        """The codes that give a value for only some tests, each beside the served model on those."""
        lines = []
        for name, V in self.by_codes.items():
            if name not in self.unseen and np.isfinite(V).sum() > 2:
                theirs = metrics.scores(self.problem.y, V)
                ours = metrics.repeated_scores(self.problem.y, self.unseen[self.name] + 0 * V)
                lines.append((name, theirs["n"], theirs["mean"], theirs["cov"], ours["mean"], ours["cov"]))
        columns = ["model", "n", "mean", "cov", "served_mean", "served_cov"]
        return pd.DataFrame(lines, columns=columns).sort_values("cov", ignore_index=True)

    @cached_property
    def predictions(self) -> pd.DataFrame:
        """Each test with each model's value: without its programme, in each dealing, and by the random split."""
        is_test = np.isin(np.arange(len(self.problem)), self.comparison.random_split.test)
        return self.tests.rows[["id", "programme", "assumed", self.problem.target]].assign(
            random_part=np.where(is_test, "test", "train"),
            **{f"{name}_unseen": values[0] for name, values in self.unseen.items()},
            **{
                f"{name}_unseen_{dealing}": later
                for name, values in self.comparison.unseen.items()
                for dealing, later in enumerate(values[1:], 2)
            },
            **{f"{name}_random": values for name, values in self.comparison.random.items()},
        )

    @cached_property
    def dataset(self) -> Dataset:
        rows = self.tests.rows
        return Dataset(", ".join(self.tests.credits), self.problem.X, rows[[self.problem.target]], rows)

    @cached_property
    def model(self) -> Learned:
        beams, counted = self.tests.beams, set(self.problem.X).difference(self.problem.user_columns)
        if beams is None:
            ours = mix_inputs(self.tests.rows)[[*dict.fromkeys((*USUAL_OF_A_MIX, *FIBRE_AMOUNTS))]]
        else:
            ratios = [OVER_DEPTH[name] for name in self.problem.inputs if name in OVER_DEPTH]
            ours = variables(beams)[[*USUAL, "rho_h_fyh_MPa", *ratios]]
        unused = ours.drop(columns=[*counted], errors="ignore").select_dtypes(float).dropna(axis=1, how="all")
        also_tested = {name: (values.min(), values.max()) for name, values in unused.items()}
        results = as_results(self.tests.rows, self.problem.target)
        about = {
            "source": f"trained on {len(self.problem)} tests of {self.dataset.name}",
            "of": "mixes" if beams is None else "beams",
            "also_tested": also_tested,
            "training_data": training_entry(replace(self.dataset, rows=results), self.tests.credits),
            "scores": self.all_scores[self.name],
        }
        return keeping.kept(self.name, self.problem, self.recipe, self.comparison, about)

    @property
    def interval(self) -> dict[str, float]:
        """The factors `low` and `high` of the 90% interval, and the `coverage` of unseen tests."""
        return self.model.card["outputs"][0]["interval"]

    @property
    def studies(self) -> Mapping[str, "optuna.Study"]:
        """Each tuned learner's search on all the tests."""
        return self.comparison.studies

    @cached_property
    def history(self) -> pd.DataFrame:
        return tuning.history(self.studies)

    @cached_property
    def learning_curve(self) -> pd.DataFrame:
        return learning_curve(self.problem, self.recipe, self.comparison)

    def _against_codes(self) -> list[str]:
        codes, y = self.scores[self.scores["kind"] == "code"], self.problem.y
        lines = [
            f"{code.model} covers only {code.n} of the tests; on those its COV is {code.cov:.3f}, and that of "
            f"{self.name} is {code.served_cov:.3f}"
            for code in self.partly_covered.head(1).itertuples()
        ]
        if codes.empty:
            return lines
        code, cov = codes.iloc[0][["model", "cov"]]
        _, low, high = chance.gain(
            y / self.unseen[self.name][0], y / self.unseen[code][0], self.problem.groups
        )
        verdict = "may be chance"
        if low > 0 or high < 0:
            verdict = f"is more than chance, and {self.name if low > 0 else code} is the better"
        return [
            f"The best code on the same tests is {code}, with a COV of {cov:.3f}. The difference {verdict}",
            *lines,
        ]

    @cached_property
    def findings(self) -> list[str]:
        problem, chosen, rows = self.problem, self.comparison.chosen, self.tests.rows
        learned = f"{problem.target} over b_w d" if problem.is_force else problem.target
        cov, counts = self.scores.set_index("model")["cov"], Counter(self.comparison.choices)
        why = "no learner is clearly better" if chosen == AVERAGE else "it is clearly better than the average"
        correcting: dict[str, list[str]] = {}
        for learner in self.recipe.learners:
            if code := self.recipe.code_of(learner):
                correcting.setdefault(code, []).append(learner)
        lines = [
            f"The logarithm of {learned} is learned from {', '.join(problem.inputs)}",
            *(
                f"The ratio of the test to {code} is learned in its place, by {', '.join(learners)}"
                for code, learners in correcting.items()
            ),
            f"There are {len(problem)} tests in {problem.groups.nunique()} {groups_of(rows)}",
            *self.tests.remarks,
            *(
                f"{name} learns from a random {entry.most_rows:,} of the tests"
                for name, entry in self.recipe.learners.items()
                if entry.most_rows and entry.most_rows < len(problem)
            ),
            f"{self.name} is {chosen}" + f", since {why}" * (len(self.recipe.learners) > 1),
        ]
        if set(counts) != {chosen}:
            made = ", ".join(f"{name} in {count}" for name, count in counts.most_common())
            lines.append(f"Its score is that of each fold's own choice, which was {made}")
        lines.append(f"Its unseen COV is {cov[self.name]:.3f}")
        if cov[self.name] >= cov[baseline_name(problem)]:
            lines.append(
                f"That is no better than {baseline_name(problem)}, so the model has learned nothing of use"
            )
        lines += self._against_codes()
        lines.append(
            "The 90% interval runs from {low:.2f} to {high:.2f} times the value, and held {coverage:.0%} of the "
            "unseen tests".format(**self.interval)
        )
        return [f"{line}." for line in lines]

    def write_model(self, folder: Path) -> None:
        self.model.save(folder)
        if self.studies:
            tuning.save_studies(self.studies, folder)

    def save(self, folder: str | Path, *, force: bool = False) -> None:
        """Write the model alone. `shearcast.publish` adds its figures and tables."""
        with Writer(force=force).folder(Path(folder), "save") as scratch:
            self.write_model(scratch)
