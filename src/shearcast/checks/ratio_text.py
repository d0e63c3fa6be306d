"""A ratio of demand to resistance, as every sheet, page and drawing writes it."""

import math

from shearcast.checks.ratios import LIMIT


def ratio_text(ratio: float | None) -> str:
    """Rounded up, so that a failure never shows 1.00, and a pass never 1.01."""
    if ratio is None or math.isnan(ratio):
        return "\u2013"
    if math.isinf(ratio):
        return "∞"
    # The allowance keeps 0.07, which is a little more in binary, from showing as 0.08.
    hundredths = math.ceil(100 * ratio - 1e-3)
    return f"{(max(hundredths, 101) if ratio > LIMIT else hundredths) / 100:.2f}"
