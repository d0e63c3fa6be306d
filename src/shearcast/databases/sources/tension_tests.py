"""126 UHPC direct-tension results from 42 papers."""

from pathlib import Path

import pandas as pd

from shearcast.databases.source import BUILTIN, Source, add_words, read_builtin

CREDIT = (
    "Each row's DOI; model-transcribed at second hand from figures listed by github.com/conslmhoang "
    "(construction-materials-lab, HDC-wiki), not checked against the papers"
)
SAME_LABORATORY = {
    "Liu 2026": "Liao 2025",
    # The paper with no author's name has Zhou's binder, to four digits.
    **dict.fromkeys(("Yu 2017b", "Yu 2018", "Zhou 2018", "Unknown 2021"), "Yu 2017a"),
}
ASSUMED_BY_NOTE = {
    "fibre shape not stated": "straight_pct",
    "shape and diameter from companion": "straight_pct straight_d_mm",
    "volume-mean length": "straight_l_mm",
    "taken as hooked": "hooked_pct",
    "taken as slag": "ggbfs_c",
    "counted as cement|free water only|water from w/b": "w_c",
    "counted as filler": "sand_c",
    "taken as peak|strain also quoted|top of a quoted range": "eps_t",
    "PE volume from mass": "pe_pct",
    "rate from crosshead": "strain_rate_per_s",
    "one fc for all|fc cubes had": "fc_MPa",
}


def load(path: Path) -> pd.DataFrame:
    rows = read_builtin(path)
    rows["reference"] = rows["programme"]
    rows["laboratory"] = rows["programme"].replace(SAME_LABORATORY)
    rows["assumed"] = ""
    for words, columns in ASSUMED_BY_NOTE.items():
        rows["assumed"] = add_words(rows["assumed"], rows["note"].str.contains(words), columns)
    return rows


SOURCE = Source("tension_tests", "tension", CREDIT, BUILTIN / "tension_tests.csv", load)
