"""Round numbers for the scales of the SVG charts."""

from matplotlib.ticker import MaxNLocator

STEPS = (1, 2, 2.5, 5, 10)


def ticks_to(largest: float) -> list[float]:
    """From zero to the first tick that reaches `largest`, in four steps at most."""
    return list(map(float, MaxNLocator(4, steps=STEPS).tick_values(0, largest)))


def ticks_between(low: float, high: float, most_steps: int) -> list[float]:
    covering = MaxNLocator(most_steps, steps=STEPS).tick_values(low, high)
    rounding = 1e-9 * (high - low)
    return [float(tick) for tick in covering if low - rounding <= tick <= high + rounding]
