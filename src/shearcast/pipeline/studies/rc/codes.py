"""ACI 318 and AASHTO beside the served model and the paper's pick on the slender RC beams."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from shearcast.core.errors import InputError
from shearcast.core.files import read_json
from shearcast.core.params import RcCodes
from shearcast.equations.design_codes import checked_arm, nominal_moment
from shearcast.equations.equation import Options
from shearcast.equations.registry import CODES, RC_CODES
from shearcast.learn.dataset import Dataset
from shearcast.learn.scoring.metrics import scores
from shearcast.members.beams import Beams
from shearcast.pipeline.studies import records
from shearcast.pipeline.studies.data import databases
from shearcast.pipeline.studies.outputs import REPORTS, Outputs, outputs
from shearcast.pipeline.studies.predictions import predictions_for, suite_model
from shearcast.report import correlations, figures, style


def _screening(out: Outputs, data: Dataset, training: pd.Series) -> None:
    candidates = pd.concat([data.X, data.rows[["ag_mm", "fy_MPa"]]], axis=1)[training]
    known, V = candidates.loc[:, candidates.nunique() > 1], data.targets["V_test_kN"][training]
    out.metrics["pearson"] = known.corrwith(V).reindex(candidates.columns).to_dict()
    out.figure("pearson", correlations.screening(known, V, style.kinds(data.rows[training])))


def _interaction(out: Outputs, data: Dataset, settings: RcCodes) -> Figure:
    """One section's failure shear against its moment, traced by lengthening its shear span."""
    if settings.specimen is None:
        beam = data.rows.loc[[data.targets["V_test_kN"].sort_values(kind="stable").index[len(data) // 2]]]
    else:
        beam = data.rows[data.rows["id"] == settings.specimen].head(1)
    if beam.empty:
        raise InputError(
            f"params.yaml, rc_codes.specimen: no slender RC beam has the id {settings.specimen!r}"
        )
    out.metrics["interaction"] = {
        "specimen": beam["id"].item(),
        "assumed_fy": settings.fy_MPa if beam["fy_MPa"].isna().item() else 0,
    }
    beam = beam.fillna({"fy_MPa": settings.fy_MPa})
    spans = beam["d_mm"].item() * np.geomspace(1.8, 2000, 300)
    family, tested = (
        Beams.from_values(beam.iloc[np.zeros(len(spans), dtype=int)].assign(a_mm=spans)),
        Beams.from_values(beam),
    )
    lines, Mn = {}, nominal_moment(tested).item() / 1e6
    for equation in (CODES["aashto_general"], CODES["aashto_tables"]):
        V = equation(family).V / 1000
        M = V * checked_arm(equation.name, family) / 1000
        lines[equation.title] = (np.append(0, M[Mn >= M]), np.append(V[0], V[Mn >= M]))
    V_test = tested.V_test.item() / 1000
    M_test = V_test * checked_arm("aashto_general", tested).item() / 1000
    lines["loading line of the test"] = (np.array([0, M_test]), np.array([0, V_test]))
    lines["nominal moment, ACI 318"] = (np.array([Mn, Mn]), np.array([0, V_test]))
    return figures.curves(
        lines, "Moment at the critical section (kN m)", "Shear (kN)", point=(M_test, V_test)
    )


def run(settings: RcCodes) -> None:
    data, paper = databases.dataset("rc"), read_json(REPORTS / "rc/learners/metrics.json")
    fitted, picked = predictions_for(data.rows, "rc/learners"), paper["picked"]
    beams, kind = Beams.from_values(data.rows), style.kinds(data.rows)
    with outputs("rc/codes") as out:
        _screening(out, data, fitted["part"] == "train")
        limited = {code.name: code(beams).V / 1000 for code in RC_CODES}
        free = {code.name: code(beams, Options(code_limits=False)).V / 1000 for code in RC_CODES}
        shown = limited | suite_model("rc", data.rows) | {picked: fitted[f"{picked}_unseen_V_kN"].to_numpy()}
        ratios = {name: data.y / V for name, V in shown.items()}
        pictures = [
            out.figure(
                "parity", figures.parity({name: figures.Pairs(data.y, V, kind) for name, V in shown.items()})
            ),
            out.figure(
                "trends",
                figures.trends(
                    ratios, data.X[["d_mm", "a_d", "rho_w_pct", "fc_MPa"]].join(data.targets), kind
                ),
            ),
            out.figure("interaction", _interaction(out, data, settings)),
        ]
        out.metrics["with_fy"] = np.isfinite(beams.fy).sum()
        out.metrics["codes"] = {
            name: {"all": scores(data.y, limited[name]), "no_limits": scores(data.y, free[name])}
            for name in limited
        }
        out.runs = [
            records.equation_run("rc", name, found, data, pictures)
            for name, found in out.metrics["codes"].items()
        ]
        columns = {f"V_{name}_kN": V for name, V in limited.items()} | {
            f"V_{name}_no_limits_kN": V for name, V in free.items()
        }
        out.table("predictions", data.rows[records.TEST_COLUMNS].assign(**columns))
