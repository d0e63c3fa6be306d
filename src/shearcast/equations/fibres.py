"""Fibre terms that several equations and learners share."""

import numpy as np

from shearcast.arrays import FloatArray
from shearcast.tables.beams import Beams

BOND_FACTORS = {
    "straight": 0.5,
    "crimped": 0.75,
    "hooked": 0.75,
    "indented": 1.0,
    "pva": 0.25,
    # Bermudez and Hung give none for these two; they take the factor of the nearest kind.
    "twisted": 0.75,
    "pe": 0.25,
}


def reinforcing_index(beams: Beams) -> FloatArray:
    """The sum of V_f l_f / d_f over a beam's fibres."""
    return np.sum([fibre.index for fibre in beams.fibres], axis=0)


def fibre_factor(beams: Beams) -> FloatArray:
    """F of Bermudez and Hung's eq. 8: the reinforcing index weighted by bond."""
    return np.sum([fibre.index * fibre.by_kind(BOND_FACTORS) for fibre in beams.fibres], axis=0)
