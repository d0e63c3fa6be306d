"""Every run's scores on the beams that the report ranks by, so that MLflow and the report agree."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from shearcast.core.arrays import FloatArray
from shearcast.core.runs import Run
from shearcast.databases.kinds import KINDS
from shearcast.equations.registry import EQUATIONS
from shearcast.learn.scoring.metrics import scores
from shearcast.members.beams import Beams
from shearcast.pipeline.studies.data.databases import read_database

UNSEEN = "_unseen_V_kN"


def _predictions(reports: Path, kind: str, table: pd.DataFrame) -> dict[str, FloatArray]:
    """In kN, by the name of each run. A fitted model's are for unseen programmes."""
    beams = Beams.from_values(read_database(kind))
    found = {name: each.where_it_applies(beams) / 1000 for name, each in EQUATIONS.items()}
    for path in sorted(reports.rglob("*predictions.csv")):
        if (
            (other := pd.read_csv(path).rename(columns={"V_fe_left_out_kN": f"fe{UNSEEN}"}))
            .get("id", pd.Series())
            .equals(table["id"])
        ):
            found |= {
                name.removesuffix(UNSEEN): other[name].to_numpy(dtype=float)
                for name in other
                if name.endswith(UNSEEN)
            }
    return found | {f"hybrid_{kind}": table[f"hybrid{UNSEEN}"].to_numpy()}


def with_shared_scores(runs: list[Run], reports: Path) -> list[Run]:
    """A model gets `shared_` scores if it has a value for each shared beam. An equation is scored where it applies."""
    added: dict[tuple[str, str], dict[str, float]] = {}
    for kind in KINDS:
        path = reports / "hybrid" / "tables" / f"{kind}.csv"
        if not path.exists() or "shared" not in (table := pd.read_csv(path)):
            continue
        shared, tested = table["shared"].to_numpy(dtype=bool), table["V_test_kN"].to_numpy(dtype=float)
        for name, V in _predictions(reports, kind, table).items():
            parts = {"unseen": scores(tested, V)} if name in EQUATIONS else {}
            parts |= {"shared": scores(tested[shared], V[shared])} if np.isfinite(V[shared]).all() else {}
            added[kind, name] = {
                f"{part}_{score}": float(value)
                for part, each in parts.items()
                for score, value in each.items()
                if np.isfinite(value)
            }
    return [
        replace(run, metrics=run.metrics | added.get((run.dataset, run.name), {}))
        if "unseen_cov" in run.metrics and run.experiment != "nonprestressed"
        else run
        for run in runs
    ]
