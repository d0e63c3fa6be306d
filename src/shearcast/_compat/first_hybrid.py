"""The first form of `hybrid`, in `hybrid.npz`: one branch for UHPC and one for ordinary concrete."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any, Self

import numpy as np
import pandas as pd

from shearcast._compat.critical_crack import shear_stress as crack_stress
from shearcast.core.array_api import Columns
from shearcast.core.arrays import FloatArray
from shearcast.core.traceable import at_least, at_most, columns, in_chunks
from shearcast.equations.codes.aci544 import concrete_stress
from shearcast.equations.equation import Capacity, Options
from shearcast.equations.fibre_concrete.bermudez_hung import Coefficients, shear_stress, size_factor
from shearcast.learn.hybrid.form import Form
from shearcast.learn.hybrid.surrogate import Surrogate, SurrogateForm, features
from shearcast.learn.learners.correction import Candidate, Correction, Design
from shearcast.learn.learners.gaussian_process import Prior, matern
from shearcast.learn.storage.archive import load_arrays, save_arrays, stored_constants
from shearcast.learn.storage.store import StoredModel
from shearcast.members.beams import Beams

OUTPUTS = ("V_kN", "V_lo_kN", "V_hi_kN")
RELEASED = stored_constants(Form, None)
"""These files hold no constants, and no change to today's may move them."""
SHAPE = stored_constants(SurrogateForm, None)
STRONGEST_PLAIN = 110.0
"""In MPa: up to this, concrete without fibres or strands counts as ordinary."""

UHPC_PRIOR, UHPC_FAR = Prior(smooth=0.1, length=2.0, programme=0.15, noise=0.12, linear=0.3), 0.15
UHPC_CANDIDATES = {
    "mechanics": Candidate(False, 0),
    "process": Candidate(True, 0),
    "equations": Candidate(False, 2),
    "process and equations": Candidate(True, 2),
}
RC_PRIOR, RC_FAR = Prior(smooth=0.05, length=2.0, programme=0.06, noise=0.08, linear=0.1), 0.08
RC_CANDIDATES = {
    "mechanics": Candidate(False, 0),
    "offset": Candidate(False, 1),
    "power law": Candidate(False, 5),
    "process": Candidate(True, 1),
}


def is_ordinary(x: Columns) -> Any:
    plain = (x["ft_loc_MPa"] == 0) & (x["Aps_mm2"] == 0) & (x["fc_MPa"] <= STRONGEST_PLAIN)
    return plain | (x["fc_MPa"] < 80.0)


def _steel_ratio(x: Columns) -> Any:
    return (x["As_mm2"] + x["Aps_mm2"]) / (x["bw_mm"] * x["d_mm"])


def _ties(x: Columns) -> Any:
    return x["rho_v_pct"] / 100 * x["fyv_MPa"]


def critical_crack(xp: Any, x: Columns) -> Any:
    """The logarithm of the concrete's shear in kN."""
    d = x["d_mm"]
    stress = crack_stress(d, x["a_mm"] / d, _steel_ratio(x), x["fc_MPa"], x["Ec_MPa"], x["ag_mm"], xp)
    return xp.log(stress * x["bw_mm"] * d / 1000)


def rc_design(xp: Any, x: Columns) -> Design:
    ratios = [_steel_ratio(x) / 0.02, x["fc_MPa"] / 35, x["a_mm"] / x["d_mm"] / 3.3, x["d_mm"] / 300]
    logs = xp.log(xp.stack(ratios, axis=1))
    position = xp.concat([logs, _ties(x)[:, None]], axis=1)
    return Design(logs[:, :3], xp.concat([0 * logs[:, :1] + 1, logs], axis=1), position)


def _equations(xp: Any, x: Columns) -> Any:
    """The logarithms, in kN, of Bermudez and Hung's equation and of ACI 544's, both with stirrups at 45 degrees."""
    d, span = x["d_mm"], x["a_mm"] / x["d_mm"]
    flange = x["bf_top_mm"] / x["bw_mm"]
    bermudez = shear_stress(
        x["fc_MPa"],
        x["vb_MPa"],
        span,
        flange,
        _steel_ratio(x),
        size_factor(d),
        Coefficients(*RELEASED.bermudez_hung),
        xp,
    )
    aci544 = concrete_stress(
        at_least(xp, x["ft_loc_MPa"], SHAPE.least_tension) / RELEASED.rules.from_split, span
    )
    return xp.log(
        (xp.stack([bermudez, aci544], axis=1) + RELEASED.lever_arm * _ties(x)[:, None])
        * (x["bw_mm"] * d / 1000)[:, None]
    )


def uhpc_design(xp: Any, x: Columns, mechanics: Any) -> Design:
    rising, free = features(xp, x, SHAPE)
    blind = [
        free["span"] ** 2,
        free["strength"] ** 2,
        free["top_flange"] ** 0.5,
        free["steel_area"],
        free["prestress"],
    ]
    seen = [rising["smallness"] ** 1.5, rising["web"], rising["tension"], rising["stirrups"]]
    logs = xp.log(xp.stack([*blind, *seen], axis=1))
    # The equations know no bending failure, so they may lower the mechanics and never raise it.
    return Design(logs[:, : len(blind)], at_most(xp, _equations(xp, x) - mechanics[:, None], 0.0), logs / 2)


