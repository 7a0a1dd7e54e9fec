"""What the problems look like."""

import math
from collections.abc import Sequence

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ...problems.families import HARD_FAMILY
from ..products import made_from
from ..tables import Tables
from .style import GREY, PALETTE, TITLES, four_panels, panels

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
    "families", caption="Members of the four families behind Propositions 8, 11, 24 and 26 (as in the LaTeX source)."
)
def hard_families(tables: Tables) -> Figure:
    figure, shapes = four_panels()
    figure.set_figheight(4.2)
    for axis, shape, _ in shapes:
        rows = tables["families"][tables["families"].family == HARD_FAMILY[shape]]
        _members(axis, rows, [0] if shape == "any" else [0, 1, 2], 3)
        axis.set(xlabel="arm", ylabel="mean", title=f"{TITLES[shape]}: {HARD_FAMILY[shape]}")
    return figure


@made_from("families", caption="Members of the other families that a worst case is taken over.")
def stress_families(tables: Tables) -> Figure:
    rows = tables["families"]
    rows = rows[(rows["shape"] != "decreasing") & ~rows.family.isin(HARD_FAMILY.values())]
    groups = rows.groupby(["shape", "family"], sort=False)
    figure, axes = panels(math.ceil(len(groups) / 4), 4, 1.25 * math.ceil(len(groups) / 4))
    for axis, ((shape, family), members) in zip(axes, groups):
        _members(axis, members, [0] if shape == "any" else [0, 1, 2], 1.5)
        axis.set_title(f"{TITLES[shape]}\n{family}", fontsize=8)
        axis.set_xticks([])
    for axis in axes[len(groups) :]:
        axis.remove()
    return figure
