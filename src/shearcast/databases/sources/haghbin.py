"""Haghbin et al.'s workbook of 250 slender high-strength beams (optional download).

It is not screened, and some beams probably yielded in bending. Only the recommended model learns from it.
"""

from pathlib import Path

import pandas as pd

from shearcast.databases.programmes import by_section
from shearcast.databases.source import Download, Source

CREDIT = (
    'Haghbin, Jalón, Díaz-Rodríguez and Chiachío 2025, "Shear resistance in high-strength concrete beams without '
    "shear reinforcement\", and each test's own authors; no licence is stated"
)
DOWNLOAD = Download(
    "haghbin2025.xlsx",
    "https://raw.githubusercontent.com/masoud1740100468/XAI-Shear-HSC/"
    "a4039980f6131cb0858720e16fb235d358b50a64/M1cylinderical.xlsx",
    "86c4cb8c53f2e2ea9d3fa14780e08f2028ed497d4cbc7c8344dafea7e42dc819",
)
COLUMNS = {
    "Width_beam": "bw_mm",
    "Effective_depth_beam": "d_mm",
    "Shear_span": "a_mm",
    "Maximum_size_aggregate": "ag_mm",
    "Compressive_strength_concrete": "fc_MPa",
}


def load(path: Path) -> pd.DataFrame:
    cells = pd.read_excel(path, engine="calamine")
    cells.index += 2
    rows = cells[list(COLUMNS)].rename(columns=COLUMNS)
    web = rows["bw_mm"] * rows["d_mm"]
    return rows.assign(
        id="H" + rows.index.astype(str),
        programme=by_section(rows),
        assumed="programme",
        reference="Haghbin 2025",
        As_mm2=cells["Percentage_tension_reinforcement"] / 100 * web,
        V_test_kN=cells["Ultimate_Shear_Strength"] * web / 1000,
    )


SOURCE = Source("haghbin2025", "held_out", CREDIT, Path(DOWNLOAD.file), load, DOWNLOAD)
