"""Columns as the symbols that a paper puts on its axes."""

import re
from dataclasses import dataclass

from shearcast.members.units import label, split_unit
from shearcast.report.fonts import short_literal

SYMBOLS = {
    "a_d": "a/d",
    "bw_d": "b_w/d",
    "plate_d": "l_{load}/d",
    "plate_support_d": "l_{support}/d",
    "b_bw": "b_f/b_w",
    "bf_top": "b_{f,top}",
    "tf_top": "t_{f,top}",
    "bf_bot": "b_{f,bot}",
    "tf_bot": "t_{f,bot}",
    "plate": "l_{load}",
    "plate_support": "l_{support}",
    "end": "l_{end}",
    "F": "F",
    "fc": "f'_c",
    "rho_w": r"\rho_w",
    "rho_v": r"\rho_v",
    "rho_h": r"\rho_h",
    "rho_v_fyv": r"\rho_v f_{yv}",
    "rho_h_fyh": r"\rho_h f_{yh}",
    "sigma_p": r"\sigma_p",
    "V_test": "V",
    "fibre_index": "V_f l_f/d_f",
    "ft_loc": "f_{t,loc}",
    "ft_cr": "f_{t,cr}",
    "ft_direct": "f_{t,direct}",
    "ft_flexural": "f_{t,flex}",
    "ft_split": "f_{t,split}",
    "eps_t": r"\varepsilon_t",
    "eps_t_loc": r"\varepsilon_{t,loc}",
    "strain_rate": r"d\varepsilon/dt",
    "w_c": "w/c",
    "w_b": "w/b",
    "fa_c": "FA/c",
    "sf_c": "SF/c",
    "sand_c": "sand/c",
    "ggbfs_c": "slag/c",
    "sp_b": "SP/b",
    "pe": "V_{f,PE}",
    **{
        f"{shape}{part}": f"{letter}_{{f,{shape}}}"
        for shape in ("straight", "hooked", "twisted")
        for part, letter in (("", "V"), ("_l", "l"), ("_d", "d"))
    },
}
"""In TeX. A short name with a unit, if it is not listed, is a letter with its subscript."""
IN_HTML = {r"\rho": "&rho;", r"\sigma": "&sigma;", r"\varepsilon": "&epsilon;", "'": "&prime;"}


def _symbol(column: str) -> str:
    stem, unit = split_unit(column)
    if stem in SYMBOLS or not unit or not re.fullmatch("[A-Za-z][a-zR0-9]{0,2}", stem):
        return SYMBOLS.get(stem, "")
    return f"{stem[0]}_{{{stem[1:]}}}" if stem[1:] else stem


def symbol(column: str) -> str:
    """In TeX, or empty if the column has none. One column over another is written as `bw_mm/d_mm`."""
    parts = [_symbol(part) for part in column.split("/")]
    return "/".join(parts) if all(parts) else ""


def unit(column: str) -> str:
    """In brackets after a space, or empty for a ratio."""
    return " " + label(column).partition(" ")[2] if split_unit(column)[1] and "/" not in column else ""


def axis_label(column: str) -> str:
    """A column's name as a symbol with its unit, or as text if it has no symbol."""
    return f"${symbol(column)}${unit(column)}" if symbol(column) else short_literal(column)


@dataclass(frozen=True)
class Symbol:
    """A table's cell that names a column of ours: by its symbol in LaTeX and HTML, and by its name elsewhere."""

    column: str

    def __str__(self) -> str:
        return self.column

    def __html__(self) -> str:
        text = re.sub(r"\\[a-z]+|'", lambda sign: IN_HTML[sign[0]], symbol(self.column))
        text = re.sub(r"_(?:\{(.*?)\}|(\w))", r"<sub>\1\2</sub>", text)
        return f"<i>{text}</i>{unit(self.column)}"
