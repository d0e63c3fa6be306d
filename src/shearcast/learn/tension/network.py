"""A fitted tension network: scaling and weights, evaluated by NumPy so that predicting needs no PyTorch."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Self

import numpy as np
import pandas as pd

from shearcast.core.arrays import FloatArray
from shearcast.core.traceable import at_least, at_most, columns, filled, in_chunks, product
from shearcast.tables.mixes import RATE

QUASI_STATIC_RATE = 1e-4
ACTIVATIONS: dict[str, Callable[[Any, Any], Any]] = {
    "relu": lambda xp, x: at_least(xp, x, 0.0),
    "tanh": lambda xp, x: xp.tanh(x),
    "sigmoid": lambda xp, x: 0.5 + 0.5 * xp.tanh(x / 2),
}


@dataclass(frozen=True)
class Scaling:
    """Min-max scaling of the inputs and of the outputs' logarithms.

    The paper scales the outputs themselves. Strains span three decades, though, so only PE mixes would
    count in the loss and the others could come out negative.
    """

    fill: FloatArray
    """What an unknown input is taken to be."""
    x_low: FloatArray
    x_gain: FloatArray
    y_low: FloatArray
    y_span: FloatArray

    @classmethod
    def of(cls, X: pd.DataFrame, y: FloatArray) -> Self:
        # A fibre size is unknown only where the fibre is present, so the zeros of other mixes are no guide.
        sizes = X.columns.str.endswith("_mm")
        fill = X.mask((X == 0) & sizes).median().fillna({RATE: QUASI_STATIC_RATE}).fillna(0).to_numpy()
        x = _on_axes(np, columns(X), fill)
        span = np.ptp(x, axis=0)
        # An input that never varied has untrained weights; a gain of 0 keeps them out.
        gain = np.divide(1, span, out=np.zeros_like(span), where=span > 0)
        logs = pd.DataFrame(np.log(y))
        return cls(fill, x.min(axis=0), gain, logs.min().to_numpy(), (logs.max() - logs.min()).to_numpy())

    def inputs(self, X: pd.DataFrame) -> FloatArray:
        return (_on_axes(np, columns(X), self.fill) - self.x_low) * self.x_gain

    def outputs(self, y: FloatArray) -> FloatArray:
        return (np.log(y) - self.y_low) / np.where(self.y_span > 0, self.y_span, 1)


def _on_axes(xp: Any, x: Mapping[str, Any], fill: FloatArray) -> Any:
    """Inputs with their gaps filled, and the strain rate, if it is one of them, as its logarithm."""
    known = filled(xp, x, fill)
    return xp.stack(
        [xp.log(values) / float(np.log(10)) if name == RATE else values for name, values in known.items()],
        axis=1,
    )


@dataclass(frozen=True)
class Network:
    scaling: Scaling
    layers: list[tuple[FloatArray, FloatArray]]
    activation: str = "relu"

    @property
    def fill(self) -> FloatArray:
        return self.scaling.fill

    def traced(self, xp: Any, x: Mapping[str, Any]) -> Any:
        """Cracking stress, strength and strain, held within the range that the network was trained on."""
        scaling = self.scaling
        signal = (_on_axes(xp, x, scaling.fill) - xp.asarray(scaling.x_low)) * xp.asarray(scaling.x_gain)
        for number, (weights, bias) in enumerate(self.layers):
            signal = ACTIVATIONS[self.activation](xp, signal) if number else signal
            signal = product(xp, signal, weights) + xp.asarray(bias)
        scaled = at_most(xp, at_least(xp, signal, 0.0), 1.0)
        outputs = xp.exp(xp.asarray(scaling.y_low) + xp.asarray(scaling.y_span) * scaled)
        # Strength is by definition the highest stress; it is also the better-trained of the two.
        return xp.concat([at_most(xp, outputs[:, :1], outputs[:, 1:2]), outputs[:, 1:]], axis=1)

    def predict(self, X: pd.DataFrame) -> FloatArray:
        return in_chunks(lambda x: self.traced(np, x), columns(X))

    def arrays(self) -> dict[str, Any]:
        arrays = vars(self.scaling) | {"activation": np.array(self.activation)}
        for number, (weights, bias) in enumerate(self.layers):
            arrays |= {f"weights_{number}": weights, f"bias_{number}": bias}
        return arrays

    @classmethod
    def of(cls, arrays: Mapping[str, Any]) -> Self:
        scaling = Scaling(**{name: arrays[name] for name in Scaling.__annotations__})
        count = sum(name.startswith("bias_") for name in arrays)
        layers = [(arrays[f"weights_{number}"], arrays[f"bias_{number}"]) for number in range(count)]
        return cls(scaling, layers, str(arrays["activation"]))

    def save(self, folder: Path) -> Path:
        np.savez(path := folder / "model.npz", allow_pickle=False, **self.arrays())
        return path

    @classmethod
    def load(cls, path: Path) -> Self:
        with np.load(path, allow_pickle=False) as arrays:
            return cls.of(arrays)
