"""What people list in place of a beam's inputs, and how the inputs follow from it."""

import numpy as np
import pandas as pd

from shearcast.members.gaps.estimates import usual_height
from shearcast.members.gaps.rules import PRESTRESS, WEB_YIELD
from shearcast.tables.schema import Column, StandIn
from shearcast.tables.stand_ins import bar_marks, fibre_stand_ins
from shearcast.tables.stand_ins.filling import Filling

FLANGE_SHARE = 0.15
"""A flange's thickness over the height, where a table gives only its width."""
LEGS = 2

STAND_INS = (
    StandIn(Column("a_h", 0.1, 30), "a_mm"),
    StandIn(Column("av_mm", 1, 100_000), "a_mm"),
    StandIn(Column("bf_bw", 0.999, 60, zero=True), "bf_top_mm"),
    StandIn(Column("shape"), "bf_bot_mm"),
    StandIn(Column("rho_s_pct", 0.05, 60, zero=True), "As_mm2"),
    StandIn(Column("bars"), "As_mm2"),
    StandIn(Column("bar_count", 1, 200, zero=True), "As_mm2"),
    StandIn(Column("bar_dia_mm", 3, 80, zero=True), "As_mm2", alone=False),
    StandIn(Column("rho_p_pct", 0.02, 40, zero=True), "Aps_mm2"),
    StandIn(Column("Pe_kN", 1, 1e5, zero=True), "fpe_MPa"),
    StandIn(Column("sigma_cp_MPa", 0.05, 120, zero=True), "fpe_MPa"),
    StandIn(Column("stirrups"), "rho_v_pct"),
    StandIn(Column("Av_mm2", 3, 10_000, zero=True), "rho_v_pct"),
    StandIn(Column("Av_leg_mm2", 2, 2000, zero=True), "rho_v_pct"),
    StandIn(Column("stirrup_dia_mm", 1.5, 40, zero=True), "rho_v_pct"),
    StandIn(Column("legs", 1, 20, zero=True), "rho_v_pct"),
    StandIn(Column("s_mm", 15, 3000, zero=True), "rho_v_pct"),
    StandIn(Column("Av_s_mm2_per_m", 10, 50_000, zero=True), "rho_v_pct"),
    StandIn(Column("rho_v_fyv_MPa", 0.05, 80, zero=True), "rho_v_pct"),
    StandIn(Column("Ah_mm2", 3, 10_000, zero=True), "rho_h_pct"),
    StandIn(Column("sh_mm", 15, 3000, zero=True), "rho_h_pct"),
    StandIn(Column("rho_h_fyh_MPa", 0.05, 80, zero=True), "rho_h_pct"),
    StandIn(Column("fcu_MPa", 6, 420), "fc_MPa"),
    StandIn(Column("ft_MPa", 0.5, 45, zero=True), "ft_direct_MPa"),
    StandIn(Column("v_test_MPa", 0.05, 100, result=True), "V_test_kN"),
    StandIn(Column("N_compression_kN", -200_000, 200_000), "N_kN"),
    *fibre_stand_ins.columns(),
)


def _height(table: Filling) -> pd.Series:
    return table["h_mm"].fillna(usual_height(table["d_mm"]))


def _span(table: Filling) -> None:
    if table.has("a_h"):
        rows = table.fill("a_mm", table["a_h"] * _height(table), "a_h", check=table.has("h_mm"))
        table.assume("a_mm", "from a/h and h = d/0.9", rows & table["h_mm"].isna())
    if table.has("av_mm"):
        plates = table["plate_mm"] + table["plate_support_mm"].fillna(table["plate_mm"])
        rows = table.fill("a_mm", table["av_mm"] + plates.fillna(0) / 2, "av_mm", check=False)
        table.assume("a_mm", "equal to the clear shear span", rows & plates.isna())


