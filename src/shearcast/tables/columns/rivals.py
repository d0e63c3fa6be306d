"""A reading competes with its rivals: why a column that seems understood may hold something else."""

from collections.abc import Mapping

from shearcast.tables.columns import numbers
from shearcast.tables.columns.names import Name
from shearcast.tables.columns.neighbours import FIBRE_DETAILS
from shearcast.tables.columns.numerals import Numerals, holds_numbers
from shearcast.tables.columns.plausible import Option
from shearcast.tables.columns.vocabulary import vocabulary


def _may_be_thousands(header: str, read: Option, numerals: Numerals) -> bool:
    """Beside tabs, nothing shows which mark is the decimal one, unless the numbers do."""
    cells = numerals.cells[header]
    if numerals.mark or numerals.delimiter not in ("\t", "|") or holds_numbers(cells):
        return False
    larger = 1000 * read.factor * numerals[header].values[cells.str.fullmatch(numbers.grouped("."))]
    return bool(larger.between(*vocabulary().usual.get(read.term, (0, 0))).any())


def rival(
    header: str, headers: Mapping[str, Name], known: Mapping[str, Option], numerals: Numerals
) -> str | None:
    """The cause for a question, if there is one. `known` has every column that is read."""
    name, read, words = headers[header], known[header], vocabulary()
    values, terms = numerals[header].values.dropna(), {each.term for each in known.values()}
    harmless = words.words.get(read.term, set()) | {name.symbol}
    for word in name.words:
        if word in words.loaded and word not in harmless and not words.loaded[word].fullmatch(read.term):
            return f"the word {word!r} does not fit {read.term}"
    if _may_be_thousands(header, read, numerals):
        return "its dots may mark decimals or thousands; give --decimal"
    if (
        not name.unit
        and read.term.endswith("_pct")
        and set(values) in ({1}, {0, 1})
        and name.symbol in ("", "stirrups")
    ):
        return "1 may mean yes, or one percent"
    if (
        not name.unit
        and read.term == "fibre_kg_m3"
        and name.symbol == "vf"
        and terms.isdisjoint(FIBRE_DETAILS)
    ):
        return "it may be fibres in kg/m3, or a factored shear"
    flange = any(each.term == "bf_top_mm" and headers[other].symbol == "b" for other, each in known.items())
    if flange and name.symbol.endswith(("/bd", "/bs")):
        return "b is the flange's width here, and the ratio must be over the web's"
    return None
