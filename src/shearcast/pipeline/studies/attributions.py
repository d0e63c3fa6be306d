"""The SHAP tables and figures of one stored model."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

import pandas as pd
from matplotlib.figure import Figure

from shearcast.core.params import Explain
from shearcast.core.runs import Run
from shearcast.learn.scoring.explain import additivity_error, explain, explained_rows
from shearcast.learn.storage import store
from shearcast.learn.tension.network import Network
from shearcast.members.units import label
from shearcast.pipeline.studies.data import databases
from shearcast.pipeline.studies.outputs import Outputs
from shearcast.report import shap_figures, style

PLOTS: dict[str, Callable[..., Figure]] = {
    "beeswarm": shap_figures.beeswarm,
    "importance": shap_figures.importance,
    "dependence": shap_figures.dependence,
}


def write(out: Outputs, best: Run, settings: Explain) -> None:
    model = store.load(Path(best.model))
    data = databases.dataset(best.dataset)
    X, marks = data.X, style.kinds(explained_rows(data.rows, settings))
    plots = PLOTS | {"dependence": partial(shap_figures.dependence, kind=marks)}
    if isinstance(model.native, Network):
        X = X.fillna(dict(zip(X, model.native.fill, strict=True)))
    explanations = explain(model, X, settings)
    pictures = []
    for output, explanation in zip(model.outputs, explanations, strict=True):
        pictures += [
            out.figure(f"{output}_{kind}", plot(explanation, label(output))) for kind, plot in plots.items()
        ]
        values = pd.DataFrame(explanation.values, columns=X.columns).add_prefix("shap_")
        inputs = pd.DataFrame(explanation.data, columns=X.columns)
        out.table(output, pd.concat([inputs, values], axis=1).assign(base_value=explanation.base_values))
    error = additivity_error(model, explanations)
    out.metrics = {
        "model": best.name,
        "outputs": model.outputs,
        "rows": len(explanations[0]),
        "additivity_error": error,
    }
    out.runs.append(Run(best.experiment, best.name, {}, {}, best.dataset, best.digest, pictures))
