"""How much of a database's row was measured, and how much assumed."""

import pandas as pd


def has_measured_inputs(rows: pd.DataFrame) -> pd.Series:
    """Beams with nothing assumed, or only the fibres' shape and size beside a measured tensile strength."""
    assumed = rows["assumed"].fillna("").astype(str)
    fibres_only = assumed.str.fullmatch(r"(\s*(fibre_type|lf_mm|df_mm))+")
    tested = rows.reindex(columns=["ft_loc_MPa", "ft_direct_MPa"]).notna().any(axis=1)
    return ~has_assumed_inputs(rows) | (fibres_only & tested)


def groups_of(rows: pd.DataFrame) -> str:
    """What is left out of the fitting when these tests are scored, in words that follow "unseen"."""
    by_size = rows["programme"].astype(str).str.match(r"section [\d.]+ x ")
    if by_size.all():
        return "groups of like section size (not laboratories)"
    return "programmes or groups of like section size" if by_size.any() else "programmes"


def has_assumed_inputs(rows: pd.DataFrame) -> pd.Series:
    """Rows whose `assumed` cell names anything but the programme."""
    return ~rows["assumed"].fillna("").isin(["", "programme"])
