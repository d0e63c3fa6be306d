"""What each column of a sheet holds and in which unit, or the questions that only the user can answer."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from shearcast.core.errors import InputError
from shearcast.members.units import factors, spelt, split_unit
from shearcast.tables.columns import names, plausible, rivals
from shearcast.tables.columns.neighbours import ALL_STEEL, FIBRES, RULES, Beside
from shearcast.tables.columns.numerals import Numerals
from shearcast.tables.columns.plausible import Judge, Option
from shearcast.tables.columns.questions import Question
from shearcast.tables.columns.vocabulary import UNUSED, Sense, vocabulary
from shearcast.tables.files.reader import Sheet
from shearcast.tables.schema import PROVENANCE, Schema, plain_header

MAPPED, OWN_NAME, KNOWN, WEAK = range(4)
"""Of two columns for one input, the one that comes first here is read."""
SUPERSEDED = UNUSED + "superseded"
AXIAL_FORCES = ("n", "nu", "ned", "nd", "nexp", "ntest", "nx")


@dataclass
class Interpretation:
    numerals: Numerals
    meanings: dict[str, str] = field(default_factory=dict)
    """For each column that is read, the name with a unit that it stands for."""
    others: dict[str, str] = field(default_factory=dict)
    """For each other column that is understood, its term in the vocabulary. An empty term is the user's skip."""
    questions: dict[str, Question] = field(default_factory=dict)
    """By the header that each is about."""
    remarks: list[str] = field(default_factory=list)
    spared: dict[str, Question] = field(default_factory=dict)
    """The questions that are doubts instead."""


