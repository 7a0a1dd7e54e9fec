"""A real run of each of the paper's algorithms."""

from typing import Any

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator

from ..experiments.points import THRESHOLD
from ..products import made_from
from ..tables import Tables
from .style import GREY, PALETTE, PAPER, TITLES, blank_figure, columns_that_fit, key_below, look

STEP_NAMES = {"uniform": "batch", "mtb": "step of the walk", "utb": "batch", "ctb": "phase"}
BACKS_UP, SAMPLED = PALETTE[3], "navy"


def _means(axis: Axes, arms: pd.DataFrame) -> None:
    axis.axhline(THRESHOLD, color=GREY, linewidth=0.6)
    for is_above, rows in arms.groupby("above"):
        axis.plot(rows.arm, rows["mean"], "o", color="black", ms=2.8, mew=0.6, mfc="black" if is_above else "white")
    axis.set_yticks([THRESHOLD], ["τ"])
    axis.margins(y=0.2)
    axis.set_ylabel("mean")
    axis.tick_params(labelbottom=False)


def _batches(axis: Axes, batches: pd.DataFrame, algorithm: str) -> None:
    colour = look(algorithm)["color"]
    intervals = batches.dropna(subset="left").drop_duplicates("step")
    backs_up = intervals.stage == "backs up"
    for rows, shade, alpha in ((intervals[~backs_up], colour, 0.25), (intervals[backs_up], BACKS_UP, 0.6)):
        axis.barh(rows.step, rows.right - rows.left + 1, 0.8, rows.left - 0.5, color=shade, alpha=alpha, linewidth=0)
    for row in intervals[backs_up].itertuples():
        axis.annotate("backs up", (row.right + 1, row.step), va="center", color=BACKS_UP, size="small")
    axis.plot(batches.arm, batches.step, "s", color=SAMPLED, markersize=2, markeredgewidth=0)
    if algorithm == "utb":
        stages = batches.groupby("stage", sort=False).step.agg(["min", "mean"])
        for first in stages["min"].iloc[1:]:
            axis.axhline(first - 0.5, color=GREY, linewidth=0.5, linestyle=":")
        names = axis.secondary_yaxis("right")
        names.set_yticks(stages["mean"], stages.index)
        names.tick_params(length=0)
    axis.invert_yaxis()
    axis.yaxis.set_major_locator(MaxNLocator(5, integer=True))
    axis.xaxis.set_major_locator(MaxNLocator(5, integer=True))
    axis.set(xlabel="arm", ylabel=STEP_NAMES[algorithm])


@made_from(
    "traces",
    caption="One run of each of the paper's algorithms, with its own constants. The top of each panel has the true "
    "means and the run's answer. Below it, time runs downwards. Each is the first run drawn whose crossings lie "
    "well inside the arms and, for MTB, in which the walk backs up.",
)
def real_runs(tables: Tables) -> Figure:
    runs = tables["traces"].reindex(columns=[*{*tables["traces"], "stage", "left", "right"}])
    columns = columns_that_fit(2)
    lines = len(PAPER) // columns
    figure = blank_figure(3.4 * lines + 0.3)
    axes = figure.subplots(2 * lines, columns, squeeze=False, height_ratios=[1, 3.5] * lines)
    for number, (shape, algorithm) in enumerate(PAPER.items()):
        line, column = divmod(number, columns)
        top, bottom = axes[2 * line : 2 * line + 2, column]
        top.sharex(bottom)
        top.set_title(f"{TITLES[shape]}: {look(algorithm)['label']}")
        rows = runs[runs.algorithm == algorithm]
        _means(top, rows[rows.step.isna()])
        _batches(bottom, rows[rows.step.notna()], algorithm)
    marks: dict[str, Any] = {"marker": "o", "linestyle": "", "markersize": 3}
    key = {
        "labelled above": Line2D([], [], color="black", **marks),
        "labelled below": Line2D([], [], color="black", markerfacecolor="white", **marks),
        "an arm is sampled": Line2D([], [], color=SAMPLED, marker="s", linestyle="", markersize=2),
        "the interval being searched": Line2D([], [], color=GREY, alpha=0.25, linewidth=5),
    }
    key_below(figure, key)
    return figure
