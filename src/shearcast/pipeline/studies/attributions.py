"""The SHAP tables and figures of one stored model."""

from pathlib import Path

import pandas as pd

from shearcast.core.params import Explain
from shearcast.core.runs import Run
from shearcast.learn.scoring.explain import additivity_error, explain, explained_rows
from shearcast.learn.storage import store
from shearcast.learn.tension.network import Network
from shearcast.pipeline.studies.data import databases
from shearcast.pipeline.studies.outputs import Outputs
from shearcast.report import shap_figures, style
from shearcast.report.symbols import axis_label


def write(out: Outputs, best: Run, settings: Explain) -> None:
    model = store.load(Path(best.model))
    data = databases.dataset(best.dataset)
    X, marks = data.X, style.kinds(explained_rows(data.rows, settings))
    if isinstance(model.native, Network):
        X = X.fillna(dict(zip(X, model.native.fill, strict=True)))
    explanations = explain(model, X, settings)
    pictures = []
    for output, explanation in zip(model.outputs, explanations, strict=True):
        values = pd.DataFrame(explanation.values, columns=X.columns)
        inputs = pd.DataFrame(explanation.data, columns=X.columns)
        measure = f"SHAP value of {axis_label(output)}"
        pictures += [
            out.figure(f"{output}_beeswarm", shap_figures.beeswarm(values, inputs, measure)),
            out.figure(f"{output}_importance", shap_figures.importance(values, measure)),
            out.figure(f"{output}_dependence", shap_figures.dependence(values, inputs, measure, marks)),
        ]
        out.table(output, inputs.join(values.add_prefix("shap_")).assign(base_value=explanation.base_values))
    error = additivity_error(model, explanations)
    out.metrics = {
        "model": best.name,
        "outputs": model.outputs,
        "rows": len(explanations[0]),
        "additivity_error": error,
    }
    out.runs.append(Run(best.experiment, best.name, {}, {}, best.dataset, best.digest, pictures))
