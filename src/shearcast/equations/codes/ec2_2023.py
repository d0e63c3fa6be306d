"""EN 1992-1-1:2023, 8.2, and its Annex L for steel fibres, from the final draft.

The struts are no flatter than nu = 0.5 allows.
"""

from dataclasses import replace

import numpy as np

from shearcast.core.array_api import Array, Namespace
from shearcast.core.arrays import FloatArray, Notes
from shearcast.core.notes import assumed, governing, on_column, only
from shearcast.core.traceable import at_most
from shearcast.equations import actions, scope
from shearcast.equations.equation import Capacity, Equation, Options
from shearcast.equations.parts import chord, truss
from shearcast.equations.parts.failure import UNSETTLED, failure_load
from shearcast.equations.working import Step, Working, angle, lift
from shearcast.members.actions import moment_arm
from shearcast.members.beams import Beams
from shearcast.members.gaps.residual import residual_strengths
from shearcast.members.gaps.rules import USUAL_YIELD

SHEAR_FACTOR = 1.4
"""gamma_V."""
EARLY_LOADING = 0.85
"""k_tc, unless the concrete is first loaded after 90 days. Tests are short, so it is 1 at mean level."""
USES = ("ag", "fpe", "fyv")


def roughness(fc: Array, ag: Array, xp: Namespace = np) -> Array:
    """d_dg of 8.2.1 in mm, for the aggregate size `ag`. `xp` is the arrays' namespace."""
    return at_most(xp, 16 + ag * at_most(xp, 60 / fc, 1.0) ** 2, 40.0)


def concrete_stress(rho: Array, fc: Array, d_dg: Array, depth: Array) -> Array:
    """tau_Rd,c of eq. 8.27 at mean level, in MPa. `depth` is d, or what stands for it, in mm."""
    return 0.66 * (100 * rho * fc * d_dg / depth) ** (1 / 3)


def strut_strength(fc: Array, xp: Namespace = np) -> Array:
    """nu f_cd at mean level, in MPa."""
    return 0.5 * at_most(xp, 40 / fc, 1.0) ** (1 / 3) * fc


def _flattest(beams: Beams, options: Options) -> tuple[FloatArray, Notes]:
    """cot(theta_min). Compression raises it if the chord, with all the steel at yield, is under 0.25 d deep."""
    steel = beams.As * np.nan_to_num(beams.fy, nan=USUAL_YIELD) + chord.STRAND_YIELD * beams.Aps
    block = 0.8 * 0.25 * beams.d
    room = beams.fc * (beams.bw * block + (beams.bf_top - beams.bw) * np.minimum(beams.tf_top, block))
    deep, raised = scope.past(steel - beams.N, room), np.clip(2.5 + actions.compression(beams) / 6, 2.5, 3)
    if chosen := options.choices.get("cot_max", 0):
        return np.full(len(beams), chosen), {}
    step = (
        "the compression zone is deeper than 0.25 d, so the code allows no flatter struts for the compression"
    )
    return np.where(deep, 2.5, raised), {step: deep & (raised > 2.5) & (beams.rho_v > 0)}


def _spans(V: FloatArray, *parts: FloatArray) -> tuple[FloatArray, FloatArray, FloatArray]:
    """a_cs, k_vp and a_v/d under the shear V, which is what V_p leaves to the web."""
    d, arm, moment, axial, short_counts = parts
    V = np.maximum(V, 1e-6)
    a_cs = np.maximum(np.abs(arm + moment / V), d)
    k_vp = np.maximum(1 + axial * d / (3 * V * a_cs), 0.1)
    return a_cs, k_vp, np.where(short_counts > 0, np.sqrt(np.minimum(a_cs / (4 * d), 1)), 1)


def _concrete(V: FloatArray, at_depth_d: FloatArray, least: FloatArray, *parts: FloatArray) -> FloatArray:
    _, k_vp, span = _spans(V, *parts)
    return np.maximum(at_depth_d / np.cbrt(k_vp * span), least)


