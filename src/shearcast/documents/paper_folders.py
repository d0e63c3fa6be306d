"""The folders of `evaluate`, `fit`, `sweep` and `explain`: figures, tables and citations for a paper."""

from collections.abc import Mapping, Sequence
from pathlib import Path

import pandas as pd

from shearcast.documents import evaluation_page, journal
from shearcast.learn.own.variables import USUAL, variables
from shearcast.learn.scoring.trial import Trial
from shearcast.members.beams import Beams
from shearcast.members.units import KIP, Units
from shearcast.models import registry
from shearcast.models.protocol import Model
from shearcast.report import figures, paper_figures, shap_figures, style
from shearcast.report.fonts import literal, short_literal
from shearcast.research.explanations import explained
from shearcast.research.fits import Fit
from shearcast.research.sweeps import Sweep
from shearcast.results.rounding import rounded
from shearcast.tables.files.writer import write_table

RANKED = ["model", "on", "rank", "n_shared", "mean_shared", "cov_shared"]
SCORES = ["model", "on", "n", "mean", "cov", "r2", "unsafe_pct", "coverage"]


def _sources(names: Sequence[str], known: Sequence[Model] = ()) -> dict[str, str]:
    stated = {model.name: model.source for model in known}
    built_in = {name: equation.source for name, equation in registry.EQUATIONS.items()} | {
        name: description[0] for name, description in registry.LEARNED.items()
    }
    built_in["tension"] = built_in["tension_composite"]
    return {name: stated.get(name) or built_in.get(name, "your own") for name in names}


def _trial(folder: Path, trial: Trial, scores: pd.DataFrame, inputs: pd.DataFrame, suffix: str = "") -> None:
    """Parity for every model, and trends for those that lead."""
    tests, kinds, order = trial.tests, style.kinds(trial.tests), list(dict.fromkeys(scores["model"]))
    named = tests[["id", "programme", "assumed", "flags"]]
    quantity = literal(figures.quantity_words(trial.quantity)[1])
    leading = sorted(order, key=lambda name: name in registry.MODELS[1:])[: evaluation_page.LEADING]
    for name in order:
        pairs = figures.Pairs(
            tests[trial.quantity].to_numpy(), trial.predicted[name].to_numpy(), kinds, quantity
        )
        picture = paper_figures.one_column(figures.parity({literal(name): pairs}))
        journal.save_figure(
            folder,
            f"parity_{name}{suffix}",
            picture,
            named.assign(test=pairs.reference, predicted=pairs.predicted),
        )
        if name in leading and inputs.shape[1]:
            ratios = pd.DataFrame(dict.fromkeys(inputs, trial.ratios[name]))
            picture = paper_figures.against_inputs(ratios, inputs, kinds, f"Test / {name}", 1)
            journal.save_figure(
                folder, f"trends_{name}{suffix}", picture, named.join(inputs).assign(ratio=trial.ratios[name])
            )
    by_programme = trial.by_programme().stack().reset_index(names=["programme", "model"])
    odd = named.join(trial.ratios[leading]).loc[trial.outliers(leading[0])].drop(columns=["assumed", "flags"])
    tables = {
        "ranking": (
            scores.dropna(subset="n_shared").filter(RANKED),
            "Test over prediction, on the tests that all of these models predict.",
        ),
        "scores": (
            scores.filter(SCORES),
            "Test over prediction, on all the tests that each model predicts.",
        ),
        "demerits": (
            trial.demerits()
            .set_axis(["<0.5", "<0.65", "<0.85", "<1.3", "<2", "2 and up", "points"], axis=1)
            .reset_index(names="model"),
            "Percent of the ratios in each of Collins's classes, and the demerit points.",
        ),
        "programmes": (
            by_programme[by_programme["model"].isin(leading)],
            "Test over prediction, by programme.",
        ),
        "outliers": (odd, "Test over prediction for the outliers."),
    }
    for name, (table, caption) in tables.items():
        journal.save_table(folder, name + suffix, table, caption)


def _varying(inputs: pd.DataFrame) -> pd.DataFrame:
    return inputs.loc[:, inputs.round(9).nunique() > 1]


