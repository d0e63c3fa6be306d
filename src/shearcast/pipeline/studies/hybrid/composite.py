"""The recommended model of mixes beside the network and the bare rule, on the same unseen programmes."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from shearcast.core import params
from shearcast.core.arrays import FloatArray
from shearcast.core.files import read_json
from shearcast.core.runs import Run
from shearcast.core.traceable import columns
from shearcast.export import standalone
from shearcast.learn.dataset import Dataset
from shearcast.learn.learners.baselines import StrengthRidge, TrainingMean
from shearcast.learn.scoring.evaluate import check_size, evaluate
from shearcast.learn.scoring.metrics import bootstrap, interval_scores, repeated_scores
from shearcast.learn.scoring.splits import grouped_holdout
from shearcast.learn.storage import store
from shearcast.learn.tension import composite
from shearcast.learn.tension.averaging import AverageLearner
from shearcast.learn.tension.training import TensionNetwork
from shearcast.members.gaps.estimates import composite_strength
from shearcast.members.gaps.rules import RULES
from shearcast.members.units import split_unit
from shearcast.pipeline.studies import records
from shearcast.pipeline.studies.data import databases
from shearcast.pipeline.studies.outputs import MODELS, REPORTS, outputs
from shearcast.pipeline.studies.predictions import predictions_for
from shearcast.report import figures, style
from shearcast.tables.mixes import OUTPUTS, STEEL_FIBRES

COMPOSITE = MODELS / "tension_composite"


def _log_scores(test: FloatArray, repeats: FloatArray) -> dict[str, float]:
    scores = repeated_scores(np.log(1000 * test), np.log(1000 * repeats))
    return {"log_r2": scores["r2"], "log_rmse": scores["rmse"]}


def _ratio_by_programme(test: FloatArray, repeats: FloatArray, groups: pd.Series) -> float:
    """The mean of test/predicted, with each programme counting once."""
    return float(pd.DataFrame((test / repeats).T).groupby(groups.to_numpy()).mean().mean().mean())


def _bare_rule(X: pd.DataFrame) -> FloatArray:
    """The rule's strength with nothing learned, and the usual fibre where a size is unknown."""
    usual = {
        f"{shape}_{size}_mm": value
        for shape in STEEL_FIBRES
        for size, value in (("l", RULES.fibre_length), ("d", RULES.fibre_length / RULES.aspect_ratio))
    }
    x = columns(X.fillna(usual).fillna(0))
    return np.asarray(composite_strength(composite.fibre_index(np, x), x["pe_pct"]))


def _ridge_inputs(data: Dataset) -> pd.DataFrame:
    x = columns(data.X)
    inputs = {
        "index": np.log1p(composite.fibre_index(np, x)),
        "pe": x["pe_pct"],
        "water": np.log(composite.water_over_binder(x)),
        "fc": np.log(data.rows["fc_MPa"].astype(float)),
    }
    return pd.DataFrame(inputs)


def run(settings: params.Tension, hybrid: params.Hybrid, unseen: params.Unseen) -> None:
    data = databases.dataset("tension")
    check_size(data)
    split = grouped_holdout(data.groups, settings.test_share, settings.seed)
    networks = [
        TensionNetwork(widths, settings.training, settings.seed) for widths in settings.presets.values()
    ]
    evaluation = evaluate({"": AverageLearner(networks)}, data, split, unseen, intervals=True)[""]
    others = predictions_for(data.rows, "tension")
    best = read_json(REPORTS / "tension/metrics.json")["best"]
    by_model: dict[str, Any] = {"composite": {}, "network": {}, "training_mean": {}}
    for position, output in enumerate(OUTPUTS):
        own = evaluation.output(position)
        # The tension stage keeps the first repeat of the folds, so all three are compared on that one.
        firsts = (own.unseen[0], others[f"{best}_unseen_{output}"], others[f"training_mean_unseen_{output}"])
        for name, first in zip(by_model, np.array(firsts)[:, None], strict=True):
            spread = bootstrap(own.y, first, data.groups, hybrid.bootstrap, hybrid.seed)
            by_model[name][output] = repeated_scores(own.y, first) | _log_scores(own.y, first) | spread
        by_model["composite"][output] |= interval_scores(own.y, own.unseen_bounds)
    strength = evaluation.output(OUTPUTS.index("ft_MPa"))
    low, high = np.moveaxis(strength.unseen_bounds, -1, 0)
    inputs = replace(data, X=_ridge_inputs(data), targets=data.rows[["ft_MPa"]])
    learners: dict[str, Any] = {"ridge": StrengthRidge(), "training_mean": TrainingMean()}
    rivals = {name: rival.unseen for name, rival in evaluate(learners, inputs, split, unseen).items()}
    in_all_repeats = {
        name: repeated_scores(strength.y, repeats)
        | bootstrap(strength.y, repeats, data.groups, hybrid.bootstrap, 0)
        | {"mean_by_programme": _ratio_by_programme(strength.y, repeats, data.groups)}
        for name, repeats in {
            "composite": strength.unseen,
            **rivals,
            "rule": _bare_rule(data.X)[None],
        }.items()
    }
    in_all_repeats["composite"] |= interval_scores(strength.y, strength.unseen_bounds)
    in_all_repeats["composite"]["width_MPa"] = np.mean(high - low)

    model = evaluation.final.model
    fitted = {"networks": ", ".join(settings.presets), "strength_level": float(np.exp(model.levels[0, 1]))}
    scores = {output: evaluation.output(position).scores() for position, output in enumerate(OUTPUTS)}
    card = {
        "settings": fitted,
        "inputs": store.input_entries(data.X),
        "outputs": [{"name": name, "unit": split_unit(name)[1]} for name in composite.OUTPUTS],
        "scores": scores,
        "training_data": store.training_entry(data, databases.credits(data.name)),
    }
    with outputs("hybrid/tension", COMPOSITE, headlines="registered") as out:
        store.write(out.root / COMPOSITE, COMPOSITE.name, model, card, data.X.dropna().iloc[:1], data.X)
        standalone.add(out.root / COMPOSITE, data.rows)
        out.metrics = {"models": by_model, "strength": in_all_repeats}
        out.table("predictions", records.prediction_table({"composite": evaluation}, data))
        kind = style.kinds(data.rows)
        pairs = {
            name: figures.Pairs(
                data.y[:, column], evaluation.unseen[0, :, column], kind, records.QUANTITIES[name]
            )
            for column, name in enumerate(OUTPUTS)
        }
        pictures = [out.figure("parity", figures.parity(pairs))]
        record = Run("tension", "composite", fitted, records.tension_metrics(scores), data.name, data.digest)
        out.runs = [record.with_model(COMPOSITE, pictures, COMPOSITE.name)]
