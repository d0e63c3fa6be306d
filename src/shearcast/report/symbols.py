"""Columns as the symbols that a paper puts on its axes."""

import re

from shearcast.members.units import label, split_unit

SYMBOLS = {
    "a_d": "a/d",
    "b_bw": "b_f/b_w",
    "bf_top": "b_{f,top}",
    "tf_top": "t_{f,top}",
    "bf_bot": "b_{f,bot}",
    "tf_bot": "t_{f,bot}",
    "plate": "l_{load}",
    "plate_support": "l_{support}",
    "end": "l_{end}",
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
"""In TeX. A short name that is not listed is a letter with its subscript."""


def symbol(column: str) -> str:
    """In TeX, or empty if the column has none. One column over another is written as `bw_mm/d_mm`."""
    stems = [split_unit(part)[0] for part in column.split("/")]
    if not all(stem in SYMBOLS or re.fullmatch("[A-Za-z][a-zR0-9]{0,2}", stem) for stem in stems):
        return ""
    return "/".join(
        SYMBOLS.get(stem) or (f"{stem[0]}_{{{stem[1:]}}}" if stem[1:] else stem) for stem in stems
    )


def unit(column: str) -> str:
    """In brackets after a space, or empty for a ratio."""
    return " " + label(column).partition(" ")[2] if split_unit(column)[1] and "/" not in column else ""


def axis_label(column: str) -> str:
    """A column's name as a symbol with its unit."""
    return f"${symbol(column)}${unit(column)}" if symbol(column) else column
