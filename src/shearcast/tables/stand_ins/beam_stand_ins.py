"""What people list in place of a beam's inputs, and how the inputs follow from it."""

import numpy as np
import pandas as pd

from shearcast.members.gaps.estimates import usual_height
from shearcast.members.gaps.rules import PRESTRESS, WEB_YIELD
from shearcast.tables.schema import Column, StandIn
from shearcast.tables.stand_ins import bar_marks, concrete_classes, fibre_stand_ins
from shearcast.tables.stand_ins.filling import AGREE, Filling, Use

FLANGE_SHARE = 0.15
"""A flange's thickness over the height, where a table gives only its width."""
LEGS = 2
STIRRUP_AMOUNTS = (
    "stirrups",
    "Av_mm2",
    "Av_leg_mm2",
    "stirrup_dia_mm",
    "s_mm",
    "Av_s_mm2_per_m",
    "rho_v_fyv_MPa",
)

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
    StandIn(Column("concrete_class"), "fc_MPa"),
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
    table.uses.append(Use(["shape"], is_plain | flanged))


def _tension_steel(table: Filling) -> None:
    web = table["bw_mm"] * table["d_mm"] / 100
    if table.has("rho_p_pct"):
        table.fill("Aps_mm2", table["rho_p_pct"] * web, "rho_p_pct")
    if table.has("rho_s_pct"):
        # A table may give the strands' own ratio there, for a girder that has no bars.
        area = table["rho_s_pct"] * web
        repeats = pd.Series(np.isclose(area, table["Aps_mm2"], rtol=0.05, atol=0), area.index)
        table.fill("As_mm2", area.mask(repeats), "rho_s_pct")
        table.uses.append(Use(["rho_s_pct"], repeats))
    if table.has("rho_w_pct") and table.has("bars", "bar_count"):
        table.fill("As_mm2", (table["rho_w_pct"] * web).mask(table["Aps_mm2"] > 0), "rho_w_pct", check=False)
    if table.has("bars"):
        table.fill("As_mm2", bar_marks.bars_area(table["bars"]), "bars")
    if table.has("bar_count"):
        unused = (table["bar_count"] > 1) & table["bar_dia_mm"].isna() & bar_marks.is_one_bar(table["As_mm2"])
        table.doubt("bar_count", "is not used, and the area beside it may be that of one bar", unused)
        area = table["bar_count"] * np.pi / 4 * table["bar_dia_mm"] ** 2
        table.fill("As_mm2", area, "bar_count", also=["bar_dia_mm"])


def _prestress(table: Filling) -> None:
    if not table.has("Pe_kN", "sigma_cp_MPa"):
        return
    bw, source = table["bw_mm"], table.first("Pe_kN", "sigma_cp_MPa")
    overhangs = (
        (table[f"bf_{side}_mm"] - bw).clip(lower=0) * table[f"tf_{side}_mm"] for side in ("top", "bot")
    )
    area = bw * _height(table) + sum(overhang.fillna(0) for overhang in overhangs)
    if table.has("sigma_cp_MPa"):
        table.fill("Pe_kN", table["sigma_cp_MPa"] * area / 1000, "sigma_cp_MPa", check=False)
    force = 1000 * table["Pe_kN"]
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


def _stirrups_by_area(table: Filling) -> None:
    area, legs = table["Av_mm2"], table["legs"]
    rows = table.fill("rho_v_pct", _web_ratio(table, area, table["s_mm"]), "Av_mm2", also=["s_mm"])
    # Four thin legs have the area of one usual bar.
    is_clear = bar_marks.is_one_bar(area / legs) & ~((legs == 4) & (area < 150))
    why = "is taken for the area of all legs, but may be that of one; if so, read it as Av_leg_mm2"
    table.doubt("Av_mm2", why, rows & (area > 0) & (legs > 1) & table["Av_leg_mm2"].isna() & ~is_clear)
    table.uses.append(Use(["legs"], rows & is_clear))


