"""What a column claims to be, by its own header and cells. Each later step of reading narrows these claims."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from enum import IntEnum

from shearcast.members.units import factors, spelt, split_unit
from shearcast.tables.columns import names
from shearcast.tables.columns.names import Name
from shearcast.tables.columns.numerals import SAMPLE, Numerals
from shearcast.tables.columns.questions import Question
from shearcast.tables.columns.vocabulary import HARMLESS, Sense, vocabulary
from shearcast.tables.mixes import FIBRE_AMOUNTS
from shearcast.tables.schema import Schema, plain_header

SKIPPED, SUPERSEDED = "", HARMLESS + "superseded"
"""What a column is that the user skips, and one whose input another column gives."""
WITHIN = {"bars": "mm", "stirrups": "mm", "concrete_class": "MPa"}
SHARED_NAMES = ("rho_w_pct", "bars", "stirrups")
"""Names of ours that other people use for something else."""


class Rank(IntEnum):
    """Of two columns for one input, the first is read."""

    MAPPED = 0
    OUR_NAME = 1
    KNOWN = 2
    WEAK = 3


@dataclass(frozen=True)
class Claim:
    header: str
    name: Name
    unit: str = ""
    terms: tuple[str, ...] = ()
    """The inputs that it may be."""
    other: str | None = None
    """What it is, if it is no input and is understood."""
    is_mapped: bool = False
    spells: str = ""
    """The input whose name its header is."""
    question: Question | None = None
    is_by_neighbours: bool = False
    is_unit_guessed: bool = False

    @property
    def term(self) -> str:
        """The input that it gives, as long as that is clear."""
        return self.terms[0] if len(self.terms) == 1 and not self.question else ""

    @property
    def factor(self) -> float:
        return factors(split_unit(self.term)[1])[self.unit]

    @property
    def is_literal(self) -> bool:
        """Whether the user has said in our words what it is, so that nothing is guessed."""
        return self.is_mapped or self.header == self.term

    @property
    def rank(self) -> Rank:
        senses = [sense for sense in self.name.senses if sense.term in self.terms[:1]]
        if self.is_mapped:
            return Rank.MAPPED
        if senses and all(sense.weak for sense in senses):
            return Rank.WEAK
        return Rank.OUR_NAME if self.spells in self.terms[:1] else Rank.KNOWN

    def meaning(self, terms: Sequence[str]) -> "Claim":
        """As one of these inputs; as the one thing that is no input; or, with none, as not understood."""
        if terms and "." in terms[0]:
            return replace(self, terms=(), other=terms[0])
        return replace(self, terms=tuple(terms), other=None)

    def asking(self, text: str, options: Iterable[tuple[str, str]]) -> "Claim":
        """With a question, which a term and its unit can answer."""
        answers = (*((self.header, spelt(*option)) for option in options), (self.header, SKIPPED))
        return replace(self, question=Question(f"column {self.header}: {text}", answers))


Claims = Sequence[Claim]


def _spelt_name(meaning: str, schema: Schema) -> Name | None:
    """One of the schema's names, with a unit or without."""
    plain = plain_header(meaning)
    column, unit = schema.spellings.get(plain) or (schema.stems.get(plain), "")
    return Name((Sense(column.name),), unit=unit) if column else None


def named(header: str, schema: Schema, mapped: Mapping[str, str]) -> Claim:
    """A header that is written as we write ours, such as N_kip, means what ours does. `N (kip)` may not."""
    if header in mapped:
        name = _spelt_name(mapped[header], schema) if mapped[header] else None
        return Claim(header, name or Name(), other=mapped[header] and SUPERSEDED, is_mapped=True)
    name, plain = names.read(header, schema.kind), plain_header(header)
    if plain not in schema.spellings:
        return Claim(header, name)
    term = schema.spellings[plain][0].name
    spells = term if f"{plain}_".startswith(plain_header(split_unit(term)[0]) + "_") else ""
    is_ours = spells and header.lower() == plain and term not in SHARED_NAMES and not header.startswith("D_")
    if is_ours or (not name.senses and names.PRIME not in name.words):
        name = _spelt_name(header, schema) or name
    return Claim(header, name, spells=spells)


def in_capitals(claims: Claims) -> bool:
    capitals = [claim.header[0].isupper() for claim in claims if claim.name.symbol]
    return len(capitals) > 3 and all(capitals)


