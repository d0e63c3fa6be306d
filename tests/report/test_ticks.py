import pytest

from shearcast.report.ticks import ticks_between, ticks_to


@pytest.mark.parametrize(
    ("largest", "ticks"), [(400, [0, 100, 200, 300, 400]), (401, [0, 200, 400, 600]), (1.2, [0, 0.5, 1, 1.5])]
)
def test_a_scale_starts_at_zero_and_reaches_the_largest_value(largest, ticks):
    assert ticks_to(largest) == ticks


def test_stations_are_marked_only_along_the_member_and_at_an_end_that_is_round():
    assert ticks_between(0.15, 0.6, most_steps=6) == pytest.approx([0.2, 0.3, 0.4, 0.5, 0.6])
