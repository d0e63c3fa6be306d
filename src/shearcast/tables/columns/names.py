"""What one header can mean, before its neighbours and its values are looked at."""

import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from shearcast.members.units import factors, split_unit
from shearcast.tables.columns.vocabulary import OUTSIDE, SECOND_FIBRE, UNUSED, Sense, vocabulary

LONGEST = 200
"""Longer text is no header."""
PRIME = "'"
_SIGNS = str.maketrans(
    {
        **{
            unicodedata.lookup(f"GREEK {case} LETTER {name.upper()}"): f" {spelt} "
            for case in ("SMALL", "CAPITAL")
            for name, spelt in {
                **{name: name for name in ("alpha", "gamma", "delta", "eta", "theta", "mu", "rho", "sigma")},
                **{"epsilon": "eps", "lamda": "lambda", "nu": "v", "tau": "tau", "phi": "phi"},
            }.items()
        },
        **dict.fromkeys("\u00f8\u00d8\u2300\u2205", " phi "),
        **dict.fromkeys("'`\u2018\u2019\u2032\u02b9\u02bc\ua78b\ua78c\u0301", f" {PRIME} "),
        **{"%": " pct ", "\u2030": " permille ", "\u00b0": " deg ", "\u00d7": " x ", "/": " / ", '"': " in "},
    }
)
_SPELT = {"prime": PRIME, "fiber": "fibre", "fibers": "fibre", "epsilon": "eps", "varepsilon": "eps"}
LOST = "lostletter"
_LOST_LETTER = re.compile(r"(?<!\w)\?|\ufffd")
"""What a Greek letter becomes in a file whose code page lacks it. Without this, the rest could pass for a symbol."""
_BRACKETED = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
_ALSO_SYMBOLS = ("n", "t", "k", "ft", "tf", "lb", "day", "days")
"""Units that count as such only in brackets, after a symbol, or among other units."""


class Name(NamedTuple):
    senses: tuple[Sense, ...] = ()
    symbol: str = ""
    """The symbol that it was known by, in lower case; empty if it was known by its words."""
    capital: bool = False
    unit: str = ""
    words: tuple[str, ...] = ()


def _tokens(text: str) -> list[str]:
    text = _LOST_LETTER.sub(f" {LOST} ", unicodedata.normalize("NFKC", text[:LONGEST])).translate(_SIGNS)
    text = re.sub(r"(?<=[a-z]{3})(?=[A-Z][a-z]{2})|(?<=[a-z]{4}) ' s\b", " ", text)
    return [_SPELT.get(token.lower(), token) for token in re.findall(r"[^\W_]+|['/]", text)]


def _unit(tokens: list[str]) -> str:
    return vocabulary().units.get(tuple(token.lower() for token in tokens if token != "/"), "")


def _symbol(tokens: list[str]) -> str:
    """Tokens as a key of the vocabulary, in which f'c and fc' are alike."""
    key = "".join(
        token for token in tokens if token not in (PRIME, "x") or (len(tokens) < 3 and token == "x")
    ).lower()
    return key + PRIME * (PRIME in tokens)


def split_header(header: str) -> tuple[list[str], str]:
    for found in reversed(list(_BRACKETED.finditer(header[:LONGEST]))):
        if (unit := _unit(_tokens(found[1]))) and (rest := _tokens(header.replace(found[0], " "))):
            return rest, unit
    tokens = _tokens(header)
    if _symbol(tokens) not in vocabulary().symbols:
        for start in range(max(len(tokens) - 6, 1), len(tokens)):
            if (unit := _unit(tokens[start:])) and unit != "days":
                return tokens[: start - (start > 1 and tokens[start - 1] == "in")], unit
        if len(tokens) > 1 and tokens[0] == "pct":
            return tokens[1:], "pct"
    return tokens, ""


def _words(tokens: list[str]) -> list[str]:
    known = vocabulary()
    text = " ".join(known.synonyms.get(token.lower(), token.lower()) for token in tokens if token != "/")
    for pattern, word in known.rewrites:
        text = pattern.sub(word, text)
    return text.split()


def _by_words(words: list[str]) -> tuple[Sense, ...]:
    """The longest phrases that hold all the words but fillers."""
    known, given = vocabulary(), frozenset(words)
    found = [
        (phrase, sense) for phrase, sense in known.phrases.get(given - known.fillers, ()) if phrase <= given
    ]
    return tuple(sense for phrase, sense in found if len(phrase) == max(len(each) for each, _ in found))


