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


def _may_name_rows(header: str, numerals: Numerals) -> bool:
    """Numbers that name the rows stand first, count up, or are high. Others may count bars."""
    values, is_early = numerals[header].values, header in numerals.cells.columns[:3]
    return is_early or numerals.is_text(header) or values.max() > 6 or (values.diff() == 1).mean() > 0.5


def _by_pattern(claim: Claim, inputs: list[Sense], schema: Schema, numerals: Numerals) -> list[Sense]:
    """An input that `holds` a pattern wins if the cells have it, and gives way to any other if they do not."""
    cells = numerals.cells[claim.header].iloc[:SAMPLE].dropna().astype(str)
    patterns = {sense: vocabulary(schema.kind).entry(sense.term).holds for sense in inputs}
    holding = [sense for sense in inputs if patterns[sense] and cells.str.match(patterns[sense]).any()]
    return holding or [sense for sense in inputs if not patterns[sense] or len(claim.name.senses) == 1]


def _by_cells(claim: Claim, inputs: list[Sense], schema: Schema, numerals: Numerals) -> list[Sense]:
    """The inputs that are text if the cells are, and numbers if they are not."""
    if not inputs or (claim.name.words == ("number",) and not _may_name_rows(claim.header, numerals)):
        return []
    inputs = _by_pattern(claim, inputs, schema, numerals)
    texts = [sense for sense in inputs if schema.by_name[sense.term].is_text]
    is_said = claim.unit or claim.is_mapped or claim.header in schema.by_name
    if len(texts) == len(inputs) or (is_said and not texts):
        return inputs
    return [sense for sense in inputs if (sense in texts) == numerals.is_text(claim.header)]


def _unit(claim: Claim, inputs: list[Sense], schema: Schema, numerals: Numerals) -> str:
    """Text has none, even under that of the numbers in it, as R8@150 is under mm, and C30/37 under MPa."""
    unit = numerals.units.get(claim.header, claim.name.unit)
    texts = [sense for sense in inputs if schema.by_name[sense.term].is_text]
    within = [sense for sense in texts if sense.term in WITHIN and unit in factors(WITHIN[sense.term])]
    is_text = within and numerals.is_text(claim.header) and _by_pattern(claim, within, schema, numerals)
    return "" if is_text or (texts and unit == "unitless") else unit


def _about_its_unit(claim: Claim, inputs: list[Sense], schema: Schema) -> Claim:
    """With a question, if it names a number but not in a unit that fits."""
    numeric = [sense.term for sense in inputs if not sense.weak and not schema.by_name[sense.term].is_text]
    if not numeric:
        return claim
    is_misfit = claim.unit and not claim.terms and (claim.is_mapped or claim.other is None)
    if is_misfit or (claim.is_mapped and not claim.unit and split_unit(numeric[0])[1]):
        return claim.meaning(numeric).asking("the unit is missing or does not fit", [(numeric[0], "")])
    return claim


def _of_another_table(claim: Claim, schema: Schema) -> list[str]:
    """A beam's strength is given, whatever its mix, but not whatever its fibres. A bare `sp` may be anything."""
    terms = {sense.term for sense in claim.name.senses if names.fits(sense.term, claim.unit)}
    terms = {term for term in terms if "." not in term and term not in schema.by_name}
    is_clear = claim.unit or not 0 < len(claim.name.symbol) < 3
    return [SUPERSEDED] if terms and is_clear and terms.isdisjoint(FIBRE_AMOUNTS) else []


def _other_senses(claim: Claim, kind: str) -> list[Sense]:
    senses = (sense for sense in claim.name.senses if "." in sense.term)
    return [sense for sense in senses if vocabulary(kind).entry(sense.term).of in ("", kind)]


def by_itself(claim: Claim, schema: Schema, numerals: Numerals, capitals: bool) -> Claim:
    """What a column can be, by its unit, its letter case and its cells."""
    inputs = [sense for sense in claim.name.senses if sense.term in schema.by_name]
    claim, others = (
        replace(claim, unit=_unit(claim, inputs, schema, numerals)),
        _other_senses(claim, schema.kind),
    )
    fitting = [sense for sense in inputs if schema.fits(sense.term, claim.unit)]
    fitting = _by_cells(claim, _by_case(claim, fitting, others, schema, capitals), schema, numerals)
    terms = list(dict.fromkeys(sense.term for sense in fitting or others)) or _of_another_table(claim, schema)
    if fitting and schema.by_name[terms[0]].is_text:
        return claim.meaning(terms[:1])
    return _about_its_unit(claim.meaning(terms) if terms else claim, inputs, schema)
