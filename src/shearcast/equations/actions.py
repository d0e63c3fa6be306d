"""What real members have and test beams mostly lack: axial force, harped strands, inclined stirrups, a short end.

A model names those that it counts. For the others it gives a note, and no value where leaving one out is unsafe.
"""

from collections.abc import Collection
from dataclasses import replace

import numpy as np

from shearcast.core.arrays import BoolArray, FloatArray, Notes
from shearcast.members.beams import Beams
from shearcast.members.materials import STRAND_STRENGTH, UHPC_MIN_STRENGTH

AXIAL, LIFT, ANGLE, TRANSFER = "axial force", "harped strands", "inclined stirrups", "transfer of prestress"
DOUBLING = "AASHTO's and CSA's doubled strain in a section that is cracked right through"
TRANSFER_HARMLESS = "no credit for prestress, so none to lose near the end"
NO_STEEL = "a strength without tension steel"
MEMBER = (AXIAL, LIFT, ANGLE, TRANSFER)
ALL = (*MEMBER, DOUBLING)

TRANSFER_DIAMETERS, UHPC_TRANSFER_DIAMETERS = 60, 24
"""The transfer length in strand diameters, by AASHTO LRFD and by its draft for UHPC."""
EC2_2004_TRANSFER, EC2_2023_TRANSFER = 89, 96
"""The same by the Eurocodes, for a sudden release of 1350 MPa into C30: 8.10.2.2, and eqs. 13.4 and 13.7."""
MODERATE, COLUMN = 0.25, 0.6
"""Of the axial stress over f'c. Eurocode's struts gain nothing past the first, and have lost it all at the second."""


def shear_depth(beams: Beams) -> FloatArray:
    """d_v of AASHTO and CSA."""
    return np.maximum(0.9 * beams.d, 0.72 * beams.h)


def cot_alpha(beams: Beams) -> FloatArray:
    return np.tan(np.pi / 2 - beams.alpha)


def compression(beams: Beams) -> FloatArray:
    """The mean axial stress from prestress and load, in MPa; negative in tension."""
    return (beams.Aps * beams.fpe - beams.N) / beams.area


def transferred(beams: Beams, from_support: FloatArray, diameters: float | None = None) -> FloatArray:
    """The share of the prestress at a section; it grows along a line from the beam's end."""
    is_uhpc = (beams.fc >= UHPC_MIN_STRENGTH) & (beams.has_fibres | np.isfinite(beams.ft_loc))
    count = diameters or np.where(is_uhpc, UHPC_TRANSFER_DIAMETERS, TRANSFER_DIAMETERS)
    share = (beams.end + from_support) / np.maximum(count * beams.strand_dia, 1)
    return np.where((beams.fpe > 0) & (share < 1), share, 1.0)


def sections(beams: Beams, diameters: float | None = None) -> tuple[Beams, Beams, BoolArray]:
    """The beams with their prestress d_v from the load, and d_v from the support; and where it is not yet whole."""
    if np.isnan(beams.end).all():
        return beams, beams, np.zeros(len(beams), dtype=bool)
    dv = shear_depth(beams)
    nearest = np.minimum(dv, beams.a / 2)
    far, near = (transferred(beams, at, diameters) for at in (np.maximum(beams.a - dv, nearest), nearest))
    return (
        replace(beams, fpe=far * beams.fpe, fpo=far * beams.fpo, Vp=far * beams.Vp),
        replace(beams, fpe=near * beams.fpe, fpo=near * beams.fpo, Vp=near * beams.Vp, section_at=nearest),
        near < 1,
    )


def top_is_cracked(beams: Beams, V: FloatArray) -> BoolArray:
    """Whether axial tension cracks the compression face under the shear V. The limit, 0.33 sqrt(f'c), is ours."""
    if not (beams.N > 0).any():
        return beams.N > 0
    dv, centroid = shear_depth(beams), beams.centroid
    arm = np.where(np.isnan(beams.section_at), np.maximum(beams.a - dv, dv), dv)
    sagging = V * arm - beams.Aps * beams.fpe * (centroid - beams.h + beams.d)
    stress = -compression(beams) - sagging * (beams.h - centroid) / beams.inertia
    return (beams.N > 0) & (stress > 0.33 * np.sqrt(beams.fc))


def uncounted(beams: Beams, counts: Collection[str] = ()) -> tuple[Notes, Notes]:
    """Notes on what a model leaves out on the safe side, and its reasons to give no value."""
    notes: Notes = {}
    unsafe: Notes = {}
    if NO_STEEL not in counts:
        unsafe["the beam has neither bars nor strands"] = beams.As + beams.Aps == 0
    if beams.N.any():
        squeeze = -beams.N / beams.area / beams.fc
        steel = beams.As * np.nan_to_num(beams.fy, nan=500) + STRAND_STRENGTH * beams.Aps
        unsafe["N_kN alone yields the longitudinal steel"] = (steel <= beams.N) & (beams.N > 0)
        unsafe[f"N_kN is above {COLUMN} f'c on the section, so this is a column"] = squeeze > COLUMN
        if AXIAL not in counts:
            unsafe["the model cannot count axial tension (N_kN)"] = beams.N > 0
            unsafe[f"the model cannot count N_kN, and above {MODERATE} f'c it weakens the web"] = (
                squeeze > MODERATE
            )
            notes["axial compression (N_kN) is not counted"] = beams.N < 0
    if LIFT not in counts:
        notes["the lift of harped strands (Vp_kN) is not counted"] = beams.Vp > 0
    flat = beams.alpha < np.radians(45) * (1 - 1e-6)
    if ANGLE in counts:
        notes["stirrup_angle_deg is below the 45 that most codes allow"] = flat
    else:
        unsafe["the model cannot count stirrups flatter than 45 degrees"] = flat
        notes["stirrup_angle_deg is not counted"] = beams.alpha < np.pi / 2
    if TRANSFER not in counts and TRANSFER_HARMLESS not in counts:
        unsafe["the model cannot count prestress that is still building up (end_mm)"] = sections(beams)[2]
    return notes, unsafe
