"""Which of several columns for one input is read."""

from dataclasses import replace

import numpy as np

from shearcast.tables.columns.claims import SKIPPED, SUPERSEDED, Claim, Claims, Rank
from shearcast.tables.columns.numerals import Numerals
from shearcast.tables.columns.questions import Question
from shearcast.tables.schema import PROVENANCE, Schema

REMARK = "remarks."
"""A further column of remarks, which is not read but must be understood."""


def _superseded(claim: Claim) -> Claim:
    return claim.meaning([REMARK if claim.term == "note" else SUPERSEDED])


def without_weak(claims: Claims, schema: Schema, numerals: Numerals) -> Claims:
    """A weak name gives way to any other for its input."""
    strong = {claim.terms[0] for claim in claims if claim.terms and claim.rank != Rank.WEAK}
    strong |= {"a_d"} if "a_mm" in strong else set()
    return [
        _superseded(claim) if claim.rank == Rank.WEAK and not strong.isdisjoint(claim.terms) else claim
        for claim in claims
    ]


def _adds_nothing(claim: Claim, first: Claim, schema: Schema, numerals: Numerals) -> bool:
    column = schema.by_name[first.term]
    if column.is_text:
        is_same = numerals.cells[first.header].equals(numerals.cells[claim.header])
        return is_same or column in PROVENANCE or column.name == "failure_mode"
    if schema.is_optional_result(column.name) or (column.result and first.rank < claim.rank):
        return True
    read, other = (numerals[one.header].values * one.factor for one in (first, claim))
    return bool((np.isclose(read, other, rtol=0.02, atol=0) | other.isna()).all())


def _beside_first(claim: Claim, first: Claim, schema: Schema, numerals: Numerals) -> Claim:
    if not schema.by_name[claim.term].is_text and numerals.is_text(claim.header):
        return claim.meaning([REMARK])
    if _adds_nothing(claim, first, schema, numerals):
        return _superseded(claim)
    if first.is_literal and first.rank < claim.rank:
        return claim.meaning([])
    text = (
        f"columns {first.header} and {claim.header} both give {claim.term}; skip one, or say what they hold"
    )
    return replace(claim, question=Question(text, ((claim.header, SKIPPED), (first.header, SKIPPED))))


def one_for_each_input(claims: Claims, schema: Schema, numerals: Numerals) -> Claims:
    """The others must repeat it. If they do not, they are a question, or a doubt beside a name of ours."""

    def order(claim: Claim) -> tuple[Rank, bool]:
        return claim.rank, not schema.by_name[claim.term].is_text and numerals.is_text(claim.header)

    firsts = {
        claim.term: claim for claim in sorted((claim for claim in claims if claim.term), key=order)[::-1]
    }
    return [
        claim
        if firsts.get(claim.term, claim) is claim or schema.by_name[claim.term].several
        else _beside_first(claim, firsts[claim.term], schema, numerals)
        for claim in claims
    ]
