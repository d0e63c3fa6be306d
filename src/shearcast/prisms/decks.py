"""A material as input for Abaqus and OpenSees."""

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from shearcast.core.arrays import FloatArray
from shearcast.core.errors import InputError
from shearcast.prisms.forward import POISSON, Law

FLOOR, RESIDUAL = 0.01, 0.2
"""The stress that is left at the end, over the strength: in tension, and in compression."""
CRUSHING = 0.6
"""The shortening, in mm, over which the stress falls after the peak in compression; a judgement."""
PLASTICITY = (35.0, 0.1, 1.16, 0.6667, 0.0)
"""Dilation angle, eccentricity, biaxial over uniaxial strength, K_c and viscosity. None is agreed for UHPC."""


class Branch(NamedTuple):
    """From the elastic limit on."""

    strain: FloatArray
    stress: FloatArray
    inelastic: FloatArray
    damage: FloatArray


def _branch(strain: list[float], stress: list[float], modulus: float) -> Branch:
    """Damage takes half of the inelastic strain, and the rest is plastic, so neither can fall."""
    total, stresses = np.array(strain), np.array(stress)
    inelastic = np.maximum(total - stresses / modulus, 0) * (np.arange(len(total)) > 0)
    if (np.diff(inelastic) <= 0).any():
        raise InputError("this law rises more steeply than its modulus; check Ec_MPa and eps_t_loc")
    damage = np.minimum(
        np.maximum.accumulate(modulus * inelastic / (2 * stresses + modulus * inelastic)), 0.95
    )
    return Branch(total, stresses, inelastic, damage)


def branches(law: Law, fc: float, element: float) -> tuple[Branch, Branch]:
    """In tension and in compression. The falling parts are smeared over one element of this size."""
    if not 1 <= element <= 2000:
        raise InputError(f"the element's size is from 1 to 2,000 mm, not {element:g}")
    strains, stresses = law.corners(element)
    peak = fc / law.Ec + max(0.002 - fc / law.Ec, 0.15 * fc / law.Ec)
    tension = _branch(strains[1:].tolist(), [*stresses[1:3], FLOOR * max(stresses)], law.Ec)
    rising = [0.5 * fc / law.Ec, 0.85 * fc / law.Ec + (peak - fc / law.Ec) / 3, peak]
    return tension, _branch(
        [*rising, peak + CRUSHING / element], [0.5 * fc, 0.85 * fc, fc, RESIDUAL * fc], law.Ec
    )


def _numbers(*values: float, between: str = ", ") -> str:
    return between.join(f"{value:.8g}" for value in values)


def abaqus(name: str, law: Law, fc: float, element: float, remarks: Sequence[str] = ()) -> str:
    tension, compression = branches(law, fc, element)
    lines = [
        f"** N, mm and MPa, for elements of {element:g} mm. These tables have not been run in Abaqus.",
        "** The plasticity line holds common values for concrete; put in your own.",
        *(f"** {remark}." for remark in remarks),
        f"*Material, name=M_{re.sub('[^A-Za-z0-9]+', '_', name)[:60]}",
        *("*Elastic", _numbers(law.Ec, POISSON), "*Concrete Damaged Plasticity", _numbers(*PLASTICITY)),
    ]
    tables = {
        "Compression Hardening": (compression.stress, compression),
        "Tension Stiffening": (tension.stress, tension),
        "Compression Damage": (compression.damage, compression),
        "Tension Damage": (tension.damage, tension),
    }
    for keyword, (values, branch) in tables.items():
        lines += [
            f"*Concrete {keyword}",
            *(_numbers(*row) for row in zip(values, branch.inelastic, strict=True)),
        ]
    return "\n".join(lines) + "\n"


def opensees(law: Law, fc: float, element: float, remarks: Sequence[str] = ()) -> str:
    """Tcl commands: tag 1 for solids and shells, and tag 2 for fibres."""
    lists = " ".join(
        f"-{side}{part} 0 {_numbers(*values, between=' ')}"
        for side, branch in zip("TC", branches(law, fc, element), strict=True)
        for part, values in (("e", branch.strain), ("s", branch.stress), ("d", branch.damage))
    )
    comments = "".join(f"# {remark}.\n" for remark in remarks)
    return (
        f"# N, mm and MPa, for elements of {element:g} mm; so leave out -autoRegularization.\n{comments}"
        f"nDMaterial ASDConcrete3D 1 {law.Ec:.8g} {POISSON} {lists}\n"
        f"uniaxialMaterial ASDConcrete1D 2 {law.Ec:.8g} {lists}\n"
    )
