"""fib Model Code 2010: the three levels of approximation of 7.3.3, and eq. 7.7-5 for fibre concrete.

The flattest struts of level I, the least amount of stirrups and the largest strain are from memory, unconfirmed.
"""

from functools import partial

import numpy as np

from shearcast.arrays import FloatArray, Notes
from shearcast.equations import actions, scope
from shearcast.equations.codes import ec2_2004
from shearcast.equations.equation import Capacity, Equation, Options
from shearcast.equations.parts import section, truss
from shearcast.equations.parts.failure import failure_load
from shearcast.equations.parts.residual import residual_strengths
from shearcast.tables.beams import Beams
from shearcast.tables.notes import anywhere, only
from shearcast.tables.steel import BAR_MODULUS, STRAND_MODULUS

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
) -> FloatArray:
    """Level II. Ties and softened struts fail together where cot²(theta) solves a quadratic."""
    room, constant, slope = struts / np.maximum(ties, 1e-9), 1.2 + 55 * ex, 55 * (ex + 0.002)
    squared = (np.sqrt((constant - slope) ** 2 + 4 * slope * room) - constant - slope) / (2 * slope)
    cot = np.minimum(np.sqrt(np.maximum(np.minimum(squared, 0.65 * room - 1), 1)), flattest)
    return np.minimum(ties * (cot + cot_alpha), _crushing(ex, cot, struts, cot_alpha))


def _resistance(level: int, V: FloatArray, *parts: FloatArray) -> FloatArray:
    chord, relief, stiffness, concrete, size, ties, struts, cot_alpha, Vp = parts
    ex = _strain(V, chord, relief, stiffness)
    concrete, flattest = concrete * 0.4 / (1 + 1500 * ex), _cot(20 + 10_000 * ex)
    best = np.maximum(size * concrete, _best_truss(ex, np.maximum(flattest, 1), ties, struts, cot_alpha))
    if level == 3:
        most = _crushing(ex, flattest, struts, cot_alpha)
        both = concrete * np.maximum(1 - (V - Vp) / most, 0) + ties * (flattest + cot_alpha)
        best = np.maximum(best, np.minimum(both, most) * (ties > 0))
    return best + Vp


def _first_level(beams: Beams, concrete: FloatArray, ties: FloatArray, struts: FloatArray) -> Capacity:
    """The code gives 25 degrees for significant compression; here that is reached at 3 MPa, as in Eurocode 2."""
    squeeze = actions.compression(beams)
    flattest = _cot(np.where(squeeze < 0, 40, 30 - 5 * np.minimum(squeeze / 3, 1)))
    stirrups = truss.stress(ties, 0.55 * struts, flattest, actions.cot_alpha(beams))
    alone = concrete * 180 / (1000 + 1.25 * 0.9 * beams.d) * (squeeze >= 0)
    beyond = (beams.fc > 70) | (beams.fy > 600) | (beams.ag < 10)
    notes = {
        "without stirrups, level I is for f'c up to 70, fy up to 600 and ag from 10": beyond
        & (alone > stirrups)
    }
    return Capacity(np.maximum(alone, stirrups) + beams.Vp, notes).refusing(
        {"without stirrups, level I cannot count axial tension (N_kN)": (squeeze < 0) & (ties == 0)}
    )


def capacity(level: int, beams: Beams, options: Options) -> Capacity:
    """With stirrups a beam keeps at least the strength that it has without them."""
    gamma_c, z = options.factor(truss.CONCRETE_FACTOR), 0.9 * beams.d
    web, few = beams.bw * z, anywhere(truss.too_few_stirrups(beams), len(beams))
    concrete = np.minimum(np.sqrt(beams.fc), 8) / gamma_c * web
    ties = truss.ties(beams, options.factor(truss.STEEL_FACTOR)) * web * ~few
    struts = np.minimum(np.cbrt(30 / beams.fc), 1) * beams.fc / gamma_c * web
    notes: Notes = {
        **scope.above(120, beams),
        **scope.not_slender(beams),
        "the stirrups are below the code's minimum, and are not counted": few,
        "without minimum stirrups, level III is level II": (ties == 0) & (level == 3),
    }
    if level == 1:
        result = _first_level(beams, concrete, ties, struts)
        return Capacity(result.V, notes | result.notes)
    size = 1300 / (1000 + z * np.maximum(32 / (16 + np.where(beams.fc > 70, 0, beams.ag)), 0.75))
    strain = (
        section.moment_arm(beams, beams.d) / z + 1,
        beams.Aps * beams.fpe - beams.N / 2 + beams.Vp,
        BAR_MODULUS * beams.As + STRAND_MODULUS * beams.Aps,
    )
    cot_alpha = actions.cot_alpha(beams)
    parts = (*strain, concrete, size, ties, struts, cot_alpha, beams.Vp)
    V = failure_load(partial(_resistance, level), parts, concrete + ties * (2.75 + cot_alpha) + beams.Vp)
    notes["the strain passes the code's largest, so the bars have yielded"] = (
        _strain(V, *strain) >= LARGEST_STRAIN
    )
    assumptions = only(beams.assumptions(["ag"]), ties == 0)
    return Capacity(V, notes, assumptions).refusing({"the iteration did not settle": np.isnan(V)})


def fibre_capacity(beams: Beams, options: Options) -> Capacity:
    """f_Ftu is that of the linear model at a crack of 1.5 mm."""
    is_design = options.level == "design"
    residual = residual_strengths(beams, is_design)
    bridging = 0.06 * residual.fR1 + 0.3 * residual.fR3
    tensile = np.where(beams.fc > 50, 2.12 * np.log(1.8 + 0.1 * beams.fc), 0.3 * np.cbrt(beams.fc**2))
    fibres = 1 + 7.5 * bridging / (options.factor(0.7) * tensile)
    v = ec2_2004.concrete_stress(beams, options.factor(truss.CONCRETE_FACTOR), fibres)
    brittle = {
        "the code does not rely on fibres whose fR3 is half of fR1 or less": residual.fR3 <= residual.fR1 / 2
    }
    assumptions = residual.assumptions | only(beams.assumptions(["h"]), (beams.N != 0) | (beams.fpe > 0))
    V = np.where(v > 0, v * beams.bw * beams.d + beams.Vp, 0)
    return Capacity(V, scope.not_slender(beams) | brittle, assumptions).refusing(brittle if is_design else {})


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
        counts=actions.MEMBER,
        partial_factors=True,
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
