"""Figures and tables as a journal wants them: vector files at a column's width, LaTeX and xlsx."""

import logging
import re
from collections.abc import Mapping
from pathlib import Path

import pandas as pd
from matplotlib import rc_context
from matplotlib.figure import Figure

from shearcast.core.files import atomic, write_text
from shearcast.documents.study_report import number
from shearcast.members.units import label, split_unit
from shearcast.tables.files.writer import write_table

COLUMN = 88 / 25.4
"""In inches."""
SYMBOLS = {
    "a_d": "a/d",
    "b_bw": "b_f/b_w",
    "bw": "b_w",
    "fc": "f'_c",
    "rho_w": r"\rho_w",
    "rho_v": r"\rho_v",
    "rho_h": r"\rho_h",
    "rho_v_fyv": r"\rho_v f_{yv}",
    "sigma_p": r"\sigma_p",
    "eps_t_loc": r"\varepsilon_{t,loc}",
    "w_c": "w/c",
    "fibre_index": "V_f l_f/d_f",
    "ft_loc": "f_{t,loc}",
    "ft_cr": "f_{t,cr}",
}
HEADS = {
    "cov": "COV",
    "coverage": "Inside",
    "r2": "$R^2$",
    "n": "$n$",
    "unsafe_pct": r"Unsafe (\%)",
    "n_shared": "$n$",
    "cov_shared": "COV",
    "mean_shared": "Mean",
    "change_pct": r"Change (\%)",
}
ESCAPES = {sign: f"\\{sign}" for sign in "&%$#_{}"} | {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "[": "{[}",
    "*": "{*}",
    "\u2212": "$-$",
    "\u2013": "--",
    "\n": " ",
}


def axis(column: str) -> str:
    """A column's name as a symbol with its unit."""
    stem, unit = split_unit(column)
    if stem not in SYMBOLS and not re.fullmatch("[A-Za-z][a-zR0-9]{0,2}", stem):
        return column
    symbol = SYMBOLS.get(stem) or (f"{stem[0]}_{{{stem[1:]}}}" if stem[1:] else stem)
    return f"${symbol}$" + (f" {label(column).rpartition(' ')[2]}" if unit else "")


def file_name(text: str) -> str:
    return re.sub(r"[^\w-]+", "_", text).strip("_")[:80]


def save_figure(folder: Path, name: str, figure: Figure, data: pd.DataFrame) -> None:
    width, height = figure.get_size_inches()
    figure.set_size_inches(COLUMN, height * min(1.25 * COLUMN / width, 1))
    # It would warn, once for each figure, of the date in a font of matplotlib's.
    logging.getLogger("fontTools").setLevel(logging.ERROR)
    with rc_context({"pdf.fonttype": 42, "svg.fonttype": "path"}):
        for ending, stamp in (("pdf", "CreationDate"), ("svg", "Date")):
            with atomic(folder / "figures" / f"{file_name(name)}.{ending}") as scratch:
                figure.savefig(scratch, format=ending, metadata={stamp: None})
            figure.set_layout_engine(None)
    write_table(data, folder / "figures" / f"{file_name(name)}.csv")


def _cell(value: object) -> str:
    if isinstance(value, float) or pd.isna(value):
        size = float("nan") if pd.isna(value) else float(value)  # type: ignore[arg-type]
        value = (
            f"{size:.3g}"
            if 0 < abs(size) < 0.01 or abs(size) > 1e6
            else number(size, 3 if abs(size) < 10 else 1)
        )
    return str(value).translate(str.maketrans(ESCAPES))


def latex(table: pd.DataFrame, caption: str) -> str:
    """It needs the package booktabs, and longtable for a table of over 40 lines."""
    heads = [HEADS.get(str(name)) or _cell(str(name).replace("_", " ").capitalize()) for name in table]
    columns = "".join("r" if pd.api.types.is_numeric_dtype(cells) else "l" for _, cells in table.items())
    rows = [" & ".join(map(_cell, row)) + r" \\" for row in table.astype(object).itertuples(index=False)]
    body, title = (
        [r"\toprule", " & ".join(heads) + r" \\", r"\midrule", *rows, r"\bottomrule"],
        rf"\caption{{{_cell(caption)}}}",
    )
    if len(rows) > 40:
        lines = [rf"\begin{{longtable}}{{{columns}}}", title + r" \\", *body, r"\end{longtable}"]
    else:
        lines = [
            r"\begin{table}",
            r"\centering\footnotesize\setlength{\tabcolsep}{4pt}",
            title,
            rf"\begin{{tabular}}{{{columns}}}",
            *body,
            r"\end{tabular}",
            r"\end{table}",
        ]
    return "\n".join(lines) + "\n"


def save_table(folder: Path, name: str, table: pd.DataFrame, caption: str) -> None:
    write_text(folder / "tables" / f"{name}.tex", latex(table, caption))
    write_table(table, folder / "tables" / f"{name}.xlsx")


def save_citations(folder: Path, models: Mapping[str, str], data: Mapping[str, str]) -> None:
    lines = ["Models", *(f"  {name}: {source}" for name, source in models.items()), "Data"]
    lines += [f"  {name}: {credit}" for name, credit in data.items()]
    write_text(folder / "citations.txt", "\n".join(lines) + "\n")
