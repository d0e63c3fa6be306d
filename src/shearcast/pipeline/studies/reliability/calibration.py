"""Resistance factors for any model, from its record on the real tests."""

from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from shearcast.core import params
from shearcast.core.arrays import FloatArray
from shearcast.core.errors import InputError
from shearcast.core.parallel import in_parallel
from shearcast.databases import routing
from shearcast.databases.kinds import KINDS
from shearcast.equations.equation import Options
from shearcast.equations.registry import DATABASE_OF, EQUATIONS
from shearcast.fe.inputs import prepare
from shearcast.learn.scoring.trial import sharing
from shearcast.members.beams import Beams
from shearcast.members.gaps.tension import as_ross_estimates
from shearcast.models.registry import MODELS, get_model
from shearcast.pipeline.studies.data import databases
from shearcast.pipeline.studies.outputs import MODELS as TRAINED
from shearcast.pipeline.studies.outputs import outputs
from shearcast.pipeline.studies.predictions import predictions_for
from shearcast.reliability.assumed import input_deviation
from shearcast.reliability.calibration import calibrate
from shearcast.reliability.factors import FEWEST, ModelFactor, resampled, without_doubt
from shearcast.reliability.limit_state import LimitState, Resistance, exact, power_law
from shearcast.reliability.methods import NoDesignPoint
from shearcast.report import reliability_figures
from shearcast.simulate.campaign import Campaign
from shearcast.tables.beam_schema import BEAM
from shearcast.tables.table import read_table

DESIGNS = Path("data/designs.csv")
UNSEEN = {
    **{("hybrid", name): ("hybrid", name, "hybrid_unseen_V_kN") for name in KINDS},
    ("xgboost", "uhpc"): ("prestressed/xgboost", "predictions", "xgboost_unseen_V_kN"),
    ("fe", "uhpc"): ("fe", "predictions", "V_fe_left_out_kN"),
}
"""The folder, table and column of each fitted model's predictions for unseen programmes."""


def _tested(rows: pd.DataFrame) -> Beams:
    """With the higher estimate of a missing tensile strength. A low one would make the methods look safer than they
    are for a design whose strength was measured."""
    return as_ross_estimates(Beams.from_values(rows))


def _ratios(database: str) -> tuple[pd.DataFrame, pd.Series]:
    """Test over prediction for each model of a database, with nothing screened out; and the tests' programmes."""
    rows = databases.read_database(database)
    predicted: dict[str, Any] = {
        name: predictions_for(rows, folder, table)[column] if len(rows) else []
        for (name, of), (folder, table, column) in UNSEEN.items()
        if of == database
    }
    for name in (name for name, of in DATABASE_OF.items() if of == database):
        predicted[name] = EQUATIONS[name].where_it_applies(_tested(rows)) / 1000
    table = pd.DataFrame(predicted, dtype=float)
    return table.where(table > 0).rdiv(rows["V_test_kN"].astype(float), axis=0), rows["programme"]


def _doubts(name: str, database: str) -> FloatArray:
    """The deviation of each test's logarithm that comes of the cells which its table marks as assumed."""
    if name == "xgboost":
        # Trees have steps and no slopes, so all of their scatter stays theirs.
        return np.zeros(len(databases.read_database(database)))
    # The recommended model stands in for the analyses, which it follows.
    model = _resistance("hybrid" if name == "fe" else name)
    return input_deviation(model, _tested(databases.read_database(database)))


def _code_factor(name: str, designs: Beams) -> float | None:
    """A code's own resistance factor. With partial factors, it is the designs' mean of design over mean level."""
    equation = EQUATIONS.get(name)
    if equation is None or equation.resistance_factor or not equation.has_design_level:
        return equation.resistance_factor if equation else None
    return (
        float(np.mean(equation(designs, Options("design")).V / equation(designs).V)) if len(designs) else None
    )


def _resistance(name: str) -> Resistance:
    if name == "fe":
        return lambda beams: (
            replace(Campaign.of_study(), workers=1, scheduler=None)
            .run(prepare(beams), what="")["V"]
            .to_numpy()
        )
    predict = get_model(name, TRAINED)
    return lambda beams: predict(beams).V


