"""However its forces are laid out, a failing member never passes, and a sound one does."""

from contextlib import suppress

import numpy as np
import pandas as pd
import pytest

import shearcast
from shearcast import InputError

V, M, N = "V_demand_kN", "M_demand_kNm", "N_kN"
SECTION = {"bw_mm": 350, "h_mm": 700, "d_mm": 640, "As_mm2": 2400, "As_top_mm2": 2400, "fy_MPa": 500}
SECTION |= {"fc_MPa": 35, "Av_mm2": 157, "s_mm": 150, "legs": 2, "fyv_MPa": 500, "ag_mm": 20}
FAULTS = {
    "shear": ({"Av_mm2": 57, "s_mm": 400}, 0),
    "sagging": ({"As_mm2": 650}, 0),
    "hogging": ({"As_top_mm2": 450}, 0),
    "compression": ({}, -9000),
    "tension": ({}, 2500),
}
"""Each as a change of the section, and an axial force in the heaviest case."""
HEADERS = {
    "member": ["member", "Beam", "Frame", "Name", "Träger"],
    "combination": ["combination", "Output Case", "Load case", "LC", "Load", "Lastfall"],
    "x_m": ["x_m", "Station (m)", "Distance [m]", "Abscisse (m)"],
    V: [V, "Vu (kN)", "V2 (kN)", "VEd [kN]", "FZ", "Querkraft (kN)"],
    M: [M, "Mu (kNm)", "M3 (kN-m)", "MEd [kNm]", "MY", "Biegung (kNm)"],
    N: [N, "P (kN)", "FX", "Axial (kN)"],
}
MARKS = [(" max", " min"), ("+", "-"), (" (+)", " (\u2212)"), ("_pos", "_neg"), (" sagging", " hogging")]


def pick(random, options):
    return options[random.integers(len(options))]


def member(random, axial=0, stations=13):
    """Three cases of one span with end moments, a spread load and a point load, by statics."""
    span, fixity = random.uniform(7, 8), random.uniform(0.6, 0.8, 2)
    place = round(random.uniform(0.35, 0.65) * span, 2)
    x = np.sort(np.append(np.linspace(0, span, stations).round(3), [place, place]))
    is_past = np.arange(len(x)) > np.flatnonzero(x == place)[0]
    cases = []
    for name, spread, point, force in (("U1", 30, 20, 0), ("U2", 45, 60, axial), ("U3", 20, 50, 0)):
        left, right = -fixity * (spread * span**2 / 12 + point * span / 8)
        reaction = spread * span / 2 + point * (1 - place / span) + (right - left) / span
        shear = reaction - spread * x - point * is_past
        moment = left + reaction * x - spread * x**2 / 2 - point * is_past * (x - place)
        cases.append(
            pd.DataFrame({"member": "B1", "combination": name, "x_m": x, V: shear, M: moment, N: force})
        )
    return pd.concat(cases, ignore_index=True).round(3)


def extremes(forces):
    """The largest and the smallest of each force, station by station."""
    station = forces.groupby(["member", "combination"]).cumcount()
    groups = forces.drop(columns="combination").groupby(["member", station])
    return [
        side.droplevel(1).reset_index().assign(combination="ENV") for side in (groups.max(), groups.min())
    ]


def as_rows(random, forces):
    high, low = extremes(forces)
    if random.random() < 0.3:
        return pd.concat(
            [high.assign(combination="ENV Max"), low.assign(combination="ENV Min")], ignore_index=True
        )
    header = pick(random, ["Step Type", "StepType", "Extreme"])
    return pd.concat([high.assign(**{header: "Max"}), low.assign(**{header: "Min"})], ignore_index=True)


def as_columns(random, forces):
    (high, low), (upper, lower) = extremes(forces), pick(random, MARKS)
    moments = high[M], low[M]
    if "max" not in upper and random.random() < 0.5:
        moments = high[M].clip(lower=0), -low[M].clip(upper=0)
    pairs = {
        f"Mu{upper} (kNm)": moments[0],
        f"Mu{lower} (kNm)": moments[1],
        "N_max_kN": high[N],
        "N_min_kN": low[N],
    }
    if random.random() < 0.5:
        pairs |= {"Vu max (kN)": high[V], "Vu min (kN)": low[V]}
    else:
        pairs["Vu (kN)"] = np.maximum(high[V].abs(), low[V].abs())
    return high.drop(columns=[V, M, N]).assign(**pairs)


