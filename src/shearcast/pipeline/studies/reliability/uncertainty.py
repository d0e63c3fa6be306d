"""Model factors of AFGC, JSCE and ACI 544: against simulated beams as in the reliability study, and against tests."""

from dataclasses import asdict
from pathlib import Path

import numpy as np
import pandas as pd
from scipy import stats

from shearcast.core import params
from shearcast.core.arrays import FloatArray
from shearcast.core.errors import InputError
from shearcast.equations.equation import Options
from shearcast.equations.registry import GUIDELINES
from shearcast.fe.inputs import prepare
from shearcast.members.beams import Beams
from shearcast.members.gaps.tension import as_ross_estimates
from shearcast.pipeline.studies.data import databases
from shearcast.pipeline.studies.outputs import outputs
from shearcast.reliability.factors import FEWEST, ModelFactor, grubbs
from shearcast.report import correlations, figures, reliability_figures, style
from shearcast.simulate.campaign import Campaign
from shearcast.simulate.small_beams import sample_parameters, small_beams

FE_PREDICTIONS = Path("reports/fe/tables/predictions.csv")


def _screened(ratios: FloatArray, alpha: float) -> FloatArray:
    """Grubbs' test presumes a normal sample, so it sees the logarithms."""
    ratios = ratios[np.isfinite(ratios)]
    return ratios[grubbs(np.log(ratios), alpha)]


def _summary(ratios: FloatArray, alpha: float) -> dict[str, float]:
    kept = _screened(ratios, alpha)
    counts: dict[str, float] = {"n": len(kept), "outliers": int(np.isfinite(ratios).sum()) - len(kept)}
    if len(kept) < FEWEST:
        return counts
    return counts | asdict(ModelFactor.fit(kept)) | {"shapiro_p": stats.shapiro(np.log(kept)).pvalue}


def run(settings: params.Uncertainty) -> None:
    campaign = Campaign.of_study()
    table, alpha = sample_parameters(settings), settings.grubbs_alpha
    beams, parameters = small_beams(settings.beam, table), list(dict(settings.ranges))
    found = campaign.run(prepare(beams), what="The reliability study's beams")
    table = table.assign(
        V_fe_kN=found["V"] / 1000, fe_mode=found["mode"], failure=found["failure"], kind="simulated"
    )
    papers = table["sample"] == "paper"
    filtered = (papers & table["in_filter"] & found["V"].notna()).to_numpy()
    shear = ((found["mode"] == "shear") & (table["in_filter"] | table["in_shear_critical"])).to_numpy()
    if shear.sum() < FEWEST:
        raise InputError(f"only {shear.sum()} beams fail in shear; raise uncertainty.more in params.yaml")
    tests = as_ross_estimates(Beams.from_values(databases.read_database("uhpc")))
    fe = pd.read_csv(FE_PREDICTIONS)
    fe_error = ModelFactor.fit((fe["V_test_kN"] / fe["V_fe_left_out_kN"]).dropna().to_numpy())

    with outputs("reliability/uncertainty") as out:
        out.metrics = {
            "sampled": int(papers.sum()),
            "more": int((~papers).sum()),
            "failed": dict(found["failure"][found["V"].isna()].value_counts()),
            "filtered": int(filtered.sum()),
            "filtered_in_shear": int((filtered & shear).sum()),
            "fe_error": asdict(fe_error),
            "factors": {},
            "pearson": {},
        }
        ratios = {}
        for code in GUIDELINES:
            ratio = table[f"theta_{code.name}"] = found["V"].to_numpy() / code(beams).V
            printed = found["V"].to_numpy() / code(beams, Options(as_printed=True)).V
            tested = tests.V_test / code(tests).V
            samples = {
                "paper_filter": printed[filtered],
                "shear": ratio[shear],
                "tests_with_stirrups": tested[tests.rho_v > 0],
                "tests": tested,
            }
            factors = out.metrics["factors"][code.name] = {
                name: _summary(each, alpha) for name, each in samples.items()
            }
            ours = ModelFactor.fit(_screened(ratio[shear], alpha)).times(fe_error)
            factors["with_fe_error"] = {"n": factors["shear"]["n"], **asdict(ours)}
            out.metrics["pearson"][code.name] = dict(
                table[parameters][shear].corrwith(table[f"theta_{code.name}"])
            )
            ratios[code.title] = ratio[shear]
        out.table("beams", table)
        out.figure(
            "inputs", correlations.distributions(table[parameters][filtered | shear], "Simulated beams")
        )
        out.figure(
            "lognormal",
            reliability_figures.lognormal_plots(
                {name: _screened(each, alpha) for name, each in ratios.items()}
            ),
        )
        kind = [style.SIMULATED] * shear.sum()
        out.figure("trends", figures.trends(ratios, table[parameters[:5]][shear], kind, "FE"))
