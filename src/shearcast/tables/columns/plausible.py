"""The unit of a column whose header gives none, from the values of the whole table.

A unit is taken only if it alone makes the column, and the columns that go with it, look like real tests.
"""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

import numpy as np
import pandas as pd

from shearcast.members.units import factors, split_unit
from shearcast.tables.columns.numerals import Numerals
from shearcast.tables.columns.vocabulary import vocabulary

TRIED = {
    "mm": ("mm", "cm", "m", "in"),
    "mm2": ("mm2", "cm2", "m2", "in2"),
    "MPa": ("mpa", "gpa", "ksi", "psi", "kgf_cm2"),
    "kN": ("kn", "n", "kip", "lbf", "tf"),
    "pct": ("pct", "fraction"),
    "kg_m3": ("kg_m3",),
    "mm2_per_m": ("mm2_per_m", "mm2_per_mm", "cm2_per_m", "in2_per_in"),
    "per_s": ("per_s",),
    "deg": ("deg",),
    "": ("", "pct"),
}
GOES_WITH = {
    "mm": {"mm", "mm2", "cm2", "mpa", "gpa", "kn", "n", "mm2_per_m", "mm2_per_mm", "cm2_per_m"},
    "cm": {"cm", "mm", "cm2", "mm2", "mpa", "gpa", "kgf_cm2", "kn", "tf", "cm2_per_m"},
    "m": {"m", "mm", "m2", "cm2", "mm2", "mpa", "gpa", "kn", "n", "cm2_per_m", "mm2_per_m"},
    "in": {"in", "in2", "ksi", "psi", "kip", "lbf", "in2_per_in"},
}
"""For the unit of a section's size, the units that the same table may use."""
SECTION = ("d_mm", "bw_mm", "h_mm", "a_mm")
TYPICAL_DEPTH = (70, 1400)
"""Of the middle beam of a table, in mm."""
MOST = 0.8
STRONGEST_PLAIN = 170
"""In MPa, for a table that says nothing of fibres."""


class Option(NamedTuple):
    term: str
    unit: str

    @property
    def factor(self) -> float:
        return factors(split_unit(self.term)[1])[self.unit]


def options(term: str) -> list[Option]:
    """The units that are tried for a term."""
    tried = ("", "pct", "permille", "microstrain") if term.startswith("eps") else TRIED[split_unit(term)[1]]
    return [Option(term, unit) for unit in tried]


def _share_within(values: pd.Series, low: float, high: float) -> float:
    values = values[values > 0]
    return float(values.between(low, high).mean()) if len(values) else 1.0


