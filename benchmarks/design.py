"""`shearcast design` on 100,000 stations by three codes, against pandas' reading and writing, and against mento."""

import tempfile
import time
from pathlib import Path

import numpy as np
import pandas as pd
from commands import COMMAND, pandas_alone, run

import shearcast

STATIONS, CODES = 100_000, ("aci318", "ec2_2004", "aashto_general")
SECTION = {"bw_mm": 300, "h_mm": 700, "d_mm": 640, "As_mm2": 2600, "As_top_mm2": 3900, "fy_MPa": 500}
SECTION |= {"fc_MPa": 35, "Av_mm2": 157, "s_mm": 200, "fyv_MPa": 500}


def forces() -> pd.DataFrame:
    random, member = np.random.default_rng(0), np.arange(STATIONS) // 20
    x, load = (
        np.tile(np.linspace(0, 7.6, 20), STATIONS // 20),
        random.uniform(20, 110, STATIONS // 20)[member],
    )
    moment = load * (x * (7.6 - x) / 2 - 7.6**2 / 12)
    return pd.DataFrame(
        {"member": member, "x_m": x, "V_demand_kN": load * (3.8 - x), "M_demand_kNm": moment}
    ).round(2)


def mento_per_section(rows: pd.DataFrame) -> float:
    from mento import Concrete_ACI_318_19, Forces, MPa, Node, RectangularBeam, SteelBar, kN, kNm, mm

    concrete, steel = Concrete_ACI_318_19(name="C35", f_c=35 * MPa), SteelBar(name="B500", f_y=500 * MPa)
    beam = RectangularBeam(
        label="B", concrete=concrete, steel_bar=steel, width=300 * mm, height=700 * mm, c_c=38 * mm
    )
    beam.set_transverse_rebar(n_stirrups=1, d_b=10 * mm, s_l=200 * mm)
    beam.set_longitudinal_rebar_bot(n1=5, d_b1=25 * mm)
    start = time.perf_counter()
    loads = [Forces(V_z=abs(row.V_demand_kN) * kN, M_y=row.M_demand_kNm * kNm) for row in rows.itertuples()]
    Node(section=beam, forces=loads).check_shear()
    return (time.perf_counter() - start) / len(rows)


def main() -> None:
    rows = forces().assign(**SECTION)
    with tempfile.TemporaryDirectory() as scratch:
        table, few, out = (Path(scratch) / name for name in ("in.csv", "few.csv", "out.csv"))
        rows.to_csv(table, index=False)
        rows[:20].to_csv(few, index=False)
        asked = [f"--model={code}" for code in CODES]
        start, whole = (
            min(run(*COMMAND, "design", path, *asked, "--out", out)[0] for _ in range(3))
            for path in (few, table)
        )
        floor = pandas_alone(table, out)
    ratios = f"{(whole - start) / floor:.2f} times pandas' reading and writing"
    print(f"{STATIONS:,} stations: {ratios}; {whole / floor:.2f} with Python's start")
    begun = time.perf_counter()
    shearcast.design(rows, "aci318")
    own = (time.perf_counter() - begun) / STATIONS
    print(f"a section by ACI 318: {mento_per_section(rows[:200]) / own:.0f} times as fast as mento")


if __name__ == "__main__":
    main()
