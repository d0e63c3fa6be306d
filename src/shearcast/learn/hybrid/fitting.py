"""Learning the recommended model's constants and scatter from tests of every kind at once.

The logarithm of a test is that of the mechanics, plus offsets that its compilation and its programme share, plus
noise. What was not measured of a beam adds to the last two,
 so that it neither pulls the constants nor counts as the model's error.
"""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple, Self

import numpy as np
import pandas as pd
from scipy import optimize

from shearcast.core.arrays import FloatArray, IntArray
from shearcast.core.traceable import columns
from shearcast.learn.hybrid import neighbours
from shearcast.learn.hybrid.mechanics import Combined, combined, mechanics
from shearcast.learn.hybrid.priors import PRIORS, SCATTER, SCATTER_DOUBT, Prior
from shearcast.learn.hybrid.surrogate import Surrogate
from shearcast.learn.hybrid.unified import Unified, scatter
from shearcast.members.gaps.columns import completed

VAGUENESS = "vagueness"
"""An optional column: a further deviation of a row that stands for a whole programme and is no test."""
COMPILATION, SELECTION = "compilation", "selection"
"""Two more: the number of the list that a test is from, and what is expected of that list's own offset."""
ROUNDS = 4
FREEDOM = 4
"""Of Student's t, which the offsets' priors follow: enough tests can overrule one outright."""
TOGETHER = 0.1
"""The part of the variance between programmes that counts as shared while the constants are set. With all of it
they would follow the trends inside programmes alone, and predict a new one worse."""


class _Errors(NamedTuple):
    """Each row's own variance, and its deviation in the error that its programme shares."""

    own: FloatArray
    shared: FloatArray
    groups: IntArray

    @classmethod
    def of(
        cls, parts: Combined, sizes: FloatArray, doubt: FloatArray, groups: IntArray, together: float = 1.0
    ) -> "_Errors":
        between, within = scatter(parts, sizes)
        shared = together * between + doubt / 2
        return cls(within + between + doubt - shared, np.sqrt(shared), groups)

    @property
    def _pull(self) -> FloatArray:
        return np.bincount(self.groups, self.shared**2 / self.own).astype(float)

    def whitened(self, values: FloatArray) -> FloatArray:
        """Columns whose errors are independent, with a variance of 1."""
        z, q, pull = values / np.sqrt(self.own)[:, None], self.shared / np.sqrt(self.own), self._pull
        sums = np.column_stack([np.bincount(self.groups, q * column) for column in z.T])
        return z - q[:, None] * (sums * ((1 - (1 + pull) ** -0.5) / pull)[:, None])[self.groups]

    def deviance(self, residual: FloatArray, slopes: FloatArray) -> float:
        """Less twice the log-likelihood, with the constants integrated out. `slopes` are per prior deviation."""
        both = self.whitened(np.column_stack([residual, slopes]))
        information = both[:, 1:].T @ both[:, 1:] + np.eye(slopes.shape[1])
        sizes = np.log(self.own).sum() + np.log1p(self._pull).sum() + np.linalg.slogdet(information)[1]
        return float(both[:, 0] @ both[:, 0] + sizes)


