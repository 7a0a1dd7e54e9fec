"""What every plot of an answer shares: the axis of the arms, shading, skips and the legend."""

from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import Any

from ..checks import fits_a_float
from ..levels import Levels, is_number

try:
    from matplotlib.axes import Axes
    from matplotlib.ticker import FuncFormatter, MaxNLocator
except ImportError as error:
    raise ImportError("plots need matplotlib: pip install 'thresholding-bandits[plot]'") from error

BLUE, ORANGE, RED = "#0173b2", "#de8f05", "#b22222"
Placer = Callable[[int], float]


def literal(text: str) -> str:
    return text.replace("$", r"\$")  # or matplotlib reads a user's level as a formula


def lay_out(axis: Axes, levels: Levels) -> Placer:
    """Label the x axis, and say where each arm goes: at its level if those are ordered numbers, or else in turn."""
    values = levels.values
    if isinstance(values, range):
        numeric = max(abs(values[0]), abs(values[-1])) < 2**53
    else:
        numeric = all(is_number(each) and fits_a_float(each) for each in values)
        numeric = numeric and len({low < high for low, high in pairwise(values)}) == 1
    axis.set_xlabel(levels.noun)
    if numeric:
        first, middle, last = sorted(float(values[arm]) for arm in (0, levels.size // 2, -1))
        if isinstance(values, range):
            axis.xaxis.set_major_locator(MaxNLocator("auto", integer=True, steps=[1, 2, 5, 10]))
        elif first > 0 and last > 50 * first and middle < last / 5:
            axis.set_xscale("log")
        return lambda arm: float(values[arm])
    if levels.size > 2**53:
        axis.set_xlabel(f"share of the way through the {levels.noun}s")
        return lambda arm: arm / levels.size

    def name(place: float, _: Any) -> str:
        return literal(levels.name(int(place))[:20]) if place % 1 == 0 and 0 <= place < levels.size else ""

    axis.xaxis.set_major_locator(MaxNLocator(12, integer=True))
    axis.xaxis.set_major_formatter(FuncFormatter(name))
    axis.tick_params("x", labelrotation=30)
    return float


def shade(axis: Axes, place: Placer, size: int, runs: list[range], height: float, **style: Any) -> None:
    def border(arm: int) -> float:
        """Half-way from the arm before. An end arm reaches as far outwards as inwards, but never past zero."""
        if 0 < arm < size:
            return (place(arm - 1) + place(arm)) / 2
        end, inner = (0, 1) if arm == 0 else (size - 1, size - 2)
        if size == 1:
            return place(0) + arm - 0.5
        outer = place(end) + (place(end) - place(inner)) / 2
        return max(outer, place(end) * 0.8) if axis.get_xscale() == "log" else outer

    if runs:
        spans = [(border(run.start), border(run.stop) - border(run.start)) for run in runs]
        axis.broken_barh(spans, (0, height), transform=axis.get_xaxis_transform(), linewidth=0, **style)


def new_axis() -> Axes:
    from matplotlib import pyplot

    return pyplot.subplots(figsize=(7, 4.4), layout="constrained")[1]


def mark_skips(axis: Axes, places: Sequence[float]) -> None:
    if places:
        axis.plot(places, [0.07] * len(places), "x", color=RED, transform=axis.get_xaxis_transform(), label="skipped")


def add_legend(axis: Axes) -> None:
    room = 6.5 if axis.get_xticklabels()[0].get_rotation() else 4  # for the labels under the axis, in letters' heights
    if axis.get_legend_handles_labels()[1]:
        axis.legend(loc="upper center", bbox_to_anchor=(0.5, 0), borderaxespad=room, ncols=2, frameon=False)