class _Interpreter:
    def __init__(self, sheet: Sheet, schema: Schema) -> None:
        self.schema, self.columns = schema, {column.name: column for column in schema.readable}
        cells = sheet.cells.rename(columns=str)
        if cells.columns.has_duplicates:
            twice = cells.columns[cells.columns.duplicated()]
            if read := [header for header in twice if self._is_input(names.read(header).senses)]:
                raise InputError(f"{sheet.name}: two columns are called {read[0]}; rename or remove one")
            cells = cells.drop(columns=twice)
        earlier = dict.fromkeys(names.learned_results(list(cells.columns)), "")
        self.mapped = earlier | sheet.reading.mapped(list(cells.columns))
        again = [
            each
            for each in cells.columns
            if each.endswith(" #2") and each not in self.mapped and self._is_input(names.read(each).senses)
        ]
        if len(again) > 3 and schema.kind == "beam":
            raise InputError(
                f"{sheet.name}: the headers start again at {again[0]}; put the second table under the first"
            )
        self.names = {header: self._name(header) for header in cells.columns}
        capitals = [header[0].isupper() for header, name in self.names.items() if name.symbol]
        self.all_capitals = len(capitals) > 3 and all(capitals)
        numeric = {
            header: name.unit
            for header, name in self.names.items()
            if any(
                sense.term in self.columns and not self.columns[sense.term].is_text for sense in name.senses
            )
        }
        self.found = Interpretation(Numerals(cells, numeric, sheet.reading.decimal, sheet.delimiter))
        self.terms: dict[str, tuple[str, ...]] = {}
        """The inputs that each column may still be."""
        self.ranks: dict[str, int] = {}
        self.misfits: list[str] = []
        """Columns that name an input in a unit which it cannot have."""
        self.by_neighbours: list[str] = []
        self.guessed: list[str] = []
        self.asked: set[str] = set()

    def _is_input(self, senses: Iterable[Sense]) -> bool:
        return any(sense.term in self.columns for sense in senses)

    def _name(self, header: str) -> names.Name:
        meaning = self.mapped.get(header, header)
        name = names.Name() if header in self.mapped else names.read(header)
        spelling = self.schema.spellings.get(plain_header(meaning))
        is_exact = meaning in self.columns and meaning not in ("rho_w_pct", "bars", "stirrups")
        # N_kN and N_kip have our sign. The same letters in another form, such as N (kN), may have either.
        is_exact |= meaning.lower() == plain_header(meaning) and meaning.lower().startswith("n_")
        if spelling and (is_exact or (not name.senses and "'" not in name.words)):
            column, factor = spelling
            units = factors(split_unit(column.name)[1]).items()
            unit = "" if column.is_text else next(unit for unit, size in units if size == factor)
            return names.Name((Sense(column.name),), unit=unit)
        return name

    def _rank(self, header: str, term: str) -> int:
        if header in self.mapped:
            return MAPPED
        if all(sense.weak for sense in self.names[header].senses if sense.term == term):
            return WEAK if any(sense.term == term for sense in self.names[header].senses) else KNOWN
        own = f"{plain_header(header)}_".startswith(plain_header(split_unit(term)[0]) + "_")
        return OWN_NAME if own and plain_header(header) in self.schema.spellings else KNOWN

    def _fits(self, term: str, unit: str) -> bool:
        return term in self.columns and names.fits(term, unit) and not (unit and self.columns[term].is_text)

    def _unit(self, header: str) -> str:
        return self.found.numerals.units.get(header, self.names[header].unit)

    def _settle(self, header: str, terms: Sequence[str]) -> None:
        if terms and terms[0] in self.columns:
            self.terms[header], self.ranks[header] = tuple(terms), self._rank(header, terms[0])
        elif terms:
            self.found.others[header] = terms[0]

    def _ask(self, header: str, text: str, options: Iterable[Option]) -> None:
        """Only what a prediction needs raises a question: no test result, and no input that is given anyway."""
        terms = self.terms.pop(header, ())
        if terms and all(self.schema.is_optional_result(term) for term in terms):
            self.found.others[header] = SUPERSEDED
            return
        given = {each[0] for other, each in self.terms.items() if self.ranks.get(other, WEAK) <= OWN_NAME}
        if terms and set(terms) <= {*given, *self.schema.standing_in_for(*given)}:
            return
        answers = [(header, spelt(*option)) for option in options] + [(header, "")]
        self.found.questions[header] = Question(f"column {header}: {text}", tuple(answers))
        self.asked |= set(terms)

    def _by_itself(self, header: str) -> tuple[str, ...]:
        """What a header can be, by its unit, its letter case, and whether its cells are text."""
        name, unit = self.names[header], self._unit(header)
        watched = {term for term, each in vocabulary().outside.items() if each.of == self.schema.kind}
        inputs = [sense for sense in name.senses if self._fits(sense.term, unit)]
        others = [sense for sense in name.senses if sense.term in watched or sense.term.startswith(UNUSED)]
        if inputs and others and name.symbol and not unit and not self.all_capitals:
            alike = [sense for sense in inputs + others if sense.capital == name.capital]
            inputs = [sense for sense in inputs if sense in alike or not alike]
        if len({sense.term for sense in inputs}) > 1 and name.symbol:
            is_result = all(self.columns[sense.term].result for sense in inputs)
            if name.symbol == "d" or not (self.all_capitals or (is_result and not name.capital)):
                inputs = [sense for sense in inputs if sense.capital == name.capital] or inputs
        texts = [sense for sense in inputs if self.columns[sense.term].is_text]
        could_be_words = texts or not (unit or header in self.columns or header in self.mapped)
        if len(texts) < len(inputs) and could_be_words:
            is_text = self.found.numerals.is_text(header)
            inputs = [sense for sense in inputs if (sense in texts) == is_text]
        elsewhere = [
            sense for sense in name.senses if sense.term not in self.columns and names.fits(sense.term, unit)
        ]
        return tuple(dict.fromkeys(sense.term for sense in inputs or others or elsewhere))

    def _by_neighbours(self) -> None:
        rules, waiting = RULES.get(self.schema.kind, {}), []
        for header, name in self.names.items():
            terms = self._by_itself(header)
            if header in self.mapped and not terms:
                self.found.others[header] = "" if not self.mapped[header] else SUPERSEDED
            elif name.symbol in rules and terms and (name.symbol != "d" or name.capital):
                waiting.append(header)
            elif not terms and self._unit(header) and self._is_input(name.senses):
                self.misfits.append(header)
            else:
                self._settle(header, terms)
        order, symbols = (
            list(dict.fromkeys(rules.values())),
            frozenset(name.symbol for name in self.names.values()),
        )
        words = frozenset(word for name in self.names.values() for word in name.words)
        # Of two steel ratios, the larger is the tension steel's.
        waiting.sort(key=lambda header: -np.nan_to_num(self.found.numerals[header].values.mean()))
        for header in sorted(waiting, key=lambda header: order.index(rules[self.names[header].symbol])):
            name = self.names[header]._replace(unit=self._unit(header))
            settled = {term: other for other, term in self.found.others.items()}
            settled |= {terms[0]: other for other, terms in reversed(self.terms.items()) if len(terms) == 1}
            terms = rules[name.symbol](
                Beside(header, name, settled, symbols, self.all_capitals, self.found.numerals, words)
            )
            if header == "rho_w_pct" and len(terms) > 1 and "As_mm2" in settled:
                terms = (header,)
            terms = tuple(term for term in terms if "." in term or self._fits(term, name.unit))
            self._settle(header, terms)
            if len(terms) > 1:
                choices = [
                    Option(term, name.unit) if name.unit else plausible.options(term)[0] for term in terms
                ]
                self._ask(header, "this symbol has more than one meaning", choices)
            elif terms and terms[0] in self.columns and self._rank(header, terms[0]) != OWN_NAME:
                self.by_neighbours.append(header)

    def _ask_for_axial_sign(self) -> None:
        """Some lists count tension as positive and some compression, and no header says which."""
        for header in [each for each, term in self.found.others.items() if term == "outside.axial"]:
            unit, name = self._unit(header), self.names[header]
            is_force = unit in factors("kN") or (not unit and name.symbol in AXIAL_FORCES)
            if is_force and self.found.numerals[header].values.abs().max() > 0:
                del self.found.others[header]
                text = "this axial force needs its sign; N_kN takes tension as positive"
                options = [Option(term, unit or "kn") for term in ("N_kN", "N_compression_kN")]
                self._ask(header, text if unit else f"{text}, and its unit is missing", options)

    def _tell_bars_from_strands(self) -> None:
        """Beside strands, a ratio of longitudinal steel is the bars' alone; rho_w and rho_t count both."""
        given = {terms[0] for terms in self.terms.values()}
        if "As_mm2" in given or given.isdisjoint(("Aps_mm2", "rho_p_pct")):
            return
        for header, terms in self.terms.items():
            is_total = (
                header in self.mapped or header == "rho_w_pct" or self.names[header].symbol in ALL_STEEL
            )
            if terms == ("rho_w_pct",) and not is_total and "total" not in self.names[header].words:
                self.terms[header] = ("rho_s_pct",)
                self.by_neighbours.append(header)

    def _mind_the_capital(self) -> None:
        """Where D is the overall depth, a/D is over that."""
        if any(
            terms == ("h_mm",) and self.names[header].symbol == "d" for header, terms in self.terms.items()
        ):
            over_height = (
                header
                for header, terms in self.terms.items()
                if terms == ("a_d",) and re.search("a ?/ ?D", header)
            )
            self.terms |= dict.fromkeys(over_height, ("a_h",))

    def _weigh_rivals(self, known: dict[str, Option]) -> None:
        """What the user maps, and what bears our own name, is taken at its word."""
        for header in list(self.terms) if self.schema.kind == "beam" else ():
            column = self.columns[known[header].term]
            if (
                header not in self.mapped
                and header != column.name
                and not column.is_text
                and (cause := rivals.rival(header, self.names, known, self.found.numerals))
            ):
                self._ask(header, cause, [known[header]])
                del known[header]

    def _drop_weak(self) -> None:
        strong = {terms[0] for header, terms in self.terms.items() if self.ranks[header] != WEAK}
        for header, terms in list(self.terms.items()):
            ratios = [ratio.target for ratio in self.schema.ratios if ratio.column.name in terms]
            if self.ranks[header] == WEAK and strong.intersection([*terms, *ratios]):
                self.found.others[header] = SUPERSEDED
                del self.terms[header]

    def _units(self) -> dict[str, Option]:
        known, unsure = {}, {}
        for header, terms in self.terms.items():
            unit, column = self._unit(header), self.columns[terms[0]]
            is_said = header in self.mapped or header == column.name
            if column.is_text or (len(terms) == 1 and (unit or is_said)):
                known[header] = Option(terms[0], unit)
            else:
                unsure[header] = terms
        fibrous = any(
            term in FIBRES or term.startswith(("ft_", "fR"))
            for terms in self.terms.values()
            for term in terms
        )
        judge = Judge(self.found.numerals, known, fibrous)
        single = {header: terms[0] for header, terms in unsure.items() if len(terms) == 1}
        if section := {header: term for header, term in single.items() if term in plausible.SECTION}:
            strengths = {header: term for header, term in single.items() if term in ("fc_MPa", "fy_MPa")}
            units = judge.section(section, strengths)
            for header, term in section.items():
                found = [Option(term, unit) for unit in units]
                self._take(judge, header, found or judge.column(header, [term]))
        # Strengths come before the results, which are judged by them; and clear columns before the others.
        rest = sorted(unsure.keys() - section.keys(), key=list(unsure).index)
        for is_last in (False, True):
            for header in [each for each in rest if each not in judge.known]:
                if unit := self._unit(header):
                    found = judge.among(header, [Option(term, unit) for term in unsure[header]])
                else:
                    found = judge.column(header, unsure[header])
                if is_last or (len(found) == 1 and not self.columns[found[0].term].result):
                    self._take(judge, header, found)
        self.guessed = [
            header
            for header in self.names
            if header in unsure and header in judge.known and not self._unit(header)
        ]
        return judge.known

    def _take(self, judge: Judge, header: str, found: list[Option]) -> None:
        terms = self.terms[header]
        if not found and len(terms) == 1 and not split_unit(terms[0])[1]:
            # A plain ratio needs no unit; its odd values are faults of their rows.
            found = [Option(terms[0], "")]
        if len(found) == 1:
            judge.take(header, found[0])
        elif len({option.term for option in found}) > 1:
            self._ask(header, "it has more than one meaning", found)
        else:
            verdict = "the values fit more than one" if found else "the values fit none that is usual"
            every = [option for term in terms for option in plausible.options(term)[:3]]
            self._ask(header, f"the unit is missing, and {verdict}", found or every)

    def _repeats(self, first: str, other: str, known: Mapping[str, Option]) -> bool:
        """Whether `other` says nothing that `first` does not."""
        ours, theirs = (self.found.numerals[each].values * known[each].factor for each in (first, other))
        return bool((np.isclose(ours, theirs, rtol=0.02, atol=0) | theirs.isna()).all())

    def _choose_among_rivals(self, known: dict[str, Option]) -> None:
        claims: dict[str, list[str]] = {}

        def is_wordy(header: str) -> bool:
            return not self.columns[known[header].term].is_text and self.found.numerals.is_text(header)

        for header in sorted(self.terms, key=lambda header: (self.ranks[header], is_wordy(header))):
            claims.setdefault(known[header].term, []).append(header)
        for term, (first, *others) in claims.items():
            self.found.meanings[first] = spelt(*known[first])
            differing = [other for other in others if not self._is_harmless(first, other, known)]
            self.found.others |= {other: SUPERSEDED for other in others if other not in differing}
            # A column that the user maps, or calls by our very name, is read; the others are then in doubt.
            if first == term or first in self.mapped:
                differing = [other for other in differing if self.ranks[other] == self.ranks[first]]
            if differing:
                *earlier, last = first, *differing
                all_give = (
                    f"{', '.join(earlier)} and {last} {'all' if len(earlier) > 1 else 'both'} give {term}"
                )
                answers = tuple((header, "") for header in (*differing, first))
                asked = Question(f"columns {all_give}; skip all but one, or say what they hold", answers)
                self.found.questions |= dict.fromkeys(differing, asked)

    def _is_harmless(self, first: str, other: str, known: dict[str, Option]) -> bool:
        column, cells = self.columns[known[first].term], self.found.numerals.cells
        if column.is_text:
            return column in PROVENANCE or column.name == "failure_mode" or cells[first].equals(cells[other])
        if self.found.numerals.is_text(other):
            return True
        if column.result and self.ranks[first] < self.ranks[other]:
            return True
        return self.schema.is_optional_result(column.name) or self._repeats(first, other, known)

    def _ask_for_the_rest(self, known: Mapping[str, Option]) -> None:
        given = {known[header].term for header in self.found.meanings}
        for header in self.misfits:
            self.terms[header] = tuple(
                sense.term for sense in self.names[header].senses if sense.term in self.columns
            )
            term = self.terms[header][0]
            if term not in given and self._rank(header, term) != WEAK and not self.columns[term].is_text:
                self._ask(header, "the unit is missing or does not fit", plausible.options(term)[:1])
        for header, meaning in self.mapped.items():
            if meaning and header not in known and self.schema.recognised([meaning]):
                term = next(
                    name
                    for name in self.columns
                    if plain_header(split_unit(name)[0]) == plain_header(meaning)
                )
                self.terms[header] = ()
                self._ask(header, f"the unit is missing in {meaning}", plausible.options(term)[:1])
                self.asked.add(term)
        for group in self.schema.lacking(given | self.asked):
            text = f"a {self.schema.kind} table needs the column {group}; if it has another name"
            self.found.questions[group] = Question(text, (("its name", group.split()[0]),))

    def _remark(self, known: Mapping[str, Option]) -> None:
        read = self.found.meanings
        if taken := [f"{header} as {read[header]}" for header in read if header in self.by_neighbours]:
            self.found.remarks.append(f"by the columns beside them, read {', '.join(taken)}")
        guessed = (each for each in self.guessed if each in read and len(self.found.numerals.amounts(each)))
        if taken := [f"{each} as {read[each]}" for each in guessed if known[each].unit]:
            self.found.remarks.append(f"with no unit given, the values allow one reading: {', '.join(taken)}")

    def _spare_own_tables(self) -> None:
        """A table in our own names is asked nothing: a further column that is in question is not read, and doubted."""
        own = [
            header
            for header in self.found.meanings
            if plain_header(header) in self.schema.spellings
            and self.ranks[header] == OWN_NAME
            and "(" not in header
        ]
        if self.schema.required and self.schema.has_required(own):
            for header in [
                each for each in self.found.questions if each in self.names and each not in self.mapped
            ]:
                if "(" in header or not self.schema.named([header]):
                    self.found.spared[header] = self.found.questions.pop(header)

    def run(self) -> Interpretation:
        self._by_neighbours()
        self._ask_for_axial_sign()
        self._tell_bars_from_strands()
        self._drop_weak()
        self._mind_the_capital()
        known = self._units()
        self._weigh_rivals(known)
        self._choose_among_rivals(known)
        self._ask_for_the_rest(known)
        self._spare_own_tables()
        self._remark(known)
        return self.found


def interpret(sheet: Sheet, schema: Schema) -> Interpretation:
    return _Interpreter(sheet, schema).run()
