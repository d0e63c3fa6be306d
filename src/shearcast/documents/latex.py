"""A table as LaTeX, in which users' text stays text."""

import pandas as pd

from shearcast.documents.notation import number

MOST_FLOATING_ROWS = 40
"""A longer table runs over pages."""
HEADS = {
    "Cov": "COV",
    "Coverage": "Inside",
    "R2": "$R^2$",
    "N": "$n$",
    "Unsafe pct": r"Unsafe (\%)",
    "N shared": "$n$",
    "Cov shared": "COV",
    "Mean shared": "Mean",
    "Change pct": r"Change (\%)",
}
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
    }
)
"""What pandas does not escape. LaTeX's default font lacks the first three, and the next two would join a row's end."""


def _cell(value: object) -> str:
    if isinstance(value, float):
        is_extreme = 0 < abs(value) < 0.01 or abs(value) > 1e6
        value = f"{value:.3g}" if is_extreme else number(value, 3 if abs(value) < 10 else 1)
    return str(value).translate(SIGNS)


def _head(words: str) -> str:
    return HEADS.get(words) or _cell(words)


def latex(table: pd.DataFrame, caption: str) -> str:
    """It needs the package booktabs, and longtable for a long table. The caption is ours, and holds no user's text."""
    styler = table.rename(columns=lambda name: str(name).replace("_", " ").capitalize()).style
    styler.hide(axis="index")
    styler.format(_cell, na_rep="--", escape="latex")
    styler.format_index(_head, axis="columns", escape="latex")
    styler.set_caption(caption.replace("%", r"\%"))
    if len(table) > MOST_FLOATING_ROWS:
        return styler.to_latex(environment="longtable", hrules=True)
    styler.set_table_styles(
        [
            {"selector": "footnotesize", "props": ":"},
            {"selector": "setlength", "props": r":{\tabcolsep}{4pt}"},
        ]
    )
    return styler.to_latex(position_float="centering", hrules=True)
