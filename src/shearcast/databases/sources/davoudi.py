"""Davoudi's two workbooks of slender beams, with and without stirrups (optional downloads).

They come from a study of crack images, so a row is a load step. They name no papers, and are not checked against any.
"""

from collections.abc import Mapping
from functools import partial
from pathlib import Path

import pandas as pd

from shearcast.databases.source import Download, Source

CREDIT = "Rouzbeh Davoudi's study of crack images, 2018, and each test's own authors; no licence is stated"
COMPILATION = "davoudi2018"
ADDRESS = (
    "https://raw.githubusercontent.com/Rouzbehe/FullRC-Beam-Slab-Image-Based-Load-Estimation/"
    "1fb49ffed3eec856502c5396521f640329290eef/Excel%20files/"
)
STIRRUP_STRESS = "Av fy/(b S) (Mpa)"
COLUMNS = {
    "Image Seri": "id",
    "b (mm)": "bw_mm",
    "h (mm)": "h_mm",
    "d (mm)": "d_mm",
    "a (mm)": "a_mm",
    "fc (Mpa)": "fc_MPa",
    "fy (Mpa)": "fy_MPa",
}
SUSPECT = {
    **dict.fromkeys(("UM100", "UM100D", "L-10HS", "S-10HS"), "it carried about twice what its twin did"),
    "PLS4000": "it lies far above its series",
    "D-3": "its height is less than its effective depth",
}


def _beams(steps: pd.DataFrame, sheet: str) -> pd.DataFrame:
    last = steps.drop_duplicates("Image Seri", keep="last")
    rows = last[list(COLUMNS)].rename(columns=COLUMNS)
    # Several sheets work the area out from the height. The ratio is over b d, except in this one.
    area = last["As (mm^2)"] if sheet == "Purdu" else last["pho (%)"] / 100 * rows["bw_mm"] * rows["d_mm"]
    rows = rows.assign(As_mm2=area, V_test_kN=last["V (KN)"] / last["M/M_fracture"])
    if STIRRUP_STRESS not in last:
        return rows
    return rows.assign(
        rho_v_pct=100 * last[STIRRUP_STRESS] / rows["fy_MPa"],
        fyv_MPa=rows["fy_MPa"],
        assumed="fyv_MPa",
        note="only the stirrups' ratio times their strength is known",
    )


def load(programmes: Mapping[str, str], path: Path) -> pd.DataFrame:
    """`programmes` has the sheets to take. A beam's row is its place among them, since its steps fill many."""
    sheets = pd.read_excel(path, sheet_name=list(programmes), engine="calamine")
    parts = [_beams(steps, sheet).assign(programme=programmes[sheet]) for sheet, steps in sheets.items()]
    rows = pd.concat(parts, ignore_index=True)
    rows.index += 1
    return rows.assign(reference="Davoudi 2018", rejected=rows["id"].map(SUSPECT))


def _source(name: str, database: str, file: str, sha256: str, *sheets: str) -> Source:
    programmes = {sheet: f"Davoudi {sheet.removesuffix('_2')}" for sheet in sheets}
    download = Download(f"{name}.xlsx", ADDRESS + file, sha256)
    return Source(
        name, database, CREDIT, Path(download.file), partial(load, programmes), download, COMPILATION
    )


WITH_STIRRUPS = _source(
    "davoudi_stirrups",
    "rc_stirrups",
    "input_withrein.xlsx",
    "0cf547247cef0652787d3e0afe3a3263e9014cfcf6e3df948059fd8e035e6569",
    *("120Cracks", "95Cracks", "7specimen", "5specimen", "2specimen", "2meter"),
)
PLAIN = _source(
    "davoudi_plain",
    "held_out",
    "input_worein.xlsx",
    "35dcec6e005b77a45c8f83fef73807902503129418f1a8cc08a8ca16ef72b322",
    *("Purdu", "Purdu_2", "PCA", "Toronto", "deep"),
)
