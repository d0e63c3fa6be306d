"""What the columns that are no input say of each row: nothing, a doubt, or that no model covers it."""

import re
from collections.abc import Callable, Iterable

import pandas as pd

from shearcast.core.errors import shortened
from shearcast.core.notes import Kind, Note
from shearcast.members.units import FACTORS
from shearcast.tables.columns import names, numbers
from shearcast.tables.columns.interpret import Interpretation
from shearcast.tables.columns.numerals import Numerals, holds_numbers
from shearcast.tables.columns.vocabulary import OUTSIDE, UNUSED, Outside, vocabulary
from shearcast.tables.schema import Schema
from shearcast.tables.stand_ins import bar_marks
from shearcast.tables.stand_ins.filling import Caveats, about_column, add

UNITS = {
    "beam": {unit for kind in ("mm", "mm2", "MPa", "kN", "pct", "mm2_per_m") for unit in FACTORS[kind]},
    "mix": {unit for kind in ("kg_m3", "pct") for unit in FACTORS[kind]},
}
WORDS = {
    "beam": r"\b(stirrup|steel|fibre|flange|strand|prestress\w*|duct|web|haunch|slab|rho|sigma|phi)\b|^(rho|sigma)"
    r"|^(a[svp]|f[cyptrs]|[bth][fw])\w{0,3}$",
    "mix": r"\b(fibre|binder|cement|water|sand|aggregate|admixture|straight|hooked|twisted)\b",
}
"""With `UNITS`, what makes an unknown header look as if it bears on the strength."""
RESULT = re.compile(r"(v(?!ol|oid|ert)\w*|tau\w*|[mp](u|n|y|cr|max|ult|exp|test|fail|pred|calc)?)( |$)")
"""Forces, stresses and moments under such symbols are results of a test or of a formula."""
DENIED = r"(^|[^a-z])(no|non|not|without|w/o|un)[ -]"
STATED = (
    "rho_v_pct",
    "fyv_MPa",
    "fy_MPa",
    "Vf_pct",
    "Aps_mm2",
    "fpe_MPa",
    "ag_mm",
    "bf_top_mm",
    "ft_loc_MPa",
)
"""Inputs that a table may lack, and state once in a line of its own."""
Given = Callable[[str], pd.Series]
"""The rows that have a value for an input."""
FIBRES_BY_SHAPE = ("straight_pct", "hooked_pct", "twisted_pct", "pe_pct")


def _text(cells: pd.Series) -> pd.Series:
    text = cells.astype(str).fillna("").str.strip().str.lower()
    return text.mask(text.isin(numbers.MISSING) | text.str.fullmatch(bar_marks.NONE), "")


def _says_something(numerals: Numerals, header: str) -> pd.Series:
    read = numerals[header]
    if holds_numbers(numerals.cells[header]):
        return read.values.fillna(0) != 0
    return (read.values.fillna(0) != 0) | (read.values.isna() & (_text(numerals.cells[header]) != ""))


def _matches(text: pd.Series, pattern: str) -> pd.Series:
    return text.str.match(f"(?s).*?(?:{pattern})") if pattern else pd.Series(False, index=text.index)


def _unaccounted(outside: Outside, rows: pd.Series, given: Given) -> pd.Series:
    for name in outside.unless.split() if rows.any() else ():
        rows = rows & ~given(name)
    return rows


def _report(caveats: Caveats, header: str, outside: Outside, rows: pd.Series, is_certain: bool) -> None:
    if is_certain and not outside.doubt:
        add(
            caveats.uncovered,
            Note(f"no model covers {outside.says} (column {shortened(header)})", Kind.REFUSAL, header),
            rows,
        )
    else:
        add(caveats.doubts, about_column(header, f"speaks of {outside.says}, which is not counted"), rows)


def _watch(caveats: Caveats, numerals: Numerals, header: str, outside: Outside) -> None:
    text, values = _text(numerals.cells[header]), numerals[header].values
    alarming = _matches(text, outside.cells) & ~_matches(text, DENIED)
    odd = _says_something(numerals, header) & (alarming | ~_matches(text, outside.fine))
    if outside.varying and odd.any():
        odd &= text != text[odd].mode()[0]
    for low, high in outside.ordinary:
        odd &= ~values.between(low, high)
    if outside.kinds:
        add(caveats.doubts, about_column(header, "names a kind that is not known"), odd & ~alarming)
    _report(caveats, header, outside, alarming if outside.kinds else odd, is_certain=True)


