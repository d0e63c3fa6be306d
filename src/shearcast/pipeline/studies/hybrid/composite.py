"""The fibre-composite tension model beside the network, on the same unseen programmes."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from shearcast.core import params
from shearcast.core.arrays import FloatArray
from shearcast.core.files import read_json
from shearcast.core.runs import Run
from shearcast.export import standalone
from shearcast.learn.learners.baselines import StrengthRidge, TrainingMean
from shearcast.learn.learners.correction import simplest_good
from shearcast.learn.scoring.evaluate import check_size, evaluate
from shearcast.learn.scoring.metrics import bootstrap, interval_scores, repeated_scores
from shearcast.learn.scoring.splits import grouped_holdout
from shearcast.learn.storage import store
from shearcast.learn.tension import composite
from shearcast.members.units import split_unit
from shearcast.pipeline.studies import records
from shearcast.pipeline.studies.data import databases
from shearcast.pipeline.studies.outputs import MODELS, REPORTS, outputs
from shearcast.pipeline.studies.predictions import predictions_for
from shearcast.report import figures, style
from shearcast.tables.mixes import OUTPUTS

COMPOSITE = MODELS / "tension_composite"


def _log_scores(test: FloatArray, repeats: FloatArray) -> dict[str, float]:
    found = repeated_scores(np.log(1000 * test), np.log(1000 * repeats))
    return {"log_r2": found["r2"], "log_rmse": found["rmse"]}


def run(settings: params.Tension, hybrid: params.Hybrid, unseen: params.Unseen) -> None:
    data = databases.dataset("tension")
    check_size(data)
    split = grouped_holdout(data.groups, settings.test_share, settings.seed)
    evaluation = evaluate({"": composite.CompositeLearner()}, data, split, unseen, intervals=True)[""]
    others, best = (
        predictions_for(data.rows, "tension"),
        read_json(REPORTS / "tension/metrics.json")["best"],
    )
    found: dict[str, Any] = {"composite": {}, "network": {}, "training_mean": {}}
    for position, output in enumerate(OUTPUTS):
        own = evaluation.output(position)
        # The tension stage keeps the first repeat of the folds, so all three are compared on that one.
        firsts = (own.unseen[0], others[f"{best}_unseen_{output}"], others[f"training_mean_unseen_{output}"])
        for name, first in zip(found, np.array(firsts)[:, None], strict=True):
            spread = bootstrap(own.y, first, data.groups, hybrid.bootstrap, hybrid.seed)
            found[name][output] = repeated_scores(own.y, first) | _log_scores(own.y, first) | spread
        found["composite"][output] |= interval_scores(own.y, own.unseen_bounds)
    strength = evaluation.output(OUTPUTS.index("ft_MPa"))
    low, high = np.moveaxis(strength.unseen_bounds, -1, 0)
    inputs = replace(
        data, X=composite.ridge_inputs(data.X, data.rows["fc_MPa"]), targets=data.rows[["ft_MPa"]]
    )
    learners: dict[str, Any] = {"ridge": StrengthRidge(), "training_mean": TrainingMean()}
    rivals = evaluate(learners, inputs, split, unseen)
    in_all_repeats = {
        name: repeated_scores(each.y, each.unseen)
        | bootstrap(each.y, each.unseen, data.groups, hybrid.bootstrap, 0)
        for name, each in {"composite": strength, **rivals}.items()
    }
    in_all_repeats["composite"] |= interval_scores(strength.y, strength.unseen_bounds)
    in_all_repeats["composite"]["width_MPa"] = np.mean(high - low)
    in_all_repeats["rule"] = repeated_scores(strength.y, composite.bare_rule(data.X)[None])
    # The simpler model is served unless it loses by more than chance, so these scores have chosen next to nothing.
    both = pd.DataFrame({"composite": strength.unseen[0], "network": others[f"{best}_unseen_ft_MPa"]})
    leads = (
        simplest_good((both.div(strength.y, axis=0).map(np.log) ** 2).groupby(data.groups.to_numpy()).sum())
        == "composite"
    )

    model = evaluation.final.model
    chosen = {
        f"{name}_correction": getattr(model, name).chosen for name in ("cracking", "strength", "strain")
    }
    scores = {output: evaluation.output(position).scores() for position, output in enumerate(OUTPUTS)}
    card = {
        "settings": chosen,
        "leads": leads,
        "inputs": store.input_entries(data.X),
        "outputs": [{"name": name, "unit": split_unit(name)[1]} for name in composite.OUTPUTS],
        "scores": scores,
        "training_data": store.training_entry(data, databases.credits(data.name)),
    }
    with outputs("hybrid/tension", COMPOSITE, headlines="registered") as out:
        store.write(out.root / COMPOSITE, COMPOSITE.name, model, card, data.X.dropna().iloc[:1], data.X)
        standalone.add(out.root / COMPOSITE, data.rows)
        out.metrics = {"leads": "composite" if leads else "network", "corrections": chosen, "models": found}
        out.metrics["strength"] = in_all_repeats
        out.table("predictions", records.prediction_table({"composite": evaluation}, data))
        kind = style.kinds(data.rows)
        pairs = {
            name: figures.Pairs(data.y[:, at], evaluation.unseen[0, :, at], kind, records.QUANTITIES[name])
            for at, name in enumerate(OUTPUTS)
        }
        pictures = [out.figure("parity", figures.parity(pairs))]
        record = Run("tension", "composite", chosen, records.tension_metrics(scores), data.name, data.digest)
        out.runs = [record.with_model(COMPOSITE, pictures, COMPOSITE.name)]