@dataclass
class UnifiedLearner:
    """`X` has a beam table's own columns, and `y` is the shear at a shear failure, in kN."""

    surrogate: Surrogate
    priors: Mapping[str, Prior] = field(default_factory=PRIORS.copy)
    usual_scatter: Mapping[str, tuple[float, float]] = field(default_factory=lambda: dict(SCATTER))
    known_tests: FloatArray = field(default_factory=lambda: np.empty((0, 0)))
    """Places that stand for tests behind the `priors`, each with a count in a last column."""
    fingerprints: Collection[str] = ()
    """Those of the tests behind the `priors`."""

    def fit(self, X: pd.DataFrame, y: FloatArray, groups: pd.Series) -> Self:
        x, codes, names = columns(X), pd.factorize(groups)[0], np.array(list(self.priors))
        c, _ = completed(np, x)
        found, target = mechanics(np, c, self.surrogate), np.log(1000 * y / (c["bw_mm"] * c["d_mm"]))
        mean, usual_spread, low, high = np.array(list(self.priors.values())).T
        spread = usual_spread.copy()
        usual = np.log(list(self.usual_scatter.values()))
        model = Unified(self.surrogate, names, mean, np.diag(spread**2), np.exp(usual))
        _, firsts, lists = np.unique(x.get(COMPILATION, 0 * target), return_index=True, return_inverse=True)
        member = np.eye(len(firsts))[lists] * (COMPILATION in x)
        target = target - x.get(SELECTION, 0.0)
        count, size = len(names), model.form.compilation_spread

        def parts_at(values: FloatArray) -> Combined:
            return combined(np, found, dict(zip(names, values, strict=False)))

        def residuals(values: FloatArray, errors: _Errors) -> FloatArray:
            """After the constants, `values` have each compilation's offset, in deviations."""
            logs = np.log(parts_at(values).stress) + size * member @ values[count:]
            misses = errors.whitened((logs - target)[:, None])[:, 0]
            return np.concatenate([misses, (values[:count] - mean) / spread, values[count:]])

        def jacobian(values: FloatArray, errors: _Errors) -> FloatArray:
            slopes = errors.whitened(np.hstack([model.gradient(np, found, parts_at(values)), size * member]))
            return np.vstack([slopes, np.diag(np.append(1 / spread, np.ones(len(firsts))))])

        def deviance(logs: FloatArray, parts: Combined, doubt: FloatArray, slopes: FloatArray) -> float:
            errors = _Errors.of(parts, np.exp(logs).reshape(-1, 2), doubt, codes)
            prior = np.sum((logs - usual.ravel()) ** 2) / SCATTER_DOUBT**2
            return (
                errors.deviance(target - np.log(parts.stress) - size * member @ values[count:], slopes)
                + prior
            )

        values, sizes = np.append(mean, np.zeros(len(firsts))), model.sizes
        bounds = [
            np.append(ends, np.full(len(firsts), far)) for ends, far in ((low, -np.inf), (high, np.inf))
        ]
        for turn in range(ROUNDS):
            doubt = sum(model.answer(np, x).doubts.values()) + np.nan_to_num(x.get(VAGUENESS, 0.0)) ** 2
            parts = parts_at(values)
            spread[:] = np.sqrt(
                usual_spread**2 + np.char.endswith(names, "offset") * (values[:count] - mean) ** 2 / FREEDOM
            )
            if turn:
                given = (parts, doubt, model.gradient(np, found, parts) * spread)
                best = optimize.minimize(deviance, np.log(sizes).ravel(), given, "L-BFGS-B", tol=1e-6)
                sizes = np.exp(best.x).reshape(-1, 2)
            errors = _Errors.of(parts, sizes, doubt, codes, TOGETHER)
            values = optimize.least_squares(residuals, values, jacobian, bounds, args=(errors,)).x
            slopes = jacobian(values, _Errors.of(parts, sizes, doubt, codes))
            covariance = np.linalg.inv(slopes.T @ slopes).astype(float)[:count, :count]
            model = Unified(self.surrogate, names, values[:count], covariance, sizes)
        real = np.nan_to_num(x.get(VAGUENESS, 0 * target)) == 0
        own = np.column_stack([neighbours.places(np, c), np.ones(len(codes))])[real]
        known = self.known_tests.reshape(-1, own.shape[1])
        every, programmes = (
            np.vstack([own, known]),
            np.append(codes[real], np.full(len(known), codes.max() + 1)),
        )
        self.model = replace(
            model, tests=every[:, :-1].round(3), about=np.column_stack([programmes, every[:, -1]]).astype(int)
        )
        return self

    def predict(self, X: pd.DataFrame) -> FloatArray:
        return self.model.predict(X)
