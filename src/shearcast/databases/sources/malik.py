"""The direct-tension results in Malik et al.'s workbook of UHPC mixes (optional download)."""

import re
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from shearcast.databases.source import Download, Source
from shearcast.tables.mixes import FIBRE_AMOUNTS, STEEL_FIBRES

CREDIT = "Malik, Mohotti, Mo and Lee 2025, doi 10.17632/czb7ww5pkz.2, CC BY 4.0; converted to mass ratios"
DOWNLOAD = Download(
    "malik2025.xlsx",
    "https://raw.githubusercontent.com/manvithadobbala-gif/AI-Assisted-UHPC-Mix-Design-System/"
    "16dd7f1a520cd18c61f3131fb04328ebf7a1e0b1/data/UHPC%20Dataset%20(Version-2).xlsx",
    "f57897ecfa4560a3b51ee5880fdfadf30df20c1ea121d91b756131ed404e0ae4",
)
POSITIONS = {
    "cement": 1,
    "silica_fume": 4,
    "fly_ash": 5,
    "ggbfs": 12,
    "slag": 13,
    "sand": 21,
    "water": 36,
    "superplasticiser": 38,
    "fc": 53,
    "ft_cr": 60,
    "ft": 61,
    "peak_strain": 62,
    "strain_capacity": 64,
}
FIBRE_POSITIONS = (24, 30)
"""Where each fibre's type stands; its amount in kg/m³, length and diameter follow."""
TITLE, PAPER = 89, 91
KG_PER_PERCENT = {"steel": 78.0, "pe": 9.7}
SAME_LABORATORY = (
    (80, 97, 133, 146, 150, 151, 78, 81, 159),
    (96, 98),
    (7, 109, 111, 136),
    (149, 154),
    (23, 127, 153),
)
SUSPECT = {
    95: "the strengths are flexural values",
    124: "the strengths are from splitting tests",
    131: "cracking stresses exceed strengths, and the fibre cells do not match the mix names",
    136: "the series includes slurry-infiltrated concrete",
}
STRAIN_PER_MILLE = 162


def _fibre_kind(name: str) -> str | None:
    """The schema's name for a fibre, through the workbook's spellings; `steel` if no shape is given."""
    patterns = {
        "hooked": "hook",
        "twisted": "twist",
        "straight": "straight",
        "pe": r"\bpe\b|polyeth",
        "steel": "steel",
    }
    return next((kind for kind, pattern in patterns.items() if re.search(pattern, name.lower())), None)


def _fibres(cells: pd.Series) -> dict[str, Any]:
    mix: dict[str, Any] = dict.fromkeys(FIBRE_AMOUNTS, 0.0)
    if pd.isna(cells[FIBRE_POSITIONS[0]]):
        return {"rejected": "the fibre cells are blank, which here does not mean no fibres"}
    for position in FIBRE_POSITIONS:
        if pd.isna(cells[position]):
            continue
        kind = _fibre_kind(cells[position])
        if kind is None:
            mix["note"] = "a second fibre that the schema has no column for is left out"
            continue
        if kind == "steel":
            kind, mix["assumed"] = "straight", "straight_pct"
        mass, length, diameter = pd.to_numeric(cells.loc[position + 1 : position + 3], errors="coerce")
        mix[f"{kind}_pct"] += mass / KG_PER_PERCENT["pe" if kind == "pe" else "steel"]
        if kind in STEEL_FIBRES:
            mix |= {f"{kind}_l_mm": length, f"{kind}_d_mm": diameter}
    return mix


def load(path: Path) -> pd.DataFrame:
    cells = pd.read_excel(path, sheet_name="UHPC Dataset ", header=None, engine="calamine").iloc[3:]
    cells.index += 1
    paper = cells[PAPER].ffill().str.extract(r"(\d+)", expand=False).astype(int)
    titles = cells[TITLE].groupby(paper).transform("first").astype(str)
    tested = cells[POSITIONS["ft"]].notna()
    cells, paper = cells[tested], paper[tested]
    x = pd.DataFrame({name: pd.to_numeric(cells[at], errors="coerce") for name, at in POSITIONS.items()})
    slag = x["ggbfs"] + x["slag"]
    rows = pd.DataFrame([_fibres(row) for _, row in cells.iterrows()], index=cells.index).assign(
        id="M" + cells.index.astype(str),
        programme="Malik ref. " + paper.astype(str),
        reference="Malik ref. " + paper.astype(str),
        laboratory=paper.map({number: f"Malik {group[0]}" for group in SAME_LABORATORY for number in group}),
        doi=titles.str.extract(r"(10\.\d{4,}/\S*\w)", expand=False),
        w_c=x["water"] / x["cement"],
        fa_c=x["fly_ash"] / x["cement"],
        sand_c=x["sand"] / x["cement"],
        sf_c=x["silica_fume"] / x["cement"],
        ggbfs_c=slag / x["cement"],
        sp_b=x["superplasticiser"] / (x["cement"] + x["silica_fume"] + x["fly_ash"] + slag),
        fc_MPa=x["fc"],
        ft_cr_MPa=x["ft_cr"],
        ft_MPa=x["ft"],
        eps_t=x["peak_strain"].fillna(x["strain_capacity"]) / np.where(paper == STRAIN_PER_MILLE, 1000, 100),
    )
    rows.loc[paper == STRAIN_PER_MILLE, ["assumed", "note"]] = ["eps_t", "strain read as per mille"]
    rows["rejected"] = paper.map(SUSPECT).fillna(rows["rejected"])
    return rows


SOURCE = Source("malik2025", "tension", CREDIT, Path(DOWNLOAD.file), load, DOWNLOAD)
