"""Figures and tables as a journal wants them: vector files at a column's width, LaTeX and xlsx."""

import logging
import re
from collections.abc import Mapping
from pathlib import Path

import pandas as pd
from matplotlib import rc_context
from matplotlib.figure import Figure

from shearcast.documents.latex import latex
from shearcast.report.fonts import set_fonts
from shearcast.report.style import COLUMN
from shearcast.tables.files.writer import write_table

DPI = 400
"""Of the marks of a crowded figure."""


def file_name(text: str) -> str:
    return re.sub(r"[^\w-]+", "_", text).strip("_")[:80]


def save_figure(folder: Path, name: str, figure: Figure, data: pd.DataFrame, width: float = COLUMN) -> None:
    stem = folder / "figures" / file_name(name)
    stem.parent.mkdir(parents=True, exist_ok=True)
    set_fonts(figure)
    figure.set_size_inches(width, figure.get_figheight() * min(1.25 * width / figure.get_figwidth(), 1))
    # Laid out once, where each `savefig` would do it again and draw the figure twice.
    if engine := figure.get_layout_engine():
        engine.execute(figure)
    figure.set_layout_engine(None)
    # It would warn, once for each figure, of the date in a font of matplotlib's.
    logging.getLogger("fontTools").setLevel(logging.ERROR)
    with rc_context({"pdf.fonttype": 42, "svg.fonttype": "path"}):
        for ending, stamp in ((".pdf", "CreationDate"), (".svg", "Date")):
            figure.savefig(stem.with_suffix(ending), metadata={stamp: None}, dpi=DPI)
    write_table(data, stem.with_suffix(".csv"))


def save_table(folder: Path, name: str, table: pd.DataFrame, caption: str) -> None:
    tables = folder / "tables"
    tables.mkdir(parents=True, exist_ok=True)
    (tables / f"{name}.tex").write_text(latex(table, caption), encoding="utf-8")
    flat = ["_".join(filter(None, head)) if isinstance(head, tuple) else head for head in table]
    write_table(table.set_axis(flat, axis=1), tables / f"{name}.xlsx")


def save_citations(folder: Path, models: Mapping[str, str], data: Mapping[str, str]) -> None:
    lines = ["Models", *(f"  {name}: {source}" for name, source in models.items()), "Data"]
    lines += [f"  {name}: {credit}" for name, credit in data.items()]
    (folder / "citations.txt").write_text("\n".join(lines) + "\n", encoding="utf-8")
