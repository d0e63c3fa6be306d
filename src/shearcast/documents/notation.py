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
HEADINGS = {
    "n": "n",
    "sd": "SD",
    "cov": "COV",
    "r2": "R²",
    "rmse": "RMSE",
    "mae": "MAE",
    "mape": "MAPE (%)",
    "coverage": "Inside",
    "unsafe_pct": "Unsafe (%)",
    "change_pct": "Change (%)",
    "n_shared": "n",
    "cov_shared": "COV",
    "mean_shared": "Mean",
}


def number(value: Any, digits: int = 2) -> str:
    if isinstance(value, str):
        return value
    if value is None or isinstance(value, jinja2.Undefined) or not math.isfinite(value):
        return "\u2013"
    return f"{value:,.{digits}f}".replace("-", "\u2212")


def sized(value: float, column: object = "") -> str:
    """For a table whose numbers differ in size. A `column` under two heads goes by the lower."""
    if (column[-1] if isinstance(column, tuple) else column) == "mape":
        return number(value, 1)
    is_extreme = 0 < abs(value) < 0.01 or abs(value) > 1e6
    return f"{value:.3g}" if is_extreme else number(value, 3 if abs(value) < 10 else 1)


def heading(column: str) -> str:
    return HEADINGS.get(column) or column.replace("_", " ").capitalize()


def split_symbols(formula: str) -> list[str]:
    """The text between a formula's names, and the names, by turns. Greek letters are written as such."""
    greek = re.compile(rf"\b({'|'.join(GREEK)})(?=_|\b)")
    return re.split(r"(\w+_\w+)", greek.sub(lambda match: GREEK[match[1]], formula))
