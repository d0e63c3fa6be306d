"""Each model's source, scope and measured accuracy."""

from pathlib import Path

import pandas as pd

from shearcast.equations.registry import EQUATIONS, RC_CODES
from shearcast.learn import store
from shearcast.learn.metrics import Scores, scores
from shearcast.tables.beams import Beams
from shearcast.tables.databases.assemble import assemble
from shearcast.tables.databases.registry import SOURCES

LEARNED = {
    "xgboost": ("after Ross et al. 2024", "UHPC beams within the ranges on its card", 0),
    "tension": (
        "after Diab and Ferche 2024",
        "quasi-static tension of UHPC mixes within the ranges on its card",
        1,
    ),
}
"""Source, scope and the output whose accuracy is shown."""


def _accuracy(found: Scores, what: str) -> str:
    return f"test/predicted {found['mean']:.2f}, COV {found['cov']:.2f} on {found['n']:.0f} {what}"


def catalogue(models: Path | None = None) -> pd.DataFrame:
    """Equations are scored on the built-in tests here and now; learners' scores come from their cards."""
    tests = {
        name: Beams.from_values(
            assemble(name, [s for s in SOURCES if s.database == name and not s.download]).rows
        )
        for name in ("uhpc", "rc")
    }
    lines = []
    for equation in EQUATIONS.values():
        name = "rc" if equation in RC_CODES else "uhpc"
        beams = tests[name]
        rows = equation.applies(beams)
        found = scores(beams.V_test[rows], equation(beams).V[rows])
        accuracy = _accuracy(found, f"built-in {name.upper()} beams of its kind")
        lines.append((equation.name, equation.source, equation.scope, accuracy))
    for name, (source, scope, output) in LEARNED.items():
        accuracy = "not trained here; run `dvc repro`"
        if folder := store.find(name, models):
            unseen = store.read_card(folder)["outputs"][output]["scores"]["unseen"]
            accuracy = _accuracy(unseen, "tests of unseen programmes")
        lines.append((name, source, scope, accuracy))
    return pd.DataFrame(lines, columns=["model", "source", "scope", "accuracy"])
