"""Do eCPCI and FHWA get less safe for large girders? The 200 simulated girders against three references."""

import numpy as np
import pandas as pd
from scipy import stats

from shearcast.equations.registry import GIRDERS
from shearcast.fe.inputs import prepare
from shearcast.learn.scoring.metrics import scores
from shearcast.members.gaps.tension import as_ross_estimates
from shearcast.models.registry import get_model
from shearcast.pipeline.studies.outputs import MODELS, SIMULATED_GIRDERS, outputs
from shearcast.report import figures, style
from shearcast.simulate.campaign import Campaign
from shearcast.tables.beams import read_beams

REFERENCES = ("xgboost", "fe", "hybrid")
SCALE = 2.0


def scaled(table: pd.DataFrame, factor: float) -> pd.DataFrame:
    """The same girders at another size, with the same fibres and stresses."""
    powers = {name: 2 if name.endswith("mm2") else 1 for name in table if name.endswith(("_mm", "_mm2"))}
    return table.assign(
        **{
            name: table[name] * factor**power
            for name, power in powers.items()
            if name[:3] not in ("lf_", "df_")
        }
    )


def _capacities(table: pd.DataFrame, campaign: Campaign) -> pd.DataFrame:
    beams = as_ross_estimates(read_beams(table))
    analysed = campaign.run(prepare(beams), what="Simulated girders")
    names = ("xgboost", "hybrid", *(equation.name for equation in GIRDERS))
    found = {name: get_model(name, MODELS)(beams).V for name in names} | {"fe": analysed["V"]}
    return (pd.DataFrame(found) / 1000).assign(fe_mode=analysed["mode"])


def run() -> None:
    campaign = Campaign.of_study()
    table = pd.read_csv(SIMULATED_GIRDERS)
    own, large = (_capacities(each, campaign) for each in (table, scaled(table, SCALE)))
    with outputs("hybrid/girders") as out:
        out.metrics = {
            "scale": SCALE,
            "shear_failures": int((own["fe_mode"] == "shear").sum()),
            "equations": {},
        }
        for equation in GIRDERS:
            found = out.metrics["equations"][equation.name] = {}
            for name in REFERENCES:
                ratio, larger = (each[name] / each[equation.name] for each in (own, large))
                known = ratio.notna()
                slope = stats.linregress(np.log2(table["h_mm"][known]), np.log(ratio[known]))
                found[name] = scores(own[name].to_numpy(), own[equation.name].to_numpy()) | {
                    "height_trend": np.expm1(slope.slope),
                    "height_trend_error": slope.stderr,
                    "scaled_mean": larger.mean(),
                    "scaled_change": (larger / ratio).median() - 1,
                    "scaled_unsafe_share": (larger.dropna() < 1).mean(),
                }
        both, heights = (
            pd.concat([own, large], ignore_index=True),
            np.outer([1, SCALE], table["h_mm"]).ravel(),
        )
        named = both.rename(columns=lambda name: name if name == "fe_mode" else f"V_{name}_kN")
        out.table("girders", named.assign(id=[*table["id"]] * 2, h_mm=heights, note="simulated"))
        ratios = {
            each.title: {name: (both[name] / both[each.name]).to_numpy() for name in REFERENCES}
            for each in GIRDERS
        }
        out.figure("size", figures.ratio_grid(ratios, heights, "Height (mm)", style.SIMULATED))
