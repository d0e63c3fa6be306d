"""Fitting the surrogate to a campaign, in PyTorch."""

from collections.abc import Iterable
from typing import Any

import numpy as np
import torch

from shearcast.core.array_api import Columns
from shearcast.core.arrays import FloatArray
from shearcast.core.parallel import in_parallel
from shearcast.learn.emulators.surrogate import HELD, Surrogate, features, logarithms, scale

WIDTH, FREE_UNITS = 64, 16
"""Units in each hidden layer, and how many of them see the free inputs alone."""
MEMBERS, HALVES = 4, (slice(0, 2), slice(2, 4))
"""The networks learn apart, so each half can have a core."""
BATCH, RATE, DECAY = 256, 0.02, 0.06
HUBER = 0.04


def _signs(raw: torch.Tensor, rising_inputs: int, rising_outputs: int) -> torch.Tensor:
    """1 where a weight may not be negative, 0 where there is none, and -1 where it is free.

    Rising inputs have weights of the first kind into rising units, and none into free ones.
    """
    rule = torch.full_like(raw, -1)
    rule[:, :rising_inputs] = 1.0 * (torch.arange(raw.shape[2]) < rising_outputs)
    return rule


def _joined(parts: Iterable[torch.Tensor]) -> torch.Tensor:
    """Networks this small take their time by the tensor and not by the number, so they are kept in few."""
    return torch.cat([part.ravel() for part in parts])


def _parted(joined: torch.Tensor, like: list[torch.Tensor]) -> list[torch.Tensor]:
    parts = joined.split([each.numel() for each in like])
    return [part.view_as(each) for part, each in zip(parts, like, strict=True)]


def _train(
    inputs: FloatArray, target: FloatArray, rising: int, steps: int, seed: int, members: slice
) -> list[FloatArray]:
    """Weights, then biases. Random numbers are drawn for all members, so that none depends on who trains with it."""
    torch.set_num_threads(1)
    torch.manual_seed(seed)
    X, y = (torch.tensor(each, dtype=torch.float32) for each in (inputs, target))
    units = WIDTH - FREE_UNITS

    def start(rows: int, columns: int, size: float) -> torch.Tensor:
        return size * torch.randn(MEMBERS, rows, columns)[members]

    raw = [
        start(X.shape[1], 1, 0.05),
        start(X.shape[1], WIDTH, 0.15),
        start(WIDTH, WIDTH, 0.04),
        start(WIDTH, 1, 0.02),
    ]
    biases = [start(1, WIDTH, 1), start(1, WIDTH, 1), start(1, 1, 0)]

    ends = ((rising, 1), (rising, units), (units, units), (units, 1))
    rule = _joined(_signs(each, *end) for each, end in zip(raw, ends, strict=True))
    free, all_raw, all_biases = rule < 0, _joined(raw).requires_grad_(), _joined(biases).requires_grad_()

    def layers() -> list[torch.Tensor]:
        signs = torch.where(free, 1, rule * all_raw.detach().sign())
        return _parted(signs * all_raw, raw) + _parted(all_biases, biases)

    groups: list[dict[str, Any]] = [{"params": [all_raw]}, {"params": [all_biases], "weight_decay": 0}]
    optimiser = torch.optim.AdamW(groups, weight_decay=DECAY, fused=True)
    schedule = torch.optim.lr_scheduler.OneCycleLR(optimiser, RATE, total_steps=steps, pct_start=0.1)
    for _ in range(steps):
        rows = torch.randint(len(y), (MEMBERS, BATCH))[members]
        direct, first, second, last, *offsets = layers()
        batch = torch.nn.functional.embedding(rows, X)
        hidden = offsets[1].baddbmm(offsets[0].baddbmm(batch, first).tanh_(), second).tanh_()
        predicted = offsets[2].baddbmm(batch, direct).baddbmm(hidden, last)
        optimiser.zero_grad()
        loss = torch.nn.functional.huber_loss(predicted[..., 0], y[rows], reduction="sum", delta=HUBER)
        (loss / (MEMBERS * BATCH)).backward()
        optimiser.step()
        schedule.step()
    return [each.detach().double().numpy() for each in layers()]


def fit_surrogate(x: Columns, V_kN: FloatArray, steps: int, seed: int) -> Surrogate:
    inputs, target, names = np.asarray(logarithms(np, x)), np.log(V_kN) - scale(np, x), features(np, x)
    centre, spread = inputs.mean(axis=0), np.maximum(inputs.std(axis=0), 0.05)
    job = ((inputs - centre) / spread, target - target.mean(), len(names[0]), steps, seed)
    halves = in_parallel(_train, [(*job, members) for members in HALVES], "Training the surrogate")

    on_inputs, into_first, into_second, into_last, *offsets = map(np.concatenate, zip(*halves, strict=True))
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
