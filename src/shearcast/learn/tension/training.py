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
from torch.nn.utils.rnn import pad_sequence
from torch.optim.adam import adam

from shearcast.core.arrays import BoolArray, FloatArray
from shearcast.core.params import Training
from shearcast.learn.scoring.splits import grouped_folds
from shearcast.learn.tension.network import Network, Scaling

ACTIVATIONS = {"relu": torch.nn.ReLU, "tanh": torch.nn.Tanh, "sigmoid": torch.nn.Sigmoid}

Rows = tuple[torch.Tensor, torch.Tensor]
"""Scaled inputs and outputs."""
Folds = list[tuple[Rows, Rows]]
Layers = list[tuple[torch.Tensor, torch.Tensor]]
"""Weights and biases, with a first axis for networks that learn side by side."""


def replicate_outliers(X: pd.DataFrame, y: FloatArray, groups: pd.Series) -> BoolArray:
    """Results over two standard deviations from the mean of their replicates (same programme and inputs).

    No result can be that far out among fewer than six.
    """
    cells = np.column_stack([pd.factorize(groups)[0], np.nan_to_num(X.to_numpy(dtype=float), nan=-np.inf)])
    results = pd.DataFrame(y)
    replicates = results.groupby(np.unique(cells, axis=0, return_inverse=True)[1].ravel())
    return (
        (results - replicates.transform("mean")).abs() > 2 * replicates.transform("std") + 1e-12
    ).to_numpy()


def masked_loss(target: torch.Tensor) -> Callable[[torch.Tensor], torch.Tensor]:
    """Mean squared error over the outputs that were measured; for tables stacked along a first axis, their sum."""
    known, filled = (~target.isnan()).to(target.dtype), target.nan_to_num()
    shares = known / known.sum(dim=(-2, -1), keepdim=True).clamp(min=1)
    return lambda predicted: ((predicted - filled).square() * shares).sum()


def _tensors(scaling: Scaling, X: pd.DataFrame, y: FloatArray) -> Rows:
    return torch.tensor(scaling.inputs(X), dtype=torch.float32), torch.tensor(
        scaling.outputs(y), dtype=torch.float32
    )


def _stacked(tables: list[Rows]) -> Rows:
    """The shorter ones are filled up with rows in which nothing was measured."""
    inputs, outputs = map(list, zip(*tables, strict=True))
    return pad_sequence(inputs, True), pad_sequence(outputs, True, torch.nan)


def _without_outliers(X: pd.DataFrame, y: FloatArray, groups: pd.Series) -> FloatArray:
    return np.where(replicate_outliers(X, y, groups), np.nan, y)


def validation_folds(X: pd.DataFrame, y: FloatArray, groups: pd.Series, count: int, seed: int) -> Folds:
    """Training and left-out programmes, without outliers, both scaled as the training ones are."""
    y, folds = _without_outliers(X, y, groups), []
    for train, test in grouped_folds(groups, count, seed):
        scaling = Scaling.of(X.iloc[train], y[train])
        folds.append((_tensors(scaling, X.iloc[train], y[train]), _tensors(scaling, X.iloc[test], y[test])))
    return folds


def _adam(weights: list[torch.Tensor], rate: float) -> Callable[[torch.Tensor], None]:
    """A step down a loss. For networks this small, `torch.optim.Adam` takes longer around a step than in it."""
    means, squares = ([torch.zeros_like(each) for each in weights] for _ in range(2))
    counts = [torch.zeros(()) for _ in weights]
    usual: dict[str, Any] = {
        "beta1": 0.9,
        "beta2": 0.999,
        "eps": 1e-8,
        "weight_decay": 0,
        "amsgrad": False,
        "maximize": False,
    }

    def step(loss: torch.Tensor) -> None:
        slopes = [slope.contiguous() for slope in torch.autograd.grad(loss, weights)]
        with torch.no_grad():
            adam(weights, slopes, means, squares, [], counts, fused=True, lr=rate, **usual)

    return step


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

    def stop_early(self, folds: Folds) -> float:
        """Find `epochs`, and give the loss on left-out programmes there."""
        self.validation_loss = []
        for loss in islice(self._validation(folds), self.training.max_epochs):
            self.validation_loss.append(loss())
            if len(self.validation_loss) - self.epochs >= self.training.patience:
                break
        return self.validation_loss[self.epochs - 1]

    def fit(self, X: pd.DataFrame, y: FloatArray, groups: pd.Series) -> Self:
        if self.fixed_epochs is None:
            self.stop_early(validation_folds(X, y, groups, self.training.folds, self.seed))
        y = _without_outliers(X, y, groups)
        scaling = Scaling.of(X, y)
        trained = next(islice(self._epochs(*_stacked([_tensors(scaling, X, y)])), self.epochs - 1, None))
        layers = [
            (weights[0].detach().double().numpy(), bias[0, 0].detach().double().numpy())
            for weights, bias in trained
        ]
        self.network = Network(scaling, layers, self.activation)
        return self

    def loss_on(self, folds: Folds, epochs: int) -> float:
        """The loss on left-out programmes after this many epochs."""
        return next(islice(self._validation(folds), epochs - 1, None))()

    def _validation(self, folds: Folds) -> Iterator[Callable[[], float]]:
        """After each epoch, a way to get the loss on left-out programmes.

        One network per fold is trained side by side: a few programmes alone give too noisy a curve.
        """
        training, (x, target) = (_stacked(list(part)) for part in zip(*folds, strict=True))
        against = masked_loss(target)

        @torch.no_grad()
        def loss(layers: Layers) -> float:
            return against(self._forward(layers, x).clamp(0, 1)).item() / len(folds)

        return (partial(loss, layers) for layers in self._epochs(*training))

    def _forward(self, layers: Layers, x: torch.Tensor) -> torch.Tensor:
        for weights, bias in layers[:-1]:
            x = getattr(torch, self.activation)(bias.baddbmm(x, weights))
        return layers[-1][1].baddbmm(x, layers[-1][0])

    def _epochs(self, x: torch.Tensor, target: torch.Tensor) -> Iterator[Layers]:
        """The networks of stacked tables after each full-batch Adam step. Each starts alike, and learns alone."""
        torch.set_num_threads(1)
        torch.manual_seed(self.seed)
        starts = [torch.nn.Linear(*sizes) for sizes in pairwise((x.shape[2], *self.widths, target.shape[2]))]
        weights = [each.weight.detach().T.repeat(len(x), 1, 1) for each in starts]
        # Starting at the outputs' means spares an early overshoot that stopping would take for the optimum.
        biases = [each.bias.detach().repeat(len(x), 1, 1) for each in starts[:-1]]
        biases.append(target.nanmean(dim=1, keepdim=True).nan_to_num())
        step = _adam([each.requires_grad_() for each in (*weights, *biases)], self.training.learning_rate)
        layers, loss = list(zip(weights, biases, strict=True)), masked_loss(target)
        while True:
            step(loss(self._forward(layers, x)))
            yield layers

    def predict(self, X: pd.DataFrame) -> FloatArray:
        return self.network.predict(X)

    def settings(self) -> dict[str, Any]:
        shape = {"width_1": self.widths[0], "width_2": self.widths[1], "activation": self.activation}
        return {**shape, "epochs": self.epochs, "seed": self.seed, **self.training.model_dump()}

    def save(self, folder: Path) -> Path:
        return self.network.save(folder)
