"""The figure of the bounds: for each shape, what is proven beside what was found."""

from typing import Any

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from ...theory.rates import GROWTH, LIMITS, rate
from ..fits.brackets import best_ceilings, worst_by_arms
from ..products import made_from
from ..tables import BAND, Tables
from .style import (
    GREY,
    PAPER,
    TITLES,
    factor_axis,
    factor_values,
    four_panels,
    in_maths,
    key_below,
    plain_log_y,
    unnamed,
)

LOWER: dict[str, Any] = {"linewidth": 1.5}
UPPER: dict[str, Any] = {"linewidth": 1.5, "linestyle": (0, (4, 1.5))}
LIMIT: dict[str, Any] = {"linewidth": 0.8, "linestyle": "-.", "color": "black"}
FOUND: dict[str, Any] = {"linewidth": 0.8, "linestyle": ":", "markersize": 3.5}


def _proven_range(axis: Axes, shape: str, found: pd.DataFrame, proven: pd.DataFrame) -> None:
    style, unit = unnamed(PAPER[shape]), rate(shape, proven.log2_arms, 1)
    x = factor_values("log K", proven.log2_arms)
    lower, upper = proven.floor / unit, proven.ceiling / unit
    axis.fill_between(x, lower, upper, color=style["color"], alpha=0.2, linewidth=0)
    axis.plot(x, upper, color=style["color"], **UPPER)
    axis.plot(x, lower, color=style["color"], **LOWER)
    axis.axhline(LIMITS[shape], **LIMIT)
    x, unit = factor_values("log K", found.log2_arms), rate(shape, found.log2_arms, 1)
    axis.errorbar(x, found.regret / unit, BAND * found.stderr / unit, **FOUND, **style)
    factor_axis(axis, "log K", found.log2_arms)
    axis.set_yscale("log")
    axis.margins(y=0.08)
    plain_log_y(axis)


@made_from(
    "frontier",
    "ceilings",
    caption="Each shape's minimax regret, in multiples of its rate, is proven to lie in the shaded range, and to "
    "tend to the black line. The lower bounds and the points are for Gaussian noise. The upper bounds are for any "
    "sub-Gaussian noise at T = 10¹⁰. The points are the worst cases found for the recommended algorithms, which are "
    "no bounds. Bars are 95 % intervals.",
)
def brackets(tables: Tables) -> Figure:
    figure, shapes = four_panels(2.15, rows=1, legend_height=0.35)
    for axis, shape, _ in shapes:
        axis.set_title(TITLES[shape] + "\n" + rf"$\sigma\sqrt{{{in_maths(GROWTH[shape])}\,/\,T}}$")
        if len(found := worst_by_arms(tables["frontier"], shape, f"best-{shape}")):
            _proven_range(axis, shape, found, best_ceilings(tables["ceilings"], shape))
        if (place := axis.get_subplotspec()) and place.is_first_col():
            axis.set_ylabel("regret ÷ rate")
    key = {
        "lower bound": Line2D([], [], color=GREY, **LOWER),
        "upper bound": Line2D([], [], color=GREY, **UPPER),
        "range of the minimax regret": Patch(color=GREY, alpha=0.2, linewidth=0),
        "its limit": Line2D([], [], **LIMIT),
        "worst case found": Line2D([], [], color=GREY, marker="o", **FOUND),
    }
    key_below(figure, key)
    return figure
