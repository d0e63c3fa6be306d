"""Training the tension network of Diab and Ferche (2024) in PyTorch."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import partial
from itertools import islice, pairwise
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


def _without_outliers(X: pd.DataFrame, y: FloatArray, groups: pd.Series) -> FloatArray:
    return np.where(replicate_outliers(X, y, groups), np.nan, y)


@dataclass
class TensionNetwork:
    widths: tuple[int, int]
    training: Training
    seed: int
    activation: str = "relu"
    fixed_epochs: int | None = None
    """By default, training stops at the epoch that does best on left-out training programmes."""
    validation_loss: list[float] = field(default_factory=list)
    """After each epoch, until early stopping."""

    @property
    def epochs(self) -> int:
        first = min(self.training.min_epochs, len(self.validation_loss))
        return self.fixed_epochs or first + int(np.argmin(self.validation_loss[first - 1 :]))

    def fit(self, X: pd.DataFrame, y: FloatArray, groups: pd.Series) -> Self:
        y = _without_outliers(X, y, groups)
        self.validation_loss = []
        if self.fixed_epochs is None:
            for loss in islice(self._validation(X, y, groups), self.training.max_epochs):
                self.validation_loss.append(loss())
                if len(self.validation_loss) - self.epochs >= self.training.patience:
                    break
        scaling = Scaling.of(X, y)
        model = next(islice(self._epochs(*_tensors(scaling, X, y)), self.epochs - 1, None))
        layers = [
            (layer.weight.detach().numpy().T.astype(float), layer.bias.detach().numpy().astype(float))
            for layer in model
            if isinstance(layer, torch.nn.Linear)
        ]
        self.network = Network(scaling, layers, self.activation)
        return self

    def loss_after(self, epochs: int, X: pd.DataFrame, y: FloatArray, groups: pd.Series) -> float:
        """The loss on left-out programmes after this many epochs."""
        return next(islice(self._validation(X, _without_outliers(X, y, groups), groups), epochs - 1, None))()

    def _validation(self, X: pd.DataFrame, y: FloatArray, groups: pd.Series) -> Iterator[Callable[[], float]]:
        """After each epoch, a way to get the loss on left-out programmes.

        One network per fold is trained side by side: a few programmes alone give too noisy a curve.
        """
        trainings, left_out = [], []
        for train, test in grouped_folds(groups, self.training.folds, self.seed):
            scaling = Scaling.of(X.iloc[train], y[train])
            trainings.append(self._epochs(*_tensors(scaling, X.iloc[train], y[train])))
            left_out.append(_tensors(scaling, X.iloc[test], y[test]))

        @torch.no_grad()
        def loss(models: tuple[torch.nn.Sequential, ...]) -> float:
            pairs = zip(models, left_out, strict=True)
            return float(
                np.mean([masked_loss(model(x).clamp(0, 1), target).item() for model, (x, target) in pairs])
            )

        return (partial(loss, models) for models in zip(*trainings, strict=True))

    def _epochs(self, x: torch.Tensor, target: torch.Tensor) -> Iterator[torch.nn.Sequential]:
        """The network after each full-batch Adam step."""
        torch.set_num_threads(1)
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
