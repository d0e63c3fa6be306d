"""Each table that the user added, scored apart and beside the whole database that it joined."""

import pandas as pd

from shearcast.core.params import Ingest
from shearcast.databases.kinds import KINDS
from shearcast.databases.registry import DATABASES
from shearcast.equations.registry import shear_by_each
from shearcast.learn.scoring.trial import Trial
from shearcast.members.beams import Beams
from shearcast.pipeline.studies.data.databases import read_database
from shearcast.pipeline.studies.outputs import REPORTS, outputs
from shearcast.pipeline.studies.predictions import predictions_for
from shearcast.report import figures, style
from shearcast.tables.mixes import is_dynamic

UNSEEN = {
    **{name: (("hybrid", name), (kind.learners, "predictions")) for name, kind in KINDS.items()},
    "tension": (("tension", "predictions"), ("hybrid/tension", "predictions")),
}
"""The tables in which each database's learners predict programmes that they were not trained on."""
SCORES = ["model", "n", "mean", "cov", "r2"]
PICTURED = 3


def _unseen(tests: pd.DataFrame, folder: str, table: str, quantity: str) -> pd.DataFrame:
    ending = "_unseen_" + quantity.replace("_test", "")
    predicted = predictions_for(tests, folder, table).filter(regex=f"{ending}$")
    return predicted.rename(columns=lambda name: name.removesuffix(ending))


def _trial(database: str, rows: pd.DataFrame) -> Trial:
    quantity = "ft_MPa" if database == "tension" else "V_test_kN"
    rows = rows.astype({quantity: float})
    learned = rows[~is_dynamic(rows)] if database == "tension" else rows
    parts = [
        _unseen(learned, folder, table, quantity).reindex(rows.index)
        for folder, table in UNSEEN[database]
        if (REPORTS / folder / "tables" / f"{table}.csv").exists()
    ]
    if database != "tension":
        parts.append(pd.DataFrame(shear_by_each(Beams.from_values(rows))) / 1000)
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