def written_once(forces):
    """Names and cases only where they change."""
    text = forces.select_dtypes(exclude="number")
    return forces.assign(**text.mask((text != text.shift()).cumsum(axis=1) == 0))


def with_fewer_stations(random, forces):
    places = forces["x_m"].unique()
    kept = [places[0], places[-1], *places[random.random(len(places)) < pick(random, [0, 0.2, 0.5])]]
    return forces[forces["x_m"].isin(kept)]


def with_heavy_case_disguised(random, forces):
    name = pick(random, ["L2", "Live", "SLS 1", "Service I", "D+L", "W", "DL(ST)"])
    return forces.replace({"combination": {"U2": name}})


def with_factor_taken_out(random, forces):
    return forces.assign(
        **forces[[V, M, N]] / 4, **{pick(random, ["Load factor", "gamma F", "Multiplier", "k"]): 4}
    )


def with_other_headers(random, forces):
    return forces.rename(
        columns=lambda name: pick(random, HEADERS.get(name, [name])) if random.random() < 0.4 else name
    )


def with_a_column_dropped(random, forces):
    return forces.drop(columns=pick(random, ["member", "combination", M, "Step Type"]), errors="ignore")


def disguised(random, forces):
    forces = forces.assign(**{V: pick(random, [1, -1]) * forces[V]})
    if random.random() < 0.5:
        forces = with_fewer_stations(random, forces)
    if random.random() < 0.1:
        forces = with_factor_taken_out(random, forces)
    change = pick(random, [as_rows, as_rows, as_columns, as_columns, with_heavy_case_disguised, None])
    forces = change(random, forces) if change else forces
    order = pick(random, ["as it is", "as it is", "by station", "backwards"])
    forces = {"by station": forces.sort_values("x_m", kind="stable"), "backwards": forces[::-1]}.get(
        order, forces
    )
    if random.random() < 0.3:
        forces = written_once(forces)
    if random.random() < 0.2:
        forces = with_a_column_dropped(random, forces)
    return with_other_headers(random, forces) if random.random() < 0.5 else forces


def verdicts(forces, **options):
    return set(shearcast.design(forces, "ec2_2004", **options)["verdict_ec2_2004"])


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("fault", FAULTS)
def test_a_failing_member_never_passes(fault, seed):
    random, (change, axial) = np.random.default_rng([seed, list(FAULTS).index(fault)]), FAULTS[fault]
    forces, section = member(random, axial), SECTION | change
    assert verdicts(forces, section=section) != {"pass"}
    for _ in range(4):
        table = disguised(random, forces)
        try:
            outcome = verdicts(table, section=section)
        except InputError:
            outcome = {"refused"}
        assert outcome != {"pass"}, table.to_csv()


def with_a_column_hidden(random, forces, column, path):
    """Under a header of no meaning, in a remark, or on another sheet."""
    header = "".join(random.choice(list("abcdefghijklmnopqrstuvwxyz"), random.integers(2, 9)))
    rest, way = forces.drop(columns=column), random.integers(3)
    if way == 0:
        return forces.rename(columns={column: header + pick(random, ["", " (kN)", " (mm)"])})
    if way == 1:
        return rest.assign(Remarks=pick(random, [column, header]) + " " + forces[column].astype(str))
    with pd.ExcelWriter(path) as book:
        rest.to_excel(book, sheet_name="Forces", index=False)
        forces[["member", column]].rename(columns={column: pick(random, [column, header])}).to_excel(
            book, sheet_name="More", index=False
        )
    return path


@pytest.mark.parametrize("column", ["x_m", V, M, N, "T_kNm", "span_m", *SECTION])
def test_a_member_never_passes_without_a_column_that_is_hidden(column, tmp_path):
    random = np.random.default_rng(list(column.encode()))
    forces = member(random, 60, 5).assign(**SECTION, T_kNm=0.5, span_m=8)
    clean = shearcast.design(forces, "ec2_2004")
    assert set(clean["verdict_ec2_2004"]) == {"pass"}
    for _ in range(3):
        with suppress(InputError):
            results = shearcast.design(
                with_a_column_hidden(random, forces, column, tmp_path / "a.xlsx"), "ec2_2004"
            )
            is_the_same = np.isclose(results["utilisation_ec2_2004"], clean["utilisation_ec2_2004"])
            assert (is_the_same | (results["verdict_ec2_2004"] != "pass")).all()


