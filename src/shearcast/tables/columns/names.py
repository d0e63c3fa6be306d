"""What one header can mean, before its neighbours and its values are looked at."""

import re
import unicodedata
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from shearcast.members.units import FACTORS, factors, split_unit
from shearcast.tables.columns.vocabulary import OUTSIDE, SECOND_FIBRE, Sense, Vocabulary, lexicon, vocabulary
from shearcast.tables.columns.vocabulary.translation import english

LONGEST = 200
"""Longer text is no header."""
PRIME = "'"
_GREEK = "αβγδεηθλμνρστφ"
_GREEK_NAMES = "alpha beta gamma delta eps eta theta lambda mu v rho sigma tau phi"
_SIGNS = str.maketrans(
    {
        **{
            letter: f" {name} "
            for letter, name in zip(_GREEK + _GREEK.upper(), 2 * _GREEK_NAMES.split(), strict=True)
        },
        **dict.fromkeys("\u00f8\u00d8\u2300\u2205", " phi "),
        **dict.fromkeys("'`\u2018\u2019\u2032\u02b9\u02bc\ua78b\ua78c\u0301", f" {PRIME} "),
        **{"%": " pct ", "\u2030": " permille ", "\u00b0": " deg ", "\u00d7": " x ", "/": " / ", '"': " in "},
    }
)
_SPELT = {"prime": PRIME, "fiber": "fibre", "fibers": "fibre", "epsilon": "eps", "varepsilon": "eps"}
_CYRILLIC = str.maketrans("авсенкморху", "abcehkmopxy")
_LOST_LETTER = re.compile(r"(?<!\w)\?|\ufffd")
"""What a Greek letter becomes in a file whose code page lacks it. Without this, the rest could pass for a symbol."""
_BREAKS = re.compile(
    r"(?<=[A-Za-z][a-z]{2})(?=[A-Z][a-z]{2}|ID\b)|(?<=[a-z])(?=([MG]Pa|Mpa|[kK]N|Mm2?|[KP]si|Pct)\b)"
    r"|(?<=[a-z]{3})(?=(To|Of|In)[A-Z][a-z])|(?<=[a-z](To|Of|In))(?=[A-Z][a-z])"
    r"|(?<=[a-z]{4})['\u2019]s\b|\\(math|text)[a-z]*|</?su[bp]>"
)
"""Where words part in CamelCase, a genitive, and the markup of LaTeX and HTML."""
_NO_PART = re.compile(r" #\d+$|\.\d$| \(as given.*|^\(\d\d?\) |^\d\d?[.)] |^\w{1,2} ?= ?(?=\D*/)")
"""What tells a header from its twin or numbers it, and the symbol that `λ = a/d` defines."""
_BRACKETED = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
_TWO_UNITS = re.compile(
    r"(?P<name>.+?)(?:, ?| [(\[]| )(?P<first>[^\s,()\[\]]+)[)\]]? ?[(\[](?P<second>[^()\[\]]+)[)\]]+"
)
_ALSO_SYMBOLS = ("n", "t", "k", "ft", "tf", "lb", "day", "days")
"""Units that count as such only in brackets, after a symbol, or among other units."""


class Name(NamedTuple):
    senses: tuple[Sense, ...] = ()
    symbol: str = ""
    """The symbol that it was known by, in lower case; empty if it was known by its words."""
    capital: bool = False
    unit: str = ""
    words: tuple[str, ...] = ()
    second_unit: str = ""
    """As in `mm (in.)`, under which each cell gives its number again in brackets."""
    marks: tuple[int, ...] = ()
    """Which of the vocabulary's signs it has."""


def _tokens(text: str) -> list[str]:
    text = _LOST_LETTER.sub(" lostletter ", unicodedata.normalize("NFKC", text))
    text = english(re.sub(r"(?i)\bn\.?° ?", "No ", _BREAKS.sub(" ", text))).translate(_SIGNS)
    text = (
        re.sub("(?<=[A-Za-z])[\u0300-\u036f]", "", unicodedata.normalize("NFD", text))
        if re.search("[\xc0-\xff]", text)
        else text
    )
    return [_SPELT.get(token.lower(), token) for token in re.findall(r"[^\W_]+|['/]", text)]


def _unit(tokens: list[str]) -> str:
    return lexicon().units.get(re.sub(r"(?<=[a-z]) (?=[23]\b)|/ ", "", " ".join(tokens).lower()), "")


def _symbol(tokens: list[str]) -> str:
    """Tokens as a key of the vocabulary, in which f'c and fc' are alike."""
    key = "".join(token for token in tokens if token != PRIME and (token != "x" or len(tokens) < 3))
    return key.lower().translate(_CYRILLIC) + PRIME * (PRIME in tokens)


