"""UHPC beams printed in two papers' tables, completed by the rules that docs/data.md states.

The tables give little more than web, height, steel area and strength. Every other cell is assumed.
"""

import re
from pathlib import Path
from typing import Any

import pandas as pd

from shearcast.databases.source import BUILTIN, Source, read_builtin
from shearcast.members.gaps.rules import FIBRE_LENGTH, PRESTRESS, WEB_YIELD

CREDIT = (
    "Each test's own authors, as printed in Diab and Ferche 2025 (doi 10.1002/suco.70191, Table A1) and in "
    "Simwanda et al. 2022 (doi 10.21203/rs.3.rs-1643355/v1, Table 3); model-transcribed, with most inputs assumed"
)
REFERENCES = {"A1": "Diab and Ferche 2025, Table A1", "3": "Simwanda et al. 2022, Table 3"}
FLANGE_OVER_WEB = 4.3
"""The median b/bw of the seven I-beam programmes in Bermudez and Hung's Table 2."""


def _from_programme(beam: pd.Series, programme: pd.Series) -> dict[str, Any]:
    bw, h = beam["bw_mm"], beam["h_mm"]
    d = programme["d_mm"] if pd.notna(programme["d_mm"]) else 0.85 * h
    cells = {
        "d_mm": d,
        "a_mm": d * (beam["a_d"] if pd.notna(beam["a_d"]) else programme["a_d"]),
        "fc_MPa": (programme["fc_low_MPa"] + programme["fc_high_MPa"]) / 2,
        "fibre_type": "straight",
        "Vf_pct": (programme["Vf_low_pct"] + programme["Vf_high_pct"]) / 2,
        "lf_mm": FIBRE_LENGTH,
        "df_mm": 0.2,
    }
    if programme["shape"] == "I":
        width = programme["bf_mm"] if pd.notna(programme["bf_mm"]) else FLANGE_OVER_WEB * bw
        cells |= {"bf_top_mm": width, "tf_top_mm": 0.15 * h, "bf_bot_mm": width, "tf_bot_mm": 0.15 * h}
    if pd.notna(programme["rho_w_pct"]):
        cells["As_mm2"] = programme["rho_w_pct"] / 100 * bw * d
    if programme["rho_v_pct"] > 0:
        cells["rho_v_pct"] = programme["rho_v_pct"]
    return cells


def _from_name(name: str) -> dict[str, Any]:
    """What a specimen's name says of its fibres and stirrups."""
    parts = name.split("-")
    cells: dict[str, Any] = {}
    if "NF" in parts:
        cells |= {"fibre_type": "none", "Vf_pct": 0.0, "lf_mm": 0.0, "df_mm": 0.0}
    if "OF" in parts:
        cells["fibre_type"] = "pva"
    if "WS" in parts:
        cells["rho_v_pct"] = 0.6
    if match := re.fullmatch(r"([SH])(\d+) \(([\d.]+)\)", name):
        length = float(match[2])
        cells |= {"lf_mm": length, "Vf_pct": float(match[3])}
        if match[1] == "H":
            cells |= {"fibre_type": "hooked", "df_mm": length / 65}
    if match := re.fullmatch(r"ST-I-(\d)-([\d.]+)", name):
        cells |= {"Vf_pct": float(match[1]), "rho_v_pct": float(match[2])}
    return cells


def _from_siblings(beam: pd.Series, printed: pd.DataFrame) -> dict[str, Any]:
    """The steel of a beam of the same programme and kind (PC or RC), where only that one's is printed."""
    kind = re.search("-(PC|RC)-", beam["id"])
    if pd.notna(beam["As_mm2"]) or not kind:
        return {}
    alike = printed[(printed["programme"] == beam["programme"]) & printed["id"].str.contains(kind[0])]
    return dict(alike[["As_mm2", "Aps_mm2"]].dropna().iloc[0])


def load(path: Path) -> pd.DataFrame:
    printed = read_builtin(path)
    programmes = read_builtin(path.with_name("uhpc_programmes.csv")).set_index("programme")
    rows = []
    for _, beam in printed.iterrows():
        programme = programmes.loc[beam["programme"]]
        assumed = _from_programme(beam, programme) | _from_name(beam["id"]) | _from_siblings(beam, printed)
        if assumed.get("Aps_mm2", beam["Aps_mm2"]) > 0:
            assumed["fpe_MPa"] = PRESTRESS
        if "rho_v_pct" in assumed:
            assumed["fyv_MPa"] = WEB_YIELD
        repeated = pd.notna(beam["same_as"])
        rows.append(
            {
                **beam,
                **assumed,
                "assumed": " ".join(assumed),
                "reference": REFERENCES[beam["printed_in"]],
                "doi": programme["doi"],
                "note": programme["note"],
                "duplicate": f"same section and strength as {beam['same_as']}" if repeated else None,
            }
        )
    return pd.DataFrame(rows, index=printed.index)


SOURCE = Source("uhpc_papers", "uhpc", CREDIT, BUILTIN / "uhpc_specimens.csv", load)