def building(random):
    """Two storeys of two beams, whose stations start at the columns' faces."""
    beams = [
        member(random).assign(member=f"{storey} {label}")
        for storey in ("L1", "Roof")
        for label in ("B1", "B2")
    ]
    return pd.concat(beams, ignore_index=True).assign(x_m=lambda forces: forces["x_m"] + 0.2)


def with_other_cases(forces):
    """As a program exports them: mode shapes, unfactored and service cases, the combinations and their envelope."""
    heaviest, (high, low) = forces[forces["combination"] == "U2"], extremes(forces)

    def scaled(share, name, kind, step=None):
        return heaviest.assign(**share * heaviest[[V, M]], combination=name, kind=kind, step=step)

    others = [
        scaled(-40, "Modal", "LinModEigen", "Mode"),
        scaled(0.4, "Dead", "LinStatic"),
        scaled(0.3, "Live", "LinStatic"),
    ]
    combinations = [
        scaled(0.7, "SLS", "Combination"),
        forces,
        high.assign(step="Max"),
        low.assign(step="Min"),
    ]
    whole = pd.concat([*others, *combinations]).fillna({"kind": "Combination"})
    return whole.sort_values("member", kind="stable", ignore_index=True)


def from_csi(forces):
    return {"P": forces[N], "V2": -forces[V], "V3": 1e-31, "T": 0, "M2": -2e-15, "M3": forces[M]}


def exported(title, columns, no_unit):
    table = pd.DataFrame(columns)
    units = {"P": "kN", "V2": "kN", "V3": "kN", "T": "kN-m", "M2": "kN-m", "M3": "kN-m"}
    row = ",".join("m" if "Station" in name else units.get(name, no_unit) for name in table)
    return f"TABLE:  {title}\n{','.join(table)}\n{row}\n{table.to_csv(index=False, header=False)}"


def etabs(random, forces):
    forces = with_other_cases(forces)
    names, unique = forces["member"].str.split(expand=True), forces["member"].factorize()[0] + 11
    columns = {
        "Story": names[0],
        "Beam": names[1],
        "Unique Name": unique,
        "Output Case": forces["combination"],
    }
    columns |= {
        "Case Type": forces["kind"],
        "Step Type": forces["step"],
        "Step Number": forces["step"].map({"Mode": 1}),
    }
    columns |= {
        "Station": forces["x_m"],
        **from_csi(forces),
        "Element": [f"{number}-1" for number in unique],
        "Elem Station": forces["x_m"],
    }
    return exported("Element Forces - Beams", columns | {"Location": "Before"}, ""), {}


def sap2000(random, forces):
    forces = with_other_cases(forces)
    frame = pd.Series(forces["member"].factorize()[0] + 1)
    columns = {"Frame": frame, "Station": forces["x_m"], "OutputCase": forces["combination"]}
    columns |= {"CaseType": forces["kind"].replace("LinModEigen", "LinModal"), "StepType": forces["step"]}
    columns |= {"StepNum": forces["step"].map({"Mode": 1}), **from_csi(forces)}
    columns |= {"FrameElem": frame.astype(str) + "-1", "ElemStation": forces["x_m"]}
    return exported("Element Forces - Frames", columns, "Text"), {}


