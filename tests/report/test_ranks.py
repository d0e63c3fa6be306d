"""The bars of the report's first chart."""

import numpy as np
import pytest

from shearcast.documents.findings import nine_in_ten
from shearcast.learn.scoring.metrics import scores


def test_a_bar_holds_nine_in_ten_of_widely_scattered_ratios():
    ratios = np.random.default_rng(0).lognormal(1, 0.6, 20_000)
    bar = nine_in_ten(scores(ratios, np.ones(len(ratios))))
    assert bar == pytest.approx(np.quantile(ratios, [0.05, 0.95]), rel=0.03)
