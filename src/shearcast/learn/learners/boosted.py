"""XGBoost, with the search by cross-validation that Ross et al. (2024) describe."""

import time
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Self

import numpy as np
import pandas as pd
import xgboost

from shearcast.core.arrays import FloatArray
from shearcast.core.runs import Trial
from shearcast.learn.scoring.splits import random_folds

UNTUNED: dict[str, Any] = {"trees": 100, "eta": 0.1, "max_depth": 4}


def _train(rows: xgboost.DMatrix, chosen: dict[str, Any], seed: int) -> xgboost.Booster:
    settings = {name: value for name, value in chosen.items() if name != "trees"}
    fixed = {"seed": seed, "nthread": 1, "tree_method": "exact"}
    # With trees this small, `xgboost.train` takes twice as long as this loop.
    booster = xgboost.Booster(settings | fixed, cache=[rows])
    for tree in range(chosen["trees"]):
        booster.update(rows, tree)
    return booster


@dataclass
class Boosted:
    seed: int = 0
    trials: int = 0
    """Optuna trials; with none, the settings are `UNTUNED`."""
    folds: int = 10
    chosen: dict[str, Any] = field(default_factory=UNTUNED.copy)
    history: list[Trial] = field(default_factory=list)

    def fit(self, X: pd.DataFrame, y: FloatArray, groups: pd.Series) -> Self:
        if self.trials:
            self._search(X.to_numpy(), y)
        self.booster = _train(xgboost.DMatrix(X, y, nthread=1), self.chosen, self.seed)
        return self

    def _search(self, X: FloatArray, y: FloatArray) -> None:
        import optuna

        folds = [
            (xgboost.DMatrix(X[train], y[train], nthread=1), xgboost.DMatrix(X[test], nthread=1), y[test])
            for train, test in random_folds(len(y), self.folds, self.seed)
        ]

        def validation_mae(trial: optuna.Trial) -> float:
            start = time.perf_counter()
            trial.suggest_int("trees", 30, 200, log=True)
            trial.suggest_float("eta", 0.03, 0.4, log=True)
            trial.suggest_int("max_depth", 2, 6)
            trial.suggest_float("min_child_weight", 1, 6, log=True)
            trial.suggest_float("subsample", 0.6, 1)
            trial.suggest_float("colsample_bytree", 0.5, 1)
            trial.suggest_float("lambda", 0.1, 10, log=True)
            errors = [
                _train(rows, trial.params, self.seed).predict(left_out, validate_features=False) - tested
                for rows, left_out, tested in folds
            ]
            self.history.append(
                Trial(
                    trial.params,
                    {"validation_mae": np.abs(np.concatenate(errors)).mean()},
                    time.perf_counter() - start,
                )
            )
            return self.history[-1].metrics["validation_mae"]

        optuna.logging.set_verbosity(optuna.logging.WARNING)
        study = optuna.create_study(sampler=optuna.samplers.TPESampler(seed=self.seed))
        study.optimize(validation_mae, n_trials=self.trials)
        self.chosen = study.best_params

    def predict(self, X: pd.DataFrame) -> FloatArray:
        return self.booster.inplace_predict(X).astype(float)

    def settings(self) -> dict[str, Any]:
        return {"seed": self.seed, "trials": self.trials, **self.chosen}

    def save(self, folder: Path) -> Path:
        path = folder / "model.ubj"
        self.booster.save_model(path)
        return path

    @classmethod
    def load(cls, path: Path) -> Self:
        loaded = cls()
        loaded.booster = xgboost.Booster(model_file=bytearray(path.read_bytes()))
        return loaded