def split_header(header: str, kind: str = "beam") -> tuple[list[str], str]:
    """A header's tokens without its unit, and the unit."""
    header = header[:LONGEST]
    for bracketed in reversed(list(_BRACKETED.finditer(header))):
        if (unit := unit_named(bracketed[1])) and (rest := _tokens(header.replace(bracketed[0], " "))):
            return rest, unit
    tokens = _tokens(header)
    if _symbol(tokens) not in vocabulary(kind).symbols:
        for start in range(max(len(tokens) - 6, 1), len(tokens)):
            if (unit := _unit(tokens[start:])) and unit != "days":
                return tokens[: start - (start > 1 and tokens[start - 1] == "in")], unit
        if len(tokens) > 1 and tokens[0] == "pct":
            return tokens[1:], "pct"
    return tokens, ""


def _with_one_unit(header: str) -> tuple[str, str]:
    """`bw, mm (in.)` as `bw (mm)`, and the second unit."""
    both = _TWO_UNITS.fullmatch(header)
    first, second = (unit_named(both[part]) if both else "" for part in ("first", "second"))
    # In "Axial force N (kN)", "Depth in (mm)" and "Volume fraction (%)", the first is no unit.
    is_word = first in ("n", "mn", "fraction") or (both and both["first"] == "in" and "," not in header)
    if both and not is_word and any(first in sizes and second in sizes for sizes in FACTORS.values()):
        return f"{both['name']} ({both['first']})", second
    return header, ""


def _words(tokens: list[str]) -> list[str]:
    text = " ".join(lexicon().synonyms.get(token.lower(), token.lower()) for token in tokens if token != "/")
    for pattern, word in lexicon().rewrites:
        text = pattern.sub(word, text)
    return text.split()


def words_of(text: str) -> list[str]:
    """Any text in the vocabulary's own words."""
    return _words(_tokens(text))


def _by_words(words: list[str], known: Vocabulary) -> tuple[Sense, ...]:
    """The longest phrases that hold all the words but fillers. A phrase of fillers alone takes no others."""
    said = frozenset(words) - lexicon().small
    telling = said - lexicon().fillers
    phrases = [
        (phrase, sense)
        for phrase, sense in known.phrases.get(telling, ())
        if phrase - lexicon().small == said or (telling and phrase <= set(words))
    ]
    longest = max((len(phrase) for phrase, _ in phrases), default=0)
    return tuple(sense for phrase, sense in phrases if len(phrase) == longest)


def _by_key_words(words: list[str], known: Vocabulary) -> tuple[Sense, ...]:
    """The entries that have one of the words as a key, and allow all the others."""
    telling = {word for word in words if not word.isdigit()} - lexicon().fillers
    return tuple(
        Sense(term)
        for term, entry in known.entries.items()
        if not telling.isdisjoint(entry.any.split()) and telling <= known.words[term]
    )


def _may_stand_for(symbol: str, term: str) -> bool:
    """Whether a symbol that we do not know is written like this term's, or is a code such as X1."""
    # Subscripts such as b, d and i may mean a balanced, a design or an initial value.
    letter = "rho" if term[:3] == "rho" else "(f|sigma)" if term.endswith("MPa") else f"[l{term[0].lower()}]"
    return bool(re.fullmatch(rf"[a-z]\d+|[^\Wfhp]|{letter}[^\W\dbdin]{{0,2}}(28)?", symbol))


def _symbol_and_words(part: list[str], words: list[str], known: Vocabulary) -> Name | None:
    """The senses on which a symbol and the words beside it agree."""
    symbol, telling, said = _symbol(part), set(words) - lexicon().fillers, _by_words(words, known)
    senses, capital = known.symbols.get(symbol, []), part[0][0].isupper()
    if len(symbol) > 1 and senses and all(sense.term.startswith(OUTSIDE) for sense in senses):
        return Name(tuple(senses), symbol, capital)
    if fitting := [sense for sense in senses if telling <= known.words[sense.term]]:
        confirmed = {sense.term for sense in said if not sense.needs_unit} if telling - {"steel"} else set()
        both = tuple(Sense(sense.term) for sense in fitting if sense.term in confirmed)
        return Name(both) if both else Name(tuple(fitting), symbol, capital)
    if telling and (joined := _by_words(words + lexicon().generic.get(symbol, "?").split(), known)):
        return Name(joined)
    # A test's result under another symbol, as in "shear strength, Vn", is more likely a prediction.
    said = tuple(sense for sense in said if "test" in words or "test" not in sense.term)
    if len(telling) > 1 and PRIME not in symbol and said and _may_stand_for(symbol, said[0].term):
        return Name(said)
    return None


def _with_symbol(tokens: list[str], known: Vocabulary) -> Name | None:
    """Words and a symbol, in either order: `Web width, bw` or `Stirrups: fy`."""
    sizes = range(min(5, len(tokens) - 1), 0, -1)
    at_the_end = [(tokens[-size:], tokens[:-size]) for size in sizes]
    for part, rest in at_the_end + [(tokens[:size], tokens[size:]) for size in sizes]:
        words = _words(rest)
        is_word = len(_symbol(part)) > 3 and any(map(known.is_word, _words(part)[:1]))
        if all(map(known.is_word, words)) and not is_word and (name := _symbol_and_words(part, words, known)):
            return name
    return None


