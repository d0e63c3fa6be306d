"""Diab and Ferche's grid over widths (2024) and search over activation, widths and epochs (2025)."""

import time
from dataclasses import dataclass, field
from itertools import chain, product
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


def _least_losses(
    networks: list[TensionNetwork], X: pd.DataFrame, y: FloatArray, groups: pd.Series
) -> list[float]:
    folds = validation_folds(X, y, groups, networks[0].training.folds, networks[0].seed)
    return [network.stop_early(folds) for network in networks]


def width_grid(
    X: pd.DataFrame, y: FloatArray, groups: pd.Series, widths: list[int], settings: Tension
) -> pd.DataFrame:
    """The loss on left-out programmes, after early stopping, for every pair of widths."""
    distinct = list(dict.fromkeys(widths))
    rows = [
        [TensionNetwork((first, second), settings.training, settings.seed) for second in distinct]
        for first in distinct
    ]
    losses = in_parallel(_least_losses, [(row, X, y, groups) for row in rows], "Grid of widths")
    pairs = pd.DataFrame(product(distinct, distinct), columns=["width_1", "width_2"])
    return pairs.assign(validation_loss=list(chain(*losses)))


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
