"""Fitting the surrogate to a campaign, in PyTorch."""

from typing import Any

import numpy as np
import torch

from shearcast.arrays import FloatArray
from shearcast.learn.surrogate import HELD, Surrogate, features, logarithms, scale
from shearcast.learn.traceable import Columns

WIDTH, FREE_UNITS = 64, 16
"""Units in each hidden layer, and how many of them see the free inputs alone."""
MEMBERS = 4
BATCH, RATE, DECAY = 256, 0.02, 0.06
HUBER = 0.04


def _signed(raw: torch.Tensor, rising_inputs: int, rising_outputs: int) -> torch.Tensor:
    """Rising inputs get weights of at least 0 into rising units, and none into free ones."""
    allowed = torch.arange(raw.shape[2]) < rising_outputs
    return torch.cat([raw[:, :rising_inputs].abs() * allowed, raw[:, rising_inputs:]], dim=1)


def fit_surrogate(x: Columns, V_kN: FloatArray, steps: int, seed: int) -> Surrogate:
    torch.set_num_threads(1)
    torch.manual_seed(seed)
    inputs, target = logarithms(np, x), np.log(V_kN) - scale(np, x)
    centre, spread = inputs.mean(axis=0), np.maximum(inputs.std(axis=0), 0.05)
    X, y = (
        torch.tensor(each, dtype=torch.float32)
        for each in ((inputs - centre) / spread, target - target.mean())
    )
    names = features(np, x)
    rising, units = len(names[0]), WIDTH - FREE_UNITS
    shapes = ((X.shape[1], 1, 0.05), (X.shape[1], WIDTH, 0.15), (WIDTH, WIDTH, 0.04), (WIDTH, 1, 0.02))
    raw = [(size * torch.randn(MEMBERS, rows, columns)).requires_grad_() for rows, columns, size in shapes]
    biases = [
        (size * torch.randn(MEMBERS, 1, count)).requires_grad_()
        for count, size in ((WIDTH, 1), (WIDTH, 1), (1, 0))
    ]

    def weights() -> list[torch.Tensor]:
        return [
            _signed(each, *ends)
            for each, ends in zip(
                raw, ((rising, 1), (rising, units), (units, units), (units, 1)), strict=True
            )
        ]

    groups: list[dict[str, Any]] = [{"params": raw}, {"params": biases, "weight_decay": 0}]
    optimiser = torch.optim.AdamW(groups, weight_decay=DECAY, fused=True)
    schedule = torch.optim.lr_scheduler.OneCycleLR(optimiser, RATE, total_steps=steps, pct_start=0.1)
    for _ in range(steps):
        rows, (direct, first, second, last) = torch.randint(len(y), (MEMBERS, BATCH)), weights()
        hidden = torch.tanh(torch.tanh(X[rows] @ first + biases[0]) @ second + biases[1])
        predicted = X[rows] @ direct + hidden @ last + biases[2]
        optimiser.zero_grad()
        torch.nn.functional.huber_loss(predicted[..., 0], y[rows], delta=HUBER).backward()
        optimiser.step()
        schedule.step()

    on_inputs, into_first, into_second, into_last, *offsets = (
        each.detach().double().numpy() for each in (*weights(), *biases)
    )
    shift, high = (centre / spread)[None], inputs.max(axis=0)
    return Surrogate(
        inputs.min(axis=0),
        high,
        np.where(np.isin([*names[0], *names[1]], HELD), high, np.inf),
        on_inputs / spread[:, None],
        into_first / spread[:, None],
        offsets[0] - shift @ into_first,
        into_second,
        offsets[1],
        into_last,
        offsets[2] - shift @ on_inputs + target.mean(),
    )