def tension_error(xp: Any, x: Columns, surrogate: Surrogate, mechanics: Any) -> Any:
    """What the logarithm of capacity loses if the tensile strength is one deviation lower."""
    lower = xp.exp(-x["ft_spread"])
    return mechanics - surrogate.log_capacity(
        xp, {**x, "ft_loc_MPa": lower * x["ft_loc_MPa"], "ft_cr_MPa": lower * x["ft_cr_MPa"]}
    )


def _interval(xp: Any, centre: Any, variance: Any, correction: Correction) -> Any:
    half = float(correction.process.quantile) * xp.sqrt(variance)
    return xp.exp(xp.stack([centre, centre - half, centre + half], axis=1))


def uhpc_capacity(xp: Any, x: Columns, surrogate: Surrogate, correction: Correction) -> Any:
    mechanics = surrogate.log_capacity(xp, x)
    mean, variance = correction.predict(xp, uhpc_design(xp, x, mechanics), UHPC_FAR)
    return _interval(
        xp, mechanics + mean, variance + tension_error(xp, x, surrogate, mechanics) ** 2, correction
    )


def rc_capacity(xp: Any, x: Columns, correction: Correction) -> Any:
    """No test here has stirrups. They add ACI 318's truss, up to its limit, and widen the interval."""
    mean, variance = correction.predict(xp, rc_design(xp, x), RC_FAR)
    concrete = xp.exp(critical_crack(xp, x) + mean)
    stirrups = at_most(xp, _ties(x), 0.66 * xp.sqrt(x["fc_MPa"])) * x["bw_mm"] * x["d_mm"] / 1000
    total = concrete + stirrups
    return _interval(xp, xp.log(total), variance + (0.3 * stirrups / total) ** 2, correction)


@dataclass(frozen=True)
class Hybrid:
    surrogate: Surrogate
    uhpc: Correction
    rc: Correction

    def traced(self, xp: Any, x: Columns) -> Any:
        """`OUTPUTS` for each beam, with both branches worked out for all of them."""
        branches = rc_capacity(xp, x, self.rc), uhpc_capacity(xp, x, self.surrogate, self.uhpc)
        return xp.where(is_ordinary(x)[:, None], *branches)

    def predict(self, X: pd.DataFrame) -> FloatArray:
        found, ordinary = np.empty((len(X), len(OUTPUTS))), is_ordinary(X).to_numpy()
        found[ordinary] = in_chunks(lambda x: rc_capacity(np, x, self.rc), columns(X[ordinary]))
        found[~ordinary] = in_chunks(
            lambda x: uhpc_capacity(np, x, self.surrogate, self.uhpc), columns(X[~ordinary])
        )
        return found

    def capacity(self, beams: Beams, model: StoredModel, options: Options) -> Capacity:
        from shearcast._compat.first_hybrid_answers import hybrid_capacity

        return hybrid_capacity(beams, model, options)

    def save(self, folder: Path) -> Path:
        return save_arrays(self, folder / "hybrid.npz")

    @classmethod
    def load(cls, path: Path) -> Self:
        return load_arrays(cls, path)


@dataclass
class UhpcBranch:
    """A learner. `X` has `analysis_inputs` and the column `trust`."""

    surrogate: Surrogate

    def fit(self, X: pd.DataFrame, y: FloatArray, groups: pd.Series) -> Self:
        x = columns(X)
        mechanics = self.surrogate.log_capacity(np, x)
        data = uhpc_design(np, x, mechanics), np.log(y) - mechanics, groups
        error = tension_error(np, x, self.surrogate, mechanics)
        self.correction = Correction.fit(*data, UHPC_PRIOR, UHPC_CANDIDATES, x["trust"], error, blend=True)
        return self

    def predict(self, X: pd.DataFrame) -> FloatArray:
        return uhpc_capacity(np, columns(X), self.surrogate, self.correction)


@dataclass
class RcBranch:
    def fit(self, X: pd.DataFrame, y: FloatArray, groups: pd.Series) -> Self:
        """It learns the concrete's share, from the beams without stirrups."""
        plain = (X["rho_v_pct"] == 0).to_numpy()
        x = columns(X[plain])
        data = rc_design(np, x), np.log(y[plain]) - critical_crack(np, x), groups[plain]
        self.correction = Correction.fit(*data, RC_PRIOR, RC_CANDIDATES, x["trust"])
        return self

    def predict(self, X: pd.DataFrame) -> FloatArray:
        return rc_capacity(np, columns(X), self.correction)


def reducible_covariance(model: Hybrid, x: Columns) -> FloatArray:
    """`unlearned_covariance` for the UHPC beams of a model of this form."""
    correction, process = model.uhpc, model.uhpc.process
    design = uhpc_design(np, x, model.surrogate.log_capacity(np, x))
    linear, smooth = process.sizes[:2] ** 2
    scaled, terms = design.smooth / process.lengths, design.terms * correction.used
    known = smooth * matern(np, scaled, process.anchors) @ process.whitening + terms @ process.whitened_terms
    near = matern(np, design.position, correction.centres) @ correction.centres_whitening
    far = matern(np, design.position, design.position) - near @ near.T
    return (
        smooth * matern(np, scaled, scaled) + linear * terms @ terms.T - known @ known.T + UHPC_FAR**2 * far
    )