def _steepened(V: FloatArray, flattest: FloatArray, tension: FloatArray) -> FloatArray:
    return np.maximum(flattest - 0.1 * tension / np.maximum(V, 1e-6), 1)


def _shares(beams: Beams, options: Options, fibres: FloatArray | None = None) -> Capacity:
    """`fibres` is Annex L's f_Ftu, in MPa."""
    gamma_v, gamma_s = options.factor(SHEAR_FACTOR, "gamma_V"), options.factor(truss.STEEL_FACTOR, "gamma_s")
    web, d_dg, prestress = 0.9 * beams.bw * beams.d, roughness(beams.fc, beams.ag), beams.Aps * beams.fpe
    fyd = np.where(beams.As > 0, np.nan_to_num(beams.fy, nan=USUAL_YIELD), chord.STRAND_YIELD - beams.fpe)
    least = 11 / gamma_v * np.sqrt(beams.fc * d_dg * gamma_s / (np.maximum(fyd, 150) * beams.d)) * web
    at_depth_d = concrete_stress(beams.rho_w, beams.fc, d_dg, beams.d) / gamma_v * web
    ties, bridging = truss.ties(beams, gamma_s), np.zeros(len(beams))
    if fibres is not None:
        bridging = fibres / options.factor(truss.CONCRETE_FACTOR, "gamma_c")
        share = np.clip(1.2 - 0.5 * fibres, 0.4, 1)
        least, at_depth_d = share * least, share * at_depth_d
        ties = np.where(ties > 0, np.maximum(0.75 * ties + bridging, ties), 0)

    arm = moment_arm(beams, beams.d)
    moment = beams.Vp * arm - prestress * (beams.centroid - beams.h + beams.d)
    parts = (
        at_depth_d,
        least,
        beams.d,
        arm,
        moment,
        beams.N - prestress,
        np.full(len(beams), fibres is None) + 0.0,
    )
    bridged = bridging * web
    concrete = failure_load(
        lambda V, bridged, *parts: bridged + _concrete(V, *parts),
        (bridged, *parts),
        bridged + np.maximum(2.8 * at_depth_d, least),
    )
    k_tc, steepest = options.factor(EARLY_LOADING, "k_tc"), max(options.choices.get("cot_min", 1), 1)
    struts, cot_alpha = (
        strut_strength(beams.fc)
        * options.choices.get("nu", 0.5)
        / 0.5
        * k_tc
        / options.factor(truss.CONCRETE_FACTOR, "gamma_c"),
        actions.cot_alpha(beams),
    )
    crushing = web * truss.crushing(struts, steepest, cot_alpha)
    allowed, stepped = _flattest(beams, options)
    angles = allowed, np.maximum(beams.N - prestress, 0)
    # Tension steepens the struts less as the shear grows; coming down from above finds the largest shear that holds.
    stirrups = crushing
    for _ in range(12 if (prestress < beams.N).any() else 1):
        flattest = _steepened(stirrups, *angles)
        stirrups = web * truss.stress(ties, struts, flattest, cot_alpha, steepest)
    V = np.minimum(np.maximum(concrete, stirrups), crushing)
    at_least = np.isclose(V, least + bridged, rtol=1e-7)
    notes: Notes = {
        **truss.too_few_stirrups(beams),
        **stepped,
        governing("web crushing governs"): np.isclose(V, crushing, rtol=1e-7),
        governing("the code's least shear stress governs"): at_least,
    }
    assumptions = only(beams.assumptions(["h"]), (beams.N != 0) | (beams.fpe > 0))
    assumptions[assumed("fy_MPa", USUAL_YIELD)] = at_least & np.isnan(beams.fy) & (beams.As > 0)

    def working() -> Working:
        (a_cs, k_vp, span), by_truss, some = _spans(concrete, *parts[2:]), stirrups > concrete, ties > 0
        in_truss = np.where(ties > truss.ties(beams, gamma_s), bridging / np.maximum(ties, 1e-9), 0)
        steps = [
            truss.factor_step("4.3.3", "γ_V", "shear", gamma_v),
            Step("8.2.1 (4)", "d_dg", "roughness of the crack", d_dg, "mm"),
            Step("8.2.2 (3)", "a_cs", "effective shear span", a_cs, "mm"),
            Step("8.2.2 (3)", "a_v", "mechanical shear span, in place of d", span * beams.d, "mm", span < 1),
            Step("8.2.2 (4)", "k_vp", "factor for axial force", k_vp, rows=k_vp != 1),
            Step("8.2.1 (4)", "τ_Rdc,min", "the least stress", least / web, "MPa"),
            Step(
                "8.2.2 (2)", "τ_Rd,c", "stress that the concrete carries", (concrete - bridged) / web, "MPa"
            ),
            Step("L.8.2.2", "f_Ftu", "stress that the fibres carry", bridging, "MPa", bridging > 0),
            Step("8.2.2", "V_Rd,c", "strength without stirrups, over b_w 0.9 d", concrete, "N"),
            Step("5.1.6", "k_tc", "factor for early loading", k_tc, rows=k_tc < 1),
            Step("8.2.3 (6)", "ν·f_cd", "strength of the struts", struts, "MPa", some),
            Step("8.2.3 (5)", "ρ_w·f_ywd", "stress that the web's steel supplies", ties, "MPa", some),
            angle("8.2.3 (4)", truss.balanced_cot(ties, struts, flattest, steepest), by_truss),
            Step(
                "8.2.3 (5)", "V_Rd,sy", "strength with stirrups; the larger one counts", stirrups, "N", some
            ),
            Step("8.2.3 (5)", "V_max", "limit for web crushing", crushing, "N"),
            lift("8.2.1", beams.Vp),
        ]
        of_fibres = np.where(by_truss, in_truss * stirrups, bridged)
        rest = np.maximum(concrete, stirrups) - of_fibres
        return Working(steps, rest * ~by_truss, of_fibres, rest * by_truss, beams.Vp)

    return Capacity(V + beams.Vp, notes, assumptions, working=working).refusing({UNSETTLED: np.isnan(V)})


