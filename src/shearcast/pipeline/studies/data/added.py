"""Each table that the user added, scored apart and beside the whole database that it joined."""

from pathlib import Path

import pandas as pd

from shearcast.core.params import Ingest
from shearcast.databases.kinds import KINDS
from shearcast.databases.registry import DATABASES
from shearcast.equations.registry import EQUATIONS
from shearcast.learn.scoring.trial import Trial
from shearcast.members.beams import Beams
from shearcast.pipeline.studies.data.databases import TEXT, read_database
from shearcast.pipeline.studies.outputs import REPORTS, outputs
from shearcast.report import figures, style

UNSEEN = {
    **{
        name: (f"hybrid/tables/{name}.csv", f"{kind.learners}/tables/predictions.csv")
        for name, kind in KINDS.items()
    },
    "tension": ("tension/tables/predictions.csv", "hybrid/tension/tables/predictions.csv"),
}
"""The tables in which each database's learners predict programmes that they were not trained on."""
SCORES = ["model", "n", "mean", "cov", "r2"]
PICTURED = 3


def _keys(rows: pd.DataFrame, quantity: str) -> pd.MultiIndex:
    """Names can repeat, and so can results; the order among such rows is the same in every table."""
    keys = rows[["source", "id", "programme", quantity]].astype(str).fillna("")
    return pd.MultiIndex.from_frame(keys.assign(count=keys.groupby(list(keys)).cumcount()))


def _unseen(path: Path, rows: pd.DataFrame, quantity: str) -> pd.DataFrame:
    found = pd.read_csv(path, dtype=dict.fromkeys(TEXT, str), keep_default_na=False, na_values=[""])
    found[quantity] = found[quantity].astype(float)
    ending = "_unseen_" + quantity.replace("_test", "")
    predicted = found.set_axis(_keys(found, quantity)).filter(regex=f"{ending}$")
    predicted = predicted.rename(columns=lambda name: name.removesuffix(ending))
    return predicted.reindex(_keys(rows, quantity)).set_axis(rows.index)


def _trial(database: str, rows: pd.DataFrame) -> Trial:
    quantity = "ft_MPa" if database == "tension" else "V_test_kN"
    rows = rows.astype({quantity: float})
    parts = [
        _unseen(REPORTS / path, rows, quantity) for path in UNSEEN[database] if (REPORTS / path).exists()
    ]
    if database != "tension":
        beams = Beams.from_values(rows)
        parts.append(
            pd.DataFrame({name: each.where_it_applies(beams) / 1000 for name, each in EQUATIONS.items()})
        )
    predicted = pd.concat(parts, axis=1)
    predicted = predicted.loc[:, ~predicted.columns.duplicated()]
    return Trial(quantity, rows.assign(flags=""), predicted).of(rows[quantity].notna())


def run(settings: Ingest) -> None:
    with outputs("added", parts=("tables", "figures")) as out:
        out.metrics["tables"], lines = [], []
        for database in UNSEEN:
            about, rows = DATABASES[database], read_database(database)
            if not rows["source"].isin(list(settings.tables)).any():
                continue
            pooled = _trial(database, rows)
            pooled_scores = pooled.scores()[SCORES]
            for name in settings.tables:
                own = pooled.of(pooled.tests["source"] == name)
                if own.predicted.empty:
                    continue
                scores = own.scores()[[*SCORES, "rank"]].merge(
                    pooled_scores, on="model", suffixes=("", "_pooled")
                )
                lines.append(scores.assign(table=name, database=database))
                tested, kinds = own.tests[own.quantity].to_numpy(), style.kinds(own.tests)
                panels = {
                    model: figures.Pairs(
                        tested, own.predicted[model].to_numpy(), kinds, figures.QUANTITIES[own.quantity][1]
                    )
                    for model in scores["model"][:PICTURED]
                }
                out.figure(f"{name}_{database}", figures.parity(panels))
                out.metrics["tables"].append(
                    {
                        "table": name,
                        "database": database,
                        "title": about.title,
                        "tests": len(own.tests),
                        "pooled": len(pooled.tests),
                        "figure": f"added/figures/{name}_{database}.png",
                    }
                )
        if lines:
            out.table("scores", pd.concat(lines))
