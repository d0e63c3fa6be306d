"""A model's inputs and outputs in symbols and words, for a reader who does not know Shearcast's names."""

import re
from typing import Any

from shearcast.documents.notation import GREEK
from shearcast.learn.training.problem import code_column
from shearcast.members.units import shown, split_unit
from shearcast.report.symbols import symbol
from shearcast.tables import mixes
from shearcast.tables.labels import WORDS

FIBRES = "each fibre's volume fraction times its length over its diameter"
OF_BEAMS = {
    "V_kN": "Shear strength",
    "V_hybrid_kN": "Shear at failure",
    "v_MPa": "Shear strength over web width and effective depth",
    "a_d": "Shear span over effective depth",
    "bw_d": "Web width over effective depth",
    "plate_d": "Loading plate over effective depth",
    "plate_support_d": "Support plate over effective depth",
    "b_bw": "Top flange width over web width; 1 without a flange",
    "rho_w": "Area of tension bars and strands, over web width and effective depth",
    "rho_w_pct": "Area of tension bars and strands, over web width and effective depth",
    "rho_t_pct": "Area of tension bars and strands, over web width and effective depth",
    "rho_v": "Stirrup ratio, as a fraction",
    "rho_v_fyv_MPa": "Stirrup ratio, as a fraction, times their yield strength",
    "rho_h_fyh_MPa": "Ratio of horizontal web steel, as a fraction, times its yield strength",
    "sigma_p_MPa": "Effective force of the strands over the section's area",
    "fibre_bond": "The fibres' bond factor: 0.5 straight, 0.75 hooked or crimped, 1 indented, 0.25 PVA",
    "F": f"Fibre factor: {FIBRES}, times 0.5 if straight, 0.75 if hooked or crimped, 1 if indented, 0.25 if PVA",
    "fibre_index": f"Fibre index: {FIBRES}",
    "fibre_index_pct": f"Fibre index: {FIBRES}",
    "vb_MPa": "The fibres' pull-out stress: 0.41 times the fibre factor, times 4.15 MPa for steel",
    "ties_over_fc": "Stirrup ratio, as a fraction, times their yield strength, over f'c",
    "prestress_over_fc": "Effective force of the strands over the section's area, over f'c",
    "fc_over_150_MPa": "f'c over 150 MPa",
    "d_over_300_mm": "Effective depth over 300 mm",
}
OF_MIXES = {
    **{
        f"{name}_c": f"{part} over cement, by mass"
        for name, part in {
            "w": "Water",
            "fa": "Fly ash",
            "sand": "Sand",
            "sf": "Silica fume",
            "ggbfs": "Slag",
        }.items()
    },
    "w_b": "Water over binder (cement, silica fume, fly ash and slag), by mass",
    "sp_b": "Superplasticiser over binder, by mass",
    **{
        f"{shape}_{ending}": f"{size} of {shape} steel fibres"
        for shape in mixes.STEEL_FIBRES
        for ending, size in {"pct": "Volume", "l_mm": "Length", "d_mm": "Diameter"}.items()
    },
    "pe_pct": "Volume of polyethylene fibres",
    mixes.RATE: "Strain rate",
    "ft_MPa": "Tensile strength",
    "eps_t": "Strain at the tensile strength",
}


def _symbol(name: str) -> list[str]:
    """Text on the line and below it, by turns; nothing where the name has no symbol."""
    if not (tex := symbol(name)):
        return []
    text = re.sub(r"\\(?:var)?([a-z]+)", lambda word: GREEK.get(word[1].replace("epsilon", "eps"), ""), tex)
    return [part.replace("{", "").replace("}", "") for part in re.split(r"_(\{.*?\}|.)", text)]


def meaning(entry: dict[str, Any], card: dict[str, Any]) -> dict[str, Any]:
    """The `symbol`, `words` and `unit` of an input or output. A user's column is known by its header alone."""
    name = entry["name"].replace("_pred", "")
    unit = "" if "_over_" in name else shown(1, split_unit(name)[1])[1]
    codes = {code_column(code): code for code in card.get("corrects", ())}
    if name in codes:
        words = (
            f"This beam's mean shear strength by {codes[name]}; give it last, since it changes with the beam"
        )
        return {"symbol": ["V", codes[name]], "words": words, "unit": unit, "by_code": True}
    words = (WORDS | OF_BEAMS | OF_MIXES).get(name, "")
    if not words or (entry.get("user_column") and name not in WORDS):
        return {"symbol": [], "words": entry["name"], "unit": unit}
    return {"symbol": _symbol(name), "words": words, "unit": unit}