def _flanges(table: Filling) -> None:
    bw = table["bw_mm"]
    if table.has("bf_bw"):
        table.fill("bf_top_mm", table["bf_bw"] * bw, "bf_bw")
    if not table.has("tf_top_mm") and table.has("bf_top_mm", "bf_bw"):
        thickness = (FLANGE_SHARE * _height(table)).where(table["bf_top_mm"] > bw)
        rows = table.fill("tf_top_mm", thickness, table.first("bf_top_mm", "bf_bw"))
        table.assume("tf_top_mm", f"{FLANGE_SHARE} h", rows)
    if not table.has("shape"):
        return
    shape = table["shape"].fillna("").str.lower()
    is_i, is_t = (shape.str.match(f"({letter})(\\W|$|beam|sec|shape|gird)") for letter in ("i|h", "t|tee"))
    is_plain = shape.str.match(r"$|r$|rec|square|solid|prism")
    flanged = table["bf_top_mm"] > bw
    if not table.has("bf_bot_mm", "tf_bot_mm"):
        table.fill("tf_bot_mm", table["tf_top_mm"].where(is_i & flanged), "shape")
        rows = table.fill("bf_bot_mm", table["bf_top_mm"].where(is_i & flanged), "shape")
        table.assume("bf_bot_mm", "equal to the top flange", rows)
    table.doubt(
        "shape", "names flanges whose size is not given, so none are counted", (is_i | is_t) & ~flanged
    )
    table.doubt("shape", "names a section that is not read", ~(is_i | is_t | is_plain | flanged))


def _tension_steel(table: Filling) -> None:
    web = table["bw_mm"] * table["d_mm"] / 100
    if table.has("rho_p_pct"):
        table.fill("Aps_mm2", table["rho_p_pct"] * web, "rho_p_pct")
    if table.has("rho_s_pct"):
        # A table may give the strands' own ratio there, for a girder that has no bars.
        area = table["rho_s_pct"] * web
        table.fill("As_mm2", area.mask(np.isclose(area, table["Aps_mm2"], rtol=0.05, atol=0)), "rho_s_pct")
    if table.has("bars"):
        table.fill("As_mm2", bar_marks.bars_area(table["bars"]), "bars", check=False)
    if table.has("bar_count"):
        unused = (table["bar_count"] > 1) & table["bar_dia_mm"].isna() & bar_marks.is_one_bar(table["As_mm2"])
        table.doubt("bar_count", "is not used, and the area beside it may be that of one bar", unused)
        table.fill(
            "As_mm2", table["bar_count"] * np.pi / 4 * table["bar_dia_mm"] ** 2, "bar_count", check=False
        )


def _prestress(table: Filling) -> None:
    if not table.has("Pe_kN", "sigma_cp_MPa"):
        return
    bw, source = table["bw_mm"], table.first("Pe_kN", "sigma_cp_MPa")
    overhangs = (
        (table[f"bf_{side}_mm"] - bw).clip(lower=0) * table[f"tf_{side}_mm"] for side in ("top", "bot")
    )
    area = bw * _height(table) + sum(each.fillna(0) for each in overhangs)
    force = (1000 * table["Pe_kN"]).fillna(table["sigma_cp_MPa"] * area)
    crushing = force > 0.6 * table["fc_MPa"] * area
    table.doubt(source, "is too high for a prestress, and is not counted", crushing)
    force = force.mask(crushing)
    stress = table["fpe_MPa"].where(table["fpe_MPa"] > 0, PRESTRESS)
    rows = table.fill("Aps_mm2", (force / stress).where(force > 0), source, check=False)
    table.assume("Aps_mm2", f"from the prestress, at {PRESTRESS:g} MPa", rows & table["fpe_MPa"].isna())
    if table.has("rho_w_pct") and not table.has("As_mm2", "rho_s_pct"):
        # The one steel ratio of such a table counts bars and strands together.
        total = table["As_mm2"].where(rows)
        table.frame["Aps_mm2"] = np.fmin(table["Aps_mm2"], total)
        table.frame["As_mm2"] = table["As_mm2"].mask(rows, total - table["Aps_mm2"])
    table.fill("fpe_MPa", force / table["Aps_mm2"].where(table["Aps_mm2"] > 0), source, source == "Pe_kN")


def _web_ratio(table: Filling, area: pd.Series, spacing: pd.Series) -> pd.Series:
    return (100 * area / (table["bw_mm"] * spacing)).mask((area == 0) | ((spacing == 0) & ~(area > 0)), 0.0)


