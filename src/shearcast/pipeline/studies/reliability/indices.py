"""Reliability indices of the three guidelines on the reliability study's ten beams."""

import operator
from dataclasses import dataclass
from functools import cache
from itertools import product
from pathlib import Path
from typing import Any

import pandas as pd
from scipy.optimize import brentq

from shearcast.core import params
from shearcast.core.errors import InputError
from shearcast.core.files import read_json, sha256
from shearcast.core.parallel import in_parallel
from shearcast.core.runs import Run
from shearcast.documents.published import published
from shearcast.equations.equation import Options
from shearcast.equations.registry import EQUATIONS
from shearcast.members.beams import Beams
from shearcast.pipeline.studies.outputs import REPORTS, outputs
from shearcast.reliability.factors import ModelFactor
from shearcast.reliability.limit_state import LimitState, exact
from shearcast.reliability.methods import Form, NoDesignPoint
from shearcast.report import reliability_figures
from shearcast.tables.beams import read_beams
from shearcast.tables.files.writer import write_csv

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


TYPICAL = paper_beams()[len(SERIES)]


@cache
def _design(**beam: Any) -> Beams:
    """Checking a row takes as long as a FORM analysis of it, so each is checked once."""
    depth = beam["d_mm"] * beam["h_mm"] / SECTION["h_mm"]
    span = beam.pop("a_d") * depth
    return read_beams(pd.DataFrame([beam | {"d_mm": depth, "a_mm": span}]))


def solve(
    code: str, beam: dict[str, Any], factor: ModelFactor, printed: bool, settings: params.Reliability
) -> Form:
    equation = EQUATIONS[code]
    strength = exact(lambda beams: equation(beams, Options(as_printed=printed)).V, _design(**beam))
    try:
        return LimitState(strength, factor, settings).solve(equation.resistance_factor or 1)
    except NoDesignPoint:
        raise InputError(f"FORM finds no design point for {code}; check reliability.variables") from None


@dataclass(frozen=True)
class Guideline:
    code: str
    target: float
    factors: dict[str, ModelFactor]
    settings: params.Reliability

    def _solve(self, beam: dict[str, Any], name: str) -> Form:
        return solve(self.code, beam, self.factors[name], name == "paper", self.settings)

    def cases(self) -> pd.DataFrame:
        lines = []
        for name, beam in product(self.factors, paper_beams()):
            found = self._solve(beam, name)
            beta, error = found.sampled(self.settings.sampling_cov, self.settings.seed)
            case = {"code": self.code, "factors": name, "beam": beam["id"]}
            indices = {
                "beta_form": found.beta,
                "beta_mc": beta,
                "beta_mc_error": error,
                "target": self.target,
            }
            lines.append(case | indices | {f"alpha_{x}": alpha for x, alpha in found.alpha.items()})
        return pd.DataFrame(lines)

    def trends(self) -> pd.DataFrame:
        lines = [
            (
                self.code,
                name,
                parameter,
                value,
                self._solve(TYPICAL | {parameter: value}, name).beta,
                self.target,
            )
            for name, (parameter, values) in product(("paper", "ours"), SWEEPS.items())
            for value in values
        ]
        return pd.DataFrame(lines, columns=["code", "factors", "parameter", "value", "beta_form", "target"])

    def gap(self) -> dict[str, float | None]:
        """What it would take to get the study's own index from its model factor."""
        paper = self.factors["paper"]
        claimed = self.target * (1 + published()["reliability"]["shortfall"][self.code])
        unfactored = self.settings.model_copy(update={"load_factor": 1.0})

        @cache
        def excess(cov: float) -> float:
            return solve(self.code, TYPICAL, ModelFactor(paper.mean, cov), True, self.settings).beta - claimed

        return {
            "paper_beta": claimed,
            "unfactored_load": solve(self.code, TYPICAL, paper, True, unfactored).beta,
            "implied_cov": brentq(excess, 0.01, 1.5, xtol=0.002) if excess(0.01) > 0 > excess(1.5) else None,
        }


def _guideline(
    code: str, given: params.Guideline, measured: dict[str, Any], settings: params.Reliability
) -> Guideline:
    ours = {"ours": "with_fe_error", "ours_without_fe_error": "shear", "tests": "tests"}
    factors = {"paper": ModelFactor(given.paper_mean, given.paper_cov)} | {
        name: ModelFactor(measured[key]["mean"], measured[key]["cov"]) for name, key in ours.items()
    }
    return Guideline(code, given.target, factors, settings)


def run(settings: params.Reliability) -> None:
    measured = read_json(UNCERTAINTY)["factors"]
    guidelines = [
        _guideline(code, given, measured[code], settings) for code, given in settings.guidelines.items()
    ]
    # The longest first, so that the workers end together.
    jobs = list(product((Guideline.cases, Guideline.trends, Guideline.gap), guidelines))
    found, count = in_parallel(operator.call, jobs, "Reliability of the guidelines"), len(guidelines)
    cases, trends = (pd.concat(found[at : at + count], ignore_index=True) for at in (0, count))
    gaps = found[2 * count :]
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
        for each, gap in zip(guidelines, gaps, strict=True):
            code, target, factors = each.code, each.target, each.factors
            means = cases[cases["code"] == code].groupby("factors", sort=False).mean(numeric_only=True)
            means["over_target"] = means["beta_form"] / target - 1
            means[["mean", "cov"]] = [(factor.mean, factor.cov) for factor in factors.values()]
            out.metrics["codes"][code] = {"factors": means.to_dict("index"), "gap": gap}
            indices = {f"beta_{name}": beta for name, beta in means["beta_form"].items()}
            given = {"target": target, "load_factor": settings.load_factor}
            out.runs.append(Run("reliability", code, given, indices, "uhpc", sha256(UNCERTAINTY), [picture]))
