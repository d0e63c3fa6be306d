"""The reliability study's small rectangular beams with stirrups."""

import pandas as pd

from shearcast.core.params import SmallBeam, Uncertainty, UncertaintyRanges
from shearcast.members.beams import Beams
from shearcast.simulate.designs import spread, unit_sample
from shearcast.tables.beam_schema import BEAM

MODULUS = 47_000.0


def _sample(settings: Uncertainty, ranges: UncertaintyRanges, count: int, seed: int) -> pd.DataFrame:
    spans = dict(ranges)
    return pd.DataFrame(spread(spans, unit_sample(settings.sampling, count, len(spans), seed)))


def sample_parameters(settings: Uncertainty) -> pd.DataFrame:
    """The study's `count` beams and `more` shear-critical ones, marked by the ranges that each lies in."""
    parts = [_sample(settings, settings.ranges, settings.count, settings.seed).assign(sample="paper")]
    if settings.more:
        parts.append(
            _sample(settings, settings.shear_critical, settings.more, settings.seed + 1).assign(sample="more")
        )
    table = pd.concat(parts, ignore_index=True)
    for title, ranges in (("in_filter", settings.filter), ("in_shear_critical", settings.shear_critical)):
        table[title] = pd.concat([table[name].between(*span) for name, span in ranges], axis=1).all(axis=1)
    return table


def small_beams(beam: SmallBeam, x: pd.DataFrame) -> Beams:
    """The study's ranges go beyond what can be built, so these skip the checks of a beam table."""
    columns = {
        **dict(beam),
        "a_mm": x["a_d"] * beam.d_mm,
        "As_mm2": x["rho_l_pct"] / 100 * beam.bw_mm * beam.d_mm,
        "rho_v_pct": 100 * x["rho_w_fyw_MPa"] / x["fyw_MPa"],
        "fyv_MPa": x["fyw_MPa"],
        "fc_MPa": x["fc_MPa"],
        "ft_loc_MPa": x["ft_MPa"],
        "Ec_MPa": MODULUS,
        "Vf_pct": 2.0,
    }
    return Beams.from_values(pd.DataFrame(columns).reindex(columns=[column.name for column in BEAM.columns]))
