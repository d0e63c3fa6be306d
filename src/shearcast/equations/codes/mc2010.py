"""fib Model Code 2010: the three levels of approximation of 7.3.3, and eq. 7.7-5 for fibre concrete.

The flattest struts of level I, the least amount of stirrups and the largest strain are from memory, unconfirmed.
"""

from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from shearcast.core.arrays import FloatArray, Notes
from shearcast.core.notes import anywhere, only
from shearcast.equations import actions, scope
from shearcast.equations.codes import ec2_2004
from shearcast.equations.equation import Capacity, Equation, Options
from shearcast.equations.parts import section, truss
from shearcast.equations.parts.failure import UNSETTLED, failure_load
from shearcast.equations.working import Step, Working, angle, lift
from shearcast.members.beams import Beams
from shearcast.members.gaps.residual import residual_strengths
from shearcast.members.materials import BAR_MODULUS, STRAND_MODULUS

LARGEST_STRAIN = 0.003


def _cot(degrees: FloatArray) -> FloatArray:
    return 1 / np.tan(np.radians(degrees))


def _strain(V: FloatArray, chord: FloatArray, relief: FloatArray, stiffness: FloatArray) -> FloatArray:
    """eps_x at mid-depth, eq. 7.3-16."""
    return np.clip((chord * V - relief) / (2 * stiffness), 0, LARGEST_STRAIN)


def _crushing(ex: FloatArray, cot: FloatArray, struts: FloatArray, cot_alpha: FloatArray) -> FloatArray:
    softening = np.minimum(1 / (1.2 + 55 * (ex + (ex + 0.002) * cot * cot)), 0.65)
    return truss.crushing(softening * struts, cot, cot_alpha)


def _best_truss(
    ex: FloatArray, flattest: FloatArray, ties: FloatArray, struts: FloatArray, cot_alpha: FloatArray
) -> tuple[FloatArray, FloatArray]:
    """cot(theta) and the shear at level II. Ties and softened struts fail together at the root of a quadratic."""
    room, constant, slope = struts / np.maximum(ties, 1e-9), 1.2 + 55 * ex, 55 * (ex + 0.002)
    squared = (np.sqrt((constant - slope) ** 2 + 4 * slope * room) - constant - slope) / (2 * slope)
    cot = np.minimum(np.sqrt(np.maximum(np.minimum(squared, 0.65 * room - 1), 1)), flattest)
    return cot, np.minimum(ties * (cot + cot_alpha), _crushing(ex, cot, struts, cot_alpha))


class _State(NamedTuple):
    """The three ways to carry the shear, of which the strongest counts."""

    ex: FloatArray
    alone: FloatArray
    cot: FloatArray
    truss: FloatArray
    flattest: FloatArray
    added: FloatArray
    """The concrete's part of `both`, which is level III's."""
    both: FloatArray

    @property
    def V(self) -> FloatArray:
        return np.maximum(np.maximum(self.alone, self.truss), self.both)


def _state(level: int, V: FloatArray, *parts: FloatArray) -> _State:
    chord, relief, stiffness, concrete, size, ties, struts, cot_alpha, Vp = parts
    ex = _strain(V, chord, relief, stiffness)
    concrete, flattest = concrete * 0.4 / (1 + 1500 * ex), _cot(20 + 10_000 * ex)
    added = both = np.zeros(len(V))
    if level == 3:
        most = _crushing(ex, flattest, struts, cot_alpha)
        added = concrete * np.maximum(1 - (V - Vp) / most, 0)
        both = np.minimum(added + ties * (flattest + cot_alpha), most) * (ties > 0)
    in_truss = _best_truss(ex, np.maximum(flattest, 1), ties, struts, cot_alpha)
    return _State(ex, size * concrete, *in_truss, flattest, added, both)