def _named(tokens: list[str], known: Vocabulary) -> Name:
    symbol, words = _symbol(tokens), _words(tokens)
    said = _by_words(words, known) if PRIME not in tokens else ()
    if symbol in known.symbols:
        senses = (*known.symbols[symbol], *(said if len(symbol) > 3 else ()))
        return Name(senses, symbol, tokens[0][0].isupper())
    if said := said + _by_key_words(words, known):
        return Name(said)
    return _with_symbol(tokens, known) or Name()


def _of_second_fibre(tokens: list[str], known: Vocabulary) -> Name | None:
    """`Vf2`, `lf_2` or `Second fibre: length`; and `Vf1`, which is the first."""
    parts = [part for token in tokens for part in re.findall(r"\D+|\d+", token)]
    others = [part for part in parts if _words([part]) not in (["second"], ["1"])]
    if len(others) == len(parts) or not others:
        return None
    name = _named(others, known)
    terms = {first: first if "1" in parts else second for first, second in SECOND_FIBRE.items()}
    senses = tuple(sense._replace(term=terms[sense.term]) for sense in name.senses if sense.term in terms)
    return Name(senses) if senses else None


def _by_pattern(tokens: list[str], known: Vocabulary) -> list[Sense]:
    """A pattern leaves subscripts open, but none may say that the quantity is another part's."""
    if lexicon().owners & set(_words(tokens)) - {"predicted", "second"}:
        return []
    text = " ".join(tokens).lower().translate(_CYRILLIC)
    return [Sense(term) for term, entry in known.entries.items() if re.fullmatch(entry.pattern, text)]


def _without_marks(header: str, known: Vocabulary) -> tuple[str, tuple[int, ...]]:
    if not known.marks:
        return header, ()
    signed = re.sub("[\u2212\u2013\u2014]", "-", english(unicodedata.normalize("NFKC", header)))
    marks = tuple(place for place, mark in enumerate(known.marks) if re.search(mark, signed, re.IGNORECASE))
    return re.sub("|".join(known.marks), " ", signed, flags=re.IGNORECASE) if marks else header, marks


def _exact(name: Name, tokens: list[str], known: Vocabulary) -> Iterator[Sense]:
    """The senses that account for every word and mark."""
    for sense in name.senses:
        entry, allowed = known.entry(sense.term), known.words[sense.term] | lexicon().small
        rest = "".join(word for word in name.words if word not in allowed)
        of_symbols = [other.term for key in (rest, _symbol(tokens)) for other in known.symbols.get(key, ())]
        if rest and not entry.pattern and sense.term not in of_symbols:
            continue
        if not name.marks or "." in sense.term:
            yield sense
        elif len(name.marks) == 1 and entry.marked:
            yield sense._replace(term=entry.marked.split()[name.marks[0]])


@lru_cache(maxsize=4096)
def read(header: str, kind: str = "beam") -> Name:
    """What a header can mean in this `kind` of table."""
    known = vocabulary(kind)
    header, second_unit = _with_one_unit(_NO_PART.sub("", header.strip()[:LONGEST]))
    header, marks = _without_marks(header, known)
    tokens, unit = split_header("number" if header == "#" else header, kind)
    while tokens and tokens[-1] == "/":
        tokens.pop()
    if not tokens:
        return Name(unit=unit)
    name = _named(tokens, known)
    if not name.senses:
        name = _of_second_fibre(tokens, known) or name
    senses = (
        sense
        for sense in (*name.senses, *_by_pattern(tokens, known))
        if known.entry(sense.term).allows(unit)
        and (not sense.needs_unit or (unit and fits(sense.term, unit)))
    )
    name = Name(tuple(senses), name.symbol, name.capital, unit, tuple(_words(tokens)), second_unit, marks)
    return name._replace(senses=tuple(_exact(name, tokens, known))) if known.is_exact else name


def fits(term: str, unit: str) -> bool:
    """Whether an input can be in this unit. What is no input has been tried already."""
    return not unit or "." in term or unit in factors(split_unit(term)[1])


def is_known(header: str, kind: str = "beam") -> bool:
    name = read(header, kind)
    return any(fits(sense.term, name.unit) for sense in name.senses)


def has_owner(label: str) -> bool:
    """Whether a label over several columns says whose they are, and is no title such as "Fibre concrete beams"."""
    words = read(label).words
    is_title = len(words) > 5 or not {"beams", "girders", "specimens", "database", "table"}.isdisjoint(words)
    return not is_title and not lexicon().owners.isdisjoint(words)


def is_label(cell: str) -> bool:
    return is_known(cell) or any(len(word) > 2 and vocabulary().is_word(word) for word in read(cell).words)


def unit_named(text: str) -> str:
    """The unit that is the whole of this text, as a suffix of a column's name; or nothing."""
    return _unit(_tokens(text))


def is_unit(cell: str, among_units: bool = False) -> bool:
    return bool(unit_named(cell)) and (among_units or cell.lower() not in _ALSO_SYMBOLS)


def unit_of(header: str) -> str | None:
    """The unit in a header's brackets, as written."""
    return next((found for found in _BRACKETED.findall(header[:LONGEST])[::-1] if unit_named(found)), None)


def without_unit(header: str) -> str:
    return _BRACKETED.sub(lambda found: "" if unit_named(found[1]) else found[0], header).strip()
