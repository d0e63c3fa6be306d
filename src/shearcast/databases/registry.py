"""The databases, what each admits, and the sources that feed them."""

from collections.abc import Callable
from dataclasses import dataclass

import pandas as pd

from shearcast.databases.kinds import (
    KINDS,
    Exclusions,
    not_plain,
)
from shearcast.databases.sources import (
    cuenca,
    davoudi,
    haghbin,
    hosseini,
    malik,
    megahed,
    sarkhosh,
    tension_tests,
    uhpc_papers,
)
from shearcast.tables.beam_schema import BEAM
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
    haghbin.VERIFICATION,
    davoudi.WITH_STIRRUPS,
    davoudi.PLAIN,
)

BUILT_IN_SOURCES = [source.name for source in SOURCES if not source.download]
COMPILATIONS = {source.name: source.part_of for source in SOURCES if source.part_of}
"""Any other source is a compilation by itself."""
HELD_OUT = haghbin.SOURCE.database


@dataclass(frozen=True)
class Database:
    title: str
    schema: Schema
    exclusions: Callable[[pd.DataFrame], Exclusions] = lambda rows: iter(())


TESTED_BEAM = BEAM.needing("V_test_kN")


DATABASES = {
    **{name: Database(kind.title, TESTED_BEAM, kind.exclusions) for name, kind in KINDS.items()},
    "tension": Database("UHPC tension tests", MIX.needing(*OUTPUTS)),
    HELD_OUT: Database("RC beams of other compilations", TESTED_BEAM, not_plain),
}
BUILT_IN_KINDS = [
    name for name in KINDS if any(each.database == name and not each.download for each in SOURCES)
]
