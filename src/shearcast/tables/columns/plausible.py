"""The unit of a column whose header gives none, from the values of the whole table.

A unit is taken only if it alone makes the column, and the columns that go with it, look like real tests.
"""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from shearcast.members.units import factors, split_unit
from shearcast.tables.columns.claims import Claim, Claims
from shearcast.tables.columns.neighbours import FIBRES
from shearcast.tables.columns.numerals import Numerals
from shearcast.tables.columns.vocabulary import vocabulary
from shearcast.tables.schema import Schema

TRIED = {
    "mm": ("mm", "cm", "m", "in"),
    "mm2": ("mm2", "cm2", "m2", "in2"),
    "MPa": ("mpa", "gpa", "ksi", "psi", "kgf_cm2"),
    "kN": ("kn", "n", "kip", "lbf", "tf"),
    "kNm": ("knm", "nmm", "kip_ft", "kip_in"),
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
ANYWHERE = {"", "pct", "fraction", "permille", "microstrain", "kg_m3", "per_s", "deg"}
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
    tried = (
        ("", "pct", "permille", "microstrain")
        if term.startswith("eps")
        else TRIED.get(split_unit(term)[1], ())
    )
    return [Option(term, unit) for unit in tried]


def _in_units(tried: Iterable[Option], units: Collection[str]) -> list[Option]:
    return [option for option in tried if option.unit in units]


def _share_within(values: pd.Series, low: float, high: float) -> float:
    values = values[values > 0]
    return float(values.between(low, high).mean()) if len(values) else 1.0


class Judge:
    """Judges a column beside those whose meaning and unit are settled."""

    def __init__(self, claims: Claims, schema: Schema, numerals: Numerals) -> None:
        self.numerals, terms = numerals, [term for claim in claims for term in claim.terms]
        self.is_fibrous = any(term in FIBRES or term.startswith(("ft_", "fR")) for term in terms)
        self.settled = [claim for claim in claims if claim.term and not _is_unsure(claim, schema)]

    def _values(self, term: str) -> pd.Series | None:
        columns = (
            self.numerals[claim.header].values * claim.factor for claim in self.settled if claim.term == term
        )
        return next(columns, None)

    def _fit(self, header: str, option: Option) -> float:
        """The share of the column that is usual in this unit, in itself and beside the section."""
        values = self.numerals[header].values.abs() * option.factor
        share = _share_within(values, *vocabulary().entry(option.term).usual)
        if option.term == "fc_MPa" and not self.is_fibrous:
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
        return [option for option in fits if fits[option] >= MOST] or [
            option for option in fits if fits[option] > 0.5
        ]

    @property
    def _section_units(self) -> set[str]:
        return {claim.unit for claim in self.settled if claim.term in SECTION} & set(GOES_WITH)

    def section(self, columns: Mapping[str, str], strengths: Mapping[str, str]) -> list[str]:
        """The units that suit all the `columns` that give the section's size. `strengths` have no unit either."""
        fitting = [
            unit
            for unit in TRIED["mm"]
            if all(self._fit(header, Option(term, unit)) > 0.5 for header, term in columns.items())
        ]
        stated = {claim.unit for claim in self.settled if claim.term == "fc_MPa"}

        def suits_strengths(unit: str) -> bool:
            return stated <= GOES_WITH[unit] and all(
                self._plausible(header, _in_units(options(term), GOES_WITH[unit]))
                for header, term in strengths.items()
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
        if stated or not {"in", "cm"} <= set(fitting) or not suits_strengths("cm") or suits_strengths("in"):
            narrowed = list(filter(suits_strengths, fitting))
            if narrowed != ["cm"] or "in" not in fitting:
                fitting = narrowed or fitting
        return fitting

    def column(self, claim: Claim) -> list[Option]:
        """The plausible readings of one column. With a unit, those are all its meanings, if none is plausible."""
        stated = [Option(term, claim.unit) for term in claim.terms if claim.unit]
        tried = stated or [option for term in claim.terms for option in options(term)]
        if self.numerals.amounts(claim.header).empty:
            return tried[:1]
        if stated:
            return self._plausible(claim.header, stated) or stated
        lengths = self._section_units or {"mm"}
        fitting = self._plausible(
            claim.header, _in_units(tried, ANYWHERE.union(*map(GOES_WITH.__getitem__, lengths)))
        )
        if "in" in lengths:
            # Fibres and aggregate are often given in mm beside inches, and so are strengths in MPa.
            fitting = fitting or self._plausible(claim.header, _in_units(tried, ("mm", "mpa")))
        if not self._section_units:
            fitting = fitting or self._plausible(claim.header, tried)
        return self._likeliest(fitting, lengths)

    def _likeliest(self, fitting: list[Option], lengths: set[str]) -> list[Option]:
        """Those in the units of other columns. A plain ratio, other than a strain, is in percent only if it must be."""
        plain = {option.term for option in fitting if not option.unit and "eps" not in option.term}
        fitting = [option for option in fitting if not option.unit or option.term not in plain]
        guessed = {other.unit for other in self.settled if other.is_unit_guessed} & {"pct", "fraction"}
        for units in (lengths | {f"{unit}2" for unit in lengths}, guessed):
            if len({option.term for option in fitting}) == 1:
                fitting = _in_units(fitting, units) or fitting
        return fitting


def _read_as(claim: Claim, fitting: list[Option], numerals: Numerals) -> Claim:
    if not fitting and claim.term and not split_unit(claim.term)[1]:
        # A plain ratio needs no unit; its odd values are faults of their rows.
        return claim
    if len(fitting) == 1:
        term, unit = fitting[0]
        is_guess = bool(unit) and not claim.unit and not numerals.amounts(claim.header).empty
        return replace(claim, terms=(term,), unit=unit, is_unit_guessed=is_guess)
    if len({option.term for option in fitting}) > 1:
        return claim.asking(vocabulary().entry(claim.terms[0]).asks, fitting[:6])
    verdict = "more than one" if fitting else "none that is usual"
    usual = [option for term in claim.terms for option in options(term)[:3]]
    return claim.asking(f"the unit is missing, and the values fit {verdict}", fitting or usual)


def _asking_for_unit(claim: Claim) -> Claim:
    return claim.asking("the unit is missing", options(claim.terms[0]) or [(claim.terms[0], "")])


def _is_unsure(claim: Claim, schema: Schema) -> bool:
    is_numeric = bool(claim.terms) and not claim.question and not schema.by_name[claim.terms[0]].is_text
    return is_numeric and not (claim.term and (claim.unit or claim.is_literal))


def _with_section(claims: Claims, schema: Schema, numerals: Numerals) -> Claims:
    """The section's sizes are judged together."""
    unsure = {claim.header: claim.term for claim in claims if _is_unsure(claim, schema)}
    section = {header: term for header, term in unsure.items() if term in SECTION}
    strengths = {header: term for header, term in unsure.items() if term in ("fc_MPa", "fy_MPa")}
    if not section or not (units := Judge(claims, schema, numerals).section(section, strengths)):
        return claims
    return [
        _read_as(claim, [Option(claim.term, unit) for unit in units], numerals)
        if claim.header in section
        else claim
        for claim in claims
    ]


def with_units(claims: Claims, schema: Schema, numerals: Numerals) -> Claims:
    """Each input with one meaning and its unit, or with a question. No unit is guessed for a force or a curve."""
    if schema.kind not in ("beam", "mix"):
        return [_asking_for_unit(claim) if _is_unsure(claim, schema) else claim for claim in claims]
    claims = list(_with_section(claims, schema, numerals))
    # Clear columns come first, and results last, since they are judged by the strengths.
    for is_last in (False, True):
        for place, claim in enumerate(claims):
            if _is_unsure(claim, schema):
                fitting = Judge(claims, schema, numerals).column(claim)
                if is_last or (len(fitting) == 1 and not schema.by_name[fitting[0].term].result):
                    claims[place] = _read_as(claim, fitting, numerals)
    return claims