def _with_symbol(tokens: list[str], marked: bool) -> Name | None:
    """Words and a symbol, in either order: `Web width, bw` or `Stirrups: fy`."""
    known = vocabulary()
    cuts = [(tokens[-size:], tokens[:-size]) for size in range(5, 0, -1) if size < len(tokens)]
    cuts += [(tokens[:size], tokens[size:]) for size in range(5, 0, -1) if size < len(tokens)]
    for part, rest in cuts:
        symbol, words = _symbol(part), _words(rest)
        if not all(map(known.is_word, words)) or (len(symbol) > 3 and known.is_word(_words(part)[0])):
            continue
        telling, said = set(words) - known.fillers, _by_words(words)
        senses = known.symbols.get(symbol, [])
        if len(symbol) > 1 and senses and senses[0].term.startswith(OUTSIDE):
            return Name(tuple(senses), symbol, part[0][0].isupper())
        if fitting := [sense for sense in senses if telling <= known.words[sense.term]]:
            confirmed = {sense.term for sense in said} if telling - {"steel"} else set()
            both = tuple(sense._replace(weak=False) for sense in fitting if sense.term in confirmed)
            return Name(both) if both else Name(tuple(fitting), symbol, part[0][0].isupper())
        if telling and (joined := _by_words(words + known.generic.get(symbol, ["?"]))):
            return Name(joined)
        # Words that are clear stand whatever symbol follows, except that "shear strength, GPR" is no test.
        is_result = any("test" in sense.term for sense in said)
        if is_result and "test" not in words and any(sense.term == "unused.outcomes" for sense in senses):
            return Name(tuple(senses), symbol)
        is_symbol = bool(senses) or (
            marked and len(symbol) <= 5 and not known.is_word(symbol) and not is_result
        )
        if said and len(telling) > 1 and is_symbol and symbol[0].isalpha() and PRIME not in symbol:
            return Name(said)
    return None


def _named(tokens: list[str], marked: bool) -> Name:
    known, symbol, words = vocabulary(), _symbol(tokens), _words(tokens)
    said = _by_words(words) if PRIME not in tokens else ()
    if symbol in known.symbols:
        senses = known.symbols[symbol] + [sense for sense in said if len(symbol) > 3]
        return Name(tuple(senses), symbol, tokens[0][0].isupper())
    if said:
        return Name(said)
    enough = sorted((known.enough[word] for word in words if word in known.enough), key=lambda term: term[0])
    outside = tuple(Sense(term) for term in enough if term.startswith(OUTSIDE))
    found = None if "predicted" in words or outside else _with_symbol(tokens, marked)
    is_structural = "predicted" not in words and not known.owners.isdisjoint(words)
    return found or Name(outside or tuple(Sense(term) for term in enough if not is_structural))


def _of_second_fibre(tokens: list[str], marked: bool) -> Name | None:
    """`Vf2`, `lf_2` or `Second fibre: length`; and `Vf1`, which is the first."""
    parts = [part for token in tokens for part in re.findall(r"\D+|\d+", token)]
    others = [part for part in parts if _words([part]) not in (["second"], ["1"])]
    if len(others) == len(parts) or not others:
        return None
    name = _named(others, marked)
    terms = {first: first if "1" in parts else second for first, second in SECOND_FIBRE.items()}
    senses = tuple(sense._replace(term=terms[sense.term]) for sense in name.senses if sense.term in terms)
    return Name(senses) if senses else None


OWN_RESULT = re.compile(
    r"(concrete|fibres|stirrups|prestress)_share_\w+_(kN|kip)|theta_[\w/]+_deg|(utilisation|governs|verdict)_\w+|stirrups_needed_\w+_pct"
)


def _has_interval(headers: Sequence[str]) -> bool:
    """Whether these are a value and its interval's ends, such as V_mine_kN, V_mine_lo_kN and V_mine_hi_kN."""
    if len(headers) < 3:
        return False
    stem, low, unit = headers[1].rpartition("_lo")
    return bool(low) and [headers[0], headers[2]] == [stem + unit, f"{stem}_hi{unit}"]


def learned_results(headers: Sequence[str]) -> list[str]:
    """Earlier results by models of any name: `in_range` follows the first interval, and `notes` the last."""
    headers = list(headers)
    first, end = (headers.index(name) if name in headers else 0 for name in ("in_range", "notes"))
    if first < 3 or end < first or not _has_interval(headers[first - 3 : first]):
        return []
    threes = (headers[place : place + 3] for place in range(first - 3, end))
    return [header for three in threes if _has_interval(three) for header in three]


@lru_cache(maxsize=4096)
def read(header: str) -> Name:
    header = re.sub(r" #\d+$|\.\d$", "", header.strip())
    # Shearcast's own results name stirrups and fibres, but say nothing of the beam.
    tokens, unit = split_header("predicted" if OWN_RESULT.fullmatch(header) else header)
    while tokens and tokens[-1] == "/":
        tokens.pop()
    if not tokens:
        return Name(unit=unit)
    marked = bool(re.search(r"[,:(]", header))
    name = _named(tokens, marked)
    if not name.senses:
        name = _of_second_fibre(tokens, marked) or name
    return name._replace(unit=unit, words=tuple(_words(tokens)))


def fits(term: str, unit: str) -> bool:
    """Whether a term can be in this unit. What is no input can be in any."""
    return not unit or term.startswith((OUTSIDE, UNUSED)) or unit in factors(split_unit(term)[1])


def is_known(header: str) -> bool:
    """Whether the vocabulary has this header, by more than one word out of many."""
    name = read(header)
    inputs = [sense for sense in name.senses if not sense.term.startswith((OUTSIDE, UNUSED))]
    return any(fits(sense.term, name.unit) for sense in (inputs if len(name.words) > 5 else name.senses))


def has_owner(label: str) -> bool:
    """Whether a label over several columns says whose they are, and is no title such as "Fibre concrete beams"."""
    words = read(label).words
    is_title = len(words) > 5 or not {"beams", "girders", "specimens", "database", "table"}.isdisjoint(words)
    return not is_title and not vocabulary().owners.isdisjoint(words)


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