def _stirrups_by_leg(table: Filling) -> None:
    leg = table["Av_leg_mm2"]
    legs = table["legs"].fillna((table["Av_mm2"] / leg).round().clip(lower=LEGS))
    ratio = _web_ratio(table, leg * legs.fillna(LEGS), table["s_mm"])
    # Without the number of legs, another ratio is no contradiction, unless one of the two says that there are none.
    check = (
        legs.notna() | (ratio * table["rho_v_pct"] == 0) | np.isclose(ratio, table["rho_v_pct"], rtol=AGREE)
    )
    source = table.first("Av_leg_mm2", "stirrup_dia_mm", "stirrups")
    rows = table.fill("rho_v_pct", ratio, source, check, also=("Av_leg_mm2", "legs", "s_mm"))
    table.assume("rho_v_pct", f"with {LEGS} legs to a stirrup", rows & legs.isna() & (leg > 0))


def _web_steel(table: Filling) -> None:
    if table.has("stirrup_dia_mm"):
        table.fill("Av_leg_mm2", np.pi / 4 * table["stirrup_dia_mm"] ** 2, "stirrup_dia_mm")
    if table.has("stirrups"):
        marks = bar_marks.stirrup_parts(table["stirrups"], table["d_mm"], table.in_inches)
        for name, part in (("Av_leg_mm2", "area"), ("s_mm", "spacing"), ("legs", "legs")):
            table.fill(name, marks[part], "stirrups")
    if table.has("Av_mm2"):
        _stirrups_by_area(table)
    if table.has("Av_s_mm2_per_m"):
        table.fill("rho_v_pct", table["Av_s_mm2_per_m"] / table["bw_mm"] / 10, "Av_s_mm2_per_m")
    _from_product(table, "rho_v_pct", "fyv_MPa", "rho_v_fyv_MPa")
    if table.has("Av_leg_mm2", "stirrup_dia_mm", "stirrups"):
        _stirrups_by_leg(table)
    if table.has("Ah_mm2"):
        table.fill("rho_h_pct", _web_ratio(table, table["Ah_mm2"], table["sh_mm"]), "Ah_mm2", also=["sh_mm"])
    _from_product(table, "rho_h_pct", "fyh_MPa", "rho_h_fyh_MPa")
    if table.has("stirrups"):
        unread = table["stirrups"].notna() & (marks["area"] != 0) & marks["spacing"].isna()
        why = "is not counted; write a bar and its spacing with a unit, as in R8@150 mm"
        table.uncounted("stirrups", "rho_v_pct", unread & ~(table["rho_v_pct"] > 0), why)
    table.doubt_details(["s_mm"], "rho_v_pct", ())
    table.doubt_details(["fyv_MPa"], "rho_v_pct", ("rho_v_pct", *STIRRUP_AMOUNTS))
    table.doubt_details(["fyh_MPa"], "rho_h_pct", ("rho_h_pct", "Ah_mm2", "sh_mm", "rho_h_fyh_MPa"))
    if table.has("rho_v_pct", *STIRRUP_AMOUNTS):
        table.uses.append(Use(["legs"], ~(table["rho_v_pct"] > 0)))


def derive(table: Filling) -> None:
    """Everything that the ratios a/d and rho_w do not wait for."""
    _span(table)
    _flanges(table)
    _tension_steel(table)
    _web_steel(table)
    concrete_classes.derive(table)
    fibre_stand_ins.derive(table)
    if table.has("N_compression_kN"):
        table.fill("N_kN", -table["N_compression_kN"], "N_compression_kN")
    if table.has("v_test_MPa"):
        force = table["v_test_MPa"] * table["bw_mm"] * table["d_mm"] / 1000
        table.fill("V_test_kN", force, "v_test_MPa", check=False)


def derive_last(table: Filling) -> None:
    """What needs the steel areas and the fibres."""
    _prestress(table)
    table.doubt_details(
        ("strand_dia_mm", "fpo_MPa"), "Aps_mm2", ("Aps_mm2", "rho_p_pct", "Pe_kN", "sigma_cp_MPa")
    )
    if table.has("ft_MPa"):
        table.fill("ft_direct_MPa", table["ft_MPa"].where(table["ft_MPa"] > 0), "ft_MPa", check=False)
