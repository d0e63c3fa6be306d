"""What is taken where a table is silent, and how far off that may be. Units are mm and MPa."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from shearcast.core.constants import Constants
from shearcast.members.fibres import BOND_FACTORS, PVA_BOND, STEEL_BOND
from shearcast.members.materials import STRAND_STRENGTH

PRESTRESS, WEB_YIELD, USUAL_YIELD = 0.6 * STRAND_STRENGTH, 420.0, 500.0
STRAND_DIAMETER = 15.2
FIBRE_LENGTH, ASPECT_RATIO = 13.0, 65
LOCALISATION_STRAIN = 0.003
SPLIT_TO_LOCALISATION = 0.6783
ROSS_FLEXURAL = 0.7125
"""Ross et al.'s f_t,loc over the flexural strength, which is twice what pairs of tests show."""
LATER_OVER_FIRST = 0.9
"""f_R3 over f_R1, where only one of them is given: the median of the built-in steel-fibre mixes, rounded down."""
SPREADS = {
    "Vf_pct": 0.3,
    "eps_t_loc": 0.4,
    "ag_mm": 0.0,
    "plate_mm": 0.4,
    "fpe_MPa": 0.12,
    "fyv_MPa": 0.2,
    "d_mm": 0.05,
    "a_mm": 0.15,
    "fc_MPa": 0.1,
    "As_mm2": 0.3,
    "Aps_mm2": 0.2,
    "rho_v_pct": 0.7,
    "bf_top_mm": 0.3,
}
"""The deviation of the logarithm. These are judgements, and nothing fits them.

Few fitted tests state their aggregate, so that doubt is in the model's own scatter, whether or not a table gives it.
"""


@dataclass(frozen=True)
class Rules(Constants):
    """A fitted model keeps the rules under which it was fitted."""

    depth_over_height: float = 0.9
    plate_divisors: tuple[float, float] = (3.0, 2.0)
    """A plate is the lesser of the height over the first and the shear span over the second."""
    aggregate: float = 19.0
    modulus: tuple[float, float] = (2500.0, 0.33)
    """AASHTO's factor and power for f'c in ksi, for ordinary concrete and UHPC alike."""
    prestress: float = PRESTRESS
    web_yield: float = WEB_YIELD
    bar_yield: float = USUAL_YIELD
    fibre_length: float = FIBRE_LENGTH
    aspect_ratio: float = ASPECT_RATIO
    bond: Mapping[str, float] = field(default_factory=BOND_FACTORS.copy)
    bond_stresses: tuple[float, float] = (STEEL_BOND, PVA_BOND)
    localisation_strain: float = LOCALISATION_STRAIN
    from_direct: float = 0.95
    from_flexural: float = 0.33
    from_split: float = SPLIT_TO_LOCALISATION
    from_compressive: float = 0.077
    """f_t,loc over each of these four strengths, after Ross et al. (2024); but for the second.

    That is 0.95 of the median direct over flexural strength in the mixes of Malik et al. (2025) that have both.
    """
    full_dose: float = 0.02
    """The steel fibre volume of the UHPC for which `from_compressive` was set."""
    polymer_share: float = 0.5
    """What a polymer fibre counts for beside a steel one: the ratio of Bermudez and Hung's bond factors."""
    mixture: tuple[float, float, float] = (5.0, 3.5, 2.0)
    """The matrix, the steel and the polymer in UHPC's tensile strength; round figures of our own."""
    later_over_first: float = LATER_OVER_FIRST
    first_residual: tuple[float, float] = (7.5, 0.8)
    later_residual: tuple[float, float] = (6.0, 0.7)
    """Factor and power of the fibre index in f_R1 and f_R3, after Moraes Neto et al. (2013); from memory."""
    pull_out_share: float = 0.12
    """Bermudez and Hung's v_b over the tensile strength of the usual UHPC."""
    fibres_likely: tuple[float, float] = (70.0, 130.0)
    """Over these f'c, a tensile test comes to show that a concrete has fibres."""
    spreads: Mapping[str, float] = field(default_factory=SPREADS.copy)
    spread_by_other_test: float = 0.15
    spread_by_bending: float = 0.4
    spread_by_fibres: float = 0.3
    """The deviation of the logarithm of a tensile strength that is estimated in these ways."""


RULES = Rules()
