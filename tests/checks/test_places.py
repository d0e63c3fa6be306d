"""What a member's diagrams show of its spans, its supports and its concentrated loads."""

import numpy as np
import pandas as pd
import pytest

from shearcast import simple_span
from shearcast.tables.stations.reading import read_stations
from shearcast.verdicts.cases import cases_of

SECTION = {"bw_mm": 300, "h_mm": 700, "d_mm": 640, "As_mm2": 2600, "fc_MPa": 35}
V, M = "V_demand_kN", "M_demand_kNm"


def rows_of(forces, supports=(), **section):
    rows = cases_of(read_stations(forces, cells=SECTION | section), supports, False, None).rows
    return rows.loc[: len(forces)]


def diagram(x, shear, moment, **more):
    return pd.DataFrame({"x_m": x, V: shear, M: moment, **more})


def unmarked(*loads):
    return simple_span(*loads).drop(columns="support")


def two_spans(length=4.0, load=50.0):
    x = np.linspace(0, length, 9)
    shear, moment = load * (3 * length / 8 - x), load * x * (3 * length / 8 - x / 2)
    return diagram([*x, *(x + length)], [*shear, *-shear[::-1]], [*moment, *moment[::-1]])


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize(
    ("forces", "span"),
    [
        (simple_span(6, 40), 6000),
        (unmarked(6, 40), 6000),
        (unmarked(6, 0, [(500, 0.3)]), 6000),
        (unmarked(6, 40).assign(**{V: lambda forces: forces[V].abs()}), 6000),
        (unmarked(6, 40)[:21], 6000),
        (unmarked(6, 0, [(100, 3)])[:21], 6000),
        (diagram([0, 1, 2], [80, 40, 0], [-80, -20, 0]), 4000),
        (diagram([0, 1.5], [200, 200], [-150, 150]), 1500),
        (diagram([0, 3, 6], [150, 40, 220], [0, 10, -300]), 6000),
        (two_spans(), 4000),
        (two_spans().drop(index=9), 4000),
        (diagram([2, 2.5], [100, 90], [200, 247]), np.nan),
        (diagram([2], [100], [200]), np.nan),
    ],
)
def test_the_span_follows_from_the_diagram(forces, span, sign):
    spans = rows_of(forces.assign(**{V: sign * forces[V]}))["clear_span_mm"]
    assert spans.tolist() == pytest.approx([span] * len(forces), nan_ok=True)


def test_marked_faces_come_before_a_given_span_and_that_before_the_diagram():
    assert set(rows_of(unmarked(6, 40), [300, 5700], span_mm=6000)["clear_span_mm"]) == {5400}
    assert set(rows_of(unmarked(6, 40)[:9], span_mm=6000)["clear_span_mm"]) == {6000}
    assert set(rows_of(simple_span(6, 40), plate_support_mm=200)["clear_span_mm"]) == {5800}


def test_the_width_of_an_inner_support_is_no_span():
    rows = rows_of(two_spans(), [0, 3500, 4500, 8000])
    assert set(rows["clear_span_mm"]) == {3500}
    assert set(rows.loc[rows["x_mm"].between(3500, 4500), "to_support_mm"]) == {0}


def test_a_loaded_overhang_is_a_cantilever():
    forces = diagram([0, 0.5, 0.5, 3, 5.5], [-300, -300, 30, 30, 30], [0, -150, -150, -75, 0])
    rows = rows_of(forces, [500, 5500])
    assert rows["clear_span_mm"].tolist() == [1000, 1000, 5000, 5000, 5000]
    assert rows[["load_mm", "load_share"]].iloc[0].tolist() == [500, 1]


def test_one_odd_case_does_not_change_the_span():
    gravity = diagram([0, 3, 6], [120, 0, -120], [-120, 60, -120], combination="G1.35")
    sway = diagram([0, 3, 6], [240, 120, 0], [-480, 60, 240], combination="G+E")
    assert set(rows_of(pd.concat([gravity, sway]))["clear_span_mm"]) == {6000}


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("layout", ["repeated", "between", "backwards"])
def test_the_first_load_from_the_support_that_the_shear_runs_to(layout, sign):
    forces = unmarked(8, 10, [(400, 0.9), (100, 6.5)])
    forces = {"between": forces[~forces["x_m"].isin([0.9, 6.5])], "backwards": forces[::-1]}.get(
        layout, forces
    )
    left = 40 + 400 * 7.1 / 8 + 100 * 1.5 / 8
    rows = rows_of(forces.assign(**{V: sign * forces[V]})).set_index("x_mm")
    names = ["to_support_mm", "load_mm", "load_share"]
    assert rows.loc[400, names].tolist() == pytest.approx([400, 900, 400 / left])
    assert rows.loc[7000, names].tolist() == pytest.approx([1000, 1500, 100 / (580 - left)])


@pytest.mark.parametrize("forces", [simple_span(8, 40), simple_span(8, 40, [(5, 1)]), two_spans()])
def test_spread_loads_slivers_and_reactions_are_no_loads(forces):
    assert rows_of(forces)[["load_mm", "load_share"]].isna().all(axis=None)


def test_a_shear_without_signs_shows_only_real_loads():
    swaying = diagram([0, 3, 6], [300, 100, 100], [-500, 100, 100])
    assert rows_of(swaying)["load_mm"].isna().all()
    loaded = unmarked(8, 10, [(400, 0.9)]).query("x_m != 0.9")
    assert rows_of(loaded.assign(**{V: loaded[V].abs()}))["load_mm"].iloc[0] == pytest.approx(900, abs=100)


def test_a_light_load_hides_no_heavy_one():
    first = rows_of(simple_span(8, 0, [(50, 0.4), (500, 0.8)])).iloc[0]
    assert first[["load_mm", "load_share"]].tolist() == [400, 1]


def test_the_distance_to_a_simple_end():
    propped = rows_of(two_spans()[:9])
    assert propped["to_simple_end_mm"].tolist() == propped["x_mm"].tolist()
    fixed = diagram([0, 3, 6], [120, 0, -120], [-120, 60, -120])
    assert set(rows_of(fixed)["to_simple_end_mm"]) == {np.inf}
    assert rows_of(fixed.drop(columns="x_m"))[["to_simple_end_mm", "clear_span_mm"]].isna().all(axis=None)
