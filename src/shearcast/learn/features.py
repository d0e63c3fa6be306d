"""Each paper's inputs, taken from beams. The names carry the units."""

from collections.abc import Callable

import numpy as np
import pandas as pd

from shearcast.databases.kinds import RC, BeamKind
from shearcast.equations.fibre_concrete.bermudez_hung import flange_width, size_factor
from shearcast.equations.parts.fibres import fibre_factor, fibre_shear, reinforcing_index
from shearcast.learn.dataset import Dataset
from shearcast.members.beams import Beams
from shearcast.members.gaps.residual import residual_strengths


def prestressed(beams: Beams) -> pd.DataFrame:
    """The ten inputs of Ross et al. (2024). Their fibre type is given no code, so it is its bond factor."""
    index = reinforcing_index(beams)
    return pd.DataFrame(
        {
            "fc_MPa": beams.fc,
            "fibre_bond": fibre_factor(beams) / np.where(index > 0, index, 1.0),
            "fibre_index_pct": 100 * index,
            "a_mm": beams.a,
            "d_mm": beams.d,
            "bw_mm": beams.bw,
            "rho_t_pct": 100 * beams.rho_w,
            "rho_v_pct": 100 * beams.rho_v,
            "fyv_MPa": beams.fyv,
            "sigma_p_MPa": beams.Aps * beams.fpe / beams.area,
        }
    ).round(9)


def dimensionless(beams: Beams) -> pd.DataFrame:
    """The inputs of the monotone trees, and the web's size, which only turns their stress into a force."""
    return pd.DataFrame(
        {
            "a_d": beams.a / beams.d,
            "rho_w_pct": 100 * beams.rho_w,
            "F": fibre_factor(beams),
            "ties_over_fc": beams.rho_v * beams.fyv / beams.fc,
            "prestress_over_fc": beams.Aps * beams.fpe / beams.area / beams.fc,
            "b_bw": flange_width(beams) / beams.bw,
            "fc_over_150_MPa": beams.fc / 150,
            "d_over_300_mm": beams.d / 300,
            "bw_mm": beams.bw,
            "d_mm": beams.d,
        }
    ).round(9)


def for_trees(inputs: list[str]) -> Callable[[Beams], pd.DataFrame]:
    """Which of the two above has a card's `inputs`."""
    return dimensionless if "b_bw" in inputs else prestressed


def of_kind(kind: BeamKind, beams: Beams) -> pd.DataFrame:
    """The inputs of a kind's suite of learners. Residual strengths and plates are estimated if they are not given."""
    residual, (plate, support) = residual_strengths(beams), beams.plates
    every = {
        "bw_mm": beams.bw,
        "d_mm": beams.d,
        "fc_MPa": beams.fc,
        "As_mm2": beams.As,
        "rho_w_pct": 100 * beams.rho_w,
        "a_d": beams.a / beams.d,
        "rho_v_fyv_MPa": beams.rho_v * beams.fyv,
        "rho_h_fyh_MPa": beams.rho_h * beams.fyh,
        "plate_mm": plate,
        "plate_support_mm": support,
        "F": fibre_factor(beams),
        "fR1_MPa": residual.fR1,
        "fR3_MPa": residual.fR3,
        "sigma_p_MPa": beams.Aps * beams.fpe / beams.area,
        "b_bw": flange_width(beams) / beams.bw,
    }
    return pd.DataFrame({name: every[name] for name in kind.inputs})


def slender(beams: Beams) -> pd.DataFrame:
    """The six inputs of the slender-beam study."""
    return of_kind(RC, beams)


def beam_dataset(name: str, rows: pd.DataFrame, inputs: Callable[[Beams], pd.DataFrame]) -> Dataset:
    return Dataset(name, inputs(Beams.from_values(rows)), rows[["V_test_kN"]], rows)


NONPRESTRESSED_SETS = {
    "set1": ["fc_MPa", "vb_MPa", "F", "a_d", "b_bw", "rho_w_pct"],
    "set2": ["fc_MPa", "vb_MPa", "a_d", "b_bw", "rho_w_pct"],
    "set3": ["fc_MPa", "vb_MPa", "a_d", "rho_w_pct"],
    "set4": ["fc_MPa", "vb_MPa", "a_d", "b_bw", "rho_w_pct", "size_factor"],
}


def nonprestressed(beams: Beams) -> pd.DataFrame:
    """Every input of Bermudez and Hung's (2024) four sets."""
    return pd.DataFrame(
        {
            "fc_MPa": beams.fc,
            "vb_MPa": fibre_shear(beams),
            "F": fibre_factor(beams),
            "a_d": beams.a / beams.d,
            "b_bw": flange_width(beams) / beams.bw,
            "rho_w_pct": 100 * beams.rho_w,
            "size_factor": size_factor(beams.d),
        }
    )
