"""The SHAP tables and figures of one stored model."""

from pathlib import Path

import pandas as pd

from shearcast.core.params import Explain
from shearcast.core.runs import Run
from shearcast.learn.own.variables import variables
from shearcast.learn.scoring.explain import additivity_error, explain, explained_rows
from shearcast.learn.storage import store
from shearcast.learn.tension.network import Network
from shearcast.learn.training import model as learned
from shearcast.members.beams import Beams
from shearcast.pipeline.studies.data import databases
from shearcast.pipeline.studies.outputs import Outputs
from shearcast.report import shap_figures, style
from shearcast.report.symbols import axis_label


def _inputs(model: store.StoredModel, database: str) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The model's inputs for a database's tests, and those tests."""
    data = databases.dataset(database)
    if not learned.is_learned(model.card):
        return data.X, data.rows
    served, beams = learned.load(model.folder), Beams.from_values(data.rows)
    valued = served.applies(beams)
    return served.prepared(served.inputs_for(beams, variables(beams)))[valued], data.rows[valued]


def write(out: Outputs, best: Run, settings: Explain) -> None:
    model = store.load(Path(best.model))
    X, rows = _inputs(model, best.dataset)
    marks = style.kinds(explained_rows(rows, settings))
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
