"""eCPCI and FHWA against the tests and the simulated girders: Tables 2 and 3 of Ross et al. (2024)."""

from collections.abc import Iterator

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from shearcast.core.arrays import FloatArray
from shearcast.core.notes import Kind, as_text, of_kind
from shearcast.equations import design_codes
from shearcast.equations.equation import DEFAULTS, Capacity
from shearcast.equations.registry import EQUATIONS
from shearcast.equations.scope import beyond_ross_tests, not_fibre_uhpc
from shearcast.learn.scoring.metrics import scores
from shearcast.members.beams import Beams
from shearcast.members.gaps.tension import as_ross_converts, as_ross_estimates, has_tensile_test
from shearcast.pipeline.studies import records
from shearcast.pipeline.studies.data import databases
from shearcast.pipeline.studies.outputs import SIMULATED_GIRDERS, Outputs, outputs
from shearcast.report import figures, style
from shearcast.tables.beams import read_beams

PLOTTED = {"ecpci": "eCPCI", "fhwa": "FHWA"}


def _capacities(beams: Beams) -> dict[str, Capacity]:
    """The paper does not say which gamma_u it used, so its form of FHWA is also given at the upper bound, 0.85."""
    beams = as_ross_estimates(as_ross_converts(beams))
    reduced = design_codes.capacity("fhwa", beyond_ross_tests, beams, DEFAULTS, "as_in_the_paper")
    return {name: EQUATIONS[name](beams) for name in PLOTTED} | {
        "fhwa_085": reduced.refusing(not_fibre_uhpc(beams))
    }


def _refusals(kind: str, results: dict[str, Capacity]) -> Iterator[tuple[str, str, int, str]]:
    for name, title in PLOTTED.items():
        for note, rows in of_kind(results[name].notes, Kind.REFUSAL).items():
            yield title, kind, int(rows.sum()), note.detail


def _record(
    out: Outputs, name: str, table: pd.DataFrame, beams: Beams, reference: FloatArray, kind: ArrayLike
) -> tuple[dict[str, Capacity], list[str]]:
    """Write one set of beams' table and figures; `reference` is in kN."""
    results, against = _capacities(beams), "XGBoost" if name == "simulated" else "Test"
    for model, result in results.items():
        table = table.assign(
            **{f"V_{model}_kN": result.V / 1000, f"notes_{model}": as_text(result.notes, len(beams))}
        )
    out.table(name, table)
    inputs = pd.DataFrame(
        {"fc_MPa": beams.fc, "bw_mm": beams.bw, "Pe_kN": beams.Aps * beams.fpe / 1000, "h_mm": beams.h}
    )
    predicted = {title: results[model].V / 1000 for model, title in PLOTTED.items()}
    pairs = {title: figures.Pairs(reference, V, kind) for title, V in predicted.items()}
    ratios = {title: reference / V for title, V in predicted.items()}
    out.metrics[f"{name}_slopes"] = {
        model: {column: figures.trend_slope(x, ratios[title])[0] for column, x in inputs.items()}
        for model, title in PLOTTED.items()
    }
    ecpci, fhwa_V = predicted.values()
    out.metrics[f"{name}_fhwa_over_ecpci"] = scores(fhwa_V, ecpci)
    out.metrics[f"{name}_shared"] = {
        model: scores(reference, np.where(np.isnan(ecpci * fhwa_V), np.nan, result.V / 1000))
        for model, result in results.items()
    }
    return results, [
        out.figure(f"{name}_models", figures.against(predicted, kind)),
        out.figure(f"{name}_parity", figures.parity(pairs, reference=against)),
        out.figure(f"{name}_trends", figures.trends(ratios, inputs, kind, against)),
    ]


def run() -> None:
    data, simulated = databases.dataset("uhpc"), pd.read_csv(SIMULATED_GIRDERS)
    tests, girders = Beams.from_values(data.rows), read_beams(simulated)
    xgboost, in_range = simulated["V_xgboost_kN"].to_numpy(), simulated["in_range"].to_numpy()
    with outputs("prestressed") as out:
        named = data.rows[records.TEST_COLUMNS]
        on_tests, pictures = _record(out, "tests", named, tests, data.y, style.kinds(data.rows))
        named = simulated[["id", "programme", "in_range", "V_xgboost_kN"]]
        on_girders, more = _record(
            out, "simulated", named, girders, xgboost, style.tagged(style.SIMULATED, named["id"])
        )
        refusals = [*_refusals("tested", on_tests), *_refusals("simulated", on_girders)]
        out.table("no_value", pd.DataFrame(refusals, columns=["model", "beams", "count", "reason"]))
        for name in on_tests:
            V, simulated_V = on_tests[name].V / 1000, on_girders[name].V / 1000
            prestressed, measured = tests.Aps > 0, has_tensile_test(tests)
            out.metrics[name] = {
                "all": scores(data.y, V),
                "prestressed": scores(data.y[prestressed], V[prestressed]),
                "measured": scores(data.y[measured], V[measured]),
                "simulated": scores(xgboost, simulated_V),
                "simulated_in_range": scores(xgboost[in_range], simulated_V[in_range]),
            }
            out.runs.append(
                records.equation_run("prestressed", name, out.metrics[name], data, pictures + more)
            )
        out.metrics |= {
            "prestressed_tests": np.count_nonzero(tests.Aps),
            "simulated_beams": len(girders),
            "simulated_in_range": in_range.sum(),
        }
