"""The solver's version, under which its compiled code and its stored analyses are kept."""

import hashlib

from shearcast.core.package import PACKAGE, digest
from shearcast.members.materials import BAR_MODULUS, STRAND_MODULUS, STRAND_STRENGTH

SOLVER_FILES = [
    path
    for pattern in ("beam.py", "mesh.py", "laws/*.py", "numerics/*.py")
    for path in (PACKAGE / "fe").glob(pattern)
]
STEEL = BAR_MODULUS, STRAND_MODULUS, STRAND_STRENGTH
"""The only numbers that the solver takes from elsewhere; all others come with the beam."""
SOLVER_VERSION = hashlib.sha256(f"{digest(SOLVER_FILES)} {STEEL}".encode()).hexdigest()[:16]
