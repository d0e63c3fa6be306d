"""SHAP values that add up to the prediction."""

import numpy as np
import pandas as pd
import shap

from shearcast.core.params import Explain
from shearcast.learn.learners.boosted import Boosted
from shearcast.learn.storage.store import StoredModel

COALITIONS = 300
"""Up to eight inputs this takes in every coalition, so the values are exact."""


def explained_rows(table: pd.DataFrame, settings: Explain) -> pd.DataFrame:
    """The sample that is explained; it takes the same places from any table of that length."""
    return table.sample(min(settings.rows, len(table)), random_state=settings.seed).sort_index()


def explain(model: StoredModel, X: pd.DataFrame, settings: Explain) -> list[shap.Explanation]:
    """One explanation per output, for a sample of the rows of `X`, in the output's unit."""
    rows = explained_rows(X, settings)
    if isinstance(model.native, Boosted):
        trees = shap.TreeExplainer(model.native.booster)(rows)
        values, base = trees.values[..., None], np.ravel(trees.base_values)[:1]
    else:
        background = X.sample(min(settings.background, len(X)), random_state=settings.seed + 1)
        kernel = shap.KernelExplainer(
            lambda x: model.predict(pd.DataFrame(x, columns=X.columns)).reshape(len(x), -1),
            background.to_numpy(),
        )
        np.random.seed(settings.seed)  # noqa: NPY002 (shap draws from the global generator)
        values = kernel.shap_values(rows.to_numpy(), nsamples=COALITIONS, l1_reg=False, silent=True)
        base = np.ravel(kernel.expected_value)
    return [
        shap.Explanation(
            values[..., output], np.full(len(rows), base[output]), rows.to_numpy(), feature_names=list(X)
        )
        for output in range(len(base))
    ]


def additivity_error(model: StoredModel, explanations: list[shap.Explanation]) -> float:
    """The largest gap between a prediction and the sum of its SHAP values, as a share of the mean prediction."""
    totals = np.column_stack([each.values.sum(axis=1) + each.base_values for each in explanations])
    rows = pd.DataFrame(explanations[0].data, columns=explanations[0].feature_names)
    predicted = model.predict(rows).reshape(totals.shape)
    return float(np.max(np.abs(totals - predicted) / np.abs(predicted).mean(axis=0)))