def _from_product(table: Filling, ratio: str, strength: str, product: str) -> None:
    if table.has(product):
        given = table[strength].where(table[strength] > 0)
        table.fill(strength, (100 * table[product] / table[ratio]).where(table[product] > 0), product, False)
        table.fill(ratio, (100 * table[product] / given).mask(table[product] == 0, 0.0), product)
        table.fill(ratio, 100 * table[product] / WEB_YIELD, product, check=False)


def _stirrups(table: Filling) -> None:
    if table.has("Av_mm2"):
        table.fill("rho_v_pct", _web_ratio(table, table["Av_mm2"], table["s_mm"]), "Av_mm2")
    if table.has("Av_s_mm2_per_m"):
        table.fill("rho_v_pct", table["Av_s_mm2_per_m"] / table["bw_mm"] / 10, "Av_s_mm2_per_m")
    _from_product(table, "rho_v_pct", "fyv_MPa", "rho_v_fyv_MPa")
    if table.has("Av_leg_mm2", "stirrup_dia_mm", "stirrups"):
        marks = bar_marks.stirrup_parts(table["stirrups"])
        leg = table["Av_leg_mm2"].fillna(np.pi / 4 * table["stirrup_dia_mm"] ** 2).fillna(marks["area"])
        legs, spacing = table["legs"].fillna(marks["legs"]), table["s_mm"].fillna(marks["spacing"])
        source = table.first("Av_leg_mm2", "stirrup_dia_mm", "stirrups")
        if table.has("stirrups"):
            table.frame["s_mm"], table.frame["legs"] = spacing, legs
        rows = table.fill("rho_v_pct", _web_ratio(table, leg * legs.fillna(LEGS), spacing), source, False)
        table.assume("rho_v_pct", f"with {LEGS} legs to a stirrup", rows & legs.isna() & (leg > 0))
    if table.has("Ah_mm2"):
        table.fill("rho_h_pct", _web_ratio(table, table["Ah_mm2"], table["sh_mm"]), "Ah_mm2")
    _from_product(table, "rho_h_pct", "fyh_MPa", "rho_h_fyh_MPa")


def _doubt_uncounted_web_steel(table: Filling) -> None:
    for ratio, strength in (("rho_v_pct", "fyv_MPa"), ("rho_h_pct", "fyh_MPa")):
        details = [
            each.column.name for each in STAND_INS if each.target == ratio and table.has(each.column.name)
        ]
        # A yield strength is often filled down a whole column, so beside a column of amounts it proves nothing.
        for name in details or ([strength] if table.has(strength) and not table.has(ratio) else []):
            if name == "stirrups":
                said = table[name].notna() & ~table[name].fillna("").str.fullmatch(bar_marks.NONE)
                missing = ~(table[ratio] > 0)
            else:
                said, missing = (table[name] > 0) & (name != "legs"), table[ratio].isna()
            table.uncounted(name, "web bars", ratio, said & missing)


def derive(table: Filling) -> None:
    """Everything that the ratios a/d and rho_w do not wait for."""
    _span(table)
    _flanges(table)
    _tension_steel(table)
    _stirrups(table)
    _doubt_uncounted_web_steel(table)
    fibre_stand_ins.derive(table)
    if table.has("N_compression_kN"):
        table.fill("N_kN", -table["N_compression_kN"], "N_compression_kN")
    if table.has("fcu_MPa"):
        # The classes of EN 206 are 0.8 up to C60/75, and 15 MPa apart from there on.
        cube = table["fcu_MPa"]
        rows = table.fill("fc_MPa", np.maximum(0.8 * cube, cube - 15), "fcu_MPa", check=False)
        table.assume("fc_MPa", "from the cube strength", rows)
    if table.has("v_test_MPa"):
        table.fill(
            "V_test_kN", table["v_test_MPa"] * table["bw_mm"] * table["d_mm"] / 1000, "v_test_MPa", False
        )


def derive_last(table: Filling) -> None:
    """What needs the steel areas and the fibres."""
    _prestress(table)
    if table.has("ft_MPa"):
        table.fill("ft_direct_MPa", table["ft_MPa"].where(table["ft_MPa"] > 0), "ft_MPa", check=False)
