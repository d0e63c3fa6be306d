"""Numbers and symbols as the documents write them."""

import math
import re
import unicodedata
from typing import Any

import jinja2

GREEK = {
    name: unicodedata.lookup(f"GREEK SMALL LETTER {name.replace('eps', 'epsilon').replace('mb', 'm')}")
    for name in (
        "alpha",
        "beta",
        "gamma",
        "eps",
        "eta",
        "theta",
        "lambda",
        "nu",
        "xi",
        "rho",
        "sigma",
        "tau",
        "phi",
    )
}


def number(value: Any, digits: int = 2) -> str:
    if isinstance(value, str):
        return value
    if value is None or isinstance(value, jinja2.Undefined) or not math.isfinite(value):
        return "\u2013"
    return f"{value:,.{digits}f}".replace("-", "\u2212")


def split_symbols(formula: str) -> list[str]:
    """The text between a formula's names, and the names, by turns. Greek letters are written as such."""
    greek = re.compile(rf"\b({'|'.join(GREEK)})(?=_|\b)")
    return re.split(r"(\w+_\w+)", greek.sub(lambda match: GREEK[match[1]], formula))