def midas(random, forces):
    forces = forces[
        forces.groupby(["member", "combination"]).cumcount().isin([0, 3, 7, 11, 14])
    ].reset_index()
    columns = {"Elem": forces["member"].factorize()[0] + 1, "Load": forces["combination"] + "(CB)"}
    columns["Part"] = ["I[12]", "1/4", "2/4", "3/4", "J[13]"] * (len(forces) // 5)
    columns |= {"Axial (kN)": 3.0, "Shear-y (kN)": 0, "Shear-z (kN)": -forces[V], "Torsion (kN*m)": 0}
    columns |= {"Moment-y (kN*m)": forces[M], "Moment-z (kN*m)": 0}
    mapping = {"Elem": "member", "Axial (kN)": N, "Shear-z (kN)": V, "Moment-y (kN*m)": M}
    return pd.DataFrame(columns).to_csv(index=False), mapping


def saf(random, forces):
    columns = {
        "Result on": "On beam",
        "Member": forces["member"],
        "Result for": "Load combination",
        "Load case": None,
    }
    columns |= {"Load combination": forces["combination"], "Combination key": "1.35*LC1+1.5*LC2"}
    columns |= {"Section at [m]": forces["x_m"], "Index": forces.index + 1, "N [kN]": 0, "Vy [kN]": 0}
    columns |= {"Vz [kN]": forces[V], "Mx [kNm]": 0, "My [kNm]": forces[M], "Mz [kNm]": 0}
    return pd.DataFrame(columns).to_csv(index=False), {"Vz [kN]": V, "My [kNm]": M}


def rfem(random, forces):
    columns = {
        "Member No.": forces["member"].factorize()[0] + 1,
        "Node No.": 4,
        "Location x [m]": forces["x_m"],
    }
    columns |= {"N [kN]": 0, "Vz [kN]": forces[V], "MT [kNm]": 0, "My [kNm]": forces[M]}
    table = pd.DataFrame(columns | {"LC": forces["combination"], "Cross-Section": "1 - Rectangle 350/700"})
    return f"4.1 Members - Internal Forces\n{table.to_csv(index=False)}", {"Vz [kN]": V, "My [kNm]": M}


def by_hand(random, forces):
    sheet = pick(random, [as_rows, as_columns])(random, forces).rename(columns={"member": "Beam"})
    return written_once(sheet).assign(**{"No.": sheet.index + 1, "Remarks": "as drawn"}).to_csv(
        index=False
    ), {}


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("layout", [etabs, sap2000, midas, saf, rfem, by_hand])
def test_sound_members_in_real_layouts_pass(layout, seed, tmp_path):
    random = np.random.default_rng(seed)
    text, mapping = layout(random, building(random))
    (tmp_path / "forces.csv").write_text(text, encoding="utf-8")
    results = shearcast.design(tmp_path / "forces.csv", "ec2_2004", section=SECTION, columns=mapping)
    assert set(results["verdict_ec2_2004"]) == {"pass"}, set(results["notes"])
    assert verdicts(results, section=SECTION, columns=mapping) == {"pass"}


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("layout", [None, as_rows, as_columns])
def test_the_bound_between_ordinary_stations_is_tight(layout, seed):
    def steel(forces):
        return shearcast.design(forces, "ec2_2004", section=SECTION | {"As_mm2": 1400}, details=True)[
            "utilisation_ec2_2004_steel"
        ].max()

    random = np.random.default_rng(seed)
    close, ordinary = (member(np.random.default_rng(seed), stations=count) for count in (200, 10))
    assert 0.999 <= steel(layout(random, ordinary) if layout else ordinary) / steel(close) < 1.05


@pytest.mark.parametrize("layout", [None, as_rows, as_columns])
def test_sound_beams_of_a_swaying_frame_are_not_deep(layout):
    random, cases = np.random.default_rng(0), []
    for beam in range(40):
        span, load, sway = random.uniform(4.5, 8), random.uniform(10, 28), random.uniform(0, 130)
        x, fixity = np.linspace(0.2, span - 0.2, pick(random, [3, 5, 13])), random.uniform(0, 1.1, 2)
        for name, factor, way in (("U1", 1.3, 0), ("U2", 1.1, 1), ("U3", 1.1, -1), ("U4", 0.6, 1)):
            spread = factor * load
            left, right = -fixity * spread * span**2 / 12 + way * sway * np.array([1, -1])
            reaction = spread * span / 2 + (right - left) / span
            forces = {V: reaction - spread * x, M: left + reaction * x - spread * x**2 / 2, N: 0}
            cases.append(pd.DataFrame({"member": f"B{beam}", "combination": name, "x_m": x} | forces))
    forces = pd.concat(cases, ignore_index=True).round(3)
    results = shearcast.design(layout(random, forces) if layout else forces, "aci318", section=SECTION)
    assert set(results["verdict_aci318"]) == {"pass"}
