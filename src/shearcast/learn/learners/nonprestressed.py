"""The three learners of Bermudez and Hung (2024), in scikit-learn.

The network is trained by limited-memory BFGS. The paper gives no activation or SVM settings; these are ours.
"""

from sklearn.compose import TransformedTargetRegressor
from sklearn.ensemble import RandomForestRegressor
from sklearn.neural_network import MLPRegressor
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import MinMaxScaler
from sklearn.svm import SVR

from shearcast.learn.learners.regressor import Regressor

HIDDEN_NEURONS = {"set1": 6, "set2": 11, "set3": 10, "set4": 11}


def learners(input_set: str, inputs: int, seed: int) -> dict[str, Regressor]:
    scaled = {
        "ann": MLPRegressor(
            hidden_layer_sizes=(HIDDEN_NEURONS[input_set],),
            activation="tanh",
            solver="lbfgs",
            alpha=1e-3,
            max_iter=500,
            random_state=seed,
        ),
        "svm": SVR(C=10, epsilon=0.05, gamma=1 / inputs),
    }
    wrapped = {
        name: TransformedTargetRegressor(make_pipeline(MinMaxScaler(), core), transformer=MinMaxScaler())
        for name, core in scaled.items()
    }
    forest = RandomForestRegressor(100, max_features=0.5, random_state=seed)
    return {
        f"{name}_{input_set}": Regressor(estimator) for name, estimator in (wrapped | {"rf": forest}).items()
    }
