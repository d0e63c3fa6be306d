"""The columns that describe two fibres, in a beam table and in a mix table alike."""

from collections.abc import Iterator

from shearcast.members.fibres import FIBRE_COLUMNS, FIBRE_TYPES
from shearcast.tables.schema import Column


def fibre_columns() -> Iterator[Column]:
    for kind, volume, length, diameter in FIBRE_COLUMNS:
        yield Column(kind, choices=FIBRE_TYPES)
        yield Column(volume, 0.1, 15, zero=True)
        yield Column(length, 2, 100, zero=True)
        yield Column(diameter, 0.005, 2, zero=True)
