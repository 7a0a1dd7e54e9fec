"""A result, drawn."""

import textwrap

import numpy as np

from ..inference.runs import minus, union
from ..levels import runs_of
from . import sentences
from .axes import BLUE, ORANGE, Axes, add_legend, lay_out, literal, mark_skips, new_axis, shade
from .conclusion import Conclusion
from .sentences import counted


def draw(conclusion: Conclusion, axis: Axes | None, delta: float | None) -> Axes:
    plan, log = conclusion.plan, conclusion.log
    evidence, delta, above, below, _ = conclusion.proof(delta)
    axis = axis or new_axis()
    place, size = lay_out(axis, plan.levels), plan.levels.size
    unsure, typical, threshold = (
        minus([range(size)], union(above, below)),
        evidence.typical_readings(),
        evidence.threshold,
    )
    confidence = f"{'about ' if evidence.assumed.sigma is None else ''}{100 * (1 - delta):.6g} %"
    shade(axis, place, size, runs_of(conclusion.above), 0.04, color=BLUE, zorder=1.5, label="answer: at or above")
    shade(axis, place, size, unsure, 1, color=ORANGE, alpha=0.25, label=f"still unsure, at {confidence}")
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
    mark_skips(axis, [*map(place, log.skipped)])
    axis.update_datalim([(place(end), threshold or 0) for end in (0, size - 1)], updatey=threshold is not None)
    axis.margins(y=0.12)
    axis.set_ylabel(what)
    axis.set_title(literal(textwrap.fill(sentences.answer(conclusion), 80, max_lines=3)), fontsize="medium")
    add_legend(axis)
    return axis
