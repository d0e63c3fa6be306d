"""What real tests add to a mechanical model: one of a few candidate processes, chosen by grouped validation."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple, Self

import numpy as np
import pandas as pd

from shearcast.core.arrays import FloatArray
from shearcast.core.traceable import product
from shearcast.learn.learners.gaussian_process import MOST_ROWS, Prior, Process, at_most_rows, matern
from shearcast.learn.scoring.splits import grouped_folds

INNER_FOLDS = 3
NEGLIGIBLE = 1e-3


class Candidate(NamedTuple):
    smooth: bool
    """Whether it has the smooth function."""
    terms: int
    """How many of the linear terms, counted from the first."""


class Design(NamedTuple):
    """One row per test or new case, scaled so that a change of 1 matters."""

    smooth: Any
    terms: Any
    position: Any
    """Everything in which a case can be unlike the tests, including what the correction may not depend on."""


def simplest_good(losses: pd.DataFrame) -> str:
    """The first candidate that the best does not beat at the 5% level: among few programmes, a lead is luck."""
    from scipy import stats

    excess = losses.sub(losses[losses.sum().idxmin()], axis=0)
    return str((excess.mean() <= stats.t.ppf(0.95, len(excess) - 1) * excess.sem()).idxmax())


@dataclass(frozen=True)
class Correction:
    chosen: str
    process: Process
    used: FloatArray
    """1 for each linear term that is in use."""
    centres: FloatArray
    """Each programme's mean position."""
    centres_whitening: FloatArray

    def predict(self, xp: Any, design: Design, far: float) -> tuple[Any, Any]:
        """Mean and variance. A case unlike every programme gets the further deviation `far`."""
        mean, variance = self.process.predict(xp, design.smooth, design.terms * xp.asarray(self.used))
        known = product(xp, matern(xp, design.position, xp.asarray(self.centres)), self.centres_whitening)
        return mean, variance + far**2 * (1 - xp.sum(known * known, axis=1))

    @classmethod
    def fit(
        cls,
        design: Design,
        y: FloatArray,
        groups: pd.Series,
        prior: Prior,
        candidates: Mapping[str, Candidate],
    ) -> Self:
        """`candidates` run from the simplest."""

        def fitted(candidate: Candidate, rows: Any) -> tuple[Process, FloatArray]:
            used = (np.arange(design.terms.shape[1]) < candidate.terms).astype(np.float64)
            data = (design.smooth[rows], design.terms[rows] * used, y[rows], groups.iloc[rows])
            sizes = prior if candidate.smooth else prior._replace(smooth=NEGLIGIBLE)
            return Process.fit(*data, sizes), used

        def losses(candidate: Candidate) -> pd.Series:
            squared = np.empty(len(y))
            for train, test in grouped_folds(groups, INNER_FOLDS, 0):
                process, used = fitted(candidate, train)
                squared[test] = (
                    y[test] - process.predict(np, design.smooth[test], design.terms[test] * used)[0]
                ) ** 2
            return pd.Series(squared).groupby(groups.to_numpy()).sum()

        chosen = next(iter(candidates))
        if groups.nunique() > INNER_FOLDS:
            chosen = simplest_good(pd.DataFrame({name: losses(each) for name, each in candidates.items()}))
        centres = pd.DataFrame(design.position).groupby(groups.to_numpy()).mean().to_numpy()
        centres = centres[at_most_rows(len(centres), MOST_ROWS)]
        lower = np.linalg.cholesky(matern(np, centres, centres) + 0.1 * np.eye(len(centres)))
        return cls(chosen, *fitted(candidates[chosen], np.arange(len(y))), centres, np.linalg.inv(lower).T)
