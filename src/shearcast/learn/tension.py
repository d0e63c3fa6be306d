"""Training the tension network of Diab and Ferche (2024) in PyTorch."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise
from pathlib import Path
from typing import Any, Self

import numpy as np
import pandas as pd
import torch

from shearcast.arrays import BoolArray, FloatArray
from shearcast.learn.network import Network, Scaling
from shearcast.learn.splits import grouped_folds
from shearcast.params import Training

ACTIVATIONS = {"relu": torch.nn.ReLU, "tanh": torch.nn.Tanh, "sigmoid": torch.nn.Sigmoid}


def replicate_outliers(X: pd.DataFrame, y: FloatArray, groups: pd.Series) -> BoolArray:
    """Results over two standard deviations from the mean of their replicates (same programme and inputs).

    No result can be that far out among fewer than six.
    """
    results = pd.DataFrame(y, index=X.index)
    replicates = results.groupby([groups, *(X[name] for name in X)], dropna=False)
    return (
        (results - replicates.transform("mean")).abs() > 2 * replicates.transform("std") + 1e-12
    ).to_numpy()


def masked_loss(predicted: torch.Tensor, target: torch.Tensor) -> torch.Tensor:
    """Mean squared error over the outputs that were measured."""
    known = ~target.isnan()
    return ((predicted - target.nan_to_num()) * known).square().sum() / known.sum().clamp(min=1)


def _tensors(scaling: Scaling, X: pd.DataFrame, y: FloatArray) -> tuple[torch.Tensor, torch.Tensor]:
    return torch.tensor(scaling.inputs(X), dtype=torch.float32), torch.tensor(
        scaling.outputs(y), dtype=torch.float32
    )


@dataclass
class TensionNetwork:
    """The number of epochs is the one that does best on left-out training programmes."""

    widths: tuple[int, int]
    training: Training
    seed: int
    activation: str = "relu"
    validation_loss: list[float] = field(default_factory=list)
    """After each epoch, until early stopping."""

    @property
    def epochs(self) -> int:
        return int(np.argmin(self.validation_loss)) + 1

    def fit(self, X: pd.DataFrame, y: FloatArray, groups: pd.Series) -> Self:
        torch.set_num_threads(1)
        y = np.where(replicate_outliers(X, y, groups), np.nan, y)
        self._stop_early(X, y, groups)
        scaling = Scaling.of(X, y)
        steps = self._epochs(*_tensors(scaling, X, y))
        for _ in range(self.epochs):
            model = next(steps)
        layers = [
            (layer.weight.detach().numpy().T.astype(float), layer.bias.detach().numpy().astype(float))
            for layer in model
            if isinstance(layer, torch.nn.Linear)
        ]
        self.network = Network(scaling, layers, self.activation)
        return self

    def _stop_early(self, X: pd.DataFrame, y: FloatArray, groups: pd.Series) -> None:
        """Train one network per fold side by side: a few programmes alone give too noisy a curve."""
        runs = []
        for train, test in grouped_folds(groups, self.training.folds, self.seed):
            scaling = Scaling.of(X.iloc[train], y[train])
            runs.append(
                (
                    self._epochs(*_tensors(scaling, X.iloc[train], y[train])),
                    *_tensors(scaling, X.iloc[test], y[test]),
                )
            )
        self.validation_loss = []
        for epoch in range(1, self.training.max_epochs + 1):
            models = [next(steps) for steps, _, _ in runs]
            with torch.no_grad():
                losses = [
                    masked_loss(model(x).clamp(0, 1), target)
                    for model, (_, x, target) in zip(models, runs, strict=True)
                ]
            self.validation_loss.append(float(sum(losses)) / len(losses))
            if epoch - self.epochs >= self.training.patience:
                break

    def _epochs(self, x: torch.Tensor, target: torch.Tensor) -> Iterator[torch.nn.Sequential]:
        """The network after each full-batch Adam step."""
        torch.manual_seed(self.seed)
        parts: list[torch.nn.Module] = []
        for before, after in pairwise((x.shape[1], *self.widths, target.shape[1])):
            parts += [torch.nn.Linear(before, after), ACTIVATIONS[self.activation]()]
        model = torch.nn.Sequential(*parts[:-1])
        # Starting at the outputs' means spares an early overshoot that stopping would take for the optimum.
        model.get_parameter(f"{len(model) - 1}.bias").data = target.nanmean(dim=0).nan_to_num()
        optimiser = torch.optim.Adam(model.parameters(), lr=self.training.learning_rate, fused=True)
        while True:
            optimiser.zero_grad()
            masked_loss(model(x), target).backward()
            optimiser.step()
            yield model

    def predict(self, X: pd.DataFrame) -> FloatArray:
        return self.network.predict(X)

    def settings(self) -> dict[str, Any]:
        shape = {"width_1": self.widths[0], "width_2": self.widths[1], "activation": self.activation}
        return {**shape, "epochs": self.epochs, "seed": self.seed, **self.training.model_dump()}

    def save(self, folder: Path) -> Path:
        return self.network.save(folder)
