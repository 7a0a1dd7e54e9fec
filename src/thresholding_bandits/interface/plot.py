"""A result, drawn."""

import textwrap
from collections.abc import Callable
from itertools import pairwise
from typing import Any

import numpy as np

from ..checks import fits_a_float
from ..inference.runs import minus, union
from ..levels import Levels, is_number, runs_of
from . import sentences
from .conclusion import Conclusion
from .sentences import counted

try:
    from matplotlib.axes import Axes
    from matplotlib.ticker import FuncFormatter, MaxNLocator
except ImportError as error:
    raise ImportError("plots need matplotlib: pip install 'thresholding-bandits[plot]'") from error

BLUE, ORANGE, RED = "#0173b2", "#de8f05", "#b22222"
Placer = Callable[[int], float]


def _literal(text: str) -> str:
    return text.replace("$", r"\$")  # or matplotlib reads a user's level as a formula


def _lay_out(axis: Axes, levels: Levels) -> Placer:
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
        return _literal(levels.name(int(place))[:20]) if place % 1 == 0 and 0 <= place < levels.size else ""

    axis.xaxis.set_major_locator(MaxNLocator(12, integer=True))
    axis.xaxis.set_major_formatter(FuncFormatter(name))
    axis.tick_params("x", labelrotation=30)
    return float


def _shade(axis: Axes, place: Placer, size: int, runs: list[range], height: float, **style: Any) -> None:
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


def draw(conclusion: Conclusion, axis: Axes | None, delta: float | None) -> Axes:
    plan, log = conclusion.plan, conclusion.log
    evidence, delta, above, below, _ = conclusion.proof(delta)
    if axis is None:
        from matplotlib import pyplot

        axis = pyplot.subplots(figsize=(7, 4.4), layout="constrained")[1]
    place, size = _lay_out(axis, plan.levels), plan.levels.size
    unsure, typical, threshold = (
        minus([range(size)], union(above, below)),
        evidence.typical_readings(),
        evidence.threshold,
    )
    confidence = f"{'about ' if evidence.assumed.sigma is None else ''}{100 * (1 - delta):.6g} %"
    _shade(axis, place, size, runs_of(conclusion.above), 0.04, color=BLUE, zorder=1.5, label="answer: at or above")
    _shade(axis, place, size, unsure, 1, color=ORANGE, alpha=0.25, label=f"still unsure, at {confidence}")
    if threshold is not None:
        axis.axhline(threshold, color="0.3", linestyle="--", linewidth=1, label=f"threshold, {threshold:.6g}")
    what = "median ratio" if plan.baseline is not None else f"quantile {plan.quantile:g}" if plan.quantile else "mean"
    if arms := [arm for arm in typical.arms() if typical.count(arm)]:
        n, heights = np.array([(typical.count(arm), typical.span(arm, 1).typical) for arm in arms], float).T
        places, finite = np.array([*map(place, arms)]), np.isfinite(heights)
        label, areas = f"{what} of the readings (largest dot: {counted(int(n.max()))})", 8 + 70 * n / n.max()
        axis.scatter(places[finite], heights[finite], areas[finite], "black", alpha=0.7, linewidths=0, label=label)
        if not finite.all():
            edges, across = np.where(heights[~finite] > 0, 0.98, 0.02), axis.get_xaxis_transform()
            axis.plot(places[~finite], edges, "D", color="black", transform=across, label="infinite")
    if log.skipped:
        crosses = [*map(place, log.skipped)]
        axis.plot(crosses, [0.07] * len(crosses), "x", color=RED, transform=axis.get_xaxis_transform(), label="skipped")
    axis.update_datalim([(place(end), threshold or 0) for end in (0, size - 1)], updatey=threshold is not None)
    axis.margins(y=0.12)
    axis.set_ylabel(what)
    axis.set_title(_literal(textwrap.fill(sentences.answer(conclusion), 80, max_lines=3)), fontsize="medium")
    room = 6.5 if axis.get_xticklabels()[0].get_rotation() else 4  # for the labels under the axis, in letters' heights
    axis.legend(loc="upper center", bbox_to_anchor=(0.5, 0), borderaxespad=room, ncols=2, frameon=False)
    return axis