def _working(state: _State, ties: FloatArray, Vp: FloatArray) -> Working:
    by_both = (state.both > state.truss) & (state.both > state.alone)
    by_truss, some = ~by_both & (state.truss > state.alone), ties > 0
    concrete = np.where(by_both, state.added, state.alone * ~by_truss)
    steps = [
        Step("7.3-16", "ε_x", "strain at mid-depth at failure", state.ex, rows=np.isfinite(state.ex)),
        Step("7.3-17", "V_Rd,c", "strength without stirrups", state.alone, "N"),
        angle("7.3.3.3", np.where(by_both, state.flattest, state.cot), by_both | by_truss),
        Step("7.3-26, 7.3-29", "V_Rd,s", "stirrups and struts alone", state.truss, "N", some),
        Step(
            "7.3-43",
            "V_Rd,c+s",
            "stirrups with the concrete; the largest counts",
            state.both,
            "N",
            state.both > 0,
        ),
        lift("7.3.3.1", Vp),
    ]
    return Working(steps, concrete, stirrups=state.V - concrete, prestress=Vp)


def _first_level(beams: Beams, concrete: FloatArray, ties: FloatArray, struts: FloatArray) -> Capacity:
    """The code gives 25 degrees for significant compression; here that is reached at 3 MPa, as in Eurocode 2."""
    squeeze = actions.compression(beams).round(3)
    flattest = _cot(np.where(squeeze < 0, 40, 30 - 5 * np.minimum(squeeze / 3, 1)))
    stirrups = truss.stress(ties, 0.55 * struts, flattest, actions.cot_alpha(beams))
    alone = concrete * 180 / (1000 + 1.25 * 0.9 * beams.d) * (squeeze >= 0)
    beyond = scope.past(beams.fc, 70) | scope.past(beams.fy, 600) | scope.past(10, beams.ag)
    notes = {
        "without stirrups, level I is for f'c up to 70, fy up to 600 and ag from 10": beyond
        & (alone > stirrups)
    }

    def working() -> Working:
        cot, none = truss.balanced_cot(ties, 0.55 * struts, flattest), 0 * alone
        return _working(_State(none * np.nan, alone, cot, stirrups, flattest, none, none), ties, beams.Vp)

    return Capacity(np.maximum(alone, stirrups) + beams.Vp, notes, working=working).refusing(
        {"without stirrups, level I cannot count axial tension (N_kN)": (squeeze < 0) & (ties == 0)}
    )


def capacity(level: int, beams: Beams, options: Options) -> Capacity:
    """With stirrups a beam keeps at least the strength that it has without them."""
    gamma_c, z = options.factor(truss.CONCRETE_FACTOR, "gamma_c"), 0.9 * beams.d
    web, few = beams.bw * z, anywhere(truss.too_few_stirrups(beams), len(beams))
    concrete = np.minimum(np.sqrt(beams.fc), 8) / gamma_c * web
    ties = truss.ties(beams, options.factor(truss.STEEL_FACTOR, "gamma_s")) * web * ~few
    struts = np.minimum(np.cbrt(30 / beams.fc), 1) * beams.fc / gamma_c * web
    notes: Notes = {
        **scope.above(120, beams),
        **scope.not_slender(beams),
        "the stirrups are below the code's minimum, and are not counted": few,
        "without minimum stirrups, level III is level II": (ties == 0) & (level == 3),
    }
    if level == 1:
        result = _first_level(beams, concrete, ties, struts)
        return replace(result, notes=notes | result.notes)
    smooth = scope.past(beams.fc, 70)
    notes["above 70 MPa the code counts no aggregate, so the concrete's share steps down"] = smooth & (
        ties == 0
    )
    size = 1300 / (1000 + z * np.maximum(32 / (16 + np.where(smooth, 0, beams.ag)), 0.75))
    strain = (
        section.moment_arm(beams, beams.d) / z + 1,
        beams.Aps * beams.fpe - beams.N / 2 + beams.Vp,
        BAR_MODULUS * beams.As + STRAND_MODULUS * beams.Aps,
    )
    cot_alpha = actions.cot_alpha(beams)
    parts = (*strain, concrete, size, ties, struts, cot_alpha, beams.Vp)
    V = failure_load(
        lambda *given: _state(level, *given).V + given[-1],
        parts,
        concrete + ties * (2.75 + cot_alpha) + beams.Vp,
    )
    notes["the strain passes the code's largest, so the bars have yielded"] = (
        _strain(V, *strain) >= LARGEST_STRAIN
    )
    assumptions = only(beams.assumptions(["ag"]), ties == 0)
    result = Capacity(
        V, notes, assumptions, working=lambda: _working(_state(level, V, *parts), ties, beams.Vp)
    )
    return result.refusing({UNSETTLED: np.isnan(V)})


