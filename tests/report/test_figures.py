import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from shearcast.report import figures, style


def test_the_numbers_under_a_column_of_trends_hold_for_every_model_above_them():
    inputs = pd.DataFrame({"d_mm": [100.0, 200.0, 300.0, 900.0], "a_d": [1.0, 2.0, 3.0, 4.0]})
    ratios = {"two_beams": np.array([1.1, 0.9, np.nan, np.nan]), "all": np.array([1.0, 1.2, 0.8, 2.0])}
    few, _, every, _ = figures.trends(ratios, inputs, [style.MEASURED] * 4).axes
    assert few.get_xlim() == every.get_xlim()
    assert every.get_xlim()[1] > 900


def test_a_named_point_is_reported_where_it_is_drawn():
    figure = Figure()
    axes = figure.add_axes((0, 0, 1, 1), xlim=(0, 10), ylim=(0, 100))
    names = pd.Series(["inside", "no value", "outside"])
    style.points(axes, [2, 5, 11], [25, np.nan, 50], style.tagged(style.MEASURED, names))
    style.points(axes, [5], [50], [style.SIMULATED])
    assert style.named_points(figure) == [(0.2, 0.75, "inside")]
