"""Learning the recommended model's constants and scatter from tests of every kind at once.

The logarithm of a test is that of the mechanics, plus an offset that its compilation has in each region, one that its
programme shares, and noise. So a compilation counts once in the model's level, however many tests it lists. What was
not measured of a beam adds to the last two, so that it neither pulls the constants nor counts as the model's error.
"""

from collections.abc import Collection
from dataclasses import dataclass, field, replace
from typing import Self

import numpy as np
import pandas as pd
from scipy import linalg, optimize, sparse

from shearcast.core.array_api import Columns
from shearcast.core.arrays import BoolArray, FloatArray
from shearcast.core.traceable import columns
from shearcast.learn.hybrid import neighbours, scatter
from shearcast.learn.hybrid.mechanics import stresses
from shearcast.learn.hybrid.priors import PRIORS, UNINFORMED, Belief
from shearcast.learn.hybrid.unified import SHARED_DOUBT, Unified

VAGUENESS = "vagueness"
"""An optional column: a further deviation of a row that stands for a whole programme and is no test."""
COMPILATION = "compilation"
"""Another: the number of the list that a test is from. Without it, all tests are from one."""
ROUNDS, STEP = 4, 1e-2


def slopes(model: Unified, c: Columns, survived: BoolArray) -> FloatArray:
    """How the logarithm of each beam's shear strength changes with each constant."""

    def logarithm(constants: FloatArray) -> FloatArray:
        parts = stresses(np, c, replace(model.belief, constants=constants).by_name, model.form)
        return np.log(np.where(survived, parts.lucky, parts.unlucky))

    constants, steps = model.belief.constants, STEP * np.eye(len(PRIORS))
    return np.column_stack([logarithm(constants + step) - logarithm(constants - step) for step in steps]) / (
        2 * STEP
    )


@dataclass(frozen=True)
class _Linearised:
    """The fit as a linear mixed model, whose unknowns are the constants and the compilations' offsets."""

    prior: Belief
    misses: FloatArray
    """At the prior's constants."""
    slopes: FloatArray
    regions: Columns
    doubt: FloatArray
    """The variance from unmeasured inputs, which a programme shares in part."""
    chance: FloatArray
    """A further variance of each test's own."""
    compilations: FloatArray
    programmes: sparse.csr_array
    """Both have a row for each test, with a 1 in the column of its group."""

    def _whitened(self, sizes: FloatArray) -> tuple[FloatArray, float]:
        """The misses, then a column for each unknown, with independent errors; and those errors' log-determinant."""
        by_region = replace(self.prior, scatter=sizes).by_region
        _, programme, beam = scatter.variances(self.regions, by_region)
        own = np.sqrt(beam + (1 - SHARED_DOUBT) * self.doubt + self.chance)
        shared = np.sqrt(programme + SHARED_DOUBT * self.doubt) / own
        offsets = [
            self.compilations[:, weights @ self.compilations > 0]
            * (np.sqrt(weights) * by_region[region].compilation)[:, None]
            for region, weights in self.regions.items()
        ]
        scaled = np.column_stack([self.misses, self.slopes, *offsets]) / own[:, None]
        pull = shared**2 @ self.programmes
        common = (self.programmes.T @ (shared[:, None] * scaled)) * ((1 - (1 + pull) ** -0.5) / pull)[:, None]
        whitened = scaled - shared[:, None] * (self.programmes @ common)
        return whitened, float(2 * np.log(own).sum() + np.log1p(pull).sum())

    def _precision(self, unknowns: int) -> FloatArray:
        return linalg.block_diag(
            np.linalg.inv(self.prior.covariance), np.eye(unknowns - self.slopes.shape[1])
        )

    def deviance(self, logarithms: FloatArray) -> float:
        """Less twice the log-probability of the scatter with these `logarithms`, whatever the unknowns are."""
        whitened, volume = self._whitened(np.exp(logarithms).reshape(self.prior.scatter.shape))
        products = whitened.T @ whitened
        information = products[1:, 1:] + self._precision(len(products) - 1)
        unexplained = products[0, 0] - products[0, 1:] @ np.linalg.solve(information, products[1:, 0])
        unusual = (logarithms - np.log(self.prior.scatter).ravel()) / self.prior.scatter_doubt.ravel()
        return float(unexplained + volume + np.linalg.slogdet(information)[1] + unusual @ unusual)

    def posterior(self, start: FloatArray) -> Belief:
        """The most probable scatter, searched for from `start`, and the constants under it."""
        best = optimize.minimize(self.deviance, np.log(start).ravel(), method="L-BFGS-B", tol=1e-5)
        steps = 0.1 * np.eye(len(best.x))
        bends = [self.deviance(best.x + step) + self.deviance(best.x - step) - 2 * best.fun for step in steps]
        precisions = np.maximum(np.reshape(bends, start.shape) / (2 * 0.1**2), self.prior.scatter_doubt**-2)
        sizes = np.exp(best.x).reshape(start.shape)

        whitened, count = self._whitened(sizes)[0], len(PRIORS)
        unknowns = whitened.shape[1] - 1
        design = np.vstack([whitened[:, 1:], linalg.cholesky(self._precision(unknowns))])
        bounds = np.tile([-np.inf, np.inf], (unknowns, 1))
        bounds[:count] = [(prior.low, prior.high) for prior in PRIORS.values()] - self.prior.constants[
            :, None
        ]
        change = optimize.lsq_linear(design, np.pad(whitened[:, 0], (0, unknowns)), bounds.T, "bvls").x
        covariance = np.linalg.inv(design.T @ design).astype(float)[:count, :count]
        return Belief(self.prior.constants + change[:count], covariance, sizes, precisions**-0.5)


