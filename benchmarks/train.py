"""`train` against FLAML in the same time, and on ten times the rows (jittered copies, for timing alone).

Give a table of tests to use it in place of simulated beams. With `--large`, each of FLAML's fits gets as long as the
whole comparison took; without it, the five fits share that time.
"""

import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import pandas as pd
from commands import COMMAND, run

from shearcast.core.log import quiet
from shearcast.core.traceable import columns
from shearcast.learn.training.encoding import Encoding
from shearcast.learn.training.recipe import Recipe
from shearcast.research.training import train_table
from shearcast.research.training_result import Training
from shearcast.research.training_tests import in_our_names, read_tests, tests_of
from shearcast.tables.beam_schema import BEAM
from shearcast.tables.files.reader import read_sheet
from shearcast.tables.table import Table

sys.path.insert(0, str(Path(__file__).parent.parent / "tests"))
from simulated_tests import simulated

LARGE = "--large" in sys.argv
KEPT = [column.name for column in BEAM.columns if column.name not in ("id", "doi")]


def cov(ratios: np.ndarray) -> float:
    return ratios.std(ddof=1) / ratios.mean()


def by_flaml(training: Training, seconds: float) -> np.ndarray:
    """On the first dealing's folds, with the inputs and the target that our learners get."""
    from flaml import AutoML

    problem, folds = training.problem, training.comparison.folds[0]
    size, predicted = problem.basis().logarithm(np, columns(problem.X)), np.zeros(len(problem))
    for train, test in folds:
        X, search = Encoding.fit(problem.of(train))(np, columns(problem.X)), AutoML()
        search.fit(
            X[train],
            (np.log(problem.y) - size)[train],
            task="regression",
            metric="rmse",
            time_budget=seconds if LARGE else seconds / len(folds),
            eval_method="cv",
            split_type="group",
            groups=pd.factorize(problem.groups)[0][train],
            seed=0,
            verbose=0,
        )
        predicted[test] = np.exp(search.predict(X[test]) + size[test])
    return predicted


def growth(table: Table, path: Path) -> np.ndarray:
    """Of the command's time, and of its largest process's memory."""
    rows, costs = tests_of(table, in_our_names(table, Recipe())).rows.filter(KEPT), []
    for times in (1, 10):
        grown = pd.concat([rows.assign(programme=rows["programme"] + f" {copy}") for copy in range(times)])
        grown[["fc_MPa", "V_test_kN"]] *= np.random.default_rng(0).uniform(1, 1.1, (len(grown), 2))
        grown.to_csv(path, index=False)
        costs.append(np.array(run(*COMMAND, "train", path)))
    return costs[1] / costs[0]


def main(path: Path, scratch: Path) -> None:
    table = read_tests(read_sheet(path, BEAM), Recipe())
    # This comes first, since a child's peak memory starts at its parent's.
    longer, larger = growth(table, scratch / "copies.csv")
    print(f"ten times the rows: {longer:.1f} times the time, and {larger:.1f} times the memory", flush=True)
    start = time.perf_counter()
    training = train_table(table, Recipe(), "mine")
    seconds, y = time.perf_counter() - start, training.problem.y
    ours, theirs = cov(y / training.unseen["mine"][0]), cov(y / by_flaml(training, seconds))
    print(f"{len(y)} tests in {seconds:.0f} s: the unseen COV is {ours:.3f}, and FLAML's {theirs:.3f}")


if __name__ == "__main__":
    tables = [Path(argument) for argument in sys.argv[1:] if argument != "--large"]
    with tempfile.TemporaryDirectory() as folder, quiet():
        simulated(56, 15 if LARGE else 5).to_csv(Path(folder, "simulated.csv"), index=False)
        main(tables[0] if tables else Path(folder, "simulated.csv"), Path(folder))