def _watched(kind: str) -> list[Outside]:
    return [
        each for each in vocabulary().outside.values() if each.cells and each.of == kind and not each.kinds
    ]


def review_asides(asides: Iterable[tuple[int, str]], schema: Schema, given: Given, caveats: Caveats) -> None:
    """A line above or below the table may hold for all its rows."""
    for row, line in asides:
        text, every = line.lower()[:2000], given("") | True
        spoken = {
            each.says: _unaccounted(each, every, given)
            for each in _watched(schema.kind)
            if re.search(each.cells, text) and not re.search(DENIED, text)
        }
        for symbol in re.findall(r"([^\s=,;:]+) ?= ?\d", line[:2000]):
            terms = [sense.term for sense in names.read(symbol).senses if sense.term in STATED]
            spoken |= {term: ~given(term) for term in terms[:1] if len(symbol) > 1}
        for what, rows in spoken.items():
            add(caveats.doubts, Note(f"row {row} speaks of {what}, which is not counted", Kind.DOUBT), rows)


def _scan(caveats: Caveats, cells: pd.Series, kind: str, is_certain: bool, given: Given) -> None:
    """Look in a column of text for words such as GFRP. In a name or a remark, they may be about another beam."""
    watched = _watched(kind)
    if holds_numbers(cells) or not watched:
        return
    text = cells.astype(str).fillna("").str.lower()
    text = text[_matches(text, "|".join(each.cells for each in watched))]
    for outside in watched if len(text) else ():
        rows = (_matches(text, outside.cells) & ~_matches(text, DENIED)).reindex(
            cells.index, fill_value=False
        )
        _report(caveats, str(cells.name), outside, _unaccounted(outside, rows, given), is_certain)


def _looks_structural(header: str, term: str | None, schema: Schema) -> bool:
    if term is not None and not (schema.kind == "beam" and term.startswith(OUTSIDE)):
        # An input of the other kind of table: a beam's strength is given, whatever its mix.
        return term in FIBRES_BY_SHAPE
    name = names.read(header)
    words = " ".join(name.words)
    if names.LOST in name.words or (name.unit in FACTORS["kNm"] and re.fullmatch("t(u|ed)?", words)):
        return True
    if name.senses and term is None:
        return not all(sense.term.startswith(UNUSED) for sense in name.senses) or name.symbol == "n"
    if schema.kind not in UNITS or (RESULT.match(words) and name.unit not in (*FACTORS["mm"], "pct")):
        return False
    return name.unit in UNITS[schema.kind] or bool(re.search(WORDS[schema.kind], words))


def review(
    found: Interpretation,
    schema: Schema,
    elsewhere: Iterable[str],
    caveats: Caveats,
    given: Given | None = None,
) -> None:
    """Add what the unread columns say to `caveats`. `elsewhere` are read as another table."""
    numerals, passed = found.numerals, set(elsewhere)
    given = given or (lambda name: pd.Series(True, numerals.cells.index))
    if "in_range" in numerals.cells or any(
        re.fullmatch(r"V_[a-z0-9_]+_(kN|kip)", each) for each in found.others
    ):
        # These may be Shearcast's own notes on an earlier state of the table.
        passed |= {"notes", "notes (earlier)"}
    for header, cells in numerals.cells.items():
        term, meaning = found.others.get(header), found.meanings.get(header)
        if header in passed or term == "" or names.OWN_RESULT.fullmatch(header):
            continue
        if header in found.spared:
            cause = found.spared[header].text.removeprefix(f"column {header}: ").replace("; ", ", and ")
            add(
                caveats.doubts,
                about_column(header, f"is not read ({cause})"),
                _says_something(numerals, header),
            )
            continue
        if meaning is not None:
            if meaning in ("id", "note", "shape", "bars", "stirrups") or header == "heading":
                _scan(
                    caveats,
                    cells,
                    schema.kind,
                    is_certain=meaning in ("shape", "bars", "stirrups"),
                    given=given,
                )
            continue
        outside = vocabulary().outside.get(term or "")
        if outside and outside.of == schema.kind:
            _watch(caveats, numerals, header, outside)
        elif _looks_structural(header, term, schema):
            why = about_column(header, "may bear on the strength, but is not read")
            add(caveats.doubts, why, _says_something(numerals, header))
        if not {"reference", "title", "journal", "study"}.intersection(names.read(header).words):
            is_remark = term is not None and not outside
            _scan(
                caveats,
                cells,
                schema.kind,
                is_certain=not is_remark and header.lower() != "notes",
                given=given,
            )
