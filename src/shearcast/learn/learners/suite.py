"""The slender-beam study's 19 MATLAB presets in scikit-learn, with a random forest and XGBoost.

The paper gives no settings. Leaf sizes, kernel scales and ensemble sizes are MATLAB's defaults from memory,
unconfirmed. The robust fit is Huber's, where MATLAB's is the bisquare.
"""

from typing import Self

import numpy as np
import pandas as pd
from sklearn.ensemble import GradientBoostingRegressor, RandomForestRegressor
from sklearn.gaussian_process import GaussianProcessRegressor
from sklearn.gaussian_process.kernels import (
    RBF,
    ConstantKernel,
    Kernel,
    Matern,
    RationalQuadratic,
    WhiteKernel,
)
from sklearn.linear_model import HuberRegressor, LinearRegression
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import PolynomialFeatures, StandardScaler
from sklearn.svm import SVR
from sklearn.tree import DecisionTreeRegressor

from shearcast.core.arrays import FloatArray
from shearcast.learn.dataset import Storable
from shearcast.learn.learners.boosted import Boosted
from shearcast.learn.learners.gaussian_process import MOST_ROWS, TUNING_ROWS, at_most_rows
from shearcast.learn.learners.kernels import most_likely
from shearcast.learn.learners.regressor import Regressor, standardised
from shearcast.learn.learners.stepwise import choose_terms


class Stepwise(Regressor):
    """The interaction model, with the coefficients of the terms that are not chosen held at zero."""

    def fit(self, X: pd.DataFrame, y: FloatArray, groups: pd.Series) -> Self:
        terms = self.estimator[:-1].fit_transform(X.to_numpy())
        chosen = choose_terms(terms, y, start=np.arange(terms.shape[1]) < X.shape[1])
        self.estimator[-1].fit(terms * chosen, y).coef_[~chosen] = 0
        return self


class SupportVector(Regressor):
    """The box constraint is a robust estimate of the output's spread, and the tube a tenth of it."""

    def fit(self, X: pd.DataFrame, y: FloatArray, groups: pd.Series) -> Self:
        low, high = np.percentile(y, [25, 75])
        spread = (high - low) / 1.349 / y.std() if high > low else 1.0
        self.estimator.regressor[-1].set_params(C=spread, epsilon=spread / 10)
        return super().fit(X, y, groups)


class GaussianProcess(Regressor):
    """Among many rows, the kernel is tuned on some and then held while all are fitted."""

    def fit(self, X: pd.DataFrame, y: FloatArray, groups: pd.Series) -> Self:
        some, process = at_most_rows(len(y), TUNING_ROWS), self.estimator.regressor[-1]
        scaled = StandardScaler().fit_transform(np.column_stack([X, y])[some])
        process.set_params(kernel=most_likely(process.kernel, scaled[:, :-1], scaled[:, -1]), optimizer=None)
        return super().fit(X, y, groups)


def _gaussian_process(shape: Kernel) -> Regressor:
    kernel = ConstantKernel(1.0, (1e-2, 1e4)) * shape + WhiteKernel(0.02, (1e-4, 1.0))
    return GaussianProcess(standardised(GaussianProcessRegressor(kernel)), MOST_ROWS)


def suite(inputs: int, seed: int) -> dict[str, Storable]:
    """Fresh learners for a dataset with this many inputs."""

    def interactions() -> object:
        products = PolynomialFeatures(2, interaction_only=True, include_bias=False)
        return make_pipeline(StandardScaler(), products, LinearRegression())

    def tree(leaf: int) -> Regressor:
        return Regressor(DecisionTreeRegressor(min_samples_leaf=leaf, random_state=seed))

    def polynomial(degree: int) -> Regressor:
        return SupportVector(
            standardised(SVR(kernel="poly", degree=degree, gamma=1 / inputs, coef0=1.0)), MOST_ROWS
        )

    def gaussian(scale: float) -> Regressor:
        return SupportVector(standardised(SVR(kernel="rbf", gamma=1 / (scale**2 * inputs))), MOST_ROWS)

    length, bounds = float(np.sqrt(inputs)), (1e-1, 1e4)
    return {
        "linear": Regressor(standardised(LinearRegression())),
        "linear_interactions": Regressor(interactions()),
        "linear_robust": Regressor(standardised(HuberRegressor(alpha=0.0, max_iter=500))),
        "linear_stepwise": Stepwise(interactions()),
        "tree_fine": tree(4),
        "tree_medium": tree(12),
        "tree_coarse": tree(36),
        "svm_linear": SupportVector(standardised(SVR(kernel="linear")), MOST_ROWS),
        "svm_quadratic": polynomial(2),
        "svm_cubic": polynomial(3),
        "svm_fine_gaussian": gaussian(1 / 4),
        "svm_medium_gaussian": gaussian(1),
        "svm_coarse_gaussian": gaussian(4),
        "boosted_trees": Regressor(
            GradientBoostingRegressor(
                n_estimators=30, min_samples_leaf=8, max_depth=None, max_leaf_nodes=11, random_state=seed
            )
        ),
        "bagged_trees": Regressor(RandomForestRegressor(30, min_samples_leaf=8, random_state=seed)),
        "gpr_squared_exponential": _gaussian_process(RBF(length, bounds)),
        "gpr_matern52": _gaussian_process(Matern(length, bounds, nu=2.5)),
        "gpr_exponential": _gaussian_process(Matern(10 * length, bounds, nu=0.5)),
        "gpr_rational_quadratic": _gaussian_process(RationalQuadratic(length, 1.0, bounds, (1e-3, 1e3))),
        "random_forest": Regressor(RandomForestRegressor(100, max_features=0.5, random_state=seed)),
        "xgboost": Boosted(seed),
    }