def capacity(beams: Beams, options: Options) -> Capacity:
    result = _shares(beams, options)
    return replace(result, notes=scope.above(100, beams) | scope.not_slender(beams) | result.notes)


def fibre_capacity(beams: Beams, options: Options) -> Capacity:
    """The factors for the fibres' orientation and the member's size are 1. With stirrups it is from memory."""
    residual = residual_strengths(beams, options.level == "design")
    result = _shares(beams, options, options.choices.get("k_O", 1) * 0.33 * residual.fR3)
    orientation = "the orientation factor is taken as 1, which must be justified (the code's default is 0.5)"
    notes = (
        scope.not_slender(beams)
        | result.notes
        | {orientation: np.full(len(beams), options.level == "design" and not options.choices.get("k_O", 0))}
    )
    unused = on_column(residual.assumptions, "fR1_MPa")
    assumptions = {text: rows for text, rows in residual.assumptions.items() if text not in unused}
    return replace(result, notes=notes, assumptions=result.assumptions | assumptions)


EQUATION = Equation(
    "ec2_2023",
    "Eurocode 2, 2023",
    "EN 1992-1-1:2023, 8.2",
    "slender beams of ordinary concrete up to 100 MPa, prestressed or not, with or without stirrups",
    capacity,
    lambda beams: {},
    USES,
    unsuited=scope.not_ordinary_concrete,
    counts=(*actions.MEMBER, actions.NO_STEEL),
    transfer_diameters=actions.EC2_2023_TRANSFER,
    partial_factors=True,
    least_stirrups=truss.least_stirrups,
)
FIBRES = Equation(
    "ec2_2023_fibres",
    "Eurocode 2, Annex L",
    "EN 1992-1-1:2023, Annex L",
    "slender beams of steel-fibre concrete up to 100 MPa, prestressed or not, with or without stirrups",
    fibre_capacity,
    scope.no_residual_strength,
    USES,
    unsuited=scope.too_strong_for_fibre_codes,
    counts=(*actions.MEMBER, actions.NO_STEEL),
    transfer_diameters=actions.EC2_2023_TRANSFER,
    partial_factors=True,
)
