"""Cells that hold several numbers, as columns of one each: 42.3 ± 1.8, 305 (12.0), and 150 × 300."""

import re
import unicodedata
from dataclasses import replace

import pandas as pd

from shearcast.members.units import FACTORS
from shearcast.tables.columns import names, numbers
from shearcast.tables.columns.numerals import SAMPLE, holds_numbers
from shearcast.tables.files.layout import distinct
from shearcast.tables.files.reader import Sheet

SCATTER = r"(\d)\s*(?:\((?:±|\+/?-) ?[\d.,]+ ?%?\)|(?:±|\+/?-)\s*[\d.,]+(?: ?%)?)"
ACTIONS = ("N_", "V_demand", "outside.axial")
"""In these, ± is a range to design for."""
BY, SYMBOL = " ?[×xX*/\u0445] ?", r"[^\W\dxX\u0445\u3040-\u9fff][^\WxX\u0445\u3040-\u9fff]*"
SIZES = {unit: size for sizes in FACTORS.values() for unit, size in sizes.items()}


def _terms(header: str) -> list[str]:
    return [sense.term for sense in names.read(header).senses]


def _first_of_two(text: pd.Series, factor: float) -> pd.Series:
    """A cell whose numbers differ by more than their rounding stays as it is, and so is faulty."""
    both = r"^(.*?)\s*[(\[](.*)[)\]]$"
    first, second = (numbers.tidy(text.str.replace(both, part, regex=True), "") for part in (r"\1", r"\2"))
    agrees = (first == "") & (second == "")
    for mark in ".,":
        amount, repeated = (numbers.read_numbers(part, mark, False).values for part in (first, second))
        places = second.str.replace(f"^[^{mark}]*[{mark}]?", "", regex=True).str.len()
        agrees |= (amount * factor - repeated).abs() <= 0.5 / 10.0**places + 0.03 * repeated.abs()
    return first.where(agrees, text)


def _split(header: str, text: pd.Series, has_width: bool) -> dict[str, pd.Series]:
    """Under `b × h`, a column for each symbol. A section alone is its width by its height, and perhaps its length."""
    header = re.sub(rf"(?<=[(\[])(\w+)(?:{BY}\1)+(?=[)\]])", r"\1", unicodedata.normalize("NFKC", header))
    header = re.sub(r"/ ?([mc]m)$", r" (\1)", header)
    symbols, least, length = re.search(rf"{SYMBOL}(?:{BY}{SYMBOL})+|^\w+(?:×\w+)+", header), 0.5, ""
    headers = [header.replace(symbols[0], symbol) for symbol in re.split(BY, symbols[0])] if symbols else []
    if not headers and "shape" in _terms(header):
        # Beside a width, a cell that does not split would be passed over, and it may name a shape.
        headers = [f"{word} ({names.read(header).unit})".removesuffix(" ()") for word in ("Width", "Height")]
        least, length = 1 if has_width else least, rf"(?:{BY}\d{{4,5}}(?: ?mm)?)?"
    if not headers or not all(map(_terms, headers)):
        return {}
    pattern = "^" + BY.join([r"(\d[\d.,]* ?(?:[mc]?m|in)?)\.?"] * len(headers)) + length + "$"
    if not text[text != ""].iloc[:SAMPLE].str.normalize("NFKC").str.fullmatch(pattern).mean() >= least:
        return {}
    text = text.str.normalize("NFKC")
    faulty = ~text.str.fullmatch(pattern) & ~text.str.lower().isin(numbers.MISSING)
    parts = (text.str.replace(pattern, rf"\{place + 1}", regex=True) for place in range(len(headers)))
    return {header: part.mask(faulty, text + " × ?") for header, part in zip(headers, parts, strict=True)}


def _in_place_of(header: str, meaning: str, cells: pd.Series, has_width: bool) -> dict[str, pd.Series]:
    plain = text = cells.astype(str).fillna("")
    if meaning == header and (parts := _split(header, text, has_width)):
        return parts
    if text.str.contains(r"±|\+/?-").any() and not any(term.startswith(ACTIONS) for term in _terms(meaning)):
        plain = text.str.replace(SCATTER, r"\1", regex=True)
    if (name := names.read(header)).second_unit:
        plain = _first_of_two(plain, SIZES[name.unit] / SIZES[name.second_unit])
    return {} if plain is text else {header: plain}


def with_parts(sheet: Sheet) -> Sheet:
    """The sheet with one number to a cell. It keeps the columns that were replaced, as they were written."""
    has_width = any("bw_mm" in _terms(meaning) for meaning in sheet.meanings)
    columns, written = [], dict(sheet.written)
    for (header, cells), meaning in zip(sheet.cells.items(), sheet.meanings, strict=True):
        parts = (
            _in_place_of(str(header), meaning, cells, has_width)
            if meaning and not holds_numbers(cells)
            else {}
        )
        for part, values in parts.items():
            label = part if part == str(header) else distinct([*map(str, [*sheet.cells, *written]), part])[-1]
            columns.append(values.rename(label))
            written.setdefault(label, cells)
        columns += [] if parts else [cells]
    return replace(sheet, cells=pd.concat(columns, axis=1), written=written) if written else sheet


def remarks(sheet: Sheet) -> list[str]:
    split = pd.Series({part: cells.name for part, cells in sheet.written.items() if part != str(cells.name)})
    return [f"read {header} as {' by '.join(parts)}" for header, parts in split.groupby(split).groups.items()]