def _calibrated(
    name: str,
    database: str,
    tests: tuple[pd.DataFrame, pd.Series],
    designs: Beams,
    settings: params.Calibration,
    reliability: params.Reliability,
) -> dict[str, Any]:
    resistance = _resistance(name)
    every, programmes = tests
    compared, shared = sharing(every.notna())
    ratios, programmes = every[name].dropna().to_numpy(), programmes[every[name].notna()]
    suited = np.isfinite(resistance(designs)) & (
        EQUATIONS[name].applies(designs) if name in EQUATIONS else True
    )
    line = {
        "model": name if name in EQUATIONS or database == "uhpc" else f"{name} ({database})",
        "tests": len(ratios),
        "programmes": programmes.nunique(),
        "designs": int(suited.sum()),
        "code_factor": _code_factor(name, designs.take(np.flatnonzero(suited))),
    }
    if len(ratios) < FEWEST or programmes.nunique() < 2 or not suited.any():
        return line | {"note": "it needs tests from two programmes, and a design in its scope"}
    line["cov_tests"] = ModelFactor.fit(ratios).cov
    cleaned = ModelFactor.fit(without_doubt(ratios, _doubts(name, database)[every[name].notna()]))
    factor, states = ModelFactor.fit(ratios), []
    for design in (designs.take(np.array([row])) for row in np.flatnonzero(suited)):
        strength = (
            exact(resistance, design) if name in EQUATIONS else power_law(resistance, design, reliability)
        )
        states.append(LimitState(strength, factor, reliability))
    try:
        found = calibrate(
            states, settings.target, resampled(ratios, programmes, settings.bootstrap, settings.seed)
        )
        without = [replace(each, factor=cleaned) for each in states]
        line["factor_if_measured"] = (
            found if cleaned == factor else calibrate(without, settings.target, [cleaned])
        ).factor
        if name in compared and shared.sum() >= FEWEST:
            fair = ModelFactor.fit(every.loc[shared, name].to_numpy())
            again = (
                found
                if fair == factor
                else calibrate([replace(each, factor=fair) for each in states], settings.target, [fair])
            )
            line |= {"tests_shared": int(shared.sum()), "factor_shared": again.factor}
    except NoDesignPoint:
        return line | {"note": "FORM finds no design point for one of the designs"}
    indices = {"beta_mean": np.mean(found.betas), "beta_min": min(found.betas), "beta_max": max(found.betas)}
    return line | vars(factor) | {"factor": found.factor, "low": found.low, "high": found.high} | indices


def run(settings: params.Calibration, reliability: params.Reliability) -> None:
    names = MODELS if settings.models == "all" else settings.models
    if unknown := [name for name in names if name not in MODELS]:
        raise InputError(f"params.yaml, calibration.models: there is no model {unknown[0]!r}")
    listed = read_table(DESIGNS, BEAM)
    listed.refuse_problems()
    designs, kinds = Beams.from_values(listed.values), routing.databases(listed.values)
    families = kinds.map({name: kind.family.name for name, kind in KINDS.items()})
    pairs, tests = [*UNSEEN, *DATABASE_OF.items()], cache(_ratios)
    jobs = [
        (
            name,
            database,
            tests(database),
            designs.take(np.flatnonzero((kinds == database) | (families == database))),
            settings,
            reliability,
        )
        for name, database in pairs
        if name in names and (not KINDS[database].part_of or len(databases.read_database(database)))
    ]
    columns = (
        "mean",
        "cov",
        "factor",
        "low",
        "high",
        "beta_mean",
        "beta_min",
        "beta_max",
        "note",
        "tests_shared",
        "factor_shared",
        "cov_tests",
        "factor_if_measured",
    )
    lines = [
        line | {name: line.get(name, np.nan) for name in columns}
        for line in in_parallel(_calibrated, jobs, "Resistance factors")
    ]
    table = pd.DataFrame(lines)
    with outputs("reliability/calibration") as out:
        out.table("factors", table)
        out.figure("factors", reliability_figures.resistance_factors(table))
        out.metrics = {
            "target": settings.target,
            "factor": dict(zip(table["model"], table["factor"], strict=True)),
            "factor_shared": dict(zip(table["model"], table["factor_shared"], strict=True)),
        }