def _by_case(
    claim: Claim, inputs: list[Sense], others: list[Sense], schema: Schema, capitals: bool
) -> list[Sense]:
    """The inputs that are written in the symbol's case, where case can tell."""
    name = claim.name
    alike = [sense for sense in inputs if sense.capital == name.capital]
    if not name.symbol or (capitals and name.symbol != "d"):
        return inputs
    if not (claim.unit or alike or capitals) and any(sense.capital == name.capital for sense in others):
        return []
    # Programs write both V and v in lower case.
    is_result = not name.capital and all(schema.by_name[sense.term].result for sense in inputs)
    return inputs if is_result else alike or inputs


def _by_cells(claim: Claim, inputs: list[Sense], schema: Schema, numerals: Numerals) -> list[Sense]:
    """The inputs that are text if the cells are, and numbers if they are not."""
    cells = numerals.cells[claim.header].iloc[:SAMPLE].dropna().astype(str)
    patterns = {sense: vocabulary(schema.kind).entry(sense.term).holds for sense in inputs}
    if holding := [sense for sense in inputs if patterns[sense] and cells.str.match(patterns[sense]).any()]:
        return holding
    inputs = [sense for sense in inputs if not patterns[sense] or len(claim.name.senses) == 1]
    if claim.name.words == ("number",) and not numerals.is_text(claim.header):
        # Numbers that name the rows stand first, count up, or are high. Others may count bars.
        counts_up = (numerals[claim.header].values.diff() == 1).mean() > 0.5 or numerals[
            claim.header
        ].values.max() > 6
        return inputs if counts_up or claim.header in numerals.cells.columns[:3] else []
    texts = [sense for sense in inputs if schema.by_name[sense.term].is_text]
    is_said = claim.unit or claim.is_mapped or claim.header in schema.by_name
    if len(texts) == len(inputs) or (is_said and not texts):
        return inputs
    return [sense for sense in inputs if (sense in texts) == numerals.is_text(claim.header)]


def _of_another_table(claim: Claim, schema: Schema) -> list[str]:
    """A beam's strength is given, whatever its mix, but not whatever its fibres. A bare `sp` may be anything."""
    terms = {sense.term for sense in claim.name.senses if names.fits(sense.term, claim.unit)}
    terms = {term for term in terms if "." not in term and term not in schema.by_name}
    is_clear = claim.unit or not 0 < len(claim.name.symbol) < 3
    return [SUPERSEDED] if terms and is_clear and terms.isdisjoint(FIBRE_AMOUNTS) else []


def by_itself(claim: Claim, schema: Schema, numerals: Numerals, capitals: bool) -> Claim:
    """What a column can be, by its unit, its letter case and its cells."""
    claim = replace(claim, unit=numerals.units.get(claim.header, claim.name.unit))
    senses, known = claim.name.senses, vocabulary(schema.kind)
    in_schema = [sense for sense in senses if sense.term in schema.by_name]
    texts = {sense.term for sense in in_schema if schema.by_name[sense.term].is_text}
    # Text may stand under the unit of the numbers in it, as R8@150 does under mm, and C30/37 under MPa.
    bare = replace(claim, unit="")
    has_units = any(claim.unit in factors(unit) for term, unit in WITHIN.items() if term in texts)
    if (has_units and numerals.is_text(claim.header) and _by_cells(bare, in_schema, schema, numerals)) or (
        texts and claim.unit == "unitless"
    ):
        claim = bare
    inputs = [sense for sense in in_schema if schema.fits(sense.term, claim.unit)]
    others = [
        sense for sense in senses if "." in sense.term and known.entry(sense.term).of in ("", schema.kind)
    ]
    inputs = inputs and _by_cells(claim, _by_case(claim, inputs, others, schema, capitals), schema, numerals)
    terms = list(dict.fromkeys(sense.term for sense in inputs or others)) or _of_another_table(claim, schema)
    misfits = [sense.term for sense in in_schema if not sense.weak and not schema.by_name[sense.term].is_text]
    if misfits and claim.unit and not terms:
        return claim.meaning(misfits).asking("the unit is missing or does not fit", [(misfits[0], "")])
    if claim.is_mapped and misfits and not claim.unit and split_unit(misfits[0])[1]:
        return claim.meaning(misfits).asking(
            "the unit is missing in what it is mapped to", [(misfits[0], "")]
        )
    return claim.meaning(terms[:1] if terms[0] in texts else terms) if terms else claim
