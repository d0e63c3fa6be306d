"""The page of `shearcast evaluate`: one HTML file that holds its own figures."""

import base64
import json
from collections.abc import Sequence
from io import BytesIO
from pathlib import Path
from typing import Any

import pandas as pd
from matplotlib.figure import Figure

from shearcast.documents.templating import templates
from shearcast.equations.registry import EQUATIONS
from shearcast.learn.scoring.trial import DEMERITS, Trial
from shearcast.report import figures, style
from shearcast.report.fonts import literal, set_fonts
from shearcast.tables.files.writer import write_table
from shearcast.tables.mixes import FIBRE_AMOUNTS

PAGE, TESTS = "index.html", "tests.csv"
LEADING = 4
"""The models that the trends, programmes and outliers are shown for."""
MOST_POINTS, MOST_LINES = 3000, 500
"""Beyond these a figure shows evenly spaced tests and a table its first lines; the page then says so."""


def points_of(figure: Figure) -> str:
    """For the page's pointer."""
    return json.dumps(style.named_points(figure), separators=(",", ":"))


def _picture(figure: Figure) -> dict[str, str]:
    stream = BytesIO()
    set_fonts(figure)
    figure.savefig(stream, format="png")
    source = "data:image/png;base64," + base64.b64encode(stream.getvalue()).decode()
    return {"source": source, "points": points_of(figure)}


def inputs_of(tests: pd.DataFrame) -> pd.DataFrame:
    if "d_mm" not in tests:
        return tests[["w_c"]].assign(Vf_pct=tests[list(FIBRE_AMOUNTS)].sum(axis=1))
    inputs = tests[["d_mm", "fc_MPa"]].assign(Vf_pct=tests[["Vf_pct", "Vf_2_pct"]].sum(axis=1))
    inputs.insert(0, "a_d", tests["a_mm"] / tests["d_mm"])
    return inputs if inputs["Vf_pct"].any() else inputs.drop(columns="Vf_pct")


def _figures(trial: Trial, order: list[str], leading: list[str]) -> dict[str, Any]:
    step = -(-len(trial.tests) // MOST_POINTS)
    tests, predicted = trial.tests.iloc[::step], trial.predicted.iloc[::step]
    kinds, measured = style.kinds(tests), tests[trial.quantity].to_numpy()
    kinds = kinds.mask(tests["flags"] != "", style.tagged(style.FLAGGED, tests["id"] + ": " + tests["flags"]))
    axis = literal(figures.quantity_words(trial.quantity)[1])
    pairs = {
        literal(name): figures.Pairs(measured, predicted[name].to_numpy(), kinds, axis) for name in order
    }
    ratios = {literal(name): measured / predicted[name].to_numpy() for name in leading}
    trends = figures.trends(ratios, inputs_of(tests), kinds)
    return {"parity": _picture(figures.parity(pairs)), "trends": _picture(trends), "step": step}


def _part(trial: Trial) -> dict[str, Any]:
    scores = trial.scores()
    order = scores["model"].tolist()
    leading = sorted(order, key=lambda name: name in (*EQUATIONS, "xgboost", "xgboost_monotone"))[:LEADING]
    named = trial.tests[["id", "programme", "flags", trial.quantity]].join(trial.ratios[leading])
    named = named.rename(columns={trial.quantity: "test"}).assign(row=named.index)
    odd = dict.fromkeys(row for name in (leading[0], order[0]) for row in trial.outliers(name))
    return _figures(trial, order, leading) | {
        "title": figures.quantity_words(trial.quantity)[0],
        "measure": figures.quantity_words(trial.quantity)[1],
        "count": len(trial.tests),
        "has_fibres": "Vf_pct" in inputs_of(trial.tests),
        "scores": scores.astype({"n_shared": float, "rank": float}).to_dict("records"),
        "leading": leading,
        "judges": list(dict.fromkeys((leading[0], order[0]))),
        "demerits": trial.demerits().loc[order].to_dict("index"),
        "programmes": list(trial.by_programme().to_dict("index").items()),
        "outliers": named.loc[list(odd)].to_dict("records"),
        "flagged": named[named["flags"] != ""].to_dict("records"),
    }


def _tests(trial: Trial) -> pd.DataFrame:
    tests = trial.tests[["id", "programme", "flags"]].assign(
        quantity=trial.quantity, test=trial.tests[trial.quantity]
    )
    return tests.join(trial.predicted).reset_index(names="row")


def render_evaluation(
    name: str,
    trials: Sequence[Trial],
    remarks: Sequence[str],
    fit: tuple[str, pd.DataFrame, pd.DataFrame] | None = None,
) -> str:
    """`fit` is a fitted model's title, coefficients and trends."""
    page = templates().get_template("evaluation.html")
    return page.render(
        name=name, parts=list(map(_part, trials)), remarks=remarks, classes=DEMERITS, most=MOST_LINES, fit=fit
    )


def write_evaluation(folder: Path, name: str, trials: Sequence[Trial], remarks: Sequence[str]) -> None:
    write_page(folder, render_evaluation(name, trials, remarks), trials)


def write_page(folder: Path, page: str, trials: Sequence[Trial]) -> None:
    """The page, and beside it each test with its flags and predictions."""
    folder.mkdir(parents=True, exist_ok=True)
    write_table(pd.concat(map(_tests, trials)), folder / TESTS)
    (folder / PAGE).write_text(page, encoding="utf-8")
