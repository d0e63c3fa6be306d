"""A campaign over beams of all shapes and sizes, and the surrogate that learns it."""

import hashlib
import sys

import numpy as np
import pandas as pd

from shearcast.core import package, params
from shearcast.core.errors import InputError
from shearcast.core.traceable import columns
from shearcast.fe.inputs import prepare
from shearcast.learn.emulators.surrogate import Surrogate
from shearcast.learn.hybrid.prepared import analysis_inputs
from shearcast.learn.scoring.metrics import scores
from shearcast.learn.storage.archive import load_arrays, save_arrays
from shearcast.pipeline.studies.outputs import SURROGATE, outputs
from shearcast.report import figures, style
from shearcast.simulate.campaign import SHIPPED, Campaign
from shearcast.simulate.designs import sample_designs
from shearcast.tables.beams import read_beams


def _analysed(table: pd.DataFrame, campaign: Campaign, what: str) -> tuple[pd.DataFrame, pd.DataFrame]:
    beams = read_beams(table)
    found = campaign.run(prepare(beams), what=what)
    if found["V"].count() < 2:
        raise InputError(
            f"the beams of designs in params.yaml have no capacity: {found['failure'].mode()[0]}"
        )
    return analysis_inputs(beams), table.assign(
        V_fe_kN=found["V"] / 1000, fe_mode=found["mode"], failure=found["failure"]
    )


def _digest(training: pd.DataFrame, settings: params.Surrogate) -> str:
    """Of the training rows, the settings, and the code of the network and its training."""
    code = package.digest((package.PACKAGE / "learn" / "emulators").glob("surrogate*.py"))
    rows = training.to_csv(float_format="%.7g", lineterminator="\n")
    return hashlib.sha256(f"{code}{rows}{settings.steps},{settings.seed}".encode()).hexdigest()[:16]


def run(settings: params.Surrogate, designs: params.DesignRanges) -> None:
    campaign = Campaign.of_study()
    X, trained = _analysed(
        sample_designs(designs, settings.count, settings.seed), campaign, "The surrogate's beams"
    )
    done = trained["V_fe_kN"].notna()
    key = _digest(X[done].assign(V=trained["V_fe_kN"]), settings)
    if not campaign.rebuild and (SHIPPED / f"surrogate_{key}.npz").exists():
        print("The trained surrogate ships with Shearcast, under the same digest", file=sys.stderr)
        model = load_arrays(Surrogate, SHIPPED / f"surrogate_{key}.npz")
    else:
        from shearcast.learn.emulators.surrogate_training import fit_surrogate

        model = fit_surrogate(
            columns(X[done]), trained["V_fe_kN"][done].to_numpy(), settings.steps, settings.seed
        )
    X, fresh = _analysed(
        sample_designs(designs, settings.fresh, settings.fresh_seed, "latin_hypercube"),
        campaign,
        "Fresh beams",
    )
    V, predicted = fresh["V_fe_kN"].to_numpy(), np.exp(model.log_capacity(np, columns(X)))
    with outputs("hybrid/surrogate", SURROGATE.parent) as out:
        (out.root / SURROGATE).parent.mkdir(parents=True)
        save_arrays(model, out.root / SURROGATE)
        weak = (fresh["ft_loc_MPa"] < 4).to_numpy()
        out.metrics = {
            "digest": key,
            "beams": len(trained),
            "failed": dict(trained["failure"][~done].value_counts()),
            "fresh": scores(V, predicted),
            "fresh_weak_tension": scores(V[weak], predicted[weak]),
            "fresh_others": scores(V[~weak], predicted[~weak]),
        }
        out.table("campaign", trained)
        out.table("fresh", fresh.assign(V_surrogate_kN=predicted))
        pairs = {
            "The surrogate on fresh beams": figures.Pairs(
                V, predicted, style.tagged(style.SIMULATED, fresh["id"])
            )
        }
        out.figure("parity", figures.parity(pairs, reference="Finite-element"))
