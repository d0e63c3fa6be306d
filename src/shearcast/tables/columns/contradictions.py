"""Why a column that seems understood may hold something else."""

from collections.abc import Iterator

from shearcast.tables.columns import numbers
from shearcast.tables.columns.claims import Claims
from shearcast.tables.columns.neighbours import FIBRE_DETAILS, Beside
from shearcast.tables.columns.numerals import Numerals, holds_numbers
from shearcast.tables.columns.vocabulary import lexicon, vocabulary
from shearcast.tables.schema import Schema
from shearcast.tables.stand_ins.bar_marks import is_one_bar

COUNTS = {"rho_w_pct": "bar_count", "rho_v_pct": "legs"}
SLENDEREST = 4
"""Most tests in shear have a lower a/d, and most whole spans are more depths long."""

Causes = Iterator[tuple[str, ...]]
"""Each with any other input that the column may be."""


def _of_its_words(column: Beside) -> Causes:
    claim = column.claim
    for word in set(claim.name.words) - vocabulary().words.get(claim.term, set()):
        if word in lexicon().qualifiers and not lexicon().qualifiers[word].fullmatch(claim.term):
            yield (f"the word {word!r} does not fit {claim.term}",)
    if claim.term == "Av_mm2" and "steel" in claim.name.words and "total" not in claim.name.words:
        areas = column.own[column.own > 0]
        if (is_one_bar(areas) & ~is_one_bar(areas / 2)).any():
            yield "it may be the area of one leg, or of all", "Av_leg_mm2"
    is_over_b = claim.name.symbol.endswith(("/bd", "/bs"))
    if is_over_b and column.has("bf_top_mm") and column.settled["bf_top_mm"].name.symbol == "b":
        yield ("b is the flange's width here, and the ratio must be over the web's",)


def _of_its_dots(column: Beside) -> Causes:
    """Beside tabs, nothing shows which mark is the decimal one, unless the numbers do."""
    claim, numerals = column.claim, column.numerals
    cells = numerals.cells[claim.header]
    if not numerals.mark and numerals.delimiter in ("\t", "|") and not holds_numbers(cells):
        larger = 1000 * claim.factor * column.own[cells.str.fullmatch(numbers.grouped("."))]
        low, high = vocabulary().entry(claim.term).usual
        if low and larger.between(low, high).any():
            yield ("its dots may mark decimals or thousands; give --decimal",)


def _of_its_missing_unit(column: Beside) -> Causes:
    claim, values = column.claim, column.own.dropna()
    if claim.name.unit or not values.any():
        return
    is_vague = claim.name.symbol in ("", "bars", "stirrups") and "ratio" not in claim.name.words
    is_beside_bars = claim.term == "rho_w_pct" and column.has("bar_dia_mm") and not column.has("bar_count")
    if claim.term.endswith("_pct") and is_vague and values.isin((0, 1)).all():
        yield ("1 may mean yes, or one percent",)
    if claim.term in COUNTS and (is_vague or is_beside_bars) and (values % 1 == 0).all():
        yield "whole numbers may be a count, or percent", COUNTS[claim.term]
    if claim.term == "fibre_kg_m3" and claim.name.symbol == "vf" and not column.has(*FIBRE_DETAILS):
        yield ("it may be fibres in kg/m3, or a factored shear",)


def _of_the_span(column: Beside) -> Causes:
    claim = column.claim
    if claim.term not in ("a_d", "a_mm"):
        return
    shear_span = column.own * (column.values("d_mm") if claim.term == "a_d" else 1)
    is_vague = "slenderness" in claim.name.words and {"shear", "a", "lambda"}.isdisjoint(claim.name.words)
    is_the_span = any((shear_span / span).between(0.95, 1.05).all() for span in column.spans)
    if is_the_span or (is_vague and column.own.median() > SLENDEREST):
        yield ("it may be for the whole span, and not for that from the support to the load",)


def with_contradictions(claims: Claims, schema: Schema, numerals: Numerals) -> Claims:
    """With a question on each. What the user maps, and what bears our own name, is taken at its word."""
    checked = []
    for claim in claims:
        if (
            schema.kind == "beam"
            and claim.term
            and not (claim.is_literal or schema.by_name[claim.term].is_text)
        ):
            column, checks = (
                Beside(claim, claims, numerals),
                (_of_its_words, _of_its_dots, _of_its_missing_unit, _of_the_span),
            )
            cause, *others = next((cause for check in checks for cause in check(column)), ("",))
            options = [*((other, claim.name.unit) for other in others), (claim.term, claim.unit)]
            claim = claim.asking(cause, options) if cause else claim
        checked.append(claim)
    return checked
