"""AASHTO LRFD's general procedure with tables (Appendix B5), interpolated linearly.

The tables are as transcribed in WSDOT's WBFL (LRFD/Shear.cpp), not compared with the printed code. Table
B5.2-1 takes the strain at mid-depth, which is half the tension chord's. Table B5.2-2, for less than minimum
stirrups, takes the chord's own. A chord in compression counts half in both.
"""

from dataclasses import dataclass
from functools import cache, partial
from pathlib import Path

import numpy as np

from shearcast.core.arrays import FloatArray, IntArray
from shearcast.core.notes import governing
from shearcast.equations import actions, scope
from shearcast.equations.codes import aashto
from shearcast.equations.equation import Capacity, Equation, Options
from shearcast.equations.parts import section
from shearcast.equations.parts.failure import failure_load
from shearcast.equations.working import Step, Working
from shearcast.members.beams import Beams
from shearcast.members.units import INCH

SHIFT = 0.001
"""Added to strains while they are solved for, because the solver looks for a positive value."""


def _cell(edges: FloatArray, values: FloatArray) -> tuple[IntArray, FloatArray]:
    """The interval that holds each value, and how far along it lies; the ends hold beyond the table."""
    place = np.interp(np.nan_to_num(values), edges, np.arange(len(edges)))
    index = np.minimum(place.astype(np.intp), len(edges) - 2)
    return index, place - index


@dataclass(frozen=True)
class Grid:
    rows: FloatArray
    """v_u/f'c in Table B5.2-1; crack spacing in inches in Table B5.2-2."""
    strains: FloatArray
    theta: FloatArray
    beta: FloatArray
    chord_share: float = 0.5
    """The table's strain over that of a tension chord in tension."""

    def _between(self, table: FloatArray, row: IntArray, down: FloatArray, strain: FloatArray) -> FloatArray:
        column, across = _cell(self.strains, strain)
        flat, corner, width = table.ravel(), row * len(self.strains) + column, len(self.strains)
        upper, lower = flat[corner], flat[corner + width]
        upper = upper + across * (flat[corner + 1] - upper)
        lower = lower + across * (flat[corner + width + 1] - lower)
        return upper + down * (lower - upper)

    def cot_theta(self, row: IntArray, down: FloatArray, strain: FloatArray) -> FloatArray:
        return 1 / np.tan(np.radians(self._between(self.theta, row, down, strain)))

    def look_up(self, row_value: FloatArray, strain: FloatArray) -> tuple[FloatArray, FloatArray]:
        """cot(theta) and beta."""
        row, down = _cell(self.rows, row_value)
        return self.cot_theta(row, down, strain), self._between(self.beta, row, down, strain)


@cache
def grid(reinforced: bool) -> Grid:
    name = "aashto_b5_2_1.csv" if reinforced else "aashto_b5_2_2.csv"
    rows, strains, theta, beta = np.loadtxt(Path(__file__).with_name(name), delimiter=",", skiprows=1).T
    shape = (len(np.unique(rows)), -1)
    cells = theta.reshape(shape).copy(), beta.reshape(shape).copy()
    return Grid(np.unique(rows), np.unique(strains), *cells, 0.5 if reinforced else 1.0)


def factors_under(
    table: Grid,
    V: FloatArray,
    row_value: FloatArray,
    chord: FloatArray,
    prestress: FloatArray,
    steel_stiffness: FloatArray,
    uncracked_stiffness: FloatArray,
    Vp: FloatArray,
) -> tuple[FloatArray, FloatArray]:
    """cot(theta) and beta under the shear V, at the strain that this same angle causes."""

    def strain(shifted: FloatArray, *parts: FloatArray) -> FloatArray:
        row, down, bending, shear, steel, uncracked = parts
        force = bending + shear * table.cot_theta(row.astype(np.intp), down, shifted - SHIFT)
        caused = np.maximum(table.chord_share * force / steel, force / uncracked / 2)
        return SHIFT + np.clip(caused, table.strains[0], table.strains[-1])

    row, down = _cell(table.rows, row_value)
    parts = (
        row.astype(float),
        down,
        (chord - 1) * V - prestress + Vp,
        np.abs(V - Vp) / 2,
        steel_stiffness,
        uncracked_stiffness,
    )
    return table.look_up(
        row_value, failure_load(strain, parts, np.full(len(V), SHIFT + table.strains[-1])) - SHIFT
    )


