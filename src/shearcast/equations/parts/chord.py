"""The check that the longitudinal steel can carry what moment and shear ask of it."""

import numpy as np

from shearcast.core.arrays import FloatArray, Notes
from shearcast.core.notes import governing
from shearcast.equations.working import Step
from shearcast.members.beams import Beams
from shearcast.members.materials import STRAND_STRENGTH

STRAND_YIELD = 0.9 * STRAND_STRENGTH
YIELDS = governing("yield of the tension chord governs")


def strength(beams: Beams, bar_factor: float = 1.0, strand_factor: float = 1.0) -> FloatArray:
    """The yield force of bars and strands less half of the axial force, in N; infinite if f_y is not known."""
    bars = bar_factor * np.where(beams.As > 0, beams.As * beams.fy, 0.0)
    left = np.maximum(bars + strand_factor * STRAND_YIELD * beams.Aps - beams.N / 2, 0)
    return np.where(np.isnan(bars), np.inf, left)


def chord_yield(
    strength: FloatArray,
    chord: FloatArray,
    stirrups: FloatArray,
    cot: FloatArray,
    inclined: FloatArray | float = 0.0,
    Vp: FloatArray | float = 0.0,
) -> FloatArray:
    """The shear at which M/d_v + (V - V_p - V_s/2) cot(theta) yields the chord (AASHTO 5.7.3.5, CSA 11.3.9.2).

    V_s is `stirrups` cot(theta) + `inclined`, and at most V - V_p.
    """
    arm, Vs = chord - 1, stirrups * cot + inclined
    return np.minimum(
        (strength + (Vp + Vs / 2) * cot) / (arm + cot), (strength + Vp * cot / 2) / (arm + cot / 2)
    )


def peak_moment_shear(beams: Beams, strength: FloatArray, dv: FloatArray) -> FloatArray:
    """The shear whose moment under the load yields the chord. Beside a direct load, no more steel is asked for."""
    return np.where(np.isnan(beams.section_at), strength * dv / np.maximum(beams.a, dv), 0.0)


def notes(V: FloatArray, most: FloatArray, strength: FloatArray) -> Notes:
    return {
        YIELDS: np.isclose(V, most, rtol=1e-7),
        "without fy_MPa, yield of the tension chord is not checked": np.isinf(strength),
    }


def step(clause: str, most: FloatArray) -> Step:
    return Step(clause, "V_l", "shear at which the tension steel yields", most, "N", np.isfinite(most))
