"""A table as LaTeX, in which users' text stays text."""

import unicodedata
from functools import partial

import pandas as pd

from shearcast.documents.notation import heading, sized
from shearcast.report.symbols import Symbol, axis_label

MOST_FLOATING_ROWS = 40
"""A longer table runs over pages."""
HEADS = {"R²": "$R^2$", "n": "$n$"}
GREEK = "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ"


def _greek(letter: str) -> str:
    name = unicodedata.name(letter).split()[-1].replace("LAMDA", "LAMBDA")
    return rf"$\{name.lower() if letter.islower() else name.capitalize()}$"


SIGNS = str.maketrans(
    {
        "<": r"\textless{}",
        ">": r"\textgreater{}",
        "|": r"\textbar{}",
        "[": "{[}",
        "*": "{*}",
        "\u2212": "$-$",
        "\u2013": "--",
        "\n": " ",
        "\r": " ",
        "\u2032": "$'$",
        "\u2264": r"$\le$",
        "\u2265": r"$\ge$",
        **{letter: _greek(letter) for letter in GREEK},
    }
)
"""What pandas does not escape. LaTeX's default font lacks the first three, and the next two would join a row's end."""


def _cell(value: object, column: object = "") -> str:
    if isinstance(value, Symbol):
        return axis_label(value.column).replace("%", r"\%")
    return (sized(value, column) if isinstance(value, float) else str(value)).translate(SIGNS)


def _head(words: str) -> str:
    return HEADS.get(words) or _cell(words)


def latex(table: pd.DataFrame, caption: str) -> str:
    """It needs the package booktabs, and longtable for a long table. The caption is ours, and holds no user's text.

    Text in another script than Latin or Greek is kept, and needs XeLaTeX or LuaLaTeX with a font that has it.
    """
    styler = table.rename(columns=lambda name: heading(str(name))).style
    styler.hide(axis="index")
    cells = {head: partial(_cell, column=column) for head, column in zip(styler.columns, table, strict=True)}
    styler.format(cells, na_rep="--", escape="latex")
    styler.format_index(_head, axis="columns", escape="latex")
    styler.set_caption(caption.replace("%", r"\%"))
    if len(table) > MOST_FLOATING_ROWS:
        long = styler.to_latex(environment="longtable", hrules=True, multicol_align="c")
        return "{\\footnotesize\\setlength{\\tabcolsep}{4pt}\n" + long + "}\n"
    styler.set_table_styles(
        [
            {"selector": "footnotesize", "props": ":"},
            {"selector": "setlength", "props": r":{\tabcolsep}{4pt}"},
        ]
    )
    return styler.to_latex(position_float="centering", hrules=True, multicol_align="c")
