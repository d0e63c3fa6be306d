"""The four databases, what each admits, and the sources that feed them."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import pandas as pd

from shearcast.tables.beam_schema import BEAM
from shearcast.tables.beams import UHPC_MIN_STRENGTH
from shearcast.tables.databases.routing import DEEP_UP_TO, SLENDER_FROM, slenderness
from shearcast.tables.databases.sources import hosseini, malik, megahed, sarkhosh, tension_tests, uhpc_papers
from shearcast.tables.mixes import MIX, OUTPUTS
from shearcast.tables.schema import Schema

SOURCES = (
    uhpc_papers.SOURCE,
    hosseini.SOURCE,
    sarkhosh.SOURCE,
    tension_tests.SOURCE,
    malik.SOURCE,
    megahed.SOURCE,
)

Exclusions = Iterator[tuple[str, pd.Series]]


def _not_uhpc(rows: pd.DataFrame) -> Exclusions:
    yield f"f'c is below {UHPC_MIN_STRENGTH:g} MPa, so this is not UHPC", rows["fc_MPa"] < UHPC_MIN_STRENGTH


def _not_plain(rows: pd.DataFrame) -> Exclusions:
    yield "the beam has fibres", (rows["Vf_pct"] > 0) | (rows["Vf_2_pct"] > 0)
    yield "the beam has strands", rows["Aps_mm2"] > 0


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
}
