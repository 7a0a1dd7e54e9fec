"""The answer of a search for a change, drawn."""

import textwrap

import numpy as np

from ..interface.axes import BLUE, ORANGE, RED, Axes, add_legend, lay_out, literal, mark_skips, new_axis, shade
from .answer import Answer
from .sentences import Wording, counted

LOG_SCALE_FROM = 20  # times the least typical reading


def draw(answer: Answer, axis: Axes | None) -> Axes:
    axis, wording = axis or new_axis(), Wording(answer)
    levels, arm_of = wording.levels, wording.levels.arm_of
    place = lay_out(axis, levels)
    wide = answer.rest or [*filter(None, [answer.sure_stretch])]
    stretches = {
        (RED, 0.6, f"a step, with {wording.confidence}"): answer.steps,
        (ORANGE, 0.25, "surely a change in here"): wide,
    }
    for (colour, alpha, label), differences in stretches.items():
        runs = [range(arm_of(each.first) + 1, arm_of(each.last) + 1) for each in differences]
        shade(axis, place, levels.size, runs, 1, color=colour, alpha=alpha, label=label)
    what = "rate of failure" if answer.failures else "median reading"
    if answer.measured:
        places = np.array([place(arm_of(each.level)) for each in answer.measured])
        counts, typical, lowest, highest = np.array([each[1:] for each in answer.measured], float).T
        finite = np.isfinite(typical)
        label = f"{what} (largest dot: {counted(int(counts.max()), 'reading')})"
        areas = (8 + 70 * counts / counts.max())[finite]
        axis.scatter(places[finite], typical[finite], areas, "black", linewidths=0, zorder=3, label=label)
        if finite.any() and 0 < LOG_SCALE_FROM * typical[finite].min() < typical[finite].max() and not answer.failures:
            axis.set_yscale("log")
        if not finite.all():
            tops = np.full((~finite).sum(), 0.98)
            axis.plot(places[~finite], tops, "D", color="black", transform=axis.get_xaxis_transform(), label="infinite")
        axis.margins(y=0.3)
        if not answer.failures:
            axis.set_ylim(axis.get_ylim())  # or one outlier would flatten the step
            tops = np.minimum(highest, axis.get_ylim()[1])
            axis.vlines(places[finite], lowest[finite], tops[finite], BLUE, alpha=0.5, label="range of the readings")
    mark_skips(axis, [place(arm_of(each)) for each in answer.skipped])
    axis.update_datalim([(place(end), 0) for end in (0, levels.size - 1)], updatey=False)
    axis.set_ylabel(what)
    axis.set_title(literal(textwrap.fill(wording.headline(), 80, max_lines=3)), fontsize="medium")
    add_legend(axis)
    return axis