class Judge:
    """`known` has the columns whose unit is given; each column that is settled joins them."""

    def __init__(self, numerals: Numerals, known: Mapping[str, Option], fibrous: bool = True) -> None:
        self.fibrous = fibrous
        self.numerals, self.known = numerals, dict(known)
        self.guessed: list[Option] = []

    def _values(self, term: str) -> pd.Series | None:
        found = (
            self.numerals[header].values * each.factor
            for header, each in self.known.items()
            if each.term == term
        )
        return next(found, None)

    def _fit(self, header: str, option: Option) -> float:
        """The share of the column that is usual in this unit, in itself and beside the section."""
        values = self.numerals[header].values.abs() * option.factor
        share = _share_within(values, *vocabulary().usual.get(option.term, (0, np.inf)))
        if option.term == "fc_MPa" and not self.fibrous:
            share = min(share, _share_within(values, 0, STRONGEST_PLAIN))
        bw, d, fc = map(self._values, ("bw_mm", "d_mm", "fc_MPa"))
        if bw is None or d is None:
            return share
        root = 7.0 if fc is None else np.sqrt(fc.abs())
        beside = {
            "As_mm2": (values / (bw * d), 0.001, 0.25),
            "a_mm": (values / d, 0.4, 15),
            "s_mm": (values / d, 0.11, 4),
            "Aps_mm2": (values / (bw * d), 0.0005, 0.25),
            "V_test_kN": (1000 * values / (bw * d) / root, 0.05, 3.5),
            "v_test_MPa": (values / root, 0.05, 3.5),
        }
        return min(share, _share_within(*beside[option.term])) if option.term in beside else share

    def _plausible(self, header: str, tried: Iterable[Option]) -> list[Option]:
        """The options that fit most of the column; failing that, those that fit more than half."""
        fits = {option: self._fit(header, option) for option in tried}
        return [each for each in fits if fits[each] >= MOST] or [each for each in fits if fits[each] > 0.5]

    @property
    def _section_units(self) -> set[str]:
        return {each.unit for each in self.known.values() if each.term in SECTION} & set(GOES_WITH)

    def section(self, columns: Mapping[str, str], strengths: Mapping[str, str]) -> list[str]:
        """The units that suit all the `columns` that give the section's size. `strengths` have no unit either."""
        fitting = [
            unit
            for unit in TRIED["mm"]
            if all(self._fit(header, Option(term, unit)) > 0.5 for header, term in columns.items())
        ]
        given = {each.unit for each in self.known.values() if each.term == "fc_MPa"}

        def suits_strengths(unit: str) -> bool:
            tried = ((header, options(term)) for header, term in strengths.items())
            return given <= GOES_WITH[unit] and all(
                self._plausible(header, [each for each in found if each.unit in GOES_WITH[unit]])
                for header, found in tried
            )

        def is_typical(unit: str) -> bool:
            depths = (self.numerals.typical(header) for header, term in columns.items() if term == "d_mm")
            return all(
                TYPICAL_DEPTH[0] <= depth * Option("d_mm", unit).factor <= TYPICAL_DEPTH[1]
                for depth in depths
            )

        def suits_neighbours(unit: str) -> bool:
            return unit in self._section_units

        if self._section_units == {"in"}:
            fitting = [unit for unit in fitting if unit == "in"]
        for test in (suits_neighbours, is_typical):
            fitting = list(filter(test, fitting)) or fitting
        # Inches and centimetres give sizes too much alike for MPa alone to choose between them.
        if given or not {"in", "cm"} <= set(fitting) or not suits_strengths("cm") or suits_strengths("in"):
            narrowed = list(filter(suits_strengths, fitting))
            if narrowed != ["cm"] or "in" not in fitting:
                fitting = narrowed or fitting
        return fitting

    def column(self, header: str, terms: Iterable[str]) -> list[Option]:
        """The plausible readings of one column."""
        tried = [option for term in terms for option in options(term)]
        if self.numerals.amounts(header).empty:
            return tried[:1]
        lengths = self._section_units or {"mm"}
        allowed = set().union(*(GOES_WITH[unit] for unit in lengths)) | {
            "",
            "pct",
            "fraction",
            "kg_m3",
            "per_s",
            "deg",
        }
        found = self._plausible(
            header, [each for each in tried if each.unit in allowed or "eps" in each.term]
        )
        if "in" in lengths:
            # Fibres and aggregate are often given in mm beside inches, and so are strengths in MPa.
            found = found or self._plausible(header, [each for each in tried if each.unit in ("mm", "mpa")])
        if not self._section_units:
            found = found or self._plausible(header, tried)
        # A plain ratio is in percent only if it cannot be plain; a strain is as often one as the other.
        found = [
            each
            for each in found
            if not each.unit or "eps" in each.term or Option(each.term, "") not in found
        ]
        alike = {each.unit for each in self.guessed if each.unit in ("pct", "fraction", "")} or None
        for units in (lengths | {f"{unit}2" for unit in lengths}, alike):
            if units and len({each.term for each in found}) == 1:
                found = [each for each in found if each.unit in units] or found
        return found

    def among(self, header: str, tried: list[Option]) -> list[Option]:
        """The plausible ones of several meanings in one unit; or all, if none is."""
        return tried[:1] if self.numerals.amounts(header).empty else self._plausible(header, tried) or tried

    def take(self, header: str, option: Option) -> None:
        self.known[header] = option
        self.guessed.append(option)
