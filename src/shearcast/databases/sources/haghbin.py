"""Haghbin et al.'s workbooks of high-strength beams: 250 slender ones, and 72 further ones (optional downloads).

They are not screened, and some beams probably yielded in bending. Only the recommended model learns from them.
"""

from functools import partial
from pathlib import Path

import pandas as pd

from shearcast.databases.programmes import by_section
from shearcast.databases.source import Download, Source

CREDIT = (
    'Haghbin, Jalón, Díaz-Rodríguez and Chiachío 2025, "Shear resistance in high-strength concrete beams without '
    "shear reinforcement\", and each test's own authors; no licence is stated"
)
ADDRESS = "https://raw.githubusercontent.com/masoud1740100468/XAI-Shear-HSC/a4039980f6131cb0858720e16fb235d358b50a64/"
COLUMNS = {
    "Width_beam": "bw_mm",
    "Effective_depth_beam": "d_mm",
    "Shear_span": "a_mm",
    "Maximum_size_aggregate": "ag_mm",
    "Compressive_strength_concrete": "fc_MPa",
}


def load(prefix: str, length: str, path: Path) -> pd.DataFrame:
    """The workbook's strength is the shear over the width times `length`."""
    cells = pd.read_excel(path, engine="calamine")
    cells.index += 2
    rows = cells[list(COLUMNS)].rename(columns=COLUMNS)
    return rows.assign(
        id=prefix + rows.index.astype(str),
        programme=by_section(rows),
        assumed="programme",
        reference="Haghbin 2025",
        As_mm2=cells["Percentage_tension_reinforcement"] / 100 * rows["bw_mm"] * rows["d_mm"],
        V_test_kN=cells["Ultimate_Shear_Strength"] * rows["bw_mm"] * rows[length] / 1000,
    )


def _source(name: str, file: str, sha256: str, prefix: str, length: str) -> Source:
    download = Download(f"{name}.xlsx", ADDRESS + file, sha256)
    return Source(name, "held_out", CREDIT, Path(download.file), partial(load, prefix, length), download)


SOURCE = _source(
    "haghbin2025",
    "M1cylinderical.xlsx",
    "86c4cb8c53f2e2ea9d3fa14780e08f2028ed497d4cbc7c8344dafea7e42dc819",
    "H",
    "d_mm",
)
VERIFICATION = _source(
    "haghbin2025_verification",
    "dataset-verification.xlsx",
    "192b3a05571168909f74565773cb0beaedd9985198c1fb5ad2939846ddd7c879",
    "HV",
    "a_mm",
)
