"""Megahed's workbook of 840 RC deep beams (optional download)."""

from pathlib import Path

import pandas as pd

from shearcast.databases.source import Download, Source

CREDIT = "Megahed 2024, doi 10.1038/s41598-024-64386-w, and each test's own authors; no licence is stated"
DOWNLOAD = Download(
    "megahed2024.xlsx",
    "https://raw.githubusercontent.com/kmegahed/Deep-beam-ML-models/"
    "a3bb23fb3f428b82c69376e4ad8d56e21b6b1e17/deep_beam2222.xlsx",
    "d9e8be7d8ceb044076fccb476b297dd92e4c2e94193d455a5e9f6d6e873743ee",
)
COLUMNS = {
    "b": "bw_mm",
    "h": "h_mm",
    "d": "d_mm",
    "a": "a_mm",
    "fck": "fc_MPa",
    "fy": "fy_MPa",
    "fyv": "fyv_MPa",
    "fyh": "fyh_MPa",
    "w_tp": "plate_mm",
    "w_bp": "plate_support_mm",
    "V": "V_test_kN",
}
CO_AUTHORS = {"Lehwalter": "Walraven", "El-Sayed": "Shuraim", "Zhang&Tan": "Tan"}
"""Names that the workbook lists apart although they publish one laboratory's tests together."""


def load(path: Path) -> pd.DataFrame:
    cells = pd.read_excel(path, sheet_name="all", engine="calamine")
    cells.index += 2
    reference = cells["Author"].str.strip()
    authors = reference
    for name, lead in CO_AUTHORS.items():
        authors = authors.mask(reference.str.startswith(name), lead)
    first_author = authors.str.replace(r"([ _]et[ _.]|&| and |\[).*", "", regex=True).str.strip()
    return (
        cells[list(COLUMNS)]
        .rename(columns=COLUMNS)
        .assign(
            id=cells["Specimen"].astype(str).str.strip(),
            programme=first_author,
            reference=reference,
            As_mm2=cells["rho"] * cells["b"] * cells["d"],
            rho_v_pct=100 * cells["rho_v"],
            rho_h_pct=100 * cells["rho_h"],
        )
    )


SOURCE = Source("megahed2024", "deep", CREDIT, Path(DOWNLOAD.file), load, DOWNLOAD)