def _table_end(
    table: Grid, cot: FloatArray, chord: FloatArray, prestress: FloatArray, steel: FloatArray, Vp: FloatArray
) -> FloatArray:
    """The shear that takes the strain to the last column. Reading that column for more would be unsafe."""
    return (table.strains[-1] / table.chord_share * steel + prestress + Vp * (cot / 2 - 1)) / (
        chord - 1 + cot / 2
    )


def _resistance(table: Grid, factor: float, V: FloatArray, *parameters: FloatArray) -> FloatArray:
    spacing, per_shear, squash, concrete, stirrups, inclined, strength, peak = parameters[:8]
    chord, prestress, steel, _, Vp = parameters[8:]
    cot, beta = factors_under(table, factor * V, spacing + per_shear * np.abs(V - Vp), *parameters[8:])
    limits = np.minimum(
        np.maximum(aashto.chord_yield(strength, chord, stirrups, cot, inclined, Vp), peak),
        np.maximum(_table_end(table, cot, chord, prestress, steel, Vp), 0) / factor,
    )
    web = np.minimum(beta * concrete + stirrups * cot + inclined, aashto.CRUSHING * squash)
    return np.minimum(web + Vp, limits)


def capacity(beams: Beams, options: Options) -> Capacity:
    parts = aashto.web(beams, options)
    at = parts.at
    V, cot, beta, ends = np.zeros((4, len(beams)))
    # A row of the table is found from the crack spacing, or with minimum stirrups from the shear.
    spacing, per_shear = parts.sxe * ~parts.reinforced, parts.reinforced / parts.squash
    web = (
        spacing,
        per_shear,
        parts.squash,
        parts.concrete,
        parts.stirrups,
        np.asarray(parts.inclined),
        parts.chord_strength,
        np.asarray(parts.peak),
    )
    crushing = aashto.CRUSHING * parts.squash + beams.Vp
    for reinforced in (False, True):
        rows, table = parts.reinforced == reinforced, grid(reinforced)
        chord = [
            x[rows] for x in (at.chord, at.prestress, at.steel_stiffness, at.uncracked_stiffness, beams.Vp)
        ]
        V[rows] = failure_load(
            partial(_resistance, table, parts.factor), [*(x[rows] for x in web), *chord], crushing[rows]
        )
        row_value = spacing + per_shear * (V - beams.Vp)
        cot[rows], beta[rows] = factors_under(table, parts.factor * V[rows], row_value[rows], *chord)
        arm, relief, steel, _, Vp = chord
        ends[rows] = _table_end(table, cot[rows], arm, relief, steel, Vp) / parts.factor
    notes = {
        governing("web crushing governs"): np.isclose(V, crushing, rtol=1e-7),
        governing("the table's largest strain governs (more tension steel would help)"): np.isclose(
            V, ends, rtol=1e-7
        ),
        "the crack spacing is beyond the table's 80 in": spacing > 80,
        **scope.short_of_minimum(beams, parts.reinforced),
    }

    def own() -> Working:
        rows = (
            Step("B5.2-1", "v_u/f'c", "the table's row", row_value, rows=parts.reinforced),
            Step("B5.2-2", "s_xe", "crack spacing, the table's row", spacing * INCH, "mm", ~parts.reinforced),
        )
        last = Step("B5.2", "V_ε", "shear at the table's largest strain", ends, "N")
        return aashto.working(parts, "B5.2", beta, cot, *rows).then(last)

    return aashto.solved(V, cot, parts, notes, own)


EQUATION = Equation(
    "aashto_tables",
    "AASHTO tables",
    "AASHTO LRFD, Appendix B5",
    aashto.GENERAL.scope,
    capacity,
    lambda beams: {},
    aashto.USES,
    section.RESISTANCE_FACTOR,
    scope.not_ordinary_concrete,
    actions.ALL,
    least_stirrups=aashto.least_stirrups,
)