@dataclass
class UnifiedLearner:
    """`X` has a beam table's own columns, and `y` is the shear at a shear failure, in kN."""

    prior: Belief = UNINFORMED
    known_tests: FloatArray = field(default_factory=lambda: np.empty((0, 0)))
    """Places that stand for tests behind the `prior`, each with a count in a last column."""
    fingerprints: Collection[str] = ()
    """Those of the tests behind the `prior`."""

    def fit(self, X: pd.DataFrame, y: FloatArray, groups: pd.Series) -> Self:
        x, codes = columns(X), pd.factorize(groups)[0]
        vagueness = np.nan_to_num(x.get(VAGUENESS, 0 * y))
        compilations = pd.get_dummies(x.get(COMPILATION, 0 * y), dtype=float).to_numpy()
        programmes = sparse.csr_array((np.ones(len(y)), (np.arange(len(y)), codes)))
        model = Unified(self.prior)
        for _ in range(ROUNDS):
            answer = model.answer(np, x)
            misses = answer.failure.misses(y, model.form)
            # A test that says nothing against the strength has no miss, and pulls no constant.
            pulls = slopes(model, answer.inputs, answer.failure.survived(y)) * (misses != 0)[:, None]
            linearised = _Linearised(
                self.prior,
                misses + pulls @ (model.belief.constants - self.prior.constants),
                pulls,
                scatter.regions(np, answer.inputs, answer.parts, model.form),
                sum(answer.doubts.values()) + vagueness**2,
                answer.failure.chance,
                compilations,
                programmes,
            )
            model = Unified(linearised.posterior(model.belief.scatter))
        is_test = vagueness == 0
        own = np.column_stack([neighbours.places(np, answer.inputs), np.ones(len(y))])[is_test]
        known = self.known_tests.reshape(-1, own.shape[1])
        places = np.vstack([own, known])
        of_places = np.append(codes[is_test], np.full(len(known), codes.max() + 1))
        about = np.column_stack([of_places, places[:, -1]]).astype(int)
        self.model = replace(model, tests=places[:, :-1].round(3), about=about)
        return self

    def predict(self, X: pd.DataFrame) -> FloatArray:
        return self.model.predict(X)
