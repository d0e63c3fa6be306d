"""Reliability indices of the three guidelines on the reliability study's ten beams."""

from itertools import product
from pathlib import Path
from typing import Any

import pandas as pd
from scipy.optimize import brentq

from shearcast import params
from shearcast.equations.equation import Options
from shearcast.equations.registry import EQUATIONS
from shearcast.errors import InputError
from shearcast.files import read_json, sha256
from shearcast.learn.evaluate import in_parallel
from shearcast.reliability.factors import ModelFactor
from shearcast.reliability.limit_state import LimitState, exact
from shearcast.reliability.methods import Form, NoDesignPoint
from shearcast.report import reliability_figures
from shearcast.report.page import published
from shearcast.runs import Run
from shearcast.studies.outputs import REPORTS, outputs
from shearcast.tables.beams import Beams
from shearcast.tables.writer import write_csv

UNCERTAINTY, BETA = Path("reports/reliability/uncertainty/metrics.json"), REPORTS / "reliability/beta.csv"
SECTION = {"bw_mm": 150, "h_mm": 225, "d_mm": 182.5, "As_mm2": 530, "fy_MPa": 1420, "fyv_MPa": 430}
SERIES = {"A": (1.8, 200), "B": (1.8, 280), "C": (1.8, 370), "D": (2.6, 200), "E": (2.6, 370)}
"""a/d and the spacing of two-legged 10 mm stirrups. The spacings and the bars' area are assumed."""
MIXES = {1: {"fc_MPa": 138, "ft_loc_MPa": 7.0}, 2: {"fc_MPa": 150, "ft_loc_MPa": 7.8}}
SWEEPS = {
    "rho_v_pct": (0.1, 0.5, 1, 2, 4),
    "ft_loc_MPa": (3, 6, 10, 16),
    "fc_MPa": (120, 180, 250),
    "a_d": (1.5, 2.5, 4),
    "h_mm": (225, 600, 1500),
}


def paper_beams() -> list[dict[str, Any]]:
    return [
        SECTION
        | mix
        | {"id": f"{series}-{fibres}", "Vf_pct": fibres, "a_d": a_d, "rho_v_pct": 100 * 157 / (150 * spacing)}
        for (series, (a_d, spacing)), (fibres, mix) in product(SERIES.items(), MIXES.items())
    ]


def solve(
    code: str, beam: dict[str, Any], factor: ModelFactor, printed: bool, settings: params.Reliability
) -> Form:
    equation, depth = EQUATIONS[code], beam["d_mm"] * beam["h_mm"] / SECTION["h_mm"]
    row = {name: value for name, value in beam.items() if name != "a_d"} | {
        "d_mm": depth,
        "a_mm": beam["a_d"] * depth,
    }
    strength = exact(
        lambda beams: equation(beams, Options(as_printed=printed)).V, Beams.from_frame(pd.DataFrame([row]))
    )
    try:
        return LimitState(strength, factor, settings).solve(equation.resistance_factor or 1)
    except NoDesignPoint:
        raise InputError(f"FORM finds no design point for {code}; check reliability.variables") from None


def _guideline(
    code: str, target: float, factors: dict[str, ModelFactor], settings: params.Reliability
) -> dict[str, Any]:
    cases, trends, beams = [], [], paper_beams()
    for (name, factor), beam in product(factors.items(), beams):
        found = solve(code, beam, factor, name == "paper", settings)
        beta, error = found.sampled(settings.sampling_cov, settings.seed)
        case = {"code": code, "factors": name, "beam": beam["id"], "beta_form": found.beta, "beta_mc": beta}
        cases.append(
            case
            | {"beta_mc_error": error, "target": target}
            | {f"alpha_{x}": a for x, a in found.alpha.items()}
        )
    typical = beams[len(beams) // 2]
    for name, (parameter, values) in product(("paper", "ours"), SWEEPS.items()):
        for value in values:
            beta = solve(code, typical | {parameter: value}, factors[name], name == "paper", settings).beta
            trends.append(
                {
                    "code": code,
                    "factors": name,
                    "parameter": parameter,
                    "value": value,
                    "beta_form": beta,
                    "target": target,
                }
            )

    paper, claimed = factors["paper"], target * (1 + published()["reliability"]["shortfall"][code])

    def excess(cov: float) -> float:
        return solve(code, typical, ModelFactor(paper.mean, cov), True, settings).beta - claimed

    gap = {
        "paper_beta": claimed,
        "unfactored_load": solve(
            code, typical, paper, True, settings.model_copy(update={"load_factor": 1.0})
        ).beta,
        "implied_cov": brentq(excess, 0.01, 1.5, xtol=0.002) if excess(0.01) > 0 > excess(1.5) else None,
    }
    return {"cases": pd.DataFrame(cases), "trends": pd.DataFrame(trends), "gap": gap}


def run(settings: params.Reliability) -> None:
    measured = read_json(UNCERTAINTY)["factors"]
    jobs = []
    for code, guideline in settings.guidelines.items():
        ours = {"ours": "with_fe_error", "ours_without_fe_error": "shear", "tests": "tests"}
        factors = {"paper": ModelFactor(guideline.paper_mean, guideline.paper_cov)} | {
            name: ModelFactor(measured[code][key]["mean"], measured[code][key]["cov"])
            for name, key in ours.items()
        }
        jobs.append((code, guideline.target, factors, settings))
    results = in_parallel(_guideline, jobs, "Reliability of the guidelines")
    cases, trends = (
        pd.concat([result[part] for result in results], ignore_index=True) for part in ("cases", "trends")
    )
    with outputs("reliability", BETA) as out:
        write_csv(cases[cases["factors"].isin(["paper", "ours"])], out.root / BETA)
        out.table("cases", cases)
        out.table("trends", trends)
        picture = out.figure("trends", reliability_figures.index_trends(trends))
        out.metrics = {
            "largest_form_error": (cases["beta_form"] / cases["beta_mc"] - 1).abs().max(),
            "codes": {},
        }
        out.metrics["largest_sampling_error"] = cases["beta_mc_error"].max()
        for (code, target, factors, _), result in zip(jobs, results, strict=True):
            means = result["cases"].groupby("factors", sort=False).mean(numeric_only=True)
            means["over_target"] = means["beta_form"] / target - 1
            means[["mean", "cov"]] = [(factor.mean, factor.cov) for factor in factors.values()]
            out.metrics["codes"][code] = {"factors": means.to_dict("index"), "gap": result["gap"]}
            indices = {f"beta_{name}": beta for name, beta in means["beta_form"].items()}
            given = {"target": target, "load_factor": settings.load_factor}
            out.runs.append(Run("reliability", code, given, indices, "uhpc", sha256(UNCERTAINTY), [picture]))
