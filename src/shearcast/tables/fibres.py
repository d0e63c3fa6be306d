"""The kinds of fibre, their columns, and what is taken where a table does not say."""

from collections.abc import Iterator

from shearcast.tables.schema import Column

POLYMER_FIBRES = ("pva", "pe")
FIBRE_TYPES = ("none", "straight", "hooked", "twisted", "crimped", "indented", *POLYMER_FIBRES)
FIBRE_COLUMNS = (
    ("fibre_type", "Vf_pct", "lf_mm", "df_mm"),
    ("fibre_type_2", "Vf_2_pct", "lf_2_mm", "df_2_mm"),
)
FIBRE_LENGTH, ASPECT_RATIO = 13.0, 65
KG_PER_PERCENT = {"steel": 78.0, "pe": 9.7, "pva": 13.0}
"""The mass of fibres in a cubic metre of concrete that is 1% of its volume."""
BOND_FACTORS = {
    "straight": 0.5,
    "crimped": 0.75,
    "hooked": 0.75,
    "indented": 1.0,
    "pva": 0.25,
    # Bermudez and Hung give none for these two; they take the factor of the nearest kind.
    "twisted": 0.75,
    "pe": 0.25,
}


def fibre_columns() -> Iterator[Column]:
    for kind, volume, length, diameter in FIBRE_COLUMNS:
        yield Column(kind, choices=FIBRE_TYPES)
        yield Column(volume, 0.1, 15, zero=True)
        yield Column(length, 2, 100, zero=True)
        yield Column(diameter, 0.005, 2, zero=True)
