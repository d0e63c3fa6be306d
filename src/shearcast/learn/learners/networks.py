"""A few small networks in torch, whose mean is the prediction."""

from typing import Any, Self

import numpy as np
from sklearn.base import BaseEstimator, RegressorMixin

from shearcast.core.arrays import FloatArray
from shearcast.core.traceable import product


class Networks(RegressorMixin, BaseEstimator):
    """Each has one layer of tanh `units` beside a linear part. `decay` weighs the layer's squared weights against
    the squared errors, over the variance that a plane leaves. Few or noisy tests leave little but the linear part."""

    def __init__(
        self,
        networks: int = 5,
        units: int = 16,
        steps: int = 200,
        learning_rate: float = 0.03,
        decay: float = 1.0,
        random_state: int | None = None,
    ) -> None:
        self.networks, self.units, self.steps = networks, units, steps
        self.learning_rate, self.decay, self.random_state = learning_rate, decay, random_state

    def fit(self, X: FloatArray, y: FloatArray) -> Self:
        import torch

        inputs, target = torch.tensor(X, dtype=torch.float32), torch.tensor(y, dtype=torch.float32)
        random = torch.Generator().manual_seed(self.random_state or 0)

        def start(size: float, *shape: int) -> torch.Tensor:
            return (size * torch.randn(self.networks, *shape, generator=random)).requires_grad_()

        count, plane = X.shape[1], np.column_stack([X, np.ones(len(X))])
        errors = y - plane @ np.linalg.lstsq(plane, y)[0]
        # With few tests for its slopes a plane fits too well, so one test's worth of all the variance is added.
        variance = (errors @ errors + y.var()) / max(len(y) - count, 1)
        # What a unit can gain from noise alone grows with the root of the number of tests.
        decay = self.decay * variance * len(y) ** 0.5
        into, bias, out = (
            start(count**-0.5, count, self.units),
            start(0.5, 1, self.units),
            start(0.05, self.units, 1),
        )
        slopes, level = start(0, count, 1), start(0, 1, 1)
        optimiser = torch.optim.Adam([into, bias, out, slopes, level], self.learning_rate, fused=True)
        for _ in range(self.steps):
            predicted = torch.tanh(inputs @ into + bias) @ out + inputs @ slopes + level
            size = into.square().sum() + out.square().sum() + slopes.square().sum() / 3
            optimiser.zero_grad()
            (((predicted[..., 0] - target).square().sum() + decay * size) / len(y)).backward()
            optimiser.step()

        # The mean of the networks is one wider network.
        weights = [part.detach().double().numpy() for part in (into, bias, out, slopes, level)]
        self.into_, self.bias_ = np.hstack(list(weights[0])), np.hstack(list(weights[1]))
        self.out_ = np.vstack(list(weights[2])) / self.networks
        self.slopes_, self.level_ = weights[3].mean(axis=0), float(weights[4].mean())
        return self

    def traced(self, xp: Any, X: Any) -> Any:
        hidden = xp.tanh(product(xp, X, self.into_) + xp.asarray(self.bias_))
        return product(xp, hidden, self.out_) + product(xp, X, self.slopes_) + self.level_

    def predict(self, X: FloatArray) -> FloatArray:
        return self.traced(np, X)[:, 0]
