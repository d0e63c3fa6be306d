"""Columns as the symbols that a paper puts on its axes."""

import re

from shearcast.members.units import label, split_unit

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


def axis_label(column: str) -> str:
    """A column's name as a symbol with its unit."""
    stem, unit = split_unit(column)
    if stem not in SYMBOLS and not re.fullmatch("[A-Za-z][a-zR0-9]{0,2}", stem):
        return column
    symbol = SYMBOLS.get(stem) or (f"{stem[0]}_{{{stem[1:]}}}" if stem[1:] else stem)
    return f"${symbol}$" + (f" {label(column).rpartition(' ')[2]}" if unit else "")
