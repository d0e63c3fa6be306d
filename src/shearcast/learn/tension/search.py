"""Diab and Ferche's grid over widths (2024) and search over activation, widths and epochs (2025)."""

import time
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Self

import optuna
import pandas as pd

from shearcast.core.arrays import FloatArray
from shearcast.core.parallel import in_parallel
from shearcast.core.params import Search, Tension, Training
from shearcast.core.runs import Trial
from shearcast.learn.tension.network import Network
from shearcast.learn.tension.training import ACTIVATIONS, TensionNetwork, validation_folds


def _least_loss(network: TensionNetwork, X: pd.DataFrame, y: FloatArray, groups: pd.Series) -> float:
    return network.fit(X, y, groups).validation_loss[network.epochs - 1]


def width_grid(
    X: pd.DataFrame, y: FloatArray, groups: pd.Series, widths: list[int], settings: Tension
) -> pd.DataFrame:
    """The loss on left-out programmes, after early stopping, for every pair of widths."""
    pairs = [(first, second) for first in dict.fromkeys(widths) for second in dict.fromkeys(widths)]
    jobs = [(TensionNetwork(pair, settings.training, settings.seed), X, y, groups) for pair in pairs]
    losses = in_parallel(_least_loss, jobs, "Grid of widths")
    return pd.DataFrame(pairs, columns=["width_1", "width_2"]).assign(validation_loss=losses)


@dataclass
class SearchedNetwork:
    search: Search
    training: Training
    seed: int
    history: list[Trial] = field(default_factory=list)

    def _candidate(self, chosen: dict[str, Any]) -> TensionNetwork:
        widths = (chosen["width_1"], chosen["width_2"])
        return TensionNetwork(widths, self.training, self.seed, chosen["activation"], chosen["epochs"])

    def fit(self, X: pd.DataFrame, y: FloatArray, groups: pd.Series) -> Self:
        folds = validation_folds(X, y, groups, self.training.folds, self.seed)

        def validation_loss(trial: optuna.Trial) -> float:
            start = time.perf_counter()
            trial.suggest_categorical("activation", list(ACTIVATIONS))
            trial.suggest_int("width_1", *self.search.width, log=True)
            trial.suggest_int("width_2", *self.search.width, log=True)
            epochs = trial.suggest_int("epochs", *self.search.epochs, log=True)
            loss = self._candidate(trial.params).loss_on(folds, epochs)
            self.history.append(Trial(trial.params, {"validation_loss": loss}, time.perf_counter() - start))
            return loss

        optuna.logging.set_verbosity(optuna.logging.WARNING)
        study = optuna.create_study(sampler=optuna.samplers.TPESampler(seed=self.seed, n_startup_trials=8))
        study.optimize(validation_loss, n_trials=self.search.trials)
        self.best = self._candidate(study.best_params).fit(X, y, groups)
        return self

    def predict(self, X: pd.DataFrame) -> FloatArray:
        return self.best.predict(X)

    def settings(self) -> dict[str, Any]:
        return self.best.settings() | {"trials": self.search.trials}

    @property
    def network(self) -> Network:
        return self.best.network

    def save(self, folder: Path) -> Path:
        return self.best.save(folder)
