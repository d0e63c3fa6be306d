"""Known beams, written in random styles. Each table must be read rightly, refused, or doubted."""

from collections import Counter

import numpy as np
import pandas as pd

from shearcast import InputError
from shearcast.members.units import FACTORS, split_unit
from shearcast.tables.beam_schema import BEAM
from shearcast.tables.files.reader import sheet_of
from shearcast.tables.table import parse

NAMES = {
    "bw_mm": ["b", "bw", "b_w", "Web width", "Width, b"],
    "d_mm": ["d", "Effective depth", "deff"],
    "a_mm": ["a", "Shear span"],
    "As_mm2": ["As", "Ast", "Area of tension steel"],
    "fc_MPa": ["f'c", "fc", "Concrete strength", "Cylinder strength, fcm"],
    "rho_v_pct": ["ρv", "Stirrup ratio", "rho_sv"],
}
SYSTEMS = [
    {"mm": "mm", "mm2": "mm2", "MPa": "MPa"},
    {"mm": "cm", "mm2": "cm2", "MPa": "MPa"},
    {"mm": "m", "mm2": "cm2", "MPa": "MPa"},
    {"mm": "in", "mm2": "in2", "MPa": "psi"},
    {"mm": "in", "mm2": "in2", "MPa": "ksi"},
]
TRAPS = ("footnote mark", "unknown", "no units", "summary", "stated above", "one unit missing")


def written(random):
    """A table's bytes, and the beams that it stands for."""
    bw, d = random.integers(15, 40, 5) * 10.0, random.integers(25, 70, 5) * 10.0
    sizes = {
        "bw_mm": bw,
        "d_mm": d,
        "a_mm": d * random.uniform(2, 5, 5),
        "As_mm2": bw * d * random.uniform(0.01, 0.03, 5),
    }
    beams = pd.DataFrame(
        sizes | {"fc_MPa": random.uniform(25, 60, 5), "rho_v_pct": random.uniform(0.15, 0.9, 5)}
    )
    system, separator = SYSTEMS[random.integers(len(SYSTEMS))] | {"pct": "%"}, random.choice([",", ";", "\t"])
    mark = "," if separator != "," and random.random() < 0.5 else "."
    trap = random.choice(TRAPS) if random.random() < 0.3 else ""
    names, units, columns = ["Beam"], [""], [[f"B{at}" for at in range(5)]]
    for column in random.permutation(list(NAMES))[:]:
        if trap == "stated above" and column == "rho_v_pct":
            continue
        unit = system[split_unit(column)[1]]
        size = FACTORS[split_unit(column)[1]][unit.lower().replace("%", "pct")]
        names.append(random.choice(NAMES[column]))
        units.append("" if trap == "no units" or (trap == "one unit missing" and len(names) == 2) else unit)
        columns.append([f"{value / size:.5g}".replace(".", mark) for value in beams[column]])
        if trap == "unknown" and column == "rho_v_pct":
            columns[-1][2] = random.choice(["n.r.", "?", "unknown"])
    if trap == "footnote mark":
        columns[1][1] += random.choice(list("¹²³*a"))
    form = random.choice(["{} ({})", "{} [{}]", "{}, {}", ""])
    heads = (
        [[form.format(*each) if each[1] else each[0] for each in zip(names, units, strict=True)]]
        if form
        else [names, units]
    )
    above = (
        [["Stirrups of 8 mm in all beams"]]
        if trap == "stated above"
        else [["Table 2. Details of the specimens"], []] * random.integers(2)
    )
    below = (
        [["Mean value", *(each[0] for each in columns[1:])]]
        if trap == "summary"
        else [["* measured after the test"]] * random.integers(2)
    )
    rows = [*above, *heads, *zip(*columns, strict=True), *below]
    text = "\r\n".join(
        separator.join(f'"{cell}"' if separator in cell else cell for cell in row) for row in rows
    )
    return text.encode(random.choice(["utf-8", "utf-8-sig", "utf-16"])), beams


def outcome(content, beams):
    try:
        table = parse(sheet_of(content, "table", BEAM), BEAM)
    except InputError:
        return "refused"
    if len(table.values) != len(beams):
        return "wrong"
    right = np.isclose(table.values[beams.columns], beams, rtol=0.001).all(axis=1)
    flagged = table.values.index.isin(table.problems["row"]) | np.any(
        [np.zeros(5, bool), *table.caveats.doubts.values()], axis=0
    )
    return "wrong" if not (right | flagged).all() else "doubted" if flagged.any() else "right"


def shares(count):
    random = np.random.default_rng(0)
    return {
        name: found / count
        for name, found in Counter(outcome(*written(random)) for _ in range(count)).items()
    }


def test_no_style_gives_a_wrong_number_and_most_need_no_answer():
    found = shares(150)
    assert "wrong" not in found and found["right"] >= 0.8, found