def write_trials(
    folder: Path, trials: Sequence[Trial], data: Mapping[str, str], known: Sequence[Model] = ()
) -> None:
    for trial in trials:
        _trial(
            folder,
            trial,
            trial.scores(),
            _varying(evaluation_page.inputs_of(trial.tests)),
            f"_{trial.quantity}" * (len(trials) > 1),
        )
    journal.save_citations(folder, _sources(list(trials[0].predicted), known), data)


def fit_page(fit: Fit) -> str:
    return evaluation_page.render_evaluation(
        ", ".join(fit.credits), [fit.trial], fit.findings, (fit.model.title, fit.coefficients, fit.trends)
    )


def write_fit(fit: Fit, folder: Path) -> None:
    """The model too, unless it is a Python function."""
    if fit.is_storable:
        fit.model.save(folder)
    inputs = _varying(variables(fit.beams)[list(USUAL)]).set_axis(fit.trial.tests.index)
    _trial(folder, fit.trial, fit.scores, inputs)
    journal.save_table(
        folder, "coefficients", fit.coefficients, "The fitted coefficients, with their 90% intervals."
    )
    journal.save_table(
        folder,
        "trends",
        fit.trends,
        "The ratio's change over one standard deviation of each input, with its 90% interval.",
    )
    if factor := fit.resistance_factor:
        journal.save_table(
            folder,
            "resistance_factor",
            pd.DataFrame([factor], columns=["factor", "low", "high"]),
            "The resistance factor, with its 90% interval.",
        )
    journal.save_citations(folder, _sources(list(fit.trial.predicted), [fit.model]), fit.credits)
    evaluation_page.write_page(folder, fit_page(fit), [fit.trial])


def write_sweep(sweep: Sweep, folder: Path, units: Units = "si") -> None:
    from shearcast.databases.registry import SOURCES

    unit, size = ("kip", KIP) if units == "us" else ("kN", 1.0)
    results, tests = rounded(sweep.results(units)), sweep.nearby()
    tests["V"] /= size
    folder.mkdir(parents=True, exist_ok=True)
    write_table(results, folder / "sweep.csv")
    for model in sweep.models:
        curve = sweep.curve(model)
        curve[["V", "low", "high"]] /= size
        data = curve.rename(columns={name: f"{name}_{unit}" for name in ("V", "low", "high")})
        journal.save_figure(
            folder,
            f"sweep_{model.name}",
            paper_figures.sweep(model.name, curve, sweep.varied, tests, unit),
            data,
        )
    shown = results[[*sweep.varied, *(f"V_{model.name}_{unit}" for model in sweep.models)]]
    journal.save_table(
        folder,
        "sweep",
        shown.rename(columns=lambda name: name.removeprefix("V_").removesuffix(f"_{unit}")),
        f"Shear strength in {unit}.",
    )
    write_table(
        tests[["id", "programme", "source", "assumed"]].assign(
            **{sweep.varied[0]: tests["x"], f"V_scaled_{unit}": tests["V"]}
        ),
        folder / "figures" / "nearby_tests.csv",
    )
    credits = {source.name: source.credit for source in SOURCES if source.name in set(tests["source"])}
    journal.save_citations(folder, _sources([model.name for model in sweep.models], sweep.models), credits)


def write_explanation(model: Model, beams: Beams, rows: pd.DataFrame, folder: Path) -> pd.DataFrame:
    """Gives each explained row with its SHAP values."""
    attribution = explained(model, beams)
    drawn = attribution.inputs.map(lambda cell: short_literal(cell) if isinstance(cell, str) else cell)
    named = rows.iloc[attribution.inputs.index].set_axis(attribution.inputs.index)
    table = (
        named[["id"]]
        .join(attribution.inputs)
        .assign(model=model.name, base_MPa=attribution.base)
        .join(attribution.values.add_prefix("shap_"))
    )
    kinds = (
        style.kinds(named.fillna({"id": "", "programme": ""}))
        if named["V_test_kN"].notna().all()
        else style.tagged(style.BEAM, named["id"])
    )
    journal.save_figure(
        folder,
        f"shap_importance_{model.name}",
        shap_figures.importance(attribution.values, "SHAP value (MPa)"),
        table,
    )
    journal.save_figure(
        folder,
        f"shap_dependence_{model.name}",
        paper_figures.against_inputs(attribution.values, drawn, kinds, "SHAP value (MPa)", 0),
        table,
    )
    return table
