"""What the problems look like."""

import math
from collections.abc import Sequence

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ...problems.families import HARD_FAMILY
from ..products import made_from
from ..tables import Tables
from .style import GREY, PALETTE, PAPER, TITLES, blank_figure, columns_that_fit, panels

LINES = ("-", "--", ":")


def _members(axis: Axes, rows: pd.DataFrame, members: Sequence[int], markersize: float) -> None:
    axis.axhline(0, color=GREY, linewidth=0.6)
    for member in members:
        one = rows[rows.member == member]
        line = "" if one["shape"].iloc[0] == "any" else LINES[member]
        axis.plot(
            one.arm,
            one.level,
            linestyle=line,
            marker="os^"[member],
            markersize=markersize,
            color=PALETTE[member],
            linewidth=1,
        )
    axis.set(ylim=(-1.15, 1.15))
    axis.set_yticks([-1, 0, 1], ["τ − Δ", "τ", "τ + Δ"])


@made_from(
    "families",
    caption="Three members of each of the families behind Propositions 8, 11, 24 and 26 (as in the LaTeX source).",
)
def hard_families(tables: Tables) -> Figure:
    columns, members = columns_that_fit(len(PAPER)), len(LINES)
    lines = len(PAPER) // columns
    figure = blank_figure(2.6 * lines)
    axes = figure.subplots(members * lines, columns, squeeze=False, sharex=True, sharey=True)
    for number, shape in enumerate(PAPER):
        line, column = divmod(number, columns)
        own = axes[members * line : members * (line + 1), column]
        for member, axis in enumerate(own):
            _members(axis, tables["families"][tables["families"].family == HARD_FAMILY[shape]], [member], 2)
            axis.set_ylim(-1.3, 1.3)
        own[0].set_title(f"{TITLES[shape]}:\n{HARD_FAMILY[shape]}")
    for axis in axes[-1]:
        axis.set_xlabel("arm")
    return figure


@made_from("families", caption="Members of the other families that a worst case is taken over.")
def stress_families(tables: Tables) -> Figure:
    rows = tables["families"]
    rows = rows[(rows["shape"] != "decreasing") & ~rows.family.isin(HARD_FAMILY.values())]
    groups = rows.groupby(["shape", "family"], sort=False)
    figure, axes = panels(math.ceil(len(groups) / 4), 4, 1.25 * math.ceil(len(groups) / 4))
    for axis, ((shape, family), members) in zip(axes, groups):
        _members(axis, members, [0] if shape == "any" else [0, 1, 2], 1.5)
        axis.set_title(f"{TITLES[shape]}\n{family}", size="small")
        axis.set_xticks([])
    for axis in axes[len(groups) :]:
        axis.remove()
    return figure
