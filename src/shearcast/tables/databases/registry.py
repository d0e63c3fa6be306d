"""The databases, what each admits, and the sources that feed them."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import pandas as pd

from shearcast.tables.beam_schema import BEAM, STRONGEST_ORDINARY
from shearcast.tables.beams import UHPC_MIN_STRENGTH
from shearcast.tables.databases.routing import DEEP_UP_TO, SLENDER_FROM, has_fibres, slenderness
from shearcast.tables.databases.sources import (
    cuenca,
    haghbin,
    hosseini,
    malik,
    megahed,
    sarkhosh,
    tension_tests,
    uhpc_papers,
)
from shearcast.tables.fibres import POLYMER_FIBRES
from shearcast.tables.mixes import MIX, OUTPUTS
from shearcast.tables.schema import Schema

SOURCES = (
    uhpc_papers.SOURCE,
    hosseini.SOURCE,
    sarkhosh.SOURCE,
    tension_tests.SOURCE,
    malik.SOURCE,
    megahed.SOURCE,
    cuenca.SOURCE,
    haghbin.SOURCE,
)

HELD_OUT = haghbin.SOURCE.database

Exclusions = Iterator[tuple[str, pd.Series]]


def _not_simple(rows: pd.DataFrame) -> Exclusions:
    """The learners have no input for these, and would learn their effect as scatter."""
    yield "the beam has an axial force", rows["N_kN"].abs() > 0
    yield "the beam has harped strands", rows["Vp_kN"] > 0
    yield "the beam has inclined stirrups", (rows["stirrup_angle_deg"] < 89) & (rows["rho_v_pct"] > 0)


def _not_uhpc(rows: pd.DataFrame) -> Exclusions:
    yield from _not_simple(rows)
    yield f"f'c is below {UHPC_MIN_STRENGTH:g} MPa, so this is not UHPC", rows["fc_MPa"] < UHPC_MIN_STRENGTH


def _not_plain(rows: pd.DataFrame) -> Exclusions:
    yield from _not_simple(rows)
    yield "the beam has fibres", has_fibres(rows)
    yield "the beam has strands", rows["Aps_mm2"] > 0


def _not_steel_fibre(rows: pd.DataFrame) -> Exclusions:
    yield from _not_simple(rows)
    steel = (rows["Vf_pct"] > 0) & ~rows["fibre_type"].isin(POLYMER_FIBRES)
    steel |= (rows["Vf_2_pct"] > 0) & ~rows["fibre_type_2"].isin(POLYMER_FIBRES)
    yield "the beam has neither steel fibres nor a residual strength", ~steel & ~(rows["fR3_MPa"] > 0)
    yield "the beam has strands", rows["Aps_mm2"] > 0
    yield f"f'c is above {STRONGEST_ORDINARY:g} MPa, so this is UHPC", rows["fc_MPa"] > STRONGEST_ORDINARY


def _not_slender(rows: pd.DataFrame) -> Exclusions:
    yield from _not_plain(rows)
    yield "the beam has stirrups", rows["rho_v_pct"] > 0
    yield f"a/d is below {SLENDER_FROM}, so the beam is not slender", slenderness(rows) < SLENDER_FROM


def _not_deep(rows: pd.DataFrame) -> Exclusions:
    yield from _not_plain(rows)
    yield f"a/d is above {DEEP_UP_TO}, so the beam is not deep", slenderness(rows) > DEEP_UP_TO


@dataclass(frozen=True)
class Database:
    title: str
    schema: Schema
    exclusions: Callable[[pd.DataFrame], Exclusions] = lambda rows: iter(())


TESTED_BEAM = BEAM.needing("V_test_kN")
DATABASES = {
    "uhpc": Database("UHPC beams", TESTED_BEAM, _not_uhpc),
    "rc": Database("slender RC beams", TESTED_BEAM, _not_slender),
    "deep": Database("deep RC beams", TESTED_BEAM.needing("plate_mm"), _not_deep),
    "tension": Database("UHPC tension tests", MIX.needing(*OUTPUTS)),
    "sfrc": Database("steel-fibre beams", TESTED_BEAM, _not_steel_fibre),
    HELD_OUT: Database("slender RC beams that nothing is fitted to", TESTED_BEAM, _not_plain),
}
