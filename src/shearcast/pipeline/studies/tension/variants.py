"""The rest of the tension study: the database's correlations, the search, strain rate, and curves."""

from typing import Any

import numpy as np
import pandas as pd

from shearcast.core.params import Search, Tension, Unseen
from shearcast.core.runs import Run
from shearcast.learn.dataset import Dataset
from shearcast.learn.scoring.evaluate import evaluate
from shearcast.learn.scoring.splits import grouped_holdout, grouped_holdouts
from shearcast.learn.storage import store
from shearcast.learn.tension.search import SearchedNetwork, width_grid
from shearcast.learn.tension.training import TensionNetwork
from shearcast.materials.curves import tension_curves
from shearcast.materials.mixes import tension
from shearcast.pipeline.studies import records
from shearcast.pipeline.studies.data import databases
from shearcast.pipeline.studies.outputs import MODELS, Outputs, outputs
from shearcast.pipeline.studies.tension.presets import parity, scores_by_output
from shearcast.report import correlations, figures, style
from shearcast.tables import mixes

FOLDER = MODELS / "tension_variants"
PAIRED = ["w_c", "sand_c", "sf_c", "ggbfs_c", "straight_pct", "hooked_pct", "pe_pct", *mixes.OUTPUTS]


def _train(out: Outputs, name: str, learner: Any, data: Dataset, settings: Tension, unseen: Unseen) -> Any:
    split, *more = grouped_holdouts(data.groups, settings.test_share, settings.seed, settings.splits)
    evaluation = evaluate({name: learner}, data, split, unseen, more=more)[name]
    out.metrics["models"][name] = scores_by_output(evaluation)
    store.save(out.root / FOLDER / name, f"tension/{name}", evaluation, data, databases.credits("tension"))
    params = {"test_share": settings.test_share} | unseen.as_params() | records.settings_of(evaluation.final)
    run = Run(
        "tension", name, params, records.tension_metrics(out.metrics["models"][name]), data.name, data.digest
    )
    picture = out.figure(name, parity(evaluation, data))
    out.runs.append(run.with_model(FOLDER / name, [picture], trials=getattr(evaluation.final, "history", ())))
    return evaluation


def _rate(out: Outputs, data: Dataset, settings: Tension, unseen: Unseen) -> None:
    """The 17-input network, and how it does on a programme that varies the rate once that one is left out."""
    widths = next(iter(settings.presets.values()))
    evaluation = _train(
        out, "strain_rate", TensionNetwork(widths, settings.training, settings.seed), data, settings, unseen
    )
    rates = data.X[mixes.RATE].groupby(data.groups).nunique()
    out.metrics["rate"] = {
        "rows_with_rate": data.X[mixes.RATE].count(),
        "programmes_that_vary_it": (rates > 1).sum(),
    }
    rows = data.X[(data.groups == rates.idxmax()) & data.X[mixes.RATE].notna()].sort_values(mixes.RATE)
    rate, strength = np.log10(rows[mixes.RATE]), mixes.OUTPUTS.index("ft_MPa")
    lines = {
        f"tests, {rates.idxmax()}": (rate, data.y[rows.index, strength]),
        "trained with them": (rate, evaluation.final.predict(rows)[:, strength]),
        "trained without them": (rate, evaluation.unseen[0, rows.index, strength]),
    }
    out.figure("rate_effect", figures.curves(lines, "log10 of strain rate (1/s)", "Tensile strength (MPa)"))


def _grid(out: Outputs, data: Dataset, settings: Tension, search: Search) -> None:
    train = grouped_holdout(data.groups, settings.test_share, settings.seed).train
    losses = width_grid(data.X.iloc[train], data.y[train], data.groups.iloc[train], search.grid, settings)
    out.table("grid", losses)
    shown = losses.pivot(index="width_2", columns="width_1", values="validation_loss")
    shown = shown.rename_axis(index="Neurons in the second layer", columns="Neurons in the first layer")
    out.figure("grid", correlations.grid(shown, "Mean squared error, scaled outputs"))
    out.metrics["grid"] = losses.loc[losses["validation_loss"].idxmin()].to_dict()


def _curves(out: Outputs, data: Dataset) -> None:
    """For the mix with the most of each steel fibre."""
    amounts = [f"{shape}_pct" for shape in mixes.STEEL_FIBRES]
    complete = data.rows[data.X.notna().all(axis=1) & (data.X["pe_pct"] == 0)]
    chosen = complete.loc[
        list(dict.fromkeys(complete[name].idxmax() for name in amounts if (complete[name] > 0).any()))
    ]
    chosen = chosen if len(chosen) else data.rows.head(1)
    points = tension_curves(tension(chosen, preset="network", models=MODELS))
    lines = {
        f"mix {name}": (1000 * each["strain"], each["stress_MPa"]) for name, each in points.groupby("id")
    }
    out.figure("curves", figures.curves(lines, "Strain (mm/m)", "Predicted stress (MPa)"))


def run(settings: Tension, search: Search, unseen: Unseen) -> None:
    data, rows = databases.dataset("tension"), databases.read_database("tension")
    every_rate = Dataset(
        "tension", mixes.network_inputs(rows).join(rows[mixes.RATE]), rows[list(mixes.OUTPUTS)], rows
    )
    with outputs("tension/variants", FOLDER) as out:
        columns = every_rate.X.join(every_rate.targets)
        correlation = columns.corr(min_periods=5)
        out.table("correlation", correlation.reset_index(names="column"))
        out.figure("correlation", correlations.matrix(correlation))
        out.figure("pairs", correlations.pair_plot(columns[PAIRED], style.kinds(rows)))
        out.table("statistics", columns.describe().T.reset_index(names="column"))
        _curves(out, data)
        _grid(out, data, settings, search)

        out.metrics["models"] = {}
        searched = _train(
            out, "searched", SearchedNetwork(search, settings.training, settings.seed), data, settings, unseen
        )
        trials = pd.DataFrame([trial.params | trial.metrics for trial in searched.held.history])
        out.table("search", trials)
        out.figure("search", figures.search(trials, "activation", "validation_loss"))
        out.metrics["search"] = searched.held.settings()
        if rows[mixes.RATE].nunique() > 1:
            _rate(out, every_rate, settings, unseen)
