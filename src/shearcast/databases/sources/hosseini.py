"""Six UHPC T-beams with measured tensile properties."""

from pathlib import Path

import pandas as pd

from shearcast.databases.source import BUILTIN, Source, read_builtin

DOI = "10.1016/j.engstruct.2025.121810"
CREDIT = (
    f"Hosseini, Quan and Shao 2026, doi {DOI}; model-transcribed by "
    "github.com/vuhieuphuomg/UHPC_BEAM_CDP_HOSSEINI2026, not checked against the paper"
)


def load(path: Path) -> pd.DataFrame:
    return read_builtin(path).assign(
        doi=DOI, assumed="fibre_type lf_mm df_mm", note="one point load on a longer span"
    )


SOURCE = Source("hosseini2026", "uhpc", CREDIT, BUILTIN / "hosseini2026.csv", load)