def fibre_capacity(beams: Beams, options: Options) -> Capacity:
    """f_Ftu is that of the linear model at a crack of 1.5 mm."""
    is_design = options.level == "design"
    residual = residual_strengths(beams, is_design)
    bridging = 0.06 * residual.fR1 + 0.3 * residual.fR3
    tensile = np.where(beams.fc > 50, 2.12 * np.log(1.8 + 0.1 * beams.fc), 0.3 * np.cbrt(beams.fc**2))
    fibres = 1 + 7.5 * bridging / (options.factor(0.7) * tensile)
    gamma_c = options.factor(truss.CONCRETE_FACTOR, "gamma_c")
    terms = ec2_2004.Unreinforced.of(beams, gamma_c, fibres)
    v = terms.stress
    brittle = {
        "the code does not rely on fibres whose fR3 is half of fR1 or less": residual.fR3 <= residual.fR1 / 2
    }
    assumptions = residual.assumptions | only(beams.assumptions(["h"]), (beams.N != 0) | (beams.fpe > 0))
    V = np.where(v > 0, v * beams.bw * beams.d + beams.Vp, 0)

    def working() -> Working:
        web, plain = beams.bw * beams.d, ec2_2004.Unreinforced.of(beams, gamma_c).stress
        squeeze = np.maximum(terms.axial, 0)
        steps = [
            truss.factor_step("4.5.2.2", "γ_c", "concrete", gamma_c),
            Step("5.6-6", "f_Ftu", "stress across a crack of 1.5 mm", bridging, "MPa"),
            Step("5.1-3", "f_ctm", "tensile strength of the matrix", tensile, "MPa"),
            *terms.steps("7.7-5"),
            lift("7.3.3.1", beams.Vp),
        ]
        return Working(steps, (plain - squeeze) * web, (v - plain) * web, prestress=squeeze * web + beams.Vp)

    result = Capacity(V, scope.not_slender(beams) | brittle, assumptions, working=working)
    return result.refusing(brittle if is_design else {})


LEVELS = tuple(
    Equation(
        f"mc2010_{level}",
        f"Model Code, level {numeral}",
        f"fib Model Code 2010, 7.3.3, level {numeral}",
        "slender beams of ordinary concrete, prestressed or not, with or without stirrups",
        partial(capacity, level),
        lambda beams: {},
        ("fpe", "fyv"),
        unsuited=scope.not_ordinary_concrete,
        counts=(*actions.MEMBER, *[actions.NO_STEEL] * (level == 1)),
        partial_factors=True,
        least_stirrups=truss.least_stirrups,
    )
    for level, numeral in enumerate(("I", "II", "III"), start=1)
)
FIBRES = Equation(
    "mc2010_fibres",
    "Model Code, fibres",
    "fib Model Code 2010, 7.7.3.2",
    "slender beams of fibre concrete up to 100 MPa without stirrups, prestressed or not",
    fibre_capacity,
    scope.no_residual_strength,
    ("fpe",),
    unsuited=lambda beams: scope.too_strong_for_fibre_codes(beams) | scope.with_stirrups(beams),
    counts=(actions.AXIAL, actions.LIFT, actions.TRANSFER),
    partial_factors=True,
)
